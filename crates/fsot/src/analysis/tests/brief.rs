//! Brief tableaux and probed arguments, against the list of all candidates.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::generated::{FINITE, grammar, inputs};
use super::oracle::rankings_that_fit;
use crate::analysis::{Algorithm, Datum, Rivals, Source};
use crate::{Candidate, Order, Violations};

proptest! {
    #![proptest_config(super::seeded(30))]

    #[test]
    fn each_constraint_has_its_most_harmonic_loser(grammar in grammar(&FINITE), input in "[ab]{1,4}") {
        let all = grammar.candidates(&input).unwrap().list(100_000).unwrap().items;
        let marks = || all.iter().map(Candidate::violations);
        let winner = marks().min().unwrap();
        let is_faithful = |one: &&Candidate| one.positions().all(|p| p.input() == p.output());
        let mut expected = BTreeSet::from([winner]);
        expected.extend(all.iter().filter(is_faithful).map(Candidate::violations).min());
        for c in 0..winner.len() {
            let argues = |own: &&Violations| {
                own[..c] == winner[..c] && own[c] > winner[c] && own.iter().zip(winner.iter()).any(|(a, b)| a < b)
            };
            expected.extend(marks().filter(argues).min());
        }
        let selection = Source::from_grammar(&grammar).select(&[&input], Rivals::Brief(99), &[] as &[&str]).unwrap();
        let json = selection.layout().unwrap().to_json();
        let rows = json["tableaux"][0]["rows"].as_array().unwrap();
        prop_assert_eq!(rows.len(), expected.len());
        for (row, &expected) in rows.iter().zip(&expected) {
            let cells = row["cells"].as_array().unwrap().iter();
            prop_assert_eq!(&Violations::from_iter(cells.map(|cell| cell["marks"].as_u64().unwrap())), expected);
            prop_assert_eq!(&row["count"], &marks().filter(|&own| own == expected).count().to_string());
            prop_assert!(all.iter().any(|one| one.violations() == expected && row["form"] == one.form()));
        }
        let looks = BTreeSet::from_iter(rows.iter().map(|row| format!("{} {}", row["form"], row["structure"])));
        prop_assert_eq!(looks.len(), rows.len());
    }

    #[test]
    fn probing_finds_the_arguments_that_listing_does(
        grammar in grammar(&[FINITE[0], FINITE[2], "(same | seg:0 | 0:seg)*"]),
        inputs in inputs(),
        pick in 0..120_usize,
    ) {
        let rankings = rankings_that_fit(&Order::unranked(5));
        let winners = |input: &str, ranking: &[usize]| {
            grammar.candidates(input).unwrap().best(ranking).unwrap().unwrap().candidates
        };
        let datum = |input: &String| Datum::new(input, winners(input, &rankings[pick]).forms(1).unwrap().items.concat());
        let (data, source) = (Vec::from_iter(inputs.iter().map(datum)), Source::from_grammar(&grammar));
        let [listed, probed] = [usize::MAX, 0].map(|most| source.rank_listing(&data, Algorithm::Recursive, most).unwrap());
        prop_assert!(probed.is_complete);
        for ranking in &rankings {
            let [by_listing, by_probing] = [&listed, &probed].map(|found| found.arguments.iter().all(|a| a.condition.holds(ranking)));
            let derives = || data.iter().all(|d| !winners(&d.input, ranking).with_form(&d.form).unwrap().is_empty());
            prop_assert!(!by_probing || derives());
            prop_assert!(listed.has_hidden_structure || by_listing == by_probing);
        }
    }
}
