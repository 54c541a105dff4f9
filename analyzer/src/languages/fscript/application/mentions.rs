//! The names in a UI file that refer to something in its application.

use std::ops::Range;

use mote_syntax::{
    TextRange, TextSize,
    fscript::ui_xml::{Attribute, BindingKind, Role, Text},
};
use rustc_hash::FxHashSet;

use crate::{
    Analysis,
    hir::{BinaryOp, ExprId, ExprKind, Fallback, Namespace},
    languages::fscript::ui::{UiFile, UiScript},
    resolve::{Access, Target},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Model,
    Property,
    Command,
    Event,
    Window,
    Widget,
    Converter,
    Validator,
}

/// What else a name may be, if it is not found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Otherwise {
    Mistake,
    /// A word that may be meant as a string, as in `mode == AUTO`.
    Text,
    /// Something that need not exist, such as `$name`, or that a library may provide.
    Optional,
}

#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub(crate) kind: Kind,
    pub(crate) name: String,
    pub(crate) range: TextRange,
    pub(crate) element: usize,
    pub(crate) otherwise: Otherwise,
}

impl Kind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Model => "view model",
            Self::Property => "property",
            Self::Command => "command",
            Self::Event => "event",
            Self::Window => "window",
            Self::Widget => "widget",
            Self::Converter => "converter",
            Self::Validator => "validator",
        }
    }
}

/// The mentions so far, and the element that is being looked at.
struct Collector {
    found: Vec<Mention>,
    element: usize,
}

impl UiFile {
    /// Every name that refers to the application, whether that has it or not.
    pub(crate) fn mentions(&self) -> Vec<Mention> {
        let mut collector = Collector { found: Vec::new(), element: 0 };
        for (element, attribute) in self.ui.attributes() {
            collector.element = element;
            collector.attribute(attribute);
        }
        for script in &self.scripts {
            collector.element = script.element;
            let spelt_out = collector.calls(script);
            if script.role.sees_model() {
                collector.properties(script, &spelt_out);
            }
        }
        collector.found
    }
}

impl Collector {
    fn add(&mut self, kind: Kind, name: &str, range: TextRange, otherwise: Otherwise) {
        // Anything else is a malformed binding or an unfinished name, which other rules are for.
        let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '/');
        if !name.is_empty() && name.chars().all(is_part) {
            let element = self.element;
            self.found.push(Mention { kind, name: name.to_owned(), range, element, otherwise });
        }
    }

    fn add_text(&mut self, kind: Kind, text: &Text) {
        let text = text.trim();
        self.add(kind, text.as_str(), text.range(), Otherwise::Mistake);
    }

    fn attribute(&mut self, attribute: &Attribute) {
        if let Some(event) = attribute.event() {
            self.add(Kind::Event, &event.text, event.range, Otherwise::Mistake);
        }
        if attribute.name.text == "v-model" {
            let value = attribute.value.as_str();
            // The models that libraries bring, such as `modbus_client(...)`, take arguments.
            let otherwise =
                if value.contains('(') { Otherwise::Optional } else { Otherwise::Mistake };
            for part in model_names(value) {
                let name = attribute.value.slice(part);
                self.add(Kind::Model, name.as_str(), name.range(), otherwise);
            }
        }
        let Some(binding) = &attribute.binding else { return };
        match (&binding.kind, binding.subject()) {
            (BindingKind::Data, _) => {
                for (option, kind) in
                    [("Converter", Kind::Converter), ("Validator", Kind::Validator)]
                {
                    if let Some(name) = binding.option(option) {
                        self.add_text(kind, &before(name, '('));
                    }
                }
            }
            (BindingKind::Command, Some(command)) => {
                self.add_text(Kind::Command, &before(command, '.'));
                if command.as_str().trim().eq_ignore_ascii_case("navigate")
                    && let Some(args) = binding.option("Args")
                    && let Some(target) = navigation_target(args.as_str())
                {
                    self.add_text(Kind::Window, &args.slice(target));
                }
            }
            (BindingKind::Items, Some(list)) => self.add_text(Kind::Property, &before(list, '.')),
            _ => {}
        }
    }

    /// Adds the windows and widgets that the script gives to the GUI's functions. Returns the first
    /// words of those functions' arguments, since a bare word there stands for its own spelling.
    fn calls(&mut self, script: &UiScript) -> FxHashSet<ExprId> {
        let analysis = &*script.embedded.analysis;
        let mut spelt_out = FxHashSet::default();
        for (call, expr) in analysis.hir.exprs.iter() {
            let ExprKind::Call { args, .. } = &expr.kind else { continue };
            let Some(function) = analysis.library_callee(call) else { continue };
            if !matches!(function.section.as_deref(), Some("widget" | "mvvm")) {
                continue;
            }
            spelt_out.extend(args.iter().map(|&it| analysis.hir.root_of(it)));
            let Some((start, text)) = args.first().and_then(|&it| written_text(script, it)) else {
                continue;
            };
            let mut add = |kind, part: Range<usize>| {
                let [from, to] = [part.start, part.end].map(|it| start + TextSize::new(it as u32));
                let range = script.embedded.map.outward(TextRange::new(from, to));
                self.add(kind, &text[part], range, Otherwise::Mistake);
            };
            if opens_window(&function.name) {
                navigation_target(text).into_iter().for_each(|it| add(Kind::Window, it));
            } else if let Some(path) = widget_path(&function.name, args.len(), text) {
                widget_steps(path).into_iter().for_each(|it| add(Kind::Widget, it));
            }
        }
        spelt_out
    }

    /// Adds the names that the script leaves to its view model.
    fn properties(&mut self, script: &UiScript, spelt_out: &FxHashSet<ExprId>) {
        let analysis @ Analysis { hir, names, .. } = &*script.embedded.analysis;
        let texts = possible_texts(analysis);
        let reads = names.references.iter().filter(|it| it.access != Access::Write);
        let read: FxHashSet<_> =
            reads.filter_map(|it| hir.name(it.expr)).map(|it| &it.text).collect();
        for reference in &names.references {
            let Some(name) = hir.name(reference.expr) else { continue };
            let Fallback::Context { is_optional } = name.fallback else { continue };
            if name.namespace == Namespace::Function || hir.skipped_names.contains(&name.text) {
                continue;
            }
            let otherwise = match names.target(reference.expr) {
                None if is_optional || spelt_out.contains(&reference.expr) => Otherwise::Optional,
                None if texts.contains(&reference.expr) => Otherwise::Text,
                None if matches!(script.role, Role::Argument) => Otherwise::Text,
                None => Otherwise::Mistake,
                // What a script assigns to and never reads is likely meant for the model.
                Some(Target::Binding(it)) if hir[it].is_implicit && !read.contains(&name.text) => {
                    Otherwise::Optional
                }
                Some(_) => continue,
            };
            self.add(
                Kind::Property,
                &name.text,
                script.embedded.map.outward(name.range),
                otherwise,
            );
        }
    }
}

