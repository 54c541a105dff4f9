//! `.csc` also belongs to Contiki's simulations, which are XML, and `.csp` to server pages.

pub(super) fn is_other_language(text: &str) -> bool {
    let tag = text.trim_start().strip_prefix('<').unwrap_or_default();
    tag.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '?' | '!' | '%'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_is_another_language_and_a_merge_conflict_is_not() {
        assert!(is_other_language("<?xml version=\"1.0\"?>\n<simconf/>"));
        assert!(is_other_language("\n<html>"));
        assert!(!is_other_language("<<<<<<< HEAD\nvar a = 1"));
    }
}
