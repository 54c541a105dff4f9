//! Arrays.

use std::cmp::Ordering;

use super::strings::{position, split};
use crate::{
    error::Result,
    fscript::{
        numbers::{Kind, bits, float, int, is_true, size, unsigned},
        text, warning,
    },
    native::{NativeFn, array, bytes},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("array_create", |_, args| Ok(args.to_vec().into())),
    ("array_create_repeated", |runtime, args| {
        runtime
            .reserve(size(&args[1]) * size_of::<Value>())
            .map(|()| vec![args[0].clone(); size(&args[1])].into())
    }),
    ("array_create_with_str", create_with_str),
    ("array_dup", duplicate),
    ("array_push", push),
    ("array_pop", |_, args| change(args, |items| items.pop().unwrap_or_default())),
    ("array_shift", |_, args| {
        change(args, |items| if items.is_empty() { Value::Null } else { items.remove(0) })
    }),
    ("array_get", |_, args| Ok(array(&args[0])?.get(index(args, false)?).unwrap_or_default())),
    ("array_set", |_, args| {
        Ok(array(&args[0])?.set(index(args, false)?, args[2].clone()).is_ok().into())
    }),
    ("array_insert", insert),
    ("array_remove", |_, args| take(args).and(Ok(Value::True))),
    ("array_get_and_remove", |_, args| take(args)),
    ("array_index_of", |_, args| {
        Ok(position(array(&args[0])?.items().iter().position(|it| are_same(it, &args[1]))))
    }),
    ("array_last_index_of", |_, args| {
        Ok(position(array(&args[0])?.items().iter().rposition(|it| are_same(it, &args[1]))))
    }),
    ("array_clear", |_, args| Ok(array(&args[0])?.rearrange(std::mem::take)).map(|_| Value::True)),
    ("array_reverse", |_, args| change(args, |items| items.reverse()).and(Ok(Value::True))),
    ("array_size", |_, args| Ok(unsigned(array(&args[0])?.len()))),
    ("array_is_empty", |_, args| Ok((array(&args[0])?.len() == 0).into())),
    ("array_join", |runtime, args| {
        runtime.join(
            array(&args[0])?.items().iter().map(text::of),
            bytes(&args[1]).unwrap_or_default(),
        )
    }),
    ("array_min", |_, args| reduce(args, f64::min).map(Value::from)),
    ("array_max", |_, args| reduce(args, f64::max).map(Value::from)),
    ("array_sum", |_, args| reduce(args, |sum, it| sum + it).map(Value::from)),
    ("array_avg", |_, args| {
        Ok((reduce(args, |sum, it| sum + it)? / array(&args[0])?.len().max(1) as f64).into())
    }),
    ("array_sort", |_, args| change(args, |items| sort(items, args)).and(Ok(Value::True))),
    ("array_clone_and_sort", clone_and_sort),
];

fn change<T>(args: &[Value], change: impl FnOnce(&mut Vec<Value>) -> T) -> Result<T> {
    Ok(array(&args[0])?.rearrange(change))
}

/// The position that the second argument names. With `may_pass_end`, one too large is the end.
#[inline]
fn index(args: &[Value], may_pass_end: bool) -> Result<usize> {
    let (length, given) = (array(&args[0])?.len(), int(&args[1]));
    match usize::try_from(i64::from(given) + if given < 0 { length as i64 } else { 0 }) {
        Ok(index) if index < length || may_pass_end => Ok(index.min(length)),
        _ => Err(warning(format!("index {given} is outside an array of {length}"))),
    }
}

fn create_with_str(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, separator) = (bytes(&args[0])?, bytes(&args[1])?);
    let kind = match args.get(2).and_then(|it| bytes(it).ok()) {
        Some([b'i', ..]) => Some(Kind::I32),
        Some([b'd', ..]) => Some(Kind::F64),
        _ => None,
    };
    // A separator at the end starts no field.
    let fields = split(text.strip_suffix(separator).unwrap_or(text), separator).map(Value::from);
    runtime.gather(fields.map(|field| kind.map(|kind| kind.convert(&field)).unwrap_or(field)))
}

fn duplicate(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let items = array(&args[0])?.items();
    let range = args.get(1).map_or(0, size)..args.get(2).map_or(items.len(), size);
    let part = items.get(range).or(items.is_empty().then_some(&[]));
    part.map(|it| it.to_vec().into()).ok_or_else(|| warning("the range is outside the array"))
}

fn push(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(&args[0])?;
    runtime.reserve_growth(array.len() * size_of::<Value>(), size_of_val(args))?;
    args[1..].iter().for_each(|item| array.push(item.clone()));
    Ok(unsigned(args.len() - 1))
}

fn insert(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(&args[0])?;
    runtime.reserve_growth(array.len() * size_of::<Value>(), size_of::<Value>())?;
    array.insert(index(args, true)?, args[2].clone());
    Ok(Value::True)
}

fn take(args: &[Value]) -> Result<Value> {
    let index = index(args, false)?;
    change(args, |items| items.remove(index))
}

fn are_same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => left.bytes() == right.bytes(),
        (Value::Str(_), _) | (_, Value::Str(_)) => false,
        _ => {
            (Kind::of(left), bits(left), left.address())
                == (Kind::of(right), bits(right), right.address())
        }
    }
}

fn reduce(args: &[Value], combine: fn(f64, f64) -> f64) -> Result<f64> {
    Ok(array(&args[0])?.items().iter().map(float).reduce(combine).unwrap_or(0.0))
}

fn sort(items: &mut [Value], args: &[Value]) {
    let (ascends, ignores_case) =
        (args.get(1).is_none_or(is_true), args.get(2).is_some_and(is_true));
    let compare: fn(&Value, &Value) -> Ordering = match items.first() {
        Some(Value::Str(_)) if ignores_case => {
            |a, b| text::of(a).to_ascii_lowercase().cmp(&text::of(b).to_ascii_lowercase())
        }
        Some(Value::Str(_)) => |a, b| text::of(a).cmp(&text::of(b)),
        Some(Value::Int(_)) => |a, b| int(a).cmp(&int(b)),
        _ => |a, b| float(a).total_cmp(&float(b)),
    };
    items.sort_by(|a, b| if ascends { compare(a, b) } else { compare(b, a) });
}

fn clone_and_sort(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut items = array(&args[0])?.items().clone();
    sort(&mut items, args);
    Ok(items.into())
}
