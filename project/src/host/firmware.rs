//! What C and C++ source tells about the host that it builds.

use std::{
    collections::{BTreeSet, HashMap},
    fs,
    path::{Path, PathBuf},
};

use mote_analyzer::library::Version;
use mote_syntax::Language;
use toml_edit::Value;

use super::{
    arity,
    build::Build,
    c_source::{Call, Source},
    fscript, wrench,
};
use crate::{Error, walk::walk};

pub(crate) const SOURCE_EXTENSIONS: [&str; 10] =
    ["c", "cc", "cpp", "cxx", "h", "hh", "hpp", "inc", "ino", "pde"];

/// A file without any of these has nothing to tell, and is not split into tokens.
const MARKS: [&str; 5] = ["wr_", "WR", "Wrench", "fscript", "set_prop_pointer"];

/// What one call in the firmware shows.
#[derive(Clone)]
pub(super) enum Fact {
    Function(String, Callback),
    Constant(String, Option<Value>),
    Global(String),
    EntryPoint(String),
    Libraries(&'static [&'static str]),
    Doubt(Doubt),
}

/// The C function behind a script's function.
#[derive(Clone)]
pub(super) enum Callback {
    Named(String),
    /// With its parameters as a description has them, if they are known.
    Read(Option<Vec<String>>),
}

/// A call that the description cannot do justice to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    ComputedName,
    ComputedEntryPoint,
    /// The constant has this name, under which no script can reach it.
    UnreachableConstant(String),
}

#[derive(Debug)]
pub struct Warning {
    pub file: PathBuf,
    pub line: usize,
    pub doubt: Doubt,
}

