//! Where spaces and line breaks go in each kind of node. Every token is written, in order.

mod expressions;
mod lines;
mod lists;
mod statements;

use mote_syntax::{Element, Node, SyntaxKind::*, recurse};

use crate::writer::Writer;

pub(crate) fn node(w: &mut Writer<'_>, node: Node<'_>) {
    recurse(|| match node.kind() {
        _ if w.is_line_based() && lines::node(w, node) => {}
        SourceFile => statements::sequence(w, node.children()),
        Block | CaseList => statements::block(w, node),
        Case => statements::case(w, node),
        IfStmt => statements::if_chain(w, node),
        IfBranch | WhileStmt | ForStmt | ForEachStmt => statements::with_body(w, node),
        DoWhileStmt => statements::do_while(w, node),
        Condition | ForHeader | ForEachHeader => statements::header(w, node),
        FnDecl => statements::function(w, node),

        ArgList | ParamList | ArrayExpr | MapExpr | InitList | EnumList | Pattern => {
            lists::bracketed(w, node)
        }
        ExprList | SequenceExpr => lists::bare(w, node),

        FnExpr => expressions::function(w, node),
        // `i++` and `a + )`, where a language lets an operand be left out.
        BinaryExpr if node.children().nth(1).is_none() => tight(w, node.parts()),
        BinaryExpr => expressions::binary(w, node, true),
        ParenExpr => expressions::parenthesized(w, node),
        ConditionalExpr => expressions::conditional(w, node),
        NewExpr if node.token(Dollar).is_some() => tight(w, node.parts()),
        NewExpr => expressions::new(w, node),
        CallExpr | MemberExpr | IndexExpr | SliceExpr | IntrinsicExpr => {
            expressions::chain(w, node)
        }
        // What looks like code in a template is part of a string.
        Template => w.atom(Str, node.range()),
        PrefixExpr if node.tokens().any(|it| it.kind().is_keyword()) => spaced(w, node.parts()),
        PrefixExpr | PostfixExpr | CastExpr | ComputedKey | FormExpr | CaptureList => {
            tight(w, node.parts())
        }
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

/// Writes `parts` with nothing between them.
fn tight<'t>(w: &mut Writer<'_>, parts: impl Iterator<Item = Element<'t>>) {
    parts.for_each(|part| element(w, part));
}

/// Writes `parts` as words: with a space between them, except before punctuation.
fn spaced<'t>(w: &mut Writer<'_>, parts: impl Iterator<Item = Element<'t>>) {
    for (index, part) in parts.enumerate() {
        if index > 0 && !matches!(part.kind(), Semicolon | Comma | Colon) {
            w.space();
        }
        element(w, part);
    }
}
