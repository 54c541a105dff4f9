//! What a script asks of its values: each place that fails for some kinds of operand.

use mote_syntax::TextRange;
use smallvec::{SmallVec, smallvec};

use super::{Callee, Fact, FailureKind, Inference, LikelyCallee, Script};
use crate::{
    TypeName, Types,
    hir::{BindingId, ExprId, ExprKind, ForEach, FunctionId, Hir, StmtKind, UnaryOp},
    library::{ItemId, Param},
    types::Annotation,
};

/// Where a stored value comes from.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Value(ExprId),
    /// The result of a compound assignment or a step.
    Update(ExprId),
    /// The keys (0) or the items (1) that a loop takes from a collection.
    Loop(ExprId, usize),
}

#[derive(Clone, Copy)]
pub(super) enum Demand<'a> {
    Operation(ExprId),
    ElementWrite {
        target: ExprId,
        object: ExprId,
        index: ExprId,
    },
    /// A store in a variable or a parameter that is declared with a type.
    Store {
        source: Source,
        binding: BindingId,
        ty: TypeName,
    },
    Argument {
        value: ExprId,
        param: &'a Param,
    },
    /// A value for what a doc comment gives a type; without a name, for the result.
    Documented {
        value: ExprId,
        name: Option<&'a str>,
        ty: &'a Annotation,
    },
    Conversion {
        call: ExprId,
        value: ExprId,
        ty: TypeName,
    },
    Call {
        call: ExprId,
        callee: ExprId,
    },
    /// The rules for members report this for the kinds that a value has. Here it is only supposed.
    Member {
        member: ExprId,
        object: ExprId,
    },
    Iteration(ExprId),
    Condition(ExprId),
    Throw(ExprId),
}

impl Demand<'_> {
    pub(super) fn operands(self, script: Script<'_>) -> SmallVec<[ExprId; 3]> {
        match self {
            Self::Operation(expr) | Self::Store { source: Source::Update(expr), .. } => {
                script.operands(expr)
            }
            Self::ElementWrite { object, index, .. } => smallvec![object, index],
            Self::Store { source: Source::Value(only) | Source::Loop(only, _), .. }
            | Self::Argument { value: only, .. }
            | Self::Documented { value: only, .. }
            | Self::Conversion { value: only, .. }
            | Self::Call { callee: only, .. }
            | Self::Member { object: only, .. }
            | Self::Iteration(only)
            | Self::Condition(only)
            | Self::Throw(only) => smallvec![only],
        }
    }

    pub(super) fn range(self, hir: &Hir) -> TextRange {
        let expr = match self {
            Self::Operation(expr)
            | Self::ElementWrite { target: expr, .. }
            | Self::Store {
                source: Source::Value(expr) | Source::Update(expr) | Source::Loop(expr, _),
                ..
            }
            | Self::Argument { value: expr, .. }
            | Self::Documented { value: expr, .. }
            | Self::Conversion { call: expr, .. }
            | Self::Call { call: expr, .. }
            | Self::Member { member: expr, .. }
            | Self::Iteration(expr)
            | Self::Condition(expr)
            | Self::Throw(expr) => expr,
        };
        hir[expr].range
    }

    pub(super) fn kind(self) -> FailureKind {
        match self {
            Self::Store { binding, .. } => FailureKind::Store(Some(binding)),
            Self::Argument { .. } | Self::Documented { .. } => FailureKind::Store(None),
            _ => FailureKind::Operation,
        }
    }

    /// Why it fails, if `fact` says what its operands are.
    pub(super) fn check(
        self,
        script: Script<'_>,
        fact: &dyn Fn(ExprId) -> Fact,
    ) -> Result<(), String> {
        let dialect = script.environment.dialect();
        let must_be = |what: &str, wanted: &Annotation, value: ExprId| {
            let given = fact(value).types;
            if wanted.kinds.intersects(given) {
                return Ok(());
            }
            let wanted = wanted.describe(&|it| dialect.describe(it));
            Err(format!("{what} must be {wanted}, but this is {}", dialect.describe(given)))
        };
        match self {
            Self::Operation(expr) => script.apply(expr, fact).map(drop),
            // A target that cannot even be read is reported as such.
            Self::ElementWrite { object, index, .. } => {
                match dialect.index(&fact(object), &fact(index), false) {
                    Ok(_) => dialect.index(&fact(object), &fact(index), true).map(drop),
                    Err(_) => Ok(()),
                }
            }
            Self::Store { source, ty, .. } => {
                let value = match source {
                    Source::Value(value) => Ok(fact(value)),
                    Source::Update(expr) => script.apply(expr, fact).map(|it| it.types.into()),
                    Source::Loop(collection, part) => {
                        dialect.iterate(&fact(collection)).map(|it| it[part].into())
                    }
                };
                value.map_or(Ok(()), |it| dialect.store(ty, &it).map(drop))
            }
            Self::Argument { value, param } => {
                must_be(&format!("`{}`", param.name), &param.ty, value)
            }
            Self::Documented { value, name: Some(name), ty } => {
                must_be(&format!("`{name}`"), ty, value)
            }
            Self::Documented { value, name: None, ty } => must_be("the result", ty, value),
            Self::Conversion { value, ty, .. } => dialect.convert(ty, &fact(value)).map(drop),
            Self::Call { callee, .. } => match fact(callee).types {
                kinds if kinds.intersects(dialect.typing().callable()) => Ok(()),
                kinds => {
                    Err(format!("a value of type {} cannot be called", dialect.describe(kinds)))
                }
            },
            Self::Member { member, object } => {
                let ExprKind::Member { name, .. } = &script.hir[member].kind else { return Ok(()) };
                let kinds = fact(object).types;
                let has_it = kinds.intersects(dialect.traits().objects.holders())
                    || script.environment.library.methods_named(kinds, &name.text).next().is_some();
                if has_it {
                    Ok(())
                } else {
                    Err(format!("{} has no member `{}`", dialect.describe(kinds), name.text))
                }
            }
            Self::Iteration(collection) => dialect.iterate(&fact(collection)).map(drop),
            Self::Condition(value) => dialect.typing().condition(&fact(value)),
            Self::Throw(value) => dialect.typing().throw(&fact(value)),
        }
    }
}

