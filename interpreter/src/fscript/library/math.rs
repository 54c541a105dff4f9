//! Mathematics, bits, byte order and checksums.

use std::f64::consts::{LN_10, PI};

use crc::{CRC_16_MCRF4XX, CRC_32_JAMCRC, Crc};
use mote_analyzer::fscript::{LIBRARY_QUIRK, UNPORTABLE_NUMBER};
use sha2::{Digest, Sha256};

use super::data;
use crate::{
    error::Result,
    fscript::{
        numbers::{Kind, bits, float, int},
        operators::{integer_kind, shift, without_bits},
    },
    native::NativeFn,
    runtime::Runtime,
    value::Value,
};

static CRC_16: Crc<u16> = Crc::<u16>::new(&CRC_16_MCRF4XX);
/// CRC-32 without its final inversion.
static CRC_32: Crc<u32> = Crc::<u32>::new(&CRC_32_JAMCRC);

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("sin", |_, args| real(args, f64::sin)),
    ("cos", |_, args| real(args, f64::cos)),
    ("tan", |_, args| real(args, f64::tan)),
    ("asin", |_, args| real(args, f64::asin)),
    ("acos", |_, args| real(args, f64::acos)),
    ("atan", |_, args| real(args, f64::atan)),
    ("sin_deg", |_, args| real(args, |x| radians(x).sin())),
    ("cos_deg", |_, args| real(args, |x| radians(x).cos())),
    ("tan_deg", |_, args| real(args, |x| radians(x).tan())),
    ("asin_deg", |_, args| real(args, |x| degrees(x.asin()))),
    ("acos_deg", |_, args| real(args, |x| degrees(x.acos()))),
    ("atan_deg", |_, args| real(args, |x| degrees(x.atan()))),
    ("d2r", |_, args| real(args, radians)),
    ("r2d", |_, args| real(args, degrees)),
    ("sqrt", |_, args| real(args, f64::sqrt)),
    ("pow10", |_, args| real(args, |x| 10_f64.powf(x))),
    ("exp", |_, args| real(args, f64::exp)),
    ("logf", |_, args| real(args, f64::ln)),
    // So `floor(log10(1000))` is 2.
    ("log10", |_, args| real(args, |x| x.ln() / LN_10)),
    ("atan2", |_, args| Ok(float(&args[0]).atan2(float(&args[1])).into())),
    ("atan2_deg", |_, args| Ok(degrees(float(&args[0]).atan2(float(&args[1]))).into())),
    ("pow", |_, args| Ok(float(&args[0]).powf(float(&args[1])).into())),
    ("round", |runtime, args| to_whole(runtime, args, |x| x + 0.5_f64.copysign(x))),
    ("floor", |runtime, args| to_whole(runtime, args, f64::floor)),
    ("ceil", |runtime, args| to_whole(runtime, args, f64::ceil)),
    ("abs", abs),
    ("min", |_, args| Ok(args[if float(&args[0]) < float(&args[1]) { 0 } else { 1 }].clone())),
    ("max", |_, args| Ok(args[if float(&args[0]) > float(&args[1]) { 0 } else { 1 }].clone())),
    ("clamp", clamp),
    ("is_int", |_, args| Ok(whole(&args[0]).is_some().into())),
    ("is_odd", is_odd),
    ("is_even", |_, args| Ok(whole(&args[0]).is_some_and(|it| it % 2 == 0).into())),
    ("is_negative", |_, args| Ok((float(&args[0]) < 0.0).into())),
    ("is_positive", |_, args| Ok((float(&args[0]) > 0.0).into())),
    ("is_prime", |_, args| Ok(is_prime(int(&args[0])).into())),
    ("random", random),
    ("random0to1", |runtime, _| Ok(runtime.random().into())),
    ("bit_get", bit_get),
    ("bit_set", |runtime, args| change_bit(runtime, args, |bits, bit| bits | bit)),
    ("bit_clear", |runtime, args| change_bit(runtime, args, |bits, bit| bits & !bit)),
    ("bit_toggle", |runtime, args| change_bit(runtime, args, |bits, bit| bits ^ bit)),
    ("is_little", |_, _| Ok(Value::True)),
    ("htons", |_, args| swap_bytes(args, Kind::U16)),
    ("ntohs", |_, args| swap_bytes(args, Kind::U16)),
    ("htonl", |_, args| swap_bytes(args, Kind::U32)),
    ("ntohl", |_, args| swap_bytes(args, Kind::U32)),
    ("htonll", |_, args| swap_bytes(args, Kind::I64)),
    ("ntohll", |_, args| swap_bytes(args, Kind::I64)),
    ("htonf", |_, args| swap_bytes(args, Kind::F32)),
    ("ntohf", |_, args| swap_bytes(args, Kind::F32)),
    ("crc16", |runtime, args| Ok(Kind::U16.wrap(CRC_16.checksum(&data(runtime, args)?).into()))),
    ("crc32", |runtime, args| Ok(Kind::U32.wrap(CRC_32.checksum(&data(runtime, args)?).into()))),
    ("cksum", |runtime, args| {
        Ok(Kind::U16.wrap(!data(runtime, args)?.into_iter().map(i128::from).sum::<i128>()))
    }),
    ("sha256", sha256),
];

