//! Which crate may do what.

use std::{fs, path::Path};

use crate::docs::root;

/// Asserts that no file under `path` mentions any of `words`.
fn assert_free_of(path: &Path, words: &[&str]) {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .for_each(|entry| assert_free_of(&entry.unwrap().path(), words));
    }
    // In quotes, `io::` is the name of wrench's library.
    let text = fs::read_to_string(path).unwrap().replace("\"io::", "").replace("`io::", "");
    words
        .iter()
        .for_each(|word| assert!(!text.contains(word), "{} mentions {word}", path.display()));
}

#[test]
fn the_core_does_no_input_or_output() {
    for name in ["syntax", "analyzer", "formatter"] {
        assert_free_of(
            &root().join(name).join("src"),
            &["fs::", "io::", "env::", "process::", "println!"],
        );
    }
}

#[test]
fn only_the_command_line_can_run_a_script() {
    for name in ["syntax", "analyzer", "formatter", "project", "lsp", "framing"] {
        assert_free_of(&root().join(name).join("Cargo.toml"), &["mote-interpreter"]);
    }
}

#[test]
fn only_the_server_knows_the_protocol() {
    for name in ["syntax", "analyzer", "formatter", "interpreter", "project", "cli"] {
        assert_free_of(&root().join(name).join("Cargo.toml"), &["tower-lsp", "lsp-types"]);
    }
}
