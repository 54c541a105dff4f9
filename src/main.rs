//! The `mote` binary. Everything it does is in `mote-cli`.

/// Syntax trees and scripts' values are many small allocations, which this serves faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    mote_cli::main()
}
