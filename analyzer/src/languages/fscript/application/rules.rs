//! Names in a UI file that its application does not have. On the device, none of them says so.

use mote_syntax::{Edit, Fix, closest};
use rustc_hash::FxHashMap;

use super::{Kind, Mention, Names, built_in, mentions::Otherwise};
use crate::{
    Level,
    languages::fscript::ui::{self, Report, UiFile},
    rules::{Category, Example, Rule},
};

pub(crate) static UNKNOWN_PROPERTY: Rule = Rule {
    name: "unknown-property",
    level: Level::Warning,
    category: Category::Other,
    summary: "An AWTK binding reads a property that its view model does not have.",
    explanation: "The widget then never follows the model. The properties are read from the \
        application's JavaScript and C, and nothing is reported under a model that may have others. \
        A bare word that works as a string, as in `mode == AUTO`, is only a hint.",
    example: Example::fscript(
        "<window v-model=\"kettle\">\n  <label v-data:text=\"{degres}\"/>\n</window>",
        "<window v-model=\"kettle\">\n  <label v-data:text=\"{degrees}\"/>\n</window>",
    ),
    check: ui::whole_file,
};

pub(crate) static UNKNOWN_COMMAND: Rule = Rule {
    name: "unknown-command",
    level: Level::Warning,
    category: Category::Other,
    summary: "An AWTK binding runs a command that its view model does not have.",
    explanation: "A command that cannot run disables its widget. Nothing is reported under a model \
        that may have other commands.",
    example: Example::fscript(
        "<window v-model=\"kettle\">\n  <button v-on:click=\"{haet}\"/>\n</window>",
        "<window v-model=\"kettle\">\n  <button v-on:click=\"{heat}\"/>\n</window>",
    ),
    check: ui::whole_file,
};

pub(crate) static UNKNOWN_MODEL: Rule = Rule {
    name: "unknown-model",
    level: Level::Warning,
    category: Category::Other,
    summary: "`v-model` names a view model that the application does not define.",
    explanation: "The window then gets an empty model. A model is defined by `ViewModel(\"name\", ...)` \
        in JavaScript, or by `view_model_factory_register` in C.",
    example: Example::fscript("<window v-model=\"ketle\"/>", "<window v-model=\"kettle\"/>"),
    check: ui::whole_file,
};

pub(crate) static UNKNOWN_WINDOW: Rule = Rule {
    name: "unknown-window",
    level: Level::Warning,
    category: Category::Other,
    summary: "An AWTK script or binding opens a window that the application does not have.",
    explanation: "A window is known by its UI file, or by `navigator_register_handler`.",
    example: Example::fscript(
        "<window>\n  <button on:click=\"open('setings')\"/>\n</window>",
        "<window>\n  <button on:click=\"open('settings')\"/>\n</window>",
    ),
    check: ui::whole_file,
};

pub(crate) static UNKNOWN_WIDGET: Rule = Rule {
    name: "unknown-widget",
    level: Level::Warning,
    category: Category::Other,
    summary: "An AWTK script names a widget that is nowhere in its window.",
    explanation: "The call then fails. Included files count, and so do the names that C gives with \
        `widget_set_name`. Where widgets are made at run time, only a near miss is reported.",
    example: Example::fscript(
        "<window>\n  <slider name=\"level\"/>\n  <button on:click=\"widget_set('levle', 'value', 0)\"/>\n</window>",
        "<window>\n  <slider name=\"level\"/>\n  <button on:click=\"widget_set('level', 'value', 0)\"/>\n</window>",
    ),
    check: ui::whole_file,
};

pub(crate) static UNKNOWN_EVENT: Rule = Rule {
    name: "unknown-event",
    level: Level::Warning,
    category: Category::Other,
    summary: "`on:` or `v-on:` names an event that neither AWTK nor the application has.",
    explanation: "Nothing is then bound. An application adds events with `event_register_custom_name` \
        or `fscript_register_event`.",
    example: Example::fscript(
        "<window>\n  <button on:clik=\"back()\"/>\n</window>",
        "<window>\n  <button on:click=\"back()\"/>\n</window>",
    ),
    check: ui::whole_file,
};