/// Gives each demand to `visit`, with whether it is certain to be made where it stands.
pub(super) fn for_each<'a>(
    script: Script<'a>,
    inference: &'a Inference,
    visit: impl FnMut(Demand<'a>, bool),
) {
    let mut finder = Finder { script, hir: script.hir, inference, visit };
    for (id, _) in script.hir.exprs.iter() {
        finder.in_expr(id);
    }
    for stmt in script.hir.stmts.values() {
        finder.in_statement(&stmt.kind);
    }
    for (&function, ty) in &inference.documented_results {
        for &value in script.hir[function].returns.iter().flatten() {
            (finder.visit)(Demand::Documented { value, name: None, ty }, false);
        }
    }
}

struct Finder<'a, V> {
    script: Script<'a>,
    hir: &'a Hir,
    inference: &'a Inference,
    visit: V,
}

impl<'a, V: FnMut(Demand<'a>, bool)> Finder<'a, V> {
    fn certain(&mut self, demand: Demand<'a>) {
        (self.visit)(demand, true);
    }

    fn in_expr(&mut self, id: ExprId) {
        match self.hir[id].kind {
            ExprKind::Unary { op: UnaryOp::Unset, .. } => {}
            ExprKind::Unary { .. }
            | ExprKind::Binary { .. }
            | ExprKind::Index { .. }
            | ExprKind::Slice { .. } => {
                self.certain(Demand::Operation(id));
            }
            ExprKind::Assign { op: None, target, value } => {
                self.assignment(target, Source::Value(value))
            }
            ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => {
                self.certain(Demand::Operation(id));
                self.assignment(target, Source::Update(id));
            }
            ExprKind::Member { object, .. } if self.script.names.target(id).is_none() => {
                self.certain(Demand::Member { member: id, object });
            }
            ExprKind::Conditional { condition, .. } => self.certain(Demand::Condition(condition)),
            ExprKind::Call { callee, ref args } => self.call(id, callee, args),
            _ => {}
        }
    }

    fn in_statement(&mut self, stmt: &StmtKind) {
        match stmt {
            StmtKind::Declare(it) => {
                for (&binding, &value) in it.bindings.iter().zip(&it.values) {
                    if self.inference.initializers.contains_idx(binding) {
                        self.store(Source::Value(value), binding, true);
                    }
                }
            }
            StmtKind::MultiAssign { targets, values } => {
                for (&target, &value) in targets.iter().zip(values) {
                    self.assignment(target, Source::Value(value));
                }
            }
            StmtKind::If { branches, .. } => {
                branches.iter().for_each(|it| self.certain(Demand::Condition(it.0)));
            }
            StmtKind::Loop(it) if let Some(condition) = it.condition => {
                self.certain(Demand::Condition(condition));
            }
            &StmtKind::ForEach(ForEach { ref variables, collection, .. }) => {
                self.certain(Demand::Iteration(collection));
                for (&binding, part) in variables.bindings.iter().rev().zip([1, 0]) {
                    self.store(Source::Loop(collection, part), binding, true);
                }
            }
            &StmtKind::Throw(value) => self.certain(Demand::Throw(value)),
            _ => {}
        }
    }

    fn assignment(&mut self, target: ExprId, source: Source) {
        let target = self.hir.unwrap_parens(target);
        if let Some(binding) = self.script.names.binding(target) {
            self.store(source, binding, true);
        } else if let ExprKind::Index { object, index } = self.hir[target].kind {
            self.certain(Demand::ElementWrite { target, object, index });
        }
    }

    fn store(&mut self, source: Source, binding: BindingId, is_certain: bool) {
        if let Some(ty) = self.hir[binding].ty {
            (self.visit)(Demand::Store { source, binding, ty }, is_certain);
        }
    }

    fn call(&mut self, call: ExprId, callee: ExprId, args: &[ExprId]) {
        let certain = self.inference.callees.get(call).copied();
        match (certain, self.inference.only_callee(self.inference.types[callee])) {
            (Some(Callee::Conversion(ty)), _) => {
                if let &[value] = args {
                    self.certain(Demand::Conversion { call, value, ty });
                }
            }
            (_, Some(LikelyCallee::Imported(package, function))) => {
                let theirs = &package.analysis;
                self.documented_arguments(&theirs.hir, &theirs.inference, function, args);
            }
            (Some(Callee::Library(item)), _) => self.library_arguments(item, args, true),
            (Some(Callee::Function(function)), _) => self.arguments(function, args, true),
            (None, Some(LikelyCallee::Library(item))) => self.library_arguments(item, args, false),
            (None, Some(LikelyCallee::Function(function))) => self.arguments(function, args, false),
            // CovScript of 2017 writes `items.size()`.
            (None, None) if self.is_called_property(callee) => {}
            (None, None) => self.certain(Demand::Call { call, callee }),
        }
    }

    fn is_called_property(&self, callee: ExprId) -> bool {
        let ExprKind::Member { name, .. } = &self.hir[callee].kind else { return false };
        let environment = self.script.environment;
        let mut methods = environment.library.methods_named(Types::ANY, &name.text);
        methods.any(|it| environment.dialect().typing().is_property(&environment.library[it]))
    }

    fn library_arguments(&mut self, item: ItemId, args: &[ExprId], is_certain: bool) {
        let signature = self.script.environment.library[item].signature();
        let Some(signature) = signature.filter(|it| it.accepts(args.len())) else { return };
        for (index, &value) in args.iter().enumerate() {
            if let Some(param) = signature.param(index).filter(|it| it.ty.kinds != Types::ANY) {
                (self.visit)(Demand::Argument { value, param }, is_certain);
            }
        }
    }

    fn arguments(&mut self, id: FunctionId, args: &[ExprId], is_certain: bool) {
        let function = &self.hir[id];
        if function.params.len() == args.len() && !self.script.damage.touches(function.params_range)
        {
            for (&param, &arg) in function.params.iter().zip(args) {
                self.store(Source::Value(arg), param, is_certain);
            }
        }
        self.documented_arguments(self.hir, self.inference, id, args);
    }

    fn documented_arguments(
        &mut self,
        hir: &'a Hir,
        inference: &'a Inference,
        id: FunctionId,
        args: &[ExprId],
    ) {
        for (param, &value) in hir[id].params.iter().zip(args) {
            if let Some(ty) =
                inference.documented_params.get(param).filter(|_| !hir[id].is_variadic)
            {
                (self.visit)(
                    Demand::Documented { value, name: Some(&hir[*param].name.text), ty },
                    false,
                );
            }
        }
    }
}