fn before(text: &Text, end: char) -> Text {
    text.slice(0..text.as_str().find(end).unwrap_or(text.as_str().len()))
}

/// The pieces of `text` between each `separator`, with where they start.
fn pieces(text: &str, separator: char) -> impl Iterator<Item = (usize, &str)> {
    text.split(separator)
        .scan(0, |next, piece| Some((std::mem::replace(next, *next + piece.len() + 1), piece)))
}

/// The names in the value of a `v-model`, such as `pump+sub_view_model:valve` or `ini(url=a.ini)`.
pub(super) fn model_names(value: &str) -> Vec<Range<usize>> {
    let names = &value[..value.find('(').unwrap_or(value.len())];
    let name_in = |(start, piece): (usize, &str)| {
        let name = piece[..piece.find([':', '.']).unwrap_or(piece.len())].trim_end();
        start + name.len() - name.trim_start().len()..start + name.len()
    };
    pieces(names, '+').map(name_in).collect()
}

/// The window in `NAME`, `NAME?key=value` or `string?target=NAME`.
fn navigation_target(args: &str) -> Option<Range<usize>> {
    match args.split_once('?') {
        Some(("fscript", _)) => None,
        // A request such as `_close_` goes by the name of an open window, and not by a file's.
        Some(("string", query)) if query.contains("request=") => None,
        Some(("string", query)) => pieces(query, '&').find_map(|(start, pair)| {
            let end = args.len() - query.len() + start + pair.len();
            Some(end - pair.strip_prefix("target=")?.len()..end)
        }),
        Some((name, _)) => Some(0..name.len()),
        None => (!args.starts_with('_')).then_some(0..args.len()),
    }
}

fn opens_window(function: &str) -> bool {
    matches!(
        function,
        "open" | "window_open" | "window_close_and_open" | "navigator_to" | "navigator_replace"
    )
}

/// The part of a call's `first` argument that is the path of a widget.
fn widget_path<'a>(function: &str, count: usize, first: &'a str) -> Option<&'a str> {
    match (function, count) {
        ("widget_get" | "widget_eval", 1) | ("widget_set", 2) => Some(first.rsplit_once('.')?.0),
        ("start_timer" | "modify_timer", 1) => None,
        (
            "widget_get"
            | "widget_eval"
            | "widget_set"
            | "widget_lookup"
            | "widget_get_child"
            | "widget_count_children"
            | "widget_add_value"
            | "widget_clone"
            | "widget_destroy"
            | "widget_destroy_children"
            | "widget_layout"
            | "widget_request_relayout"
            | "start_timer"
            | "modify_timer"
            | "stop_timer"
            | "reset_timer"
            | "suspend_timer"
            | "resume_timer"
            | "send_key"
            | "widget_send_key",
            _,
        ) => Some(first),
        _ => None,
    }
}

/// The steps of `path` that name a widget of this window.
fn widget_steps(path: &str) -> Vec<Range<usize>> {
    let skipped = match path.split('.').next() {
        Some("top_window" | "main_window" | "window_manager") => return Vec::new(),
        Some("self" | "parent" | "window") => 1,
        _ => 0,
    };
    pieces(path, '.').skip(skipped).map(|(start, step)| start..start + step.len()).collect()
}

/// The text that `expr` spells out and where that starts: a string's, or in a handler a bare word's.
fn written_text(script: &UiScript, expr: ExprId) -> Option<(TextSize, &str)> {
    let Analysis { hir, names, text, .. } = &*script.embedded.analysis;
    let range = hir[expr].range;
    let written = text.get(Range::<usize>::from(range))?;
    if let ExprKind::Literal(_) = hir[expr].kind {
        let inside = written.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
        return Some((range.start() + TextSize::of('"'), inside));
    }
    let root = hir.root_of(expr);
    let is_word = hir.name(root).is_some() && names.target(root).is_none();
    (is_word && matches!(script.role, Role::Handler)).then_some((range.start(), written))
}

/// The expressions that stand where a string often does: after `==`, and as a branch of `?:`.
fn possible_texts(analysis: &Analysis) -> FxHashSet<ExprId> {
    let texts = analysis.hir.exprs.values().flat_map(|expr| match expr.kind {
        ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, right, .. } => vec![right],
        ExprKind::Conditional { then, otherwise, .. } => vec![then, otherwise],
        _ => Vec::new(),
    });
    texts.collect()
}
