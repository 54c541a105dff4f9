//! Where a value is made. Inference leaves the variables of the context unknown, since the host
//! can change them; a warning may assume that it does not.

use mote_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Constant, Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId, StmtKind},
    resolve::SymbolKind,
};

/// How many expressions are looked at for one question.
const MAX_VISITS: usize = 64;

struct Write {
    /// From the variable to the end of its value.
    range: TextRange,
    /// `None` for the variable of a loop.
    value: Option<ExprId>,
}

pub(super) struct Origins<'a> {
    pub(super) analysis: &'a Analysis,
    /// In text order.
    writes: FxHashMap<BindingId, Vec<Write>>,
    /// What each parameter is given by the calls in the script.
    arguments: FxHashMap<BindingId, Vec<ExprId>>,
    /// The `b` of each `a.b = ...`.
    assigned_members: FxHashSet<&'a str>,
    /// The code that may be passed over, ordered by its end.
    branches: Vec<TextRange>,
    /// Ordered by their start.
    loops: Vec<TextRange>,
}

/// The name and the arguments of the library function that `expr` calls.
pub(super) fn library_call(analysis: &Analysis, expr: ExprId) -> Option<(&str, &[ExprId])> {
    let ExprKind::Call { args, .. } = &analysis.hir[expr].kind else { return None };
    Some((&analysis.library_callee(expr)?.name, args))
}

/// Every call of a library function, with its name and its arguments.
pub(super) fn library_calls(
    analysis: &Analysis,
) -> impl Iterator<Item = (ExprId, &str, &[ExprId])> {
    let exprs = analysis.hir.exprs.iter();
    exprs.filter_map(|(id, _)| library_call(analysis, id).map(|(name, args)| (id, name, args)))
}

/// The script's function that `expr` calls.
pub(super) fn called_function(analysis: &Analysis, expr: ExprId) -> Option<FunctionId> {
    let ExprKind::Call { callee, .. } = analysis.hir[expr].kind else { return None };
    analysis.names.function(callee).filter(|_| analysis.library_callee(expr).is_none())
}

