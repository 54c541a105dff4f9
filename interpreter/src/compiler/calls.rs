use mote_analyzer::{
    hir::{ExprId, ExprKind, UnaryOp},
    resolve::SymbolKind,
};
use mote_syntax::TextRange;

use super::{Compiler, Role};
use crate::{
    bytecode::{FunctionIndex, Lookup, Op, Reg},
    value::Value,
};

impl Compiler<'_> {
    /// Compiles a call whose frame starts at `base`, the last temporary, where it leaves its result.
    pub(super) fn call(&mut self, base: Reg, call: ExprId, callee: ExprId, args: &[ExprId]) {
        let mut range = self.hir[call].range;
        let op = if let Some(Value::Native(native)) = self.library_value(callee) {
            Op::CallNative { base, count: self.arguments(base, args), native: native as u32 }
        } else if self.traits.scoping.has_context() && self.hir.name(callee).is_none() {
            self.expr(base, callee);
            Op::Call { base, count: self.arguments(base, args) }
        } else if !self.traits.scoping.functions_are_values() {
            return self.call_by_name(base, callee, args, Role::Function, range);
        } else if let Some(function) = self.known_function(callee, args.len()) {
            self.arguments(base, args);
            Op::CallFunction { base, function }
        } else if let ExprKind::Member { object, ref name } = self.hir[callee].kind
            && self.analysis.names.target(callee).is_none()
        {
            // In a chain over several lines, the fault is on the line of the method's name.
            range = TextRange::new(name.range.start(), range.end());
            if let Some(method) = self.linker.method(&name.text, self.vm) {
                let through_constant = self.analysis.names_constant(self.hir.root_of(object));
                self.fresh(object);
                Op::CallMethod { through_constant, base, count: self.arguments(base, args), method }
            } else {
                self.expr(base, object);
                let index = self.vm.image.add_name(&name.text);
                self.emit(Op::GetMethod { dst: base, object: base, name: index }, name.range);
                Op::Call { base, count: self.arguments(base, args) }
            }
        } else {
            self.expr(base, callee);
            Op::Call { base, count: self.arguments(base, args) }
        };
        self.emit(op, range);
        let assigns = self.analysis.library_callee(call).and_then(|it| it.signature()?.assigns);
        if let (Some(_), Some(&first)) = (assigns, args.first()) {
            self.assign_register(first, base);
            self.emit(Op::Unary { op: UnaryOp::Count, dst: base, src: base }, range);
        }
    }

    /// Calls a function that is not a value: this script's, or one that is looked up when it runs.
    pub(super) fn call_by_name(
        &mut self,
        base: Reg,
        callee: ExprId,
        args: &[ExprId],
        role: Role,
        range: TextRange,
    ) {
        let count = self.arguments(base, args);
        let op = match (self.analysis.names.function(callee), self.hir.name(callee)) {
            (Some(id), _) => {
                for _ in args.len()..self.hir[id].params.len() {
                    let missing = self.temporary();
                    self.load_nothing(missing);
                }
                Op::CallFunction { base, function: self.function_index(id, role) }
            }
            (None, Some(name)) => Op::CallByName {
                lookup: match role {
                    Role::Constructor => Lookup::Struct,
                    _ if self.is_self_contained() => Lookup::Host,
                    _ => Lookup::Function,
                },
                base,
                count,
                name: self.vm.image.add_name(&name.text),
            },
            (None, None) => return self.fail("only a name can be called", range),
        };
        self.emit(op, range);
    }

    /// Compiles `args` into new registers, and gives the number of registers after `base`.
    fn arguments(&mut self, base: Reg, args: &[ExprId]) -> u16 {
        self.in_new_registers(args);
        self.frame.next_register - base.0 - 1
    }

    /// The top-level function that `callee` names, if the call needs no check: its declaration is
    /// above, so it has run, and it takes this many arguments.
    fn known_function(&mut self, callee: ExprId, count: usize) -> Option<FunctionIndex> {
        let binding = self.analysis.names.binding(callee).filter(|&it| self.is_top_level(it))?;
        let symbol = &self.analysis.names.symbols[binding];
        let SymbolKind::Function(function) = symbol.kind else { return None };
        let has_run = symbol.visible_from <= self.hir[callee].range.start();
        (has_run && self.hir[function].params.len() == count)
            .then(|| self.function_index(function, Role::Function))
    }
}
