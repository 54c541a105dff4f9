//! Quick fixes, suppressions and fix-all.

use mote_analyzer::fix_all;
use mote_syntax::{Edit, Fix, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use super::{diagnostics, modes};
use crate::{client::ActionForm, document::Document};

pub(crate) const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.mote");

/// The command whose one argument is the edit that the editor is to be asked to apply.
pub(crate) const APPLY_EDIT: &str = "mote.applyEdit";

/// More diagnostics than this in one selection would make a menu that nobody reads.
const MAX_DIAGNOSTICS: usize = 20;

pub(crate) fn code_actions(
    document: &Document,
    range: Range,
    only: Option<&[CodeActionKind]>,
) -> Option<CodeActionResponse> {
    let (content, range) = (document.content(), document.positions().text_range(range));
    let is_wanted = |kind: &CodeActionKind| {
        let covers = |asked: &CodeActionKind| {
            kind.as_str()
                .strip_prefix(asked.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.is_none_or(|only| only.iter().any(covers))
    };
    let action = |fix: &Fix, kind| CodeAction {
        title: fix.title.clone(),
        kind: Some(kind),
        edit: Some(document.workspace_edit(&fix.edits)),
        ..CodeAction::default()
    };

    let is_preferred = document.profile.preferred_actions.then_some(true);
    let (mut fixes, mut suppressions) = (Vec::new(), Vec::new());
    let here = content
        .diagnostics()
        .iter()
        .filter(|it| it.range.intersect(range).is_some() && is_wanted(&CodeActionKind::QUICKFIX));
    for diagnostic in here.take(MAX_DIAGNOSTICS) {
        let quick_fix = |fix: &Fix| CodeAction {
            diagnostics: Some(vec![diagnostics::convert(document, diagnostic)]),
            ..action(fix, CodeActionKind::QUICKFIX)
        };
        fixes
            .extend(diagnostic.fix.iter().map(|fix| CodeAction { is_preferred, ..quick_fix(fix) }));
        let recording = diagnostic.rule.right_mode().filter(|_| document.analysis().is_some());
        fixes.extend(recording.and_then(|mode| modes::action(document, mode)).map(|it| {
            CodeAction {
                diagnostics: Some(vec![diagnostics::convert(document, diagnostic)]),
                is_preferred,
                ..it
            }
        }));
        suppressions.extend(
            document
                .analysis()
                .iter()
                .flat_map(|it| it.suppressions_for(diagnostic))
                .map(|fix| quick_fix(&fix)),
        );
    }
    let everything = is_wanted(&FIX_ALL)
        .then(|| every_safe_fix(document))
        .flatten()
        .map(|fix| action(&fix, FIX_ALL));
    let actions = fixes.into_iter().chain(suppressions).chain(everything);
    Some(actions.filter_map(|it| in_form(it, document.profile.action_form)).collect())
}

fn in_form(action: CodeAction, form: ActionForm) -> Option<CodeActionOrCommand> {
    match form {
        ActionForm::Literal => Some(action.into()),
        ActionForm::Command if action.edit.is_none() => action.command.map(Into::into),
        ActionForm::Command => {
            let edit = serde_json::to_value(action.edit?).ok()?;
            Some(Command::new(action.title, APPLY_EDIT.to_owned(), Some(vec![edit])).into())
        }
        ActionForm::Unsupported => None,
    }
}

fn every_safe_fix(document: &Document) -> Option<Fix> {
    let (content, analysis) = (document.content(), document.analysis()?);
    content.diagnostics().iter().find(|it| it.fix.as_ref().is_some_and(|fix| fix.is_safe))?;
    if document.is_misread() {
        return None;
    }
    let fixed = fix_all(analysis, &content.settings.levels)?;
    Some(Fix::safe(
        "Fix all that is safe to fix",
        changed_lines(&analysis.text, &fixed.analysis.text),
    ))
}

pub(super) fn changed_lines(old: &str, new: &str) -> Vec<Edit> {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let deadline = std::time::Instant::now() + std::time::Duration::from_millis(200);
    let mut offset = TextSize::new(0);
    let changes = similar::capture_diff_slices_deadline(
        similar::Algorithm::Myers,
        &old,
        &new,
        Some(deadline),
    );
    let edits = changes.iter().filter_map(|change| {
        let range = TextRange::at(
            offset,
            old[change.old_range()].iter().map(|line| TextSize::of(*line)).sum(),
        );
        offset = range.end();
        (change.tag() != similar::DiffTag::Equal)
            .then(|| Edit::replace(range, new[change.new_range()].concat()))
    });
    edits.collect()
}
