//! Working on many scripts at once.

use std::collections::HashSet;

use mote_project::Error;
use rayon::prelude::*;

use crate::{
    args::InputArgs,
    inputs::{self, Input, Inputs},
    report::{Stream, counted, progress::with_progress},
};

pub(crate) struct Batch<T> {
    /// In the order of the inputs.
    pub(crate) results: Vec<T>,
    /// Why the work could not be done for some files. Each reason is here once, though a bad
    /// `mote.toml` is met by every file under it.
    pub(crate) failures: Vec<Error>,
    /// Standard input, if `--force-exclude` has ruled it out.
    pub(crate) excluded_stdin: Vec<u8>,
}

/// Does `work` on each script in parallel. `work` gives `None` for a file that is no concern of its.
pub(crate) fn run<T: Send>(
    args: &InputArgs,
    work: impl Fn(&Input) -> Result<Option<T>, Error> + Sync,
) -> Batch<T> {
    let Inputs { scripts, excluded_stdin } = inputs::collect(args);
    let outcomes: Vec<_> = with_progress(scripts.len(), |advance| {
        let outcome = |input: Input| Ok((work(&input)?, input.is_container()));
        scripts
            .into_par_iter()
            .map(|input| input.and_then(outcome))
            .inspect(|_| advance())
            .collect()
    });

    let mut batch = Batch { results: Vec::new(), failures: Vec::new(), excluded_stdin };
    let mut passed_over = 0;
    let mut reasons = HashSet::new();
    for outcome in outcomes {
        match outcome {
            Ok((Some(result), _)) => batch.results.push(result),
            // Most XML and C has no scripts in it, which is not worth a word.
            Ok((None, is_container)) => passed_over += usize::from(!is_container),
            Err(error) if reasons.insert(error.to_string()) => batch.failures.push(error),
            Err(_) => {}
        }
    }
    if passed_over > 0 {
        Stream::Stderr
            .write(format!("Passed over {} in other languages.\n", counted(passed_over, "file")));
    }
    if batch.results.is_empty() && batch.failures.is_empty() && !args.force_exclude {
        Stream::Stderr.write("warning: no scripts were found\n");
    }
    batch
}

/// Has a signal that ends the process wait for the files that are being written.
#[cfg(unix)]
pub(crate) fn finish_writes_when_interrupted() {
    use signal_hook::{
        consts::{SIGINT, SIGTERM},
        iterator::Signals,
        low_level::emulate_default_handler,
    };

    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            mote_project::between_writes(|| _ = emulate_default_handler(signal));
        }
    });
}

#[cfg(not(unix))]
pub(crate) fn finish_writes_when_interrupted() {
    /// What a shell gives a process that Ctrl-C has ended.
    const INTERRUPTED: i32 = 130;
    _ = ctrlc::set_handler(|| mote_project::between_writes(|| std::process::exit(INTERRUPTED)));
}
