//! Typed views of nodes. Accessors return `Option`, because half-typed code is the normal case.

use crate::{Node, SyntaxKind, TextRange, Token};

/// A node of known kind.
pub trait AstNode<'t>: Copy {
    fn cast(node: Node<'t>) -> Option<Self>;
    fn node(self) -> Node<'t>;

    fn range(self) -> TextRange {
        self.node().range()
    }
}

/// Declares wrappers named after their `SyntaxKind`. A field is `first`, `second` or `all` of the
/// children of one type.
macro_rules! nodes {
    ($($name:ident { $($field:ident: $which:ident $ty:ident),* })*) => {$(
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'t>(Node<'t>);

        impl<'t> AstNode<'t> for $name<'t> {
            #[inline]
            fn cast(node: Node<'t>) -> Option<Self> {
                (node.kind() == SyntaxKind::$name).then_some(Self(node))
            }

            #[inline]
            fn node(self) -> Node<'t> {
                self.0
            }
        }

        impl<'t> $name<'t> {
            $(nodes!(@accessor $field $which $ty);)*
        }
    )*};
    (@accessor $field:ident first $ty:ident) => {
        pub fn $field(self) -> Option<$ty<'t>> {
            self.0.children().find_map($ty::cast)
        }
    };
    (@accessor $field:ident second $ty:ident) => {
        pub fn $field(self) -> Option<$ty<'t>> {
            self.0.children().filter_map($ty::cast).nth(1)
        }
    };
    (@accessor $field:ident all $ty:ident) => {
        pub fn $field(self) -> impl Iterator<Item = $ty<'t>> + Clone {
            self.0.children().filter_map($ty::cast)
        }
    };
}

/// Declares a choice between nodes.
macro_rules! choice {
    ($name:ident { $($variant:ident($ty:ident),)* }) => {
        #[derive(Clone, Copy, Debug)]
        pub enum $name<'t> {
            $($variant($ty<'t>),)*
        }

        impl<'t> AstNode<'t> for $name<'t> {
            #[inline]
            fn cast(node: Node<'t>) -> Option<Self> {
                match node.kind() {
                    $(SyntaxKind::$ty => Some(Self::$variant($ty(node))),)*
                    _ => None,
                }
            }

            #[inline]
            fn node(self) -> Node<'t> {
                match self {
                    $(Self::$variant(it) => it.0,)*
                }
            }
        }
    };
}

choice!(Stmt {
    Block(Block),
    Empty(EmptyStmt),
    Expr(ExprStmt),
    Var(VarDecl),
    MultiAssign(MultiAssign),
    Fn(FnDecl),
    If(IfStmt),
    While(WhileStmt),
    DoWhile(DoWhileStmt),
    For(ForStmt),
    ForEach(ForEachStmt),
    Switch(SwitchStmt),
    Return(ReturnStmt),
    Break(BreakStmt),
    Continue(ContinueStmt),
    Label(LabelStmt),
    Goto(GotoStmt),
    Enum(EnumDecl),
    Scope(BlockStmt),
    Namespace(NamespaceDecl),
    Struct(StructDecl),
    Package(PackageDecl),
    Import(ImportDecl),
    Using(UsingDecl),
    Try(TryStmt),
    Throw(ThrowStmt),
});

choice!(Expr {
    Literal(Literal),
    Name(NameRef),
    Template(Template),
    Array(ArrayExpr),
    Map(MapExpr),
    Fn(FnExpr),
    Paren(ParenExpr),
    Prefix(PrefixExpr),
    Postfix(PostfixExpr),
    Binary(BinaryExpr),
    Assign(AssignExpr),
    Call(CallExpr),
    Index(IndexExpr),
    Slice(SliceExpr),
    Member(MemberExpr),
    Intrinsic(IntrinsicExpr),
    Conditional(ConditionalExpr),
    Cast(CastExpr),
    Decl(DeclExpr),
    New(NewExpr),
    Stmt(StmtExpr),
    Form(FormExpr),
    Sequence(SequenceExpr),
});

