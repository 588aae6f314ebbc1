//! Random small grammars.

use proptest::prelude::*;

use super::listed::{ALGORITHMS, pick_data, picks};
use super::oracle::{Oracle, rankings_that_fit};
use crate::analysis::{Datum, Rivals, Row, Source, Tableau};
use crate::{Candidates, Grammar, Order};

const CONSTRAINTS: [&str; 11] = [
    "markedness = a",
    "markedness = b b",
    "markedness = strong",
    "markedness = weak weak",
    "markedness = [b strong] / _ #",
    "markedness = a unless strong _",
    "markedness = weak / # _",
    "markedness = seg before each strong",
    "faithfulness = a:b | b:a",
    "faithfulness = seg:0",
    "faithfulness = b:0 | a:b",
];
pub(super) const FINITE: [&str; 3] =
    ["(same | seg:0)*", "(same | a:b)* (0:a)?", "(same | b:a | a:0)*"];

/// Four constraints and Dep. Unless the beat is shown, it is hidden structure.
pub(super) fn grammar(generators: &[&'static str]) -> impl Strategy<Value = Grammar> + use<> {
    let constraints = prop::sample::subsequence(CONSTRAINTS.to_vec(), 4).prop_shuffle();
    let parts = (prop::sample::select(generators.to_vec()), constraints, any::<bool>());
    parts.prop_map(|(generator, constraints, is_shown)| {
        let mut text = format!("segments a b\ntier beat = weak strong\ngen = {generator}\n");
        text += "faithfulness Dep = 0:seg\n";
        for (index, constraint) in constraints.iter().enumerate() {
            text += &(constraint.replacen('=', &format!("C{index} ="), 1) + "\n");
        }
        Grammar::new(&(text + if is_shown { "show \"'\" / _ strong" } else { "" })).unwrap()
    })
}

pub(super) fn inputs() -> impl Strategy<Value = Vec<String>> {
    prop::collection::btree_set("[ab]{1,3}", 1..4).prop_map(Vec::from_iter)
}

fn rows(candidates: &Candidates) -> Vec<Row> {
    let listing = candidates.list(10_000).unwrap();
    assert!(!listing.is_cut);
    listing.items.iter().map(|c| crate::analysis::pool::row(c.form(), c.violations())).collect()
}

fn all_candidates(source: &Source, inputs: &[String]) -> Vec<Tableau> {
    let of = |input: &String| rows(&source.grammar().unwrap().candidates(input).unwrap());
    inputs.iter().map(|input| Tableau { input: input.clone(), rows: of(input) }).collect()
}

proptest! {
    #![proptest_config(super::seeded(24))]

    #[test]
    fn contenders_and_typology(grammar in grammar(&FINITE), inputs in inputs()) {
        let free = Source::from_grammar(&grammar);
        for source in [free.with_fixed("C2 >> C0, Dep").unwrap(), free] {
            let tableaux = all_candidates(&source, &inputs);
            Oracle::new(&source, &tableaux).assert_contenders();
            Oracle::new(&source, &tableaux).assert_typology();
        }
    }

    #[test]
    fn typology_over_infinitely_many(grammar in grammar(&["(same | seg:0 | 0:seg)*"]), inputs in inputs()) {
        let rankings = rankings_that_fit(&Order::unranked(5));
        let winners = |input: &String| {
            let all = grammar.candidates(input).unwrap();
            let each = rankings.iter().flat_map(|r| rows(&all.best(r).unwrap().unwrap().candidates));
            Tableau { input: input.clone(), rows: each.collect() }
        };
        let (source, tableaux) = (Source::from_grammar(&grammar), Vec::from_iter(inputs.iter().map(winners)));
        Oracle::new(&source, &tableaux).assert_contenders();
        Oracle::new(&source, &tableaux).assert_typology();
    }

    #[test]
    fn rank(grammar in grammar(&FINITE), inputs in inputs(), picks in picks(), algorithm in 0..3usize) {
        let free = Source::from_grammar(&grammar);
        for source in [free.with_fixed("C2 >> C0").unwrap(), free] {
            let tableaux = all_candidates(&source, &inputs);
            let data = pick_data(&source, &tableaux, &picks);
            Oracle::new(&source, &tableaux).assert_rank(&data, ALGORITHMS[algorithm]);
        }
    }

    #[test]
    fn check(grammar in grammar(&FINITE), inputs in inputs(), picks in picks()) {
        let total = Source::from_grammar(&grammar);
        for source in [total.with_ranking("C3, C1 >> C0 + Dep, C2").unwrap(), total] {
            let tableaux = all_candidates(&source, &inputs);
            Oracle::new(&source, &tableaux).assert_check(&pick_data(&source, &tableaux, &picks));
        }
    }

    #[test]
    fn the_next_best_are_the_first_in_order(grammar in grammar(&FINITE), input in "[ab]{1,3}") {
        let source = Source::from_grammar(&grammar);
        let mut all = rows(&grammar.candidates(&input).unwrap());
        all.sort_by_key(|row| (row.violations.clone(), row.form.len(), row.form.clone()));
        all.dedup();
        all.truncate(4 + all.iter().filter(|row| row.violations == all[0].violations).count());
        let chosen = source.select(&[input], Rivals::NextBest(4), &[] as &[&str]).unwrap();
        prop_assert_eq!(&chosen.tableaux.tableaux[0].rows, &all);
    }

    #[test]
    fn the_shortest_differences_are_found(grammar in grammar(&FINITE), form_limit in 1..3usize) {
        let other = grammar.with_ranking("C3 >> C2 >> ...").unwrap();
        let forms = |grammar: &Grammar, input: &str| grammar.derive(input).unwrap().winners().forms(999).unwrap().items;
        let mut expected = grammar.inputs_up_to(3).unwrap();
        expected.retain(|input| forms(&grammar, input) != forms(&other, input));
        let shortest = expected.first().map(String::len);
        expected.retain(|input| Some(input.len()) == shortest);
        let first = Source::from_grammar(&grammar).with_form_limit(form_limit);
        let found = first.compare_up_to(&Source::from_grammar(&other), 3, 99).unwrap().differences;
        prop_assert_eq!(Vec::from_iter(found.into_iter().map(|found| found.input)), expected);
    }
}

#[test]
fn infinitely_many_tied_winners_are_compared_exactly() {
    let source = |generator: &str| {
        let text = format!("segments a b\ngen = {generator}\nmarkedness *a = a");
        Source::from_grammar(&Grammar::new(&text).unwrap())
    };
    let differs = |other| {
        !source("same (0:b)*").compare(&source(other), &["a"], 1).unwrap().differences.is_empty()
    };
    assert!(!differs("same (0:b 0:b)* (0:b)?"));
    assert!(differs("same (0:b){0,500}"));
}

#[test]
fn a_form_is_taken_as_heard_only_if_no_candidate_prints_as_it() {
    let text = "segments a\ntier place = first later\ngen = same*\nrequire first seg*\n\
                markedness *later = later\nmarkedness *first = first\nshow \".\" / seg _ first";
    let dotted = Source::from_grammar(&Grammar::new(text).unwrap());
    assert_eq!(dotted.check(&[Datum::new("aa", "aa")]).unwrap().failures(false), 1);
    assert_eq!(dotted.check(&[Datum::new("aa", "[aa]")]).unwrap().failures(true), 0);
}
