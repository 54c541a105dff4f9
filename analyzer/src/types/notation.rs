//! Types as people write them, in host descriptions and doc comments: `{id: int, tags?: string[]}|null`.
//!
//! The built-in libraries have a few more words. `@list<T>` is an object whose methods are the
//! functions of the module `list`, `$item` and the like are [`Role`]s, `$foreign` comes from code
//! that is not seen, and `never` is no result.

use smol_str::SmolStr;

use super::Types;

const MAX_DEPTH: usize = 16;

const KIND_NAMES: &[(&str, Types)] = &[
    ("any", Types::ANY),
    ("null", Types::NULL),
    ("bool", Types::BOOL),
    ("int", Types::INTEGER),
    ("float", Types::FLOAT),
    ("number", Types::NUMBER),
    ("string", Types::STRING),
    ("array", Types::ARRAY),
    ("map", Types::MAP),
    ("struct", Types::STRUCT),
    ("object", Types::OBJECT),
    ("function", Types::FUNCTION),
    ("type", Types::TYPE),
];

/// A written type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    /// Every kind that a value may have.
    pub kinds: Types,
    /// Those of the kinds about which nothing more is said.
    pub(crate) plain: Types,
    pub(crate) parts: Vec<Part>,
}

/// One alternative that says more than a kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    /// `string[]`, `map<int>`, `map<string, int>` or `@list<int>`. Each has its keys, and then its items.
    Container {
        kind: Types,
        module: Option<SmolStr>,
        contents: Vec<Annotation>,
    },
    /// `{x: int, label?: string}`
    Record(Vec<RecordField>),
    /// `function<$item>`: one that the library calls with such arguments.
    Callback(Box<Annotation>),
    /// An instance of the script's own struct, class or set.
    Instance(SmolStr),
    Role(Role),
    /// A result whose members nothing declares, or an argument that is assigned such a value.
    Foreign,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RecordField {
    pub(crate) name: SmolStr,
    pub(crate) is_optional: bool,
    pub(crate) ty: Annotation,
}

/// A type that follows from a call's subject: a method's receiver, or else the first argument.
/// A result has that type, and an argument is stored there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Subject,
    Key,
    Item,
    /// The two halves of the items, which are pairs.
    ItemKey,
    ItemValue,
}

impl From<Types> for Annotation {
    fn from(kinds: Types) -> Self {
        Self { kinds, plain: kinds, parts: Vec::new() }
    }
}

impl From<Part> for Annotation {
    fn from(part: Part) -> Self {
        let kinds = match part {
            Part::Container { kind, .. } => kind,
            Part::Record(_) => Types::MAP | Types::STRUCT,
            Part::Instance(_) => Types::STRUCT,
            Part::Callback(_) => Types::FUNCTION,
            Part::Role(_) | Part::Foreign => Types::ANY,
        };
        Self { kinds, plain: Types::empty(), parts: vec![part] }
    }
}

impl Annotation {
    /// Reads all of `text`.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        match Self::parse_start(text, &|_| None)? {
            (annotation, "") => Ok(annotation),
            (_, rest) => Err(format!("unexpected `{rest}` in the type `{text}`")),
        }
    }

    /// Reads the type that `text` starts with, and gives what follows too. `own` knows further names.
    pub(crate) fn parse_start<'t>(
        text: &'t str,
        own: &dyn Fn(&str) -> Option<Self>,
    ) -> Result<(Self, &'t str), String> {
        let mut parser = Parser { rest: text, own };
        let annotation = parser.union(0)?;
        Ok((annotation, parser.rest.trim()))
    }

    fn add(&mut self, other: Self) {
        self.kinds |= other.kinds;
        self.plain |= other.plain;
        self.parts.extend(other.parts);
    }

    /// The type in a language's own words, which `describe` has for a set of kinds.
    pub(crate) fn describe(&self, describe: &dyn Fn(Types) -> String) -> String {
        if self.kinds == Types::ANY || self.parts.is_empty() {
            return describe(self.kinds);
        }
        let mut words: Vec<_> = self.parts.iter().map(|it| it.describe(describe)).collect();
        if !self.plain.is_empty() {
            words.push(describe(self.plain));
        }
        words.join(" or ")
    }
}

impl Part {
    fn describe(&self, describe: &dyn Fn(Types) -> String) -> String {
        match self {
            Self::Container { module: Some(module), .. } | Self::Instance(module) => {
                module.to_string()
            }
            Self::Container { kind, contents, .. } => match contents.last() {
                Some(items) if items.kinds != Types::ANY => {
                    super::display::container(*kind, &describe(*kind), &items.describe(describe))
                }
                _ => describe(*kind),
            },
            Self::Record(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|it| {
                        let mark = if it.is_optional { "?" } else { "" };
                        format!("{}{mark}: {}", it.name, it.ty.describe(describe))
                    })
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }
            Self::Callback(_) => describe(Types::FUNCTION),
            Self::Role(_) | Self::Foreign => describe(Types::ANY),
        }
    }
}

struct Parser<'t, 'o> {
    rest: &'t str,
    own: &'o dyn Fn(&str) -> Option<Annotation>,
}

