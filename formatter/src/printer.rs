//! Fits a document to the line width.

use std::iter::repeat_n;

use crate::{
    IndentStyle, Options,
    document::{Group, Item, Line},
    source::{lines, width},
};

/// How a group is being printed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// On one line, with everything in it.
    Flat,
    /// Its own lines are flat, but the groups in it decide for themselves.
    Hugged,
    Broken,
}

/// White space that is owed before the next text. Only the largest request counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    Continuation,
    Newline,
    BlankLine,
}

struct Printer<'a> {
    options: &'a Options,
    line_end: &'static str,
    out: String,
    column: usize,
    gap: Gap,
    /// The open groups, innermost last.
    modes: Vec<Mode>,
    /// The column in which lines start, and the same outside each open `Indent` or `Align`.
    margin: usize,
    outer_margins: Vec<usize>,
}

pub(crate) fn print(document: &[Item<'_>], options: &Options, line_end: &'static str) -> String {
    let mut printer = Printer {
        options,
        line_end,
        out: String::with_capacity(document.len() * 2),
        column: 0,
        gap: Gap::None,
        modes: Vec::new(),
        margin: 0,
        outer_margins: Vec::new(),
    };
    for (index, &item) in document.iter().enumerate() {
        printer.item(item, &document[index + 1..]);
    }
    // A file that ends under `fmt: off` has kept its last line end.
    if !printer.out.is_empty() && !printer.out.ends_with(['\n', '\r']) {
        printer.out += line_end;
    }
    printer.out
}

impl Printer<'_> {
    fn mode(&self) -> Mode {
        self.modes.last().copied().unwrap_or(Mode::Broken)
    }

    fn item(&mut self, item: Item<'_>, rest: &[Item<'_>]) {
        match item {
            Item::Text(text) | Item::Suffix(text) | Item::Verbatim(text) => self.text(text),
            Item::Comment(text) => self.with_new_line_ends(text),
            Item::Directive(text) => {
                let margin = std::mem::take(&mut self.margin);
                self.gap = self.gap.max(Gap::Newline);
                // In Melang's `#define` or switched-off text, a line end may be inside a string.
                if text.contains(['"', '\'']) {
                    self.text(text);
                } else {
                    self.with_new_line_ends(text);
                }
                self.margin = margin;
            }
            Item::Starred(text) => self.starred(text),
            Item::Space => self.owe(Gap::Space),
            Item::Line(line) => self.line(line, rest),
            Item::Group(group) => self.modes.push(self.choose_mode(group, rest)),
            Item::EndGroup => _ = self.modes.pop(),
            Item::Indent => {
                self.outer_margins.push(self.margin);
                if self.mode() == Mode::Broken {
                    self.margin += self.indent_width();
                }
            }
            Item::Align => {
                self.outer_margins.push(self.margin);
                self.margin = self.column_after(self.gap);
            }
            Item::Dedent => self.margin = self.outer_margins.pop().unwrap_or(0),
            Item::HugPoint => {}
        }
    }

    fn indent_width(&self) -> usize {
        usize::from(self.options.indent_width)
    }

    fn owe(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    fn line(&mut self, line: Line, rest: &[Item<'_>]) {
        let is_broken = self.mode() == Mode::Broken;
        self.owe(match line {
            Line::Hard => Gap::Newline,
            Line::Blank => Gap::BlankLine,
            Line::Continuation => Gap::Continuation,
            Line::SoftBlank if is_broken => Gap::BlankLine,
            Line::Soft if is_broken => Gap::Newline,
            Line::Fill if is_broken && !self.fits(rest, Reach::NextGroup, self.gap) => Gap::Newline,
            Line::Soft | Line::SoftBlank | Line::Fill => Gap::None,
        });
    }

    /// The column at which text would start after `gap`.
    fn column_after(&self, gap: Gap) -> usize {
        match gap {
            Gap::None => self.column,
            Gap::Space => self.column + 1,
            Gap::Continuation => self.margin + self.indent_width(),
            Gap::Newline | Gap::BlankLine => self.margin,
        }
    }

    fn text(&mut self, text: &str) {
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        if !self.out.is_empty() {
            self.column = self.column_after(gap);
            match gap {
                Gap::None => {}
                Gap::Space => self.out.push(' '),
                _ => self.start_line(gap),
            }
        }
        self.out += text;
        self.column = match text.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
            Some(line_end) => width(&text[line_end + 1..]),
            None => self.column + width(text),
        };
    }

    fn start_line(&mut self, gap: Gap) {
        if gap == Gap::BlankLine {
            self.out += self.line_end;
        }
        self.out += self.line_end;
        let tabs = match self.options.indent_style {
            IndentStyle::Space => 0,
            IndentStyle::Tab => self.column / self.indent_width().max(1),
        };
        let spaces = self.column - tabs * self.indent_width();
        self.out.extend(repeat_n('\t', tabs).chain(repeat_n(' ', spaces)));
    }

    fn with_new_line_ends(&mut self, text: &str) {
        for (index, line) in lines(text).enumerate() {
            if index > 0 {
                self.out += self.line_end;
                self.column = 0;
            }
            self.text(line);
        }
    }

    fn starred(&mut self, text: &str) {
        let next_line =
            if self.gap == Gap::Continuation { Gap::Continuation } else { Gap::Newline };
        for (index, line) in lines(text).enumerate() {
            if index > 0 {
                self.gap = next_line;
                self.text(" ");
            }
            self.text(line.trim_ascii());
        }
    }

    fn choose_mode(&self, group: Group, content: &[Item<'_>]) -> Mode {
        match group {
            _ if self.mode() == Mode::Flat => Mode::Flat,
            Group::Broken => Mode::Broken,
            _ if self.fits(content, Reach::Group, self.gap) => Mode::Flat,
            Group::Hugging if self.fits(content, Reach::HugPoint, self.gap) => Mode::Hugged,
            _ => Mode::Broken,
        }
    }

    /// Whether `items` fit on the current line after `gap`, as far as `reach` says.
    fn fits(&self, items: &[Item<'_>], reach: Reach, mut gap: Gap) -> bool {
        let line_width = usize::from(self.options.line_width);
        let mut column = if gap > Gap::Space { self.column_after(gap) } else { self.column };
        // How many groups are open that must be flat. After them, the first possible break ends the line.
        let mut flat_depth = usize::from(reach != Reach::NextGroup);
        let mut awaits_group = reach == Reach::NextGroup;
        for &item in items {
            match item {
                Item::Group(_) if awaits_group => (flat_depth, awaits_group) = (1, false),
                Item::Group(_) if flat_depth == 0 => {}
                _ if item.forces_break() => return flat_depth == 0,
                Item::Text(text) => {
                    let start = column + usize::from(gap == Gap::Space);
                    column = start + width(text);
                    if column > line_width {
                        // A string of several lines ends this one, as a break would.
                        let first_line = lines(text).next().unwrap_or(text);
                        return flat_depth == 0 && start + width(first_line) <= line_width;
                    }
                    gap = Gap::None;
                }
                Item::Line(_) if flat_depth == 0 => return true,
                Item::Space => gap = gap.max(Gap::Space),
                Item::Group(_) => flat_depth += 1,
                Item::EndGroup => flat_depth = flat_depth.saturating_sub(1),
                Item::HugPoint if reach == Reach::HugPoint && flat_depth == 1 => flat_depth = 0,
                _ => {}
            }
        }
        true
    }
}

/// What has to stay on one line. The text after it, up to the next possible break, counts too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    NextGroup,
    Group,
    HugPoint,
}
