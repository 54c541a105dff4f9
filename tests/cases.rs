//! The conformance cases. A script under `cases/LANGUAGE/KIND/` is a test, by these rules:
//!
//! - `run`: passes `check`, prints `NAME.out`, and prints the same after `fmt`.
//! - `run-2017`: the same, in CovScript's edition of 2017.
//! - `reject`: fails `check`, with its first error on the line that `NAME.err` starts with.
//! - `fail`: passes `check`, and stops `run` at that line.
//!
//! A script with neither file is there for a case to import.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use libtest_mimic::{Arguments, Trial};
use mote_syntax::Language;

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let scripts =
        entries(&root).flat_map(|language| entries(&language)).flat_map(|kind| entries(&kind));
    let is_script = |path: &PathBuf| {
        path.extension().and_then(|it| Language::from_extension(it.to_str()?)).is_some()
            && ["out", "err"].iter().any(|it| path.with_extension(it).exists())
    };
    let mut trials: Vec<_> = scripts
        .filter(is_script)
        .map(|script| {
            Trial::test(script.strip_prefix(&root).unwrap().display().to_string(), move || {
                Case::new(script).test();
                Ok(())
            })
        })
        .collect();
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

struct Case {
    script: PathBuf,
    name: String,
    /// A copy of the case's folder: scripts may write files.
    scratch: tempfile::TempDir,
}

impl Case {
    fn new(script: PathBuf) -> Self {
        let scratch = tempfile::tempdir().unwrap();
        for file in entries(script.parent().unwrap()) {
            fs::copy(&file, scratch.path().join(file.file_name().unwrap())).unwrap();
        }
        Self { name: script.file_name().unwrap().display().to_string(), script, scratch }
    }

    fn lang(&self) -> &[&str] {
        if self.script.parent().unwrap().ends_with("run-2017") {
            &["--lang", "covscript-2017"]
        } else {
            &[]
        }
    }

    #[track_caller]
    fn mote(&self, args: &[&str], status: i32) -> (String, String) {
        let command = Command::new(env!("CARGO_BIN_EXE_mote"))
            .args(args)
            .args(self.lang())
            .arg(&self.name)
            .current_dir(&self.scratch)
            .output();
        let Output { status: actual, stdout, stderr } = command.unwrap();
        let (stdout, stderr) = (
            String::from_utf8_lossy(&stdout).into_owned(),
            String::from_utf8_lossy(&stderr).into_owned(),
        );
        assert_eq!(actual.code(), Some(status), "mote {args:?}\n{stdout}{stderr}");
        (stdout, stderr)
    }

    /// Asserts that the first place named in `report` is the line that `NAME.err` starts with.
    #[track_caller]
    fn assert_blames_expected_line(&self, report: &str) {
        let expected = fs::read_to_string(self.script.with_extension("err")).unwrap();
        let line = report
            .split_once(&format!("{}:", self.name))
            .and_then(|(_, place)| place.split(':').next());
        assert_eq!(line, expected.split_whitespace().next(), "{report}");
    }

    fn test(&self) {
        match self.script.parent().unwrap().file_name().unwrap().to_str().unwrap() {
            "run" | "run-2017" => {
                let expected = fs::read_to_string(self.script.with_extension("out")).unwrap();
                self.mote(&["check"], 0);
                assert_eq!(self.mote(&["run"], 0).0, expected);
                self.mote(&["fmt"], 0);
                self.mote(&["fmt", "--check"], 0);
                assert_eq!(self.mote(&["run"], 0).0, expected, "after formatting");
            }
            "reject" => {
                let (report, _) = self.mote(&["check", "--output-format", "short"], 1);
                self.assert_blames_expected_line(
                    report.lines().find(|line| line.contains(": error[")).unwrap(),
                );
            }
            "fail" => {
                self.mote(&["check"], 0);
                self.assert_blames_expected_line(&self.mote(&["run"], 1).1);
            }
            other => panic!("unknown kind of case `{other}`"),
        }
    }
}