pub(crate) static UNKNOWN_CONVERTER: Rule = Rule {
    name: "unknown-converter",
    level: Level::Warning,
    category: Category::Other,
    summary: "An AWTK binding names a converter or a validator that the application does not define.",
    explanation: "They are defined by `ValueConverter` and `ValueValidator` in JavaScript, or by \
        `value_converter_register` and `value_validator_register` in C.",
    example: Example::fscript(
        "<window v-model=\"kettle\">\n  <label v-data:text=\"{degrees, Converter=farenheit}\"/>\n</window>",
        "<window v-model=\"kettle\">\n  <label v-data:text=\"{degrees, Converter=fahrenheit}\"/>\n</window>",
    ),
    check: ui::whole_file,
};

pub(crate) fn check(file: &UiFile, report: &mut Report<'_>) {
    let mut known = FxHashMap::default();
    for mention in file.mentions() {
        let Mention { kind, element, .. } = mention;
        let scope = model_scope(file, element).filter(|_| is_member(kind));
        let names = known.entry((kind, scope)).or_insert_with(|| file.known(kind, element));
        if !names.has(&mention.name) && !is_implied(file, &mention) {
            report_unknown(&mention, names, report);
        }
    }
}

fn is_member(kind: Kind) -> bool {
    matches!(kind, Kind::Property | Kind::Command)
}

/// Where the nearest `v-model` is, which stands for all the elements that have the same models.
fn model_scope(file: &UiFile, element: usize) -> Option<u32> {
    let nearest = file.ui.ancestors(element).find_map(|it| it.attribute("v-model"))?;
    Some(nearest.name.range.start().into())
}

/// Whether the name may work although nothing defines it.
fn is_implied(file: &UiFile, Mention { kind, name, .. }: &Mention) -> bool {
    match kind {
        Kind::Property | Kind::Command => built_in::has(built_in::ARRAY_MEMBERS, name),
        // A step of a path may be a widget's type.
        Kind::Widget => {
            let pieces = file.piece().whole().pieces;
            built_in::has(built_in::INNER_WIDGETS, name)
                || pieces.iter().flat_map(|it| &it.ui.elements).any(|it| it.tag.text == *name)
        }
        _ => false,
    }
}

fn report_unknown(mention: &Mention, names: &Names, report: &mut Report<'_>) {
    let &Mention { kind, ref name, range, otherwise, .. } = mention;
    let meant = closest(name, names.known.iter().map(|it| it.text.as_str()));
    // Among names that are made at run time, `row3` is no slip for `row1`.
    let stem = |it: &str| it.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
    let is_near_miss = meant.is_some_and(|it| stem(it) != stem(name));
    let is_unsure = names.is_open || otherwise == Otherwise::Optional;
    if names.is_open && is_member(kind) || is_unsure && !is_near_miss {
        return;
    }
    let (rule, owner) = match kind {
        Kind::Model => (&UNKNOWN_MODEL, "the application"),
        Kind::Property => (&UNKNOWN_PROPERTY, "the view model"),
        Kind::Command => (&UNKNOWN_COMMAND, "the view model"),
        Kind::Event => (&UNKNOWN_EVENT, "AWTK"),
        Kind::Window => (&UNKNOWN_WINDOW, "the application"),
        Kind::Widget => (&UNKNOWN_WIDGET, "this window"),
        Kind::Converter | Kind::Validator => (&UNKNOWN_CONVERTER, "the application"),
    };
    let found = report.add(rule, range, format!("{owner} has no {} `{name}`", kind.noun()));
    found.did_you_mean(meant);
    if otherwise == Otherwise::Text && meant.is_none() {
        found.level = found.level.min(Level::Hint);
        found.help("the word stands for its own spelling; if that is meant, put it in quotes");
        // An entity is right between either kind of quotes.
        let quoted = Edit::replace(range, format!("&quot;{name}&quot;"));
        found.fix(Fix::suggestion("Put it in quotes", [quoted]));
    }
}
