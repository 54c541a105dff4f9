//! Types and constants, for the rules, the editor and the compiler alike.
//!
//! One walk gives every expression two answers. Its [`Fact`] is **proved**: it holds on every path,
//! because a variable is taken to hold whatever is ever stored in it, and a parameter or a field
//! anything. Its [`Type`] is **likely**: locals follow control flow and tests narrow them, and
//! values are followed into calls, fields and elements. Only the first can back an error.
//!
//! Variables, fields and results are slots that only ever grow. A function is walked again when a
//! slot that it has read grows, until none does or the [`schedule`]'s bound is reached.

mod callees;
mod calls;
mod containers;
mod declarations;
mod demands;
mod documented;
mod expressions;
mod failures;
mod imports;
mod instances;
mod library;
mod locals;
mod narrowing;
mod operations;
mod places;
mod schedule;
mod slots;
mod statements;
#[cfg(test)]
mod tests;
mod typing;

use la_arena::ArenaMap;
use mote_syntax::Tree;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

pub(crate) use self::{
    callees::{Callee, LikelyCallee},
    failures::{Certainty, Failure, FailureKind},
    typing::{Intrinsic, Typing},
};
use self::{
    declarations::Variables, imports::Adopted, locals::Locals, narrowing::TestedPaths,
    schedule::Schedule, slots::Site,
};
use crate::{
    Constant, Environment, Traits, Types,
    damage::Damage,
    dialect::Dialect,
    flow::Flow,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Hir},
    library::Library,
    resolve::Resolution,
    types::{Annotation, Lookup, ShapeId, Shapes, SlotId, Type},
};

/// What is proved about a value before the script runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Fact {
    pub types: Types,
    /// Set only if the expression has no effect and cannot fail, so it need not run.
    pub constant: Option<Constant>,
}

impl Fact {
    pub const ANY: Self = Self { types: Types::ANY, constant: None };
    /// No value arrives, or none has been seen yet.
    const NOTHING: Self = Self { types: Types::empty(), constant: None };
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

/// Both answers for one value.
#[derive(Clone, Debug)]
struct Value {
    proved: Fact,
    likely: Type,
}

impl Value {
    const UNKNOWN: Self = Self { proved: Fact::ANY, likely: Type::UNKNOWN };

    fn new(proved: impl Into<Fact>, likely: Type) -> Self {
        Self { proved: proved.into(), likely }
    }

    /// A value of which no more is likely than is proved.
    fn proved(proved: impl Into<Fact>) -> Self {
        let proved = proved.into();
        Self { likely: proved.types.into(), proved }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Inference {
    pub(crate) exprs: ArenaMap<ExprId, Fact>,
    pub(crate) bindings: ArenaMap<BindingId, Fact>,
    pub(crate) results: ArenaMap<FunctionId, Types>,
    /// What each call is certain to call.
    pub(crate) callees: ArenaMap<ExprId, Callee>,
    /// The expression that gives a variable its first value.
    pub(crate) initializers: ArenaMap<BindingId, ExprId>,

    pub(crate) types: ArenaMap<ExprId, Type>,
    pub(crate) shapes: Shapes,
    /// Every value that each variable is likely to hold.
    pub(crate) slots: ArenaMap<BindingId, SlotId>,
    /// The shape of each function. Its items are the function's results.
    pub(crate) functions: ArenaMap<FunctionId, ShapeId>,
    /// What doc comments say of parameters and results.
    pub(crate) documented_params: FxHashMap<BindingId, Annotation>,
    pub(crate) documented_results: FxHashMap<FunctionId, Annotation>,
    /// The variables that are assigned to after their declaration.
    written: FxHashSet<BindingId>,
    /// The functions that never return.
    diverging: FxHashSet<FunctionId>,

    /// The members that some condition looks at, by name.
    pub(crate) tested_members: FxHashSet<SmolStr>,
    pub(crate) failures: Vec<Failure>,
}

/// What inference reads.
#[derive(Clone, Copy)]
pub(crate) struct Script<'a> {
    pub(crate) text: &'a str,
    pub(crate) tree: &'a Tree,
    pub(crate) hir: &'a Hir,
    pub(crate) names: &'a Resolution,
    pub(crate) flow: &'a Flow,
    pub(crate) damage: &'a Damage,
    pub(crate) environment: &'a Environment,
}

struct Inferrer<'a> {
    script: Script<'a>,
    hir: &'a Hir,
    names: &'a Resolution,
    library: &'a Library,
    dialect: &'static dyn Dialect,
    traits: &'static Traits,
    typing: &'static dyn Typing,

