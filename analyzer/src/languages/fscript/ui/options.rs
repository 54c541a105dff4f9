//! The options that awtk-mvvm knows. Their keys and their choices ignore letter case.

use mote_syntax::fscript::ui_xml::BindingKind;

pub(super) struct Known {
    pub(super) key: &'static str,
    pub(super) takes: Takes,
    pub(super) doc: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    Flag,
    /// Each with what it does. The first is what any other text means.
    OneOf(&'static [(&'static str, &'static str)]),
    Name,
    /// A script, or other text in which spaces are at home.
    Text,
}

const fn known(key: &'static str, takes: Takes, doc: &'static str) -> Known {
    Known { key, takes, doc }
}

const MODES: Takes = Takes::OneOf(&[
    ("TwoWay", "The widget shows the property, and changes it."),
    ("OneWay", "The widget shows the property, and never changes it."),
    ("Once", "The widget gets the property's first value only."),
    ("OneWayToModel", "The widget changes the property, and never shows it."),
]);

const TRIGGERS: Takes = Takes::OneOf(&[
    ("Changed", "The model gets the value when an edit is over."),
    ("Changing", "The model gets the value at each step of an edit."),
    ("Explicit", "The model gets the value when a command has `UpdateModel=true`."),
]);

const DATA: &[Known] = &[
    known("Mode", MODES, "Which way values go."),
    known("Trigger", TRIGGERS, "When the model gets the widget's value."),
    known("Converter", Takes::Name, "The converter between the model's value and the widget's."),
    known("ConverterArgs", Takes::Text, "Text for the converter."),
    known("Validator", Takes::Name, "The validator that a value must pass to reach the model."),
    known("ToView", Takes::Text, "A script that gives the widget's value."),
    known("ToModel", Takes::Text, "A script that gives the model's value from the widget's."),
    known("Path", Takes::Text, "Replaces the binding's first item."),
    known("Prop", Takes::Name, "Replaces the widget's property that follows `v-data:`."),
];

const COMMAND: &[Known] = &[
    known("Args", Takes::Text, "Text for the command. After `fscript?`, each value is a script."),
    known("CloseWindow", Takes::Flag, "Whether the window closes after the command."),
    known("UpdateModel", Takes::Flag, "Whether the model first gets the widgets' values."),
    known("QuitApp", Takes::Flag, "Whether the application ends after the command."),
    known(
        "AutoDisable",
        Takes::Flag,
        "Whether the widget is disabled while the command cannot run.",
    ),
    known("IsContinue", Takes::Flag, "Whether the event goes on to other handlers."),
    known("Command", Takes::Name, "Replaces the binding's first item."),
    known("Event", Takes::Name, "Replaces the event that follows `v-on:`."),
    known("KeyFilter", Takes::Name, "The keys for which the command runs, such as `ctrl_s`."),
];

const ITEMS: &[Known] = &[
    known("Item", Takes::Name, "The name of each element, in place of `item`."),
    known("Index", Takes::Name, "The name of each position, in place of `index`."),
    known("Id", Takes::Name, "What tells the elements apart, so that their widgets are reused."),
    known("Items", Takes::Name, "Replaces the binding's first item."),
];

pub(super) fn of(kind: BindingKind) -> &'static [Known] {
    match kind {
        BindingKind::Data => DATA,
        BindingKind::Command => COMMAND,
        BindingKind::Items => ITEMS,
    }
}

pub(super) fn find(kind: BindingKind, key: &str) -> Option<&'static Known> {
    of(kind).iter().find(|it| it.key.eq_ignore_ascii_case(key.trim()))
}

/// The attributes that awtk-mvvm reads. One that ends in `:` goes on with a name.
pub(super) const DIRECTIVES: &[(&str, &str)] = &[
    ("v-model", "The view model of this widget and of those inside it."),
    ("v-data:", "Binds a property of the widget to the view model."),
    ("v-on:", "Runs a command of the view model on an event."),
    ("v-for", "Repeats the widget for each element of a list."),
    ("v-if", "Makes the widget only while the condition holds."),
    ("v-elif", "Makes the widget if this is the first condition that holds."),
    ("v-else", "Makes the widget if no condition before it holds."),
    ("v-for-items", "Repeats the first child for each element of an array view model."),
];
