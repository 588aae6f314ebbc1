//! The grammar language, compiled as by `Grammar::new` but within small limits and with no disk.
#![no_main]

use fsot::{Deriver, FileAccess, Loader};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut loader = Loader::default();
    loader.access = FileAccess::Given(Vec::new());
    loader.limits.pattern_states = 2_000;
    loader.limits.states = 20_000;
    loader.limits.memory = 64;
    match loader.compile(text, "fuzz") {
        Ok(grammar) => {
            grammar.warnings().for_each(|warning| drop(warning.render(false)));
            let word = grammar
                .segments()
                .into_iter()
                .cycle()
                .step_by(5)
                .take(3)
                .collect::<Vec<_>>()
                .join(" ");
            let plain = grammar.derive(&word).and_then(|found| found.winners().forms(5));
            if let (Ok(plain), Ok(fast)) = (plain, Deriver::new(&grammar).forms(&word, 5)) {
                assert_eq!(plain, fast);
            }
        }
        Err(error) => assert!(!error.render(false).is_empty()),
    }
});
