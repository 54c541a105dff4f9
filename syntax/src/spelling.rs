//! "Did you mean?"

/// The candidate that `word` is most likely a misspelling of. Ties go to the earliest.
pub fn closest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let tolerance = match word.len() {
        0..=2 => 0,
        3..=6 => 1,
        _ => 2,
    };
    let lowercase = word.to_ascii_lowercase();
    candidates
        .into_iter()
        .filter(|&candidate| candidate != word && candidate.len().abs_diff(word.len()) <= tolerance)
        .map(|candidate| {
            (strsim::osa_distance(&lowercase, &candidate.to_ascii_lowercase()), candidate)
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Whether `word` is `meant` with one slip of the fingers, and hardly a name in its own right.
pub fn is_slip(word: &str, meant: &str) -> bool {
    if word == meant || word.len().abs_diff(meant.len()) > 1 {
        return false;
    }
    let start = word.bytes().zip(meant.bytes()).take_while(|(a, b)| a == b).count();
    let rest = [&word.as_bytes()[start..], &meant.as_bytes()[start..]];
    let longest = word.len().max(meant.len());
    match rest {
        _ if word.eq_ignore_ascii_case(meant) => longest >= 3,
        [[a, b, left @ ..], [c, d, right @ ..]] if (a, b) == (d, c) && left == right => {
            longest >= 3
        }
        // `pin1` and `pin2`, `item` and `items`
        [[b'0'..=b'9', ..], _] | [_, [b'0'..=b'9', ..]] | [[b's'], []] | [[], [b's']] => false,
        [[_, left @ ..], right] | [right, [_, left @ ..]] if left == right => longest >= 4,
        // `rx_pin` and `tx_pin`, `pos_x` and `pos_y`
        [[_, left @ ..], [_, right @ ..]] if left == right => {
            let is_inside_word =
                |at: usize| word.as_bytes().get(at).is_some_and(u8::is_ascii_lowercase);
            longest >= 5 && start > 0 && is_inside_word(start - 1) && is_inside_word(start)
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_not_a_sibling() {
        for (word, meant) in [
            ("lenght", "length"),
            ("sped", "speed"),
            ("widht", "width"),
            ("Name", "name"),
            ("levil", "level"),
        ] {
            assert!(is_slip(word, meant), "{word}");
        }
        for (word, meant) in [
            ("pin1", "pin2"),
            ("items", "item"),
            ("rx_pin", "tx_pin"),
            ("pos_x", "pos_y"),
            ("get", "set"),
        ] {
            assert!(!is_slip(word, meant), "{word}");
        }
    }

    #[test]
    fn suggests_near_words_only() {
        assert_eq!(closest("pritn", ["paint", "print"]), Some("print"));
        assert_eq!(closest("LIMIT", ["limit"]), Some("limit"));
        assert_eq!(closest("x", ["y"]), None);
        assert_eq!(closest("total", ["table"]), None);
    }
}
