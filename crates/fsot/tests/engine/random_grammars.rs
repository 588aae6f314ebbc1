//! Random grammars against the brute-force evaluator.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsot::{Candidate, Candidates, Grammar, Order};

use crate::compile;
use crate::oracle::{Analysis, Constraint, In, Pos, SEGMENTS, TIER, random_analysis, random_input};

pub fn seeds() -> std::ops::Range<u64> {
    crate::seeds::seeds(60)
}

fn positions(candidate: &Candidate) -> Vec<Pos> {
    let index = |names: &[&str], name: &str| names.iter().position(|known| *known == name).unwrap();
    let convert = |at: fsot::Position<'_>| {
        let tiers: BTreeMap<_, _> =
            at.tiers().filter_map(|(tier, value)| Some((tier, value?))).collect();
        let value = |tier: &str| tiers.get(tier).map(|value| index(&TIER, value));
        let input = |segment| In {
            segment: index(&SEGMENTS, segment),
            value: value("in:t"),
            is_root: tiers.get("in:morpheme") == Some(&"root"),
        };
        Pos {
            input: at.input().map(input),
            output: at.output().map(|segment| (index(&SEGMENTS, segment), value("t").unwrap())),
        }
    };
    candidate.positions().map(convert).collect()
}

pub fn members(candidates: &Candidates) -> BTreeSet<Vec<Pos>> {
    candidates.list(10_000).unwrap().items.iter().map(positions).collect()
}

fn permutations(count: usize) -> Vec<Vec<usize>> {
    let insert = |order: &Vec<usize>| {
        Vec::from_iter((0..count).map(|at| [&order[..at], &[count - 1], &order[at..]].concat()))
    };
    if count == 0 {
        vec![Vec::new()]
    } else {
        permutations(count - 1).iter().flat_map(insert).collect()
    }
}

pub struct Case {
    pub analysis: Analysis,
    pub grammar: Grammar,
    pub input: String,
    /// The candidates with at most one insertion, and their marks.
    pub table: BTreeMap<Vec<Pos>, Vec<u64>>,
}

/// Prints the case if an assertion fails.
impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}input: {}", self.analysis, self.input);
        }
    }
}

pub fn each_case(is_bounded: bool, check: impl Fn(&Case, &Candidates, &mut Rng)) {
    let mut checked = 0;
    for seed in seeds() {
        let random = &mut Rng::with_seed(seed);
        let analysis = Analysis { insertions_are_bounded: is_bounded, ..random_analysis(random) };
        let (grammar, (input, orders)) =
            (compile(&analysis.to_string()), random_input(random, &analysis, 4));
        let Some(all) = analysis.candidates(&orders) else { continue };
        let table = all
            .into_iter()
            .map(|candidate| (candidate.clone(), analysis.violations(&candidate)))
            .collect();
        let case = Case { analysis, grammar, input, table };
        match case.grammar.candidates(&case.input) {
            Ok(candidates) => check(&case, &candidates, random),
            Err(error) => assert!(
                case.table.is_empty() && error.to_string().contains("removed by"),
                "{error}"
            ),
        }
        checked += usize::from(!case.table.is_empty());
    }
    assert!(checked > seeds().count() / 2, "only {checked} cases were small enough");
}

