//! The files that a sandboxed script may include or import: those of its own project.
//!
//! All else that it reaches for is denied by its host, while it runs.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use mote_analyzer::{
    Environment,
    packages::{Found, Package, Packages},
};
use mote_project::{CONFIG_FILE_NAME, Settings};
use mote_syntax::expansion::File;

/// It is the same for a file that does not exist, so that a script cannot tell which do.
const DENIED: &str =
    "the sandbox allows only the files of the script's project, and this is not one";

#[derive(Debug)]
struct Confined {
    packages: Arc<dyn Packages>,
    /// With symbolic links resolved.
    folders: Arc<[PathBuf]>,
}

pub(super) fn confine(environment: &mut Environment, settings: &Settings) {
    let Some(packages) = environment.packages.take() else { return };
    let folders = project_folder(&settings.path)
        .into_iter()
        .chain(settings.import_paths.iter().cloned())
        .filter_map(|it| it.canonicalize().ok());
    environment.packages = Some(Arc::new(Confined { packages, folders: folders.collect() }));
}

/// The folder of the script's `mote.toml`, or else its own.
fn project_folder(script: &Path) -> Option<PathBuf> {
    let own = std::path::absolute(script).ok()?.parent()?.canonicalize().ok()?;
    let configured = own.ancestors().find(|it| it.join(CONFIG_FILE_NAME).is_file());
    Some(configured.unwrap_or(&own).to_owned())
}

impl Confined {
    fn allows(&self, file: &Path) -> bool {
        file.canonicalize().is_ok_and(|file| self.folders.iter().any(|it| file.starts_with(it)))
    }

    /// Whether `package` is allowed, and so is all that it imports in turn.
    fn allows_package(&self, package: &Package) -> bool {
        let mut seen = HashSet::new();
        let mut todo = vec![package];
        while let Some(package) = todo.pop() {
            if !seen.insert(&package.path) {
                continue;
            }
            if !self.allows(&package.path) {
                return false;
            }
            for import in &package.analysis.imports {
                if let Found::Package(imported) = &import.found {
                    todo.push(imported);
                }
            }
        }
        true
    }

    fn screen(&self, found: Found) -> Found {
        match found {
            Found::Package(package) if !self.allows_package(&package) => {
                Found::Unreadable(DENIED.to_owned())
            }
            found => found,
        }
    }
}

impl Packages for Confined {
    fn find(&self, name: &str, importer: &Environment) -> Found {
        self.screen(self.packages.find(name, importer))
    }

    fn open(&self, path: &Path, importer: &Environment) -> Found {
        self.screen(self.packages.open(path, importer))
    }

    fn for_script(&self, path: &Path) -> Arc<dyn Packages> {
        Arc::new(Self { packages: self.packages.for_script(path), folders: self.folders.clone() })
    }

    fn read(&self, path: &str, from: &Path) -> Result<Vec<File>, String> {
        match self.packages.read(path, from) {
            Ok(files) if files.iter().all(|it| self.allows(&it.path)) => Ok(files),
            _ => Err(DENIED.to_owned()),
        }
    }
}
