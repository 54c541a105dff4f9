//! The generated pages are current, and the examples are true.
//!
//! `UPDATE_EXPECT=1 cargo test docs` rewrites the generated pages.

use std::{
    fmt::Write as _,
    fs,
    path::{Path, PathBuf},
};

use expect_test::expect_file;
use mote_analyzer::{
    Environment,
    library::{Item, ItemKind},
    rules::Rule,
};
use mote_syntax::Language;

use crate::project::Project;

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub(crate) fn files(
    folder: &str,
    extension: &'static str,
) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    entries.filter(move |path| path.extension().is_some_and(|it| it == extension))
}

const GENERATED: &str =
    "<!-- Generated from the source by `UPDATE_EXPECT=1 cargo test docs`. -->\n";

#[test]
fn the_rules_page_is_current() {
    let mut page = format!("{GENERATED}\n# Rules\n\n");
    page += "`mote explain RULE` prints one of these. [Configuration](configuration.md#rules) shows how to change\n\
        a level or silence a finding.\n\n| Rule | Default | Finds |\n|---|---|---|\n";
    for rule in Rule::all() {
        writeln!(
            page,
            "| [{0}](#{0}) | {1} | {2} |",
            rule.name,
            rule.default_levels(),
            rule.summary.replace('|', "\\|")
        )
        .unwrap();
    }
    Rule::all().for_each(|rule| page += &format!("\n{}", rule.markdown(2)));
    expect_file![root().join("docs/rules.md")].assert_eq(&page);
}

#[test]
fn the_library_pages_are_current() {
    Language::ALL.iter().filter(|it| it.is_main_mode()).for_each(|&it| check_library_page(it));
}

fn owner(item: &Item) -> Option<&str> {
    item.section.as_deref().or(item.owner())
}

fn check_library_page(language: Language) {
    let library = Environment::standard(language).library;
    let mut items: Vec<_> = library
        .items()
        .map(|(_, item)| item)
        .filter(|item| !matches!(item.kind, ItemKind::Module { .. }))
        .collect();
    items.sort_by_key(|item| (!item.receiver().is_empty(), owner(item)));
    let mut page = format!(
        "{GENERATED}\n# The {language} library\n\n`name?` may be left out; `...name` is any number of arguments.\n"
    );
    for group in items.chunk_by(|a, b| owner(a) == owner(b)) {
        let heading = match owner(group[0]) {
            None => "Top level".to_owned(),
            Some(module) if let Some(item) = library.find(module) => {
                format!("{module}\n\n{}", library[item].doc)
            }
            Some(section) if group[0].receiver().is_empty() => section.to_owned(),
            Some(receiver) => format!(
                "Methods of {}",
                if receiver == "any" { "every value".into() } else { format!("{receiver}s") }
            ),
        };
        write!(page, "\n## {heading}\n\n| | |\n|---|---|\n").unwrap();
        for item in group {
            writeln!(
                page,
                "| `{}` | {} |",
                item.declaration(&Environment::standard(language)),
                item.doc.replace('|', "\\|")
            )
            .unwrap();
        }
    }
    expect_file![root().join(format!("docs/{}-library.md", language.id()))].assert_eq(&page);
}

#[test]
fn the_examples_are_clean_formatted_and_print_what_they_did() {
    let (project, examples) = (Project::new(&[]), root().join("examples").display().to_string());
    assert_eq!(project.mote(&["check", "--deny-warnings", &examples]).status, 0);
    let diff = project.mote(&["fmt", "--diff", &examples]);
    assert_eq!((diff.status, diff.stdout.as_str()), (0, ""));
    for example in Language::ALL
        .iter()
        .filter(|it| it.is_main_mode())
        .flat_map(|it| files("examples", it.extensions()[0]))
    {
        let run = project.mote(&["run", example.to_str().unwrap()]);
        insta::assert_snapshot!(example.file_name().unwrap().to_str().unwrap(), run.transcript());
    }
}

#[test]
fn the_firmware_example_runs_on_the_desk() {
    let script = root().join("examples/night-light/lamp.w");
    let run = Project::new(&[]).mote(&[
        "run",
        script.to_str().unwrap(),
        "--stub-host",
        "--call",
        "setup",
        "--call",
        "loop:3",
    ]);
    insta::assert_snapshot!(run.transcript());
}

/// In a reference page, each comment `=> text` is a line that its block prints.
#[test]
fn the_reference_examples_print_what_they_say() {
    Language::ALL
        .iter()
        .filter(|it| it.is_main_mode())
        .for_each(|it| check_reference_examples(it.id()));
}

fn check_reference_examples(id: &str) {
    let (page, fence) =
        (fs::read_to_string(root().join(format!("docs/{id}.md"))).unwrap(), format!("```{id}\n"));
    let blocks: Vec<_> =
        page.split(&fence).skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!blocks.is_empty());
    for code in blocks {
        let promised: Vec<_> = code
            .lines()
            .filter_map(|line| Some(line.split_once("// => ").or(line.split_once("# => "))?.1))
            .collect();
        let run = Project::new(&[]).mote(&["run", "--lang", id, "-e", code]);
        assert_eq!(
            (run.stdout.lines().map(str::trim_end).collect(), run.stderr.as_str()),
            (promised, "")
        );
    }
}