impl<'t> Parser<'t, '_> {
    fn eat(&mut self, token: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.trim() {
            "" => format!("expected {what} at the end of the type"),
            rest => format!("expected {what} before `{rest}` in the type"),
        }
    }

    fn word(&mut self) -> Result<&'t str, String> {
        let text = self.rest.trim_start();
        let is_in_word = |c: char| c.is_alphanumeric() || "_.@$".contains(c);
        let end = text.find(|c| !is_in_word(c)).unwrap_or(text.len());
        // A full stop ends a sentence.
        let word = text[..end].trim_end_matches('.');
        if word.is_empty() {
            return Err(self.expected("a name"));
        }
        self.rest = &text[word.len()..];
        Ok(word)
    }

    fn union(&mut self, depth: usize) -> Result<Annotation, String> {
        let mut union = self.alternative(depth)?;
        while self.eat("|") {
            union.add(self.alternative(depth)?);
        }
        Ok(union)
    }

    fn alternative(&mut self, mut depth: usize) -> Result<Annotation, String> {
        let too_deep = || format!("a type nests at most {MAX_DEPTH} deep");
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let mut ty = if self.eat("(") {
            let inner = self.union(depth + 1)?;
            self.expect(")")?;
            inner
        } else if self.eat("{") {
            self.record(depth + 1)?
        } else {
            self.named(depth + 1)?
        };
        while self.eat("[]") {
            depth += 1;
            if depth > MAX_DEPTH {
                return Err(too_deep());
            }
            ty = Part::Container { kind: Types::ARRAY, module: None, contents: vec![ty] }.into();
        }
        Ok(ty)
    }

    fn record(&mut self, depth: usize) -> Result<Annotation, String> {
        let mut fields = Vec::new();
        while !self.eat("}") {
            let name = self.word()?.into();
            let is_optional = self.eat("?");
            let ty = if self.eat(":") { self.union(depth)? } else { Types::ANY.into() };
            fields.push(RecordField { name, is_optional, ty });
            if !self.eat(",") {
                self.expect("}")?;
                break;
            }
        }
        Ok(Part::Record(fields).into())
    }

    fn arguments(&mut self, depth: usize) -> Result<Vec<Annotation>, String> {
        let mut arguments = Vec::new();
        if self.eat("<") {
            arguments.push(self.union(depth)?);
            if self.eat(",") {
                arguments.push(self.union(depth)?);
            }
            self.expect(">")?;
        }
        Ok(arguments)
    }

    fn named(&mut self, depth: usize) -> Result<Annotation, String> {
        let word = self.word()?;
        let mut contents = self.arguments(depth)?;
        if let Some(module) = word.strip_prefix('@') {
            let module = Some(module.into());
            return Ok(Part::Container { kind: Types::STRUCT, module, contents }.into());
        }
        let ty = self.meaning_of(word)?;
        match ty.kinds {
            _ if contents.is_empty() => Ok(ty),
            kind @ (Types::ARRAY | Types::MAP) => {
                Ok(Part::Container { kind, module: None, contents }.into())
            }
            Types::FUNCTION => Ok(Part::Callback(contents.remove(0).into()).into()),
            _ => Err(format!("`{word}` holds nothing; only `array` and `map` take `<...>`")),
        }
    }

    fn meaning_of(&self, word: &str) -> Result<Annotation, String> {
        if let Some(&(_, kinds)) = KIND_NAMES.iter().find(|&&(name, _)| name == word) {
            return Ok(kinds.into());
        }
        Ok(match word {
            "never" => Types::empty().into(),
            "char" => Types::BYTE.into(),
            "$foreign" => Part::Foreign.into(),
            "$subject" => Part::Role(Role::Subject).into(),
            "$key" => Part::Role(Role::Key).into(),
            "$item" => Part::Role(Role::Item).into(),
            "$item.key" => Part::Role(Role::ItemKey).into(),
            "$item.value" => Part::Role(Role::ItemValue).into(),
            _ => (self.own)(word).ok_or_else(|| {
                let names: Vec<_> = KIND_NAMES.iter().map(|&(name, _)| name).collect();
                format!("unknown type `{word}`; the types are {}", names.join(", "))
            })?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let name = |kind| KIND_NAMES.iter().rev().find(|it| it.1 == kind).map_or("int", |it| it.0);
        Annotation::parse(text)
            .map_or_else(|error| error, |it| it.describe(&|it| it.describe(name)))
    }

    #[test]
    fn arrays_maps_and_records() {
        assert_eq!(read("array<string> | null"), "string[] or null");
        assert_eq!(read("(int|string)[][]"), "(int or string)[][]");
        assert_eq!(read("map<string, bool>"), "map<bool>");
        assert_eq!(
            read("{ id: int, tags?: string[], raw, }"),
            "{id: int, tags?: string[], raw: any}"
        );
    }

    #[test]
    fn mistakes_are_named() {
        assert!(read("integer").starts_with("unknown type `integer`; the types are any, null"));
        assert_eq!(read("{id: int"), "expected `}` at the end of the type");
        assert_eq!(read("int|"), "expected a name at the end of the type");
        assert_eq!(read("int string"), "unexpected `string` in the type `int string`");
        assert_eq!(read("int<int>"), "`int` holds nothing; only `array` and `map` take `<...>`");
        assert_eq!(read(&"(".repeat(9999)), "a type nests at most 16 deep");
        assert_eq!(read(&format!("int{}", "[]".repeat(9999))), "a type nests at most 16 deep");
    }
}
