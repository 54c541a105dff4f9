//! The finite values of x86's `long double`, which has 64 significant bits.

use std::cmp::Ordering;

use dashu_int::{
    IBig, Sign, UBig,
    ops::{BitTest, DivRem, SquareRootRem, UnsignedAbs},
};

const BITS: usize = 64;

/// `significand * 2^exponent`. Unless it is zero, the significand has exactly [`BITS`] bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LongDouble {
    significand: i128,
    exponent: i32,
}

impl LongDouble {
    pub(super) const ZERO: Self = Self { significand: 0, exponent: 0 };
    pub(super) const MAX: Self = Self { significand: u64::MAX as i128, exponent: 16_320 };
    pub(super) const MIN_POSITIVE: Self = Self { significand: 1 << 63, exponent: -16_445 };

    /// The nearest to `magnitude * 2^exponent`. A tie goes to the even one.
    fn new(is_negative: bool, magnitude: u128, exponent: i32) -> Self {
        if magnitude == 0 {
            return Self::ZERO;
        }
        let zeros = magnitude.leading_zeros();
        let (kept, dropped) = (magnitude << zeros >> BITS, (magnitude << zeros) as u64);
        let goes_up = dropped > 1 << 63 || (dropped == 1 << 63 && kept % 2 == 1);
        let kept = (kept + u128::from(goes_up)) as i128;
        let carry = (kept >> BITS) as i32;
        Self {
            significand: if is_negative { -(kept >> carry) } else { kept >> carry },
            exponent: exponent + BITS as i32 - zeros as i32 + carry,
        }
    }

    /// The nearest to `exact * 2^exponent`.
    pub(super) fn rounded(exact: IBig, exponent: i32) -> Self {
        let (sign, magnitude) = exact.into_parts();
        let excess = magnitude.bit_len().saturating_sub(2 * BITS);
        // The lowest bit stands for all that are cut off, so that those cannot pass for a tie.
        let is_cut = magnitude.trailing_zeros().is_some_and(|it| it < excess);
        let leading = u128::try_from(magnitude >> excess).unwrap_or_default() | u128::from(is_cut);
        Self::new(sign == Sign::Negative, leading, exponent + excess as i32)
    }

    /// The nearest to `numerator / denominator * 2^exponent`. The denominator is not zero.
    fn of_ratio(numerator: IBig, denominator: IBig, exponent: i32) -> Self {
        let shift = (BITS + 2 + denominator.bit_len()).saturating_sub(numerator.bit_len()) + 1;
        let (quotient, rest) = (numerator << shift).div_rem(denominator);
        // One more bit keeps an inexact quotient from looking like a tie.
        let excess = if rest.is_zero() { IBig::ZERO } else { quotient.signum() };
        Self::rounded((quotient << 1) + excess, exponent - shift as i32 - 1)
    }

