//! The format settings that the scripts are written to.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashSet},
    path::Path,
};

use mote_formatter::{HouseStyle, Options, Sample};
use mote_syntax::Language;
use toml_edit::{DocumentMut, Item, Table};

use super::{Plan, Survey, survey::Script};
use crate::{
    Error, Projects,
    draft::{literal_pattern, table},
};

const COMMENT: &str = "How the scripts are written.";

pub(super) fn add(survey: &Survey, plan: &mut Plan) -> Result<(), Error> {
    let mut style = Style { survey, plan, projects: Projects::default() };
    let mut usual = None;
    for (language, scripts) in by_language(survey) {
        let samples: Vec<_> = scripts
            .iter()
            .map(|it| Sample { text: &it.analysis.text, tree: &it.analysis.tree })
            .collect();
        let base = usual.unwrap_or_default();
        let HouseStyle { options, exceptions } = mote_formatter::learn(&samples, &base);
        if usual.is_none() {
            style.add_usual(&options)?;
            usual = Some(options);
        } else {
            let subject = format!("Format of {language}");
            style.add_override(&subject, &scripts, &by_extension(&scripts), &options, &base)?;
        }
        for exception in exceptions {
            let members: Vec<_> = exception.samples.iter().map(|&index| scripts[index]).collect();
            let files = by_place(&members, survey);
            let subject = match &files[..] {
                [only] => format!("Format of {only}"),
                _ => format!("Format of {} scripts", members.len()),
            };
            style.add_override(&subject, &members, &files, &exception.options, &options)?;
        }
    }
    Ok(())
}

struct Style<'a> {
    survey: &'a Survey,
    plan: &'a mut Plan,
    /// The settings as they were before `init`.
    projects: Projects,
}

impl Style<'_> {
    fn add_usual(&mut self, options: &Options) -> Result<(), Error> {
        let scripts: Vec<_> = self.survey.scripts.iter().collect();
        let keys = self.missing_keys("Format", &scripts, options, &Options::default())?;
        if keys.is_empty() || self.plan.config.add("format", keys.clone().into(), COMMENT) {
            return Ok(());
        }
        if let Some(format) = table(self.plan.config.root(), "format") {
            for (key, value) in keys {
                format.insert(&key, value);
            }
        }
        Ok(())
    }

    fn add_override(
        &mut self,
        subject: &str,
        scripts: &[&Script],
        files: &[String],
        options: &Options,
        base: &Options,
    ) -> Result<(), Error> {
        let mut keys = self.missing_keys(subject, scripts, options, base)?;
        if !keys.is_empty() {
            keys.set_dotted(true);
            self.plan.config.add_override(files, "format", keys, "Written in another style.");
        }
        Ok(())
    }

    /// Reports how `options` differ from `base`. Of those keys, gives the ones that neither
    /// `mote.toml` nor `.editorconfig` sets for any of `scripts`.
    fn missing_keys(
        &mut self,
        subject: &str,
        scripts: &[&Script],
        options: &Options,
        base: &Options,
    ) -> Result<Table, Error> {
        let base = keys_of(base);
        let mut learnt = keys_of(options);
        learnt.retain(|key, value| base.get(key).map(Item::to_string) != Some(value.to_string()));
        let mut missing = learnt.clone();
        for script in scripts.iter().take_while(|_| !learnt.is_empty()) {
            for format in
                self.projects.settings(&self.survey.root.join(&script.path))?.format_layers()
            {
                let set = keys_of(&format);
                missing.retain(|key, _| !set.contains_key(key));
            }
        }
        for is_written in [true, false] {
            let keys = learnt.iter().filter(|(key, _)| missing.contains_key(key) == is_written);
            let details: Vec<_> =
                keys.map(|(key, value)| format!("{key} = {}", value.to_string().trim())).collect();
            if !details.is_empty() {
                self.plan.found(subject, details, is_written);
            }
        }
        Ok(missing)
    }
}

/// `settings` as the keys of `[format]`.
fn keys_of(settings: &impl serde::Serialize) -> Table {
    let document = toml::to_string(settings).ok().and_then(|text| text.parse::<DocumentMut>().ok());
    document.iter().flat_map(|it| it.iter()).map(|(key, value)| (key, value.clone())).collect()
}

/// The scripts of each language, that with the most text first.
fn by_language(survey: &Survey) -> Vec<(Language, Vec<&Script>)> {
    let scripts_in = |&language: &Language| {
        let scripts = survey.scripts.iter().filter(|it| it.language().main_mode() == language);
        (language, scripts.collect::<Vec<_>>())
    };
    let mut groups: Vec<_> =
        Language::ALL.iter().map(scripts_in).filter(|it| !it.1.is_empty()).collect();
    groups.sort_by_key(|(_, scripts)| {
        Reverse(scripts.iter().map(|it| it.analysis.text.len()).sum::<usize>())
    });
    groups
}

/// Names the scripts by their extension, if that is one of their language's.
fn by_extension(scripts: &[&Script]) -> Vec<String> {
    let pattern = |script: &&Script| {
        let extension = script.path.extension().and_then(|it| it.to_str());
        match extension.filter(|it| script.language().extensions().contains(it)) {
            Some(extension) => format!("*.{extension}"),
            None => literal_pattern(&script.path),
        }
    };
    scripts.iter().map(pattern).collect::<BTreeSet<_>>().into_iter().collect()
}

/// Names each of `scripts`, through the outermost folder that has no others.
fn by_place(scripts: &[&Script], survey: &Survey) -> Vec<String> {
    let named: HashSet<&Path> = scripts.iter().map(|it| it.path.as_path()).collect();
    let others = survey.scripts.iter().filter(|it| !named.contains(it.path.as_path()));
    let shared: HashSet<&Path> = others.flat_map(|it| it.path.ancestors()).collect();
    let pattern = |script: &&Script| match script
        .path
        .ancestors()
        .skip(1)
        .take_while(|it| !shared.contains(it))
        .last()
    {
        Some(folder) => literal_pattern(folder) + "/",
        None => literal_pattern(&script.path),
    };
    scripts.iter().map(pattern).collect::<BTreeSet<_>>().into_iter().collect()
}
