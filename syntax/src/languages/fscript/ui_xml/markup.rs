//! XML as leniently as AWTK's loader reads it: an attribute's value is anything up to its quote.

use super::Flaw;
use crate::{TextRange, TextSize};

pub(super) enum Markup {
    Open(Tag),
    /// With its name.
    Close(TextRange),
    /// `<?include filename="part.xml" ?>`
    Include(Tag),
    /// Plain text, or the inside of a CDATA section.
    Text(TextRange),
}

pub(super) struct Tag {
    pub(super) name: TextRange,
    /// Names and values.
    pub(super) attributes: Vec<(TextRange, TextRange)>,
    pub(super) is_empty: bool,
}

pub(super) struct Reader<'t> {
    text: &'t str,
    position: usize,
    pub(super) flaws: Vec<Flaw>,
}

impl<'t> Reader<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, position: 0, flaws: Vec::new() }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.position..]
    }

    fn take(&mut self, length: Option<usize>) -> TextRange {
        let start = self.position;
        self.position += length.unwrap_or(self.rest().len());
        TextRange::new(TextSize::new(start as u32), TextSize::new(self.position as u32))
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> TextRange {
        self.take(self.rest().find(stop))
    }

    fn skip_spaces(&mut self) {
        self.take_until(|c| !c.is_ascii_whitespace());
    }

    fn eat(&mut self, prefix: &str) -> Option<TextRange> {
        self.rest().starts_with(prefix).then(|| self.take(Some(prefix.len())))
    }

    fn flaw(&mut self, range: TextRange, is_misread: bool, message: String) {
        self.flaws.push(Flaw { range, message, is_misread });
    }

    /// What comes between `opener` and `end`, which is stepped over.
    fn take_through(&mut self, opener: TextRange, end: &str) -> TextRange {
        let inside = self.take(self.rest().find(end));
        if self.eat(end).is_none() {
            let start = &self.text[opener];
            let message =
                format!("no `{end}` ends this `{start}`, so the rest of the file is lost");
            self.flaw(opener, !self.text[inside].trim().is_empty(), message);
        }
        inside
    }

    fn name(&mut self) -> TextRange {
        self.skip_spaces();
        self.take_until(|c| c.is_ascii_whitespace() || matches!(c, '=' | '/' | '>' | '<'))
    }

    /// `end` is what may come before the `>`.
    fn tag(&mut self, end: &str) -> Tag {
        let mut tag = Tag { name: self.name(), attributes: Vec::new(), is_empty: false };
        let earlier_flaws = self.flaws.len();
        loop {
            self.skip_spaces();
            if self.eat(">").is_some() {
                break;
            } else if let Some(mark) = self.eat(end).or_else(|| self.eat("/")) {
                tag.is_empty = true;
                let dropped = self.take_through(mark, ">");
                if !self.text[dropped].trim().is_empty() {
                    let message = "this ends the tag, so all up to the next `>` is lost";
                    self.flaw(mark, true, message.to_owned());
                }
                break;
            } else if self.rest().is_empty() || self.rest().starts_with('<') {
                let message = format!("no `>` ends the tag `{}`", &self.text[tag.name]);
                self.flaw(tag.name, true, message);
                break;
            }
            let previous = tag.attributes.last().copied();
            tag.attributes.extend(self.attribute(previous));
        }
        // What follows a misreading in the same tag is its consequence.
        if let Some(first) = self.flaws[earlier_flaws..].iter().position(|it| it.is_misread) {
            self.flaws.truncate(earlier_flaws + first + 1);
        }
        tag
    }

    fn attribute(
        &mut self,
        previous: Option<(TextRange, TextRange)>,
    ) -> Option<(TextRange, TextRange)> {
        let name = self.name();
        let written = &self.text[name];
        self.skip_spaces();
        let has_equals = self.eat("=").is_some();
        self.skip_spaces();
        if let Some((owner, value)) = previous
            && value.end() + TextSize::new(1) == name.start()
            && self.text[value.end().into()..].starts_with(['"', '\''])
            && written.contains(char::is_alphanumeric)
            && (!has_equals || written.contains(['"', '\'']) || self.text[value].ends_with('='))
        {
            let message = format!(
                "a quote is missing from the value of `{}`, or one inside it ends it early",
                &self.text[owner]
            );
            self.flaw(owner, true, message);
        }
        if let Some(quote) = self.eat("\"").or_else(|| self.eat("'")) {
            if !has_equals {
                self.flaw(name, false, format!("an `=` is missing after `{written}`"));
            } else if !written.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == ':') {
                self.flaw(name, true, format!("`{written}` is taken for the attribute's name"));
            }
            return Some((name, self.take_through(quote, &self.text[quote])));
        }
        if !has_equals {
            let is_lost = written.contains(char::is_alphanumeric);
            self.flaw(name, is_lost, format!("`{written}` has no value, so AWTK drops it"));
            return None;
        }
        let value = self.take_until(|c| c.is_ascii_whitespace() || matches!(c, '/' | '>'));
        let has_quote = self.text[value].contains(['"', '\'']);
        self.flaw(name, has_quote, format!("the value of `{written}` does not start with a quote"));
        Some((name, value))
    }
}

impl Iterator for Reader<'_> {
    type Item = Markup;

    fn next(&mut self) -> Option<Markup> {
        while !self.rest().is_empty() {
            if let Some(opener) = self.eat("<![CDATA[") {
                return Some(Markup::Text(self.take_through(opener, "]]>")));
            } else if let Some(opener) = self.eat("<!--") {
                self.take_through(opener, "-->");
            } else if let Some(opener) = self.eat("<!") {
                self.take_through(opener, ">");
            } else if let Some(opener) = self.eat("<") {
                self.skip_spaces();
                if self.eat("?").is_some() {
                    if self.rest().trim_start().starts_with("include") {
                        return Some(Markup::Include(self.tag("?")));
                    }
                    self.take_through(opener, ">");
                    continue;
                } else if self.eat("/").is_some() {
                    let name = self.name();
                    if self.text[self.take_through(opener, ">")].contains('<') {
                        self.flaw(name, true, "no `>` ends this tag".to_owned());
                    }
                    return Some(Markup::Close(name));
                } else if self.rest().starts_with(|c: char| c.is_alphabetic() || c == '_') {
                    return Some(Markup::Open(self.tag("/")));
                }
                self.flaw(opener, true, "this `<` starts no tag; in text, write `&lt;`".to_owned());
            } else {
                return Some(Markup::Text(self.take_until(|c| c == '<')));
            }
        }
        None
    }
}
