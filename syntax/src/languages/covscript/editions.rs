//! Telling the editions apart, and counting blocks, from the words of each line.

use crate::{
    Language,
    SyntaxKind::*,
    grammar::Grammar,
    lexer::{Lexer, is_line_end},
};

/// Names of 2017, and what has taken their place.
pub const RENAMED: [(&str, &str); 7] = [
    ("math.pi", "math.constants.pi"),
    ("math.e", "math.constants.e"),
    ("system.inf", "math.constants.inf"),
    ("system.max", "math.constants.max"),
    ("system.args", "context.cmd_args"),
    ("runtime.rand", "math.rand"),
    ("runtime.randint", "math.randint"),
];

/// The tokens of each statement. A string is cut down to its quote, so that it is no keyword.
fn statements<'t>(text: &'t str, grammar: &'static Grammar) -> Vec<Vec<&'t str>> {
    let (mut statements, mut is_joined) = (vec![Vec::new()], false);
    for lexeme in Lexer::run(text, grammar).lexemes {
        let word = &text[lexeme.range];
        match (lexeme.kind, statements.last_mut()) {
            (LineComment, _) if word.starts_with('@') => is_joined = word.trim_end() == "@begin",
            (Semicolon, _) => statements.push(Vec::new()),
            (Whitespace, _) if !is_joined && word.contains(is_line_end) => {
                statements.push(Vec::new())
            }
            (kind, Some(last)) if !kind.is_trivia() => last.push(word),
            _ => {}
        }
    }
    statements
}

fn opens_block(statement: &[&str]) -> bool {
    match statement {
        ["block" | "loop" | "try" | "default"] => true,
        [_, "=" | "." | "+=" | "-=", ..] => false,
        ["for" | "foreach", ..] => !statement.contains(&"do"),
        [
            "if" | "while" | "switch" | "case" | "function" | "struct" | "class" | "namespace",
            _,
            ..,
        ] => true,
        _ => false,
    }
}

/// The blocks that are opened less the `end`s, and the number of `until`s.
fn balance(statements: &[Vec<&str>]) -> (i32, i32) {
    let count = |is_counted: fn(&[&str]) -> bool| {
        statements.iter().filter(|it| is_counted(it)).count() as i32
    };
    (count(opens_block) - count(|it| it == ["end"]), count(|it| matches!(it, ["until", _, ..])))
}

pub(super) fn open_blocks(text: &str, grammar: &'static Grammar) -> i32 {
    let (open, untils) = balance(&statements(text, grammar));
    if grammar.language == Language::CovScript2017 { open } else { open - untils }
}

fn is_of_3_4(statement: &[&str]) -> bool {
    matches!(
        statement,
        ["foreach" | "link" | "constant" | "class", _, _, ..]
            | ["struct", _, "extends", ..]
            | [.., ")", "override"]
    ) || matches!(statement, ["for", ..]) && !opens_counting_loop(statement)
        || statement.iter().any(|it| {
            matches!(
                *it,
                ":=" | "..." | "hash_set" | "cmd_args" | "constants" | "to_hash_map" | "fiber"
            )
        })
        || statement
            .split(|it| *it == ".")
            .skip(1)
            .any(|after| matches!(after, ["size"] | ["size", ")" | "," | "-" | "+", ..]))
}

/// 2017 if the text has a form that only that edition has, and none that only 3.4 has.
pub(super) fn recognise(text: &str) -> Language {
    // Most files have none of these, and are then not lexed a second time.
    let may_be_old = [" to ", "iterate", "const var", "until", "current.", "()"]
        .iter()
        .chain(RENAMED.iter().map(|(old, _)| old));
    if !may_be_old.into_iter().any(|it| text.contains(it)) {
        return Language::CovScript;
    }
    let statements = statements(text, &super::OF_2017);
    let has_imports = statements
        .iter()
        .any(|it| matches!(it[..], ["import", ref names @ ..] if names != ["darwin"]));
    let declares = |name: &str| {
        statements.iter().any(|it| matches!(it[..], ["function" | "var", own, ..] if own == name))
    };
    let called: Vec<_> =
        ["size", "what", "term"].into_iter().filter(|it| !has_imports && !declares(it)).collect();
    let is_old = |statement: &Vec<&str>| match statement[..] {
        ["for", _, "iterate", ..] | ["const", "var", ..] => true,
        ["for", _, "=", ..] if opens_counting_loop(statement) => true,
        _ => {
            statement.array_windows().any(|[dot, name, open, close]| {
                [*dot, *open, *close] == [".", "(", ")"] && called.contains(name)
            }) || statement.array_windows().any(|[owner, dot, name]| {
                *dot == "."
                    && RENAMED.iter().any(|(old, _)| old.split_once('.') == Some((owner, name)))
            })
        }
    };
    // A variable of that name would also stand somewhere without a dot after it.
    let mut after_current =
        statements.iter().flat_map(|it| it.split(|&word| word == "current").skip(1)).peekable();
    let has_qualifier =
        after_current.peek().is_some() && after_current.all(|it| it.first() == Some(&"."));
    let has_old_form =
        has_qualifier || statements.iter().any(is_old) || matches!(balance(&statements), (0, 1..));
    if has_old_form && !statements.iter().any(|it| is_of_3_4(it)) {
        Language::CovScript2017
    } else {
        Language::CovScript
    }
}

/// Whether a `for` has no comma outside brackets.
fn opens_counting_loop(statement: &[&str]) -> bool {
    let mut depth = 0;
    statement.iter().all(|&word| {
        depth +=
            i32::from(matches!(word, "(" | "[" | "{")) - i32::from(matches!(word, ")" | "]" | "}"));
        word != "," || depth > 0
    })
}
