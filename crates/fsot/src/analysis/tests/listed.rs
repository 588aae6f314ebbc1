//! Listed candidates: random tableaux, and small ones with known answers.

use proptest::prelude::*;

use super::oracle::Oracle;
use crate::ConstraintKind::{Faithfulness, Markedness};
use crate::analysis::{Algorithm, Datum, Rivals, Row, Source, Tableau, Tableaux};
use crate::{Constraint, ErrorKind, Limits, Order};

pub(super) const ALGORITHMS: [Algorithm; 3] =
    [Algorithm::Recursive, Algorithm::Biased, Algorithm::LowFaithfulness];
const NONE: [&str; 0] = [];

/// Tableaux from lines of `input form frequency marks`, with a digit for each constraint. A
/// constraint whose name starts with F is faithfulness.
fn source(names: &str, lines: &str) -> Source {
    let kind = |name: &str| if name.starts_with('F') { Faithfulness } else { Markedness };
    let constraints: Vec<_> =
        names.split(' ').map(|name| Constraint::new(name, kind(name))).collect();
    let lines: Vec<Vec<_>> =
        lines.split(';').map(|line| line.split_whitespace().collect()).collect();
    let row = |cells: &Vec<&str>| Row {
        structure: None,
        shares_frequency: false,
        form: cells[1].to_owned(),
        frequency: cells[2].parse().unwrap(),
        violations: cells[3].bytes().map(|digit| u64::from(digit - b'0')).collect(),
    };
    let tableau = |lines: &[Vec<&str>]| Tableau {
        input: lines[0][0].to_owned(),
        rows: lines.iter().map(row).collect(),
    };
    let tableaux = lines.chunk_by(|a, b| a[0] == b[0]).map(tableau).collect();
    let fixed = Order::unranked(constraints.len());
    Source::from_tableaux(Tableaux {
        weighing: Default::default(),
        constraints,
        tableaux,
        ranking: None,
        fixed,
    })
    .unwrap()
}

/// Few forms make hidden structure common; many make it rare.
fn random_source() -> impl Strategy<Value = Source> {
    let row = ("[a-z]", "[0001112]{5}");
    let tableaux = prop::collection::vec(prop::collection::vec(row, 1..8), 1..5);
    let rankings = ["", "M1 >> F2", "F1 >> M2, M3", "... >> M1", "M3 >> M1; F2 >> F1"];
    (tableaux, 2..27u8, prop::sample::select(rankings.to_vec())).prop_map(
        |(tableaux, forms, fixed)| {
            let lines = tableaux.iter().enumerate().flat_map(|(input, rows)| {
                rows.iter().map(move |(form, marks)| {
                    format!("i{input} f{} 0 {marks}", form.as_bytes()[0] % forms)
                })
            });
            let source = source("M1 F1 M2 F2 M3", &lines.collect::<Vec<_>>().join(";"));
            if fixed.is_empty() { source } else { source.with_fixed(fixed).unwrap() }
        },
    )
}

/// Data that are mostly contenders, so that many are consistent.
pub(super) fn pick_data(
    source: &Source,
    tableaux: &[Tableau],
    picks: &[(usize, usize)],
) -> Vec<Datum> {
    let datum = |&(input, pick): &(usize, usize)| {
        let Tableau { input, rows } = &tableaux[input % tableaux.len()];
        let contenders = source.contenders(input).unwrap().contenders;
        let form = match pick % 16 {
            0 => "zzz",
            1..4 => &rows[pick / 16 % rows.len()].form,
            _ => &contenders[pick / 16 % contenders.len()].forms[0],
        };
        Datum::new(input, form)
    };
    picks.iter().map(datum).collect()
}

pub(super) fn picks() -> impl Strategy<Value = Vec<(usize, usize)>> {
    prop::collection::vec((0..60usize, 0..9999usize), 1..5)
}

