//! `mote fmt`.

use mote_analyzer::{Analysis, Level, rules::Category};
use mote_formatter::Options;
use mote_project::{Error, SourceFile};
use mote_syntax::{TextRange, TextSize, Tree};

use crate::{
    Status,
    args::{FmtArgs, FmtOutputFormat},
    batch::{self, Batch},
    inputs::Input,
    report::{self, Stream, counted, diff, github, printable, printable_lines},
};

struct Formatted {
    outcome: Outcome,
    stdout: Vec<u8>,
    stderr: String,
    is_stdin: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Changed,
    Unchanged,
    SyntaxError,
    /// It has no error, but the formatter cannot read it as it is written.
    Unformattable,
}

pub(crate) fn fmt(args: &FmtArgs) -> Status {
    let only_looks = args.check || args.diff;
    if !only_looks {
        batch::finish_writes_when_interrupted();
    }
    let Batch { results, failures, excluded_stdin } =
        batch::run(&args.inputs, |input| format_script(input, args));
    let mut status = report::project_errors(&failures);
    if !only_looks {
        status = status.max(Stream::Stdout.write(excluded_stdin));
    }
    if args.output_format == FmtOutputFormat::Github {
        let annotations: String = failures.iter().map(github::failure).collect();
        status = status.max(Stream::Stdout.write(annotations));
    }
    for result in &results {
        let is_faulty = match result.outcome {
            Outcome::Changed => only_looks,
            Outcome::Unchanged => false,
            Outcome::SyntaxError | Outcome::Unformattable => true,
        };
        status = status.max(Stream::Stdout.write(&result.stdout)).max(Status::faulty_if(is_faulty));
        Stream::Stderr.write(&result.stderr);
    }
    if results.iter().any(|it| !it.is_stdin) {
        Stream::Stderr.write(summary(&results, only_looks));
    }
    status
}

fn summary(results: &[Formatted], only_looks: bool) -> String {
    let count = |outcome| results.iter().filter(|it| it.outcome == outcome).count();
    let changed = counted(count(Outcome::Changed), "file");
    let verb = if only_looks { "would be reformatted" } else { "reformatted" };
    let mut summary = format!("{changed} {verb}, {} already formatted", count(Outcome::Unchanged));
    if let skipped @ 1.. = count(Outcome::SyntaxError) {
        summary += &format!(", {skipped} skipped for syntax errors");
    }
    if let skipped @ 1.. = count(Outcome::Unformattable) {
        summary += &format!(", {skipped} cannot be formatted");
    }
    summary + ".\n"
}

fn format_script(input: &Input, args: &FmtArgs) -> Result<Option<Formatted>, Error> {
    let is_stdin = input.is_stdin();
    let is_container = input.is_container();
    if is_container && !is_stdin {
        return Ok(None);
    }
    let Some(file) = input.read_script()? else { return Ok(None) };
    let formatted = if is_container {
        file.text.clone()
    } else {
        let tree = mote_syntax::parse(&file.text, input.language(&file.text));
        let options = input.settings.format_options(Options::default());
        match mote_formatter::format(&file.text, &tree, &options) {
            Ok(formatted) => formatted,
            Err(mote_formatter::Error::Syntax) => {
                return Ok(Some(refusal(input, &file, &tree, args)));
            }
            Err(error) => return Err(Error::file(&file.path, format!("left as it is: {error}"))),
        }
    };
    let outcome = if formatted == file.text { Outcome::Unchanged } else { Outcome::Changed };
    let stdout = deliver(input, &file, &formatted, args)?;
    Ok(Some(Formatted { outcome, stdout, stderr: String::new(), is_stdin }))
}

/// Does with `formatted` what the flags ask, and gives what is to go to standard output.
///
/// A person at a terminal gets text that the terminal will not act on. A program gets exact bytes.
fn deliver(
    input: &Input,
    file: &SourceFile,
    formatted: &str,
    args: &FmtArgs,
) -> Result<Vec<u8>, Error> {
    let is_for_person = Stream::Stdout.is_terminal();
    if input.is_stdin() && !args.diff && !args.check {
        if is_for_person { Ok(printable_lines(formatted).into()) } else { file.encode(formatted) }
    } else if formatted == file.text {
        Ok(Vec::new())
    } else if args.diff && is_for_person {
        let diff = diff::unified(&file.path, file.text.as_bytes(), formatted.as_bytes());
        Ok(printable_lines(&String::from_utf8_lossy(&diff)).into())
    } else if args.diff {
        Ok(diff::unified(&file.path, file.bytes(), &file.encode(formatted)?))
    } else if args.output_format == FmtOutputFormat::Github {
        let place = first_changed_line(&file.text, formatted);
        let message = "this file is not formatted, starting here; run `mote fmt`";
        Ok(github::error_at(&file.path, &file.text, place, "format", message).into())
    } else if args.check {
        Ok(format!("Would reformat: {}\n", printable(&input.name())).into())
    } else {
        file.write(formatted).map(|()| Vec::new())
    }
}

/// The first line of `old` that `new` does not have, without its end.
fn first_changed_line(old: &str, new: &str) -> TextRange {
    let pairs = old.split_inclusive('\n').zip(new.split_inclusive('\n'));
    let same: usize = pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum();
    let line = old[same..].lines().next().unwrap_or_default();
    TextRange::at(TextSize::of(&old[..same]), TextSize::of(line))
}

/// Explains why `tree`, which has errors, was not formatted.
fn refusal(input: &Input, file: &SourceFile, tree: &Tree, args: &FmtArgs) -> Formatted {
    let mut diagnostics = Analysis::new(file.text.as_str(), input.environment(&file.text))
        .diagnostics(&input.settings.levels);
    diagnostics.retain(|it| it.rule.category == Category::Syntax && it.level == Level::Error);
    let annotate = |range, title: &str, message: &str| match args.output_format {
        FmtOutputFormat::Github => github::error_at(&file.path, &file.text, range, title, message),
        FmtOutputFormat::Full => String::new(),
    };
    let mut stdout = diagnostics
        .first()
        .map_or_else(String::new, |it| annotate(it.range, it.rule.name, &it.message));
    let (outcome, stderr) = match report::errors(&input.name(), &file.text, diagnostics) {
        Some(errors) => (Outcome::SyntaxError, errors),
        // Melang's `#define OPEN if (a) {` makes a script that parses only once it is expanded.
        None => {
            let message = "this cannot be formatted, as it does not parse before its macros and included files are expanded";
            let place = tree.errors().first().map(|it| it.range).unwrap_or_default();
            stdout = annotate(place, "format", message);
            (Outcome::Unformattable, report::error_at(&input.name(), &file.text, place, message))
        }
    };
    Formatted { outcome, stdout: stdout.into(), stderr, is_stdin: input.is_stdin() }
}
