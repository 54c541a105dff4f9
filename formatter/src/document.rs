//! The language-neutral form of formatted code: text, and the places where lines may break.
//!
//! A document is a flat list in which groups and indents are brackets, so nothing recurses over it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item<'s> {
    Text(&'s str),
    /// A comment at the end of a line. It does not count against the width.
    Suffix(&'s str),
    /// A block comment whose lines are kept as they are, but for their line ends.
    Comment(&'s str),
    /// Lines kept byte for byte.
    Verbatim(&'s str),
    /// Lines for the preprocessor, from the very start of a line of their own.
    Directive(&'s str),
    /// A block comment whose lines start with `*`, and move with its first line.
    Starred(&'s str),
    Space,
    Line(Line),
    /// Starts a part that stays on one line if it fits.
    Group(Group),
    EndGroup,
    /// Indents the lines that follow, if the enclosing group is broken.
    Indent,
    /// Starts the lines that follow in the column of the next text, up to a [`Item::Dedent`].
    Align,
    Dedent,
    /// The end of what a [`Group::Hugging`] must fit on its first line.
    HugPoint,
}

/// A place to break a line. A break takes the place of any [`Item::Space`] beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    /// Nothing, unless the group breaks.
    Soft,
    /// Nothing, or a blank line if the group breaks.
    SoftBlank,
    /// Nothing, unless the group breaks and the group after this does not fit.
    Fill,
    Hard,
    Blank,
    /// Forced by a comment in the middle of a statement, and indented one level more.
    Continuation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Plain,
    /// Parts that may stay on one line while one of them spreads over several.
    Hugging,
    /// Broken, whether or not it would fit.
    Broken,
}

impl Item<'_> {
    /// Whether no group around this item can be on one line.
    pub(crate) fn forces_break(self) -> bool {
        matches!(
            self,
            Self::Comment(_)
                | Self::Verbatim(_)
                | Self::Directive(_)
                | Self::Starred(_)
                | Self::Group(Group::Broken)
                | Self::Line(Line::Hard | Line::Blank | Line::Continuation)
        )
    }
}
