//! Each request as a plain function from a document to its answer.

pub(crate) mod diagnostics;
pub(crate) mod formatting;
