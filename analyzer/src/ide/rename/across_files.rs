//! What a rename in one file means for another, which imports or includes it.

use std::path::Path;

use mote_syntax::{Edit, SyntaxKind, TextRange, TextSize};

use super::words;
use crate::{
    Analysis, Types,
    expanded::Expanded,
    hir::{BindingId, ExprId, ExprKind},
    ide::Definition,
    packages::{Found, Package},
    resolve::{Resolution, SymbolKind, Target},
    types::{Form, ShapeId},
};

impl Analysis {
    /// The files that the script imports or includes, however indirectly.
    pub fn dependencies(&self) -> Vec<&Path> {
        let included = self.expanded.iter().flat_map(|it| &it.expansion.files[1..]);
        let imported = self.packages().into_iter().map(|it| it.path.as_path());
        included.map(|it| it.path.as_path()).chain(imported).collect()
    }

    /// The packages that the script imports, however indirectly.
    pub fn packages(&self) -> Vec<&Package> {
        let mut found: Vec<&Package> = Vec::new();
        let mut imports: Vec<_> = self.imports.iter().collect();
        while let Some(import) = imports.pop() {
            if let Found::Package(package) = &import.found
                && found.iter().all(|it| it.path != package.path)
            {
                found.push(package);
                imports.extend(&package.analysis.imports);
            }
        }
        found
    }

    /// The edits here that follow the renaming of what `package`, at `path`, declares at `range`.
    /// It is refused if the name also stands where it may mean the same and cannot be traced.
    pub fn rename_uses(
        &self,
        package: &Analysis,
        path: &Path,
        range: TextRange,
        new_name: &str,
    ) -> Result<Vec<Edit>, String> {
        let old_name = &package.text[range];
        let is_dependent = self.dependencies().contains(&path);
        if !is_dependent && !self.names_file(package, path) {
            return Ok(Vec::new());
        }
        self.check_is_understood(old_name)?;
        self.check_is_not_in_code_string(old_name)?;
        if self.may_call_by_string(old_name) {
            return Err(format!("`{old_name}` also stands in a string, which may name it"));
        }
        let is_renamed = |definition| {
            self.site_of(definition).is_some_and(|site| {
                site.range == range && site.package.is_some_and(|it| it.path == path)
            })
        };
        if self.gives_away(path) {
            let file = path.file_name().unwrap_or_default().display();
            return Err(format!("it hands {file} on to code that cannot be followed"));
        }
        let untraced = self
            .unresolved_name(old_name)
            .or_else(|| self.untraced_member(package, path, old_name, is_renamed));
        if let Some(place) = untraced {
            let line = self.line_of(place);
            let file = path.file_name().unwrap_or_default().display();
            let is_missing = self.imports.iter().any(|it| {
                matches!(it.found, Found::Missing)
                    && path.file_stem() == Some(it.package.text.as_str().as_ref())
            });
            return Err(if !is_missing {
                format!("the `{old_name}` on line {line} may be that of {file}, or another")
            } else {
                format!(
                    "the `{old_name}` on line {line} may be that of {file}, which is not found \
                     from there; name its folder in `import-paths`"
                )
            });
        }

        let mut uses = self.occurrences_spelt(old_name);
        uses.retain(|it| is_renamed(it.definition));
        let is_bare =
            |range| self.names.references.iter().any(|it| self.hir[it.expr].range == range);
        if self.hir.bindings.values().any(|it| it.name.text == new_name)
            && uses.iter().any(|it| is_bare(it.range))
        {
            return Err(format!("it has a `{new_name}` of its own"));
        }
        Ok(uses.iter().map(|it| Edit::replace(it.range, new_name)).collect())
    }

