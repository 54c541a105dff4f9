//! A script as flat arrays of expressions and statements, free of layout and of syntax errors.
//!
//! Parts come before the whole and otherwise follow the text, so many passes are one plain loop.

mod operators;
mod queries;

use std::ops::Index;

use la_arena::{Arena, Idx};
use mote_syntax::TextRange;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

pub use self::operators::{BinaryOp, LogicalOp, UnaryOp};
use crate::{Constant, TypeName};

pub type ExprId = Idx<Expr>;
pub type StmtId = Idx<Stmt>;
pub type FunctionId = Idx<Function>;
pub type BindingId = Idx<Binding>;

/// Stands among a script's hooks if it may watch a variable.
pub const WATCH: &str = "watch";

#[derive(Debug, Default)]
pub struct Hir {
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub functions: Arena<Function>,
    pub bindings: Arena<Binding>,
    /// The statements of the file itself.
    pub main: Box<[StmtId]>,
    /// Whether other files import this one, and so may use its top-level names.
    pub is_package: bool,
    /// The operations that the script has hooks or watches for, in its language's words.
    pub hooks: FxHashSet<SmolStr>,
    /// The members that a statement cannot do without, as in fscript's `if (o.quiet) {} else {}`.
    pub required_members: FxHashSet<ExprId>,
    /// The assignments that replace a value by a part of itself, as in fscript's `head = head.next`.
    pub descents: FxHashSet<ExprId>,
    /// Names in text that the parser skipped. Each may be a use or a declaration.
    pub(crate) skipped_names: FxHashSet<SmolStr>,
    /// Every name that the script may give to an entry of a map.
    pub(crate) member_names: FxHashSet<SmolStr>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: SmolStr,
    pub range: TextRange,
}

/// A name being declared.
#[derive(Debug)]
pub struct Binding {
    pub name: Name,
    pub ty: Option<TypeName>,
    /// Declared by being used, without a keyword.
    pub is_implicit: bool,
}

/// A name being used.
#[derive(Debug)]
pub struct NameRef {
    pub text: SmolStr,
    /// The name itself, without any qualifier.
    pub range: TextRange,
    pub namespace: Namespace,
    /// Whether it skips the function's own names.
    pub is_global: bool,
    /// What it declares, unless the name exists already.
    pub declares: Option<BindingId>,
    pub fallback: Fallback,
}

/// Names in different namespaces never clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    /// Only in languages whose functions are not values.
    Function,
    Label,
    /// Variables that are found by name when the script runs, and that the host shares.
    Context,
}

/// What a name means if nothing declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    Error,
    /// A value made from its spelling.
    Spelling,
    /// Whatever the host has registered under it.
    Host,
    /// The variable of the context, which may turn out not to exist. Unless `is_optional`, that is a fault.
    Context {
        is_optional: bool,
    },
    /// A variable of some caller, or one that `using` has brought in.
    Dynamic,
}

impl NameRef {
    pub(crate) fn plain(Name { text, range }: Name) -> Self {
        Self {
            text,
            range,
            namespace: Namespace::Value,
            is_global: false,
            declares: None,
            fallback: Fallback::Error,
        }
    }
}

#[derive(Debug)]
pub struct Function {
    pub range: TextRange,
    pub name: Option<BindingId>,
    pub params: Box<[BindingId]>,
    /// From `(` to `)`.
    pub params_range: TextRange,
    pub body: StmtId,
    /// Its variables are the members of an instance, and it sees no global unless that is qualified.
    pub is_struct: bool,
    /// The name under which a method gets its object, or else a lambda itself.
    pub implicit: Option<BindingId>,
    pub is_method: bool,
    /// Whether it is declared to replace an inherited method.
    pub overrides: bool,
    /// Whether its one parameter takes all arguments as an array.
    pub is_variadic: bool,
    /// The variables that it takes with it, each with its value where the function is defined.
    pub captures: Box<[(BindingId, ExprId)]>,
    /// The parameters and captures that are declared to share a cell.
    pub references: Box<[BindingId]>,
    /// The value of each `return`.
    pub returns: Box<[Option<ExprId>]>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub range: TextRange,
}

