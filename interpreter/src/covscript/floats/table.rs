//! The long double that each double stands for.
//!
//! A value has room for 64 bits, and a long double needs 80. So a script holds a double next to
//! the true number, and this table has the rest. Two numbers never share a double.

use rustc_hash::FxHashMap;

use super::long_double::LongDouble;

/// A double keeps every decimal of this many digits, so one that is as short was written so.
const DECIMAL_DIGITS: usize = f64::DIGITS as usize;

/// By the bits of the magnitude, so that `-x` needs no entry.
#[derive(Default)]
pub(super) struct Table {
    magnitudes: FxHashMap<u64, LongDouble>,
    /// How often it has been consulted.
    pub(super) lookups: usize,
}

/// What a literal such as `0.1` means, if `double` can be one.
fn as_literal(double: f64) -> Option<LongDouble> {
    if double.fract() == 0.0 && double < 1e15 {
        return Some((double as i64).into());
    }
    let text = format!("{double:e}");
    let digits = text.bytes().take_while(|&it| it != b'e').filter(u8::is_ascii_digit).count();
    LongDouble::parse(&text).filter(|_| digits <= DECIMAL_DIGITS)
}

impl Table {
    /// What `magnitude` stands for. From now on that is `otherwise`, if it is still free.
    fn claim(&mut self, magnitude: f64, otherwise: impl FnOnce() -> LongDouble) -> LongDouble {
        self.lookups += 1;
        let entry = self.magnitudes.entry(magnitude.to_bits());
        *entry.or_insert_with(|| as_literal(magnitude).unwrap_or_else(otherwise))
    }

    /// The number that the finite `double` stands for.
    pub(super) fn number(&mut self, double: f64) -> LongDouble {
        let magnitude = self.claim(double.abs(), || LongDouble::of_double(double.abs()));
        if double < 0.0 { magnitude.negated() } else { magnitude }
    }

    /// The double that stands for `number`.
    pub(super) fn double(&mut self, number: LongDouble) -> f64 {
        let magnitude = number.abs();
        let double = match magnitude.log2() {
            power if power > LongDouble::MAX.log2() => f64::INFINITY,
            power if power < LongDouble::MIN_POSITIVE.log2() => 0.0,
            _ if magnitude == LongDouble::ZERO => 0.0,
            _ => self.find_room(magnitude),
        };
        if number.is_negative() { -double } else { double }
    }

    fn find_room(&mut self, magnitude: LongDouble) -> f64 {
        // What is outside the range of doubles takes a new one near the end of that.
        let spread = self.magnitudes.len() as u64;
        let (mut double, goes_up) = match magnitude.to_double() {
            ..1e-307 => (f64::from_bits(f64::MIN_POSITIVE.to_bits() + spread), true),
            1e308.. => (f64::from_bits(f64::MAX.to_bits() - spread), false),
            // It stays on its side of the nearest integer, so that an index can drop its fraction.
            near => (near, magnitude.compare(LongDouble::of_double(near.round())).is_gt()),
        };
        while self.claim(double, || magnitude) != magnitude {
            double = if goes_up { double.next_up() } else { double.next_down() };
        }
        double
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_that_round_to_one_double_stay_apart() {
        let mut table = Table::default();
        let written =
            ["3", "2.9999999999999999998", "2.9999999999999999996", "-3.0000000000000000002"];
        let numbers = written.map(|it| LongDouble::parse(it).unwrap());
        let doubles = numbers.map(|it| table.double(it));
        assert_eq!(doubles.map(|it| it as i64), [3, 2, 2, -3]);
        assert_eq!(doubles.map(|it| table.number(it)), numbers);
        assert_eq!(numbers.map(|it| table.double(it)), doubles);
    }
}
