//! Has the C compiler compare `mote.h` with the table behind it: order, signatures and numbers.

use std::{
    ffi::c_void,
    fmt::Write as _,
    fs,
    path::Path,
    process::{Command, Output},
};

use super::{
    Api, VERSION,
    handles::{CAPABILITIES, Callback, Cleanup, Handle},
    table::declarations,
    values::type_number,
};
use crate::embed::{Continuation, Value};

/// A Rust type that crosses to C.
pub(super) trait CType {
    fn spelt() -> String;
}

macro_rules! c_types {
    ($($ty:ty => $spelt:literal,)*) => {$(
        impl CType for $ty {
            fn spelt() -> String {
                $spelt.to_owned()
            }
        }
    )*};
}

c_types! {
    () => "void",
    c_void => "void",
    bool => "bool",
    i8 => "char",
    u8 => "char",
    i32 => "int",
    i64 => "int64_t",
    u64 => "uint64_t",
    usize => "size_t",
    f64 => "double",
    Api => "mote_api",
    Value => "mote_value",
    Handle => "mote_context",
    Continuation => "mote_continuation",
}

impl<T: CType> CType for *mut T {
    fn spelt() -> String {
        format!("{} *", T::spelt())
    }
}

impl<T: CType> CType for *const T {
    fn spelt() -> String {
        format!("{} const *", T::spelt())
    }
}

impl CType for Option<Callback> {
    fn spelt() -> String {
        // This compiles only while the parameters below are those of `Callback`.
        type Spelt = unsafe extern "C" fn(*const Api, *mut Handle, *mut c_void) -> *mut Value;
        let _: Option<Spelt> = None::<Callback>;
        "mote_value *(*)(mote_api const *, mote_context *, void *)".to_owned()
    }
}

impl CType for Option<Cleanup> {
    fn spelt() -> String {
        let _: Option<unsafe extern "C" fn(*mut c_void)> = None::<Cleanup>;
        "void (*)(void *)".to_owned()
    }
}

/// A member of the table, as C would declare it.
pub(super) fn declaration(name: &str, params: &[String], result: &str) -> String {
    let params = if params.is_empty() { "void".to_owned() } else { params.join(", ") };
    format!("{result} (*{name})({params})")
}

/// C that compiles only if the header agrees with this crate.
fn assertions() -> String {
    let mut code = String::new();
    let mut assert = |truth: String| _ = writeln!(code, "_Static_assert({truth}, \"{truth}\");");
    let members = declarations();
    for (position, member) in members.iter().enumerate() {
        let name = member.split(['(', ')']).nth(1).unwrap().trim_start_matches('*');
        let pointer = member.replacen(&format!("(*{name})"), "(*)", 1);
        assert(format!("offsetof(mote_api, {name}) == {position} * sizeof(void *)"));
        assert(format!("_Generic(((mote_api *)0)->{name}, {pointer}: 1, default: 0)"));
    }
    assert(format!("sizeof(mote_api) == {}", size_of::<Api>()));
    assert(format!("MOTE_VERSION == {VERSION}"));
    for (number, capability) in CAPABILITIES.iter().enumerate() {
        assert(format!("MOTE_{} == {number}", format!("{capability:?}").to_uppercase()));
    }
    for (name, value) in [
        ("NULL", Value::Null),
        ("BOOL", Value::Bool(true)),
        ("INT", Value::Int(1)),
        ("REAL", Value::Float(1.0)),
        ("STRING", Value::String(Vec::new())),
        ("ARRAY", Value::Array(Vec::new())),
        ("MAP", Value::Map(Vec::new())),
        ("OBJECT", Value::Object(String::new(), Vec::new())),
        ("SET", Value::Set(String::new(), Vec::new())),
        ("OTHER", Value::Other(String::new())),
    ] {
        assert(format!("MOTE_{name} == {}", type_number(&value)));
    }
    code
}

fn header() -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../embed/include/mote.h"))
        .unwrap()
}

fn compile_against(header: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("agreement.c");
    fs::write(&file, format!("{header}\n{}", assertions())).unwrap();
    Command::new("cc").args(["-std=c11", "-fsyntax-only"]).arg(file).output().unwrap()
}

#[test]
fn the_header_and_the_table_agree() {
    let compiled = compile_against(&header());
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
}

#[test]
fn a_header_that_differs_is_noticed() {
    for (right, wrong) in [
        ("(*new_int)(int64_t", "(*new_int)(int32_t"),
        ("double (*as_real)", "float (*as_real)"),
        ("const mote_value *(*item)", "mote_value *(*item)"),
        ("uint64_t steps, size_t depth, ", "uint64_t steps, "),
        ("(*mote_cleanup)(void *data)", "(*mote_cleanup)(void)"),
        ("MOTE_FILES, MOTE_NETWORK", "MOTE_NETWORK, MOTE_FILES"),
    ] {
        assert!(!compile_against(&header().replace(right, wrong)).status.success(), "{wrong}");
    }
}
