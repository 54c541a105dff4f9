//! Silencing a diagnostic from the editor.

use mote_syntax::{Edit, Fix, TextSize};

use crate::{Analysis, Diagnostic, rules::Category, suppression::suppressions};

impl Analysis {
    /// The edits that silence `diagnostic`: on its line, and in the whole file.
    pub fn suppressions_for(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        let comment = self.environment.language.comment_start();
        let (text, rule) = (&*self.text, diagnostic.rule.name);
        if diagnostic.rule.category == Category::Syntax {
            return Vec::new();
        }
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let line_start = |offset: TextSize| {
            TextSize::new(text[..offset.into()].rfind('\n').map_or(0, |end| end as u32 + 1))
        };

        // A line that starts inside a comment or a string cannot take a comment above it.
        let mut start = line_start(diagnostic.range.start());
        while let Some(token) = self
            .tree
            .token_at(start)
            .filter(|it| it.range().start() < start && !it.text().trim().is_empty())
        {
            start = line_start(token.range().start());
        }
        let line = &text[start.into()..];
        let indentation = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let is_just_above =
            |end: TextSize| end <= start && text[end.into()..start.into()].trim().is_empty();
        let existing = suppressions(self).filter(|it| {
            is_just_above(it.comment.end())
                && it.covers.contains_inclusive(diagnostic.range.start())
                && it.covers.start() >= start
        });
        let here = match existing.last().and_then(|it| it.rules.last().map(|&(_, range)| range)) {
            Some(last_rule) => Edit::insert(last_rule.end(), format!(", {rule}")),
            None => Edit::insert(
                start,
                format!("{indentation}{comment} mote: ignore[{rule}]{line_end}"),
            ),
        };
        let top = if text.starts_with("#!") {
            text.find('\n').map_or(0, |end| end as u32 + 1)
        } else {
            0
        };
        let everywhere =
            Edit::insert(top.into(), format!("{comment} mote: ignore-file[{rule}]{line_end}"));
        vec![
            Fix::suggestion(format!("Suppress `{rule}` here"), [here]),
            Fix::suggestion(format!("Suppress `{rule}` in this file"), [everywhere]),
        ]
    }
}

#[cfg(test)]
mod tests {
    use mote_syntax::Edit;

    use crate::{ide::fixture::analyse, rules::Levels};

    /// Applies the `choice`th suppression of the only finding, which must then be gone.
    #[track_caller]
    fn check(before: &str, choice: usize, after: &str) {
        let (analysis, _) = analyse(before);
        let [diagnostic] = &analysis.diagnostics(&Levels::default())[..] else {
            panic!("not one finding")
        };
        assert_eq!(
            Edit::apply_all(&analysis.suppressions_for(diagnostic)[choice].edits, before),
            after
        );
        assert!(analyse(after).0.diagnostics(&Levels::default()).is_empty());
    }

    #[test]
    fn on_the_line_above() {
        check("{\r\n\tlet a;\r\n}", 0, "{\r\n\t// mote: ignore[unused-variable]\r\n\tlet a;\r\n}");
        check("print(1\n  + nope);", 0, "print(1\n  // mote: ignore[undefined-name]\n  + nope);");
        check("/* a\nb */ let a;", 0, "// mote: ignore[unused-variable]\n/* a\nb */ let a;");
        check(
            "// mote: ignore[unused-variable]\nlet a = b;",
            0,
            "// mote: ignore[unused-variable, undefined-name]\nlet a = b;",
        );
    }

    #[test]
    fn in_the_whole_file() {
        check("#!mote\nlet a;", 1, "#!mote\n// mote: ignore-file[unused-variable]\nlet a;");
    }
}
