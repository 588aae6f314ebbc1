//! Questions about all inputs, against deriving each one.

mod att;
mod cases;
mod peers;
mod random;

use std::collections::BTreeSet;

use fastrand::Rng;
use fsot::analysis::Transducer;
use fsot::{Deriver, ErrorKind, Grammar};

const MAJORITY: &str = "segments a b\ngen = (seg:seg)*
markedness Agree = a b | b a\nfaithfulness Ident = a:b | b:a";
/// More forms than this are not compared.
const MANY: usize = 200;

/// The winners' forms, unless there are too many.
fn derived(deriver: &mut Deriver, input: &str) -> Option<BTreeSet<String>> {
    match deriver.forms(input, MANY) {
        Ok(forms) => (!forms.is_cut).then(|| forms.items.into_iter().collect()),
        Err(error) if error.kind() == ErrorKind::Input => {
            error.to_string().contains("has no candidate").then(BTreeSet::new)
        }
        Err(error) => panic!("{error}"),
    }
}

fn applied(transducer: &Transducer, input: &str) -> Option<BTreeSet<String>> {
    match transducer.forms(input, MANY) {
        Ok(forms) => (!forms.is_cut).then(|| forms.items.into_iter().collect()),
        Err(error) if error.kind() == ErrorKind::Input => Some(BTreeSet::new()),
        Err(error) => panic!("{error}"),
    }
}

/// A word of long runs, which is where bounded counting goes wrong.
fn long_word(random: &mut Rng, segments: &[&str], least: usize) -> Vec<String> {
    let mut word = Vec::new();
    while word.len() < least {
        let part =
            Vec::from_iter((0..random.usize(1..4)).map(|_| random.choice(segments).unwrap()));
        let repeats = if random.bool() { 1 } else { random.usize(2..=least / 3 + 2) };
        word.extend(part.repeat(repeats).into_iter().map(|&segment| segment.to_owned()));
    }
    word
}

/// Holds a transducer to the grammar on all inputs of `short` segments, and on some long ones.
fn assert_exact(grammar: &Grammar, transducer: &Transducer, short: usize, random: &mut Rng) {
    let (mut deriver, mut inputs) = (Deriver::new(grammar), grammar.inputs_up_to(short).unwrap());
    inputs.extend((0..6).map(|n| long_word(random, &grammar.segments(), 6 + 5 * n).join(" ")));
    for input in inputs {
        let text = || format!("/{input}/, {}\n{}", grammar.ranking(), grammar.files()[0].1);
        let (ours, theirs) = (applied(transducer, &input), derived(&mut deriver, &input));
        // Strata are derived only while their ties are few.
        assert!(
            ours == theirs || (theirs.is_none() && grammar.strata().len() > 1),
            "{ours:?} {theirs:?} {}",
            text()
        );
    }
}
