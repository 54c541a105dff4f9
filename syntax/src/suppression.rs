//! Comments that silence rules: `mote: ignore[a, b]` and `mote: ignore-file[a, b]`.
//!
//! What one covers depends on where lines end, so the formatter reads them as well as the checker.

use std::cell::LazyCell;

use crate::{
    SyntaxKind::{self, *},
    TextRange, TextSize, Tree,
    ast::{self, AstNode},
    lexer::is_line_end,
};

/// One suppression comment.
pub struct Suppression<'t> {
    pub comment: TextRange,
    /// The rules named, each with its place. Empty if the comment is malformed.
    pub rules: Vec<(&'t str, TextRange)>,
    /// A finding that starts in here is silenced.
    pub covers: TextRange,
    pub anchor: Anchor,
}

/// What a new layout must keep, if a comment is to cover the same tokens in it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Anchor {
    /// The token that starts here must start a line.
    pub line_start: Option<TextSize>,
    /// These lines, from their first token on, must stay as they are.
    pub whole_lines: Option<TextRange>,
}

/// What follows `mote: ignore` in `comment`.
fn directive(comment: &str) -> Option<&str> {
    let body = comment.trim_start_matches(['/', '*', '#', ' ', '\t']);
    body.strip_prefix("mote:")?.trim_start().strip_prefix("ignore")
}

/// Whether what `comment` silences depends on where it stands.
pub fn is_local(comment: &str) -> bool {
    directive(comment).is_some_and(|it| !it.starts_with("-file"))
}

/// Every suppression comment in `text`, of which `tree` is the parse, in text order.
pub fn all<'t>(text: &'t str, tree: &Tree) -> Vec<Suppression<'t>> {
    let lines = LazyCell::new(|| Lines::new(tree));
    let read = |&comment: &TextRange| {
        let directive = directive(&text[comment])?;
        let (list, (covers, anchor)) = match directive.strip_prefix("-file") {
            Some(list) => (list, (TextRange::up_to(TextSize::new(u32::MAX)), Anchor::default())),
            None => (directive, lines.reach(comment)),
        };
        Some(Suppression { comment, rules: rules(list, comment.end()), covers, anchor })
    };
    tree.comments().iter().filter_map(read).collect()
}

/// The names in the `[a, b]` at the start of `text`, which ends at `text_end`.
fn rules(text: &str, text_end: TextSize) -> Vec<(&str, TextRange)> {
    let Some(list) = text.trim_start().strip_prefix('[') else { return Vec::new() };
    let Some((names, _)) = list.split_once(']') else { return Vec::new() };
    let mut rules = Vec::new();
    let mut offset = text_end - TextSize::of(list);
    for padded in names.split(',') {
        let name = padded.trim();
        let end = offset + TextSize::of(padded.trim_end());
        if !name.is_empty() {
            rules.push((name, TextRange::new(end - TextSize::of(name), end)));
        }
        offset += TextSize::of(padded) + TextSize::of(',');
    }
    rules
}

/// A token other than trivia.
struct Word {
    kind: SyntaxKind,
    range: TextRange,
    /// An index into [`Lines::lines`].
    line: usize,
    /// Whether a suppression comment stands between it and the token before.
    follows_suppression: bool,
}

/// A line that holds code. A string that spans several lines makes them one.
struct Line {
    /// With its comments.
    extent: TextRange,
    /// From its first token to its last.
    code: TextRange,
}

struct Lines<'t> {
    tree: &'t Tree,
    words: Vec<Word>,
    lines: Vec<Line>,
}

