//! The scripts in the XML that describes an AWTK window.

mod bindings;
mod markup;
#[cfg(test)]
mod tests;
mod value;

use std::path::Path;

use self::{
    markup::{Markup, Reader},
    value::Value,
};
use crate::{TextRange, embedded::Snippet};

const WINDOWS: [&str; 9] = [
    "window",
    "dialog",
    "popup",
    "overlay",
    "keyboard",
    "system_bar",
    "system_bar_bottom",
    "calibration_win",
    "view",
];

/// A window is known by its root. A component can have any root, and is known by its folder or its
/// root's layout. AWTK has no namespaces, while the other XML with such names does.
pub(crate) fn is_ui(path: &Path, text: &str) -> bool {
    let root = Reader::new(text).find(|it| matches!(it, Markup::Open { .. }));
    let Some(Markup::Open { name, attributes, .. }) = root else { return false };
    let has = |wanted: &str| attributes.iter().any(|&(name, _)| name == wanted);
    let in_ui_folder = path.ancestors().skip(1).any(|folder| folder.ends_with("ui"));
    let has_namespace = attributes.iter().any(|(name, _)| name.starts_with("xmlns"));
    !has_namespace
        && (WINDOWS.contains(&name) || in_ui_folder || has("w") && has("h") || has("v-model"))
}

pub(crate) fn snippets(file: &str) -> Vec<Snippet> {
    let (mut found, mut widgets) = (Vec::new(), Vec::new());
    let mut markup = Reader::new(file).peekable();
    while let Some(next) = markup.next() {
        match next {
            Markup::Open { name, attributes, is_empty } => {
                if let ("property", [("name", property), ..], false) =
                    (name, &attributes[..], is_empty)
                {
                    let text = |it: &mut Markup<'_>| {
                        if let Markup::Text(range) = it { Some(*range) } else { None }
                    };
                    let pieces: Vec<_> =
                        std::iter::from_fn(|| markup.next_if_map_mut(text)).collect();
                    found.extend(scripts(
                        widgets.last().copied().unwrap_or_default(),
                        &file[*property],
                        file,
                        &pieces,
                    ));
                }
                found.extend(
                    attributes
                        .iter()
                        .flat_map(|&(property, value)| scripts(name, property, file, &[value])),
                );
                widgets.extend((!is_empty).then_some(name));
            }
            Markup::Close => _ = widgets.pop(),
            Markup::Text(_) => {}
        }
    }
    found
}

/// The scripts in a `property` of a `widget`, whose value is the `pieces` of `file`.
fn scripts(widget: &str, property: &str, file: &str, pieces: &[TextRange]) -> Vec<Snippet> {
    let whole = |value: &[u8]| std::iter::once(0..value.len()).collect();
    let find = match property.split_once(':').map_or(property, |(kind, _)| kind) {
        "on" if property != "on" => whole,
        "validator" if widget.contains("edit") || matches!(widget, "spin_box" | "combo_box") => {
            whole
        }
        "v-data" => bindings::data,
        "v-on" => bindings::command,
        "v-if" | "v-elif" => bindings::condition,
        _ => return Vec::new(),
    };
    let value = Value::load(file, pieces);
    let find: fn(&[u8]) -> Vec<_> = find;
    find(&value.bytes).into_iter().map(|range| value.slice(range).into_snippet(property)).collect()
}
