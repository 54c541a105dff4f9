//! Suppression comments that suppress nothing.

use super::{Category, Context, Example, Rule};
use crate::{Level, suppression::suppressions};

pub(super) static INVALID_SUPPRESSION: Rule = Rule {
    name: "invalid-suppression",
    level: Level::Warning,
    category: Category::Other,
    summary: "A suppression comment names no rule, or one that does not exist.",
    explanation: "Name each rule in the brackets, so that the comment hides nothing else.",
    example: Example::zslip(
        "print(1); // mote: ignore",
        "let spare; // mote: ignore[unused-variable]",
    ),
    check: invalid_suppression,
};

fn invalid_suppression(cx: &mut Context<'_>) {
    for suppression in suppressions(cx.analysis) {
        if suppression.rules.is_empty() {
            cx.report(suppression.comment, "name the rule to ignore: `mote: ignore[rule-name]`");
        }
        for (name, range) in suppression.rules {
            match cx.analysis.environment.dialects.rule_named(name) {
                Ok(rule) if rule.category != Category::Syntax => continue,
                Ok(_) => cx.report(range, format!("`{name}` cannot be ignored")),
                Err(message) => cx.report(range, message),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::{fixture::check, unused::UNUSED_VARIABLE};

    #[test]
    fn bad_names() {
        check(
            &INVALID_SUPPRESSION,
            "// mote: ignore[unused-value, «unused» ,«syntax-error»] because",
        );
    }

    #[test]
    fn a_comment_after_code_covers_its_statement() {
        check(
            &UNUSED_VARIABLE,
            "let «a»;\nlet b = [\n1]; // mote: ignore[unused-variable]\nlet «c»;",
        );
        check(
            &UNUSED_VARIABLE,
            "for (let v in []) { // mote: ignore[unused-variable]\nlet «c»;\n}",
        );
    }

    #[test]
    fn a_comment_on_its_own_line_covers_the_next_statement() {
        check(&UNUSED_VARIABLE, "// mote: ignore[unused-variable]\n{\nlet a;\n}\nlet «b»;");
        check(&UNUSED_VARIABLE, "// mote: ignore[unused-value]\nlet «a»;");
    }

    #[test]
    fn a_whole_file() {
        check(&UNUSED_VARIABLE, "let a;\n/* mote: ignore-file[unused-variable] */\nlet b;\nlet c;");
    }
}
