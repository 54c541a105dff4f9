//! Function bodies and closures.

use mote_analyzer::hir::{FunctionId, StmtKind};
use mote_syntax::TextRange;

use super::{Compiler, Frame, variables::Storage};
use crate::{
    bytecode::{FrameSize, FunctionIndex, Op, Origin, Reg},
    value::Value,
};

impl Compiler<'_> {
    pub(super) fn main(&mut self) -> FunctionIndex {
        let origin = Origin { name: None, source: Some(self.source.clone()) };
        let index = self.vm.image.declare_function(0, origin);
        let hir = self.hir;
        self.in_new_frame(index, Frame::default(), |compiler| match hir.main.split_last() {
            // The value of a last expression is the script's, for a REPL to show.
            Some((&last, rest))
                if compiler.analysis.environment.shares_globals
                    && let StmtKind::Expr(value) = hir[last].kind =>
            {
                compiler.statements(rest);
                compiler.start_statement(last);
                compiler.return_statement(Some(value));
            }
            _ => compiler.statements(&hir.main),
        });
        index
    }

    fn in_new_frame(&mut self, index: FunctionIndex, frame: Frame, body: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.frame, frame);
        self.temporary();
        body(self);
        let null = self.temporary();
        self.load(null, Value::Null);
        self.emit_return(null);
        let frame = std::mem::replace(&mut self.frame, outer);
        frame.assembler.finish(index, frame.size, &mut self.vm.image);
    }

    pub(super) fn emit_return(&mut self, src: Reg) {
        self.emit_plain(Op::Return { src, frame: FrameSize::default() });
    }

    /// The index of a function, which may be compiled later.
    pub(super) fn function_index(&mut self, id: FunctionId) -> FunctionIndex {
        let function = &self.hir[id];
        *self.functions.entry(id).or_insert_with(|| {
            let name = function.name.map_or("fn".into(), |name| self.hir[name].name.text.clone());
            let origin = Origin { name: Some(name), source: Some(self.source.clone()) };
            self.vm.image.declare_function(function.params.len() as u16, origin)
        })
    }

    /// Compiles a function, and the code that makes a closure of it in `dst`.
    pub(super) fn closure(&mut self, dst: Reg, id: FunctionId) {
        let captures = self.analysis.names.captures.get(id).map_or(&[][..], Vec::as_slice);
        let mut inner = Frame { statement: self.hir[id].range, ..Frame::default() };
        let first = self.run_for(dst);
        for (index, &binding) in (0..).zip(captures).take(u16::MAX.into()) {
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
        let function = self.function_index(id);
        self.in_new_frame(function, inner, |compiler| compiler.function_body(id));
        self.emit(
            Op::NewClosure { dst, first, count: captures.len() as u16, function },
            self.hir[id].range,
        );
    }

    fn function_body(&mut self, id: FunctionId) {
        let function = &self.hir[id];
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
        self.statement(function.body);
    }
}
