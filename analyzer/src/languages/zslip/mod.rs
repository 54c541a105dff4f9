//! zSlip.

pub mod arithmetic;
mod operators;
mod rules;
mod typing;
pub mod values;

use std::sync::{Arc, LazyLock};

use mote_syntax::{SyntaxKind, Token, zslip::literal};

use crate::{
    Constant, Fact, Number, Traits, TypeName, Types,
    dialect::{Dialect, Outcome},
    hir::{BinaryOp, Function, UnaryOp},
    infer::Typing,
    library::{Library, built_in},
    resolve::{Symbol, SymbolKind},
    rules::Rule,
};

pub(crate) struct ZSlip;

static TRAITS: Traits =
    Traits { postfix_gives_old_value: false, compiles_raw_bytes: false, ..Traits::USUAL };

impl Dialect for ZSlip {
    fn traits(&self) -> &'static Traits {
        &TRAITS
    }

    fn key(&self, constant: &Constant) -> Constant {
        match constant.number() {
            Some(Number::Float(float)) if float.fract() == 0.0 => Number::truncate(float),
            other => other,
        }
        .map_or_else(|| constant.clone(), Constant::Number)
    }

    fn typing(&self) -> &'static dyn Typing {
        &typing::ZSlipTyping
    }

    fn library(&self) -> Arc<Library> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            Library::built_in(&TRAITS, &[(None, built_in!("languages/zslip/library"))]).into()
        });
        LIBRARY.clone()
    }

    fn rules(&self) -> &'static [&'static Rule] {
        rules::ALL
    }

    fn function_keyword(&self, _: &Function) -> &'static str {
        "fn"
    }

    fn declaration_keywords(&self, symbol: &Symbol) -> &'static str {
        match (symbol.is_constant, symbol.is_global) {
            _ if symbol.kind == SymbolKind::Parameter => "",
            (true, true) => "const global",
            (true, false) => "const",
            (false, true) => "let global",
            (false, false) => "let",
        }
    }

    fn declaration_modifiers(&self, of_parameter: bool) -> &'static [&'static str] {
        const ALL: &[&str] = &[
            "local", "global", "bool", "bit", "byte", "num", "float", "string", "fn", "map", "obj",
        ];
        if of_parameter { &ALL[2..] } else { ALL }
    }

    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)] {
        &[
            ("fn", "fn name() {}", "fn ${1:name}($2) {\n\t$0\n}"),
            ("if", "if () {}", "if (${1:condition}) {\n\t$0\n}"),
            ("while", "while () {}", "while (${1:condition}) {\n\t$0\n}"),
            (
                "for",
                "for (let i = 0; i < n; i++) {}",
                "for (let ${1:i} = 0; $1 < ${2:count}; $1++) {\n\t$0\n}",
            ),
            ("forin", "for (let item in items) {}", "for (let ${1:item} in ${2:items}) {\n\t$0\n}"),
            (
                "switch",
                "switch () { case: }",
                "switch (${1:value}) {\n\tcase ${2:label}:\n\t\t$0\n\t\tbreak;\n}",
            ),
        ]
    }

    fn literal(&self, token: Token<'_>) -> Option<Constant> {
        let text = token.text();
        Some(match token.kind() {
            SyntaxKind::NullKw => Constant::Null,
            SyntaxKind::TrueKw => Constant::Bool(true),
            SyntaxKind::FalseKw => Constant::Bool(false),
            SyntaxKind::Int | SyntaxKind::Float | SyntaxKind::InfiniteKw => {
                Constant::Number(arithmetic::parse(text)?)
            }
            SyntaxKind::Str => Constant::Str(literal::string(text).into()),
            SyntaxKind::TemplateText => Constant::Str(literal::template_text(text).into()),
            _ => Constant::Type(TypeName::from_keyword(text)?),
        })
    }

    fn type_name(&self, single: Types) -> &'static str {
        values::type_name(single)
    }

    fn show(&self, constant: &Constant) -> String {
        values::excerpt(constant)
    }

    fn is_true(&self, constant: &Constant) -> bool {
        values::is_true(constant)
    }

    fn unary(&self, op: UnaryOp, operand: &Fact) -> Outcome {
        operators::unary(op, operand)
    }

    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome {
        operators::binary(op, left, right)
    }

    fn step(&self, op: BinaryOp, operand: &Fact) -> Outcome {
        operators::step(op, operand)
    }

    fn index(&self, object: &Fact, index: &Fact, is_write: bool) -> Outcome {
        operators::index(object, index, is_write)
    }

    fn slice(&self, object: &Fact, bounds: &[&Fact]) -> Outcome {
        operators::slice(object, bounds)
    }

    fn iterate(&self, collection: &Fact) -> Result<[Types; 2], String> {
        match collection.types {
            types if types.contains(Types::MAP) => Ok([Types::ANY, Types::ANY]),
            types if types.contains(Types::ARRAY) => Ok([Types::INT, Types::ANY]),
            types if types.contains(Types::STRING) => Ok([Types::INT, Types::STRING]),
            types => Err(format!("a loop cannot go over {}", values::noun(types))),
        }
    }

    fn store(&self, ty: TypeName, value: &Fact) -> Outcome {
        if let Some(constant) = &value.constant {
            return values::store(ty, constant.clone()).map(Fact::from);
        }
        match value.types & values::storable(ty) {
            none if none.is_empty() => Err(values::store_mismatch(ty, value.types)),
            Types::NULL => Ok(Types::NULL.into()),
            fitting => Ok(match ty {
                TypeName::Obj | TypeName::Map => fitting,
                TypeName::Num => operators::promoted(fitting),
                TypeName::Float => Types::FLOAT | (fitting & Types::INFINITE),
                _ => ty.types(),
            }
            .into()),
        }
    }

    fn fold_call(&self, function: &str, argument: &Constant) -> Option<Constant> {
        (function == "type").then(|| values::type_of(argument.types()))
    }

    fn convert(&self, ty: TypeName, value: &Fact) -> Outcome {
        match &value.constant {
            Some(constant) => values::convert(ty, constant.clone()).map(Fact::from),
            None if values::convertible(ty).intersects(value.types) => Ok(ty.types().into()),
            None => Err(values::conversion_mismatch(ty, value.types)),
        }
    }
}
