//! CovScript.

mod folding;
mod lower;
mod rules;
mod typing;

use std::sync::{Arc, LazyLock};

use mote_syntax::{SyntaxKind, Token, ast, covscript::literal};

pub use self::{
    folding::{is_folded, needs_variable},
    rules::{BROKEN_FEATURE, FLOAT_ROUNDING, SET_IS_NOT_CLEARED, STACK_EXHAUSTED, TELL_FAILS},
};
use crate::{
    Constant, Fact, Level, Number, Traits, Types,
    dialect::{Dialect, Outcome},
    hir::{BinaryOp, ExprKind, Function, StmtKind, UnaryOp},
    ide::Awaited,
    infer::Typing,
    library::{IMPORTED, Library, built_in},
    lower::Lowering,
    project::loads::Loader,
    resolve::{Symbol, SymbolKind},
    rules::Rule,
    traits::{Scoping, Storage, Switch},
    types::ObjectModel,
};

pub(crate) struct CovScript {
    pub(crate) is_of_2017: bool,
}

const CURRENT: Traits = Traits {
    scoping: Scoping::Dynamic,
    storage: Storage::Cells,
    objects: ObjectModel::Declared,
    switch: Switch::Lookup,
    has_packages: true,
    ..Traits::USUAL
};

static TRAITS: Traits = CURRENT;
static TRAITS_OF_2017: Traits = Traits { no_result: Constant::Number(Number::Int(0)), ..CURRENT };

const NUMBER: Types = Types::INT.union(Types::FLOAT);

/// The modules whose functions are also methods, and of what.
const RECEIVERS: [(&str, Types); 5] = [
    ("array", Types::ARRAY),
    ("string", Types::STRING),
    ("hash_map", Types::MAP),
    ("char", Types::BYTE),
    ("number", NUMBER),
];

/// The same for the library's objects.
const OBJECTS: [&str; 18] = [
    "iostream.ostream",
    "iostream.istream",
    "iostream.char_buff",
    "list",
    "list.iterator",
    "array.iterator",
    "hash_set",
    "pair",
    "exception",
    "fiber",
    "runtime.time_type",
    "system.path.info",
    "regex",
    "regex.result",
    "sqlite",
    "sqlite.statement",
    "darwin.drawable",
    "darwin.core",
];

pub fn type_name(single: Types) -> &'static str {
    match single {
        Types::NULL => "null",
        Types::BOOL => "boolean",
        Types::BYTE => "char",
        Types::STRING => "string",
        Types::ARRAY => "array",
        Types::MAP => "hash_map",
        Types::STRUCT => "object",
        Types::FUNCTION => "function",
        Types::TYPE => "type",
        _ => "number",
    }
}

impl Dialect for CovScript {
    fn is_hook(&self, name: &str, is_member: bool) -> bool {
        let is_of_life = matches!(name, "initialize" | "duplicate" | "finalize");
        let is_of_value = matches!(name, "equal" | "hash" | "to_string");
        let is_operator = name.starts_with("op_")
            || matches!(name, "less" | "less_equal" | "greater" | "greater_equal");
        is_member && (is_of_life || is_of_value || is_operator)
    }

    fn reads_names_in_text(&self, function: &str) -> bool {
        matches!(function, "context.build" | "context.link_var" | "context.unlink_var")
    }