/// Reads a call of one function of a language's C interface.
pub(super) type Reader = fn(&Call<'_>) -> Vec<Fact>;

fn reader(function: &str) -> Option<(Language, Reader)> {
    let of_wrench = || Some((Language::Wrench, wrench::reader(function)?));
    fscript::reader(function).map(|it| (Language::FScript, it)).or_else(of_wrench)
}

impl Fact {
    /// One for each of the names that an argument may be.
    pub(super) fn each(names: Option<Vec<String>>, fact: impl Fn(String) -> Self) -> Vec<Self> {
        match names {
            Some(names) => names.into_iter().map(fact).collect(),
            None => vec![Self::Doubt(Doubt::ComputedName)],
        }
    }

    /// The functions that `call` registers, with their name at `index` and their callback after it.
    pub(super) fn functions(call: &Call<'_>, index: usize) -> Vec<Self> {
        let callback = match (call.function_name(index + 1), call.lambda(index + 1)) {
            (Some(name), _) => Callback::Named(name.to_owned()),
            (_, lambda) => Callback::Read(lambda.and_then(|it| arity::parameters(&it))),
        };
        Self::each(call.names(index), |name| Self::Function(name, callback.clone()))
    }
}

#[derive(Default)]
pub(crate) struct Firmware {
    pub(super) facts: Vec<Fact>,
    pub(super) build: Build,
    pub(crate) warnings: Vec<Warning>,
    /// The files that have any of the facts.
    pub(crate) files: BTreeSet<PathBuf>,
    /// The languages that the facts are about.
    pub(crate) languages: Vec<Language>,
    /// The mode that it compiles scripts in, if that is not the usual one.
    pub(crate) mode: Option<Language>,
    /// The parameters of each C function that may be a callback.
    callbacks: HashMap<String, Vec<Option<Vec<String>>>>,
    /// The variables and members that hold a script's function, which was got by name elsewhere.
    handles: BTreeSet<String>,
    /// Each call of an entry point through something that may be a handle.
    indirect_calls: Vec<(String, Warning)>,
}

impl Firmware {
    /// Reads the files in `sources`, and those in its folders.
    pub(crate) fn read(sources: &[PathBuf]) -> Result<Self, Error> {
        let mut firmware = Self::default();
        for source in sources {
            if source.is_dir() {
                firmware.read_folder(source)?;
            } else {
                firmware.build.read_header(&source.with_file_name("wrench.h"));
                firmware.build.read_flags(source);
                firmware.read_file(source, false)?;
            }
        }
        let calls = std::mem::take(&mut firmware.indirect_calls).into_iter();
        let computed = calls.filter(|(name, _)| !firmware.handles.contains(name));
        firmware.warnings.extend(computed.map(|(_, warning)| warning));
        firmware.warnings.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        Ok(firmware)
    }

    fn read_folder(&mut self, folder: &Path) -> Result<(), Error> {
        self.build.read_installed_headers(folder);
        let entries = walk(folder).sort_by_file_path(Path::cmp).build();
        for file in entries.flatten().map(ignore::DirEntry::into_path).filter(|it| it.is_file()) {
            self.build.read_header(&file);
            if !is_interpreter(&file, folder) {
                self.build.read_flags(&file);
                if is_source(&file) {
                    self.read_file(&file, true)?;
                }
            }
        }
        Ok(())
    }

    /// The version of wrench that it has a copy of.
    pub(crate) fn wrench_version(&self) -> Option<Version> {
        self.build.version()
    }

    fn read_file(&mut self, file: &Path, is_discovered: bool) -> Result<(), Error> {
        let file = file.strip_prefix(".").unwrap_or(file);
        let bytes = fs::read(file).map_err(|error| Error::io(file, "read", &error))?;
        // Registrations are ASCII, whatever the comments around them are in.
        let text = crate::file::lenient_text(&bytes);
        if !MARKS.iter().any(|it| text.contains(it)) {
            return Ok(());
        }
        let source = Source::new(&text);
        let definitions = source.definitions();
        // An interpreter's own source registers every library.
        if is_discovered && definitions.iter().any(|it| is_interpreters(it.name)) {
            return Ok(());
        }
        for it in definitions.iter().filter(|it| arity::is_callback(it)) {
            self.callbacks.entry(it.name.to_owned()).or_default().push(arity::parameters(it));
        }
        self.handles.extend(wrench::handles(&source).map(str::to_owned));
        self.build.read_source(&source);
        self.mode = self.mode.or(wrench::mode(&source));
        for call in source.calls(|function| reader(function).is_some()) {
            let Some((language, read)) = reader(call.name) else { continue };
            for fact in read(&call) {
                self.note(fact, language, file, &call);
            }
        }
        Ok(())
    }

    fn note(&mut self, fact: Fact, language: Language, file: &Path, call: &Call<'_>) {
        let Fact::Doubt(doubt) = fact else {
            self.facts.push(fact);
            self.files.insert(file.to_owned());
            if !self.languages.contains(&language) {
                self.languages.push(language);
            }
            return;
        };
        let handle = wrench::possible_handle(call);
        let warning = Warning { file: file.to_owned(), line: call.line, doubt };
        match handle {
            Some(name) => self.indirect_calls.push((name.to_owned(), warning)),
            None => self.warnings.push(warning),
        }
    }

    pub(crate) fn has_doubt(&self, doubt: &Doubt) -> bool {
        self.warnings.iter().any(|it| it.doubt == *doubt)
    }

    /// The parameters of the script's function `name`, if all that is registered under it agrees.
    pub(super) fn parameters_of(&self, name: &str) -> Option<&[String]> {
        let mut all = Vec::new();
        for fact in &self.facts {
            match fact {
                Fact::Function(own, _) if own != name => {}
                Fact::Function(_, Callback::Named(it)) => all.extend(self.callbacks.get(it)?),
                Fact::Function(_, Callback::Read(parameters)) => all.push(parameters),
                _ => {}
            }
        }
        let first = *all.first()?;
        first.as_deref().filter(|_| all.iter().all(|&it| it == first))
    }
}

fn is_interpreters(function: &str) -> bool {
    wrench::is_interface(function) || function == "fscript_register_func"
}

fn is_source(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    SOURCE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether `file` is an interpreter's, or in a copy of its repository somewhere under `top`.
fn is_interpreter(file: &Path, top: &Path) -> bool {
    let mut folders = file.ancestors().skip(1).take_while(|it| *it != top);
    file.file_stem().is_some_and(|it| it == "wrench" || it == "fscript")
        || file.parent().is_some_and(|it| it.ends_with("fscript_ext"))
        || folders.any(is_copy_of_interpreter)
}

/// Whether `folder` is the top of wrench's or AWTK's repository.
pub(crate) fn is_copy_of_interpreter(folder: &Path) -> bool {
    ["discrete_src/wrench.h", "src/tkc/fscript.h"].iter().any(|it| folder.join(it).is_file())
}
