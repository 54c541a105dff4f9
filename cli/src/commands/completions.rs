//! `mote completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Status, args::Args, report::Stream};

pub(crate) fn completions(shell: Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "mote", &mut script);
    Stream::Stdout.write(script)
}
