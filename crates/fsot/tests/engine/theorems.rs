//! The paper's theorems and the other operations, on random automata with cycles.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fsot::Limits;
use fsot::automata::{Automaton, Label, StateId};

const STATES: usize = 5;

type Path = (Vec<u16>, StateId, Vec<u64>);

fn random_automaton(random: &mut Rng, degree: usize) -> Automaton {
    let mut automaton = Automaton::new(degree);
    let states: Vec<_> =
        [StateId::INITIAL].into_iter().chain((1..STATES).map(|_| automaton.add_state())).collect();
    let marks = |random: &mut Rng| (0..degree).map(|_| random.u64(..5) / 2).collect();
    for _ in 0..random.usize(3..10) {
        let label = Label::new([(0..2).filter(|_| random.u8(..3) > 0).collect::<Vec<_>>()]);
        let (source, target) = (states[random.usize(..STATES)], states[random.usize(..STATES)]);
        automaton.add_arc(source, label, marks(random), target).unwrap();
    }
    for _ in 0..2 {
        automaton.set_final(states[random.usize(..STATES)], marks(random)).unwrap();
    }
    automaton
}

fn sum(a: &[u64], b: &[u64]) -> Vec<u64> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

/// Every path from the initial state with at most `length` arcs.
fn paths(automaton: &Automaton, length: usize) -> BTreeSet<Path> {
    let mut all = BTreeSet::from([(Vec::new(), StateId::INITIAL, vec![0; automaton.degree()])]);
    for _ in 0..length {
        for (string, state, marks) in all.clone() {
            for arc in automaton.arcs(state) {
                for symbol in arc.label.symbols() {
                    all.insert((
                        [&string[..], &symbol].concat(),
                        arc.target,
                        sum(&marks, &arc.marks),
                    ));
                }
            }
        }
    }
    all
}

/// The accepted strings of at most `length` symbols, each with its best marks.
fn language(automaton: &Automaton, length: usize) -> BTreeMap<Vec<u16>, Vec<u64>> {
    let accepted =
        |(string, state, marks): Path| Some((string, sum(&marks, automaton.final_marks(state)?)));
    let readings: BTreeSet<_> = paths(automaton, length).into_iter().filter_map(accepted).collect();
    let mut best = BTreeMap::new();
    for (string, marks) in readings {
        best.entry(string).or_insert(marks);
    }
    best
}

fn each_seed(check: impl Fn(&mut Rng, &Limits)) {
    (0..300).for_each(|seed| check(&mut Rng::with_seed(seed), &Limits::default()));
}

#[test]
fn theorem_16_each_label_is_the_harmony_of_the_best_path() {
    each_seed(|random, limits| {
        let automaton = random_automaton(random, 2);
        let (labels, all) = (automaton.label_nodes(limits).unwrap(), paths(&automaton, STATES));
        for state in automaton.states() {
            let best = all.iter().filter(|path| path.1 == state).map(|path| &path.2[..]).min();
            assert_eq!(labels.get(state).map(|marks| &marks[..]), best);
        }
    });
}

#[test]
fn theorem_19_pruning_leaves_just_the_optimal_paths() {
    each_seed(|random, limits| {
        let automaton = random_automaton(random, 2);
        let labels = automaton.label_nodes(limits).unwrap();
        let mut optimal = paths(&automaton, 6);
        optimal.retain(|(_, state, marks)| labels.get(*state).unwrap()[..] == marks[..]);
        assert_eq!(paths(&automaton.prune(&labels).unwrap(), 6), optimal);

        let mut winners = language(&automaton, 6);
        let best = winners.values().min().cloned();
        winners.retain(|_, marks| Some(&*marks) == best.as_ref());
        assert_eq!(language(&automaton.cull(limits).unwrap(), 6), winners);
    });
}

#[test]
fn products_intersect_strings_and_concatenate_marks() {
    each_seed(|random, limits| {
        let (a, b) = (random_automaton(random, 1), random_automaton(random, 2));
        let lower = language(&b, 5);
        let both = |(string, marks): (Vec<u16>, Vec<u64>)| {
            Some(([marks, lower.get(&string)?.clone()].concat(), string))
        };
        let expected: BTreeMap<_, _> =
            language(&a, 5).into_iter().filter_map(both).map(|(m, s)| (s, m)).collect();
        assert_eq!(language(&a.augmented_product(&b, limits).unwrap(), 5), expected);
        assert!(language(&a.product(&b, limits).unwrap(), 5).keys().eq(expected.keys()));
    });
}

#[test]
fn strings_are_counted_and_listed_once_however_many_paths_they_have() {
    each_seed(|random, limits| {
        let automaton = random_automaton(random, 0);
        let mut expected: Vec<_> = language(&automaton, 2 * STATES - 1).into_keys().collect();
        expected.sort_by_key(Vec::len);
        // By the pumping lemma, a string this long means infinitely many.
        let is_infinite = expected.last().is_some_and(|longest| longest.len() >= STATES);
        assert_eq!(
            automaton.count(limits).unwrap().to_u64(),
            (!is_infinite).then_some(expected.len() as u64)
        );
        let listing = automaton.list(expected.len(), limits).unwrap();
        let listed: Vec<Vec<_>> = listing
            .items
            .iter()
            .map(|string| string.iter().map(|symbol| symbol[0]).collect())
            .collect();
        assert_eq!((listed, listing.is_cut), (expected, is_infinite));
    });
}

#[test]
fn labels_are_sets() {
    each_seed(|random, _| {
        let mut label = || {
            let mut places = || {
                Label::new([(); 3].map(|()| {
                    [0, 1, 70, 200].into_iter().filter(|_| random.bool()).collect::<Vec<_>>()
                }))
            };
            places().union(&places())
        };
        let (a, b) = (label(), label());
        let set = |label: &Label| label.symbols().collect::<BTreeSet<_>>();
        assert_eq!(set(&a.union(&b)), &set(&a) | &set(&b));
        assert_eq!(set(&a.intersection(&b)), &set(&a) & &set(&b));
        assert_eq!(set(&a.difference(&b)), &set(&a) - &set(&b));
        assert_eq!(a.difference(&b).union(&a.intersection(&b)), a);
        assert!(
            set(&a)
                .iter()
                .all(|symbol| a.contains(symbol) && b.contains(symbol) == set(&b).contains(symbol))
        );
    });
}

#[test]
fn a_misbuilt_automaton_and_an_overflow_are_errors() {
    let (mut automaton, label) = (Automaton::new(1), Label::new([[0]]));
    let foreign = Automaton::new(0).add_state();
    assert!(automaton.add_arc(StateId::INITIAL, label.clone(), [1].into(), foreign).is_err());
    assert!(automaton.set_final(StateId::INITIAL, [1, 2].into()).is_err());
    let end = automaton.add_state();
    automaton.add_arc(StateId::INITIAL, label, [u64::MAX].into(), end).unwrap();
    automaton.set_final(end, [1].into()).unwrap();
    assert_eq!(automaton.optimum(&Limits::default()).unwrap_err().kind(), fsot::ErrorKind::Limit);
}
