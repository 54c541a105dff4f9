//! `mote host`.

use std::path::{Path, PathBuf};

use mote_project::{Doubt, Imported, Warning, import_host};

use crate::{
    Status,
    report::{self, Stream, counted, printable},
};

pub(crate) fn import(files: &[PathBuf], output: Option<&Path>) -> Status {
    let Imported { path, found, added, wrench_version, recorded_mode, warnings } =
        match import_host(files, output) {
            Ok(imported) => imported,
            Err(error) => return report::project_errors([&error]),
        };
    warn(&warnings);
    Stream::Stderr.write(match found {
        0 if added == 0 => "warning: no registrations were found\n".to_owned(),
        _ => format!(
            "Read {}: {} added to {}.\n",
            counted(found, "registration"),
            counted(added, "name"),
            shown(&path)
        ),
    });
    if let Some(version) = wrench_version {
        Stream::Stderr.write(format!("The firmware has wrench {version}.\n"));
    }
    if let Some((mode, config)) = recorded_mode {
        Stream::Stderr
            .write(format!("The firmware compiles {mode}: {} now says so.\n", shown(&config)));
    }
    Status::Fine
}

fn shown(path: &Path) -> String {
    printable(&path.display().to_string())
}

pub(super) fn warn(warnings: &[Warning]) {
    for Warning { file, line, doubt } in warnings {
        let message = match doubt {
            Doubt::ComputedName => "the name here is not a literal; add it by hand".to_owned(),
            Doubt::ComputedEntryPoint => {
                "the name here is not a literal, so the entry points cannot all be listed"
                    .to_owned()
            }
            Doubt::UnreachableConstant(name) => {
                format!("no script can read `{name}`: a constant needs a name like `board::{name}`")
            }
        };
        Stream::Stderr.write(format!("{}:{line}: warning: {}\n", shown(file), printable(&message)));
    }
}
