//! Which crate may do what.

use std::{
    fs,
    path::{Path, PathBuf},
};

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

/// Each source file under `folder`, without its tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()) {
        if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|it| it == "rs")
            && !path.ends_with("tests.rs")
            && !path.ends_with("fixture.rs")
        {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            found.push((path, code.filter(|it| !it.trim_start().starts_with("//")).collect()));
        }
    }
    found
}

#[test]
fn the_registry_uses_the_languages_and_they_use_the_core() {
    const LANGUAGES: [&str; 5] = ["covscript", "fscript", "melang", "wrench", "zslip"];
    // What `registry.rs` adds to types of the core.
    const OF_REGISTRY: [&str; 5] = [
        "registry::",
        "Environment::standard",
        "Environment::with_host",
        "Rule::all",
        "Rule::named",
    ];
    for name in ["syntax", "analyzer"] {
        let top = root().join(name).join("src");
        for (path, code) in sources(&top) {
            if path == top.join("registry.rs") || path == top.join("lib.rs") {
                continue;
            }
            let others =
                LANGUAGES.iter().filter(|it| !path.starts_with(top.join("languages").join(it)));
            let imports =
                others.flat_map(|it| [" ", "{", "::"].map(|before| format!("{before}{it}::")));
            for forbidden in imports.chain(OF_REGISTRY.map(String::from)) {
                assert!(!code.contains(&forbidden), "{} mentions {forbidden}", path.display());
            }
        }
    }
}
