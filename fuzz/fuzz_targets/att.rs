//! A transducer in AT&T text.
#![no_main]

use fsot::analysis::Transducer;
use fsot::{ErrorKind, Limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = fsot::files::decode(bytes, None) else { return };
    let mut limits = Limits::default();
    (limits.states, limits.memory) = (2_000, 4);
    let read = |text: &str| Transducer::from_att(text, "fuzz.att", &["a", "t͡ʃ"], &limits);
    let transducer = match read(&text) {
        Ok(transducer) => transducer,
        Err(error) => {
            let shown = error.render(false);
            let has_line = error.diagnostics()[0].place.is_some();
            assert!(has_line || error.kind() == ErrorKind::Limit || shown.contains(" has no "));
            return;
        }
    };
    transducer.to_graph().to_dot();
    // A transducer that accepts nothing is written as no lines.
    let written = transducer.to_att();
    let again = (!written.is_empty()).then(|| read(&written).expect("our own text is read"));
    for input in ["a", "at͡ʃ", "b a"] {
        let ours = transducer.forms(input, 5);
        if let Some(again) = &again
            && let (Ok(ours), Ok(theirs)) = (ours, again.forms(input, 5))
        {
            assert_eq!(ours, theirs);
        }
    }
});
