//! `mote repl`.

use std::{
    env,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use mote_analyzer::{Analysis, Environment, rules::Levels};
use mote_interpreter::{Cause, Interpreter, RuntimeError, SystemHost};
use mote_project::Projects;
use mote_syntax::{Edit, Language, SyntaxErrorKind};
use rustyline::{
    Completer, Editor, Helper, Highlighter, Hinter,
    error::ReadlineError,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};

use crate::{
    Status,
    report::{self, Stream},
};

/// Tells the line editor whether Enter ends the entry.
#[derive(Completer, Helper, Highlighter, Hinter)]
struct Entries(Language);

impl Validator for Entries {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if is_unfinished(context.input(), self.0) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

pub(crate) fn repl(language: Language) -> Status {
    let projects = Projects::default();
    let settings = match projects.settings(Path::new("<entry>")) {
        Ok(settings) => settings,
        Err(error) => return report::project_errors([&error]),
    };
    let environment = Environment { shares_globals: true, ..settings.environment(language) };
    let mut interpreter = Interpreter::new(environment, SystemHost::new(false));
    if let Err(error) = settings.extensions.iter().try_for_each(|it| interpreter.load_extension(it))
    {
        return report::trouble(&error.to_string());
    }
    session(interpreter, language)
        .unwrap_or_else(|error| report::trouble(&format!("cannot read the input: {error}")))
}

fn session(mut interpreter: Interpreter, language: Language) -> rustyline::Result<Status> {
    let mut editor = Editor::<Entries, FileHistory>::new()?;
    editor.set_helper(Some(Entries(language)));

    let is_interactive = io::stdin().is_terminal();
    let history = history_path(language).filter(|_| is_interactive);
    // History is a convenience: a file that cannot be read or written is no reason to stop.
    _ = history.as_ref().map(|path| editor.load_history(path));
    if is_interactive {
        let interrupter = interpreter.interrupter();
        _ = ctrlc::set_handler(move || interrupter.interrupt());
        Stream::Stdout.write(format!(
            "mote {}, {language}. Ctrl-C cancels; Ctrl-D leaves.\n",
            env!("CARGO_PKG_VERSION")
        ));
    }
    for number in 1_u64.. {
        let read = if is_interactive { editor.readline("> ") } else { read_piped(language) };
        let entry = match read {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(error),
        };
        editor.add_history_entry(&entry)?;
        _ = history.as_ref().map(|path| editor.append_history(path));
        evaluate(
            &mut interpreter,
            &format!("<entry {number}>"),
            &with_final_semicolon(&entry, language),
        );
    }
    Ok(Status::Fine)
}

/// The next entry of input that is not a terminal. At the end, that is whatever is left.
fn read_piped(language: Language) -> rustyline::Result<String> {
    let mut entry = String::new();
    while io::stdin().read_line(&mut entry)? > 0 && is_unfinished(entry.trim_end(), language) {}
    if entry.is_empty() { Err(ReadlineError::Eof) } else { Ok(entry.trim_end().to_owned()) }
}

fn evaluate(interpreter: &mut Interpreter, name: &str, entry: &str) {
    let script = Analysis::new(entry, interpreter.environment());
    if let Some(errors) = report::errors(name, entry, script.refusals(&Levels::default())) {
        Stream::Stderr.write(errors);
        return;
    }
    interpreter.interrupter().reset();
    match interpreter.run(name, &script) {
        Ok(value) => Stream::Stdout.write(value.map_or_else(String::new, |value| value + "\n")),
        Err(RuntimeError { cause: Cause::Exit(status), .. }) => std::process::exit(status),
        Err(error) => {
            Stream::Stderr.write(report::runtime::failure(&error.to_string(), &error.trace))
        }
    };
}

fn history_path(language: Language) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    let folder = state.join("mote");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("history-{}", language.id())))
}

/// `entry`, with the `;` that nobody wants to type at a prompt.
fn with_final_semicolon(entry: &str, language: Language) -> String {
    let tree = mote_syntax::parse(entry, language);
    let last =
        tree.errors().last().filter(|it| it.kind == SyntaxErrorKind::Malformed && it.is_repaired());
    let fix =
        last.filter(|it| tree.token_after(it.range.end()).is_none()).and_then(|it| it.fix.as_ref());
    Edit::apply_all(fix.into_iter().flat_map(|fix| &fix.edits), entry)
}

/// Whether more lines could make `entry` whole: a bracket or a comment is open, or all that is
/// wrong is what is missing at its end.
fn is_unfinished(entry: &str, language: Language) -> bool {
    let entry = with_final_semicolon(entry, language);
    let tree = mote_syntax::parse(&entry, language);
    let Some(first) = tree.errors().first() else { return false };
    let open_brackets: i32 = tree
        .root()
        .leaves()
        .map(|it| i32::from(it.kind().is_opener()) - i32::from(it.kind().is_closer()))
        .sum();
    let culprit = &entry[first.range];
    let is_at_end = first.range.is_empty() && tree.token_after(first.range.end()).is_none();
    is_at_end
        || culprit == "/*"
        || first.message.contains("has no `")
        || culprit == "{" && open_brackets > 0
        || tree.errors().len() > 1 && open_brackets > 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enter_ends_an_entry_unless_more_could_complete_it() {
        for unfinished in
            ["fn f() {", "fn f() {\nlet a = 1;", "[1,", "1 +", "if (a)", "/* a", "f({\n"]
        {
            assert!(is_unfinished(unfinished, Language::ZSlip), "{unfinished}");
        }
        for finished in ["", "1 + 2", "let a = 1 // one", "f(1))", "print('a", "1 + * 2"] {
            assert!(!is_unfinished(finished, Language::ZSlip), "{finished}");
        }
    }
}
