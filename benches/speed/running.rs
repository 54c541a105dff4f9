//! The interpreter beside Lua, and beside each language's own implementation.

use std::fs;

use mote_syntax::Language;

use crate::{
    corpus::{self, SIX},
    measure::{Job, race},
};

const ROUNDS: usize = 7;
/// Programs that only some languages have. Lua has no big integers, so `factorial` races Python.
const OTHERS: [&str; 5] = ["closures", "crc", "methods", "strings", "factorial"];

/// What precedes a file's name to run it with the language's own implementation.
fn own_implementation(language: Language) -> Option<&'static str> {
    match language {
        Language::Wrench => Some("wrench r "),
        Language::FScript => Some("runFScript @"),
        Language::CovScript => Some("cs "),
        _ => None,
    }
}

/// `command` on a program, if both exist and it prints what it should.
fn program(command: &str, id: &str, name: &str, extension: &str) -> Option<Job> {
    let path =
        Some(corpus::folder(id).join(name).with_extension(extension)).filter(|it| it.exists())?;
    let job = Job::new(&format!("{command}{name}.{extension}"), path.parent()?)?;
    let is_right = job.output().stdout == fs::read(path.with_extension("out")).unwrap();
    assert!(is_right || !command.starts_with("mote"), "{job:?} printed something else");
    is_right.then_some(job)
}

/// Prints one row, and gives each job's time over the first peer's.
fn row(name: &str, language: Language) -> Option<[f64; 3]> {
    let native = |command| program(command, language.id(), name, language.extensions()[0]);
    let ours = native("mote run ")?;
    let peer = match name {
        "factorial" => program("python3 ", "python", name, "py"),
        _ => program("lua5.4 ", "lua", name, "lua"),
    }?;
    let others = [
        program("luajit -joff ", "lua", name, "lua"),
        own_implementation(language).and_then(native),
    ];
    let jobs: Vec<_> = [&ours, &peer].into_iter().chain(others.iter().flatten()).collect();
    let times = race(&jobs, ROUNDS);
    let mut rest = times[2..].iter();
    let [luajit, own] = others.map(|job| job.and_then(|_| rest.next()).map_or(f64::NAN, |it| *it));
    let ratios = [times[0], luajit, own].map(|it| it / times[1]);
    let memory = ours.memory() / peer.memory();
    println!("{name:14}{:>7.0} ms{}{}", times[1] * 1e3, cells(&ratios), cells(&[memory]));
    Some(ratios)
}

fn cells(ratios: &[f64]) -> String {
    let cell = |it: &f64| if it.is_nan() { format!("{:>8}", "-") } else { format!("{it:8.2}") };
    ratios.iter().map(cell).collect()
}

pub(crate) fn compare() {
    for language in corpus::languages() {
        println!("\n{:14}   Lua 5.4    mote  LuaJIT     own  memory", language.to_string());
        let rows: Option<Vec<_>> = SIX.iter().map(|name| row(name, language)).collect();
        let Some(rows) = rows else { return println!("lua5.4 is not on PATH") };
        let mean = |column| {
            rows.iter()
                .map(|it: &[f64; 3]| it[column])
                .product::<f64>()
                .powf(1.0 / SIX.len() as f64)
        };
        println!("{:24}{}", "geometric mean", cells(&[0, 1, 2].map(mean)));
        OTHERS.iter().for_each(|name| _ = row(name, language));
    }
}

pub(crate) fn compare_starts() {
    let folder = tempfile::tempdir().unwrap();
    let empty = |command, extension| {
        let name = format!("empty.{extension}");
        fs::write(folder.path().join(&name), "").unwrap();
        Job::new(&format!("{command} {name}"), folder.path())
    };
    let Some(lua) = empty("lua5.4", "lua") else { return println!("lua5.4 is not on PATH") };
    println!("{:14}   Lua 5.4    mote  memory", "");
    for language in corpus::languages() {
        let ours = empty("mote run", language.extensions()[0]).unwrap();
        let times = race(&[&ours, &lua], 300);
        let ratios = cells(&[times[0] / times[1], ours.memory() / lua.memory()]);
        println!("{:14}{:>7.2} ms{ratios}", language.to_string(), times[1] * 1e3);
    }
}
