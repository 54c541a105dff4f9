//! What the VM and the compiler ask about a language.

use std::rc::Rc;

use mote_analyzer::{
    TypeName, Types,
    hir::{BinaryOp, UnaryOp},
};
use mote_syntax::Language;

use crate::{
    error::Result,
    native::NativeFn,
    runtime::Runtime,
    value::{Text, Value},
    vm::Vm,
    zslip,
};

/// A language's behaviour behind the VM's fast paths. The VM is compiled once for each.
pub(crate) trait Semantics {
    /// `op` on two integers, if the result is a plain integer.
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64>;

    /// `op` on two floats, if the result is a plain float.
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64>;

    fn is_true(value: &Value) -> bool;

    fn unary(op: UnaryOp, operand: &Value) -> Result<Value>;

    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value>;

    /// Does `left += right` without copying `left`, if it can.
    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool>;

    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool>;

    /// `++` or `--`.
    fn step(op: BinaryOp, operand: &Value) -> Result<Value>;

    /// What a variable declared as `ty` holds once `value` is stored in it.
    fn store(ty: TypeName, value: &Value) -> Result<Value, String>;

    /// Calls something that is neither a script's function nor a library's.
    fn call_value(runtime: &Runtime, callee: &Value, args: &[Value]) -> Result<Value>;

    /// Joins the parts of a template.
    fn interpolate(runtime: &Runtime, parts: &[Value]) -> Result<Value>;

    fn get_index(object: &Value, index: &Value) -> Result<Value>;

    fn set_index(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()>;

    /// Reads a member of something other than a map.
    fn get_member(object: &Value, name: &Rc<Text>) -> Result<Value>;

    fn slice(
        runtime: &Runtime,
        object: &Value,
        bounds: [Option<&Value>; 2],
        is_from_end: bool,
    ) -> Result<Value>;

    /// The next key and value of `collection`. `cursor` starts as zero and `null`.
    fn next(collection: &Value, cursor: [&mut Value; 2]) -> Result<Option<[Value; 2]>>;

    /// Types as a message names them: "a string".
    fn noun(types: Types) -> String;
}

/// A language's entry points, for code that is not compiled once for each.
pub(crate) struct Backend {
    pub(crate) execute: fn(&mut Vm) -> Result<Value>,
    /// The implementation of a declared function or method.
    pub(crate) native: fn(&str) -> Option<NativeFn>,
    /// The value of a declared constant.
    pub(crate) constant: fn(&str, &Runtime) -> Option<Value>,
    /// A value as the REPL shows it.
    pub(crate) literal: fn(&Runtime, &Value) -> Result<String>,
}

pub(crate) fn backend(language: Language) -> &'static Backend {
    match language {
        Language::ZSlip => &zslip::BACKEND,
    }
}
