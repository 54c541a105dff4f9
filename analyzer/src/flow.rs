//! The ways in which each statement can end.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::{
    dialect::Dialect,
    hir::{ExprKind, Hir, StmtId, StmtKind},
};

bitflags::bitflags! {
    /// The exits that matter to the enclosing statement. A `return` is the absence of all.
    #[derive(Clone, Copy, Debug)]
    struct Exits: u8 {
        const NEXT = 1;
        const BREAK = 1 << 1;
        const CONTINUE = 1 << 2;
        /// Not an exit: a `goto` can arrive inside.
        const LABEL = 1 << 3;
    }
}

#[derive(Debug)]
pub(crate) struct Flow {
    exits: ArenaMap<StmtId, Exits>,
    /// Whether a `break` stands inside some expression, where it is not followed.
    breaks_in_expression: bool,
}

impl Flow {
    pub(crate) fn new(hir: &Hir, dialect: &dyn Dialect) -> Self {
        let mut flow =
            Self { exits: ArenaMap::with_capacity(hir.stmts.len()), breaks_in_expression: false };
        let valued: FxHashSet<_> = hir
            .exprs
            .values()
            .filter_map(|it| if let ExprKind::Stmt(stmt) = it.kind { Some(stmt) } else { None })
            .collect();
        for (id, stmt) in hir.stmts.iter() {
            let exits = flow.exits_of(&stmt.kind, hir, dialect);
            flow.exits.insert(id, exits);
            flow.breaks_in_expression |= exits.contains(Exits::BREAK) && valued.contains(&id);
        }
        flow
    }

    /// Whether the statement after `stmt` can run.
    pub(crate) fn completes(&self, stmt: StmtId) -> bool {
        self.exits[stmt].contains(Exits::NEXT)
    }

    /// Whether the end of `stmts` can be reached.
    pub(crate) fn all_complete(&self, stmts: &[StmtId]) -> bool {
        self.sequence(stmts).contains(Exits::NEXT)
    }

    pub(crate) fn may_break(&self, stmt: StmtId) -> bool {
        self.breaks_in_expression || self.exits[stmt].contains(Exits::BREAK)
    }

    pub(crate) fn has_label(&self, stmt: StmtId) -> bool {
        self.exits[stmt].contains(Exits::LABEL)
    }

    fn sequence(&self, stmts: &[StmtId]) -> Exits {
        stmts.iter().fold(Exits::NEXT, |so_far, &stmt| {
            if so_far.contains(Exits::NEXT) || self.has_label(stmt) {
                (so_far - Exits::NEXT) | self.exits[stmt]
            } else {
                so_far
            }
        })
    }

    fn exits_of(&self, stmt: &StmtKind, hir: &Hir, dialect: &dyn Dialect) -> Exits {
        let next_if = |condition| if condition { Exits::NEXT } else { Exits::empty() };
        match stmt {
            StmtKind::Return(_) | StmtKind::Goto(_) | StmtKind::Throw(_) => Exits::empty(),
            StmtKind::Label(_) => Exits::NEXT | Exits::LABEL,
            StmtKind::Break => Exits::BREAK,
            StmtKind::Continue => Exits::CONTINUE,
            StmtKind::Block(stmts) => self.sequence(stmts),
            StmtKind::Try { body, handler, .. } => self.exits[*body] | self.exits[*handler],
            StmtKind::Switch { cases, .. } if !dialect.traits().switch.falls_through() => cases
                .iter()
                .fold(next_if(cases.iter().all(|it| it.label.is_some())), |all, case| {
                    all | self.sequence(&case.body)
                }),
            StmtKind::If { branches, otherwise } => {
                let last = otherwise.map_or(Exits::NEXT, |body| self.exits[body]);
                branches.iter().fold(last, |exits, &(_, body)| exits | self.exits[body])
            }
            StmtKind::Loop(it) => {
                let body = self.exits[it.body];
                let is_endless = it.condition.is_none_or(|condition| {
                    matches!(&hir[condition].kind, ExprKind::Literal(value) if dialect.is_true(value))
                });
                let is_tested = !it.runs_first || body.intersects(Exits::NEXT | Exits::CONTINUE);
                next_if(self.may_break(it.body) || is_tested && !is_endless) | (body & Exits::LABEL)
            }
            StmtKind::Switch { cases, .. } => {
                let all =
                    cases.iter().fold(Exits::empty(), |all, case| all | self.sequence(&case.body));
                let may_miss = cases.iter().all(|case| case.label.is_some());
                let runs_out = cases.last().is_none_or(|last| self.all_complete(&last.body));
                next_if(may_miss || runs_out || all.contains(Exits::BREAK))
                    | (all & (Exits::CONTINUE | Exits::LABEL))
            }
            StmtKind::ForEach(it) => Exits::NEXT | (self.exits[it.body] & Exits::LABEL),
            _ => Exits::NEXT,
        }
    }
}
