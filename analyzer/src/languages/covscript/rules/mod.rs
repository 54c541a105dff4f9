//! CovScript's own rules, and how the shared ones apply to it.

mod declarations;
mod editions;
mod faults;
mod imports;
mod literals;
mod loops;
mod overrides;
mod refusals;

pub use self::faults::{
    BROKEN_FEATURE, FLOAT_ROUNDING, SET_IS_NOT_CLEARED, STACK_EXHAUSTED, TELL_FAILS,
};
use crate::{
    Analysis, Level,
    hir::{BindingId, ExprId, ExprKind, NameRef},
    library::Item,
    rules::{Category, Rule},
    types::Member,
};

pub(super) static ALL: &[&Rule] = &[
    &declarations::CALLER_SCOPE,
    &declarations::CONSTANT_REQUIRED,
    &declarations::MISPLACED_STATEMENT,
    &declarations::BUILTIN_REDEFINED,
    &overrides::WRONG_OVERRIDE,
    &editions::OLD_EDITION_FORM,
    &imports::BROKEN_IMPORT,
    &imports::UNRESOLVED_IMPORT,
    &refusals::REFUSED_FORM,
    &literals::CHANGED_LITERAL,
    &loops::RESIZED_IN_LOOP,
    &faults::BROKEN_FEATURE,
    &faults::FLOAT_ROUNDING,
    &faults::STACK_EXHAUSTED,
];

pub(super) fn level(rule: &Rule) -> Level {
    match rule.name {
        "invalid-assignment-target" => Level::Off,
        "duplicate-case" => Level::Error,
        _ => rule.level,
    }
}

/// Whether CovScript's own compiler refuses what `rule` finds.
pub(super) fn stops_compiler(rule: &Rule) -> bool {
    rule.category == Category::Syntax
        || matches!(
            rule.name,
            "duplicate-declaration"
                | "duplicate-case"
                | "constant-required"
                | "misplaced-statement"
                | "builtin-redefined"
                | "broken-import"
                | "refused-form"
        )
}

/// The library's method or property that `member` is, for every value that is seen to reach it.
fn library_member(analysis: &Analysis, member: ExprId) -> Option<&Item> {
    let ExprKind::Member { object, name } = &analysis.hir[member].kind else { return None };
    let object = analysis.type_of(*object);
    match analysis.lookup().named(object, &name.text)[..] {
        [Member::Library(item)] if !object.is_unknown() => Some(&analysis.library()[item]),
        _ => None,
    }
}

/// What the name of `binding` means just before it is declared.
fn hidden_by(Analysis { hir, names, .. }: &Analysis, binding: BindingId) -> Option<BindingId> {
    let name = NameRef::plain(hir[binding].name.clone());
    let mut namesakes = names.declarations(&name, names.symbols.get(binding)?.scope);
    namesakes.find(|&it| it != binding && hir[it].name.range.end() <= name.range.start())
}

/// The member that the name of `binding`, a variable in a method, means before it is declared.
fn hidden_member(analysis: &Analysis, binding: BindingId) -> Option<BindingId> {
    let Analysis { hir, names, .. } = analysis;
    let member = hidden_by(analysis, binding).filter(|&it| names.is_in_struct(it, hir))?;
    let mut functions =
        names.scope_chain(names.symbols[binding].scope).filter_map(|it| names.scopes[it].function);
    functions.any(|it| hir[it].is_method && !hir[it].is_struct).then_some(member)
}