    fn traits(&self) -> &'static Traits {
        if self.is_of_2017 { &TRAITS_OF_2017 } else { &TRAITS }
    }

    fn typing(&self) -> &'static dyn Typing {
        &typing::CovScriptTyping
    }

    fn library(&self) -> Arc<Library> {
        static LIBRARY: LazyLock<Arc<Library>> = LazyLock::new(|| {
            let sections = [
                (None, built_in!("languages/covscript/library")),
                (Some(IMPORTED), built_in!("languages/covscript/extensions")),
            ];
            let mut library = Library::built_in(&TRAITS, &sections);
            for (module, receiver) in
                RECEIVERS.into_iter().chain(OBJECTS.map(|it| (it, Types::STRUCT)))
            {
                library.add_methods(module, receiver);
            }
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
        rules::stops_compiler(rule)
    }

    fn lower_statement(&self, lowering: &mut Lowering, node: ast::Stmt<'_>) -> Option<StmtKind> {
        match node {
            ast::Stmt::Package(it) if self.is_of_2017 => lower::own_package(lowering, it),
            _ => lower::statement(lowering, node),
        }
    }

    fn lower_expr(&self, lowering: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
        self.expr(lowering, node)
    }

    fn operator(&self, token: SyntaxKind) -> Option<BinaryOp> {
        match token {
            SyntaxKind::AmpAmp | SyntaxKind::AndKw if self.is_of_2017 => Some(BinaryOp::EagerAnd),
            SyntaxKind::PipePipe | SyntaxKind::OrKw if self.is_of_2017 => Some(BinaryOp::EagerOr),
            _ => None,
        }
    }

    fn result_of(&self, operation: &str) -> Types {
        match operation {
            "array" | "#array" => Types::ARRAY,
            "hash_map" | "#map" => Types::MAP,
            "string" => Types::STRING,
            "boolean" => Types::BOOL,
            "char" => Types::BYTE,
            "number" | "integer" | "float" | "#float" => NUMBER,
            "list" | "hash_set" | "pair" | "#pair" => Types::STRUCT,
            _ => Types::ANY,
        }
    }

    fn loader(&self, function: &str) -> Option<Loader> {
        match function {
            "context.import" | "runtime.import" => Some(Loader::Package),
            "context.source_import" | "runtime.source_import" => Some(Loader::Path),
            _ => None,
        }
    }

    fn awaited_import<'l>(&self, line: &'l str) -> Option<Awaited<'l>> {
        let list = line.trim_start().strip_prefix("import")?.strip_prefix([' ', '\t'])?;
        let last = list.rsplit(',').next()?.trim_start();
        let is_name = last.chars().all(|c| c.is_alphanumeric() || c == '_');
        (is_name && !list.contains('#')).then_some(Awaited::Package(last))
    }

    fn function_keyword(&self, function: &Function) -> &'static str {
        if function.is_struct { "struct" } else { "function" }
    }

    fn declaration_keywords(&self, symbol: &Symbol) -> &'static str {
        match symbol.kind {
            SymbolKind::Parameter => "",
            SymbolKind::Namespace(_) => "namespace",
            SymbolKind::Import(_) => "import",
            _ if symbol.is_constant => "constant",
            _ => "var",
        }
    }

    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)] {
        &[
            ("function", "function name() ... end", "function ${1:name}($2)\n\t$0\nend"),
            (
                "struct",
                "struct name ... end",
                "struct ${1:name}\n\tvar ${2:member} = ${3:0}$0\nend",
            ),
            ("if", "if ... end", "if ${1:condition}\n\t$0\nend"),
            ("while", "while ... end", "while ${1:condition}\n\t$0\nend"),
            (
                "for",
                "for i = 0, i < n, ++i ... end",
                "for ${1:i} = 0, $1 < ${2:count}, ++$1\n\t$0\nend",
            ),
            ("foreach", "foreach it in items ... end", "foreach ${1:it} in ${2:items}\n\t$0\nend"),
            ("try", "try ... catch e ... end", "try\n\t$1\ncatch ${2:e}\n\t$0\nend"),
        ]
    }

    fn literal(&self, token: Token<'_>) -> Option<Constant> {
        let text = token.text();
        let float = || {
            text.match_indices('.')
                .nth(1)
                .map_or(text, |(at, _)| &text[..at])
                .parse()
                .ok()
                .map(Number::Float)
        };
        Some(match token.kind() {
            SyntaxKind::Str => Constant::Str(literal::text(text).0.into()),
            SyntaxKind::Char => Constant::Byte(literal::text(text).0.bytes().next()?),
            SyntaxKind::Int if !self.is_of_2017 => {
                Constant::Number(text.parse().ok().map(Number::Int).or_else(float)?)
            }
            SyntaxKind::Int | SyntaxKind::Float => Constant::Number(float()?),
            SyntaxKind::NullKw => Constant::Null,
            keyword => Constant::Bool(keyword == SyntaxKind::TrueKw),
        })
    }

    fn type_name(&self, single: Types) -> &'static str {
        type_name(single)
    }

    fn show(&self, constant: &Constant) -> String {
        match constant {
            Constant::Str(text) => format!("{text:?}"),
            &Constant::Byte(byte) => format!("{:?}", char::from(byte)),
            Constant::Bool(truth) => truth.to_string(),
            Constant::Number(Number::Int(int)) => int.to_string(),
            Constant::Number(number) => number.to_float().to_string(),
            _ => "null".to_owned(),
        }
    }

    fn is_true(&self, constant: &Constant) -> bool {
        *constant == Constant::Bool(true)
    }

    fn unary(&self, op: UnaryOp, operand: &Fact) -> Outcome {
        Ok(match (op, &operand.constant) {
            (UnaryOp::Not, _) => Types::BOOL.into(),
            (UnaryOp::Dereference, _) => Fact::ANY,
            (_, Some(Constant::Number(Number::Int(int)))) => {
                Constant::int(int.wrapping_neg()).into()
            }
            (_, Some(Constant::Number(Number::Float(float)))) => {
                Constant::Number(Number::Float(-float)).into()
            }
            _ => NUMBER.into(),
        })
    }

    /// The left operand decides, and a struct's hooks can give anything.
    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome {
        Ok(match left.types {
            _ if op.is_comparison() || matches!(op, BinaryOp::EagerAnd | BinaryOp::EagerOr) => {
                Types::BOOL
            }
            Types::STRING | Types::ARRAY => left.types,
            types if NUMBER.contains(types) && !right.types.intersects(NUMBER) => {
                let right = self.describe(right.types);
                return Err(format!(
                    "`{}` cannot be used on a number and this {right}",
                    op.symbol()
                ));
            }
            types if NUMBER.contains(types) => NUMBER,
            _ => Types::ANY,
        }
        .into())
    }

    fn index(&self, object: &Fact, _: &Fact, _: bool) -> Outcome {
        Ok(if object.types == Types::STRING { Types::BYTE.into() } else { Fact::ANY })
    }

    fn iterate(&self, collection: &Fact) -> Result<[Types; 2], String> {
        Ok([Types::INT, if collection.types == Types::STRING { Types::BYTE } else { Types::ANY }])
    }
}