    /// Reads digits with an optional sign, point and exponent, such as `-1.5e3`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (digits, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let digits: IBig = [whole, fraction].concat().parse().ok()?;
        let power = i32::from(power.parse::<i16>().ok()?) - i32::try_from(fraction.len()).ok()?;
        let (up, down) = power_of_ten(power);
        Some(Self::of_ratio(digits * up, down, 0))
    }

    pub(super) fn of_double(double: f64) -> Self {
        let bits = double.to_bits();
        let (field, fraction) = ((bits >> 52 & 0x7ff) as i32, bits & ((1 << 52) - 1));
        let magnitude = if field == 0 { fraction << 1 } else { fraction | 1 << 52 };
        Self::new(double < 0.0, magnitude.into(), field - 1075)
    }

    /// The nearest double, which may be zero or infinite.
    pub(super) fn to_double(self) -> f64 {
        // Either half of the scale is itself a double.
        let power =
            |exponent: i32| f64::from_bits(((exponent.clamp(-900, 900) + 1023) as u64) << 52);
        let half = self.exponent / 2;
        self.significand as f64 * power(half) * power(self.exponent - half)
    }

    /// `self * 2^bits`, without any fraction.
    pub(super) fn scaled(self, bits: i32) -> IBig {
        let (sign, magnitude) = IBig::from(self.significand).into_parts();
        let shift = self.exponent + bits;
        let distance = shift.unsigned_abs() as usize;
        IBig::from_parts(
            sign,
            if shift < 0 { magnitude >> distance } else { magnitude << distance },
        )
    }

    /// The power of two that is at most its magnitude.
    pub(super) fn log2(self) -> i32 {
        self.exponent + BITS as i32 - 1
    }

    pub(super) fn is_negative(self) -> bool {
        self.significand < 0
    }

    pub(super) fn negated(self) -> Self {
        Self { significand: -self.significand, ..self }
    }

    pub(super) fn abs(self) -> Self {
        Self { significand: self.significand.abs(), ..self }
    }

    pub(super) fn compare(self, other: Self) -> Ordering {
        self.plus(other.negated()).significand.cmp(&0)
    }

    pub(super) fn plus(self, other: Self) -> Self {
        const GUARD_BITS: i32 = 62;
        if self == Self::ZERO || other == Self::ZERO {
            return if self == Self::ZERO { other } else { self };
        }
        let (large, small) =
            if self.exponent < other.exponent { (other, self) } else { (self, other) };
        let gap = (large.exponent - small.exponent).min(127);
        let addend = small.significand << GUARD_BITS;
        let is_cut = addend.trailing_zeros() < gap as u32;
        let sum = (large.significand << GUARD_BITS) + (addend >> gap | i128::from(is_cut));
        Self::new(sum < 0, sum.unsigned_abs(), large.exponent - GUARD_BITS)
    }

    pub(super) fn times(self, other: Self) -> Self {
        let product = self.significand.unsigned_abs() * other.significand.unsigned_abs();
        Self::new(
            self.is_negative() != other.is_negative(),
            product,
            self.exponent + other.exponent,
        )
    }

    pub(super) fn over(self, divisor: Self) -> Option<Self> {
        let exponent = self.exponent - divisor.exponent;
        (divisor != Self::ZERO)
            .then(|| Self::of_ratio(self.significand.into(), divisor.significand.into(), exponent))
    }

    pub(super) fn remainder(self, divisor: Self) -> Option<Self> {
        let exponent = self.exponent.min(divisor.exponent);
        let (left, right) = (self.scaled(-exponent), divisor.scaled(-exponent));
        (divisor != Self::ZERO).then(|| Self::rounded(left % right, exponent))
    }

    pub(super) fn square_root(self) -> Option<Self> {
        let shift = 2 * BITS as i32 + self.exponent.rem_euclid(2);
        let (root, rest) = (UBig::try_from(self.significand).ok()? << shift as usize).sqrt_rem();
        let marked = (root << 1) + u8::from(!rest.is_zero());
        Some(Self::rounded(marked.into(), (self.exponent - shift) / 2 - 1))
    }

    /// The first `count` decimal digits, rounded, and the power of ten that the first stands for.
    fn digits(self, count: usize) -> (String, i32) {
        let mut power = (f64::from(self.log2()) * std::f64::consts::LOG10_2).floor() as i32;
        loop {
            let (up, down) = power_of_ten(count as i32 - 1 - power);
            let numerator = (self.significand.abs() * up) << self.exponent.max(0) as usize;
            let denominator = down << (-self.exponent).max(0) as usize;
            let (digits, rest) = numerator.div_rem(&denominator);
            let goes_up = match (rest << 1).cmp(&denominator) {
                Ordering::Equal => digits.bit(0),
                other => other.is_gt(),
            };
            let digits = (digits + u8::from(goes_up)).unsigned_abs().to_string();
            if digits.len() <= count {
                return (digits, power);
            }
            power += 1;
        }
    }

    /// The magnitude as C's `%Lg` writes it. It is not zero.
    pub(super) fn general(self, precision: usize) -> String {
        let precision = precision.max(1);
        let (digits, power) = self.digits(precision);
        let with_point = |digits: &str, at: usize| match digits[at..].trim_end_matches('0') {
            "" => digits[..at].to_owned(),
            fraction => format!("{}.{fraction}", &digits[..at]),
        };
        match power {
            -4..0 => with_point(&("0".repeat(-power as usize) + &digits), 1),
            0.. if (power as usize) < precision => with_point(&digits, power as usize + 1),
            _ => format!("{}e{power:+03}", with_point(&digits, 1)),
        }
    }
}

impl From<i64> for LongDouble {
    fn from(int: i64) -> Self {
        Self::new(int < 0, int.unsigned_abs().into(), 0)
    }
}

/// `10^power`, as a numerator and a denominator.
fn power_of_ten(power: i32) -> (IBig, IBig) {
    let scale = IBig::from(10).pow(power.unsigned_abs() as usize);
    if power < 0 { (IBig::ONE, scale) } else { (scale, IBig::ONE) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> LongDouble {
        LongDouble::parse(text).unwrap()
    }

    #[test]
    fn arithmetic_rounds_to_64_bits() {
        assert_eq!(number("0.1").plus(number("0.2")), number("0.3"));
        assert_eq!(number("1").over(number("3")).unwrap().general(20), "0.33333333333333333334");
        assert_eq!(number("2").square_root().unwrap().general(20), "1.4142135623730950488");
        assert_eq!(number("-7.5").remainder(number("2")), Some(number("-1.5")));
        assert_eq!(number("1").over(LongDouble::ZERO), None);
    }

    #[test]
    fn text() {
        let written = ["99999999.5", "0.00012", "0.000012", "12345678", "2.5e-300"];
        let expected = ["1e+08", "0.00012", "1.2e-05", "12345678", "2.5e-300"];
        assert_eq!(written.map(|it| number(it).general(8)), expected);
        assert_eq!(LongDouble::MAX.general(8), "1.1897315e+4932");
        assert_eq!(LongDouble::MIN_POSITIVE.general(8), "3.3621031e-4932");
    }
}
