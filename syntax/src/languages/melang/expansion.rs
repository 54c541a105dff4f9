//! The preprocessor: a script with its macros replaced, its files included and its inactive text left out.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use rustc_hash::FxHashMap;

use super::{
    GRAMMAR,
    directives::{self, Command, Conditions},
};
use crate::{
    MAX_SOURCE_LEN, SyntaxKind, TextRange, TextSize, closest,
    expansion::{Expansion, File, Include, Place, Problem, ProblemKind},
    lexer::{Lexeme, Lexer},
    recurse,
};

/// How deep macros and included files may nest.
const MAX_NESTING: usize = 100;

/// Looking for the macro that was meant takes time, so only this many problems get advice.
const MAX_ADVISED: usize = 100;

/// How many bytes of macros and included files may be read. Some of them come to nothing.
const MAX_WORK: usize = MAX_SOURCE_LEN / 2;

/// Gives the files that a path stands for in the file that names it.
type Reader<'r> = &'r dyn Fn(&str, &Path) -> Result<Vec<File>, String>;

/// Gives the text of a macro that the script's includer defines.
type OuterMacros<'r> = &'r dyn Fn(&str) -> Option<Arc<str>>;

struct Expander<'r> {
    outer: OuterMacros<'r>,
    read: Reader<'r>,
    macros: FxHashMap<String, Arc<str>>,
    /// The files and the macros being expanded.
    open: Vec<String>,
    work: usize,
    out: Expansion,
}

fn join_lines(definition: &str) -> Arc<str> {
    definition.replace("\\\r\n", " ").replace("\\\n", " ").into()
}

/// `None` if the preprocessor has nothing to do.
pub fn expand(text: &Arc<str>, read: Reader<'_>) -> Option<Expansion> {
    expand_within(text, &|_| None, read)
}

/// The same for a file that is included. An `outer` macro can be used, but decides no `#if`.
pub fn expand_within(
    text: &Arc<str>,
    outer: OuterMacros<'_>,
    read: Reader<'_>,
) -> Option<Expansion> {
    if !text.contains('#') || text.len() > MAX_SOURCE_LEN {
        return None;
    }
    let mut expander = Expander {
        outer,
        read,
        macros: FxHashMap::default(),
        open: Vec::new(),
        work: 0,
        out: Expansion::default(),
    };
    expander.file(File { path: PathBuf::new(), text: text.clone() }, TextRange::default());
    Some(expander.out).filter(|it| it.text != **text)
}

