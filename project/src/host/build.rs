//! Which version of wrench a firmware has, and the options that it is built with.

use std::{fs, path::Path};

use mote_analyzer::library::Version;
use toml_edit::{TableLike, Value};

use super::c_source::{Source, Token, number};
use crate::{draft::table, file::read_leniently};

const HEADER: &str = "wrench.h";
const STACK_SIZE: &str = "WRENCH_DEFAULT_STACK_SIZE";

/// Each macro that switches an option on, with the option's key in a description.
const SWITCHES: [(&str, &str); 2] =
    [("WRENCH_FLOAT_SPRINTF", "float-formats"), ("WRENCH_TRAP_DIVISION_BY_ZERO", "traps-division")];

#[derive(Default)]
pub(super) struct Build {
    version: Option<Version>,
    /// What `wr_newState` is given, which beats what the compiler is told, and that the header.
    stack_sizes: [Option<u16>; 3],
    switches: Vec<&'static str>,
}

#[derive(Clone, Copy)]
enum Origin {
    Call,
    Flag,
    Header,
}

impl Build {
    /// Reads `file` if it is wrench's header.
    pub(super) fn read_header(&mut self, file: &Path) {
        let is_header = file.file_name().is_some_and(|it| it == HEADER);
        let Some(text) = is_header.then(|| read_leniently(file)).flatten() else { return };
        let source = Source::new(&text);
        let part = |name| defined(&source, name);
        if let (Some(major), Some(minor), Some(patch)) = (
            part("WRENCH_VERSION_MAJOR"),
            part("WRENCH_VERSION_MINOR"),
            part("WRENCH_VERSION_BUILD"),
        ) {
            // A script that suits the oldest of several copies suits all.
            let version = Version(major, minor, patch);
            self.version = Some(self.version.map_or(version, |it| it.min(version)));
        }
        self.note_stack_size(Origin::Header, part(STACK_SIZE));
        self.read_switches(&source);
    }

    /// Reads the copies that PlatformIO keeps in a hidden folder of `project`.
    pub(super) fn read_installed_headers(&mut self, project: &Path) {
        for board in fs::read_dir(project.join(".pio/libdeps")).into_iter().flatten().flatten() {
            self.read_header(&board.path().join("wrench/src").join(HEADER));
        }
    }

    /// Reads the firmware's own C or C++.
    pub(super) fn read_source(&mut self, source: &Source<'_>) {
        for call in source.calls(|name| name == "wr_newState") {
            let size = match call.args.first() {
                Some(&[Token::Word(name)]) => as_size(call.number(0)).or(defined(source, name)),
                _ => None,
            };
            self.note_stack_size(Origin::Call, size);
        }
        self.note_stack_size(Origin::Flag, defined(source, STACK_SIZE));
        self.read_switches(source);
    }

    /// Reads `file` if it tells a compiler of macros, as `-DWRENCH_FLOAT_SPRINTF` does.
    pub(super) fn read_flags(&mut self, file: &Path) {
        let Some(text) = is_build_script(file).then(|| read_leniently(file)).flatten() else {
            return;
        };
        let code = text.lines().map(|line| line.split(['#', ';']).next().unwrap_or_default());
        let words =
            code.flat_map(|line| line.split(|c: char| c.is_whitespace() || "()\"',".contains(c)));
        for word in words.map(|it| it.strip_prefix("-D").unwrap_or(it)) {
            let (name, value) = word.split_once('=').unwrap_or((word, ""));
            self.note_switch(name);
            self.note_stack_size(Origin::Flag, value.parse().ok().filter(|_| name == STACK_SIZE));
        }
    }

    fn read_switches(&mut self, source: &Source<'_>) {
        for window in source.tokens().array_windows() {
            if let [Token::Mark('#'), Token::Word("define"), Token::Word(name)] = window {
                self.note_switch(name);
            }
        }
    }

    fn note_switch(&mut self, name: &str) {
        self.switches.extend(SWITCHES.iter().filter(|it| it.0 == name).map(|it| it.1));
    }

    fn note_stack_size(&mut self, origin: Origin, size: Option<u16>) {
        let known = &mut self.stack_sizes[origin as usize];
        *known = known.iter().copied().chain(size.filter(|&it| it > 0)).min();
    }

    /// Adds what `description` lacks under `build`, and gives the number of new keys.
    pub(super) fn describe(&self, description: &mut dyn TableLike) -> usize {
        let version = self.version.map(|it| ("version", Value::from(it.to_string())));
        let size = self.stack_sizes.into_iter().flatten().next();
        let size = size.map(|it| ("stack-size", i64::from(it).into()));
        let switches = self.switches.iter().map(|&key| (key, true.into()));
        let mut added = 0;
        for (key, value) in version.into_iter().chain(size).chain(switches) {
            if let Some(build) = table(description, "build").filter(|it| !it.contains_key(key)) {
                build.insert(key, value.into());
                added += 1;
            }
        }
        added
    }

    pub(super) fn version(&self) -> Option<Version> {
        self.version
    }
}

fn is_build_script(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default();
    ["platformio.ini", "CMakeLists.txt", "Makefile", "makefile", "GNUmakefile", "build_opt.h"]
        .iter()
        .any(|it| name == *it)
        || file.extension().is_some_and(|it| it == "mk" || it == "cmake")
}

fn as_size(number: Option<Value>) -> Option<u16> {
    number?.as_integer()?.try_into().ok()
}

/// The number in `#define name 64` or `name = 64`.
fn defined(source: &Source<'_>, name: &str) -> Option<u16> {
    source.tokens().array_windows().find_map(|window| match window {
        [Token::Word("define"), Token::Word(own), value]
        | [Token::Word(own), Token::Mark('='), value]
            if *own == name =>
        {
            as_size(number(std::slice::from_ref(value)))
        }
        _ => None,
    })
}
