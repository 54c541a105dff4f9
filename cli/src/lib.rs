//! The command line: arguments in, reports and an exit status out.

mod args;
mod batch;
mod commands;
mod dap;
mod inputs;
mod report;

use std::process::ExitCode;

use clap::Parser;

use crate::args::{Args, Command, HostCommand};

/// How a command ended. With several files, the worst counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// Errors, a run-time failure, or a file that would be reformatted.
    ScriptAtFault = 1,
    /// Usage, configuration or I/O.
    Trouble = 2,
}

impl Status {
    fn faulty_if(is_faulty: bool) -> Self {
        if is_faulty { Self::ScriptAtFault } else { Self::Fine }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let status = match Args::parse().command {
        Command::Run(args) => commands::run::run(args),
        Command::Check(args) => commands::check::check(&args),
        Command::Fmt(args) => commands::fmt::fmt(&args),
        Command::Repl(args) => commands::repl::repl(&args),
        Command::Lsp { .. } => Status::faulty_if(!mote_lsp::serve_stdio()),
        Command::Dap => dap::serve(),
        Command::Explain { rule } => commands::explain::explain(rule.as_deref()),
        Command::Init { folder } => commands::init::init(&folder),
        Command::Host(HostCommand::Import { files, output }) => {
            commands::host::import(&files, output.as_deref())
        }
        Command::Completions { shell } => commands::completions::completions(shell),
    };
    ExitCode::from(status as u8)
}
