//! The one resolver: what each name in a script refers to.

mod by_use;
mod collect;
mod dynamic;
mod members;

use la_arena::{Arena, ArenaMap, Idx};
use mote_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::{
    Environment,
    hir::{BindingId, ExprId, ExprKind, Fallback, FunctionId, Hir, NameRef, Namespace, StmtId},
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
    /// Whether the variables outside it are hidden from plain names.
    is_sealed: bool,
    /// Whether `using` brings further names into it.
    pub has_using: bool,
}

/// What is known about a declared name.
#[derive(Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub namespace: Namespace,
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
    Label,
    Namespace(ScopeId),
    /// With the module that it stands for, if that was found.
    Import(Option<ItemId>),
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
    /// A declaration without a value.
    Declare,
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
    /// Each `break`, `continue` or `return` with nothing to leave, in text order.
    pub(crate) stray_jumps: Vec<StmtId>,
    targets: ArenaMap<ExprId, Target>,
    declared: FxHashMap<(ScopeId, Namespace, SmolStr), BindingId>,
    /// The scope of each function's parameters.
    pub function_scopes: ArenaMap<FunctionId, ScopeId>,
    /// The names whose meaning is settled only when they are reached, whatever their target says.
    dynamic: FxHashSet<ExprId>,
    /// The variables that such a name may turn out to mean.
    sought: FxHashSet<BindingId>,
    /// Whether `using` may bring in names that cannot be known.
    pub(crate) is_open: bool,
    /// The functions that `new` makes instances of.
    constructed: FxHashSet<FunctionId>,
}