impl<'a> Origins<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let hir = &analysis.hir;
        let mut origins = Self {
            analysis,
            writes: FxHashMap::default(),
            arguments: FxHashMap::default(),
            assigned_members: FxHashSet::default(),
            branches: Vec::new(),
            loops: Vec::new(),
        };
        for (id, expr) in hir.exprs.iter() {
            match expr.kind {
                ExprKind::Assign { target, value, .. } => {
                    origins.add_write(target, expr.range, Some(value))
                }
                ExprKind::Call { ref args, .. }
                    if let Some(called) = called_function(analysis, id) =>
                {
                    for (&parameter, &argument) in hir[called].params.iter().zip(args) {
                        origins.arguments.entry(parameter).or_default().push(argument);
                    }
                }
                ExprKind::Conditional { then, otherwise, .. } => {
                    origins.branches.extend([hir[then].range, hir[otherwise].range])
                }
                _ => {}
            }
        }
        for stmt in hir.stmts.values() {
            match &stmt.kind {
                StmtKind::If { branches, otherwise } => {
                    let bodies = branches.iter().map(|it| it.1).chain(*otherwise);
                    origins.branches.extend(bodies.map(|it| hir[it].range));
                }
                StmtKind::Loop(it) => {
                    let start = it.condition.map_or(stmt.range, |it| hir[it].range);
                    origins.add_loop(start.cover(hir[it.body].range));
                }
                StmtKind::ForEach(it) => {
                    origins.add_loop(hir[it.body].range);
                    it.targets.iter().for_each(|&it| origins.add_write(it, hir[it].range, None));
                }
                _ => {}
            }
        }
        origins.writes.values_mut().for_each(|all| all.sort_by_key(|it| it.range.end()));
        origins.branches.sort_by_key(|it| it.end());
        origins.loops.sort_by_key(|it| it.start());
        origins
    }

    fn add_write(&mut self, target: ExprId, range: TextRange, value: Option<ExprId>) {
        if let Some(variable) = self.analysis.names.binding(target) {
            self.writes.entry(variable).or_default().push(Write { range, value });
        }
        if let ExprKind::Member { name, .. } = &self.analysis.hir[target].kind {
            self.assigned_members.insert(&name.text);
        }
    }

    fn add_loop(&mut self, repeated: TextRange) {
        self.loops.push(repeated);
        self.branches.push(repeated);
    }

    /// The expressions that make every value of `expr`, as far as variables, `?:` and the script's
    /// functions can be followed. What cannot be followed stands for itself.
    pub(super) fn of(&self, expr: ExprId) -> Vec<ExprId> {
        let (mut found, mut todo, mut seen) = (Vec::new(), vec![expr], FxHashSet::default());
        while let Some(next) = todo.pop() {
            let next = self.analysis.hir.unwrap_parens(next);
            if !seen.insert(next) {
                continue;
            }
            match self.sources(next) {
                Some(sources) if seen.len() + todo.len() + sources.len() <= MAX_VISITS => {
                    todo.extend(sources)
                }
                _ => found.push(next),
            }
        }
        found
    }

    /// Whether `holds` is so for every origin of `expr`.
    pub(super) fn all(&self, expr: ExprId, holds: impl FnMut(ExprId) -> bool) -> bool {
        let origins = self.of(expr);
        !origins.is_empty() && origins.into_iter().all(holds)
    }

    /// The one value that `expr` has.
    pub(super) fn constant(&self, expr: ExprId) -> Option<&'a Constant> {
        let [only] = self.of(expr)[..] else { return None };
        self.analysis.fact(only).constant.as_ref()
    }

    /// The one string that `expr` is.
    pub(super) fn text(&self, expr: ExprId) -> Option<&'a str> {
        str::from_utf8(self.constant(expr)?.bytes()?).ok()
    }

    /// The one number that `expr` is, as the device's `int` makes it.
    pub(super) fn int(&self, expr: ExprId) -> Option<i32> {
        Some(self.constant(expr)?.number()?.to_float() as i32)
    }

    /// Whether every value of `expr` is seen to be of one of `kinds`.
    pub(super) fn is(&self, expr: ExprId, kinds: Types) -> bool {
        let is_seen_so =
            |it| self.analysis.type_of(it).all_kinds().is_some_and(|it| kinds.contains(it));
        is_seen_so(expr) || self.all(expr, is_seen_so)
    }

    /// Whether the script assigns to a member called `name`, of any object.
    pub(super) fn assigns_member(&self, name: &str) -> bool {
        self.assigned_members.contains(name)
    }

    /// The first place in `span` at which `variable` is assigned to.
    pub(super) fn write_in(&self, variable: BindingId, span: TextRange) -> Option<TextRange> {
        let writes = self.writes.get(&variable)?;
        let first = writes.partition_point(|it| it.range.end() <= span.start());
        writes.get(first).map(|it| it.range).filter(|&it| span.contains_range(it))
    }

    /// Whether the code at `earlier` has run whenever that at `later`, further down, does.
    pub(super) fn surely_precedes(&self, earlier: TextRange, later: TextRange) -> bool {
        let between = TextRange::new(earlier.end(), later.start());
        !within(&self.branches, between, TextRange::end).any(|it| it.contains_range(earlier))
    }

    /// One step of [`Self::of`].
    fn sources(&self, expr: ExprId) -> Option<Vec<ExprId>> {
        let Analysis { hir, names, flow, .. } = self.analysis;
        match hir[expr].kind {
            ExprKind::Name(_) => self.assigned_values(names.binding(expr)?, hir[expr].range),
            ExprKind::Conditional { then, otherwise, .. } => Some(vec![then, otherwise]),
            _ => {
                let function = &hir[called_function(self.analysis, expr)?];
                let always_returns = !flow.completes(function.body);
                let returns = function.returns.iter().take(MAX_VISITS + 1).copied();
                always_returns.then(|| returns.collect()).flatten()
            }
        }
    }

    /// The values that `variable` may have been given when it is read at `place`.
    fn assigned_values(&self, variable: BindingId, place: TextRange) -> Option<Vec<ExprId>> {
        let writes = self.writes.get(&variable).map_or(&[][..], Vec::as_slice);
        let arguments = self.arguments.get(&variable).map_or(&[][..], Vec::as_slice);
        if writes.len() + arguments.len() > MAX_VISITS {
            return None;
        }
        if let Some(last) = self.only_reaching(writes, place) {
            return Some(vec![last.value?]);
        }
        let is_parameter = self.analysis.names.symbols[variable].kind == SymbolKind::Parameter;
        let is_given_unseen = if is_parameter { arguments.is_empty() } else { writes.is_empty() };
        let values = writes.iter().map(|it| it.value).chain(arguments.iter().copied().map(Some));
        if is_given_unseen { None } else { values.collect() }
    }

    /// The one of `writes` that is certain to be the last before `place` runs.
    fn only_reaching<'w>(&self, writes: &'w [Write], place: TextRange) -> Option<&'w Write> {
        let hir = &self.analysis.hir;
        let last = writes.iter().rfind(|it| it.range.end() <= place.start())?;
        let function = hir.function_at(place);
        // The top level cannot run in the middle of a function, but a function can in any code.
        let is_in_another_function =
            |it: &Write| hir.function_at(it.range).is_some_and(|around| Some(around) != function);
        if hir.function_at(last.range) != function || writes.iter().any(is_in_another_function) {
            return None;
        }
        let between = TextRange::new(last.range.end(), place.start());
        let is_overwritten_next_turn = within(&self.loops, between, TextRange::start)
            .filter(|it| it.contains_range(place))
            .any(|repeated| writes.iter().any(|it| repeated.contains_range(it.range)));
        (self.surely_precedes(last.range, place) && !is_overwritten_next_turn).then_some(last)
    }
}

/// Those of `ranges`, which are ordered by `edge`, that have that edge in `span`.
fn within(
    ranges: &[TextRange],
    span: TextRange,
    edge: fn(TextRange) -> TextSize,
) -> impl Iterator<Item = TextRange> {
    let first = ranges.partition_point(|&it| edge(it) < span.start());
    ranges[first..].iter().copied().take_while(move |&it| edge(it) <= span.end())
}
