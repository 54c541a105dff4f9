//! Types and constants.
//!
//! Inference ignores control flow: a variable's types are those of everything ever stored in it.
//! That is coarse, but what it proves holds on every path, so it can back an error.

mod calls;
mod expressions;

use la_arena::ArenaMap;
use mote_syntax::TextRange;

pub(crate) use self::calls::Callee;
use crate::{
    Constant, Environment, TypeName, Types,
    damage::Damage,
    dialect::{self, Dialect},
    flow::Flow,
    hir::{BindingId, ExprId, ExprKind, ForEach, FunctionId, Hir, StmtKind},
    library::Library,
    resolve::{Resolution, SymbolKind, Target},
};

/// After this many rounds, variables that are assigned again are taken to hold anything.
const MAX_ROUNDS: usize = 4;

/// What is known about a value before the script runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub types: Types,
    /// Set only if the expression has no effect and cannot fail, so it need not run.
    pub constant: Option<Constant>,
}

impl Fact {
    pub const ANY: Self = Self { types: Types::ANY, constant: None };
}

impl From<Types> for Fact {
    fn from(types: Types) -> Self {
        Self { types, constant: None }
    }
}

impl From<Constant> for Fact {
    fn from(constant: Constant) -> Self {
        Self { types: constant.types(), constant: Some(constant) }
    }
}

/// Something that must fail if it is reached.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) kind: FailureKind,
    pub(crate) range: TextRange,
    pub(crate) message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailureKind {
    Operation,
    /// A value does not fit a declared type, which may be that of a variable in the script.
    Store(Option<BindingId>),
}

#[derive(Debug, Default)]
pub(crate) struct Inference {
    pub(crate) exprs: ArenaMap<ExprId, Fact>,
    pub(crate) bindings: ArenaMap<BindingId, Fact>,
    pub(crate) results: ArenaMap<FunctionId, Types>,
    /// What each call is known to call.
    pub(crate) callees: ArenaMap<ExprId, Callee>,
    /// The expression that gives a variable its first value.
    pub(crate) initializers: ArenaMap<BindingId, ExprId>,
    pub(crate) failures: Vec<Failure>,
}

/// What a statement does with the value of an expression.
#[derive(Clone, Copy)]
enum Sink<'h> {
    Initializes(BindingId),
    AssignedTo(ExprId),
    IteratedBy(&'h ForEach),
}

struct Inferrer<'a> {
    hir: &'a Hir,
    names: &'a Resolution,
    flow: &'a Flow,
    damage: &'a Damage,
    library: &'a Library,
    dialect: &'static dyn Dialect,
    sinks: Vec<(ExprId, Sink<'a>)>,
    /// The variables read in this round, and whether one has gained a type since.
    was_read: ArenaMap<BindingId, ()>,
    is_stale: bool,
    out: Inference,
}

pub(crate) fn infer(
    hir: &Hir,
    names: &Resolution,
    flow: &Flow,
    damage: &Damage,
    environment: &Environment,
) -> Inference {
    let mut inferrer = Inferrer {
        hir,
        names,
        flow,
        damage,
        library: &environment.library,
        dialect: dialect::of(environment.language),
        sinks: Vec::new(),
        was_read: ArenaMap::default(),
        is_stale: false,
        out: Inference { exprs: ArenaMap::with_capacity(hir.exprs.len()), ..Inference::default() },
    };
    inferrer.seed();
    if environment.shares_globals || !(0..MAX_ROUNDS).any(|_| inferrer.round()) {
        inferrer.widen_reassigned();
        inferrer.round();
    }
    inferrer.out
}

