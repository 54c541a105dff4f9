//! Fits a document to the line width.

use unicode_width::UnicodeWidthStr;

use crate::{
    IndentStyle, Options,
    document::{Group, Item, Line},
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
    /// The level of indentation outside each open `Indent`.
    outer_levels: Vec<usize>,
    level: usize,
}

pub(crate) fn print(document: &[Item<'_>], options: &Options, line_end: &'static str) -> String {
    let mut printer = Printer {
        options,
        line_end,
        out: String::with_capacity(document.len() * 2),
        column: 0,
        gap: Gap::None,
        modes: Vec::new(),
        outer_levels: Vec::new(),
        level: 0,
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

fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// The lines of `text`, whichever way they end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}

impl Printer<'_> {
    fn mode(&self) -> Mode {
        self.modes.last().copied().unwrap_or(Mode::Broken)
    }

    fn item(&mut self, item: Item<'_>, rest: &[Item<'_>]) {
        match item {
            Item::Text(text) | Item::Suffix(text) => self.text(text),
            Item::Comment(text) => self.with_new_line_ends(text),
            Item::Verbatim(text) => self.verbatim(text),
            Item::Directive(text) => {
                let level = std::mem::take(&mut self.level);
                self.gap = self.gap.max(Gap::Newline);
                // In Melang's `#define` or switched-off text, a line end may be inside a string.
                if text.contains(['"', '\'']) {
                    self.verbatim(text);
                } else {
                    self.with_new_line_ends(text);
                }
                self.level = level;
            }
            Item::Starred(text) => self.starred(text),
            Item::Space => self.owe(Gap::Space),
            Item::Line(line) => self.line(line, rest),
            Item::Group(group) => self.modes.push(self.choose_mode(group, rest)),
            Item::EndGroup => _ = self.modes.pop(),
            Item::Indent => {
                self.outer_levels.push(self.level);
                self.level += usize::from(self.mode() == Mode::Broken);
            }
            Item::Dedent => self.level = self.outer_levels.pop().unwrap_or(0),
            Item::HugPoint => {}
        }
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
            Line::SpacedOrBlank if is_broken => Gap::BlankLine,
            Line::Soft | Line::Spaced if is_broken => Gap::Newline,
            Line::Fill
                if is_broken && !self.fits(rest, Reach::NextLine, self.gap.max(Gap::Space)) =>
            {
                Gap::Newline
            }
            Line::Soft => Gap::None,
            _ => Gap::Space,
        });
    }

    /// The column at which text would start after `gap`.
    fn column_after(&self, gap: Gap) -> usize {
        match gap {
            Gap::None => self.column,
            Gap::Space => self.column + 1,
            _ => self.level_after(gap) * usize::from(self.options.indent_width),
        }
    }

    fn level_after(&self, gap: Gap) -> usize {
        self.level + usize::from(gap == Gap::Continuation)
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
        self.column += width(text);
    }

    fn start_line(&mut self, gap: Gap) {
        if gap == Gap::BlankLine {
            self.out += self.line_end;
        }
        self.out += self.line_end;
        self.out.extend(match self.options.indent_style {
            IndentStyle::Space => std::iter::repeat_n(' ', self.column),
            IndentStyle::Tab => std::iter::repeat_n('\t', self.level_after(gap)),
        });
    }

    fn verbatim(&mut self, text: &str) {
        self.text(text);
        if let Some(line_end) = text.rfind(['\n', '\r']) {
            self.column = width(&text[line_end + 1..]);
        }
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
        let mut column = if gap > Gap::Space { self.column_after(gap) } else { self.column };
        // How many groups are open that must be flat. After them, the first possible break ends the line.
        let mut flat_depth = usize::from(reach != Reach::NextLine);
        for &item in items {
            match item {
                Item::Group(_) if flat_depth == 0 => {}
                _ if item.forces_break() => return flat_depth == 0,
                Item::Text(text) => {
                    column += usize::from(gap == Gap::Space) + width(text);
                    if column > usize::from(self.options.line_width) {
                        return false;
                    }
                    gap = Gap::None;
                }
                Item::Line(_) if flat_depth == 0 => return true,
                Item::Line(Line::Soft) => {}
                Item::Line(_) | Item::Space => gap = gap.max(Gap::Space),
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
    NextLine,
    Group,
    HugPoint,
}
