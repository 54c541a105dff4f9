//! Function bodies, closures and returns.

use mote_analyzer::{
    Traits,
    hir::{ExprId, ExprKind, Function, FunctionId, StmtKind},
    resolve::Resolution,
};
use mote_syntax::TextRange;

use super::{Compiler, Frame, Role, variables::Storage};
use crate::{
    bytecode::{FrameSize, FunctionIndex, Op, Origin, Params, Reg},
    runtime::NamedFunction,
    value::Value,
};

fn params(function: &Function, traits: &Traits) -> Params {
    // A struct's parameters are members that the language declares.
    let declared =
        if function.implicit.is_some() && function.is_struct { 0 } else { function.params.len() };
    let count = declared.saturating_sub(function.is_variadic.into()) as u16;
    let shared = (0..).zip(&function.params).filter(|(_, it)| function.references.contains(it));
    let by_reference = if traits.scoping.is_by_use() {
        shared.fold(0, |bits, (position, _)| bits | 1 << u32::min(position, 31))
    } else {
        u32::MAX
    };
    Params { has_rest: function.is_variadic, by_reference, ..Params::plain(count) }
}

/// Whether a library function writes its arguments, unlike `char.isprint` or wrench's `str::sprintf`.
fn is_printer(name: &str) -> bool {
    matches!(name.rsplit(['.', ':']).next(), Some("print" | "println" | "printf" | "tprint"))
}

