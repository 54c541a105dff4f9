//! The tree, and cheap views into it.
//!
//! A [`Node`] borrows rowan's green tree and adds only an offset. Walking it allocates nothing;
//! the price is that a node does not know its parent, so [`Tree::ancestors`] descends from the root.

use std::{
    fmt,
    sync::{Mutex, PoisonError},
};

use rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken};

use rustc_hash::FxHashMap;

use crate::{Language, SyntaxError, SyntaxKind, TextRange, TextSize};

/// A node with more children than this is searched by halves.
const WIDE: usize = 256;

/// A parsed script.
#[derive(Debug)]
pub struct Tree {
    pub(crate) green: GreenNode,
    pub(crate) language: Language,
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) comments: Vec<TextRange>,
    /// The `Error` nodes.
    pub(crate) skipped: Vec<GreenNode>,
    /// Where the children start, for each wide node that has been searched, by its address.
    pub(crate) child_offsets: Mutex<FxHashMap<usize, Vec<TextSize>>>,
}

impl Tree {
    pub fn root(&self) -> Node<'_> {
        Node { green: &self.green, start: TextSize::new(0) }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// In text order.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// The range of every comment, in text order.
    pub fn comments(&self) -> &[TextRange] {
        &self.comments
    }

    /// The names in what the parser has skipped.
    pub fn skipped_names(&self) -> impl Iterator<Item = &str> {
        let nodes = self.skipped.iter().map(|green| Node { green, start: TextSize::new(0) });
        nodes.flat_map(Node::leaves).filter(|it| it.kind() == SyntaxKind::Ident).map(Token::text)
    }

    /// The nodes that contain `range`, innermost first and ending with the root.
    pub fn ancestors(&self, range: TextRange) -> Vec<Node<'_>> {
        let descend = |node: &Node<'_>| node.range().contains_range(range);
        let mut path: Vec<_> = std::iter::successors(Some(self.root()), |node| {
            self.child_at(*node, range.start())?.into_node().filter(descend)
        })
        .collect();
        path.reverse();
        path
    }

    fn child_at<'t>(&self, node: Node<'t>, offset: TextSize) -> Option<Element<'t>> {
        let holds_offset = |child: &Element<'_>| child.range().contains(offset);
        if node.green.children().len() <= WIDE {
            return node.elements().find(holds_offset);
        }
        let mut known = self.child_offsets.lock().unwrap_or_else(PoisonError::into_inner);
        let starts = known
            .entry(std::ptr::from_ref(node.green).addr())
            .or_insert_with(|| node.elements().map(|it| it.range().start()).collect());
        let index = starts.partition_point(|&start| start <= offset).checked_sub(1)?;
        Some(Element::new(node.green.children().nth(index)?, starts[index])).filter(holds_offset)
    }

    /// The token that holds the character at `offset`.
    pub fn token_at(&self, offset: TextSize) -> Option<Token<'_>> {
        let mut node = self.root();
        loop {
            match self.child_at(node, offset)? {
                Element::Node(child) => node = child,
                Element::Token(token) => return Some(token),
            }
        }
    }

    /// The last token other than trivia that starts before `offset`.
    pub fn token_before(&self, mut offset: TextSize) -> Option<Token<'_>> {
        loop {
            let token = self.token_at(offset.checked_sub(TextSize::new(1))?)?;
            if !token.kind().is_trivia() {
                return Some(token);
            }
            offset = token.range().start();
        }
    }

    /// The first token other than trivia that ends after `offset`.
    pub fn token_after(&self, mut offset: TextSize) -> Option<Token<'_>> {
        loop {
            let token = self.token_at(offset)?;
            if !token.kind().is_trivia() {
                return Some(token);
            }
            offset = token.range().end();
        }
    }
}

/// An inner node. Except for the root, it neither starts nor ends with trivia.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    green: &'t GreenNodeData,
    start: TextSize,
}

/// A leaf.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    green: &'t GreenTokenData,
    start: TextSize,
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'t> {
    Node(Node<'t>),
    Token(Token<'t>),
}

impl<'t> Node<'t> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind())
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The children, trivia included.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Element<'t>> + Clone {
        let mut next = self.start;
        self.green.children().map(move |child| {
            let element = Element::new(child, next);
            next = element.range().end();
            element
        })
    }

    /// The children other than trivia.
    #[inline]
    pub fn parts(self) -> impl Iterator<Item = Element<'t>> + Clone {
        self.elements().filter(|element| !element.kind().is_trivia())
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.elements().filter_map(Element::into_node)
    }

    /// The child tokens other than trivia.
    #[inline]
    pub fn tokens(self) -> impl Iterator<Item = Token<'t>> + Clone {
        self.parts().filter_map(Element::into_token)
    }

    pub fn token(self, kind: SyntaxKind) -> Option<Token<'t>> {
        self.tokens().find(|token| token.kind() == kind)
    }

    /// Everything below this node, in text order, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Element<'t>> {
        let mut open = vec![self.elements()];
        std::iter::from_fn(move || {
            loop {
                let Some(element) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                open.extend(element.into_node().map(Node::elements));
                return Some(element);
            }
        })
    }

    /// Every token below this node, trivia included.
    pub fn leaves(self) -> impl Iterator<Item = Token<'t>> {
        self.descendants().filter_map(Element::into_token)
    }
}

impl<'t> Token<'t> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        SyntaxKind::from_raw(self.green.kind())
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn text(self) -> &'t str {
        self.green.text()
    }
}

impl<'t> Element<'t> {
    #[inline]
    fn new(green: NodeOrToken<&'t GreenNodeData, &'t GreenTokenData>, start: TextSize) -> Self {
        match green {
            NodeOrToken::Node(green) => Self::Node(Node { green, start }),
            NodeOrToken::Token(green) => Self::Token(Token { green, start }),
        }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        match self {
            Self::Node(node) => node.kind(),
            Self::Token(token) => token.kind(),
        }
    }

    #[inline]
    pub fn range(self) -> TextRange {
        match self {
            Self::Node(node) => node.range(),
            Self::Token(token) => token.range(),
        }
    }

    #[inline]
    pub fn into_node(self) -> Option<Node<'t>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Token(_) => None,
        }
    }

    #[inline]
    pub fn into_token(self) -> Option<Token<'t>> {
        match self {
            Self::Node(_) => None,
            Self::Token(token) => Some(token),
        }
    }
}

/// An S-expression without trivia: `(BinaryExpr (Literal 1) + (Literal 2))`.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({:?}", self.kind())?;
        for part in self.parts() {
            match part {
                Element::Node(node) => crate::recurse(|| write!(f, " {node:?}"))?,
                Element::Token(token) => write!(f, " {token:?}")?,
            }
        }
        f.write_str(")")
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}
