//! Rename. It edits every use, or refuses and says why.

use std::{collections::BTreeMap, path::Path, sync::Arc};

use mote_analyzer::Analysis;
use mote_syntax::{Edit, Language, TextSize};
use tower_lsp::lsp_types::{PrepareRenameResponse, Url, WorkspaceEdit};

use super::navigation::Export;
use crate::{
    document::Document,
    edits::workspace_edit,
    scan,
    workspace::{Workspace, real_path},
};

pub(crate) fn prepare(
    document: &Document,
    offset: TextSize,
) -> Option<Result<PrepareRenameResponse, String>> {
    let analysis = document.analysis().filter(|it| it.occurrence_at(offset).is_some())?;
    let range = analysis.prepare_rename(offset);
    Some(range.map(|range| PrepareRenameResponse::Range(document.positions().range(range))))
}

pub(crate) fn rename(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
    new_name: &str,
) -> Option<Result<WorkspaceEdit, String>> {
    let analysis = document.analysis()?;
    Some(match Export::member_at(workspace, document, offset) {
        Some(export) => across_files(workspace, export, analysis.environment.language, new_name),
        None => analysis.rename(offset, new_name).map(|edits| document.workspace_edit(&edits)),
    })
}

fn across_files(
    workspace: &Workspace,
    export: Export,
    language: Language,
    new_name: &str,
) -> Result<WorkspaceEdit, String> {
    let old_name = export.package.text()[export.range].to_owned();
    let mut scripts = scan::possible_users(workspace, &export.path, language, &old_name)?;
    scripts.insert(0, export.package.clone());

    // Each file that is joined to a declaration may have one of its own, and be joined to others.
    let mut declarations = vec![export];
    let mut next = 0;
    while let Some(declaration) = declarations.get(next) {
        next += 1;
        for file in joined_files(workspace, declaration, &scripts) {
            let known = scripts.iter().find(|it| it.real_path() == file.real_path()).cloned();
            let file = known.unwrap_or_else(|| {
                scripts.push(file.clone());
                file
            });
            let (Some(analysis), Some(path)) = (file.analysis(), file.path()) else { continue };
            let range = analysis
                .joined_declaration(&old_name, new_name)
                .map_err(|reason| workspace.about(&file, &reason))?;
            if let Some(range) = range
                && !declarations.iter().any(|it| Arc::ptr_eq(&it.package, &file))
            {
                declarations.push(Export { package: file, path, range });
            }
        }
    }

    let mut changes: BTreeMap<&Url, (&Document, Vec<Edit>)> = BTreeMap::new();
    for declaration in &declarations {
        for script in &scripts {
            let edits = edits_in(script, declaration, new_name)
                .map_err(|reason| workspace.about(script, &reason))?;
            if !edits.is_empty() {
                changes.entry(&script.uri).or_insert((script, Vec::new())).1.extend(edits);
            }
        }
    }
    for (file, edits) in changes.values_mut() {
        if file.is_misread() {
            let reason =
                "it is not UTF-8, and the editor could damage it; open it in its encoding first";
            return Err(workspace.about(file, reason));
        }
        edits.sort_by_key(|it| it.range.start());
        edits.dedup_by_key(|it| it.range);
    }
    let changes = changes.values().map(|(file, edits)| (*file, &edits[..]));
    Ok(workspace_edit(&workspace.profile, changes))
}

fn edits_in(script: &Arc<Document>, export: &Export, new_name: &str) -> Result<Vec<Edit>, String> {
    let (Some(analysis), Some(package)) = (script.analysis(), export.package.analysis()) else {
        return Ok(Vec::new());
    };
    if Arc::ptr_eq(script, &export.package) {
        return package.rename(export.range.start(), new_name);
    }
    let path = dependency_on(analysis, &export.path).unwrap_or(&export.path);
    analysis.rename_uses(package, path, export.range, new_name)
}

/// The path by which `script` imports or includes `file`, which may lead through a link.
fn dependency_on<'a>(script: &'a Analysis, file: &Path) -> Option<&'a Path> {
    let file = real_path(file);
    script.dependencies().into_iter().find(|it| real_path(it) == file)
}

/// The other files that `#include` puts in one script with the package.
fn joined_files(
    workspace: &Workspace,
    export: &Export,
    scripts: &[Arc<Document>],
) -> Vec<Arc<Document>> {
    let mut seen = vec![export.package.real_path()];
    let mut joined = Vec::new();
    for script in scripts {
        let Some(analysis) = script.analysis() else { continue };
        let Some(expanded) = &analysis.expanded else { continue };
        if !Arc::ptr_eq(script, &export.package) && dependency_on(analysis, &export.path).is_none()
        {
            continue;
        }
        let language = Some(analysis.environment.language);
        let included = expanded.expansion.files[1..]
            .iter()
            .filter_map(|file| workspace.document(&file.path, &file.text, language));
        for file in included.chain([script.clone()]) {
            if !seen.contains(&file.real_path()) {
                seen.push(file.real_path());
                joined.push(file);
            }
        }
    }
    joined
}
