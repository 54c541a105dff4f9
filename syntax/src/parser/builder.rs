//! Assembles rowan's green tree from the bottom up.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::SyntaxKind;

/// The place where a node may start. It stays valid once a node is finished there, which is how
/// `a` becomes the left side of `a + b` after the fact.
#[derive(Clone, Copy)]
pub(crate) struct Marker(usize);

/// Finished elements that have no parent yet.
pub(super) struct Builder<'s> {
    elements: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// The height of each of `elements`.
    heights: Vec<u32>,
    /// Equal tokens share one allocation. Those with a fixed spelling are found by kind alone.
    fixed_tokens: Vec<Option<GreenToken>>,
    other_tokens: FxHashMap<(SyntaxKind, &'s str), GreenToken>,
}

impl<'s> Builder<'s> {
    pub(super) fn new() -> Self {
        Self {
            elements: Vec::new(),
            heights: Vec::new(),
            fixed_tokens: vec![None; SyntaxKind::ALL.len()],
            other_tokens: FxHashMap::default(),
        }
    }

    pub(super) fn marker(&self) -> Marker {
        Marker(self.elements.len())
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &'s str) {
        let new = || GreenToken::new(kind.to_raw(), text);
        let token = if kind.text() == Some(text) || text == " " && kind.is_trivia() {
            self.fixed_tokens[kind as usize].get_or_insert_with(new)
        } else {
            self.other_tokens.entry((kind, text)).or_insert_with(new)
        };
        self.elements.push(token.clone().into());
        self.heights.push(0);
    }

    /// Wraps everything since `marker`, except trailing trivia, and returns the node's height.
    /// Makes no node if that leaves nothing.
    pub(super) fn node(&mut self, Marker(start): Marker, kind: SyntaxKind) -> u32 {
        let is_content = |element: &NodeOrToken<GreenNode, GreenToken>| {
            element.as_token().is_none_or(|token| !SyntaxKind::from_raw(token.kind()).is_trivia())
        };
        let Some(last) = self.elements[start..].iter().rposition(is_content) else { return 0 };
        let children = start..=start + last;
        let height = 1 + self.heights.drain(children.clone()).max().unwrap_or(0);
        let node = GreenNode::new(kind.to_raw(), self.elements.drain(children));
        self.elements.insert(start, node.into());
        self.heights.insert(start, height);
        height
    }

    pub(super) fn finish(self) -> GreenNode {
        GreenNode::new(SyntaxKind::SourceFile.to_raw(), self.elements)
    }
}
