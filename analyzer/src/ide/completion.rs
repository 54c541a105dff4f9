//! What may be typed at the cursor.

use mote_syntax::{Node, SyntaxKind, TextRange, TextSize, Token};
use rustc_hash::FxHashSet;

use super::{Definition, NameKind};
use crate::{
    Analysis, Types,
    hir::{ExprKind, Namespace},
    library::Item,
    resolve::{Resolution, ScopeId, Target},
};

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub doc: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Name(NameKind),
    Keyword,
    /// Text with numbered stops, as in `if (${1:condition}) {\n\t$0\n}`.
    Snippet(&'static str),
}

/// Past this many names, the rest are listed without their declarations, which keeps typing quick.
const MAX_DETAILED: usize = 200;

impl Completion {
    fn plain(label: &str, kind: CompletionKind) -> Self {
        Self { label: label.to_owned(), kind, detail: String::new(), doc: String::new() }
    }
}

impl Analysis {
    /// The range of the word being typed, and what it could become: the nearest names first.
    pub fn completions(&self, offset: TextSize) -> (TextRange, Vec<Completion>) {
        let before = &self.text[..offset.into()];
        let before_word = |text: &'_ str| {
            text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len()
        };
        let mut start = before_word(before);
        // The word may be the end of `space::name`.
        let space = before[..start]
            .strip_suffix("::")
            .map(|head| &before[before_word(head)..start])
            .filter(|it| it.len() > 2);
        start -= space.map_or(0, str::len);
        let start = TextSize::new(start as u32);
        let previous = self.tree.token_before(start);
        let starts_line =
            previous.is_some_and(|it| self.text[it.range().cover_offset(start)].contains('\n'));
        let starts_statement = starts_line && self.environment.language.line_joiners().is_some();
        let mut found = match previous {
            _ if !self.takes_code(offset) => Vec::new(),
            _ if starts_statement => self.names_and_keywords(start, previous, true),
            Some(dot)
                if matches!(dot.kind(), SyntaxKind::Dot | SyntaxKind::Arrow)
                    && self
                        .tree
                        .ancestors(dot.range())
                        .first()
                        .is_some_and(|it| it.kind() != SyntaxKind::FnExpr) =>
            {
                self.members_before(dot)
            }
            Some(token) if let Some(keywords) = self.keywords_in_declaration(token) => keywords
                .iter()
                .map(|word| Completion::plain(word, CompletionKind::Keyword))
                .collect(),
            _ => self.names_and_keywords(start, previous, false),
        };
        found.retain(|it| it.label.starts_with(space.unwrap_or_default()));
        let line = before[..start.into()].rsplit('\n').next().unwrap_or_default();
        let sigil = self.dialect().narrow_completions(line, &mut found);
        (TextRange::new(start - TextSize::new(sigil), offset), found)
    }

    /// Whether `offset` is outside comments, strings and numbers.
    fn takes_code(&self, offset: TextSize) -> bool {
        use SyntaxKind::*;
        let Some(token) =
            offset.checked_sub(TextSize::new(1)).and_then(|it| self.tree.token_at(it))
        else {
            return true;
        };
        match token.kind() {
            LineComment | Str | Char | TemplateStart | TemplateText | TemplateEnd
            | InterpolationEnd | Int | Float => false,
            BlockComment => offset == token.range().end(),
            _ => true,
        }
    }

    /// If a new name is to follow `previous`, the keywords that could come first.
    fn keywords_in_declaration(&self, previous: Token<'_>) -> Option<&'static [&'static str]> {
        let parent = self.tree.ancestors(previous.range()).first()?.kind();
        match (parent, previous.kind()) {
            (SyntaxKind::VarDecl, SyntaxKind::Eq | SyntaxKind::Semicolon)
            | (SyntaxKind::ParamList, SyntaxKind::RParen) => None,
            (SyntaxKind::VarDecl, SyntaxKind::Comma)
            | (
                SyntaxKind::Name
                | SyntaxKind::TypeName
                | SyntaxKind::FnDecl
                | SyntaxKind::DeclExpr
                | SyntaxKind::StructDecl
                | SyntaxKind::NamespaceDecl
                | SyntaxKind::EnumDecl,
                _,
            ) => Some(&[]),
            (SyntaxKind::VarDecl | SyntaxKind::ParamList, _) => {
                Some(self.dialect().declaration_modifiers(parent == SyntaxKind::ParamList))
            }
            _ => None,
        }
    }

    fn described(&self, definition: Definition, name: &str) -> Completion {
        Completion {
            detail: self.declaration_line(definition, name),
            doc: self.documentation(definition),
            ..Completion::plain(name, CompletionKind::Name(self.kind_of(definition)))
        }
    }

    fn members_before(&self, dot: Token<'_>) -> Vec<Completion> {
        let object = self.hir.exprs.values().find_map(|expr| match expr.kind {
            ExprKind::Member { object, .. }
                if self.hir[object].range.end() <= dot.range().start()
                    && expr.range.contains_range(dot.range()) =>
            {
                Some(object)
            }
            _ => None,
        });
        let Some(object) = object else { return Vec::new() };
        let (library, receiver) = (self.library(), self.fact(object).types);
        let from_library = |(id, item): (_, &Item)| {
            self.described(Definition::Name(Target::Library(id)), item.own_name())
        };
        if let Some(owner) = self.names.owner(object, library) {
            let members = self.names.members_of(owner, &self.hir, library).into_iter();
            return members
                .map(|(target, name)| self.described(Definition::Name(target), name))
                .collect();
        }
        // The name being typed is not a field of its own.
        let is_being_typed =
            |it| self.declaration_of(it).is_some_and(|it| it.start() == dot.range().end());
        let members = self.lookup().all(self.type_of(object)).into_iter();
        let members = members.map(|(name, it)| (name, self.definition_of(it)));
        let mut found: Vec<_> = members
            .filter(|it| self.environment.language.is_name(it.0) && !is_being_typed(it.1))
            .take(MAX_DETAILED)
            .map(|(name, it)| self.described(it, name))
            .collect();
        let receiver = if found.is_empty() { receiver } else { receiver & Types::MAP };
        found.extend(
            self.dialect()
                .member_keywords()
                .iter()
                .map(|word| Completion::plain(word, CompletionKind::Keyword)),
        );
        found.extend(library.methods(receiver).map(from_library));
        let mut seen = FxHashSet::default();
        found.retain(|it| seen.insert(it.label.clone()));
        found
    }

    fn names_and_keywords(
        &self,
        start: TextSize,
        previous: Option<Token<'_>>,
        starts_statement: bool,
    ) -> Vec<Completion> {
        use SyntaxKind::*;
        let at_statement = starts_statement
            || previous.is_none_or(|token| {
                let parent = self.tree.ancestors(token.range()).first().map(|it| it.kind());
                match token.kind() {
                    Semicolon => parent != Some(ForHeader),
                    LBrace | RBrace => parent != Some(MapExpr),
                    RParen | Colon => {
                        matches!(parent, Some(Condition | ForHeader | ForEachHeader | Case))
                    }
                    kind => {
                        matches!(kind, ElseKw | DoKw)
                            || self.text[token.range().cover_offset(start)].contains('\n')
                                && kind.is_word()
                    }
                }
            });
        // An unfinished declaration ends at its last token, but its name is not in scope yet.
        let from = previous
            .filter(|_| !at_statement)
            .map_or(start, |token| token.range().end() - TextSize::new(1));
        let after_goto = previous.is_some_and(|token| token.kind() == GotoKw);
        let declared = self
            .names
            .visible(self.scope_at(start, previous), from)
            .filter(|&it| (self.names.symbols[it].namespace == Namespace::Label) == after_goto)
            .map(|it| (Target::Binding(it), self.hir[it].name.text.as_str()));
        let library =
            self.library().top_level().map(|(id, item)| (Target::Library(id), item.name.as_str()));

        let mut seen = FxHashSet::default();
        let names = declared.chain(library).filter(|&(_, name)| seen.insert(name)).enumerate();
        let mut found: Vec<_> = names
            .map(|(index, (target, name))| match super::Definition::Name(target) {
                definition if index < MAX_DETAILED || matches!(target, Target::Library(_)) => {
                    self.described(definition, name)
                }
                definition => {
                    Completion::plain(name, CompletionKind::Name(self.kind_of(definition)))
                }
            })
            .collect();
        if after_goto {
            found.retain(|it| it.kind == CompletionKind::Name(NameKind::Label));
            return found;
        }
        let language = self.environment.language;
        let keywords =
            language.keywords().filter(|&(_, is_expression)| at_statement || is_expression);
        found.extend(keywords.map(|(word, _)| Completion::plain(word, CompletionKind::Keyword)));
        let snippets = self.dialect().snippets().iter().filter(|_| at_statement);
        found.extend(snippets.map(|&(label, detail, body)| Completion {
            detail: detail.to_owned(),
            ..Completion::plain(label, CompletionKind::Snippet(body))
        }));
        found
    }

    /// The innermost scope that `offset` is in, counting one whose bracket is still open as going on.
    fn scope_at(&self, offset: TextSize, previous: Option<Token<'_>>) -> ScopeId {
        let Some(previous) = previous else { return Resolution::FILE };
        let is_unclosed = |node: &Node<'_>| {
            node.tokens().any(|it| it.kind().is_opener())
                && !node.tokens().any(|it| it.kind().is_closer())
        };
        let unclosed = self.tree.ancestors(previous.range()).into_iter().find(is_unclosed);
        let may_close = matches!(
            previous.kind(),
            SyntaxKind::RBrace | SyntaxKind::Semicolon | SyntaxKind::EndKw
        );
        let is_inside = |scope: TextRange| {
            (scope.contains_range(previous.range()) || scope.contains(offset))
                && (offset < scope.end()
                    || !may_close
                    || unclosed.is_some_and(|block| scope.contains_range(block.range())))
        };
        self.names
            .scopes
            .iter()
            .rev()
            .find(|(_, scope)| is_inside(scope.range))
            .map_or(Resolution::FILE, |(id, _)| id)
    }
}

