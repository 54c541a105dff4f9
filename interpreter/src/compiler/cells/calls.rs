//! Calls, which pass cells on.

use mote_analyzer::{
    Types,
    hir::{ExprId, ExprKind, FunctionId},
};
use mote_syntax::TextRange;

use crate::{
    bytecode::{Need, Op, Reg},
    compiler::Compiler,
    value::Value,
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
                let this = self.temporary();
                if self.is_protected_part(object, args) {
                    self.read_only_cell(this, object);
                } else if self.may_take_cell(&name.text)
                    || self.may_be_replaced(object, &name.text, args)
                {
                    self.reference(this, object, Need::ALWAYS);
                } else {
                    self.expr(this, object);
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
        let pass = if self.only_takes_values(callee) { Self::reference } else { Self::passed };
        self.cell_arguments(args, pass);
        self.invoke(dst, base, has_this, range);
    }

    /// Whether a method of the library that is called `name` is given its object's cell.
    pub(super) fn may_take_cell(&self, name: &str) -> bool {
        let library = self.analysis.library();
        library
            .methods_named(Types::ANY, name)
            .any(|it| (self.backend.takes_cells)(&library[it].name))
    }

    /// CovScript: `items.push_back(f())` adds to what `items` holds after `f` has run.
    fn may_be_replaced(&self, object: ExprId, method: &str, args: &[ExprId]) -> bool {
        let kinds = Types::ARRAY | Types::STRING | Types::MAP;
        self.local(object).is_none()
            && args.iter().any(|&it| self.may_write(it))
            && self.analysis.library().methods_named(kinds, method).next().is_some()
    }

    /// Whether `callee` is surely a function of the library, and one that is given no cells.
    pub(super) fn only_takes_values(&self, callee: ExprId) -> bool {
        // `system.out.println` is a method of a constant.
        let owner = match self.hir[callee].kind {
            ExprKind::Member { object, .. } => self.library_constant(object),
            _ => None,
        };
        match self.library_constant(callee) {
            Some(Value::Native(native)) => !self.vm.image.natives[native].takes_cells,
            _ => matches!(owner, Some(Value::Foreign(_))),
        }
    }

    /// Compiles `args` into new registers. They are read only once the last one has run.
    fn cell_arguments(&mut self, args: &[ExprId], pass: fn(&mut Self, Reg, ExprId, Need)) {
        let last_to_write = args.iter().rposition(|&it| self.may_write(it));
        for (position, &arg) in args.iter().enumerate() {
            let reg = self.temporary();
            let is_late = last_to_write.is_some_and(|last| position < last);
            pass(self, reg, arg, if is_late { Need::ALWAYS } else { Need::of_argument(position) });
        }
    }

    /// CovScript: `a : b` runs `b` first, as its other operators do, and then copies both.
    fn pair_operands(&mut self, left: ExprId, right: ExprId) {
        let (first, second) = (self.temporary(), self.temporary());
        self.expr_before(second, right, &[left]);
        self.owned(first, left);
        self.emit(Op::Own { reg: second }, self.hir[right].range);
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
        self.intrinsic_with(dst, name, range, |compiler| match *args {
            [left, right] if name == "#pair" => compiler.pair_operands(left, right),
            _ if stores => compiler.cell_arguments(args, |it, reg, arg, _| it.owned(reg, arg)),
            _ => compiler.cell_arguments(args, Self::reference),
        });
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

    /// The register of what `return value` gives. A variable of the ending call needs no cell,
    /// unless a hook can tell that CovScript copies it where the result is stored.
    pub(in crate::compiler) fn result_cell(&mut self, value: ExprId) -> Reg {
        self.own_register(value, &[]).filter(|_| !self.vm.finalizes).unwrap_or_else(|| {
            let reg = self.temporary();
            let pass = if self.may_change_results { Self::passed } else { Self::reference };
            pass(self, reg, value, Need::ALWAYS);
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
