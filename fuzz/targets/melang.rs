#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| mote_fuzz::parses_losslessly(
    text,
    mote_syntax::Language::Melang
));
