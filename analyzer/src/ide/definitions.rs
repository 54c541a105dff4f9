//! What the name under the cursor is, and where it is declared.

use std::sync::Arc;

use mote_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::members::Definitions;
use crate::{
    Analysis, Types,
    hir::{BindingId, ExprId, FunctionId},
    library::ItemKind,
    packages::Package,
    resolve::{Access, Resolution, SymbolKind, Target},
    types::{FieldId, Type},
};

/// Something that a name can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Definition {
    Name(Target),
    /// An entry of a map, or a member that another file declares.
    Field(FieldId),
}

/// One place where a definition is named.
#[derive(Clone, Debug)]
pub struct Occurrence {
    pub range: TextRange,
    pub is_declaration: bool,
    pub is_write: bool,
    pub(super) definition: Definition,
    /// What else it means, where values of several shapes meet.
    others: Definitions,
    /// The expression that reads it.
    pub(super) read: Option<ExprId>,
}

/// The name in a declaration.
#[derive(Clone, Copy, Debug)]
pub struct Site<'a> {
    /// The file, unless that is this one.
    pub package: Option<&'a Arc<Package>>,
    /// Empty for a package itself.
    pub range: TextRange,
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

impl Occurrence {
    pub(super) fn meanings(&self) -> impl Iterator<Item = Definition> {
        [self.definition].into_iter().chain(self.others.iter().copied())
    }
}

