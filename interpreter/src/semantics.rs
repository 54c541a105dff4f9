//! What the VM and the compiler ask about a language.

use std::rc::Rc;

use mote_analyzer::{
    Analysis, Constant, TypeName, Types,
    hir::{BinaryOp, ExprId, ExprKind, Hir, UnaryOp},
    rules::Hazard,
};
use mote_syntax::Language;

use crate::{
    TraceEntry, covscript,
    error::Result,
    exchange::Exchange,
    fscript, melang,
    native::NativeFn,
    runtime::Runtime,
    shortcuts::Shortcut,
    value::{Map, MapKind, Num, Site, Text, Value},
    vm::{self, Vm},
    wrench, zslip,
};

pub(crate) type Acts<'a> = dyn Fn(ExprId) -> bool + 'a;

/// A language's behaviour behind the VM's fast paths. The VM is compiled once for each.
pub(crate) trait Semantics {
    const MAP_KIND: MapKind;
    /// Whether a loop over an array also visits the elements that it appends.
    const LOOPS_SEE_GROWTH: bool = true;

    /// Whether any register, element or member may hold a cell in place of its value.
    const HAS_CELLS: bool = false;

    /// Whether floats are longer than doubles, as in CovScript, until a run has narrowed them.
    const HAS_LONG_FLOATS: bool = false;

    /// Whether the right operand of `op` runs before the left one, as `g()` does in CovScript's
    /// `f() + g()`. `acts` tells whether an expression calls or assigns.
    fn runs_right_first(_: &Hir, _acts: &Acts<'_>, _op: BinaryOp, _operands: [ExprId; 2]) -> bool {
        false
    }

    /// Whether an argument, or the target of a compound assignment, is read after what follows it.
    fn is_read_late(_: &Hir, _: ExprId) -> bool {
        false
    }

    /// The operations whose operands a run must watch, to warn where the device would go wrong.
    fn hazards(_: &Analysis) -> &[Hazard] {
        &[]
    }

    /// To what depth of calls [`Self::check_calls`] wants to hear of them.
    fn watched_depth(_: &Runtime) -> usize {
        0
    }

    /// Is given the calls in progress, innermost first, whenever they need more room than ever before.
    fn check_calls(_: &Runtime, _calls: &[TraceEntry]) {}

    /// `op` on two integers, if the result is a plain integer.
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64>;

    /// `op` on any other two numbers, if that is quick and cannot fail.
    #[inline(always)]
    fn mixed(op: BinaryOp, left: Num, right: Num) -> Option<Num> {
        match (left, right) {
            (Num::Int(_), Num::Int(_)) | (Num::Float(_), Num::Float(_)) => None,
            _ => {
                let finite = |it: Num| it.as_exact_float().filter(|it| it.is_finite());
                let result = Self::floats(op, finite(left)?, finite(right)?)?;
                result.is_finite().then_some(Num::Float(result))
            }
        }
    }

    /// `op` on values that are not both numbers, if they are truths and that is quick.
    #[inline(always)]
    fn on_truths(_op: BinaryOp, _left: &Value, _right: &Value) -> Option<Value> {
        None
    }

    /// [`Self::unary`], if that is quick and cannot fail.
    #[inline(always)]
    fn quick_unary(_op: UnaryOp, _operand: &Value) -> Option<Value> {
        None
    }

    fn are_equal_strings(left: &Text, right: &Text) -> bool {
        left.bytes() == right.bytes()
    }

    /// What a library function does in its usual case.
    fn shortcut(_function: &str) -> Option<Shortcut> {
        None
    }

    /// [`Self::find_method`], if that is a script's function which takes `this` as it is.
    #[inline(always)]
    fn quick_method(_this: &Value, _name: &Site) -> Option<Value> {
        None
    }

    /// Whether reading or assigning an entry that `map` has is no more than that.
    #[inline(always)]
    fn has_plain_entries(_map: &Map) -> bool {
        !Self::HAS_CELLS
    }

