//! Random programs with line ends and comments between any two tokens.

use mote_syntax::Language;
use proptest::{collection::vec, prelude::*, sample::select};

use super::programs::{Program, program};

pub(super) const COMMENTS: &[&str] = &[
    "\n",
    "\n\n\n",
    " /* a */ ",
    " // b\n",
    "\n// c\n",
    "\n\n            // d\n\n",
    " /* e */\n",
    "\n/* f */ ",
    " /* g\n * h\n */ ",
    " /* i\n j */ /* k */ // l\n/* m */ ",
    "\n// fmt: off\n",
    " // fmt: on\n",
    " /* fmt: on */ ",
    "    ",
    "\t// fmt: skip\n",
    "\n// fmt: skip\n",
];

pub(super) const SUPPRESSIONS: &[&str] = &[
    "\n",
    "\n",
    "\n\n",
    " // a\n",
    " /* b */ ",
    "\n/* c */ ",
    " // mote: ignore[unused-value, unused-variable, fall-through]\n",
    "\n// mote: ignore[unused-value, unused-parameter, eager-guard]\n",
    " /* mote: ignore[unused-value, empty-body] */ ",
    "\n/* mote: ignore[unused-value, used-postfix] */ ",
    "\n// fmt: off\n",
    "\n// fmt: on\n",
];

/// A program, and its text with mostly a space and sometimes one of `gaps` between two tokens.
pub(super) fn laid_out(gaps: &'static [&'static str]) -> impl Strategy<Value = (Program, String)> {
    let gaps = (2..60_u32)
        .prop_flat_map(move |plain| vec(prop_oneof![plain => Just(" "), 1 => select(gaps)], 300));
    (program(), gaps).prop_map(|(program, gaps)| {
        let words = program.text.split(' ').zip(gaps.into_iter().cycle());
        let text = words.map(|(word, gap)| followed_by(word, gap, program.language)).collect();
        (program, text)
    })
}

fn followed_by(word: &str, gap: &str, language: Language) -> String {
    if language.line_joiners().is_none() {
        return format!("{word}{gap}");
    }
    // CovScript has line comments only, and a line ends only where a statement does.
    match word {
        ";" if gap.ends_with('\n') && !gap.contains("/*") => gap.replace("//", "#"),
        ";" if gap == " " => "\n".to_owned(),
        _ => format!("{word} "),
    }
}
