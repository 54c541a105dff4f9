//! Members that are known before a script runs: those of modules and namespaces.

use super::{Resolution, ScopeId, SymbolKind, Target};
use crate::{
    hir::{ExprId, ExprKind, Hir, Namespace},
    library::{ItemId, ItemKind, Library},
};

/// Something whose members are listed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Module(ItemId),
    Namespace(ScopeId),
}

impl Resolution {
    pub(crate) fn owner(&self, expr: ExprId, library: &Library) -> Option<Owner> {
        let item = match self.target(expr)? {
            Target::Library(item) => item,
            Target::Binding(binding) => match self.symbols[binding].kind {
                SymbolKind::Namespace(scope) => return Some(Owner::Namespace(scope)),
                SymbolKind::Import(item) => item?,
                _ => return None,
            },
        };
        matches!(library[item].kind, ItemKind::Module { .. }).then_some(Owner::Module(item))
    }

    pub(super) fn member(&self, owner: Owner, name: &str, library: &Library) -> Option<Target> {
        match owner {
            Owner::Module(module) => library.member(module, name).map(Target::Library),
            Owner::Namespace(scope) => self
                .declared
                .get(&(scope, Namespace::Value, name.into()))
                .copied()
                .map(Target::Binding),
        }
    }

    /// Every member of `owner`, with its name.
    pub(crate) fn members_of<'a>(
        &self,
        owner: Owner,
        hir: &'a Hir,
        library: &'a Library,
    ) -> Vec<(Target, &'a str)> {
        match owner {
            Owner::Module(module) => library
                .members(module)
                .map(|(id, it)| (Target::Library(id), it.own_name()))
                .collect(),
            Owner::Namespace(scope) => self.scopes[scope]
                .bindings
                .iter()
                .map(|&it| (Target::Binding(it), hir[it].name.text.as_str()))
                .collect(),
        }
    }

    /// Whether `owner` may have more members than it lists.
    pub(crate) fn has_more(&self, owner: Owner, library: &Library) -> bool {
        match owner {
            Owner::Module(module) => {
                matches!(library[module].kind, ItemKind::Module { is_open: true })
            }
            Owner::Namespace(scope) => self.scopes[scope].has_using,
        }
    }

    pub(super) fn bind_module_members(&mut self, hir: &Hir, library: &Library) {
        for (id, _) in hir.exprs.iter() {
            self.bind_member(id, hir, library);
        }
    }

    /// Binds each member in a path such as `a.b.c`, from the left.
    pub(super) fn bind_path(&mut self, path: ExprId, hir: &Hir, library: &Library) {
        let links: Vec<_> = hir.parts(path).collect();
        for &link in links.iter().rev() {
            self.bind_member(link, hir, library);
        }
    }

    fn bind_member(&mut self, expr: ExprId, hir: &Hir, library: &Library) {
        if let ExprKind::Member { object, name } = &hir[expr].kind
            && let Some(member) =
                self.owner(*object, library).and_then(|it| self.member(it, &name.text, library))
        {
            self.targets.insert(expr, member);
        }
    }
}
