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

/// Words that are theirs if another word follows, unless the file has signs of fscript too.
const LIKELY: &[&str] = &[
    "module",
    "namespace",
    "open",
    "let",
    "type",
    "uniform",
    "varying",
    "precision",
    "in",
    "out",
    "vec4",
    ":",
];

pub(super) fn is_other_language(text: &str) -> bool {
    let lines = || text.lines().map(str::trim_start);
    let leads = |words: &[&str]| {
        lines().filter_map(|line| line.split_once(' ')).any(|(first, rest)| {
            words.contains(&first) && rest.starts_with(|c: char| c.is_alphabetic() || c == '_')
        })
    };
    lines().any(|line| CERTAIN.iter().any(|start| line.starts_with(start)))
        || leads(LIKELY) && !leads(&["var", "function"]) && !text.contains("print(")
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
        ] {
            assert!(is_other_language(other), "{other}");
        }
        for own in [
            "",
            "open (basic)\ntype = 1",
            "let x = 1\nprint(x)",
            "var a = 1\nlet b = 2",
            "a = ((((",
        ] {
            assert!(!is_other_language(own), "{own}");
        }
    }
}
