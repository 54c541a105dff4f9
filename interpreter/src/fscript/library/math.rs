//! Mathematics, bits, byte order and checksums.

use crc::{CRC_16_MCRF4XX, CRC_32_JAMCRC, Crc};
use sha2::{Digest, Sha256};

use super::data;
use crate::{
    error::Result,
    fscript::{
        numbers::{Kind, bits, float, int},
        operators::with_bit,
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
    ("sin_deg", |_, args| real(args, |x| x.to_radians().sin())),
    ("cos_deg", |_, args| real(args, |x| x.to_radians().cos())),
    ("tan_deg", |_, args| real(args, |x| x.to_radians().tan())),
    ("asin_deg", |_, args| real(args, |x| x.asin().to_degrees())),
    ("acos_deg", |_, args| real(args, |x| x.acos().to_degrees())),
    ("atan_deg", |_, args| real(args, |x| x.atan().to_degrees())),
    ("d2r", |_, args| real(args, f64::to_radians)),
    ("r2d", |_, args| real(args, f64::to_degrees)),
    ("sqrt", |_, args| real(args, f64::sqrt)),
    ("pow10", |_, args| real(args, |x| 10_f64.powf(x))),
    ("exp", |_, args| real(args, f64::exp)),
    ("logf", |_, args| real(args, f64::ln)),
    ("log10", |_, args| real(args, f64::log10)),
    ("atan2", |_, args| Ok(float(&args[0]).atan2(float(&args[1])).into())),
    ("atan2_deg", |_, args| Ok(float(&args[0]).atan2(float(&args[1])).to_degrees().into())),
    ("pow", |_, args| Ok(float(&args[0]).powf(float(&args[1])).into())),
    ("round", |_, args| Ok(Value::Long(float(&args[0]).round() as i64))),
    ("floor", |_, args| Ok(Value::Long(float(&args[0]).floor() as i64))),
    ("ceil", |_, args| Ok(Value::Long(float(&args[0]).ceil() as i64))),
    ("abs", abs),
    ("min", |_, args| Ok(args[if float(&args[0]) < float(&args[1]) { 0 } else { 1 }].clone())),
    ("max", |_, args| Ok(args[if float(&args[0]) > float(&args[1]) { 0 } else { 1 }].clone())),
    ("clamp", clamp),
    ("is_int", |_, args| Ok(whole(&args[0]).is_some().into())),
    ("is_odd", |_, args| Ok(whole(&args[0]).is_some_and(|it| it % 2 != 0).into())),
    ("is_even", |_, args| Ok(whole(&args[0]).is_some_and(|it| it % 2 == 0).into())),
    ("is_negative", |_, args| Ok((float(&args[0]) < 0.0).into())),
    ("is_positive", |_, args| Ok((float(&args[0]) > 0.0).into())),
    ("is_prime", |_, args| Ok(is_prime(int(&args[0])).into())),
    ("random", random),
    ("random0to1", |runtime, _| Ok(runtime.random().into())),
    ("bit_get", bit_get),
    ("bit_set", |_, args| Ok(with_bit(&args[0], &args[1], |bits, bit| bits | 1 << bit))),
    ("bit_clear", |_, args| Ok(with_bit(&args[0], &args[1], |bits, bit| bits & !(1 << bit)))),
    ("bit_toggle", |_, args| Ok(with_bit(&args[0], &args[1], |bits, bit| bits ^ 1 << bit))),
    ("is_little", |_, _| Ok(Value::True)),
    ("htons", |_, args| swap_bytes(args, Kind::U16)),
    ("ntohs", |_, args| swap_bytes(args, Kind::U16)),
    ("htonl", |_, args| swap_bytes(args, Kind::U32)),
    ("ntohl", |_, args| swap_bytes(args, Kind::U32)),
    ("htonll", |_, args| swap_bytes(args, Kind::U64)),
    ("ntohll", |_, args| swap_bytes(args, Kind::U64)),
    ("htonf", |_, args| swap_bytes(args, Kind::F32)),
    ("ntohf", |_, args| swap_bytes(args, Kind::F32)),
    ("crc16", |_, args| Ok(Kind::U16.wrap(CRC_16.checksum(&data(args)?).into()))),
    ("crc32", |_, args| Ok(Kind::U32.wrap(CRC_32.checksum(&data(args)?).into()))),
    ("cksum", |_, args| Ok(Kind::U16.wrap(!data(args)?.into_iter().map(i128::from).sum::<i128>()))),
    ("sha256", |_, args| Ok(format!("{:x}", Sha256::digest(data(args)?)).as_str().into())),
];

fn real(args: &[Value], function: fn(f64) -> f64) -> Result<Value> {
    Ok(function(float(&args[0])).into())
}

fn abs(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let integer = Kind::of(&args[0]).filter(|&kind| kind != Kind::Bool && !kind.is_float());
    Ok(integer.map_or_else(|| float(&args[0]).abs().into(), |kind| kind.wrap(bits(&args[0]).abs())))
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

fn bit_get(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(match with_bit(&args[0], &args[1], |bits, bit| bits & 1 << bit) {
        Value::Null => Value::Null,
        masked => (bits(&masked) != 0).into(),
    })
}

fn swap_bytes(args: &[Value], kind: Kind) -> Result<Value> {
    let mut bytes: Vec<_> = kind.encode(&args[0]).collect();
    bytes.reverse();
    Ok(kind.decode(&bytes))
}
