//! The names that an argument may be, where it is a literal or leads to some in its file.

use super::c_source::{Call, Token, closing, joined};

/// How many variables and macros a name is followed through.
const MAX_STEPS: usize = 4;

impl Call<'_> {
    /// `None` if the argument at `index` is computed.
    pub(super) fn names(&self, index: usize) -> Option<Vec<String>> {
        names(self.args.get(index)?, self.file, MAX_STEPS)
    }
}

fn names(value: &[Token<'_>], file: &[Token<'_>], steps: usize) -> Option<Vec<String>> {
    use Token::{Mark, Word};
    let steps = steps.checked_sub(1)?;
    match value {
        _ if let Some(text) = joined(value) => Some(vec![text]),
        [Word("wr_hashStr"), Mark('('), inside @ .., Mark(')')] => names(inside, file, steps),
        [Mark('{'), inside @ ..] => in_table(inside),
        // `NAME`, `handlers[event]` or `table[i].name`.
        [Word(variable)] | [Word(variable), Mark('['), ..] => {
            let each = values_of(variable, file)?.into_iter().map(|it| names(it, file, steps));
            Some(each.collect::<Option<Vec<_>>>()?.concat())
        }
        // `entry.name`, inside `for (auto& entry : table)`.
        [Word(variable), Mark('.'), Word(_)] => {
            let table = file.array_windows().find_map(|window| match window {
                [Word(own), Mark(':'), table @ Word(_), Mark(')')] if own == variable => {
                    Some(table)
                }
                _ => None,
            })?;
            names(std::slice::from_ref(table), file, steps)
        }
        _ => None,
    }
}

/// The name in each row of a table. A row that has none or several may hide the one that is meant.
fn in_table(inside: &[Token<'_>]) -> Option<Vec<String>> {
    let is_name = |text: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_:.".contains(c))
    };
    let is_filler = |token: &Token<'_>| {
        matches!(token, Token::Mark(_) | Token::Str("") | Token::Word("0" | "NULL" | "nullptr"))
    };
    let mut found = Vec::new();
    for row in super::c_source::arguments(inside) {
        let mut names = row.iter().filter_map(|token| match token {
            Token::Str(text) if is_name(text) => Some((*text).to_owned()),
            _ => None,
        });
        match (names.next(), names.next()) {
            (Some(name), None) => found.push(name),
            _ if row.iter().all(is_filler) => {}
            _ => return None,
        }
    }
    (!found.is_empty()).then_some(found)
}

/// All that `variable` is given in `file`, if nothing else can give it a value.
fn values_of<'a>(variable: &str, file: &'a [Token<'a>]) -> Option<Vec<&'a [Token<'a>]>> {
    use Token::{Mark, Str, Word};
    let mut values = Vec::new();
    for index in (0..file.len()).filter(|&it| file[it] == Word(variable)) {
        let (before, mut after) = (&file[..index], &file[index + 1..]);
        if let [.., Word("define")] = before {
            let length = match after {
                [Word("wr_hashStr"), Mark('('), inside @ ..] => 2 + closing(inside)? + 1,
                _ => after.iter().take_while(|it| matches!(it, Str(_))).count(),
            };
            values.push(&after[..length]);
            continue;
        }
        while let [Mark('['), inside @ ..] = after {
            after = &inside[closing(inside)? + 1..];
        }
        let is_declared = matches!(before, [.., Word(_) | Mark('*' | '&')]);
        // `char name[16] = "on_"` is there to be written to.
        let is_buffer = before.ends_with(&[Word("char")])
            && !matches!(before, [.., Word("const" | "constexpr"), _]);
        match after {
            _ if is_buffer => return None,
            [Mark('='), Mark('='), ..] => {}
            [Mark('='), value @ ..] => {
                let end = value.iter().position(|it| *it == Mark(';'))?;
                values.push(&value[..end]);
            }
            // A parameter, or `name += suffix`.
            [Mark(',' | ')'), ..] if is_declared => return None,
            [Mark('+'), Mark('='), ..] => return None,
            _ => {}
        }
    }
    (!values.is_empty()).then_some(values)
}

#[cfg(test)]
mod tests {
    use crate::host::c_source::Source;

    #[test]
    fn a_name_is_followed_as_far_as_it_is_sure() {
        for (code, expected) in [
            ("f(wr_hashStr(\"a\"));", Some("a")),
            ("#define N \"a\"\nf(N);", Some("a")),
            ("#define N wr_hashStr(\"a\")\nf(N);", Some("a")),
            ("const int h = wr_hashStr(\"a\"); f(h);", Some("a")),
            ("const char* t[] = {\"a\", \"b\", NULL}; f(t[i]);", Some("a b")),
            ("E t[] = {{1, \"a\", \"Does it.\"}, {2, \"b\"},}; f(t[i].name);", Some("a b")),
            ("E t[] = {{\"a\", g}}; for (auto& e : t) f(e.name);", Some("a")),
            ("const char* n = \"a\"; if (x) n = \"b\"; f(n);", Some("a b")),
            ("const char* n = \"a\"; n = other(); f(n);", None),
            ("const char* t[] = {\"a\", OTHER}; f(t[i]);", None),
            ("char n[9] = \"a\"; strcat(n, x); f(n);", None),
            ("const char* n = \"a\"; void g(const char* n) { f(n); }", None),
            ("a = b; b = a; f(a);", None),
        ] {
            let source = Source::new(code);
            let names = source.calls(|name| name == "f").next().unwrap().names(0);
            assert_eq!(names.map(|it| it.join(" ")).as_deref(), expected, "{code}");
        }
    }
}
