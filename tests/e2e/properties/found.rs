//! Replays the inputs with which the fuzzer once broke an invariant.

#[expect(unreachable_pub, reason = "it is also the root of the fuzzer's library")]
#[path = "../../../fuzz/src/lib.rs"]
mod invariants;

use std::fs;

use mote_syntax::Language;

#[test]
fn what_the_fuzzer_found_stays_mended() {
    for entry in fs::read_dir(crate::docs::root().join("fuzz/found")).unwrap() {
        let path = entry.unwrap().path();
        println!("{}", path.display());
        let text = fs::read_to_string(path).unwrap();
        Language::ALL.iter().for_each(|&it| invariants::parses_losslessly(&text, it));
        invariants::scans_xml(&text);
        invariants::formats_stably(&text);
        invariants::analyses(&text);
        invariants::runs_within_limits(&text);
    }
}
