//! A value as one line of text. No hook runs, and `…` marks whatever is left out.

use super::Stopped;
use crate::{
    exchange::{Parts, Shape},
    value::Value,
};

/// How much of a value is shown.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Levels of containers.
    depth: usize,
    /// Parts of each container.
    parts: usize,
    /// Characters of each string or number.
    characters: usize,
}

impl Extent {
    /// What fits beside a name.
    pub const BRIEF: Self = Self { depth: 2, parts: 8, characters: 1000 };
    pub const WHOLE: Self = Self { depth: 100, parts: usize::MAX, characters: usize::MAX };
    pub(super) const KEY: Self = Self { depth: 0, ..Self::BRIEF };
}

/// No further part is added past this many bytes: containers that share their parts can be endless.
const MAX_LENGTH: usize = 16 << 20;

struct Preview<'a> {
    script: &'a Stopped<'a>,
    extent: Extent,
    /// The containers that are being written, outermost first.
    open: Vec<Value>,
    text: String,
}

impl Stopped<'_> {
    pub(super) fn preview(&self, value: &Value, extent: Extent) -> String {
        let mut preview = Preview { script: self, extent, open: Vec::new(), text: String::new() };
        preview.value(value);
        preview.text
    }
}

impl Preview<'_> {
    fn value(&mut self, value: &Value) {
        let vm = &*self.script.vm;
        if let Some(parts) = vm.backend.exchange.parts(value) {
            return self.container(value, parts);
        }
        let literal = (vm.backend.literal)(&vm.runtime, value).unwrap_or_else(|_| "…".to_owned());
        let mut characters = literal.chars();
        self.text.extend(characters.by_ref().take(self.extent.characters));
        if characters.next().is_some() {
            self.text.push('…');
        }
    }

    fn container(&mut self, container: &Value, Parts { shape, entries }: Parts) {
        if let Shape::Object(name) | Shape::Set(name) = &shape
            && !name.is_empty()
        {
            self.text += &format!("{name} ");
        }
        let holds_itself = self.open.iter().any(|it| it.address() == container.address());
        let is_too_deep = self.open.len() == self.extent.depth;
        let shown = if holds_itself || is_too_deep { 0 } else { self.extent.parts };
        let [opener, closer] = if matches!(shape, Shape::Array) { ['[', ']'] } else { ['{', '}'] };
        self.text.push(opener);
        self.open.push(container.clone());
        for (index, (key, value)) in entries.iter().enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if index == shown || self.text.len() > MAX_LENGTH {
                self.text.push('…');
                break;
            }
            self.key(&shape, key);
            self.value(value);
        }
        self.open.pop();
        self.text.push(closer);
    }

    fn key(&mut self, shape: &Shape, key: &Value) {
        match (shape, key) {
            (Shape::Array, _) => return,
            (Shape::Object(_) | Shape::Set(_), Value::Str(name)) => self.text += &name.to_str(),
            _ => self.value(key),
        }
        self.text += ": ";
    }
}
