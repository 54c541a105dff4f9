use dashu_int::IBig;
use mote_analyzer::Level;
use mote_syntax::Language;
use proptest::{
    prelude::*,
    sample::{Index, select},
};

use super::{config, findings, output, programs::languages};

/// Integers within a few steps of where a machine word, or half of one, ends.
fn edge() -> impl Strategy<Value = IBig> {
    (select(&[0_usize, 31, 32, 53, 62, 63, 64, 127][..]), -2..=2_i32, any::<bool>()).prop_map(
        |(bits, offset, is_negative)| {
            let magnitude = (IBig::ONE << bits) + offset;
            if is_negative { -magnitude } else { magnitude }
        },
    )
}

/// A script that declares `F(params)` to give `result`, and prints `value`.
fn script(language: Language, params: &str, result: &str, value: &str) -> String {
    match language.main_mode() {
        Language::ZSlip => format!("fn F({params}) {{ return {result}; }} print({value});"),
        Language::Wrench => {
            format!("function F({params}) {{ return {result}; }} println({value});")
        }
        Language::FScript => format!("function F({params}) {{ return {result}; }} print({value});"),
        Language::Melang => {
            format!("@F({params}) {{ return {result}; }} sys = Import('sys'); sys.print({value});")
        }
        _ => format!("function F({params}); return {result}; end; system.out.println({value})"),
    }
}

fn with_constants(language: Language, left: &str, op: &str, right: &str) -> String {
    script(language, "", "0", &format!("({left}) {op} ({right})"))
}

/// What `left OP right` gives when folded, in registers, and with a constant on the right.
fn three_ways(
    language: Language,
    left: &str,
    op: &str,
    right: &str,
) -> [(String, Option<String>); 3] {
    [
        with_constants(language, left, op, right),
        script(language, "a, b", &format!("a {op} b"), &format!("F({left}, {right})")),
        script(language, "a", &format!("a {op} ({right})"), &format!("F({left})")),
    ]
    .map(|source| output(&source, language))
}

/// The languages whose integers wrap, each with their bits and the operators that keep to integers.
const WRAPPING: &[(Language, usize, &[&str])] = &[
    (Language::Wrench, 32, &["+", "-", "*", "/", "%"]),
    (Language::FScript, 32, &["+", "%"]),
    (Language::CovScript, 64, &["+", "-", "*", "%"]),
    (Language::Melang, 64, &["+", "-", "*", "/", "%"]),
];

/// `value` as a signed integer of that many `bits`.
fn wrapped(value: &IBig, bits: usize) -> IBig {
    let half = IBig::ONE << (bits - 1);
    ((value + &half) & ((IBig::ONE << bits) - 1)) - half
}

fn exactly(a: &IBig, op: &str, b: &IBig) -> IBig {
    match op {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        _ => a % b,
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn integers_agree_with_big_integers(a in edge(), b in edge(), op in select(&["+", "-", "*", "/", "%", "<", ">=", "=="][..])) {
        prop_assume!(b != IBig::ZERO);
        let expected = match op {
            "<" => (a < b).to_string(),
            ">=" => (a >= b).to_string(),
            "==" => (a == b).to_string(),
            _ => exactly(&a, op, &b).to_string(),
        };
        for actual in three_ways(Language::ZSlip, &a.to_string(), op, &b.to_string()) {
            prop_assert_eq!(actual, (format!("{expected}\n"), None));
        }
    }

    #[test]
    fn integers_of_a_fixed_width_wrap(a in edge(), b in edge(), (language, bits, ops) in select(WRAPPING), op in any::<Index>()) {
        let (a, op, b) = (wrapped(&a, bits), *op.get(ops), wrapped(&b, bits));
        // No literal spells the least integer, and fscript reads the greatest as unsigned.
        let limit = (IBig::ONE << (bits - 1)) - 1;
        prop_assume!(b != IBig::ZERO && [&a, &b].iter().all(|&it| -&limit < *it && *it < limit));
        let expected = wrapped(&exactly(&a, op, &b), bits).to_string();
        for (printed, error) in three_ways(language, &a.to_string(), op, &b.to_string()) {
            prop_assert_eq!((printed.trim_end(), error), (expected.as_str(), None));
        }
    }

    #[test]
    fn signs_steps_and_powers_agree_with_big_integers(a in edge(), exponent in 0..5_usize) {
        let source = format!("fn f(a, e) {{ let b, c = a, a; print(-a, ++b, --c, a ^ e); }} f({a}, {exponent});");
        let expected = format!("{} {} {} {}\n", -&a, &a + 1, &a - 1, a.pow(exponent));
        prop_assert_eq!(output(&source, Language::ZSlip), (expected, None));
    }
}

/// A constant of each kind that `language` has.
fn operands(language: Language) -> &'static [&'static str] {
    match language.main_mode() {
        Language::ZSlip => &[
            "0",
            "-3",
            "2 ^ 64",
            "0.0",
            "-2.5",
            "1e308",
            "infinite",
            "-infinite",
            "byte(2)",
            "true",
            "null",
            "'a'",
        ],
        Language::Wrench => &["0", "-3", "0x7fffffff", "0.0", "-2.5", "'c'", "\"a\""],
        Language::FScript => &["0", "-3", "4000000000", "0.0", "-2.5", "true", "'a'", "'2'"],
        Language::Melang => &["0", "-3", "0.0", "-2.5", "true", "nil", "'a'", "'2'"],
        _ => &["0", "-3", "0.0", "-2.5", "true", "null", "'c'", "\"a\""],
    }
}

/// This also shows that the checker reports an operation only if running it fails. In zSlip it
/// reports each that does, in the same words. In fscript no failure stops a script.
#[test]
fn folding_and_running_agree_on_every_kind_of_operand() {
    for language in languages() {
        let operands = operands(language);
        for op in ["+", "-", "*", "/", "%", "^", "<", "=="] {
            for (left, right) in operands.iter().flat_map(|a| operands.iter().map(move |b| (a, b)))
            {
                let case = format!("{language}: {left} {op} {right}");
                let [folded, in_registers, with_constant] = three_ways(language, left, op, right);
                assert_eq!([&in_registers, &with_constant], [&folded; 2], "{case}");
                let found = findings(&with_constants(language, left, op, right), language);
                let error =
                    found.into_iter().find(|it| it.level == Level::Error).map(|it| it.message);
                if language == Language::ZSlip {
                    assert_eq!(error, folded.1, "{case}");
                } else if language != Language::FScript {
                    assert!(error.is_none() || folded.1.is_some(), "{case}: {error:?}");
                }
            }
        }
    }
}
