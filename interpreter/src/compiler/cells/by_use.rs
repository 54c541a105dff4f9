//! Functions, sets and `switch` where names are declared by use.

use mote_analyzer::{
    Analysis,
    hir::{BindingId, Case, ExprId, FunctionId, UnaryOp, WATCH},
    resolve::{Access, Resolution, SymbolKind},
};
use rustc_hash::FxHashMap;

use super::places::Place;
use crate::{
    bytecode::{Need, Op, Reg},
    compiler::{Compiler, Frame, variables::Storage},
    value::Value,
};

pub(in crate::compiler) fn written_globals(
    analysis: &Analysis,
) -> FxHashMap<FunctionId, Vec<BindingId>> {
    let (names, mut written) = (&analysis.names, FxHashMap::<_, Vec<_>>::default());
    for reference in names
        .references
        .iter()
        .filter(|it| analysis.traits().scoping.is_by_use() && it.access != Access::Read)
    {
        let global =
            names.binding(reference.expr).filter(|&it| names.symbols[it].scope == Resolution::FILE);
        if let (Some(function), Some(global)) = (names.scopes[reference.scope].function, global) {
            written.entry(function).or_default().push(global);
        }
    }
    written
}

impl Compiler<'_> {
    /// A capture by value is a variable of the closure's own. One by reference is a pointer.
    pub(in crate::compiler) fn closure_with_captures(&mut self, dst: Reg, id: FunctionId) {
        let (function, first) = (&self.hir[id], self.run_for(dst));
        for (index, &(binding, value)) in function.captures.iter().enumerate() {
            let reg = if index == 0 { first } else { self.temporary() };
            if function.references.contains(&binding) {
                self.intrinsic(reg, "#address", &[value], false, self.hir[value].range);
            } else {
                self.owned(reg, value);
                self.emit_plain(Op::Share { reg });
            }
        }
        let index = self.function(id, Frame::default());
        self.emit(
            Op::NewClosure { dst, first, count: function.captures.len() as u16, function: index },
            function.range,
        );
    }

    /// Turns a pointer that stands for a cell into that cell, and an unset `this` into `null`.
    fn open_register(&mut self, reg: Reg) {
        self.emit_plain(Op::Unary { op: UnaryOp::Dereference, dst: reg, src: reg });
    }

    /// Gives every variable of a call its first value, once the parameters have their registers.
    pub(super) fn start_variables(&mut self, id: FunctionId) {
        let (function, names) = (&self.hir[id], &self.analysis.names);
        function.implicit.into_iter().for_each(|_| self.open_register(Reg::THIS));
        for param in &function.params {
            let Place::Register(reg) = self.binding_place(*param) else { continue };
            if !function.references.contains(param) {
                self.emit_plain(Op::Own { reg });
            } else if self.hir.hooks.contains(WATCH) {
                self.open_register(reg);
            }
        }
        for (index, &(binding, _)) in (0..u16::MAX).zip(&function.captures) {
            let dst = self.temporary();
            self.emit_plain(Op::GetCapture { dst, index });
            if function.references.contains(&binding) {
                self.open_register(dst);
            }
            self.name_register(binding, dst);
        }
        for &binding in &names.scopes[names.function_scopes[id]].bindings {
            if !matches!(names.symbols[binding].kind, SymbolKind::Parameter | SymbolKind::Label)
                && names.first_declaration(binding, self.hir) == binding
            {
                let reg = self.temporary_with(Value::Null);
                self.name_register(binding, reg);
            }
        }
        // Each is the top level's cell if that exists by now, and otherwise this call's own variable.
        for global in self.written_globals.remove(&id).unwrap_or_default() {
            if let place @ Place::Field(_) = self.binding_place(global) {
                let reg = self.temporary();
                self.load_place(reg, place, Some(Need::ALWAYS), function.range);
                self.frame.variables.insert(global, Storage::Register(reg));
            }
        }
    }

    /// A set is the object that each of its instances starts as a copy of.
    pub(in crate::compiler) fn set(&mut self, id: FunctionId) {
        let (set, name, names) = (self.temporary(), self.hir[id].name, &self.analysis.names);
        self.intrinsic_with(set, "#set", self.frame.statement, |compiler| {
            _ = compiler.temporary_with(name.map_or("", |it| &compiler.hir[it].name.text).into())
        });
        for member in names.members(id) {
            self.with_temporaries(|compiler| {
                let src = compiler.temporary_with(Value::Null);
                if let SymbolKind::Function(method) = names.symbols[member].kind {
                    compiler.closure(src, method);
                }
                compiler.define_member(set, member, src);
            });
        }
        self.define_last(name, set);
    }

    pub(in crate::compiler) fn switch_in_order(&mut self, subject: ExprId, cases: &[Case]) {
        let (subject, has_matched, end) =
            (self.snapshot(subject), self.temporary_with(Value::False), self.label());
        self.frame.breaks.push(end);
        for case in cases {
            let (matched, next) = (self.label(), self.label());
            if let Some(label) = case.label {
                self.emit_plain(Op::JumpIf { truth: true, src: has_matched, to: matched });
                self.jump_when_matching(subject, label, matched);
                self.jump(next);
                self.place(matched);
                self.load(has_matched, Value::True);
            } else {
                self.place(matched);
            }
            case.body.iter().for_each(|&stmt| self.statement(stmt));
            self.place(next);
        }
        self.frame.breaks.pop();
        self.place(end);
    }
}
