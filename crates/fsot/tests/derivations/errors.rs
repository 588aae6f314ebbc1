//! What is refused, and what must keep working beside the new words.

use fsot::analysis::{Algorithm, Rivals, Source};
use fsot::formats::{Precision, Stage};
use fsot::{Deriver, ErrorKind, Grammar, Limits, Theory};

use crate::{assert_has, compile, data, grammar, refusal, source, text, winners};

const HEAD: &str = "segments a b\ntier t = x y\nmarkedness A = a\nfaithfulness Max = seg:0\n";

#[test]
fn each_mistake_in_a_grammar_has_its_place_and_its_cause() {
    for (statements, expected) in [
        ("step S = a*", "5:10: this pattern can match nothing at all"),
        ("step S = [a:0 x]", "5:6: the step `S` can match nothing"),
        ("step S = same", "5:6: the step `S` changes nothing; "),
        ("step S = [same y]", "only if `keep` names it"),
        (
            "gen = same*\nstep S = a:b",
            "6:6: the step `S` changes nothing in any candidate that GEN allows",
        ),
        ("step S = a before each b", "5:10: a step cannot count pairs"),
        ("step = a:b", "5:6: expected the operation's name"),
        ("step S = a:b\nstep S = b:a", "6:6: `S` is defined twice"),
        ("use reduplication\nstep S = a:b", "6:1: steps cannot be combined with `reduplication`"),
        ("keep u", "5:6: there is no tier `u` to keep"),
        ("keep", "a name is missing here"),
        ("keep t over kept", "`kept` describes both sides"),
        ("stratum One = A\nstratum One = Max", "6:9: there is a stratum `One` already"),
        ("stratum One = A\nranking Max", "6:1: this file has strata"),
        ("stratum One = B", "5:15: there is no constraint `B`"),
        ("stratum One =", "a constraint's name is missing"),
        ("stratum One A", "expected `=`"),
        ("stratum One = weights A", "no weight follows `A`"),
        ("segments \"[\"\nkeep t\nstratum One = A", "`[` cannot be in this grammar's segments"),
        ("ranking rightward(B)", "5:19: there is no constraint `B`"),
        ("ranking leftward()", "5:9: `leftward` takes the name of one constraint"),
        ("ranking leftward(rightward(A))", "takes the name of one constraint"),
        (
            "ranking rightward(A) + Max",
            "5:9: `rightward(A)` is directional, so its marks cannot be pooled",
        ),
        (
            "weights rightward(A) 2",
            "`rightward(A)` compares marks by their places, but `hg` needs one number",
        ),
        ("stratum One = weights leftward(A) 2\nstratum Two = A", "but `hg` needs one number"),
    ] {
        assert_has(&refusal(Grammar::new(&format!("{HEAD}{statements}"))), expected);
    }
}

#[test]
fn no_word_is_reserved() {
    let names = compile(
        "segments step keep stratum kept a\ntier over = rightward leftward\ngen = same*\n\
         markedness weights = step kept\nmarkedness rightward(a) = rightward\n\
         markedness leftward($X) = $X\nstratum stratum = weights >> rightward(a) >> leftward(a)",
    );
    assert!(names.constraints().iter().all(|constraint| constraint.direction().is_none()));
    assert_eq!(winners(&names, "step kept"), ["stepkept"]);
    let brackets = compile("segments \"[\" \"]\" a\ngen = same*\nmarkedness A = a\nstratum a = A");
    assert_eq!(winners(&brackets, "[a]a"), ["[a]a"]);
}

#[test]
fn only_a_constraint_that_no_stratum_has_is_omitted() {
    let grammar =
        compile(&format!("{HEAD}markedness B = b\nstratum One = A\nstratum Two = leftward(Max)"));
    for own in [grammar.stratum("One").unwrap(), grammar] {
        assert_eq!(
            Vec::from_iter(own.warnings().map(|warning| &*warning.message)),
            ["the ranking omits `B`, so it is not used"]
        );
    }
}

