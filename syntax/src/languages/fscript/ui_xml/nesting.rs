//! Tags to elements. AWTK lets an end tag close the innermost element, whatever their names.

use super::{
    Attribute, Element, Flaw, Include, Text, Ui, Word,
    markup::{Markup, Reader, Tag},
};
use crate::TextRange;

struct Builder<'t> {
    file: &'t str,
    ui: Ui,
    open: Vec<Open>,
    /// Each end tag that is not the innermost element's, with the start tag that it closes.
    mismatches: Vec<(Option<TextRange>, TextRange)>,
    has_surplus_end: bool,
}

struct Open {
    tag: TextRange,
    /// The element that it is, or is a property of.
    element: Option<usize>,
    /// The name of a `<property>`, and the pieces of its text so far.
    property: Option<(TextRange, Vec<TextRange>)>,
}

pub(super) fn build(file: &str) -> Ui {
    let mut reader = Reader::new(file);
    let mut builder = Builder {
        file,
        ui: Ui::default(),
        open: Vec::new(),
        mismatches: Vec::new(),
        has_surplus_end: false,
    };
    for markup in &mut reader {
        match markup {
            Markup::Open(tag) => builder.start(&tag),
            Markup::Close(name) => builder.end(name),
            Markup::Include(tag) => builder.include(&tag),
            Markup::Text(piece) => builder.text(piece),
        }
    }
    // After a tag that is misread, the nesting says nothing new.
    if !reader.flaws.iter().any(|it| it.is_misread) {
        reader.flaws.extend(builder.flaws());
    }
    while !builder.open.is_empty() {
        builder.close();
    }
    Ui { flaws: reader.flaws, ..builder.ui }
}

impl Builder<'_> {
    fn innermost(&self) -> Option<usize> {
        self.open.last()?.element
    }

    fn attribute(&self, name: TextRange, pieces: &[TextRange]) -> Attribute {
        Attribute::new(Word::at(self.file, name), Text::load(self.file, pieces))
    }

    fn start(&mut self, tag: &Tag) {
        let mut open = Open { tag: tag.name, element: self.innermost(), property: None };
        if &self.file[tag.name] == "property" {
            let name = tag.attributes.first().filter(|&&(key, _)| &self.file[key] == "name");
            open.property = name.map(|&(_, value)| (value, Vec::new()));
        } else {
            let attributes = tag.attributes.iter().map(|&(name, it)| self.attribute(name, &[it]));
            let element = Element {
                tag: Word::at(self.file, tag.name),
                parent: open.element.replace(self.ui.elements.len()),
                attributes: attributes.collect(),
            };
            self.ui.elements.push(element);
        }
        self.open.extend((!tag.is_empty).then_some(open));
    }

    fn text(&mut self, piece: TextRange) {
        if let Some(Open { property: Some((_, pieces)), .. }) = self.open.last_mut() {
            pieces.push(piece);
        }
    }

    fn include(&mut self, tag: &Tag) {
        let filename = tag.attributes.iter().find(|&&(key, _)| &self.file[key] == "filename");
        if let Some(&(_, value)) = filename {
            let include =
                Include { filename: Word::at(self.file, value), parent: self.innermost() };
            self.ui.includes.push(include);
        }
    }

    fn end(&mut self, name: TextRange) {
        let start = self.close();
        self.has_surplus_end |= start.is_none();
        if start.is_none_or(|start| self.file[start] != self.file[name]) {
            self.mismatches.push((start, name));
        }
    }

    /// Gives the name in the start tag.
    fn close(&mut self) -> Option<TextRange> {
        let open = self.open.pop()?;
        if let (Some(element), Some((name, pieces))) = (open.element, &open.property)
            && !pieces.is_empty()
        {
            let attribute = self.attribute(*name, pieces);
            self.ui.elements[element].attributes.push(attribute);
        }
        Some(open.tag)
    }

    /// One missing or surplus tag puts all later ones out of step, so only the first is told.
    fn flaws(&self) -> Vec<Flaw> {
        let (file, first) = (self.file, self.mismatches.first().copied());
        let has_element_in =
            |range: TextRange| self.ui.elements.iter().any(|it| range.contains_range(it.tag.range));
        if let Some(innermost) = self.open.last() {
            let (range, is_misread) = match first {
                Some((Some(start), end)) => {
                    let inside = TextRange::new(start.end(), end.start());
                    (start, &file[start] == "property" || has_element_in(inside))
                }
                _ => (innermost.tag, false),
            };
            let message = format!("`<{}>` is never closed", &file[range]);
            return vec![Flaw { range, message, is_misread }];
        }
        if let Some((_, range)) = first.filter(|_| self.has_surplus_end) {
            let is_misread =
                self.ui.elements.last().is_some_and(|it| it.tag.range.start() > range.end());
            let message = format!("`</{}>` has no start tag", &file[range]);
            return vec![Flaw { range, message, is_misread }];
        }
        let misnamed = self.mismatches.iter().filter_map(|&(start, range)| {
            let (start, end) = (&file[start?], &file[range]);
            let message = format!("`</{end}>` closes `<{start}>`");
            Some(Flaw { range, message, is_misread: start == "property" || end == "property" })
        });
        misnamed.collect()
    }
}