    /// Whether reading or assigning a member that `map` has is no more than that.
    #[inline(always)]
    fn has_plain_members(_map: &Map) -> bool {
        true
    }

    /// `op` on two floats, if the result is a plain float.
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64>;

    fn is_true(value: &Value) -> bool;

    /// The truth of a condition.
    #[inline(always)]
    fn test(value: &Value) -> Result<bool> {
        Ok(Self::is_true(value))
    }

    /// [`Self::test`], unless that fails.
    #[inline(always)]
    fn quick_test(value: &Value) -> Option<bool> {
        Some(Self::is_true(value))
    }

    fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value>;

    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value>;

    /// Does `left += right` without copying `left`, if it can.
    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool>;

    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool>;

    /// `++` or `--`.
    fn step(runtime: &Runtime, op: BinaryOp, operand: &Value) -> Result<Value> {
        Self::binary(runtime, op, operand, &Value::Int(1))
    }

    /// A value from a host's description, as the language has it.
    fn adopt(constant: Constant) -> Value {
        constant.into()
    }

    /// A value as it would be written in a script.
    fn literal(runtime: &Runtime, value: &Value) -> Result<String>;

    /// Types as a message names them: "a string".
    fn noun(types: Types) -> String;

    /// What a library function gives for an argument that does not fit its declaration.
    fn wrong_type(message: String) -> Result<Value> {
        Err(message.into())
    }
    fn wrong_count(message: String) -> Result<Value> {
        Self::wrong_type(message)
    }
    /// What a call gives whose function is nowhere to be found.
    fn unknown_function(message: String) -> Result<Value> {
        Err(message.into())
    }

    fn get_index(_runtime: &Runtime, _object: &Value, _index: &Value) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    fn set_index(_runtime: &Runtime, _object: &Value, _index: &Value, _value: Value) -> Result<()> {
        Err(NOT_IN_LANGUAGE.into())
    }

    /// Reads a member that is not an entry of a map.
    fn missing_member(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value>;

    fn set_member(runtime: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()>;

    /// The next key and value of `collection`. `cursor` starts as zero and `null`.
    fn next(collection: &Value, cursor: [&mut Value; 2]) -> Result<Option<[Value; 2]>>;

    // The rest is for syntax that only some languages have.

    /// What a plain value turns into when it is indexed; `key` is `None` for a member.
    #[inline(always)]
    fn container_for(_key: Option<&Value>) -> Option<Value> {
        None
    }

    /// Reads a name that is not itself among the variables that are found by name.
    fn missing_variable(_runtime: &Runtime, _name: &Rc<Text>, _is_optional: bool) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }
    /// An array of `size` elements.
    fn sized_array(_runtime: &Runtime, _size: &Value) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    /// What a variable declared as `ty` holds once `value` is stored in it.
    fn store(_ty: TypeName, value: &Value) -> Result<Value, String> {
        Ok(value.clone())
    }

    /// Calls something that is neither a script's function nor a library's.
    fn call_value(_runtime: &Runtime, _callee: &Value, _args: &[Value]) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    /// Joins the parts of a template.
    fn interpolate(_runtime: &Runtime, _parts: &[Value]) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    fn slice(
        _runtime: &Runtime,
        _object: &Value,
        _bounds: [Option<&Value>; 2],
        _is_from_end: bool,
    ) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    // And this is for the languages with cells.

    /// Whether the library function `name` is given its arguments' cells.
    fn takes_cells(_name: &str) -> bool {
        false
    }

    /// How many calls in progress are more than the real implementation survives.
    const FATAL_DEPTH: Option<usize> = None;

    fn warn_of_depth(_runtime: &Runtime) {}

    /// Fails if a read-only cell refuses an assignment, rather than ignores it.
    fn check_writable(_place: &Value) -> Result<()> {
        Ok(())
    }

    /// What a place gets when `value` is stored in it.
    fn own(_runtime: &Runtime, value: &Value) -> Result<Value> {
        Ok(value.plain())
    }

    /// Whether [`Self::own`] surely leaves a container or a function as it is.
    fn is_stored_as_it_is(_value: &Value) -> bool {
        false
    }

    /// A compound assignment or, without `right`, a step.
    fn update(
        _runtime: &Runtime,
        _op: BinaryOp,
        _place: &mut Value,
        _right: Option<&Value>,
    ) -> Result<()> {
        Err(NOT_IN_LANGUAGE.into())
    }

    fn element_cell(_runtime: &Runtime, _object: &Value, _index: &Value) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    fn member_cell(_runtime: &Runtime, _object: &Value, _name: &Rc<Text>) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    /// What `this.name()` calls. Unsets `this` if that is not to be passed.
    fn find_method(_runtime: &Runtime, _this: &mut Value, _name: &Rc<Text>) -> Result<Value> {
        Err(NOT_IN_LANGUAGE.into())
    }

    /// The word under which a script's hooks know `operation`.
    fn hook_name(_operation: &ExprKind) -> Option<&'static str> {
        None
    }

