//! Measures what an editor waits for: from a keystroke to its diagnostics, and to its completions.

use std::{
    fs,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use mote_syntax::Language;
use serde_json::json;

use crate::{client::Client, corpus, measure::mote_binary};

const URI: &str = "untitled:benchmark";
const KEYSTROKES: u32 = 300;
const TYPED: &str = "print(total_1 + 1);";

fn script(language: Language, lines: usize) -> String {
    let mut written = 0;
    let has_room = |program: &String| {
        let before = written;
        written += program.lines().count();
        before < lines
    };
    corpus::copies(language).take_while(has_room).collect()
}

/// Someone who types a statement on the last line, deletes it, and starts again.
struct Typist {
    client: Client,
    line: u32,
    version: u32,
}

impl Typist {
    fn new(language: Language, lines: usize) -> Self {
        let mut command = Command::new(mote_binary());
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let (mut client, text) =
            (Client::start(command, json!({ "capabilities": {} })), script(language, lines));
        client.open(URI, language.id(), &text);
        assert!(client.diagnostics(URI, Some(0)).iter().all(|it| it["severity"] != 1));
        Self { client, line: text.lines().count() as u32, version: 0 }
    }

    /// Types one character, and gives the column after it.
    fn press_key(&mut self) -> u32 {
        let column = self.version % TYPED.len() as u32;
        self.version += 1;
        self.client.edit(
            URI,
            self.version,
            self.line,
            [column, 99],
            &TYPED[column as usize..][..1],
        );
        column + 1
    }

    fn time_diagnostics(&mut self) -> Duration {
        let start = Instant::now();
        self.press_key();
        self.client.diagnostics(URI, Some(self.version));
        start.elapsed()
    }

    fn time_completion(&mut self) -> Duration {
        let start = Instant::now();
        let position = json!({ "line": self.line, "character": self.press_key() });
        self.client.request(
            "textDocument/completion",
            json!({ "textDocument": { "uri": URI }, "position": position }),
        );
        let elapsed = start.elapsed();
        self.client.diagnostics(URI, Some(self.version));
        elapsed
    }

    fn resident_memory(&self) -> String {
        let status = fs::read_to_string(format!("/proc/{}/status", self.client.wire.server.id()))
            .unwrap_or_default();
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))
            .unwrap_or("unknown")
            .trim()
            .to_owned()
    }
}

fn summary(mut times: Vec<Duration>) -> String {
    times.sort();
    let [median, high] =
        [50, 95].map(|percent| times[times.len() * percent / 100].as_secs_f64() * 1000.0);
    format!("median {median:4.1} ms, 95th percentile {high:4.1} ms")
}

pub(crate) fn measure() {
    for language in corpus::languages() {
        for lines in [1_000, 10_000] {
            let mut typist = Typist::new(language, lines);
            println!(
                "{language}, {lines:>5} lines, diagnostics: {}",
                summary((0..KEYSTROKES).map(|_| typist.time_diagnostics()).collect())
            );
            println!(
                "{language}, {lines:>5} lines, completion:  {}",
                summary((0..KEYSTROKES).map(|_| typist.time_completion()).collect())
            );
        }
        let mut typist = Typist::new(language, 1_000);
        for edits in [1_000, 5_000, 10_000] {
            while typist.version < edits {
                typist.time_diagnostics();
            }
            println!(
                "{language},  1000 lines, memory after {edits:>5} edits: {}",
                typist.resident_memory()
            );
        }
    }
}
