#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| mote_fuzz::scans_xml(text));
