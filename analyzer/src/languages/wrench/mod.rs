//! wrench.

pub mod arithmetic;
pub mod device;
mod lower;
pub mod rules;
mod typing;

use std::sync::{Arc, LazyLock};

use mote_syntax::{
    SyntaxKind, Token, ast,
    wrench::{INTRINSICS, literal},
};

use self::arithmetic::{REMAINDER_BY_ZERO, Scalar};
use crate::{
    Constant, Fact, Level, Number, Traits, Types,
    dialect::{Dialect, Outcome},
    hir::{BinaryOp, ExprKind, Function, StmtKind, UnaryOp},
    infer::Typing,
    library::{Item, Library, built_in},
    lower::Lowering,
    resolve::{Symbol, SymbolKind},
    rules::Rule,
    traits::{Scoping, Switch},
    types::ObjectModel,
};

pub(crate) struct Wrench {
    pub(crate) is_strict: bool,
}

static TRAITS: Traits = Traits {
    scoping: Scoping::Functions,
    objects: ObjectModel::DeclaredOrHashed,
    switch: Switch::ByHash,
    returns_at_top_level: true,
    pads_arguments: true,
    ignores_futile_assignments: true,
    host_reaches_in: true,
    nothing: Constant::Number(Number::Int(0)),
    no_result: Constant::Number(Number::Int(0)),
    truths: [Constant::Number(Number::Int(0)), Constant::Number(Number::Int(1))],
    ..Traits::USUAL
};

/// The functions that are declared for the editor, and that only a device has.
pub const DEVICE_LIBRARY: &str = include_str!("device.toml");

pub fn type_name(single: Types) -> &'static str {
    match single {
        Types::FLOAT | Types::INFINITE => "float",
        Types::STRING => "string",
        Types::ARRAY => "array",
        Types::MAP => "hash",
        Types::STRUCT => "struct",
        Types::FUNCTION => "function",
        _ => "int",
    }
}

/// What arithmetic makes of values of these types: anything but a float stands for an int.
fn as_numbers(types: Types) -> Types {
    const FLOATS: Types = Types::FLOAT.union(Types::INFINITE);
    Types::FLOAT.when(types.intersects(FLOATS)) | Types::INT.when(!FLOATS.contains(types))
}

