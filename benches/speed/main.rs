//! Runs mote beside its peers and prints the ratios. `docs/performance.md` gives the method.
//!
//! Arguments choose among the parts. `MOTE_BINARY` names another build to measure.

#[path = "../../tests/e2e/lsp/client.rs"]
mod client;
mod corpus;
mod editor;
mod measure;
mod running;
mod tools;
#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../../tests/e2e/wire.rs"]
mod wire;

const PARTS: [(&str, fn()); 5] = [
    ("running", running::compare),
    ("starting", running::compare_starts),
    ("tools", tools::compare),
    ("scaling", tools::scale),
    ("editor", editor::measure),
];

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if let Some(unknown) = chosen.iter().find(|it| PARTS.iter().all(|(name, _)| name != it)) {
        eprintln!("`{unknown}` is not one of {}", PARTS.map(|(name, _)| name).join(", "));
        std::process::exit(2);
    }
    for (name, run) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            println!("\n# {name}");
            run();
        }
    }
}
