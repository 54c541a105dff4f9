//! A failure at run time, with the calls that led to it.

use std::{collections::HashMap, fmt::Write as _, sync::Arc};

use mote_interpreter::TraceEntry;

use super::{
    Script, Stream,
    full::{Finding, Renderer},
    printable,
};

/// Of a longer call stack, only this many lines from each end are shown.
const SHOWN_CALLS: usize = 10;

pub(crate) fn failure(message: &str, trace: &[TraceEntry]) -> String {
    let Some(innermost) = trace.first() else { return format!("error: {}\n", printable(message)) };
    let script = Script::new(&innermost.source.name, &innermost.source.text);
    let mut out = Renderer::new(&script, Stream::Stderr.has_color())
        .render(&Finding::error(message, innermost.range));
    if trace.len() == 1 {
        return out;
    }

    out += "call stack:\n";
    let mut scripts = HashMap::new();
    let runs: Vec<_> =
        trace.chunk_by(|a, b| a.range == b.range && Arc::ptr_eq(&a.source, &b.source)).collect();
    let hidden = SHOWN_CALLS..runs.len().saturating_sub(SHOWN_CALLS);
    for (index, run) in runs.iter().enumerate() {
        if hidden.contains(&index) {
            if index == hidden.start {
                _ = writeln!(
                    out,
                    "  ... {} more calls",
                    runs[hidden.clone()].iter().map(|it| it.len()).sum::<usize>()
                );
            }
            continue;
        }
        let TraceEntry { function, source, range } = &run[0];
        let script = scripts
            .entry(Arc::as_ptr(source))
            .or_insert_with(|| Script::new(&source.name, &source.text));
        let (line, column) = script.line_and_column(range.start());
        let place =
            function.as_ref().map_or("at the top level".to_owned(), |name| format!("in {name}"));
        let repeats = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
        _ = writeln!(out, "  {}:{line}:{column}: {place}{repeats}", printable(&source.name));
    }
    out
}
