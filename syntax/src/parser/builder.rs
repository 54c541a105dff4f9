//! Assembles rowan's green tree from the bottom up.

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHashMap;

use crate::SyntaxKind;

/// The place where a node may start. It stays valid once a node is finished there, which is how
/// `a` becomes the left side of `a + b` after the fact.
#[derive(Clone, Copy)]
pub(crate) struct Marker(usize);

/// One spelling of a token. All of its occurrences share an allocation.
struct Spelling {
    token: GreenToken,
    /// The last node that was made of this token alone, as names and literals are. It is shared too.
    leaf: Option<GreenNode>,
}

enum Finished {
    /// With its index among the spellings.
    Token {
        kind: SyntaxKind,
        spelling: u32,
    },
    Node {
        node: GreenNode,
        height: u32,
    },
}

/// Finished elements that have no parent yet.
pub(super) struct Builder<'s> {
    elements: Vec<Finished>,
    spellings: Vec<Spelling>,
    /// Tokens with a fixed spelling are found by kind alone.
    fixed_tokens: Vec<Option<u32>>,
    other_tokens: FxHashMap<(SyntaxKind, &'s str), u32>,
    /// Every `Error` node.
    pub(super) skipped: Vec<GreenNode>,
}

impl Finished {
    fn height(&self) -> u32 {
        if let Self::Node { height, .. } = *self { height } else { 0 }
    }

    fn into_green(self, spellings: &[Spelling]) -> NodeOrToken<GreenNode, GreenToken> {
        match self {
            Self::Token { spelling, .. } => spellings[spelling as usize].token.clone().into(),
            Self::Node { node, .. } => node.into(),
        }
    }
}

impl Spelling {
    fn leaf(&mut self, kind: SyntaxKind) -> GreenNode {
        self.leaf.take_if(|it| it.kind() != kind.to_raw());
        let new = || GreenNode::new(kind.to_raw(), [self.token.clone().into()]);
        self.leaf.get_or_insert_with(new).clone()
    }
}

impl<'s> Builder<'s> {
    pub(super) fn new() -> Self {
        Self {
            elements: Vec::new(),
            spellings: Vec::new(),
            fixed_tokens: vec![None; SyntaxKind::ALL.len()],
            other_tokens: FxHashMap::default(),
            skipped: Vec::new(),
        }
    }

    pub(super) fn marker(&self) -> Marker {
        Marker(self.elements.len())
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &'s str) {
        let new = || {
            self.spellings
                .push(Spelling { token: GreenToken::new(kind.to_raw(), text), leaf: None });
            self.spellings.len() as u32 - 1
        };
        // Texts this short are compared faster than `memcmp` is called.
        let is_spelt = |fixed: &str| fixed.bytes().eq(text.bytes());
        let spelling = if kind.text().is_some_and(is_spelt) || text == " " && kind.is_trivia() {
            *self.fixed_tokens[kind as usize].get_or_insert_with(new)
        } else {
            *self.other_tokens.entry((kind, text)).or_insert_with(new)
        };
        self.elements.push(Finished::Token { kind, spelling });
    }

    /// Wraps everything since `marker`, except trailing trivia, and returns the node's height.
    /// Makes no node if that leaves nothing.
    pub(super) fn node(&mut self, Marker(start): Marker, kind: SyntaxKind) -> u32 {
        let is_content =
            |it: &Finished| !matches!(it, Finished::Token { kind, .. } if kind.is_trivia());
        let Some(last) = self.elements[start..].iter().rposition(is_content) else { return 0 };
        let range = start..start + last + 1;
        let height =
            1 + self.elements[range.clone()].iter().map(Finished::height).max().unwrap_or(0);
        let node = if let [Finished::Token { spelling, .. }] = self.elements[range.clone()] {
            self.elements.remove(start);
            self.spellings[spelling as usize].leaf(kind)
        } else {
            let children = self.elements.drain(range).map(|it| it.into_green(&self.spellings));
            GreenNode::new(kind.to_raw(), children)
        };
        if kind == SyntaxKind::Error {
            self.skipped.push(node.clone());
        }
        if start == self.elements.len() {
            self.elements.push(Finished::Node { node, height });
        } else {
            self.elements.insert(start, Finished::Node { node, height });
        }
        height
    }

    pub(super) fn finish(self) -> GreenNode {
        let children = self.elements.into_iter().map(|it| it.into_green(&self.spellings));
        GreenNode::new(SyntaxKind::SourceFile.to_raw(), children)
    }
}
