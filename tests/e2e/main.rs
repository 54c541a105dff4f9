//! End-to-end tests: the command line, the server, the documentation, and properties of the whole.

mod cli;
mod docs;
mod layers;
mod lsp;
mod project;
mod properties;