impl Expander<'_> {
    fn report(&mut self, kind: ProblemKind, place: Place, message: impl Into<String>) {
        if self.out.problems.last().is_none_or(|last| last.place != place) {
            self.out.problems.push(Problem { kind, place, message: message.into() });
        }
    }

    fn write(&mut self, text: &str, place: Place) {
        let start = TextSize::of(&self.out.text);
        let goes_on = |&(from, last): &(TextSize, Place)| match last.is_literal && place.is_literal
        {
            true => {
                last.file == place.file
                    && last.range.start() + (start - from) == place.range.start()
            }
            false => last == place,
        };
        if !self.out.pieces.last().is_some_and(goes_on) {
            self.out.pieces.push((start, place));
        }
        self.out.text += text;
    }

    fn file(&mut self, file: File, in_script: TextRange) {
        let (text, index) = (file.text.clone(), self.out.files.len());
        self.out.files.push(file);
        self.text(
            &text,
            Place { file: index, range: TextRange::default(), in_script, is_literal: true },
        );
    }

    /// Does `expand` for the macro or the file `name` of `size` bytes, unless that could go on for ever.
    fn nested(
        &mut self,
        name: String,
        size: usize,
        (kind, place): (ProblemKind, Place),
        expand: impl FnOnce(&mut Self),
    ) {
        let was_spent = self.work > MAX_WORK;
        self.work += size + 16;
        if self.open.contains(&name) {
            self.report(
                kind,
                place,
                format!(
                    "`{}` leads back to itself",
                    Path::new(&name).file_name().unwrap_or_default().display()
                ),
            );
        } else if self.work > MAX_WORK || self.open.len() == MAX_NESTING {
            self.work = MAX_WORK + 1;
            if !was_spent {
                self.report(kind, place, format!("macros and included files pass the limit of {} MiB, or of {MAX_NESTING} levels", MAX_WORK >> 20));
            }
        } else {
            self.open.push(name);
            recurse(|| expand(self));
            self.open.pop();
        }
    }

    fn text(&mut self, text: &str, whole: Place) {
        let Lexer { lexemes, errors, .. } = Lexer::run(text, &GRAMMAR);
        let (mut conditions, mut errors, mut switched_off_at) =
            (Conditions::default(), errors.into_iter().peekable(), TextSize::new(0));
        for Lexeme { kind, range } in lexemes {
            let (word, place, was_active) = (&text[range], whole.of(range), conditions.is_active());
            let is_kept = was_active && !word.starts_with('#');
            // What is kept is lexed again, and its errors are reported then.
            while let Some(error) = errors.next_if(|it| it.range.start() < range.end()) {
                if !is_kept {
                    self.report(ProblemKind::Malformed, whole.of(error.range), error.message);
                }
            }
            if is_kept || kind == SyntaxKind::LineComment && was_active {
                self.write(word, place);
                continue;
            }
            self.write(" ", Place { is_literal: false, ..place });
            match word.starts_with('#').then(|| directives::read(word)) {
                Some(None) if was_active => self.use_macro(word, place),
                Some(Some(Ok((command, _))))
                    if !conditions.follow(&command, |name| self.macros.contains_key(name)) =>
                {
                    self.report(
                        ProblemKind::Malformed,
                        place,
                        format!("this `{word}` belongs to no `#if`"),
                    );
                }
                Some(Some(Ok((command, _)))) if was_active => self.command(command, place),
                _ => {}
            }
            let ends_inactive =
                !was_active && (conditions.is_active() || range.end() == TextSize::of(text));
            if ends_inactive && whole.file == 0 && whole.is_literal {
                self.note_inactive(
                    text,
                    TextRange::new(
                        switched_off_at,
                        if conditions.is_active() { range.start() } else { range.end() },
                    ),
                );
            } else if was_active {
                switched_off_at = range.end();
            }
        }
    }

    fn note_inactive(&mut self, text: &str, range: TextRange) {
        let content = text[range].trim_start();
        let start = range.end() - TextSize::of(content);
        self.out.inactive.extend(
            Some(TextRange::at(start, TextSize::of(content.trim_end())))
                .filter(|it| !it.is_empty()),
        );
    }

    fn use_macro(&mut self, word: &str, place: Place) {
        let inside = Place { is_literal: false, ..place };
        let outer = || (self.outer)(&word[1..]).map(|it| join_lines(&it));
        if let Some(text) = self.macros.get(&word[1..]).cloned().or_else(outer) {
            self.nested(word.to_owned(), text.len(), (ProblemKind::Malformed, place), |expander| {
                expander.text(&text, inside)
            });
            return self.write(" ", inside);
        }
        // A file that is missing may be the one to define it.
        if !self.out.problems.iter().take(100).any(|it| it.kind == ProblemKind::Include) {
            let searched = if self.out.problems.len() < MAX_ADVISED { 1000 } else { 0 };
            let meant = closest(&word[1..], self.macros.keys().map(String::as_str).take(searched))
                .map(|it| format!("; did you mean `#{it}`?"));
            self.report(
                ProblemKind::UnknownMacro,
                place,
                format!("the macro `{word}` is not defined{}", meant.unwrap_or_default()),
            );
        }
        self.write("nil ", inside);
    }

    fn command(&mut self, command: Command<'_>, place: Place) {
        match command {
            Command::Define { name, text } => {
                if self.macros.insert(name.to_owned(), join_lines(text)).is_some() {
                    self.report(
                        ProblemKind::Malformed,
                        place,
                        format!("the macro `{name}` is already defined; `#undef` it first"),
                    );
                }
            }
            Command::Undefine(name) => _ = self.macros.remove(name),
            Command::Include(path) => self.include(path, place),
            Command::If { .. } | Command::Else | Command::EndIf => {}
        }
    }

    fn include(&mut self, path: &str, place: Place) {
        let found = if self.work > MAX_WORK {
            Ok(Vec::new())
        } else {
            (self.read)(path, &self.out.files[place.file].path)
        };
        let files = found
            .map_err(|reason| {
                self.report(
                    ProblemKind::Include,
                    place,
                    format!("cannot include `{path}`: {reason}"),
                )
            })
            .unwrap_or_default();
        if place.file == 0 && place.is_literal {
            let end = place.range.end() - TextSize::of('"');
            self.out.includes.push(Include {
                range: TextRange::new(end - TextSize::of(path), end),
                files: files.iter().map(|it| it.path.clone()).collect(),
            });
        }
        for file in files {
            // Finding a file costs about as much as reading this many bytes.
            let (name, size) = (file.path.display().to_string(), file.text.len() + 1024);
            self.nested(name, size, (ProblemKind::Include, place), |expander| {
                expander.file(file, place.in_script)
            });
            self.write("\n", Place { is_literal: false, ..place });
        }
    }
}
