//! The machinery that every grammar is written with.

mod blocks;
mod builder;
pub(crate) mod expressions;
mod lines;
mod recovery;
mod semicolons;
pub(crate) mod statements;

use std::{cell::OnceCell, fmt, ops::Range, sync::Mutex};

pub(crate) use self::{builder::Marker, lines::Opener};

use self::builder::Builder;
use crate::{
    LineIndex, MAX_DEPTH, MAX_SOURCE_LEN, MAX_TOKENS, SyntaxError, SyntaxErrorKind,
    SyntaxKind::{self, *},
    TextRange, TextSize, Tree,
    grammar::Grammar,
    lexer::{Lexeme, Lexer, is_line_end},
};

pub(crate) fn parse(text: &str, grammar: &'static Grammar) -> Tree {
    if text.len() > MAX_SOURCE_LEN {
        return oversized(text, grammar, &format!("{} MiB", MAX_SOURCE_LEN >> 20));
    }
    let mut lexer = Lexer::run(text, grammar);
    let tokens = lexer.lexemes.iter().filter(|it| it.kind != Whitespace);
    if lexer.lexemes.len() > MAX_TOKENS && tokens.count() > MAX_TOKENS {
        return oversized(text, grammar, &format!("{MAX_TOKENS} tokens"));
    }
    grammar.preprocess.into_iter().for_each(|pass| pass(&mut lexer));
    let Lexer { lexemes, errors, .. } = lexer;
    let comments = lexemes.iter().filter(|it| it.kind.is_comment()).map(|it| it.range).collect();
    let mut parser = Parser::new(text, grammar, &lexemes, errors);
    match &grammar.lines {
        Some(rules) => lines::source_file(&mut parser, rules, (rules.open_blocks)(text, grammar)),
        None => blocks::source_file(&mut parser),
    }
    let (mut builder, errors) = parser.into_parts();
    let skipped = std::mem::take(&mut builder.skipped);
    Tree {
        green: builder.finish(),
        language: grammar.language,
        errors,
        comments,
        skipped,
        child_offsets: Mutex::default(),
    }
}

fn oversized(text: &str, grammar: &'static Grammar, limit: &str) -> Tree {
    let mut builder = Builder::new();
    builder.token(Unknown, text);
    let message = format!("the file is larger than the limit of {limit}");
    let error =
        SyntaxError::new(TextRange::default(), message).with_kind(SyntaxErrorKind::TooLarge);
    Tree {
        green: builder.finish(),
        language: grammar.language,
        errors: vec![error],
        comments: Vec::new(),
        skipped: Vec::new(),
        child_offsets: Mutex::default(),
    }
}

/// A token as the grammar sees it.
#[derive(Clone, Copy)]
struct Lookahead {
    kind: SyntaxKind,
    range: TextRange,
    starts_line: bool,
    /// The indentation of the token's line, in columns.
    indent: u16,
    /// Its index among the lexemes, which include trivia.
    lexeme: u32,
}

/// A token that the parser has come to, and may look back at.
#[derive(Clone, Copy)]
pub(crate) struct Place(usize);

pub(crate) struct Parser<'s> {
    text: &'s str,
    pub(crate) grammar: &'static Grammar,
    lexemes: &'s [Lexeme],
    /// The lexemes other than trivia, and a final `Eof`.
    tokens: Vec<Lookahead>,
    position: usize,
    /// How many lexemes the builder has been given.
    emitted: usize,
    builder: Builder<'s>,
    lexer_errors: Vec<SyntaxError>,
    errors: Vec<SyntaxError>,
    /// Where the mistakes are that have no safe fix, and were not reported since they may be echoes.
    echoes: Vec<TextSize>,
    /// Made when the first mistake needs it.
    line_index: OnceCell<LineIndex>,
    /// The first token of the innermost statement.
    statement_start: usize,
    /// Set by an error and cleared by the next statement, so that one mistake gives one error.
    recovering: bool,
    /// How many more `{` than `}` the file has that no error has accounted for.
    open_braces: i32,
    /// The closers that enclosing constructs are waiting for, innermost last.
    awaited: Vec<SyntaxKind>,
    pub(crate) in_function: bool,
    depth: u32,
    /// Set at a limit; the grammar then sees the end of the file.
    halted: bool,
    /// The token from which on the grammar sees the end of the file, while it parses one line.
    line_end: usize,
}

