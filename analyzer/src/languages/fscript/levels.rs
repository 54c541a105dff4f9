//! The list of ranges that `levelize` takes: `0-9;10-49`.

/// Takes a decimal integer off the front of `text`.
fn take_integer(text: &mut &[u8]) -> Option<i32> {
    let trimmed = text.trim_ascii_start();
    let sign = usize::from(matches!(trimmed, [b'-' | b'+', ..]));
    let digits = trimmed[sign..].iter().take_while(|it| it.is_ascii_digit()).count();
    let (number, rest) = trimmed.split_at(sign + digits);
    *text = rest;
    str::from_utf8(number).ok()?.parse::<i64>().ok().map(|it| it as i32)
}

/// The two ends of one level. The device passes over a level that is written in any other way.
pub fn level_bounds(mut level: &[u8]) -> Option<[i32; 2]> {
    let low = take_integer(&mut level)?;
    level = level.strip_prefix(b"-")?;
    Some([low, take_integer(&mut level)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_two_integers_and_a_dash_are_a_range() {
        assert_eq!(level_bounds(b" -20--5 cold"), Some([-20, -5]));
        assert_eq!([&b"50"[..], b"1 - 2", b"0.5-2", b"9-", b""].map(level_bounds), [None; 5]);
    }
}
