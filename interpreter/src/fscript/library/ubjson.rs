//! Universal Binary JSON, without its optimised containers, which AWTK does not write.

use super::documents::Node;
use crate::{
    fscript::{
        numbers::{Kind, bits},
        text::{self, NullText},
    },
    value::Value,
};

/// The marker of each type of number, narrowest first. The bytes after it are big-endian.
const NUMBERS: [(u8, Kind); 7] = [
    (b'i', Kind::I8),
    (b'U', Kind::U8),
    (b'I', Kind::I16),
    (b'l', Kind::I32),
    (b'L', Kind::I64),
    (b'd', Kind::F32),
    (b'D', Kind::F64),
];

fn write_number(number: &Value, out: &mut Vec<u8>) {
    let own = Kind::of(number).filter(|it| it.is_float());
    let holds = |kind: Kind| {
        own.map_or(kind == Kind::I64 || bits(&kind.convert(number)) == bits(number), |own| {
            own == kind
        })
    };
    if let Some((marker, kind)) = NUMBERS.into_iter().find(|it| holds(it.1)) {
        out.push(marker);
        out.extend(kind.encode(number).collect::<Vec<_>>().iter().rev());
    }
}

fn write_text(text: &[u8], out: &mut Vec<u8>) {
    write_number(&text.len().into(), out);
    out.extend(text);
}

pub(super) fn write(node: &Node, out: &mut Vec<u8>) {
    match node {
        Node::Leaf(Value::True) => out.push(b'T'),
        Node::Leaf(Value::False) => out.push(b'F'),
        Node::Leaf(string) if text::is_string(string) => {
            out.push(b'S');
            write_text(&text::of(string), out);
        }
        Node::Leaf(number) => write_number(number, out),
        Node::Array(items) => {
            out.push(b'[');
            items.iter().for_each(|(_, item)| write(item, out));
            out.push(b']');
        }
        Node::Object(members) => {
            out.push(b'{');
            for (name, member) in members {
                write_text(name, out);
                write(member, out);
            }
            out.push(b'}');
        }
    }
}

fn read_number(marker: u8, input: &mut &[u8]) -> Option<Value> {
    let (_, kind) = NUMBERS.into_iter().find(|it| it.0 == marker)?;
    Some(kind.decode(&input.split_off(..kind.size())?.iter().rev().copied().collect::<Vec<_>>()))
}

fn read_text<'i>(input: &mut &'i [u8]) -> Option<&'i [u8]> {
    let length = read_number(*input.split_off_first()?, input)?;
    input.split_off(..usize::try_from(bits(&length)).ok()?)
}

pub(super) fn read(input: &mut &[u8], depth: usize) -> Option<Node> {
    let marker = *input.split_off_first()?;
    let mut children = |closer: u8| {
        let mut children = Vec::new();
        while *input.first()? != closer {
            let name = if closer == b'}' { read_text(input)?.to_vec() } else { Vec::new() };
            children.push((name, read(input, depth.checked_sub(1)?)?));
        }
        input.split_off_first().map(|_| children)
    };
    Some(match marker {
        b'[' => Node::array(children(b']')?.into_iter().map(|it| it.1).collect()),
        b'{' => Node::Object(children(b'}')?),
        b'Z' => Node::Leaf(NullText::value()),
        b'T' | b'F' => Node::Leaf((marker == b'T').into()),
        b'S' => Node::Leaf(text::string(read_text(input)?)),
        b'C' => Node::Leaf(text::string(input.split_off(..1)?)),
        _ => Node::Leaf(read_number(marker, input)?),
    })
}