impl<'a> Inferrer<'a> {
    /// Gives each variable what is known of it before any expression is looked at.
    fn seed(&mut self) {
        for (binding, symbol) in self.names.symbols.iter() {
            let types = match symbol.kind {
                SymbolKind::Function(it)
                    if self.hir[it].is_struct && self.dialect.traits().functions_are_values =>
                {
                    Types::TYPE
                }
                SymbolKind::Function(_) => Types::FUNCTION,
                SymbolKind::Namespace(_) | SymbolKind::Import(Some(_)) => Types::MAP,
                _ => self.declared_types(binding),
            };
            self.out.bindings.insert(binding, types.into());
        }
        for stmt in self.hir.stmts.values() {
            match &stmt.kind {
                StmtKind::Declare(it)
                    if self.damage.touches(stmt.range) && !self.is_bracketed(&it.values) => {}
                StmtKind::Declare(it) if it.is_unpacked => {}
                StmtKind::Declare(it) if it.values.is_empty() && !it.is_constant => {
                    for &binding in &it.bindings {
                        let null = if self.names.symbols[binding].is_reassigned {
                            Types::NULL.into()
                        } else {
                            Constant::Null.into()
                        };
                        self.out.bindings.insert(binding, null);
                    }
                }
                StmtKind::Declare(it) if it.values.len() == it.bindings.len() => {
                    for (&binding, &value) in it.bindings.iter().zip(&it.values) {
                        self.out.bindings.insert(binding, Types::empty().into());
                        self.out.initializers.insert(binding, value);
                        self.sinks.push((value, Sink::Initializes(binding)));
                    }
                }
                StmtKind::MultiAssign { targets, values } => {
                    self.sinks.extend(
                        values
                            .iter()
                            .zip(targets)
                            .map(|(&value, &target)| (value, Sink::AssignedTo(target))),
                    );
                }
                StmtKind::ForEach(it) => {
                    for &binding in &it.variables.bindings {
                        self.out.bindings.insert(binding, Types::empty().into());
                    }
                    self.sinks.push((it.collection, Sink::IteratedBy(it)));
                }
                _ => {}
            }
        }
        for expr in self.hir.exprs.values() {
            if let ExprKind::Assign { op: None, target, value } = expr.kind
                && let Some(binding) = self.hir.name(target).and_then(|name| name.declares)
                && self.names.symbols.contains_idx(binding)
                && !self.names.is_in_context(binding)
                && !self.dialect.traits().has_cells
            {
                self.out.bindings.insert(binding, Types::empty().into());
                self.out.initializers.insert(binding, value);
            }
        }
        self.sinks.sort_by_key(|&(expr, _)| expr);
    }

    /// Whether `values` is one value whose type no syntax error inside it can change.
    fn is_bracketed(&self, values: &[ExprId]) -> bool {
        matches!(values, &[only] if matches!(self.hir[only].kind, ExprKind::Function(_) | ExprKind::Array(_) | ExprKind::Map(_)))
    }

    fn declared_types(&self, binding: BindingId) -> Types {
        let declared = self.hir[binding].ty.map_or(Types::ANY, TypeName::types);
        // A `float` variable takes `infinite` too.
        declared | Types::INFINITE.when(declared.contains(Types::FLOAT))
    }

    fn widen_reassigned(&mut self) {
        for (binding, _) in self.names.symbols.iter().filter(|(_, symbol)| symbol.is_reassigned) {
            let declared = self.declared_types(binding);
            self.out.bindings[binding].types |= declared;
        }
    }

    /// Goes over every expression once, and tells whether what it found is final.
    fn round(&mut self) -> bool {
        self.out.failures.clear();
        self.out.results.clear();
        self.out.callees.clear();
        self.was_read.clear();
        self.is_stale = false;
        let mut next_sink = 0;
        for (id, expr) in self.hir.exprs.iter() {
            let fact = self.expr(id, expr).unwrap_or_else(|message| {
                self.fail(FailureKind::Operation, expr.range, message);
                Fact::ANY
            });
            self.out.exprs.insert(id, fact);
            if let Some(&(_, sink)) = self.sinks.get(next_sink).filter(|&&(expr, _)| expr == id) {
                self.drain(id, sink);
                next_sink += 1;
            }
        }
        for (function, _) in self.hir.functions.iter() {
            self.result_of(function);
        }
        !self.is_stale
    }

