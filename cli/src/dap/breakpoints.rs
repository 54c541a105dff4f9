//! Breakpoints, by file and line.

use std::{
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
};

use mote_analyzer::Analysis;
use mote_project::Projects;
use mote_syntax::{Language, LineIndex};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::inputs::Input;

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Breakpoint {
    line: u32,
    pub(super) condition: Option<String>,
    /// If it is set, this is shown and the script goes on. What stands in braces is evaluated.
    pub(super) log_message: Option<String>,
}

/// Lines count from 0.
#[derive(Default)]
pub(super) struct Breakpoints {
    by_file: HashMap<PathBuf, Vec<Breakpoint>>,
    /// The one that `launch` names.
    pub(super) language: Option<Language>,
}

/// One spelling for each file.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The lines on which a statement starts; `None` if the file's language is not known.
fn lines_with_code(path: &Path, language: Option<Language>) -> Option<BTreeSet<u32>> {
    let projects = Projects::default();
    let input = Input::named(path, language, &projects).ok()?;
    let text = input.read().ok()?.text;
    let (lines, script) =
        (LineIndex::new(&text), Analysis::new(text.as_str(), input.environment(&text)));
    let running = script.expanded.as_ref().map_or(&script, |it| &it.analysis);
    let own = |range| {
        script.expanded.as_ref().map_or(Some(range), |it| {
            Some(it.expansion.locate(range)).filter(|it| it.file == 0).map(|it| it.range)
        })
    };
    Some(
        running
            .hir
            .stmts
            .values()
            .filter(|it| it.kind.is_a_step())
            .filter_map(|it| own(it.range))
            .map(|it| lines.line(it.start()))
            .collect(),
    )
}

impl Breakpoints {
    /// Answers `setBreakpoints`. One on a line without code moves down to the next that has some.
    pub(super) fn set(&mut self, arguments: &Value, first_line: u32) -> Result<Value, String> {
        let path =
            Path::new(arguments["source"]["path"].as_str().ok_or("a breakpoint needs a file")?);
        let wanted = Option::<Vec<Breakpoint>>::deserialize(&arguments["breakpoints"])
            .map_err(|error| error.to_string())?;
        let (code, mut placed, mut answers) =
            (lines_with_code(path, self.language), Vec::new(), Vec::new());
        for breakpoint in wanted.unwrap_or_default() {
            let asked = breakpoint.line.saturating_sub(first_line);
            let line = code.as_ref().map_or(Some(asked), |it| it.range(asked..).next().copied());
            answers.push(line.map_or(
                json!({ "verified": false, "message": "there is no code from here on" }),
                |line| json!({ "verified": true, "line": line + first_line }),
            ));
            placed.extend(line.map(|line| Breakpoint { line, ..breakpoint }));
        }
        self.by_file.insert(identity(path), placed);
        Ok(json!({ "breakpoints": answers }))
    }

    pub(super) fn at(&self, file: &Path, line: u32) -> Vec<Breakpoint> {
        self.by_file
            .values()
            .flatten()
            .find(|it| it.line == line)
            .and(self.by_file.get(file))
            .into_iter()
            .flatten()
            .filter(|it| it.line == line)
            .cloned()
            .collect()
    }
}
