//! Just enough of C and C++ to find calls and read their literal arguments.

/// A piece of source. Comments, and code under `#if 0`, have none.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    /// A name or a number.
    Word(&'a str),
    /// The text between the quotes.
    Str(&'a str),
    Mark(char),
}

/// `name(args)`, or the constructor call in `Name variable(args)`.
#[derive(Debug)]
pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) args: Vec<&'a [Token<'a>]>,
    /// Counted from 1.
    pub(super) line: usize,
    pub(super) file: &'a [Token<'a>],
}

pub(crate) struct Source<'a> {
    tokens: Vec<Token<'a>>,
    lines: Vec<usize>,
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of `text` up to and with `end`, or all of it.
fn through(text: &str, end: &str) -> usize {
    text.find(end).map_or(text.len(), |at| at + end.len())
}

/// The length of the literal that `text` starts with. An unclosed one ends with its line.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            _ if c == quote || c == '\n' => return at + 1,
            _ => {}
        }
    }
    text.len()
}

/// The length of the lines up to the `#else` or `#endif` that belongs to the first one.
fn disabled_length(text: &str) -> usize {
    let mut depth = 0;
    let is_inside = |line: &&str| {
        let directive = line.trim_start().strip_prefix('#').unwrap_or_default().trim_start();
        depth += i32::from(directive.starts_with("if")) - i32::from(directive.starts_with("endif"));
        depth > 1 || depth == 1 && !directive.starts_with("el")
    };
    text.split_inclusive('\n').take_while(is_inside).map(str::len).sum()
}

/// The first token of `text`, if it starts with one, and the length to move on by.
fn scan(text: &str, first: char) -> (Option<Token<'_>>, usize) {
    match first {
        '/' if text.starts_with("//") => (None, through(text, "\n")),
        '/' if text.starts_with("/*") => (None, 2 + through(&text[2..], "*/")),
        '#' if text[1..].split_whitespace().take(2).eq(["if", "0"]) => {
            (None, disabled_length(text).max(1))
        }
        'R' if let Some((delimiter, _)) =
            text.strip_prefix("R\"").and_then(|it| it.split_once('(')) =>
        {
            (Some(Token::Mark('"')), through(text, &format!("){delimiter}\"")))
        }
        '"' => {
            let length = quoted_length(text, '"');
            (text[1..length].strip_suffix('"').map(Token::Str), length)
        }
        '\'' => (Some(Token::Mark('\'')), quoted_length(text, '\'')),
        _ if is_word_part(first) => {
            let continues =
                |c| is_word_part(c) || first.is_ascii_digit() && matches!(c, '.' | '\'');
            let length = text.find(|c| !continues(c)).unwrap_or(text.len());
            (Some(Token::Word(&text[..length])), length)
        }
        _ => (
            (!first.is_whitespace() && first != '\\').then_some(Token::Mark(first)),
            first.len_utf8(),
        ),
    }
}

impl<'a> Source<'a> {
    pub(crate) fn new(mut text: &'a str) -> Self {
        let (mut source, mut line) = (Self { tokens: Vec::new(), lines: Vec::new() }, 1);
        while let Some(first) = text.chars().next() {
            let (token, length) = scan(text, first);
            source.lines.extend(token.is_some().then_some(line));
            source.tokens.extend(token);
            line += text[..length].matches('\n').count();
            text = &text[length..];
        }
        source
    }

    pub(crate) fn tokens(&self) -> &[Token<'a>] {
        &self.tokens
    }

    /// The calls of the functions that `is_wanted` picks. A prototype or a definition is no call.
    pub(super) fn calls(&self, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = Call<'_>> {
        self.tokens.iter().enumerate().filter_map(move |(index, token)| {
            let (&Token::Word(name), rest) = (token, &self.tokens[index + 1..]) else { return None };
            let ([Token::Mark('('), inside @ ..] | [Token::Word(_), Token::Mark('('), inside @ ..]) = rest else {
                return None;
            };
            let args = is_wanted(name).then(|| arguments(inside))?;
            (!args.iter().any(|arg| is_parameter(arg))).then(|| Call { name, args, line: self.lines[index], file: &self.tokens })
        })
    }
}