impl Analysis {
    /// The name that touches `offset`. The one that starts there wins over one that ends there.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let is_here = |range: TextRange| range.contains_inclusive(offset);
        self.occurrences_where(&is_here).max_by_key(|it| it.range.start())
    }

    /// Where the name at `offset` is declared, the likeliest place first. An import leads to the
    /// start of its package.
    pub fn declarations_at(&self, offset: TextSize) -> Vec<Site<'_>> {
        let Some(occurrence) = self.occurrence_at(offset) else { return Vec::new() };
        let site_of = |definition| match definition {
            Definition::Name(Target::Binding(it))
                if let SymbolKind::Import(Some(module)) = self.names.symbols[it].kind
                    && self.library()[module].origin.is_some() =>
            {
                self.site_of(Definition::Name(Target::Library(module)))
            }
            _ => self.site_of(definition),
        };
        let mut sites: Vec<_> = occurrence.meanings().filter_map(site_of).collect();
        let mut seen = FxHashSet::default();
        sites.retain(|it| seen.insert((it.package.map(|it| it.path.clone()), it.range)));
        sites
    }

    /// What a description of the host would call the name at `offset`.
    pub fn host_name_at(&self, offset: TextSize) -> Option<&str> {
        let item = match self.occurrence_at(offset)?.definition {
            Definition::Name(Target::Library(item)) => &self.library()[item],
            Definition::Name(Target::Binding(it))
                if self.names.symbols[it].scope == Resolution::FILE =>
            {
                self.library().host_global(&self.hir[it].name.text)?
            }
            _ => return None,
        };
        (self.library().describes_host() && item.origin.is_none()).then_some(item.name.as_str())
    }

    /// The resolved names whose range `is_wanted`, in no particular order.
    pub(super) fn occurrences_where<'a>(
        &'a self,
        is_wanted: &'a dyn Fn(TextRange) -> bool,
    ) -> impl Iterator<Item = Occurrence> {
        let Self { hir, names, .. } = self;
        let declarations = names.symbols.iter().map(|(binding, _)| Occurrence {
            range: hir[binding].name.range,
            is_declaration: true,
            is_write: true,
            definition: Definition::Name(Target::Binding(binding)),
            others: Definitions::new(),
            read: None,
        });
        let uses = names.references.iter().filter_map(|it| {
            let (name, target) = (hir.name(it.expr)?, names.target(it.expr)?);
            let is_write = it.access != Access::Read;
            let occurrence = Occurrence {
                range: name.range,
                is_declaration: false,
                is_write,
                definition: Definition::Name(target),
                others: Definitions::new(),
                read: (!is_write).then_some(it.expr),
            };
            (name.declares.map(Target::Binding) != Some(target)).then_some(occurrence)
        });
        declarations
            .chain(uses)
            .filter(|it| !it.range.is_empty() && is_wanted(it.range))
            .chain(self.member_occurrences(is_wanted))
    }

    fn member_occurrences(&self, is_wanted: &dyn Fn(TextRange) -> bool) -> Vec<Occurrence> {
        let mut accesses = self.member_accesses();
        accesses.retain(|it| is_wanted(it.range));
        if accesses.is_empty() {
            return Vec::new();
        }
        let written: FxHashSet<_> = self.hir.targets().collect();
        let declared = self.declared_members();
        let occurrences = accesses.into_iter().filter_map(|access| {
            let meanings = self.meanings(access, &declared);
            let (&definition, others) = meanings.split_first()?;
            let read = access.expr.filter(|it| !written.contains(it));
            Some(Occurrence {
                range: access.range,
                is_declaration: self.declaration_of(definition) == Some(access.range),
                is_write: read.is_none(),
                definition,
                others: others.into(),
                read,
            })
        });
        occurrences.collect()
    }

    /// Where `definition` is declared, if that is in any script.
    pub(super) fn site_of(&self, definition: Definition) -> Option<Site<'_>> {
        match definition {
            Definition::Name(Target::Binding(binding)) => {
                Some(Site { package: None, range: self.hir[binding].name.range })
            }
            Definition::Name(Target::Library(item)) => {
                let origin = self.library()[item].origin.as_ref()?;
                Some(Site { package: Some(&origin.package), range: origin.range })
            }
            Definition::Field(field) => {
                let field = &self.inference.shapes[field];
                Some(Site { package: field.package.as_ref(), range: field.range? })
            }
        }
    }

    /// Where `definition` is declared, if that is in this script.
    pub(super) fn declaration_of(&self, definition: Definition) -> Option<TextRange> {
        self.site_of(definition).filter(|it| it.package.is_none()).map(|it| it.range)
    }

    /// The declaration in another file that `definition` stands for.
    pub(super) fn imported(&self, definition: Definition) -> Option<(&Analysis, BindingId)> {
        let binding = match definition {
            Definition::Name(Target::Binding(_)) => None,
            Definition::Name(Target::Library(item)) => {
                self.library()[item].origin.as_ref()?.binding
            }
            Definition::Field(field) => self.inference.shapes[field].binding,
        };
        Some((&self.site_of(definition)?.package?.analysis, binding?))
    }

    /// Every value that a variable or a field is likely to hold.
    pub(super) fn type_of_definition(&self, definition: Definition) -> Type {
        let shapes = &self.inference.shapes;
        match definition {
            Definition::Name(Target::Binding(binding)) => self.type_of_variable(binding),
            Definition::Name(Target::Library(_)) => Type::UNKNOWN,
            Definition::Field(field) => shapes[shapes[field].slot],
        }
    }

    pub(super) fn kind_of(&self, definition: Definition) -> NameKind {
        if let Some((package, binding)) = self.imported(definition) {
            return package.kind_of_binding(binding);
        }
        match definition {
            Definition::Name(Target::Binding(binding)) => self.kind_of_binding(binding),
            Definition::Name(Target::Library(item)) => match self.library()[item].kind {
                ItemKind::Module { .. } => NameKind::Module,
                ItemKind::Function(_) => NameKind::Function,
                ItemKind::Method { .. } => NameKind::Method,
                ItemKind::Constant(_) => NameKind::Constant,
                ItemKind::Variable(_) => NameKind::Variable,
            },
            _ if self.type_of_definition(definition).kinds == Types::FUNCTION => NameKind::Method,
            Definition::Field(_) => NameKind::Field,
        }
    }

    fn kind_of_binding(&self, binding: BindingId) -> NameKind {
        let symbol = &self.names.symbols[binding];
        let function = self.declared_function(binding).map(|it| &self.hir[it]);
        match (symbol.kind, function) {
            (SymbolKind::Parameter, _) => NameKind::Parameter,
            (SymbolKind::Label, _) => NameKind::Label,
            (SymbolKind::Namespace(_) | SymbolKind::Import(_), _) => NameKind::Module,
            _ if self.names.is_member(binding) => NameKind::Field,
            (_, Some(function)) if function.is_struct => NameKind::Struct,
            (_, Some(function)) if function.is_method => NameKind::Method,
            (_, Some(_)) => NameKind::Function,
            _ if symbol.is_constant => NameKind::Constant,
            _ => NameKind::Variable,
        }
    }

    /// The function that `binding` is declared as, or else stands for all its life.
    pub(super) fn declared_function(&self, binding: BindingId) -> Option<FunctionId> {
        match self.names.symbols[binding].kind {
            SymbolKind::Function(function) => Some(function),
            _ => self.function_of(binding),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::check_ranges;

    #[track_caller]
    fn check(marked: &str) {
        check_ranges(marked, |analysis, cursor| {
            analysis.declarations_at(cursor).iter().map(|it| it.range).collect::<Vec<_>>()
        });
    }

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
            check(marked);
        }
    }

    #[test]
    fn members() {
        let tank = "// covscript\nclass tank\nfunction «drain»()\nend\n";
        for rest in [
            "function f()\nthis.$0drain()\nend\nend",
            "end\nclass vat extends tank\nend\nvar all = {new vat}\nforeach it in all do it.$0drain()",
            "end\nfunction f(unknown)\nunknown.$0drain()\nend",
        ] {
            check(&format!("{tank}{rest}"));
        }
        check(
            "// covscript\nclass a\nfunction f()\nend\nend\nclass b extends a\nfunction «f»() override\nend\nend\nvar x = new b\nx.$0f()",
        );
        check("// covscript\nnamespace n\nvar «v» = 1\nend\nvar m = n\nm.$0v");
        check("// covscript\nclass crate\nvar size = 0\nend\nvar word = \"abc\"\nword.$0size");
        check("// melang\nTank { @«drain»() {} } Vat { @drain() {} } t = $Tank; t.$0drain();");
        check("// wrench\nstruct A { var x; } struct B { var x; } function f(s) { return s.$0x; }");
        check("fn f(it) { return it.$0k; } f({«k»: 1}); f({«k»: 2});");
    }
}
