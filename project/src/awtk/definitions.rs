//! What one file of code defines, and putting those of all files together.

use std::{collections::HashMap, sync::Arc};

use mote_analyzer::fscript::application::{Application, Name, Names, ViewModel};

#[derive(Debug, Default)]
pub(super) struct Definitions {
    /// Those that are whole in this file, as JavaScript's are.
    pub(super) models: Vec<ViewModel>,
    pub(super) registrations: Vec<(Registry, Spelling)>,
    /// The functions that return a view model, all of which are taken to have the members below.
    pub(super) creators: Vec<String>,
    pub(super) properties: Vec<Spelling>,
    pub(super) commands: Vec<Spelling>,
    /// Each `#define` of a string.
    pub(super) macros: Vec<(String, Name)>,
}

#[derive(Debug)]
pub(super) enum Registry {
    Model { creator: String },
    Window,
    Widget,
    Event,
    Converter,
    Validator,
}

/// How code writes a name.
#[derive(Debug)]
pub(super) enum Spelling {
    Literal(Name),
    Macro {
        name: String,
        ignores_case: bool,
    },
    /// It is worked out at run time, and so may be any.
    Computed,
}

struct Macros<'a>(HashMap<&'a str, &'a Name>);

impl Macros<'_> {
    fn resolve(&self, spelling: &Spelling) -> Option<Name> {
        match *spelling {
            Spelling::Literal(ref name) => Some(name.clone()),
            Spelling::Macro { ref name, ignores_case } => {
                self.0.get(name.as_str()).map(|&it| Name { ignores_case, ..it.clone() })
            }
            Spelling::Computed => None,
        }
    }

    fn add(&self, spelling: &Spelling, names: &mut Names) {
        match self.resolve(spelling) {
            Some(name) => names.add(name),
            None => names.is_open = true,
        }
    }

    fn names(&self, spellings: &[Spelling]) -> Names {
        let mut names = Names::default();
        spellings.iter().for_each(|it| self.add(it, &mut names));
        names
    }
}

/// Adds what `files` define to `application`.
pub(super) fn link(files: &[Arc<Definitions>], application: &mut Application) {
    let macros = files.iter().flat_map(|it| &it.macros);
    let macros = Macros(macros.map(|(name, value)| (name.as_str(), value)).collect());
    application.models = current_models(files);
    for (registry, spelling) in files.iter().flat_map(|it| &it.registrations) {
        let names = match registry {
            Registry::Model { creator } => {
                match macros.resolve(spelling) {
                    Some(name) => add_model(name, creator, files, &macros, &mut application.models),
                    None => application.has_unlisted_models = true,
                }
                continue;
            }
            Registry::Window => &mut application.windows,
            Registry::Widget => &mut application.widgets,
            Registry::Event => &mut application.events,
            Registry::Converter => &mut application.converters,
            Registry::Validator => &mut application.validators,
        };
        macros.add(spelling, names);
    }
}

/// JavaScript's models. One is loaded from the file of its name, so any other is a stale copy.
fn current_models(files: &[Arc<Definitions>]) -> Vec<ViewModel> {
    let all = || files.iter().flat_map(|it| &it.models);
    let is_at_home = |ViewModel { name, .. }: &ViewModel| {
        name.place.as_ref().and_then(|it| it.path.file_stem()).is_some_and(|it| *it == *name.text)
    };
    let is_stale = |model: &ViewModel| {
        !is_at_home(model) && all().any(|it| it.name.text == model.name.text && is_at_home(it))
    };
    all().filter(|it| !is_stale(it)).cloned().collect()
}

/// Adds a model called `name` for each file that defines the function `creator`.
fn add_model(
    name: Name,
    creator: &String,
    files: &[Arc<Definitions>],
    macros: &Macros<'_>,
    models: &mut Vec<ViewModel>,
) {
    let mut definers = files.iter().filter(|it| it.creators.contains(creator)).peekable();
    if definers.peek().is_none() {
        models.push(ViewModel::open(name.clone()));
    }
    models.extend(definers.map(|file| ViewModel {
        name: name.clone(),
        properties: macros.names(&file.properties),
        commands: macros.names(&file.commands),
    }));
}
