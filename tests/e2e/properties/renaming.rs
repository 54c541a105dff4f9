//! A rename that is accepted leaves a script printing the same.

use std::{fs, path::Path};

use mote_analyzer::{Analysis, Environment};
use mote_syntax::{Edit, Language, TextRange};
use proptest::{prelude::Rng as _, test_runner::TestRunner};

use super::{config, output};

/// Of the names in each script that are not members, so many are tried.
const OTHER_NAMES: usize = 3;

/// The place of each declaration, with whether it is a member's.
fn declarations(analysis: &Analysis) -> Vec<(TextRange, bool)> {
    let names = analysis.highlights(analysis.tree.root().range()).into_iter().map(|it| it.range);
    names
        .filter(|it| analysis.occurrence_at(it.start()).is_some_and(|it| it.is_declaration))
        .map(|it| (it, analysis.is_member_at(it.start())))
        .collect()
}

/// Renames in the conformance cases of `language`, and gives the number of members that it could.
fn check(language: Language, folder: &str) -> usize {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|it| it.is_file() && it.with_extension("out") != *it);
    paths.sort();
    let mut runner = TestRunner::new(config(1));
    let mut pick = |count: usize| runner.rng().next_u32() as usize % count;
    let mut renamed_members = 0;
    let mut broken = Vec::new();
    for path in paths {
        let Ok(source) = fs::read_to_string(&path) else { continue };
        let printed = output(&source, language).0;
        // Some cases need files, or a host.
        if fs::read_to_string(path.with_extension("out")).ok().as_ref() != Some(&printed) {
            continue;
        }
        let analysis = Analysis::new(source.as_str(), Environment::standard(language));
        let all = declarations(&analysis);
        for &(range, is_member) in &all {
            if !is_member && pick(all.len()) >= OTHER_NAMES {
                continue;
            }
            let old = &source[range];
            let in_use = &source[all[pick(all.len())].0];
            for new in [&format!("{old}_2"), in_use] {
                let Ok(edits) = analysis.rename(range.start(), new) else { continue };
                renamed_members += usize::from(is_member);
                let now = output(&Edit::apply_all(&edits, &source), language).0;
                // A script may print a function, a type or a fault, and so the name itself.
                if now.replace(new, old) != printed.replace(new, old) {
                    broken.push(format!("{}: `{old}` at {range:?} to `{new}`", path.display()));
                }
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
    renamed_members
}

#[test]
fn zslip() {
    assert!(check(Language::ZSlip, "zslip/run") > 0);
}

#[test]
fn wrench() {
    assert!(check(Language::Wrench, "wrench/run") > 0);
}

#[test]
fn fscript() {
    assert_eq!(check(Language::FScript, "fscript/run"), 0);
}

#[test]
fn covscript() {
    assert!(check(Language::CovScript, "covscript/run") > 0);
}

#[test]
fn melang() {
    assert!(check(Language::Melang, "melang/run") > 0);
}
