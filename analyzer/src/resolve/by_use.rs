//! What can be known where names are declared by use, and any variable can be assigned again.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Resolution, ScopeId, SymbolKind, Target};
use crate::{
    Constant, Environment,
    hir::{BindingId, ExprKind, Hir, Namespace},
    library::{Item, ItemKind},
};

impl Resolution {
    /// The declaration that stands for every other of its name in its scope.
    pub fn first_declaration(&self, binding: BindingId, hir: &Hir) -> BindingId {
        let symbol = &self.symbols[binding];
        self.declared
            .get(&(symbol.scope, symbol.namespace, hir[binding].name.text.clone()))
            .copied()
            .unwrap_or(binding)
    }

    pub(crate) fn declared_in(&self, scope: ScopeId, name: &SmolStr) -> Option<BindingId> {
        self.declared.get(&(scope, Namespace::Value, name.clone())).copied()
    }

    /// Finds the calls that load a module, and the variables that are never given anything else.
    pub(super) fn bind_loaded_modules(&mut self, hir: &Hir, environment: &Environment) {
        let library = &environment.library;
        let loader = environment
            .dialect()
            .module_loader()
            .and_then(|it| library.find(it))
            .map(Target::Library);
        // An included file's `sys = Import('sys');` stands in for the module that it hides.
        let is_module = |item: &Item| {
            item.needs_import()
                || item.origin.is_some() && matches!(item.kind, ItemKind::Module { .. })
        };
        let mut modules = FxHashMap::default();
        for (id, expr) in hir.exprs.iter() {
            match &expr.kind {
                ExprKind::Call { callee, args }
                    if loader.is_some()
                        && self.target(*callee) == loader
                        && let &[name] = &args[..]
                        && let ExprKind::Literal(Constant::Str(name)) = &hir[name].kind =>
                {
                    self.targets.extend(
                        library
                            .find(name)
                            .filter(|&it| is_module(&library[it]))
                            .map(|it| (id, Target::Library(it))),
                    );
                }
                &ExprKind::Assign { target, value, .. }
                    if let Some(binding) = self.binding(target) =>
                {
                    let module = self
                        .target(value)
                        .filter(|_| matches!(hir[value].kind, ExprKind::Call { .. }));
                    modules
                        .entry(binding)
                        .and_modify(|known| {
                            if *known != module {
                                *known = None
                            }
                        })
                        .or_insert(module);
                }
                _ => {}
            }
        }
        for (binding, module) in modules {
            if let (Some(Target::Library(module)), SymbolKind::Variable) =
                (module, self.symbols[binding].kind)
            {
                self.symbols[binding].kind = SymbolKind::Import(Some(module));
            }
        }
    }

    /// A string can name a variable, a shared cell has other readers, and a second definition replaces the first.
    pub(super) fn note_hidden_uses(&mut self, hir: &Hir) {
        for (binding, symbol) in self.symbols.iter_mut() {
            symbol.is_read |= hir.member_names.contains(&hir[binding].name.text)
                || hir[binding].name.range.is_empty();
        }
        for (second, first) in std::mem::take(&mut self.duplicates) {
            (self.symbols[first].is_reassigned, self.symbols[second].is_read) = (true, true);
            self.duplicates.push((second, first));
        }
        for function in hir.functions.values() {
            function.references.iter().for_each(|&it| self.symbols[it].is_read = true);
            function
                .name
                .filter(|_| function.is_method)
                .into_iter()
                .for_each(|it| self.symbols[it].is_read = true);
        }
    }
}