#[test]
fn a_derivation_that_never_ends_shows_how() {
    let mut limits = Limits::default();
    limits.steps = Some(5);
    let growing = grammar("serial-syllables").with_ranking("Max >> Dep-C").unwrap();
    let circling = compile(
        "segments a b\ngen = (seg:seg)*\nstep Flip = a:b | b:a\nfaithfulness Change = same",
    );
    let mut few = Limits::default();
    few.ties = 20;
    let footing = grammar("serial-feet").with_ranking("Trochee").unwrap().with_limits(few);
    let inserting =
        compile("segments a\nuse faithfulness\nstratum One = Max\nstratum Two = Max >> Dep");
    for (grammar, input, expected) in [
        (growing.with_limits(limits), "V", "after 5 steps: V.V → V.V.V → V.V.V.V"),
        (growing, "VV", "after 40 steps: V.V.V → "),
        (circling, "a", "go round in a circle: b → a → b"),
        (footing, "σσσσσσσσ", "lead to more than 20 forms"),
        (
            inserting,
            "a",
            "at the stratum `One`: infinitely many winners tie, because 0:a can repeat",
        ),
    ] {
        assert_eq!(grammar.derive(input).unwrap_err().kind(), ErrorKind::Input);
        assert_has(&refusal(grammar.derive(input)), expected);
        assert_has(&refusal(Deriver::new(&grammar).forms(input, 9)), expected);
    }
}

#[test]
fn a_bad_input_is_named() {
    for (input, expected) in [
        ("", "it has no segments"),
        ("[ta", "`[` is never closed"),
        ("ta]Stem", "`]` closes nothing"),
        ("[]Stem a", "a bracket is empty"),
        ("[[ta]Word i]Stem", "the stratum `Word` comes after `Stem`"),
        ("[[ta]Stem x]Word", "/[[ta]Stem x]Word/, at the stratum `Word`: cannot read /t a x/"),
    ] {
        assert_has(&refusal(grammar("strata").derive(input)), expected);
        assert_has(&refusal(Deriver::new(&grammar("strata")).forms(input, 9)), expected);
    }
    assert_has(&refusal(grammar("serial-feet").derive("")), "it has no segments");
    assert_has(&refusal(grammar("strata").stratum("word")), "did you mean `Word`");
    assert_has(
        &refusal(grammar("strata").with_ranking("Word:Max >> Ident")),
        "`Ident` does not say its stratum",
    );
}

#[test]
fn nothing_gives_the_parallel_answer_in_silence() {
    for (name, input, cause) in
        [("serial-syllables", "CV", "a serial grammar"), ("strata", "ta", "a stratal grammar")]
    {
        let own = grammar(name);
        let weighed = compile(
            &text(name)
                .replace("stratum Word = ", "stratum Word = weights Max 1 //")
                .replace("\nranking", "\nweights Max 1 //"),
        );
        let chancy = |theory| Source::from_grammar(&weighed.with_theory(theory).unwrap());
        for error in [
            refusal(own.candidates(input)),
            refusal(own.derive_form(input, input)),
            refusal(own.derive_matching("same")),
            refusal(own.hierarchy()),
            refusal(own.to_att(Precision::Single).map(drop)),
            refusal(own.draw(Stage::Pruned(input)).map(drop)),
        ] {
            assert_has(&error, cause);
        }
        for theory in [Theory::MaxEnt, Theory::NoisyHg, Theory::StochasticOt] {
            let (source, attested) = (chancy(theory), data(&[(input, input)]));
            assert_has(&refusal(source.distribution(input)), cause);
            assert_has(&refusal(source.check(&attested)), cause);
            assert_has(&refusal(source.select(&[input], Rivals::Listed, &[""; 0])), cause);
        }
        let source = Source::from_grammar(&weighed);
        assert_has(&refusal(source.typology(&[input])), "weights cannot be searched for");
        assert_has(
            &refusal(source.rank(&data(&[(input, input)]), Algorithm::Recursive)),
            "weights",
        );
    }
    let directional = grammar("directional");
    for error in [
        refusal(directional.hierarchy()),
        refusal(directional.transducer("rightward(Ident)")),
        refusal(directional.draw(Stage::Surface("ab")).map(drop)),
        refusal(directional.with_theory(Theory::MaxEnt)),
    ] {
        assert_has(&error, "`rightward(Ident)` compares marks by their places");
    }
    assert_has(
        &refusal(directional.derive_matching("a:any+")),
        "cannot compare inputs of every length",
    );
    assert_has(
        &refusal(source("directional").select(&["ab"], Rivals::Steps, &[""; 0])),
        "winners of steps or strata",
    );
}
