//! Members that a value is not seen to have, and fields that are written under a wrong name.

mod vocabulary;

use std::cell::LazyCell;

use mote_syntax::{closest, is_slip};
use rustc_hash::FxHashSet;

use self::vocabulary::Vocabulary;
use super::{
    Category, Context, Example, Rule,
    members::{Access, accesses, meant},
    names::MAX_ADVISED,
    near_names::usual_spelling,
};
use crate::{
    Analysis, Level, Types,
    hir::{ExprId, ExprKind},
    types::{Form, Marks, Member, ObjectModel, ShapeId, Type},
};

pub(super) static UNKNOWN_METHOD: Rule = Rule {
    name: "unknown-method",
    level: Level::Warning,
    category: Category::Other,
    summary: "A method is called that the value is not seen to have.",
    explanation: "Where nothing is known of the value, it is one that nothing in the project or the \
        library has. The call could still work, if the member is added in a way that cannot be followed. \
        More often the name is misspelt.",
    example: Example::zslip(
        "fn add(list) {\n    list.psuh(1);\n}\nadd([]);",
        "fn add(list) {\n    list.push(1);\n}\nadd([]);",
    ),
    check: |cx| report_missing(cx, true),
};

pub(super) static UNKNOWN_FIELD: Rule = Rule {
    name: "unknown-field",
    level: Level::Warning,
    category: Category::Other,
    summary: "A field is used that the value is not seen to have.",
    explanation: "Where nothing is known of the value, it is one that nothing in the project or the \
        library has. If values can come from a host or a native extension, the name must also be one \
        slip away from a known one. A map that is written under computed keys, or handed to code that is \
        not seen, may have any field.",
    example: Example::zslip(
        "const frame = {unit: 17, length: 4};\nprint(frame.lenght);",
        "const frame = {unit: 17, length: 4};\nprint(frame.length);",
    ),
    check: |cx| report_missing(cx, false),
};

pub(super) static UNREAD_FIELD: Rule = Rule {
    name: "unread-field",
    level: Level::Warning,
    category: Category::Other,
    summary: "A field is written that nothing reads, while one of nearly that name is read.",
    explanation: "Writing a misspelt field adds a new one, and the one that was meant keeps its value.",
    example: Example::zslip(
        "let fan = {speed: 0};\nfan.sped = 3;\nprint(fan.speed);",
        "let fan = {speed: 0};\nfan.speed = 3;\nprint(fan.speed);",
    ),
    check: unread_field,
};

/// What is wrong with an access.
enum Verdict<'a> {
    /// zSlip: `samples.count`
    UncalledMethod,
    /// The value is known, and lacks the member.
    Lacking,
    /// Nothing has the member. With the name that may be meant.
    Nowhere(Option<&'a str>),
}

struct Examiner<'a, V> {
    analysis: &'a Analysis,
    vocabulary: LazyCell<Vocabulary<'a>, V>,
    written: FxHashSet<ExprId>,
}

fn report_missing(cx: &mut Context<'_>, is_called: bool) {
    let analysis = cx.analysis;
    // Melang: `__obj_property_operator__` answers for any member.
    if analysis.hir.hooks.contains("property") {
        return;
    }
    let examiner = Examiner {
        analysis,
        vocabulary: LazyCell::new(|| Vocabulary::new(analysis)),
        written: analysis.hir.plainly_written(),
    };
    let suspects =
        accesses(analysis).filter(|it| it.is_called == is_called && examiner.is_suspect(it));
    let noun = if is_called { "method" } else { "member" };
    // Each search goes over all the members in reach, so only so many are made.
    let mut reported = 0;
    for (count, access) in suspects.enumerate() {
        let may_search = reported < MAX_ADVISED && count < MAX_ADVISED * 20;
        let Some(verdict) = examiner.judge(&access, may_search) else { continue };
        reported += 1;
        let name = &access.name.text;
        let ty = analysis.type_of(access.object);
        match verdict {
            Verdict::UncalledMethod => access.report_uncalled_method(cx),
            Verdict::Lacking if !may_search => {
                cx.report(access.name.range, format!("this value has no {noun} `{name}`"));
            }
            Verdict::Lacking => {
                let owner = analysis.describe(ty).filter(|it| it.len() <= 40);
                let owner = owner.map_or("this value".to_owned(), |it| format!("`{it}`"));
                cx.report(access.name.range, format!("{owner} has no {noun} `{name}`"))
                    .did_you_mean(meant(name, &examiner.members(ty)));
            }
            Verdict::Nowhere(nearest) => {
                cx.report(access.name.range, format!("nothing here has a {noun} `{name}`"))
                    .did_you_mean(nearest);
            }
        }
    }
}

