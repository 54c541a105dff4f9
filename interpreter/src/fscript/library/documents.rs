//! JSON documents, which are one object each and are read and written by path.

use std::cell::{Cell, RefCell};

use mote_analyzer::fscript::LIBRARY_QUIRK;
use mote_syntax::fscript::literal::leading_integer;

use super::{State, json, receiver, ubjson, whole_or_sized_data};
use crate::{
    error::Result,
    fscript::{
        ZERO,
        memory::Binary,
        numbers::{Kind, unsigned},
        objects::Members,
        text::{self, NullText},
        warning,
    },
    heap::Charge,
    native::NativeFn,
    runtime::Runtime,
    value::Value,
};

/// How deep a document may nest.
pub(super) const MAX_DEPTH: usize = 100;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("json_load", |runtime, args| {
        load(runtime, args, |text| {
            let (root, misread) = json::read(text)?;
            misread.into_iter().for_each(|it| runtime.warn(&LIBRARY_QUIRK, || it));
            Ok(root)
        })
    }),
    ("ubjson_load", |runtime, args| {
        load(runtime, args, |mut bytes| {
            ubjson::read(&mut bytes, MAX_DEPTH).ok_or_else(|| "it is not UBJSON".to_owned())
        })
    }),
    ("json_save", |runtime, args| {
        save(runtime, args, |root, out| json::write(root, 0, out)).map(|it| Binary::new(&it))
    }),
    ("json_save_to_string", |runtime, args| {
        save(runtime, args, |root, out| json::write(root, 0, out)).map(|it| text::string(&it))
    }),
    ("ubjson_save", |runtime, args| save(runtime, args, ubjson::write).map(|it| Binary::new(&it))),
    ("app_conf", |runtime, _| {
        Ok(runtime
            .library_state::<State>()
            .settings
            .get_or_insert_with(|| Document::wrap(Node::Object(Vec::new())))
            .clone())
    }),
    ("app_conf_save", |_, _| Ok(Value::True)),
];

pub(super) enum Node {
    /// A number, a bool, or a string, which may be [`NullText`].
    Leaf(Value),
    /// The names of its items are the positions at which they were made.
    Array(Vec<(Vec<u8>, Node)>),
    Object(Vec<(Vec<u8>, Node)>),
}

pub(super) struct Document {
    root: RefCell<Node>,
    /// The bytes that it counts for. Removing gives none back.
    charge: Charge,
    /// Whether a number or a string has been given members, after which the device cannot save it.
    is_spoilt: Cell<bool>,
}

fn load(
    runtime: &Runtime,
    args: &[Value],
    parse: impl FnOnce(&[u8]) -> Result<Node, String>,
) -> Result<Value> {
    let bytes = whole_or_sized_data(runtime, args)?;
    let bytes =
        bytes.ok_or_else(|| warning("a size goes with a pointer, and not with a binary"))?;
    // An item takes at least two bytes.
    runtime.reserve(bytes.len() / 2 * size_of::<Node>())?;
    parse(&bytes)
        .map(Document::wrap)
        .map_err(|reason| warning(format!("cannot load the document: {reason}")))
}

fn save(runtime: &Runtime, args: &[Value], write: fn(&Node, &mut Vec<u8>)) -> Result<Vec<u8>> {
    let document = receiver::<Document>(args, "a loaded document")?;
    if document.is_spoilt.get() {
        runtime.warn(&LIBRARY_QUIRK, || {
            "the device saves nothing once a number, a string or `null` has been given members; \
             remove it first"
                .into()
        });
    }
    let (root, mut out) = (document.root.borrow(), Vec::new());
    runtime.reserve(root.size())?;
    write(&root, &mut out);
    Ok(out)
}

impl Node {
    pub(super) fn array(items: Vec<Self>) -> Self {
        let named = items.into_iter().enumerate().map(|(index, it)| (index.to_string().into(), it));
        Self::Array(named.collect())
    }

    fn children(&self) -> &[(Vec<u8>, Self)] {
        if let Self::Array(children) | Self::Object(children) = self { children } else { &[] }
    }

    fn size(&self) -> usize {
        let own = if let Self::Leaf(Value::Str(text)) = self { text.bytes().len() } else { 0 };
        own + self
            .children()
            .iter()
            .map(|child| size_of_val(child) + child.0.len() + child.1.size())
            .sum::<usize>()
    }

