//! Harmonic Grammar and MaxEnt: known answers, and random grammars against brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsot::analysis::{Datum, Rivals, Source, Verdict};
use fsot::{Deriver, Grammar, Theory};

use crate::random_grammars::{each_case, members};
use crate::{compile, example, refusal, winners};

const PAIRS: &str = "segments d t a\ngen = (same | d:t)*\nfaithfulness Ident = d:t
markedness Lyman = d before each d\nweights Ident 3, Lyman 2";
const CV: &str = "Onset 3, NoCoda 2, Max 1.5, Dep-V 2.5, Dep-C 1";

fn maxent(grammar: &Grammar, weights: &str) -> Source {
    Source::from_grammar(
        &grammar.with_weights(weights).unwrap().with_theory(Theory::MaxEnt).unwrap(),
    )
}

fn assert_near(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-9, "{actual} is not {expected}");
}

fn weighted(grammar: &Grammar, weights: &[u64]) -> String {
    let each = grammar
        .constraints()
        .iter()
        .zip(weights)
        .map(|(own, weight)| format!("{} {weight}e-1", own.name));
    Vec::from_iter(each).join(", ")
}

fn random_weights(grammar: &Grammar, random: &mut Rng, choices: &[u64]) -> Vec<u64> {
    grammar.constraints().iter().map(|_| choices[random.usize(..choices.len())]).collect()
}

fn cost(weights: &[u64], marks: &[u64]) -> u64 {
    weights.iter().zip(marks).map(|(weight, marks)| weight * marks).sum()
}

#[test]
fn weights_give_a_winner_that_no_ranking_gives() {
    let grammar = compile(PAIRS);
    assert_eq!(winners(&grammar, "dadad"), ["dadat", "datad", "tadad"]);
    assert_eq!(grammar.derive("dadad").unwrap().harmony(), Some(-5.0));
    assert_eq!(winners(&grammar.with_theory(Theory::Ot).unwrap(), "dadad"), ["dadad"]);
    assert_eq!(grammar.with_ranking("Lyman >> Ident").unwrap().theory(), Theory::Ot);
    assert_eq!(compile(&format!("{PAIRS}\nranking Lyman >> Ident")).theory(), Theory::Ot);
}

#[test]
fn decimal_weights_tie_exactly() {
    let grammar = compile(
        "segments d t a\ngen = (same | d:t)*\nfaithfulness Ident = d:t\nmarkedness *Voice = d\nmarkedness *Final = d / _ #",
    );
    for (weight, forms) in [
        ("0.3", &["ad", "at"][..]),
        ("0.30000000000000001", &["ad"]),
        ("0.29999999999999999", &["at"]),
    ] {
        let grammar =
            grammar.with_weights(&format!("Ident {weight}, *Voice 0.1, *Final 0.2")).unwrap();
        assert_eq!(winners(&grammar, "ad"), forms);
        assert_eq!(Deriver::new(&grammar).forms("ad", 9).unwrap().items, forms);
    }
}

#[test]
fn the_new_keywords_are_still_names_and_segments() {
    let grammar = compile(
        "segments noise theory\nclass weights = noise\nmarkedness noise = weights\nfaithfulness theory = [!same]\ngen = (seg:seg)*\nweights noise 2,\n  theory 1\nnoise 3",
    );
    assert_eq!(winners(&grammar, "noise"), ["theory"]);
    assert_eq!(Source::from_grammar(&grammar).noise(), 3.0);
}

#[test]
fn whole_weights_are_drawn_as_the_papers_cull() {
    let pruned = |grammar: &Grammar| grammar.draw(fsot::formats::Stage::Pruned("dadad"));
    let dot = pruned(&compile(PAIRS)).unwrap().to_dot();
    assert!(dot.contains("label=\"5\"") && !dot.contains("label=\"6\""), "{dot}");
    assert!(refusal(pruned(&compile(&format!("{PAIRS}.5")))).contains("whole weights"));
}

#[test]
fn mistakes_in_weights_have_their_place() {
    for (statement, cause, column) in [
        ("weights Max 1, Dep -2", "negative weight", 19),
        ("weights Max 1, Dap 2", "`Dap`", 15),
        ("weights Max, Dep 2", "no weight follows `Max`", 8),
        ("weights Max 1, Max 2", "two weights", 15),
        ("theory harmonic", "no theory", 7),
        ("noise -1", "noise cannot be", 6),
    ] {
        let error =
            Grammar::new(&format!("segments a\nuse faithfulness\n{statement}")).unwrap_err();
        let (diagnostic, place) =
            (&error.diagnostics()[0], error.diagnostics()[0].place.as_ref().unwrap());
        assert!(diagnostic.message.contains(cause), "{error}");
        assert_eq!((place.line, place.columns.start), (3, column), "{error}");
    }
    let unweighted = example("cv").with_theory(Theory::Hg).unwrap();
    assert!(refusal(unweighted.derive("V")).contains("needs weights"));
}

