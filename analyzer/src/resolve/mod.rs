//! The one resolver: what each name in a script refers to.

mod collect;

use la_arena::{Arena, ArenaMap, Idx};
use mote_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{
    Environment,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Hir, StmtId},
    library::{ItemId, Library},
};

pub type ScopeId = Idx<Scope>;

#[derive(Debug)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub range: TextRange,
    /// The function whose frame holds the scope's variables; `None` outside functions.
    pub function: Option<FunctionId>,
    pub bindings: Vec<BindingId>,
}

/// What is known about a declared name.
#[derive(Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub scope: ScopeId,
    /// The whole declaration.
    pub declaration: TextRange,
    pub visible_from: TextSize,
    pub is_constant: bool,
    /// Declared with `global`.
    pub is_global: bool,
    /// A use may run although the declaration has not.
    pub may_be_unset: bool,
    /// Named in a function other than the one that it belongs to.
    pub is_captured: bool,
    pub is_reassigned: bool,
    pub is_read: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Variable,
    Parameter,
    LoopVariable,
    Function(FunctionId),
}

/// What a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Binding(BindingId),
    Library(ItemId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// A compound assignment or a step, whose value nothing else uses.
    Update,
    /// An assignment whose value is used too.
    ReadWrite,
}

/// One use of a name.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub expr: ExprId,
    pub scope: ScopeId,
    pub access: Access,
}

#[derive(Debug, Default)]
pub struct Resolution {
    pub scopes: Arena<Scope>,
    pub symbols: ArenaMap<BindingId, Symbol>,
    pub references: Vec<Reference>,
    /// For each function, the variables of enclosing functions and blocks that it or a function
    /// inside it uses. Those of the file's scope are not listed: they outlive every call.
    pub captures: ArenaMap<FunctionId, Vec<BindingId>>,
    /// Each declaration of a name that its scope already had, with the earlier one.
    pub(crate) duplicates: Vec<(BindingId, BindingId)>,
    /// Each `break`, `continue` or `return` with nothing to leave.
    pub(crate) stray_jumps: Vec<StmtId>,
    targets: ArenaMap<ExprId, Target>,
    declared: FxHashMap<(ScopeId, SmolStr), BindingId>,
}

pub(crate) fn resolve(hir: &Hir, environment: &Environment) -> Resolution {
    let mut names = collect::collect(hir);
    for index in 0..names.references.len() {
        names.bind(names.references[index], hir, &environment.library);
    }
    for captures in names.captures.values_mut() {
        captures.sort_unstable();
        captures.dedup();
    }
    names.bind_module_members(hir, &environment.library);
    if environment.shares_globals {
        for &binding in &names.scopes[Resolution::FILE].bindings {
            let symbol = &mut names.symbols[binding];
            symbol.is_captured = true;
            symbol.is_read = true;
            symbol.is_reassigned |= !symbol.is_constant;
        }
    }
    names
}

impl Resolution {
    /// The outermost scope.
    pub const FILE: ScopeId = Idx::from_raw(la_arena::RawIdx::from_u32(0));

    /// What a name, or a member of a library module, refers to.
    pub fn target(&self, expr: ExprId) -> Option<Target> {
        self.targets.get(expr).copied()
    }

    /// The declaration in the script that `expr` names.
    pub fn binding(&self, expr: ExprId) -> Option<BindingId> {
        match self.target(expr)? {
            Target::Binding(binding) => Some(binding),
            Target::Library(_) => None,
        }
    }

    /// `scope` and the scopes around it, innermost first.
    pub fn scope_chain(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    /// The declarations of `name` in `scope` and around it, visible or not, innermost first.
    pub(crate) fn declarations(
        &self,
        name: &SmolStr,
        scope: ScopeId,
    ) -> impl Iterator<Item = BindingId> {
        let occupied =
            self.scope_chain(scope).filter(|&scope| !self.scopes[scope].bindings.is_empty());
        occupied.filter_map(|scope| self.declared.get(&(scope, name.clone())).copied())
    }

    /// Whether `binding`, declared in `scope` or around it, can be named at `offset` in `scope`.
    pub(crate) fn is_visible(&self, binding: BindingId, scope: ScopeId, offset: TextSize) -> bool {
        let symbol = &self.symbols[binding];
        // A function's body runs later, so it may name functions that are declared later.
        let runs_later = self.scopes[scope].function != self.scopes[symbol.scope].function;
        symbol.visible_from <= offset
            || runs_later && matches!(symbol.kind, SymbolKind::Function(_))
    }

    /// What `name` means at `offset` in `scope`.
    pub(crate) fn lookup(
        &self,
        name: &SmolStr,
        scope: ScopeId,
        offset: TextSize,
        library: &Library,
    ) -> Option<Target> {
        let binding = self.declarations(name, scope).find(|&it| self.is_visible(it, scope, offset));
        binding.map(Target::Binding).or_else(|| library.find(name).map(Target::Library))
    }

    /// The declarations that can be named at `offset` in `scope`, innermost first.
    pub(crate) fn visible(
        &self,
        scope: ScopeId,
        offset: TextSize,
    ) -> impl Iterator<Item = BindingId> {
        let declared =
            self.scope_chain(scope).flat_map(|it| self.scopes[it].bindings.iter().copied());
        declared.filter(move |&binding| self.is_visible(binding, scope, offset))
    }

    fn bind(&mut self, reference: Reference, hir: &Hir, library: &Library) {
        let expr = &hir[reference.expr];
        let ExprKind::Name(name) = &expr.kind else { return };
        let Some(target) = self.lookup(name, reference.scope, expr.range.start(), library) else {
            return;
        };
        self.targets.insert(reference.expr, target);
        let Target::Binding(binding) = target else { return };

        let symbol = &mut self.symbols[binding];
        let is_recursion = matches!(symbol.kind, SymbolKind::Function(_))
            && symbol.declaration.contains_range(expr.range);
        symbol.is_read |=
            matches!(reference.access, Access::Read | Access::ReadWrite) && !is_recursion;
        symbol.is_reassigned |= reference.access != Access::Read;
        symbol.may_be_unset |= expr.range.start() < symbol.visible_from;
        if self.scopes[reference.scope].function != self.scopes[symbol.scope].function {
            symbol.is_captured = true;
            self.capture(binding, reference.scope);
        }
    }

    /// Adds `binding` to the captures of each function between its scope and `scope`.
    fn capture(&mut self, binding: BindingId, mut scope: ScopeId) {
        let symbol = &self.symbols[binding];
        let owner = self.scopes[symbol.scope].function;
        while symbol.scope != Self::FILE
            && let Scope { function: Some(function), parent: Some(parent), .. } = self.scopes[scope]
            && Some(function) != owner
            // A function finds itself in its own frame.
            && symbol.kind != SymbolKind::Function(function)
        {
            let captures = self.captures.entry(function).or_default();
            if captures.last() != Some(&binding) {
                captures.push(binding);
            }
            scope = parent;
        }
    }

    fn bind_module_members(&mut self, hir: &Hir, library: &Library) {
        for (id, expr) in hir.exprs.iter() {
            if let ExprKind::Member { object, name } = &expr.kind
                && let Some(Target::Library(module)) = self.target(*object)
                && let Some(member) = library.member(module, &name.text)
            {
                self.targets.insert(id, Target::Library(member));
            }
        }
    }
}
