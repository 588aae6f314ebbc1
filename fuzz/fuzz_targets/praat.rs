//! Praat's files, from their second line on.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fsot_fuzz::read(&[b"File type = \"ooTextFile\"\n", bytes].concat());
});