#[derive(Debug)]
pub enum ExprKind {
    /// Left out or malformed.
    Missing,
    Literal(Constant),
    Name(NameRef),
    Template(Box<[ExprId]>),
    Array(Box<[ExprId]>),
    Map(Box<[(ExprId, ExprId)]>),
    Function(FunctionId),
    Paren(ExprId),
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    /// `&&` or `||`, where the right side runs only if it has to.
    Logical {
        op: LogicalOp,
        left: ExprId,
        right: ExprId,
    },
    /// `=`, or with `op` a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
    },
    /// `++` or `--`.
    Step {
        op: BinaryOp,
        target: ExprId,
        is_postfix: bool,
    },
    Call {
        callee: ExprId,
        args: Box<[ExprId]>,
    },
    Index {
        object: ExprId,
        index: ExprId,
    },
    Slice {
        object: ExprId,
        left: Option<ExprId>,
        right: Option<ExprId>,
        is_from_end: bool,
    },
    Member {
        object: ExprId,
        name: Name,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// An array as its declaration makes it: `items`, or else `size` zeros.
    SizedArray {
        size: Option<ExprId>,
        items: Option<ExprId>,
    },
    /// An operation that only its language's library knows. If it `stores` its operands, it is given copies.
    Intrinsic {
        name: &'static str,
        args: Box<[ExprId]>,
        stores: bool,
    },
    /// Makes `target` another name for the cell of `value`.
    Rebind {
        target: ExprId,
        value: ExprId,
    },
    /// Assigns the elements of an array.
    Unpack {
        targets: Box<[ExprId]>,
        value: ExprId,
    },
    /// A statement, for the value of its last expression.
    Stmt(StmtId),
    /// The integers from `start` until one equals `end`, as what a loop goes over.
    Count {
        start: ExprId,
        end: ExprId,
        step: ExprId,
    },
    /// An instance of a struct, with values for members by name or in order.
    New {
        callee: ExprId,
        args: Box<[ExprId]>,
        values: Box<[(Option<Name>, ExprId)]>,
    },
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub range: TextRange,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Expr(ExprId),
    Declare(Declaration),
    MultiAssign {
        targets: Box<[ExprId]>,
        values: Box<[ExprId]>,
    },
    Function(FunctionId),
    Block(Box<[StmtId]>),
    If {
        branches: Box<[(ExprId, StmtId)]>,
        otherwise: Option<StmtId>,
    },
    Loop(Loop),
    ForEach(ForEach),
    Switch {
        subject: ExprId,
        cases: Box<[Case]>,
    },
    Return(Option<ExprId>),
    Break,
    Continue,
    /// The declarations of its members.
    Enum(Box<[StmtId]>),
    Label(BindingId),
    Goto(ExprId),
    /// Statements that open no scope.
    Group(Box<[StmtId]>),
    Try {
        body: StmtId,
        exception: Option<BindingId>,
        handler: StmtId,
    },
    Throw(ExprId),
    Namespace {
        name: Option<BindingId>,
        body: Box<[StmtId]>,
    },
    /// A type. The function's body declares its members.
    Struct {
        function: FunctionId,
        base: Option<ExprId>,
    },
    Import {
        name: BindingId,
        path: Box<[Name]>,
    },
    Using(ExprId),
}

#[derive(Debug, Default)]
pub struct Declaration {
    pub bindings: Box<[BindingId]>,
    pub values: Box<[ExprId]>,
    pub is_constant: bool,
    pub is_global: bool,
    /// Whether the names share the cells of their values, rather than get copies.
    pub is_link: bool,
    /// Whether the one value is an array with an element for each name.
    pub is_unpacked: bool,
}

/// `while`, `do` and the three-part `for`.
#[derive(Debug)]
pub struct Loop {
    pub init: Box<[StmtId]>,
    pub condition: Option<ExprId>,
    pub step: Box<[StmtId]>,
    pub body: StmtId,
    /// Whether the body runs once before the condition is tested.
    pub runs_first: bool,
    /// Whether the step runs once more after a `break`.
    pub steps_last: bool,
}

