//! MaxEnt fits, against closed forms and brute force.

use fsot::analysis::{Fit, Learner, Prior, Source, Statistics};
use fsot::{ErrorKind, Theory};

use crate::{SYLLABLES, assert_near, data, grammar, learn, learner, listing, on_threads, table};

/// Two independent logistic choices, with odds of 3 and of 4 against the marked form.
const ODDS: &str = "input,form,frequency,*A,*B\nx,a,25,1,\n,b,75,,\ny,c,10,,1\n,d,40,,\n";

fn maxent(text: &str) -> Source {
    table(text, Theory::MaxEnt)
}

fn statistics(fit: &Fit) -> &Statistics {
    fit.statistics.as_ref().unwrap()
}

#[test]
fn the_figures_of_a_fit_are_those_of_logistic_regression() {
    let fit = learn(&maxent(ODDS), |own| own.leave_out = vec!["...".into(), "*B, *A".into()]);
    let (own, entropy) = (statistics(&fit), |p: f64| p * p.ln() + (1.0 - p) * (1.0 - p).ln());
    let (first, second) = (100.0 * entropy(0.25), 50.0 * entropy(0.2));
    assert_near(fit.weights[0], 3_f64.ln(), 1e-4);
    assert_near(fit.weights[1], 4_f64.ln(), 1e-4);
    assert_near(fit.training.log_likelihood.unwrap(), first + second, 1e-6);
    assert_near(own.standard_errors[0].unwrap(), (1.0 / 25.0 + 1.0 / 75_f64).sqrt(), 1e-4);
    assert_near(own.aic, 4.0 - 2.0 * (first + second), 1e-5);
    assert_near(own.aicc.unwrap(), own.aic + 12.0 / 147.0, 1e-9);
    assert_near(own.bic, own.aic - 4.0 + 2.0 * 150_f64.ln(), 1e-9);
    let lost = [first - 100.0 * entropy(0.5), second - 50.0 * entropy(0.5)];
    for (test, lost) in own.ratio_tests.iter().zip([lost[0], lost[1], lost[0] + lost[1]]) {
        assert_near(test.chi_square, 2.0 * lost, 1e-5);
    }
    assert_near(own.ratio_tests[2].p.ln(), -(lost[0] + lost[1]), 1e-5);
    assert!(own.converged && fit.warnings.is_empty());
}

/// Inputs, each with rows of a form, its frequency and its marks.
type Random = Vec<Vec<(usize, f64, Vec<f64>)>>;

fn brute_objective(tableaux: &Random, weights: &[f64], priors: &[(f64, f64)]) -> f64 {
    let mass = |marks: &[f64]| (-marks.iter().zip(weights).map(|(m, w)| m * w).sum::<f64>()).exp();
    let mut sum = 0.0;
    for rows in tableaux {
        let z: f64 = rows.iter().map(|row| mass(&row.2)).sum();
        for (form, frequency, _) in rows {
            let own: f64 = rows.iter().filter(|row| row.0 == *form).map(|row| mass(&row.2)).sum();
            sum -= frequency * (own / z).ln();
        }
    }
    sum + weights
        .iter()
        .zip(priors)
        .map(|(w, (mu, sigma))| ((w - mu) / sigma).powi(2) / 2.0)
        .sum::<f64>()
}

