//! What AWTK puts in the context of a script in UI XML.

use crate::library::Supplied;

type Variables = &'static [(&'static str, &'static str)];

const SELF: Variables = &[("self", "The widget that the script is on.")];
const MODEL: Variables = &[("__model__", "The widget's model, if it has one.")];
const POINTER: Variables = &[
    ("x", "The pointer's distance from the left of the screen."),
    ("y", "The pointer's distance from the top of the screen."),
];
const KEY: Variables = &[("key", "The key's name.")];
const MODIFIERS: Variables = &[
    ("alt", "Whether Alt is held."),
    ("cmd", "Whether the command key is held."),
    ("ctrl", "Whether Ctrl is held."),
    ("menu", "Whether the menu key is held."),
];
const MODEL_CHANGE: Variables = &[
    ("name", "The name of the model that changed."),
    ("change_type", "What happened to it."),
    ("model", "The model."),
];
const ANIMATOR: Variables = &[("animator_name", "The name of the animation.")];
const EDIT: Variables = &[("text", "The text to be validated.")];
const LIST_ITEM: Variables =
    &[("item", "Under `v-for`, the element."), ("index", "Under `v-for`, the element's position.")];

/// `property` is the one that holds the script.
pub(super) fn variables_for(property: &str) -> Supplied {
    let event = property.strip_prefix("on:");
    let groups: &[Variables] = match event {
        Some("click" | "double_click" | "long_press" | "context_menu") => {
            &[SELF, MODEL, POINTER, MODIFIERS]
        }
        Some(event) if event.starts_with("pointer_") => &[SELF, MODEL, POINTER, MODIFIERS],
        Some(event) if event.contains("key_") => &[SELF, MODEL, KEY, MODIFIERS],
        Some(event) if event.contains("anim") => &[SELF, MODEL, ANIMATOR],
        Some("model_change") => &[SELF, MODEL, MODEL_CHANGE],
        Some(_) => &[SELF, MODEL],
        None if property == "validator" => &[EDIT],
        None if property.starts_with("v-on") => &[SELF, LIST_ITEM],
        None => &[LIST_ITEM],
    };
    // A handler has a context of its own. The others get every property of a widget or a view model.
    Supplied { variables: groups.concat(), is_open: event.is_none() }
}
