//! JSON as the device has it: with comments and trailing commas, and without `\u` or `1e3`.

use mote_syntax::fscript::literal::{leading_float, leading_integer};

use super::documents::{MAX_DEPTH, Node};
use crate::{
    fscript::{
        numbers::{Kind, bits, float},
        text::{self, NullText},
    },
    value::Value,
};

/// The letter after a backslash, and its byte. The device writes the first seven.
const ESCAPES: [(u8, u8); 12] = [
    (b'"', b'"'),
    (b'\\', b'\\'),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'b', 8),
    (b'f', 12),
    (b'a', 7),
    (b'v', 11),
    (b'e', 27),
    (b'\'', b'\''),
    (b'?', b'?'),
];
const WRITTEN_ESCAPES: usize = 7;

/// A document, and the first thing in it that the device reads otherwise than JSON means it.
pub(super) fn read(text: &[u8]) -> Result<(Node, Option<String>), String> {
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let mut reader = Reader { rest: text, misread: None };
    if !matches!(reader.peek(), Some(b'{' | b'[')) {
        return Err("it is no object or array".to_owned());
    }
    match reader.value(MAX_DEPTH) {
        Ok(root) => Ok((root, reader.misread)),
        Err(problem) => Err(format!("{problem} at byte {}", text.len() - reader.rest.len())),
    }
}

struct Reader<'t> {
    rest: &'t [u8],
    misread: Option<String>,
}

impl<'t> Reader<'t> {
    /// The next byte that is no space and in no comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let (comment, end): (_, &[u8]) = match self.rest {
                [b'/', b'/', comment @ ..] => (comment, b"\n"),
                [b'/', b'*', comment @ ..] => (comment, b"*/"),
                _ => return self.rest.first().copied(),
            };
            let length = memchr::memmem::find(comment, end);
            self.rest = length.map_or(&[], |length| &comment[length + end.len()..]);
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.peek() == Some(byte) && self.rest.split_off_first().is_some()
    }

    fn note(&mut self, misread: impl FnOnce() -> String) {
        self.misread.get_or_insert_with(misread);
    }

    fn value(&mut self, depth: usize) -> Result<Node, &'static str> {
        let inner = depth.checked_sub(1).ok_or("it nests too deeply");
        if self.eat(b'{') {
            self.object(inner?)
        } else if self.eat(b'[') {
            self.array(inner?)
        } else if self.eat(b'"') {
            Ok(Node::Leaf(text::string(&self.string()?)))
        } else {
            self.word().map(Node::Leaf)
        }
    }

    fn object(&mut self, depth: usize) -> Result<Node, &'static str> {
        let mut members = Vec::new();
        while !self.eat(b'}') {
            if !self.eat(b'"') {
                return Err("expected a name in double quotes");
            }
            let name = text::of(&text::string(&self.string()?)).into_owned();
            if !self.eat(b':') {
                return Err("expected `:`");
            }
            members.push((name, self.value(depth)?));
            if !self.eat(b',') && self.peek() != Some(b'}') {
                return Err("expected `,` or `}`");
            }
        }
        Ok(Node::Object(members))
    }

    fn array(&mut self, depth: usize) -> Result<Node, &'static str> {
        let mut items = Vec::new();
        while !self.eat(b']') {
            items.push(self.value(depth)?);
            match (self.eat(b','), self.peek() == Some(b']')) {
                (false, false) => return Err("expected `,` or `]`"),
                (true, true) => {
                    self.note(|| {
                        "the device reads one more item, 0, after a trailing comma".into()
                    });
                    items.push(Node::Leaf(Value::Int(0)));
                }
                _ => {}
            }
        }
        Ok(Node::array(items))
    }

    /// What follows an opening quote. An escape that the device lacks makes a zero byte.
    fn string(&mut self) -> Result<Vec<u8>, &'static str> {
        let mut bytes = Vec::new();
        loop {
            match *self.rest.split_off_first().ok_or("a string is not closed")? {
                b'"' => return Ok(bytes),
                b'\\' => bytes.push(self.escape().unwrap_or(0)),
                byte => bytes.push(byte),
            }
        }
    }

    fn escape(&mut self) -> Option<u8> {
        let letter = *self.rest.split_off_first()?;
        if letter == b'x' {
            return u8::from_str_radix(str::from_utf8(self.rest.split_off(..2)?).ok()?, 16).ok();
        }
        let known = ESCAPES.iter().find(|it| it.0 == letter);
        if known.is_none() {
            self.note(|| {
                let letter = letter.escape_ascii();
                format!("the device cuts a string off at `\\{letter}`; write the character itself")
            });
        }
        known.map(|it| it.1)
    }

    /// A number, a bool or `null`.
    fn word(&mut self) -> Result<Value, &'static str> {
        let is_inside = |it: &&u8| it.is_ascii_alphanumeric() || b"+-.".contains(it);
        let word: &'t [u8];
        (word, self.rest) = self.rest.split_at(self.rest.iter().take_while(is_inside).count());
        Ok(match word {
            b"true" | b"false" => (word == b"true").into(),
            b"null" => NullText::value(),
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => self.number(word),
            _ => return Err("expected a value"),
        })
    }

    fn number(&mut self, word: &[u8]) -> Value {
        if word.contains(&b'.') || word.contains(&b'E') {
            return leading_float(word).into();
        }
        let int = leading_integer(word).clamp(i64::MIN.into(), i64::MAX.into());
        if int as f64 != leading_float(word) {
            self.note(|| {
                format!("the device reads {} as {int}; write it with a point", word.escape_ascii())
            });
        }
        let is_small = i128::from(i32::MIN) < int && int < i32::MAX.into();
        if is_small { Kind::I32 } else { Kind::I64 }.wrap(int)
    }
}

fn write_string(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    for &byte in text {
        match ESCAPES[..WRITTEN_ESCAPES].iter().find(|it| it.1 == byte) {
            Some(&(letter, _)) => out.extend([b'\\', letter]),
            None => out.push(byte),
        }
    }
    out.push(b'"');
}

/// Every number goes by way of a float, and a whole one of another type by way of an i32.
fn write_leaf(leaf: &Value, out: &mut Vec<u8>) {
    let number = float(leaf);
    let text = match Kind::of(leaf) {
        None => return write_string(&text::of(leaf), out),
        Some(Kind::Bool) => return out.extend(&*text::of(leaf)),
        Some(Kind::U32) => bits(leaf).to_string(),
        Some(Kind::I64) => (number as i64).to_string(),
        Some(Kind::U64) => (number as u64).to_string(),
        _ if number == number as i64 as f64 => {
            i32::try_from(number as i64).unwrap_or(i32::MIN).to_string()
        }
        _ if number.is_finite() => format!("{number:.4}"),
        _ => return out.extend(&*text::of(leaf)),
    };
    out.extend(text.bytes());
}

pub(super) fn write(node: &Node, depth: usize, out: &mut Vec<u8>) {
    let ([open, close], children) = match node {
        Node::Leaf(leaf) => return write_leaf(leaf, out),
        Node::Array(items) => (*b"[]", items),
        Node::Object(members) => (*b"{}", members),
    };
    out.extend([open, b'\n']);
    for (index, (name, child)) in children.iter().enumerate() {
        out.extend(if index > 0 { &b",\n"[..] } else { &[] });
        out.extend(b"    ".repeat(depth + 1));
        if open == b'{' {
            write_string(name, out);
            out.extend(b" : ");
        }
        write(child, depth + 1, out);
    }
    out.extend([b'\n'].into_iter().chain(b"    ".repeat(depth)).chain([close]));
}
