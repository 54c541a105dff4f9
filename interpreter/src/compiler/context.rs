//! Variables that are found by name, and dotted paths, in the languages that have a context.

use mote_analyzer::{
    hir::{ExprId, ExprKind, Fallback, UnaryOp},
    library::ItemKind,
    resolve::Target,
};
use mote_syntax::TextRange;
use smol_str::SmolStr;

use super::{Compiler, places::Place};
use crate::{
    bytecode::{FrameSize, Op, Reg},
    value::Value,
};

impl Compiler<'_> {
    /// The name that `expr` starts with, and the names of the members after it.
    fn split_path(&self, mut expr: ExprId) -> (ExprId, Vec<&str>) {
        let mut members = Vec::new();
        while let ExprKind::Member { object, ref name } = self.hir[expr].kind {
            members.push(name.text.as_str());
            expr = object;
        }
        members.reverse();
        (expr, members)
    }

    /// The whole path that `expr` is, if it starts in the context, and whether it may be absent.
    fn context_path(&mut self, expr: ExprId) -> Option<(SmolStr, bool)> {
        let (root, members) = self.traits.scoping.has_context().then(|| self.split_path(expr))?;
        let (name, names) = (self.hir.name(root)?, &self.analysis.names);
        let path =
            std::iter::once(name.text.as_str()).chain(members).collect::<Vec<_>>().join(".").into();
        match names.target(expr).or(names.target(root)) {
            Some(Target::Binding(binding)) if !names.is_in_context(binding) => return None,
            Some(Target::Library(item)) => match &self.analysis.library()[item] {
                item if self.vm.exported(&item.name).is_some() => return None,
                item if matches!(item.kind, ItemKind::Variable(_)) => {
                    let (key, initial) = (
                        Value::Str(self.vm.image.intern(&item.name)),
                        self.linker.initial_value(item, self.vm),
                    );
                    let variables = &self.vm.runtime.variables;
                    initial
                        .filter(|_| variables.get(&key).is_none())
                        .into_iter()
                        .for_each(|it| variables.insert(&key, it));
                }
                item if names.target(expr).is_some()
                    && self.linker.initial_value(item, self.vm).is_some() =>
                {
                    return None;
                }
                _ => {}
            },
            _ => {}
        }
        Some((path, name.fallback == Fallback::Context { is_optional: true }))
    }

    /// The place that `expr` is, if it is in the context or a path into a local.
    pub(super) fn path_place(&mut self, expr: ExprId, later: &[ExprId]) -> Option<Place> {
        if let Some((path, is_optional)) = self.context_path(expr) {
            return Some(Place::Named { name: self.vm.image.add_name(&path), is_optional });
        }
        let is_path =
            self.traits.scoping.has_context() && self.analysis.names.target(expr).is_none();
        let (root, members) =
            Some(self.split_path(expr)).filter(|(_, members)| is_path && !members.is_empty())?;
        let path = members.join(".").into();
        Some(Place::Member {
            name: self.vm.image.add_name(&path),
            object: self.operand_before(root, later),
        })
    }

    /// Reads the path `expr`, which has been evaluated to `place`.
    pub(super) fn read_path(&mut self, dst: Reg, place: Place, expr: ExprId) {
        let range = self.hir[expr].range;
        let Place::Member { object, .. } = place else { return self.read_place(dst, place, range) };
        let (root, members) = self.split_path(expr);
        let path = Value::Str(self.vm.image.intern(&members.join(".").into()));
        let look_up = |compiler: &mut Self, intrinsic| {
            compiler.call_intrinsic(dst, intrinsic, range, |compiler| {
                let argument = compiler.temporary();
                compiler.copy(argument, object);
                compiler.temporary_with(path.clone());
            })
        };
        // fscript: `get(o.quiet)`
        let optional = Fallback::Context { is_optional: true };
        if self.hir.name(root).is_some_and(|it| it.fallback == optional) {
            return look_up(self, "#optional member");
        }
        if !self.hir.required_members.contains(&expr) {
            return self.read_place(dst, place, range);
        }
        // A member that is true is there.
        let (value, is_there, end) = (self.temporary(), self.label(), self.label());
        self.read_place(value, place, range);
        self.emit_plain(Op::JumpIf { truth: true, src: value, to: is_there });
        look_up(self, "#required member");
        self.jump(end);
        self.place(is_there);
        self.move_result(dst, value);
        self.place(end);
    }

    /// Compiles the `head.next` of `head = head.next`, and shows the language both sides.
    pub(super) fn part_of_target(&mut self, place: Place, target: ExprId, value: ExprId) -> Reg {
        // The language counts references, so no free register may still hold one.
        let first = self.frame.next_register;
        self.emit_plain(Op::Release { first, frame: FrameSize::default() });
        let dst = self.temporary();
        self.call_intrinsic(dst, "#descend", self.hir[value].range, |compiler| {
            compiler.current_value(place, target);
            compiler.fresh(value);
        });
        dst
    }

    /// Calls an intrinsic with the registers that `arguments` takes and fills.
    fn call_intrinsic(
        &mut self,
        dst: Reg,
        name: &'static str,
        range: TextRange,
        arguments: impl FnOnce(&mut Self),
    ) {
        let Some(Value::Native(native)) = self.linker.intrinsic(name, self.vm) else {
            return self.fail("this language has no such operation", range);
        };
        self.with_temporaries(|compiler| {
            let base = compiler.run_for(dst);
            arguments(compiler);
            let count = compiler.frame.next_register - base.0 - 1;
            compiler.emit(Op::CallNative { base, count, native: native as u32 }, range);
            compiler.move_result(dst, base);
        });
    }

    pub(super) fn unset(&mut self, dst: Reg, target: ExprId) {
        let range = self.hir[target].range;
        match self.context_path(target) {
            Some((path, _)) => {
                let src = self.temporary_with(path.as_str().into());
                self.emit(Op::Unary { op: UnaryOp::Unset, dst: src, src }, range);
            }
            None => {
                let nothing = self.temporary_with(Value::Null);
                self.assign_register(target, nothing);
            }
        }
        self.load(dst, Value::True);
    }
}
