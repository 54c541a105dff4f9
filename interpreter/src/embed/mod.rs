//! The interpreter inside another program, and other programs' code inside the interpreter.

mod c;
mod context;
mod conversion;
mod engine;
mod error;
mod scheduler;
mod value;

pub use self::{
    c::{Api, api},
    context::{Context, Continuation, Lifetime},
    engine::{Engine, Limits, Progress, Script},
    error::{Error, ErrorKind, Location},
    scheduler::Scheduler,
    value::{Function, Value},
};
pub(crate) use self::{
    c::{load_as_globals, load_extension},
    context::{HostFunction, Resources, call_host_function},
};
