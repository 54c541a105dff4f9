//! The implementation of what the analyzer declares.

mod builtins;
mod ciphers;
mod cron;
mod files;
mod http;
mod intrinsics;
mod json;
mod mathematics;
mod messages;
mod net;
mod processes;
mod strings;
mod sys;

use std::{path::Path, time::Duration};

use crate::{
    error::Result,
    native::{self, NativeFn},
    runtime::Runtime,
    value::Value,
};

const TABLES: [&[(&str, NativeFn)]; 12] = [
    builtins::FUNCTIONS,
    ciphers::FUNCTIONS,
    files::FUNCTIONS,
    http::FUNCTIONS,
    intrinsics::FUNCTIONS,
    json::FUNCTIONS,
    mathematics::FUNCTIONS,
    messages::FUNCTIONS,
    net::FUNCTIONS,
    processes::FUNCTIONS,
    strings::FUNCTIONS,
    sys::FUNCTIONS,
];

pub(super) fn function(name: &str) -> Option<NativeFn> {
    native::find(&TABLES, name)
}

/// What the library keeps between calls, for all tasks.
#[derive(Default)]
struct State {
    watches: intrinsics::Watches,
    mail: messages::Mail,
    sockets: net::Sockets,
    commands: processes::Commands,
    /// The tasks that have subscribed to the host's pipe.
    listeners: Vec<usize>,
    files_opened: i64,
}

fn state(runtime: &mut Runtime) -> &mut State {
    runtime.library_state()
}

/// An argument that may be left out, and then is nil.
fn optional(args: &[Value], position: usize) -> Value {
    args.get(position).map(Value::plain).unwrap_or_default()
}

/// An argument that is declared as an int.
fn int(value: &Value) -> i64 {
    value.plain().int().unwrap_or_default()
}

fn lossy(value: &Value) -> Result<String> {
    Ok(String::from_utf8_lossy(native::bytes(&value.plain())?).into_owned())
}

/// A timeout of `unit`s, unless the argument is nil or negative.
fn timeout(args: &[Value], position: usize, unit: fn(u64) -> Duration) -> Option<Duration> {
    optional(args, position).int().and_then(|it| u64::try_from(it).ok()).map(unit)
}

/// `path`, with the script's folder for a leading `@`.
fn located(runtime: &Runtime, path: &str) -> String {
    let folder = Path::new(&runtime.script_name)
        .parent()
        .filter(|it| !it.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    path.strip_prefix('@')
        .map_or_else(|| path.to_owned(), |rest| format!("{}/{rest}", folder.display()))
}

#[cfg(test)]
mod tests {
    use mote_analyzer::{Environment, library::ItemKind};
    use mote_syntax::Language;

    use super::*;

    #[test]
    fn declarations_and_implementations_are_the_same_set() {
        let library = Environment::standard(Language::Melang).library;
        let functions = library
            .items()
            .map(|(_, it)| it)
            .filter(|it| matches!(it.kind, ItemKind::Function(_)) && it.owner() != Some("Mysql"));
        let mut declared: Vec<_> = functions.map(|it| it.name.as_str()).collect();
        let mut implemented: Vec<_> = TABLES
            .iter()
            .copied()
            .flatten()
            .map(|it| it.0)
            .filter(|it| !it.starts_with('#'))
            .collect();
        declared.sort_unstable();
        implemented.sort_unstable();
        assert_eq!(declared, implemented);
    }
}
