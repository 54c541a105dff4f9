//! The members that a value probably has, where its type has gaps.
//!
//! Each kind of evidence adds to a name's score. The weights only put the kinds in order: what is
//! used on the same variable, what its type is seen to have, what is used on values that are called
//! or made alike, what goes with the members that are used on it, and last what is common.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Completion, CompletionKind,
    members::{Site, can_follow_dot},
};
use crate::{
    Analysis, Types,
    hir::{ExprId, ExprKind},
    ide::{Definition, NameKind},
    project::uses::{self, MemberUse, Receiver},
    types::Member,
};

/// More would be a list to search, and no help.
const MAX_GUESSES: usize = 40;

const SAME_VARIABLE: f32 = 1000.0;
const KNOWN: f32 = 300.0;
const SAME_LABEL: f32 = 200.0;
const SAME_MAKER: f32 = 160.0;
const SAME_TYPE: f32 = 120.0;
const USED_TOGETHER: f32 = 80.0;
const SAME_PACKAGE: f32 = 50.0;
const COMMON: f32 = 4.0;
/// What the evidence of another script is worth, beside that of this one.
const ELSEWHERE: f32 = 0.5;

#[derive(Default)]
struct Guess {
    score: f32,
    /// Its declaration, if the evidence points to one.
    definition: Option<Definition>,
    is_called: bool,
}

#[derive(Default)]
struct Guesses<'a>(FxHashMap<&'a str, Guess>);

/// Each use of a member, with what its script's evidence is worth.
type Uses<'a> = [(&'a MemberUse, f32)];

