//! Where an entry ends.

use mote_syntax::{Edit, Language, SyntaxErrorKind};

/// `entry`, with the `;` that nobody wants to type at a prompt.
pub(super) fn with_final_semicolon(entry: &str, language: Language) -> String {
    let tree = mote_syntax::parse(entry, language);
    let last =
        tree.errors().last().filter(|it| it.kind == SyntaxErrorKind::Malformed && it.is_repaired());
    let fix =
        last.filter(|it| tree.token_after(it.range.end()).is_none()).and_then(|it| it.fix.as_ref());
    Edit::apply_all(fix.into_iter().flat_map(|fix| &fix.edits), entry)
}

/// Whether more lines could make `entry` whole: a bracket or a comment is open, or all that is
/// wrong is what is missing at its end.
pub(super) fn is_unfinished(entry: &str, language: Language) -> bool {
    let entry = with_final_semicolon(entry, language);
    let tree = mote_syntax::parse(&entry, language);
    let Some(first) = tree.errors().first() else { return false };
    let open_brackets: i32 = tree
        .root()
        .leaves()
        .map(|it| i32::from(it.kind().is_opener()) - i32::from(it.kind().is_closer()))
        .sum();
    let culprit = &entry[first.range];
    let is_at_end = first.range.is_empty() && tree.token_after(first.range.end()).is_none();
    is_at_end
        || culprit == "/*"
        || first.message.contains("has no `")
        || culprit == "{" && open_brackets > 0
        || tree.errors().len() > 1 && open_brackets > 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enter_ends_an_entry_unless_more_could_complete_it() {
        for unfinished in
            ["fn f() {", "fn f() {\nlet a = 1;", "[1,", "1 +", "if (a)", "/* a", "f({\n"]
        {
            assert!(is_unfinished(unfinished, Language::ZSlip), "{unfinished}");
        }
        for finished in ["", "1 + 2", "let a = 1 // one", "f(1))", "print('a", "1 + * 2"] {
            assert!(!is_unfinished(finished, Language::ZSlip), "{finished}");
        }
    }
}
