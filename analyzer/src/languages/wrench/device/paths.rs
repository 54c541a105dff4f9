//! Which expression can run after which, within one function.

use la_arena::ArenaMap;
use mote_syntax::recurse;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{
    Analysis,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Loop, StmtId, StmtKind},
    languages::wrench::arithmetic::Scalar,
};

/// A search gives up after this many steps, so that many searches in one huge function stay quick.
const MAX_STEPS: usize = 1_000;

type NodeId = u32;

/// Where a function, or the top level, ends.
const END: NodeId = 0;

#[derive(Default)]
struct Node {
    /// `None` where paths only part or meet.
    expr: Option<ExprId>,
    next: SmallVec<[NodeId; 2]>,
}

#[derive(Default)]
pub(crate) struct Paths {
    nodes: Vec<Node>,
    node_of: ArenaMap<ExprId, NodeId>,
    starts: ArenaMap<FunctionId, NodeId>,
}

#[derive(Clone, Copy)]
pub(crate) enum Start {
    After(ExprId),
    Of(FunctionId),
}

/// What a search makes of an expression that it comes to.
pub(crate) enum Verdict {
    Found,
    /// This path is of no further interest.
    Stop,
    GoOn,
}

#[derive(Default)]
pub(crate) struct Search {
    pub(crate) found: Option<ExprId>,
    /// Whether some path came to the function's end.
    pub(crate) has_ended: bool,
}

impl Paths {
    pub(crate) fn new(analysis: &Analysis) -> Self {
        let hir = &analysis.hir;
        let mut builder = Builder {
            analysis,
            paths: Self { nodes: vec![Node::default()], ..Self::default() },
            labels: FxHashMap::default(),
            on_break: END,
            on_continue: END,
        };
        builder.statements(&hir.main, END);
        for (id, function) in hir.functions.iter() {
            let start = builder.statement(function.body, END);
            builder.paths.starts.insert(id, start);
        }
        builder.paths
    }

    /// Follows every path from `start` until `judge` has found something.
    pub(crate) fn search(&self, start: Start, mut judge: impl FnMut(ExprId) -> Verdict) -> Search {
        let mut todo: Vec<NodeId> = match start {
            Start::Of(function) => vec![self.starts[function]],
            Start::After(expr) => {
                self.node_of.get(expr).map_or(Vec::new(), |&it| self.node(it).next.to_vec())
            }
        };
        let (mut seen, mut search) = (FxHashSet::default(), Search::default());
        while let Some(id) = todo.pop().filter(|_| seen.len() < MAX_STEPS) {
            if !seen.insert(id) {
                continue;
            }
            search.has_ended |= id == END;
            let node = self.node(id);
            match node.expr.map_or(Verdict::GoOn, &mut judge) {
                Verdict::Found => return Search { found: node.expr, ..search },
                Verdict::Stop => {}
                Verdict::GoOn => todo.extend(node.next.iter().rev()),
            }
        }
        search
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

/// Works backwards: each method is told what runs next, and gives what runs first.
struct Builder<'a> {
    analysis: &'a Analysis,
    paths: Paths,
    labels: FxHashMap<BindingId, NodeId>,
    on_break: NodeId,
    on_continue: NodeId,
}

impl Builder<'_> {
    fn add(&mut self, expr: Option<ExprId>, next: &[NodeId]) -> NodeId {
        self.paths.nodes.push(Node { expr, next: next.into() });
        self.paths.nodes.len() as NodeId - 1
    }

    fn link(&mut self, from: NodeId, to: NodeId) {
        self.paths.nodes[from as usize].next.push(to);
    }

    fn label(&mut self, label: BindingId) -> NodeId {
        let unused = self.add(None, &[]);
        *self.labels.entry(label).or_insert(unused)
    }

    fn expr(&mut self, expr: ExprId, next: NodeId) -> NodeId {
        let hir = &self.analysis.hir;
        let own = self.add(Some(expr), &[next]);
        self.paths.node_of.insert(expr, own);
        let mut operands = SmallVec::<[ExprId; 4]>::new();
        match hir[expr].kind {
            ExprKind::Assign { target, value, .. } => operands.extend([value, target]),
            ref other => other.for_each_operand(|it| operands.push(it)),
        }
        operands.iter().rev().fold(own, |next, &it| recurse(|| self.expr(it, next)))
    }

