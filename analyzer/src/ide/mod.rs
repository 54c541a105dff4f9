//! What an editor asks, as methods of [`Analysis`](crate::Analysis).
//!
//! They read the shared tree, HIR and resolver, so every language has all of them. Positions are
//! byte offsets, and nothing here knows a protocol.

mod actions;
mod call_hierarchy;
mod callees;
mod completion;
mod definitions;
#[cfg(test)]
mod fixture;
mod highlighting;
mod hover;
mod inlay_hints;
mod members;
mod outline;
mod references;
mod rename;
mod signature_help;
mod structure;

pub(crate) use self::completion::Awaited;
pub(crate) use self::definitions::Definition;
pub use self::{
    call_hierarchy::{Callable, Calls},
    completion::{Completion, CompletionKind},
    definitions::{NameKind, Occurrence, Site},
    highlighting::{Highlight, Modifiers},
    hover::Hover,
    inlay_hints::{HintKind, InlayHint},
    outline::OutlineItem,
    references::Scripts,
    rename::Refusal,
    signature_help::SignatureHelp,
    structure::Fold,
};
