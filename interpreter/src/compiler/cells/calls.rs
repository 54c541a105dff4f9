//! Calls, which pass cells on.

use mote_analyzer::{
    Types,
    hir::{ExprId, ExprKind, FunctionId},
};
use mote_syntax::TextRange;

use crate::{
    bytecode::{Need, Op, Reg},
    compiler::Compiler,
};

impl Compiler<'_> {
    pub(in crate::compiler) fn invocation(
        &mut self,
        dst: Reg,
        callee: ExprId,
        args: &[ExprId],
        mut range: TextRange,
    ) {
        let base = self.run_for(dst);
        let has_this = match self.hir[callee].kind {
            ExprKind::Member { object, ref name } if self.library_constant(callee).is_none() => {
                // In a chain over several lines, the fault is on the line of the method's name.
                range = TextRange::new(name.range.start(), range.end());
                let (this, library) = (self.temporary(), self.analysis.library());
                match library
                    .methods_named(Types::ANY, &name.text)
                    .any(|it| (self.backend.takes_cells)(&library[it].name))
                {
                    true => self.reference(this, object, Need::ALWAYS),
                    false => self.expr(this, object),
                }
                let index = self.vm.image.add_name(&name.text);
                self.emit(Op::FindMethod { dst: base, this, name: index }, name.range);
                true
            }
            _ => {
                self.expr(base, callee);
                self.temporary();
                false
            }
        };
        self.cell_arguments(args, false);
        self.invoke(dst, base, has_this, range);
    }

    /// Compiles `args` into new registers: as copies if the callee `stores` them.
    fn cell_arguments(&mut self, args: &[ExprId], stores: bool) {
        let last_to_assign =
            args.iter().rposition(|&it| self.traits.storage.is_read_late() && self.assigns[it]);
        for (position, &arg) in args.iter().enumerate() {
            let reg = self.temporary();
            if stores {
                self.owned(reg, arg)
            } else {
                let is_late = last_to_assign.is_some_and(|last| position < last);
                self.reference(
                    reg,
                    arg,
                    if is_late { Need::ALWAYS } else { Need::of_argument(position) },
                )
            }
        }
    }

    /// Calls `base` with all registers after it, which are then free.
    pub(super) fn invoke(&mut self, dst: Reg, base: Reg, has_this: bool, range: TextRange) {
        let (this, count) = (
            Reg(base.0.saturating_add(1).min(self.frame.size - 1)),
            (self.frame.next_register - base.0).saturating_sub(2),
        );
        self.emit(Op::Invoke { has_this, base, this, count }, range);
        self.frame.next_register = base.0 + 1;
        self.release_temporaries();
        self.move_result(dst, base);
    }

    pub(in crate::compiler) fn intrinsic(
        &mut self,
        dst: Reg,
        name: &'static str,
        args: &[ExprId],
        stores: bool,
        range: TextRange,
    ) {
        self.intrinsic_with(dst, name, range, |compiler| compiler.cell_arguments(args, stores));
    }

    /// Calls an intrinsic with the registers that `arguments` takes and fills.
    pub(super) fn intrinsic_with(
        &mut self,
        dst: Reg,
        name: &'static str,
        range: TextRange,
        arguments: impl FnOnce(&mut Self),
    ) {
        let Some(callee) = self.linker.intrinsic(name, self.vm) else {
            return self.fail("this language has no such operation", range);
        };
        self.with_temporaries(|compiler| {
            let base = compiler.run_for(dst);
            compiler.load(base, callee);
            compiler.temporary();
            arguments(compiler);
            compiler.invoke(dst, base, false, range);
        });
    }

    /// The register of what `return value` gives. A variable of the ending call needs no cell.
    pub(in crate::compiler) fn result_cell(&mut self, value: ExprId) -> Reg {
        self.own_register(value, &[]).unwrap_or_else(|| {
            let reg = self.temporary();
            self.reference(reg, value, Need::ALWAYS);
            reg
        })
    }

    pub(in crate::compiler) fn bind_cell_params(&mut self, id: FunctionId) {
        let (this, function) = (self.temporary(), &self.hir[id]);
        function.implicit.into_iter().for_each(|it| {
            self.name_register(it, if function.name.is_some() { this } else { Reg::CALLEE })
        });
        for &param in function.params.iter().filter(|_| !function.is_struct) {
            let reg = self.temporary();
            self.name_register(param, reg);
        }
        if self.traits.scoping.is_by_use() {
            self.start_variables(id);
        }
    }
}
