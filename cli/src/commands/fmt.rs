//! `mote fmt`.

use std::time::Duration;

use mote_analyzer::{Analysis, rules::Category};
use mote_formatter::Options;
use mote_project::Error;
use similar::TextDiff;

use super::for_each_script;
use crate::{
    Status,
    args::FmtArgs,
    inputs::Input,
    report::{self, Stream, counted, printable},
};

struct Formatted {
    is_changed: bool,
    stdout: Vec<u8>,
    /// The syntax errors that kept the script from being formatted.
    refusal: Option<String>,
    is_stdin: bool,
}

pub(crate) fn fmt(args: &FmtArgs) -> Status {
    let (results, mut status) = for_each_script(&args.inputs, |input| format_script(input, args));
    for result in &results {
        status = status.max(Stream::Stdout.write(&result.stdout));
        Stream::Stderr.write(result.refusal.as_deref().unwrap_or_default());
    }
    let only_looks = args.check || args.diff;
    let changed = results.iter().filter(|it| it.is_changed).count();
    let refused = results.iter().filter(|it| it.refusal.is_some()).count();
    if results.iter().any(|it| !it.is_stdin) {
        let verb = if only_looks { "would be reformatted" } else { "reformatted" };
        let skipped = if refused > 0 {
            format!(", {refused} skipped for syntax errors")
        } else {
            String::new()
        };
        let unchanged = results.len() - changed - refused;
        Stream::Stderr.write(format!(
            "{} {verb}, {unchanged} already formatted{skipped}.\n",
            counted(changed, "file")
        ));
    }
    status.max(Status::faulty_if(refused > 0 || only_looks && changed > 0))
}

fn format_script(input: &Input, args: &FmtArgs) -> Result<Option<Formatted>, Error> {
    let is_left_alone = input.settings.container().is_some() || input.is_excluded;
    if is_left_alone && !input.is_stdin {
        return Ok(None);
    }
    let Some(file) = input.read_script()? else { return Ok(None) };
    let mut result = Formatted {
        is_changed: false,
        stdout: Vec::new(),
        refusal: None,
        is_stdin: input.is_stdin,
    };
    let tree = mote_syntax::parse(&file.text, input.language(&file.text));
    let formatted = match mote_formatter::format(
        &file.text,
        &tree,
        &input.settings.format_options(Options::default()),
    ) {
        _ if is_left_alone => file.text.clone(),
        Ok(formatted) => formatted,
        Err(mote_formatter::Error::Syntax) => {
            let mut diagnostics = Analysis::new(file.text.as_str(), input.environment(&file.text))
                .diagnostics(&input.settings.levels);
            diagnostics.retain(|it| it.rule.category == Category::Syntax);
            return Ok(Some(Formatted {
                refusal: report::errors(&input.name(), &file.text, diagnostics),
                ..result
            }));
        }
        Err(error) => return Err(Error::file(&file.path, format!("left as it is: {error}"))),
    };
    result.is_changed = formatted != file.text;
    match (args.diff, args.check) {
        (false, false) if input.is_stdin => result.stdout = file.encode(&formatted)?,
        _ if !result.is_changed => {}
        (true, _) => result.stdout = diff(&printable(&input.name()), &file.text, &formatted).into(),
        (_, true) => {
            result.stdout = format!("Would reformat: {}\n", printable(&input.name())).into()
        }
        _ => file.write(&formatted)?,
    }
    Ok(Some(result))
}

fn diff(name: &str, old: &str, new: &str) -> String {
    // Past the deadline the diff is still right, only longer than it could be.
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(old, new);
    diff.unified_diff().header(name, name).to_string()
}
