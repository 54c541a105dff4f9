use mote_formatter::{IndentStyle, Options};
use mote_syntax::Edit;
use tower_lsp::lsp_types::{FormattingOptions, TextEdit};

use crate::document::Document;

/// The edits that format the whole document; `None` if it has a syntax error or must be left alone.
fn edits(document: &Document, editor: &FormattingOptions) -> Option<Vec<Edit>> {
    let script = document.script().filter(|it| !it.is_excluded() && it.trouble.is_none())?;
    // A file gets what `mote fmt` would give it, whatever the editor's own settings are.
    let options = script.settings.as_ref().map_or_else(
        || Options {
            indent_style: if editor.insert_spaces { IndentStyle::Space } else { IndentStyle::Tab },
            indent_width: editor.tab_size.clamp(1, 16) as u8,
            ..Options::default()
        },
        |settings| settings.format_options(Options::default()),
    );
    mote_formatter::edits(&script.analysis.text, &script.analysis.tree, &options).ok()
}

pub(crate) fn whole(document: &Document, editor: &FormattingOptions) -> Option<Vec<TextEdit>> {
    Some(document.positions().edits(&edits(document, editor)?))
}