impl Compiler<'_> {
    pub(super) fn main(&mut self) -> FunctionIndex {
        let role = self.role;
        let origin = Origin { name: None, source: Some(self.source.clone()), file: self.file };
        let index = self.vm.image.declare_function(Params::default(), origin);
        self.in_new_frame(index, Frame { role, ..Frame::default() }, Self::top_level);
        if !self.is_self_contained() {
            self.name_functions(role);
        }
        while let Some((id, role)) = self.pending.pop() {
            self.function(id, Frame { role, ..Frame::default() });
        }
        index
    }

    /// Whether this text shares no functions with other scripts by name.
    pub(super) fn is_self_contained(&self) -> bool {
        self.traits.scoping.has_context() && self.role != Role::Script
    }

    fn top_level(&mut self) {
        if self.traits.storage.has_cells() {
            self.start_file();
        }
        if !self.traits.scoping.opens_blocks() && !self.traits.storage.has_cells() {
            self.declare_all(Resolution::FILE);
        }
        match self.hir.main.split_last() {
            _ if self.role == Role::Evaluated => {
                let value = self.temporary();
                self.sequence_value(value, &self.hir.main);
                self.emit_return(value);
            }
            Some((&last, rest))
                if let StmtKind::Expr(value) = self.hir[last].kind
                    && self.is_worth_showing(value) =>
            {
                self.statements(rest);
                self.start_statement(last);
                let src = self.operand(value);
                self.emit_return(src);
            }
            _ => {
                self.statements(&self.hir.main);
                self.end_file();
            }
        }
    }

    /// Whether a REPL shows the value of a last expression: not if it only declares or prints.
    fn is_worth_showing(&self, value: ExprId) -> bool {
        let subject =
            if let ExprKind::Assign { target, .. } = self.hir[value].kind { target } else { value };
        let declares = self
            .hir
            .name(subject)
            .and_then(|it| it.declares)
            .is_some_and(|it| !self.hir[it].is_implicit);
        let prints = self.analysis.library_callee(value).is_some_and(|it| is_printer(&it.name));
        let only_says_true = self.traits.statements_have_values && subject != value;
        self.analysis.environment.shares_globals && !declares && !prints && !only_says_true
    }

    /// Makes the top-level functions known by name, to the host and to other scripts.
    fn name_functions(&mut self, role: Role) {
        let may_be_constructed = !self.traits.scoping.functions_are_values()
            && (role == Role::Module || self.analysis.environment.shares_globals);
        // Of two with one name the first wins, so it is entered last.
        for (name, id) in self.analysis.top_level_functions().rev() {
            let call = self.function_index(id, Role::Function);
            let construct = may_be_constructed.then(|| self.function_index(id, Role::Constructor));
            self.vm.runtime.functions.insert(name.clone(), NamedFunction { call, construct });
        }
    }

    fn in_new_frame(&mut self, index: FunctionIndex, frame: Frame, body: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.frame, frame);
        self.temporary();
        body(self);
        self.return_statement(None);
        let frame = std::mem::replace(&mut self.frame, outer);
        frame.assembler.finish(index, frame.size, &mut self.vm.image);
    }

    pub(super) fn return_statement(&mut self, value: Option<ExprId>) {
        let given = value.map(|value| {
            if self.traits.storage.has_cells() {
                self.result_cell(value)
            } else {
                self.operand(value)
            }
        });
        let src = given
            .filter(|_| matches!(self.frame.role, Role::Function | Role::Evaluated))
            .unwrap_or_else(|| {
                let src = self.temporary();
                match (self.frame.role, self.frame.function) {
                    (Role::Constructor, Some(function)) => self.instance(src, function),
                    (Role::Function, Some(function))
                        if self.traits.storage.has_cells() && self.hir[function].is_struct =>
                    {
                        self.copy(src, Reg::THIS)
                    }
                    (Role::Script, _) => self.load(src, Value::Null),
                    (Role::Module, _) if self.is_self_contained() => self.function_table(src),
                    _ => self.load_no_result(src),
                }
                src
            });
        if let Some(value) = value {
            self.tell_debugger(Op::Returned {}, self.hir[value].range);
        }
        self.emit_return(src);
    }

    fn emit_return(&mut self, src: Reg) {
        self.emit_plain(Op::Return { src, frame: FrameSize(self.frame.size) });
    }

    /// Makes a map of the top-level functions, by name.
    fn function_table(&mut self, dst: Reg) {
        self.emit_plain(Op::NewMap { dst, first: dst, count: 0, keys: 0 });
        let src = self.temporary();
        for (name, id) in self.analysis.top_level_functions() {
            let (function, name) =
                (self.function_index(id, Role::Function), self.vm.image.add_name(name));
            self.emit_plain(Op::NewClosure { dst: src, first: src, count: 0, function });
            self.emit_plain(Op::SetMember { object: dst, src, name });
        }
    }

    /// Makes an instance of the variables of `id`, which lie right after its parameters.
    fn instance(&mut self, dst: Reg, id: FunctionId) {
        let (function, names) = (&self.hir[id], self.vm.image.constants.len() as u32);
        for binding in function.name.into_iter().chain(self.analysis.names.members(id)) {
            let name = Value::Str(self.vm.image.intern(&self.hir[binding].name.text));
            self.vm.image.add_constant(name);
        }
        let first = Reg((function.params.len() as u16).saturating_add(1).min(dst.0));
        self.emit_plain(Op::NewInstance {
            dst,
            first,
            count: self.analysis.names.members(id).count() as u16,
            names,
        });
    }

    /// The index of a function, which may be compiled later.
    pub(super) fn function_index(&mut self, id: FunctionId, role: Role) -> FunctionIndex {
        let function = &self.hir[id];
        *self.functions.entry((id, role)).or_insert_with(|| {
            self.pending
                .extend((!self.traits.scoping.functions_are_values()).then_some((id, role)));
            let name =
                function.name.map_or("<anonymous>".into(), |name| self.hir[name].name.text.clone());
            let origin =
                Origin { name: Some(name), source: Some(self.source.clone()), file: self.file };
            self.vm.image.declare_function(params(function, self.traits), origin)
        })
    }

    /// Compiles a function, and the code that makes a closure of it in `dst`.
    pub(super) fn closure(&mut self, dst: Reg, id: FunctionId) {
        if self.traits.scoping.is_by_use() {
            return self.closure_with_captures(dst, id);
        }
        let captures = self.analysis.names.captures.get(id).map_or(&[][..], Vec::as_slice);
        let mut inner = Frame::default();
        let first = self.run_for(dst);
        for (index, &binding) in (0..u16::MAX).zip(captures) {
            let reg = if index == 0 { first } else { self.temporary() };
            // A shared variable is captured itself, not its value.
            let (holder, captured) = match self.storage(binding) {
                Storage::Shared(variable) => {
                    (Storage::Register(variable), Storage::SharedCapture(index))
                }
                Storage::SharedCapture(outer) => {
                    (Storage::Capture(outer), Storage::SharedCapture(index))
                }
                plain => (plain, Storage::Capture(index)),
            };
            self.read(reg, holder, TextRange::default());
            inner.variables.insert(binding, captured);
        }
        let function = self.function(id, inner);
        self.emit(
            Op::NewClosure { dst, first, count: captures.len() as u16, function },
            self.hir[id].range,
        );
    }

    pub(super) fn function(&mut self, id: FunctionId, frame: Frame) -> FunctionIndex {
        let index = self.function_index(id, frame.role);
        let frame = Frame { function: Some(id), statement: self.hir[id].range, ..frame };
        self.in_new_frame(index, frame, |compiler| compiler.function_body(id));
        index
    }

    fn function_body(&mut self, id: FunctionId) {
        let function = &self.hir[id];
        if self.traits.storage.has_cells() {
            self.bind_cell_params(id);
            return self.statement(function.body);
        }
        for (index, &binding) in
            (0..).zip(self.analysis.names.captures.get(id).into_iter().flatten())
        {
            self.show_to_debugger(binding, Reg::CALLEE, Some(index));
        }
        if let Some(name) = function.name.filter(|&name| !self.is_top_level(name)) {
            self.frame.variables.insert(name, Storage::Register(Reg::CALLEE));
        }
        for &param in &function.params {
            let reg = self.temporary();
            if let Some(ty) = self.hir[param].ty {
                self.emit(Op::ConvertArgument { ty, reg }, self.hir[param].name.range);
            }
            self.bind(param, reg);
        }
        if !self.traits.scoping.opens_blocks() {
            self.declare_all(self.analysis.names.function_scopes[id]);
        }
        self.statement(function.body);
    }
}
