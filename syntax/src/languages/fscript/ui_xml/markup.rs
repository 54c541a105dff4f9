//! XML as leniently as AWTK's loader reads it: an attribute's value is anything up to its quote.

use crate::{TextRange, TextSize};

pub(super) enum Markup<'t> {
    Open {
        name: &'t str,
        attributes: Vec<(&'t str, TextRange)>,
        is_empty: bool,
    },
    Close,
    /// Plain text, or the inside of a CDATA section.
    Text(TextRange),
}

pub(super) struct Reader<'t> {
    text: &'t str,
    position: usize,
}

impl<'t> Reader<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, position: 0 }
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

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest().starts_with(prefix) && !self.take(Some(prefix.len())).is_empty()
    }

    /// What comes before `end`, which is stepped over.
    fn take_through(&mut self, end: &str) -> TextRange {
        let inside = self.take(self.rest().find(end));
        self.eat(end);
        inside
    }

    fn name(&mut self) -> &'t str {
        self.take_until(|c| !c.is_whitespace());
        &self.text[self.take_until(|c| c.is_whitespace() || matches!(c, '=' | '/' | '>'))]
    }

    fn tag(&mut self) -> Markup<'t> {
        let (name, mut attributes) = (self.name(), Vec::new());
        loop {
            let attribute = self.name();
            self.take_until(|c| !c.is_whitespace());
            if self.eat("=") {
                self.take_until(|c| matches!(c, '"' | '\''));
                let quote = if self.eat("'") || !self.eat("\"") { "'" } else { "\"" };
                attributes.push((attribute, self.take_through(quote)));
            } else if attribute.is_empty() {
                let is_empty = !self.take_through(">").is_empty();
                return Markup::Open { name, attributes, is_empty };
            }
        }
    }
}

impl<'t> Iterator for Reader<'t> {
    type Item = Markup<'t>;

    fn next(&mut self) -> Option<Markup<'t>> {
        while !self.rest().is_empty() {
            if self.eat("<![CDATA[") {
                return Some(Markup::Text(self.take_through("]]>")));
            } else if self.eat("<!--") {
                self.take_through("-->");
            } else if self.eat("<?") {
                self.take_through("?>");
            } else if self.eat("<!") {
                self.take_through(">");
            } else if self.eat("</") {
                self.take_through(">");
                return Some(Markup::Close);
            } else if self.eat("<") {
                return Some(self.tag());
            } else {
                return Some(Markup::Text(self.take_until(|c| c == '<')));
            }
        }
        None
    }
}
