//! Floats, which in CovScript are C's `long double`: `0.1 + 0.2 == 0.3`.
//!
//! Those take a hundred times as long as the processor's doubles. So a run computes with them
//! until it has done [`MAX_LOOKUPS`] of work. From there on it uses doubles, and warns where a
//! result hangs on their last digits.

mod functions;
mod long_double;
mod table;

use std::{cell::RefCell, cmp::Ordering};

use mote_analyzer::{covscript::FLOAT_ROUNDING, hir::BinaryOp};

use self::{long_double::LongDouble, table::Table};
use super::library;
use crate::{printf, runtime::Runtime, value::Num};

/// An operation takes three: one for each operand, and one for its result.
const MAX_LOOKUPS: usize = 600_000;
/// What a function of `math` counts as.
const LOOKUPS_PER_SERIES: usize = 60;
/// Under a memory limit, the table must stay a small part of it.
const BYTES_PER_LOOKUP: usize = 256;

/// Two doubles that differ by less than this part may differ by rounding alone.
const ROUNDING_NOISE: f64 = 1e-14;

/// What x86 gives for `0.0 / 0.0`. It prints as `-nan`.
const INVALID: f64 = -f64::NAN;

#[derive(Default)]
pub(super) struct Floats(RefCell<Table>);

/// Does `work` with long doubles, unless the run has gone over to doubles.
fn exactly<T>(runtime: &Runtime, work: impl FnOnce(&mut Table) -> Option<T>) -> Option<T> {
    if runtime.has_narrowed_floats.get() {
        return None;
    }
    let mut table = library::floats(runtime).0.borrow_mut();
    let result = work(&mut table);
    if table.lookups > MAX_LOOKUPS.min(runtime.memory_limit / BYTES_PER_LOOKUP) {
        runtime.has_narrowed_floats.set(true);
        *table = Table::default();
    }
    result
}

fn widen(table: &mut Table, number: Num) -> Option<LongDouble> {
    match number {
        Num::Int(int) => Some(int.into()),
        Num::Float(double) => double.is_finite().then(|| table.number(double)),
    }
}

/// Whether a double holds `number` as it is.
#[inline(always)]
pub(super) fn fits_double(number: Num) -> bool {
    !matches!(number, Num::Int(int) if int.unsigned_abs() > 1 << f64::MANTISSA_DIGITS)
}

/// `number` as a double, with a warning if that drops some of its digits.
fn narrow(runtime: &Runtime, number: Num) -> f64 {
    let double = number.to_float();
    if let Num::Int(int) = number
        && double as i128 != i128::from(int)
        && runtime.has_narrowed_floats.get()
    {
        warn(runtime, &format!("{int} loses its last digits"));
    }
    double
}

fn warn(runtime: &Runtime, what: &str) {
    runtime.warn(&FLOAT_ROUNDING, || {
        format!("{what}: this long run has gone over to doubles, and CovScript's floats are longer")
    });
}

#[inline(always)]
pub(super) fn on_doubles(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    Some(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left % right,
        BinaryOp::Power => left.powf(right),
        _ => return None,
    })
}

/// `op` on two numbers, as floats.
pub(super) fn operate(runtime: &Runtime, op: BinaryOp, left: Num, right: Num) -> f64 {
    let doubles = [left, right].map(|it| narrow(runtime, it));
    let rough = match on_doubles(op, doubles[0], doubles[1]) {
        Some(result) if !result.is_nan() => result,
        _ => return doubles.into_iter().find(|it| it.is_nan()).unwrap_or(INVALID),
    };
    let exact = exactly(runtime, |table| {
        let (left, right) = (widen(table, left)?, widen(table, right)?);
        let result = match op {
            BinaryOp::Add => left.plus(right),
            BinaryOp::Subtract => left.plus(right.negated()),
            BinaryOp::Multiply => left.times(right),
            BinaryOp::Divide => left.over(right)?,
            BinaryOp::Remainder => left.remainder(right)?,
            _ => {
                table.lookups += LOOKUPS_PER_SERIES;
                functions::pow(left, right)?
            }
        };
        // Only a double has a zero with a sign.
        Some(if result == LongDouble::ZERO {
            0.0_f64.copysign(rough)
        } else {
            table.double(result)
        })
    });
    exact.unwrap_or(rough)
}

/// The order of two numbers, of which at least one is a float.
pub(super) fn compare(runtime: &Runtime, left: Num, right: Num) -> Option<Ordering> {
    exactly(runtime, |table| Some(widen(table, left)?.compare(widen(table, right)?))).or_else(
        || {
            let (left, right) = (narrow(runtime, left), narrow(runtime, right));
            if differ_by_rounding(left, right) {
                warn(runtime, "these floats differ only by rounding");
            }
            left.partial_cmp(&right)
        },
    )
}

