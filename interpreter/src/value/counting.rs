//! Copying and overwriting values without a jump on their type.
//!
//! The derived `clone` and `drop` each go through a table, and nearly every instruction does both.
//! Here every counted variant has the same code, which the compiler merges into one.
#![allow(unsafe_code)]

use std::{hint, mem, ptr, rc::Rc};

use super::Value;

/// Evaluates `$counted` with the `Rc` in a value, or else `$plain`.
macro_rules! with_rc {
    ($value:expr, $rc:ident => $counted:expr, _ => $plain:expr) => {
        match $value {
            Value::Big($rc) => $counted,
            Value::Str($rc) => $counted,
            Value::Foreign($rc) => $counted,
            Value::Array($rc) => $counted,
            Value::Map($rc) => $counted,
            Value::Closure($rc) => $counted,
            Value::Compound($rc) => $counted,
            Value::Pointer($rc) => $counted,
            Value::Variable($rc) => $counted,
            Value::Null
            | Value::Unset
            | Value::False
            | Value::True
            | Value::Int(_)
            | Value::Float(_)
            | Value::Bit(_)
            | Value::Byte(_)
            | Value::Narrow(_)
            | Value::Long(_)
            | Value::UnsignedLong(_)
            | Value::Type(_)
            | Value::Native(_) => $plain,
        }
    };
}

/// Takes one from the count of an `Rc` that is not the last.
///
/// # Safety
/// The count is above one, and `rc` is not used again.
#[inline(always)]
unsafe fn release_one_of_many<T>(rc: &Rc<T>) {
    // SAFETY: the caller's promise.
    unsafe {
        hint::assert_unchecked(Rc::strong_count(rc) != 1);
        drop(ptr::read(rc));
    }
}

/// Adds one to the count of `rc`.
#[inline(always)]
fn retain<T>(rc: &Rc<T>) {
    // SAFETY: every reference takes 16 bytes of memory, and none is leaked, so the count is small.
    unsafe { hint::assert_unchecked(Rc::strong_count(rc) != usize::MAX) };
    mem::forget(rc.clone());
}

impl Value {
    #[inline(always)]
    pub(crate) fn is_counted(&self) -> bool {
        with_rc!(self, _it => true, _ => false)
    }

    /// Overwrites the value, without a call unless it is the last reference to something.
    #[inline(always)]
    pub(crate) fn set(&mut self, new: Self) {
        #[inline(never)]
        fn free(value: Value) {
            drop(value);
        }

        if !self.is_counted() {
            return mem::forget(mem::replace(self, new));
        }
        hint::cold_path();
        let old = mem::ManuallyDrop::new(mem::replace(self, new));
        if with_rc!(&*old, it => Rc::strong_count(it) == 1, _ => true) {
            return free(mem::ManuallyDrop::into_inner(old));
        }
        // SAFETY: the count has just been checked, and `old` is never dropped.
        with_rc!(&*old, it => unsafe { release_one_of_many(it) }, _ => {})
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.is_counted() {
            with_rc!(self, it => retain(it), _ => {});
        }
        // SAFETY: any count now includes the copy, and all other payloads are plain bits.
        unsafe { ptr::read(self) }
    }
}
