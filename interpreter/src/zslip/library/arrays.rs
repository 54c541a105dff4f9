//! The methods of arrays.

use std::rc::Rc;

use super::{sort, undeclared_argument};
use crate::{
    error::Result,
    native::NativeFn,
    runtime::Runtime,
    value::{Array, Text, Value},
    zslip::{containers::position, display, equality},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("array.count", |_, args| Ok(array(args)?.len().into())),
    ("array.push", push),
    ("array.pop", |_, args| {
        array(args)?.rearrange(Vec::pop).ok_or_else(|| "the array is empty".into())
    }),
    ("array.insert", insert),
    ("array.remove", remove),
    ("array.clear", |_, args| rearrange(args, |items| *items = Vec::new())),
    ("array.reverse", |_, args| rearrange(args, |items| items.reverse())),
    ("array.sort", |_, args| sort::sort(array(args)?, args.get(1))),
    ("array.contains", |runtime, args| Ok(find(runtime, args)?.is_some().into())),
    ("array.find", |runtime, args| Ok(find(runtime, args)?.map_or(Value::Int(-1), Value::from))),
    ("array.join", join),
];

fn array(args: &[Value]) -> Result<&Rc<Array>> {
    if let Value::Array(array) = &args[0] { Ok(array) } else { Err(undeclared_argument()) }
}

fn rearrange(args: &[Value], change: fn(&mut Vec<Value>)) -> Result<Value> {
    array(args)?.rearrange(change);
    Ok(Value::Null)
}

fn push(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(args)?;
    runtime.reserve_growth(size_of_val(&array.items()[..]), size_of_val(&args[1..]))?;
    args[1..].iter().for_each(|value| array.push(value.clone()));
    Ok(Value::Null)
}

fn insert(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(args)?;
    runtime.reserve_growth(size_of_val(&array.items()[..]), size_of::<Value>())?;
    array.insert(position(&args[1], array.len() + 1, array.len())?, args[2].clone());
    Ok(Value::Null)
}

fn remove(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(args)?;
    let index = position(&args[1], array.len(), array.len())?;
    Ok(array.rearrange(|items| items.remove(index)))
}

fn find(runtime: &Runtime, args: &[Value]) -> Result<Option<usize>> {
    for (index, item) in array(args)?.items().iter().enumerate() {
        if equality::are_equal(runtime, item, &args[1])? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn join(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let separator = if let Some(Value::Str(text)) = args.get(1) { text.bytes() } else { b"" };
    let joined = display::joined(runtime, &array(args)?.items(), separator)?;
    Ok(Value::Str(Text::new(&joined)))
}
