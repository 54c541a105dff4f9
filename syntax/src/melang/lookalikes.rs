//! `.m` also belongs to Objective-C, MATLAB, Mathematica and Mercury.

use crate::Language;

/// What a line of those starts with, and one of Melang does not.
const FOREIGN: &[&str] = &[
    "#import",
    "#include <",
    "@interface",
    "@implementation",
    "@end",
    "function ",
    "classdef ",
    "%",
    "(*",
    ":- ",
    "@import ",
    "# ",
    "clear ",
    "clear;",
    "clc;",
    "close all",
    "hold on",
    "figure;",
    "figure(",
    "disp(",
    "fprintf(",
    "plot(",
];

/// What stands anywhere in one of those.
const FOREIGN_PARTS: &[&str] = &[".h\"", "= @\"", "; %", "= zeros(", "= ones(", "= linspace("];

pub(super) fn is_other_language(text: &str) -> bool {
    let lines = || text.lines().map(str::trim);
    let defines_function = |line: &str| {
        let name = line.strip_prefix('@').and_then(|it| it.split_once('(')).map(|(name, _)| name);
        name.is_some_and(|it| {
            Language::Melang.is_name(it)
                && !matches!(
                    it,
                    "selector" | "property" | "synchronized" | "catch" | "encode" | "protocol"
                )
        })
    };
    let is_own = text.contains("Import('")
        || text.contains("Import(\"")
        || lines().any(|it| defines_function(it) || it == "fi" || it.ends_with("} fi"));
    !is_own
        && (lines().any(|line| FOREIGN.iter().any(|it| line.starts_with(it)))
            || FOREIGN_PARTS.iter().any(|it| text.contains(it))
            || crate::parse(text, Language::Melang).errors().len() > 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_evident_counts() {
        for other in [
            "#import <Foundation/Foundation.h>",
            "% A plot\nx = 1;",
            "function y = f(x)\ny = x;\nend",
            "x = [1 2 3]\ndisp(x)\nplot x",
            "a = [1, 2];\ndisp(a);",
            "x = 0:0.1:1;\nplot(x);",
            "clear all;\nx = 1;",
            "x = 1; % one",
            "# octave\nx = 1;",
            "@import UIKit;",
            "#include \"a.h\"\nint a;",
        ] {
            assert!(is_other_language(other), "{other}");
        }
        for own in
            ["", "a = 1", "x = 1;", "s = Import('sys');\nx = 7\n % 2 ((", "@F() {\nfunction g"]
        {
            assert!(!is_other_language(own), "{own}");
        }
    }
}
