//! The comments between two tokens, and how each stands on its line.

use mote_syntax::{SyntaxKind, TextRange, TextSize, suppression};

use crate::{
    document::Item,
    kept::{self, Kept},
    source::{Source, leading_blanks, lines},
};

#[derive(Clone, Copy)]
pub(crate) struct Comment<'s> {
    pub(crate) item: Item<'s>,
    /// Whether nothing may follow it on its line.
    pub(crate) ends_line: bool,
    /// Line ends between this comment and whatever is before it.
    pub(crate) lines_before: usize,
}

/// The comments between two tokens. Code between `fmt: off` and `fmt: on` counts as one of them.
pub(crate) struct Run<'s> {
    comments: Vec<Comment<'s>>,
    /// How many of them trail the earlier token, and how many do not lead the later one.
    trailing: usize,
    not_leading: usize,
    /// Line ends between the last comment and the later token.
    lines_after: usize,
    pub(crate) end: TextSize,
}

/// Whether a token belongs with what is before it, so that no comment can lead it.
pub(crate) fn clings(kind: SyntaxKind) -> bool {
    kind.is_closer() || matches!(kind, SyntaxKind::Comma | SyntaxKind::Semicolon | SyntaxKind::Eof)
}

/// How many line ends `whitespace` holds.
pub(crate) fn line_ends(whitespace: &str) -> usize {
    let count = |end| whitespace.bytes().filter(|&byte| byte == end).count();
    count(b'\n').max(count(b'\r'))
}

pub(crate) fn is_plain_line_comment(comment: &str) -> bool {
    !comment.starts_with("/*") && !comment.contains(['\n', '\r']) && kept::switch(comment).is_none()
}

/// Whether the later lines of a block comment start with one column of stars, which is to be put
/// straight. Stars in several columns are bullets, and several in a row are a box.
pub(crate) fn is_starred(source: &Source<'_>, comment: TextRange) -> bool {
    let star_column = |line: &str| {
        let margin = leading_blanks(line);
        let text = &line[margin.len()..];
        (text.starts_with('*') && !text.starts_with("**")).then(|| source.column_after(0, margin))
    };
    let mut columns = lines(source[comment].trim_ascii_end()).skip(1).map(star_column);
    let Some(Some(first)) = columns.next() else { return false };
    let opener = source.column(comment.start());
    let hangs_beside_code = !source.starts_line(comment.start()) && first == opener + 1;
    let is_flush = source.starts_line(comment.start()) && first == opener;
    !hangs_beside_code && !is_flush && columns.all(|column| column == Some(first))
}

fn item<'s>(source: &Source<'s>, range: TextRange) -> Item<'s> {
    // A comment that the end of the file closes has taken the last line end.
    let comment = source.text[range].trim_ascii_end();
    if !comment.starts_with("/*") {
        Item::Suffix(comment)
    } else if !comment.contains(['\n', '\r']) {
        Item::Text(comment)
    } else if is_starred(source, range) {
        Item::Starred(comment)
    } else {
        Item::Comment(comment)
    }
}

impl<'s> Run<'s> {
    /// Reads those of the `unwritten` comments that lie in `gap`, which a token of kind `next` ends.
    pub(crate) fn read(
        source: &Source<'s>,
        kept: &Kept,
        unwritten: &[TextRange],
        gap: TextRange,
        next: SyntaxKind,
        has_directives: bool,
        starts_line: bool,
    ) -> Self {
        let mut comments = Vec::new();
        let mut end = gap.start();
        let mut has_suppression = false;
        for &range in unwritten.iter().take_while(|it| it.start() < gap.end()) {
            if range.start() < end {
                continue;
            }
            let mut lines_before = line_ends(&source[TextRange::new(end, range.start())]);
            let mut item = item(source, range);
            let mut ends_line = matches!(item, Item::Suffix(_));
            if has_directives && source[range].starts_with('#') {
                // A `\` at the very end would take in the next line.
                let trimmed =
                    Some(source.text[range].trim_ascii_end()).filter(|it| !it.ends_with('\\'));
                item = Item::Directive(trimmed.unwrap_or(&source.text[range]));
                lines_before = lines_before.max(1);
            }
            end = range.end();
            if let Some(span) = kept.span_from(range.start()) {
                end = span.end();
                (item, ends_line) = (Item::Verbatim(&source.text[span]), true);
            }
            has_suppression |= suppression::is_local(&source[range]);
            comments.push(Comment { item, ends_line, lines_before });
        }
        let lines_after = line_ends(&source[TextRange::new(end.min(gap.end()), gap.end())]);

        // A comment with code after it on its line leads that code, wherever the line began. But
        // `mote: ignore` means one thing after code and another above it, so it keeps to its side.
        let may_lead = lines_after == 0
            && !clings(next)
            && !has_suppression
            && !comments.iter().any(|it| {
                matches!(it.item, Item::Verbatim(_) | Item::Directive(_)) && it.ends_line
            });
        let last_line = comments.iter().rposition(|it| it.lines_before > 0).unwrap_or(0);
        let not_leading = if may_lead { last_line } else { comments.len() };
        let first_line =
            comments[..not_leading].iter().take_while(|it| it.lines_before == 0).count();
        let trailing = if starts_line { 0 } else { first_line };
        Self { comments, trailing, not_leading, lines_after, end }
    }

    /// The comments on the line of the earlier token.
    pub(crate) fn trailing(&self) -> &[Comment<'s>] {
        &self.comments[..self.trailing]
    }

    /// The comments on lines without code, and the number of line ends after them.
    pub(crate) fn standalone(&self) -> (&[Comment<'s>], usize) {
        let lines_after = self.leading().first().map_or(self.lines_after, |it| it.lines_before);
        (&self.comments[self.trailing..self.not_leading], lines_after)
    }

    /// The comments in front of the later token, on its line.
    pub(crate) fn leading(&self) -> &[Comment<'s>] {
        &self.comments[self.not_leading..]
    }
}
