//! The hits of a breakpoint that count, such as `>= 5`.

use std::str::FromStr;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HitCount {
    Exactly(u64),
    AtLeast(u64),
    Below(u64),
    Every(u64),
}

impl HitCount {
    /// The first hit is 1.
    pub(super) fn includes(self, hit: u64) -> bool {
        match self {
            Self::Exactly(count) => hit == count,
            Self::AtLeast(count) => hit >= count,
            Self::Below(count) => hit < count,
            Self::Every(count) => hit.is_multiple_of(count),
        }
    }
}

impl FromStr for HitCount {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (sign, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        Ok(match (sign.trim(), digits.trim().parse::<u64>()) {
            ("" | "=" | "==", Ok(count)) => Self::Exactly(count),
            (">=", Ok(count)) => Self::AtLeast(count),
            (">", Ok(count)) => Self::AtLeast(count.saturating_add(1)),
            ("<", Ok(count)) => Self::Below(count),
            ("<=", Ok(count)) => Self::Below(count.saturating_add(1)),
            ("%", Ok(count @ 1..)) => Self::Every(count),
            _ => return Err(format!("`{text}` is not a hit count, such as 5, >= 5, < 5 or % 5")),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::HitCount;

    #[test]
    fn each_form_picks_its_hits() {
        for (text, hits) in [
            ("3", &[3][..]),
            (" == 3 ", &[3]),
            (">3", &[4, 5]),
            (">= 3", &[3, 4, 5]),
            ("< 3", &[1, 2]),
            ("<=3", &[1, 2, 3]),
            ("% 2", &[2, 4]),
        ] {
            let count: HitCount = text.parse().unwrap();
            assert_eq!(
                (1..=5).filter(|&it| count.includes(it)).collect::<Vec<_>>(),
                hits,
                "{text}"
            );
        }
        for wrong in ["often", "% 0", "-1", "3 times", "=> 3"] {
            assert!(wrong.parse::<HitCount>().is_err(), "{wrong}");
        }
    }
}
