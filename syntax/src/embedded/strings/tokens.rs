//! The tokens of C or JavaScript, as far as it takes to tell literals from the rest.

use std::ops::Range;

use super::{Family, comments};

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    /// Empty for a literal. The end of a directive is a line break.
    pub(super) text: &'a str,
    pub(super) piece: Option<Piece>,
    pub(super) starts_line: bool,
    /// What follows `language=` in a comment just before it.
    pub(super) marker: Option<&'a str>,
}

/// One pair of quotes, with what is between them.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) quoting: Quoting,
    pub(super) content: Range<usize>,
    /// Whether it is closed, and has no `${...}`.
    pub(super) is_constant: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    Double,
    Single,
    Template,
    /// C++'s `R"(...)"`, and a template after `String.raw`.
    Raw,
}

pub(super) const END_OF_DIRECTIVE: &str = "\n";

/// Those that must not be taken for their first or last character.
const OPERATORS: [&str; 12] =
    ["==", "!=", "<=", ">=", "+=", "|=", "&=", "<<", "::", "->", "=>", "&&"];

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(is_word_part)
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

pub(super) fn tokens(family: Family, text: &str) -> Vec<Token<'_>> {
    let mut lexer = Lexer {
        family,
        text,
        at: 0,
        tokens: Vec::new(),
        starts_line: true,
        in_directive: false,
        marker: None,
    };
    while let Some(first) = lexer.rest().chars().next() {
        lexer.step(first);
    }
    lexer.tokens
}

struct Lexer<'a> {
    family: Family,
    text: &'a str,
    at: usize,
    tokens: Vec<Token<'a>>,
    starts_line: bool,
    in_directive: bool,
    marker: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn step(&mut self, first: char) {
        let (rest, is_c) = (self.rest(), self.family == Family::C);
        match first {
            '\n' => {
                if std::mem::take(&mut self.in_directive) {
                    self.push(END_OF_DIRECTIVE, None, 0);
                }
                self.starts_line = true;
                self.at += 1;
            }
            '\\' if rest.starts_with("\\\n") => self.at += 2,
            '\\' if rest.starts_with("\\\r\n") => self.at += 3,
            _ if first.is_whitespace() => self.at += first.len_utf8(),
            '/' if rest.starts_with("//") => self.comment(rest.find('\n'), 0),
            '/' if rest.starts_with("/*") => self.comment(rest[2..].find("*/").map(|it| it + 2), 2),
            '/' if !is_c && self.expects_operand() => self.take(regex_length(rest).unwrap_or(1)),
            '#' if is_c && self.starts_line => match disabled_length(rest) {
                Some(length) => self.at += length,
                None => {
                    self.in_directive = true;
                    self.take(1);
                }
            },
            '"' => self.quoted(Quoting::Double, b'"'),
            '\'' if is_c => self.take((1 + quoted_length(&rest[1..], b'\'') + 1).min(rest.len())),
            '\'' => self.quoted(Quoting::Single, b'\''),
            '`' if !is_c => self.template(),
            _ if is_word_part(first) => self.word(first),
            _ if OPERATORS.iter().any(|it| rest.starts_with(it)) => self.take(2),
            _ => self.take(first.len_utf8()),
        }
    }

    fn push(&mut self, text: &'a str, piece: Option<Piece>, length: usize) {
        let (starts_line, marker) = (std::mem::take(&mut self.starts_line), self.marker.take());
        self.tokens.push(Token { text, piece, starts_line, marker });
        self.at += length;
    }

    fn take(&mut self, length: usize) {
        self.push(&self.rest()[..length], None, length);
    }

    fn comment(&mut self, end: Option<usize>, closer_length: usize) {
        let rest = self.rest();
        self.marker = comments::marker(&rest[2..end.unwrap_or(rest.len())]).or(self.marker);
        self.at += end.map_or(rest.len(), |end| end + closer_length);
    }

    /// Whether a `/` here starts a regular expression. After `<`, it closes a JSX element.
    fn expects_operand(&self) -> bool {
        self.tokens.last().is_none_or(|last| {
            let is_operand = is_word(last.text) && !matches!(last.text, "return" | "case");
            !is_operand && !matches!(last.text, "" | ")" | "]" | "}" | "<")
        })
    }

    fn word(&mut self, first: char) {
        let (rest, is_c) = (self.rest(), self.family == Family::C);
        // C++ has `1'000`.
        let continues = |c| is_word_part(c) || is_c && first.is_ascii_digit() && c == '\'';
        let length = rest.find(|c| !continues(c)).unwrap_or(rest.len());
        let is_prefix = is_c && rest[length..].starts_with('"');
        match &rest[..length] {
            "u8" | "u" | "U" | "L" if is_prefix => self.at += length,
            "R" | "u8R" | "uR" | "UR" | "LR" if is_prefix => {
                self.at += length;
                self.raw();
            }
            _ => self.take(length),
        }
    }

    fn quoted(&mut self, quoting: Quoting, quote: u8) {
        let start = self.at + 1;
        let end = start + quoted_length(&self.text[start..], quote);
        let is_constant = self.text.as_bytes().get(end) == Some(&quote);
        self.piece(Piece { quoting, content: start..end, is_constant }, is_constant.into());
    }

    fn raw(&mut self) {
        const MAX_DELIMITER_LEN: usize = 16;
        let inside = &self.rest()[1..];
        let Some(open) = inside.bytes().take(MAX_DELIMITER_LEN + 1).position(|it| it == b'(')
        else {
            return self.quoted(Quoting::Double, b'"');
        };
        let (start, closer) = (self.at + open + 2, format!("){}\"", &inside[..open]));
        let length = self.text[start..].find(&closer);
        let content = start..length.map_or(self.text.len(), |it| start + it);
        let piece = Piece { quoting: Quoting::Raw, content, is_constant: length.is_some() };
        self.piece(piece, length.map_or(0, |_| closer.len()));
    }

    fn template(&mut self) {
        let start = self.at + 1;
        let (length, is_constant) = template_length(&self.text.as_bytes()[start..]);
        let mut quoting = Quoting::Template;
        if let [.., class, _, tag] = &self.tokens[..]
            && (class.text, tag.text) == ("String", "raw")
        {
            (quoting, self.marker, self.starts_line) =
                (Quoting::Raw, class.marker, class.starts_line);
            self.tokens.truncate(self.tokens.len() - 3);
        }
        let end = start + length;
        self.piece(
            Piece { quoting, content: start..end, is_constant },
            (end < self.text.len()).into(),
        );
    }

    fn piece(&mut self, piece: Piece, closer_length: usize) {
        let length = piece.content.end + closer_length - self.at;
        self.push("", Some(piece), length);
        // C++ has `"..."s` and `"..."sv`.
        let suffix = self.rest().split(|c| !is_word_part(c)).next();
        if let Some(suffix @ ("s" | "sv")) = suffix {
            self.at += suffix.len();
        }
    }
}

