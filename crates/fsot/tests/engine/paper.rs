//! The examples of Ellison (1994), by their numbers there.

use fsot::Violations;
use fsot::automata::MarkList;

use crate::{compile, example, marks, winners};

/// The paper's (5). It says nothing of nuclei, which GEN supplies.
const FIVE: &str =
    "[onset 0:□]? a [coda l] [onset q] a ([coda 0:□]? [onset l] | [coda l] [onset 0:□]?)
    a ([coda 0:□]? [onset m] | [coda m] [onset 0:□]?) u [coda 0:□]?";

#[test]
fn one_has_one_and_four_marks() {
    let grammar =
        compile("segments a u l q m\nclass vowel = a u\nuse syllables\ngen = same*\nranking Onset");
    let on_positions = |form| {
        let candidates = grammar.candidates("alqalamu").unwrap().with_form(form).unwrap();
        candidates.list(1).unwrap().items[0].marks().unwrap().remove(0)
    };
    assert_eq!(on_positions("al.qa.la.mu"), [1, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(on_positions("alq.al.am.u"), [1, 0, 0, 1, 0, 1, 0, 1]);
}

#[test]
fn m_beats_p_beats_n_as_lists_and_as_binary_constraints() {
    let [m, n, p] = [&[1, 0, 2][..], &[2, 1, 0, 1, 2], &[0, 1, 2, 2]]
        .map(|marks| MarkList::new(marks.iter().copied()));
    assert_eq!(n.marks(), [2, 2, 1, 1]);
    assert!(m < p && p < n);
    let binary = [&m, &p, &n].map(|list| list.to_binary(2).unwrap());
    assert_eq!(binary, [[1, 1], [2, 1], [2, 2]].map(Violations::from));
    assert!(n.to_binary(1).is_err());

    let scale = compile("segments z one two\ngen = same*\nscale C = two >> one");
    let in_the_language =
        ["oneztwo", "zonetwotwo", "twoonezonetwo"].map(|word| marks(&scale, word, word));
    assert_eq!(in_the_language, binary.map(|marks| marks.to_vec()));
}

#[test]
fn mark_lists_and_their_binary_families_always_agree() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut list = || MarkList::new((0..random.usize(..6)).map(|_| random.u16(..4)));
    for _ in 0..500 {
        let (a, b) = (list(), list());
        assert_eq!(a.cmp(&b), a.to_binary(3).unwrap().cmp(&b.to_binary(3).unwrap()));
    }
}

#[test]
fn the_first_difference_decides() {
    assert!(Violations::from([10, 31, 50]) < Violations::from([10, 34, 12]));
}

#[test]
fn the_augmented_product_does_not_commute() {
    let grammar = example("arabic");
    let limits = grammar.limits();
    let [ons, fill] = ["Ons", "Fill"].map(|name| grammar.transducer(name).unwrap());
    let candidates = grammar.candidates_matching(FIVE).unwrap();
    let culled = |upper: &fsot::automata::Automaton, lower| {
        let hierarchy = upper.augmented_product(lower, limits).unwrap();
        assert_eq!(hierarchy.degree(), 2);
        let surface = candidates.automaton().augmented_product(&hierarchy, limits).unwrap();
        surface.cull(limits).unwrap().list(10, limits).unwrap().items
    };
    let (first, second) = (culled(&ons, &fill), culled(&fill, &ons));
    assert_eq!((first.len(), first[0].len()), (1, 9));
    assert_eq!((second.len(), second[0].len()), (1, 8));
}

#[test]
fn five_has_64_candidates() {
    let candidates = example("arabic").candidates_matching(FIVE).unwrap();
    assert_eq!(candidates.count().unwrap().to_u64(), Some(64));
    let forms = candidates.forms(100).unwrap().items;
    assert!(forms.contains(&"al.qal.am.u".to_owned()));
    assert!(!forms.contains(&"alq.al.am.u".to_owned()));
}

#[test]
fn the_winner_is_twenty() {
    let grammar = example("arabic");
    for derivation in
        [grammar.derive_matching(FIVE).unwrap(), grammar.derive("/alqalamu/").unwrap()]
    {
        let listed = derivation.winners().list(10).unwrap().items;
        let [winner] = &listed[..] else { panic!("{listed:?}") };
        assert_eq!((winner.form(), &winner.violations()[..]), ("□al.qa.la.mu", &[0, 1][..]));
        let slots: String =
            winner.positions().map(|at| &at.tiers().next().unwrap().1.unwrap()[..1]).collect();
        assert_eq!(slots, "oncononon");
    }
}

#[test]
fn winners_go_on_to_further_constraints() {
    let grammar = example("arabic");
    let after_ons = grammar.with_ranking("Ons").unwrap().derive("alqalamu").unwrap();
    assert!(after_ons.winners().count().unwrap().to_u64() > Some(1));
    let further = after_ons.winners().under(&grammar.with_ranking("Fill").unwrap()).unwrap();
    let best = further.best(&[0]).unwrap().unwrap();
    assert_eq!(best.candidates.forms(10).unwrap().items, winners(&grammar, "alqalamu"));
    assert!(after_ons.winners().under(&example("arabic")).is_err());
}

#[test]
fn edgemost_is_finite_state_as_no_intervening() {
    let text = "segments a b\ngen = same*\nmarkedness NoIntervening = seg before each b";
    let single = compile(&format!("{text}\nrequire a* b a*"));
    let limits = single.limits();
    let surface = single
        .candidates("aaaba")
        .unwrap()
        .automaton()
        .augmented_product(&single.hierarchy().unwrap(), limits);
    assert_eq!(surface.unwrap().optimum(limits).unwrap(), Some([3].into()));
    assert!(compile(text).hierarchy().unwrap_err().to_string().contains("no finite transducer"));
}
