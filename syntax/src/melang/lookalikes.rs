//! `.m` also belongs to Objective-C, MATLAB and Octave, Mathematica, Mercury, Magma, Limbo and MUMPS.
//!
//! A sign is something that one of those writes. That Melang cannot read a line is no sign, and nor
//! is a slip such as `function f() {` or `# a comment`.

use crate::Language;

/// What a language writes at the start of a line, anywhere in one, and as a whole statement.
struct Signs {
    starts: &'static [&'static str],
    parts: &'static [&'static str],
    statements: &'static [&'static str],
}

const OBJECTIVE_C: Signs = Signs {
    starts: &[
        "#import",
        "#pragma ",
        "@interface ",
        "@implementation ",
        "@protocol ",
        "@import ",
        "@class ",
        "typedef ",
        "static const ",
        "int main(",
        "- (void)",
        "+ (void)",
    ],
    parts: &[".h\"", ".h>", "@\"", "NSLog(", "NSString *"],
    statements: &["@end"],
};

const MATLAB: Signs = Signs {
    starts: &[
        "function ",
        "function[",
        "classdef ",
        "%%",
        "## ",
        "clear ",
        "clc;",
        "clc,",
        "clear;",
        "close all",
        "hold on",
        "grid on",
        "format long",
        "syms ",
        "pkg load ",
        "figure(",
        "disp(",
        "fprintf(",
        "plot(",
        "xlabel(",
        "subplot(",
        "imshow(",
        "addpath(",
    ],
    parts: &[
        "; %",
        ";%",
        ") %",
        "zeros(",
        "ones(",
        "linspace(",
        ".^",
        ").*",
        " .* ",
        " ./ ",
        "(:",
        ":)",
        "(end)",
        "=@(",
        "= @(",
    ],
    statements: &["clc", "clear", "figure", "end", "endif", "endfor", "endwhile", "endfunction"],
};

const MATHEMATICA: Signs = Signs {
    starts: &["(*", "{{", "BeginPackage[", "Needs[\"", "Get[\"", "Print[\"", "ClearAll["],
    parts: &["] :=", "]:=", "_] =", "Module[{", "Block[{", "With[{", "}]", " /@ ", " /. ", " -> "],
    statements: &[],
};

/// Mercury, Magma, Limbo and MUMPS.
const RARER: Signs = Signs {
    starts: &[
        ":- ",
        "intrinsic ",
        "end function",
        "end for",
        "end if",
        "implement ",
        "write \"",
        "W \"",
        "W !",
    ],
    parts: &[": module", " ;; "],
    statements: &["quit", "QUIT", "Q"],
};

impl Signs {
    fn are_in(&self, line: &str) -> bool {
        self.starts.iter().any(|it| line.starts_with(it))
            || self.parts.iter().any(|it| has_part(line, it))
            || self.statements.contains(&line.trim_end_matches(';'))
    }
}

/// Whether `part` is in `line`, and not as the end of a longer name: `zones(` has no `ones(`.
fn has_part(line: &str, part: &str) -> bool {
    let is_name = |c: char| c.is_ascii_alphabetic();
    line.match_indices(part)
        .any(|(at, _)| !(part.starts_with(is_name) && line[..at].ends_with(is_name)))
}

pub(super) fn is_other_language(text: &str) -> bool {
    let code = Language::Melang.bare_code(text);
    let lines: Vec<_> = code.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.iter().any(|line| is_own(line)) {
        return false;
    }
    let shows = |signs: Signs| lines.iter().any(|line| signs.are_in(line));
    let may_be_matlab = !has_c_blocks(&lines) && !starts_with_c_comment(text);
    shows(OBJECTIVE_C)
        || shows(MATHEMATICA)
        || shows(RARER)
        || may_be_matlab
            && (shows(MATLAB)
                || has_percent_comment(&lines)
                || lines.iter().any(|line| has_matrix(line)))
}