fn lookaheads(text: &str, lexemes: &[Lexeme]) -> Vec<Lookahead> {
    let mut tokens = Vec::with_capacity(lexemes.len() + 1);
    let (mut starts_line, mut indent) = (true, 0);
    for (index, &Lexeme { kind, range }) in lexemes.iter().enumerate() {
        if !kind.is_trivia() {
            tokens.push(Lookahead { kind, range, starts_line, indent, lexeme: index as u32 });
            starts_line = false;
        } else if let trivia = &text.as_bytes()[Range::<usize>::from(range)]
            && let Some(line_end) = trivia.iter().rposition(|&it| is_line_end(it.into()))
        {
            let blanks = trivia[line_end + 1..].iter().copied().take_while(u8::is_ascii_whitespace);
            indent =
                blanks.fold(0, |sum: u16, it| sum.saturating_add(if it == b'\t' { 4 } else { 1 }));
            starts_line = true;
        }
    }
    let (range, lexeme) = (TextRange::empty(TextSize::of(text)), lexemes.len() as u32);
    tokens.push(Lookahead { kind: Eof, range, starts_line: true, indent: 0, lexeme });
    tokens
}

impl<'s> Parser<'s> {
    fn new(
        text: &'s str,
        grammar: &'static Grammar,
        lexemes: &'s [Lexeme],
        mut lexer_errors: Vec<SyntaxError>,
    ) -> Self {
        lexer_errors.sort_by_key(|error| error.range.start());
        let count = |kind| lexemes.iter().filter(|it| it.kind == kind).count() as i32;
        Self {
            text,
            grammar,
            lexemes,
            tokens: lookaheads(text, lexemes),
            position: 0,
            emitted: 0,
            builder: Builder::new(),
            lexer_errors,
            errors: Vec::new(),
            echoes: Vec::new(),
            line_index: OnceCell::new(),
            statement_start: 0,
            recovering: false,
            open_braces: count(LBrace) - count(RBrace),
            awaited: Vec::new(),
            in_function: false,
            depth: 0,
            halted: false,
            line_end: usize::MAX,
        }
    }

    fn into_parts(mut self) -> (Builder<'s>, Vec<SyntaxError>) {
        self.emit_lexemes_before(self.lexemes.len());
        self.errors.append(&mut self.lexer_errors);
        self.withhold_doubtful_fixes();
        self.errors.sort_by_key(|error| error.range.start());
        (self.builder, self.errors)
    }

    fn lookahead(&self, n: usize) -> Lookahead {
        let eof = self.tokens.len() - 1;
        self.tokens[if self.halted || self.position + n >= self.line_end {
            eof
        } else {
            eof.min(self.position + n)
        }]
    }

    pub(crate) fn nth(&self, n: usize) -> SyntaxKind {
        self.lookahead(n).kind
    }

    pub(crate) fn current(&self) -> SyntaxKind {
        self.nth(0)
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    pub(crate) fn nth_text(&self, n: usize) -> &'s str {
        &self.text[self.lookahead(n).range]
    }

    /// Whether the `n`th token is a name that spells the contextual keyword `kind`.
    pub(crate) fn nth_spells(&self, n: usize, kind: SyntaxKind) -> bool {
        self.nth(n) == Ident && kind.text() == Some(self.nth_text(n))
    }

    pub(crate) fn nth_starts_line(&self, n: usize) -> bool {
        self.lookahead(n).starts_line
    }

