//! The resolver's walk: it opens scopes, declares names and notes where each use stands.

use std::collections::hash_map::Entry;

use mote_syntax::{TextRange, TextSize, recurse};

use super::{Access, Reference, Resolution, Scope, ScopeId, Symbol, SymbolKind, Target};
use crate::{
    Environment, Traits,
    hir::{
        BindingId, Declaration, ExprId, ExprKind, Fallback, FunctionId, Hir, NameRef, Namespace,
        StmtId, StmtKind, UnaryOp,
    },
    library::Library,
};

/// Where the walk stands.
#[derive(Clone, Copy)]
struct Context {
    scope: ScopeId,
    can_break: bool,
    can_continue: bool,
    /// Directly in a `switch`, which can jump over a declaration.
    in_switch: bool,
}

struct Collector<'h> {
    hir: &'h Hir,
    library: &'h Library,
    traits: &'static Traits,
    names: Resolution,
}

pub(super) fn collect(hir: &Hir, environment: &Environment) -> Resolution {
    let mut names = Resolution::default();
    let range = TextRange::up_to(TextSize::new(u32::MAX));
    let scope = names.scopes.alloc(Scope {
        parent: None,
        range,
        function: None,
        bindings: Vec::new(),
        is_sealed: false,
        has_using: false,
    });
    let mut collector =
        Collector { hir, library: &environment.library, traits: environment.traits(), names };
    collector.statements(
        &hir.main,
        Context { scope, can_break: false, can_continue: false, in_switch: false },
    );
    collector.names.stray_jumps.sort_by_key(|&jump| hir[jump].range.start());
    collector.names
}

impl Symbol {
    fn new(
        kind: SymbolKind,
        scope: ScopeId,
        declaration: TextRange,
        visible_from: TextSize,
    ) -> Self {
        Self {
            kind,
            namespace: Namespace::Value,
            scope,
            declaration,
            visible_from,
            is_constant: false,
            is_global: false,
            may_be_unset: false,
            is_captured: false,
            is_reassigned: false,
            is_read: false,
        }
    }

    /// The symbol as one that is visible throughout its scope.
    fn hoisted(self, namespace: Namespace) -> Self {
        Self { namespace, visible_from: TextSize::new(0), ..self }
    }
}