#[test]
fn random_fits_are_minima_of_the_objective_by_brute_force() {
    let random = &mut fastrand::Rng::with_seed(3);
    for round in 0..24 {
        // Some have hidden structure, some have so many rows that they are summed by columns, and
        // some have decimal, negative or large marks.
        let (forms, rows) = [(4, 4), (3, 6), (20, 20)][round % 3];
        let scales = [[1.0; 3], [0.25, -1.0, 40.0]][round / 12];
        let mut row = |row: usize| {
            let marks = scales.map(|scale| scale * f64::from(random.u8(0..4))).to_vec();
            (row % forms, if row < forms { f64::from(random.u8(1..30)) } else { 0.0 }, marks)
        };
        let tableaux: Random = (0..4).map(|_| (0..rows).map(&mut row).collect()).collect();
        let mut text = "input,form,frequency,*A,*B,*C\n".to_owned();
        for (input, rows) in tableaux.iter().enumerate() {
            for (form, frequency, marks) in rows {
                text += &format!(
                    "i{input},f{form},{frequency},{},{},{}\n",
                    marks[0], marks[1], marks[2]
                );
            }
        }
        let fit = learn(&maxent(&text), |own| {
            (own.sigma, own.mu, own.priors) = (Some(5.0), 1.0, vec![Prior::new("*B", 2.0, 0.1)]);
        });
        let at = |weights: &[f64]| {
            brute_objective(&tableaux, weights, &[(1.0, 5.0), (2.0, 0.1), (1.0, 5.0)])
        };
        assert_near(statistics(&fit).objective, at(&fit.weights), 1e-8);
        for (c, step) in (0..3).flat_map(|c| [(c, 1e-3), (c, -1e-3)]) {
            let mut moved = fit.weights.clone();
            moved[c] = (moved[c] + step).max(0.0);
            assert!(statistics(&fit).converged && at(&moved) > at(&fit.weights) - 1e-7, "{text}");
        }
    }
}

#[test]
fn a_grammar_fits_as_the_list_of_its_candidates_does() {
    let source = grammar(
        "segments a t d\ngen = (same | d:t | t:0 | d:0)*\nfaithfulness Max = seg:0\n\
         faithfulness Ident = d:t\nmarkedness *d = d\nmarkedness *CC = [t | d] [t | d]",
        Theory::MaxEnt,
    );
    let data = data(&[
        ("adta", "ata", 30.0),
        ("adta", "atta", 9.0),
        ("adta", "adta", 5.0),
        ("ad", "at", 12.0),
        ("ad", "ad", 9.0),
        ("ad", "a", 2.0),
    ]);
    let [ours, listed] = [&source, &listing(&source, &["adta", "ad"])]
        .map(|own| own.learn(&data, &learner(|own| own.sigma = Some(3.0))).unwrap());
    assert_near(statistics(&ours).objective, statistics(&listed).objective, 1e-6);
    for c in 0..4 {
        assert_near(ours.weights[c], listed.weights[c], 1e-3);
        let errors = [&ours, &listed].map(|fit| statistics(fit).standard_errors[c]);
        assert_near(errors[0].unwrap_or(0.0), errors[1].unwrap_or(0.0), 1e-3);
    }
    assert!(statistics(&ours).standard_errors.iter().any(Option::is_some));
    assert!(ours.training.predictions.iter().any(|own| own.form == "ada" && own.observed == 0.0));
    for own in &ours.training.predictions {
        let same = listed
            .training
            .predictions
            .iter()
            .find(|p| (&p.input, &p.form) == (&own.input, &own.form));
        assert_near(own.probability, same.unwrap().probability, 1e-3);
    }
}

#[test]
fn learning_stays_where_z_is_finite() {
    // The number of insertions is geometric, and its mean of 99 puts the weight just above 0.
    let source = grammar("segments a b\ngen = same* 0:b*\nfaithfulness Dep = 0:b", Theory::MaxEnt);
    let long = format!("a{}", "b".repeat(198));
    let learner = learner(|own| own.leave_out = vec!["Dep".into()]);
    let fit = source.learn(&data(&[("a", "a", 5.0), ("a", &long, 5.0)]), &learner).unwrap();
    assert_near(fit.weights[0], (100.0 / 99_f64).ln(), 1e-5);
    assert_near(
        statistics(&fit).standard_errors[0].unwrap(),
        (10.0 * 99.0 * 100_f64).powf(-0.5),
        1e-5,
    );
    assert_eq!(statistics(&fit).ratio_tests[0].log_likelihood, f64::NEG_INFINITY);

    let free = grammar("segments a b\ngen = same* 0:b*\nmarkedness *a = a", Theory::MaxEnt);
    let error = free.learn(&data(&[("a", "a", 1.0)]), &Learner::default()).unwrap_err();
    assert!(error.to_string().contains("Z is infinite: 0:b"), "{error}");
}

