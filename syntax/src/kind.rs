//! The kinds of tokens and nodes, shared by all languages.

macro_rules! syntax_kinds {
    (
        punctuation { $($punctuation:ident $punctuation_text:literal,)* }
        keywords { $($keyword:ident $keyword_text:literal,)* }
        others { $($(#[$doc:meta])* $other:ident,)* }
    ) => {
        /// What a token or a node is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind {
            $($punctuation,)*
            $($keyword,)*
            $($(#[$doc])* $other,)*
        }

        impl SyntaxKind {
            pub(crate) const ALL: &[Self] = &[$(Self::$punctuation,)* $(Self::$keyword,)* $(Self::$other,)*];

            /// How the token is spelt, if there is only one way.
            pub fn text(self) -> Option<&'static str> {
                match self {
                    $(Self::$punctuation => Some($punctuation_text),)*
                    $(Self::$keyword => Some($keyword_text),)*
                    _ => None,
                }
            }

            /// Whether this is a keyword in some language.
            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// The keyword that `word` spells in some language.
            pub(crate) fn keyword(word: &str) -> Option<Self> {
                match word {
                    $($keyword_text => Some(Self::$keyword),)*
                    _ => None,
                }
            }
        }
    };
}

syntax_kinds! {
    punctuation {
        LParen "(", RParen ")", LBracket "[", RBracket "]", LBrace "{", RBrace "}",
        Semicolon ";", Comma ",", Colon ":", Dot ".", DotDot "..",
        Plus "+", Minus "-", Star "*", Slash "/", Percent "%", Caret "^",
        PlusPlus "++", MinusMinus "--", Bang "!", AmpAmp "&&", PipePipe "||",
        EqEq "==", BangEq "!=", Lt "<", LtEq "<=", Gt ">", GtEq ">=",
        Eq "=", PlusEq "+=", MinusEq "-=", StarEq "*=", SlashEq "/=", PercentEq "%=", CaretEq "^=",
        Amp "&", Pipe "|", Tilde "~", Shl "<<", Shr ">>", Question "?",
        AmpEq "&=", PipeEq "|=", ShlEq "<<=", ShrEq ">>=",
        Arrow "->", ColonEq ":=", Ellipsis "...", At "@", Dollar "$",
    }
    keywords {
        AndKw "and", BitKw "bit", BoolKw "bool", BreakKw "break", ByteKw "byte", CaseKw "case",
        ConstKw "const", ContinueKw "continue", DefaultKw "default", DoKw "do", ElifKw "elif",
        ElseKw "else", FalseKw "false", FloatKw "float", FnKw "fn", ForKw "for", GlobalKw "global",
        IfKw "if", InKw "in", InfiniteKw "infinite", LetKw "let", LocalKw "local", MapKw "map",
        NotKw "not", NullKw "null", NumKw "num", ObjKw "obj", OrKw "or", ReturnKw "return",
        StringKw "string", SwitchKw "switch", TrueKw "true", WhileKw "while",
        BlankKw "blank", EnumKw "enum", ExportKw "export", FunctionKw "function", GotoKw "goto",
        IntKw "int", NewKw "new", StructKw "struct", UnitKw "unit", VarKw "var",
        ForInKw "for_in", RepeatKw "repeat", RepeatTimesKw "repeat_times", UntilKw "until",
        AsKw "as", BlockKw "block", CatchKw "catch", ClassKw "class", ConstantKw "constant", EndKw "end",
        ExtendsKw "extends", ForeachKw "foreach", GcnewKw "gcnew", ImportKw "import", IterateKw "iterate",
        LinkKw "link", LoopKw "loop", NamespaceKw "namespace", OverrideKw "override", PackageKw "package",
        StepKw "step", ThrowKw "throw", ToKw "to", TryKw "try", TypeidKw "typeid", UsingKw "using",
        FiKw "fi", NilKw "nil",
    }
    others {
        Whitespace,
        LineComment,
        BlockComment,
        /// A line for the preprocessor, with any text that it switches off.
        Directive,
        Ident,
        Int,
        Float,
        Str,
        Char,
        /// A dot and a word that are one token: `._count`.
        Intrinsic,
        /// `$'` or `$"`.
        TemplateStart,
        TemplateText,
        TemplateEnd,
        InterpolationStart,
        InterpolationEnd,
        /// Characters that start no token.
        Unknown,
        /// What the parser sees past the last token; never in a tree.
        Eof,

        SourceFile,
        /// Tokens that the parser had to skip.
        Error,
        /// A name being declared.
        Name,
        /// A member's name or a bare map key.
        FieldName,
        TypeName,

        Block,
        EmptyStmt,
        ExprStmt,
        VarDecl,
        MultiAssign,
        ExprList,
        FnDecl,
        ParamList,
        Param,
        /// `$` and the variables that a function takes with it.
        CaptureList,
        IfStmt,
        /// `if`, `else if` or `else`, with its body. A chain is flat, so it can be any length.
        IfBranch,
        /// An expression in the parentheses of `if`, `while` or `switch`.
        Condition,
        WhileStmt,
        DoWhileStmt,
        ForStmt,
        ForHeader,
        ForInit,
        ForCondition,
        ForStep,
        ForEachStmt,
        ForEachHeader,
        SwitchStmt,
        CaseList,
        Case,
        ReturnStmt,
        BreakStmt,
        ContinueStmt,
        LabelStmt,
        GotoStmt,
        EnumDecl,
        EnumList,
        EnumMember,
        /// A name or a pattern, and its value.
        Definition,
        /// Names in parentheses, which take the elements of an array.
        Pattern,
        /// A keyword and a block that is only a scope.
        BlockStmt,
        NamespaceDecl,
        StructDecl,
        PackageDecl,
        ImportDecl,
        /// A dotted path, and perhaps another name for it.
        Import,
        UsingDecl,
        TryStmt,
        ThrowStmt,

        Literal,
        NameRef,
        Template,
        Interpolation,
        ArrayExpr,
        MapExpr,
        MapEntry,
        ComputedKey,
        FnExpr,
        ParenExpr,
        PrefixExpr,
        PostfixExpr,
        BinaryExpr,
        AssignExpr,
        CallExpr,
        ArgList,
        IndexExpr,
        SliceExpr,
        MemberExpr,
        IntrinsicExpr,
        ConditionalExpr,
        CastExpr,
        /// A name with `var` in front, inside an expression.
        DeclExpr,
        NewExpr,
        /// The values in braces after `new`.
        InitList,
        /// A statement where a value is expected.
        StmtExpr,
        /// A keyword written like a call: `if(a, b, c)`.
        FormExpr,
        /// Expressions separated by commas, for the value of the last.
        SequenceExpr,
    }
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        self == Self::Whitespace || self.is_comment()
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::Directive)
    }

    /// Whether this is a name or a keyword.
    pub fn is_word(self) -> bool {
        self == Self::Ident || self.is_keyword()
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Self::LParen | Self::LBracket | Self::LBrace)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Self::RParen | Self::RBracket | Self::RBrace)
    }

    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> Self {
        Self::ALL[usize::from(raw.0)]
    }

    pub(crate) fn to_raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }

    /// The operator on bits at the start of `text`.
    pub(crate) fn bit_operator(text: &[u8]) -> Option<Self> {
        Some(match text {
            [b'&', b'&', ..] | [b'|', b'|', ..] => return None,
            [b'<', b'<', b'=', ..] => Self::ShlEq,
            [b'>', b'>', b'=', ..] => Self::ShrEq,
            [b'<', b'<', ..] => Self::Shl,
            [b'>', b'>', ..] => Self::Shr,
            [b'&', b'=', ..] => Self::AmpEq,
            [b'|', b'=', ..] => Self::PipeEq,
            [b'&', ..] => Self::Amp,
            [b'|', ..] => Self::Pipe,
            [b'~', ..] => Self::Tilde,
            _ => return None,
        })
    }

    /// The operator or punctuation at the start of `text`, among those that the whole C family has.
    pub(crate) fn c_punctuation(text: &[u8]) -> Option<Self> {
        Some(match text {
            [b'+', b'+', ..] => Self::PlusPlus,
            [b'-', b'-', ..] => Self::MinusMinus,
            [b'&', b'&', ..] => Self::AmpAmp,
            [b'|', b'|', ..] => Self::PipePipe,
            [b'=', b'=', ..] => Self::EqEq,
            [b'!', b'=', ..] => Self::BangEq,
            [b'<', b'=', ..] => Self::LtEq,
            [b'>', b'=', ..] => Self::GtEq,
            [b'+', b'=', ..] => Self::PlusEq,
            [b'-', b'=', ..] => Self::MinusEq,
            [b'*', b'=', ..] => Self::StarEq,
            [b'/', b'=', ..] => Self::SlashEq,
            [b'%', b'=', ..] => Self::PercentEq,
            [b'^', b'=', ..] => Self::CaretEq,
            [b'(', ..] => Self::LParen,
            [b')', ..] => Self::RParen,
            [b'[', ..] => Self::LBracket,
            [b']', ..] => Self::RBracket,
            [b'{', ..] => Self::LBrace,
            [b'}', ..] => Self::RBrace,
            [b';', ..] => Self::Semicolon,
            [b',', ..] => Self::Comma,
            [b':', ..] => Self::Colon,
            [b'.', ..] => Self::Dot,
            [b'+', ..] => Self::Plus,
            [b'-', ..] => Self::Minus,
            [b'*', ..] => Self::Star,
            [b'/', ..] => Self::Slash,
            [b'%', ..] => Self::Percent,
            [b'^', ..] => Self::Caret,
            [b'!', ..] => Self::Bang,
            [b'<', ..] => Self::Lt,
            [b'>', ..] => Self::Gt,
            [b'=', ..] => Self::Eq,
            _ => return None,
        })
    }
}