proptest! {
    #![proptest_config(super::seeded(300))]

    #[test]
    fn contenders_and_typology(source in random_source()) {
        let oracle = Oracle::new(&source, &source.tableaux().unwrap().tableaux);
        oracle.assert_contenders();
        oracle.assert_typology();
    }

    #[test]
    fn rank(source in random_source(), picks in picks()) {
        let tableaux = &source.tableaux().unwrap().tableaux;
        let data = pick_data(&source, tableaux, &picks);
        for algorithm in ALGORITHMS {
            Oracle::new(&source, tableaux).assert_rank(&data, algorithm);
        }
    }

    #[test]
    fn check(source in random_source(), picks in picks(), ranking in 0..3usize) {
        let rankings = ["F2 >> ...", "M3, F1 >> M1, M2 >> F2", "M1 >> M2; F1 + F2 >> M3"];
        for source in [source.with_ranking(rankings[ranking]).unwrap(), source] {
            let tableaux = &source.tableaux().unwrap().tableaux;
            Oracle::new(&source, tableaux).assert_check(&pick_data(&source, tableaux, &picks));
        }
    }
}

fn strata(source: &Source, algorithm: Algorithm) -> String {
    let strata = source.rank(&source.data(), algorithm).unwrap().strata;
    let names = |stratum: &Vec<usize>| {
        stratum.iter().map(|&c| &*source.constraints()[c].name).collect::<Vec<_>>().join(", ")
    };
    strata.iter().map(names).collect::<Vec<_>>().join(" >> ")
}

#[test]
fn biased_demotion_ranks_the_faithfulness_that_frees_most_markedness() {
    // F1 frees M1, F3 frees M2, and F2 frees both.
    let source = source("F1 F2 F3 M1 M2", "a w 1 00010; a l 0 11000; b w 1 00001; b l 0 01100");
    assert_eq!(strata(&source, Algorithm::Recursive), "F1, F2, F3 >> M1, M2");
    assert_eq!(strata(&source, Algorithm::Biased), "F2 >> M1, M2 >> F1, F3");
}

#[test]
fn biased_demotion_takes_a_pair_where_no_one_constraint_frees_anything() {
    let source = source("F1 F2 F3 M", "a w 1 0001; a l 0 1000; a m 0 0100; b w 1 0000; b l 0 0010");
    assert_eq!(strata(&source, Algorithm::Biased), "F1, F2 >> M >> F3");
}

#[test]
fn low_faithfulness_demotion_prefers_the_specific_and_the_autonomous() {
    let specific = source("F Fstem M", "a w 1 001; a l 0 110; b w 1 100; b l 0 001");
    assert_eq!(strata(&specific, Algorithm::LowFaithfulness), "Fstem >> M >> F");
    let rows = "a w 1 001; a l 0 110; a m 0 010; b w 1 000; b l 0 101";
    assert_eq!(strata(&source("F1 F2 M", rows), Algorithm::LowFaithfulness), "F2 >> M >> F1");
    let swapped = specific.with_faithfulness(&["M"]).unwrap();
    assert_eq!(strata(&swapped, Algorithm::Biased), "Fstem >> M >> F");
}

#[test]
fn the_most_frequent_form_is_the_datum_and_ties_are_reported() {
    let source = source("A B", "a x 7 01; a y 3 10; a z 0 01");
    let inference = source.rank(&source.data(), Algorithm::Recursive).unwrap();
    assert_eq!(inference.variants, [Datum::new("a", "y")]);
    assert_eq!(inference.ties.iter().map(|pair| &pair.loser.form).collect::<Vec<_>>(), ["z"]);
    assert_eq!(inference.conflict.unwrap().pairs, inference.ties);
    assert_eq!(inference.strata, [[0], [1]]);
}

#[test]
fn a_repeated_input_keeps_its_own_tableau() {
    let source = source("A B", "a x 1 01; a y 0 10; b x 1 00; a x 0 01; a y 1 10");
    assert_eq!(source.inputs(), ["a", "b", "a (2)"]);
    let conflict = source.rank(&source.data(), Algorithm::Recursive).unwrap().conflict.unwrap();
    assert_eq!(conflict.data, [Datum::new("a", "x"), Datum::new("a (2)", "y")]);
}