nodes! {
    SourceFile { statements: all Stmt }
    Name {}
    FieldName {}
    TypeName {}

    Block { statements: all Stmt }
    EmptyStmt {}
    ExprStmt { expr: first Expr }
    VarDecl { ty: first TypeName, names: all Name, values: first ExprList, definitions: all Definition }
    MultiAssign { targets: first ExprList, values: second ExprList }
    ExprList { exprs: all Expr }
    FnDecl { name: first Name, params: first ParamList, body: first Block, captures: first CaptureList }
    CaptureList { params: first ParamList }
    ParamList { params: all Param }
    Param { ty: first TypeName, name: first Name }
    IfStmt { branches: all IfBranch }
    IfBranch { condition: first Condition, body: first Stmt }
    Condition { expr: first Expr }
    WhileStmt { condition: first Condition, body: first Stmt }
    DoWhileStmt { body: first Stmt, condition: first Condition }
    ForStmt { header: first ForHeader, body: first Stmt }
    ForHeader { init: first ForInit, condition: first ForCondition, step: first ForStep }
    ForInit { statements: all Stmt }
    ForCondition { expr: first Expr }
    ForStep { statements: all Stmt }
    ForEachStmt { header: first ForEachHeader, body: first Stmt }
    ForEachHeader { variables: first VarDecl, targets: first ExprList, collection: first Expr }
    SwitchStmt { subject: first Condition, cases: first CaseList }
    CaseList { cases: all Case }
    Case { label: first Expr, statements: all Stmt }
    ReturnStmt { value: first Expr }
    BreakStmt {}
    ContinueStmt {}
    LabelStmt { name: first Name }
    GotoStmt { label: first NameRef }
    EnumDecl { name: first Name, list: first EnumList }
    EnumList { members: all EnumMember }
    Definition { name: first Name, pattern: first Pattern, value: first Expr }
    Pattern {}
    BlockStmt {}
    NamespaceDecl { name: first Name }
    StructDecl { name: first Name, base: first Expr }
    PackageDecl { name: first FieldName }
    ImportDecl { imports: all Import }
    Import { path: all FieldName, alias: first Name }
    UsingDecl { namespaces: all Expr }
    TryStmt { exception: first Name }
    ThrowStmt { value: first Expr }
    SequenceExpr { parts: all Expr }
    EnumMember { name: first Name, value: first Expr }

    Literal {}
    NameRef {}
    Template {}
    Interpolation { expr: first Expr }
    ArrayExpr { elements: all Expr }
    MapExpr { entries: all MapEntry }
    MapEntry { name: first FieldName, computed_key: first ComputedKey }
    ComputedKey { expr: first Expr }
    FnExpr { params: first ParamList, body: first Block, value: first Expr }
    ParenExpr { inner: first Expr }
    PrefixExpr { operand: first Expr }
    PostfixExpr { operand: first Expr }
    BinaryExpr { left: first Expr, right: second Expr }
    AssignExpr { target: first Expr, value: second Expr }
    CallExpr { callee: first Expr, args: first ArgList }
    ArgList { args: all Expr }
    IndexExpr { object: first Expr, index: second Expr }
    SliceExpr { object: first Expr }
    MemberExpr { object: first Expr, name: first FieldName }
    IntrinsicExpr { object: first Expr, args: first ArgList }
    ConditionalExpr { parts: all Expr }
    CastExpr { operand: first Expr }
    DeclExpr { name: first NameRef, operand: first Expr }
    NewExpr { callee: first NameRef, args: first ArgList, values: first InitList }
    InitList {}
    StmtExpr { statement: first Stmt }
    FormExpr { args: first ArgList }
}

/// Gives each type a method for the first token that is a direct child.
macro_rules! first_token {
    ($method:ident: $($name:ident),*) => {$(
        impl<'t> $name<'t> {
            pub fn $method(self) -> Option<Token<'t>> {
                self.0.tokens().next()
            }
        }
    )*};
}

first_token!(token: Name, FieldName, TypeName, Literal, NameRef);
first_token!(operator: PrefixExpr, PostfixExpr, BinaryExpr, AssignExpr, IntrinsicExpr);

/// The first expression among the children of `node` that follows a `separator` token.
fn expr_after(node: Node<'_>, separator: SyntaxKind) -> Option<Expr<'_>> {
    let after = node.elements().skip_while(|element| element.kind() != separator);
    after.filter_map(|element| element.into_node()).find_map(Expr::cast)
}

impl<'t> MapEntry<'t> {
    /// The key, when it is written as an expression without brackets.
    pub fn literal_key(self) -> Option<Expr<'t>> {
        Expr::cast(self.0.parts().next()?.into_node()?)
    }

    pub fn value(self) -> Option<Expr<'t>> {
        self.0.children().skip(1).find_map(Expr::cast)
    }
}

impl<'t> SliceExpr<'t> {
    /// The bound before `..`.
    pub fn left(self) -> Option<Expr<'t>> {
        let before = self.0.elements().take_while(|element| element.kind() != SyntaxKind::DotDot);
        before.filter_map(|element| Expr::cast(element.into_node()?)).nth(1)
    }

    /// The bound after `..`.
    pub fn right(self) -> Option<Expr<'t>> {
        expr_after(self.0, SyntaxKind::DotDot)
    }

    pub fn is_from_end(self) -> bool {
        self.0.token(SyntaxKind::Caret).is_some()
    }
}

impl Case<'_> {
    pub fn is_default(self) -> bool {
        self.0.token(SyntaxKind::DefaultKw).is_some()
    }
}

impl IfBranch<'_> {
    /// Whether this is an `else` without a condition.
    pub fn is_final_else(self) -> bool {
        self.0.tokens().last().is_some_and(|keyword| keyword.kind() == SyntaxKind::ElseKw)
    }
}