/// The length of `text` before the closing quote, or else before the end of the line.
fn quoted_length(text: &str, quote: u8) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    loop {
        at += match bytes[at..] {
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [byte, ..] if byte != quote && byte != b'\n' => 1,
            _ => return at,
        };
    }
}

/// The length of `bytes` before the closing backtick, and whether all of that is plain text.
fn template_length(bytes: &[u8]) -> (usize, bool) {
    // What closes each `${`, brace and quote that is open.
    let mut closers = Vec::new();
    let (mut at, mut is_constant) = (0, true);
    while let Some(&byte) = bytes.get(at) {
        match (closers.last().copied(), byte) {
            (_, b'\\') => at += 1,
            (None, b'`') => return (at, is_constant),
            (Some(closer), _) if closer == byte => _ = closers.pop(),
            (Some(b'"' | b'\''), b'\n') => _ = closers.pop(),
            (None | Some(b'`'), b'$') if bytes.get(at + 1) == Some(&b'{') => {
                closers.push(b'}');
                (at, is_constant) = (at + 1, false);
            }
            (Some(b'}'), b'{') => closers.push(b'}'),
            (Some(b'}'), b'`' | b'"' | b'\'') => closers.push(byte),
            _ => {}
        }
        at += 1;
    }
    (bytes.len(), false)
}

/// The length of the regular expression that `text` starts with, if that ends on its line.
fn regex_length(text: &str) -> Option<usize> {
    const MAX_LEN: usize = 1000;
    let mut bytes = text.bytes().enumerate().take(MAX_LEN).skip(1);
    let mut in_class = false;
    loop {
        match bytes.next()? {
            (_, b'\n') => return None,
            (_, b'\\') => _ = bytes.next(),
            (_, bracket @ (b'[' | b']')) => in_class = bracket == b'[',
            (at, b'/') if !in_class => return Some(at + 1),
            _ => {}
        }
    }
}

/// If `text` starts with `#if 0`, the length of the lines before its `#else` or `#endif`.
fn disabled_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let is_inside = |line: &&str| {
        let directive = line.trim_start().strip_prefix('#').unwrap_or_default().trim_start();
        depth += i32::from(directive.starts_with("if")) - i32::from(directive.starts_with("endif"));
        depth > 1 || depth == 1 && !directive.starts_with("el")
    };
    let is_disabled = text[1..].split_whitespace().take(2).eq(["if", "0"]);
    is_disabled.then(|| {
        text.split_inclusive('\n').take_while(is_inside).map(str::len).sum::<usize>().max(1)
    })
}
