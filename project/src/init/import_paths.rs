//! The folders that hold what the scripts import or include, and would not find by themselves.

use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
};

use mote_analyzer::{packages::Found, project::Neighbour};

use super::{Plan, Survey, survey::Script, with_slashes};
use crate::Error;

pub(super) fn add(survey: &Survey, plan: &mut Plan) -> Result<(), Error> {
    let mut folders: Vec<&Path> = Vec::new();
    for script in &survey.scripts {
        for wanted in missing_files(script, &survey.root) {
            if !folders.iter().any(|it| survey.root.join(it).join(&wanted).exists()) {
                folders.extend(nearest_folder_with(&wanted, script, survey));
            }
        }
    }
    let folders = folders.into_iter().map(with_slashes).collect();
    let comment = "Where the files that scripts import or include are.";
    plan.add_list("import-paths", folders, "Import paths", comment);
    Ok(())
}

/// A package is found beside its importer, and an included file from any folder above as well.
fn missing_files(script: &Script, root: &Path) -> Vec<PathBuf> {
    let Script { path, analysis, .. } = script;
    if !analysis.traits().has_packages {
        return Vec::new();
    }
    let is_within = |levels: usize, file: &Path| {
        path.ancestors().skip(1).take(levels).any(|it| root.join(it).join(file).exists())
    };
    let imports = analysis.imports.iter().filter(|it| matches!(it.found, Found::Missing));
    let packages = imports.map(|it| PathBuf::from(format!("{}.csp", it.package.text)));
    let neighbour =
        Neighbour::new(path.clone(), analysis.text.clone(), analysis.environment.clone());
    let included = neighbour.includes().iter().filter(|it| !it.starts_with('@')).map(PathBuf::from);
    let packages = packages.filter(|it| !is_within(1, it));
    packages.chain(included.filter(|it| !is_within(usize::MAX, it))).collect()
}

fn nearest_folder_with<'a>(wanted: &Path, script: &Script, survey: &'a Survey) -> Option<&'a Path> {
    let own = survey.scripts.iter().map(|it| &it.path);
    let files = own.chain(survey.vendored.iter().map(|(_, file)| file));
    let folders = files
        .filter(|it| it.ends_with(wanted))
        .filter_map(|it| it.ancestors().nth(wanted.iter().count()));
    let shared =
        |folder: &Path| folder.iter().zip(&script.path).take_while(|(a, b)| a == b).count();
    folders.min_by_key(|it| (Reverse(shared(it)), it.iter().count()))
}
