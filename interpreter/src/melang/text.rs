//! Values as text, and numbers from it.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::{error::Result, runtime::Runtime, value::Value};

/// What a value adds to a string.
pub(super) fn spelt(value: &Value) -> Cow<'_, [u8]> {
    let word = |text: &'static str| Cow::Borrowed(text.as_bytes());
    match value {
        Value::Str(text) => text.bytes().into(),
        Value::Int(int) => itoa::Buffer::new().format(*int).as_bytes().to_vec().into(),
        Value::Float(real) => format!("{:.6}", real.get()).to_lowercase().into_bytes().into(),
        Value::True => word("true"),
        Value::False => word("false"),
        Value::Array(_) => word("Array"),
        Value::Map(_) => word("Object"),
        Value::Variable(variable) => spelt(&variable.get()).into_owned().into(),
        Value::Null | Value::Unset => word("nil"),
        _ => word("Function"),
    }
}

/// What `sys.print` shows.
pub(super) fn printed(runtime: &Runtime, value: &Value) -> Result<Vec<u8>> {
    let (mut out, mut seen, mut open) =
        (Vec::new(), FxHashSet::default(), vec![vec![(0, value.plain())].into_iter()]);
    while let Some(elements) = open.last_mut() {
        match elements.next().map(|(_, it)| it) {
            Some(Value::Array(array)) if seen.insert(std::rc::Rc::as_ptr(&array)) => {
                out.push(b'[');
                open.push(array.elements().into_iter());
                continue;
            }
            Some(Value::Array(_)) => out.extend(b"[...]"),
            Some(Value::Map(_)) => out.extend(b"OBJECT"),
            Some(Value::Closure(_) | Value::Native(_) | Value::Compound(_)) => {
                out.extend(b"FUNCTION")
            }
            Some(plain) => out.extend(&*spelt(&plain)),
            None => {
                open.pop();
                out.extend((!open.is_empty()).then_some(b']'));
            }
        }
        out.extend(if open.len() > 1 { &b", "[..] } else { b"" });
        runtime.reserve(out.len())?;
    }
    Ok(out)
}

/// The start of `text` that may be a number, after any blanks.
fn numeral(text: &[u8], is_part: fn(&u8) -> bool) -> &str {
    let text = text.trim_ascii_start();
    str::from_utf8(&text[..text.iter().take(400).take_while(|it| is_part(it)).count()])
        .unwrap_or_default()
}

/// The integer that `text` starts with, or 0. One that is too large saturates.
pub(super) fn leading_int(text: &[u8]) -> i64 {
    let numeral = numeral(text, |it| it.is_ascii_digit() || b"+-".contains(it));
    let (sign, digits) = numeral
        .strip_prefix('-')
        .map_or((1, numeral.strip_prefix('+').unwrap_or(numeral)), |rest| (-1, rest));
    digits.bytes().take_while(u8::is_ascii_digit).fold(0_i64, |int, digit| {
        int.saturating_mul(10).saturating_add(sign * i64::from(digit - b'0'))
    })
}

pub(super) fn leading_real(text: &[u8]) -> f64 {
    let numeral = numeral(text, |it| it.is_ascii_digit() || b"+-.eE".contains(it));
    (1..=numeral.len()).rev().find_map(|end| numeral[..end].parse().ok()).unwrap_or(0.0)
}