#[test]
fn a_perfect_fit_of_hidden_structure_has_converged_and_names_the_weights_that_grow() {
    let source = grammar(include_str!("../../../../examples/metrics.ot"), Theory::MaxEnt);
    let forms =
        [("LL", "[L L1]"), ("HL", "[H1 L]"), ("LLL", "[L L1 L]"), ("LLLLL", "[L L2 L L1 L]")];
    let data = data(&forms.map(|(input, form)| (input, form, 1.0)));
    let fit = source.learn(&data, &Learner::default()).unwrap();
    assert!(statistics(&fit).converged && !statistics(&fit).unbounded.is_empty());
    assert!(fit.training.predictions.iter().all(|own| own.probability > 0.999));
}

#[test]
fn learned_weights_give_the_predicted_probabilities_on_any_threads() {
    let source = grammar(SYLLABLES, Theory::MaxEnt);
    let data =
        data(&[("V", "CV", 50.0), ("V", "V", 8.0), ("CVC", "CV", 40.0), ("CVC", "CV.CV", 20.0)]);
    let learner = learner(|own| (own.sigma, own.restarts) = (Some(10.0), Some(1)));
    let [fit, again] =
        [1, 3].map(|threads| on_threads(threads, || source.learn(&data, &learner).unwrap()));
    assert_eq!(fit.to_json(), again.to_json());
    let learned = source.with_weights(&fit.to_weights().unwrap()).unwrap();
    for own in &fit.training.predictions {
        assert_near(learned.probability(&own.input, &own.form).unwrap(), own.probability, 1e-4);
    }
}

#[test]
fn weights_that_the_data_do_not_fix_are_named() {
    // *A is fixed. *B only hurts a loser. *C and *D are twins. *E marks all. *F is held at 0.
    let text = "input,form,frequency,*A,*B,*C,*D,*E,*F\nx,a,20,1,,,,1,\n,b,60,,,,,1,\n,c,0,,1,,,1,\n\
                y,d,10,,,1,1,,\n,e,30,,,,,,\nz,f,30,,,,,,1\n,g,10,,,,,,\n";
    for scale in [1.0, 1e-3, 1e7] {
        let source = maxent(text);
        let scaled = source
            .frequencies()
            .into_iter()
            .map(|own| own.clone().with_frequency(own.frequency() * scale));
        let fit = source.learn(&Vec::from_iter(scaled), &Learner::default()).unwrap();
        let own = statistics(&fit);
        assert_eq!(
            (&own.unbounded[..], &own.undetermined[..]),
            (&[1][..], &[2, 3, 4][..]),
            "{scale}"
        );
        assert_eq!(own.standard_errors.iter().flatten().count(), 1);
        assert!(
            own.converged
                && fit.weights[5] == 0.0
                && fit.training.predictions[2].probability < 1e-6
        );
        assert!(fit.warnings[0].message.ends_with("without end: `*B`"));
    }
    let held = learn(&maxent(text), |own| own.sigma = Some(10.0));
    assert!(statistics(&held).unbounded.is_empty() && statistics(&held).undetermined == [2, 3, 4]);
}

#[test]
fn restarts_leave_a_local_minimum() {
    // From equal weights only the first parse of x counts, and it is at odds with y.
    let text = "input,form,hidden,frequency,*A,*B,*C\n\
                x,a,a1,1,1,,\n,a,a2,1,,30,\n,b,b1,0,,,1\ny,c,c1,1,,,2\n,d,d1,0,1,,\n";
    let source = maxent(text);
    let once = learn(&source, |own| own.restarts = Some(0));
    let again = learn(&source, |_| ());
    assert!(once.training.predictions[0].probability < 0.6, "{}", once.to_text());
    assert!(again.training.predictions[0].probability > 0.999 && statistics(&again).starts > 1);
}

