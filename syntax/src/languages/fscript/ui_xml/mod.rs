//! The XML that describes an AWTK window: its elements, their bindings and their scripts.

mod bindings;
mod markup;
mod nesting;
mod scripts;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use self::markup::{Markup, Reader};
pub use self::{
    bindings::{Binding, BindingKind, BindingOption, outside_brackets},
    scripts::Role,
    text::Text,
};
use crate::{TextRange, TextSize, embedded::Snippet};

const WINDOWS: [&str; 8] = [
    "window",
    "dialog",
    "popup",
    "overlay",
    "keyboard",
    "system_bar",
    "system_bar_bottom",
    "calibration_win",
];

/// One file. An element is known by its index.
#[derive(Clone, Debug, Default)]
pub struct Ui {
    /// In the order of their start tags.
    pub elements: Vec<Element>,
    pub includes: Vec<Include>,
    pub flaws: Vec<Flaw>,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub tag: Word,
    pub parent: Option<usize>,
    /// With those that are written as `<property name="...">` inside it.
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Word,
    pub value: Text,
    pub binding: Option<Binding>,
}

/// `<?include filename="..." ?>`
#[derive(Clone, Debug)]
pub struct Include {
    pub filename: Word,
    pub parent: Option<usize>,
}

/// A piece of the file, as it is written.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub range: TextRange,
}

/// A departure from XML.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub range: TextRange,
    pub message: String,
    /// Whether AWTK builds another window than was meant. It gets over the other flaws.
    pub is_misread: bool,
}

impl Ui {
    pub fn parse(file: &str) -> Self {
        nesting::build(file)
    }

    /// The element, and then those around it.
    pub fn ancestors(&self, element: usize) -> impl Iterator<Item = &Element> {
        let parent = |it: &&Element| self.elements.get(it.parent?);
        std::iter::successors(self.elements.get(element), parent)
    }

    /// Every attribute, with its element.
    pub fn attributes(&self) -> impl Iterator<Item = (usize, &Attribute)> {
        let elements = self.elements.iter().enumerate();
        elements.flat_map(|(index, it)| it.attributes.iter().map(move |it| (index, it)))
    }

    /// Whether it is a whole window, and no part for others to include.
    pub fn is_window(&self) -> bool {
        self.elements.first().is_some_and(|root| WINDOWS.contains(&root.tag.text.as_str()))
    }
}

impl Element {
    /// Of several, the last, which is the one that holds.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().rfind(|it| it.name.text == name)
    }
}

impl Attribute {
    fn new(name: Word, value: Text) -> Self {
        let binding = BindingKind::of(&name.text).map(|kind| Binding::parse(kind, &value));
        Self { name, value, binding }
    }

    /// `click` in `on:click`, and `key_down` in `v-on:key_down:ctrl_a`.
    pub fn event(&self) -> Option<Word> {
        let name = &self.name.text;
        let rest = name.strip_prefix("on:").or(name.strip_prefix("v-on:"))?;
        let event = rest.split(':').next()?;
        let start = self.name.range.end() - TextSize::of(rest);
        Some(Word { text: event.to_owned(), range: TextRange::at(start, TextSize::of(event)) })
    }
}

impl Word {
    fn at(file: &str, range: TextRange) -> Self {
        Self { text: file[range].to_owned(), range }
    }
}

/// A window is known by its root. A component can have any root, and is known by its folder or its
/// root's layout. AWTK has no namespaces, while the other XML with such names does.
pub fn is_ui(path: &Path, text: &str) -> bool {
    let root = Reader::new(text).find(|it| matches!(it, Markup::Open(_)));
    let Some(Markup::Open(root)) = root else { return false };
    let names = || root.attributes.iter().map(|&(name, _)| &text[name]);
    let has = |wanted: &str| names().any(|name| name == wanted);
    let in_ui_folder = path.ancestors().skip(1).any(|folder| folder.ends_with("ui"));
    let has_namespace = names().any(|name| name.starts_with("xmlns"));
    let is_known = WINDOWS.contains(&&text[root.name]) || &text[root.name] == "view";
    !has_namespace && (is_known || in_ui_folder || has("w") && has("h") || has("v-model"))
}

pub(crate) fn snippets(file: &str) -> Vec<Snippet> {
    let ui = Ui::parse(file);
    let scripts = ui.attributes().flat_map(|(element, it)| it.scripts(&ui.elements[element]));
    scripts.map(|(_, text)| text.to_snippet()).collect()
}
