//! The grammar language, compiled as by `Grammar::new` but within small limits and with no disk.
#![no_main]

use fsot::{FileAccess, Loader};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut loader = Loader::default();
    loader.access = FileAccess::Given(Vec::new());
    loader.limits.pattern_states = 2_000;
    loader.limits.states = 20_000;
    loader.limits.memory = 64;
    match loader.compile(text, "fuzz") {
        Ok(grammar) => grammar.warnings().for_each(|warning| drop(warning.render(false))),
        Err(error) => assert!(!error.render(false).is_empty()),
    }
});