impl<'t> Lines<'t> {
    fn new(tree: &'t Tree) -> Self {
        let mut words = Vec::new();
        let mut lines: Vec<Line> = Vec::new();
        // Where the current line starts, for as long as it has no code.
        let mut new_line = Some(TextSize::new(0));
        let mut follows_suppression = false;
        for token in tree.root().leaves() {
            let (kind, range) = (token.kind(), token.range());
            if !kind.is_trivia() {
                if let Some(start) = new_line.take() {
                    lines.push(Line { extent: TextRange::empty(start), code: range });
                }
                let line = lines.len() - 1;
                lines[line].code = lines[line].code.cover(range);
                words.push(Word { kind, range, line, follows_suppression });
                follows_suppression = false;
            }
            if let (None, Some(line)) = (new_line, lines.last_mut())
                && kind != Whitespace
            {
                line.extent = line.extent.cover(range);
            }
            if kind.is_trivia() {
                follows_suppression |= is_local(token.text());
                if let Some(line_end) = token.text().rfind(is_line_end) {
                    new_line = Some(range.start() + TextSize::new(line_end as u32 + 1));
                }
            }
        }
        Self { tree, words, lines }
    }

    /// The index of the first word from `offset` on.
    fn word_from(&self, offset: TextSize) -> usize {
        self.words.partition_point(|word| word.range.start() < offset)
    }

    fn reach(&self, comment: TextRange) -> (TextRange, Anchor) {
        let next = self.word_from(comment.end());
        let previous = self.words[..next].last();
        match (previous, self.words.get(next)) {
            (Some(word), _) if self.lines[word.line].extent.contains_range(comment) => {
                self.reach_back(word, comment)
            }
            (_, Some(word)) => self.reach_down(word),
            (_, None) => (comment, Anchor::default()),
        }
    }

    /// A comment after code covers its line, and the statement that `previous` is part of.
    fn reach_back(&self, previous: &Word, comment: TextRange) -> (TextRange, Anchor) {
        let line = &self.lines[previous.line];
        let mut statements =
            self.tree.ancestors(previous.range).into_iter().filter_map(ast::Stmt::cast);
        // After a `}`, that would be a whole function or loop.
        let statement = statements
            .find(|it| previous.kind != RBrace && !matches!(it, ast::Stmt::Block(_)))
            .map(|it| &self.words[self.word_from(it.range().start())]);
        let first_line = statement.map_or(line, |first| &self.lines[first.line]);
        // A statement that starts a line is covered however it is wrapped.
        let is_free = statement.is_some_and(|it| it.range.start() == first_line.code.start());
        let anchor = Anchor {
            line_start: Some(first_line.code.start()),
            whole_lines: (!is_free).then_some(first_line.code.cover_offset(line.extent.end())),
        };
        let start = statement.map_or(comment.start(), |first| first.range.start());
        (TextRange::new(start.min(line.extent.start()), comment.end()), anchor)
    }

    /// A comment on its own line covers the line below, and the statement or item that starts it.
    fn reach_down(&self, next: &Word) -> (TextRange, Anchor) {
        let line = &self.lines[next.line];
        let nodes = self.tree.ancestors(next.range).into_iter();
        let item = nodes
            .take_while(|it| it.kind() != SourceFile && it.range().start() == next.range.start())
            .fold(next.range, |item, node| item.cover(node.range()));
        let is_line_longer = self.closing_words(item.end()).1 < line.code.end();
        let (line_start, end) =
            self.closing_words(if is_line_longer { line.code.end() } else { item.end() });
        let whole_lines = is_line_longer.then_some(line.code.cover_offset(line.extent.end()));
        (line.extent.cover_offset(end), Anchor { line_start, whole_lines })
    }

    /// Steps over the `,`, `;` and closing brackets after `end`, which a layout may put on any line.
    /// Gives the token that is to start the line after them, and their end.
    fn closing_words(&self, end: TextSize) -> (Option<TextSize>, TextSize) {
        let rest = &self.words[self.word_from(end)..];
        let closes = |word: &&Word| {
            let is_closing = word.kind.is_closer() || matches!(word.kind, Comma | Semicolon);
            is_closing && !word.follows_suppression
        };
        let (closing, after) = rest.split_at(rest.iter().take_while(closes).count());
        let first_on_line = match (closing.last(), after.first()) {
            // The `) {` that ends a long condition stays together.
            (Some(last), Some(next)) if (last.kind, next.kind) == (RParen, LBrace) => Some(last),
            (_, next) => next,
        };
        let end = closing.last().map_or(end, |word| word.range.end());
        (first_on_line.map(|word| word.range.start()), end)
    }
}
