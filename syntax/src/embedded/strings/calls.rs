//! The literals that C or C++ hands to a language's compiler.

use std::ops::Range;

use memchr::memmem;

use super::{source::Source, tokens::is_word, variables::Variables};
use crate::Language;

/// A function that compiles a script.
struct Compiler {
    name: &'static str,
    /// Which argument is the script.
    script: usize,
    language: Language,
    mode: Option<ModeFlag>,
}

/// A flag in an argument that asks for another mode.
struct ModeFlag {
    argument: usize,
    name: &'static str,
    bit: u32,
    /// What the names of all flags start with.
    family: &'static str,
    language: Language,
}

const NON_STRICT: ModeFlag = ModeFlag {
    argument: 5,
    name: "WR_NON_STRICT_VAR",
    bit: 1 << 3,
    family: "WR_",
    language: Language::WrenchNoStrict,
};

const COMPILERS: [Compiler; 5] = [
    Compiler { name: "wr_compile", script: 0, language: Language::Wrench, mode: Some(NON_STRICT) },
    Compiler { name: "wr_runCommand", script: 1, language: Language::Wrench, mode: None },
    Compiler { name: "fscript_create", script: 1, language: Language::FScript, mode: None },
    Compiler { name: "fscript_create_ex", script: 1, language: Language::FScript, mode: None },
    Compiler { name: "fscript_eval", script: 1, language: Language::FScript, mode: None },
];

pub(super) fn names_compiler(bytes: &[u8]) -> bool {
    // One pass for each language, and not for each function.
    let mut places = ["wr_", "fscript_"].into_iter().flat_map(|it| memmem::find_iter(bytes, it));
    places.any(|at| COMPILERS.iter().any(|it| bytes[at..].starts_with(it.name.as_bytes())))
}

/// The first token of each literal that reaches a compiler, and what it is compiled as.
pub(super) fn compiled(source: &Source<'_>, variables: &Variables<'_>) -> Vec<(usize, Language)> {
    let mut found = Vec::new();
    for (index, token) in source.tokens.iter().enumerate() {
        let Some(compiler) = COMPILERS.iter().find(|it| it.name == token.text) else { continue };
        let argument = |position| {
            source.items(index + 1).nth(position).filter(|_| source.at(index + 1) == "(")
        };
        let Some(script) = argument(compiler.script) else { continue };
        let mode = compiler.mode.as_ref().filter(|flag| {
            argument(flag.argument).is_some_and(|flags| flag.may_be_in(flags, source, variables))
        });
        let language = mode.map_or(compiler.language, |it| it.language);
        // wrench's own source has `wr_compile("", 0, ...)`, and a buffer starts as `""`.
        let has_text = |&first: &usize| {
            source.literal(first).filter_map(|it| source.piece(it)).any(|it| !it.content.is_empty())
        };
        found.extend(
            variables.literals(script).into_iter().filter(has_text).map(|it| (it, language)),
        );
    }
    found
}

impl ModeFlag {
    /// Flags that the file does not show may have it, as the other mode refuses less.
    fn may_be_in(
        &self,
        mut flags: Range<usize>,
        source: &Source<'_>,
        variables: &Variables<'_>,
    ) -> bool {
        flags.any(|index| {
            let may_be_in_value =
                |mut value: Range<usize>| value.any(|it| self.may_be(source.at(it)));
            self.may_be(source.at(index))
                && variables
                    .all_values(index)
                    .is_none_or(|values| values.into_iter().any(may_be_in_value))
        })
    }

    fn may_be(&self, token: &str) -> bool {
        let is_other_flag = token.starts_with(self.family) && token != self.name;
        match token.parse::<u32>() {
            Ok(number) => number & self.bit != 0,
            Err(_) => token == "<<" || is_word(token) && !is_other_flag && token != "uint8_t",
        }
    }
}
