//! The noisy theories and their learner, against Praat.

use std::process::Command;

use fsot::Theory;
use fsot::analysis::UpdateRule;

use crate::gradual::{START, after_one_mistake};
use crate::{assert_near, table};

/// The numbers that a script prints after it has read `grammar`.
fn praat(grammar: &str, script: &str) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("grammar"), grammar).unwrap();
    let opening = "random_initializeWithSeedUnsafelyButPredictably (1)\ngrammar = Read from file: \"grammar\"";
    std::fs::write(folder.path().join("script"), format!("{opening}\n{script}\n")).unwrap();
    let mut command = Command::new("praat_nogui");
    let output =
        command.args(["--no-pref-files", "--run", "script"]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).lines().map(|line| line.parse().unwrap()).collect()
}

/// An OTGrammar with the constraints C0, C1…, the inputs i0, i1… and for each the forms f0, f1….
fn file(strategy: &str, values: &[f64], tableaux: &[Vec<Vec<u8>>]) -> String {
    let mut text = format!(
        "File type = \"ooTextFile\"\nObject class = \"OTGrammar 2\"\n\n<{strategy}> 0 {}\n",
        values.len()
    );
    text.extend(
        values.iter().enumerate().map(|(c, value)| format!("\"C{c}\" {value} {value} 1\n")),
    );
    text += &format!("0 {}\n", tableaux.len());
    for (input, rows) in tableaux.iter().enumerate() {
        text += &format!("\"i{input}\" {}\n", rows.len());
        for (form, marks) in rows.iter().enumerate() {
            text += &format!(
                "\"f{form}\" {}\n",
                Vec::from_iter(marks.iter().map(u8::to_string)).join(" ")
            );
        }
    }
    text
}

fn random_tableaux(random: &mut fastrand::Rng) -> Vec<Vec<Vec<u8>>> {
    (0..4).map(|_| (0..5).map(|_| (0..4).map(|_| random.u8(0..3)).collect()).collect()).collect()
}

fn theory(strategy: &str) -> Theory {
    if strategy == "OptimalityTheory" { Theory::StochasticOt } else { Theory::NoisyHg }
}

const SHARES: &str = "To output Distributions: 40000, 2\nrows = Get number of rows\nfor row to rows\n\
                      count = Get value: row, 1\nappendInfoLine: count / 40000\nendfor";

#[test]
#[ignore = "needs Praat"]
fn every_strategy_samples_as_in_praat() {
    let random = &mut fastrand::Rng::with_seed(5);
    let strategies = "OptimalityTheory LinearOT HarmonicGrammar PositiveHG ExponentialHG MaximumEntropy ExponentialMaximumEntropy";
    for strategy in strategies.split(' ') {
        let text = file(strategy, &[2.5, 1.0, 0.0, -1.0], &random_tableaux(random));
        let (source, theirs) =
            (table(&text, theory(strategy)).with_samples(40_000).unwrap(), praat(&text, SHARES));
        assert_eq!(theirs.len(), 20);
        for (input, shares) in theirs.chunks(5).enumerate() {
            for own in source.distribution(&format!("i{input}")).unwrap().forms {
                assert_near(
                    own.probability,
                    shares[own.form[1..].parse::<usize>().unwrap()],
                    0.015,
                );
            }
        }
    }
}

#[test]
#[ignore = "needs Praat"]
fn every_update_rule_moves_as_in_praat() {
    let tableaux = [vec![vec![2, 0, 1, 0, 1], vec![0, 3, 0, 1, 1]]];
    let shared = ["Symmetric all", "Weighted uncancelled", "Weighted all"];
    let ranked = [
        "Demotion only",
        "EDCD",
        "EDCD with vacation",
        "Weighted all up, highest down",
        "Weighted all up, highest down (2012)",
        "Weighted all up, high down",
        "Weighted all up, high down (2012)",
    ];
    for (strategy, rules) in
        [("OptimalityTheory", &[&shared[..], &ranked].concat()[..]), ("LinearOT", &shared)]
    {
        for rule in rules {
            let script = format!(
                "Learn one: \"i0\", \"f0\", 0, \"{rule}\", 6, 0, \"yes\"\nfor c to 5\n\
                 value = Get ranking value: c\nappendInfoLine: value\nendfor"
            );
            let ours = after_one_mistake(theory(strategy), rule.parse::<UpdateRule>().unwrap());
            assert_eq!(
                ours,
                praat(&file(strategy, &START, &tableaux), &script),
                "{strategy}, {rule}"
            );
        }
    }
}

#[test]
#[ignore = "needs Praat"]
fn the_learner_ends_where_praat_s_does() {
    let tableaux = random_tableaux(&mut fastrand::Rng::with_seed(8));
    for strategy in ["OptimalityTheory", "LinearOT"] {
        // Praat learns from what a grammar of its own produces, and so do we.
        let teacher = file(strategy, &[12.0, 11.0, 10.0, 9.0], &tableaux);
        let pupil = file(strategy, &[100.0; 4], &tableaux);
        let script = format!(
            "pairs = To PairDistribution: 100000, 2\nfor pair to 20\nweight = Get weight: pair\nappendInfoLine: weight\nendfor\n\
             selectObject: grammar\nReset all rankings: 100\nplusObject: pairs\n\
             Learn: 2, \"Symmetric all\", 1, 20000, 0.1, 4, 0.1, \"yes\", 1\nselectObject: grammar\n{SHARES}"
        );
        let printed = praat(&teacher, &script);
        let datum = |(at, &count): (usize, &f64)| {
            fsot::analysis::Datum::new(format!("i{}", at / 5), format!("f{}", at % 5))
                .with_frequency(count)
        };
        let data = Vec::from_iter(printed[..20].iter().enumerate().map(datum));
        let fit = table(&pupil, theory(strategy))
            .learn(&data, &crate::learner(|own| own.tokens = 20_000))
            .unwrap();
        assert_eq!((fit.training.predictions.len(), printed.len()), (20, 40));
        for (own, &theirs) in fit.training.predictions.iter().zip(&printed[20..]) {
            assert_near(own.probability, theirs, 0.04);
        }
    }
}
