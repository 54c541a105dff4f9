#![doc = include_str!("../../docs/embedding.md")]

pub use mote_interpreter::{
    Capability, Interrupter,
    embed::{
        Context, Continuation, Engine, Error, ErrorKind, Function, Lifetime, Limits, Location,
        Progress, Scheduler, Script, Value,
    },
};

/// The one symbol of the C library.
#[expect(unsafe_code, reason = "C finds it by its plain name")]
#[unsafe(no_mangle)]
extern "C" fn mote_get_api(version: u32) -> Option<&'static mote_interpreter::embed::Api> {
    mote_interpreter::embed::api(version)
}
