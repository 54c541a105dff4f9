//! `mote check`.

use mote_analyzer::{Analysis, Environment, Level, fix_all};
use mote_project::Error;

use crate::{
    Status,
    args::{CheckArgs, OutputFormat},
    batch::{self, Batch},
    inputs::Input,
    report::{self, Rendered, Stream, counted},
};

#[derive(Default)]
struct Tally {
    files: usize,
    errors: usize,
    warnings: usize,
    fixable: usize,
    fixed: usize,
}

pub(crate) fn check(args: &CheckArgs) -> Status {
    let has_color = Stream::Stdout.has_color();
    if args.fix {
        batch::finish_writes_when_interrupted();
    }
    let Batch { results, failures, .. } =
        batch::run(&args.inputs, |input| check_script(input, args, has_color));
    let trouble = report::project_errors(&failures);
    let (parts, tallies): (Vec<_>, Vec<_>) = results.into_iter().unzip();
    let written = Stream::Stdout.write(report::join(args.output_format, parts, &failures));
    let total = tallies.into_iter().fold(Tally::default(), Tally::plus);
    if total.files > 0 && matches!(args.output_format, OutputFormat::Full | OutputFormat::Short) {
        Stream::Stderr.write(total.summary());
    }
    trouble
        .max(written)
        .max(Status::faulty_if(total.errors > 0 || args.deny_warnings && total.warnings > 0))
}

fn check_script(
    input: &Input,
    args: &CheckArgs,
    has_color: bool,
) -> Result<Option<(Rendered, Tally)>, Error> {
    if args.fix && input.is_stdin() {
        return Err(Error::file(
            &input.settings.path,
            "--fix changes files, so it cannot take standard input",
        ));
    }
    let levels = &input.settings.levels;
    let (text, diagnostics, fixed) = if input.is_container() {
        let Some((text, scripts)) = input.read_container()? else { return Ok(None) };
        (text.into(), scripts.diagnostics(levels), 0)
    } else {
        let Some(file) = input.read_script()? else { return Ok(None) };
        let environment = Environment {
            marked_encoding: file.marked_encoding(),
            guessed_encoding: file.guessed_encoding(),
            ..input.settings.in_project(input.environment(&file.text))
        };
        let (mut analysis, mut fixed) = (Analysis::new(file.text.as_str(), environment), 0);
        if args.fix
            && let Some(result) = fix_all(&analysis, levels)
        {
            file.write(&result.analysis.text)?;
            (analysis, fixed) = (result.analysis, result.count);
        }
        (analysis.text.clone(), analysis.diagnostics(levels), fixed)
    };
    let at_level = |level| diagnostics.iter().filter(|it| it.level == level).count();
    let fixable =
        diagnostics.iter().filter(|it| it.fix.as_ref().is_some_and(|fix| fix.is_safe)).count();
    let tally = Tally {
        files: 1,
        errors: at_level(Level::Error),
        warnings: at_level(Level::Warning),
        fixable,
        fixed,
    };
    Ok(Some((
        report::render(args.output_format, &input.settings.path, &text, &diagnostics, has_color),
        tally,
    )))
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            files: self.files + other.files,
            errors: self.errors + other.errors,
            warnings: self.warnings + other.warnings,
            fixable: self.fixable + other.fixable,
            fixed: self.fixed + other.fixed,
        }
    }

    fn summary(&self) -> String {
        let (files, errors, warnings) = (
            counted(self.files, "file"),
            counted(self.errors, "error"),
            counted(self.warnings, "warning"),
        );
        let mut summary = format!("Checked {files}: {errors}, {warnings}.");
        if self.fixed > 0 {
            summary += &format!(" Fixed {}.", self.fixed);
        }
        if self.fixable > 0 {
            summary += &format!(" `--fix` can fix {}.", self.fixable);
        }
        summary + "\n"
    }
}
