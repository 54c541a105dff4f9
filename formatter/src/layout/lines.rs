//! Statements whose blocks run from a line to an `end`.

use mote_syntax::{Element, Node, SyntaxKind::*};

use super::{blocks, element, spaced, statements, tight};
use crate::{
    Policy,
    document::{Group, Line},
    writer::Writer,
};

/// Writes `node` if it is laid out otherwise here than in a language of braces, and tells whether it is.
pub(super) fn node(w: &mut Writer<'_>, node: Node<'_>) -> bool {
    match node.kind() {
        IfStmt | WhileStmt | DoWhileStmt | ForStmt | ForEachStmt | SwitchStmt | Case | FnDecl
        | StructDecl | NamespaceDecl | BlockStmt | TryStmt => compound(w, node),
        ForHeader if node.token(LParen).is_some() => statements::header(w, node),
        Condition | ForHeader | ForEachHeader => spaced(w, node.parts()),
        FnExpr => {
            tight(w, node.parts().take(2));
            spaced(w, node.parts().skip(2));
        }
        Import => {
            tight(w, node.parts().take_while(|it| it.kind() != AsKw));
            node.parts().skip_while(|it| it.kind() != AsKw).for_each(|part| {
                w.space();
                element(w, part);
            });
        }
        _ => return false,
    }
    true
}

fn compound(w: &mut Writer<'_>, statement: Node<'_>) {
    let mut parts = Vec::new();
    for part in statement.parts() {
        match part {
            Element::Node(branch) if branch.kind() == IfBranch => parts.extend(branch.parts()),
            _ => parts.push(part),
        }
    }
    let indent = match statement.kind() {
        SwitchStmt => w.options.indent_cases,
        NamespaceDecl => w.options.indent_namespaces,
        _ => Policy::Always,
    };
    let starts_line =
        |part: &Element<'_>| matches!(part.kind(), ElseKw | CatchKw | UntilKw | EndKw);
    let mut clauses = parts.chunk_by(|_, next| !starts_line(next)).peekable();
    while let Some(clause) = clauses.next() {
        let block = clause
            .last()
            .and_then(|it| it.into_node())
            .filter(|it| matches!(it.kind(), Block | CaseList));
        spaced(w, clause[..clause.len() - usize::from(block.is_some())].iter().copied());
        let Some(&&[Element::Token(next), ..]) = clauses.peek() else { return };
        w.comments_ending_joined_lines();
        w.group(Group::Broken, |w| blocks::content(w, block, next, indent));
        let start = next.range().start();
        if blocks::follows_joining_semicolon(w, next.range()) {
            w.space();
        } else if w.has_comment_before(start) && w.has_blank_line_before(start) {
            w.line(Line::Blank);
        } else {
            w.line(Line::Hard);
        }
    }
}