    pub(crate) fn text_of(&self, range: TextRange) -> &'s str {
        &self.text[range]
    }

    /// What stands between the `n`th token and the one before it.
    pub(crate) fn gap_before(&self, n: usize) -> &'s str {
        let from =
            n.checked_sub(1).map_or(self.previous_range(), |it| self.lookahead(it).range).end();
        &self.text[TextRange::new(from, self.lookahead(n).range.start())]
    }

    pub(crate) fn range(&self) -> TextRange {
        self.lookahead(0).range
    }

    /// The kind of the token consumed last.
    pub(crate) fn previous(&self) -> Option<SyntaxKind> {
        self.position.checked_sub(1).map(|it| self.tokens[it].kind)
    }

    /// The range of the token consumed last.
    pub(crate) fn previous_range(&self) -> TextRange {
        self.position.checked_sub(1).map_or_else(TextRange::default, |it| self.tokens[it].range)
    }

    pub(crate) fn place(&self) -> Place {
        Place(self.position)
    }

    /// The kinds of the tokens consumed since `start`, except for what stands in braces.
    pub(crate) fn outside_braces_since(&self, start: Place) -> impl Iterator<Item = SyntaxKind> {
        let mut depth = 0_u32;
        self.tokens[start.0..self.position].iter().map(|it| it.kind).filter(move |kind| {
            match kind {
                LBrace => depth += 1,
                RBrace => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0
        })
    }

    /// Whether the current line is indented further than that of `start`.
    pub(crate) fn is_indented_past(&self, start: Place) -> bool {
        self.lookahead(0).indent > self.tokens[start.0].indent
    }

    fn emit_lexemes_before(&mut self, end: usize) {
        while self.emitted < end {
            let Lexeme { kind, range } = self.lexemes[self.emitted];
            self.builder.token(kind, &self.text[range]);
            self.emitted += 1;
        }
    }

    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current());
    }

    /// Consumes the current token and gives it another kind in the tree.
    pub(crate) fn bump_as(&mut self, kind: SyntaxKind) {
        let token = self.lookahead(0);
        if token.kind != Eof {
            self.emit_lexemes_before(token.lexeme as usize);
            self.builder.token(kind, &self.text[token.range]);
            self.emitted += 1;
            self.position += 1;
        }
    }

    /// Makes the grammar see the current token as `kind`.
    pub(crate) fn reinterpret(&mut self, kind: SyntaxKind) {
        if !self.at(Eof) {
            self.tokens[self.position].kind = kind;
        }
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Starts a node at the current token. Trivia before it stays outside.
    pub(crate) fn start(&mut self) -> Marker {
        self.emit_lexemes_before(self.tokens[self.position].lexeme as usize);
        self.builder.marker()
    }

    pub(crate) fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        if self.builder.node(marker, kind) > MAX_DEPTH {
            self.halt_for_depth();
        }
    }

    /// Makes a node of whatever `content` consumes.
    pub(crate) fn node<T>(&mut self, kind: SyntaxKind, content: impl FnOnce(&mut Self) -> T) -> T {
        let marker = self.start();
        let result = content(self);
        self.finish(marker, kind);
        result
    }

    /// Makes a node of the current token alone.
    pub(crate) fn leaf(&mut self, kind: SyntaxKind) {
        self.node(kind, Self::bump);
    }

    /// Runs a rule that may come back to itself.
    pub(crate) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            self.halt_for_depth();
        }
        let result = crate::recurse(|| rule(self));
        self.depth -= 1;
        result
    }

    fn halt_for_depth(&mut self) {
        self.halt(format_args!("the code nests more than {MAX_DEPTH} levels deep; split it up"));
    }

    fn halt(&mut self, reason: fmt::Arguments<'_>) {
        if !std::mem::replace(&mut self.halted, true) {
            let message = reason.to_string();
            let error = SyntaxError::new(self.previous_range(), message);
            self.errors.push(error.with_kind(SyntaxErrorKind::TooLarge));
        }
    }

    pub(crate) fn statement(&mut self) {
        self.as_statement(self.grammar.statement);
    }

    /// Runs a rule that parses a statement, or what ends like one.
    pub(crate) fn as_statement(&mut self, rule: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.statement_start, self.position);
        self.nested(rule);
        self.statement_start = outer;
    }

    pub(crate) fn expression(&mut self) -> bool {
        (self.grammar.expression)(self)
    }

    pub(crate) fn at_expression(&self) -> bool {
        (self.grammar.starts_expression)(self.current())
    }
}
