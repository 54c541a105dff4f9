//! Members that do not exist.

use mote_syntax::{Edit, Fix, closest};
use rustc_hash::FxHashSet;

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Level, Types,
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

pub(super) static UNKNOWN_METHOD: Rule = Rule {
    name: "unknown-method",
    level: Level::Warning,
    category: Category::Other,
    summary: "A method is called that neither the library nor any map in the file has.",
    explanation: "The value may be a map, so the call could work if the key is computed. More often \
        the name is misspelt.",
    example: Example::zslip(
        "fn add(list) {\n    list.psuh(1);\n}\nadd([]);",
        "fn add(list) {\n    list.push(1);\n}\nadd([]);",
    ),
    check: unknown_method,
};

/// One `object.name` that is not a known member of a module.
struct Access<'a> {
    object: ExprId,
    receiver: Types,
    name: &'a Name,
    is_called: bool,
}

fn accesses(analysis: &Analysis) -> impl Iterator<Item = Access<'_>> {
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
            Some(Access {
                object,
                receiver: analysis.fact(object).types,
                name,
                is_called: called.contains(&id),
            })
        }
        _ => None,
    })
}

impl Access<'_> {
    fn is_method(&self, analysis: &Analysis) -> bool {
        analysis.library().methods_named(self.receiver, &self.name.text).next().is_some()
    }

    fn meant_method<'a>(&self, analysis: &'a Analysis) -> Option<&'a str> {
        let methods =
            || analysis.library().methods(self.receiver).map(|(_, method)| method.own_name());
        let synonym = match self.name.text.as_str() {
            "length" | "len" => "count",
            "append" | "add" => "push",
            "includes" => "contains",
            "indexOf" => "find",
            _ => "",
        };
        closest(&self.name.text, methods()).or_else(|| methods().find(|&method| method == synonym))
    }
}

fn unknown_member(cx: &mut Context<'_>) {
    let (analysis @ Analysis { hir, names, .. }, library) = (cx.analysis, cx.analysis.library());
    for access in accesses(analysis) {
        let Name { text: name, range } = access.name;
        let is_method = access.is_method(analysis);
        if access.is_called && is_method && !analysis.traits().has_cells {
            continue;
        }
        if let Some(owner) = names.owner(access.object, library) {
            if !names.has_more(owner, library) && !names.is_dynamic(hir.root_of(access.object)) {
                let members = names.members_of(owner, hir, library);
                cx.report(
                    *range,
                    format!(
                        "`{}` has no member `{name}`",
                        &analysis.text[hir[access.object].range]
                    ),
                )
                .did_you_mean(closest(name, members.iter().map(|it| it.1)));
            }
        } else if access.receiver.contains(Types::MAP) || analysis.traits().has_cells {
            continue;
        } else if is_method {
            cx.report(*range, format!("`{name}` is a method; call it: `{name}()`"))
                .fix(Fix::suggestion("Add `()`", [Edit::insert(range.end(), "()")]));
        } else {
            let owner = analysis.dialect().describe(access.receiver);
            cx.report(*range, format!("{owner} has no member `{name}`"))
                .did_you_mean(access.meant_method(analysis));
        }
    }
}

fn unknown_method(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for access in accesses(analysis).filter(|it| it.is_called && it.receiver.contains(Types::MAP)) {
        let Name { text: name, range } = access.name;
        // A module can be passed around like any map.
        let in_module = || {
            analysis
                .library()
                .items()
                .any(|(_, it)| it.receiver().is_empty() && it.own_name() == name)
        };
        let is_known =
            access.is_method(analysis) || analysis.hir.member_names.contains(name) || in_module();
        if !is_known && analysis.names.owner(access.object, analysis.library()).is_none() {
            cx.report(*range, format!("nothing here has a method `{name}`"))
                .did_you_mean(access.meant_method(analysis));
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

    #[test]
    fn a_method_that_some_map_has_is_fine() {
        check(
            &UNKNOWN_METHOD,
            "fn f(o) { o.run(); o.stop(); o.abs(1); o.«walk»(); } let o = {run: f}; o.stop = f;",
        );
    }
}
