//! Arrays, maps and instances.

use mote_analyzer::{
    Constant,
    hir::{ExprId, Name},
};
use mote_syntax::TextRange;

use super::Compiler;
use crate::{
    bytecode::{Op, Reg},
    value::Value,
};

/// How many elements of a literal wait in registers at once.
const BATCH: usize = 64;

impl Compiler<'_> {
    /// Gives the members of the new instance in `object` their values.
    pub(super) fn initialize(&mut self, object: Reg, values: &[(Option<Name>, ExprId)]) {
        for (position, (name, value)) in values.iter().enumerate() {
            self.with_temporaries(|compiler| {
                let key = name
                    .as_ref()
                    .map_or(position.into(), |it| Value::Str(compiler.vm.image.intern(&it.text)));
                let (key, src) = (compiler.temporary_with(key), compiler.operand(*value));
                compiler.emit(
                    Op::InitMember { object, key, src },
                    name.as_ref().map_or(compiler.hir[*value].range, |it| it.range),
                );
            });
        }
    }

    /// As [`Self::consecutive`], for values that are about to be stored.
    fn elements(&mut self, first: Reg, items: &[ExprId]) -> u16 {
        for (index, &item) in items.iter().enumerate() {
            let reg = if index == 0 { first } else { self.temporary() };
            self.owned(reg, item);
        }
        self.frame.next_register - first.0
    }

    pub(super) fn array(&mut self, dst: Reg, items: &[ExprId], range: TextRange) {
        let array = self.run_for(dst);
        let (head, tail) = items.split_at(items.len().min(BATCH));
        self.with_temporaries(|compiler| compiler.elements(array, head));
        self.emit(Op::NewArray { dst: array, first: array, count: head.len() as u16 }, range);
        for batch in tail.chunks(BATCH) {
            self.with_temporaries(|compiler| {
                let first = compiler.temporary();
                let count = compiler.elements(first, batch);
                compiler.emit(Op::ExtendArray { array, first, count }, range);
            });
        }
        self.move_result(dst, array);
    }

    /// Builds the map at once from its leading entries with distinct names, and adds the rest.
    pub(super) fn map(&mut self, dst: Reg, entries: &[(ExprId, ExprId)], range: TextRange) {
        let mut names = Vec::new();
        for &(key, _) in entries.iter().take(BATCH) {
            match &self.analysis.fact(key).constant {
                Some(Constant::Str(name)) if !names.contains(&name) => names.push(name),
                _ => break,
            }
        }
        let (head, tail) = entries.split_at(names.len());
        let map = self.run_for(dst);
        self.with_temporaries(|compiler| {
            compiler.consecutive(map, head.iter().map(|&(_, value)| value))
        });
        let keys = self.vm.image.constants.len() as u32;
        for name in names {
            let key = Value::Str(self.vm.image.intern(name));
            self.vm.image.add_constant(key);
        }
        self.emit(Op::NewMap { dst: map, first: map, count: head.len() as u16, keys }, range);
        for &(key, value) in tail {
            self.with_temporaries(|compiler| {
                let index = compiler.operand_before(key, &[value]);
                let src = compiler.operand(value);
                compiler.emit(Op::SetIndex { object: map, index, src }, compiler.hir[key].range);
            });
        }
        self.move_result(dst, map);
    }
}
