//! The language server: documents, scheduling and conversion. What it knows is in the analyzer.

mod capabilities;
mod client;
mod closed_files;
mod convert;
mod document;
mod edits;
mod handlers;
mod markup;
mod publisher;
mod scan;
mod server;
mod session;
mod transport;
mod workspace;

use std::io;

/// Serves one editor over standard input and output, until it says `exit`, closes the input or dies.
/// Tells whether it asked for `shutdown` first, as it should.
pub fn serve_stdio() -> bool {
    let workers = std::thread::available_parallelism().map_or(2, |cores| cores.get().clamp(2, 8));
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(workers)
        .build()
    else {
        return false;
    };
    let was_shut_down =
        runtime.block_on(transport::serve(io::BufReader::new(io::stdin()), io::stdout()));
    runtime.shutdown_background();
    was_shut_down
}