#[test]
fn held_out_data_are_predicted_from_the_rest() {
    let fit =
        learn(&maxent("input,form,frequency,*A\nx,a,25,1\n,b,75,\ny,c,10,1\n,d,40,\n"), |own| {
            own.folds = Some(2)
        });
    let folds = fit.cross_validation.as_ref().unwrap();
    assert_near(folds.predictions[0].probability, 0.2, 1e-4);
    assert_near(folds.predictions[2].probability, 0.25, 1e-4);

    let test = maxent("input,form,frequency,*B,*A\nw,e,1,1,1\n,f,2,,\n,g,,1,\n");
    let fit = learn(&maxent(ODDS), |_| ()).with_test(&test, &test.frequencies()).unwrap();
    let expected = (1.0 / 16_f64).ln() + 2.0 * 0.75_f64.ln();
    assert_near(fit.test.as_ref().unwrap().log_likelihood.unwrap(), expected, 1e-3);
    let other = maxent("input,form,frequency,*B,*Z\nw,e,1,1,1\n,f,2,,\n");
    assert!(
        fit.with_test(&other, &other.frequencies())
            .unwrap_err()
            .to_string()
            .contains("`*Z` has no weight")
    );
}

#[test]
fn a_search_that_is_cut_short_or_stopped_says_so() {
    let source = maxent(ODDS);
    let fit = learn(&source, |own| own.max_iterations = 1);
    assert!(fit.has_failed() && fit.to_text().contains("before it converged"));
    assert_eq!(fit.to_json()["converged"], false);
    for theory in [Theory::MaxEnt, Theory::StochasticOt] {
        let source = table(ODDS, theory);
        let (monitor, data) = (source.limits().monitor.clone(), source.frequencies());
        source
            .learn(
                &data,
                &learner(|own| own.tokens = if theory == Theory::MaxEnt { own.tokens } else { 9 }),
            )
            .unwrap();
        assert!(monitor.progress() > 0);
        monitor.cancel();
        assert_eq!(
            source.learn(&data, &Learner::default()).unwrap_err().kind(),
            ErrorKind::Cancelled
        );
    }
}

#[test]
fn each_mistake_is_named() {
    let (listed, generated) = (maxent(ODDS), grammar(SYLLABLES, Theory::MaxEnt));
    for (source, datum, cause) in [
        (&listed, ("x", "a", -1.0), "cannot be -1"),
        (&listed, ("x", "a", f64::NAN), "cannot be NaN"),
        (&listed, ("x", "a", 0.0), "no form has a frequency above 0"),
        (&listed, ("x", "c", 1.0), "no tableau has the candidate `c` for `x`"),
        (&listed, ("q", "a", 1.0), "no tableau for `q`"),
        (&generated, ("V", "t", 1.0), "GEN makes no candidate `t` for `V`: `t` is not a segment"),
    ] {
        let error = source.learn(&data(&[datum]), &Learner::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    type Mistake = (Theory, fn(&mut Learner), &'static str);
    let mistakes: [Mistake; 10] = [
        (Theory::Ot, |_| (), "no weights to learn"),
        (Theory::MaxEnt, |own| own.sigma = Some(0.0), "sigma cannot be 0"),
        (Theory::MaxEnt, |own| own.mu = 1.0, "without sigma"),
        (Theory::MaxEnt, |own| own.priors = vec![Prior::new("*Z", 0.0, 1.0)], "no constraint `*Z`"),
        (Theory::MaxEnt, |own| own.leave_out = vec!["*Z".into()], "no constraint `*Z`"),
        (Theory::MaxEnt, |own| own.folds = Some(3), "into 3 folds"),
        (Theory::MaxEnt, |own| own.tokens = 5, "no use for a number of tokens"),
        (Theory::Hg, |own| own.sigma = Some(1.0), "no use for a prior"),
        (Theory::NoisyHg, |own| own.update = "EDCD".parse().unwrap(), "needs a strict ranking"),
        (Theory::NoisyHg, |own| own.plasticities = vec![-1.0], "must be above 0"),
    ];
    for (theory, change, cause) in mistakes {
        let error = table(ODDS, theory).learn(&listed.frequencies(), &learner(change)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
