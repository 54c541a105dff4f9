//! Renaming, without changing what any name means.

mod across_files;
mod exposure;
mod members;

use mote_syntax::{Edit, LineIndex, TextRange, TextSize};
use rustc_hash::FxHashSet;

pub use self::members::Refusal;
use super::{Definition, Occurrence, Scripts, members::MemberAccess};
use crate::{
    Analysis, Types,
    hir::{BindingId, Expr, ExprId, ExprKind, StmtKind, UnaryOp},
    resolve::{Resolution, SymbolKind, Target},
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
        self.renamable_at(offset).map(|it| it.range)
    }

    fn renamable_at(&self, offset: TextSize) -> Result<Occurrence, String> {
        let occurrence =
            self.occurrence_at(offset).ok_or("there is no declared name here to rename")?;
        let name = &self.text[occurrence.range];
        let is_member = self.is_member(occurrence.definition);
        self.check_is_no_hook(name, is_member)?;
        let site = self.site_of(occurrence.definition);
        match (occurrence.definition, site) {
            (Definition::Name(Target::Binding(_)), Some(site)) if site.range.is_empty() => {
                return Err(format!("`{name}` belongs to the language"));
            }
            (Definition::Name(Target::Binding(binding)), _) if !is_member => {
                self.check_uses_are_known(binding, name)?;
            }
            (_, Some(site)) if !site.range.is_empty() => {}
            _ => return Err(format!("`{name}` belongs to the library")),
        }
        Ok(occurrence)
    }

    /// Fails if something that the resolver does not see may use `binding`, which is no member.
    fn check_uses_are_known(&self, binding: BindingId, name: &str) -> Result<(), String> {
        let Self { hir, names, .. } = self;
        if self.is_exported(binding) {
            self.check_is_understood(name)?;
            if self.is_used_through_own_package(name) {
                return Err(format!("`{name}` is also reached through its package's name"));
            }
        } else {
            self.check_is_parsed(name)?;
        }
        let is_top_level = names.symbols[binding].scope == Resolution::FILE;
        if is_top_level && self.library().describes_host() && self.library().host_may_use(name) {
            return Err(format!("the host knows `{name}` by that name"));
        }
        // Melang: a second `@Add() {}` replaces the first, for the same callers.
        if names.duplicates.iter().any(|&(second, first)| binding == second || binding == first) {
            return Err(format!("`{name}` is declared more than once here"));
        }
        if self.may_be_named_by_string(binding) {
            return Err(format!(
                "`{name}` also stands in a string, which may name the same variable"
            ));
        }
        if self.imports.iter().any(|it| it.package.range == hir[binding].name.range) {
            return Err(format!("`{name}` is the name of a package's file"));
        }
        self.check_is_not_sought(name)?;
        self.check_is_not_in_code_string(name)?;
        self.check_aliases_of_namespace(binding, name)
    }

    /// CovScript: fails if only a run settles which of several variables some `name` means.
    fn check_is_not_sought(&self, name: &str) -> Result<(), String> {
        let Self { hir, names, .. } = self;
        let declared = hir.bindings.values().filter(|it| it.name.text == name).count();
        let is_sought = names.references.iter().any(|it| {
            names.is_dynamic(it.expr)
                && hir.name(it.expr).is_some_and(|it| it.text == name)
                && (declared > 1 || names.binding(it.expr).is_none())
        });
        if is_sought {
            return Err(format!("only a run can tell which variable some `{name}` means"));
        }
        Ok(())
    }

    fn may_be_named_by_string(&self, binding: BindingId) -> bool {
        let Self { hir, names, .. } = self;
        let name = &hir[binding].name.text;
        if names.is_in_context(binding) {
            return self.is_path_in_string(name);
        }
        let is_function = matches!(names.symbols[binding].kind, SymbolKind::Function(_));
        // wrench: `"onTick"._hash` is the value of the name `onTick`.
        let is_its_hash = |expr: &Expr| match expr.kind {
            ExprKind::Unary { op: UnaryOp::Hash, operand } => {
                hir[operand].kind.text() == Some(name)
            }
            _ => false,
        };
        let is_top_level = names.symbols[binding].scope == Resolution::FILE;
        (is_function || is_top_level) && self.may_call_by_string(name)
            || is_function && hir.exprs.values().any(is_its_hash)
    }

    /// fscript: `var_exists("p")` and `get("p.x")` both name the variable `p`.
    fn is_path_in_string(&self, name: &str) -> bool {
        self.hir.member_names.iter().any(|it| it.split('.').next() == Some(name))
    }

    /// Melang: `f = 'twice'; f(2);` calls `twice`, and `kind = 'Tank'; $kind;` makes a `Tank`.
    fn may_call_by_string(&self, name: &str) -> bool {
        let mut written = self.hir.exprs.values().filter(|it| !it.range.is_empty());
        self.dialect().typing().callable().contains(Types::STRING)
            && written.any(|it| it.kind.text() == Some(name))
    }

    /// Fails if the script runs text as code, and a string has `name`.
    fn check_is_not_in_code_string(&self, name: &str) -> Result<(), String> {
        let runs_text = self.hir.exprs.iter().any(|(id, _)| match self.names.target(id) {
            Some(Target::Library(item)) => {
                self.dialect().reads_names_in_text(&self.library()[item].name)
            }
            _ => false,
        });
        let has_name = |text: &str| words(text, name).next().is_some();
        match self.hir.exprs.values().find(|it| runs_text && it.kind.text().is_some_and(has_name)) {
            Some(string) => {
                Err(format!("the string on line {} may name `{name}`", self.line_of(string.range)))
            }
            None => Ok(()),
        }
    }

    /// CovScript: after `var m = n`, the member `binding` of the namespace `n` is also `m.name`.
    fn check_aliases_of_namespace(&self, binding: BindingId, name: &str) -> Result<(), String> {
        let around = std::iter::successors(Some(binding), |&it| self.namespace_around(it));
        let around: Vec<_> = around.skip(1).collect();
        let is_around = |expr| self.names.binding(expr).is_some_and(|it| around.contains(&it));
        if around.is_empty() || !self.uses_as_value(is_around) {
            return Ok(());
        }
        let own = Definition::Name(Target::Binding(binding));
        match self.untraced_access(name, |it| it == own) {
            Some(place) => Err(format!(
                "the `{name}` on line {} may be this member, or another",
                self.line_of(place)
            )),
            None => Ok(()),
        }
    }

    /// Whether an expression that `is_wanted` stands other than before a dot or after `using`.
    fn uses_as_value(&self, is_wanted: impl Fn(ExprId) -> bool) -> bool {
        let objects = self.hir.exprs.values().filter_map(|it| match it.kind {
            ExprKind::Member { object, .. } => Some(object),
            _ => None,
        });
        let used = self.hir.stmts.values().filter_map(|it| match it.kind {
            StmtKind::Using(namespace) => Some(namespace),
            _ => None,
        });
        let plain: FxHashSet<_> = objects.chain(used).collect();
        self.hir.exprs.iter().any(|(id, _)| is_wanted(id) && !plain.contains(&id))
    }

    /// A `value.name` that may or may not be the definition that `is_renamed`.
    fn untraced_access(
        &self,
        name: &str,
        is_renamed: impl Fn(Definition) -> bool,
    ) -> Option<TextRange> {
        let mut accesses = self.member_accesses().into_iter().filter(|it| it.name == name);
        let found = accesses.find(|&it| !self.is_traced(it, &is_renamed));
        found.map(|it| it.range)
    }

    fn is_traced(&self, access: MemberAccess<'_>, is_renamed: impl Fn(Definition) -> bool) -> bool {
        let is_settled = access.expr.is_some_and(|it| self.names.target(it).is_some());
        is_settled
            || self.sure_members(access).is_some_and(|members| {
                let renamed =
                    members.iter().filter(|&&it| is_renamed(self.definition_of(it))).count();
                renamed == 0 || renamed == members.len()
            })
    }

    fn check_is_no_hook(&self, name: &str, is_member: bool) -> Result<(), String> {
        if self.dialect().is_hook(name, is_member) {
            return Err(format!("the language itself calls `{name}`"));
        }
        Ok(())
    }

    fn check_new_name(&self, new_name: &str, is_member: bool) -> Result<(), String> {
        let language = self.environment.language;
        if !language.is_name(new_name) {
            return Err(format!("`{new_name}` is not a legal name in {language}"));
        }
        self.check_is_no_hook(new_name, is_member)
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

    /// The edits that give the name at `offset` a new one, if no other script uses it.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        let definition = self.renamable_at(offset)?.definition;
        if self.is_member(definition) {
            let edits = Scripts::only(self).rename_member(offset, new_name);
            return edits.map(|it| it.concat()).map_err(|it| it.reason);
        }
        self.check_new_name(new_name, false)?;
        if self.traits().scoping.has_context() && self.is_path_in_string(new_name) {
            return Err(format!("`{new_name}` stands in a string, which may name a variable"));
        }
        if let Definition::Name(Target::Binding(old)) = definition
            && let Some(objection) =
                self.dialect().objection_to_rename(&self.hir[old].name.text, new_name)
        {
            return Err(objection);
        }
        let edits: Vec<_> =
            self.references_at(offset).iter().map(|it| Edit::replace(it.range, new_name)).collect();
        self.check_keeps_meanings(&edits, new_name)?;
        Ok(edits)
    }

    /// Rather than reason about scopes a second time, this resolves the renamed script and compares.
    fn check_keeps_meanings(&self, edits: &[Edit], new_name: &str) -> Result<(), String> {
        let renamed = Analysis::new(Edit::apply_all(edits, &self.text), self.environment.clone());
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
        // The names of included files join the library anew.
        let is_same = |expr: ExprId| match (self.names.target(expr), renamed.names.target(expr)) {
            (Some(Target::Library(old)), Some(Target::Library(new))) => {
                self.library()[old].name == renamed.library()[new].name
            }
            (old, new) => old == new,
        };
        match self.hir.exprs.iter().find(|it| !is_same(it.0)) {
            Some((id, it)) => Err(format!(
                "the `{}` on line {} would then mean something else",
                self.hir.name(id).map_or(&self.text[it.range], |name| &name.text),
                self.line_of(it.range)
            )),
            None => renamed.check_is_not_sought(new_name),
        }
    }
}

