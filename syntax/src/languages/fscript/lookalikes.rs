//! `.fs` also belongs to F#, fragment shaders, Forth, FeatureScript and files of data.
//!
//! A sign is something that one of those writes. That fscript cannot read a line is no sign, and
//! nor is a slip such as `let a = 1` or `float a = 1`.

use super::GRAMMAR;

pub(super) fn is_other_language(text: &str) -> bool {
    let code = GRAMMAR.bare_code(text);
    let lines = || code.lines().map(str::trim);
    let is_foreign =
        |line: &&str| is_f_sharp(line) || is_shader(line) || is_forth(line) || is_data(line);
    // FeatureScript has `var` and `function` too.
    lines().any(|line| line.starts_with("FeatureScript "))
        || lines().filter(is_foreign).count() > lines().filter(|line| is_own(line)).count()
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether `line` starts with one of `keywords`, and then a word or a string.
fn is_led_by(line: &str, keywords: &[&str]) -> bool {
    line.split_once([' ', '\t']).is_some_and(|(first, rest)| {
        keywords.contains(&first)
            && rest.trim_start().starts_with(|c: char| c.is_alphabetic() || "_\"$`[".contains(c))
    })
}

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start))
}

fn is_own(line: &str) -> bool {
    let defined = line.strip_prefix("function ").and_then(|it| it.split_once('('));
    is_led_by(line, &["var"])
        || line.starts_with("print(")
        || defined.is_some_and(|(name, _)| is_word(name.trim()))
}

fn is_f_sharp(line: &str) -> bool {
    // `let twice x = ...`, `let mutable n = ...`
    let bound = line.strip_prefix("let ").and_then(|it| it.split_once('='));
    let binds_more_than_a_name = bound.is_some_and(|(head, _)| head.trim().contains([' ', '(']));
    // In fscript, `(*(2, 3))` is a product.
    let opens_comment = line.starts_with("(*") && !line.starts_with("(*(");
    binds_more_than_a_name
        || opens_comment
        || is_led_by(line, &["module", "namespace", "open", "type", "member", "printf", "printfn"])
        || starts_with_any(line, &["[<", "#light", "#load", "#nowarn", "#r ", "System.Console."])
        || line.contains("|>")
        || line.contains(" -> ")
}

fn is_shader(line: &str) -> bool {
    const QUALIFIERS: &[&str] = &["uniform", "varying", "attribute", "precision", "in", "out"];
    const TYPES: &[&str] = &["vec2", "vec3", "vec4", "mat3", "mat4", "float3", "float4", "half4"];
    const DIRECTIVES: &[&str] = &["#version", "#extension", "#pragma", "#if"];
    is_led_by(line, QUALIFIERS)
        || is_led_by(line, TYPES)
        || starts_with_any(line, DIRECTIVES)
        || starts_with_any(line, &["void main", "gl_Frag"])
        || ["(vec2 ", "(vec3 ", "(vec4 "].iter().any(|parameter| line.contains(parameter))
}

fn is_forth(line: &str) -> bool {
    // In fscript, a line that starts with `: ` is the end of `a ? b : c`.
    let definition = line.strip_prefix(": ").unwrap_or_default();
    let is_a_name_and_more =
        definition.split_whitespace().take(2).filter(|it| is_word(it)).count() == 2;
    is_a_name_and_more
        || definition.ends_with(" ;")
        || definition.contains(" -- ")
        || line.starts_with("\\ ")
        || is_led_by(line, &["variable", "require", "include"]) && !line.contains('"')
}

/// A row of Gowin's bitstreams, or of a table of numbers.
fn is_data(line: &str) -> bool {
    let is_bits = line.len() > 64 && line.bytes().all(|byte| matches!(byte, b'0' | b'1'));
    let mut cells = line.split_whitespace();
    is_bits || cells.clone().nth(3).is_some() && cells.all(|it| it.parse::<f64>().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_languages_are_known_by_what_they_write() {
        for other in [
            "module Main\nopen System\nlet x = 1",
            "// A comment\nprintfn \"Hello\"",
            "let f x = Console.print(x)",
            "let f =\n  function x -> 1",
            "(* It's F# *)\nlet a = 1",
            "type Point = { X: int }",
            "#version 330 core\n",
            "uniform vec4 colour;",
            "float noise(vec2 at) {\n  return at.x;\n}",
            "vec3 shade(vec3 n) {\n  return n;\n}",
            ": square dup * ;",
            ": cube ( n -- n )\n  dup square * ;",
            "\\ Forth's comment",
            "FeatureScript 1096;\nvar a = 1;\nvar b = 2;",
            &"01".repeat(80),
            "0.5E+00 -1.5E-01 2 3",
        ] {
            assert!(is_other_language(other), "{other}");
        }
    }

    #[test]
    fn mistakes_comments_and_strings_are_no_evidence() {
        for own in [
            "",
            "open (basic)\ntype = 1",
            "let x = 1\nlet y = 2",
            "fucntion add(a, b) {\n  retrun a + b\n}",
            "int a = 1\nfloat b = 2\nif a > b {\n}",
            "#define A 1\n#include \"a.fs\"\ninclude \"b.fs\"",
            "a = ((((",
            "a = b\n  ? c\n  : d + 1",
            "a = 1 /* These are\n in plain words\n#version 2 */",
            "a = \"one\nuniform two\nopen three\"",
            "a = 1 // b -> c",
        ] {
            assert!(!is_other_language(own), "{own}");
        }
    }
}
