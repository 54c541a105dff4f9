//! End-to-end tests: the command line, the server, the documentation, and properties of the whole.

mod cli;
mod dap;
mod docs;
#[cfg(unix)]
mod extensions;
mod layers;
mod lsp;
mod project;
mod properties;
mod released;
#[cfg(unix)]
mod terminal;
mod wire;