#[test]
fn maxent_sums_over_infinitely_many_candidates() {
    let cv = example("cv");
    for (input, log_z, forms) in [
        ("V", -0.3285940328, [("CV", 0.5390669429), ("", 0.3099308821), ("V", 0.0716881607)]),
        (
            "CVC",
            -0.3556808165,
            [("CV", 0.3988363800), ("CVC", 0.2733836478), ("CV.CV", 0.2006734045)],
        ),
    ] {
        let source = maxent(&cv, CV).with_form_limit(3);
        let found = source.distribution(input).unwrap();
        assert_near(found.log_z.unwrap(), log_z);
        assert_near(found.rest, 1.0 - forms.iter().map(|form| form.1).sum::<f64>());
        for (outcome, (form, probability)) in found.forms.iter().zip(forms) {
            assert_eq!(outcome.form, form);
            assert_near(outcome.probability, probability);
            assert_near(source.probability(input, form).unwrap(), probability);
        }
    }
    let even = |weight: f64| {
        maxent(
            &cv,
            &CV.split(", ")
                .map(|own| format!("{} {weight},", own.split(' ').next().unwrap()))
                .collect::<String>(),
        )
        .with_form_limit(1)
    };
    assert_near(even(1.0).distribution("CCVCC").unwrap().log_z.unwrap(), 3.6263440513);
    assert_near(even(0.51).distribution("V").unwrap().log_z.unwrap(), 8.9406421770);
    let endless = refusal(even(0.5).distribution("V"));
    assert!(endless.contains("Z is infinite: [0:") && endless.contains("Dep-V"), "{endless}");
}

#[test]
fn large_weights_and_long_words_do_not_underflow() {
    // The cheap start leads nowhere, so the path that counts is e^5000 behind it for a while.
    let grammar = compile("segments a b c\ngen = (same | a:c)*\nforbid a b\nfaithfulness Id = a:c");
    let found = maxent(&grammar, "Id 5000").distribution("aab").unwrap();
    assert_eq!((found.log_z, &*found.forms[0].form), (Some(-5000.0), "acb"));
    assert_near(found.forms[1].log_probability, -5000.0);
    let long =
        maxent(&grammar, "Id 0.1").with_form_limit(1).distribution(&"a".repeat(5_000)).unwrap();
    let each = (-0.1_f64).exp().ln_1p();
    assert!((long.log_z.unwrap() - 5e3 * each).abs() < 1e-7);
    assert!((long.forms[0].log_probability + 5e3 * each).abs() < 1e-7);
}

#[test]
fn silent_insertions_are_summed_into_their_forms() {
    let grammar =
        compile("segments a x\ngen = (same | 0:x)*\nfaithfulness Dep = 0:x\nshow \"\" for x");
    let found = maxent(&grammar, "Dep 1").distribution("a").unwrap();
    assert_eq!((found.forms.len(), found.rest), (1, 0.0));
    assert_near(found.forms[0].probability, 1.0);
    assert_near(found.log_z.unwrap(), -2.0 * (-(-1.0_f64).exp()).ln_1p());
}

#[test]
fn what_cannot_be_exact_is_refused_with_the_reason() {
    let pairs = compile("segments a\ngen = (same | 0:a)*\nmarkedness P = a before each a");
    assert!(refusal(maxent(&pairs, "P 1").distribution("a")).contains("`P` counts pairs"));
    let malay = example("malay");
    let weights = weighted(&malay, &vec![10; malay.constraints().len()]);
    assert!(refusal(maxent(&malay, &weights).distribution("waŋi-RED")).contains("with RED"));
}

#[test]
fn a_weight_of_zero_lets_infinitely_many_tie() {
    let free = example("cv").with_weights("Onset 1, NoCoda 1, Max 1, Dep-V 0, Dep-C 0").unwrap();
    let derivation = free.derive("V").unwrap();
    assert!(derivation.winners().count().unwrap().is_infinite());
    assert!(derivation.to_text(2).unwrap().contains("with still other marks are not listed"));
}

/// Weights that grow fast enough are a ranking.
#[test]
fn steep_weights_agree_with_the_ranking_on_textbook_grammars() {
    for (name, input) in [
        ("adaptation", "s t r a j k"),
        ("balangao", "RED-tagtag"),
        ("tagalog", "<um>gradwet"),
        ("finnish", "opiskelija"),
        ("mende", "nikili LHL"),
    ] {
        let ranked = example(name);
        let ranked = ranked.with_ranking(&ranked.ranking().names().join(" >> ")).unwrap();
        let power = |at: usize| 10_f64.powi(8) / 16_f64.powi(at as i32);
        let each = ranked
            .constraints()
            .iter()
            .enumerate()
            .map(|(at, own)| format!("{} {:.0e}", own.name, power(at)));
        let steep = ranked.with_weights(&Vec::from_iter(each).join(", ")).unwrap();
        assert_eq!(winners(&steep, input), winners(&ranked, input), "{name}");
    }
}