impl Dialect for Wrench {
    fn traits(&self) -> &'static Traits {
        &TRAITS
    }

    fn typing(&self) -> &'static dyn Typing {
        &typing::WrenchTyping
    }

    fn library(&self) -> Arc<Library> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            Library::built_in(
                &TRAITS,
                &[
                    (None, built_in!("languages/wrench/library")),
                    (None, built_in!("languages/wrench/device")),
                ],
            )
            .into()
        });
        LIBRARY.clone()
    }

    fn desk_functions(&self) -> &'static [&'static str] {
        &["print", "println"]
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

    fn omits_arguments(&self) -> bool {
        true
    }

    fn has_effect(&self, function: &Item) -> bool {
        let (space, name) = function.name.split_once("::").unwrap_or(("", &function.name));
        !matches!(space, "math" | "str" | "time" | "std")
            && !matches!(name, "count" | "peek" | "exists" | "isFunction")
            || name.ends_with("printf")
    }

    fn lower_statement(&self, lowering: &mut Lowering, node: ast::Stmt<'_>) -> Option<StmtKind> {
        self.statement(lowering, node)
    }

    fn lower_expr(&self, lowering: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
        self.expr(lowering, node)
    }

    fn operator(&self, token: SyntaxKind) -> Option<BinaryOp> {
        match token {
            SyntaxKind::Caret | SyntaxKind::CaretEq => Some(BinaryOp::BitXor),
            SyntaxKind::AmpAmp => Some(BinaryOp::EagerAnd),
            SyntaxKind::PipePipe => Some(BinaryOp::EagerOr),
            _ => None,
        }
    }

    fn reads_names_in_text(&self, function: &str) -> bool {
        matches!(function, "sys::isFunction" | "sys::importCompile")
    }

    fn spelling(&self, name: &str) -> Fact {
        self.key(&Constant::Str(name.into())).into()
    }

    fn key(&self, constant: &Constant) -> Constant {
        Scalar::from(constant).unary(UnaryOp::Hash).into()
    }

    fn member_keywords(&self) -> &'static [&'static str] {
        &INTRINSICS
    }

    fn function_keyword(&self, function: &Function) -> &'static str {
        if function.is_struct { "struct" } else { "function" }
    }

    fn declaration_keywords(&self, symbol: &Symbol) -> &'static str {
        match symbol.kind {
            SymbolKind::Parameter => "",
            _ if symbol.is_constant => "enum",
            _ => "var",
        }
    }

    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)] {
        &[
            ("function", "function name() {}", "function ${1:name}($2) {\n\t$0\n}"),
            ("struct", "struct Name {}", "struct ${1:Name} {\n\tvar ${2:member} = ${3:0};$0\n}"),
            ("if", "if () {}", "if (${1:condition}) {\n\t$0\n}"),
            ("while", "while () {}", "while (${1:condition}) {\n\t$0\n}"),
            (
                "for",
                "for (var i = 0; i < n; i++) {}",
                "for (var ${1:i} = 0; $1 < ${2:count}; $1++) {\n\t$0\n}",
            ),
            ("foreach", "for (var item : items) {}", "for (var ${1:item} : ${2:items}) {\n\t$0\n}"),
            (
                "switch",
                "switch () { case: }",
                "switch (${1:value}) {\n\tcase ${2:label}:\n\t\t$0\n\t\tbreak;\n}",
            ),
        ]
    }

    fn literal(&self, token: Token<'_>) -> Option<Constant> {
        let text = token.text();
        let scalar = match token.kind() {
            SyntaxKind::Str => return Some(Constant::from_bytes(&literal::bytes(text))),
            SyntaxKind::Int => Scalar::Int(literal::integer(text)?),
            SyntaxKind::Float => Scalar::Float(literal::float(text)?),
            SyntaxKind::Char => {
                Scalar::Int(literal::bytes(text).first().map_or(0, |&byte| byte.into()))
            }
            keyword => (keyword == SyntaxKind::TrueKw).into(),
        };
        Some(scalar.into())
    }

    fn type_name(&self, single: Types) -> &'static str {
        type_name(single)
    }

    fn show(&self, constant: &Constant) -> String {
        match (constant.bytes(), Scalar::from(constant)) {
            (Some(bytes), _) => format!("{:?}", String::from_utf8_lossy(bytes)),
            (None, Scalar::Float(float)) => format!("{float:?}"),
            (None, int) => int.text(),
        }
    }

    fn is_true(&self, constant: &Constant) -> bool {
        constant.bytes().is_some() || Scalar::from(constant).is_true()
    }

    fn unary(&self, op: UnaryOp, operand: &Fact) -> Outcome {
        Ok(match (op, &operand.constant) {
            (UnaryOp::Count, Some(text)) if let Some(bytes) = text.bytes() => {
                Constant::int(bytes.len() as i64).into()
            }
            (_, Some(constant)) => Constant::from(Scalar::from(constant).unary(op)).into(),
            (UnaryOp::Negate, _) => as_numbers(operand.types).into(),
            (UnaryOp::ToFloat, _) => Types::FLOAT.into(),
            _ => Types::INT.into(),
        })
    }

    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome {
        let divisor = right.constant.as_ref().map(|it| Scalar::from(it).int());
        if op == BinaryOp::Remainder && divisor == Some(0) {
            return Err(REMAINDER_BY_ZERO.to_owned());
        }
        let sides = [left.types, right.types];
        if op == BinaryOp::Add && sides.contains(&Types::STRING) {
            return Ok(Types::STRING.into());
        }
        if let (Some(left), Some(right)) = (&left.constant, &right.constant)
            && let Some(result) = Scalar::from(left).binary(op, right.into())
        {
            return Ok(Constant::from(result).into());
        }
        if arithmetic::floats(op, 0.0, 0.0).is_none() {
            return Ok(Types::INT.into());
        }
        let [left, right] = sides.map(as_numbers);
        let joined = Types::STRING
            .when(op == BinaryOp::Add && (sides[0] | sides[1]).contains(Types::STRING));
        Ok((joined | ((left | right) & Types::FLOAT) | (left & right)).into())
    }

    fn step(&self, _: BinaryOp, operand: &Fact) -> Outcome {
        Ok(as_numbers(operand.types).into())
    }

    fn index(&self, object: &Fact, _: &Fact, _: bool) -> Outcome {
        Ok(if object.types == Types::STRING { Types::INT.into() } else { Fact::ANY })
    }

    fn iterate(&self, collection: &Fact) -> Result<[Types; 2], String> {
        Ok(match collection.types {
            Types::STRING => [Types::INT; 2],
            Types::ARRAY => [Types::INT, Types::ANY],
            _ => [Types::ANY; 2],
        })
    }
}
