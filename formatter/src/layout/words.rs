//! Parts that follow one another as the words of a sentence do: `let a = 1;`, `key: value`.

use mote_syntax::{Element, SyntaxKind::*, TextRange};

use super::{blocks, element, indented_already};
use crate::{
    BraceStyle, Policy,
    document::{Group, Line},
    writer::Writer,
};

/// Writes `parts` with a space between them, except before punctuation.
pub(super) fn spaced<'t>(w: &mut Writer<'_>, parts: impl Iterator<Item = Element<'t>>) {
    let mut previous = None;
    for part in parts {
        match previous {
            Some(previous) => follow(w, previous, part),
            None => element(w, part),
        }
        previous = Some(part);
    }
}

/// Writes `part`, and what sets it off from `previous`.
pub(super) fn follow(w: &mut Writer<'_>, previous: Element<'_>, part: Element<'_>) {
    match part {
        // CovScript's `a ; b` is as usual as `a; b`.
        _ if part.kind() == Semicolon && w.is_line_based() => {
            w.space_if(stands_between_words(w, part.range()))
        }
        _ if matches!(part.kind(), Semicolon | Comma | Colon | ParamList) => {}
        Element::Node(body) if matches!(body.kind(), Block | CaseList | EnumList | InitList) => {
            blocks::before_brace(w, body, false);
        }
        _ if may_go_below(previous, part) && is_written_below(w, previous, part) => {
            return below(w, previous, part);
        }
        _ => w.space_if(wants_space(w, previous, part)),
    }
    element(w, part);
}

/// As [`follow`], but `part` goes on the next line if it does not fit on this one.
pub(super) fn follow_or_break(w: &mut Writer<'_>, previous: Element<'_>, part: Element<'_>) {
    if w.source.spans_lines(previous.range().cover(part.range())) {
        return follow(w, previous, part);
    }
    w.space_if(wants_space(w, previous, part));
    on_next_line(w, Group::Plain, part);
}

/// Whether `policy` asks for a space on both sides of `operator`.
pub(super) fn is_spaced_around(w: &Writer<'_>, policy: Policy, operator: TextRange) -> bool {
    policy.applies(|| w.source.is_spaced_before(operator) || w.source.is_spaced_after(operator))
}

/// Whether the options ask for a space after a `,`, or a `;` in the header of a `for`.
pub(super) fn is_spaced_after_comma(w: &Writer<'_>, comma: TextRange) -> bool {
    let is_written = || w.source.is_spaced_after(comma) || w.source.ends_line(comma.end());
    w.options.space_after_commas.applies(is_written)
}

fn stands_between_words(w: &Writer<'_>, range: TextRange) -> bool {
    let is_followed = || {
        w.tree
            .token_after(range.end())
            .is_some_and(|next| !w.source.breaks_between(range, next.range()))
    };
    w.source.is_spaced_before(range) && w.source.is_spaced_after(range) && is_followed()
}

fn is_assignment(part: Element<'_>) -> bool {
    matches!(
        part.kind(),
        Eq | ColonEq
            | PlusEq
            | MinusEq
            | StarEq
            | SlashEq
            | PercentEq
            | CaretEq
            | AmpEq
            | PipeEq
            | ShlEq
            | ShrEq
    )
}

pub(super) fn wants_space(w: &Writer<'_>, previous: Element<'_>, part: Element<'_>) -> bool {
    let options = w.options;
    if let Some(operator) = [previous, part].into_iter().find(|&it| is_assignment(it)) {
        return is_spaced_around(w, options.space_around_assignments, operator.range());
    }
    if let Some(arrow) = [previous, part].into_iter().find(|it| it.kind() == Arrow) {
        return is_spaced_around(w, options.space_around_operators, arrow.range());
    }
    let is_written = || previous.range().end() < part.range().start();
    match previous.kind() {
        Comma => is_spaced_after_comma(w, previous.range()),
        Colon => options.space_around_operators.applies(is_written),
        keyword if keyword.is_keyword() && w.source[part.range()].starts_with('(') => {
            match options.space_after_keywords {
                // Those who write `if(a)` do not agree on `return(a)`.
                Policy::Never if !is_header(part) => is_written(),
                policy => policy.applies(is_written),
            }
        }
        _ => true,
    }
}

/// Whether `part` is the parentheses after `if`, `for` or the like, and nothing more.
fn is_header(part: Element<'_>) -> bool {
    let first = part.into_node().and_then(|it| it.parts().next());
    matches!(part.kind(), Condition | ForHeader | ForEachHeader | ArgList)
        && first.is_some_and(|it| matches!(it.kind(), LParen | ParenExpr))
}

fn may_go_below(previous: Element<'_>, part: Element<'_>) -> bool {
    is_assignment(previous)
        || matches!(previous.kind(), Comma | Colon | Arrow | ReturnKw | ThrowKw | InKw | DoKw)
        || matches!(part.kind(), Definition | Import)
}

/// A break before `=` counts as one after it.
fn is_written_below(w: &Writer<'_>, previous: Element<'_>, part: Element<'_>) -> bool {
    let starts_line = |it: Element<'_>| w.source.starts_line(it.range().start());
    starts_line(part) || is_assignment(previous) && starts_line(previous)
}

/// Writes a part that the author started on a new line. Only a short one is pulled up.
fn below(w: &mut Writer<'_>, previous: Element<'_>, part: Element<'_>) {
    let range = part.range();
    let is_open_list = w.source[range].starts_with(['{', '['])
        && w.tree.token_at(range.start()).is_some_and(|it| w.source.ends_line(it.range().end()));
    w.space_if(wants_space(w, previous, part));
    if is_open_list && previous.kind() != Comma {
        if matches!(w.options.brace_style, BraceStyle::NextLine | BraceStyle::Preserve) {
            w.line(Line::Hard);
        }
        return element(w, part);
    }
    let is_list_item = previous.kind() == Comma || matches!(part.kind(), Definition | Import);
    let stays = is_list_item || w.source.is_long(previous.range().cover(range));
    on_next_line(w, if stays { Group::Broken } else { Group::Plain }, part);
}

fn on_next_line(w: &mut Writer<'_>, group: Group, part: Element<'_>) {
    w.group(group, |w| {
        w.indent(|w| {
            w.line(Line::Soft);
            indented_already(w, part);
        });
    });
}
