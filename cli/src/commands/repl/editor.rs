//! The prompt on a terminal: editing, completion and history.

use std::{env, path::PathBuf};

use mote_analyzer::{Analysis, Environment};
use mote_syntax::{Language, TextSize};
use rustyline::{
    CompletionType, Config, Context, Editor, Helper, Highlighter, Hinter,
    completion::Completer,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};

use super::{commands, entry::is_unfinished};

const INDENT: &str = "    ";

pub(super) struct Prompt {
    editor: Editor<Assistant, FileHistory>,
    /// History is a convenience: a file that cannot be read or written is no reason to stop.
    history: Option<PathBuf>,
}

/// Knows what the entries so far have declared.
#[derive(Helper, Highlighter, Hinter)]
struct Assistant(Environment);

impl Prompt {
    pub(super) fn new(language: Language) -> rustyline::Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config)?;
        let history = history_path(language);
        if let Some(path) = &history {
            _ = editor.load_history(path);
        }
        Ok(Self { editor, history })
    }

    pub(super) fn read(&mut self, environment: Environment) -> rustyline::Result<String> {
        self.editor.set_helper(Some(Assistant(environment)));
        let entry = self.editor.readline("> ")?;
        self.editor.add_history_entry(&entry)?;
        if let Some(path) = &self.history {
            _ = self.editor.append_history(path);
        }
        Ok(entry)
    }
}

fn history_path(language: Language) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    let folder = state.join("mote");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("history-{}", language.id())))
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(context.input(), self.0.language) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        entry: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(completions(&self.0, entry, cursor))
    }
}

/// Where the word before the cursor starts, and what it could become.
fn completions(environment: &Environment, entry: &str, cursor: usize) -> (usize, Vec<String>) {
    let line = entry[..cursor].rsplit('\n').next().unwrap_or_default();
    if line.trim().is_empty() {
        return (cursor, vec![INDENT.to_owned()]);
    }
    let code = entry[..cursor].strip_prefix("help ").unwrap_or(&entry[..cursor]);
    let at_end =
        |code: &str| Analysis::new(code, environment.clone()).completions(TextSize::of(code));
    let (before, typed) = code.split_at(at_end(code).0.start().into());
    // In Melang, half a word such as `Impo` would declare a variable and be offered itself.
    let (_, found) = at_end(before);
    let mut words: Vec<String> = found.into_iter().map(|it| it.label).collect();
    if typed == entry {
        words.extend(commands::NAMES.map(str::to_owned));
    }
    words.retain(|it| it.starts_with(typed));
    words.sort();
    words.dedup();
    (cursor - typed.len(), words)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complete(language: Language, entry: &str) -> Vec<String> {
        let (start, words) = completions(&Environment::standard(language), entry, entry.len());
        words.iter().map(|word| format!("{}{word}", &entry[..start])).collect()
    }

    #[test]
    fn tab_completes_the_library_of_each_language() {
        for (language, typed, whole) in [
            (Language::ZSlip, "'温' + time.sle", "'温' + time.sleep"),
            (Language::Wrench, "math::sqr", "math::sqrt"),
            (Language::FScript, "help array_rev", "help array_reverse"),
            (Language::CovScript, "system.out.printl", "system.out.println"),
            (Language::Melang, "Impo", "Import"),
        ] {
            assert_eq!(complete(language, typed), [whole]);
        }
    }

    #[test]
    fn tab_completes_a_command_and_indents_an_empty_line() {
        assert_eq!(complete(Language::ZSlip, "hel"), ["help"]);
        assert_eq!(complete(Language::ZSlip, "fn f() {\n"), ["fn f() {\n    "]);
    }
}
