//! What a name is, in a few lines.

use mote_syntax::{TextRange, TextSize};

use super::Definition;
use crate::{
    Analysis, Fact, Types,
    comments::doc_comment,
    hir::{BindingId, ExprKind, FunctionId},
    library::Item,
    resolve::{Resolution, SymbolKind, Target},
};

#[derive(Debug)]
pub struct Hover {
    pub range: TextRange,
    /// The declaration, or a value, as code.
    pub code: String,
    /// Where it lives.
    pub scope: String,
    /// Plain text, in which backticks mark code.
    pub doc: String,
}

impl Analysis {
    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        let Some(occurrence) = self.occurrence_at(offset) else {
            return self.hover_on_constant(offset);
        };
        let definition = occurrence.definition;
        let scope = match definition {
            Definition::Name(Target::Binding(binding)) => self.scope_in_words(binding),
            Definition::Name(Target::Library(item)) => match &self.library()[item].origin {
                Some(origin) => format!(
                    "from {}",
                    origin.package.path.file_name().unwrap_or_default().display()
                ),
                None => "library".to_owned(),
            },
            Definition::Field { .. } => "field".to_owned(),
        };
        let code = self.declaration_line(definition, &self.text[occurrence.range]);
        Some(Hover { range: occurrence.range, code, scope, doc: self.documentation(definition) })
    }

    /// The value of an operation on constants, or of a number in another base.
    fn hover_on_constant(&self, offset: TextSize) -> Option<Hover> {
        let (id, expr) = self.hir.exprs.iter().find(|(_, expr)| expr.range.contains(offset))?;
        let fact = self.fact(id);
        let value = self.dialect().show(fact.constant.as_ref()?);
        let is_news = Types::INTEGER.contains(fact.types) && value != self.text[expr.range]
            || !matches!(expr.kind, ExprKind::Literal(_));
        let scope = self.dialect().describe(fact.types);
        is_news.then(|| Hover { range: expr.range, code: value, scope, doc: String::new() })
    }

    pub(crate) fn documentation(&self, definition: Definition) -> String {
        match definition {
            Definition::Name(Target::Library(item)) => self.library()[item].doc.clone(),
            Definition::Name(Target::Binding(it))
                if self.names.symbols[it].scope == Resolution::FILE
                    && let Some(described) =
                        self.library().host_global(&self.hir[it].name.text) =>
            {
                described.doc.clone()
            }
            Definition::Name(Target::Binding(it)) if self.shares_line_with_function(it) => {
                String::new()
            }
            _ => self
                .declaration_of(definition)
                .map(|range| doc_comment(&self.text, &self.tree, range.start()))
                .unwrap_or_default(),
        }
    }

    /// Whether `binding` is a parameter on its function's first line, whose comment is not about it.
    fn shares_line_with_function(&self, binding: BindingId) -> bool {
        let symbol = &self.names.symbols[binding];
        let head = TextRange::new(
            self.names.scopes[symbol.scope].range.start().min(symbol.declaration.start()),
            symbol.declaration.start(),
        );
        symbol.kind == SymbolKind::Parameter && !self.text[head].contains('\n')
    }

    /// A definition on one line: `const limit: num = 3`.
    pub(super) fn declaration_line(&self, definition: Definition, name: &str) -> String {
        match definition {
            Definition::Name(Target::Library(item))
                if let Item { name: own, origin: Some(origin), .. } = &self.library()[item]
                    && own.starts_with('#')
                    && let Some(there) =
                        origin.package.analysis.occurrence_at(origin.range.start()) =>
            {
                origin.package.analysis.declaration_line(there.definition, name)
            }
            Definition::Name(Target::Library(item)) => {
                self.library()[item].declaration(self.environment.language)
            }
            Definition::Name(Target::Binding(binding)) => match self.function_of(binding) {
                Some(function) => self.function_line(name, function).0,
                None if self.hir[binding].name.text.starts_with('#') => {
                    self.text[self.names.symbols[binding].declaration].to_owned()
                }
                None if self.names.symbols[binding].kind == SymbolKind::Label => format!("{name}:"),
                None => {
                    let name = &self.hir[binding].name.text;
                    let keywords =
                        self.dialect().declaration_keywords(&self.names.symbols[binding]);
                    let declared = self.hir[binding].ty.map(|ty| ty.keyword());
                    format!(
                        "{keywords} {name}{}",
                        self.annotation(&self.inference.bindings[binding], declared)
                    )
                    .trim_start()
                    .to_owned()
                }
            },
            Definition::Field(field) => {
                let shapes = &self.inference.shapes;
                match self.describe(shapes[shapes[field].slot]) {
                    Some(ty) => format!("{name}: {ty}"),
                    None => name.to_owned(),
                }
            }
        }
    }

    /// `: TYPE = VALUE`, as far as they are known.
    fn annotation(&self, fact: &Fact, declared: Option<&str>) -> String {
        let ty = declared.map(str::to_owned).or_else(|| self.type_in_words(fact.types));
        let value = fact.constant.as_ref().map(|it| format!(" = {}", self.dialect().show(it)));
        ty.map(|ty| format!(": {ty}")).unwrap_or_default() + &value.unwrap_or_default()
    }

    /// `types` in words, unless that would tell little.
    pub(super) fn type_in_words(&self, types: Types) -> Option<String> {
        let words = self.dialect().describe(types);
        (words != "any" && words.matches(" or ").count() < 3).then_some(words)
    }

    /// A function's header, and where in it each parameter stands.
    pub(super) fn function_line(
        &self,
        name: &str,
        function: FunctionId,
    ) -> (String, Vec<std::ops::Range<usize>>) {
        let params = self.hir[function].params.iter().map(|&param| match &self.hir[param] {
            binding if let Some(ty) = binding.ty => format!("{ty} {}", binding.name.text),
            binding => binding.name.text.to_string(),
        });
        let keyword = self.dialect().function_keyword(&self.hir[function]);
        let head = format!(
            "{keyword}{}{name}",
            if keyword.ends_with(char::is_alphabetic) { " " } else { "" }
        );
        let (mut line, places) = super::signature_help::with_params(head.trim_end(), params);
        if let Some(result) = self
            .inference
            .results
            .get(function)
            .filter(|_| self.hir[function].returns.iter().any(Option::is_some))
            .and_then(|&it| self.type_in_words(it))
        {
            line += &format!(" -> {result}");
        }
        (line, places)
    }

    fn scope_in_words(&self, binding: BindingId) -> String {
        let symbol = &self.names.symbols[binding];
        let function = self.names.scopes[symbol.scope].function.map(|it| match self.hir[it].name {
            Some(name) => format!("`{}`", self.hir[name].name.text),
            None => "a function expression".to_owned(),
        });
        match function {
            None if self.library().is_entry_point(&self.hir[binding].name.text) => {
                "called by the host".to_owned()
            }
            _ if self.names.is_in_context(binding) => "in the context".to_owned(),
            _ if symbol.is_global => "global".to_owned(),
            Some(function) if self.names.is_member(binding) => format!("member of {function}"),
            Some(function) if symbol.kind == SymbolKind::Parameter => {
                format!("parameter of {function}")
            }
            Some(function) => format!("local to {function}"),
            None if symbol.scope == Resolution::FILE => "top level".to_owned(),
            None => "local to a block".to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::analyse;

    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let (analysis, cursor) = analyse(marked);
        let shown = analysis.hover(cursor).map(|it| [it.code, it.scope, it.doc].join(" | "));
        assert_eq!(shown.as_deref().unwrap_or("nothing"), expected);
    }

    #[test]
    fn variables() {
        check("const LIMIT = 2 ^ 4; print(LIM$0IT);", "const LIMIT: num = 16 | top level | ");
        check(
            "{ let global byte $0b = 1; b++; } // Level.",
            "let global b: byte | global | Level.",
        );
        check("fn f() { let s = ''; s += 1; $0s; }", "let s: string | local to `f` | ");
        check("// About f.\nfn f(p) { $0p; }", "p | parameter of `f` | ");
    }

    #[test]
    fn functions_and_their_comments() {
        check(
            "// Unrelated.\n\n// Adds.\n/* Really\n * adds. */\n// mote: ignore[x]\nfn add(num a, b) { return a < b; }\n$0add();",
            "fn add(num a, b) -> bool | top level | Adds.\nReally\nadds.",
        );
        check("let a; // Not mine.\nconst $0f = fn () {};", "fn f() | top level | ");
    }

    #[test]
    fn the_library_and_fields() {
        check("math.$0sign(1);", "math.sign(x: num or float) -> num | library | -1, 0 or 1.");
        check("'a'.cou$0nt();", "string.count() -> num | library | The number of characters.");
        check("let m = {\n  pin: 4, // GPIO.\n}; m.$0pin;", "pin: num | field | GPIO.");
    }

    #[test]
    fn wrench() {
        check(
            "// wrench\n\nenum Mode { Off, On } Mode::$0On;",
            "enum Mode::On: int = 1 | top level | ",
        );
        check(
            "// wrench\nstruct P(a) {\nvar x = 0.5; // Metres.\n} var p = new P; p.$0x;",
            "var x: float | member of `P` | Metres.",
        );
        check("// wrench\n\nstruct P(a) {} var p = new $0P;", "struct P(a) | top level | ");
    }

    #[test]
    fn constants_and_nothing() {
        check("print(60 $0* 60);", "3600 | num | ");
        check("print($00xff);", "255 | num | ");
        check("print($012);", "nothing");
        check("$0nope;", "nothing");
    }
}
