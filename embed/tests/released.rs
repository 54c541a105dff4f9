//! The Rust API of version 0.1.0. If this no longer compiles or passes, users' code breaks too.
//!
//! Each function is coerced to a pointer of its exact type. A generic one is called from a function
//! with the released bounds, so that a stricter bound fails.
#![allow(
    clippy::type_complexity,
    reason = "signatures are spelt out, so that no alias hides a change"
)]

use std::{
    any::Any,
    ffi::c_void,
    fmt::{Debug, Display},
    path::Path,
};

use mote::{
    Capability, Context, Continuation, Engine, Error, ErrorKind, Function, Interrupter, Lifetime,
    Limits, Location, Progress, Scheduler, Script, Value,
};

const _: fn(&str) -> Result<Engine, Error> = Engine::new;
const _: fn(&mut Engine, Capability) = Engine::grant;
const _: fn(&mut Engine, Limits) = Engine::limit;
const _: fn(&Engine) -> Interrupter = Engine::interrupter;
const _: fn(&mut Engine) -> Vec<u8> = Engine::take_output;
const _: fn(&mut Engine) -> Vec<String> = Engine::take_faults;
const _: fn(&mut Engine, &str) -> Result<Value, Error> = Engine::get;
const _: fn(&mut Engine, &str, &[Value]) -> Result<Value, Error> = Engine::call;
const _: fn(&mut Engine, &str, &str) -> Result<Script, Error> = Engine::compile;
const _: fn(&mut Engine, Script) -> Result<(), Error> = Engine::start;
const _: fn(&mut Engine, u64) -> Result<Progress, Error> = Engine::resume;
const _: fn(&mut Engine, Script) -> Result<Value, Error> = Engine::run;

const _: fn(u64) -> Scheduler = Scheduler::new;
const _: fn(&mut Scheduler, Engine, Script) -> Result<usize, Error> = Scheduler::add;
const _: fn(&mut Scheduler, usize) -> Option<&mut Engine> = Scheduler::engine;
const _: fn(&mut Scheduler) -> Option<(usize, Result<Progress, Error>)> = Scheduler::turn;

const _: fn(&Interrupter) = Interrupter::interrupt;
const _: fn(&Interrupter) = Interrupter::reset;
const _: fn(Continuation, Result<Value, Error>) = Continuation::finish;

const _: fn(&Value) -> Option<i64> = Value::as_int;
const _: fn(&Value) -> Option<f64> = Value::as_float;
const _: fn(&Value) -> Option<&str> = Value::as_str;

const _: Value = Value::Null;
const _: fn(bool) -> Value = Value::Bool;
const _: fn(i64) -> Value = Value::Int;
const _: fn(f64) -> Value = Value::Float;
const _: fn(Vec<u8>) -> Value = Value::String;
const _: fn(Vec<Value>) -> Value = Value::Array;
const _: fn(Vec<(Value, Value)>) -> Value = Value::Map;
const _: fn(String, Vec<(String, Value)>) -> Value = Value::Object;
const _: fn(String, Vec<(String, Value)>) -> Value = Value::Set;
const _: fn(Function) -> Value = Value::Function;
const _: fn(Box<Value>) -> Value = Value::ReadOnly;
const _: fn(String) -> Value = Value::Other;

const _: [ErrorKind; 3] = [ErrorKind::Compile, ErrorKind::Run, ErrorKind::Interrupted];
const _: fn(i32) -> ErrorKind = ErrorKind::Exit;
const _: fn(Error) -> (ErrorKind, String, Vec<Location>) = |it| (it.kind, it.message, it.trace);
const _: fn(Location) -> (String, u32, u32) = |it| (it.script, it.line, it.column);
const _: [Capability; 5] = [
    Capability::Files,
    Capability::Network,
    Capability::Environment,
    Capability::Processes,
    Capability::Libraries,
];

// These three are exhaustive, so even a new field or variant would break users' code.
const _: fn(Option<u64>, Option<usize>, Option<usize>) -> Limits =
    |steps, depth, memory| Limits { steps, depth, memory };
const _: fn(Progress) -> Option<Value> = |progress| match progress {
    Progress::Finished(value) | Progress::Yielded(value) => Some(value),
    Progress::Paused => None,
};
const _: fn(Lifetime) = |(Lifetime::Task | Lifetime::Engine)| {};

macro_rules! implements {
    ($($type:ty: [$($bounds:tt)+],)+) => {$(
        const _: fn() = {
            fn has_bounds<T: $($bounds)+>() {}
            has_bounds::<$type>
        };
    )+};
}