impl<'a, V: FnOnce() -> Vocabulary<'a>> Examiner<'a, V> {
    fn members(&self, ty: Type) -> Vec<&'a str> {
        let own = self.analysis.lookup().all(ty).into_iter().map(|it| it.0);
        own.chain(self.analysis.dialect().member_keywords().iter().copied()).collect()
    }

    fn is_suspect(&self, access: &Access<'_>) -> bool {
        let lookup = self.analysis.lookup();
        let is_usable = |member: &Member| match *member {
            Member::Field(_) => true,
            Member::Library(item) => {
                access.is_called
                    || lookup.model != ObjectModel::Maps
                    || lookup.library[item].receiver().is_empty()
            }
        };
        // wrench has a rule of its own for `pins.length`, which wipes the array.
        let kinds = self.analysis.type_of(access.object).all_kinds();
        let is_wiped = lookup.model.indexing_makes_containers()
            && kinds.is_some_and(|it| (Types::ARRAY | Types::STRING).contains(it));
        !access.name.text.is_empty()
            && !is_wiped
            && !access.is_decided(self.analysis)
            && !lookup
                .named(self.analysis.type_of(access.object), &access.name.text)
                .iter()
                .any(is_usable)
    }

    fn judge(&self, access: &Access<'_>, may_search: bool) -> Option<Verdict<'a>> {
        let lookup = self.analysis.lookup();
        let name = access.name.text.as_str();
        let ty = self.analysis.type_of(access.object);
        let shapes = lookup.shapes.of(ty);
        let is_open_map = |&it: &ShapeId| {
            let shape = &lookup.shapes[it];
            matches!(shape.form, Form::Container) && !shape.is_observed && lookup.is_open_shape(it)
        };
        if shapes.iter().any(is_open_map) {
            return None;
        }
        let is_uncalled_method = lookup.model == ObjectModel::Maps
            && !access.is_called
            && lookup.library.methods_named(Types::ANY, name).next().is_some()
            && !self.analysis.hir.member_names.contains(name);
        if self.is_fully_known(ty, name) {
            let is_method = !lookup.named(ty, name).is_empty();
            return Some(if is_method { Verdict::UncalledMethod } else { Verdict::Lacking });
        }
        if is_uncalled_method && !self.vocabulary.has_outside_sources {
            return Some(Verdict::UncalledMethod);
        }
        if self.written.contains(&access.id) && lookup.model != ObjectModel::Declared {
            return None;
        }
        self.judge_by_name(name, ty, may_search)
    }

    /// Whether `ty` is known well enough to say that it lacks `name`, whatever else has one.
    fn is_fully_known(&self, ty: Type, name: &str) -> bool {
        let Analysis { hir, inference, .. } = self.analysis;
        let lookup = self.analysis.lookup();
        let may_gain_it = |shape: ShapeId| match &lookup.shapes[shape].form {
            // Melang: any script may add a member to any object.
            Form::Instance(_) | Form::Object(_) if lookup.model.instances_grow() => {
                hir.member_names.contains(name)
                    || inference.tested_members.contains(name)
                    || self.analysis.dialect().typing().unlisted_members().contains(&name)
                    || self.analysis.project_has_member(name)
            }
            // CovScript: a method may use what only the structs that extend its own have.
            Form::Instance(class) => {
                class.is_extended || hir.is_package && lookup.shapes[shape].package.is_none()
            }
            // `if (options.verbose)` is the way to ask whether there is one.
            Form::Container if lookup.shows_fields(shape) => {
                hir.is_package || inference.tested_members.contains(name)
            }
            // fscript: `m.count = 1` adds to what `require` gave.
            Form::Library(_) if lookup.model == ObjectModel::Paths => {
                hir.member_names.contains(name)
            }
            _ => false,
        };
        // CovScript: `var out = null; read(out)` is filled in by another name.
        let may_be_filled = ty.kinds == Types::NULL && self.analysis.traits().storage.has_cells();
        !lookup.is_open(ty)
            && !ty.is_guarded()
            && !may_be_filled
            && !lookup.shapes.of(ty).into_iter().any(may_gain_it)
    }

    fn judge_by_name(&self, name: &str, ty: Type, may_search: bool) -> Option<Verdict<'a>> {
        let vocabulary = &*self.vocabulary;
        if vocabulary.has(name) {
            return None;
        }
        let is_tested = self.analysis.inference.tested_members.contains(name);
        if !may_search {
            return (!vocabulary.has_outside_sources && !is_tested)
                .then_some(Verdict::Nowhere(None));
        }
        let own = self.members(ty);
        let is_optional = is_tested && !own.is_empty();
        if !vocabulary.has_outside_sources && !is_optional {
            let nearest =
                meant(name, &own).or_else(|| closest(name, vocabulary.declared.iter().copied()));
            return Some(Verdict::Nowhere(nearest));
        }
        let is_foreign = ty.marks.contains(Marks::FOREIGN);
        if !is_foreign && let Some(nearest) = closest(name, own.iter().copied()) {
            return Some(Verdict::Nowhere(Some(nearest)));
        }
        // The same slip is seldom made twice.
        if vocabulary.uses.get(name) != Some(&1) {
            return None;
        }
        let is_meant = |it: &&str| is_slip(name, it);
        let declared = vocabulary.declared.iter().copied().filter(|_| !is_foreign).find(is_meant);
        let nearest = declared
            .or_else(|| usual_spelling(name, &vocabulary.uses, |it| !vocabulary.has(it)))?;
        Some(Verdict::Nowhere(Some(nearest)))
    }
}

