//! Reading AT&T text, and comparing a grammar with it.

use fsot::analysis::{Equivalence, Source, Transducer};
use fsot::{Grammar, Limits, Result};

use crate::{compile, example};

const FINAL_DEVOICING: &str = "segments a t d\ngen = (same | d:t)*
markedness *Final = d / _ #\nfaithfulness Ident = d:t";

fn read(text: &str) -> Result<Transducer> {
    Transducer::from_att(text, "x.att", &["a", "t", "d"], &Limits::default())
}

/// The verdict, and the first difference.
fn against(grammar: &Grammar, text: &str) -> (Equivalence, Option<String>) {
    let found = Source::from_grammar(grammar).compare_transducer(&read(text).unwrap(), None, 1);
    let found = found.unwrap();
    (found.verdict.unwrap(), found.differences.first().map(|first| first.input.clone()))
}

#[test]
fn each_tools_dialect_is_read() {
    let grammar = compile(FINAL_DEVOICING);
    for text in [
        // foma, for `d -> t || _ .#.`
        "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\t0\tt\tt\n0\t1\td\td\n0\t2\td\tt
1\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\t0\tt\tt\n1\t1\td\td\n1\t2\td\tt\n0\n2\n",
        // Weights of 0, another start, and an output that is late.
        "7\t7\ta\ta\t0.000000\r\n7\t7\tt\tt\t0\r\n\r\n7\t1\td\t<eps>\r\n1\t1\td\td\r\n1\t7\ta\tda\r\n1\t7\tt\tdt\r
1\t2\t@_EPSILON_SYMBOL_@\tt\r\n7\t0.0\r\n2\t\t\t\r\n",
        "\u{feff}0 0 a a\n0  0 t t\n0 1 d d\n0 2 d t \n1 0 a a\n1 0 t t\n1 1 d d\n1 2 d t\n0\n 2",
    ] {
        assert_eq!(against(&grammar, text), (Equivalence::Same, None), "{text}");
    }
}

#[test]
fn a_transducer_that_goes_wrong_late_is_caught() {
    let grammar = compile("segments a t d\ngen = same*");
    let step = |state: usize| {
        format!("{state}\t{}\td\td\n{state}\t0\ta\ta\n{state}\t0\tt\tt\n{state}\n", state + 1)
    };
    let counting = String::from_iter((0..30).map(step));
    assert_eq!(against(&grammar, &counting), (Equivalence::Different, Some("d".repeat(30))));
    let foreign = "0\t0\t@_IDENTITY_SYMBOL_@\n0\t0\tq\n0\n";
    assert_eq!(against(&grammar, foreign), (Equivalence::Different, Some("q".to_owned())));
}

#[test]
fn what_is_written_reads_back() {
    let spaced = example("loanwords").with_ranking("NoCoda >> *ComplexOnset >> ...").unwrap();
    let (compiled, limits) = (spaced.compile().unwrap(), Limits::default());
    for text in [compiled.to_att(), compiled.to_att_with_named_spaces()] {
        let read = Transducer::from_att(&text, "x.att", &[], &limits).unwrap();
        assert_eq!(read.to_att(), compiled.to_att());
        assert_eq!(read.forms("AAB", 9).unwrap().items, ["Q AA B UH"]);
    }
    let (cv, text) = (example("cv"), example("cv").compile().unwrap().to_att());
    assert_eq!(against(&cv, &text), (Equivalence::Same, None));
    let deleting = cv.with_ranking("Dep-V >> Dep-C >> Onset >> Max >> NoCoda").unwrap();
    assert_eq!(against(&deleting, &text), (Equivalence::Different, Some("C".to_owned())));
}

#[test]
fn a_malformed_line_is_named() {
    for (line, column, cause) in [
        ("x\t1\ta\tb", 1, "`x` is not a state's number"),
        ("0\t-1\ta\tb", 3, "`-1` is not a state's number"),
        ("0\t99999999999999999999999\ta\tb", 3, "is not a state's number"),
        ("0\t\ta\tb", 3, "a state is missing"),
        ("0\t1\t\tb", 5, "a symbol is missing"),
        ("0\t1\ta\tb\t0\t0", 11, "has 6 fields"),
        ("0\t1\ta\tb\t2.5", 9, "a weight of 2.5"),
        ("0\t1", 3, "a weight of 1"),
        ("1\tend", 3, "`end` is not a weight"),
        ("0\t1\t@U.case.nom@\t@U.case.nom@", 5, "flag diacritic"),
        ("0\t1\ta\t@_UNKNOWN_SYMBOL_@", 7, "any symbol"),
        ("0\t1\t \ta", 5, "reads a space"),
        ("0\t1\ta b\tc", 5, "cannot have a space"),
        ("0\t1\t@0@", 5, "some arcs have one symbol"),
        ("--", 1, "a second transducer"),
    ] {
        let error = read(&format!("0\t0\ta\ta\n\n{line}\n0\n")).unwrap_err().to_string();
        assert!(
            error.starts_with(&format!("x.att:3:{column}: ")) && error.contains(cause),
            "{error}"
        );
    }
    assert!(read("\n").unwrap_err().to_string().contains("no states"));
    assert!(read("0\t1\ta\tb\n").unwrap_err().to_string().contains("no final state"));
}
