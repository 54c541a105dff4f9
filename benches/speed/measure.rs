//! The time and the memory that a command takes.

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
    time::Instant,
};

/// A command that can be run again and again.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    words: Vec<OsString>,
    folder: PathBuf,
}

pub(crate) fn mote_binary() -> PathBuf {
    let named = env::var_os("MOTE_BINARY").unwrap_or(env!("CARGO_BIN_EXE_mote").into());
    std::path::absolute(named).unwrap()
}

impl Job {
    /// `None` if the first word of `line` is neither `mote` nor on `PATH`.
    pub(crate) fn new(line: &str, folder: &Path) -> Option<Self> {
        let mut words: Vec<OsString> = line.split(' ').map(Into::into).collect();
        let on_path = || {
            env::split_paths(&env::var_os("PATH")?)
                .map(|it| it.join(&words[0]))
                .find(|it| it.is_file())
        };
        words[0] = if words[0] == "mote" { mote_binary() } else { on_path()? }.into();
        Some(Self { words, folder: folder.to_owned() })
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).current_dir(&self.folder).stdin(Stdio::null());
        command
    }

    pub(crate) fn output(&self) -> Output {
        self.command().output().unwrap()
    }

    pub(crate) fn seconds(&self) -> f64 {
        let start = Instant::now();
        self.command().stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
        start.elapsed().as_secs_f64()
    }

    /// Peak resident memory in MiB, by GNU time: a child of this process would count this one's too.
    pub(crate) fn memory(&self) -> f64 {
        let peak = || {
            let mut timed = Self::new("time -f %M", &self.folder)?;
            timed.words.extend(self.words.iter().cloned());
            let report = timed.command().stdout(Stdio::null()).output().ok()?.stderr;
            String::from_utf8_lossy(&report).lines().last()?.parse::<f64>().ok()
        };
        peak().unwrap_or(f64::NAN) / 1024.0
    }
}

/// Each job's best time in seconds. They take turns, so that a busy moment slows them all.
pub(crate) fn race(jobs: &[&Job], rounds: usize) -> Vec<f64> {
    /// A job that takes this long is steady enough at its first run.
    const SLOW: f64 = 3.0;
    let mut best: Vec<_> = jobs.iter().map(|job| job.seconds()).collect();
    for _ in 1..rounds {
        for (job, best) in jobs.iter().zip(&mut best).filter(|(_, best)| **best < SLOW) {
            *best = best.min(job.seconds());
        }
    }
    best
}
