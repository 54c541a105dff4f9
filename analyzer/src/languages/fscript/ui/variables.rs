//! What AWTK and awtk-mvvm put in the context of a script, besides the view model's properties.

use mote_syntax::fscript::ui_xml::{Attribute, Binding, Element, Role, Ui};
use smol_str::SmolStr;

use super::options;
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

pub(super) fn supplied(ui: &Ui, element: usize, attribute: &Attribute, role: Role) -> Supplied {
    let groups: &[Variables] = match (role, attribute.event()) {
        (Role::Handler, Some(event)) => of_event(&event.text),
        (Role::Validator, _) => &[EDIT],
        _ => &[SELF],
    };
    let mut variables: Vec<_> =
        groups.concat().into_iter().map(|(name, doc)| (name.into(), doc)).collect();
    if role.sees_model() {
        let lists = ui.ancestors(element).filter_map(list_on);
        // A part may be included under a list.
        let includer = (!ui.is_window()).then_some(None);
        variables.extend(lists.chain(includer).flat_map(of_list));
        variables.extend(attribute.binding.iter().flat_map(|it| of_binding(attribute, it, role)));
    }
    // A handler has a context of its own. The others get every property of a widget or a view model.
    Supplied { variables, is_open: role != Role::Handler }
}

/// Their near relatives, such as `double_click` and `key_down_before_children`, get nothing.
fn of_event(event: &str) -> &'static [Variables] {
    match event.strip_prefix("global_").unwrap_or(event) {
        "click" | "pointer_down" | "pointer_move" | "pointer_up" => {
            &[SELF, MODEL, POINTER, MODIFIERS]
        }
        "key_down" | "key_up" | "key_long_press" => &[SELF, MODEL, KEY, MODIFIERS],
        "anim_start" | "anim_once" | "anim_end" => &[SELF, MODEL, ANIMATOR],
        "widget_animator_start" | "widget_animator_once" | "widget_animator_end" => {
            &[SELF, MODEL, ANIMATOR]
        }
        "model_change" => &[SELF, MODEL, MODEL_CHANGE],
        _ => &[SELF, MODEL],
    }
}

/// `Some` if the element repeats. The older `v-for-items` has no binding.
fn list_on(element: &Element) -> Option<Option<&Binding>> {
    element.attribute("v-for").or(element.attribute("v-for-items")).map(|it| it.binding.as_ref())
}

fn of_list(list: Option<&Binding>) -> [(SmolStr, &'static str); 2] {
    let name = |key, usual| {
        list.and_then(|it| it.option(key)).map_or(usual, |it| it.as_str().trim()).into()
    };
    [
        (name("Item", "item"), "Under `v-for`, the element."),
        (name("Index", "index"), "Under `v-for`, the element's position."),
    ]
}

fn of_binding(
    attribute: &Attribute,
    binding: &Binding,
    role: Role,
) -> Vec<(SmolStr, &'static str)> {
    let keys = binding.options.iter().map(|it| it.key.as_str());
    let mut variables: Vec<_> = keys
        .filter(|key| options::find(binding.kind, key).is_none())
        .map(|key| (key.into(), "The text that this binding gives it."))
        .collect();
    if role == Role::ToModel {
        let named = attribute.name.text.strip_prefix("v-data:");
        let property = binding.option("Prop").map(|it| it.as_str()).or(named);
        variables.extend(property.map(|it| (it.into(), "The widget's new value.")));
    }
    if role == Role::Path
        && binding.subject().is_some_and(|it| it.as_str().starts_with("error.of."))
    {
        variables.push(("error".into(), "`error.of.NAME` is what the validator of `NAME` said."));
    }
    variables
}

#[cfg(test)]
mod tests {
    use mote_syntax::Language;

    use super::super::contents;
    use crate::{Environment, rules::Levels};

    /// The names that are reported where the host lists `degrees` alone.
    fn unknown(inside: &str) -> Vec<String> {
        let host = toml::from_str("globals.degrees = {}").unwrap();
        let xml = format!("<window>{inside}</window>");
        let found = contents(&xml, &Environment::with_host(Language::FScript, &host));
        found.diagnostics(&Levels::default()).iter().map(|it| xml[it.range].to_owned()).collect()
    }

    #[test]
    fn a_binding_has_its_own_names() {
        assert_eq!(unknown("<a v-data:text='{error.of.degrees}' v-if='{error}'/>"), ["error"]);
        assert_eq!(
            unknown("<a v-data:value='{degrees, ToView=text, ToModel=value / 2}'/>"),
            ["text"]
        );
        assert_eq!(
            unknown("<a v-data:text='{degrees * scale + self.w + item, scale=2}'/>"),
            ["item"]
        );
    }

    #[test]
    fn lists_nest_and_rename() {
        let inner = "<b v-for='{row.cells}' v-data:text='{row.a + at + item + index}'/>";
        let outer =
            format!("<a v-for='{{degrees, Item=row, Index=at}}'>{inner}<c v-if='{{index}}'/></a>");
        assert_eq!(unknown(&outer), ["index"]);
        assert_eq!(
            unknown("<a v-for-items='true'><b v-if='{item}'/></a><c v-if='{row}'/>"),
            ["row"]
        );
    }

    #[test]
    fn only_some_events_have_variables() {
        assert!(
            unknown("<a on:global_key_up='print(key)' on:pointer_up='print(x, alt)'/>").is_empty()
        );
        let bare = "<a on:key_up_before_children='print(key)' on:double_click='print(x)' \
            on:pointer_leave='print(y)' on:long_press='print(ctrl)'/>";
        assert_eq!(unknown(bare), ["key", "x", "y", "ctrl"]);
    }
}
