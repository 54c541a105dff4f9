//! What a C or C++ file registers with AWTK, and the names that its view models answer to.

use std::{path::Path, sync::Arc};

use mote_analyzer::fscript::application::Name;
use mote_syntax::{TextRange, TextSize};

use super::definitions::{Definitions, Registry, Spelling};
use crate::host::c_source::{
    Source, Token,
    Token::{Mark, Str, Word},
    arguments,
};

/// A file that has none of these is not read further.
pub(super) const SIGNS: &[&str] = &[
    "view_model",
    "_register_handler",
    "event_register_custom_name",
    "fscript_register_event",
    "custom_binder_register",
    "value_converter_register",
    "value_validator_register",
    "widget_set_name",
];

struct File<'a> {
    path: &'a Arc<Path>,
    text: &'a str,
    tokens: &'a [Token<'a>],
    functions: Vec<Function<'a>>,
}

struct Function<'a> {
    name: &'a str,
    returns_model: bool,
    parameters: Vec<&'a [Token<'a>]>,
    body: &'a [Token<'a>],
}

pub(super) fn read(path: &Arc<Path>, text: &str) -> Definitions {
    let source = Source::new(text);
    let tokens = source.tokens();
    let file = File { path, text, tokens, functions: functions(tokens) };
    let creators = file.functions.iter().filter(|it| it.returns_model);
    let mut found = Definitions {
        creators: creators.map(|it| it.name.to_owned()).collect(),
        ..Definitions::default()
    };
    if !found.creators.is_empty() {
        found.properties = file.members(["get_prop", "set_prop"]);
        found.commands = file.members(["exec", "can_exec"]);
    }
    for start in 0..tokens.len() {
        match &tokens[start..] {
            [Word("define"), Word(name), Str(value), rest @ ..]
                if !matches!(rest, [Str(_), ..]) =>
            {
                found.macros.push(((*name).to_owned(), file.name(value, false)));
            }
            [Word(function), Mark('('), rest @ ..] => {
                found.registrations.extend(file.registration(function, rest));
            }
            _ => {}
        }
    }
    found
}

/// The length of `tokens` up to the bracket that closes one just before them.
fn enclosed_length(tokens: &[Token<'_>], open: char, close: char) -> usize {
    let mut depth = 1;
    let closes = |token: &Token<'_>| {
        depth += i32::from(*token == Mark(open)) - i32::from(*token == Mark(close));
        depth == 0
    };
    tokens.iter().position(closes).unwrap_or(tokens.len())
}

/// The functions that are defined, and not merely declared.
fn functions<'a>(tokens: &'a [Token<'a>]) -> Vec<Function<'a>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let (before, here) = tokens.split_at(at);
        at += 1;
        let [Word(name), Mark('('), inside @ ..] = here else { continue };
        let length = enclosed_length(inside, '(', ')');
        at += length;
        let [Mark(')'), Mark('{'), rest @ ..] = &inside[length..] else { continue };
        let body = &rest[..enclosed_length(rest, '{', '}')];
        at += body.len();
        let ([result @ .., Word(_), Mark(':'), Mark(':')] | result) = before;
        let returns_model = result.ends_with(&[Word("view_model_t"), Mark('*')]);
        found.push(Function { name, returns_model, parameters: arguments(inside), body });
    }
    found
}

impl<'a> File<'a> {
    /// `literal` is a part of the file's text.
    fn name(&self, literal: &str, ignores_case: bool) -> Name {
        let start = literal.as_ptr().addr() - self.text.as_ptr().addr();
        let range = TextRange::at(TextSize::new(start as u32), TextSize::of(literal));
        Name { ignores_case, ..Name::new(literal, self.path, range) }
    }

    fn spelling(&self, argument: &[Token<'_>], ignores_case: bool) -> Spelling {
        match *argument {
            [Str(literal)] => Spelling::Literal(self.name(literal, ignores_case)),
            [Word(name)] => Spelling::Macro { name: name.to_owned(), ignores_case },
            _ => Spelling::Computed,
        }
    }

    /// What a call of `function` registers. Its arguments are at the start of `rest`.
    fn registration(&self, function: &str, rest: &'a [Token<'a>]) -> Option<(Registry, Spelling)> {
        let (registry, position) = match function {
            "view_model_factory_register" => {
                let creator = arguments(rest).get(1)?.iter().rev().find_map(word)?.to_owned();
                (Registry::Model { creator }, 0)
            }
            "view_model_factory_register_generic" => {
                (Registry::Model { creator: String::new() }, 0)
            }
            "navigator_register_handler" => (Registry::Window, 1),
            "widget_set_name" => (Registry::Widget, 1),
            "event_register_custom_name" => (Registry::Event, 1),
            "fscript_register_event" => (Registry::Event, 0),
            "value_converter_register" => (Registry::Converter, 0),
            "value_validator_register" => (Registry::Validator, 0),
            // Such a binder may take any event of its widget.
            "custom_binder_register" => return Some((Registry::Event, Spelling::Computed)),
            _ => return None,
        };
        let name = *arguments(rest).get(position)?;
        let is_parameter = name.starts_with(&[Word("const")]);
        (!is_parameter).then(|| (registry, self.spelling(name, false)))
    }

