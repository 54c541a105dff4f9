//! A width-aware pretty printer that changes layout and nothing else.
//!
//! [`layout`] walks the tree and tells a [`writer`] where lines may break. The writer puts each
//! comment back between the same two tokens and makes a [`document`], which the [`printer`] fits
//! to the line width. [`columns`] then lines up again what the author had lined up. The result is
//! checked against the input before anyone sees it.

mod choices;
mod columns;
mod comments;
mod document;
mod edits;
mod kept;
mod layout;
mod learning;
mod options;
mod printer;
mod source;
#[cfg(test)]
mod tests;
mod verify;
mod writer;

use std::fmt;

use mote_syntax::{Edit, TextRange, Tree, parse};

pub use crate::{
    choices::{CHOICES, Choice},
    learning::{Exception, HouseStyle, Sample, learn},
    options::{BraceStyle, IndentStyle, LineEnding, OneLiners, Options, Policy},
};
use crate::{kept::Kept, source::Source, writer::Writer};

/// A pass respects the breaks that it finds, those of the last pass too, so it may take a few to settle.
const MAX_PASSES: usize = 8;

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
    let Some(mut draft) = pass(text, tree, options, tree)? else { return Ok(text.to_owned()) };
    for _ in 1..MAX_PASSES {
        match pass(&draft.text, &draft.tree, options, tree)? {
            Some(next) => draft = next,
            None => break,
        }
    }
    Ok(draft.text)
}

/// A new layout, and its parse.
struct Draft {
    text: String,
    tree: Tree,
}

/// Lays `text` out once, and checks the result against `original`. `None` if nothing changes.
fn pass(
    text: &str,
    tree: &Tree,
    options: &Options,
    original: &Tree,
) -> Result<Option<Draft>, Error> {
    let checked = |text: String| {
        let tree = parse(&text, original.language());
        verify::same_but_for_layout(original, &tree).map(|()| Draft { text, tree })
    };
    let source = Source::new(text, options.indent_width);
    let kept = Kept::new(&source, tree);
    let mut writer = Writer::new(&source, tree, options, &kept);
    layout::node(&mut writer, tree.root());
    let printed = printer::print(&writer.finish(), options, options.line_ending.resolve(text));
    if printed == text {
        return Ok(None);
    }
    let printed = checked(printed)?;
    match columns::restore(&source, tree, &kept, &printed, options) {
        aligned if aligned == text => Ok(None),
        aligned if aligned == printed.text => Ok(Some(printed)),
        aligned => checked(aligned).map(Some),
    }
}

/// As [`format`], but gives the changes to `text`, in text order.
pub fn edits(text: &str, tree: &Tree, options: &Options) -> Result<Vec<Edit>, Error> {
    Ok(edits::between(text, &format(text, tree, options)?))
}