#[derive(Debug)]
pub struct ForEach {
    /// The value, or the key and the value.
    pub variables: Declaration,
    /// The same, where they are assigned to rather than declared.
    pub targets: Box<[ExprId]>,
    pub collection: ExprId,
    pub body: StmtId,
}

#[derive(Debug)]
pub struct Case {
    pub range: TextRange,
    /// `None` for `default`.
    pub label: Option<ExprId>,
    pub body: Box<[StmtId]>,
}

impl Function {
    pub(crate) fn new(range: TextRange, name: Option<BindingId>, body: StmtId) -> Self {
        Self {
            range,
            name,
            params: [].into(),
            params_range: range,
            body,
            is_struct: false,
            implicit: None,
            is_method: false,
            overrides: false,
            is_variadic: false,
            captures: [].into(),
            references: [].into(),
            returns: [].into(),
        }
    }
}

impl Loop {
    pub(crate) fn new(condition: Option<ExprId>, body: StmtId) -> Self {
        Self {
            init: [].into(),
            condition,
            step: [].into(),
            body,
            runs_first: false,
            steps_last: false,
        }
    }
}

impl StmtKind {
    /// Whether a debugger stops before it.
    pub fn is_a_step(&self) -> bool {
        !matches!(
            self,
            Self::Empty
                | Self::Block(_)
                | Self::Group(_)
                | Self::Function(_)
                | Self::Struct { .. }
                | Self::Namespace { .. }
                | Self::Import { .. }
                | Self::Enum(_)
                | Self::Label(_)
                | Self::Try { .. }
        )
    }
}

impl ExprKind {
    /// The text of a string literal.
    pub(crate) fn text(&self) -> Option<&str> {
        match self {
            Self::Literal(Constant::Str(text)) => Some(text),
            _ => None,
        }
    }

    /// Visits the expressions directly inside this one, in text order.
    pub fn for_each_operand(&self, mut visit: impl FnMut(ExprId)) {
        match *self {
            Self::Missing
            | Self::Literal(_)
            | Self::Name(_)
            | Self::Function(_)
            | Self::Stmt(_) => {}
            Self::Unpack { ref targets, value } => {
                targets.iter().copied().chain([value]).for_each(visit)
            }
            Self::Template(ref parts)
            | Self::Array(ref parts)
            | Self::Intrinsic { args: ref parts, .. } => parts.iter().copied().for_each(visit),
            Self::Map(ref entries) => {
                entries.iter().flat_map(|&(key, value)| [key, value]).for_each(visit)
            }
            Self::Paren(only)
            | Self::Unary { operand: only, .. }
            | Self::Step { target: only, .. }
            | Self::Member { object: only, .. } => visit(only),
            Self::Binary { left, right, .. }
            | Self::Logical { left, right, .. }
            | Self::Assign { target: left, value: right, .. }
            | Self::Rebind { target: left, value: right }
            | Self::Index { object: left, index: right } => {
                [left, right].into_iter().for_each(visit)
            }
            Self::Call { callee, ref args } => {
                visit(callee);
                args.iter().copied().for_each(visit);
            }
            Self::Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(visit)
            }
            Self::Count { start, end, step } => [start, end, step].into_iter().for_each(visit),
            Self::SizedArray { size, items } => size.into_iter().chain(items).for_each(visit),
            Self::New { callee, ref args, ref values } => {
                visit(callee);
                args.iter().chain(values.iter().map(|(_, value)| value)).copied().for_each(visit);
            }
            Self::Slice { object, left, right, .. } => {
                [Some(object), left, right].into_iter().flatten().for_each(visit);
            }
        }
    }
}

macro_rules! index_by {
    ($($item:ident in $arena:ident),*) => {$(
        impl Index<Idx<$item>> for Hir {
            type Output = $item;

            #[inline]
            fn index(&self, id: Idx<$item>) -> &$item {
                &self.$arena[id]
            }
        }
    )*};
}

index_by!(Expr in exprs, Stmt in stmts, Function in functions, Binding in bindings);
