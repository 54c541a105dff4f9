//! One module for each command.

pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod explain;
pub(crate) mod fmt;
pub(crate) mod host;
pub(crate) mod repl;
pub(crate) mod run;

use std::sync::atomic::{AtomicUsize, Ordering};

use mote_project::Error;
use rayon::prelude::*;

use crate::{
    Status,
    args::InputArgs,
    inputs::{self, Input},
    report::{self, Stream, counted, progress::with_progress},
};

/// Does `work` on each script in parallel. Reports the files that it could not be done for, and
/// gives the others' results in order. `work` gives `None` for a file that is no concern of its.
fn for_each_script<T: Send>(
    args: &InputArgs,
    work: impl Fn(&Input) -> Result<Option<T>, Error> + Sync,
) -> (Vec<T>, Status) {
    let passed_over = AtomicUsize::new(0);
    let work = |input: Input| {
        let result = work(&input)?;
        passed_over.fetch_add(
            (result.is_none() && input.settings.container().is_none()).into(),
            Ordering::Relaxed,
        );
        Ok(result)
    };
    let inputs = inputs::collect(args);
    let results: Vec<_> = with_progress(inputs.len(), |advance| {
        let results = inputs.into_par_iter().map(|input| input.and_then(work).transpose());
        results.inspect(|_| advance()).flatten().collect()
    });
    if let count @ 1.. = passed_over.into_inner() {
        Stream::Stderr
            .write(format!("Passed over {} in other languages.\n", counted(count, "file")));
    }
    if results.is_empty() && !args.force_exclude {
        Stream::Stderr.write("warning: no scripts were found\n");
    }
    let status = report::project_errors(results.iter().filter_map(|result| result.as_ref().err()));
    (results.into_iter().flatten().collect(), status)
}
