use dashu_int::IBig;
use mote_syntax::Language;
use proptest::{prelude::*, sample::select};

use super::{config, output};

/// Integers within a few steps of where a machine word, or half of one, ends.
fn edge() -> impl Strategy<Value = IBig> {
    (select(&[0_usize, 31, 32, 53, 62, 63, 64, 127][..]), -2..=2_i32, any::<bool>()).prop_map(
        |(bits, offset, is_negative)| {
            let magnitude = (IBig::ONE << bits) + offset;
            if is_negative { -magnitude } else { magnitude }
        },
    )
}

/// What `left OP right` gives when folded, in registers, and with a constant on the right.
fn three_ways(left: &str, op: &str, right: &str) -> [(String, Option<String>); 3] {
    [
        format!("print(({left}) {op} ({right}));"),
        format!("fn f(a, b) {{ return a {op} b; }} print(f({left}, {right}));"),
        format!("fn f(a) {{ return a {op} ({right}); }} print(f({left}));"),
    ]
    .map(|source| output(&source, Language::ZSlip))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn integers_agree_with_big_integers(a in edge(), b in edge(), op in select(&["+", "-", "*", "/", "%", "<", ">=", "=="][..])) {
        prop_assume!(b != IBig::ZERO);
        let expected = match op {
            "+" => (&a + &b).to_string(),
            "-" => (&a - &b).to_string(),
            "*" => (&a * &b).to_string(),
            "/" => (&a / &b).to_string(),
            "%" => (&a % &b).to_string(),
            "<" => (a < b).to_string(),
            ">=" => (a >= b).to_string(),
            _ => (a == b).to_string(),
        };
        for actual in three_ways(&a.to_string(), op, &b.to_string()) {
            prop_assert_eq!(actual, (format!("{expected}\n"), None));
        }
    }

    #[test]
    fn signs_steps_and_powers_agree_with_big_integers(a in edge(), exponent in 0..5_usize) {
        let source = format!("fn f(a, e) {{ let b, c = a, a; print(-a, ++b, --c, a ^ e); }} f({a}, {exponent});");
        let expected = format!("{} {} {} {}\n", -&a, &a + 1, &a - 1, a.pow(exponent));
        prop_assert_eq!(output(&source, Language::ZSlip), (expected, None));
    }
}

/// This also shows that the checker reports an operation exactly when running it fails.
#[test]
fn folding_and_running_agree_on_every_kind_of_operand() {
    let operands = [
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
    ];
    for op in ["+", "-", "*", "/", "%", "^", "<", "=="] {
        for (left, right) in operands.iter().flat_map(|left| operands.map(|right| (left, right))) {
            let [folded, in_registers, with_constant] = three_ways(left, op, right);
            assert_eq!([&in_registers, &with_constant], [&folded; 2], "{left} {op} {right}");
            let environment = mote_analyzer::Environment::standard(Language::ZSlip);
            let findings = mote_analyzer::Analysis::new(
                format!("print(({left}) {op} ({right}));"),
                environment,
            )
            .diagnostics(&Default::default());
            assert_eq!(
                findings.first().map(|it| &it.message),
                folded.1.as_ref(),
                "{left} {op} {right}"
            );
        }
    }
}
