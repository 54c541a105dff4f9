//! Renaming, without changing what any name means.

mod across_files;

use mote_syntax::{Edit, LineIndex, TextRange, TextSize};

use super::Definition;
use crate::{
    Analysis,
    resolve::{Resolution, Target},
};

/// Each place where `word` stands in `text`, and is not part of a longer name.
fn words<'t>(text: &'t str, word: &'t str) -> impl Iterator<Item = TextRange> + 't {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    text.match_indices(word)
        .filter(move |&(at, _)| {
            !text[..at].ends_with(is_letter) && !text[at + word.len()..].starts_with(is_letter)
        })
        .map(move |(at, _)| TextRange::at(TextSize::new(at as u32), TextSize::of(word)))
}

impl Analysis {
    /// The name at `offset` if it can be renamed, or why it cannot.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        let occurrence =
            self.occurrence_at(offset).ok_or("there is no declared name here to rename")?;
        let name = &self.text[occurrence.range];
        if self.is_exported_at(offset) {
            self.check_is_understood(name)?;
            if self.is_used_through_own_package(name) {
                return Err(format!("`{name}` is also reached through its package's name"));
            }
        } else if let Definition::Name(Target::Binding(_)) = occurrence.definition {
            self.check_is_parsed(name)?;
        }
        match occurrence.definition {
            Definition::Name(Target::Binding(binding)) if self.names.is_member(binding) => {
                Err(format!("`{name}` is a member, and not all its uses can be found"))
            }
            Definition::Name(Target::Binding(binding))
                if self.names.symbols[binding].scope == Resolution::FILE
                    && self.library().describes_host()
                    && self.library().host_may_use(name) =>
            {
                Err(format!("the host knows `{name}` by that name"))
            }
            Definition::Name(Target::Binding(binding))
                if self.names.is_in_context(binding) && self.hir.member_names.contains(name) =>
            {
                Err(format!("`{name}` also stands in a string, which may name the same variable"))
            }
            Definition::Name(Target::Binding(binding))
                if self.hir[binding].name.range.is_empty() =>
            {
                Err(format!("`{name}` belongs to the language"))
            }
            Definition::Name(Target::Binding(binding))
                if self.names.is_in_struct(binding, &self.hir) =>
            {
                Err(format!("`{name}` is a member, and not all its uses can be found"))
            }
            Definition::Name(Target::Binding(binding))
                if self
                    .imports
                    .iter()
                    .any(|it| it.package.range == self.hir[binding].name.range) =>
            {
                Err(format!("`{name}` is the name of a package's file"))
            }
            Definition::Name(Target::Binding(_))
                if self.names.references.iter().any(|it| {
                    self.names.target(it.expr).is_none()
                        && self.names.is_dynamic(it.expr)
                        && self.hir.name(it.expr).is_some_and(|it| it.text == name)
                }) =>
            {
                Err(format!("some function looks for `{name}` among its callers' variables"))
            }
            Definition::Name(Target::Library(item))
                if self.library()[item].origin.as_ref().is_some_and(|it| !it.range.is_empty()) =>
            {
                Ok(occurrence.range)
            }
            Definition::Name(Target::Binding(_)) => Ok(occurrence.range),
            Definition::Name(Target::Library(_)) => Err(format!("`{name}` belongs to the library")),
            Definition::Field { .. } => {
                Err(format!("`{name}` is a map's key, and not all its uses can be found"))
            }
        }
    }

    /// Fails if a syntax error may hide a use of `name`.
    fn check_is_parsed(&self, name: &str) -> Result<(), String> {
        let is_damaged = |range: TextRange| {
            // A string or a comment that is never closed reaches past the line of its error.
            let token = self.tree.token_at(range.start()).map_or(range, |it| it.range());
            self.damage.touches(token)
        };
        let is_hidden = |range: TextRange| {
            is_damaged(range)
                && self.occurrence_at(range.start()).is_none_or(|it| it.range != range)
        };
        if self.hir.skipped_names.contains(name) || words(&self.text, name).any(is_hidden) {
            return Err(format!(
                "`{name}` also stands in code with a syntax error; mend that first"
            ));
        }
        Ok(())
    }

    fn line_of(&self, range: TextRange) -> u32 {
        LineIndex::new(&self.text).line(range.start()) + 1
    }

    /// The edits that give the name at `offset` a new one.
    ///
    /// Rather than reason about scopes a second time, this resolves the renamed script and compares.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        self.prepare_rename(offset)?;
        let language = self.environment.language;
        if !language.is_name(new_name) {
            return Err(format!("`{new_name}` is not a legal name in {language}"));
        }
        let old = self.occurrence_at(offset).and_then(|it| {
            if let Definition::Name(Target::Binding(it)) = it.definition {
                Some(&self.hir[it].name.text)
            } else {
                None
            }
        });
        if let Some(objection) =
            old.and_then(|old| self.dialect().objection_to_rename(old, new_name))
        {
            return Err(objection);
        }
        let edits: Vec<_> =
            self.references_at(offset).iter().map(|it| Edit::replace(it.range, new_name)).collect();
        let renamed = Analysis::new(Edit::apply_all(&edits, &self.text), self.environment.clone());
        if renamed.hir.exprs.len() != self.hir.exprs.len()
            || renamed.tree.errors().len() > self.tree.errors().len()
        {
            return Err(format!("`{new_name}` would be read as a keyword"));
        }
        if let Some(&(second, first)) =
            renamed.names.duplicates.iter().find(|it| !self.names.duplicates.contains(it))
        {
            let other = if self.hir[first].name.text == new_name { first } else { second };
            return Err(format!(
                "`{new_name}` is already declared in this scope, on line {}",
                self.line_of(self.hir[other].name.range)
            ));
        }
        match self
            .hir
            .exprs
            .iter()
            .find(|&(id, _)| self.names.target(id) != renamed.names.target(id))
        {
            Some((id, it)) => Err(format!(
                "the `{}` on line {} would then mean something else",
                self.hir.name(id).map_or(&self.text[it.range], |name| &name.text),
                self.line_of(it.range)
            )),
            None => Ok(edits),
        }
    }
}

