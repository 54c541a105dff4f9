//! Where each variable lives: in a register, unless the resolver shows that it cannot.

use mote_analyzer::{
    Fact,
    hir::{BindingId, ExprId, StmtId, StmtKind},
    library::{Item, ItemKind},
    resolve::{Resolution, ScopeId, SymbolKind, Target},
};
use mote_syntax::TextRange;

use super::Compiler;
use crate::{
    bytecode::{Op, Reg},
    value::Value,
};

/// Past this many registers, the top level keeps further variables among the globals.
const MAX_TOP_LEVEL_REGISTERS: u16 = 4096;

#[derive(Clone, Copy)]
pub(super) enum Storage {
    Register(Reg),
    /// In a shared variable that the register holds.
    Shared(Reg),
    Global(u32),
    Capture(u16),
    SharedCapture(u16),
}

impl Compiler<'_> {
    /// Where the variable that `name` refers to lives.
    pub(super) fn storage_of(&mut self, name: ExprId) -> Option<Storage> {
        match self.analysis.names.target(name)? {
            Target::Binding(binding) if self.analysis.names.is_in_context(binding) => None,
            Target::Binding(binding) => Some(self.storage(binding)),
            Target::Library(item) => {
                let item = &self.analysis.library()[item];
                self.vm
                    .exported(&item.name)
                    .or_else(|| self.host_variable(item))
                    .map(Storage::Global)
            }
        }
    }

    /// Makes the global for a variable that the host provides.
    fn host_variable(&mut self, item: &Item) -> Option<u32> {
        let value = self.linker.initial_value(item, self.vm).filter(|_| {
            matches!(item.kind, ItemKind::Variable(_)) && !self.traits.scoping.has_context()
        })?;
        let slot = self.vm.add_global(value);
        self.vm.exported.insert(item.name.clone(), slot);
        Some(slot)
    }

    /// Where blocks open no scope, gives every variable of `scope` its place and its first value.
    pub(super) fn declare_all(&mut self, scope: ScopeId) {
        let (names, library) = (&self.analysis.names, self.analysis.library());
        let is_variable = |it: &&BindingId| {
            names.symbols[**it].kind == SymbolKind::Variable
                && !names.symbols[**it].is_constant
                && !names.is_in_context(**it)
        };
        for &binding in names.scopes[scope].bindings.iter().filter(is_variable) {
            let described = library
                .host_global(&self.hir[binding].name.text)
                .filter(|_| scope == Resolution::FILE);
            let reg = self.temporary();
            match described.and_then(|item| self.linker.initial_value(item, self.vm)) {
                Some(value) => self.load(reg, value),
                None => self.load_nothing(reg),
            }
            if !self.bind(binding, reg) {
                self.frame.next_register = reg.0;
            }
        }
    }

    pub(super) fn storage(&mut self, binding: BindingId) -> Storage {
        match self.frame.variables.get(&binding) {
            Some(&storage) => storage,
            None => Storage::Global(self.global_slot(binding)),
        }
    }

    pub(super) fn global_slot(&mut self, binding: BindingId) -> u32 {
        *self.globals.entry(binding).or_insert_with(|| self.vm.add_global(Value::Unset))
    }

    pub(super) fn is_top_level(&self, binding: BindingId) -> bool {
        self.analysis.names.symbols[binding].scope == Resolution::FILE
    }

    fn is_global(&self, binding: BindingId) -> bool {
        let symbol = &self.analysis.names.symbols[binding];
        let outlives_frame = symbol.is_captured || symbol.is_global;
        self.is_top_level(binding)
            && (outlives_frame || self.frame.next_register > MAX_TOP_LEVEL_REGISTERS)
    }

    /// Makes the variables among `stmts` that can be reached before their declarations run.
    pub(super) fn predeclare(&mut self, stmts: &[StmtId]) {
        let hir = self.hir;
        for &stmt in stmts.iter().filter(|_| self.traits.scoping.opens_blocks()) {
            let bindings = match &hir[stmt].kind {
                StmtKind::Declare(it) => &it.bindings[..],
                &StmtKind::Function(function) => hir[function].name.as_slice(),
                _ => continue,
            };
            for &binding in bindings {
                if self.analysis.names.symbols[binding].may_be_unset && !self.is_global(binding) {
                    let reg = self.temporary();
                    self.load(reg, Value::Unset);
                    self.emit_plain(Op::Share { reg });
                    self.show_to_debugger(binding, reg, None);
                    self.frame.variables.insert(binding, Storage::Shared(reg));
                }
            }
        }
    }

    /// Declares `binding` with the value in `reg`, and tells whether it now owns that register.
    pub(super) fn bind(&mut self, binding: BindingId, reg: Reg) -> bool {
        if self.traits.storage.has_cells() {
            return self.define(binding, reg);
        }
        let symbol = &self.analysis.names.symbols[binding];
        if self.is_global(binding) {
            let slot = self.global_slot(binding);
            self.emit(
                Op::DefineGlobal {
                    once: symbol.is_constant && symbol.may_be_unset,
                    src: reg,
                    slot,
                },
                self.hir[binding].name.range,
            );
            return false;
        }
        if let Some(&Storage::Shared(variable)) = self.frame.variables.get(&binding) {
            self.emit_plain(Op::DefineShared { variable, src: reg });
            return false;
        }
        self.show_to_debugger(binding, reg, None);
        // A closure can keep its own copy of a variable that never changes.
        let is_shared = symbol.is_captured && symbol.is_reassigned;
        if is_shared {
            self.emit_plain(Op::Share { reg });
        }
        self.frame
            .variables
            .insert(binding, if is_shared { Storage::Shared(reg) } else { Storage::Register(reg) });
        true
    }

    pub(super) fn show_to_debugger(&mut self, binding: BindingId, reg: Reg, capture: Option<u16>) {
        if self.vm.runtime.environment.is_debugged {
            self.frame.assembler.open_local(
                self.hir[binding].name.text.clone(),
                reg,
                capture,
                self.file,
            );
        }
    }

    pub(super) fn read(&mut self, dst: Reg, storage: Storage, range: TextRange) {
        let op = match storage {
            Storage::Register(src) => return self.copy(dst, src),
            Storage::Shared(variable) => Op::GetShared { dst, variable },
            Storage::Global(slot) => Op::GetGlobal { dst, slot },
            Storage::Capture(index) => Op::GetCapture { dst, index },
            Storage::SharedCapture(index) => Op::GetSharedCapture { dst, index },
        };
        self.emit(op, range);
    }

    pub(super) fn write(&mut self, storage: Storage, src: Reg, range: TextRange) {
        let op = match storage {
            Storage::Register(dst) => return self.copy(dst, src),
            Storage::Shared(variable) => Op::SetShared { variable, src },
            Storage::Global(slot) => Op::SetGlobal { src, slot },
            Storage::Capture(index) | Storage::SharedCapture(index) => {
                Op::SetSharedCapture { src, index }
            }
        };
        self.emit(op, range);
    }

    pub(super) fn exports(&self) -> Vec<(Item, Option<u32>)> {
        let (analysis, names) = (self.analysis, &self.analysis.names);
        let shared = names.scopes[Resolution::FILE]
            .bindings
            .iter()
            .filter(|_| analysis.environment.shares_globals || analysis.environment.is_debugged);
        shared
            .filter_map(|&binding| {
                let Fact { types, constant: value } = analysis.fact_of(binding).clone();
                let slot = self
                    .globals
                    .get(&binding)
                    .copied()
                    .filter(|_| self.traits.scoping.opens_blocks() || value.is_none());
                let kind = match names.symbols[binding].is_constant {
                    true => ItemKind::Constant(types),
                    false => ItemKind::Variable(self.hir[binding].ty),
                };
                let item =
                    Item { value, ..Item::new(self.hir[binding].name.text.clone(), kind, "") };
                (slot.is_some() || item.value.is_some() || self.traits.storage.has_cells())
                    .then_some((item, slot))
            })
            .collect()
    }
}
