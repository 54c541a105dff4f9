//! The entries that speak to the REPL itself.

use mote_analyzer::{Analysis, Environment};
use mote_syntax::TextSize;

pub(super) const NAMES: [&str; 3] = ["help", "exit", "quit"];

pub(super) const HELP: &str = "\
Type code to run it. The value of an expression is shown, and the last `;` may be left out.

  help NAME           What the library says about a name
  exit, quit, Ctrl-D  Leave
  Tab                 Complete a name
  Up, Down, Ctrl-R    Earlier entries
  Ctrl-C              Cancel the entry, or stop it while it runs
";

pub(super) enum Command<'a> {
    Help,
    Describe(&'a str),
    Exit,
}

impl<'a> Command<'a> {
    /// A word that `is_declared` by the user's own code keeps that meaning.
    pub(super) fn parse(entry: &'a str, is_declared: impl Fn(&str) -> bool) -> Option<Self> {
        let entry = entry.trim().trim_end_matches(';');
        let entry = entry.strip_suffix("()").unwrap_or(entry);
        let words: Vec<_> = entry.split_whitespace().collect();
        let command = match words[..] {
            ["help"] => Self::Help,
            ["help", name] if name.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                Self::Describe(name)
            }
            ["exit" | "quit"] => Self::Exit,
            _ => return None,
        };
        (!is_declared(words[0])).then_some(command)
    }
}

/// The declaration of `name` and its documentation.
pub(super) fn describe(name: &str, environment: Environment) -> Result<String, String> {
    let listed = environment.library.find(name).map(|it| &environment.library[it]);
    let (code, doc) = match listed {
        Some(item) => (item.declaration(&environment), item.doc.to_string()),
        // What is reached through a value, such as CovScript's `system.out.println`.
        None => {
            let hover = Analysis::new(name, environment).hover(TextSize::of(name));
            let hover = hover.ok_or_else(|| format!("nothing is known about `{name}`"))?;
            (hover.code, hover.doc)
        }
    };
    Ok(format!("{}\n", format!("{code}\n{doc}").trim_end()))
}
