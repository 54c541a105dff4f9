//! `math` on long doubles. Each function is summed as a series in fixed point, and rounded once.
//! It gives `None` outside its domain, and where fixed point has too few digits.

use std::sync::LazyLock;

use dashu_int::{
    IBig,
    ops::{SquareRoot, UnsignedAbs},
};

use super::long_double::LongDouble;

/// The bits after the point.
const POINT: usize = 160;

static ONE: LazyLock<IBig> = LazyLock::new(|| IBig::ONE << POINT);
static HALF_PI: LazyLock<IBig> = LazyLock::new(|| arctangent(ONE.clone()) * 2);
static LN_2: LazyLock<IBig> = LazyLock::new(|| odd_series(&*ONE / 3, 1) * 2);

fn fixed(x: LongDouble) -> Option<IBig> {
    (x.log2().abs() < 80).then(|| x.scaled(POINT as i32))
}

fn rounded(x: IBig) -> LongDouble {
    LongDouble::rounded(x, -(POINT as i32))
}

fn times(left: &IBig, right: &IBig) -> IBig {
    (left * right) >> POINT
}

fn over(left: &IBig, right: &IBig) -> IBig {
    (left << POINT) / right
}

fn root(x: IBig) -> IBig {
    (x.unsigned_abs() << POINT).sqrt().into()
}

/// `x + sign x³/3 + x⁵/5 + sign x⁷/7 ...`, for `x` well below 1.
fn odd_series(x: IBig, sign: i8) -> IBig {
    let factor = times(&x, &x) * sign;
    let (mut sum, mut power) = (IBig::ZERO, x);
    for divisor in (1_u32..).step_by(2) {
        let term = &power / divisor;
        if term.is_zero() {
            break;
        }
        sum += term;
        power = times(&power, &factor);
    }
    sum
}

/// The sum of `first` and the terms after it. Term `n` is the one before times `factor / divisor(n)`.
fn taylor_series(first: IBig, factor: &IBig, divisor: fn(u32) -> u32) -> IBig {
    let (mut sum, mut term) = (IBig::ZERO, first);
    for n in 1.. {
        if term.is_zero() {
            break;
        }
        sum += &term;
        term = times(&term, factor) / divisor(n);
    }
    sum
}

fn sine(x: IBig) -> IBig {
    let x = x % (&*HALF_PI * 4);
    let factor = -times(&x, &x);
    taylor_series(x, &factor, |n| 2 * n * (2 * n + 1))
}

fn arctangent(mut x: IBig) -> IBig {
    // Each turn halves the angle.
    for _ in 0..3 {
        x = over(&x, &(&*ONE + root(&*ONE + times(&x, &x))));
    }
    odd_series(x, -1) * 8
}

fn arcsine(x: LongDouble) -> Option<IBig> {
    let x = fixed(x)?;
    let rest = &*ONE - times(&x, &x);
    (rest >= IBig::ZERO).then(|| arctangent(over(&x, &(&*ONE + root(rest)))) * 2)
}

fn logarithm(x: LongDouble) -> Option<IBig> {
    if x.is_negative() || x == LongDouble::ZERO {
        return None;
    }
    let leading = x.scaled(POINT as i32 - x.log2());
    let ratio = over(&(&leading - &*ONE), &(&leading + &*ONE));
    Some(odd_series(ratio, 1) * 2 + &*LN_2 * x.log2())
}

fn exponential(x: IBig) -> LongDouble {
    // Far beyond either end of the range, it no longer matters how far.
    let x = x.clamp(&*ONE * -20_000, &*ONE * 20_000);
    let twos = i32::try_from(&x / &*LN_2).unwrap_or_default();
    let rest = taylor_series(ONE.clone(), &(x % &*LN_2), |n| n);
    LongDouble::rounded(rest, twos - POINT as i32)
}

/// The processor multiplies the binary logarithm by a constant that is rounded already. So
/// `math.log10(1000)` is not quite 3.
fn from_binary_logarithm(x: LongDouble, constant: IBig) -> Option<LongDouble> {
    Some(rounded(times(&over(&logarithm(x)?, &LN_2), &fixed(rounded(constant))?)))
}

pub(super) fn pi() -> LongDouble {
    rounded(&*HALF_PI * 2)
}

pub(super) fn e() -> LongDouble {
    exponential(ONE.clone())
}

pub(super) fn sin(x: LongDouble) -> Option<LongDouble> {
    Some(rounded(sine(fixed(x)?)))
}

pub(super) fn cos(x: LongDouble) -> Option<LongDouble> {
    Some(rounded(sine(fixed(x)? + &*HALF_PI)))
}

pub(super) fn tan(x: LongDouble) -> Option<LongDouble> {
    let x = fixed(x)?;
    let cosine = sine(&x + &*HALF_PI);
    (!cosine.is_zero()).then(|| rounded(over(&sine(x), &cosine)))
}

pub(super) fn asin(x: LongDouble) -> Option<LongDouble> {
    arcsine(x).map(rounded)
}

pub(super) fn acos(x: LongDouble) -> Option<LongDouble> {
    if x == 1.into() {
        return Some(LongDouble::ZERO);
    }
    Some(rounded(&*HALF_PI - arcsine(x)?))
}

pub(super) fn atan(x: LongDouble) -> Option<LongDouble> {
    Some(rounded(arctangent(fixed(x)?)))
}

pub(super) fn ln(x: LongDouble) -> Option<LongDouble> {
    from_binary_logarithm(x, LN_2.clone())
}

pub(super) fn log10(x: LongDouble) -> Option<LongDouble> {
    from_binary_logarithm(x, over(&LN_2, &logarithm(10.into())?))
}

pub(super) fn pow(base: LongDouble, exponent: LongDouble) -> Option<LongDouble> {
    let whole = exponent.scaled(0);
    let is_whole = LongDouble::rounded(whole.clone(), 0) == exponent;
    // C multiplies for the smallest exponents, and so rounds at each step.
    if let Ok(count @ -3..=3) = i8::try_from(&whole)
        && is_whole
    {
        let one = LongDouble::from(1);
        let factor = if count < 0 { one.over(base)? } else { base };
        return Some((0..count.abs()).fold(one, |product, _| product.times(factor)));
    }
    if base.is_negative() && !is_whole {
        return None;
    }
    let magnitude = exponential(times(&logarithm(base.abs())?, &fixed(exponent)?));
    let is_negative = base.is_negative() && whole % 2 != 0;
    Some(if is_negative { magnitude.negated() } else { magnitude })
}
