//! What the lexer and the parser report.

use crate::{Fix, TextRange};

/// One mistake in the text of a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub range: TextRange,
    pub message: String,
    /// A second place that explains the mistake, such as the bracket left open.
    pub related: Option<(TextRange, String)>,
    pub fix: Option<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    Malformed,
    /// Typed with a Chinese input method; the tree holds the token that was meant.
    FullWidth,
    /// The file is past a limit, so the tree holds no structure from here on.
    TooLarge,
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> Self {
        let kind = SyntaxErrorKind::Malformed;
        Self { kind, range, message: message.into(), related: None, fix: None }
    }

    pub(crate) fn with_kind(self, kind: SyntaxErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_related(self, range: TextRange, label: impl Into<String>) -> Self {
        Self { related: Some((range, label.into())), ..self }
    }

    pub(crate) fn with_fix(self, fix: Fix) -> Self {
        Self { fix: Some(fix), ..self }
    }

    /// Whether the tree is the one that the corrected text would give.
    pub fn is_repaired(&self) -> bool {
        self.fix.as_ref().is_some_and(|fix| fix.is_safe)
    }
}
