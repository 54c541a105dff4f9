//! Files that a script loads while it runs, by a name that its text spells out.

use std::sync::Arc;

use crate::{
    Environment,
    hir::{ExprId, ExprKind, Hir},
    library::{ItemId, Library},
    packages::{self, Found, Origin, Package},
    resolve::Resolution,
};

/// What a library function takes as its last argument, to give a module.
#[derive(Clone, Copy)]
pub(crate) enum Loader {
    /// fscript: `require("m.fs")`
    Path,
    /// CovScript: `context.import(folders, "m")`
    Package,
}

/// Adds each such file to the library as a module, and gives the calls that load them.
pub(crate) fn add_modules(
    text: &str,
    hir: &Hir,
    environment: &mut Environment,
) -> Vec<(ExprId, ItemId)> {
    let mut modules = Vec::new();
    for (id, expr) in hir.exprs.iter() {
        if let ExprKind::Call { callee, args } = &expr.kind
            && let Some(loader) = environment.dialect().loader(&text[hir[*callee].range])
            && let Some(package) = load(loader, hir, args, environment)
        {
            modules.push((id, module_for(&package, Arc::make_mut(&mut environment.library))));
        }
    }
    modules
}

fn load(loader: Loader, hir: &Hir, args: &[ExprId], script: &Environment) -> Option<Arc<Package>> {
    let project = script.project.as_ref()?;
    let (&last, others) = args.split_last()?;
    let name = hir[last].kind.text()?;
    match (loader, others.last().and_then(|&it| hir[it].kind.text())) {
        (Loader::Path, _) => project.load(name, script),
        (Loader::Package, Some(folder)) => project.load(&format!("{folder}/{name}.csp"), script),
        (Loader::Package, None) => match script.packages.as_ref()?.find(name, script) {
            Found::Package(package) => Some(package),
            _ => None,
        },
    }
}

/// The module is called after its file, with primes if something else has that name.
fn module_for(package: &Arc<Package>, library: &mut Library) -> ItemId {
    let mut name = package.path.file_stem().unwrap_or_default().to_string_lossy().replace('.', "_");
    while let Some(known) = library.find(&name) {
        let is_it = |it: &Origin| it.binding.is_none() && it.package.path == package.path;
        if library[known].origin.as_ref().is_some_and(is_it) {
            return known;
        }
        name.push('\'');
    }
    packages::export(library, &name, Resolution::FILE, Origin::of_whole(package), String::new())
}
