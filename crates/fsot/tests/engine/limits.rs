//! Grammars and inputs that are too large are refused, and the limits can be changed.

use fsot::{Deriver, ErrorKind, Grammar, Limits, Loader};

use crate::{compile, example, marks, winners};

fn assert_refused(statements: &str, limit: &str) {
    let error = Grammar::new(&format!("segments a b\n{statements}")).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(limit), "{error}");
}

#[test]
fn deep_nesting_of_every_kind_is_refused() {
    for (open, close) in [("(", ")"), ("[", "]"), ("~", ""), ("", "*"), ("", " - b*"), ("f(", ")")]
    {
        assert_refused(
            &format!("let f($X) = $X\ngen = {}a{}", open.repeat(100_000), close.repeat(100_000)),
            "--max-nesting",
        );
    }
    assert_refused(&format!("gen = [{}a]", "!".repeat(100_000)), "--max-nesting");
    assert_refused(
        &String::from_iter((0..5_000).map(|n| format!("let x{n} = a x{}\n", n + 1))),
        "--max-nesting",
    );
    assert_refused(
        &String::from_iter((0..5_000).map(|n| format!("let x{} = a x{n}\n", n + 1)))
            .replacen("x0", "a", 1),
        "--max-nesting",
    );
    assert_refused("let f($X) = a f($X)\ngen = f(a)", "--max-nesting");
}

#[test]
fn large_patterns_are_refused() {
    assert_refused("gen = a{1001}", "--max-repetition");
    assert_refused("markedness M = a seg{40} b", "--max-pattern-states");
    assert_refused("gen = ((a{1000}){1000}){1000}", "--max-pattern-states");
    assert_refused(
        &format!(
            "let x0 = a\n{}gen = x60",
            String::from_iter((0..60).map(|n| format!("let x{} = x{n} x{n}\n", n + 1)))
        ),
        "--max-pattern-states",
    );
    assert_refused(
        &format!("let f($X) = $X $X\ngen = {}a{}", "f(".repeat(40), ")".repeat(40)),
        "--max-pattern-states",
    );
}

#[test]
fn the_same_shapes_within_the_limits_get_answers() {
    let word = format!("{}b", "a".repeat(42));
    assert_eq!(
        marks(
            &compile("segments a b\ngen = same*\ntransducer T = (any<1> | a seg{40} b)*"),
            &word,
            &word
        ),
        [1]
    );
    assert_eq!(
        winners(
            &compile("segments a b\ngen = same*\nrequire a seg{40} b"),
            &format!("{}b", "a".repeat(41))
        )
        .len(),
        1
    );
    assert_eq!(
        marks(
            &compile("segments a b\ngen = same*\nmarkedness M = a seg{6} b"),
            "aabbbbbbb",
            "aabbbbbbb"
        ),
        [2]
    );
    let mut loader = Loader::default();
    loader.limits.nesting = usize::MAX;
    let nested = |depth| {
        format!("segments a b\ngen = {}same{}", "(b | a ~".repeat(depth), ")*".repeat(depth))
    };
    assert!(loader.compile(&nested(400), "deep.ot").is_ok());
    assert_eq!(loader.compile(&nested(100_000), "deep.ot").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn states_and_memory_bound_a_derivation() {
    let limited = |change: fn(&mut Limits)| {
        let mut limits = Limits::default();
        change(&mut limits);
        example("cv").with_limits(limits).derive(&"CV".repeat(2_000)).unwrap_err().to_string()
    };
    assert!(limited(|limits| limits.states = 1_000).contains("--max-states"));
    assert!(limited(|limits| limits.memory = 0).contains("--max-memory"));
}

#[test]
fn a_monitor_stops_the_work() {
    let grammar = example("cv");
    grammar.limits().monitor.cancel();
    assert_eq!(grammar.derive("CV").unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(Deriver::new(&grammar).derive("CV").unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(grammar.with_limits(Limits::default()).derive("CV").is_ok());
}

#[test]
fn a_large_alphabet_is_never_listed() {
    let segments = String::from_iter((0..100).map(|n| format!(" s{n}")));
    let tiers = String::from_iter((0..8).map(|n| {
        format!("tier t{n} = a{n} b{n} c{n} d{n}\nmarkedness M{n} = [!a{n}] | s{n} / _ #\n")
    }));
    let grammar = compile(&format!("segments{segments}\nfaithfulness F = [!same]\n{tiers}"));
    let derivation = Deriver::new(&grammar).derive("s1 s2 s99").unwrap();
    // The first two positions may have any values.
    assert_eq!(derivation.winners().count().unwrap().to_u64(), Some(4_u64.pow(16)));
    assert_eq!(derivation.winners().forms(5).unwrap().items, ["s1s2s99"]);
}
