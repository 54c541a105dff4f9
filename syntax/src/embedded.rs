//! Scripts inside files of another kind.

mod source_map;
pub mod strings;

pub use self::source_map::SourceMap;
use crate::TextRange;

/// A kind of file that may hold scripts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// The XML that describes an AWTK window.
    AwtkUi,
}

/// One script, as its language's compiler gets it.
#[derive(Debug)]
pub struct Snippet {
    pub text: String,
    pub map: SourceMap,
    /// An escape at which the container's reader cuts the script off, as a range of the file.
    pub cut_at: Option<TextRange>,
}

/// `\xHH` can make bytes that are no text. What stands in a string matters little to a check.
pub(crate) fn replace_invalid(bytes: &mut [u8]) {
    let mut checked = 0;
    while let Err(error) = str::from_utf8(&bytes[checked..]) {
        checked += error.valid_up_to();
        bytes[checked] = b'_';
    }
}