    /// `[1]` is the second child of an object too.
    fn position(&self, step: &[u8]) -> Option<usize> {
        let children = self.children();
        match step {
            [b'[', ..] => index(step).filter(|&it| it < children.len()),
            name => children.iter().position(|it| it.0 == name),
        }
    }

    /// The child that `step` names, and whether it has been added: for a new name, for the
    /// position after the last, or for `[-1]`.
    fn entry(&mut self, step: &[u8]) -> Option<(&mut Self, bool)> {
        let (known, index) = (self.position(step), index(step));
        if index.is_some_and(|it| it > self.children().len()) {
            return None;
        }
        match self {
            _ if index == Some(0) && known.is_none() => *self = Self::Array(Vec::new()),
            Self::Leaf(_) => *self = Self::Object(Vec::new()),
            _ => {}
        }
        let (Self::Array(children) | Self::Object(children)) = self else { return None };
        Some(match known {
            Some(known) => (&mut children[known].1, false),
            None => (&mut children.push_mut((step.to_vec(), Self::Object(Vec::new()))).1, true),
        })
    }
}

impl Document {
    fn wrap(root: Node) -> Value {
        let charge = Charge::new(root.size());
        Value::wrap(Self { root: RefCell::new(root), charge, is_spoilt: Cell::new(false) })
    }
}

/// Whatever follows `[` is read as far as it is a number, so `[i]` is the first child.
fn index(step: &[u8]) -> Option<usize> {
    leading_integer(step.strip_prefix(b"[")?).try_into().ok()
}

fn steps(path: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
    path.split(|&it| it == b'.').filter(|it| !it.is_empty())
}

/// `list` for `list.#size`: only a read heeds the last step.
fn without_query(path: &[u8]) -> &[u8] {
    let is_query = |at: usize| path[at] == b'#' && (at == 0 || path[at - 1] == b'.');
    &path[..(0..path.len()).find(|&at| is_query(at)).unwrap_or(path.len())]
}

impl Members for Document {
    fn get(&self, path: &[u8]) -> Option<Value> {
        let root = self.root.borrow();
        let (mut name, mut index, mut node) = (&b"root"[..], usize::MAX, &*root);
        for step in steps(path) {
            index = match step {
                b"#size" => return Some(unsigned(node.children().len())),
                b"#index" => return Some(unsigned(index)),
                b"#name" => return Some(name.into()),
                _ => node.position(step)?,
            };
            let child = &node.children()[index];
            (name, node) = (&child.0, &child.1);
        }
        if let Node::Leaf(value) = node { Some(value.clone()) } else { None }
    }

    fn absent(&self, path: &[u8]) -> Value {
        let is_container = self.get(&[path, b".#size"].concat()).is_some();
        if is_container { NullText::value() } else { ZERO }
    }

    /// An array or an object is never replaced. What cannot be stored still leaves an empty object.
    fn set(&self, path: &[u8], value: Value) -> bool {
        if steps(path).count() > MAX_DEPTH {
            return false;
        }
        if self.get(path).is_none() {
            self.charge.add(path.len() + steps(path).count() * size_of::<(Vec<u8>, Node)>());
        }
        let mut root = self.root.borrow_mut();
        let entry = steps(without_query(path)).try_fold((&mut *root, false), |(node, _), step| {
            self.is_spoilt.update(|it| it || matches!(node, Node::Leaf(_)));
            node.entry(step)
        });
        let is_storable = Kind::of(&value).is_some() || text::is_string(&value);
        match entry {
            Some((node @ Node::Leaf(_), _) | (node, true)) if is_storable => {
                *node = Node::Leaf(value)
            }
            _ => return false,
        }
        true
    }

    fn remove(&self, path: &[u8]) -> bool {
        let (mut steps, mut root) = (steps(without_query(path)), self.root.borrow_mut());
        let Some(last) = steps.next_back() else {
            // The root cannot be removed, but loses all that is in it.
            if let Node::Array(children) | Node::Object(children) = &mut *root {
                children.clear();
            }
            return false;
        };
        let parent = steps.try_fold(&mut *root, |node, step| {
            node.position(step).and_then(|_| Some(node.entry(step)?.0))
        });
        match parent.map(|parent| (parent.position(last), parent)) {
            Some((Some(index), Node::Array(children) | Node::Object(children))) => {
                drop(children.remove(index))
            }
            _ => return false,
        }
        true
    }
}
