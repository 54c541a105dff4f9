//! Contexts and engines behind C's pointers.

use std::{
    cell::RefCell,
    ffi::{CString, c_void},
    ptr::NonNull,
};

use super::{Api, values::take};
use crate::{
    Capability,
    embed::{Context, Engine, Error, Lifetime, Script, Value},
};

pub(super) type Callback = unsafe extern "C" fn(*const Api, *mut Handle, *mut c_void) -> *mut Value;
pub(super) type Cleanup = unsafe extern "C" fn(*mut c_void);

/// In the order of `mote_capability`.
pub(super) const CAPABILITIES: [Capability; 5] = [
    Capability::Files,
    Capability::Network,
    Capability::Environment,
    Capability::Processes,
    Capability::Libraries,
];

/// `mote_context`.
pub(super) struct Handle {
    /// Borrowed while it is in use, so that C cannot reach it a second time from inside a call.
    target: RefCell<Target>,
    pub(super) error: RefCell<CString>,
}

enum Target {
    Engine(Box<Engine>, Vec<Script>),
    /// Outlives the handle, whatever its lifetime says.
    Call(NonNull<Context<'static>>),
}

pub(super) struct Resource {
    pub(super) data: *mut c_void,
    pub(super) cleanup: Option<Cleanup>,
}

impl Drop for Resource {
    fn drop(&mut self) {
        if let Some(cleanup) = self.cleanup {
            // SAFETY: C has given the two together, for this.
            unsafe { cleanup(self.data) }
        }
    }
}

impl Handle {
    fn new(target: Target) -> Self {
        Self { target: target.into(), error: RefCell::default() }
    }

    pub(super) fn of_engine(engine: Engine) -> Self {
        Self::new(Target::Engine(engine.into(), Vec::new()))
    }

    pub(super) fn is_idle_engine(&self) -> bool {
        self.target.try_borrow().is_ok_and(|it| matches!(*it, Target::Engine(..)))
    }

    /// The result of `work`, or else C's value for failure.
    fn attempt<T: Default>(&self, work: impl FnOnce(&mut Target) -> Result<T, Error>) -> T {
        let target = self.target.try_borrow_mut().map_err(|_| {
            "this context is busy; inside a function, use the one that it is given".into()
        });
        target.and_then(|mut it| work(&mut it)).unwrap_or_else(|error| {
            self.error
                .replace(CString::new(error.to_string().replace('\0', "")).unwrap_or_default());
            T::default()
        })
    }
}

/// # Safety
/// `handle` is null, or is alive and on its own thread.
pub(super) unsafe fn within<T: Default>(
    handle: *mut Handle,
    work: impl FnOnce(&mut Context<'_>) -> Result<T, Error>,
) -> T {
    let Some(handle) = (unsafe { handle.as_ref() }) else { return T::default() };
    handle.attempt(|target| match target {
        Target::Engine(engine, _) => engine.with(work),
        // SAFETY: `call_back` has lent the context to this handle alone, which is borrowed mutably.
        Target::Call(context) => work(unsafe { context.as_mut() }),
    })
}

/// # Safety
/// As for [`within`].
pub(super) unsafe fn with_engine<T: Default>(
    handle: *mut Handle,
    work: impl FnOnce(&mut Engine, &mut Vec<Script>) -> Result<T, Error>,
) -> T {
    let Some(handle) = (unsafe { handle.as_ref() }) else { return T::default() };
    handle.attempt(|target| match target {
        Target::Engine(engine, scripts) => work(engine, scripts),
        Target::Call(_) => Err("this is the context of a call, and not an engine".into()),
    })
}

/// Lends `context` to C for as long as `function` runs.
///
/// # Safety
/// `function` gives null, or a value that is then no longer its own.
pub(super) unsafe fn call_back(
    context: &mut Context<'_>,
    function: impl FnOnce(*mut Handle) -> *mut Value,
) -> Result<Value, Error> {
    let mut handle = Handle::new(Target::Call(NonNull::from(context).cast()));
    match (function(&raw mut handle), handle.error.take()) {
        (result, _) if !result.is_null() => Ok(unsafe { take(result) }),
        (_, error) if error.is_empty() => {
            Err("a native function has failed, without saying why".into())
        }
        (_, error) => Err(error.to_string_lossy().into_owned().into()),
    }
}

pub(super) fn lifetime(is_shared: bool) -> Lifetime {
    if is_shared { Lifetime::Engine } else { Lifetime::Task }
}

pub(super) fn numbered(scripts: &[Script], number: usize) -> Result<Script, Error> {
    Ok(*scripts.get(number.wrapping_sub(1)).ok_or("there is no such script")?)
}
