//! How many arguments a callback takes, going by the counts for which it does nothing.
//!
//! `if (argn != 3) return;` shows that. `if (argn < 2) { beep(argv[0]); return; }` does not.

use super::{
    c_functions::{Function, Statement, Tokens, bracketed, statements},
    c_source::{
        Token::{self, Mark, Word},
        arguments, closing,
    },
};

/// A callback that takes this many arguments is taken to have no limit.
const MANY: usize = 32;

/// How deeply a condition's parts may nest.
const MAX_DEPTH: usize = 16;

/// AWTK's macros that leave the function unless their first argument holds.
const ASSERTIONS: [&str; 2] = ["FSCRIPT_FUNC_CHECK", "return_value_if_fail"];

/// Parts of the names of functions that only complain.
const COMPLAINTS: [&str; 6] = ["print", "puts", "log", "err", "warn", "assert"];

/// What a callback calls its parameters.
struct Callback<'a> {
    /// `argn`, or `args->size`.
    count: Vec<Token<'a>>,
    /// `argv`, `stackTop` or `args`.
    values: &'a str,
    all: Vec<&'a str>,
}

pub(super) fn is_callback(function: &Function<'_>) -> bool {
    Callback::of(function).is_some()
}

/// The `params` of its description, if the function refuses any number of arguments.
pub(super) fn parameters(function: &Function<'_>) -> Option<Vec<String>> {
    let callback = Callback::of(function)?;
    let body = statements(function.body);
    let mut taken = (0..=MANY).filter(|&count| !callback.refuses(&body, count));
    let least = taken.next()?;
    let most = taken.next_back().unwrap_or(least);
    let name = |index| callback.name_of(index, function.body);
    let required = (0..least).map(name);
    match most {
        MANY if least == 0 => None,
        MANY => Some(required.chain(["...more".to_owned()]).collect()),
        _ => Some(required.chain((least..most).map(|index| name(index) + "?")).collect()),
    }
}

impl<'a> Callback<'a> {
    fn of(function: &Function<'a>) -> Option<Self> {
        let name = |parameter: &Tokens<'a>| match **parameter {
            [_, .., Word(name)] => name,
            _ => "",
        };
        let all: Vec<_> = function.parameters.iter().map(name).collect();
        let has = |index: usize, ty| function.parameters[index].contains(&Word(ty));
        let (values, count) = match all[..] {
            [_, values, count, _, _] if has(0, "WRContext") => (values, vec![Word(count)]),
            [values, count, _] if has(2, "WRContext") => (values, vec![Word(count)]),
            [_, args, _] if has(1, "fscript_args_t") => {
                (args, vec![Word(args), Mark('-'), Mark('>'), Word("size")])
            }
            _ => return None,
        };
        Some(Self { count, values, all })
    }

    /// Whether `body` surely does nothing when it has `count` arguments, because of that.
    fn refuses(&self, body: &[Statement<'_>], count: usize) -> bool {
        let mut has_passed_over_work = false;
        for statement in body {
            match *statement {
                Statement::Other([Word(name), Mark('('), rest @ ..])
                    if ASSERTIONS.contains(name) =>
                {
                    let condition = arguments(rest).first().copied().unwrap_or_default();
                    if self.truth(condition, count, MAX_DEPTH) == Some(false) {
                        return true;
                    }
                }
                Statement::Other(tokens) if self.is_idle(tokens) || self.is_local(tokens) => {}
                Statement::Other(_) => return false,
                Statement::If { condition, then, otherwise } => {
                    let otherwise = otherwise.unwrap_or_default();
                    let (taken, passed_over) = match self.truth(condition, count, MAX_DEPTH) {
                        Some(true) => (then, otherwise),
                        Some(false) => (otherwise, then),
                        None if self.is_idle(then) && self.is_idle(otherwise) => continue,
                        None => return false,
                    };
                    if !self.is_idle(taken) {
                        return false;
                    }
                    if taken.contains(&Word("return")) {
                        return true;
                    }
                    has_passed_over_work |= !self.is_idle(passed_over);
                }
            }
        }
        has_passed_over_work
    }

    /// Whether these statements at most complain, give a fixed result and return.
    fn is_idle(&self, tokens: Tokens<'_>) -> bool {
        let is_inert = |token: &Token<'_>| match *token {
            Word(word) => {
                self.all.contains(&word)
                    || ["return", "void", "init", "i", "f", "true", "false"].contains(&word)
                    || ["wr_make", "value_set_", "RET_"].iter().any(|it| word.starts_with(it))
                    || word.starts_with(|c: char| c.is_ascii_digit())
            }
            _ => true,
        };
        let complains = |statement: Tokens<'_>| {
            let is_complaint = |token: &Token<'_>| match token {
                Word(word) => COMPLAINTS.iter().any(|it| word.to_lowercase().contains(it)),
                _ => false,
            };
            // `Serial.println()` and `print("\n")` are what a `println` without arguments is for.
            let has_message =
                statement.iter().any(|it| matches!(it, Token::Str(text) if text.contains(' ')));
            has_message && statement.iter().any(is_complaint)
        };
        tokens.split(|it| *it == Mark(';')).all(|statement| {
            complains(statement)
                || !statement.contains(&Word(self.values)) && statement.iter().all(is_inert)
        })
    }

    /// Whether a statement declares a variable, without looking at the arguments.
    fn is_local(&self, statement: Tokens<'_>) -> bool {
        matches!(statement, [Word(first), Word(_) | Mark('*' | '&'), ..] if *first != "return")
            && !statement.contains(&Word(self.values))
    }

    /// What `condition` is with `count` arguments, if nothing else matters.
    fn truth(&self, condition: Tokens<'_>, count: usize, depth: usize) -> Option<bool> {
        let depth = depth.checked_sub(1).filter(|_| !condition.contains(&Mark('?')))?;
        for (operator, decisive) in [('|', true), ('&', false)] {
            if let Some((left, right)) = split(condition, operator) {
                let sides = [left, right].map(|it| self.truth(it, count, depth));
                return if sides.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    sides[0].and(sides[1])
                };
            }
        }
        if let Some((inside, [])) = bracketed(condition, '(') {
            return self.truth(inside, count, depth);
        }
        if let [Mark('!'), operand @ ..] = condition {
            return self.truth(operand, count, depth).map(|it| !it);
        }
        if condition == self.count {
            return Some(count != 0);
        }
        let (left, operator, right) = match condition {
            [Word(number), rest @ ..] if let Ok(number) = number.parse::<usize>() => {
                (number, rest.strip_suffix(&self.count[..])?, count)
            }
            [rest @ .., Word(number)] => {
                (count, rest.strip_prefix(&self.count[..])?, number.parse().ok()?)
            }
            _ => return None,
        };
        Some(match operator {
            [Mark('='), Mark('=')] => left == right,
            [Mark('!'), Mark('=')] => left != right,
            [Mark('<')] => left < right,
            [Mark('>')] => left > right,
            [Mark('<'), Mark('=')] => left <= right,
            [Mark('>'), Mark('=')] => left >= right,
            _ => return None,
        })
    }

    /// `pin` for `int pin = argv[0].asInt();`.
    fn name_of(&self, index: usize, body: Tokens<'_>) -> String {
        let named = body.array_windows().find_map(|window| match *window {
            [
                Word(_) | Mark('*'),
                Word(name),
                Mark('='),
                Word(values),
                Mark('['),
                Word(number),
                Mark(']'),
            ] => (values == self.values && number.parse() == Ok(index)).then_some(name),
            _ => None,
        });
        named.map_or_else(|| format!("arg{}", index + 1), str::to_owned)
    }
}

