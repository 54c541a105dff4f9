//! What the shared analysis asks about a language.

use std::sync::Arc;

use mote_syntax::{
    Language, SyntaxKind, Token, Tree, ast, embedded::Container, expansion::Expansion,
};

use crate::{
    Constant, Environment, Fact, Level, Traits, TypeName, Types,
    embedded::Contents,
    hir::{BinaryOp, ExprKind, Function, StmtKind, UnaryOp},
    ide::{Awaited, Completion},
    infer::Typing,
    library::{Item, Library},
    lower::Lowering,
    project::loads::Loader,
    resolve::Symbol,
    rules::Rule,
};

/// What an operation gives, or why it must fail.
pub(crate) type Outcome = Result<Fact, String>;

pub(crate) trait Dialect: Sync {
    fn traits(&self) -> &'static Traits;

    fn typing(&self) -> &'static dyn Typing;

    fn library(&self) -> Arc<Library>;

    /// The rules that apply on top of the shared ones.
    fn rules(&self) -> &'static [&'static Rule];

    /// The level of a rule in this language, unless the user chooses another.
    fn level(&self, rule: &Rule) -> Level {
        rule.level
    }

    /// Whether an error of this rule keeps a script from starting.
    fn refuses(&self, _rule: &Rule) -> bool {
        true
    }

    /// The library functions that only mote's own host has, unless a description names them.
    fn desk_functions(&self) -> &'static [&'static str] {
        &[]
    }

    /// What `text` holds, if it is a container that is made for this language.
    fn contents(&self, _: Container, _text: &str, _: &Environment) -> Option<Contents> {
        None
    }

    /// Whether leaving out arguments is an accepted way to make them optional.
    fn omits_arguments(&self) -> bool {
        false
    }

    /// Whether a function of the library or the host changes something.
    fn has_effect(&self, _function: &Item) -> bool {
        false
    }

    /// Whether a library function's first two arguments are a container and a position in it.
    fn indexes(&self, _function: &Item) -> bool {
        false
    }

    /// Lowers a statement that is this language's own.
    fn lower_statement(&self, _lowering: &mut Lowering, _node: ast::Stmt<'_>) -> Option<StmtKind> {
        None
    }

    /// Lowers an expression that is this language's own.
    fn lower_expr(&self, _lowering: &mut Lowering, _node: ast::Expr<'_>) -> Option<ExprKind> {
        None
    }

    /// Goes over the lowered script as a whole.
    fn finish_lowering(&self, _lowering: &mut Lowering, _tree: &Tree, _environment: &Environment) {}

    /// The script as its preprocessor leaves it, if that changes anything.
    fn expand(&self, _text: &Arc<str>, _environment: &Environment) -> Option<Expansion> {
        None
    }

    /// The path of each file that `text` includes, as it is written.
    fn included_paths(&self, _text: &Arc<str>) -> Vec<String> {
        Vec::new()
    }

    /// The library function that gives the module that its argument names.
    fn module_loader(&self) -> Option<&'static str> {
        None
    }

    /// How the library's `function` finds the file that it gives as a module, if it does.
    fn loader(&self, _function: &str) -> Option<Loader> {
        None
    }

    /// Why `old` cannot be called `new` even if nothing in the script would mind.
    fn objection_to_rename(&self, _old: &str, _new: &str) -> Option<String> {
        None
    }

    /// Whether the language itself calls a function, or a member, of this name.
    fn is_hook(&self, _name: &str, _is_member: bool) -> bool {
        false
    }

    /// Whether this function of the library takes text that may name the script's variables.
    fn reads_names_in_text(&self, _function: &str) -> bool {
        false
    }

    /// The meaning of an operator, where that is not the usual one.
    fn operator(&self, _token: SyntaxKind) -> Option<BinaryOp> {
        None
    }

    /// What an intrinsic operation, or `new` of a library's type, gives.
    fn result_of(&self, _operation: &str) -> Types {
        Types::ANY
    }

    /// The value of a name that stands for its spelling.
    fn spelling(&self, _name: &str) -> Fact {
        Fact::ANY
    }

    /// A constant in the form in which keys and `case` labels are told apart.
    fn key(&self, constant: &Constant) -> Constant {
        constant.clone()
    }

    /// The words that can follow a dot on any value.
    fn member_keywords(&self) -> &'static [&'static str] {
        &[]
    }

    /// Narrows the completions for a word that follows `line`, and says how many bytes of that belong to it.
    fn narrow_completions(&self, _line: &str, _found: &mut Vec<Completion>) -> u32 {
        0
    }

    /// The package or the path that is being typed at the end of `line`.
    fn awaited_import<'l>(&self, _line: &'l str) -> Option<Awaited<'l>> {
        None
    }

    /// Whether a function can use the top-level `name` without capturing it.
    fn is_seen_in_functions(&self, _name: &str) -> bool {
        true
    }

    /// The keyword that declares a function.
    fn function_keyword(&self, function: &Function) -> &'static str;

    /// The keywords that a variable is shown as declared with.
    fn declaration_keywords(&self, symbol: &Symbol) -> &'static str;

    /// The keywords that may stand before the name of a new variable or parameter.
    fn declaration_modifiers(&self, _of_parameter: bool) -> &'static [&'static str] {
        &[]
    }

    /// Statements to fill in: a label, a description, and text with numbered stops.
    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)];

    /// The value of a literal, or of the text in a template; `None` if it is malformed.
    fn literal(&self, token: Token<'_>) -> Option<Constant>;

    /// The language's name for one type.
    fn type_name(&self, single: Types) -> &'static str;

    /// A constant as it would be written in a script.
    fn show(&self, constant: &Constant) -> String;

    fn is_true(&self, constant: &Constant) -> bool;

    fn unary(&self, op: UnaryOp, operand: &Fact) -> Outcome;

    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome;

    /// `++` or `--`.
    fn step(&self, op: BinaryOp, operand: &Fact) -> Outcome {
        self.binary(op, operand, &Types::INT.into())
    }

    fn index(&self, _object: &Fact, _index: &Fact, _is_write: bool) -> Outcome {
        Ok(Fact::ANY)
    }

    fn slice(&self, _object: &Fact, _bounds: &[&Fact]) -> Outcome {
        Ok(Fact::ANY)
    }

    /// What `for ... in` takes from `collection`: the keys and the values.
    fn iterate(&self, collection: &Fact) -> Result<[Types; 2], String>;

    /// What a variable declared as `ty` holds once `value` is stored in it.
    fn store(&self, _ty: TypeName, value: &Fact) -> Outcome {
        Ok(value.clone())
    }

    /// The result of calling a type.
    fn convert(&self, _ty: TypeName, _value: &Fact) -> Outcome {
        Ok(Fact::ANY)
    }

    /// The result of a library function for one constant argument, if it is worth knowing.
    fn fold_call(&self, _function: &str, _argument: &Constant) -> Option<Constant> {
        None
    }

    /// A set of types in words: "num or string".
    fn describe(&self, types: Types) -> String {
        types.describe(|single| self.type_name(single))
    }
}

/// The way to every language's dialect, which the registry hands to the shared code.
#[derive(Clone, Copy, Debug)]
pub struct Dialects(pub(crate) fn(Language) -> &'static dyn Dialect);

impl Dialects {
    pub(crate) fn of(self, language: Language) -> &'static dyn Dialect {
        (self.0)(language)
    }
}
