//! A width-aware pretty printer that changes layout and nothing else.
//!
//! [`layout`] walks the tree and tells a [`writer`] where lines may break. The writer puts each
//! comment back between the same two tokens and makes a [`document`], which the [`printer`] fits
//! to the line width. The result is checked against the input before anyone sees it.

mod comments;
mod document;
mod edits;
mod kept;
mod layout;
mod options;
mod printer;
#[cfg(test)]
mod tests;
mod verify;
mod writer;

use std::fmt;

use mote_syntax::{Edit, TextRange, Tree};

pub use crate::options::{IndentStyle, LineEnding, Options};

/// Why a script was not formatted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The script has a syntax error.
    Syntax,
    /// The result would differ from the input in more than layout, first at this range of the input.
    Altered(TextRange),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax => "it has a syntax error",
            Self::Altered(_) => {
                "formatting would change more than its layout, which is a bug in mote"
            }
        })
    }
}

impl std::error::Error for Error {}

/// Formats `text`, of which `tree` is the parse.
pub fn format(text: &str, tree: &Tree, options: &Options) -> Result<String, Error> {
    if !tree.errors().is_empty() {
        return Err(Error::Syntax);
    }
    let kept = kept::Kept::new(text, tree);
    let mut writer = writer::Writer::new(text, tree, &kept);
    layout::node(&mut writer, tree.root());
    let formatted = printer::print(&writer.finish(), options, options.line_ending.resolve(text));
    if formatted != text {
        verify::same_but_for_layout(tree, &formatted)?;
    }
    Ok(formatted)
}

/// As [`format`], but gives the changes to `text`, in text order.
pub fn edits(text: &str, tree: &Tree, options: &Options) -> Result<Vec<Edit>, Error> {
    Ok(edits::between(text, &format(text, tree, options)?))
}
