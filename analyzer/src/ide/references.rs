//! Every place that names one thing, in one script or in several.

use std::path::{Path, PathBuf};

use mote_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Definition, Occurrence};
use crate::{
    Analysis,
    types::{FieldId, Member},
};

/// Scripts that may name each other's declarations. A question is about a place in the first.
pub struct Scripts<'a> {
    /// Each with its real path, which is empty if it is not a file.
    pub files: Vec<(PathBuf, &'a Analysis)>,
    /// The one path of a file that links may give several.
    pub real_path: fn(&Path) -> PathBuf,
}

/// A definition, in terms that all scripts share.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Declared(PathBuf, TextRange),
    /// What no script declares, as the one with this index knows it.
    Described(usize, Definition),
}

/// Definitions that count as one: fields that meet at an access, and members that replace each other.
pub(super) type Family = FxHashSet<Identity>;

impl Analysis {
    /// Every occurrence of the name at `offset`, in text order.
    pub fn references_at(&self, offset: TextSize) -> Vec<Occurrence> {
        Scripts::only(self).references(offset).pop().unwrap_or_default()
    }

    /// The fields called `name` that anything declares or writes.
    pub(super) fn fields_named(&self, name: &str) -> impl Iterator<Item = FieldId> {
        let fields = self.inference.shapes.fields.iter();
        fields.filter(move |(_, it)| it.exists && it.name == name).map(|(id, _)| id)
    }

    pub(super) fn occurrences_spelt(&self, name: &str) -> Vec<Occurrence> {
        let is_spelt_alike = |range: TextRange| self.text[range].contains(name);
        let mut found: Vec<_> = self.occurrences_where(&is_spelt_alike).collect();
        found.sort_by_key(|it| it.range.start());
        found
    }
}

impl<'a> Scripts<'a> {
    pub(super) fn only(analysis: &'a Analysis) -> Self {
        Self { files: vec![(PathBuf::new(), analysis)], real_path: Path::to_owned }
    }

    /// For each script, every occurrence of the name at `offset`, in text order.
    pub fn references(&self, offset: TextSize) -> Vec<Vec<Occurrence>> {
        let first = self.files[0].1;
        let Some(wanted) = first.occurrence_at(offset) else { return Vec::new() };
        let name = &first.text[wanted.range];
        let family = self.family(wanted.definition, name);
        (0..self.files.len()).map(|file| self.occurrences_of(&family, file, name)).collect()
    }

    pub(super) fn occurrences_of(
        &self,
        family: &Family,
        file: usize,
        name: &str,
    ) -> Vec<Occurrence> {
        let mut found = self.files[file].1.occurrences_spelt(name);
        found.retain(|it| it.meanings().any(|it| family.contains(&self.identity(file, it))));
        found.dedup_by_key(|it| it.range);
        found
    }

    pub(super) fn identity(&self, file: usize, definition: Definition) -> Identity {
        let (path, analysis) = &self.files[file];
        match analysis.site_of(definition) {
            Some(site) => {
                let elsewhere = site.package.map(|it| (self.real_path)(&it.path));
                Identity::Declared(elsewhere.unwrap_or_else(|| path.clone()), site.range)
            }
            None => Identity::Described(file, definition),
        }
    }

    /// `definition`, of the first script, and all that count as one with it.
    pub(super) fn family(&self, definition: Definition, name: &str) -> Family {
        let mut ties: FxHashMap<Identity, Vec<Identity>> = FxHashMap::default();
        for (file, (_, analysis)) in self.files.iter().enumerate() {
            for tied in tied_definitions(analysis, name) {
                let [one, other] = tied.map(|it| self.identity(file, it));
                ties.entry(one.clone()).or_default().push(other.clone());
                ties.entry(other).or_default().push(one);
            }
        }
        let mut family = Family::default();
        let mut unvisited = vec![self.identity(0, definition)];
        while let Some(next) = unvisited.pop() {
            unvisited.extend(ties.remove(&next).unwrap_or_default());
            family.insert(next);
        }
        family
    }
}

/// The pairs of definitions called `name` that count as one in `analysis`.
fn tied_definitions(analysis: &Analysis, name: &str) -> FxHashSet<[Definition; 2]> {
    let mut ties = FxHashSet::default();
    for occurrence in analysis.occurrences_spelt(name) {
        // A `size` that may be a crate's or a string's does not make every string's `size` the crate's.
        let mut declared = occurrence.meanings().filter(|&it| analysis.site_of(it).is_some());
        if let Some(first) = declared.next() {
            ties.extend(declared.map(|other| [first, other]));
        }
    }
    for field in analysis.fields_named(name) {
        let pair = analysis.replaced_by(field).map(|replaced| [field, replaced]);
        ties.extend(pair.map(|it| it.map(|it| analysis.definition_of(Member::Field(it)))));
    }
    ties
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::{analyse, check_ranges};

    #[track_caller]
    fn check(marked: &str) {
        check_ranges(marked, |analysis, cursor| {
            analysis.references_at(cursor).into_iter().map(|it| it.range)
        });
    }

    #[test]
    fn references_follow_scopes_and_reach_into_templates() {
        check("let «a»$0 = 1; { let a = «a»; a++; } print($'{«a»}', 'a');");
        check("«print»(1); { let print; } «$0print»(2);");
        check(
            "// wrench\nvar «$0a» = 1; { var «a» = ::«a»; } function f() { var a = «a»; return a; }",
        );
        check("// wrench\nfunction «f$0»() { var x; } on(«f»); var s = new «f»[] { {}, {} };");
    }

    #[test]
    fn fields_are_one_only_where_they_meet() {
        check("let m, other = {«k»: 1}, {k: 2}; m.«k$0»++; m['«k»']; other.k;");
        check("fn f(it) { return it.«k»; } f({«$0k»: 1}); f({«k»: 2, j: 0}); let c = {k: 3}; c.k;");
        check(
            "// wrench\nstruct A { var «$0x»; } struct B { var x; } var a = new A { «x» = 1 }; a.«x»;",
        );
        check("// melang\nA { «v»; @f() { return this.«$0v»; } } B { v; } a = $A; a.«v» = 1;");
    }

    #[test]
    fn a_method_is_one_with_those_that_replace_it() {
        check(
            "// covscript\nclass a\nfunction «f»()\nend\nend\nclass b extends a\n\
             function «$0f»() override\nparent.«f»()\nend\nend\nclass c\nfunction f()\nend\nend\n\
             var x = new a\nx.«f»()\n(new c).f()",
        );
    }

    #[test]
    fn a_member_is_not_one_with_the_librarys() {
        check(
            "// covscript\nclass crate\nvar «$0size» = 0\nend\nfunction f(it)\nreturn it.«size»\nend\n\
             f(new crate)\nf(\"a\")\n\"b\".size",
        );
    }

    #[test]
    fn writes_are_told_from_reads() {
        let (analysis, cursor) = analyse("let $0a = 1; a += a; a.k = 1; a, b = 1, 2;");
        let writes: Vec<_> = analysis.references_at(cursor).iter().map(|it| it.is_write).collect();
        assert_eq!(writes, [true, true, false, false, true]);
    }
}