/// The two sides of the first `||` or `&&` that is in no brackets.
fn split(condition: Tokens<'_>, operator: char) -> Option<(Tokens<'_>, Tokens<'_>)> {
    let mut index = 0;
    loop {
        match condition.get(index..)? {
            [Mark('(' | '['), inside @ ..] => index += closing(inside)? + 2,
            [Mark(first), Mark(second), right @ ..] if [*first, *second] == [operator; 2] => {
                return Some((&condition[..index], right));
            }
            _ => index += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::c_source::Source;

    fn read(code: &str) -> Option<String> {
        parameters(&Source::new(code).definitions()[0]).map(|it| it.join(" "))
    }

    #[test]
    fn only_a_refusal_limits_the_count() {
        for (body, expected) in [
            ("if (n != 2) return; int pin = v[0].asInt(); go(pin);", Some("pin arg2")),
            ("if (!u || 1 > n) { wr_makeInt(&r, -1); return; } go();", Some("arg1 ...more")),
            ("if (n != 1 && n != 2) { puts(\"bad call\"); return; } go();", Some("arg1 arg2?")),
            (
                "auto* a = (A*)u; if (!a) return; if (n < 1) return; if (n > 1) return; go();",
                Some("arg1"),
            ),
            ("if (n == 2) { go(v); }", Some("arg1 arg2")),
            ("if (n == 1) go(v); else if (n == 2) stop(v);", None),
            ("if (n) return; go();", Some("")),
            ("if (n < 2) { go(v[0]); return; } stop();", None),
            ("if (n == 0) { wr_makeInt(&r, level); return; } level = 1;", None),
            ("if (n == 0) { Serial.println(); return; } go();", None),
            ("go(); if (n < 1) return; stop(v[0]);", None),
            ("int a = 1; if (n > 0) a = v[0].asInt(); go(a);", None),
            ("if (n != 1 && strict) return; go();", None),
            ("if (n != COUNT) return; go();", None),
            ("", None),
        ] {
            let code = format!(
                "void f(WRContext* c, const WRValue* v, const int n, WRValue& r, void* u) {{ {body} }}"
            );
            assert_eq!(read(&code).as_deref(), expected, "{body}");
        }
    }

    #[test]
    fn each_kind_of_callback_is_read() {
        let library =
            "void f(WRValue* top, const int argn, WRContext* c) { if (argn != 1) return; go(); }";
        let fscript = "ret_t f(fscript_t* s, fscript_args_t* args, value_t* result) {\
                       FSCRIPT_FUNC_CHECK(args->size == 1, RET_BAD_PARAMS); return go(); }";
        assert_eq!([read(library), read(fscript)], [Some("arg1".into()), Some("arg1".into())]);
    }
}
