//! The benchmark programs, and larger scripts made of them.

use std::{
    fs,
    path::{Path, PathBuf},
};

use mote_syntax::{Edit, Language, SyntaxKind, TextRange};

/// The programs that exist in every language.
pub(crate) const SIX: [&str; 6] = ["fib", "mandelbrot", "primes", "sort", "trees", "words"];

pub(crate) fn languages() -> impl Iterator<Item = Language> {
    Language::ALL.iter().copied().filter(|it| it.is_main_mode())
}

pub(crate) fn folder(id: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(id)
}

pub(crate) fn six_programs(id: &str, extension: &str) -> [String; 6] {
    SIX.map(|name| fs::read_to_string(folder(id).join(name).with_extension(extension)).unwrap())
}

/// The six programs over and over, with the names in each made its own.
pub(crate) fn copies(language: Language) -> impl Iterator<Item = String> {
    let programs = six_programs(language.id(), language.extensions()[0]).into_iter().cycle();
    programs.enumerate().map(move |(copy, program)| renamed(&program, language, copy))
}

fn renamed(program: &str, language: Language, copy: usize) -> String {
    let tree = mote_syntax::parse(program, language);
    let of_kind = |kinds: &'static [SyntaxKind]| {
        let nodes = tree.root().descendants().filter_map(|it| it.into_node());
        nodes.filter(move |it| kinds.contains(&it.kind())).map(|it| it.range())
    };
    let declared: Vec<_> = of_kind(&[SyntaxKind::Name]).map(|it| &program[it]).collect();
    let edits: Vec<_> = of_kind(&[SyntaxKind::Name, SyntaxKind::NameRef])
        .filter(|range: &TextRange| declared.contains(&&program[*range]))
        .map(|range| Edit::insert(range.end(), format!("_{copy}")))
        .collect();
    Edit::apply_all(&edits, program)
}
