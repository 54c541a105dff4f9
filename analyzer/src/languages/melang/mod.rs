//! Melang.

mod lower;
mod rules;
mod typing;

use std::{
    cell::RefCell,
    sync::{Arc, LazyLock},
};

use mote_syntax::{
    SyntaxKind, Token, Tree, ast,
    expansion::Expansion,
    melang::{self, literal},
};

pub use self::{
    lower::hook_name,
    rules::{
        BIN2HEX_IS_MISSING, INTERPRETER_CRASH, INTERPRETER_QUIRK, REG_EQUAL_IS_WRONG, STACK_IS_FULL,
    },
};
use crate::{
    Constant, Environment, Fact, Level, Number, Traits, Types,
    dialect::{Dialect, Outcome},
    hir::{BinaryOp, ExprKind, Function, StmtKind, UnaryOp},
    ide::{Awaited, Completion},
    infer::Typing,
    library::{IMPORTED, Library, built_in},
    lower::Lowering,
    project::includers,
    resolve::Symbol,
    rules::Rule,
    traits::{Scoping, Storage, Switch},
    types::ObjectModel,
};

pub(crate) struct Melang;

static TRAITS: Traits = Traits {
    scoping: Scoping::ByUse,
    storage: Storage::CellsReadLate,
    objects: ObjectModel::Injected,
    switch: Switch::InOrder,
    returns_at_top_level: true,
    pads_arguments: true,
    has_packages: true,
    includes_text: true,
    ..Traits::USUAL
};

/// Whether a function looks for `name` at the top level too.
fn is_capitalised(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

pub fn type_name(single: Types) -> &'static str {
    match single {
        Types::NULL => "nil",
        Types::BOOL => "bool",
        Types::FLOAT | Types::INFINITE => "real",
        Types::STRING => "string",
        Types::ARRAY => "array",
        Types::MAP | Types::STRUCT => "object",
        Types::FUNCTION => "function",
        Types::TYPE => "set",
        _ => "int",
    }
}

