//! The names, keywords and snippets that can start an expression or a statement.

use mote_syntax::{Node, SyntaxKind, TextRange, TextSize, Token};
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, MAX_DETAILED};
use crate::{
    Analysis,
    hir::{BindingId, Namespace},
    ide::{self, NameKind},
    resolve::{Resolution, ScopeId, SymbolKind, Target},
};

impl Analysis {
    pub(super) fn names_and_keywords(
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
            .declared_at(self.scope_at(start, previous), from, start)
            .into_iter()
            .filter(|&it| (self.names.symbols[it].namespace == Namespace::Label) == after_goto)
            .map(|it| (Target::Binding(it), self.hir[it].name.text.as_str()));
        let library =
            self.library().top_level().map(|(id, item)| (Target::Library(id), item.name.as_str()));

        let mut seen = FxHashSet::default();
        let names = declared.chain(library).filter(|&(_, name)| seen.insert(name)).enumerate();
        let mut found: Vec<_> = names
            .map(|(index, (target, name))| match ide::Definition::Name(target) {
                definition if index < MAX_DETAILED || matches!(target, Target::Library(_)) => {
                    self.described(definition, name)
                }
                definition => self.named(definition, name),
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

    /// The declarations that can be named at `offset` in `scope`, for the word that starts at `word`.
    fn declared_at(&self, scope: ScopeId, offset: TextSize, word: TextSize) -> Vec<BindingId> {
        let Self { hir, names, .. } = self;
        if !self.traits().scoping.is_by_use() {
            return names.visible(scope, offset).collect();
        }
        // Melang: the word being typed declares itself, and `$tank` finds a set from anywhere.
        let is_only_typed = |binding: BindingId| {
            let mut uses =
                names.references.iter().filter(|it| names.binding(it.expr) == Some(binding));
            hir[binding].name.range.start() == word && uses.nth(1).is_none()
        };
        let follows_new = self.text[..word.into()].ends_with('$');
        let function = names.scopes[scope].function;
        let is_in_reach = |binding: BindingId| {
            let symbol = &names.symbols[binding];
            let is_set = matches!(symbol.kind, SymbolKind::Function(it) if hir[it].is_struct);
            let is_global = self.dialect().is_seen_in_functions(&hir[binding].name.text);
            names.function_around(binding) == function
                || symbol.scope == Resolution::FILE && (is_global || is_set && follows_new)
        };
        let declared =
            names.scope_chain(scope).flat_map(|it| names.scopes[it].bindings.iter().copied());
        declared.filter(|&it| is_in_reach(it) && !is_only_typed(it)).collect()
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
