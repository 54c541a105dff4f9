//! The conversions of C's `printf`.

/// More digits than a float has, and a bound on what a format can ask for.
const MAX_PRECISION: usize = 100;

/// What stands between a `%` and its letter.
pub(crate) struct Specification {
    is_left_aligned: bool,
    is_zero_padded: bool,
    has_prefix: bool,
    /// What stands before a number that is not negative.
    plus: &'static str,
    pub(crate) width: usize,
    precision: Option<usize>,
}

/// A sign or a radix's prefix, and the rest. Padding with zeros goes between them.
pub(crate) type Converted = (&'static str, Vec<u8>);

fn take_while<'f>(format: &mut &'f [u8], accept: impl Fn(&u8) -> bool) -> &'f [u8] {
    let (taken, rest) = format.split_at(format.iter().take_while(|it| accept(it)).count());
    *format = rest;
    taken
}

fn read_number(format: &mut &[u8]) -> usize {
    let digits = take_while(format, u8::is_ascii_digit).iter();
    digits.fold(0, |value: usize, digit| {
        value.saturating_mul(10).saturating_add(usize::from(digit - b'0'))
    })
}

/// `magnitude` with `precision` digits after the point and an exponent, and that exponent.
fn scientific(magnitude: f64, precision: usize) -> (String, i32) {
    let text = format!("{magnitude:.precision$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.to_owned(), exponent.parse().unwrap_or_default())
}

/// `%g`: the shorter form, without trailing zeros.
pub(crate) fn general(magnitude: f64, precision: usize) -> String {
    let trimmed = |digits: &str| {
        if digits.contains('.') {
            digits.trim_end_matches('0').trim_end_matches('.')
        } else {
            digits
        }
        .to_owned()
    };
    let (digits, exponent) = scientific(magnitude, precision.max(1) - 1);
    match usize::try_from(precision.max(1) as i32 - 1 - exponent) {
        Ok(decimals) if exponent >= -4 => trimmed(&format!("{magnitude:.decimals$}")),
        _ => format!("{}e{exponent:+03}", trimmed(&digits)),
    }
}

impl Specification {
    /// Reads up to the letter. Sizes such as `l` change nothing here, and are passed over.
    pub(crate) fn read(format: &mut &[u8]) -> Self {
        let flags = take_while(format, |it| b"-0#+ ".contains(it));
        let width = read_number(format);
        let precision = format.strip_prefix(b".").map(|rest| {
            *format = rest;
            read_number(format).min(MAX_PRECISION)
        });
        take_while(format, |it| b"hlL".contains(it));
        let has = |flag| flags.contains(&flag);
        let plus = ["+", " "].into_iter().find(|it| has(it.as_bytes()[0])).unwrap_or_default();
        Self {
            is_left_aligned: has(b'-'),
            is_zero_padded: has(b'0'),
            has_prefix: has(b'#'),
            plus,
            width,
            precision,
        }
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        if is_negative { "-" } else { self.plus }
    }

    /// `None` unless `letter` is one for integers.
    pub(crate) fn integer(&self, letter: u8, int: i32) -> Option<Converted> {
        let prefix = |prefix| if self.has_prefix { prefix } else { "" };
        let (prefix, digits) = match letter {
            b'c' => return Some(("", vec![int as u8])),
            b'd' | b'i' => (self.sign(int < 0), int.unsigned_abs().to_string()),
            b'u' => ("", int.cast_unsigned().to_string()),
            b'x' => (prefix("0x"), format!("{int:x}")),
            b'X' => (prefix("0X"), format!("{int:X}")),
            b'o' => (prefix("0"), format!("{int:o}")),
            b'b' => (prefix("0b"), format!("{int:b}")),
            _ => return None,
        };
        Some((prefix, format!("{digits:0>0$}", self.precision.unwrap_or(0)).into_bytes()))
    }

    /// `None` unless `letter` is one for floats.
    pub(crate) fn float(&self, letter: u8, float: f64) -> Option<Converted> {
        let (magnitude, precision) = (float.abs(), self.precision.unwrap_or(6));
        let digits = match letter.to_ascii_lowercase() {
            b'e' | b'f' | b'g' if !float.is_finite() => magnitude.to_string().to_lowercase(),
            b'e' => {
                let (digits, exponent) = scientific(magnitude, precision);
                format!("{digits}e{exponent:+03}")
            }
            b'f' => format!("{magnitude:.precision$}"),
            b'g' => general(magnitude, precision),
            _ => return None,
        };
        let digits = if letter.is_ascii_uppercase() { digits.to_uppercase() } else { digits };
        Some((self.sign(float.is_sign_negative()), digits.into_bytes()))
    }

    /// Pads to the width.
    pub(crate) fn write(&self, letter: u8, prefix: &str, body: &[u8], out: &mut Vec<u8>) {
        let padding = self.width.saturating_sub(prefix.len() + body.len());
        let (before, zeros, after) = match self {
            Self { is_left_aligned: true, .. } => (0, 0, padding),
            Self { is_zero_padded: true, .. } if !b"sc".contains(&letter) => (0, padding, 0),
            _ => (padding, 0, 0),
        };
        let fill = std::iter::repeat_n;
        out.extend(
            fill(b' ', before)
                .chain(prefix.bytes())
                .chain(fill(b'0', zeros))
                .chain(body.iter().copied())
                .chain(fill(b' ', after)),
        );
    }
}