#[test]
fn tableaux_and_checks_follow_the_weights() {
    let (cv, none) = (example("cv"), [""; 0]);
    let text = |source: &Source| {
        source
            .select(&["CVC"], Rivals::Brief(4), &none)
            .unwrap()
            .layout()
            .unwrap()
            .without_notes()
            .to_text()
    };
    let (hg, maxent) = (Source::from_grammar(&cv.with_weights(CV).unwrap()), maxent(&cv, CV));
    assert!(
        text(&hg).contains("☞ CV     │        │  1  │       │ -1.5 │\n  CVC    │   1    │"),
        "{}",
        text(&hg)
    );
    assert!(
        text(&maxent).ends_with("  all others │        │     │       │      │ 0.127 │\n"),
        "{}",
        text(&maxent)
    );
    let data = [Datum::new("CVC", "CV"), Datum::new("CVC", "CVC"), Datum::new("CV", "V")];
    let passes = |source: &Source| {
        Vec::from_iter(
            source.check(&data).unwrap().verdicts.iter().map(|(_, own)| own.passes(true)),
        )
    };
    assert_eq!((passes(&hg), passes(&maxent)), (vec![true, false, false], vec![true, true, false]));
    let bounded = &hg.check(&data).unwrap().verdicts[2].1;
    assert!(matches!(bounded, Verdict::Loses { bounded_by, .. } if bounded_by[0].form == "CV"));
}

#[test]
fn harmonic_winners_are_those_of_brute_force() {
    each_case(true, |case, _, random| {
        let weights = random_weights(&case.grammar, random, &[0, 1, 2, 3, 3, 70]);
        let grammar = case.grammar.with_weights(&weighted(&case.grammar, &weights)).unwrap();
        let least = case.table.values().map(|marks| cost(&weights, marks)).min().unwrap();
        let best =
            Vec::from_iter(case.table.iter().filter(|(_, marks)| cost(&weights, marks) == least));
        for derivation in [
            grammar.derive(&case.input).unwrap(),
            Deriver::new(&grammar).derive(&case.input).unwrap(),
        ] {
            assert!(
                members(derivation.winners()).iter().eq(best.iter().map(|(string, _)| *string))
            );
            assert_near(derivation.harmony().unwrap(), least as f64 / -10.0);
            let marks = BTreeSet::from_iter(best.iter().map(|(_, marks)| marks.to_vec()));
            assert!(
                derivation
                    .optima()
                    .iter()
                    .map(|own| own.violations.to_vec())
                    .eq(marks.into_iter().take(64))
            );
        }
    });
}

#[test]
fn sums_and_probable_forms_are_those_of_brute_force() {
    let refused = std::cell::Cell::new(0);
    each_case(true, |case, _, random| {
        let weights = random_weights(&case.grammar, random, &[0, 3, 10, 25]);
        let source = maxent(&case.grammar, &weighted(&case.grammar, &weights)).with_form_limit(6);
        let mut masses: BTreeMap<String, f64> = BTreeMap::new();
        for (string, marks) in &case.table {
            *masses.entry(case.analysis.form(string)).or_default() +=
                (cost(&weights, marks) as f64 / -10.0).exp();
        }
        let found = match source.distribution(&case.input) {
            Err(error) if error.to_string().contains("many readings") => {
                return refused.set(refused.get() + 1);
            }
            found => found.unwrap(),
        };
        let (z, mut sorted) =
            (masses.values().sum::<f64>(), Vec::from_iter(masses.values().copied()));
        sorted.sort_by(|a, b| b.total_cmp(a));
        assert_near(found.log_z.unwrap(), z.ln());
        assert_eq!(found.forms.len(), sorted.len().min(6));
        for (outcome, mass) in found.forms.iter().zip(sorted) {
            assert_near(outcome.probability, mass / z);
            assert_near(outcome.probability, masses[&outcome.form] / z);
        }
        let (form, mass) = masses.iter().nth(random.usize(..masses.len())).unwrap();
        assert_near(source.probability(&case.input, form).unwrap(), mass / z);
    });
    assert!(
        10 * refused.get() < crate::random_grammars::seeds().count(),
        "{} were refused",
        refused.get()
    );
}

/// With heavy weights on insertion, the candidates that can be listed have nearly all of Z.
#[test]
fn sums_over_cycles_are_those_of_long_lists() {
    let grammar = compile(
        "segments a b\ngen = (same | a:0 | 0:a | 0:b)*\nfaithfulness Dep = 0:seg\nfaithfulness Max = a:0\nmarkedness Twins = a a | b b\nmarkedness Far = a / _ seg* b b\nshow \".\" / a _ b",
    );
    let listed = grammar.candidates("ab").unwrap().list(6_000).unwrap().items;
    for seed in 0..10 {
        let random = &mut Rng::with_seed(seed);
        let weights = [random.u64(60..90), random.u64(..30), random.u64(..30), random.u64(..30)];
        let mut masses: BTreeMap<&str, f64> = BTreeMap::new();
        for candidate in &listed {
            *masses.entry(candidate.form()).or_default() +=
                (cost(&weights, candidate.violations()) as f64 / -10.0).exp();
        }
        let found = maxent(&grammar, &weighted(&grammar, &weights))
            .with_form_limit(8)
            .distribution("ab")
            .unwrap();
        let z = masses.values().sum::<f64>();
        assert_near(found.log_z.unwrap(), z.ln());
        found.forms.iter().for_each(|own| assert_near(own.probability, masses[&*own.form] / z));
    }
}
