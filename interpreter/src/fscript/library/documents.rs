//! JSON documents, which are one object each and are read and written by path.

use std::{cell::RefCell, fmt};

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{State, data, receiver, ubjson};
use crate::{
    error::Result,
    fscript::{
        numbers::{Kind, float},
        objects::{self, Binary, Members},
        text, warning,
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
        load(runtime, args, |json| {
            serde_json::from_slice(json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json))
                .map_err(|it| it.to_string())
        })
    }),
    ("ubjson_load", |runtime, args| {
        load(runtime, args, |mut bytes| {
            ubjson::read(&mut bytes, MAX_DEPTH).ok_or_else(|| "it is not UBJSON".to_owned())
        })
    }),
    ("json_save", |runtime, args| {
        save(runtime, args, |root, out| root.write_json(0, out)).map(|it| Binary::new(&it))
    }),
    ("json_save_to_string", |runtime, args| {
        save(runtime, args, |root, out| root.write_json(0, out)).map(|it| text::string(&it))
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
    /// A number, a bool, a string or undefined.
    Leaf(Value),
    /// The names of its items are empty.
    Array(Vec<(Vec<u8>, Node)>),
    Object(Vec<(Vec<u8>, Node)>),
}

pub(super) struct Document {
    root: RefCell<Node>,
    /// The bytes that it counts for. Removing gives none back.
    charge: Charge,
}

fn load(
    runtime: &Runtime,
    args: &[Value],
    parse: fn(&[u8]) -> Result<Node, String>,
) -> Result<Value> {
    let bytes = data(args)?;
    // An item takes at least two bytes.
    runtime.reserve(bytes.len() / 2 * size_of::<Node>())?;
    parse(&bytes)
        .map(Document::wrap)
        .map_err(|reason| warning(format!("cannot load the document: {reason}")))
}

fn save(runtime: &Runtime, args: &[Value], write: fn(&Node, &mut Vec<u8>)) -> Result<Vec<u8>> {
    let (root, mut out) =
        (receiver::<Document>(args, "a loaded document")?.root.borrow(), Vec::new());
    runtime.reserve(root.size())?;
    write(&root, &mut out);
    Ok(out)
}

impl Node {
    pub(super) fn integer(int: i128) -> Self {
        let kind = if i32::try_from(int).is_ok() {
            Kind::I32
        } else if i64::try_from(int).is_ok() {
            Kind::I64
        } else {
            Kind::U64
        };
        Self::Leaf(kind.wrap(int))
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
        objects::index(step)
            .filter(|&it| it < children.len())
            .or_else(|| children.iter().position(|it| it.0 == step))
    }

    /// The child that `step` names. One is added for a new name, or for the position after the last.
    fn entry(&mut self, step: &[u8]) -> Option<&mut Self> {
        let (known, index) = (self.position(step), objects::index(step));
        if matches!(self, Self::Leaf(_)) && index.unwrap_or(0) == 0 {
            *self =
                if index.is_some() { Self::Array(Vec::new()) } else { Self::Object(Vec::new()) };
        }
        let (children, name) = match (self, known) {
            (Self::Array(children) | Self::Object(children), Some(known)) => {
                return Some(&mut children[known].1);
            }
            (Self::Array(children), _) if index == Some(children.len()) => (children, Vec::new()),
            (Self::Object(children), _) if index.is_none() => (children, step.to_vec()),
            _ => return None,
        };
        Some(&mut children.push_mut((name, Self::Leaf(Value::Null))).1)
    }

    fn write_json(&self, depth: usize, out: &mut Vec<u8>) {
        let quoted = |text: &[u8]| {
            serde_json::Value::from(String::from_utf8_lossy(text)).to_string().into_bytes()
        };
        let [open, close] = match self {
            Self::Leaf(Value::Str(text)) => return out.extend(quoted(text.bytes())),
            Self::Leaf(Value::Null) => return out.extend(b"null"),
            Self::Leaf(number) if Kind::of(number).is_some_and(Kind::is_float) => {
                return out.extend(format!("{:.4}", float(number)).bytes());
            }
            Self::Leaf(other) => return out.extend(&*text::of(other)),
            Self::Array(_) => *b"[]",
            Self::Object(_) => *b"{}",
        };
        out.extend([open, b'\n']);
        for (index, (name, child)) in self.children().iter().enumerate() {
            out.extend(if index > 0 { &b",\n"[..] } else { &[] });
            out.extend(b"    ".repeat(depth + 1));
            if open == b'{' {
                out.extend(quoted(name).into_iter().chain(*b" : "));
            }
            child.write_json(depth + 1, out);
        }
        out.extend([b'\n'].into_iter().chain(b"    ".repeat(depth)).chain([close]));
    }
}

impl Document {
    fn wrap(root: Node) -> Value {
        let charge = Charge::new(root.size());
        Value::wrap(Self { root: RefCell::new(root), charge })
    }
}

fn steps(path: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
    path.split(|&it| it == b'.')
}

impl Members for Document {
    fn get(&self, path: &[u8]) -> Option<Value> {
        let root = self.root.borrow();
        let (mut name, mut node) = (&[][..], &*root);
        for step in steps(path) {
            let child = match step {
                b"#size" => return Some(node.children().len().into()),
                b"#name" => return Some(name.into()),
                _ => &node.children()[node.position(step)?],
            };
            (name, node) = (&child.0, &child.1);
        }
        if let Node::Leaf(value) = node { Some(value.clone()) } else { None }
    }

    fn set(&self, path: &[u8], value: Value) -> bool {
        if value.address().is_some() || steps(path).count() > MAX_DEPTH {
            return false;
        }
        if self.get(path).is_none() {
            self.charge.add(path.len() + steps(path).count() * size_of::<(Vec<u8>, Node)>());
        }
        steps(path)
            .try_fold(&mut *self.root.borrow_mut(), Node::entry)
            .map(|node| *node = Node::Leaf(value))
            .is_some()
    }

    fn remove(&self, path: &[u8]) -> bool {
        let (mut steps, mut root) = (steps(path), self.root.borrow_mut());
        let last = steps.next_back().unwrap_or_default();
        let parent = steps
            .try_fold(&mut *root, |node, step| node.position(step).and_then(|_| node.entry(step)));
        match parent.map(|parent| (parent.position(last), parent)) {
            Some((Some(index), Node::Array(children) | Node::Object(children))) => {
                drop(children.remove(index))
            }
            _ => return false,
        }
        true
    }
}

/// Written out because `serde_json::Value` does not keep the order of members.
impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyNode)
    }
}

struct AnyNode;

impl<'de> Visitor<'de> for AnyNode {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        Ok(Node::Leaf(Value::Null))
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<Node, E> {
        Ok(Node::Leaf(truth.into()))
    }

    fn visit_i64<E: de::Error>(self, int: i64) -> Result<Node, E> {
        Ok(Node::integer(int.into()))
    }

    fn visit_u64<E: de::Error>(self, int: u64) -> Result<Node, E> {
        Ok(Node::integer(int.into()))
    }

    fn visit_f64<E: de::Error>(self, float: f64) -> Result<Node, E> {
        Ok(Node::Leaf(float.into()))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        Ok(Node::Leaf(text::string(text.as_bytes())))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.map(|item| item.map(|it| (Vec::new(), it))).collect::<Result<_, _>>().map(Node::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Node, A::Error> {
        let members = std::iter::from_fn(|| members.next_entry::<String, _>().transpose());
        members
            .map(|member| member.map(|(name, it)| (name.into_bytes(), it)))
            .collect::<Result<_, _>>()
            .map(Node::Object)
    }
}
