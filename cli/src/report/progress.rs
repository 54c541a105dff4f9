//! How far a long run has come.

use std::{
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Anything shorter is over before a bar could be read.
const DELAY: Duration = Duration::from_millis(400);

/// Does `work`, which calls its argument after each of `files`. A terminal shows a bar meanwhile.
pub(crate) fn with_progress<T>(files: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let terminal = ProgressDrawTarget::stderr();
    if terminal.is_hidden() {
        return work(&|| {});
    }
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files")
        .expect("the template is well-formed");
    let bar = ProgressBar::with_draw_target(Some(files as u64), ProgressDrawTarget::hidden());
    let (bar, (finished, wait)) = (&bar.with_style(style), mpsc::channel::<()>());
    let result = thread::scope(|scope| {
        scope.spawn(move || {
            if wait.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(terminal);
                bar.tick();
            }
        });
        let _finished = finished;
        work(&|| bar.inc(1))
    });
    bar.finish_and_clear();
    result
}