fn differ_by_rounding(left: f64, right: f64) -> bool {
    left != right && (left - right).abs() < left.abs() * ROUNDING_NOISE
}

/// `float` without its fraction. x86 gives the least integer for one that does not fit.
pub(super) fn to_integer(runtime: &Runtime, float: f64) -> i64 {
    let exact = exactly(runtime, |table| Some(widen(table, Num::Float(float))?.scaled(0)));
    if let Some(exact) = exact {
        return exact.try_into().unwrap_or(i64::MIN);
    }
    if differ_by_rounding(float, float.round()) && float.round().abs() > float.abs() {
        warn(runtime, "this float misses an integer only by rounding");
    }
    if float.abs() < -(i64::MIN as f64) { float as i64 } else { i64::MIN }
}

pub(super) fn to_float(runtime: &Runtime, number: Num) -> f64 {
    match number {
        Num::Int(int) => exactly(runtime, |table| Some(table.double(int.into())))
            .unwrap_or_else(|| narrow(runtime, number)),
        Num::Float(float) => float,
    }
}

/// Reads a decimal such as `-1.5e3`.
pub(super) fn parse(runtime: &Runtime, text: &str) -> Option<f64> {
    let rough: f64 = text.parse().ok()?;
    let exact = exactly(runtime, |table| Some(table.double(LongDouble::parse(text)?)));
    Some(exact.unwrap_or(rough).copysign(rough))
}

/// As C's `%Lg`.
pub(super) fn text(runtime: &Runtime, float: f64, precision: usize) -> String {
    let sign = if float.is_sign_negative() { "-" } else { "" };
    if !float.is_normal() && !float.is_subnormal() {
        return format!("{sign}{}", float.abs()).to_lowercase();
    }
    let exact = exactly(runtime, |table| Some(table.number(float).general(precision)));
    let digits = exact.unwrap_or_else(|| {
        let digits = printf::general(float.abs(), precision);
        if digits != printf::general(float.abs(), precision.min(f64::DIGITS as usize)) {
            warn(runtime, "the last of these digits are rounding noise");
        }
        digits
    });
    format!("{sign}{digits}")
}

/// The float in `math.constants` that is called `name`.
pub(super) fn constant(runtime: &Runtime, name: &str) -> Option<f64> {
    let (exact, rough) = match name {
        "pi" => (functions::pi(), std::f64::consts::PI),
        "e" => (functions::e(), std::f64::consts::E),
        "max" | "float_max" => (LongDouble::MAX, f64::MAX),
        "min" | "float_min" => (LongDouble::MIN_POSITIVE, f64::MIN_POSITIVE),
        "inf" => return Some(f64::INFINITY),
        "nan" => return Some(f64::NAN),
        _ => return None,
    };
    Some(exactly(runtime, |table| Some(table.double(exact))).unwrap_or(rough))
}

/// A function of one number in `math`.
pub(super) struct Function {
    exact: fn(LongDouble) -> Option<LongDouble>,
    rough: fn(f64) -> f64,
    lookups: usize,
    /// What it gives outside its domain.
    invalid: f64,
}

impl Function {
    pub(super) const SQRT: Self =
        Self { lookups: 1, ..Self::series(LongDouble::square_root, f64::sqrt, INVALID) };
    pub(super) const SIN: Self = Self::series(functions::sin, f64::sin, INVALID);
    pub(super) const COS: Self = Self::series(functions::cos, f64::cos, INVALID);
    pub(super) const TAN: Self = Self::series(functions::tan, f64::tan, INVALID);
    pub(super) const ASIN: Self = Self::series(functions::asin, f64::asin, f64::NAN);
    pub(super) const ACOS: Self = Self::series(functions::acos, f64::acos, f64::NAN);
    pub(super) const ATAN: Self = Self::series(functions::atan, f64::atan, f64::NAN);
    pub(super) const LN: Self = Self::series(functions::ln, f64::ln, f64::NAN);
    pub(super) const LOG10: Self = Self::series(functions::log10, f64::log10, f64::NAN);

    const fn series(
        exact: fn(LongDouble) -> Option<LongDouble>,
        rough: fn(f64) -> f64,
        invalid: f64,
    ) -> Self {
        Self { exact, rough, lookups: LOOKUPS_PER_SERIES, invalid }
    }

    pub(super) fn of(&self, runtime: &Runtime, number: Num) -> f64 {
        let (argument, rough) = (number.to_float(), (self.rough)(number.to_float()));
        if rough.is_nan() {
            return if argument.is_nan() { argument } else { self.invalid };
        }
        let exact = exactly(runtime, |table| {
            table.lookups += self.lookups;
            let result = (self.exact)(widen(table, number)?)?;
            Some(table.double(result))
        });
        exact.filter(|&it| it != 0.0).unwrap_or(rough)
    }
}
