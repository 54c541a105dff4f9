//! What the name under the cursor is, and where else it stands.

use std::path::Path;

use mote_syntax::{TextRange, TextSize};

use crate::{
    Analysis, Types,
    library::ItemKind,
    packages::Origin,
    resolve::{Access, SymbolKind, Target},
    types::FieldId,
};

/// Something that a name can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Definition {
    Name(Target),
    /// An entry of a map, or a member that another file declares.
    Field(FieldId),
}

/// One place where a definition is named.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub range: TextRange,
    pub(crate) definition: Definition,
    pub is_declaration: bool,
    pub is_write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Module,
    Function,
    Method,
    Parameter,
    Variable,
    Constant,
    Field,
    Struct,
    Label,
}

impl Analysis {
    /// The name that touches `offset`. The one that starts there wins over one that ends there.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let is_here = |range: TextRange| range.contains_inclusive(offset);
        self.occurrences_where(&is_here).max_by_key(|it| it.range.start())
    }

    /// Where the name at `offset` is declared, if that is in the script.
    pub fn declaration_at(&self, offset: TextSize) -> Option<TextRange> {
        self.declaration_of(self.occurrence_at(offset)?.definition)
    }

    /// Where the name at `offset` is declared, if that is in a package. An import leads to its start.
    pub fn origin_at(&self, offset: TextSize) -> Option<&Origin> {
        let item = match self.occurrence_at(offset)?.definition {
            Definition::Name(Target::Library(item)) => item,
            Definition::Name(Target::Binding(it))
                if let SymbolKind::Import(module) = self.names.symbols[it].kind =>
            {
                module?
            }
            _ => return None,
        };
        self.library()[item].origin.as_ref()
    }

    /// Every occurrence here of what the package at `path` declares at `range`.
    pub fn uses_of(&self, path: &Path, range: TextRange) -> Vec<Occurrence> {
        let is_it = |origin: &Origin| origin.range == range && origin.package.path == path;
        let is_use = |it: &Occurrence| matches!(it.definition, Definition::Name(Target::Library(item)) if self.library()[item].origin.as_ref().is_some_and(is_it));
        let mut uses: Vec<_> = self.occurrences_where(&|_| true).filter(is_use).collect();
        uses.sort_by_key(|it| it.range.start());
        uses
    }

    /// Every occurrence of the name at `offset`, in text order.
    pub fn references_at(&self, offset: TextSize) -> Vec<Occurrence> {
        let Some(wanted) = self.occurrence_at(offset) else { return Vec::new() };
        let is_spelt_alike = |range: TextRange| self.text[range].contains(&self.text[wanted.range]);
        let mut found: Vec<_> = self
            .occurrences_where(&is_spelt_alike)
            .filter(|it| it.definition == wanted.definition)
            .collect();
        found.sort_by_key(|it| it.range.start());
        found.dedup_by_key(|it| it.range);
        found
    }

    /// The resolved names whose range `is_wanted`, in no particular order.
    pub(super) fn occurrences_where<'a>(
        &'a self,
        is_wanted: &'a dyn Fn(TextRange) -> bool,
    ) -> impl Iterator<Item = Occurrence> {
        let Self { hir, names, .. } = self;
        let declarations = names.symbols.iter().map(|(binding, _)| Occurrence {
            range: hir[binding].name.range,
            definition: Definition::Name(Target::Binding(binding)),
            is_declaration: true,
            is_write: true,
        });
        let uses = names.references.iter().filter_map(|it| {
            let (name, target) = (hir.name(it.expr)?, names.target(it.expr)?);
            let occurrence = Occurrence {
                range: name.range,
                definition: Definition::Name(target),
                is_declaration: false,
                is_write: it.access != Access::Read,
            };
            (name.declares.map(Target::Binding) != Some(target)).then_some(occurrence)
        });
        declarations
            .chain(uses)
            .filter(|it| !it.range.is_empty() && is_wanted(it.range))
            .chain(self.member_occurrences(is_wanted))
    }

    fn member_occurrences(&self, is_wanted: &dyn Fn(TextRange) -> bool) -> Vec<Occurrence> {
        let written: rustc_hash::FxHashSet<_> = self.hir.targets().collect();
        let accesses = self.member_accesses().into_iter().filter(|it| is_wanted(it.range));
        let occurrences = accesses.filter_map(|access| {
            let definition = *self.meanings(access).first()?;
            Some(Occurrence {
                range: access.range,
                definition,
                is_declaration: self.declaration_of(definition) == Some(access.range),
                is_write: access.expr.is_none_or(|it| written.contains(&it)),
            })
        });
        occurrences.collect()
    }

    pub(super) fn declaration_of(&self, definition: Definition) -> Option<TextRange> {
        match definition {
            Definition::Name(Target::Binding(binding)) => Some(self.hir[binding].name.range),
            Definition::Name(Target::Library(_)) => None,
            Definition::Field(field) => {
                let field = &self.inference.shapes[field];
                field.range.filter(|_| field.package.is_none())
            }
        }
    }

    pub(super) fn kind_of(&self, definition: Definition) -> NameKind {
        match definition {
            Definition::Name(Target::Binding(binding)) => match &self.names.symbols[binding] {
                symbol if symbol.kind == SymbolKind::Parameter => NameKind::Parameter,
                symbol if symbol.kind == SymbolKind::Label => NameKind::Label,
                symbol
                    if matches!(symbol.kind, SymbolKind::Namespace(_) | SymbolKind::Import(_)) =>
                {
                    NameKind::Module
                }
                _ if self.names.is_member(binding) => NameKind::Field,
                _ if let Some(function) = self.function_of(binding) => {
                    if self.hir[function].is_struct { NameKind::Struct } else { NameKind::Function }
                }
                symbol if symbol.is_constant => NameKind::Constant,
                _ => NameKind::Variable,
            },
            Definition::Name(Target::Library(item)) => match self.library()[item].kind {
                ItemKind::Module { .. } => NameKind::Module,
                ItemKind::Function(_) => NameKind::Function,
                ItemKind::Method { .. } => NameKind::Method,
                ItemKind::Constant(_) => NameKind::Constant,
                ItemKind::Variable(_) => NameKind::Variable,
            },
            Definition::Field(field) => {
                let shapes = &self.inference.shapes;
                let is_method = shapes[shapes[field].slot].kinds == Types::FUNCTION;
                if is_method { NameKind::Method } else { NameKind::Field }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::{analyse, check_ranges};

    #[test]
    fn declarations() {
        for marked in [
            "let «x» = 1; { let x = $0x + 1; }",
            "fn a() { return b$0(); } fn «b»() {}",
            "fn f() { let global «g»; } g$0 = 1;",
            "fn make() { return {pin: {«mode»: 1}}; } const m = make(); m.pin.mo$0de;",
            "let m = {}; m.«late» = 1; m.late = 2; print(m.$0late);",
            "let «x» = 1; print(x$0 +",
            "pri$0nt(1);",
            "// wrench\nvar «a»; function f(a) { return ::$0a; }",
            "// wrench\nvar f; $0f(); function «f»() {}",
            "// wrench\nenum Mode { «On» } print(Mode::O$0n);",
            "// wrench\nstruct S { var «x» = 0; } function f(s) { return s.$0x; }",
            "// wrench\ngoto $0end; «end»: ;",
            "// wrench-nostrict\n«a» = 1; function f() { $0a++; }",
        ] {
            check_ranges(marked, |analysis, cursor| analysis.declaration_at(cursor));
        }
    }

    #[test]
    fn references_follow_scopes_and_reach_into_templates() {
        for marked in [
            "let «a»$0 = 1; { let a = «a»; a++; } print($'{«a»}', 'a');",
            "«print»(1); { let print; } «$0print»(2);",
            "let m, other = {«k»: 1}, {k: 2}; m.«k$0»++; other.k;",
            "// wrench\nvar «$0a» = 1; { var «a» = ::«a»; } function f() { var a = «a»; return a; }",
            "// wrench\nfunction «f$0»() { var x; } on(«f»); var s = new «f»[] { {}, {} };",
        ] {
            check_ranges(marked, |analysis, cursor| {
                analysis.references_at(cursor).into_iter().map(|it| it.range)
            });
        }
    }

    #[test]
    fn writes_are_told_from_reads() {
        let (analysis, cursor) = analyse("let $0a = 1; a += a; a.k = 1; a, b = 1, 2;");
        let writes: Vec<_> = analysis.references_at(cursor).iter().map(|it| it.is_write).collect();
        assert_eq!(writes, [true, true, false, false, true]);
    }
}
