use mote_formatter::Options;
use mote_syntax::{Language, parse};
use proptest::{collection::vec, prelude::*, sample::select};

use super::{config, output, programs::program};

const GAPS: &[&str] = &[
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
];

/// For each gap between two tokens: mostly a space, sometimes something harder.
fn gaps() -> impl Strategy<Value = Vec<&'static str>> {
    (2..60_u32).prop_flat_map(|plain| vec(prop_oneof![plain => Just(" "), 1 => select(GAPS)], 300))
}

fn format(source: &str, options: &Options) -> String {
    mote_formatter::format(source, &parse(source, Language::ZSlip), options)
        .unwrap_or_else(|error| panic!("{error}:\n{source}"))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn formatting_is_idempotent_and_keeps_what_a_program_prints(program in program(), gaps in gaps(), line_width in 20..120_u16) {
        let source: String = program.split(' ').zip(gaps.iter().cycle()).flat_map(|(token, gap)| [token, gap]).collect();
        let options = Options { line_width, ..Options::default() };
        let formatted = format(&source, &options);
        let again = format(&formatted, &options);
        prop_assert!(again == formatted, "\n{source}\n-- once:\n{formatted}\n-- twice:\n{again}");
        let printed = output(&program, Language::ZSlip);
        prop_assert_eq!(&printed.1, &None);
        prop_assert_eq!(output(&formatted, Language::ZSlip), printed);
    }
}
