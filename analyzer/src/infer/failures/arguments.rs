//! One call that gives a function what it cannot use, where others give it what it can.
//!
//! With `fn half(x) { return x / 2; }`, `half(4)` and `half('a')`, `x` is a number or a string, and the
//! division may work. So each use of a parameter is tried with each kind that some call brings.

use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Certainty, Failure, FailureKind, Judge, steering::Steering};
use crate::{
    Types,
    hir::{BindingId, ExprId, ExprKind},
    infer::{LikelyCallee, demands::Demand},
    types::Type,
};

/// Through how many functions an argument is followed, as each passes it on.
const MAX_HOPS: usize = 4;

/// What makes an argument wrong.
#[derive(Clone, PartialEq, Eq)]
enum Flaw {
    Kind(Types),
    /// It is a map without this entry.
    Lacks(SmolStr),
}

/// A use of a parameter that fails for arguments with some flaw.
#[derive(Clone)]
struct Rejection {
    flaw: Flaw,
    range: TextRange,
    message: String,
}

pub(super) struct Parameters<'a> {
    judge: Judge<'a>,
    steering: &'a Steering<'a>,
    /// The arguments of each parameter, where a call has one callee.
    arguments: FxHashMap<BindingId, Vec<ExprId>>,
    rejections: FxHashMap<BindingId, Vec<Rejection>>,
}

impl<'a> Parameters<'a> {
    pub(super) fn new(judge: Judge<'a>, steering: &'a Steering<'a>) -> Self {
        let mut parameters = Self {
            judge,
            steering,
            arguments: FxHashMap::default(),
            rejections: FxHashMap::default(),
        };
        for expr in judge.script.hir.exprs.values() {
            if let ExprKind::Call { callee, ref args } = expr.kind {
                parameters.note_call(callee, args);
            }
        }
        parameters
    }

    fn note_call(&mut self, callee: ExprId, args: &[ExprId]) {
        let inference = self.judge.inference;
        let Some(LikelyCallee::Function(id)) = inference.only_callee(inference.types[callee])
        else {
            return;
        };
        let function = &self.judge.script.hir[id];
        if !function.is_variadic && function.params.len() == args.len() {
            for (&param, &arg) in function.params.iter().zip(args) {
                self.arguments.entry(param).or_default().push(arg);
            }
        }
    }

    /// Adds to a failure inside a function the call that it comes from.
    pub(super) fn explained(&self, mut failure: Failure, operands: &[ExprId]) -> Failure {
        let Judge { script, inference } = self.judge;
        let first = operands.iter().find_map(|&it| {
            let param = self.judge.parameter(it)?;
            Some((param, *self.arguments.get(&param)?.first()?))
        });
        if let Some((param, arg)) = first.filter(|_| failure.certainty == Certainty::Likely) {
            let kinds = script.environment.dialect().describe(inference.types[arg].kinds);
            let label = format!("`{}` is given {kinds} here", script.hir[param].name.text);
            failure.related = Some((script.hir[arg].range, label));
        }
        failure
    }

    /// Notes the arguments for which `demand`, which can be met, fails.
    pub(super) fn note(&mut self, demand: Demand<'a>, operands: &[ExprId]) {
        let Judge { script, inference } = self.judge;
        for &operand in operands {
            let (param, flaws): (_, Vec<_>) = match &script.hir[operand].kind {
                ExprKind::Member { object, name }
                    if let Some(param) = self.judge.parameter(*object)
                        && !self.steering.precedes(param, operand, |_| true) =>
                {
                    (param, vec![(Flaw::Lacks(name.text.clone()), Types::NULL)])
                }
                _ if let Some(param) = self.judge.parameter(operand)
                    && !self.steering.precedes(param, operand, |it| it != param) =>
                {
                    let likely = inference.types[operand];
                    // With just one kind, it either fails outright or not at all.
                    let has_choice = likely.is_unknown() || !likely.kinds.bits().is_power_of_two();
                    (
                        param,
                        likely
                            .kinds
                            .when(has_choice)
                            .iter()
                            .map(|it| (Flaw::Kind(it), it))
                            .collect(),
                    )
                }
                _ => continue,
            };
            for (flaw, kind) in flaws {
                if self.arguments.contains_key(&param)
                    && !self
                        .rejections
                        .get(&param)
                        .is_some_and(|all| all.iter().any(|it| it.flaw == flaw))
                    && let Some(message) = self.judge.supposing(demand, operand, kind)
                {
                    let range = demand.range(script.hir);
                    self.rejections.entry(param).or_default().push(Rejection {
                        flaw,
                        range,
                        message,
                    });
                }
            }
        }
    }