/// Splits what follows an opening parenthesis at its own commas.
pub(crate) fn arguments<'a>(tokens: &'a [Token<'a>]) -> Vec<&'a [Token<'a>]> {
    let (mut args, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Mark('(' | '[' | '{') => depth += 1,
            Token::Mark(')' | ']' | '}') if depth > 0 => depth -= 1,
            &Token::Mark(mark @ (',' | ')' | ']' | '}' | ';')) if depth == 0 => {
                args.push(&tokens[start..index]);
                start = index + 1;
                if mark != ',' {
                    break;
                }
            }
            _ => {}
        }
    }
    args
}

/// The index of the bracket that closes the one before `tokens`.
pub(super) fn closing(tokens: &[Token<'_>]) -> Option<usize> {
    let mut depth = 1;
    tokens.iter().position(|token| {
        match token {
            Token::Mark('(' | '[' | '{') => depth += 1,
            Token::Mark(')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

/// `const char* name`, `WRState* w`.
fn is_parameter(tokens: &[Token<'_>]) -> bool {
    match tokens {
        [Token::Word("const"), ..] => true,
        [Token::Word(ty), Token::Mark('*'), ..] => ty.starts_with("WR") || ty.ends_with("_t"),
        _ => false,
    }
}

pub(super) fn joined(tokens: &[Token<'_>]) -> Option<String> {
    tokens.first()?;
    tokens.iter().map(|it| if let &Token::Str(piece) = it { Some(piece) } else { None }).collect()
}

impl Call<'_> {
    pub(super) fn file_mentions(&self, name: &str) -> bool {
        self.file.contains(&Token::Word(name))
    }

    /// The argument at `index`, if it is nothing but adjacent string literals.
    pub(super) fn text(&self, index: usize) -> Option<String> {
        joined(self.args.get(index)?)
    }

    /// As [`Self::text`], after the macro `prefix`.
    pub(super) fn text_after(&self, index: usize, prefix: &str) -> Option<String> {
        joined(self.args.get(index)?.strip_prefix(&[Token::Word(prefix)])?)
    }

    /// The argument at `index`, if it is a number, whatever it is cast to.
    pub(super) fn number(&self, index: usize) -> Option<toml_edit::Value> {
        number(self.args.get(index)?)
    }
}

pub(super) fn number(tokens: &[Token<'_>]) -> Option<toml_edit::Value> {
    let ([Token::Mark('('), Token::Word(_), Token::Mark(')'), value @ ..] | value) = tokens;
    let (sign, word) = match *value {
        [Token::Mark('-'), Token::Word(word)] => (-1_i8, word),
        [Token::Word(word)] => (1, word),
        _ => return None,
    };
    if word.contains('.') {
        return Some(
            (f64::from(sign) * word.trim_end_matches(['f', 'F']).parse::<f64>().ok()?).into(),
        );
    }
    let word = word.to_ascii_lowercase().replace('\'', "");
    let (radix, digits) = match word.trim_end_matches(['u', 'l']) {
        word if let Some(digits) = word.strip_prefix("0x") => (16, digits),
        word if let Some(digits) = word.strip_prefix("0b") => (2, digits),
        word => (if word.starts_with('0') { 8 } else { 10 }, word),
    };
    Some((i64::from(sign) * i64::from_str_radix(digits, radix).ok()?).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_live_calls_are_found() {
        let source = Source::new(
            "void add(WRState* w, const char* name);\n// add(w, \"line\")\n/* add(w, \"block\") */\n\
             #if 0\n#ifdef A\n#endif\nadd(w, \"off\");\n#else\nadd(w, \"a\" \"b\");\n#endif\n\
             s = R\"x(add(w, \"raw\"))x\"; c = '\"'; t = \"add(w, \\\"quoted\\\")\";\n\
             add(get(1, 2),\n\"c\", [](int x, int y) { f(); });\nadd(w, names[i]);",
        );
        let found: Vec<_> =
            source.calls(|name| name == "add").map(|it| (it.line, it.text(1))).collect();
        assert_eq!(found, [(9, Some("ab".into())), (12, Some("c".into())), (14, None)]);
    }

    #[test]
    fn numbers_are_read_as_c_reads_them() {
        let source = Source::new("f(0x1Fu, -010, (int32_t)7, 2.5f, 0, 1 << 2, PIN)");
        let call = source.calls(|_| true).next().unwrap();
        let numbers: Vec<_> =
            (0..7).map(|it| call.number(it).map_or("?".into(), |it| it.to_string())).collect();
        assert_eq!(numbers, ["31", "-8", "7", "2.5", "0", "?", "?"]);
    }
}