impl<'a> Guesses<'a> {
    /// Adds one kind of evidence. A name that has it several times gets its best, and a little more.
    fn add(&mut self, weight: f32, evidence: impl IntoIterator<Item = (&'a str, f32)>) {
        let mut strengths = FxHashMap::<_, (f32, f32)>::default();
        for (name, strength) in evidence {
            let (best, total) = strengths.entry(name).or_default();
            *best = best.max(strength);
            *total += strength;
        }
        for (name, (best, total)) in strengths {
            self.0.entry(name).or_default().score += weight * best + COMMON * total.ln_1p();
        }
    }

    fn add_uses(&mut self, weight: f32, uses: &Uses<'a>, counts: impl Fn(&Receiver) -> bool) {
        let counted = uses.iter().filter(|(it, _)| counts(&it.receiver));
        self.add(weight, counted.map(|&(it, worth)| (it.name.as_str(), worth)));
    }

    fn add_alike(&mut self, uses: &Uses<'a>, Receiver { label, maker, package }: &Receiver) {
        self.add_uses(SAME_LABEL, uses, |it| label.is_some() && it.label == *label);
        self.add_uses(SAME_MAKER, uses, |it| maker.is_some() && it.maker == *maker);
        self.add_uses(SAME_PACKAGE, uses, |it| package.is_some() && it.package == *package);
        self.add_uses(COMMON, uses, |_| true);
    }

    /// Adds what is used on other values that have some of the members `seen`.
    fn add_companions(&mut self, uses: &Uses<'a>, seen: &FxHashSet<&str>) {
        let mut groups = FxHashMap::<_, FxHashSet<_>>::default();
        for (it, _) in uses.iter().filter(|(it, _)| it.receiver.label.is_some()) {
            groups.entry(&it.receiver.label).or_default().insert(it.name.as_str());
        }
        let evidence = groups.values().flat_map(|group| {
            let likeness = likeness(seen, group.iter().copied());
            group.iter().filter(move |_| likeness > 0.0).map(move |&name| (name, likeness))
        });
        self.add(USED_TOGETHER, evidence);
    }

    /// Adds the members of each of `types` that has some of the members `seen`.
    fn add_types(&mut self, types: &[Vec<(&'a str, Definition)>], seen: &FxHashSet<&str>) {
        let likeness = |members: &[(&'a str, _)]| likeness(seen, members.iter().map(|it| it.0));
        let mut types: Vec<_> = types.iter().map(|it| (it, likeness(it))).collect();
        types.sort_by(|left, right| right.1.total_cmp(&left.1));
        for &(name, definition) in types.iter().flat_map(|it| it.0) {
            self.0.entry(name).or_default().definition.get_or_insert(definition);
        }
        let evidence = types
            .iter()
            .flat_map(|&(members, likeness)| members.iter().map(move |it| (it.0, likeness)));
        self.add(SAME_TYPE, evidence);
    }
}

/// How much of `seen` is among `members`, from 0 to 1. A small part counts for little.
fn likeness<'a>(seen: &FxHashSet<&str>, members: impl Iterator<Item = &'a str>) -> f32 {
    let shared = members.filter(|it| seen.contains(it)).count().min(seen.len());
    (shared as f32 / seen.len().max(1) as f32).powi(2)
}

/// `None` unless `name` has the letters of `typed` in order; then whether it starts with them.
fn fit(name: &str, typed: &str) -> Option<bool> {
    let (name, typed) = (name.to_lowercase(), typed.to_lowercase());
    let mut letters = name.chars();
    typed.chars().all(|wanted| letters.any(|it| it == wanted)).then(|| name.starts_with(&typed))
}

impl Analysis {
    /// The best of `known` and of the guesses, with the `keywords`.
    pub(super) fn guess_members(
        &self,
        site: Site<'_>,
        known: &[(&str, Definition)],
        keywords: Vec<Completion>,
        typed: &str,
    ) -> Vec<Completion> {
        let mut own = uses::find(&self.hir, &self.names);
        let typing = own.iter().position(|it| it.0 == site.id).map(|it| own.remove(it).1);
        let receiver = typing.map(|it| it.receiver).unwrap_or_default();
        let elsewhere = self.neighbours().iter().flat_map(|it| it.member_uses());
        let uses: Vec<_> =
            own.iter().map(|it| (&it.1, 1.0)).chain(elsewhere.map(|it| (it, ELSEWHERE))).collect();

        let same = own.iter().filter(|it| self.has_same_object(it.0, site));
        let mut seen: FxHashSet<_> = same.map(|it| it.1.name.as_str()).collect();
        let mut guesses = Guesses::default();
        guesses.add(SAME_VARIABLE, seen.iter().map(|&it| (it, 1.0)));
        guesses.add(KNOWN, known.iter().map(|it| (it.0, 1.0)));
        for &(name, definition) in known {
            guesses.0.entry(name).or_default().definition = Some(definition);
        }
        guesses.add_alike(&uses, &receiver);
        if seen.is_empty() {
            let alike = own.iter().map(|it| &it.1).filter(|it| it.receiver.label == receiver.label);
            seen.extend(alike.filter(|_| receiver.label.is_some()).map(|it| it.name.as_str()));
        }
        guesses.add_companions(&uses, &seen);
        guesses.add_types(&self.all_types(site), &seen);
        for (it, _) in uses.iter().filter(|(it, _)| it.is_called) {
            guesses.0.entry(&it.name).or_default().is_called = true;
        }

        let is_keyword = |name: &str| keywords.iter().any(|it| it.label == name);
        let usable = guesses.0.into_iter().filter(|it| can_follow_dot(it.0) && !is_keyword(it.0));
        let mut ranked: Vec<_> =
            usable.filter_map(|(name, guess)| Some((fit(name, typed)?, guess, name))).collect();
        ranked.sort_by(|left, right| {
            let by_score = || right.1.score.total_cmp(&left.1.score);
            right.0.cmp(&left.0).then_with(by_score).then(left.2.cmp(right.2))
        });
        ranked.truncate(MAX_GUESSES - keywords.len());
        let best = ranked.into_iter().map(|(_, guess, name)| self.guessed(name, &guess));
        best.chain(keywords).map(|it| Completion { is_guess: true, ..it }).collect()
    }

    fn guessed(&self, name: &str, guess: &Guess) -> Completion {
        let kind = if guess.is_called { NameKind::Method } else { NameKind::Field };
        match guess.definition {
            Some(definition) => self.described(definition, name),
            None => Completion::plain(name, CompletionKind::Name(kind)),
        }
    }

    /// Whether the member expression `other` has the same variable or path before its dot.
    fn has_same_object(&self, other: ExprId, site: Site<'_>) -> bool {
        let ExprKind::Member { object, .. } = self.hir[other].kind else { return false };
        let text = |it: ExprId| &self.text[self.hir[it].range];
        let root = |it| self.names.target(self.hir.root_of(it));
        text(object) == text(site.object) && root(object) == root(site.object)
    }

    /// The members of each struct and record in reach, and of each of the library's types.
    fn all_types(&self, site: Site<'_>) -> Vec<Vec<(&str, Definition)>> {
        let lookup = self.lookup();
        let shapes = lookup.shapes;
        let with_fields = shapes.shapes.iter().filter(|&(id, it)| {
            lookup.shows_fields(id) && !it.is_observed && !it.fields.is_empty()
        });
        let fields_of = |shape| {
            let fields = shapes.lineage(shape).flat_map(|it| shapes.own_fields(it));
            let members =
                fields.map(|it| (shapes[it].name.as_str(), self.definition_of(Member::Field(it))));
            members.filter(|it| !self.is_made_by(site, it.1)).collect()
        };
        let mut types: Vec<Vec<_>> = with_fields.map(|(id, _)| fields_of(id)).collect();

        let mut places = FxHashMap::default();
        for (id, method) in lookup.library.methods(Types::ANY) {
            let place = *places.entry(method.owner()).or_insert_with(|| {
                types.push(Vec::new());
                types.len() - 1
            });
            types[place].push((method.own_name(), self.definition_of(Member::Library(id))));
        }
        types
    }
}
