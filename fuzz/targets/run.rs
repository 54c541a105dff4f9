#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| mote_fuzz::runs_within_limits(text));
