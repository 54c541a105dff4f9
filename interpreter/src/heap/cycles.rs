//! Frees containers that only refer to each other.
//!
//! A cycle is always closed by storing a container in one that exists already. Only the targets of
//! such stores are remembered, so data that is built once and then read costs nothing here.
//! A collection counts the references among everything those suspects reach; whatever has more
//! references than that is in use, and so is all that it reaches. The rest is garbage.

use std::{
    cell::{Cell, RefCell},
    rc::{Rc, Weak},
};

use crate::value::Value;

/// A collection runs when memory has doubled since the last, and never below this many bytes.
const MIN_THRESHOLD: usize = 1 << 20;

/// What a suspect is charged, since its allocation outlives it until it is forgotten.
const SUSPECT_SIZE: usize = 96;

thread_local! {
    static THRESHOLD: Cell<usize> = const { Cell::new(MIN_THRESHOLD) };
    static SUSPECTS: RefCell<Vec<Weak<dyn Container>>> = const { RefCell::new(Vec::new()) };
}

/// An object that holds values.
pub(crate) trait Container {
    fn header(&self) -> &Header;
    fn for_each_value(&self, visit: &mut dyn FnMut(&Value));
    /// Lets go of the values, to break a cycle.
    fn clear(&self);
}

#[derive(Default)]
pub(crate) struct Header {
    is_suspect: Cell<bool>,
    /// Only for a variable. It is here because there is room.
    pub(crate) is_read_only: bool,
    /// During a collection, one more than the object's index in the graph.
    node: Cell<u32>,
}

/// Must be called when `value` is stored in `container` after that was created.
#[inline(always)]
pub(crate) fn note_store<C: Container + 'static>(container: &Rc<C>, value: &Value) {
    #[inline(never)]
    fn suspect(container: Weak<dyn Container>) {
        super::charge(SUSPECT_SIZE);
        SUSPECTS.with_borrow_mut(|suspects| {
            if suspects.len() == suspects.capacity() {
                forget_freed(suspects);
                suspects.reserve(suspects.len());
            }
            suspects.push(container);
        });
    }

    if value.holds_values() && !container.header().is_suspect.replace(true) {
        suspect(Rc::<C>::downgrade(container));
    }
}

fn forget_freed(suspects: &mut Vec<Weak<dyn Container>>) {
    let before = suspects.len();
    suspects.retain(|suspect| suspect.strong_count() > 0);
    super::resize(before * SUSPECT_SIZE, suspects.len() * SUSPECT_SIZE);
}

#[inline]
pub(crate) fn wants_collection() -> bool {
    super::used() > THRESHOLD.get()
}

fn container(value: &Value) -> Option<Rc<dyn Container>> {
    match value {
        Value::Array(it) => Some(it.clone()),
        Value::Map(it) => Some(it.clone()),
        Value::Closure(it) => Some(it.clone()),
        Value::Compound(it) => Some(it.clone()),
        Value::Pointer(it) | Value::Variable(it) => Some(it.clone()),
        _ => None,
    }
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Rc<dyn Container>>,
    /// For each node, the references to it from other nodes.
    internal: Vec<usize>,
}

impl Graph {
    fn index_of(&mut self, object: Rc<dyn Container>) -> usize {
        if let Some(index) = object.header().node.get().checked_sub(1) {
            return index as usize;
        }
        object.header().node.set(self.nodes.len() as u32 + 1);
        self.nodes.push(object);
        self.internal.push(0);
        self.nodes.len() - 1
    }

    fn for_each_edge(&mut self, from: usize, mut visit: impl FnMut(&mut Self, usize)) {
        self.nodes[from].clone().for_each_value(&mut |value| {
            if let Some(object) = container(value) {
                let to = self.index_of(object);
                visit(self, to);
            }
        });
    }

    /// Adds everything that the nodes reach, and counts the references.
    fn expand(&mut self) {
        let mut next = 0;
        while next < self.nodes.len() {
            self.for_each_edge(next, |graph, to| graph.internal[to] += 1);
            next += 1;
        }
    }

    fn liveness(&mut self) -> Vec<bool> {
        // The graph itself holds one reference to each node.
        let counts = self.nodes.iter().zip(&self.internal);
        let mut is_live: Vec<_> =
            counts.map(|(node, internal)| Rc::strong_count(node) > internal + 1).collect();
        let mut todo: Vec<_> = (0..is_live.len()).filter(|&index| is_live[index]).collect();
        while let Some(from) = todo.pop() {
            self.for_each_edge(from, |_, to| {
                if !std::mem::replace(&mut is_live[to], true) {
                    todo.push(to);
                }
            });
        }
        is_live
    }
}

pub(crate) fn collect_cycles() {
    let mut suspects = SUSPECTS.take();
    let mut graph = Graph::default();
    for suspect in suspects.iter().filter_map(Weak::upgrade) {
        graph.index_of(suspect);
    }
    graph.expand();
    let is_live = graph.liveness();
    for (node, is_live) in graph.nodes.into_iter().zip(is_live) {
        node.header().node.set(0);
        if !is_live {
            node.clear();
        }
    }
    forget_freed(&mut suspects);
    SUSPECTS.set(suspects);
    THRESHOLD.set(MIN_THRESHOLD.max(super::used() * 2));
}
