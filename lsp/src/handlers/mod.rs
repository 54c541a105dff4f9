//! Each request as a plain function from a document to its answer.

pub(crate) mod actions;
pub(crate) mod assistance;
pub(crate) mod calls;
pub(crate) mod colours;
pub(crate) mod containers;
pub(crate) mod decorations;
pub(crate) mod diagnostics;
pub(crate) mod formatting;
pub(crate) mod modes;
pub(crate) mod navigation;
pub(crate) mod rename;
pub(crate) mod symbols;