impl Dialect for Melang {
    fn traits(&self) -> &'static Traits {
        &TRAITS
    }

    fn typing(&self) -> &'static dyn Typing {
        &typing::MelangTyping
    }

    fn library(&self) -> Arc<Library> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            let sections = [
                (None, built_in!("languages/melang/library")),
                (Some(IMPORTED), built_in!("languages/melang/modules")),
            ];
            let mut library = Library::built_in(&TRAITS, &sections);
            ["File", "Mysql"].into_iter().for_each(|set| library.add_methods(set, Types::STRUCT));
            library.into()
        });
        LIBRARY.clone()
    }

    fn rules(&self) -> &'static [&'static Rule] {
        rules::ALL
    }

    fn level(&self, rule: &Rule) -> Level {
        rules::level(rule)
    }

    fn refuses(&self, rule: &Rule) -> bool {
        rules::stops_parser(rule)
    }

    fn omits_arguments(&self) -> bool {
        true
    }

    fn lower_statement(&self, lowering: &mut Lowering, node: ast::Stmt<'_>) -> Option<StmtKind> {
        lower::statement(lowering, node)
    }

    fn lower_expr(&self, lowering: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
        lower::expr(lowering, node)
    }

    fn finish_lowering(&self, lowering: &mut Lowering, tree: &Tree, environment: &Environment) {
        lower::finish(lowering, tree, environment);
    }

    fn expand(&self, text: &Arc<str>, environment: &Environment) -> Option<Expansion> {
        let outer_macro = |name: &str| includers::macro_definition(&environment.library, name);
        melang::expand_within(text, &outer_macro, &|path, from| {
            environment.packages.as_ref().ok_or("files cannot be read here")?.read(path, from)
        })
    }

    fn included_paths(&self, text: &Arc<str>) -> Vec<String> {
        let paths = RefCell::new(Vec::new());
        if text.contains("#include") {
            melang::expand(text, &|path, _| {
                paths.borrow_mut().push(path.to_owned());
                Ok(Vec::new())
            });
        }
        paths.into_inner()
    }

    fn module_loader(&self) -> Option<&'static str> {
        Some("Import")
    }

    fn objection_to_rename(&self, old: &str, new: &str) -> Option<String> {
        (!old.starts_with('#') && is_capitalised(old) != is_capitalised(new))
            .then(|| format!("the case of a name's first letter decides its scope, so `{old}` cannot become `{new}`"))
    }

    fn is_hook(&self, name: &str, _is_member: bool) -> bool {
        name.starts_with("__") && name.ends_with("_operator__")
    }

    fn operator(&self, token: SyntaxKind) -> Option<BinaryOp> {
        matches!(token, SyntaxKind::Caret | SyntaxKind::CaretEq).then_some(BinaryOp::BitXor)
    }

    fn result_of(&self, operation: &str) -> Types {
        if operation == "#table" { Types::ARRAY } else { Types::ANY }
    }

    fn narrow_completions(&self, line: &str, found: &mut Vec<Completion>) -> u32 {
        let directive = line.trim_end_matches([' ', '\t', '!']);
        let names_macro =
            directive.len() < line.len() && matches!(directive.trim_start(), "#if" | "#undef");
        if names_macro || line.ends_with('#') {
            found.retain(|it| it.label.starts_with('#'));
        }
        if names_macro {
            found.iter_mut().for_each(|it| it.label.replace_range(..1, ""));
        }
        line.ends_with('#').into()
    }

    fn awaited_import<'l>(&self, line: &'l str) -> Option<Awaited<'l>> {
        let Some(operand) = line.trim_start().strip_prefix("#include") else {
            return Awaited::first_argument(line, "Import").map(Awaited::Package);
        };
        operand.trim_start().strip_prefix('"').filter(|it| !it.contains('"')).map(Awaited::Path)
    }

    fn is_seen_in_functions(&self, name: &str) -> bool {
        is_capitalised(name) || name.starts_with('#')
    }

    fn function_keyword(&self, function: &Function) -> &'static str {
        if function.is_struct { "" } else { "@" }
    }

    fn declaration_keywords(&self, _: &Symbol) -> &'static str {
        ""
    }

    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)] {
        &[
            ("function", "@Name() { ... }", "@${1:Name}($2) {\n\t$0\n}"),
            ("if", "if (...) { ... } fi", "if (${1:condition}) {\n\t$0\n} fi"),
            ("while", "while (...) { ... }", "while (${1:condition}) {\n\t$0\n}"),
            (
                "for",
                "for (i = 0; i < n; ++i) { ... }",
                "for (${1:i} = 0; $1 < ${2:count}; ++$1) {\n\t$0\n}",
            ),
            ("import", "Sys = Import('sys');", "${1:Sys} = Import('${2:sys}');"),
        ]
    }

    fn literal(&self, token: Token<'_>) -> Option<Constant> {
        Some(match token.kind() {
            SyntaxKind::Str => Constant::Str(literal::text(token.text()).into()),
            SyntaxKind::Int => Constant::int(literal::integer(token.text())?),
            SyntaxKind::Float => Constant::Number(Number::Float(literal::real(token.text())?)),
            SyntaxKind::NilKw => Constant::Null,
            keyword => Constant::Bool(keyword == SyntaxKind::TrueKw),
        })
    }

    fn type_name(&self, single: Types) -> &'static str {
        type_name(single)
    }

    fn show(&self, constant: &Constant) -> String {
        match constant {
            Constant::Str(text) => format!("{text:?}"),
            Constant::Bool(truth) => truth.to_string(),
            Constant::Number(Number::Int(int)) => int.to_string(),
            Constant::Number(number) => format!("{:?}", number.to_float()),
            _ => "nil".to_owned(),
        }
    }

    fn is_true(&self, constant: &Constant) -> bool {
        match constant {
            Constant::Number(number) => !number.is_zero(),
            Constant::Str(text) => !text.is_empty(),
            other => *other == Constant::Bool(true),
        }
    }

    fn unary(&self, op: UnaryOp, operand: &Fact) -> Outcome {
        Ok(match op {
            UnaryOp::Not => Types::BOOL,
            _ if Types::NUMBER.contains(operand.types) => operand.types,
            _ => Types::INT | Types::FLOAT,
        }
        .into())
    }

    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome {
        if op.is_comparison() {
            return Ok(Types::BOOL.into());
        }
        let either = left.types | right.types;
        let joined = Types::STRING.when(op == BinaryOp::Add && either.contains(Types::STRING));
        if !joined.is_empty() && [left.types, right.types].contains(&Types::STRING) {
            return Ok(joined.into());
        }
        // `10 * '2'` reads the string as a number, and `n += true` the bool.
        let computes = left.types.intersects(Types::NUMBER)
            && right.types.intersects(Types::NUMBER | Types::STRING | Types::BOOL);
        let computed =
            Types::INT | Types::FLOAT.when(either.intersects(Types::FLOAT | Types::INFINITE));
        match joined | computed.when(computes) {
            none if none.is_empty() => {
                let [left, right] = [left, right].map(|it| self.describe(it.types));
                Err(format!("`{}` cannot be used on {left} and {right}", op.symbol()))
            }
            types => Ok(types.into()),
        }
    }

    fn index(&self, object: &Fact, _: &Fact, _: bool) -> Outcome {
        Ok(if object.types == Types::STRING { Types::STRING.into() } else { Fact::ANY })
    }

    fn iterate(&self, _: &Fact) -> Result<[Types; 2], String> {
        Ok([Types::ANY; 2])
    }
}
