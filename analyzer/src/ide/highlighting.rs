//! Colours that a grammar cannot know.

use mote_syntax::{SyntaxKind, TextRange};

use super::{Definition, NameKind};
use crate::{Analysis, resolve::Target};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Modifiers: u32 {
        const DECLARATION = 1;
        const CONSTANT = 1 << 1;
        const WRITTEN = 1 << 2;
        const LIBRARY = 1 << 3;
        const GLOBAL = 1 << 4;
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    pub range: TextRange,
    pub kind: NameKind,
    pub modifiers: Modifiers,
}

impl Analysis {
    /// The resolved names that touch `range`, in text order.
    pub fn highlights(&self, range: TextRange) -> Vec<Highlight> {
        // The key in `led['pin']` keeps the colour of a string.
        let is_quoted = |name: TextRange| {
            self.tree.token_at(name.start()).is_some_and(|it| it.kind() == SyntaxKind::Str)
        };
        let is_wanted = |name: TextRange| name.intersect(range).is_some() && !is_quoted(name);
        let highlights = self.occurrences_where(&is_wanted).map(|it| {
            let kind = self.kind_of(it.definition);
            let mut modifiers = Modifiers::empty();
            modifiers.set(Modifiers::DECLARATION, it.is_declaration);
            modifiers.set(Modifiers::CONSTANT, kind == NameKind::Constant);
            modifiers.set(Modifiers::WRITTEN, it.is_write && !it.is_declaration);
            match it.definition {
                Definition::Name(Target::Binding(binding)) => {
                    modifiers.set(Modifiers::GLOBAL, self.names.symbols[binding].is_global)
                }
                Definition::Name(Target::Library(_)) => modifiers |= Modifiers::LIBRARY,
                Definition::Field(_) => {}
            }
            Highlight { range: it.range, kind, modifiers }
        });
        let mut highlights: Vec<_> = highlights.collect();
        highlights.sort_by_key(|it| it.range.start());
        highlights.dedup_by_key(|it| it.range.start());
        highlights
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::check_ranges;

    #[track_caller]
    fn check(marked: &str, is_wanted: fn(&Highlight) -> bool) {
        check_ranges(marked, |analysis, _| {
            analysis
                .highlights(analysis.tree.root().range())
                .into_iter()
                .filter(is_wanted)
                .map(|it| it.range)
        });
    }

    #[test]
    fn modifiers() {
        check("const «a» = 1; let b = «a» + math.«pi»;", |it| {
            it.modifiers.contains(Modifiers::CONSTANT)
        });
        check("{ let global «g»; let l; «g» = l; }", |it| {
            it.modifiers.contains(Modifiers::GLOBAL)
        });
        check("«print»(«math».«abs», ''.«trim»()); { let print; print; }", |it| {
            it.modifiers.contains(Modifiers::LIBRARY)
        });
    }

    #[test]
    fn kinds() {
        check("// melang\nS { v; @«f»() { this.v; } } s = $S; s.«f»();", |it| {
            it.kind == NameKind::Method
        });
        check("let m = {«k»: 1}; [m][0].«k» + m['k'];", |it| it.kind == NameKind::Field);
        check("fn f(«p») { return «p» + f; }", |it| it.kind == NameKind::Parameter);
        check("const «f» = fn () {}; «f»(); let v = «f»;", |it| {
            it.kind == NameKind::Function
        });
    }
}
