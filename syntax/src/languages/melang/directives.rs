//! The preprocessor's lines.

use rustc_hash::FxHashMap;

use super::GRAMMAR;
use crate::{
    SyntaxKind::{self, *},
    TextRange, TextSize, Token,
    lexer::{Lexeme, Lexer, is_line_end, is_word_char},
};

pub(super) enum Command<'s> {
    Define { name: &'s str, text: &'s str },
    Undefine(&'s str),
    If { name: &'s str, when_defined: bool },
    Else,
    EndIf,
    Include(&'s str),
}

/// The word that `text` starts with after any blanks, and the rest.
fn word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches([' ', '\t']);
    text.split_at(text.find(|c| !is_word_char(c)).unwrap_or(text.len()))
}

/// The length of the first line and of those that a backslash joins to it.
fn joined_line_length(text: &str) -> usize {
    let is_joined = |at: usize| text[..at].trim_end_matches('\r').ends_with('\\');
    text.match_indices(is_line_end)
        .map(|(at, _)| at)
        .find(|&at| !is_joined(at))
        .unwrap_or(text.len())
}

/// The directive at the start of `text`, and the text after it. `None` if that is the use of a macro.
pub(super) fn read(text: &str) -> Option<Result<(Command<'_>, &str), &'static str>> {
    let (keyword, rest) = word(&text[1..]);
    let named = |text| {
        Some(word(text)).filter(|(name, _)| !name.is_empty()).ok_or("expected the name of a macro")
    };
    Some(match keyword {
        "define" => named(rest).map(|(name, rest)| {
            let (text, rest) = rest.split_at(joined_line_length(rest));
            (Command::Define { name, text }, rest)
        }),
        "undef" => named(rest).map(|(name, rest)| (Command::Undefine(name), rest)),
        "if" => {
            let negated = rest.trim_start_matches([' ', '\t']).strip_prefix('!');
            named(negated.unwrap_or(rest))
                .map(|(name, rest)| (Command::If { name, when_defined: negated.is_none() }, rest))
        }
        "else" => Ok((Command::Else, rest)),
        "endif" => Ok((Command::EndIf, rest)),
        "include" => {
            let quoted = rest
                .trim_start_matches([' ', '\t'])
                .strip_prefix('"')
                .and_then(|it| it.split_once('"'));
            quoted
                .filter(|(path, _)| !path.contains(is_line_end))
                .map(|(path, rest)| (Command::Include(path), rest))
                .ok_or("expected a path in double quotes")
        }
        "ifdef" | "ifndef" | "elif" => {
            Err("the conditions are `#if NAME` and `#if !NAME`, with `#else` and `#endif`")
        }
        "" => Err("expected a directive or the name of a macro; a comment starts with `//`"),
        _ if text[1..].starts_with(keyword) => return None,
        _ => Err("no blank follows `#`; a comment starts with `//`"),
    })
}

pub(super) fn lex(lexer: &mut Lexer<'_>) {
    match read(lexer.rest()) {
        None => {
            lexer.bump();
            lexer.eat_while(is_word_char);
            return lexer.push(Ident);
        }
        Some(Ok((_, rest))) => lexer.advance(lexer.rest().len() - rest.len()),
        Some(Err(message)) => {
            lexer.eat_while(|c| !is_line_end(c));
            lexer.error(message);
        }
    }
    lexer.push(Directive);
}

/// The `#if`s that are open, innermost last.
#[derive(Default)]
pub(super) struct Conditions {
    holding: Vec<bool>,
    failing: usize,
}

impl Conditions {
    pub(super) fn is_active(&self) -> bool {
        self.failing == 0
    }

    /// Follows `command` if it is about conditions, and tells whether that leaves them sound.
    pub(super) fn follow(
        &mut self,
        command: &Command<'_>,
        is_defined: impl FnOnce(&str) -> bool,
    ) -> bool {
        let opened = match *command {
            Command::If { name, when_defined } => Some(is_defined(name) == when_defined),
            Command::Else | Command::EndIf => {
                let Some(held) = self.holding.pop() else { return false };
                self.failing -= usize::from(!held);
                matches!(command, Command::Else).then_some(!held)
            }
            _ => None,
        };
        self.failing += usize::from(opened == Some(false));
        self.holding.extend(opened);
        true
    }
}

/// What the use of a macro with this `text` is best parsed as.
fn stand_in(text: &str) -> SyntaxKind {
    let lexemes = Lexer::run(text, &GRAMMAR).lexemes;
    let kinds: Vec<_> =
        lexemes.iter().map(|it| it.kind).filter(|&it| !it.is_trivia() && it != Unknown).collect();
    match kinds[..] {
        [] => Directive,
        [only] if only.text().is_some() && !matches!(only, NilKw | TrueKw | FalseKw) => only,
        [.., Semicolon | RBrace | FiKw] => Semicolon,
        _ => Ident,
    }
}

/// Joins inactive text to the directive before it, going by this file's macros alone.
pub(super) fn fold_into_trivia(lexer: &mut Lexer<'_>) {
    let (mut macros, mut conditions) = (FxHashMap::default(), Conditions::default());
    for Lexeme { mut kind, range } in std::mem::take(&mut lexer.lexemes) {
        let (text, was_active) = (lexer.text_of(range), conditions.is_active());
        if kind == Directive
            && let Some(Ok((command, _))) = read(text)
        {
            match command {
                Command::Define { name, text } if was_active => {
                    _ = macros.insert(name, stand_in(text))
                }
                Command::Undefine(name) if was_active => _ = macros.remove(name),
                _ => _ = conditions.follow(&command, |name| macros.contains_key(name)),
            }
        } else if let Some(&known) = text.strip_prefix('#').and_then(|name| macros.get(name)) {
            kind = known;
        }
        match lexer.lexemes.last_mut() {
            Some(last) if !was_active => last.range = last.range.cover(range),
            _ => lexer.lexemes.push(Lexeme { kind, range }),
        }
    }
}

/// A place where a macro is named, without any `#`.
pub struct MacroName {
    pub range: TextRange,
    /// The whole `#define`, if this is its name.
    pub definition: Option<TextRange>,
}

/// The macros that `token` names, in active text or not.
pub fn macro_names(token: Token<'_>) -> Vec<MacroName> {
    let whole = token.text();
    let place = |part: &str| {
        TextRange::at(
            token.range().start()
                + TextSize::new((part.as_ptr().addr() - whole.as_ptr().addr()) as u32),
            TextSize::of(part),
        )
    };
    let (mut found, mut todo) =
        (Vec::new(), Vec::from_iter(whole.starts_with('#').then_some(whole)));
    while let Some(source) = todo.pop() {
        let lexemes = Lexer::run(source, &GRAMMAR).lexemes;
        for text in lexemes.iter().map(|it| &source[it.range]).filter(|it| it.starts_with('#')) {
            match read(text) {
                None => found.push(MacroName { range: place(&text[1..]), definition: None }),
                Some(Ok((Command::Define { name, text: body }, _))) => {
                    found.push(MacroName { range: place(name), definition: Some(place(text)) });
                    todo.extend(
                        (source.len() == whole.len() || !body.contains("#define")).then_some(body),
                    );
                }
                Some(Ok((Command::If { name, .. } | Command::Undefine(name), _))) => {
                    found.push(MacroName { range: place(name), definition: None })
                }
                Some(_) => {}
            }
        }
    }
    found
}