    /// `condition`, and then the way that it can take.
    fn branch(&mut self, condition: ExprId, when_true: NodeId, when_false: NodeId) -> NodeId {
        let fork = match self.analysis.truth(condition) {
            Some(true) => when_true,
            Some(false) => when_false,
            None => self.add(None, &[when_true, when_false]),
        };
        self.expr(condition, fork)
    }

    fn statements(&mut self, stmts: &[StmtId], next: NodeId) -> NodeId {
        stmts.iter().rev().fold(next, |next, &stmt| self.statement(stmt, next))
    }

    /// Whether the body runs at least once, as it does in `for (i = 0; i < 8; i++)`.
    fn surely_runs(&self, it: &Loop) -> bool {
        let Analysis { hir, names, .. } = self.analysis;
        let number = |expr| self.analysis.fact(expr).constant.as_ref().map(Scalar::from);
        let first_test = || {
            let StmtKind::Expr(init) = hir[*it.init.last()?].kind else { return None };
            let ExprKind::Assign { op: None, target, value } = hir[init].kind else { return None };
            let ExprKind::Binary { op, left, right } = hir[it.condition?].kind else { return None };
            let is_counter = names.binding(left)? == names.binding(target)?;
            Some(is_counter && op.is_comparison() && number(value)?.compare(op, number(right)?))
        };
        it.runs_first || first_test() == Some(true)
    }

    fn loop_body(&mut self, body: StmtId, again: NodeId, after: NodeId) -> NodeId {
        let outer = (self.on_break, self.on_continue);
        (self.on_break, self.on_continue) = (after, again);
        let start = self.statement(body, again);
        (self.on_break, self.on_continue) = outer;
        start
    }

    fn statement(&mut self, stmt: StmtId, next: NodeId) -> NodeId {
        let Analysis { hir, names, .. } = self.analysis;
        recurse(|| match &hir[stmt].kind {
            &StmtKind::Expr(expr) => self.expr(expr, next),
            StmtKind::Block(stmts) => self.statements(stmts, next),
            StmtKind::If { branches, otherwise } => {
                let last = otherwise.map_or(next, |body| self.statement(body, next));
                branches.iter().rev().fold(last, |rest, &(condition, body)| {
                    let body = self.statement(body, next);
                    self.branch(condition, body, rest)
                })
            }
            StmtKind::Loop(it) => {
                let top = self.add(None, &[]);
                let test = it.condition.map_or(top, |condition| self.branch(condition, top, next));
                let step = self.statements(&it.step, test);
                let body = self.loop_body(it.body, step, next);
                self.link(top, body);
                self.statements(&it.init, if self.surely_runs(it) { top } else { test })
            }
            StmtKind::ForEach(it) => {
                let test = self.add(None, &[next]);
                let body = self.loop_body(it.body, test, next);
                let turn = it.targets.iter().rev().fold(body, |next, &it| self.expr(it, next));
                self.link(test, turn);
                self.expr(it.collection, test)
            }
            StmtKind::Switch { subject, cases } => {
                let has_default = cases.iter().any(|it| it.label.is_none());
                let fork = self.add(None, (!has_default).then_some(next).as_slice());
                let outer = std::mem::replace(&mut self.on_break, next);
                let mut following = next;
                for case in cases.iter().rev() {
                    following = self.statements(&case.body, following);
                    self.link(fork, following);
                }
                self.on_break = outer;
                self.expr(*subject, fork)
            }
            &StmtKind::Return(value) => value.map_or(END, |value| self.expr(value, END)),
            StmtKind::Break => self.on_break,
            StmtKind::Continue => self.on_continue,
            &StmtKind::Label(label) => {
                let node = self.label(label);
                self.link(node, next);
                node
            }
            &StmtKind::Goto(label) => names.binding(label).map_or(END, |it| self.label(it)),
            _ => next,
        })
    }
}
