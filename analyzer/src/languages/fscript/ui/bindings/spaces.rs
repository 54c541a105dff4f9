//! Spaces that become part of a name.

use mote_syntax::{
    Edit, Fix, TextRange,
    fscript::ui_xml::{Attribute, Binding, BindingKind, Element, Text},
};

use super::{
    super::{
        Report,
        options::{self, Takes},
        whole_file,
    },
    keys::INVALID_OPTION,
};
use crate::{
    Level,
    rules::{Category, Example, Rule},
};

pub(crate) static STRAY_SPACE: Rule = Rule {
    name: "stray-space",
    level: Level::Warning,
    category: Category::Other,
    summary: "A space or a tab becomes part of a name in a binding.",
    explanation: "awtk-mvvm keeps the spaces after an `=`, and before a `,` or the closing brace. It \
        keeps a tab anywhere. Those that do no harm are not reported.",
    example: Example::fscript(
        "<button v-on:click=\"{save , Args=1}\"/>",
        "<button v-on:click=\"{save, Args=1}\"/>",
    ),
    check: whole_file,
};

/// Parts of the names of the widgets whose bindings are two-way unless they say otherwise.
const INPUTS: [&str; 9] =
    ["edit", "slider", "spin_box", "combo_box", "check_", "radio_", "switch", "selector", "picker"];

pub(super) fn check(
    element: &Element,
    attribute: &Attribute,
    binding: &Binding,
    report: &mut Report<'_>,
) {
    if let Some(head) = &binding.head {
        match binding.kind {
            BindingKind::Data if writes_back(element, attribute, binding) => {
                padded(head, "the model never gets the widget's value", report);
            }
            BindingKind::Data => {}
            BindingKind::Command => command(head, report),
            BindingKind::Items => padded(head, "the list is not found", report),
        }
    }
    for option in &binding.options {
        let Some(known) = options::find(binding.kind, option.key.as_str()) else { continue };
        padded(&option.key, "the option is not known", report);
        let Some(value) = &option.value else { continue };
        let (text, meant) = (value.as_str(), value.as_str().trim());
        let consequence = match known.takes {
            Takes::Name if known.key != "KeyFilter" => "the name is not found",
            Takes::OneOf(choices) if !choices[0].0.eq_ignore_ascii_case(meant) => "it is not known",
            Takes::Flag if meant == "0" => "it is true",
            Takes::Flag if meant.starts_with(['f', 'F']) && !text.starts_with(meant) => {
                "it is true"
            }
            Takes::Text
                if known.key == "Args"
                    && let Some(harm) = harm_to_args(binding, text) =>
            {
                harm
            }
            _ => continue,
        };
        padded(value, consequence, report);
    }
}

fn command(name: &Text, report: &mut Report<'_>) {
    padded(name, "the command is not found", report);
    let (text, range) = (name.as_str().trim(), name.trim().range());
    if text != "fscript" && text.eq_ignore_ascii_case("fscript") {
        let message = "the script runs only if the command is in lower case";
        report.add(&INVALID_OPTION, range, message).did_you_mean(Some("fscript"));
    } else if let Some((first, _)) = text.split_once(char::is_whitespace)
        && !first.contains('=')
    {
        let message = format!("all of `{text}` is taken for the command's name");
        report.add(&STRAY_SPACE, range, message).help("a comma comes before each option");
    }
}

fn harm_to_args(binding: &Binding, args: &str) -> Option<&'static str> {
    let meant = args.trim();
    if binding.runs_script() {
        let is_block = meant.starts_with('{') && meant.ends_with('}');
        is_block.then_some("the braces stay on the script, which then does not run")
    } else if meant.starts_with("fscript?") || meant.starts_with("string?") {
        (!args.starts_with(meant)).then_some("the arguments are not taken apart")
    } else {
        let navigates = binding.subject()?.as_str().eq_ignore_ascii_case("navigate");
        (navigates && !meant.contains('?')).then_some("the window is not found")
    }
}

/// Whether the path is a plain one, in a binding that is meant to change the model.
fn writes_back(element: &Element, attribute: &Attribute, binding: &Binding) -> bool {
    let is_plain = |path: &Text| {
        path.as_str().trim().chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'))
    };
    let is_two_way = match binding.option("Mode").map(|it| it.as_str().trim().to_lowercase()) {
        Some(mode) => mode != "oneway" && mode != "once",
        None => {
            matches!(attribute.name.text.as_str(), "v-data:value" | "v-data:text")
                && INPUTS.iter().any(|it| element.tag.text.contains(it))
        }
    };
    is_two_way && binding.subject().is_some_and(is_plain)
}

fn padded(text: &Text, consequence: &str, report: &mut Report<'_>) {
    let (whole, core) = (text.range(), text.trim().range());
    if whole == core || core.is_empty() {
        return;
    }
    let before = TextRange::new(whole.start(), core.start());
    let after = TextRange::new(core.end(), whole.end());
    let edits = [before, after].into_iter().filter(|it| !it.is_empty()).map(Edit::delete);
    let what = if text.as_str().contains('\t') { "tab" } else { "space" };
    report
        .add(&STRAY_SPACE, whole, format!("the {what} beside this is kept, so {consequence}"))
        .fix(Fix::suggestion(format!("Remove the {what}"), edits));
}

#[cfg(test)]
mod tests {
    use super::{
        super::super::fixture::{check, check_fix},
        *,
    };

    #[test]
    fn spaces_that_do_harm() {
        for attribute in [
            "v-on:click='{«fscript », Args=back()}'",
            "v-on:click='{fscript, Args=«{back()} »}'",
            "v-on:click='{go,\n«\tArgs»=1, AutoDisable=« false»}'",
            "v-on:click='{navigate, Args=«home »}'",
            "v-on:click='{«go Arg=1»}'",
            "v-data:value='{«a », Mode= TwoWay}' v-data:w='{a, Converter=«c »}'",
            "v-for='{«rows »}'",
        ] {
            let marked = format!("<slider {attribute}/>");
            check(&STRAY_SPACE, &marked);
        }
        check_fix("<a v-data:w='{a, Mode= Once }'/>", "<a v-data:w='{a, Mode=Once}'/>");
    }

    #[test]
    fn spaces_that_do_none() {
        let command = "v-on:click='{ fscript,\n Args = back() , QuitApp = true }'";
        check(&STRAY_SPACE, &format!("<label v-data:text='{{ a }}' {command}/>"));
    }
}
