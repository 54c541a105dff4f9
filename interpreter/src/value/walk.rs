//! Visiting everything inside a value, however deep and whatever cycles it has.

use rustc_hash::FxHashSet;

use super::Value;

pub(crate) enum Event {
    /// Something other than an array or a map.
    Leaf(Value),
    Enter(Value),
    Leave(Value),
    /// A container met again inside itself.
    Cycle(Value),
    /// Between two elements or entries.
    NextItem,
    /// Between a key and its value.
    KeyEnd,
}

/// An iterator over the [`Event`]s of a value, in the order in which it would be written.
pub(crate) struct Walk {
    todo: Vec<Task>,
    open: FxHashSet<Option<usize>>,
}

enum Task {
    Visit(Value),
    Emit(Event),
    /// Go on with a container from this position.
    Resume(Value, usize),
}

impl Walk {
    pub(crate) fn new(value: &Value) -> Self {
        Self { todo: vec![Task::Visit(value.clone())], open: FxHashSet::default() }
    }

    fn visit(&mut self, value: Value) -> Event {
        if !matches!(value, Value::Array(_) | Value::Map(_)) {
            return Event::Leaf(value);
        }
        if !self.open.insert(value.address()) {
            return Event::Cycle(value);
        }
        self.todo.push(Task::Resume(value.clone(), 0));
        Event::Enter(value)
    }

    fn resume(&mut self, container: Value, position: usize) -> Option<Event> {
        let item = match &container {
            Value::Array(array) => array.get(position).map(|value| (None, value, position + 1)),
            Value::Map(map) => {
                map.entry_from(position).map(|(key, value, next)| (Some(key), value, next))
            }
            _ => None,
        };
        let Some((key, value, next)) = item else {
            self.open.remove(&container.address());
            return Some(Event::Leave(container));
        };
        self.todo.extend([Task::Resume(container, next), Task::Visit(value)]);
        if let Some(key) = key {
            self.todo.extend([Task::Emit(Event::KeyEnd), Task::Visit(key)]);
        }
        (position > 0).then_some(Event::NextItem)
    }
}

impl Iterator for Walk {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        loop {
            match self.todo.pop()? {
                Task::Visit(value) => return Some(self.visit(value)),
                Task::Emit(event) => return Some(event),
                Task::Resume(container, position) => {
                    if let Some(event) = self.resume(container, position) {
                        return Some(event);
                    }
                }
            }
        }
    }
}
