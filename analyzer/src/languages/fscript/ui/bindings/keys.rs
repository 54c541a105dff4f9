//! Options that do not exist, and values that an option does not have.

use mote_syntax::{
    TextRange, TextSize, closest,
    fscript::ui_xml::{Attribute, Binding, BindingKind, BindingOption},
    is_slip,
};

use super::super::{
    Report,
    options::{self, DIRECTIVES, Known, Takes},
    whole_file,
};
use crate::{
    Level,
    rules::{Category, Example, Rule},
};

pub(crate) static UNKNOWN_OPTION: Rule = Rule {
    name: "unknown-option",
    level: Level::Warning,
    category: Category::Other,
    summary: "An option of a binding, or a `v-` attribute, is misspelt or out of place.",
    explanation: "awtk-mvvm makes a variable of any key that it does not know, and takes the first \
        item for the path or the command even if it has an `=`. A key that is like no option, or that \
        the binding's script reads, is not reported.",
    example: Example::fscript(
        "<button v-on:click=\"{save, CloseWindw=true}\"/>",
        "<button v-on:click=\"{save, CloseWindow=true}\"/>",
    ),
    check: whole_file,
};

pub(crate) static INVALID_OPTION: Rule = Rule {
    name: "invalid-option",
    level: Level::Warning,
    category: Category::Other,
    summary: "An option of a binding has a value that awtk-mvvm does not know.",
    explanation: "An unknown `Mode` is `TwoWay`, and an unknown `Trigger` is `Changed`. A flag is true \
        unless it is empty, is `0`, or starts with `f`.",
    example: Example::fscript(
        "<slider v-data:value=\"{level, Mode=OneWya}\"/>",
        "<slider v-data:value=\"{level, Mode=OneWay}\"/>",
    ),
    check: whole_file,
};

const KINDS: [(BindingKind, &str); 3] =
    [(BindingKind::Data, "v-data"), (BindingKind::Command, "v-on"), (BindingKind::Items, "v-for")];

/// `v-dat:text` is a property of the widget like any other, and binds nothing.
pub(super) fn directive(attribute: &Attribute, report: &mut Report<'_>) {
    let name = attribute.name.text.as_str();
    let written = name.split_inclusive(':').next().unwrap_or(name);
    let mut known = DIRECTIVES.iter().map(|&(it, _)| it);
    if !name.starts_with(['v', 'V']) || known.clone().any(|it| it == written) {
        return;
    }
    let with_other_mark = |it: &&str| {
        let rest = it.strip_suffix(':').and_then(|it| name.strip_prefix(it));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['-', '.', '_']))
    };
    let (length, meant) = match (known.clone().find(with_other_mark), written) {
        (Some(meant), _) => (meant.len().min(name.len()), meant),
        (_, "v-bind:") => (written.len(), "v-data:"),
        (_, "v-else-if" | "v-elseif") => (written.len(), "v-elif"),
        _ if let Some(meant) = known.find(|it| closest(written, [*it]).is_some()) => {
            (written.len(), meant)
        }
        _ => return,
    };
    let range = TextRange::at(attribute.name.range.start(), TextSize::of(&name[..length]));
    let message = format!("awtk-mvvm does not know `{}`", &name[..length]);
    report.add(&UNKNOWN_OPTION, range, message).did_you_mean(Some(meant));
}

/// The option that `key` is, or is meant to be.
pub(super) fn meant_key(kind: BindingKind, key: &str) -> Option<&'static str> {
    let mut keys = options::of(kind).iter().map(|it| it.key);
    let plain = key.replace(['_', '-'], "").to_ascii_lowercase();
    let is_near = |it: &&str| {
        let it = it.to_ascii_lowercase();
        it == plain || is_slip(&plain, &it) || plain.len() >= 4 && it.starts_with(&plain)
    };
    let exact = options::find(kind, key).map(|it| it.key);
    exact.or_else(|| closest(key, keys.clone())).or_else(|| keys.find(is_near))
}

/// The option that has `word` as a value.
fn option_with(kind: BindingKind, word: &str) -> Option<&'static Known> {
    options::of(kind).iter().find(|known| {
        matches!(known.takes, Takes::OneOf(all) if all.iter().any(|it| it.0.eq_ignore_ascii_case(word)))
    })
}

pub(super) fn is_choice(kind: BindingKind, word: &str) -> bool {
    option_with(kind, word).is_some()
}

/// Whether `key` stands in the binding a second time, as it does if a script reads it.
pub(super) fn is_read(attribute: &Attribute, key: &str) -> bool {
    let words = attribute.value.as_str().split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|&word| word == key).count() > 1
}