#[cfg(test)]
mod tests {
    use mote_syntax::Edit;

    use crate::ide::fixture::analyse;

    #[track_caller]
    pub(super) fn check(marked: &str, new_name: &str, expected: &str) {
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
    }

    #[test]
    fn a_second_definition_and_a_path_in_a_string_are_uses_too() {
        check(
            "// melang\n@$0Add() {} Add(); @Add() {}",
            "Sum",
            "`Add` is declared more than once here",
        );
        check(
            "// fscript\n$0o = object_create()\nget(\"o.x\")",
            "p",
            "`o` also stands in a string, which may name the same variable",
        );
        check(
            "// fscript\n$0o = 1\nvar_exists(\"p\")",
            "p",
            "`p` stands in a string, which may name a variable",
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
    fn a_string_that_may_name_it_stops_it() {
        let in_code = "the string on line 2 may name `n`";
        check("// covscript\nvar $0n = 1; context.solve(context.build(\"n + 1\"))", "z", in_code);
        check("// fscript\nvar $0n = 1; eval('n + 1')", "z", in_code);
        check(
            "// melang\n@$0twice(n) {} f = 'twice'; f(2);",
            "z",
            "`twice` also stands in a string, which may name the same variable",
        );
    }

    #[test]
    fn what_is_not_the_scripts_to_rename() {
        check("$0print(1);", "p", "`print` belongs to the library");
        check(
            "// melang\n@$0__int_plus_operator__(a, b) {}",
            "f",
            "the language itself calls `__int_plus_operator__`",
        );
        check("$0let a;", "b", "there is no declared name here to rename");
    }
}