/// `loaded` are the calls that give the module of another file.
pub(crate) fn resolve(
    hir: &Hir,
    environment: &Environment,
    loaded: &[(ExprId, ItemId)],
) -> Resolution {
    let mut names = collect::collect(hir, environment);
    if environment.traits().scoping.is_dynamic() {
        names.bind_dynamically(hir, &environment.library);
    } else {
        for index in 0..names.references.len() {
            names.bind(names.references[index], hir, &environment.library);
        }
    }
    for captures in names.captures.values_mut() {
        captures.sort_unstable();
        captures.dedup();
    }
    if environment.traits().scoping.is_by_use() {
        names.bind_loaded_modules(hir, environment);
        names.note_hidden_uses(hir);
    }
    names.targets.extend(loaded.iter().map(|&(call, module)| (call, Target::Library(module))));
    names.bind_module_members(hir, &environment.library);
    names.find_constructors(hir);
    names.note_outside_uses(hir, environment);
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

    /// The function whose frame holds `binding`.
    pub(crate) fn function_around(&self, binding: BindingId) -> Option<FunctionId> {
        self.scopes[self.symbols[binding].scope].function
    }

    /// The top-level function `name`, in a language whose functions are not values.
    pub(crate) fn function_named(&self, name: &str) -> Option<BindingId> {
        self.declared.get(&(Self::FILE, Namespace::Function, name.into())).copied()
    }

    /// Whether `function` is a struct, or `new` is used on it.
    pub(crate) fn is_constructed(&self, function: FunctionId) -> bool {
        self.constructed.contains(&function)
    }

    /// Whether `binding` is a variable that instances of its function keep.
    pub fn is_member(&self, binding: BindingId) -> bool {
        let symbol = &self.symbols[binding];
        let owner = self.scopes[symbol.scope].function.filter(|it| self.constructed.contains(it));
        owner.is_some() && symbol.kind == SymbolKind::Variable && !symbol.is_constant
    }

    /// The variables and methods that an instance of `function` keeps, in order.
    pub fn members(&self, function: FunctionId) -> impl Iterator<Item = BindingId> {
        let declared = self.scopes[self.function_scopes[function]].bindings.iter().copied();
        declared.filter(|&it| self.is_kept_by_instances(it))
    }

    /// The one among the [`Self::members`] of `function` that is called `name`.
    pub(crate) fn member_named(&self, function: FunctionId, name: &SmolStr) -> Option<BindingId> {
        self.declared_in(self.function_scopes[function], name)
            .filter(|&it| self.is_kept_by_instances(it))
    }

    fn is_kept_by_instances(&self, binding: BindingId) -> bool {
        let symbol = &self.symbols[binding];
        match symbol.kind {
            SymbolKind::Variable => !symbol.is_constant,
            kind => matches!(kind, SymbolKind::Function(_)),
        }
    }

    pub fn is_dynamic(&self, expr: ExprId) -> bool {
        self.dynamic.contains(&expr)
    }

    pub fn is_sought(&self, binding: BindingId) -> bool {
        self.sought.contains(&binding)
    }

    /// Whether `binding` is a variable of the context.
    pub fn is_in_context(&self, binding: BindingId) -> bool {
        self.symbols[binding].namespace == Namespace::Context
    }

    /// The function that `expr` names.
    pub fn function(&self, expr: ExprId) -> Option<FunctionId> {
        match self.symbols[self.binding(expr)?].kind {
            SymbolKind::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The declarations of `name` in `scope` and around it, visible or not, innermost first.
    pub(crate) fn declarations(
        &self,
        name: &NameRef,
        scope: ScopeId,
    ) -> impl Iterator<Item = BindingId> {
        let innermost = if name.is_global { Self::FILE } else { scope };
        let occupied =
            self.scope_chain(innermost).filter(|&it| !self.scopes[it].bindings.is_empty());
        let found = occupied
            .filter_map(|it| self.declared.get(&(it, name.namespace, name.text.clone())).copied());
        found.filter(move |&binding| name.is_global || self.is_in_reach(binding, scope))
    }

    /// Whether `binding` could be named in `scope`, wherever in the text it stands.
    fn is_in_reach(&self, binding: BindingId, scope: ScopeId) -> bool {
        let symbol = &self.symbols[binding];
        let is_own = self.scopes[scope].function == self.scopes[symbol.scope].function;
        is_own
            || symbol.kind != SymbolKind::Label
                && (symbol.is_constant
                    || symbol.namespace == Namespace::Context
                    || !self.scopes[scope].is_sealed)
    }

    /// Whether `binding`, declared in `scope` or around it, can be named at `offset` in `scope`.
    fn is_visible(&self, binding: BindingId, scope: ScopeId, offset: TextSize) -> bool {
        let symbol = &self.symbols[binding];
        // A function's body runs later, so it may name functions that are declared later.
        let runs_later = self.scopes[scope].function != self.scopes[symbol.scope].function;
        symbol.visible_from <= offset
            || runs_later && matches!(symbol.kind, SymbolKind::Function(_))
    }

    /// What `name` means where it stands in `scope`.
    fn lookup(&self, name: &NameRef, scope: ScopeId, library: &Library) -> Option<Target> {
        if name.namespace == Namespace::Function
            && let Some(item) = library.overriding(&name.text)
        {
            return Some(Target::Library(item));
        }
        let binding = self
            .declarations(name, scope)
            .find(|&it| self.is_visible(it, scope, name.range.start()));
        let elsewhere = match name.fallback {
            // The spelling of a function's name is how it is passed on, and so a use of it.
            Fallback::Spelling => Some(Namespace::Function),
            Fallback::Context { .. } => Some(Namespace::Context),
            Fallback::Error | Fallback::Host | Fallback::Dynamic => None,
        };
        let fallback = || self.declared.get(&(Self::FILE, elsewhere?, name.text.clone())).copied();
        let is_function = |namespace| namespace == Namespace::Function;
        let in_library = || {
            library.find(&name.text).filter(|&item| {
                name.namespace != Namespace::Label
                    && !library[item].needs_import()
                    && is_function(library.namespace(item)) == is_function(name.namespace)
            })
        };
        binding.or_else(fallback).map(Target::Binding).or_else(|| in_library().map(Target::Library))
    }

    /// The declarations that can be named at `offset` in `scope`, innermost first.
    pub(crate) fn visible(
        &self,
        scope: ScopeId,
        offset: TextSize,
    ) -> impl Iterator<Item = BindingId> {
        let declared =
            self.scope_chain(scope).flat_map(|it| self.scopes[it].bindings.iter().copied());
        declared
            .filter(move |&it| self.is_in_reach(it, scope) && self.is_visible(it, scope, offset))
    }

    fn bind(&mut self, reference: Reference, hir: &Hir, library: &Library) {
        let expr = &hir[reference.expr];
        let ExprKind::Name(name) = &expr.kind else { return };
        let known = self.target(reference.expr);
        let Some(target) = known.or_else(|| self.lookup(name, reference.scope, library)) else {
            return;
        };
        self.targets.insert(reference.expr, target);
        let Target::Binding(binding) = target else { return };
        self.note_use(binding, reference, hir);
        let symbol = &mut self.symbols[binding];
        symbol.may_be_unset |= known.is_none() && name.range.start() < symbol.visible_from;
        if self.scopes[reference.scope].function != self.scopes[symbol.scope].function {
            symbol.is_captured = true;
            self.capture(binding, reference.scope);
        }
    }

    fn note_use(&mut self, binding: BindingId, reference: Reference, hir: &Hir) {
        let (symbol, expr) = (&mut self.symbols[binding], &hir[reference.expr]);
        let is_recursion = matches!(symbol.kind, SymbolKind::Function(_))
            && symbol.declaration.contains_range(expr.range);
        symbol.is_read |=
            matches!(reference.access, Access::Read | Access::ReadWrite) && !is_recursion;
        symbol.is_reassigned |= !matches!(reference.access, Access::Read | Access::Declare);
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

    fn find_constructors(&mut self, hir: &Hir) {
        let used = hir.exprs.values().filter_map(|expr| match expr.kind {
            ExprKind::New { callee, .. } => self.function(callee),
            _ => None,
        });
        self.constructed = hir
            .functions
            .iter()
            .filter(|(_, it)| it.is_struct)
            .map(|(id, _)| id)
            .chain(used)
            .collect();
    }

    /// Accounts for what the host, or a later entry in a REPL, does with top-level names.
    fn note_outside_uses(&mut self, hir: &Hir, environment: &Environment) {
        for symbol in self.symbols.values_mut().filter(|_| environment.is_debugged) {
            symbol.is_reassigned |= !symbol.is_constant;
            symbol.is_captured |= symbol.scope == Self::FILE;
        }
        for &binding in &self.scopes[Self::FILE].bindings {
            let (symbol, name) = (&mut self.symbols[binding], &hir[binding].name.text);
            symbol.is_read |= environment.shares_globals
                || hir.is_package
                || environment.library.host_may_use(name);
            symbol.is_captured |= environment.shares_globals;
            symbol.is_reassigned |= environment.shares_globals && !symbol.is_constant;
        }
    }
}
