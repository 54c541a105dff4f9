//! What an AWTK application defines, and the names in a UI file that refer to it.

mod built_in;
mod known;
mod mentions;
pub(super) mod rules;
mod window;

use std::{path::Path, sync::Arc};

use mote_syntax::{TextRange, fscript::ui_xml::Ui};
use smol_str::SmolStr;

pub(crate) use self::mentions::{Kind, Mention};

/// Everything that the UI files of one application can name, apart from AWTK's own.
#[derive(Debug, Default)]
pub struct Application {
    /// Several may share a name, as when one is written in both C and JavaScript.
    pub models: Vec<ViewModel>,
    /// Whether some model is registered under a name that is not written out.
    pub has_unlisted_models: bool,
    pub layouts: Vec<Layout>,
    pub windows: Names,
    /// The widgets that code gives a name.
    pub widgets: Names,
    pub events: Names,
    pub converters: Names,
    pub validators: Names,
}

/// A UI file's application, as [`Project::application`](crate::project::Project::application) gives it.
#[derive(Debug)]
pub struct Membership {
    pub application: Arc<Application>,
    /// The UI file's absolute path.
    pub path: Arc<Path>,
}

/// A window, or a part that windows include.
#[derive(Debug)]
pub struct Layout {
    pub path: Arc<Path>,
    pub ui: Arc<Ui>,
}

#[derive(Clone, Debug)]
pub struct ViewModel {
    pub name: Name,
    pub properties: Names,
    pub commands: Names,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    pub known: Vec<Name>,
    /// Whether there may be others.
    pub is_open: bool,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: SmolStr,
    /// Where it is defined. AWTK's own have no place.
    pub place: Option<Place>,
    pub ignores_case: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub path: Arc<Path>,
    pub range: TextRange,
}

impl ViewModel {
    /// A model of which only the name is known.
    pub fn open(name: Name) -> Self {
        Self { name, properties: Names::open(), commands: Names::open() }
    }
}

impl Names {
    pub fn open() -> Self {
        Self { known: Vec::new(), is_open: true }
    }

    /// Each definition of `text`.
    pub fn find(&self, text: &str) -> impl Iterator<Item = &Name> {
        self.known.iter().filter(move |it| it.matches(text))
    }

    pub fn has(&self, text: &str) -> bool {
        self.find(text).next().is_some()
    }

    /// Adds `name`, unless it is defined already.
    pub fn add(&mut self, name: Name) {
        if !self.has(&name.text) {
            self.known.push(name);
        }
    }

    pub fn extend(&mut self, other: &Self) {
        self.known.extend_from_slice(&other.known);
        self.is_open |= other.is_open;
    }
}

impl Name {
    pub fn new(text: &str, path: &Arc<Path>, range: TextRange) -> Self {
        let place = Some(Place { path: path.clone(), range });
        Self { text: text.into(), place, ignores_case: false }
    }

    pub fn matches(&self, text: &str) -> bool {
        self.text == text || self.ignores_case && self.text.eq_ignore_ascii_case(text)
    }
}
