//! Which parts of an attribute are scripts.

use super::{Attribute, Binding, BindingKind, Element, Text, outside_brackets};

/// What a script is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `on:click="back()"`
    Handler,
    /// `validator="len(text) > 3"`
    Validator,
    /// `v-data:text="{a + b}"`
    Path,
    ToView,
    ToModel,
    /// `v-on:click="{fscript, Args=back()}"`
    Action,
    /// `v-on:click="{add, Args=fscript?amount=step * 2}"`
    Argument,
    /// `v-if="{a > b}"`
    Condition,
}

impl Role {
    /// Whether the script's variables are the view model's properties.
    pub fn sees_model(self) -> bool {
        !matches!(self, Self::Handler | Self::Validator)
    }
}

impl Attribute {
    /// Its scripts, in order, where it stands on `element`.
    pub fn scripts(&self, element: &Element) -> Vec<(Role, Text)> {
        let widget = element.tag.text.as_str();
        let is_edit = widget.contains("edit") || matches!(widget, "spin_box" | "combo_box");
        let mut scripts = match (self.name.text.as_str(), &self.binding) {
            (_, Some(binding)) if binding.kind == BindingKind::Data => of_data(binding),
            (_, Some(binding)) if binding.kind == BindingKind::Command => of_command(binding),
            ("v-if" | "v-elif", _) => vec![(Role::Condition, condition(&self.value))],
            ("validator", _) if is_edit => vec![(Role::Validator, self.value.clone())],
            (name, _) if name.starts_with("on:") => vec![(Role::Handler, self.value.clone())],
            _ => Vec::new(),
        };
        scripts.sort_by_key(|(_, text)| text.range().start());
        scripts
    }
}

fn of_data(binding: &Binding) -> Vec<(Role, Text)> {
    let parts = [
        (Role::Path, binding.subject()),
        (Role::ToView, binding.option("ToView")),
        (Role::ToModel, binding.option("ToModel")),
    ];
    parts.into_iter().filter_map(|(role, text)| Some((role, text?.clone()))).collect()
}

/// A stray space stops these scripts from running. They are read all the same, as they were meant.
fn of_command(binding: &Binding) -> Vec<(Role, Text)> {
    let Some(args) = binding.option("Args") else { return Vec::new() };
    let trimmed = args.trim();
    if binding.runs_script() {
        let block = trimmed.as_str().strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        let script = block.map_or_else(|| args.clone(), |it| trimmed.slice(1..1 + it.len()));
        return vec![(Role::Action, script)];
    }
    let Some(query) = trimmed.strip_prefix("fscript?") else { return Vec::new() };
    let text = query.as_str();
    let ends = outside_brackets(text).filter(|&at| text.as_bytes()[at] == b'&');
    let (mut scripts, mut start) = (Vec::new(), 0);
    for end in ends.chain([text.len()]) {
        if let Some(equals) = text[start..end].find('=') {
            scripts.push((Role::Argument, query.slice(start + equals + 1..end)));
        }
        start = end + 1;
    }
    scripts
}

/// Either brace may be left out, and the first counts only at the very start.
fn condition(value: &Text) -> Text {
    let text = value.as_str();
    value.slice(usize::from(text.starts_with('{'))..text.rfind('}').unwrap_or(text.len()))
}
