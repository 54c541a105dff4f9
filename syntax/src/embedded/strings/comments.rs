//! The literals that a comment `// language=NAME` marks.

use std::ops::Range;

use super::{
    Family,
    source::Source,
    tokens::{END_OF_DIRECTIVE, Quoting, is_word},
    variables::Variables,
};
use crate::Language;

pub(super) const KEY: &str = "language=";

/// What follows the key, if the text of a comment starts with that.
pub(super) fn marker(comment: &str) -> Option<&str> {
    comment.trim_start_matches(['/', '*']).trim().strip_prefix(KEY)
}

/// The first token of each marked literal, with its language if it is a whole script of mote's.
pub(super) fn marked(
    source: &Source<'_>,
    variables: &Variables<'_>,
) -> Vec<(usize, Option<Language>)> {
    let mut found = Vec::new();
    for (index, token) in source.tokens.iter().enumerate() {
        let Some(marker) = token.marker else { continue };
        let language = language(marker);
        let marked = if token.piece.is_some() && !is_key(source, index) {
            index..index + 1
        } else {
            declaration(source, index)
        };
        for literal in literals(source, marked) {
            let is_whole = stands_alone(source, literal)
                && !has_placeholder(source, literal)
                && !variables.is_completed_later(literal);
            if is_whole || language.is_none() {
                found.push((literal, language));
            }
        }
    }
    found
}

fn language(marker: &str) -> Option<Language> {
    // With these, JetBrains' editors put text around a fragment.
    let is_fragment = marker.contains("prefix=") || marker.contains("suffix=");
    let name = marker.split_whitespace().next().filter(|_| !is_fragment)?;
    name.to_ascii_lowercase().parse().ok()
}

/// The declaration, statement, argument or property that starts at `start`.
fn declaration(source: &Source<'_>, start: usize) -> Range<usize> {
    // Elsewhere, a comma may be that of `std::map<Name, Script> all = ...`.
    let is_in_list = matches!(source.before(start), "," | "(" | "[")
        || source.at(start) == "."
        || source.at(start + 1) == ":";
    let mut end = start;
    for index in source.siblings(start) {
        let (token, before) = (&source.tokens[index], source.before(index));
        let is_after_value = match source.family {
            Family::C => before == "}",
            Family::JavaScript => matches!(before, "" | ")" | "]" | "}") || is_word(before),
        };
        let starts_next =
            token.marker.is_some() || token.starts_line && is_word(token.text) && is_after_value;
        let is_end =
            matches!(token.text, ";" | END_OF_DIRECTIVE) || is_in_list && token.text == ",";
        if is_end || index > start && starts_next {
            break;
        }
        end = source.skip(index);
    }
    start..end
}

/// Each raw or template literal among `tokens`, or else the only plain one.
fn literals(source: &Source<'_>, tokens: Range<usize>) -> Vec<usize> {
    let is_raw = |it: usize| {
        source.piece(it).is_some_and(|it| matches!(it.quoting, Quoting::Raw | Quoting::Template))
    };
    let (raw, plain): (Vec<_>, Vec<_>) = tokens
        .filter(|&it| source.starts_literal(it) && !is_key(source, it))
        .partition(|&it| source.literal(it).any(is_raw));
    if raw.is_empty() && plain.len() == 1 { plain } else { raw }
}

/// As in `{ "code": ... }` and `scripts["clock"] = ...`.
fn is_key(source: &Source<'_>, literal: usize) -> bool {
    let is_property = source.at(literal + 1) == ":" && source.before(literal) != "?";
    is_property || source.at(literal + 1) == "]" && source.at(literal + 2) == "="
}

/// Whether nothing is joined to the literal: no `+`, no macro, no `.replace(...)`.
fn stands_alone(source: &Source<'_>, first: usize) -> bool {
    let (mut start, mut end) = (first, source.literal(first).end);
    // `String("...") + name` is no more whole than `"..." + name`.
    while source.before(start) == "(" && source.at(end) == ")" {
        (start, end) = (start - 1, end + 1);
        let wraps = matches!(source.before(start), "String" | "string" | "F" | "PSTR");
        if !wraps && is_word(source.before(start)) {
            return source.at(end) != "+";
        }
        start -= usize::from(wraps);
        start = start.saturating_sub(if source.before(start) == "::" { 2 } else { 0 });
    }
    if source.at(end) == "." && source.at(end + 1).starts_with("trim") {
        end = source.skip(end + 2);
    }
    let (before, after) = (source.before(start), source.at(end));
    let is_macro_body = start > 0 && source.before(start - 1) == "define";
    let starts = matches!(
        before,
        "=" | "(" | "[" | "{" | "," | ":" | "?" | "=>" | ";" | "return" | "default"
    );
    let is_new_statement = source.family == Family::JavaScript && is_word(after);
    let ends =
        matches!(after, ";" | "," | ")" | "]" | "}" | ":" | END_OF_DIRECTIVE) || is_new_statement;
    (starts || is_macro_body) && ends && !source.is_format(first)
}

/// Whether it has a `%d` or the like where a script needs a value, and so is a format.
fn has_placeholder(source: &Source<'_>, first: usize) -> bool {
    let mut pieces = source.literal(first).filter_map(|it| source.piece(it));
    pieces.any(|piece| {
        let text = &source.text[piece.content.clone()];
        let outside_strings = text.split(['"', '\'']).step_by(2);
        outside_strings
            .flat_map(|code| code.match_indices('%').map(move |(at, _)| code.split_at(at)))
            .any(|(before, after)| {
                let conversion =
                    after[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
                before.trim_end().ends_with(['=', '(', ',', '[', '<', '>', '*'])
                    && conversion.starts_with(['d', 'i', 'u', 'l', 'f', 'g', 's', 'x'])
            })
    })
}
