//! Finding the end of a string that must stay on its line.

use super::{Lexer, full_width, is_line_end};

/// How a language writes strings.
pub(crate) struct Strings {
    /// The byte length of the escape at the start of a text.
    pub(crate) escape_len: fn(&str) -> usize,
}

impl Strings {
    /// The byte length of the text up to the first character that `stop` accepts outside an escape.
    pub(crate) fn length_until(&self, text: &str, stop: impl Fn(char) -> bool) -> usize {
        let mut position = 0;
        while let Some(c) = text[position..].chars().next().filter(|&c| !is_line_end(c) && !stop(c))
        {
            position += if c == '\\' { (self.escape_len)(&text[position..]) } else { c.len_utf8() };
        }
        position
    }

    /// The byte length of the string at the start of `text`, if it is closed on its line.
    pub(crate) fn length(&self, text: &str) -> Option<usize> {
        let open = text.chars().next()?;
        let body = &text[open.len_utf8()..];
        let closed_by = |is_closer: &dyn Fn(char) -> bool| {
            let length = self.length_until(body, is_closer);
            let close = body[length..].chars().next().filter(|&c| is_closer(c))?;
            Some(open.len_utf8() + length + close.len_utf8())
        };
        // Curly quotes are ordinary text inside a well-formed string.
        let exact = if open.is_ascii() { closed_by(&|c| c == open) } else { None };
        exact.or_else(|| closed_by(&|c| full_width::narrow(c) == full_width::narrow(open)))
    }

    /// Steps over the string at the cursor, and tells whether it is closed.
    pub(crate) fn read(&self, lexer: &mut Lexer<'_>) -> bool {
        let length = self.length(lexer.rest());
        if let Some(length) = length {
            lexer.advance(length);
            lexer.errors.extend(full_width::string_error(lexer.text, lexer.current_range()));
        } else {
            // What ends the line is more likely code than text: `print('hi);`.
            let line = lexer.rest().split(is_line_end).next().unwrap_or_default();
            lexer.advance(line.trim_end_matches([' ', ')', ']', ',', ';', '{']).len());
            lexer.error("this string is not closed on its line");
        }
        length.is_some()
    }
}
