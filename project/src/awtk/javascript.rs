//! The view models, converters and validators that a JavaScript file defines.

use std::{path::Path, sync::Arc};

use mote_analyzer::fscript::application::{Name, Names, ViewModel};
use mote_syntax::{TextRange, TextSize};
use tree_sitter::{Node, Parser};

use super::definitions::{Definitions, Registry, Spelling};

/// A file that has none of these is not parsed.
pub(super) const SIGNS: &[&str] = &["ViewModel", "ValueConverter", "ValueValidator"];

struct File<'a> {
    path: &'a Arc<Path>,
    text: &'a str,
    /// Every named node, parents first.
    nodes: Vec<Node<'a>>,
}

pub(super) fn read(path: &Arc<Path>, text: &str) -> Definitions {
    let mut found = Definitions::default();
    let mut parser = Parser::new();
    let is_ready = parser.set_language(&tree_sitter_javascript::LANGUAGE.into()).is_ok();
    let Some(tree) = is_ready.then(|| parser.parse(text, None)).flatten() else { return found };
    let file = File { path, text, nodes: descendants(tree.root_node()) };
    for &node in &file.nodes {
        // The older form: `ValueConverters.fahrenheit = { ... }`.
        if let Some((object, name)) = file.member(node) {
            let registry = object.strip_suffix('s').and_then(registry_of);
            found.registrations.extend(registry.map(|it| (it, Spelling::Literal(name))));
        }
        let Some((function, args)) = file.call(node) else { continue };
        let name = args.first().filter(|it| it.kind() == "string").and_then(|&it| file.name(it));
        match (function, name) {
            ("ViewModel", Some(name)) => found.models.push(match args.get(1) {
                Some(&options) if !tree.root_node().has_error() => file.model(name, options),
                _ => ViewModel::open(name),
            }),
            (_, name) => {
                let spelling = name.map_or(Spelling::Computed, Spelling::Literal);
                found.registrations.extend(registry_of(function).map(|it| (it, spelling)));
            }
        }
    }
    found
}

fn registry_of(function: &str) -> Option<Registry> {
    match function {
        "ViewModel" => Some(Registry::Model { creator: String::new() }),
        "ValueConverter" => Some(Registry::Converter),
        "ValueValidator" => Some(Registry::Validator),
        _ => None,
    }
}

fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|it| it.kind() != "comment").collect()
}

fn descendants(root: Node<'_>) -> Vec<Node<'_>> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(node) = pending.pop() {
        found.push(node);
        pending.extend(children(node).into_iter().rev());
    }
    found
}

fn is_function(node: Node<'_>) -> bool {
    matches!(node.kind(), "function_expression" | "arrow_function" | "method_definition")
}

