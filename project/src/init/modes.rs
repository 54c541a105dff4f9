//! The scripts that are in another mode than their language's usual one.

use std::path::Path;

use mote_analyzer::{
    Analysis, Environment, Level,
    rules::{Levels, Rule},
};
use mote_syntax::Language;

use super::{Plan, Survey, survey::Script};
use crate::{
    Error,
    draft::{extension_patterns, literal_pattern},
};

#[derive(Clone, Copy, PartialEq)]
enum Fit {
    /// The script shows that it is in the mode.
    Evident,
    /// Nothing in it speaks against the mode.
    Possible,
    No,
}

pub(super) fn add(survey: &Survey, plan: &mut Plan) -> Result<(), Error> {
    let of_firmware = survey.firmware.record_mode(&mut plan.config);
    for &mode in Language::ALL.iter().filter(|it| !it.is_main_mode()) {
        let subject = format!("Scripts in {mode}");
        if of_firmware == Some(mode) {
            plan.found(&subject, vec!["all, since the firmware compiles them so".to_owned()], true);
            continue;
        }
        let scripts =
            survey.scripts.iter().filter(|it| it.language().main_mode() == mode.main_mode());
        let fits: Vec<_> = scripts.map(|it| (it.path.as_path(), fit(it, mode))).collect();
        let files = patterns(&fits, mode);
        if !files.is_empty() {
            plan.config.add_mode(mode, &files, &format!("Written in {mode}."));
            plan.found(&subject, files, true);
        }
    }
    Ok(())
}

fn fit(script: &Script, mode: Language) -> Fit {
    let analysis = &script.analysis;
    if script.is_configured {
        return Fit::No;
    }
    if script.language() == mode || analysis.evident_mode() == Some(mode) {
        return Fit::Evident;
    }
    // A laxer mode fits every script, and would hide the misspellings of those that do not need it.
    if Rule::all().any(|it| it.right_mode() == Some(mode)) {
        return Fit::No;
    }
    let faults = |analysis: &Analysis| {
        analysis
            .diagnostics(&Levels::default())
            .iter()
            .filter(|it| it.level >= Level::Warning)
            .count()
    };
    let in_mode = Analysis::new(analysis.text.clone(), Environment::standard(mode));
    if faults(&in_mode) <= faults(analysis) { Fit::Possible } else { Fit::No }
}

/// Names each script that is evidently in `mode`, through the outermost folder that is so as a whole.
fn patterns(fits: &[(&Path, Fit)], mode: Language) -> Vec<String> {
    let is_in_mode = |folder: &&Path| {
        let count = |fit| fits.iter().filter(|it| it.1 == fit && it.0.starts_with(folder)).count();
        count(Fit::No) == 0 && count(Fit::Evident) >= count(Fit::Possible).max(2)
    };
    let mut patterns = Vec::new();
    for (script, _) in fits.iter().filter(|it| it.1 == Fit::Evident) {
        let own = script.extension().map(|it| format!("*.{}", it.to_string_lossy()));
        let own = own.filter(|own| extension_patterns(mode).any(|it| it == *own));
        let pattern = match (script.ancestors().skip(1).filter(is_in_mode).last(), own) {
            (Some(folder), Some(own)) if folder.as_os_str().is_empty() => own,
            (Some(folder), Some(own)) => format!("{}/**/{own}", literal_pattern(folder)),
            _ => literal_pattern(script),
        };
        if !patterns.contains(&pattern) {
            patterns.push(pattern);
        }
    }
    patterns
}
