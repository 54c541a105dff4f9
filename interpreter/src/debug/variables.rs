//! Variables, and what is inside them.

use std::rc::Rc;

use mote_analyzer::Types;

use super::{Extent, Scope, Stopped, threads::StackId};
use crate::{
    exchange::{Parts, Selector, Shape},
    value::{Map, Value},
};

pub struct Variable {
    pub name: String,
    pub value: String,
    pub type_name: String,
    /// An expression that gives it, if the language has one.
    pub code: Option<String>,
    pub children: Option<Children>,
    pub is_true: bool,
}

#[derive(Clone, Copy)]
pub struct Children {
    pub group: usize,
    pub count: usize,
    /// Whether they are an array's elements.
    pub are_indexed: bool,
}

#[derive(Clone)]
pub(super) enum Group {
    Locals(Scope),
    Globals(Scope),
    Parts { container: Value, code: Option<String> },
}

/// One variable of a group.
struct Entry {
    name: String,
    code: Option<String>,
    place: Place,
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
    pub fn scopes(&mut self, frame: Scope) -> [usize; 2] {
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
    pub(super) fn locals(&mut self, scope: Scope) -> Vec<(String, Place)> {
        let Some((stack, pc, window)) = self.frame(scope) else { return Vec::new() };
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
    pub(super) fn named_globals(&mut self, scope: Scope) -> Vec<(String, Place)> {
        let namespace = self.namespace(scope);
        let entries = Parts::named(Shape::Map, &namespace).entries.into_iter();
        let place = |(key, _): (Value, Value)| match &key {
            Value::Str(name) => {
                Some((name.to_str().into_owned(), Place::Member(namespace.clone(), key.clone())))
            }
            _ => None,
        };
        entries.filter_map(place).collect()
    }

    /// Functions are left out.
    fn globals(&mut self, scope: Scope) -> Vec<(String, Place)> {
        let slots = self.known.globals.iter().filter_map(|it| {
            Some((it.name.to_string(), Place::Global(self.vm.exported(&it.name)?)))
        });
        let mut places: Vec<_> = slots.collect();
        places.append(&mut self.named_globals(scope));
        places.retain(|(_, place)| {
            let value = self.read(place);
            !matches!(value, Value::Unset) && value.types() != Types::FUNCTION
        });
        places
    }

    fn part(
        &self,
        container: &Value,
        code: Option<&str>,
        shape: &Shape,
        part: (Value, Value),
    ) -> Entry {
        let (key, value) = part;
        let exchange = self.vm.backend.exchange;
        let code_for = |selector: Selector<'_>| exchange.part_code(container, code?, selector);
        let (name, code) = match (shape, &key) {
            (Shape::Object(_) | Shape::Set(_), Value::Str(name)) => {
                (name.to_str().into_owned(), code_for(Selector::Member(&name.to_str())))
            }
            (Shape::Array, &Value::Int(index)) => {
                (format!("[{index}]"), code_for(Selector::Index(index)))
            }
            _ => {
                let literal = self.preview(&key, Extent::KEY);
                let is_spelt = exchange.scalar(&key).is_some() && !literal.ends_with('…');
                (format!("[{literal}]"), code_for(Selector::Key(&literal)).filter(|_| is_spelt))
            }
        };
        Entry { name, code, place: Place::Part(container.clone(), key, value) }
    }

    fn find_group(&self, number: usize) -> Result<Group, String> {
        let group = self.groups.get(number.wrapping_sub(1));
        group.cloned().ok_or_else(|| format!("there are no variables with the number {number}"))
    }

    /// Up to `count` of a group's variables, from `start`.
    fn entries(&mut self, group: &Group, start: usize, count: usize) -> Vec<Entry> {
        let (places, hiding) = match group {
            &Group::Locals(scope) => (self.locals(scope), Vec::new()),
            &Group::Globals(scope) => (self.globals(scope), self.locals(scope)),
            Group::Parts { container, code } => {
                let Some(Parts { shape, entries }) = self.vm.backend.exchange.parts(container)
                else {
                    return Vec::new();
                };
                let page = entries.into_iter().skip(start).take(count);
                return page.map(|it| self.part(container, code.as_deref(), &shape, it)).collect();
            }
        };
        let entry = |(name, place): (String, Place)| {
            let is_hidden = hiding.iter().any(|(local, _)| *local == name);
            Entry { code: (!is_hidden).then(|| name.clone()), name, place }
        };
        places.into_iter().skip(start).take(count).map(entry).collect()
    }

    pub(super) fn variable(
        &mut self,
        name: String,
        code: Option<String>,
        value: Value,
        extent: Extent,
    ) -> Variable {
        let value = value.into_plain();
        let exchange = self.vm.backend.exchange;
        let parts = exchange.parts(&value).filter(|it| !it.entries.is_empty());
        let children = parts.map(|parts| Children {
            group: self.group(Group::Parts { container: value.clone(), code: code.clone() }),
            count: parts.entries.len(),
            are_indexed: matches!(parts.shape, Shape::Array),
        });
        Variable {
            name,
            value: self.preview(&value, extent),
            type_name: exchange.type_name(&value),
            code,
            children,
            is_true: (self.vm.backend.is_true)(&value),
        }
    }

    /// Whether the group is an array's elements, rather than variables with names.
    pub fn is_indexed(&self, group: usize) -> Result<bool, String> {
        let Group::Parts { container, .. } = self.find_group(group)? else { return Ok(false) };
        let parts = self.vm.backend.exchange.parts(&container);
        Ok(parts.is_some_and(|it| matches!(it.shape, Shape::Array)))
    }

    /// Up to `count` of a group's variables, from `start`.
    pub fn variables(
        &mut self,
        group: usize,
        start: usize,
        count: usize,
    ) -> Result<Vec<Variable>, String> {
        let entries = self.entries(&self.find_group(group)?, start, count).into_iter();
        let variables = entries.map(|Entry { name, code, place }| {
            let value = self.read(&place);
            self.variable(name, code, value, Extent::BRIEF)
        });
        Ok(variables.collect())
    }

    /// Assigns the value of `expression` to one of a group's variables.
    pub fn set_variable(
        &mut self,
        group: usize,
        name: &str,
        expression: &str,
    ) -> Result<Variable, String> {
        let group = self.find_group(group)?;
        let Entry { name, code, place } = self
            .entries(&group, 0, usize::MAX)
            .into_iter()
            .find(|it| it.name == name)
            .ok_or("there is no such variable")?;
        let scope = match group {
            Group::Locals(scope) | Group::Globals(scope) => scope,
            Group::Parts { .. } => Scope::Running,
        };
        let value = self.value_of(scope, expression)?;
        let value = (self.vm.backend.own)(&self.vm.runtime, &value)
            .map_err(|_| "that value cannot be copied here")?;
        if self.write(&place, value.clone()) {
            Ok(self.variable(name, code, value, Extent::BRIEF))
        } else {
            Err(format!("`{name}` cannot be changed"))
        }
    }
}
