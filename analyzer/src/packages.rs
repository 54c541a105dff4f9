//! Files that import each other. What a package exports joins its importer's library, so that the
//! rules and the editor treat it like anything else that is declared elsewhere.

use std::{
    fmt::Debug,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use mote_syntax::{LineIndex, TextRange, expansion::File};

use crate::{
    Analysis, Environment, Types,
    hir::{BindingId, Hir, Name, StmtKind},
    ide::Definition,
    library::{IMPORTED, Item, ItemId, ItemKind, Library, Param, Presence, Signature},
    resolve::{Resolution, ScopeId, SymbolKind, Target},
    rules::Levels,
};

/// Finds and analyses the packages of one importer. It never runs them.
pub trait Packages: Debug + Send + Sync {
    fn find(&self, name: &str, importer: &Environment) -> Found;
    /// The package in one file, for a script that names it while it runs.
    fn open(&self, path: &Path, importer: &Environment) -> Found;

    /// The same for another script, which this one starts.
    fn for_script(&self, path: &Path) -> Arc<dyn Packages>;

    /// The files that `path` names in the file `from`, which is empty for the script itself. A
    /// leading `@` is the folder of that file.
    fn read(&self, path: &str, from: &Path) -> Result<Vec<File>, String>;
}

#[derive(Clone, Debug)]
pub enum Found {
    Package(Arc<Package>),
    /// Part of mote's own library.
    BuiltIn,
    /// A native library that is written against mote's own header. Only a run loads it.
    Extension(PathBuf),
    /// A compiled extension, which only the language's own interpreter can load.
    Native,
    /// It leads back to the importer, through these files.
    Cycle(Vec<String>),
    Unreadable(String),
    Missing,
}

#[derive(Debug)]
pub struct Package {
    pub path: PathBuf,
    pub analysis: Analysis,
    fault: OnceLock<Option<String>>,
}

#[derive(Debug)]
pub struct Import {
    pub binding: BindingId,
    /// The package's name, which may not be the one that it is known by.
    pub package: Name,
    pub found: Found,
}

/// Where an imported item is declared.
#[derive(Clone, Debug)]
pub struct Origin {
    pub package: Arc<Package>,
    pub range: TextRange,
    /// `None` for the package itself.
    pub binding: Option<BindingId>,
}

impl Origin {
    pub(crate) fn of_whole(package: &Arc<Package>) -> Self {
        Self { package: package.clone(), range: TextRange::default(), binding: None }
    }
}

impl Found {
    pub fn is_in_cycle(&self) -> bool {
        matches!(self, Self::Cycle(_))
            || matches!(self, Self::Package(it) if it.analysis.imports.last().is_some_and(|it| it.found.is_in_cycle()))
    }
}

impl Import {
    /// Why there is nothing to run, if that is not the fault of any script.
    pub fn why_missing(&self) -> Option<String> {
        let name = &self.package.text;
        match self.found {
            Found::Native => {
                Some(format!("`{name}` is a native extension, and mote cannot load `.cse` files"))
            }
            Found::Missing => Some(format!(
                "`{name}.csp` is not found; if `{name}` is a native extension, it must be built against `mote.h`"
            )),
            _ => None,
        }
    }
}

impl Package {
    pub fn new(path: PathBuf, analysis: Analysis) -> Self {
        Self { path, analysis, fault: OnceLock::new() }
    }

    /// What keeps it from being imported, with its place.
    pub fn fault(&self) -> Option<&str> {
        let describe = || {
            let name = self.path.file_name().unwrap_or_default().display();
            let Some(first) = self.analysis.refusals(&Levels::default()).into_iter().next() else {
                return (!self.analysis.hir.is_package)
                    .then(|| format!("{name} has no `package` line"));
            };
            Some(format!(
                "{name}:{}: {}",
                LineIndex::new(&self.analysis.text).line(first.range.start()) + 1,
                first.message
            ))
        };
        self.fault.get_or_init(describe).as_deref()
    }
}

pub(crate) fn import_all(hir: &Hir, environment: &mut Environment) -> Vec<Import> {
    let mut imports = Vec::new();
    for stmt in hir.stmts.values() {
        let StmtKind::Import { name: binding, path } = &stmt.kind else { continue };
        let name = path[0].text.as_str();
        let known = environment.library.find(name).map(|it| &environment.library[it]);
        let found = match environment
            .packages
            .as_ref()
            .map_or(Found::Missing, |it| it.find(name, environment))
        {
            Found::Missing | Found::Native
                if known.is_some_and(|it| it.needs_import() && it.origin.is_none()) =>
            {
                Found::BuiltIn
            }
            found => found,
        };
        if let Found::Package(package) = &found
            && known.is_none_or(|it| it.needs_import() && it.origin.is_none())
        {
            let origin = Origin::of_whole(package);
            export(
                Arc::make_mut(&mut environment.library),
                name,
                Resolution::FILE,
                origin,
                String::new(),
            );
        }
        // Following every way around a knot of cycles would take very long, and one is enough to report.
        let is_in_cycle = found.is_in_cycle();
        imports.push(Import { binding: *binding, package: path[0].clone(), found });
        if is_in_cycle {
            break;
        }
    }
    imports
}

fn exported(name: &str, kind: ItemKind, origin: Origin, doc: &str) -> Item {
    Item {
        section: name.contains('.').then(|| IMPORTED.into()),
        origin: Some(origin),
        ..Item::new(name, kind, doc)
    }
}

/// Adds a module called `name`, with what `scope` of its package declares.
pub(crate) fn export(
    library: &mut Library,
    name: &str,
    scope: ScopeId,
    origin: Origin,
    doc: String,
) -> ItemId {
    let package = origin.package.clone();
    let is_open = package.analysis.names.scopes[scope].has_using
        || !package.analysis.tree.errors().is_empty();
    let module = library.add(Item {
        section: Some(IMPORTED.into()),
        ..exported(name, ItemKind::Module { is_open }, origin, &doc)
    });
    export_members(library, &format!("{name}."), scope, &package);
    module
}

/// Adds the top-level names of an included file, and of those that it includes.
pub(crate) fn export_unqualified(library: &mut Library, file: &Arc<Package>) {
    let theirs = file.analysis.library();
    for (id, item) in theirs.items().filter(|(_, it)| it.origin.is_some()) {
        library.add(item.clone());
        if matches!(item.kind, ItemKind::Module { .. }) {
            theirs.members(id).for_each(|(_, member)| _ = library.add(member.clone()));
        }
    }
    export_members(library, "", Resolution::FILE, file);
}

pub(crate) fn export_members(
    library: &mut Library,
    prefix: &str,
    scope: ScopeId,
    package: &Arc<Package>,
) {
    let analysis @ Analysis { hir, names, .. } = &package.analysis;
    let is_exported = |&&it: &&BindingId| match names.symbols[it].kind {
        SymbolKind::Label => false,
        SymbolKind::Function(_) => true,
        // Melang: reading a name makes a variable too, which says nothing of the name.
        SymbolKind::Variable if analysis.traits().scoping.is_by_use() => {
            !hir[it].is_implicit || names.symbols[it].is_reassigned
        }
        // fscript: `require` gives an object of the functions alone.
        _ => !analysis.traits().scoping.has_context(),
    };
    for &binding in names.scopes[scope].bindings.iter().filter(is_exported) {
        let (full_name, symbol) =
            (format!("{prefix}{}", hir[binding].name.text), &names.symbols[binding]);
        let origin = Origin {
            package: package.clone(),
            range: hir[binding].name.range,
            binding: Some(binding),
        };
        let doc = analysis.documentation(Definition::Name(Target::Binding(binding)));
        let kind = match symbol.kind {
            SymbolKind::Namespace(inner) => {
                mote_syntax::recurse(|| export(library, &full_name, inner, origin, doc));
                continue;
            }
            SymbolKind::Import(Some(module)) if prefix.is_empty() => {
                for (_, member) in analysis.library().members(module) {
                    library.add(Item {
                        name: format!("{full_name}.{}", member.own_name()).into(),
                        ..member.clone()
                    });
                }
                analysis.library()[module].kind.clone()
            }
            SymbolKind::Function(id) if !hir[id].is_struct => {
                let presence =
                    if hir[id].is_variadic { Presence::Rest } else { Presence::Required };
                let documented = &analysis.inference;
                let params = hir[id].params.iter().map(|&it| Param {
                    name: hir[it].name.text.clone(),
                    ty: documented.documented_params.get(&it).cloned().unwrap_or(Types::ANY.into()),
                    presence,
                });
                ItemKind::Function(Signature {
                    params: params.collect(),
                    returns: Types::ANY.into(),
                    assigns: None,
                })
            }
            SymbolKind::Function(_) => ItemKind::Constant(Types::TYPE),
            _ if symbol.is_constant => ItemKind::Constant(analysis.fact_of(binding).types),
            _ => ItemKind::Variable(None),
        };
        library.add(Item {
            value: analysis.fact_of(binding).constant.clone(),
            ..exported(&full_name, kind, origin, &doc)
        });
    }
}

/// What the file of a native library `name` may be called, on any system.
pub fn library_names(name: &str) -> impl Iterator<Item = String> {
    [("", "so"), ("lib", "so"), ("", "dylib"), ("lib", "dylib"), ("", "dll")]
        .into_iter()
        .map(move |(prefix, extension)| format!("{prefix}{name}.{extension}"))
}
