use mote_analyzer::{
    hir::{ExprId, ExprKind},
    resolve::SymbolKind,
};
use mote_syntax::TextRange;

use super::Compiler;
use crate::{
    bytecode::{FunctionIndex, Op, Reg},
    value::Value,
};

impl Compiler<'_> {
    pub(super) fn call(&mut self, dst: Reg, callee: ExprId, args: &[ExprId], mut range: TextRange) {
        let base = self.run_for(dst);
        let op = if let Some(function) = self.known_function(callee, args.len()) {
            self.arguments(base, args);
            Op::CallFunction { base, function }
        } else if let Some(Value::Native(native)) = self.library_value(callee) {
            Op::CallNative { base, count: self.arguments(base, args), native: native as u32 }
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
        self.move_result(dst, base);
    }

    /// Compiles `args` into new registers, and gives the number of registers after `base`.
    fn arguments(&mut self, base: Reg, args: &[ExprId]) -> u16 {
        args.iter().for_each(|&arg| _ = self.fresh(arg));
        self.frame.next_register - base.0 - 1
    }

    /// The top-level function that `callee` names, if the call needs no check: its declaration is
    /// above, so it has run, and it takes this many arguments.
    fn known_function(&mut self, callee: ExprId, count: usize) -> Option<FunctionIndex> {
        let binding = self.analysis.names.binding(callee).filter(|&it| self.is_top_level(it))?;
        let symbol = &self.analysis.names.symbols[binding];
        let SymbolKind::Function(function) = symbol.kind else { return None };
        let has_run = symbol.visible_from <= self.hir[callee].range.start();
        (has_run && self.hir[function].params.len() == count).then(|| self.function_index(function))
    }
}
