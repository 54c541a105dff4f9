//! Folding and growing selections, which need the tree alone.

use mote_syntax::{
    Element,
    SyntaxKind::*,
    TextRange, TextSize,
    ast::{AstNode, Stmt},
};

use crate::Analysis;

#[derive(Clone, Copy, Debug)]
pub struct Fold {
    /// From the last thing that stays visible to the last that is hidden.
    pub range: TextRange,
    pub is_comment: bool,
}

impl Analysis {
    /// Everything that spans lines and can be folded. A closing bracket's line stays visible.
    pub fn folds(&self) -> Vec<Fold> {
        let nodes = self.tree.root().descendants().filter_map(Element::into_node);
        let foldable = nodes.filter(|it| {
            matches!(
                it.kind(),
                Block
                    | CaseList
                    | Case
                    | ArrayExpr
                    | MapExpr
                    | ArgList
                    | ParamList
                    | EnumList
                    | InitList
            )
        });
        let mut folds: Vec<_> = foldable
            .map(|node| {
                let closer = node.elements().last().filter(|last| last.kind().is_closer());
                let content = &self.text[TextRange::new(
                    node.range().start(),
                    closer.map_or(node.range().end(), |it| it.range().start()),
                )];
                let range = TextRange::at(node.range().start(), TextSize::of(content.trim_end()));
                // A block without brackets hangs from the line above it.
                let is_bare = node.kind() == Block && !content.starts_with('{');
                let head =
                    self.tree.token_before(range.start()).filter(|_| is_bare && !range.is_empty());
                Fold { range: head.map_or(range, |it| range.cover(it.range())), is_comment: false }
            })
            .collect();
        let are_adjacent = |above: &TextRange, below: &TextRange| {
            let gap = TextRange::new(above.end(), below.start());
            let stands_alone = self.text[..above.start().into()]
                .trim_end_matches([' ', '\t'])
                .chars()
                .next_back()
                .is_none_or(|it| it == '\n');
            stands_alone
                && self.text[gap].trim().is_empty()
                && self.text[gap].matches('\n').count() == 1
        };
        let runs = self.tree.comments().chunk_by(are_adjacent);
        folds.extend(
            runs.map(|run| Fold { range: run[0].cover(run[run.len() - 1]), is_comment: true }),
        );
        folds.retain(|fold| self.text[fold.range].contains('\n'));
        folds.sort_by_key(|fold| fold.range.start());
        folds
    }

    /// Ever larger ranges around `offset`, up to the whole file.
    pub fn selections(&self, offset: TextSize) -> Vec<TextRange> {
        let ending_here = self.tree.token_before(offset).filter(|it| it.range().end() == offset);
        let starting_here = self.tree.token_at(offset).filter(|it| it.kind() != Whitespace);
        let word = starting_here
            .filter(|it| it.kind().is_word())
            .or(ending_here.filter(|it| it.kind().is_word()));
        let token = word.or(starting_here).or(ending_here).map(|it| it.range());
        let nodes = self
            .tree
            .ancestors(token.unwrap_or(TextRange::empty(offset)))
            .into_iter()
            .map(|it| it.range());
        let mut ranges: Vec<_> = token.into_iter().chain(nodes).collect();
        ranges.dedup();
        ranges
    }

    /// The statement that the `;` or `}` before `offset` ends.
    pub fn statement_ending_at(&self, offset: TextSize) -> Option<TextRange> {
        let last = self
            .tree
            .token_before(offset)
            .filter(|it| matches!(it.kind(), Semicolon | RBrace))?
            .range();
        let ending_here =
            self.tree.ancestors(last).into_iter().take_while(|it| it.range().end() == last.end());
        ending_here.filter(|&node| Stmt::cast(node).is_some()).last().map(|it| it.range())
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::{analyse, check_ranges};

    #[test]
    fn folds_leave_the_closing_line() {
        check_ranges(
            "«// a\n// b»\nif (1) «{\n  m = «[\n    1,»\n  ];»\n} else { f(); } // c\n// d\nswitch (1) «{\n«case 1:\n  f();»»\n}",
            |analysis, _| analysis.folds().into_iter().map(|it| it.range),
        );
    }

    #[test]
    fn a_block_without_brackets_folds_into_its_head() {
        check_ranges("// covscript\nfunction f(«)\n    return 1»\nend", |analysis, _| {
            analysis.folds().into_iter().map(|it| it.range)
        });
    }

    #[test]
    fn selections_grow_through_the_tree() {
        let (analysis, cursor) = analyse("let a = f(b$0 + 1);\n");
        let texts: Vec<_> =
            analysis.selections(cursor).into_iter().map(|range| &analysis.text[range]).collect();
        assert_eq!(
            texts,
            ["b", "b + 1", "(b + 1)", "f(b + 1)", "let a = f(b + 1);", "let a = f(b + 1);\n"]
        );
    }

    #[test]
    fn the_statement_just_typed() {
        for marked in ["{ a; «if (a) { b; }»$0 }", "a; «b;»$0 c;", "for (a;$0;) {}"] {
            check_ranges(marked, |analysis, cursor| analysis.statement_ending_at(cursor));
        }
    }
}
