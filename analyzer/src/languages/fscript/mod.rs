//! fscript. Its numbers have so many types that only the interpreter computes with them.

pub mod application;
mod format;
mod levels;
mod lower;
mod rules;
mod typing;
mod ui;

use std::sync::{Arc, LazyLock};

use mote_syntax::{SyntaxKind, Token, Tree, ast, embedded::Container, fscript::literal};

pub use self::{
    format::{Conversion, Format, Formatted},
    levels::level_bounds,
    rules::{
        library::{EMPTY_SEPARATOR, LIBRARY_QUIRK, UNSIZED_WRITE},
        members::MISSING_MEMBER_TEST,
        memory::FREED_TOO_EARLY,
        modules::{MODULE_SCOPE, flaw_as_module},
        numbers::{BITS_OF_NON_INTEGER, UNPORTABLE_NUMBER},
    },
};
use crate::{
    Constant, Environment, Fact, Level, Number, Traits, Types,
    dialect::{Dialect, Outcome},
    embedded::Contents,
    hir::{BinaryOp, ExprKind, Function, StmtKind, UnaryOp},
    ide::Awaited,
    infer::Typing,
    library::{Item, Library, built_in},
    lower::Lowering,
    project::loads::Loader,
    resolve::{Symbol, SymbolKind},
    rules::Rule,
    traits::Scoping,
    types::ObjectModel,
};

pub(crate) struct FScript;

/// The sections that are declared for the editor, and that only a device has.
pub const DEVICE_SECTIONS: &[&str] = &["mvvm", "serial", "widget"];

pub const REMAINDER_BY_ZERO: &str = "the remainder of a division by zero crashes the device";

pub const NOT_A_COLLECTION: &str = "`for_in` goes over an array or an object only";

static TRAITS: Traits = Traits {
    scoping: Scoping::Context,
    objects: ObjectModel::Paths,
    returns_at_top_level: true,
    pads_arguments: true,
    ignores_futile_assignments: true,
    has_packages: true,
    statements_have_values: true,
    yielding_sections: Some(DEVICE_SECTIONS),
    no_result: Constant::Number(Number::Int(0)),
    ..Traits::USUAL
};

macro_rules! sections {
    ($($name:literal)*) => {
        [(None, built_in!("languages/fscript/library/core")), $((Some($name), built_in!("languages/fscript/library/", $name))),*]
    };
}

pub fn type_name(single: Types) -> &'static str {
    match single {
        Types::NULL => "undefined",
        Types::BOOL => "bool",
        Types::FLOAT | Types::INFINITE => "float",
        Types::STRING => "string",
        Types::ARRAY => "array",
        Types::MAP | Types::STRUCT => "object",
        Types::FUNCTION | Types::TYPE => "function",
        _ => "int",
    }
}

/// Besides "", "0" and whatever starts like "false" are false.
pub fn is_true_text(text: &[u8]) -> bool {
    !matches!(text, [] | [b'0'] | [b'f' | b'F', ..])
}

/// `%` makes integers of its operands, so `n % 0.5` divides by zero.
fn is_cut_to_zero(divisor: &Constant) -> bool {
    matches!(divisor, Constant::Number(number) if number.to_float().abs() < 1.0)
}

