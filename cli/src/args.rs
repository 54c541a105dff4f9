//! The commands and their flags. Users' CI depends on them: add, but do not change or remove.

use std::{path::PathBuf, time::Duration};

use clap::{
    Parser, Subcommand, ValueEnum, ValueHint,
    builder::{PossibleValuesParser, TypedValueParser},
};
use mote_syntax::Language;

/// A checker, formatter, language server and interpreter for small embedded scripting languages.
#[derive(Parser)]
#[command(name = "mote", version)]
#[command(
    after_help = "Exit status: 0 if all is well, 1 if a script is at fault, 2 for usage, configuration or I/O."
)]
pub(crate) struct Args {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Run a script
    Run(RunArgs),
    /// Find mistakes without running anything
    Check(CheckArgs),
    /// Format scripts
    Fmt(FmtArgs),
    /// Evaluate code as you type it
    Repl(ReplArgs),
    /// Serve an editor over the Language Server Protocol
    Lsp {
        /// Talk over standard input and output, which is the default
        #[arg(long)]
        stdio: bool,
    },
    /// Serve a debugger over the Debug Adapter Protocol, on standard input and output
    Dap,
    /// Explain a rule, or list them all
    Explain {
        /// A rule's name, as shown in brackets in a diagnostic
        rule: Option<String>,
    },
    /// Look at a project and write its mote.toml, keeping all that is there
    Init {
        /// The project's folder
        #[arg(default_value = ".", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// Describe the firmware that scripts run in
    #[command(subcommand)]
    Host(HostCommand),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub(crate) enum HostCommand {
    /// Add what C or C++ source registers to the description, keeping all that is there
    Import {
        /// Source files, and folders of them
        #[arg(required = true, value_hint = ValueHint::AnyPath)]
        files: Vec<PathBuf>,
        /// The description to write [default: the one that mote.toml has or names]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

#[derive(clap::Args, Default)]
pub(crate) struct RunArgs {
    /// The script, or `-` for standard input
    #[arg(required_unless_present = "eval", conflicts_with = "eval", value_hint = ValueHint::FilePath)]
    pub(crate) file: Option<PathBuf>,
    /// Run this code instead of a file
    #[arg(short, long, value_name = "CODE", requires = "lang", allow_hyphen_values = true)]
    pub(crate) eval: Option<String>,
    /// The language, instead of what mote.toml or the extension says
    #[arg(long, value_parser = language())]
    pub(crate) lang: Option<Language>,
    /// Stop the script after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Stop the script if its values take more than this, such as 64M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub(crate) max_memory: Option<usize>,
    /// Deny the script files, processes, the environment, the network and native libraries
    #[arg(long)]
    pub(crate) sandbox: bool,
    /// Log each call to the firmware and give its described value, instead of failing
    #[arg(long)]
    pub(crate) stub_host: bool,
    /// After the top level, call this function, once or so many times; may be repeated
    #[arg(long = "call", value_name = "NAME[:TIMES]", value_parser = entry_call)]
    pub(crate) calls: Vec<EntryCall>,
    /// Arguments for the script, as a `#!` line passes them
    #[arg(value_name = "WORDS")]
    pub(crate) words: Vec<String>,
    /// Arguments for the script, which may look like flags
    #[arg(last = true)]
    pub(crate) args: Vec<String>,
}

#[derive(clap::Args)]
pub(crate) struct ReplArgs {
    /// The language to speak
    #[arg(long, value_parser = language(), default_value = "zslip")]
    pub(crate) lang: Language,
    /// Log each call to the firmware and give its described value, instead of failing
    #[arg(long)]
    pub(crate) stub_host: bool,
}

#[derive(Clone)]
pub(crate) struct EntryCall {
    pub(crate) function: String,
    pub(crate) times: u64,
}

/// The scripts that a command works on.
#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// Files and folders, or `-` for standard input [default: .]
    #[arg(value_hint = ValueHint::AnyPath)]
    pub(crate) paths: Vec<PathBuf>,
    /// The language, instead of what mote.toml or the extension says
    #[arg(long, value_parser = language())]
    pub(crate) lang: Option<Language>,
    /// Pass over a named file if mote.toml excludes it, or it is in no language of mote's
    #[arg(long)]
    pub(crate) force_exclude: bool,
    /// The path whose name and settings standard input takes
    #[arg(long, value_name = "PATH")]
    pub(crate) stdin_filename: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) inputs: InputArgs,
    /// How to write the diagnostics
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = OutputFormat::Full)]
    pub(crate) output_format: OutputFormat,
    /// Apply the fixes that are safe, and report what is left
    #[arg(long)]
    pub(crate) fix: bool,
    /// Exit with 1 for warnings too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    /// With the source lines
    Full,
    /// One line each
    Short,
    /// One JSON array
    Json,
    /// GitHub Actions annotations
    Github,
    /// SARIF 2.1.0
    Sarif,
}

#[derive(clap::Args)]
pub(crate) struct FmtArgs {
    #[command(flatten)]
    pub(crate) inputs: InputArgs,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub(crate) check: bool,
    /// As --check, but show the changes
    #[arg(long)]
    pub(crate) diff: bool,
    /// How --check lists the files
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = FmtOutputFormat::Full)]
    #[arg(requires = "check", conflicts_with = "diff")]
    pub(crate) output_format: FmtOutputFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum FmtOutputFormat {
    /// One line each
    Full,
    /// GitHub Actions annotations
    Github,
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|it| it.id()))
        .try_map(|id| id.parse::<Language>())
}

pub(crate) fn entry_call(text: &str) -> Result<EntryCall, &'static str> {
    let (function, times) = text.split_once(':').unwrap_or((text, "1"));
    let times = times.parse().ok().filter(|_| !function.is_empty());
    let call = times.map(|times| EntryCall { function: function.to_owned(), times });
    call.ok_or("expected a function's name and perhaps a count, such as setup or loop:100")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|it| !it.is_zero())
        .ok_or("expected a positive number of seconds, such as 5 or 0.5")
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let factor = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size = digits
        .parse::<usize>()
        .ok()
        .zip(factor)
        .and_then(|(count, factor)| count.checked_mul(factor));
    size.filter(|&size| size > 0).ok_or("expected a size such as 512K, 64M or 1G")
}