// These round as the device does, which `to_radians` and `to_degrees` do not.
fn radians(degrees: f64) -> f64 {
    degrees * PI / 180.0
}

fn degrees(radians: f64) -> f64 {
    radians * 180.0 / PI
}

fn to_whole(runtime: &Runtime, args: &[Value], adjust: fn(f64) -> f64) -> Result<Value> {
    let number = adjust(float(&args[0]));
    if number.abs() < 2_f64.powi(63) || number == i64::MIN as f64 {
        return Ok(Value::Long(number as i64));
    }
    runtime.warn(&UNPORTABLE_NUMBER, || {
        format!("no 64-bit integer can hold {number}, so each processor has its own result")
    });
    Ok(Value::Long(i64::MIN))
}

fn is_odd(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let remainder = whole(&args[0]).map(|it| it % 2);
    if remainder == Some(-1) {
        runtime
            .warn(&LIBRARY_QUIRK, || "no negative number is odd on the device; use `abs`".into());
    }
    Ok((remainder == Some(1)).into())
}

fn sha256(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let data = data(runtime, args)?;
    if data.is_empty() {
        runtime.warn(&LIBRARY_QUIRK, || "for no bytes, the device gives an empty string".into());
        return Ok("".into());
    }
    Ok(format!("{:x}", Sha256::digest(data)).as_str().into())
}

fn real(args: &[Value], function: fn(f64) -> f64) -> Result<Value> {
    Ok(function(float(&args[0])).into())
}

fn abs(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(match (integer_kind(&args[0]), float(&args[0])) {
        (Some(kind), _) => kind.wrap(bits(&args[0]).abs()),
        (None, negative) if negative < 0.0 => (-negative).into(),
        (None, other) => other.into(),
    })
}

fn clamp(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let [value, low, high] = [0, 1, 2].map(|index| float(&args[index]));
    Ok(args[if value < low { 1 } else { 2 * usize::from(value > high) }].clone())
}

fn whole(value: &Value) -> Option<i32> {
    Some(int(value)).filter(|&it| f64::from(it) == float(value))
}

fn is_prime(number: i32) -> bool {
    number > 1 && (2..=number.isqrt()).all(|divisor| number % divisor != 0)
}

fn random(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (low, high) = match args {
        [low, high] if int(low) < int(high) => (f64::from(int(low)), f64::from(int(high))),
        _ => (0.0, f64::from(i32::MAX)),
    };
    Ok(Value::Int((low + (runtime.random() * (high - low)).floor()) as i64))
}

fn bit_get(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(match shift(runtime, &args[0], &args[1], |bits, bit| bits >> bit) {
        Value::Null => Value::Null,
        shifted => (bits(&shifted) & 1 != 0).into(),
    })
}

/// The mask is a C `long`, which has 64 bits on the desk.
fn change_bit(runtime: &Runtime, args: &[Value], change: fn(i128, i128) -> i128) -> Result<Value> {
    let Some(kind) = integer_kind(&args[0]) else {
        return Ok(without_bits(runtime, &args[0], Value::Null));
    };
    Ok(kind.wrap(change(bits(&args[0]), 1 << int(&args[1]).rem_euclid(64))))
}

fn swap_bytes(args: &[Value], kind: Kind) -> Result<Value> {
    let mut bytes: Vec<_> = kind.encode(&args[0]).collect();
    bytes.reverse();
    Ok(kind.decode(&bytes))
}
