//! Breakpoints, by file and line. Lines count from 0.

use std::{
    collections::{BTreeMap, HashMap},
    path::{Path, PathBuf},
};

use dapts::{BreakpointReason, SetBreakpointsArguments, SetBreakpointsResponse, SourceBreakpoint};
use mote_analyzer::Analysis;
use mote_interpreter::debug;
use mote_project::Projects;
use mote_syntax::{Language, LineIndex};

use super::{
    client::{Client, path_of},
    hit_count::HitCount,
};
use crate::inputs::Input;

#[derive(Clone)]
pub(super) struct Breakpoint {
    pub(super) id: u64,
    pub(super) rule: Rule,
}

#[derive(Clone, PartialEq)]
pub(super) struct Rule {
    line: u32,
    pub(super) condition: Option<String>,
    /// Of the times that the condition holds.
    pub(super) hit_count: Option<HitCount>,
    /// If it is set, this is shown and the script goes on. What stands in braces is evaluated.
    pub(super) log_message: Option<String>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    by_file: HashMap<PathBuf, Vec<Breakpoint>>,
    last_id: u64,
    /// The one that `launch` names.
    pub(super) language: Option<Language>,
}

/// One spelling for each file.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Where breakpoints can stand in one file.
enum Code {
    /// From each line on which the script can stop, to the last line of that statement.
    Lines(BTreeMap<u32, u32>),
    /// Only a `launch` that is still to come can name the file's language.
    Unknown,
    Unreadable(String),
}

impl Code {
    fn of(path: &Path, language: Option<Language>) -> Self {
        if !path.is_file() {
            return Self::Unreadable("there is no such file".to_owned());
        }
        let projects = Projects::default();
        let Ok(input) = Input::named(path, language, &projects) else { return Self::Unknown };
        let text = match input.read() {
            Ok(file) => file.text,
            Err(error) => return Self::Unreadable(error.to_string()),
        };
        let index = LineIndex::new(&text);
        let mut lines = BTreeMap::new();
        for stop in debug::stops(&Analysis::new(text.as_str(), input.environment(&text))) {
            let first = index.line(stop.range.start());
            let last = if stop.is_simple { index.line(stop.range.end()) } else { first };
            lines.insert(first, last);
        }
        Self::Lines(lines)
    }

    /// The first line of the statement that `line` is part of, or else of the next one.
    fn place(&self, line: u32) -> Result<u32, String> {
        let lines = match self {
            Self::Lines(lines) => lines,
            Self::Unknown => return Ok(line),
            Self::Unreadable(reason) => return Err(reason.clone()),
        };
        let around = lines.range(..=line).next_back().filter(|&(_, &last)| line <= last);
        let (&first, _) =
            around.or(lines.range(line..).next()).ok_or("there is no code from here on")?;
        Ok(first)
    }
}

impl Rule {
    fn new(wanted: SourceBreakpoint, code: &Code, client: Client) -> Result<Self, String> {
        let given = |text: Option<String>| text.filter(|it| !it.trim().is_empty());
        Ok(Self {
            line: code.place(wanted.line.saturating_sub(client.first_line))?,
            condition: given(wanted.condition),
            hit_count: given(wanted.hit_condition).map(|it| it.parse()).transpose()?,
            log_message: given(wanted.log_message),
        })
    }
}

impl Breakpoints {
    /// Replaces those of one file.
    pub(super) fn set(
        &mut self,
        wanted: SetBreakpointsArguments,
        client: Client,
    ) -> Result<SetBreakpointsResponse, String> {
        let path = path_of(&wanted.source.path.ok_or("a breakpoint needs a file")?);
        let code = Code::of(&path, self.language);
        let mut earlier = self.by_file.remove(&identity(&path)).unwrap_or_default();
        let mut placed = Vec::new();
        let mut answers = Vec::new();
        for wanted in wanted.breakpoints.unwrap_or_default() {
            answers.push(match Rule::new(wanted, &code, client) {
                Ok(rule) => {
                    let line = Some(rule.line.saturating_add(client.first_line));
                    let id = self.id_for(&rule, &mut earlier);
                    placed.push(Breakpoint { id, rule });
                    dapts::Breakpoint { verified: true, id: Some(id), line, ..Default::default() }
                }
                Err(reason) => dapts::Breakpoint {
                    message: Some(reason),
                    reason: Some(BreakpointReason::Failed),
                    ..Default::default()
                },
            });
        }
        self.by_file.insert(identity(&path), placed);
        Ok(SetBreakpointsResponse { breakpoints: answers })
    }

    /// One that has not changed keeps its number, and with that its hits so far.
    fn id_for(&mut self, rule: &Rule, earlier: &mut Vec<Breakpoint>) -> u64 {
        if let Some(same) = earlier.iter().position(|it| it.rule == *rule) {
            return earlier.remove(same).id;
        }
        self.last_id += 1;
        self.last_id
    }

    pub(super) fn at(&self, file: &Path, line: u32) -> Vec<Breakpoint> {
        let is_here = |it: &&Breakpoint| it.rule.line == line;
        // This runs for each statement, and comparing lines is much quicker than hashing a path.
        if !self.by_file.values().flatten().any(|it| is_here(&it)) {
            return Vec::new();
        }
        self.by_file.get(file).into_iter().flatten().filter(is_here).cloned().collect()
    }
}
