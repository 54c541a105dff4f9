//! From an analysed script to bytecode.
//!
//! The compiler takes names and constants from the analysis, but never its types: what it emits is
//! right even for code with errors, which fails when it is reached.

mod assignments;
mod calls;
mod cells;
mod conditions;
mod context;
mod expressions;
mod functions;
mod hoisting;
mod linker;
mod literals;
mod loops;
mod operands;
mod places;
mod statements;
mod variables;

use std::sync::Arc;

use la_arena::ArenaMap;
use mote_analyzer::{
    Analysis, Traits,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Hir, StmtId, UnaryOp},
    library::Item,
    rules::Hazard,
};
use mote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::cells::compile_package;
use self::{linker::Linker, variables::Storage};
use crate::{
    Cause, RuntimeError, Source, TraceEntry,
    bytecode::{Assembler, FileIndex, FunctionIndex, Jump, Op, Reg},
    semantics::Backend,
    value::Value,
    vm::Vm,
};

/// A compiled script.
pub(crate) struct Unit {
    pub(crate) main: FunctionIndex,
    /// The top-level names that later scripts may use, each with its slot unless it has a value.
    pub(crate) exports: Vec<(Item, Option<u32>)>,
}

struct Compiler<'a> {
    analysis: &'a Analysis,
    hir: &'a Hir,
    source: Arc<Source>,
    vm: &'a mut Vm,
    linker: Linker<'a>,
    /// Whether evaluating an expression may assign to a variable in a register.
    assigns: ArenaMap<ExprId, bool>,
    /// The same for any variable, which a call can assign to.
    acts: ArenaMap<ExprId, bool>,
    /// Where names are declared by use, the top-level variables that each function assigns to.
    written_globals: FxHashMap<FunctionId, Vec<BindingId>>,
    /// Whether a callee may assign to what a function has returned.
    may_change_results: bool,
    candidates: hoisting::Candidates,
    /// What the run is to watch for, by the right operand of the operation.
    hazards: FxHashMap<ExprId, Vec<&'a Hazard>>,
    globals: FxHashMap<BindingId, u32>,
    functions: FxHashMap<(FunctionId, Role), FunctionIndex>,
    /// Hoisted functions that have an index and no code yet.
    pending: Vec<(FunctionId, Role)>,
    traits: &'static Traits,
    backend: &'static Backend,
    file: FileIndex,
    /// What the whole text is compiled as.
    role: Role,
    frame: Frame,
    /// The first reason found for which the script cannot be compiled.
    refusal: Option<RuntimeError>,
}

/// What a piece of code is compiled as, which decides what it returns.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    #[default]
    Function,
    /// A function under `new`, which gives its variables as an instance.
    Constructor,
    Script,
    /// Text that a script evaluates.
    Evaluated,
    /// A script that another imports.
    Module,
}

/// The function being compiled.
#[derive(Default)]
struct Frame {
    role: Role,
    function: Option<FunctionId>,
    assembler: Assembler,
    labels: FxHashMap<BindingId, Jump>,
    variables: FxHashMap<BindingId, Storage>,
    /// Registers are a stack: variables, and above them the current statement's temporaries.
    next_register: u16,
    first_temporary: u16,
    size: u16,
    /// The namespace being built, and the statements directly in it.
    namespace: Option<(Reg, Box<[StmtId]>)>,
    /// The variables whose cells have been written to or passed on.
    used_cells: FxHashSet<Reg>,
    /// The current loop's constant operands.
    hoisted: Vec<(ExprId, Reg)>,
    breaks: Vec<Jump>,
    continues: Vec<Jump>,
    /// The statement being compiled.
    statement: TextRange,
}

pub(crate) fn compile(
    analysis: &Analysis,
    source: Arc<Source>,
    role: Role,
    vm: &mut Vm,
) -> Result<Unit, RuntimeError> {
    compile_in(FileIndex::default(), analysis, source, role, vm)
}

pub(crate) fn refusal(source: &Arc<Source>, range: TextRange, message: &str) -> RuntimeError {
    RuntimeError {
        cause: Cause::Script(message.to_owned()),
        trace: vec![TraceEntry::new(None, source, range)],
    }
}

/// Compiles code whose top-level variables are those of `file`.
pub(crate) fn compile_in(
    file: FileIndex,
    analysis: &Analysis,
    source: Arc<Source>,
    role: Role,
    vm: &mut Vm,
) -> Result<Unit, RuntimeError> {
    let (backend, analysis) =
        (vm.backend, analysis.expanded.as_ref().map_or(analysis, |it| &it.analysis));
    if let Some(error) = analysis.tree.errors().first() {
        return Err(refusal(&source, error.range, &error.message));
    }
    let mut compiler = Compiler {
        analysis,
        hir: &analysis.hir,
        hazards: watched_hazards(analysis, vm),
        source,
        vm,
        file,
        linker: Linker::new(analysis.library(), backend),
        assigns: assigning_expressions(&analysis.hir, false),
        acts: assigning_expressions(&analysis.hir, true),
        written_globals: cells::written_globals(analysis),
        may_change_results: cells::may_change_results(analysis),
        candidates: hoisting::Candidates::new(analysis),
        globals: FxHashMap::default(),
        functions: FxHashMap::default(),
        pending: Vec::new(),
        traits: analysis.traits(),
        backend,
        role,
        frame: Frame::default(),
        refusal: None,
    };
    let main = compiler.main();
    let exports = compiler.exports();
    compiler.refusal.map_or(Ok(Unit { main, exports }), Err)
}

