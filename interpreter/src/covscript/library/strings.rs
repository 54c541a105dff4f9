//! Strings. The functions that change one are given its cell.

use std::{ops::Range, rc::Rc};

use memchr::memmem;
use mote_analyzer::hir::BinaryOp;

use super::{accessor, character, nothing, numbers};
use crate::{
    covscript::{
        hooks::{Hooks, with_hooks},
        operators, text, whole,
    },
    error::{Result, thrown},
    native::{NativeFn, array, bytes},
    runtime::Runtime,
    value::{Text, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("string.size", |_, args| accessor(args, "size")),
    ("string.empty", |_, args| Ok(bytes(&args[0])?.is_empty().into())),
    ("string.clear", |runtime, args| {
        args[0].clone().assign("".into());
        nothing(runtime)
    }),
    ("string.append", |runtime, args| {
        let mut place = args[0].clone();
        operators::update(runtime, BinaryOp::Add, &mut place, Some(&args[1].plain()))
            .map(|()| place)
    }),
    ("string.assign", |runtime, args| {
        let span = Some(span(args, &Value::Int(1))?)
            .filter(|it| !it.is_empty())
            .ok_or_else(out_of_range)?;
        splice(runtime, &args[0], span, &[character(&args[2])?])
    }),
    ("string.insert", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| replace(hooks, args, &Value::Int(0), &args[2]))
    }),
    ("string.replace", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| replace(hooks, args, &args[2], &args[3]))
    }),
    ("string.erase", |runtime, args| splice(runtime, &args[0], span(args, &args[2])?, b"")),
    ("string.cut", |runtime, args| {
        let length = content(&args[0])?.bytes().len();
        let start =
            usize::try_from(whole(&args[1])?).ok().and_then(|count| length.checked_sub(count));
        splice(runtime, &args[0], start.ok_or_else(out_of_range)?..length, b"")
    }),
    ("string.substr", |_, args| Ok(bytes(&args[0])?[span(args, &args[2])?].into())),
    ("string.find", |_, args| {
        let (text, part, start) = (bytes(&args[0])?, bytes(&args[1])?, whole(&args[2])? as usize);
        Ok(found(text.get(start..).and_then(|rest| memmem::find(rest, part)).map(|it| it + start)))
    }),
    ("string.rfind", |_, args| {
        let (text, part, last) = (bytes(&args[0])?, bytes(&args[1])?, whole(&args[2])? as usize);
        Ok(found(memmem::rfind(&text[..last.saturating_add(part.len()).min(text.len())], part)))
    }),
    ("string.tolower", |_, args| Ok(bytes(&args[0])?.to_ascii_lowercase()[..].into())),
    ("string.to_lower", |_, args| Ok(bytes(&args[0])?.to_ascii_lowercase()[..].into())),
    ("string.toupper", |_, args| Ok(bytes(&args[0])?.to_ascii_uppercase()[..].into())),
    ("string.to_upper", |_, args| Ok(bytes(&args[0])?.to_ascii_uppercase()[..].into())),
    ("string.trim", |_, args| {
        let text = bytes(&args[0])?;
        let is_kept = |byte: &u8| *byte != b' ' && !byte.is_ascii_control();
        let end = text.iter().rposition(is_kept).map_or(0, |last| last + 1);
        Ok(text[text.iter().position(is_kept).unwrap_or(0)..end].into())
    }),
    ("string.to_number", |runtime, args| {
        numbers::parse(runtime, bytes(&args[0])?)
            .ok_or_else(|| thrown("the string does not start with a number"))
    }),
    ("string.split", |runtime, args| {
        let separators: Vec<_> =
            array(&args[1])?.items().iter().map(character).collect::<Result<_>>()?;
        let pieces =
            bytes(&args[0])?.split(|byte| separators.contains(byte)).filter(|it| !it.is_empty());
        runtime.gather(pieces.map(Value::from))
    }),
];

fn out_of_range() -> crate::error::Trap {
    thrown("the position is outside the string")
}

fn found(position: Option<usize>) -> Value {
    position.map_or(Value::Int(-1), Value::from)
}

fn content(place: &Value) -> Result<Rc<Text>> {
    if let Value::Str(text) = place.plain() {
        Ok(text)
    } else {
        Err(crate::native::undeclared_argument())
    }
}

/// Up to `count` bytes of the first argument, from the second.
fn span(args: &[Value], count: &Value) -> Result<Range<usize>> {
    let length = content(&args[0])?.bytes().len();
    let start = usize::try_from(whole(&args[1])?)
        .ok()
        .filter(|&it| it <= length)
        .ok_or_else(out_of_range)?;
    let count = usize::try_from(whole(count)?).map_err(|_| thrown("a count cannot be negative"))?;
    Ok(start..start.saturating_add(count).min(length))
}

fn splice(runtime: &Runtime, place: &Value, span: Range<usize>, new: &[u8]) -> Result<Value> {
    let (old, mut place) = (content(place)?, place.clone());
    place.assign(runtime.join([&old.bytes()[..span.start], new, &old.bytes()[span.end..]], b"")?);
    Ok(place)
}

fn replace(hooks: &mut Hooks<'_>, args: &[Value], count: &Value, new: &Value) -> Result<Value> {
    let new = text::of(hooks, new)?;
    splice(hooks.runtime(), &args[0], span(args, count)?, &new)
}
