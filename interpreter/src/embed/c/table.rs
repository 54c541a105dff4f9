//! The table of `mote.h`, in the same order. That header has the documentation.

use std::{
    ffi::{c_char, c_int, c_void},
    panic::{AssertUnwindSafe, catch_unwind},
    ptr::{null, null_mut},
};

use super::{handles::*, values::*};
use crate::embed::{Continuation, Engine, Limits, Progress, Value};

/// Declares the table and its functions. A panic in one gives C the value for failure.
macro_rules! table {
    ($(fn $name:ident($($param:ident: $ty:ty),* $(,)?) $(-> $result:ty)? $body:block)*) => {
        /// `mote_api`.
        #[repr(C)]
        pub struct Api {
            $($name: unsafe extern "C" fn($($ty),*) $(-> $result)?,)*
        }

        pub(super) static API: Api = Api {$(
            $name: {
                unsafe extern "C" fn $name($($param: $ty),*) $(-> $result)? {
                    // SAFETY: the header tells the caller what each pointer must be.
                    #[allow(unused_unsafe)]
                    catch_unwind(AssertUnwindSafe(|| unsafe { $body })).unwrap_or_default()
                }
                $name
            },
        )*};

        #[cfg(all(test, unix))]
        #[allow(unused_parens)]
        pub(super) fn declarations() -> Vec<String> {
            use super::header_tests::{CType, declaration};
            vec![$(
                declaration(
                    stringify!($name),
                    &[$(<$ty>::spelt()),*],
                    &<($($result)?)>::spelt(),
                )
            ),*]
        }
    };
}

