//! Names in a language with dynamic scope.
//!
//! A function's own variables, constants, imports and a method's members are settled by the text.
//! Any other name gets the target that it most likely has, and is marked if a caller could change that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reference, Resolution, ScopeId, SymbolKind, Target};
use crate::{
    hir::{BindingId, ExprId, Hir, NameRef, StmtKind},
    library::Library,
};

impl Resolution {
    /// Whether `binding` is declared directly in a struct's body.
    pub fn is_in_struct(&self, binding: BindingId, hir: &Hir) -> bool {
        let scope = self.symbols[binding].scope;
        self.scopes[scope]
            .function
            .is_some_and(|it| hir[it].is_struct && self.function_scopes[it] == scope)
    }

    /// Whether a name keeps the meaning that `binding` gives it, wherever it is used from.
    pub fn is_lexical(&self, binding: BindingId) -> bool {
        let symbol = &self.symbols[binding];
        symbol.is_constant && matches!(symbol.kind, SymbolKind::Variable | SymbolKind::Import(_))
    }

    /// Whether the text alone makes `name` in `scope` mean `binding`.
    fn settles(&self, binding: BindingId, name: &NameRef, scope: ScopeId, hir: &Hir) -> bool {
        let (symbol, function) = (&self.symbols[binding], self.scopes[scope].function);
        let is_own_member = function.is_some_and(|it| {
            hir[it].is_method && self.scopes[self.function_scopes[it]].parent == Some(symbol.scope)
        });
        symbol.visible_from <= name.range.start()
            && (function == self.scopes[symbol.scope].function
                || self.is_lexical(binding)
                || is_own_member)
    }

    pub(super) fn bind_dynamically(&mut self, hir: &Hir, library: &Library) {
        let is_local = |binding| {
            self.symbols[binding].scope != Self::FILE
                && !self.is_lexical(binding)
                && !self.is_in_struct(binding, hir)
        };
        let locals: FxHashSet<_> = self
            .symbols
            .iter()
            .filter(|&(it, _)| is_local(it))
            .map(|(it, _)| &hir[it].name.text)
            .collect();
        let has_inner_using = self.scopes.iter().any(|(id, it)| it.has_using && id != Self::FILE);
        let skips_members = self.names_in_own_declarations(hir);
        for index in 0..self.references.len() {
            let reference @ Reference { expr, scope, .. } = self.references[index];
            let Some(name) = hir.name(expr) else { continue };
            let in_function = self.scopes[scope].function.is_some();
            let settled = self
                .declarations(name, scope)
                .filter(|&it| !(skips_members.contains(&expr) && self.is_in_struct(it, hir)))
                .find(|&it| self.settles(it, name, scope, hir))
                .map(Target::Binding);
            let global = || {
                let own = self
                    .declarations(name, Self::FILE)
                    .next()
                    .filter(|_| in_function)
                    .map(Target::Binding);
                own.or_else(|| {
                    library
                        .find(&name.text)
                        .filter(|&it| !library[it].needs_import())
                        .map(Target::Library)
                })
            };
            let around = || {
                self.declarations(name, scope).next().filter(|_| in_function).map(Target::Binding)
            };
            let is_behind_using = |home: ScopeId| {
                self.scope_chain(scope)
                    .take_while(|&it| it != home)
                    .any(|it| self.scopes[it].has_using)
            };
            let may_be_hidden = !name.is_global
                && (in_function && (has_inner_using || locals.contains(&name.text))
                    || is_behind_using(Self::FILE));
            let (target, is_dynamic) = match (settled, global()) {
                (Some(Target::Binding(it)), _) => (
                    settled,
                    !name.is_global
                        && !self.is_lexical(it)
                        && !self.is_in_struct(it, hir)
                        && is_behind_using(self.symbols[it].scope),
                ),
                // CovScript's compiler puts in the built-in `type`, whatever a caller calls so.
                (_, Some(built_in @ Target::Library(_)))
                    if around().is_none() && !has_inner_using =>
                {
                    (Some(built_in), false)
                }
                // A lambda is mostly called while the function that made it still runs.
                (_, Some(global)) => (
                    around()
                        .filter(|_| may_be_hidden && self.is_in_lambda(scope, hir))
                        .or(Some(global)),
                    may_be_hidden,
                ),
                (_, None) => (around(), true),
            };
            self.dynamic.extend(is_dynamic.then_some(expr));
            self.targets.extend(target.map(|it| (expr, it)));
            if let Some(Target::Binding(binding)) = target {
                self.note_use(binding, reference, hir);
            }
        }
        self.bind_module_members(hir, library);
        self.bind_used_names(hir, library);
        self.note_unseen_uses(hir);
    }

