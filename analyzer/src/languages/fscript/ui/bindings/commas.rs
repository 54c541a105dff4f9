//! A comma too few, or one too many.

use mote_syntax::{
    Edit, Fix, TextRange,
    fscript::ui_xml::{Attribute, Binding, BindingKind, Text, outside_brackets},
};

use super::{
    super::{
        Report,
        options::{self, Takes},
        whole_file,
    },
    keys::{is_choice, is_read, meant_key},
};
use crate::{
    Level,
    rules::{Category, Example, Rule},
};

pub(crate) static MISSING_COMMA: Rule = Rule {
    name: "missing-comma",
    level: Level::Warning,
    category: Category::Other,
    summary: "An option of a binding has no comma before it.",
    explanation: "It then becomes part of the command, the script or the value before it.",
    example: Example::fscript(
        "<button v-on:click=\"{heat Args=90}\"/>",
        "<button v-on:click=\"{heat, Args=90}\"/>",
    ),
    check: whole_file,
};

pub(crate) static STRAY_COMMA: Rule = Rule {
    name: "stray-comma",
    level: Level::Warning,
    category: Category::Other,
    summary: "A comma or a brace ends a script or an argument in a binding early.",
    explanation: "Outside quotes and brackets, `,` and `}` end an item of a binding, and what \
        follows is taken for an option. After `fscript?`, `&` ends a script too.",
    example: Example::fscript(
        "<button v-on:click=\"{fscript, Args=print(1), back()}\"/>",
        "<button v-on:click=\"{fscript, Args=print(1); back()}\"/>",
    ),
    check: whole_file,
};

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Gives whether it reported.
pub(super) fn missing(binding: &Binding, report: &mut Report<'_>) -> bool {
    let head = binding.head.iter().map(|it| (it, binding.kind != BindingKind::Data));
    let values = binding.options.iter().filter_map(|it| {
        let known = options::find(binding.kind, it.key.as_str());
        Some((it.value.as_ref()?, known.is_some_and(|it| it.takes != Takes::Text)))
    });
    let swallowed = |(item, is_name)| Some((item, option_inside(binding.kind, item, is_name)?));
    let Some((item, (start, end))) = head.chain(values).find_map(swallowed) else { return false };
    let key = item.slice(start..end);
    let before = item.as_str()[..start].trim_end_matches([' ', '\t', '\r', '\n', ';', '，']);
    let gap = item.slice(before.len()..start).range();
    let message = format!("no comma comes before `{}`, so it is no option", key.as_str());
    report
        .add(&MISSING_COMMA, key.range(), message)
        .fix(Fix::suggestion("Insert `,`", [Edit::replace(gap, ", ")]));
    true
}

/// The bytes of a key that stands inside `item`, which is one name, or else free text.
fn option_inside(kind: BindingKind, item: &Text, is_name: bool) -> Option<(usize, usize)> {
    let text = item.as_str();
    outside_brackets(text).find_map(|start| {
        let (before, rest) = text.split_at(start);
        let (key, after) = rest.split_at(rest.find(|c| !is_word(c)).unwrap_or(rest.len()));
        let known = options::find(kind, key).filter(|_| !before.trim().is_empty())?;
        let assigns = after.trim_start().strip_prefix('=').is_some_and(|it| !it.starts_with('='));
        let is_apart = before.ends_with([' ', '\t', '\n', ';', '，', ')', '}', '\'', '"']);
        // `event = 1` is at home in a command's script, but `CloseWindow=true` is nothing else.
        let (is_exact, is_flag) = (key == known.key, known.takes == Takes::Flag);
        let is_option = if is_apart {
            is_name || assigns && (is_exact || is_flag || kind == BindingKind::Data)
        } else {
            assigns && is_exact && (is_name || is_flag) && before.ends_with(is_word)
        };
        is_option.then_some((start, start + key.len()))
    })
}

