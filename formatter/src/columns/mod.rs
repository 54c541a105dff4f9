//! Lines up again what the author had lined up.
//!
//! The printer knows one space and no neighbouring lines. Here each token's old place is compared
//! with its new one, and blanks are put back where they served a column.

mod block_comments;
mod cells;
mod trailing_comments;

use mote_syntax::{Edit, Element, SyntaxKind, SyntaxKind::*, TextRange, TextSize, Tree};

use crate::{Draft, IndentStyle, Options, kept::Kept, source::Source};

/// A token or a comment.
#[derive(Clone, Copy)]
struct Word {
    kind: SyntaxKind,
    old: TextRange,
    new: TextRange,
    /// Whether a comment has asked for it to be left as it is.
    is_kept: bool,
    /// Whether it is inside a list of several lines.
    is_in_table: bool,
}

/// A text before and after it was laid out.
struct Comparison<'a> {
    old: &'a Source<'a>,
    new: &'a Source<'a>,
    words: &'a [Word],
    options: &'a Options,
}

/// Gives edits of the new text, in text order.
type Step = fn(&Comparison<'_>) -> Vec<Edit>;

/// From the left of a line to its right, since each moves what the next lines up.
const STEPS: [Step; 4] =
    [cells::first_column, cells::later_columns, trailing_comments::align, block_comments::shift];

/// `printed`, with the columns of `old`, of which `tree` is the parse.
pub(crate) fn restore(
    old: &Source<'_>,
    tree: &Tree,
    kept: &Kept,
    printed: &Draft,
    options: &Options,
) -> String {
    let mut words = words(old, tree, kept, &printed.tree);
    let mut text = printed.text.clone();
    for step in STEPS {
        let new = Source::new(&text, options.indent_width);
        let edits = step(&Comparison { old, new: &new, words: &words, options });
        if !edits.is_empty() {
            move_words(&mut words, &edits);
            text = Edit::apply_all(&edits, &text);
        }
    }
    text
}

fn words(source: &Source<'_>, old: &Tree, kept: &Kept, new: &Tree) -> Vec<Word> {
    let mut new_tokens = new.root().leaves().filter(|it| it.kind() != Whitespace);
    let mut words = Vec::new();
    let mut table_end = TextSize::new(0);
    for element in old.root().descendants() {
        let (kind, range) = (element.kind(), element.range());
        match element {
            Element::Node(list) => {
                let is_table = match kind {
                    ArrayExpr | MapExpr | InitList | EnumList => true,
                    ArgList => list
                        .children()
                        .all(|it| matches!(it.kind(), Literal | PrefixExpr | NameRef)),
                    _ => false,
                };
                if is_table && source.spans_lines(range) {
                    table_end = table_end.max(range.end());
                }
            }
            Element::Token(_) if kind == Whitespace => {}
            Element::Token(_) => words.extend(new_tokens.next().map(|new| Word {
                kind,
                old: range,
                new: new.range(),
                is_kept: kept.contains(range.start()),
                is_in_table: range.start() < table_end,
            })),
        }
    }
    words
}

/// Moves each word by the edits before it.
fn move_words(words: &mut [Word], edits: &[Edit]) {
    let mut edits = edits.iter().peekable();
    let (mut added, mut removed) = (TextSize::new(0), TextSize::new(0));
    for word in words {
        while let Some(edit) = edits.next_if(|it| it.range.end() <= word.new.start()) {
            added += TextSize::of(&edit.text);
            removed += edit.range.len();
        }
        word.new = word.new + added - removed;
    }
}

impl Comparison<'_> {
    /// Puts `blanks` before `word`, in place of those that are there.
    fn set_blanks(&self, word: &Word, blanks: &str) -> Edit {
        Edit::replace(self.new.blanks_before(word.new.start()), blanks)
    }

    /// Blanks that lead from one column to another: those that `word` had if they do, and else spaces.
    fn padding(&self, word: &Word, from: usize, to: usize) -> String {
        let written = &self.old[self.old.blanks_before(word.old.start())];
        let may_have_tabs = self.options.indent_style == IndentStyle::Tab;
        if may_have_tabs && self.old.column_after(from, written) == to {
            written.to_owned()
        } else {
            " ".repeat(to.saturating_sub(from))
        }
    }
}
