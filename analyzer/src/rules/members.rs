//! Members that are proved not to exist.

use mote_syntax::{Edit, Fix, closest};
use rustc_hash::FxHashSet;

use super::{Category, Context, Example, Rule, names::MAX_ADVISED};
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, Name},
};

pub(super) static UNKNOWN_MEMBER: Rule = Rule {
    name: "unknown-member",
    level: Level::Error,
    category: Category::Failure,
    summary: "A library module, or a value that is not a map, has no such member.",
    explanation: "Only maps have members of their own. Other values have methods, which must be \
        called: `text.count()`.",
    example: Example::zslip("print('abc'.length);", "print('abc'.count());"),
    check: unknown_member,
};

/// One `object.name` that is not a known member of a module.
pub(super) struct Access<'a> {
    pub(super) id: ExprId,
    pub(super) object: ExprId,
    pub(super) name: &'a Name,
    pub(super) is_called: bool,
}

pub(super) fn accesses(analysis: &Analysis) -> impl Iterator<Item = Access<'_>> {
    let hir = &analysis.hir;
    let callees = hir.exprs.values().filter_map(|expr| match expr.kind {
        ExprKind::Call { callee, .. } if matches!(hir[callee].kind, ExprKind::Member { .. }) => {
            Some(callee)
        }
        _ => None,
    });
    let called: FxHashSet<_> = callees.collect();
    hir.exprs.iter().filter_map(move |(id, expr)| match &expr.kind {
        &ExprKind::Member { object, ref name } if analysis.names.target(id).is_none() => {
            Some(Access { id, object, name, is_called: called.contains(&id) })
        }
        _ => None,
    })
}

/// The one of `members` that `name` is a misspelling of, or another language's word for.
pub(super) fn meant<'a>(name: &str, members: &[&'a str]) -> Option<&'a str> {
    const SYNONYMS: [&[&str]; 5] = [
        &["length", "len", "count", "size", "_count"],
        &["append", "add", "push", "push_back"],
        &["includes", "contains", "has", "exist", "exists"],
        &["indexOf", "index", "find"],
        &["strip", "trim"],
    ];
    let synonyms = SYNONYMS.into_iter().find(|it| it.contains(&name)).unwrap_or_default();
    let synonym = || synonyms.iter().find_map(|word| members.iter().copied().find(|it| it == word));
    closest(name, members.iter().copied()).or_else(synonym)
}

impl Access<'_> {
    /// Whether `unknown-member` is the rule to judge it.
    pub(super) fn is_decided(&self, analysis: &Analysis) -> bool {
        let library = analysis.library();
        if let Some(owner) = analysis.names.owner(self.object, library) {
            let is_dynamic = analysis.names.is_dynamic(analysis.hir.root_of(self.object));
            return !analysis.names.has_more(owner, library) && !is_dynamic;
        }
        let receiver = analysis.fact(self.object).types;
        let calls_method =
            self.is_called && library.methods_named(receiver, &self.name.text).next().is_some();
        !analysis.traits().storage.has_cells()
            && !receiver.intersects(analysis.lookup().model.holders())
            && !calls_method
    }

    pub(super) fn report_uncalled_method(&self, cx: &mut Context<'_>) {
        let Name { text: name, range } = self.name;
        cx.report(*range, format!("`{name}` is a method; call it: `{name}()`"))
            .fix(Fix::suggestion("Add `()`", [Edit::insert(range.end(), "()")]));
    }
}

fn unknown_member(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, inference, .. } = cx.analysis;
    let library = analysis.library();
    for (count, access) in accesses(analysis).filter(|it| it.is_decided(analysis)).enumerate() {
        let Name { text: name, range } = access.name;
        let receiver = analysis.fact(access.object).types;
        let is_method = library.methods_named(receiver, name).next().is_some();
        if let Some(owner) = names.owner(access.object, library) {
            let diagnostic = cx.report(
                *range,
                format!("`{}` has no member `{name}`", &analysis.text[hir[access.object].range]),
            );
            if count < MAX_ADVISED {
                let members = names.members_of(owner, hir, library);
                diagnostic.did_you_mean(closest(name, members.iter().map(|it| it.1)));
            }
        } else if inference.is_guarded(access.object) {
            continue;
        } else if is_method {
            access.report_uncalled_method(cx);
        } else {
            let owner = analysis.dialect().describe(receiver);
            let methods: Vec<_> = library.methods(receiver).map(|(_, it)| it.own_name()).collect();
            cx.report(*range, format!("{owner} has no member `{name}`"))
                .did_you_mean(meant(name, &methods));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn modules_and_known_types() {
        check(
            &UNKNOWN_MEMBER,
            "math.«sqr»(2); 'a'.«push»(1); [1].«count»; null.«x»; 5.size(); ({}).anything;",
        );
        check_fix(&UNKNOWN_MEMBER, "math.sqr(2);", "math.sqrt(2);");
        check_fix(&UNKNOWN_MEMBER, "[].append(2);", "[].push(2);");
    }

    #[test]
    fn a_shadowed_module_is_an_ordinary_variable() {
        check(&UNKNOWN_MEMBER, "let math = {}; math.sqr;");
    }
}
