//! `.m` also belongs to Objective-C, MATLAB and Octave, Mathematica, Mercury, and some rarer ones.
//!
//! A sign is something that one of those writes. That Melang cannot read a line is no sign, and nor
//! is a slip such as `function f() {` or `# a comment`.

use super::GRAMMAR;

/// What a language writes and Melang does not. Each is a list, parted by `|`.
struct Signs {
    /// At the start of a line.
    starts: &'static str,
    /// At the start of a line, and before another word. In Melang, `clear = 1;` is an assignment.
    commands: &'static str,
    /// Anywhere in a line.
    parts: &'static str,
    /// As a whole statement.
    statements: &'static str,
}

const OBJECTIVE_C: Signs = Signs {
    starts: "#import <|#pragma |int main(|- (void)|+ (void)|-(void)|+(void)",
    commands: "@interface|@implementation|@protocol|@import|@class|typedef|static const|extern",
    parts: "@\"|NSLog(|NSString *",
    statements: "@end",
};

const MATLAB: Signs = Signs {
    starts: "function [|function[|%%|## |clc;|clc,|clear;|clear,|figure(|disp(|fprintf(|plot(|\
        xlabel(|subplot(|imshow(|addpath(",
    commands: "function|classdef|clear|close|hold|grid|axis|format|syms|load|pkg",
    parts: "; %|;%|zeros(|ones(|linspace(|.^|).*| .* | ./ |(:|:)|=@(|= @(",
    statements: "clc|clear|figure|end|endif|endfor|endwhile|endfunction",
};

const MATHEMATICA: Signs = Signs {
    starts: "(*|{{|{\"|BeginPackage[|Needs[\"|Get[\"|Print[\"|ClearAll[|Plot[",
    commands: "",
    parts: "] :=|]:=|Module[{|Block[{|With[{|Table[{|], {| /@ | /. ",
    statements: "",
};

/// Mercury, Magma, Limbo, MUF and MUMPS.
const RARER: Signs = Signs {
    starts: ":- |end function|end for|end if|$include |$def |write \"|W \"|W !",
    commands: "intrinsic|implement|lvar|quit|QUIT|;;",
    parts: ": module",
    statements: "quit|QUIT",
};

impl Signs {
    fn are_in(&self, lines: &[&str]) -> bool {
        let list = |signs: &'static str| signs.split_terminator('|').collect::<Vec<_>>();
        let [starts, commands, parts, statements] =
            [self.starts, self.commands, self.parts, self.statements].map(list);
        with_previous(lines).any(|(previous, line)| {
            let is_item_of_list = previous.ends_with([',', '(', '[']);
            starts.iter().any(|it| line.starts_with(it))
                || commands.iter().any(|it| is_command(line, it))
                || parts.iter().any(|it| has_part(line, it))
                || !is_item_of_list && statements.contains(&line.trim_end_matches(';'))
        })
    }
}

/// Each line, after the one before it.
fn with_previous<'t>(lines: &[&'t str]) -> impl Iterator<Item = (&'t str, &'t str)> {
    [""].into_iter().chain(lines.iter().copied()).zip(lines.iter().copied())
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
}

fn is_command(line: &str, command: &str) -> bool {
    let rest = line.strip_prefix(command).and_then(|it| it.strip_prefix(' '));
    rest.is_some_and(|it| it.trim_start().starts_with(is_letter))
}

/// Whether `part` is in `line`, and not as the end of a longer name: `zones(` has no `ones(`.
fn has_part(line: &str, part: &str) -> bool {
    let ends_a_name = |at: usize| part.starts_with(is_letter) && line[..at].ends_with(is_letter);
    line.match_indices(part).any(|(at, _)| !ends_a_name(at))
}

/// Whether `text` starts with two words, as no expression does.
fn is_prose(text: &str) -> bool {
    text.split_whitespace().take(2).filter(|it| it.chars().all(is_letter)).count() == 2
}

pub(super) fn is_other_language(text: &str) -> bool {
    let code = GRAMMAR.bare_code(text);
    let lines: Vec<_> = code.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.iter().any(|line| is_own(line)) {
        return false;
    }
    // MATLAB and MUMPS have neither, and some of their signs are slips in Melang.
    let is_like_c = has_c_blocks(&lines) || starts_with_c_comment(text);
    // `#import` is no directive of Melang's, so its path is a string, which the lines have lost.
    let imports_header = code.contains("#import \"") && text.contains(".h\"");
    imports_header
        || lines.iter().any(|line| includes_c_header(line))
        || OBJECTIVE_C.are_in(&lines)
        || MATHEMATICA.are_in(&lines)
        || RARER.are_in(&lines)
        || !is_like_c && (is_matlab(&lines) || lines.iter().any(|line| is_mumps(line)))
}

fn includes_c_header(line: &str) -> bool {
    line.starts_with("#include") && (line.contains(".h\"") || line.contains(".h>"))
}

fn is_matlab(lines: &[&str]) -> bool {
    MATLAB.are_in(lines)
        || with_previous(lines)
            .any(|(previous, line)| has_percent_comment(previous, line) || has_matrix(line))
}

fn is_mumps(line: &str) -> bool {
    let sets =
        ["set", "SET", "S"].iter().any(|it| is_command(line, it)) && !line.contains([';', '{']);
    sets || line.strip_prefix(';').is_some_and(is_prose)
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
        GRAMMAR.is_name(name) && !OBJECTIVE_C_CALLS.contains(&name) && rest.contains('{')
    });
    defines_function
        || has_part(line, "Import('")
        || has_part(line, "Import(\"")
        || line == "fi"
        || line.ends_with("} fi")
        || line.ends_with("; fi")
}

fn has_c_blocks(lines: &[&str]) -> bool {
    lines.iter().any(|line| line.contains(") {") || line.contains("){ ") || line.ends_with("){"))
        || with_previous(lines).any(|(previous, line)| previous.ends_with(')') && line == "{")
}

fn starts_with_c_comment(text: &str) -> bool {
    matches!(text.trim_start().get(..2), Some("//" | "/*"))
}

/// In Melang, `%` is a remainder, and may start a line: `a = 7\n % 2;`.
fn has_percent_comment(previous: &str, line: &str) -> bool {
    let starts_statement = previous.is_empty() || previous.ends_with(';');
    line.split_once('%')
        .is_some_and(|(before, after)| before.is_empty() && starts_statement || is_prose(after))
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
            "half(x)\n quit x/2",
            "start ; entry\n set a=1",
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
            "x = (a + 1) % b;\ny = box.h>1;",
            "clear = 1;\nfunction = f(end);\na = [\n  start,\n  end\n];",
            "a = [{1, 2}, {3, 4}];\nb = [\"c\" -> d];",
            "#import \"lib.m\"\nfunction f(a){ return a; }",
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