    /// The names that the functions in these `slots` of the file's vtables answer to.
    fn members(&self, slots: [&str; 2]) -> Vec<Spelling> {
        let assigned = self.tokens.windows(4).filter_map(|it| match *it {
            [Mark('.' | '>'), Word(slot), Mark('='), ref value] if slots.contains(&slot) => {
                Some(word(value).unwrap_or_default())
            }
            _ => None,
        });
        let mut handlers: Vec<_> = assigned.collect();
        if handlers.is_empty() {
            let names = self.functions.iter().map(|it| it.name);
            handlers.extend(names.filter(|name| slots.iter().any(|slot| name.ends_with(slot))));
        }
        // Otherwise the model wraps an object, or is made in another file.
        let words = || self.tokens.iter().filter_map(word);
        let is_made_here = words().any(|it| matches!(it, "tk_object_create" | "object_create"))
            && !words().any(|it| it.contains("object_wrapper_create"));
        if !is_made_here || handlers.is_empty() {
            return vec![Spelling::Computed];
        }
        handlers.retain(|it| !matches!(*it, "NULL" | "nullptr" | "0"));
        let answered =
            |handler| self.compared_in(handler).unwrap_or_else(|| vec![Spelling::Computed]);
        handlers.into_iter().flat_map(answered).collect()
    }

    /// What the function `handler` compares its second parameter with.
    fn compared_in(&self, handler: &str) -> Option<Vec<Spelling>> {
        let Function { parameters, body, .. } =
            self.functions.iter().find(|it| it.name == handler)?;
        let parameter = parameters.get(1)?.last()?;
        let mut found = Vec::new();
        // The places of the parentheses that are open.
        let mut open = Vec::new();
        for (at, token) in body.iter().enumerate() {
            match (token, &body[..at]) {
                (Mark('('), _) => open.push(at),
                (Mark(')'), _) => _ = open.pop(),
                (
                    _,
                    [.., Mark('.')] | [.., Mark('-'), Mark('>')] | [.., Word("void"), Mark(')')],
                ) => {}
                _ if token == parameter => {
                    let (before, inside) = body.split_at(open.last().map_or(0, |it| it + 1));
                    let callee = before.iter().rev().nth(1).and_then(word).unwrap_or_default();
                    found.extend(self.use_of(parameter, callee, &arguments(inside)));
                }
                _ => {}
            }
        }
        Some(found)
    }

    /// What a handler answers to by giving its `parameter` to `callee`.
    fn use_of(
        &self,
        parameter: &Token<'_>,
        callee: &str,
        args: &[&[Token<'_>]],
    ) -> Option<Spelling> {
        let ignores_case = match callee {
            "tk_str_eq" | "tk_str_cmp" | "tk_strcmp" | "strcmp" => false,
            "tk_str_ieq" | "tk_str_icmp" | "tk_stricmp" | "strcasecmp" | "stricmp" => true,
            "printf" | "assert" | "return_value_if_fail" => return None,
            _ if callee.starts_with("log_") || callee.starts_with("view_model_array_default_") => {
                return None;
            }
            _ => return Some(Spelling::Computed),
        };
        match *args {
            // awtk-mvvm's own names for the members of an array model.
            [[Word(it)], _] | [_, [Word(it)]] if it.starts_with("VIEW_MODEL_PROP_") => None,
            [[it], other] | [other, [it]] if it == parameter => Some(match *other {
                // Of a path such as `motor.speed`, only the first step is checked.
                [Str(path)] => self.spelling(&[Str(path.split('.').next()?)], ignores_case),
                _ => self.spelling(other, ignores_case),
            }),
            _ => Some(Spelling::Computed),
        }
    }
}

fn word<'a>(token: &Token<'a>) -> Option<&'a str> {
    if let Word(word) = *token { Some(word) } else { None }
}
