//! Times each program in `programs/` against the same program in Lua 5.4, and prints the ratios.

use std::{
    fs,
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use mote_syntax::Language;

const PEER: &str = "lua5.4";
const RUNS: usize = 7;

fn time(command: &mut Command, expected: &[u8]) -> Duration {
    let start = Instant::now();
    let output =
        command.output().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
    let elapsed = start.elapsed();
    assert_eq!(output.stdout, expected, "{command:?} printed something else");
    elapsed
}

fn main() {
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut lua_programs: Vec<_> =
        fs::read_dir(programs.join("lua")).unwrap().map(|it| it.unwrap().path()).collect();
    lua_programs.sort();
    for language in Language::ALL {
        let folder = programs.join(language.id());
        if !folder.is_dir() {
            continue;
        }
        println!("{:12} {:>8} {:>8} {:>6}", language.to_string(), "mote", PEER, "ratio");
        let mut log_sum = 0.0;
        for lua in &lua_programs {
            let name = lua.file_stem().unwrap();
            let script = folder.join(name).with_extension(language.extensions()[0]);
            let expected = fs::read(script.with_extension("out")).unwrap();
            // The two take turns, so that a busy moment slows both; the best run of each counts.
            let (mut ours, mut peer) = (Duration::MAX, Duration::MAX);
            for _ in 0..RUNS {
                ours = ours.min(time(
                    Command::new(env!("CARGO_BIN_EXE_mote")).arg("run").arg(&script),
                    &expected,
                ));
                peer = peer.min(time(Command::new(PEER).arg(lua), &expected));
            }
            let ratio = ours.div_duration_f64(peer);
            log_sum += ratio.ln();
            println!(
                "{:12} {:>5} ms {:>5} ms {ratio:>6.2}",
                name.display(),
                ours.as_millis(),
                peer.as_millis()
            );
        }
        println!("{:30} {:>6.2}\n", "geometric mean", (log_sum / lua_programs.len() as f64).exp());
    }
}