fn is_own(line: &str) -> bool {
    const OBJECTIVE_C_CALLS: &[&str] = &[
        "selector",
        "property",
        "synchronized",
        "catch",
        "encode",
        "protocol",
        "available",
        "throw",
    ];
    let defined = line.strip_prefix('@').and_then(|it| it.split_once('('));
    // `@weakify(self);` is a macro of Objective-C's.
    let defines_function = defined.is_some_and(|(name, rest)| {
        Language::Melang.is_name(name) && !OBJECTIVE_C_CALLS.contains(&name) && rest.contains('{')
    });
    defines_function
        || has_part(line, "Import('")
        || has_part(line, "Import(\"")
        || line == "fi"
        || line.ends_with("} fi")
        || line.ends_with("; fi")
}

fn has_c_blocks(lines: &[&str]) -> bool {
    lines.iter().any(|line| line.contains(") {") || line.ends_with("){"))
        || lines.windows(2).any(|pair| pair[0].ends_with(')') && pair[1] == "{")
}

fn starts_with_c_comment(text: &str) -> bool {
    matches!(text.trim_start().get(..2), Some("//" | "/*"))
}

/// In Melang, a line that starts with `%` is the rest of a remainder: `a = 7\n % 2;`.
fn has_percent_comment(lines: &[&str]) -> bool {
    let is_comment = |(index, line): (usize, &&str)| {
        let starts_statement = index == 0 || lines[index - 1].ends_with(';');
        let is_prose = || {
            line.split(' ').skip(1).take(2).filter(|it| Language::Melang.is_name(it)).count() == 2
        };
        line.starts_with('%') && (starts_statement || is_prose())
    };
    lines.iter().enumerate().any(is_comment)
}

/// MATLAB's `[1 2 3]`, `[1, 2; 3, 4]` and `x = 0:0.1:1`.
fn has_matrix(line: &str) -> bool {
    let is_numeric = |text: &str| text.chars().all(|c| c.is_ascii_digit() || " .,;:-".contains(c));
    let Some((_, value)) = line.split_once('=') else { return false };
    let value = value.trim().trim_end_matches(';');
    let Some(inside) = value.strip_prefix('[') else {
        return is_numeric(value) && value.contains(':');
    };
    let is_spaced_row =
        |row: &str| !row.contains([',', ':', '-']) && row.split_whitespace().count() > 2;
    let row = inside.trim_end_matches(']');
    is_numeric(row) && (row.contains(';') || is_spaced_row(row))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_languages_are_known_by_what_they_write() {
        for other in [
            "#import <Foundation/Foundation.h>",
            "// View.m\n#if TARGET_OS_IPHONE\n@implementation View\n@end\n#endif",
            "#import \"A.h\"\n@weakify(self);\n@synchronized(self) {\n}",
            "@import UIKit;",
            "#include \"a.h\"\nint a;",
            "% A plot, isn't it\nx = 1;",
            "function y = f(x)\ny = x;\nend",
            "x = [1 2 3]\ny = x'",
            "a = [1, 2; 3, 4];",
            "a = [1, 2];\ndisp(a);",
            "x = 0:0.1:1;",
            "for i = 1:n\n  s = s + i\nend",
            "clear all;\nx = 1;",
            "x = 1; % one",
            "# Octave\nif x\n  y = 1;\nendif",
            "(* ::Package:: *)",
            "f[x_] := x^2",
            "Plot[Sin[x], {x, 0, 1}]",
            ":- module hello.",
            "hello ; greet\n write \"hi\",!\n quit",
        ] {
            assert!(is_other_language(other), "{other}");
        }
    }

    #[test]
    fn mistakes_comments_and_strings_are_no_evidence() {
        for own in [
            "",
            "a = 1\nb = 2\nc = 3\n",
            "a = [1 2];\nb = ((((",
            "x = 7\n % 2;",
            "function f(a) {\n  return a;\n}",
            "# a comment\nx = 1;",
            "#include <lib.m>\n#ifdef A\n#endif",
            "/*\n function of this file\n#import x\n*/\nLow = 1;",
            "a = 'level; %d'; // see \"a.h\"",
            "#define FORMAT 'a; %d'\na = zones(1);",
            "a = 'one\n% two\nend\n';",
            "s = Import('sys');\ndisp(1);",
            "@plot(x) {}\nplot(1);",
        ] {
            assert!(!is_other_language(own), "{own}");
        }
    }
}
