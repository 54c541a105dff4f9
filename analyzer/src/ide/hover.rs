//! What a name is, in a few lines.

use mote_syntax::{TextRange, TextSize};

use super::{Definition, callees::ParamTypes};
use crate::{
    Analysis, Types,
    comments::doc_comment,
    hir::{BindingId, ExprKind},
    resolve::{Resolution, SymbolKind, Target},
    types::Type,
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
        let here = occurrence.read.map(|it| self.type_of(it));
        Some(Hover {
            range: occurrence.range,
            code: self.declaration_line_with(definition, &self.text[occurrence.range], here),
            scope: self.home_in_words(definition),
            doc: self.documentation(definition),
        })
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
            _ => {
                // What the language declares, such as `this`, has no comment of its own.
                let site = self.site_of(definition).filter(|it| !it.range.is_empty());
                site.map_or_else(String::new, |site| {
                    let file = site.package.map_or(self, |it| &it.analysis);
                    doc_comment(&file.text, &file.tree, site.range.start())
                })
            }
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
        self.declaration_line_with(definition, name, None)
    }

    /// The same, for a place where it is likely to be of the type `here`.
    fn declaration_line_with(
        &self,
        definition: Definition,
        name: &str,
        here: Option<Type>,
    ) -> String {
        let mut likely = here.into_iter().chain([self.type_of_definition(definition)]);
        let words = likely.find_map(|it| self.type_in_words(it));
        match (definition, self.imported(definition)) {
            (Definition::Name(Target::Library(item)), Some((package, binding))) => {
                package.binding_line(binding, &self.library()[item].name, words)
            }
            (_, Some((package, binding))) => package.binding_line(binding, name, words),
            (Definition::Name(Target::Binding(binding)), _) => {
                self.binding_line(binding, &self.hir[binding].name.text, words)
            }
            (Definition::Name(Target::Library(item)), _) => {
                self.library()[item].declaration(&self.environment)
            }
            _ if let Some((file, function)) =
                self.only_function(self.type_of_definition(definition)) =>
            {
                file.function_line(name, function, ParamTypes::Likely).0
            }
            _ => words.map_or_else(|| name.to_owned(), |it| format!("{name}: {it}")),
        }
    }

    /// The declaration of `binding` as `name`, with the type that is `likely` where it is asked for.
    fn binding_line(&self, binding: BindingId, name: &str, likely: Option<String>) -> String {
        let symbol = &self.names.symbols[binding];
        if let Some(function) = self.declared_function(binding) {
            return self.function_line(name, function, ParamTypes::Likely).0;
        }
        if self.hir[binding].name.text.starts_with('#') {
            return self.text[symbol.declaration].to_owned();
        }
        let keywords = self.dialect().declaration_keywords(symbol);
        let mut line = format!("{keywords} {name}").trim_start().to_owned();
        match symbol.kind {
            SymbolKind::Label => return format!("{name}:"),
            SymbolKind::Namespace(_) => return line,
            _ => {}
        }
        let fact = self.fact_of(binding);
        // zSlip: `let map m` says less than what is seen to be in it.
        let declared = self.hir[binding].ty.filter(|it| !it.types().intersects(Types::SHAPED));
        let ty = declared
            .map(|it| it.keyword().to_owned())
            .or(likely)
            .or_else(|| self.type_in_words(self.type_of_variable(binding)))
            .or_else(|| self.hir[binding].ty.map(|it| it.keyword().to_owned()))
            .or_else(|| self.describe(fact.types.into()));
        if let Some(ty) = ty {
            line += &format!(": {ty}");
        }
        if let Some(value) = &fact.constant {
            line += &format!(" = {}", self.dialect().show(value));
        }
        line
    }

    /// `ty` in words; for a function, with its parameters and its result.
    fn type_in_words(&self, ty: Type) -> Option<String> {
        match self.only_function(ty).filter(|_| ty.kinds == Types::FUNCTION) {
            Some((file, function)) => Some(file.function_line("", function, ParamTypes::Likely).0),
            None => self.describe(ty),
        }
    }

    fn home_in_words(&self, definition: Definition) -> String {
        let package = self.site_of(definition).and_then(|it| it.package);
        let file = package.map(|it| it.path.file_name().unwrap_or_default().display());
        let home = match (definition, self.imported(definition)) {
            (Definition::Name(Target::Binding(binding)), _) => self.scope_in_words(binding),
            (Definition::Name(Target::Library(_)), _) => {
                return file.map_or_else(|| "library".to_owned(), |it| format!("from {it}"));
            }
            (_, Some((package, binding))) => package.scope_in_words(binding),
            (_, None) => "field".to_owned(),
        };
        match file {
            Some(file) => format!("{home}, from {file}"),
            None => home,
        }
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
            Some(function) if self.is_member_binding(binding) => format!("member of {function}"),
            Some(function) if symbol.kind == SymbolKind::Parameter => {
                format!("parameter of {function}")
            }
            Some(function) => format!("local to {function}"),
            None if symbol.scope == Resolution::FILE => "top level".to_owned(),
            None if let Some(namespace) = self.namespace_around(binding) => {
                format!("member of `{}`", self.hir[namespace].name.text)
            }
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
    fn a_variable_has_the_type_of_its_place() {
        check("let v = 1; v = 'a'; $0v;", "let v: string | top level | ");
        check(
            "fn f(p) { if (p != null) $0p; } f(null); f([{pin: 1}]);",
            "p: {pin: num}[] | parameter of `f` | ",
        );
        check("for (let $0it in 'a b'.split(' ')) {}", "let it: string | local to a block | ");
        check("// melang\n\nTank { level; } t = $Tank; $0t;", "t: Tank | top level | ");
        check("// fscript\n\nvar s = 'a'\nprint($0s)", "var s: string | top level | ");
    }

    #[test]
    fn functions_have_the_types_that_are_written_or_seen() {
        check(
            "fn $0f(a, b) { return [a]; } f('x');",
            "fn f(a: string, b) -> string[] | top level | ",
        );
        check(
            "// @param a int[]\n// @return string\nfn $0f(a) { return a[0]; }",
            "fn f(a: num[]) -> string | top level | @param a int[]\n@return string",
        );
        check(
            "let o = {run: fn (n) { return n > 1; }}; o.$0run(2);",
            "fn run(n: num) -> bool | field | ",
        );
        check(
            "// covscript\nclass pump\n# Starts it.\nfunction start(rate)\nreturn true\nend\nend\nvar p = new pump\np.$0start(\"a\")",
            "function start(rate: string) -> boolean | member of `pump` | Starts it.",
        );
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
        check("// wrench\n\nstruct P(a) {} var p = new $0P;", "struct P(a: int) | top level | ");
    }

    #[test]
    fn constants_and_nothing() {
        check("print(60 $0* 60);", "3600 | num | ");
        check("print($00xff);", "255 | num | ");
        check("print($012);", "nothing");
        check("$0nope;", "nothing");
    }
}