/// The object that `node` is, or that it returns if it is a function with one `return`.
fn object_of(node: Node<'_>) -> Option<Node<'_>> {
    let mut value = node;
    if is_function(node) {
        let returns = descendants(node).into_iter().filter(|it| it.kind() == "return_statement");
        let [only] = returns.collect::<Vec<_>>()[..] else { return None };
        value = *children(only).first()?;
    }
    (value.kind() == "object").then_some(value)
}

impl<'a> File<'a> {
    fn text_of(&self, node: Node<'_>) -> &'a str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    fn field(&self, node: Node<'_>, field: &str) -> Option<&'a str> {
        Some(self.text_of(node.child_by_field_name(field)?))
    }

    /// The name that a word or a plain string spells.
    fn name(&self, node: Node<'_>) -> Option<Name> {
        let word = match (node.kind(), &children(node)[..]) {
            ("string", &[only]) => only,
            (kind, _) if kind.ends_with("property_identifier") || kind == "number" => node,
            _ => return None,
        };
        let text = self.text_of(word);
        let range = TextRange::at(TextSize::new(word.start_byte() as u32), TextSize::of(text));
        Some(Name::new(text, self.path, range))
    }

    /// The function and the arguments of a call.
    fn call(&self, node: Node<'a>) -> Option<(&'a str, Vec<Node<'a>>)> {
        let function = self.field(node, "function").or_else(|| self.field(node, "constructor"))?;
        Some((function, children(node.child_by_field_name("arguments")?)))
    }

    /// The object and the name in `object.name` or `object["name"]`.
    fn member(&self, node: Node<'_>) -> Option<(&'a str, Name)> {
        let object = self.field(node, "object")?;
        let key =
            node.child_by_field_name("property").or_else(|| node.child_by_field_name("index"));
        Some((object, self.name(key?)?))
    }

    /// The key and the value of an entry in an object, unless it is spread or its key is computed.
    fn entry(&self, node: Node<'a>) -> Option<(Name, Node<'a>)> {
        let key = node.child_by_field_name("key").or_else(|| node.child_by_field_name("name"));
        Some((self.name(key.unwrap_or(node))?, node.child_by_field_name("value").unwrap_or(node)))
    }

    fn add_keys(&self, node: Node<'a>, names: &mut Names) {
        let object = object_of(node);
        names.is_open |= object.is_none();
        for entry in object.into_iter().flat_map(children) {
            match self.entry(entry) {
                Some((name, _)) => names.add(name),
                None => names.is_open = true,
            }
        }
    }

    fn model(&self, name: Name, options: Node<'a>) -> ViewModel {
        let entries: Option<Vec<_>> =
            children(options).into_iter().map(|it| self.entry(it)).collect();
        let Some(entries) = entries.filter(|_| options.kind() == "object") else {
            return ViewModel::open(name);
        };
        let mut model =
            ViewModel { name, properties: Names::default(), commands: Names::default() };
        for (key, value) in entries {
            let is_accessor = value.child(0).is_some_and(|it| matches!(it.kind(), "get" | "set"));
            match key.text.as_str() {
                "data" | "computed" => self.add_keys(value, &mut model.properties),
                "methods" => self.add_keys(value, &mut model.commands),
                _ if is_function(value) && !is_accessor => model.commands.add(key),
                _ => {
                    // `reset: helpers.reset` may be either.
                    if !matches!(value.kind(), "number" | "string" | "true" | "false" | "array") {
                        model.commands.add(key.clone());
                    }
                    model.properties.add(key);
                }
            }
        }
        self.add_members_of_this(&mut model);
        model
    }

    /// `this`, and the variables that are given it, as in `var that = this`.
    fn names_for_this(&self) -> Vec<&'a str> {
        let alias = |&node: &Node<'_>| {
            let (target, value) = match node.kind() {
                "variable_declarator" => ("name", "value"),
                "assignment_expression" => ("left", "right"),
                _ => return None,
            };
            self.field(node, target).filter(|_| self.field(node, value) == Some("this"))
        };
        self.nodes.iter().filter_map(alias).chain(["this"]).collect()
    }

    /// Adds what the file gives the model while it runs.
    fn add_members_of_this(&self, model: &mut ViewModel) {
        let this = self.names_for_this();
        for &node in &self.nodes {
            if let Some((function, args)) = self.call(node) {
                // Code in another file, or `Object.assign`, may give it anything.
                let is_lent = args.iter().any(|&it| this.contains(&self.text_of(it)));
                model.properties.is_open |=
                    is_lent && !function.ends_with(".bind") && !function.starts_with("console.");
            }
            let is_assignment = node.kind().ends_with("assignment_expression");
            let Some(target) = node.child_by_field_name("left").filter(|_| is_assignment) else {
                continue;
            };
            if !self.field(target, "object").is_some_and(|it| this.contains(&it)) {
                continue;
            }
            match (self.member(target), node.child_by_field_name("right")) {
                (Some((_, name)), Some(value)) if is_function(value) => model.commands.add(name),
                (Some((_, name)), _) => model.properties.add(name),
                (None, _) => model.properties.is_open = true,
            }
        }
    }
}
