//! The C interface of `mote.h`, and loading the libraries that are written against it.
//!
//! It is unsafe because C is: every pointer is taken to be what the header says. A block without a
//! comment of its own rests on the contract of the function that it is in.
#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

mod handles;
#[cfg(all(test, unix))]
mod header_tests;
mod table;
mod values;

use std::path::Path;

use libloading::Library;

pub use self::table::Api;
use self::{
    handles::{Handle, call_back},
    table::API,
};
use super::{Context, Value};
use crate::{Capability, error::Result, value::Value as Own, vm::Vm};

/// `MOTE_VERSION`.
const VERSION: u32 = 1;

type Init = unsafe extern "C" fn(*const Api, *mut Handle) -> *mut Value;

/// The table, for code that was compiled against `version` of the header.
pub fn api(version: u32) -> Option<&'static Api> {
    (1..=VERSION).contains(&version).then_some(&API)
}

/// # Safety
/// Loading a library runs its code, which must keep to the header.
unsafe fn entry(file: &Path) -> Result<Init, String> {
    let reason = |error: libloading::Error| {
        std::error::Error::source(&error).map_or_else(|| error.to_string(), ToString::to_string)
    };
    let library =
        unsafe { Library::new(std::path::absolute(file).map_err(|error| error.to_string())?) }
            .map_err(reason)?;
    let version = unsafe { library.get::<unsafe extern "C" fn() -> u32>("mote_extension_version") }
        .map_err(|_| "it is not written against `mote.h`: it has no `MOTE_EXTENSION`")?;
    let version = unsafe { version() };
    api(version).ok_or_else(|| {
        format!("it needs version {version} of `mote.h`, and this mote has version {VERSION}")
    })?;
    let init = *unsafe { library.get::<Init>("init") }.map_err(|_| "it has no `init`")?;
    // Its functions, and any threads that it starts, may outlive every engine.
    std::mem::forget(library);
    Ok(init)
}

fn initialize(vm: &mut Vm, file: &Path) -> Result<Value> {
    vm.runtime.require(Capability::Libraries)?;
    let failure = |reason: String| {
        format!("cannot load `{}`: {reason}", file.file_name().unwrap_or_default().display())
    };
    // SAFETY: the host has granted native libraries, and so trusts them.
    let module = unsafe {
        let init = entry(file).map_err(failure)?;
        call_back(&mut Context::new(vm), |handle| init(&API, handle))
    };
    Ok(module.map_err(|error| failure(error.message))?)
}

/// What the library's `init` gives.
pub(crate) fn load_extension(vm: &mut Vm, file: &Path) -> Result<Own> {
    initialize(vm, file).and_then(|module| vm.adopt(&module))
}

/// Makes each member of what the library's `init` gives a top-level constant.
pub(crate) fn load_as_globals(vm: &mut Vm, file: &Path) -> Result<()> {
    if let Value::Object(_, members) = initialize(vm, file)? {
        members.iter().try_for_each(|(name, member)| {
            vm.adopt(member).map(|it| vm.set_global(name, it, true))
        })?;
    }
    Ok(())
}
