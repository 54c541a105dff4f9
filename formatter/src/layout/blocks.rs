//! Statements one after another, and the braces around them.

use mote_syntax::{Element, Node, SyntaxKind::*, TextRange, Token, recurse};

use super::{
    brackets::{Brackets, Shape},
    node, spaced,
};
use crate::{
    BraceStyle, OneLiners, Policy,
    document::{Group, Line},
    writer::Writer,
};

/// Writes each statement on a line of its own, and keeps single blank lines between them.
pub(super) fn sequence<'t>(w: &mut Writer<'_>, statements: impl Iterator<Item = Node<'t>>) {
    sequence_after(w, None, &statements.collect::<Vec<_>>());
}

fn sequence_after(
    w: &mut Writer<'_>,
    mut previous: Option<TextRange>,
    mut statements: &[Node<'_>],
) {
    while let Some((&first, rest)) = statements.split_first() {
        statement(w, previous, first);
        let nested;
        (nested, statements) = rest.split_at(nested_len(w, first, rest));
        if !nested.is_empty() {
            recurse(|| w.indent(|w| sequence_after(w, Some(first.range()), nested)));
        }
        previous = Some(nested.last().unwrap_or(&first).range());
    }
}

/// How many of the statements after `opener` stay indented between it and a second call.
fn nested_len(w: &Writer<'_>, opener: Node<'_>, rest: &[Node<'_>]) -> usize {
    let is_call = |statement: Node<'_>| {
        statement.kind() == ExprStmt
            && statement.children().all(|it| it.kind() == CallExpr)
            && w.source.starts_line(statement.range().start())
    };
    if !w.options.keep_nested_calls || !is_call(opener) {
        return 0;
    }
    let indentation = |statement: Node<'_>| w.source.indentation(statement.range().start());
    let len = rest.iter().take_while(|&&it| indentation(it) > indentation(opener)).count();
    let is_closed =
        rest.get(len).is_some_and(|&it| is_call(it) && indentation(it) == indentation(opener));
    if is_closed { len } else { 0 }
}

/// Writes `statement`, and what sets it off from the `previous` one.
fn statement(w: &mut Writer<'_>, previous: Option<TextRange>, statement: Node<'_>) {
    let range = statement.range();
    let may_share_line = w.options.keep_on_one_line == OneLiners::Statements;
    match previous {
        // The needless `;` in `fn f() {};` stays where it is.
        Some(it)
            if statement.kind() == EmptyStmt
                && w.source.blanks_before(range.start()).start() == it.end() => {}
        _ if follows_joining_semicolon(w, range) => w.space(),
        Some(it) if may_share_line && !w.source.spans_lines(it.cover(range)) => {
            return w.group(Group::Plain, |w| {
                w.space_or_line();
                node(w, statement);
            });
        }
        Some(_) if w.has_blank_line_before(range.start()) => w.line(Line::Blank),
        _ => w.line(Line::Hard),
    }
    node(w, statement);
}

/// Whether `next` follows a `;` that is only there to put it on the same line, as in CovScript's
/// `if a; b(); end`. A break would leave that `;` astray.
pub(super) fn follows_joining_semicolon(w: &Writer<'_>, next: TextRange) -> bool {
    w.is_line_based() && w.previous() == Some(Semicolon) && !w.breaks_before(next)
}

/// Whether a block or a `case` stays on the one line that it was written on, if it fits.
pub(super) fn is_one_liner(w: &Writer<'_>, body: Node<'_>) -> bool {
    w.options.keep_on_one_line >= OneLiners::Blocks
        && !w.source.spans_lines(body.range())
        && !body.descendants().any(|it| matches!(it.kind(), Block | Case))
}

/// Writes the space between `next` and the last token, one of which is a block's brace.
pub(super) fn space_beside(w: &mut Writer<'_>, next: TextRange) {
    let is_written = || w.source.is_spaced_before(next) || w.breaks_before(next);
    w.space_if(w.options.space_around_blocks.applies(is_written));
}

/// Writes what goes before the `{` that `body` starts with.
pub(super) fn before_brace(w: &mut Writer<'_>, body: Node<'_>, is_function: bool) {
    let is_written_below = w.breaks_before(body.range());
    let is_closed = || {
        let may_stay_closed =
            matches!(body.kind(), InitList | EnumList) || body.children().next().is_none();
        is_one_liner(w, body) || may_stay_closed && !w.source.spans_lines(body.range())
    };
    let goes_below = match w.options.brace_style {
        BraceStyle::SameLine => false,
        BraceStyle::NextLineForFunctions if !is_function => false,
        BraceStyle::NextLine | BraceStyle::NextLineForFunctions => is_written_below || !is_closed(),
        BraceStyle::Preserve => is_written_below,
    };
    if goes_below { w.line(Line::Hard) } else { space_beside(w, body.range()) }
}

pub(super) fn block(w: &mut Writer<'_>, block: Node<'_>) {
    let mut braces = block.tokens();
    let (Some(open), Some(close)) = (braces.next(), braces.next()) else { return };
    let is_empty = block.children().next().is_none();
    if !is_empty && is_one_liner(w, block) {
        let parts: Vec<_> = block.parts().collect();
        let Some((braces, _)) = Brackets::around(&parts) else { return };
        return braces
            .write(w, Shape::Free, Policy::Preserve, |w| side_by_side(w, block.children()));
    }
    let is_open = !is_empty
        || w.options.brace_style != BraceStyle::SameLine && w.source.spans_lines(block.range());
    w.group(if is_open { Group::Broken } else { Group::Plain }, |w| {
        w.token(open);
        let has_content = is_open || w.has_comment_before(close.range().start());
        let indent = if block.kind() == CaseList { w.options.indent_cases } else { Policy::Always };
        content(w, Some(block), close, indent);
        if has_content {
            w.space_or_line();
        }
        w.token(close);
    });
}

/// Writes the statements of `block`, and the comments between them and its `end`.
pub(super) fn content(w: &mut Writer<'_>, block: Option<Node<'_>>, end: Token<'_>, indent: Policy) {
    let statements = || block.into_iter().flat_map(Node::children);
    let write = |w: &mut Writer<'_>| {
        sequence(w, statements());
        w.comments_ending_block(end);
    };
    let indentation = |range: TextRange| w.source.indentation(range.start());
    let is_written = || {
        statements()
            .next()
            .is_none_or(|first| indentation(first.range()) != indentation(end.range()))
    };
    if indent.applies(is_written) { w.indent(write) } else { write(w) }
}

/// Writes statements on one line, unless the group around them breaks.
fn side_by_side<'t>(w: &mut Writer<'_>, statements: impl Iterator<Item = Node<'t>>) {
    for (index, statement) in statements.enumerate() {
        if index > 0 && statement.kind() != EmptyStmt {
            w.space_or_line();
        }
        node(w, statement);
    }
}

pub(super) fn case(w: &mut Writer<'_>, case: Node<'_>) {
    let label_len = case.parts().position(|part| part.kind() == Colon).map_or(0, |colon| colon + 1);
    spaced(w, case.parts().take(label_len));
    let mut statements = case.parts().skip(label_len).filter_map(Element::into_node).peekable();
    if let Some(block) = statements.next_if(|first| first.kind() == Block) {
        w.space();
        before_brace(w, block, false);
        node(w, block);
    } else if statements.peek().is_some() && is_one_liner(w, case) {
        w.group(Group::Plain, |w| {
            w.indent(|w| {
                w.space_or_line();
                side_by_side(w, &mut statements);
            });
        });
    }
    w.group(Group::Broken, |w| {
        w.indent(|w| {
            sequence(w, statements);
            w.comments_ending_case();
        });
    });
}