table! {
    fn new_null() -> *mut Value {
        give(Value::Null)
    }
    fn new_bool(truth: bool) -> *mut Value {
        give(truth.into())
    }
    fn new_int(number: i64) -> *mut Value {
        give(number.into())
    }
    fn new_real(number: f64) -> *mut Value {
        give(number.into())
    }
    fn new_string(bytes: *const u8, length: usize) -> *mut Value {
        give(Value::String(if bytes.is_null() {
            Vec::new()
        } else {
            std::slice::from_raw_parts(bytes, length).into()
        }))
    }
    fn new_array() -> *mut Value {
        give(Value::Array(Vec::new()))
    }
    fn new_map() -> *mut Value {
        give(Value::Map(Vec::new()))
    }
    fn new_object(type_name: *const c_char) -> *mut Value {
        give(Value::Object(text(type_name), Vec::new()))
    }
    fn new_set(name: *const c_char) -> *mut Value {
        give(Value::Set(text(name), Vec::new()))
    }
    fn read_only(value: *mut Value) -> *mut Value {
        give(Value::ReadOnly(take(value).into()))
    }
    fn is_read_only(value: *const Value) -> bool {
        matches!(value.as_ref(), Some(Value::ReadOnly(_)))
    }
    fn copy(value: *const Value) -> *mut Value {
        give(view(value).clone())
    }
    fn release(value: *mut Value) {
        drop(take(value))
    }
    fn type_of(value: *const Value) -> c_int {
        type_number(view(value))
    }
    fn is_true(value: *const Value) -> bool {
        truth(view(value))
    }
    fn as_int(value: *const Value) -> i64 {
        view(value).as_int().or(view(value).as_float().map(|it| it as i64)).unwrap_or_default()
    }
    fn as_real(value: *const Value) -> f64 {
        view(value).as_float().unwrap_or_default()
    }
    fn as_string(value: *const Value, length: *mut usize) -> *const u8 {
        lend(
            match view(value) {
                Value::String(bytes) => bytes,
                Value::Object(name, _) | Value::Set(name, _) | Value::Other(name) => {
                    name.as_bytes()
                }
                _ => b"",
            },
            length,
        )
    }
    fn size(container: *const Value) -> usize {
        count(view(container))
    }
    fn item(container: *const Value, position: usize) -> *const Value {
        entry(view(container), position).map_or(null(), |(_, it)| it)
    }
    fn key(container: *const Value, position: usize) -> *mut Value {
        entry(view(container), position).map_or(null_mut(), |(key, _)| give(key))
    }
    fn find(container: *const Value, key: *const Value) -> *const Value {
        view(container).get(view(key).clone()).map_or(null(), |it| it)
    }
    fn put(container: *mut Value, key: *mut Value, value: *mut Value) -> bool {
        let (key, value) = (take(key), take(value));
        container.as_mut().is_some_and(|it| store(it, key, value))
    }

    fn error(context: *mut Handle) -> *const c_char {
        context.as_ref().map_or(null(), |it| it.error.borrow().as_ptr())
    }
    fn new_function(
        context: *mut Handle,
        name: *const c_char,
        function: Option<Callback>,
        data: *mut c_void,
    ) -> *mut Value {
        within(context, |it| {
            let function = function.ok_or("the function is NULL")?;
            Ok(give(
                it.function(&text(name), move |it| {
                    call_back(it, |handle| function(&API, handle, data))
                })
                .into(),
            ))
        })
    }
    fn get_global(context: *mut Handle, name: *const c_char) -> *mut Value {
        within(context, |it| it.get(&text(name)).map(give))
    }
    fn set_global(context: *mut Handle, name: *const c_char, value: *mut Value) -> bool {
        let value = take(value);
        within(context, |it| {
            if matches!(value, Value::ReadOnly(_) | Value::Function(_)) {
                it.define(&text(name), value)
            } else {
                it.set(&text(name), value)
            }
            .map(|()| true)
        })
    }
    fn call(context: *mut Handle, function: *const Value, arguments: *const Value) -> *mut Value {
        within(context, |it| {
            match (view(function), view(arguments)) {
                (&Value::Function(function), Value::Array(args)) => it.call(function, args),
                (&Value::Function(function), Value::Null) => it.call(function, &[]),
                _ => Err("`call` takes a function and an array".into()),
            }
            .map(give)
        })
    }
    fn keep(
        context: *mut Handle,
        is_shared: bool,
        name: *const c_char,
        data: *mut c_void,
        cleanup: Option<Cleanup>,
    ) {
        let resource = Resource { data, cleanup };
        within(context, |it| {
            it.keep(lifetime(is_shared), &text(name), resource);
            Ok(())
        })
    }
    fn resource(context: *mut Handle, is_shared: bool, name: *const c_char) -> *mut c_void {
        within(context, |it| {
            Ok(it
                .resource::<Resource>(lifetime(is_shared), &text(name))
                .map_or(null_mut(), |it| it.data))
        })
    }
    fn drop_resource(context: *mut Handle, is_shared: bool, name: *const c_char) {
        within(context, |it| {
            it.release(lifetime(is_shared), &text(name));
            Ok(())
        })
    }
    fn argument_count(context: *mut Handle) -> usize {
        within(context, |it| Ok(it.args().len()))
    }
    fn argument(context: *mut Handle, position: usize) -> *const Value {
        within(context, |it| Ok(it.args().get(position).map_or(null(), |it| it)))
    }
    fn set_argument(context: *mut Handle, position: usize, value: *mut Value) -> bool {
        let value = take(value);
        within(context, |it| it.set_arg(position, &value).map(|()| true))
    }
    fn receiver(context: *mut Handle) -> *const Value {
        within(context, |it| Ok(std::ptr::from_ref(it.this())))
    }
    fn set_receiver(context: *mut Handle, members: *mut Value) -> bool {
        let members = take(members);
        within(context, |it| it.set_this(&members).map(|()| true))
    }
    fn raise(context: *mut Handle, message: *const c_char) -> *mut Value {
        within(context, |_| Err(text(message).into()))
    }
    fn yield_value(context: *mut Handle, value: *mut Value) {
        let value = take(value);
        within(context, |it| {
            it.yield_value(value);
            Ok(())
        })
    }
    fn suspend(context: *mut Handle) -> *mut Continuation {
        within(context, |it| Ok(Box::into_raw(it.suspend().into())))
    }
    fn finish(continuation: *mut Continuation, result: *mut Value, message: *const c_char) {
        let result = if result.is_null() { Err(text(message).into()) } else { Ok(take(result)) };
        if !continuation.is_null() {
            Box::from_raw(continuation).finish(result);
        }
    }

    fn new_engine(language: *const c_char) -> *mut Handle {
        Engine::new(&text(language))
            .map_or(null_mut(), |it| Box::into_raw(Handle::of_engine(it).into()))
    }
    fn free_engine(engine: *mut Handle) {
        if engine.as_ref().is_some_and(Handle::is_idle_engine) {
            drop(Box::from_raw(engine));
        }
    }
    fn grant(engine: *mut Handle, capability: c_int) -> bool {
        with_engine(engine, |it, _| {
            it.grant(*CAPABILITIES.get(capability as usize).ok_or("there is no such capability")?);
            Ok(true)
        })
    }
    fn limit(engine: *mut Handle, steps: u64, depth: usize, memory: usize) {
        with_engine(engine, |it, _| {
            it.limit(Limits {
                steps: (steps > 0).then_some(steps),
                depth: (depth > 0).then_some(depth),
                memory: (memory > 0).then_some(memory),
            });
            Ok(())
        })
    }
    fn load_extension(engine: *mut Handle, path: *const c_char) -> bool {
        with_engine(engine, |it, _| it.load_extension(text(path)).map(|()| true))
    }
    fn compile(engine: *mut Handle, name: *const c_char, source: *const c_char) -> usize {
        with_engine(engine, |it, scripts| {
            scripts.push(it.compile(&text(name), &text(source))?);
            Ok(scripts.len())
        })
    }
    fn run(engine: *mut Handle, script: usize) -> *mut Value {
        with_engine(engine, |it, scripts| it.run(numbered(scripts, script)?).map(give))
    }
    fn start(engine: *mut Handle, script: usize) -> bool {
        with_engine(engine, |it, scripts| it.start(numbered(scripts, script)?).map(|()| true))
    }
    fn resume(engine: *mut Handle, steps: u64, value: *mut *mut Value) -> c_int {
        let mut place = value.as_mut().map(|it| {
            *it = null_mut();
            it
        });
        with_engine(engine, |it, _| {
            let (progress, given) = match it.resume(steps)? {
                Progress::Finished(it) => (1, Some(it)),
                Progress::Paused => (2, None),
                Progress::Yielded(it) => (3, Some(it)),
            };
            if let (Some(place), Some(given)) = (&mut place, given) {
                **place = give(given);
            }
            Ok(progress)
        })
    }
    fn take_output(engine: *mut Handle) -> *mut Value {
        with_engine(engine, |it, _| Ok(give(Value::String(it.take_output()))))
    }
}