    /// For a file that Melang's `#include` joins with one where a name changes: where it declares
    /// that name too. Such files share one top level, and `Count = 1;` in each is one variable.
    pub fn joined_declaration(
        &self,
        old_name: &str,
        new_name: &str,
    ) -> Result<Option<TextRange>, String> {
        self.check_is_understood(old_name)?;
        let declarations = |name: &str| -> Vec<BindingId> {
            let all = self.names.symbols.iter().map(|(binding, _)| binding);
            all.filter(|&it| self.text[self.hir[it].name.range] == *name && self.is_exported(it))
                .collect()
        };
        let range = |binding: &BindingId| self.hir[*binding].name.range;
        let (top_level, in_functions): (Vec<_>, Vec<_>) = declarations(old_name)
            .into_iter()
            .partition(|&it| self.names.symbols[it].scope == Resolution::FILE);
        let obstacle = in_functions
            .iter()
            .chain(top_level.iter().skip(1))
            .chain(&declarations(new_name))
            .map(range)
            .chain([old_name, new_name].into_iter().filter_map(|it| self.unresolved_name(it)))
            .next();
        match obstacle {
            Some(place) => Err(format!(
                "it has `{}` on line {}, and `#include` joins the two files",
                &self.text[place],
                self.line_of(place)
            )),
            None => Ok(top_level.first().map(range)),
        }
    }

    /// Whether the name at `offset` is declared here, and other files may use it.
    pub fn is_exported_at(&self, offset: TextSize) -> bool {
        let definition = self.occurrence_at(offset).map(|it| it.definition);
        matches!(definition, Some(Definition::Name(Target::Binding(it))) if self.is_exported(it))
    }

    pub(super) fn is_exported(&self, binding: BindingId) -> bool {
        let scope = self.names.symbols[binding].scope;
        let is_in_namespace = self.namespace_around(binding).is_some();
        // In Melang, `@F() { Count = 1; }` sets the top level's `Count` if a joined file has one.
        let may_be_global = self.hir[binding].is_implicit
            && self.hir[binding].name.text.starts_with(char::is_uppercase);
        if self.hir.is_package {
            scope == Resolution::FILE || is_in_namespace || may_be_global
        } else {
            self.can_be_required() && self.function_of(binding).is_some()
        }
    }

    /// Fails if the script may use `name` where the resolver cannot see it.
    pub(super) fn check_is_understood(&self, name: &str) -> Result<(), String> {
        self.check_is_parsed(name)?;
        let Some(expanded) = &self.expanded else { return Ok(()) };
        let Expanded { analysis, expansion, .. } = &**expanded;
        if !expansion.problems.is_empty() && words(&self.text, name).next().is_some() {
            return Err(format!("it has `{name}` and a directive with an error; mend that first"));
        }
        // Melang's `#define NEXT Count + 1` is only text until it is used.
        let is_from_macro =
            |range: TextRange| analysis.text[range] == *name && !expansion.locate(range).is_literal;
        if analysis.occurrences_where(&is_from_macro).next().is_some() {
            return Err(format!("`{name}` also stands in the text of a macro"));
        }
        Ok(())
    }

    /// Whether a package of CovScript 2017 reaches its own `name` as `calc.name`.
    pub(super) fn is_used_through_own_package(&self, name: &str) -> bool {
        let is_own_package = |expr| {
            let declared = self.names.binding(expr).map(|it| &self.hir[it]);
            declared.is_some_and(|it| {
                self.tree
                    .ancestors(it.name.range)
                    .iter()
                    .any(|node| node.kind() == SyntaxKind::PackageDecl)
            })
        };
        self.hir.exprs.values().any(|it| {
            matches!(&it.kind, ExprKind::Member { object, name: member } if member.text == name && is_own_package(*object))
        })
    }

    /// Whether this script may load `package`, at `path`, in a way that is not followed.
    pub(super) fn may_load(&self, package: &Analysis, path: &Path) -> bool {
        package.hir.is_package && path.file_name().is_some() && self.names_file(package, path)
    }

