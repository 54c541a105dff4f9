//! The declarations of a file, nested as in the text.

use mote_syntax::TextRange;

use super::{Definition, NameKind};
use crate::{
    Analysis,
    resolve::{SymbolKind, Target},
};

#[derive(Debug)]
pub struct OutlineItem {
    pub name: String,
    pub kind: NameKind,
    pub detail: String,
    pub range: TextRange,
    pub name_range: TextRange,
    /// The index of the item that this one is inside.
    pub parent: Option<usize>,
}

impl Analysis {
    /// Functions, variables and constants, in text order.
    pub fn outline(&self) -> Vec<OutlineItem> {
        let mut symbols: Vec<_> = self
            .names
            .symbols
            .iter()
            .filter(|(_, it)| {
                matches!(
                    it.kind,
                    SymbolKind::Variable
                        | SymbolKind::Function(_)
                        | SymbolKind::Namespace(_)
                        | SymbolKind::Import(_)
                )
            })
            .collect();
        symbols.sort_by_key(|&(binding, _)| self.hir[binding].name.range.start());
        let mut items: Vec<OutlineItem> = Vec::new();
        for (binding, symbol) in symbols {
            let (name, definition) =
                (&self.hir[binding].name, Definition::Name(Target::Binding(binding)));
            let mut open =
                std::iter::successors(items.len().checked_sub(1), |&index| items[index].parent);
            let parent = open.find(|&index| {
                items[index].range != symbol.declaration
                    && items[index].range.contains_range(symbol.declaration)
            });
            let (kind, detail) =
                (self.kind_of(definition), self.declaration_line(definition, &name.text));
            items.push(OutlineItem {
                name: name.text.to_string(),
                kind,
                detail,
                range: symbol.declaration,
                name_range: name.range,
                parent,
            });
        }
        items
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::analyse;

    #[test]
    fn nesting_follows_the_text() {
        let items = analyse("const a, b = 1, 2; fn f(p) { let x; fn g() { let y; } } const h = fn () { let z; }; let").0.outline();
        let shown: Vec<_> = items
            .iter()
            .map(|it| {
                format!("{}/{} {:?}", it.parent.map_or("", |at| &items[at].name), it.name, it.kind)
            })
            .collect();
        assert_eq!(
            shown,
            [
                "/a Constant",
                "/b Constant",
                "/f Function",
                "f/x Variable",
                "f/g Function",
                "g/y Variable",
                "/h Function",
                "h/z Variable"
            ]
        );
    }
}
