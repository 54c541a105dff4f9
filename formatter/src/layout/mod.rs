//! Where spaces and line breaks go in each kind of node. Every token is written, in order.

mod blocks;
mod brackets;
mod expressions;
mod lines;
mod lists;
mod operators;
mod statements;
mod words;

use mote_syntax::{Element, Node, SyntaxKind::*, recurse};

use self::words::spaced;
use crate::writer::Writer;

pub(crate) fn node(w: &mut Writer<'_>, node: Node<'_>) {
    recurse(|| match node.kind() {
        _ if w.is_line_based() && lines::node(w, node) => {}
        SourceFile => blocks::sequence(w, node.children()),
        Block | CaseList => blocks::block(w, node),
        Case => blocks::case(w, node),
        IfStmt => statements::if_chain(w, node),
        IfBranch | WhileStmt | ForStmt | ForEachStmt => statements::with_body(w, node),
        DoWhileStmt => statements::do_while(w, node),
        Condition | ForHeader | ForEachHeader => statements::header(w, node),
        FnDecl => statements::function(w, node),

        ArgList | ParamList | ArrayExpr | MapExpr | InitList | EnumList | Pattern => {
            lists::bracketed(w, node)
        }
        ExprList | SequenceExpr => operators::flat(w, node),

        FnExpr => expressions::function(w, node, |_| {}),
        BinaryExpr => operators::binary(w, node, true),
        ParenExpr => expressions::parenthesized(w, node),
        ConditionalExpr => operators::flat(w, node),
        NewExpr if node.token(Dollar).is_some() => tight(w, node.parts()),
        NewExpr => expressions::new(w, node),
        FormExpr => expressions::form(w, node),
        CallExpr | MemberExpr | IndexExpr | SliceExpr | IntrinsicExpr => {
            expressions::chain(w, node)
        }
        // What looks like code in a template is part of a string.
        Template => w.atom(Str, node.range()),
        PrefixExpr if node.tokens().any(|it| it.kind().is_keyword()) => spaced(w, node.parts()),
        PrefixExpr | PostfixExpr | CastExpr | ComputedKey | CaptureList => tight(w, node.parts()),
        Param if node.token(Ellipsis).or(node.token(Amp)).is_some() => tight(w, node.parts()),
        _ => spaced(w, node.parts()),
    });
}

fn element(w: &mut Writer<'_>, element: Element<'_>) {
    match element {
        Element::Node(child) => node(w, child),
        Element::Token(token) => w.token(token),
    }
}

/// Writes a part whose first line is indented already, so its later lines need no more.
fn indented_already(w: &mut Writer<'_>, part: Element<'_>) {
    match part {
        Element::Node(inner) if inner.kind() == BinaryExpr => operators::binary(w, inner, false),
        _ => element(w, part),
    }
}

/// Writes `parts` with nothing between them.
fn tight<'t>(w: &mut Writer<'_>, parts: impl Iterator<Item = Element<'t>>) {
    parts.for_each(|part| element(w, part));
}
