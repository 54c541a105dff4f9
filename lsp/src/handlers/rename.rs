//! Rename. It edits every use, or refuses and says why.

use std::{
    collections::{BTreeMap, HashSet},
    path::{Path, PathBuf},
    sync::Arc,
};

use mote_analyzer::Analysis;
use mote_syntax::{Edit, Language, TextRange, TextSize};
use tower_lsp::lsp_types::{PrepareRenameResponse, Url, WorkspaceEdit};

use crate::{
    document::Document,
    edits::workspace_edit,
    scan,
    workspace::{Workspace, real_path, scripts},
};

/// A name that other files may use, where its package declares it.
struct Export {
    package: Arc<Document>,
    path: PathBuf,
    range: TextRange,
}

impl Export {
    /// `None` for the name of a package itself.
    fn at(workspace: &Workspace, document: &Document, offset: TextSize) -> Option<Self> {
        let analysis = document.analysis()?;
        let site = *analysis.declarations_at(offset).first().filter(|it| !it.range.is_empty())?;
        let (path, text) = match site.package {
            Some(package) => (package.path.clone(), &package.analysis.text),
            None if analysis.is_exported_at(offset) && !document.is_view() => {
                (document.path()?, &analysis.text)
            }
            None => return None,
        };
        let package = workspace.document(&path, text, Some(analysis.environment.language))?;
        Some(Self { package, path, range: site.range })
    }
}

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
    // Rename follows every way in which files are joined. An included file that knew its includers
    // would take `Count` for the first one's alone.
    let workspace = &workspace.with_scripts_apart();
    let apart = (!document.is_view()).then(|| document.reloaded(workspace));
    let document = apart.as_ref().unwrap_or(document);
    let analysis = document.analysis()?;
    if analysis.is_member_at(offset) && document.shares_names() {
        return member_across_files(workspace, document, offset, new_name).transpose();
    }
    Some(match Export::at(workspace, document, offset) {
        Some(export) => across_files(workspace, export, analysis.environment.language, new_name),
        None => analysis.rename(offset, new_name).map(|edits| document.workspace_edit(&edits)),
    })
}

fn member_across_files(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
    new_name: &str,
) -> Result<Option<WorkspaceEdit>, String> {
    let Some(analysis) = document.analysis() else { return Ok(None) };
    let old_name = &analysis.text[analysis.prepare_rename(offset)?];
    let path = document.path().unwrap_or_default();
    let declarations = analysis.declarations_at(offset);
    let home = declarations.iter().find_map(|it| it.package).map_or(&path, |it| &it.path);
    let words = [old_name, new_name, &stem(home)];
    let mut others = scan::possible_users(workspace, &path, analysis.environment.language, &words)?;
    others.retain(|it| it.uri != document.uri && it.analysis().is_some());
    let in_project = others.len() + 1;

    let users = [document].into_iter().chain(others.iter().map(|it| &**it));
    let mut seen: HashSet<_> = users.clone().map(Document::real_path).collect();
    let mut outside: Vec<_> = users.flat_map(|it| dependencies(workspace, it)).collect();
    outside.retain(|it| seen.insert(it.real_path()));
    others.extend(outside);

    let documents: Vec<_> = [document].into_iter().chain(others.iter().map(|it| &**it)).collect();
    let Some(scripts) = scripts(&documents) else { return Ok(None) };
    let edits = scripts.rename_member(offset, new_name).map_err(|refusal| match refusal.file {
        0 => refusal.reason,
        file => workspace.about(documents[file], &refusal.reason),
    })?;
    let mut changes = Vec::new();
    for (index, edits) in edits.iter().enumerate().filter(|it| !it.1.is_empty()) {
        let file = documents[index];
        if index >= in_project && !workspace.holds(file) {
            let reason = format!("it has `{old_name}` too, and is outside the workspace");
            return Err(workspace.about(file, &reason));
        }
        check_is_read_rightly(workspace, file)?;
        changes.push((file, &edits[..]));
    }
    Ok(Some(workspace_edit(&workspace.profile, changes)))
}

/// The word by which other scripts import the file at `path`.
fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The files that `script` includes.
fn included(workspace: &Workspace, script: &Analysis) -> Vec<Arc<Document>> {
    let files = script.expanded.iter().flat_map(|it| &it.expansion.files[1..]);
    let language = Some(script.environment.language);
    files.filter_map(|file| workspace.document(&file.path, &file.text, language)).collect()
}

/// The files that `script` imports or includes.
fn dependencies(workspace: &Workspace, script: &Document) -> Vec<Arc<Document>> {
    let Some(analysis) = script.analysis() else { return Vec::new() };
    let imported = analysis.packages().into_iter().filter_map(|it| workspace.package(it));
    imported.chain(included(workspace, analysis)).collect()
}

fn check_is_read_rightly(workspace: &Workspace, file: &Document) -> Result<(), String> {
    if file.is_misread() {
        let reason =
            "it is not UTF-8, and the editor could damage it; open it in its encoding first";
        return Err(workspace.about(file, reason));
    }
    Ok(())
}

fn across_files(
    workspace: &Workspace,
    export: Export,
    language: Language,
    new_name: &str,
) -> Result<WorkspaceEdit, String> {
    let old_name = export.package.text()[export.range].to_owned();
    let words = [old_name.as_str(), &stem(&export.path)];
    let mut scripts = scan::possible_users(workspace, &export.path, language, &words)?;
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
        check_is_read_rightly(workspace, file)?;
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
        if analysis.expanded.is_none() {
            continue;
        }
        if !Arc::ptr_eq(script, &export.package) && dependency_on(analysis, &export.path).is_none()
        {
            continue;
        }
        for file in included(workspace, analysis).into_iter().chain([script.clone()]) {
            if !seen.contains(&file.real_path()) {
                seen.push(file.real_path());
                joined.push(file);
            }
        }
    }
    joined
}
