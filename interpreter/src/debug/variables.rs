//! Variables, and what is inside them.

use std::rc::Rc;

use mote_analyzer::Types;

use super::{Stopped, threads::StackId};
use crate::{
    exchange::{Parts, Shape},
    value::{Map, Value},
};

/// The most characters that a value is shown with.
const MAX_SHOWN: usize = 1000;

/// The most parts of a container that its one line shows.
const MAX_PREVIEWED: usize = 8;

pub struct Variable {
    pub name: String,
    pub value: String,
    /// The group of its parts, and their number.
    pub parts: Option<(usize, usize)>,
    pub is_array: bool,
    pub is_true: bool,
}

#[derive(Clone)]
pub(super) enum Group {
    Locals(usize),
    Globals(usize),
    Parts(Value),
}

#[derive(Clone)]
pub(super) enum Place {
    Register(StackId, usize),
    Global(u32),
    Member(Rc<Map>, Value),
    Part(Value, Value, Value),
    /// A cell, or a value that cannot be changed.
    Detached(Value),
}

impl Stopped<'_> {
    fn group(&mut self, group: Group) -> usize {
        self.groups.push(group);
        self.groups.len()
    }

    /// The groups of a frame's own variables and of the top level's.
    pub fn scopes(&mut self, frame: usize) -> [usize; 2] {
        [Group::Locals(frame), Group::Globals(frame)].map(|it| self.group(it))
    }

    /// What the place holds: a cell, if it has one.
    pub(super) fn read(&mut self, place: &Place) -> Value {
        match place {
            &Place::Register(stack, index) => {
                self.with_stack(stack, |it| Some(it.register(index).clone())).unwrap_or_default()
            }
            &Place::Global(slot) => self.vm.globals[slot as usize].clone(),
            Place::Member(map, key) => map.get(key).unwrap_or_default(),
            Place::Part(.., value) | Place::Detached(value) => value.clone(),
        }
    }

    pub(super) fn write(&mut self, place: &Place, value: Value) -> bool {
        match place {
            &Place::Register(stack, index) => {
                return self
                    .with_stack(stack, |it| {
                        it.register(index).assign(value);
                        Some(())
                    })
                    .is_some();
            }
            &Place::Global(slot) => self.vm.globals[slot as usize].assign(value),
            Place::Member(map, key) => map.insert(key, value),
            Place::Part(container, key, _) => {
                return self.vm.backend.exchange.set_part(container, key, value);
            }
            Place::Detached(Value::Variable(cell)) => cell.set(value),
            Place::Detached(_) => return false,
        }
        true
    }

    /// Of two with one name, only the inner is listed.
    pub(super) fn locals(&mut self, frame: Option<usize>) -> Vec<(String, Place)> {
        let Some((stack, pc, window)) = self.frame(frame) else { return Vec::new() };
        let live: Vec<_> = self
            .vm
            .image
            .locals_at(pc)
            .into_iter()
            .map(|(name, it)| (name.to_string(), it.clone()))
            .collect();
        let mut places: Vec<(String, Place)> = Vec::new();
        for (name, local) in live {
            let register = Place::Register(stack, window + usize::from(local.reg.0));
            let place = match (local.capture, self.read(&register)) {
                (Some(index), Value::Closure(closure)) => {
                    Place::Detached(closure.captures[usize::from(index)].clone())
                }
                (_, held) if matches!(held.plain(), Value::Unset) => continue,
                _ => register,
            };
            places.retain(|(it, _)| *it != name);
            places.push((name, place));
        }
        places
    }

    /// The top-level variables that are kept by name.
    pub(super) fn named_globals(&mut self, frame: Option<usize>) -> Vec<(String, Place)> {
        let Some((stack, pc, _)) = self.frame(frame) else { return Vec::new() };
        let namespace = self.namespace(stack, pc);
        Parts::named(Shape::Map, &namespace)
            .entries
            .into_iter()
            .map(|(key, _)| (self.key_name(&key, true), Place::Member(namespace.clone(), key)))
            .collect()
    }

    fn key_name(&self, key: &Value, is_member: bool) -> String {
        match key {
            Value::Str(name) if is_member => name.to_str().into_owned(),
            _ => format!("[{}]", self.preview(key, 0)),
        }
    }

    fn places(&mut self, group: usize) -> Vec<(String, Place)> {
        match self.groups.get(group.wrapping_sub(1)).cloned() {
            Some(Group::Locals(frame)) => self.locals(Some(frame)),
            Some(Group::Globals(frame)) => {
                let slots = self.known.globals.iter().filter_map(|it| {
                    Some((it.name.to_string(), Place::Global(self.vm.exported(&it.name)?)))
                });
                let mut places: Vec<_> = slots.collect();
                places.append(&mut self.named_globals(Some(frame)));
                places.retain(|(_, place)| {
                    let value = self.read(place);
                    !matches!(value, Value::Unset) && value.types() != Types::FUNCTION
                });
                places
            }
            Some(Group::Parts(container))
                if let Some(Parts { shape, entries }) =
                    self.vm.backend.exchange.parts(&container) =>
            {
                let is_member = matches!(shape, Shape::Object(_) | Shape::Set(_));
                entries
                    .into_iter()
                    .map(|(key, value)| {
                        (self.key_name(&key, is_member), Place::Part(container.clone(), key, value))
                    })
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// One line, which goes `depth` levels into containers and runs no hook.
    fn preview(&self, value: &Value, depth: usize) -> String {
        let Some(Parts { shape, entries }) = self.vm.backend.exchange.parts(value) else {
            return (self.vm.backend.literal)(&self.vm.runtime, value)
                .unwrap_or_default()
                .chars()
                .take(MAX_SHOWN)
                .collect();
        };
        let shown = if depth == 0 { 0 } else { MAX_PREVIEWED };
        let part = |(key, value): &(Value, Value)| match (&shape, key) {
            (Shape::Array, _) => self.preview(value, depth - 1),
            (Shape::Object(_) | Shape::Set(_), _) => {
                format!("{}: {}", self.key_name(key, true), self.preview(value, depth - 1))
            }
            (Shape::Map, _) => {
                format!("{}: {}", self.preview(key, 0), self.preview(value, depth - 1))
            }
        };
        let parts = entries
            .iter()
            .take(shown)
            .map(part)
            .chain((entries.len() > shown).then(|| "…".to_owned()))
            .collect::<Vec<_>>()
            .join(", ");
        match shape {
            Shape::Array => format!("[{parts}]"),
            Shape::Map => format!("{{{parts}}}"),
            Shape::Object(name) | Shape::Set(name) => {
                format!("{name} {{{parts}}}").trim_start().to_owned()
            }
        }
    }

    pub(super) fn variable(&mut self, name: String, value: Value) -> Variable {
        let value = value.into_plain();
        let parts = self.vm.backend.exchange.parts(&value).filter(|it| !it.entries.is_empty());
        Variable {
            name,
            value: self.preview(&value, 2),
            is_array: parts.as_ref().is_some_and(|it| matches!(it.shape, Shape::Array)),
            is_true: (self.vm.backend.is_true)(&value),
            parts: parts.map(|it| (self.group(Group::Parts(value)), it.entries.len())),
        }
    }

    /// Up to `count` of a group's variables, from `start`.
    pub fn variables(&mut self, group: usize, start: usize, count: usize) -> Vec<Variable> {
        let places = self.places(group).into_iter().skip(start).take(count);
        places
            .map(|(name, place)| {
                let value = self.read(&place);
                self.variable(name, value)
            })
            .collect()
    }

    /// Assigns the value of `expression` to one of a group's variables.
    pub fn set_variable(
        &mut self,
        group: usize,
        name: &str,
        expression: &str,
    ) -> Result<Variable, String> {
        let (name, place) = self
            .places(group)
            .into_iter()
            .find(|(it, _)| it == name)
            .ok_or("there is no such variable")?;
        let frame = if let Group::Locals(frame) | Group::Globals(frame) = self.groups[group - 1] {
            Some(frame)
        } else {
            None
        };
        let value = self.value_of(frame, expression)?;
        let value = (self.vm.backend.own)(&self.vm.runtime, &value)
            .map_err(|_| "that value cannot be copied here")?;
        if self.write(&place, value.clone()) {
            Ok(self.variable(name, value))
        } else {
            Err(format!("`{name}` cannot be changed"))
        }
    }
}
