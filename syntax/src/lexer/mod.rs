//! The part of lexing that all languages share: the cursor, trivia, words and operators.

pub(crate) mod full_width;
pub(crate) mod strings;

use rustc_hash::FxHashSet;

use crate::{SyntaxError, SyntaxKind, TextRange, TextSize, grammar::Grammar};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
}

pub(crate) struct Lexer<'s> {
    text: &'s str,
    grammar: &'static Grammar,
    /// Where the token being read began.
    start: usize,
    position: usize,
    /// Bad names already reported: using one twice is still one mistake.
    bad_names: FxHashSet<&'s str>,
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) errors: Vec<SyntaxError>,
}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

pub(crate) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'s> Lexer<'s> {
    /// Splits all of `text` into lexemes.
    pub(crate) fn run(text: &'s str, grammar: &'static Grammar) -> Self {
        let mut lexer = Self {
            text,
            grammar,
            start: 0,
            position: 0,
            bad_names: FxHashSet::default(),
            lexemes: Vec::with_capacity(text.len() / 2),
            errors: Vec::new(),
        };
        if text.starts_with("#!") {
            lexer.line_comment();
        }
        while lexer.peek().is_some() {
            lexer.token();
        }
        lexer
    }

    /// Reads the next token, whatever it is.
    pub(crate) fn token(&mut self) {
        match self.rest().as_bytes() {
            [b' ' | b'\t' | b'\n' | b'\r', ..] => {
                self.eat_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
                self.push(SyntaxKind::Whitespace);
            }
            [b'#', ..] if self.grammar.lines.is_some() => self.line_comment(),
            _ if self.grammar.lines.is_some() => (self.grammar.token)(self),
            [b'/', b'/', ..] => self.line_comment(),
            [b'/', b'*', ..] => self.block_comment(),
            _ => (self.grammar.token)(self),
        }
    }

    pub(crate) fn rest(&self) -> &'s str {
        &self.text[self.position..]
    }

    pub(crate) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(crate) fn peek_second(&self) -> Option<char> {
        self.rest().chars().nth(1)
    }

    pub(crate) fn advance(&mut self, bytes: usize) {
        self.position += bytes;
    }

    pub(crate) fn bump(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.advance(c.len_utf8());
        Some(c)
    }

    pub(crate) fn eat_while(&mut self, accept: impl Fn(char) -> bool) {
        let bytes = &self.text.as_bytes()[self.position..];
        let ascii = bytes.iter().take_while(|&&it| it.is_ascii() && accept(it.into())).count();
        self.advance(ascii);
        if bytes.get(ascii).is_some_and(|it| !it.is_ascii()) {
            let rest = self.rest();
            self.advance(rest.find(|c| !accept(c)).unwrap_or(rest.len()));
        }
    }

    pub(crate) fn offset(&self) -> TextSize {
        TextSize::new(self.position as u32)
    }

    /// The text of the token being read.
    pub(crate) fn current(&self) -> &'s str {
        &self.text[self.start..self.position]
    }

    pub(crate) fn text_of(&self, range: TextRange) -> &'s str {
        &self.text[range]
    }

    pub(crate) fn current_range(&self) -> TextRange {
        TextRange::new(TextSize::new(self.start as u32), self.offset())
    }

    /// Ends the token being read.
    pub(crate) fn push(&mut self, kind: SyntaxKind) {
        self.lexemes.push(Lexeme { kind, range: self.current_range() });
        self.start = self.position;
    }

    /// Reports the token being read.
    pub(crate) fn error(&mut self, message: impl Into<String>) {
        self.errors.push(SyntaxError::new(self.current_range(), message));
    }

    /// Reports some bytes of the token being read.
    pub(crate) fn error_within(&mut self, bytes: std::ops::Range<usize>, message: String) {
        let [start, end] =
            [bytes.start, bytes.end].map(|it| TextSize::new((self.start + it) as u32));
        self.errors.push(SyntaxError::new(TextRange::new(start, end), message));
    }

    fn line_comment(&mut self) {
        self.eat_while(|c| !is_line_end(c));
        self.push(SyntaxKind::LineComment);
    }

    fn block_comment(&mut self) {
        self.advance(2);
        match self.rest().find("*/") {
            Some(length) => self.advance(length + 2),
            None if self.grammar.preprocess.is_some() => self.advance(self.rest().len()),
            None => {
                self.error("this comment is never closed with `*/`");
                self.advance(self.rest().len());
            }
        }
        self.push(SyntaxKind::BlockComment);
    }

    /// Reads a name or a keyword.
    pub(crate) fn word(&mut self, max_len: usize) {
        self.eat_while(is_word_char);
        let word = self.current();
        let mut keyword = SyntaxKind::keyword(word);
        if let Some(error) = full_width::error(self.text, self.current_range()) {
            self.errors.push(error);
            keyword = full_width::narrowed(word).and_then(|it| SyntaxKind::keyword(&it));
        } else if (!word.is_ascii() || word.len() > max_len) && self.bad_names.insert(word) {
            if word.is_ascii() {
                self.error(format!(
                    "a name has at most {max_len} characters; this has {}",
                    word.len()
                ));
            } else {
                self.error(format!(
                    "`{word}` is not a legal name: use ASCII letters, digits and `_`"
                ));
            }
        }
        let reserved = keyword.filter(|&kind| (self.grammar.is_reserved)(kind));
        self.push(reserved.unwrap_or(SyntaxKind::Ident));
    }

    /// Reads the operator that `longest_match` finds, in its ASCII or its full-width form.
    pub(crate) fn punctuation(&mut self, longest_match: fn(&[u8]) -> Option<SyntaxKind>) {
        if let Some(ascii) = self.text.as_bytes()[self.position..].first_chunk::<3>()
            && ascii.is_ascii()
            && let Some(kind) = longest_match(ascii)
        {
            self.advance(kind.text().map_or(1, str::len));
            return self.push(kind);
        }
        let Some(kind) = longest_match(&self.narrowed_ahead()) else {
            return self.stray_character();
        };
        self.step_over(kind);
        self.errors.extend(full_width::error(self.text, self.current_range()));
        self.push(kind);
    }

    /// The next characters, with ASCII in place of full-width forms.
    pub(crate) fn narrowed_ahead(&self) -> [u8; 3] {
        let mut narrowed = [0; 3];
        for (byte, c) in narrowed.iter_mut().zip(self.rest().chars()) {
            *byte = full_width::narrow(c).unwrap_or_default();
        }
        narrowed
    }

    fn step_over(&mut self, operator: SyntaxKind) {
        for _ in 0..operator.text().map_or(1, str::len) {
            self.bump();
        }
    }

    /// Reads an operator of C's that the language lacks, and says what to do `instead`.
    pub(crate) fn foreign_operator(&mut self, operator: SyntaxKind, instead: &str) {
        self.step_over(operator);
        self.error(format!(
            "{} has no operator `{}`; {instead}",
            self.grammar.title,
            self.current()
        ));
        self.push(SyntaxKind::Unknown);
    }

    fn stray_character(&mut self) {
        let Some(stray) = self.bump() else { return };
        self.eat_while(|c| c == stray);
        if let Some(error) = full_width::blank_error(stray, self.text, self.current_range()) {
            self.errors.push(error);
            return self.push(SyntaxKind::Whitespace);
        }
        if stray.is_ascii_graphic() {
            self.error(format!("unexpected character `{stray}`"));
        } else {
            let shown = stray.escape_debug();
            self.error(format!("unexpected character `{shown}` (U+{:04X})", u32::from(stray)));
        }
        self.push(SyntaxKind::Unknown);
    }
}
