//! What the checker and the editor know of the files around a script. A run knows none of it, so
//! that what a script does depends only on the files that it names.

pub(crate) mod includers;
pub(crate) mod loads;
mod neighbour;
pub(crate) mod uses;

use std::{any::Any, fmt::Debug, sync::Arc};

pub use self::neighbour::Neighbour;
use crate::{Analysis, Environment, packages::Package};

/// The project, as one of its scripts sees it.
pub trait Project: Debug + Send + Sync {
    /// The other scripts in the same language, in order of path.
    fn neighbours(&self) -> &[Arc<Neighbour>];

    /// The scripts that include this one, however indirectly, and the other files that those
    /// include. The nearest come first.
    fn includers(&self, script: &Environment) -> Vec<Arc<Package>>;

    /// The file that the script is likely to get when it loads `path` while it runs.
    fn load(&self, path: &str, script: &Environment) -> Option<Arc<Package>>;

    /// The names that `import` would find, in order.
    fn package_names(&self) -> Vec<String>;

    /// The scripts and folders in the folder that the script calls `path`, in order. A folder's
    /// name ends with `/`.
    fn entries(&self, path: &str) -> Vec<String>;

    /// The application that the file is a resource of, in a type of its language's own.
    fn application(&self) -> Option<&dyn Any> {
        None
    }
}

impl Analysis {
    pub(crate) fn neighbours(&self) -> &[Arc<Neighbour>] {
        self.environment.project.as_ref().map_or(&[], |it| it.neighbours())
    }

    /// Whether a script that may share values with this one gives anything a member called `name`.
    pub(crate) fn project_has_member(&self, name: &str) -> bool {
        self.traits().has_packages && self.neighbours().iter().any(|it| it.has_member(name))
    }

    /// Whether such a script reads a member called `name`.
    pub(crate) fn project_reads_member(&self, name: &str) -> bool {
        self.traits().has_packages && self.neighbours().iter().any(|it| it.reads_member(name))
    }
}