    /// fscript's `require('calc.fs')` gives the file's functions as members.
    fn can_be_required(&self) -> bool {
        self.library().find("require").is_some_and(|it| self.library()[it].origin.is_none())
    }

    /// Whether others reach its names as `calc.twice`. An included file lends its names bare.
    fn lends_members(&self) -> bool {
        self.can_be_required()
            || self.tree.root().children().any(|it| it.kind() == SyntaxKind::PackageDecl)
    }

    /// Whether the text has the name that would bring in `package`, and no import has taken that
    /// name for something else.
    fn names_file(&self, package: &Analysis, path: &Path) -> bool {
        let name = if package.lends_members() { path.file_stem() } else { path.file_name() };
        let name = name.unwrap_or_default().to_string_lossy();
        let is_another = self.imports.iter().any(|it| {
            it.package.text == *name
                && !matches!(it.found, Found::Missing | Found::Cycle(_) | Found::Unreadable(_))
        });
        !is_another && words(&self.text, &name).next().is_some()
    }

    fn unresolved_name(&self, name: &str) -> Option<TextRange> {
        let unresolved =
            self.names.references.iter().filter(|it| self.names.target(it.expr).is_none());
        unresolved
            .filter_map(|it| Some(self.hir.name(it.expr)?.range))
            .find(|&range| self.text[range] == *name)
    }

    /// An `object.name` whose object may be `package`, and may be something else.
    fn untraced_member(
        &self,
        package: &Analysis,
        path: &Path,
        name: &str,
        is_renamed: impl Fn(Definition) -> bool,
    ) -> Option<TextRange> {
        if !package.lends_members() {
            return None;
        }
        let may_be_anywhere = self.names_file(package, path)
            || self.has_broken_import_of(path)
            || self.hands_on(path)
            || self.packages().iter().any(|it| it.analysis.hands_on(path));
        let may_be_package = |object| match self.names.owner(object, self.library()) {
            Some(owner) => self.names.has_more(owner, self.library()),
            None => may_be_anywhere,
        };
        let accesses = self.member_accesses().into_iter();
        let mut doubtful = accesses.filter(|it| it.name == name && may_be_package(it.object));
        doubtful.find(|&it| !self.is_traced(it, &is_renamed)).map(|it| it.range)
    }

    /// Whether the package at `path`, or a namespace of it, goes to code outside this script.
    fn gives_away(&self, path: &Path) -> bool {
        let shapes = &self.inference.shapes;
        let is_of_package = |shape: ShapeId| match shapes[shape].form {
            Form::Library(item) => {
                let origin = self.library()[item].origin.as_ref();
                shapes[shape].kind == Types::MAP && origin.is_some_and(|it| it.package.path == path)
            }
            Form::Namespace => shapes[shape].package.as_ref().is_some_and(|it| it.path == path),
            _ => false,
        };
        self.handed_over().into_iter().any(is_of_package)
    }

    /// Whether a syntax error may hide the name that the package goes by: `import calc as`.
    fn has_broken_import_of(&self, path: &Path) -> bool {
        self.imports.iter().any(|it| {
            matches!(&it.found, Found::Package(package) if package.path == path)
                && self.damage.touches(it.package.range)
        })
    }

    /// Whether the package at `path`, or a namespace of it, is used as a value: `var c = calc`.
    fn hands_on(&self, path: &Path) -> bool {
        let item_of = |expr| match self.names.target(expr)? {
            Target::Library(item) => Some(item),
            Target::Binding(binding) => match self.names.symbols[binding].kind {
                SymbolKind::Import(module) => module,
                _ => None,
            },
        };
        let is_its_module = |expr: ExprId| {
            let origin = item_of(expr).and_then(|it| self.library()[it].origin.as_ref());
            origin.is_some_and(|it| it.package.path == path)
                && self.names.owner(expr, self.library()).is_some()
        };
        self.uses_as_value(is_its_module)
    }
}
