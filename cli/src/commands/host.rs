//! `mote host`.

use std::path::{Path, PathBuf};

use mote_project::{Imported, import_host};

use crate::{
    Status,
    report::{self, Stream, counted, printable},
};

pub(crate) fn import(files: &[PathBuf], output: Option<&Path>) -> Status {
    let Imported { path, found, added, unreadable } = match import_host(files, output) {
        Ok(imported) => imported,
        Err(error) => return report::project_errors([&error]),
    };
    let shown = |path: &Path| printable(&path.display().to_string());
    for (file, line) in unreadable {
        Stream::Stderr.write(format!(
            "{}:{line}: warning: the name here is not a literal; add it by hand\n",
            shown(&file)
        ));
    }
    Stream::Stderr.write(match found {
        0 => "warning: no registrations were found\n".to_owned(),
        _ => format!(
            "Read {}: {} added to {}.\n",
            counted(found, "registration"),
            counted(added, "name"),
            shown(&path)
        ),
    });
    Status::Fine
}