    fn fail(&mut self, kind: FailureKind, range: TextRange, message: String) {
        self.out.failures.push(Failure { kind, range, message });
    }

    fn fact(&self, expr: ExprId) -> &Fact {
        &self.out.exprs[expr]
    }

    fn drain(&mut self, expr: ExprId, sink: Sink<'_>) {
        let (value, range) = (self.fact(expr).clone(), self.hir[expr].range);
        match sink {
            Sink::Initializes(binding) => {
                let stored = self.store(binding, value, range);
                let symbol = &self.names.symbols[binding];
                if symbol.is_constant || !symbol.is_reassigned {
                    self.out.bindings[binding].constant = stored.constant;
                }
            }
            Sink::AssignedTo(target) => drop(self.assign(target, value, range)),
            Sink::IteratedBy(it) => {
                let counts = matches!(self.hir[expr].kind, ExprKind::Count { .. });
                let items = if counts { Ok([Types::INT; 2]) } else { self.dialect.iterate(&value) };
                let items = items.unwrap_or_else(|message| {
                    self.fail(FailureKind::Operation, range, message);
                    [Types::ANY; 2]
                });
                for (&target, types) in it.targets.iter().rev().zip(items.into_iter().rev()) {
                    self.assign(target, types.into(), range);
                }
                for (&variable, types) in it
                    .variables
                    .bindings
                    .iter()
                    .rev()
                    .zip(items.into_iter().rev().chain([Types::ANY]))
                {
                    self.store(variable, types.into(), range);
                }
            }
        }
    }

    /// Checks `value` against a declared type, and gives what is stored.
    fn fit(
        &mut self,
        ty: Option<TypeName>,
        value: Fact,
        range: TextRange,
        declared: Option<BindingId>,
    ) -> Fact {
        let Some(ty) = ty else { return value };
        self.dialect.store(ty, &value).unwrap_or_else(|message| {
            self.fail(FailureKind::Store(declared), range, message);
            // Anything wider could hide this very failure in the next round.
            (ty.types() - Types::INFINITE).into()
        })
    }

    fn store(&mut self, binding: BindingId, value: Fact, range: TextRange) -> Fact {
        let stored = self.fit(self.hir[binding].ty, value, range, Some(binding));
        let known = &mut self.out.bindings[binding].types;
        self.is_stale |= !known.contains(stored.types) && self.was_read.contains_idx(binding);
        *known |= stored.types;
        stored
    }

    /// Records an assignment, and gives the types of what is stored.
    fn assign(&mut self, target: ExprId, value: Fact, range: TextRange) -> Types {
        let target = self.hir.unwrap_parens(target);
        match (self.names.target(target), &self.hir[target].kind) {
            (Some(Target::Binding(binding)), _) => self.store(binding, value, range).types,
            (Some(Target::Library(_)), _) => Types::ANY,
            (None, &ExprKind::Index { object, index }) => {
                let (object, index) = (self.fact(object), self.fact(index));
                // A target that cannot even be read has been reported as such.
                if self.dialect.index(object, index, false).is_ok()
                    && let Err(message) = self.dialect.index(object, index, true)
                {
                    self.fail(FailureKind::Operation, self.hir[target].range, message);
                }
                value.types
            }
            _ => value.types,
        }
    }

    fn result_of(&mut self, id: FunctionId) -> Types {
        if let Some(&known) = self.out.results.get(id) {
            return known;
        }
        let function = &self.hir[id];
        let nothing = self.dialect.traits().no_result.types();
        let returned =
            function.returns.iter().map(|value| value.map_or(nothing, |it| self.fact(it).types));
        let mut types =
            returned.fold(nothing.when(self.flow.completes(function.body)), Types::union);
        if types.is_empty() || self.damage.touches(function.range) {
            types = Types::ANY;
        }
        self.out.results.insert(id, types);
        types
    }
}
