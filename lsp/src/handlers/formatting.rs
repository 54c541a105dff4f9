use mote_formatter::{IndentStyle, Options};
use mote_syntax::{Edit, TextRange, TextSize};
use tower_lsp::lsp_types::{FormattingOptions, Range, TextEdit};

use crate::document::Document;

/// The edits that format the whole document; `None` if it has a syntax error or must be left alone.
fn edits(document: &Document, editor: &FormattingOptions) -> Option<Vec<Edit>> {
    let content =
        Some(document.content()).filter(|it| !it.settings.is_excluded && it.trouble.is_none())?;
    let analysis = document.analysis().filter(|_| !document.is_view() && !document.is_misread())?;
    // A file gets what `mote fmt` would give it, whatever the editor's own settings are.
    let options = match document.path() {
        Some(_) => content.settings.format_options(Options::default()),
        None => Options {
            indent_style: if editor.insert_spaces { IndentStyle::Space } else { IndentStyle::Tab },
            indent_width: editor.tab_size.clamp(1, 16) as u8,
            ..Options::default()
        },
    };
    mote_formatter::edits(&analysis.text, &analysis.tree, &options).ok()
}

pub(crate) fn whole(document: &Document, editor: &FormattingOptions) -> Option<Vec<TextEdit>> {
    Some(document.positions().edits(&edits(document, editor)?))
}

/// Formats the lines that `range` touches.
pub(crate) fn lines(
    document: &Document,
    range: Range,
    editor: &FormattingOptions,
) -> Option<Vec<TextEdit>> {
    let positions = document.positions();
    // A selection of whole lines ends at the start of the next.
    let last =
        range.end.line - u32::from(range.end.character == 0 && range.end.line > range.start.line);
    let [first, last] =
        [range.start.line, last].map(|line| positions.lines.line_range(positions.text, line));
    within(document, first.cover(last), editor)
}

/// Formats the statement that the character just typed has ended.
pub(crate) fn statement(
    document: &Document,
    offset: TextSize,
    editor: &FormattingOptions,
) -> Option<Vec<TextEdit>> {
    within(document, document.analysis()?.statement_ending_at(offset)?, editor)
}

/// The edits of the white space that ends inside `range`: that before each of its tokens.
fn within(
    document: &Document,
    range: TextRange,
    editor: &FormattingOptions,
) -> Option<Vec<TextEdit>> {
    let (positions, edits) = (document.positions(), edits(document, editor)?);
    let is_inside = |edit: &&Edit| {
        let rest = &positions.text[edit.range.end().into()..];
        range.contains(edit.range.end() + (TextSize::of(rest) - TextSize::of(rest.trim_start())))
    };
    Some(positions.edits(edits.iter().filter(is_inside)))
}