    schedule: Schedule,
    variables: Variables,
    locals: Locals,
    tested: TestedPaths<'a>,
    adopted: Adopted,
    sites: FxHashMap<Site, ShapeId>,
    /// The slots that code which is not seen can read.
    exposed: FxHashSet<SlotId>,
    /// Whether control can arrive where the walk stands.
    is_reachable: bool,
    /// Whether it stands in a `catch`.
    is_in_handler: bool,
    out: Inference,
}

pub(crate) fn infer(script: Script<'_>) -> Inference {
    let Script { hir, names, environment, .. } = script;
    let dialect = environment.dialect();
    let mut inferrer = Inferrer {
        script,
        hir,
        names,
        library: &environment.library,
        dialect,
        traits: dialect.traits(),
        typing: dialect.typing(),
        schedule: Schedule::new(hir),
        variables: Variables::new(script),
        locals: Locals::default(),
        tested: TestedPaths::default(),
        adopted: Adopted::default(),
        sites: FxHashMap::default(),
        exposed: FxHashSet::default(),
        is_reachable: true,
        is_in_handler: false,
        out: Inference::before_walking(hir),
    };
    inferrer.declare_everything();
    inferrer.walk_until_settled();
    let mut inference = inferrer.out;
    inference.failures = failures::find(script, &inference);
    inference.prove_nothing_of_what_never_runs();
    inference
}

impl Inference {
    fn before_walking(hir: &Hir) -> Self {
        let mut inference = Self {
            exprs: ArenaMap::with_capacity(hir.exprs.len()),
            types: ArenaMap::with_capacity(hir.exprs.len()),
            ..Self::default()
        };
        for (id, expr) in hir.exprs.iter() {
            let value = match &expr.kind {
                ExprKind::Literal(constant) => Value::proved(constant.clone()),
                _ => Value::UNKNOWN,
            };
            inference.exprs.insert(id, value.proved);
            inference.types.insert(id, value.likely);
        }
        inference
    }

    /// An empty set of kinds would pass every test that a rule makes of it.
    fn prove_nothing_of_what_never_runs(&mut self) {
        let facts = self.exprs.values_mut().chain(self.bindings.values_mut());
        for types in facts.map(|it| &mut it.types).chain(self.results.values_mut()) {
            if types.is_empty() {
                *types = Types::ANY;
            }
        }
    }

    pub(crate) fn lookup<'a>(&'a self, environment: &'a Environment) -> Lookup<'a> {
        let model = environment.dialect().traits().objects;
        Lookup { shapes: &self.shapes, library: &environment.library, model }
    }

    /// Whether `binding` is assigned to after its declaration.
    pub(crate) fn is_written(&self, binding: BindingId) -> bool {
        self.written.contains(&binding)
    }

    /// Whether a test that is not understood, or that cannot pass, stands before `expr`.
    pub(crate) fn is_guarded(&self, expr: ExprId) -> bool {
        let likely = self.types[expr];
        let is_contradicted =
            likely.all_kinds().is_some_and(|it| !it.intersects(self.exprs[expr].types));
        likely.is_guarded() || is_contradicted
    }
}

impl Inferrer<'_> {
    fn fact(&self, expr: ExprId) -> &Fact {
        &self.out.exprs[expr]
    }

    fn likely(&self, expr: ExprId) -> Type {
        self.out.types[expr]
    }

    fn value(&self, expr: ExprId) -> Value {
        Value::new(self.fact(expr).clone(), self.likely(expr))
    }

    fn join(&mut self, left: Type, right: Type) -> Type {
        self.out.shapes.join(left, right)
    }
}
