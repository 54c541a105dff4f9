//! The host, as `mote host import` finds it.

use toml_edit::{Item, Table};

use super::{Plan, Survey, with_slashes};
use crate::{
    Doubt, Draft, Error,
    draft::{extension_patterns, table},
    host::SOURCE_EXTENSIONS,
};

/// Where the description goes if only some of the scripts run in that host.
const OWN_FILE: &str = "mote-host.toml";

/// Besides C and C++, the files whose strings may be scripts for the firmware.
const OTHER_CONTAINERS: [&str; 2] = ["js", "ts"];

pub(super) fn add(survey: &Survey, plan: &mut Plan) -> Result<(), Error> {
    let firmware = &survey.firmware;
    let mut description = Table::new();
    if firmware.describe(&mut description) == 0 {
        return Ok(());
    }
    let sources = firmware.files.iter().map(|it| it.strip_prefix(&survey.root).unwrap_or(it));
    let sources: Vec<_> = sources.map(with_slashes).collect();
    let is_set = plan.config.get("host").is_some() || !plan.config.overridden("host").is_empty();
    let version = firmware.wrench_version().map(|it| format!(", on wrench {it}"));
    plan.found(&(subject(&description) + &version.unwrap_or_default()), sources, !is_set);
    if is_set {
        return Ok(());
    }
    let is_only_build = firmware.languages.is_empty();
    if is_only_build || survey.languages().iter().all(|(it, _)| firmware.languages.contains(it)) {
        let comment = "What the firmware provides. `mote host import .` adds what is new.";
        plan.config.add("host", description.into(), comment);
    } else {
        add_for_its_languages(survey, plan)?;
    }
    if firmware.has_doubt(&Doubt::ComputedName) {
        soften_unknown_functions(&mut plan.config);
    }
    Ok(())
}

fn subject(description: &Table) -> String {
    match description.get("functions").and_then(Item::as_table).map_or(0, Table::len) {
        0 => "A host".to_owned(),
        1 => "A host with 1 function".to_owned(),
        count => format!("A host with {count} functions"),
    }
}

/// A description would take the libraries that it does not list from every other language too.
fn add_for_its_languages(survey: &Survey, plan: &mut Plan) -> Result<(), Error> {
    let mut description = Draft::open(plan.config.path.with_file_name(OWN_FILE))?;
    survey.firmware.describe(description.root());
    plan.others.push(description);
    let languages = survey.firmware.languages.iter();
    let mut files: Vec<_> = languages.flat_map(|&it| extension_patterns(it)).collect();
    let containers = SOURCE_EXTENSIONS.iter().chain(&OTHER_CONTAINERS).chain(
        survey.firmware.languages.contains(&mote_syntax::Language::FScript).then_some(&"xml"),
    );
    files.push(format!("*.{{{}}}", containers.copied().collect::<Vec<_>>().join(",")));
    let comment =
        format!("What the firmware provides. `mote host import . -o {OWN_FILE}` adds what is new.");
    plan.config.add_override(&files, "host", OWN_FILE, &comment);
    Ok(())
}

/// A call that the description lacks may be of a function whose name the firmware computes.
fn soften_unknown_functions(config: &mut Draft) {
    const RULE: &str = "unknown-function";
    if let Some(rules) = table(config.root(), "rules").filter(|it| !it.contains_key(RULE)) {
        rules.insert(RULE, "hint".into());
    }
    if let Some(Item::Table(rules)) = config.root().get_mut("rules")
        && rules.position().is_none()
        && !rules.is_dotted()
    {
        let comment =
            "\n# The firmware computes some names. Add them to the host, and remove this.\n";
        rules.decor_mut().set_prefix(comment);
    }
}
