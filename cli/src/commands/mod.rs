//! One module for each command.

pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod explain;
pub(crate) mod fmt;
pub(crate) mod host;
pub(crate) mod init;
pub(crate) mod repl;
pub(crate) mod run;