fn watched_hazards<'a>(analysis: &'a Analysis, vm: &Vm) -> FxHashMap<ExprId, Vec<&'a Hazard>> {
    let mut by_operand = FxHashMap::<_, Vec<_>>::default();
    for hazard in (vm.backend.hazards)(analysis).iter().filter(|it| vm.runtime.warns_of(it.rule)) {
        by_operand.entry(hazard.operands[1]).or_default().push(hazard);
    }
    by_operand
}

fn assigning_expressions(hir: &Hir, counts_calls: bool) -> ArenaMap<ExprId, bool> {
    let mut assigns = ArenaMap::with_capacity(hir.exprs.len());
    for (id, expr) in hir.exprs.iter() {
        let mut found = matches!(
            expr.kind,
            ExprKind::Assign { .. }
                | ExprKind::Step { .. }
                | ExprKind::Rebind { .. }
                | ExprKind::Unpack { .. }
                | ExprKind::Stmt(_)
                | ExprKind::Unary { op: UnaryOp::Unset, .. }
        );
        found |= counts_calls && matches!(expr.kind, ExprKind::Call { .. });
        expr.kind.for_each_operand(|operand| found |= assigns[operand]);
        assigns.insert(id, found);
    }
    assigns
}

impl Compiler<'_> {
    fn emit(&mut self, op: Op, range: TextRange) {
        self.frame.assembler.emit(op, range);
        if op.is_call() {
            self.tell_debugger(Op::Returned {}, range);
        }
    }

    fn tell_debugger(&mut self, op: Op, range: TextRange) {
        if self.vm.runtime.environment.is_debugged {
            self.frame.assembler.emit(op, range);
        }
    }

    /// Emits an instruction that has no place of its own.
    fn emit_plain(&mut self, op: Op) {
        self.emit(op, self.frame.statement);
    }

    fn label(&mut self) -> Jump {
        self.frame.assembler.label()
    }

    fn place(&mut self, label: Jump) {
        self.frame.assembler.place(label);
    }

    fn jump(&mut self, to: Jump) {
        self.emit_plain(Op::Jump { to });
    }

    fn fail(&mut self, message: &str, range: TextRange) {
        let message = self.vm.image.add_constant(message.into());
        self.emit(Op::Fail { message }, range);
    }

    fn load(&mut self, dst: Reg, value: Value) {
        let op = match value {
            Value::Int(int) if let Ok(int) = i32::try_from(int) => Op::LoadInt { dst, int },
            _ => Op::LoadConstant { dst, constant: self.vm.image.add_constant(value) },
        };
        self.emit_plain(op);
    }

    fn load_nothing(&mut self, dst: Reg) {
        self.load(dst, self.traits.nothing.clone().into());
    }

    fn load_no_result(&mut self, dst: Reg) {
        self.load(dst, self.traits.no_result.clone().into());
    }

    fn temporary(&mut self) -> Reg {
        let frame = &mut self.frame;
        match frame.next_register.checked_add(1) {
            Some(next) => frame.next_register = next,
            None => {
                _ = self.refusal.get_or_insert_with(|| {
                    refusal(
                        &self.source,
                        frame.statement,
                        "this function needs more than 65,535 variables and temporaries",
                    )
                })
            }
        }
        frame.size = frame.size.max(frame.next_register);
        Reg(frame.next_register - 1)
    }

    /// Frees the registers that `compile` takes.
    fn with_temporaries<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let saved = (self.frame.next_register, self.frame.first_temporary);
        let result = compile(self);
        (self.frame.next_register, self.frame.first_temporary) = saved;
        self.frame.assembler.close_locals(Reg(saved.0));
        result
    }

    /// The first of a run of consecutive registers whose result goes to `dst`: `dst` itself if it
    /// is the last temporary, and so nothing else can read it.
    fn run_for(&mut self, dst: Reg) -> Reg {
        let is_last_temporary =
            dst.0 >= self.frame.first_temporary && dst.0 + 1 == self.frame.next_register;
        if is_last_temporary { dst } else { self.temporary() }
    }

    fn move_result(&mut self, dst: Reg, src: Reg) {
        if dst != src {
            self.emit_plain(Op::Move { dst, src });
        }
    }

    fn copy(&mut self, dst: Reg, src: Reg) {
        if dst != src {
            self.emit_plain(Op::Copy { dst, src });
        }
    }
}