#[cfg(test)]
mod tests {
    use super::CompletionKind;
    use crate::ide::fixture::analyse;

    fn labels(marked: &str, is_wanted: fn(CompletionKind) -> bool) -> String {
        let (analysis, cursor) = analyse(marked);
        let found = analysis.completions(cursor).1.into_iter().filter(|it| is_wanted(it.kind));
        found.map(|it| it.label).collect::<Vec<_>>().join(" ")
    }

    /// Checks the names that are offered, other than the library's top level.
    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let names = labels(marked, |kind| matches!(kind, CompletionKind::Name(_)));
        assert_eq!(names.split("bits math time").next().unwrap().trim(), expected);
    }

    #[test]
    fn names_in_scope_nearest_first() {
        check(
            "let a; { let ended; } fn f(p) { let a, b; $0 let later; } fn g() {} let c;",
            "a b p f g",
        );
        check("let a; for (let i in a) print(i); $0", "a");
        check("let a; let b = $0", "a");
        check("let a; print($'{$0}');", "a");
    }

    #[test]
    fn half_typed_blocks_are_still_scopes() {
        check("fn f(p) {\n    let x = 1;\n    $0", "x p f");
        check("for (let i = 0; $0", "i");
        check("fn f(p) {\n    if (p$0\n}\nlet z;", "p f");
    }

    #[test]
    fn members() {
        check("time.$0", "now sleep");
        check(
            "let m = {a: 1, 'b': 2, 'c d': 3}; m.e = 4; m.$0\nlet z;",
            "a b e size count has keys values",
        );
        check("let n = 1; n.s$0", "size");
        assert!(labels("fn f(x) { x.$0 }", |_| true).contains("push"));
    }

    #[test]
    fn wrench() {
        let all = |marked| labels(&format!("// wrench\n{marked}"), |_| true);
        assert_eq!(all("time::$0"), "time::ms");
        assert_eq!(all("enum Mode { On, Off } print(Mode::O$0"), "Mode::On Mode::Off");
        assert_eq!(
            all("struct S { var x; } struct T { var y; } var s = new T; s.$0"),
            "y _count _exists _hash _remove"
        );
        assert_eq!(all("top: function f() { again: goto $0 }"), "again");
        assert!(all("var g; struct S { var m; $0 }").starts_with("m S "));
    }

    #[test]
    fn a_macro_replaces_its_hash_and_has_none_in_a_directive() {
        let complete = |line: &str| {
            let (analysis, cursor) = analyse(&format!("// melang\n#define LEAST 1\n{line}$0"));
            let (word, found) = analysis.completions(cursor);
            let labels: Vec<_> = found.into_iter().map(|it| it.label).collect();
            (analysis.text[word].to_owned(), labels.join(" "))
        };
        assert_eq!(complete("x = #LE"), ("#LE".into(), "#LEAST".into()));
        assert_eq!(complete("#if !LE"), ("LE".into(), "LEAST".into()));
        assert_eq!(complete("#undef LE"), ("LE".into(), "LEAST".into()));
    }

    #[test]
    fn keywords_and_snippets_fit_the_place() {
        let keywords = |marked| labels(marked, |kind| kind == CompletionKind::Keyword);
        assert!(
            keywords("$0").contains("while") && keywords("while (1) { co$0 }").contains("continue")
        );
        assert!(keywords("print($0").contains("true") && !keywords("print($0").contains("while"));
        assert!(
            labels("if (1) {} $0", |kind| matches!(kind, CompletionKind::Snippet(_)))
                .contains("for")
        );
        assert!(labels("let a; let $0", |_| true).starts_with("local global"));
    }

    #[test]
    fn nothing_in_text_or_for_a_new_name() {
        for marked in [
            "// pri$0",
            "'pri$0';",
            "$'pri$0';",
            "1$0",
            "fn pri$0() {}",
            "let num $0",
            "let a, b$0;",
        ] {
            assert_eq!(labels(marked, |_| true), "", "{marked}");
        }
    }
}