impl Dialect for FScript {
    fn traits(&self) -> &'static Traits {
        &TRAITS
    }

    fn reads_names_in_text(&self, function: &str) -> bool {
        function == "eval"
    }

    fn typing(&self) -> &'static dyn Typing {
        &typing::FScriptTyping
    }

    fn library(&self) -> Arc<Library> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            let sections = sections!(
                "app_conf" "array" "bits" "buffer" "crc" "date_time" "endian" "fs" "json" "math" "module"
                "mvvm" "serial" "stream" "typed_array" "widget"
            );
            Library::built_in(&TRAITS, &sections).into()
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
        rules::stops_compiler(rule)
    }

    fn contents(&self, container: Container, text: &str, around: &Environment) -> Option<Contents> {
        (container == Container::AwtkUi).then(|| ui::contents(text, around))
    }

    fn has_effect(&self, function: &Item) -> bool {
        const VERBS: [&str; 11] = [
            "print", "set", "push", "pop", "shift", "insert", "remove", "write", "open", "close",
            "destroy",
        ];
        function.section.as_deref() != Some("bits")
            && function.name.split('_').any(|word| VERBS.contains(&word))
    }

    fn indexes(&self, function: &Item) -> bool {
        matches!(function.name.as_str(), "array_get" | "typed_array_get" | "char_at")
    }

    fn lower_statement(&self, lowering: &mut Lowering, node: ast::Stmt<'_>) -> Option<StmtKind> {
        lower::statement(lowering, node)
    }

    fn lower_expr(&self, lowering: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
        lower::expr(lowering, node)
    }

    fn finish_lowering(&self, lowering: &mut Lowering, _: &Tree, _: &Environment) {
        lower::note_hazards(&mut lowering.hir);
    }

    fn loader(&self, function: &str) -> Option<Loader> {
        (function == "require").then_some(Loader::Path)
    }

    fn awaited_import<'l>(&self, line: &'l str) -> Option<Awaited<'l>> {
        Awaited::first_argument(line, "require").map(Awaited::Path)
    }

    fn function_keyword(&self, _: &Function) -> &'static str {
        "function"
    }

    fn declaration_keywords(&self, symbol: &Symbol) -> &'static str {
        if symbol.kind == SymbolKind::Parameter || symbol.is_global { "" } else { "var" }
    }

    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)] {
        &[
            ("function", "function name() {}", "function ${1:name}($2) {\n\t$0\n}"),
            ("if", "if () {}", "if (${1:condition}) {\n\t$0\n}"),
            ("while", "while () {}", "while (${1:condition}) {\n\t$0\n}"),
            (
                "repeat",
                "repeat (i, 0, n, 1) {}",
                "repeat (${1:i}, ${2:0}, ${3:count}, 1) {\n\t$0\n}",
            ),
            ("for_in", "for_in (item, items) {}", "for_in (${1:item}, ${2:items}) {\n\t$0\n}"),
        ]
    }

    fn literal(&self, token: Token<'_>) -> Option<Constant> {
        let text = token.text();
        Some(match token.kind() {
            SyntaxKind::Str => Constant::Str(literal::string(text).into()),
            SyntaxKind::Int => Constant::Number(
                dashu_int::IBig::from(literal::leading_integer(text.as_bytes())).into(),
            ),
            SyntaxKind::Float => {
                Constant::Number(Number::Float(literal::leading_float(text.as_bytes())))
            }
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
            Constant::Number(Number::Float(float)) => format!("{float:?}"),
            Constant::Number(integer) => {
                integer.clone().into_integer().unwrap_or_default().to_string()
            }
            _ => "undefined".to_owned(),
        }
    }

    fn is_true(&self, constant: &Constant) -> bool {
        match constant {
            Constant::Bool(truth) => *truth,
            Constant::Number(Number::Float(float)) => *float as i32 != 0,
            Constant::Number(integer) => {
                integer.clone().into_integer().is_some_and(|it| it & u32::MAX != 0)
            }
            other => other.bytes().is_some_and(is_true_text),
        }
    }

    fn unary(&self, op: UnaryOp, _: &Fact) -> Outcome {
        Ok(match op {
            UnaryOp::Not => Types::BOOL,
            UnaryOp::BitNot => Types::INT | Types::BOOL,
            _ => Types::INT | Types::FLOAT,
        }
        .into())
    }

    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome {
        use BinaryOp::*;
        let (sides, either) = ([left.types, right.types], left.types | right.types);
        Ok(match op {
            Remainder if right.constant.as_ref().is_some_and(is_cut_to_zero) => {
                return Err(REMAINDER_BY_ZERO.to_owned());
            }
            Remainder => Types::INT,
            Add if sides.contains(&Types::STRING) => Types::STRING,
            Add | Subtract
                if sides.contains(&Types::FLOAT)
                    && !either.intersects(Types::STRING | Types::STRUCT) =>
            {
                Types::FLOAT
            }
            Add => Types::INT | (either & (Types::FLOAT | Types::STRING | Types::STRUCT)),
            Subtract => Types::INT | Types::FLOAT,
            Multiply | Divide => Types::FLOAT,
            BitAnd | BitOr | BitXor => Types::INT | (left.types & right.types & Types::BOOL),
            ShiftLeft | ShiftRight => Types::INT | Types::NULL.when(left.types != Types::INT),
            _ => Types::BOOL,
        }
        .into())
    }

    fn iterate(&self, collection: &Fact) -> Result<[Types; 2], String> {
        if !collection.types.intersects(Types::OBJECT) {
            return Err(NOT_A_COLLECTION.to_owned());
        }
        Ok([Types::INT, Types::ANY])
    }
}