    /// Brings a callee that is not itself a function one step closer to one. `frame` is that, `this` and the arguments.
    fn redirect_call(_frame: &mut [Value]) -> Result<()> {
        Err(NOT_IN_LANGUAGE.into())
    }

    /// Runs the finalizers of objects that have been let go.
    fn finalize(_vm: &mut Vm, _objects: Vec<Rc<Map>>) -> Result<()> {
        Ok(())
    }
}

const NOT_IN_LANGUAGE: &str = "this language has no such operation";

/// A language's entry points, for code that is not compiled once for each.
pub(crate) struct Backend {
    pub(crate) execute: fn(&mut Vm) -> Result<Value>,
    /// The implementation of a declared function or method.
    pub(crate) native: fn(&str) -> Option<NativeFn>,
    /// The value of a declared constant.
    pub(crate) constant: fn(&str, &Runtime) -> Option<Value>,
    /// A value as the REPL shows it.
    pub(crate) literal: fn(&Runtime, &Value) -> Result<String>,
    pub(crate) adopt: fn(Constant) -> Value,
    pub(crate) exchange: &'static (dyn Exchange + Sync),
    pub(crate) runs_right_first: fn(&Hir, &Acts<'_>, BinaryOp, [ExprId; 2]) -> bool,
    pub(crate) is_read_late: fn(&Hir, ExprId) -> bool,
    pub(crate) hazards: fn(&Analysis) -> &[Hazard],
    pub(crate) watched_depth: fn(&Runtime) -> usize,
    pub(crate) is_true: fn(&Value) -> bool,
    pub(crate) own: fn(&Runtime, &Value) -> Result<Value>,
    pub(crate) shortcut: fn(&str) -> Option<Shortcut>,
    pub(crate) takes_cells: fn(&str) -> bool,
    pub(crate) hook_name: fn(&ExprKind) -> Option<&'static str>,
}

impl Backend {
    pub(crate) const fn new<S: Semantics>(
        native: fn(&str) -> Option<NativeFn>,
        constant: fn(&str, &Runtime) -> Option<Value>,
        exchange: &'static (dyn Exchange + Sync),
    ) -> Self {
        Self {
            execute: vm::execute::<S>,
            native,
            constant,
            literal: S::literal,
            adopt: S::adopt,
            runs_right_first: S::runs_right_first,
            is_read_late: S::is_read_late,
            hazards: S::hazards,
            watched_depth: S::watched_depth,
            is_true: S::is_true,
            own: S::own,
            exchange,
            shortcut: S::shortcut,
            takes_cells: S::takes_cells,
            hook_name: S::hook_name,
        }
    }
}

pub(crate) fn backend(language: Language) -> &'static Backend {
    match language {
        Language::ZSlip => &zslip::BACKEND,
        Language::CovScript | Language::CovScript2017 => &covscript::BACKEND,
        Language::Melang => &melang::BACKEND,
        Language::FScript => &fscript::BACKEND,
        Language::Wrench | Language::WrenchNoStrict => &wrench::BACKEND,
    }
}
