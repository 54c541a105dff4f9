//! `mote init`.

use std::path::Path;

use mote_project::{Finding, Initialised, Outcome};

use crate::{
    Status,
    report::{self, Stream, counted, printable},
};

/// How many details of one finding are shown.
const MAX_DETAILS: usize = 6;

pub(crate) fn init(folder: &Path) -> Status {
    let Initialised { path, outcome, scripts, findings, warnings } =
        match mote_project::init(folder) {
            Ok(initialised) => initialised,
            Err(error) => return report::project_errors([&error]),
        };
    super::host::warn(&warnings);
    let scripts: Vec<_> = scripts
        .iter()
        .map(|(language, count)| format!("{language} in {}", counted(*count, "file")))
        .collect();
    let mut lines = vec![match scripts.is_empty() {
        true => "Found no scripts.".to_owned(),
        false => format!("Found {}.", scripts.join(", ")),
    }];
    lines.extend(findings.iter().map(describe));
    lines.push(match outcome {
        Outcome::Created => format!("Wrote {}.", path.display()),
        Outcome::Extended => format!("Added to {}.", path.display()),
        Outcome::Unchanged => format!("Left {} as it is.", path.display()),
    });
    Stream::Stdout.write(lines.iter().map(|it| printable(it) + "\n").collect::<String>())
}

fn describe(Finding { subject, details, is_written }: &Finding) -> String {
    let (shown, rest) = details.split_at(details.len().min(MAX_DETAILS));
    let mut line = format!("{subject}: {}", shown.join(", "));
    if !rest.is_empty() {
        line += &format!(" and {} more", rest.len());
    }
    if !is_written {
        line += " (the setting that is there is kept)";
    }
    line
}