pub(super) fn check(attribute: &Attribute, binding: &Binding, report: &mut Report<'_>) {
    option_as_head(binding, report);
    for option in &binding.options {
        let key = option.key.trim();
        if let Some(known) = options::find(binding.kind, key.as_str()) {
            value(known, option, report);
        } else if !is_read(attribute, key.as_str()) {
            unknown_key(binding.kind, key.as_str(), key.range(), report);
        }
    }
}

fn option_as_head(binding: &Binding, report: &mut Report<'_>) {
    let Some(head) = &binding.head else { return };
    if let Some((key, rest)) = head.as_str().split_once('=')
        && options::of(binding.kind).iter().any(|it| it.key == key)
        && !rest.starts_with('=')
    {
        let subject = binding.kind.subject_key().to_lowercase();
        let message =
            format!("the first item is always the {subject}, so `{key}=` is no option here");
        report.add(&UNKNOWN_OPTION, head.range(), message);
    }
}

fn unknown_key(kind: BindingKind, key: &str, range: TextRange, report: &mut Report<'_>) {
    if let Some(known) = option_with(kind, key) {
        let message = format!("`{key}` is a value, and no option");
        report
            .add(&UNKNOWN_OPTION, range, message)
            .did_you_mean(Some(&format!("{}={key}", known.key)));
    } else if let Some(meant) = meant_key(kind, key) {
        report
            .add(&UNKNOWN_OPTION, range, format!("there is no option `{key}`"))
            .did_you_mean(Some(meant));
    } else if let Some((_, owner)) = KINDS.iter().find(|it| options::find(it.0, key).is_some()) {
        report.add(&UNKNOWN_OPTION, range, format!("`{key}` is an option of `{owner}` only"));
    }
}

fn value(known: &Known, option: &BindingOption, report: &mut Report<'_>) {
    let key = known.key;
    // `{save, CloseWindow}` is true, but in `{save, CloseWindow, Args=1}` it is empty, and so false.
    let Some(value) = option.value.as_ref().map(|it| it.trim()) else {
        if known.takes != Takes::Flag {
            report.add(&INVALID_OPTION, option.key.range(), format!("`{key}` has no value"));
        }
        return;
    };
    let text = value.as_str();
    let is_among = |all: &[&str]| all.iter().any(|it| it.eq_ignore_ascii_case(text));
    match known.takes {
        Takes::Flag if text.is_empty() => {
            let message = format!("`{key}` has an empty value, which is false");
            report.add(&INVALID_OPTION, option.key.range(), message);
        }
        Takes::Name | Takes::OneOf(_) if text.is_empty() => {
            report.add(&INVALID_OPTION, option.key.range(), format!("`{key}` has no value"));
        }
        Takes::Flag if !is_among(&["true", "false", "1", "0", "yes"]) => {
            let message = format!("`{key}` takes `{text}` for {}", !text.starts_with(['f', 'F']));
            report
                .add(&INVALID_OPTION, value.range(), message)
                .did_you_mean(closest(text, ["true", "false"]));
        }
        Takes::OneOf(choices) => {
            let names: Vec<_> = choices.iter().map(|it| it.0).collect();
            if !is_among(&names) {
                let message = format!("there is no {key} `{text}`, so it is `{}`", names[0]);
                report
                    .add(&INVALID_OPTION, value.range(), message)
                    .did_you_mean(closest(text, names.iter().copied()))
                    .help(format!("write one of {}", names.join(", ")));
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::super::fixture::{check, check_fix},
        *,
    };

    #[test]
    fn keys_that_are_near_an_option() {
        for attribute in [
            "v-on:click='{go, «Arg»=1, «close_window»=true, «Mode»=Once}'",
            "v-on:click='{«Command=go»}'",
            "v-data:value='{a, «Convertor»=b, «OneWay»}'",
            "v-for='{rows, «Indx»=i}'",
            "«v-dat:»text='{a}' «v-on-»click='{a}' «v-modle»='m' «v-else-if»='{a}'",
            "v-data:value='{a * Mod, Mod=2, mode=once, Scale=1}' value='1' v-model-children='a'",
        ] {
            check(&UNKNOWN_OPTION, &format!("<a {attribute}/>"));
        }
        check_fix("<a v-data:value='{a, Once}'/>", "<a v-data:value='{a, Mode=Once}'/>");
    }

    #[test]
    fn values_that_an_option_lacks() {
        for attribute in [
            "v-data:value='{a, Mode=«OneTime», Trigger=«Change», «Converter»=}'",
            "v-on:click='{go, «QuitApp», AutoDisable=«no», UpdateModel=TRUE, CloseWindow}'",
        ] {
            check(&INVALID_OPTION, &format!("<a {attribute}/>"));
        }
    }
}