/// Gives whether it reported.
pub(super) fn stray(attribute: &Attribute, binding: &Binding, report: &mut Report<'_>) -> bool {
    if let Some(range) = ampersands_in_query(binding) {
        report
            .add(&STRAY_COMMA, range, "after `fscript?`, an `&` ends the script")
            .help("put the script in parentheses");
        return true;
    }
    let mut follows_args = false;
    for option in &binding.options {
        let key = option.key.as_str().trim();
        let is_query = binding.option("Args").is_some_and(|it| it.as_str().contains('?'));
        let continues_args = follows_args && (binding.runs_script() || is_query);
        follows_args = key.eq_ignore_ascii_case("Args");
        if key.is_empty() || meant_key(binding.kind, key).is_some() {
            continue;
        }
        let is_name = key.chars().all(is_word) && !key.starts_with(|c: char| c.is_ascii_digit());
        let has_value = option.value.as_ref().is_some_and(|it| !it.as_str().trim().is_empty());
        let is_variable = is_name && has_value && (!continues_args || is_read(attribute, key));
        if !is_variable && !is_choice(binding.kind, key) {
            let message =
                format!("the item before `{key}` ends there, so this is taken for an option");
            let help = match binding.kind {
                _ if binding.runs_script() => "separate statements with `;`",
                BindingKind::Command if is_query => "separate arguments with `&amp;`",
                _ => "outside quotes and brackets, `,` and `}` end an item",
            };
            report.add(&STRAY_COMMA, option.key.trim().range(), message).help(help);
            return true;
        }
    }
    false
}

fn ampersands_in_query(binding: &Binding) -> Option<TextRange> {
    let query = binding.option("Args")?.strip_prefix("fscript?")?;
    let at = outside_brackets(query.as_str()).find(|&at| {
        let Some(rest) = query.as_str()[at..].strip_prefix("&&") else { return false };
        // A doubled `&` between two arguments does no harm.
        let after_key = rest.trim_start_matches(is_word);
        !after_key.starts_with('=') || after_key.starts_with("==")
    })?;
    Some(query.slice(at..at + 2).range())
}

#[cfg(test)]
mod tests {
    use super::{
        super::super::fixture::{check, check_fix},
        *,
    };

    #[test]
    fn an_option_needs_its_comma() {
        for attribute in [
            "v-on:click='{heat «Args»=90}'",
            "v-on:click='{heat «closewindow»}'",
            "v-on:click='{heat，«Args»=90}'",
            "v-on:click='{heat, Args=90 «CloseWindow»=true}'",
            "v-on:click='{fscript, Args=back() «QuitApp»=true}'",
            "v-data:value='{a «Mode»=OneWay}'",
            "v-data:value='{a, Mode=OneWay «Trigger»=Changing}'",
            "v-on:click='{heat«Args»=90}' v-on:blur='{heat, Args=90«QuitApp»=true}'",
            "v-for='{rows «Item»=row}'",
            "v-data:value='{a + mode == 1}' v-on:click='{go, Args=string?a=1&amp;Event=2}'",
            "v-on:click='{fscript, Args=a = 1; event = 2}' v-for='{rows, Id=index}'",
        ] {
            check(&MISSING_COMMA, &format!("<a {attribute}/>"));
        }
        check_fix("<a v-on:click='{go; Args=1}'/>", "<a v-on:click='{go, Args=1}'/>");
    }

    #[test]
    fn a_comma_cuts() {
        for attribute in [
            "v-on:click='{fscript, Args=a = 1, «back()»}'",
            "v-on:click='{fscript, Args=a = 1, «b» = 2}'",
            "v-on:click='{go, Args=1,«2»}'",
            "v-on:click='{go, Args=string?a=1,«b»=2}'",
            "v-on:click='{go, Args=fscript?a=b «&amp;&amp;» c}'",
            "v-data:text='{a} «+» {b}'",
            "v-on:click='{fscript, Args=print(n, 2), n=1}' v-data:text='{a, Own=1,}'",
        ] {
            check(&STRAY_COMMA, &format!("<a {attribute}/>"));
        }
    }
}