#[test]
fn candidates_forms_and_marks_are_those_of_brute_force() {
    each_case(true, |case, candidates, random| {
        assert_eq!(candidates.count().unwrap().to_u64(), Some(case.table.len() as u64));
        let listed = candidates.list(10_000).unwrap().items;
        assert!(listed.is_sorted_by_key(|candidate| candidate.positions().len()));
        assert!(BTreeSet::from_iter(listed.iter().map(positions)).iter().eq(case.table.keys()));
        for candidate in &listed {
            let string = positions(candidate);
            assert_eq!(candidate.violations()[..], case.table[&string], "{string:?}");
            assert_eq!(candidate.form(), case.analysis.form(&string));
        }
        let forms = BTreeSet::from_iter(
            listed.iter().map(|candidate| (candidate.form().len(), candidate.form())),
        );
        assert!(
            candidates.forms(10_000).unwrap().items.iter().eq(forms.iter().map(|(_, form)| form))
        );

        let chosen = &listed[random.usize(..listed.len())];
        let alike = case.table.keys().filter(|string| case.analysis.form(string) == chosen.form());
        let named = candidates.with_form(chosen.form()).unwrap();
        assert!(members(&named).iter().eq(alike));
        assert_eq!(
            members(&candidates.without(&named).unwrap()),
            &members(candidates) - &members(&named)
        );
        let mut actual = chosen.marks().unwrap().into_iter();
        for constraint in &case.analysis.constraints {
            for (expected, actual) in
                constraint.marks(&positions(chosen)).into_iter().zip(&mut actual)
            {
                assert!(
                    matches!(constraint, Constraint::Transducer(_)) || expected == actual,
                    "{chosen:?}"
                );
            }
        }
    });
}

#[test]
fn winners_and_contenders_are_those_of_brute_force() {
    each_case(true, |case, candidates, random| {
        let degree = case.grammar.constraints().len();
        let best_under = |order: &Vec<usize>| {
            case.table
                .values()
                .min_by_key(|marks| Vec::from_iter(order.iter().map(|&c| marks[c])))
                .unwrap()
        };
        let assert_optima = |optima: &[fsot::Optimum], orders: &[Vec<usize>]| {
            let expected = BTreeSet::from_iter(orders.iter().map(best_under));
            assert_eq!(
                Vec::from_iter(optima.iter().map(|optimum| optimum.violations.to_vec())),
                Vec::from_iter(expected.into_iter().cloned())
            );
            for optimum in optima {
                let tied =
                    case.table.iter().filter(|(_, marks)| marks[..] == optimum.violations[..]);
                assert!(members(&optimum.candidates).iter().eq(tied.map(|(string, _)| string)));
            }
        };
        assert_optima(case.grammar.derive(&case.input).unwrap().optima(), &[(0..degree).collect()]);
        if degree <= 5 {
            let mut order = Order::unranked(degree);
            for _ in 0..random.usize(..3) {
                let _ = order.insert(random.usize(..degree), random.usize(..degree));
            }
            let mut fitting = permutations(degree);
            fitting.retain(|total| {
                (0..degree).all(|i| (0..i).all(|j| !order.dominates(total[i], total[j])))
            });
            assert_optima(&candidates.contenders(&order).unwrap(), &fitting);
            assert_optima(candidates.best(&fitting[0]).unwrap().as_slice(), &fitting[..1]);
        }
    });
}

#[test]
fn with_unbounded_insertion_no_listed_candidate_beats_or_escapes_the_winners() {
    each_case(false, |case, candidates, _| {
        let derivation = case.grammar.derive(&case.input).unwrap();
        let best = derivation.optima()[0].violations.to_vec();
        let listing = derivation.winners().list(500).unwrap();
        let listed = Vec::from_iter(listing.items.iter().map(positions));
        for winner in
            listed.iter().step_by(listed.len().div_ceil(20)).filter(|winner| winner.len() < 10)
        {
            assert!(case.analysis.is_candidate(winner));
            assert_eq!(case.analysis.violations(winner), best);
        }
        for (string, marks) in &case.table {
            assert!(
                *marks > best || (*marks == best && listed.contains(string)),
                "{string:?} has {marks:?}"
            );
        }
        let degree = best.len();
        if degree <= 4 {
            let contenders = candidates.contenders(&Order::unranked(degree)).unwrap();
            let each_best = permutations(degree)
                .into_iter()
                .map(|order| candidates.best(&order).unwrap().unwrap().violations);
            assert!(
                BTreeSet::from_iter(each_best)
                    .iter()
                    .eq(contenders.iter().map(|optimum| &optimum.violations))
            );
        }
    });
}
