//! Random programs in each language that end, print, and do not fail.
//!
//! A language is a [`Grammar`] of templates. Their tokens are separated by single spaces, so a test
//! can lay a program out as it likes. These words in a template are filled in:
//!
//! | Word | Becomes |
//! |---|---|
//! | `<num>`, `<test>`, `<any>`, `<stmt>` | A number, a condition, a value of any type, a statement |
//! | `<local>` | A variable in scope, which may hold any value |
//! | `<declared>` | Nothing; but `v§` is in scope for the rest of the template |
//! | `<end-of-scope>` | Nothing; but that `v§` is no longer in scope |
//! | `§`, within a word | A number that no other use of a template has |

mod covscript;
mod fscript;
mod melang;
mod wrench;
mod zslip;

use std::fmt;

use mote_syntax::Language;
use proptest::{collection::vec, prelude::*, sample::select};

type Templates = &'static [&'static str];

/// In each list, the first template has nothing to fill in that could go on for ever.
struct Grammar {
    program: &'static str,
    numbers: Templates,
    tests: Templates,
    values: Templates,
    statements: Templates,
    /// Statements that have a finding with a safe fix.
    traps: Templates,
}

fn grammar(language: Language) -> &'static Grammar {
    match language {
        Language::ZSlip => &zslip::GRAMMAR,
        Language::Wrench | Language::WrenchNoStrict => &wrench::GRAMMAR,
        Language::FScript => &fscript::GRAMMAR,
        Language::CovScript | Language::CovScript2017 => &covscript::GRAMMAR,
        Language::Melang => &melang::GRAMMAR,
    }
}

#[derive(Clone)]
pub(super) struct Program {
    pub(super) language: Language,
    pub(super) text: String,
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:\n{}\n", self.language, self.text)
    }
}

/// The five languages, each in its main mode.
pub(super) fn languages() -> Vec<Language> {
    Language::ALL.iter().copied().filter(|it| it.is_main_mode()).collect()
}

pub(super) fn program() -> impl Strategy<Value = Program> {
    generated(false)
}

/// A program in which `--fix` has work to do. It may fail.
pub(super) fn program_with_traps() -> impl Strategy<Value = Program> {
    generated(true)
}

/// For each trap of `language`, a program that has it.
pub(super) fn each_trap(language: Language) -> impl Iterator<Item = Program> {
    let grammar = grammar(language);
    let program = move |trap| grammar.program.replacen("<stmt>", trap, 1);
    grammar.traps.iter().map(move |trap| write(language, &program(trap), &[], false))
}

fn generated(has_traps: bool) -> impl Strategy<Value = Program> {
    (select(languages()), vec(any::<u8>(), 0..80)).prop_map(move |(language, choices)| {
        write(language, grammar(language).program, &choices, has_traps)
    })
}

fn write(language: Language, template: &str, choices: &[u8], has_traps: bool) -> Program {
    let mut writer = Writer {
        grammar: grammar(language),
        choices: choices.iter(),
        has_traps,
        words: Vec::new(),
        locals: Vec::new(),
        templates_used: 0,
    };
    writer.fill(template, 0);
    Program { language, text: writer.words.join(" ") }
}

const MAX_DEPTH: usize = 5;

struct Writer<'c> {
    grammar: &'static Grammar,
    /// Once these run out, each choice is the first. So shrinking them shrinks the program.
    choices: std::slice::Iter<'c, u8>,
    has_traps: bool,
    words: Vec<String>,
    locals: Vec<String>,
    templates_used: usize,
}

impl Writer<'_> {
    fn choose(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    fn fill(&mut self, template: &str, depth: usize) {
        self.templates_used += 1;
        let id = self.templates_used.to_string();
        let outer_locals = self.locals.len();
        for word in template.split(' ').filter(|it| !it.is_empty()) {
            match word {
                "<num>" => self.fill_one_of(self.grammar.numbers, depth),
                "<test>" => self.fill_one_of(self.grammar.tests, depth),
                "<any>" => self.fill_one_of(self.grammar.values, depth),
                "<stmt>" => self.statement(depth),
                "<local>" => self.local(),
                "<declared>" => self.locals.push(format!("v{id}")),
                "<end-of-scope>" => self.locals.truncate(outer_locals),
                _ => self.words.push(word.replace('§', &id)),
            }
        }
        self.locals.truncate(outer_locals);
    }

    fn fill_one_of(&mut self, templates: Templates, depth: usize) {
        let index = if depth < MAX_DEPTH { self.choose(templates.len()) } else { 0 };
        self.fill(templates[index], depth + 1);
    }

    fn statement(&mut self, depth: usize) {
        let Grammar { statements, traps, .. } = self.grammar;
        let is_trap = self.has_traps && !traps.is_empty() && self.choose(3) == 1;
        self.fill_one_of(if is_trap && depth < MAX_DEPTH { traps } else { statements }, depth);
    }

    fn local(&mut self) {
        let index = self.choose(self.locals.len());
        self.words.push(self.locals[index].clone());
    }
}
