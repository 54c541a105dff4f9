//! Another script of the project. It is parsed only when a question needs that, and never inferred.

use std::{
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use mote_syntax::Language;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::uses::{self, MemberUse};
use crate::{
    Environment,
    hir::{BindingId, ExprKind},
    lower,
    resolve::{self, Resolution, SymbolKind},
    types::ObjectModel,
};

#[derive(Debug)]
pub struct Neighbour {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub language: Language,
    environment: Environment,
    words: OnceLock<FxHashSet<SmolStr>>,
    includes: OnceLock<Vec<String>>,
    members: OnceLock<Members>,
}

#[derive(Debug)]
struct Members {
    /// Those that it declares or writes.
    given: FxHashSet<SmolStr>,
    read: FxHashSet<SmolStr>,
    /// What its strings spell, and the names that a syntax error hides. Each may be either.
    spelt: FxHashSet<SmolStr>,
    uses: Vec<MemberUse>,
}

impl Neighbour {
    pub fn new(path: PathBuf, text: Arc<str>, environment: Environment) -> Self {
        Self {
            path,
            text,
            language: environment.language,
            environment,
            words: OnceLock::new(),
            includes: OnceLock::new(),
            members: OnceLock::new(),
        }
    }

    /// The path of each `#include`, as it is written.
    pub fn includes(&self) -> &[String] {
        self.includes.get_or_init(|| self.environment.dialect().included_paths(&self.text))
    }

    pub(super) fn has_member(&self, name: &str) -> bool {
        self.members_if_it_says(name)
            .is_some_and(|it| it.given.contains(name) || it.spelt.contains(name))
    }

    pub(super) fn reads_member(&self, name: &str) -> bool {
        self.members_if_it_says(name)
            .is_some_and(|it| it.read.contains(name) || it.spelt.contains(name))
    }

    pub(crate) fn member_uses(&self) -> &[MemberUse] {
        &self.members().uses
    }

    /// Most questions are about a misspelling, which no other script has as a word.
    fn members_if_it_says(&self, name: &str) -> Option<&Members> {
        let is_gap = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_';
        let words = self.words.get_or_init(|| {
            self.text.split(is_gap).filter(|it| !it.is_empty()).map(SmolStr::new).collect()
        });
        words.contains(name).then(|| self.members())
    }

    fn members(&self) -> &Members {
        self.members.get_or_init(|| Members::new(&self.text, &self.environment))
    }
}

impl Members {
    fn new(text: &str, environment: &Environment) -> Self {
        let hir = lower::lower(&mote_syntax::parse(text, environment.language), environment);
        let names = resolve::resolve(&hir, environment, &[]);
        let model = environment.dialect().traits().objects;

        let namespaces = names.symbols.values().filter_map(|it| match it.kind {
            SymbolKind::Namespace(scope) => Some(scope),
            _ => None,
        });
        let namespaces: FxHashSet<_> = namespaces.collect();
        let is_member = |binding: BindingId| {
            let symbol = &names.symbols[binding];
            let is_exported = match model {
                ObjectModel::Declared => hir.is_package,
                ObjectModel::Paths => matches!(symbol.kind, SymbolKind::Function(_)),
                _ => false,
            };
            names.is_in_struct(binding, &hir)
                || namespaces.contains(&symbol.scope)
                || symbol.scope == Resolution::FILE && is_exported
        };
        let declared = names.symbols.iter().map(|(it, _)| it).filter(|&it| is_member(it));
        let mut given: FxHashSet<_> = declared.map(|it| hir[it].name.text.clone()).collect();

        let written = hir.plainly_written();
        let mut read = FxHashSet::default();
        let mut spelt = hir.skipped_names.clone();
        for (id, expr) in hir.exprs.iter() {
            spelt.extend(expr.kind.text().map(SmolStr::new));
            match &expr.kind {
                ExprKind::Member { name, .. } if !written.contains(&id) => {
                    read.insert(name.text.clone());
                }
                // CovScript: `p.x = 1` does not give `p` an `x`.
                ExprKind::Member { name, .. } if model != ObjectModel::Declared => {
                    given.insert(name.text.clone());
                }
                _ => {}
            }
        }
        let uses = uses::find(&hir, &names).into_iter().map(|(_, it)| it).collect();
        Self { given, read, spelt, uses }
    }
}