#[cfg(test)]
mod tests {
    use mote_syntax::Edit;

    use crate::ide::fixture::analyse;

    #[track_caller]
    fn check(marked: &str, new_name: &str, expected: &str) {
        let (analysis, cursor) = analyse(marked);
        let result =
            analysis.rename(cursor, new_name).map(|edits| Edit::apply_all(&edits, &analysis.text));
        assert_eq!(result.unwrap_or_else(|refusal| refusal), expected);
    }

    #[test]
    fn only_that_name_changes() {
        check(
            "let $0a = {a: 1}; { let a; } print($'{a.a}');",
            "b",
            "let b = {a: 1}; { let a; } print($'{b.a}');",
        );
        check("let b; fn f($0a) { return a; }", "b", "let b; fn f(b) { return b; }");
        check("let $0a; print(a", "in", "let in; print(in");
    }

    #[test]
    fn qualified_names_keep_their_qualifiers() {
        check(
            "// wrench\nenum E { $0A } var A; A = E::A;",
            "B",
            "// wrench\nenum E { B } var A; A = E::B;",
        );
        check(
            "// wrench\nvar $0a; function f(b) { ::a = b; }",
            "b",
            "// wrench\nvar b; function f(b) { ::b = b; }",
        );
        check(
            "// wrench\nvar a; var $0b;",
            "a",
            "the `b` on line 2 would then mean something else",
        );
        check(
            "// wrench\nstruct S { var $0x; }",
            "y",
            "`x` is a member, and not all its uses can be found",
        );
    }

    #[test]
    fn illegal_names_are_refused() {
        for name in ["while", "2a", "a b", "", "温", "a//"] {
            check("let $0a;", name, &format!("`{name}` is not a legal name in zSlip"));
        }
        check("let $0a; while (1) a;", "continue", "`continue` would be read as a keyword");
    }

    #[test]
    fn capture_in_either_direction_is_refused() {
        check(
            "let $0a;\n{ let b;\nprint(a); }",
            "b",
            "the `a` on line 3 would then mean something else",
        );
        check(
            "let b;\n{ let $0a; print(b); }",
            "b",
            "the `b` on line 2 would then mean something else",
        );
        check(
            "let $0a; print(a);",
            "print",
            "the `print` on line 1 would then mean something else",
        );
        check("let $0a; nope();", "nope", "the `nope` on line 1 would then mean something else");
        check(
            "let $0a;\n{ let global b; }",
            "b",
            "`b` is already declared in this scope, on line 2",
        );
    }

    #[test]
    fn a_use_that_a_syntax_error_hides_stops_it() {
        for marked in [
            "let $0a; print('x, a);",
            "// wrench\nvar $0a; /* open\nprint(a);",
            "// fscript\nvar $0a = 1\nprint(\"x, a)",
            "// covscript\nvar $0a = 1\nvar b = ) a",
            "// melang\n$0a = 1;\nb = 'x + a;",
        ] {
            check(marked, "z", "`a` also stands in code with a syntax error; mend that first");
        }
        check("let $0a; print(a);\n) ab;", "z", "let z; print(z);\n) ab;");
    }

    #[test]
    fn a_use_that_is_not_resolved_stops_it() {
        check(
            "// melang\n$0a = 1;\n#define NEXT a + 1\nb = #NEXT;",
            "z",
            "`a` also stands in the text of a macro",
        );
        check(
            "// covscript-2017\npackage p\nvar $0a = 1\nvar b = p.a",
            "z",
            "`a` is also reached through its package's name",
        );
    }

    #[test]
    fn what_is_not_the_scripts_to_rename() {
        check("$0print(1);", "p", "`print` belongs to the library");
        check("let m = {$0k: 1};", "j", "`k` is a map's key, and not all its uses can be found");
        check("$0let a;", "b", "there is no declared name here to rename");
    }
}
