//! Learning under Harmonic Grammar.

use fsot::Theory;
use fsot::analysis::Fit;

use crate::{data, grammar, learn, learner, table};

/// One voiced stop is kept and so is a pair, but of three one is devoiced: no ranking does that.
const PAIRS: &str = "segments d t a\ngen = (same | d:t)*\nfaithfulness Ident = d:t\n\
                     markedness Lyman = d before each d";

fn probabilities(fit: &Fit) -> Vec<(&str, f64)> {
    fit.training.predictions.iter().map(|own| (&*own.form, own.probability)).collect()
}

#[test]
fn the_least_weights_give_a_gang_effect_and_tied_forms_share_the_probability() {
    let source = grammar(PAIRS, Theory::Hg);
    let attested = data(&[("dad", "dad", 1.0), ("dadad", "tadad", 1.0)]);
    let fit = source.learn(&attested, &learner(|_| ())).unwrap();
    assert_eq!(fit.weights, [3.0, 2.0]);
    let third = 1.0 / 3.0;
    assert_eq!(
        probabilities(&fit),
        [("dad", 1.0), ("tadad", third), ("dadat", third), ("datad", third)]
    );
    let tested = fit.with_test(&source, &data(&[("dada", "tada", 1.0)])).unwrap().test.unwrap();
    assert_eq!(Vec::from_iter(tested.predictions.iter().map(|own| own.probability)), [0.0, 1.0]);
}

#[test]
fn only_the_most_frequent_form_must_win_and_every_row_is_predicted() {
    let text = "input,form,frequency,A,B\nx,a,1,1,0\n,b,3,0,2\n,c,0,2,2\n";
    let fit = learn(&table(text, Theory::Hg), |_| ());
    assert_eq!(fit.weights, [3.0, 1.0]);
    assert_eq!(probabilities(&fit), [("a", 0.0), ("b", 1.0), ("c", 0.0)]);
    assert!(fit.warnings[0].message.contains("most frequent form"));
}

#[test]
fn a_conflict_leaves_out_the_data_that_have_no_part_in_it() {
    let text =
        "input,form,frequency,A,B\nx,a,1,1,0\n,b,0,0,1\ny,a,1,0,0\n,b,0,1,1\nz,a,0,1,0\n,b,1,0,1\n";
    let fit = learn(&table(text, Theory::Hg), |_| ());
    let inputs = fit.conflict.as_ref().unwrap().data.iter().map(|own| &*own.input);
    assert_eq!(Vec::from_iter(inputs), ["x", "z"]);
    assert!(fit.has_failed() && fit.to_json()["consistent"] == false);
}

#[test]
fn weights_that_must_tie_are_also_given_exactly() {
    let text = "input,form,frequency,A,B\nx,a,1,3,0\n,b,1,0,4\n";
    let fit = learn(&table(text, Theory::Hg), |_| ());
    assert_eq!(probabilities(&fit), [("a", 0.5), ("b", 0.5)]);
    assert!(fit.warnings[0].hint.as_ref().unwrap().ends_with("A 4, B 3"), "{:?}", fit.warnings);
}

#[test]
fn each_fold_is_predicted_by_the_others() {
    let text = "input,form,frequency,A,B\nx,a,1,2,0\n,b,0,0,1\ny,a,1,0,0\n,b,0,1,1\n";
    let held_out = learn(&table(text, Theory::Hg), |own| own.folds = Some(2)).cross_validation;
    let found = held_out.unwrap().predictions.into_iter().map(|own| own.probability);
    assert_eq!(Vec::from_iter(found), [0.0, 1.0, 1.0, 0.0]);
}