#[test]
fn rows_are_the_contenders_or_the_next_best_and_the_named() {
    let source = source("A B", "a bounded 0 11; a second 0 20; a worst 0 22; a best 0 02");
    let forms = |rivals, named: &[&str]| {
        let rows = source.select(&["/a/"], rivals, named)?.tableaux.tableaux.remove(0).rows;
        crate::Result::Ok(rows.into_iter().map(|row| row.form).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(forms(Rivals::Contenders, &[]).unwrap(), "best second");
    assert_eq!(forms(Rivals::NextBest(1), &["worst", "best"]).unwrap(), "best bounded worst");
    assert_eq!(forms(Rivals::NextBest(9), &[]).unwrap(), "best bounded second worst");
    assert_eq!(forms(Rivals::Listed, &[]).unwrap(), "bounded second worst best");
    assert_eq!(forms(Rivals::Contenders, &["absent"]).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn two_rankings_are_compared() {
    let first = source("A B", "a x 0 01; a y 0 10; b x 0 00; b y 0 10; c x 0 10; c y 0 01");
    let second = first.with_ranking("B >> A").unwrap();
    let comparison = first.compare(&second, &["a", "b", "c", "d"], 9).unwrap();
    let differences = comparison
        .differences
        .iter()
        .map(|d| format!("{} {} {}", d.input, d.first[0], d.second[0]));
    assert_eq!(differences.collect::<Vec<_>>(), ["a x y", "c y x"]);
    assert_eq!((comparison.inputs, comparison.skipped.len(), comparison.is_cut), (3, 1, false));
    assert!(first.compare(&second, &first.inputs(), 1).unwrap().is_cut);
}

#[test]
fn fixed_rankings_must_agree() {
    let source = source("A B C", "a x 0 010").with_fixed("... >> A").unwrap();
    assert_eq!(source.typology(&["a"]).unwrap().rankings, 2u8.into());
    assert_eq!(source.with_fixed("A >> C").unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(source.with_fixed("A >> D").unwrap_err().kind(), ErrorKind::Grammar);
}

/// Each input is decided by two constraints of its own, so there are 2^`inputs` languages.
fn independent(inputs: usize) -> Source {
    let names: Vec<_> = (0..2 * inputs).map(|c| format!("C{c}")).collect();
    let line = |c: usize| {
        format!("i{} f{c} 0 {}1{}", c / 2, "0".repeat(c), "0".repeat(2 * inputs - c - 1))
    };
    source(&names.join(" "), &(0..2 * inputs).map(line).collect::<Vec<_>>().join(";"))
}

#[test]
fn numbers_of_rankings_pass_a_machine_word() {
    let source = independent(70);
    let typology = source.typology(&source.inputs()[65..]).unwrap();
    let all: num_bigint::BigUint = (1..=140u32).product();
    assert!(typology.languages.iter().all(|language| language.rankings == &all / 32u8));
    assert_eq!(typology.rankings, all);
}

#[test]
fn an_exploding_typology_is_refused_and_cancelled_work_stops() {
    let source = independent(40).with_limits(Limits { results: 1_000, ..Limits::default() });
    let error = source.typology(&source.inputs()).unwrap_err();
    assert!(error.to_string().contains("more than 1000 languages"), "{error}");
    assert!(source.limits().monitor.progress() > 40);
    source.limits().monitor.cancel();
    let data = [Datum::new("i0", "f0")];
    let errors = [
        source.typology(&["i0"]).unwrap_err(),
        source.rank(&data, Algorithm::Recursive).unwrap_err(),
        source.check(&data).unwrap_err(),
        source.select(&["i0"], Rivals::Contenders, &NONE).unwrap_err(),
        source.compare(&source, &["i0"], 1).unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::Cancelled));
}
