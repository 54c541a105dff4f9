//! `.fs` also belongs to F#, fragment shaders, Forth and FeatureScript.

/// What a line of those starts with, and one of fscript cannot.
const CERTAIN: &[&str] = &[
    "#version",
    "#define",
    "#if",
    "#include",
    "#extension",
    "#load",
    "#light",
    "#nowarn",
    "[<",
    "(*",
    "\\ ",
    "FeatureScript ",
    "void main",
];

/// The words of fscript that another word may follow.
const LEADING: &[&str] = &["var", "function", "return", "else"];

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Those languages put a word or a string right after a word, as in `let x` and `printfn "x"`.
fn is_foreign_line(line: &str) -> bool {
    line.split_once(' ').is_some_and(|(first, rest)| {
        (is_word(first) || first == ":")
            && !LEADING.contains(&first)
            && rest.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '"' | '$'))
    })
}

fn is_own_line(line: &str) -> bool {
    let called = line.strip_prefix("function ").and_then(|it| it.split_once('('));
    line.starts_with("var ")
        || line.starts_with("print(")
        || called.is_some_and(|(name, _)| is_word(name.trim()))
}

pub(super) fn is_other_language(text: &str) -> bool {
    let mut is_in_comment = false;
    let is_code = |line: &&str| {
        let was_in_comment = is_in_comment || line.starts_with("/*");
        is_in_comment = was_in_comment && !line.contains("*/");
        !was_in_comment
    };
    let lines: Vec<_> = text.lines().map(str::trim_start).filter(is_code).collect();
    let count = |is_sign: fn(&str) -> bool| lines.iter().filter(|line| is_sign(line)).count();
    lines.iter().any(|line| CERTAIN.iter().any(|start| line.starts_with(start)))
        || count(is_foreign_line) > count(is_own_line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_evident_counts() {
        for other in [
            "module Main\nopen System\nlet x = 1",
            "#version 330 core\n",
            "uniform vec4 colour;",
            ": square dup * ;",
            "// A comment\nprintfn \"Hello\"",
            "module M\nlet f x = Console.print(x)",
            "let f =\n  function x -> 1",
        ] {
            assert!(is_other_language(other), "{other}");
        }
        for own in [
            "",
            "open (basic)\ntype = 1",
            "let x = 1\nprint(x)",
            "var a = 1\nlet b = 2",
            "a = ((((",
            "/* These are\n just some\n plain words */\na = 1",
        ] {
            assert!(!is_other_language(own), "{own}");
        }
    }
}
