//! The names that members have anywhere in reach, for values of which nothing is known.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis,
    hir::ExprKind,
    library::ItemKind,
    packages::Found,
    resolve::SymbolKind,
    types::{Marks, ObjectModel},
};

pub(super) struct Vocabulary<'a> {
    analysis: &'a Analysis,
    /// What the script, its packages and the library declare, in that order.
    pub(super) declared: Vec<&'a str>,
    /// Those, and whatever a string spells.
    known: FxHashSet<&'a str>,
    /// How often each name stands after a dot in the script.
    pub(super) uses: FxHashMap<&'a str, usize>,
    /// Whether values may come in whose members nothing declares.
    pub(super) has_outside_sources: bool,
}

/// `analysis`, and each package or included file that it reaches.
fn reachable(analysis: &Analysis) -> Vec<&Analysis> {
    let mut files = vec![analysis];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&file) = files.get(next) {
        let origins = file.library().items().filter_map(|(_, it)| it.origin.as_ref());
        let packages = origins.map(|it| &it.package).filter(|it| seen.insert(Arc::as_ptr(it)));
        files.extend(packages.map(|it| &it.analysis));
        next += 1;
    }
    files
}

fn has_outside_sources(file: &Analysis) -> bool {
    let is_unseen = |found: &Found| !matches!(found, Found::Package(_) | Found::BuiltIn);
    // A host hands wrench and fscript objects of its own without any description.
    matches!(file.lookup().model, ObjectModel::DeclaredOrHashed | ObjectModel::Paths)
        || file.library().describes_host()
        || file.environment.shares_globals
        || file.imports.iter().any(|it| is_unseen(&it.found))
        || file.inference.types.values().any(|it| it.marks.contains(Marks::FOREIGN))
        || !file.tree.errors().is_empty()
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let files = reachable(analysis);
        let mut declared = Vec::new();
        let mut known = FxHashSet::default();
        for file in &files {
            let fields = file.inference.shapes.fields.values().filter(|it| it.exists);
            declared.extend(fields.map(|it| it.name.as_str()));
            known.extend(file.hir.skipped_names.iter().map(|it| it.as_str()));
            // CovScript: `p.x = 1` does not give `p` an `x`.
            if file.lookup().model == ObjectModel::Declared {
                known.extend(file.hir.exprs.values().filter_map(|it| it.kind.text()));
            } else {
                known.extend(file.hir.member_names.iter().map(|it| it.as_str()));
            }
            // A package, or an fscript module, can be passed around.
            let functions = file
                .names
                .symbols
                .iter()
                .filter(|(_, it)| matches!(it.kind, SymbolKind::Function(_)));
            if file.hir.is_package && file.lookup().model == ObjectModel::Declared {
                known.extend(functions.map(|(it, _)| file.hir[it].name.text.as_str()));
            }
        }
        let library = analysis.library();
        let members = library.items().map(|(_, it)| it).filter(|it| it.owner().is_some());
        let (methods, in_modules): (Vec<_>, Vec<_>) =
            members.partition(|it| matches!(it.kind, ItemKind::Method { .. }));
        declared.extend(methods.into_iter().chain(in_modules).map(|it| it.own_name()));
        declared.extend(analysis.dialect().member_keywords());
        declared.extend(analysis.dialect().typing().unlisted_members());
        let mut seen = FxHashSet::default();
        declared.retain(|&it| seen.insert(it));
        known.extend(seen);

        let mut uses = FxHashMap::default();
        for expr in analysis.hir.exprs.values() {
            if let ExprKind::Member { name, .. } = &expr.kind {
                *uses.entry(name.text.as_str()).or_default() += 1;
            }
        }
        let has_outside_sources = files.into_iter().any(has_outside_sources);
        Self { analysis, declared, known, uses, has_outside_sources }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.known.contains(name) || self.analysis.project_has_member(name)
    }
}
