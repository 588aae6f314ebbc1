//! The Gradual Learning Algorithm.

use fsot::Theory;
use fsot::analysis::UpdateRule::{self, *};

use crate::{assert_near, data, grammar, learn, learner, listing, table};

/// `b` wins at first. *A and *C prefer it, and *B and *D the attested `a`; *E marks both.
pub(crate) const MISTAKE: &str =
    "input,form,frequency,*A,*B,*C,*D,*E\nx,a,1,2,,1,,1\n,b,,,3,,1,1\n";
pub(crate) const START: [f64; 5] = [50.0, 20.0, 30.0, 10.0, 5.0];

/// The values after one token at a plasticity of 6, without noise.
pub(crate) fn after_one_mistake(theory: Theory, update: UpdateRule) -> Vec<f64> {
    let names = ["*A", "*B", "*C", "*D", "*E"];
    let weights =
        Vec::from_iter(names.iter().zip(START).map(|(name, value)| format!("{name} {value}")));
    let source = table(MISTAKE, theory).with_weights(&weights.join(", ")).unwrap();
    let fit = learn(&source.with_noise(0.0).unwrap().with_samples(1).unwrap(), |own| {
        (own.update, own.tokens, own.plasticities, own.plasticity_noise) =
            (update, 1, vec![6.0], 0.0);
    });
    names.map(|name| fit.to_json()["weights"][name].as_f64().unwrap()).to_vec()
}

#[test]
fn each_rule_moves_what_it_should() {
    for (theory, rule, change) in [
        (Theory::StochasticOt, SymmetricAll, [-6, 6, -6, 6, 0]),
        (Theory::StochasticOt, SymmetricAllSkippable, [-6, 6, -6, 6, 0]),
        (Theory::StochasticOt, WeightedUncancelled, [-3, 3, -3, 3, 0]),
        (Theory::StochasticOt, WeightedAll, [-2, 2, -2, 2, 0]),
        (Theory::StochasticOt, DemotionOnly, [-6, 0, 0, 0, 0]),
        (Theory::StochasticOt, Edcd, [-36, 0, -16, 0, 0]),
        (Theory::StochasticOt, EdcdWithVacation, [-36, 0, -16, -12, -12]),
        (Theory::StochasticOt, WeightedAllUpHighestDown, [-6, 3, 0, 3, 0]),
        (Theory::StochasticOt, WeightedAllUpHighestDown2012, [-6, 2, 0, 2, 0]),
        (Theory::StochasticOt, WeightedAllUpHighDown, [-6, 6, -6, 6, 0]),
        (Theory::StochasticOt, WeightedAllUpHighDown2012, [-6, 4, -6, 4, 0]),
        (Theory::NoisyHg, SymmetricAll, [-12, 18, -6, 6, 0]),
        (Theory::NoisyHg, WeightedUncancelled, [-6, 9, -3, 3, 0]),
    ] {
        let expected = Vec::from_iter(
            START.iter().zip(change).map(|(start, change)| start + f64::from(change)),
        );
        assert_eq!(after_one_mistake(theory, rule), expected, "{rule}");
    }
    let one = after_one_mistake(Theory::StochasticOt, SymmetricOne);
    assert!(one.iter().zip(START).filter(|(after, start)| *after != start).count() <= 1);
}

#[test]
fn it_matches_the_frequencies_of_forms_with_hidden_structure() {
    let text = "segments a t\ngen = (same | t:0)*\nfaithfulness Max = t:0\n\
                markedness *tt = t t\nmarkedness *Final = t / _ #";
    // `ata` comes from deleting either t.
    let data = data(&[
        ("atta", "ata", 70.0),
        ("atta", "atta", 30.0),
        ("at", "a", 20.0),
        ("at", "at", 80.0),
    ]);
    let learner = learner(|own| (own.tokens, own.plasticities) = (1_500, vec![0.5, 0.02]));
    for theory in [Theory::StochasticOt, Theory::NoisyHg] {
        let source = grammar(text, theory).with_samples(1_000).unwrap();
        for own in [&source, &listing(&source, &["atta", "at"]).with_samples(1_000).unwrap()] {
            let fit = own.learn(&data, &learner).unwrap();
            assert!(fit.training.predictions.len() >= 4);
            fit.training
                .predictions
                .iter()
                .for_each(|own| assert_near(own.probability, own.observed, 0.09));
        }
    }
}

#[test]
fn fixed_rankings_hold_and_no_weight_falls_below_zero() {
    let text = "input,form,frequency,*A,*B\nx,a,1,1,\n,b,,,1\n";
    let source = table(text, Theory::StochasticOt).with_fixed("*A >> *B").unwrap();
    let fit = learn(&source, |own| own.tokens = 300);
    assert!(fit.weights[0] > fit.weights[1]);

    let bounded = table("input,form,frequency,*A\nx,a,1,1\n,b,,\n", Theory::NoisyHg);
    assert_eq!(learn(&bounded, |own| own.tokens = 300).weights, [0.0]);
}
