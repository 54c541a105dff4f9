//! Variables, namespaces and structs.

use mote_analyzer::{
    hir::{BindingId, Declaration, ExprId, FunctionId, StmtId, StmtKind},
    resolve::SymbolKind,
};

use crate::{
    bytecode::{Need, Op, Reg, USED_NAMESPACE},
    compiler::{Compiler, variables::Storage},
    value::Value,
};

impl Compiler<'_> {
    pub(super) fn name_register(&mut self, binding: BindingId, reg: Reg) {
        self.frame.variables.insert(binding, Storage::Register(reg));
        self.frame.assembler.open_local(self.hir[binding].name.text.clone(), reg, None, self.file);
    }

    /// Declares `binding` with what is in `src`, and tells whether it now owns that register.
    pub(in crate::compiler) fn define(&mut self, binding: BindingId, src: Reg) -> bool {
        let (names, name) = (&self.analysis.names, &self.hir[binding].name);
        let (is_top_level, is_member) =
            (self.is_top_level(binding), names.is_in_struct(binding, self.hir));
        if is_top_level {
            let position = self.field(&name.text);
            self.emit(Op::SetField { src, file: self.file, position }, name.range);
        } else if let Some(&Storage::Register(cell)) = self
            .frame
            .variables
            .get(&names.first_declaration(binding, self.hir))
            .filter(|_| self.traits.scoping.is_by_use())
        {
            self.emit_plain(Op::Assign { cell, src });
        } else if names.is_lexical(binding) {
            let slot = self.global_slot(binding);
            self.emit_plain(Op::DefineGlobal { once: false, src, slot });
            self.emit_plain(Op::GetGlobal { dst: src, slot });
        } else if !is_member {
            self.name_register(binding, src);
            return true;
        }
        if is_member {
            self.define_member(Reg::THIS, binding, src);
        }
        false
    }

    pub(super) fn define_member(&mut self, object: Reg, binding: BindingId, src: Reg) {
        let name = self.vm.image.add_name(&self.hir[binding].name.text);
        self.emit_plain(Op::DefineMember { object, src, name });
    }

    /// Defines `binding` with the last register, and frees that unless the variable lives there.
    pub(super) fn define_last(&mut self, binding: Option<BindingId>, reg: Reg) {
        if !binding.is_some_and(|it| self.define(it, reg)) {
            self.frame.next_register = reg.0;
        }
    }

    pub(in crate::compiler) fn declare_cells(&mut self, it: &Declaration) {
        let (Some(&value), reg) = (it.values.first(), self.temporary()) else { return };
        match (it.is_unpacked, it.is_link) {
            (true, _) => self.expr(reg, value),
            (false, true) => self.reference(reg, value, Need::ALWAYS),
            // The uses of a plain constant load its value, and so it needs no cell.
            (false, false) if it.is_constant && self.analysis.fact(value).constant.is_none() => {
                self.intrinsic(reg, "#protect", &[value], true, self.hir[value].range)
            }
            (false, false) => self.owned(reg, value),
        }
        if !it.is_unpacked {
            return self.define_last(it.bindings.first().copied(), reg);
        }
        for (position, &binding) in it.bindings.iter().enumerate() {
            let part = self.unpacked(reg, position, it.is_link);
            self.define_last(Some(binding), part);
        }
        self.load(reg, Value::Null);
    }

    /// The body runs as a block does, and its variables' cells then become the members.
    pub(in crate::compiler) fn namespace(&mut self, name: Option<BindingId>, body: &[StmtId]) {
        let (namespace, range, names) =
            (self.temporary(), self.frame.statement, &self.analysis.names);
        self.intrinsic_with(namespace, "#namespace", range, |_| {});
        self.with_temporaries(|compiler| {
            let outer = compiler.frame.namespace.replace((namespace, body.into()));
            compiler.statements(body);
            compiler.frame.namespace = outer;
            let Some(SymbolKind::Namespace(scope)) = name.map(|it| names.symbols[it].kind) else {
                return;
            };
            let src = compiler.temporary();
            for &binding in &names.scopes[scope].bindings {
                let place = compiler.binding_place(binding);
                compiler.load_place(src, place, Some(Need::ALWAYS), range);
                compiler.define_member(namespace, binding, src);
            }
        });
        self.define_last(name, namespace);
    }

    pub(in crate::compiler) fn using(&mut self, statement: StmtId, namespace: ExprId) {
        let (used, range) = (self.temporary(), self.hir[namespace].range);
        let holds = |stmts: &[StmtId]| {
            stmts.iter().any(|&it| matches!(&self.hir[it].kind, StmtKind::Group(inner) if inner.contains(&statement)))
        };
        let (is_top_level, owner) = (
            holds(&self.hir.main),
            self.frame.namespace.as_ref().filter(|(_, body)| holds(body)).map(|&(reg, _)| reg),
        );
        self.intrinsic_with(used, "#using", range, |compiler| {
            compiler.fresh(namespace);
            let heir = compiler.temporary_with(if is_top_level {
                compiler.file_namespace(compiler.file)
            } else {
                Value::Null
            });
            owner.into_iter().for_each(|owner| compiler.copy(heir, owner));
        });
        match is_top_level {
            true => self.frame.next_register = used.0,
            false => self.frame.assembler.open_local(USED_NAMESPACE.into(), used, None, self.file),
        }
    }

    /// The type has the methods. Its body is a function that gives an object the other members.
    pub(in crate::compiler) fn structure(&mut self, id: FunctionId, base: Option<ExprId>) {
        let (ty, function) = (self.temporary(), &self.hir[id]);
        self.intrinsic_with(ty, "#struct", self.frame.statement, |compiler| {
            compiler
                .temporary_with(function.name.map_or("", |it| &compiler.hir[it].name.text).into());
            let body = compiler.temporary();
            compiler.with_temporaries(|compiler| compiler.closure(body, id));
            base.into_iter().for_each(|base| _ = compiler.fresh(base));
        });
        let names = &self.analysis.names;
        for binding in names.members(id) {
            if let SymbolKind::Function(method) = names.symbols[binding].kind {
                self.with_temporaries(|compiler| {
                    let src = compiler.temporary();
                    compiler.closure(src, method);
                    compiler.define_member(ty, binding, src);
                });
            }
        }
        self.define_last(function.name, ty);
    }
}
