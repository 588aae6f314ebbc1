//! The noisy theories, against integrals and against lists of all candidates.

use fsot::Theory;
use fsot::analysis::Source;

use crate::{SYLLABLES, assert_near, grammar, listing, on_threads, table};

fn sampled(source: &Source, weights: &str, samples: usize) -> Source {
    source.with_weights(weights).unwrap().with_samples(samples).unwrap()
}

#[test]
fn each_strategy_gives_the_integral_of_the_normal_density() {
    for (strategy, theory, expected) in [
        ("OptimalityTheory", Theory::StochasticOt, 0.29794),
        ("OptimalityTheory", Theory::NoisyHg, 0.42871),
        ("LinearOT", Theory::NoisyHg, 0.42871),
        ("HarmonicGrammar", Theory::NoisyHg, 0.41153),
        ("PositiveHG", Theory::NoisyHg, 0.63394),
        ("ExponentialHG", Theory::NoisyHg, 0.38772),
    ] {
        let file = format!(
            "File type = \"ooTextFile\"\nObject class = \"OTGrammar 2\"\n\n<{strategy}> 0\n\
             2 \"A\" 2 2 1 \"B\" 0.5 0.5 1\n0\n1 \"x\" 2 \"a\" 1 0 \"b\" 0 2\n"
        );
        let found = table(&file, theory).with_samples(60_000).unwrap().distribution("x").unwrap();
        let own = found.forms.iter().find(|own| own.form == "a").unwrap();
        assert_near(own.standard_error.unwrap(), 0.002, 2e-4);
        assert_near(own.probability, expected, 0.008);
    }
}

#[test]
fn a_grammar_samples_as_the_list_of_its_candidates_does() {
    let text = "segments a t d\ngen = (same | d:t | t:d | t:0 | d:0)*\nfaithfulness Max = seg:0\n\
                faithfulness Ident = d:t | t:d\nmarkedness *d = d\nmarkedness *CC = [t | d] [t | d]";
    for theory in [Theory::StochasticOt, Theory::NoisyHg] {
        let source = grammar(text, theory);
        // Weights near 0 make many large ties. With few samples, each is searched for by itself.
        let weights = "Max 3, Ident 0, *d 1, *CC 2";
        let listed =
            sampled(&listing(&source, &["dadta"]), weights, 20_000).distribution("dadta").unwrap();
        for samples in [3, 1_500] {
            let ours = sampled(&source, weights, samples).distribution("dadta").unwrap();
            assert_near(ours.forms.iter().map(|own| own.probability).sum(), 1.0, 1e-9);
            for other in &listed.forms {
                let own = ours
                    .forms
                    .iter()
                    .find(|own| own.form == other.form)
                    .map_or(0.0, |own| own.probability);
                assert_near(
                    own,
                    other.probability,
                    0.002 + 4.5 * (other.probability / samples as f64).sqrt(),
                );
            }
        }
    }
}

#[test]
fn a_large_tie_is_drawn_from_evenly() {
    // All 3^12 candidates tie.
    let text = "segments a b c\ngen = (a:a | a:b | a:c)*\nmarkedness *b = b";
    let source = sampled(&grammar(text, Theory::NoisyHg), "*b 0", 3_000).with_noise(0.0).unwrap();
    let found = source.with_form_limit(3_000).distribution(&"a".repeat(12)).unwrap();
    for (place, letter) in [(0, b'a'), (5, b'b'), (11, b'c')] {
        let own = found.forms.iter().filter(|own| own.form.as_bytes()[place] == letter);
        assert_near(own.map(|own| own.probability).sum(), 1.0 / 3.0, 0.035);
    }
}

#[test]
fn without_noise_decimal_weights_tie_exactly() {
    let text = "segments d t a\ngen = (same | d:t)*\nfaithfulness Ident = d:t\n\
                markedness *Voice = d\nmarkedness *Final = d / _ #";
    let source = grammar(text, Theory::NoisyHg);
    for own in [&source, &listing(&source, &["ad"])] {
        let own = sampled(own, "Ident 0.3, *Voice 0.1, *Final 0.2", 10).with_noise(0.0).unwrap();
        let found = own.distribution("ad").unwrap().forms;
        assert_eq!(
            Vec::from_iter(found.iter().map(|own| (own.probability, own.standard_error))),
            [(0.5, Some(0.0)); 2]
        );
    }
}

#[test]
fn of_infinitely_many_that_tie_the_least_marked_win() {
    let source = grammar("segments a b\ngen = same* 0:b*\nfaithfulness Dep = 0:b", Theory::NoisyHg);
    let found = sampled(&source, "Dep 0", 2_000).distribution("a").unwrap();
    assert_eq!((&*found.forms[0].form, found.forms[0].probability), ("a", 1.0));
    assert_near(found.endless_ties, 0.5, 0.045);

    let free = grammar("segments a b\ngen = same* 0:b*\nmarkedness *a = a", Theory::StochasticOt);
    let error = sampled(&free, "*a 1", 10).distribution("a").unwrap_err();
    assert!(error.to_string().contains("can repeat without a mark"), "{error}");
}

#[test]
fn a_seed_gives_one_result_on_any_threads() {
    let source = grammar(SYLLABLES, Theory::NoisyHg);
    let source = sampled(&source, "Onset 3, NoCoda 2, Max 1.5, Dep-V 2.5, Dep-C 1", 1_100);
    let run = |threads, seed| {
        on_threads(threads, || source.with_seed(seed).unwrap().distribution("VC").unwrap())
    };
    assert_eq!(run(1, 7), run(3, 7));
    assert_ne!(run(1, 7), run(1, 8));
}
