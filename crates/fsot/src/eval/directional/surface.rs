//! Candidates with a directional constraint's marks on the arcs where they stand.

use crate::automata::machine::{Machine, Pairs};
use crate::automata::{Automaton, Label, StateId, explore, partition};
use crate::grammar::Rule;
use crate::grammar::alphabet::{Alphabet, INPUT, bond};
use crate::{Grammar, Limits, Result, Violations};

/// The positions that end a place: one for each input segment.
pub(super) fn segments(alphabet: &Alphabet) -> Label {
    let segments = alphabet.select(INPUT, alphabet.ordinary.iter()).union(&alphabet.boundaries());
    segments.difference(&alphabet.bonded([bond::SPLIT_FIRST]))
}

/// The trim transducer of degree 1 with the readings of `strings`. It has all the best ones.
pub(super) fn marked(strings: &Automaton, rule: &Rule, grammar: &Grammar) -> Result<Automaton> {
    let limits = grammar.limits();
    let surface = match &rule.machine {
        Machine::Finite(transducer) => strings.augmented_product(transducer, limits)?,
        Machine::Pairs(Pairs { first, second }) if rule.marks_first_of_pair() => {
            reversed(&counting(&reversed(strings), [second, first], limits)?.trim())
        }
        Machine::Pairs(Pairs { first, second }) => counting(strings, [first, second], limits)?,
    };
    let advanced = grammar.alphabet().bonded([bond::ADVANCED]);
    match advanced.is_empty() {
        true => Ok(surface.trim()),
        false => Ok(unswapped(&surface, &advanced, limits)?.trim()),
    }
}

/// `strings` with a mark on each `marked` position for each `counted` one before it.
///
/// A best string repeats no insertions that are counted, for it would be better without them. So
/// the count is bounded, and beyond that bound only strings with no more marks need a reading.
fn counting(
    strings: &Automaton,
    [counted, marked]: [&Label; 2],
    limits: &Limits,
) -> Result<Automaton> {
    let has_counted =
        |&state: &StateId| strings.arcs(state).iter().any(|arc| arc.label.meets(counted));
    let most = strings.states().filter(has_counted).count() as u64;
    let classes = partition(&strings.alphabet(), [counted, marked], limits)?;
    explore(1, (StateId::INITIAL, 0), limits, |&(state, count), exits| {
        for arc in strings.arcs(state) {
            for (class, holders) in
                classes.iter().filter(|(_, holders)| count <= most || !holders.contains(1))
            {
                let marks = if holders.contains(1) { count } else { 0 };
                let next = (count + u64::from(holders.contains(0))).min(most + 1);
                exits.push((arc.label.intersection(class), [marks].into(), (arc.target, next)));
            }
        }
        Ok(strings.is_final(state).then(|| Violations::zero(1)))
    })
}

/// The automaton of the same strings read backwards. Ending must add no marks.
fn reversed(automaton: &Automaton) -> Automaton {
    let (mut reversed, none) =
        (Automaton::new(automaton.degree()), Violations::zero(automaton.degree()));
    reversed.states.resize_with(automaton.states().len() + 1, Default::default);
    for source in automaton.states() {
        for arc in automaton.arcs(source) {
            let mut back = arc.clone();
            back.target = StateId(source.0 + 1);
            reversed.states[0].arcs.extend(automaton.is_final(arc.target).then(|| back.clone()));
            reversed.states[arc.target.index() + 1].arcs.push(back);
        }
    }
    reversed.states[0].final_marks = automaton.is_final(StateId::INITIAL).then(|| none.clone());
    reversed.states[1].final_marks = Some(none);
    reversed.trim()
}

/// The same with the marks of two swapped positions exchanged, so that they come in the order of
/// the input's segments.
fn unswapped(surface: &Automaton, advanced: &Label, limits: &Limits) -> Result<Automaton> {
    // Halfway through a swap: the number of its second arc, and the marks of the first.
    type Halfway = Option<(usize, Violations)>;
    explore(1, (StateId::INITIAL, None), limits, |(state, halfway): &(_, Halfway), exits| {
        if let Some((second, marks)) = halfway {
            let second = &surface.arcs(*state)[*second];
            exits.push((second.label.clone(), marks.clone(), (second.target, None)));
            return Ok(None);
        }
        for arc in surface.arcs(*state) {
            exits.push((arc.label.difference(advanced), arc.marks.clone(), (arc.target, None)));
            let first = arc.label.intersection(advanced);
            for (number, second) in surface.arcs(arc.target).iter().enumerate() {
                let halfway = Some((number, arc.marks.clone()));
                exits.push((first.clone(), second.marks.clone(), (arc.target, halfway)));
            }
        }
        Ok(surface.final_marks(*state).cloned())
    })
}
