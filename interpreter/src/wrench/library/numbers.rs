//! `math`, and the random numbers of `std`.

use std::f32::consts::PI;

use mote_analyzer::wrench::arithmetic::Scalar;

use super::{State, from_int, int, number};
use crate::{error::Result, native::NativeFn, runtime::Runtime, value::Value, wrench::ZERO};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("math::sin", |_, args| unary(args, f32::sin)),
    ("math::cos", |_, args| unary(args, f32::cos)),
    ("math::tan", |_, args| unary(args, f32::tan)),
    ("math::sinh", |_, args| unary(args, f32::sinh)),
    ("math::cosh", |_, args| unary(args, f32::cosh)),
    ("math::tanh", |_, args| unary(args, f32::tanh)),
    ("math::asin", |_, args| unary(args, f32::asin)),
    ("math::acos", |_, args| unary(args, f32::acos)),
    ("math::atan", |_, args| unary(args, f32::atan)),
    ("math::log", |_, args| unary(args, f32::ln)),
    ("math::ln", |_, args| unary(args, f32::ln)),
    ("math::log10", |_, args| unary(args, f32::log10)),
    ("math::exp", |_, args| unary(args, f32::exp)),
    ("math::sqrt", |_, args| unary(args, f32::sqrt)),
    ("math::trunc", |_, args| unary(args, f32::trunc)),
    ("math::ceil", |_, args| unary(args, f32::ceil)),
    ("math::floor", |_, args| unary(args, f32::floor)),
    ("math::abs", |_, args| unary(args, f32::abs)),
    ("math::deg2rad", |_, args| unary(args, |degrees| degrees * (PI / 180.0))),
    ("math::rad2deg", |_, args| unary(args, |radians| radians * (180.0 / PI))),
    ("math::pow", |_, args| reversed(args, f32::powf)),
    ("math::fmod", |_, args| reversed(args, |dividend, divisor| dividend % divisor)),
    ("math::atan2", |_, args| reversed(args, f32::atan2)),
    ("math::ldexp", |_, args| {
        reversed(args, |fraction, exponent| {
            (f64::from(fraction) * 2_f64.powi(exponent as i32)) as f32
        })
    }),
    ("math::iscale", iscale),
    ("std::rand", rand),
    ("std::srand", |runtime, args| {
        runtime.library_state::<State>().seed = int(&args[0]);
        Ok(ZERO)
    }),
];

fn unary(args: &[Value], function: fn(f32) -> f32) -> Result<Value> {
    Ok(Scalar::Float(function(number(&args[0]).float())).into())
}

/// Calls `function`, whose parameters are in C's order, with wrench's two arguments swapped.
fn reversed(args: &[Value], function: fn(f32, f32) -> f32) -> Result<Value> {
    Ok(Scalar::Float(function(number(&args[1]).float(), number(&args[0]).float())).into())
}

fn iscale(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let [a, b, c] = [0, 1, 2].map(|index| i64::from(int(&args[index])));
    from_int((a * b).checked_div(c).unwrap_or(0) as i32)
}

/// The Park-Miller generator, by Schrage's method, left to wrap as it does on the device.
fn rand(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (low, high) = args.get(1).map_or((0, int(&args[0])), |high| (int(&args[0]), int(high)));
    let seed = &mut runtime.library_state::<State>().seed;
    *seed = 16_807_i32.wrapping_mul(*seed % 127_773).wrapping_sub(2_836 * (*seed / 127_773));
    let offset = seed
        .cast_unsigned()
        .checked_rem(high.abs_diff(low).wrapping_add(1))
        .unwrap_or(seed.cast_unsigned());
    from_int(if low < high { low.wrapping_add_unsigned(offset) } else { low })
}
