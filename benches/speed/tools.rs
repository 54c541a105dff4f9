//! `check` and `fmt` beside other languages' tools, and as their input grows.

use std::fs;

use mote_syntax::Language;
use tempfile::TempDir;

use crate::{
    corpus::{self, SIX},
    measure::{Job, race},
};

const FILES: usize = 200;
const COPIES: usize = 8;
const ROUNDS: usize = 7;
const COMMANDS: [&str; 2] = ["mote fmt --check", "mote check --output-format short"];

/// A command, the programs that it reads, and their extension.
const PEERS: [(&str, &str, &str); 4] = [
    ("biome format .", "js", "js"),
    ("ruff format --no-cache --check .", "python", "py"),
    ("ruff check --no-cache --output-format concise .", "python", "py"),
    ("stylua --check --output-format summary .", "lua", "lua"),
];

fn project(files: usize, extension: &str, text: &str) -> TempDir {
    let folder = tempfile::Builder::new().prefix("mote").tempdir().unwrap();
    for index in 0..files {
        fs::write(folder.path().join(format!("file{index}.{extension}")), text).unwrap();
    }
    folder
}

fn scripts(language: Language, files: usize, copies: usize) -> TempDir {
    let text: String = corpus::copies(language).take(copies * SIX.len()).collect();
    project(files, language.extensions()[0], &text)
}

pub(crate) fn compare() {
    let ours = scripts(Language::ZSlip, FILES, COPIES);
    let [fmt, check] = COMMANDS.map(|command| Job::new(command, ours.path()).unwrap());
    assert!(check.output().status.success(), "the scripts have errors");
    println!("{:50}{:>10}{:>10}{:>12}", "", "peer", "mote fmt", "mote check");
    for (command, id, extension) in PEERS {
        let theirs =
            project(FILES, extension, &corpus::six_programs(id, extension).concat().repeat(COPIES));
        let Some(peer) = Job::new(command, theirs.path()) else {
            println!("{command:50} not on PATH");
            continue;
        };
        let times = race(&[&peer, &fmt, &check], ROUNDS);
        let [fmt, check] = [times[1] / times[0], times[2] / times[0]];
        println!("{command:50}{:>7.0} ms{fmt:>10.2}{check:>12.2}", times[0] * 1e3);
    }
}

/// Ten times the input, first as more files and then as a larger one.
pub(crate) fn scale() {
    println!("{:46}{:>30}{:>30}", "", "50 to 500 files: time, MiB", "10k to 100k lines: time, MiB");
    for language in corpus::languages() {
        let lines: usize =
            corpus::copies(language).take(SIX.len()).map(|it| it.lines().count()).sum();
        let copies = 10_000 / lines;
        let pairs = [[(50, COPIES), (500, COPIES)], [(1, copies), (1, copies * 10)]]
            .map(|pair| pair.map(|(files, copies)| scripts(language, files, copies)));
        for command in COMMANDS {
            let growth = pairs.each_ref().map(|pair| {
                let [small, large] =
                    pair.each_ref().map(|it| Job::new(command, it.path()).unwrap());
                let times = race(&[&small, &large], ROUNDS);
                let ratio = times[1] / times[0];
                format!(
                    "{:>30}",
                    format!("{ratio:.1}x, {:.0} to {:.0}", small.memory(), large.memory())
                )
            });
            println!("{:12}{command:34}{}", language.to_string(), growth.concat());
        }
    }
}
