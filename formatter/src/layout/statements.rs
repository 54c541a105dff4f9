use mote_syntax::{Element, Node, SyntaxKind::*};

use super::{element, expressions, node, spaced};
use crate::{
    document::{Group, Line},
    writer::Writer,
};

/// Writes each statement on a line of its own, and keeps single blank lines between them.
pub(super) fn sequence<'t>(w: &mut Writer<'_>, statements: impl Iterator<Item = Node<'t>>) {
    let mut previous: Option<Node<'_>> = None;
    for statement in statements {
        let start = statement.range().start();
        match previous {
            // The needless `;` in `fn f() {};` stays where it is.
            Some(it)
                if statement.kind() == EmptyStmt && w.are_side_by_side(it.range().end(), start) => {
            }
            Some(_) if w.has_blank_line_before(start) => w.line(Line::Blank),
            _ => w.line(Line::Hard),
        }
        node(w, statement);
        previous = Some(statement);
    }
}

pub(super) fn block(w: &mut Writer<'_>, block: Node<'_>) {
    let mut braces = block.tokens();
    let (Some(open), Some(close)) = (braces.next(), braces.next()) else { return };
    let is_empty = block.children().next().is_none();
    w.group(if is_empty { Group::Plain } else { Group::Broken }, |w| {
        w.token(open);
        let has_content = !is_empty || w.has_comment_before(close.range().start());
        w.indent(|w| {
            sequence(w, block.children());
            w.comments_before(close);
        });
        if has_content {
            w.line(Line::Spaced);
        }
        w.token(close);
    });
}

pub(super) fn case(w: &mut Writer<'_>, case: Node<'_>) {
    let label_len = case.parts().position(|part| part.kind() == Colon).map_or(0, |colon| colon + 1);
    spaced(w, case.parts().take(label_len));
    let mut statements = case.parts().skip(label_len).filter_map(Element::into_node).peekable();
    w.group(Group::Broken, |w| {
        if let Some(block) = statements.next_if(|first| first.kind() == Block) {
            w.space();
            node(w, block);
        }
        w.indent(|w| {
            sequence(w, statements);
            w.comments_ending_case();
        });
    });
}

pub(super) fn if_chain(w: &mut Writer<'_>, chain: Node<'_>) {
    let Some(closer) = chain.token(FiKw) else { return branches(w, chain) };
    let is_braced = chain
        .children()
        .last()
        .and_then(|it| it.children().last())
        .is_some_and(|it| it.kind() == Block);
    w.group(Group::Plain, |w| {
        branches(w, chain);
        if is_braced {
            w.space()
        } else {
            w.line(Line::Spaced)
        }
        w.token(closer);
    });
}

fn branches(w: &mut Writer<'_>, chain: Node<'_>) {
    let mut previous_body = None;
    for branch in chain.children() {
        if let Some(body) = previous_body {
            after_body(w, body);
        }
        node(w, branch);
        previous_body = branch.children().last();
    }
}

fn after_body(w: &mut Writer<'_>, body: Node<'_>) {
    if body.kind() == Block { w.space() } else { w.line(Line::Hard) }
}

/// Writes keywords and a header, then the last child as their body.
pub(super) fn with_body(w: &mut Writer<'_>, statement: Node<'_>) {
    let Some(last) = statement.children().last() else { return };
    spaced(w, statement.parts().take_while(|part| part.range().end() <= last.range().start()));
    body(w, last);
}

fn body(w: &mut Writer<'_>, body: Node<'_>) {
    match body.kind() {
        EmptyStmt => node(w, body),
        Block => {
            w.space();
            node(w, body);
        }
        _ => w.group(Group::Plain, |w| {
            w.indent(|w| {
                w.line(Line::Spaced);
                node(w, body);
            });
        }),
    }
}

pub(super) fn do_while(w: &mut Writer<'_>, statement: Node<'_>) {
    let mut parts = statement.parts();
    if let (Some(keyword), Some(Element::Node(repeated))) = (parts.next(), parts.next()) {
        element(w, keyword);
        body(w, repeated);
        after_body(w, repeated);
    }
    spaced(w, parts);
}

/// Writes what stands in the parentheses after `if`, `while`, `switch` or `for`.
pub(super) fn header(w: &mut Writer<'_>, header: Node<'_>) {
    let parts: Vec<_> = header.parts().collect();
    let [Element::Token(open), ref inner @ .., Element::Token(close)] = parts[..] else { return };
    // A call or a literal breaks at its own brackets.
    let has_own_brackets =
        |part: &Element<'_>| matches!(part.kind(), CallExpr | ArrayExpr | MapExpr);
    if header.kind() != ForHeader && inner.last().is_some_and(has_own_brackets) {
        w.token(open);
        spaced(w, inner.iter().copied());
        return w.token(close);
    }
    expressions::in_brackets(w, Group::Plain, open, close, |w| {
        for (index, &part) in inner.iter().enumerate() {
            match index.checked_sub(1).map(|previous| inner[previous].kind()) {
                _ if matches!(part.kind(), Semicolon | Comma) => {}
                Some(Semicolon) => w.line(Line::Spaced),
                Some(_) => w.space(),
                None => {}
            }
            expressions::alone_in_brackets(w, part);
        }
    });
}

pub(super) fn function(w: &mut Writer<'_>, function: Node<'_>) {
    for (index, part) in function.parts().enumerate() {
        if index > usize::from(function.token(At).is_some()) && part.kind() != ParamList {
            w.space();
        }
        element(w, part);
    }
}
