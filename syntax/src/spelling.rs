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

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_near_words_only() {
        assert_eq!(closest("pritn", ["paint", "print"]), Some("print"));
        assert_eq!(closest("LIMIT", ["limit"]), Some("limit"));
        assert_eq!(closest("x", ["y"]), None);
        assert_eq!(closest("total", ["table"]), None);
    }
}