fn unread_field(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, inference, .. } = cx.analysis;
    let shapes = &inference.shapes;
    let read = LazyCell::new(|| {
        let written = hir.plainly_written();
        let members = hir.exprs.iter().filter(|(id, _)| !written.contains(id));
        let names = members.filter_map(|(_, expr)| match &expr.kind {
            ExprKind::Member { name, .. } => Some(name.text.as_str()),
            &ExprKind::Index { index, .. } => hir[index].kind.text(),
            _ => None,
        });
        names.collect::<FxHashSet<_>>()
    });
    let unread = shapes.fields.values().filter(|it| {
        it.exists
            && !it.is_read
            && it.binding.is_none()
            && it.package.is_none()
            && !read.contains(it.name.as_str())
    });
    let existing = LazyCell::new(|| {
        shapes
            .fields
            .values()
            .filter(|it| it.exists)
            .map(|it| it.name.as_str())
            .collect::<FxHashSet<_>>()
    });
    let mut reported = FxHashSet::default();
    for field in unread.take(MAX_ADVISED * 10) {
        let Some(range) = field.range else { continue };
        let follows_dot = analysis.text[..range.start().into()].ends_with('.');
        let others = shapes[field.owner].fields.values().take(MAX_ADVISED).map(|&it| &shapes[it]);
        // A literal with both `rate` and `rates` means both.
        let candidates =
            others.filter(|it| (it.is_read || it.binding.is_some()) && (follows_dot || !it.exists));
        let meant =
            candidates.map(|it| it.name.as_str()).filter(|it| is_slip(&field.name, it)).min();
        let is_read_elsewhere = || analysis.project_reads_member(&field.name);
        // If nothing has the other name, it is rather the read that is misspelt.
        let meant = meant.filter(|it| existing.contains(it));
        if meant.is_some() && !is_read_elsewhere() && reported.insert(range) {
            cx.report(range, format!("nothing reads `{}`", field.name)).did_you_mean(meant);
        }
    }
}

#[cfg(test)]
mod tests;