implements! {
    Capability: [Copy + Debug + Eq + Send + Sync],
    Continuation: [Send + Sync + 'static],
    Engine: ['static],
    Error: [Clone + Debug + Display + Eq + std::error::Error + Send + Sync + 'static],
    Error: [From<String> + for<'a> From<&'a str>],
    ErrorKind: [Copy + Debug + Eq + Send + Sync],
    Function: [Copy + Debug + Eq + Send + Sync],
    Interrupter: [Clone + Debug + Default + Send + Sync + 'static],
    Lifetime: [Copy + Debug + Eq + Send + Sync],
    Limits: [Copy + Debug + Default + Send + Sync],
    Location: [Clone + Debug + Eq + Send + Sync],
    Progress: [Clone + Debug + PartialEq + Send + Sync],
    Scheduler: ['static],
    Script: [Copy + Debug + Send + Sync],
    Value: [Clone + Debug + Default + PartialEq + Send + Sync + 'static],
    Value: [From<bool> + From<i32> + From<i64> + From<f64> + From<String> + for<'a> From<&'a str>],
    Value: [From<Vec<Value>> + From<Function>],
}

#[expect(dead_code, reason = "it only has to compile")]
fn generic_signatures<'a, 'r, Given, Body, Work, Outcome, File, Resource>(_: &'r Context<'a>)
where
    Given: Into<Value>,
    Body: Fn(&mut Context<'_>) -> Result<Value, Error> + 'static,
    Work: FnOnce(&mut Context<'_>) -> Outcome,
    File: AsRef<Path>,
    Resource: Any,
{
    let _: fn(&mut Engine, Work) -> Outcome = Engine::with::<Outcome>;
    let _: fn(&mut Engine, &str, Given) -> Result<(), Error> = Engine::set;
    let _: fn(&mut Engine, &str, Given) -> Result<(), Error> = Engine::define;
    let _: fn(&mut Engine, &str, Body) -> Result<(), Error> = Engine::register;
    let _: fn(&mut Engine, File) -> Result<(), Error> = Engine::load_extension;
    let _: fn(&Value, Given) -> Option<&Value> = Value::get;

    let _: fn(&'r Context<'a>) -> &'r [Value] = Context::args;
    let _: fn(&'r Context<'a>) -> &'r Value = Context::this;
    let _: fn(&mut Context<'a>, usize, &Value) -> Result<(), Error> = Context::set_arg;
    let _: fn(&mut Context<'a>, &Value) -> Result<(), Error> = Context::set_this;
    let _: fn(&mut Context<'a>, &str) -> Result<Value, Error> = Context::get;
    let _: fn(&mut Context<'a>, &str, Given) -> Result<(), Error> = Context::set;
    let _: fn(&mut Context<'a>, &str, Given) -> Result<(), Error> = Context::define;
    let _: fn(&mut Context<'a>, &str, Body) -> Function = Context::function;
    let _: fn(&mut Context<'a>, Function, &[Value]) -> Result<Value, Error> = Context::call;
    let _: fn(&mut Context<'a>, Given) = Context::yield_value;
    let _: fn(&mut Context<'a>) -> Continuation = Context::suspend;
    let _: fn(&mut Context<'a>, Lifetime, &str, Resource) = Context::keep;
    let _: fn(&'r mut Context<'a>, Lifetime, &str) -> Option<&'r mut Resource> =
        Context::resource::<Resource>;
    let _: fn(&mut Context<'a>, Lifetime, &str) = Context::release;
}

#[test]
fn an_engine_takes_every_language() {
    for language in
        ["zslip", "wrench", "wrench-nostrict", "fscript", "covscript", "covscript-2017", "melang"]
    {
        let mut engine = Engine::new(language).unwrap();
        engine
            .register("Next", |call| Ok((call.args()[0].as_float().unwrap() + 1.0).into()))
            .unwrap();
        assert_eq!(engine.call("Next", &[1.into()]).unwrap().as_float(), Some(2.0), "{language}");
    }
}

#[test]
fn an_error_has_its_kind_and_place() {
    let mut engine = Engine::new("zslip").unwrap();
    assert_eq!(engine.compile("a.zs", "(").unwrap_err().kind, ErrorKind::Compile);
    engine.register("read", |_| Err("no bus".into())).unwrap();
    let script = engine.compile("b.zs", "\nread();").unwrap();
    let error = engine.run(script).unwrap_err();
    assert_eq!((error.kind, error.to_string().as_str()), (ErrorKind::Run, "b.zs:2:1: no bus"));
}

#[test]
#[expect(unsafe_code, reason = "C finds the symbol by its plain name")]
fn the_c_library_serves_version_1() {
    unsafe extern "C" {
        safe fn mote_get_api(version: u32) -> *const c_void;
    }
    assert!(!mote_get_api(1).is_null());
    assert!(mote_get_api(u32::MAX).is_null());
}