    /// CovScript: in a method, the second `x` of `var x = x + 1` is never the member.
    fn names_in_own_declarations(&self, hir: &Hir) -> FxHashSet<ExprId> {
        let mut found = FxHashSet::default();
        for stmt in hir.stmts.values() {
            if let StmtKind::Declare(it) = &stmt.kind
                && let (&[binding], &[value]) = (&it.bindings[..], &it.values[..])
                && self.symbols.contains_idx(binding)
                && !self.is_in_struct(binding, hir)
            {
                let is_namesake =
                    |&it: &ExprId| hir.name(it).is_some_and(|it| it.text == hir[binding].name.text);
                found.extend(hir.parts_outside_arguments(value).filter(is_namesake));
            }
        }
        found
    }

    fn is_in_lambda(&self, scope: ScopeId, hir: &Hir) -> bool {
        self.scopes[scope].function.is_some_and(|it| hir[it].name.is_none())
    }

    /// Gives the names that are left to the namespaces that some `using` names.
    fn bind_used_names(&mut self, hir: &Hir, library: &Library) {
        let mut unbound: FxHashMap<&str, Vec<ExprId>> = FxHashMap::default();
        for reference in self.references.iter().filter(|it| self.target(it.expr).is_none()) {
            if let Some(name) = hir.name(reference.expr) {
                unbound.entry(&name.text).or_default().push(reference.expr);
            }
        }
        let mut seen = FxHashSet::default();
        for stmt in hir.stmts.values() {
            let StmtKind::Using(namespace) = stmt.kind else { continue };
            // In `using a` and then `using b.c`, it may be the first that brings in `b`.
            self.bind_path(namespace, hir, library);
            let owner = self.owner(namespace, library);
            self.is_open |= owner.is_none_or(|it| self.has_more(it, library));
            let Some(owner) = owner.filter(|&it| seen.insert(it)) else { continue };
            for (_, name) in self.members_of(owner, hir, library) {
                if let Some(member) = self.member(owner, name, library) {
                    let uses = unbound.remove(name).unwrap_or_default();
                    self.targets.extend(uses.into_iter().map(|expr| (expr, member)));
                }
            }
        }
        if !seen.is_empty() {
            self.bind_module_members(hir, library);
        }
    }

    /// Any variable may be changed through another name, and some are read without being named.
    fn note_unseen_uses(&mut self, hir: &Hir) {
        let sought: FxHashSet<_> =
            self.dynamic.iter().filter_map(|&it| Some(&hir.name(it)?.text)).collect();
        let namespaces: FxHashSet<_> = self
            .symbols
            .values()
            .filter_map(
                |it| if let SymbolKind::Namespace(scope) = it.kind { Some(scope) } else { None },
            )
            .collect();
        let evaluates_text = hir.member_names.contains("solve");
        for (binding, declared) in hir.bindings.iter() {
            let is_member = self.symbols.contains_idx(binding) && self.is_in_struct(binding, hir);
            let Some(symbol) = self.symbols.get_mut(binding) else { continue };
            self.sought.extend(
                (evaluates_text || sought.contains(&declared.name.text)).then_some(binding),
            );
            symbol.is_read |= symbol.is_reassigned && symbol.kind == SymbolKind::Parameter;
            symbol.is_reassigned |= !symbol.is_constant;
            symbol.is_read |= is_member
                || evaluates_text
                || declared.is_implicit
                || symbol.kind == SymbolKind::LoopVariable
                || namespaces.contains(&symbol.scope)
                || sought.contains(&declared.name.text);
        }
    }
}
