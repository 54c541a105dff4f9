//! awtk-mvvm's rules, which are written like `{first, Key=value}`.

use super::Text;

/// What awtk-mvvm steps over before a key or a value. A tab is not among them.
const FILLER: [char; 5] = [' ', '\r', '\n', '{', '}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindingKind {
    /// `v-data:PROPERTY`
    Data,
    /// `v-on:EVENT`
    Command,
    /// `v-for`
    Items,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub kind: BindingKind,
    /// All that comes before the first comma. It is never an option, whatever it looks like.
    pub head: Option<Text>,
    pub options: Vec<BindingOption>,
}

#[derive(Clone, Debug)]
pub struct BindingOption {
    pub key: Text,
    /// With any spaces after the `=`, and before the comma. Only the last option can have none.
    pub value: Option<Text>,
}

impl BindingKind {
    pub(super) fn of(attribute: &str) -> Option<Self> {
        match attribute.split_once(':') {
            Some(("v-data", _)) => Some(Self::Data),
            Some(("v-on", _)) => Some(Self::Command),
            _ => (attribute == "v-for").then_some(Self::Items),
        }
    }

    /// The option that stands for the head.
    pub fn subject_key(self) -> &'static str {
        match self {
            Self::Data => "Path",
            Self::Command => "Command",
            Self::Items => "Items",
        }
    }
}

impl Binding {
    pub(super) fn parse(kind: BindingKind, rule: &Text) -> Self {
        let mut cursor = Cursor { rule, text: rule.as_str(), at: 0 };
        let (head, mut options) = (cursor.item(), Vec::new());
        while let Some(key) = cursor.key() {
            let value = cursor.item().map(|it| it.strip_prefix("=").unwrap_or(it));
            options.push(BindingOption { key, value });
        }
        Self { kind, head, options }
    }

    /// The value of the last option with this key, in any letter case.
    pub fn option(&self, key: &str) -> Option<&Text> {
        self.options.iter().rfind(|it| it.key.as_str().eq_ignore_ascii_case(key))?.value.as_ref()
    }

    /// The path, the command or the list.
    pub fn subject(&self) -> Option<&Text> {
        self.option(self.kind.subject_key()).or(self.head.as_ref())
    }

    /// Whether its command is meant to be `fscript`.
    pub fn runs_script(&self) -> bool {
        self.kind == BindingKind::Command
            && self.subject().is_some_and(|it| it.as_str().trim().eq_ignore_ascii_case("fscript"))
    }
}

struct Cursor<'t> {
    rule: &'t Text,
    text: &'t str,
    at: usize,
}

impl<'t> Cursor<'t> {
    /// What is left after any of `skipped`, unless that is nothing.
    fn rest_after(&mut self, skipped: impl Fn(char) -> bool) -> Option<&'t str> {
        let rest = self.text[self.at..].trim_start_matches(skipped);
        self.at = self.text.len() - rest.len();
        Some(rest).filter(|it| !it.is_empty())
    }

    fn take(&mut self, length: usize) -> Text {
        self.at += length;
        self.rule.slice(self.at - length..self.at)
    }

    fn item(&mut self) -> Option<Text> {
        let rest = self.rest_after(|c| FILLER.contains(&c))?;
        let end = outside_brackets(rest).find(|&at| matches!(rest.as_bytes()[at], b',' | b'}'));
        Some(self.take(end.unwrap_or(rest.len())))
    }

    fn key(&mut self) -> Option<Text> {
        let rest = self.rest_after(|c| c == ',' || FILLER.contains(&c))?;
        let end = rest.find(|c| matches!(c, ',' | '=') || FILLER.contains(&c));
        // An `=` with no key before it is taken for the key.
        Some(self.take(end.unwrap_or(rest.len()).max(1)))
    }
}

/// The offsets of the characters that no quotes or brackets hold. Inside brackets, only those of
/// the same shape are counted.
pub fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let (mut quote, mut is_escaped) = (None, false);
    let (mut opener, mut depth) = ('(', 0_usize);
    text.char_indices().filter_map(move |(at, c)| {
        match (c, quote) {
            _ if std::mem::take(&mut is_escaped) => {}
            ('\\', Some(_)) => is_escaped = true,
            (_, Some(open)) => quote = quote.filter(|_| c != open),
            ('"' | '\'', _) => quote = Some(c),
            ('(' | '[' | '{', _) if depth == 0 || c == opener => (opener, depth) = (c, depth + 1),
            _ if depth == 0 => return Some(at),
            _ if matches!((opener, c), ('(', ')') | ('[', ']') | ('{', '}')) => depth -= 1,
            _ => {}
        }
        None
    })
}