impl Collector<'_> {
    fn open_scope(&mut self, range: TextRange, outer: Context) -> Context {
        let function = self.names.scopes[outer.scope].function;
        let scope = Scope {
            parent: Some(outer.scope),
            range,
            function,
            bindings: Vec::new(),
            is_sealed: false,
            has_using: false,
        };
        Context { scope: self.names.scopes.alloc(scope), in_switch: false, ..outer }
    }

    fn open_block(&mut self, range: TextRange, outer: Context) -> Context {
        if self.traits.scoping.opens_blocks() { self.open_scope(range, outer) } else { outer }
    }

    fn declare(&mut self, binding: BindingId, mut symbol: Symbol) {
        if self.traits.scoping.is_by_use() {
            (symbol.visible_from, symbol.is_constant) = (TextSize::new(0), false);
        }
        match self.names.declared.entry((
            symbol.scope,
            symbol.namespace,
            self.hir[binding].name.text.clone(),
        )) {
            // Importing twice does no harm.
            Entry::Occupied(_) if matches!(symbol.kind, SymbolKind::Import(_)) => {}
            Entry::Occupied(first) => self.names.duplicates.push((binding, *first.get())),
            Entry::Vacant(slot) => drop(slot.insert(binding)),
        }
        self.names.scopes[symbol.scope].bindings.push(binding);
        self.names.symbols.insert(binding, symbol);
    }

    fn variables(&mut self, it: &Declaration, kind: SymbolKind, range: TextRange, cx: Context) {
        let scope = if it.is_global { Resolution::FILE } else { cx.scope };
        for &binding in &it.bindings {
            let symbol = Symbol {
                is_constant: it.is_constant,
                is_global: it.is_global,
                may_be_unset: scope != cx.scope || cx.in_switch,
                ..Symbol::new(kind, scope, range, range.end())
            };
            self.declare(binding, symbol);
        }
    }

    fn function(&mut self, id: FunctionId, outer: Context) {
        let function = &self.hir[id];
        function.captures.iter().for_each(|&(_, value)| self.expr(value, true, outer));
        let cx = self
            .open_scope(function.range, Context { can_break: false, can_continue: false, ..outer });
        self.names.scopes[cx.scope].function = Some(id);
        self.names.scopes[cx.scope].is_sealed = function.is_struct
            && !self.traits.scoping.is_dynamic()
            || self.traits.scoping.has_context()
            || self.traits.scoping.is_by_use();
        self.names.function_scopes.insert(id, cx.scope);
        for &param in function
            .captures
            .iter()
            .map(|(it, _)| it)
            .chain(&function.implicit)
            .chain(&function.params)
        {
            let range = self.hir[param].name.range;
            self.declare(param, Symbol::new(SymbolKind::Parameter, cx.scope, range, range.end()));
        }
        self.body(function.body, cx);
    }

    /// Walks a body that may share the scope of what it belongs to.
    fn body(&mut self, body: StmtId, cx: Context) {
        match &self.hir[body].kind {
            StmtKind::Block(stmts) if self.traits.scoping.is_dynamic() => {
                self.statements(stmts, cx)
            }
            _ => self.statement(body, cx),
        }
    }

    fn declare_constant(
        &mut self,
        name: BindingId,
        kind: SymbolKind,
        range: TextRange,
        cx: Context,
    ) {
        self.declare(
            name,
            Symbol { is_constant: true, ..Symbol::new(kind, cx.scope, range, range.start()) },
        );
    }

    fn statements(&mut self, stmts: &[StmtId], cx: Context) {
        stmts.iter().for_each(|&stmt| self.statement(stmt, cx));
    }

    fn statement(&mut self, id: StmtId, cx: Context) {
        let range = self.hir[id].range;
        recurse(|| match &self.hir[id].kind {
            StmtKind::Empty => {}
            StmtKind::Expr(expr) => self.expr(*expr, false, cx),
            StmtKind::Declare(it) => {
                self.values(&it.values, cx);
                self.variables(it, SymbolKind::Variable, range, cx);
            }
            StmtKind::MultiAssign { targets, values } => {
                targets.iter().for_each(|&target| self.place(target, Access::Write, cx));
                self.values(values, cx);
            }
            &StmtKind::Function(function) => {
                if let Some(name) = self.hir[function].name {
                    let symbol =
                        Symbol::new(SymbolKind::Function(function), cx.scope, range, range.start());
                    let symbol = Symbol { is_constant: true, may_be_unset: cx.in_switch, ..symbol };
                    match self.traits.scoping.functions_are_values() {
                        true => self.declare(name, symbol),
                        false => self.declare(name, symbol.hoisted(Namespace::Function)),
                    }
                }
                self.function(function, cx);
            }
            StmtKind::Block(stmts) => {
                let cx = self.open_block(range, cx);
                self.statements(stmts, cx);
            }
            StmtKind::Enum(members) | StmtKind::Group(members) => self.statements(members, cx),
            &StmtKind::Throw(value) => self.expr(value, true, cx),
            &StmtKind::Using(namespace) => {
                self.names.scopes[cx.scope].has_using = true;
                self.expr(namespace, true, cx);
            }
            &StmtKind::Try { body, exception, handler } => {
                self.statement(body, cx);
                let (range, cx) =
                    (self.hir[handler].range, self.open_block(self.hir[handler].range, cx));
                if let Some(exception) = exception {
                    self.declare(
                        exception,
                        Symbol::new(
                            SymbolKind::LoopVariable,
                            cx.scope,
                            self.hir[exception].name.range,
                            range.start(),
                        ),
                    );
                }
                self.body(handler, cx);
            }
            StmtKind::Namespace { name, body } => {
                let inner = self.open_scope(range, cx);
                name.iter().for_each(|&name| {
                    self.declare_constant(name, SymbolKind::Namespace(inner.scope), range, cx)
                });
                self.statements(body, inner);
            }
            &StmtKind::Struct { function, base } => {
                self.values(base.as_slice(), cx);
                self.hir[function].name.into_iter().for_each(|name| {
                    self.declare_constant(name, SymbolKind::Function(function), range, cx)
                });
                self.function(function, cx);
            }
            StmtKind::Import { name, path } => {
                let path: Vec<_> = path.iter().map(|it| it.text.as_str()).collect();
                let module = self
                    .library
                    .find(&path.join("."))
                    .filter(|&it| self.library[it].needs_import());
                self.declare_constant(*name, SymbolKind::Import(module), range, cx);
            }
            &StmtKind::Label(label) => {
                self.declare(
                    label,
                    Symbol::new(SymbolKind::Label, cx.scope, range, range.start())
                        .hoisted(Namespace::Label),
                );
            }
            StmtKind::Goto(label) => self.expr(*label, true, cx),
            StmtKind::If { branches, otherwise } => {
                for &(condition, body) in branches {
                    self.expr(condition, true, cx);
                    self.statement(body, cx);
                }
                self.statements(otherwise.as_slice(), cx);
            }
            StmtKind::Loop(it) => {
                let cx = self.open_block(range, cx);
                self.statements(&it.init, cx);
                self.values(it.condition.as_slice(), cx);
                self.statements(&it.step, cx);
                self.body(it.body, Context { can_break: true, can_continue: true, ..cx });
            }
            StmtKind::ForEach(it) => {
                it.targets.iter().for_each(|&target| self.place(target, Access::Write, cx));
                self.expr(it.collection, true, cx);
                let cx = self.open_block(range, cx);
                let header = TextRange::new(range.start(), self.hir[it.collection].range.end());
                self.variables(&it.variables, SymbolKind::LoopVariable, header, cx);
                self.body(it.body, Context { can_break: true, can_continue: true, ..cx });
            }
            StmtKind::Switch { subject, cases } => {
                self.expr(*subject, true, cx);
                let in_switch =
                    self.traits.scoping.opens_blocks() && self.traits.switch.falls_through();
                let cx = Context {
                    can_break: cx.can_break || self.traits.switch.falls_through(),
                    in_switch,
                    ..self.open_block(range, cx)
                };
                for case in cases {
                    self.values(case.label.as_slice(), cx);
                    self.statements(&case.body, cx);
                }
            }
            StmtKind::Return(value) => {
                self.values(value.as_slice(), cx);
                self.jump(
                    id,
                    self.traits.returns_at_top_level
                        || self.names.scopes[cx.scope].function.is_some(),
                );
            }
            StmtKind::Break => self.jump(id, cx.can_break),
            StmtKind::Continue => self.jump(id, cx.can_continue),
        });
    }

    fn jump(&mut self, stmt: StmtId, has_target: bool) {
        if !has_target {
            self.names.stray_jumps.push(stmt);
        }
    }

    fn values(&mut self, exprs: &[ExprId], cx: Context) {
        exprs.iter().for_each(|&expr| self.expr(expr, true, cx));
    }

    fn expr(&mut self, id: ExprId, is_used: bool, cx: Context) {
        let unless_used = |access| if is_used { Access::ReadWrite } else { access };
        recurse(|| match self.hir[id].kind {
            ExprKind::Name(ref name) => self.place(
                id,
                if is_used || name.declares.is_none() { Access::Read } else { Access::Declare },
                cx,
            ),
            ExprKind::Function(function) => self.function(function, cx),
            ExprKind::Stmt(stmt) => self.statement(stmt, cx),
            ExprKind::Unpack { ref targets, value } => {
                targets.iter().for_each(|&target| self.place(target, Access::Write, cx));
                self.expr(value, true, cx);
            }
            ExprKind::Unary { op: UnaryOp::Unset, operand } => {
                self.place(operand, Access::Write, cx)
            }
            ExprKind::Assign { op, target, value } => {
                let access = if op.is_some() { unless_used(Access::Update) } else { Access::Write };
                self.place_in(self.hir[id].range, target, access, cx);
                self.expr(value, true, cx);
            }
            ExprKind::Step { target, .. } => self.place(target, unless_used(Access::Update), cx),
            ExprKind::Call { callee, ref args }
                if let [first, rest @ ..] = &args[..]
                    && self.assigns_first_argument(callee) =>
            {
                self.expr(callee, true, cx);
                self.place(*first, Access::Write, cx);
                self.values(rest, cx);
            }
            ref other => other.for_each_operand(|operand| self.expr(operand, true, cx)),
        });
    }

    fn assigns_first_argument(&self, callee: ExprId) -> bool {
        let name = self.hir.name(callee).filter(|name| name.namespace == Namespace::Function);
        name.and_then(|name| self.library[self.library.find(&name.text)?].signature())
            .is_some_and(|it| it.assigns.is_some())
    }

    fn place(&mut self, target: ExprId, access: Access, cx: Context) {
        self.place_in(self.hir[target].range, target, access, cx);
    }

    /// Notes the use of `target` in the expression that spans `whole`.
    fn place_in(&mut self, whole: TextRange, target: ExprId, access: Access, cx: Context) {
        let expr = self.hir.unwrap_parens(target);
        let ExprKind::Name(name) = &self.hir[expr].kind else { return self.expr(expr, true, cx) };
        self.names.references.push(Reference { expr, scope: cx.scope, access });
        if let Some(candidate) = name.declares {
            let target = self.declare_unless_known(name, candidate, whole, cx);
            self.names.targets.insert(expr, target);
        }
    }

    /// A keyword declares a name that its scope lacks; a mere use, one that is not visible at all.
    fn declare_unless_known(
        &mut self,
        name: &NameRef,
        candidate: BindingId,
        whole: TextRange,
        cx: Context,
    ) -> Target {
        let scope = if name.is_global { Resolution::FILE } else { cx.scope };
        let is_implicit = self.hir[candidate].is_implicit;
        let known = match is_implicit {
            _ if self.traits.scoping.is_by_use() => None,
            true => self.names.lookup(name, cx.scope, self.library),
            false => {
                let mut declared = self.names.declarations(name, cx.scope);
                declared
                    .find(|&it| {
                        self.names.symbols[it].scope == scope || self.names.symbols[it].is_constant
                    })
                    .map(Target::Binding)
            }
        };
        known.unwrap_or_else(|| {
            if is_implicit && matches!(name.fallback, Fallback::Context { .. }) {
                // The host and any evaluated text may read it.
                let symbol = Symbol {
                    is_global: true,
                    is_read: true,
                    ..Symbol::new(SymbolKind::Variable, Resolution::FILE, whole, whole.end())
                };
                self.declare(candidate, symbol.hoisted(Namespace::Context));
                return Target::Binding(candidate);
            }
            let visible_from = if is_implicit { whole.start() } else { whole.end() };
            self.declare(candidate, Symbol::new(SymbolKind::Variable, scope, whole, visible_from));
            Target::Binding(candidate)
        })
    }
}
