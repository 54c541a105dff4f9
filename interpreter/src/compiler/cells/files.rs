//! A file's top-level variables, and the packages that it imports.

use mote_analyzer::{
    Analysis,
    hir::StmtKind,
    packages::{Found, Import, Package},
    resolve::SymbolKind,
};
use mote_syntax::recurse;
use smol_str::SmolStr;

use crate::{
    RuntimeError, Source,
    bytecode::{FileIndex, FunctionIndex, Op, Reg},
    compiler::{Compiler, Role, compile_in, refusal},
    value::Value,
    vm::Vm,
};

/// The file of `package` and, unless it has been compiled before, its top level.
pub(crate) fn compile_package(
    package: &Package,
    vm: &mut Vm,
) -> Result<(FileIndex, Option<FunctionIndex>), RuntimeError> {
    if let Some(&known) = vm.packages.get(&package.path) {
        return Ok((known, None));
    }
    let (file, _) = vm.runtime.add_file();
    vm.packages.insert(package.path.clone(), file);
    let name = Source::name_of(&package.path);
    let source = Source::of(&name, &package.analysis);
    let unit = recurse(|| compile_in(file, &package.analysis, source, Role::Module, vm))?;
    Ok((file, Some(unit.main)))
}

/// A `duplicate` hook counts as one: it too can tell whether a value is still held.
fn has_finalizer(analysis: &Analysis) -> bool {
    let hir = &analysis.hir;
    let mut methods = hir.functions.values().filter(|it| it.is_method).filter_map(|it| it.name);
    methods.any(|it| matches!(hir[it].name.text.as_str(), "finalize" | "duplicate"))
}

/// Whether `analysis` or anything that it imports has a finalizer.
fn finalizes(analysis: &Analysis) -> bool {
    let (mut todo, mut seen) = (vec![analysis], Vec::new());
    while let Some(next) = todo.pop() {
        if has_finalizer(next) {
            return true;
        }
        for import in &next.imports {
            if let Found::Package(package) = &import.found
                && !seen.contains(&&package.path)
            {
                seen.push(&package.path);
                todo.push(&package.analysis);
            }
        }
    }
    false
}

impl Compiler<'_> {
    pub(super) fn file_namespace(&self, file: FileIndex) -> Value {
        Value::Map(self.vm.runtime.files[file.0 as usize].clone())
    }

    /// The position of a top-level variable. It is unset until its declaration runs.
    pub(super) fn field(&mut self, name: &SmolStr) -> u32 {
        let (key, namespace) =
            (Value::Str(self.vm.image.intern(name)), &self.vm.runtime.files[self.file.0 as usize]);
        namespace.position(&key).unwrap_or_else(|| {
            // Where functions are variables, so are the library's.
            let built_in = self
                .vm
                .runtime
                .modules
                .get("")
                .filter(|_| self.traits.scoping.is_by_use())
                .and_then(|it| it.get(&key));
            namespace.insert(&key, built_in.unwrap_or(Value::Unset));
            namespace.len() - 1
        }) as u32
    }

    /// Imports run before anything else, wherever they stand.
    pub(in crate::compiler) fn start_file(&mut self) {
        self.temporary();
        if !std::mem::replace(&mut self.vm.is_linked, true) {
            self.linker.link_modules(self.vm);
        }
        self.vm.finalizes |= self.traits.objects.has_finalizers() && finalizes(self.analysis);
        let paths = self.hir.stmts.values().filter_map(|it| {
            if let StmtKind::Import { path, .. } = &it.kind { Some((it.range, path)) } else { None }
        });
        for (import, (range, path)) in self.analysis.imports.iter().zip(paths) {
            self.frame.statement = range;
            self.with_temporaries(|compiler| {
                let dst = compiler.temporary();
                if let Err(error) = compiler.import(dst, import) {
                    compiler.refusal.get_or_insert(error);
                }
                for member in &path[1..] {
                    let name = compiler.vm.image.add_name(&member.text);
                    compiler.emit(Op::GetMember { dst, object: dst, name }, member.range);
                }
                compiler.define(import.binding, dst);
            });
        }
    }

    fn import(&mut self, dst: Reg, import: &Import) -> Result<(), RuntimeError> {
        let (name, names) = (&import.package, &self.analysis.names);
        let is_described =
            matches!(names.symbols[import.binding].kind, SymbolKind::Import(Some(_)));
        let namespace = match &import.found {
            Found::Extension(file) => {
                self.intrinsic_with(dst, "#load", name.range, |compiler| {
                    _ = compiler.temporary_with(file.as_os_str().as_encoded_bytes().into())
                });
                return Ok(());
            }
            Found::Package(package) => {
                let (file, main) = compile_package(package, self.vm)?;
                main.into_iter()
                    .for_each(|function| self.emit_plain(Op::CallFunction { base: dst, function }));
                self.file_namespace(file)
            }
            found
                if (is_described || matches!(found, Found::BuiltIn))
                    && let Some(module) = self.vm.runtime.modules.get(&name.text) =>
            {
                Value::Map(module.clone())
            }
            _ => {
                return Err(refusal(
                    &self.source,
                    name.range,
                    &import
                        .why_missing()
                        .unwrap_or_else(|| format!("`{}` cannot be imported", name.text)),
                ));
            }
        };
        self.load(dst, namespace);
        Ok(())
    }

    /// The objects that are left when a script ends are finalized too.
    pub(in crate::compiler) fn end_file(&mut self) {
        if self.vm.finalizes
            && self.role == Role::Script
            && !self.analysis.environment.shares_globals
        {
            let dst = self.temporary();
            self.intrinsic_with(dst, "#finalize_all", self.frame.statement, |_| {});
        }
    }
}