    /// What a callee cannot use, a function that passes its own parameter on cannot use either.
    fn pass_rejections_up(&mut self, params: &[BindingId]) {
        for param in params {
            let rejections = self.rejections.get(param).cloned().unwrap_or_default();
            for &arg in self.arguments[param].iter().filter(|_| !rejections.is_empty()) {
                let Some(outer) = self.judge.parameter(arg) else { continue };
                let passed = self.judge.inference.types[arg];
                for rejection in &rejections {
                    let gets_there = match rejection.flaw {
                        Flaw::Kind(kind) => {
                            passed.kinds.contains(kind)
                                && !self.steering.precedes(outer, arg, |it| it != outer)
                        }
                        Flaw::Lacks(_) => !self.steering.precedes(outer, arg, |_| true),
                    };
                    let known = self.rejections.entry(outer).or_default();
                    if gets_there
                        && !passed.is_guarded()
                        && known.iter().all(|it| it.flaw != rejection.flaw)
                    {
                        known.push(rejection.clone());
                    }
                }
            }
        }
    }

    pub(super) fn wrong_arguments(mut self) -> Vec<Failure> {
        let mut params: Vec<_> = self.arguments.keys().copied().collect();
        params.sort_unstable();
        for _ in 0..MAX_HOPS {
            self.pass_rejections_up(&params);
        }
        let mut failures = Vec::new();
        for param in params {
            let Some(rejections) = self.rejections.get(&param) else { continue };
            let args = self.arguments[&param].iter();
            failures.extend(args.filter_map(|&arg| self.wrong_argument(param, arg, rejections)));
        }
        failures
    }

    fn wrong_argument(
        &self,
        param: BindingId,
        arg: ExprId,
        rejections: &[Rejection],
    ) -> Option<Failure> {
        let Judge { script, inference } = self.judge;
        if inference.is_guarded(arg) {
            return None;
        }
        let name = &script.hir[param].name.text;
        let of_kind = |kind| rejections.iter().find(|it| it.flaw == Flaw::Kind(kind));
        let kinds = self.judge.likely_fact(arg).types;
        let lacked = rejections.iter().find_map(|it| match &it.flaw {
            Flaw::Lacks(entry) if self.alone_lacks(inference.types[arg], param, entry) => {
                Some((it, entry))
            }
            _ => None,
        });
        let (certainty, rejection, message) = if kinds.iter().all(|it| of_kind(it).is_some()) {
            let kinds_in_words = script.environment.dialect().describe(kinds);
            let rejection = of_kind(kinds.iter().next()?)?;
            (
                Certainty::Likely,
                rejection,
                format!("`{name}` cannot be {kinds_in_words}: {}", rejection.message),
            )
        } else if let Some((rejection, entry)) = lacked {
            (
                Certainty::Likely,
                rejection,
                format!("`{name}` needs `{entry}`, which this does not have"),
            )
        } else if let Some(rejection) =
            self.judge.mixed_kinds(arg, self.steering).iter().find_map(of_kind)
        {
            let message = format!(
                "in some records {} is what `{name}` cannot be: {}",
                self.judge.quote(arg),
                rejection.message
            );
            (Certainty::Likely, rejection, message)
        } else if self.judge.is_untested(arg) {
            let message = format!(
                "{} may be {}, which `{name}` cannot be",
                self.judge.quote(arg),
                self.judge.null()
            );
            (Certainty::IfNull, of_kind(Types::NULL)?, message)
        } else {
            return None;
        };
        Some(Failure {
            certainty,
            kind: FailureKind::Store(None),
            range: script.hir[arg].range,
            message,
            related: Some((rejection.range, "it fails here".to_owned())),
        })
    }

    /// Whether `argument` has no `entry`, although another argument for `param` has.
    fn alone_lacks(&self, argument: Type, param: BindingId, entry: &str) -> bool {
        let Judge { script, inference } = self.judge;
        let lookup = inference.lookup(script.environment);
        argument.kinds == Types::MAP
            && !lookup.is_open(argument)
            && lookup.named(argument, entry).is_empty()
            && !lookup.named(inference.shapes[inference.slots[param]], entry).is_empty()
    }
}
