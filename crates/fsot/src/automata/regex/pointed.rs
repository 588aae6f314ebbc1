//! Sets of places in strings, and the transducers that count them.

use std::hash::Hash;

use super::dfa::{DEAD, Dfa};
use super::{MARKERS, Marker, Unions};
use crate::automata::bits::Bits;
use crate::automata::{Automaton, Label, Symbol, explore};
use crate::base::IndexMap;
use crate::{Error, ErrorKind, Limits, Result};

/// A language of strings with one point in each: the places at which something holds.
#[derive(Debug)]
pub(crate) struct Pointed {
    pub(super) dfa: Dfa,
    pub(super) classes: Vec<Label>,
}

/// The state before any point, and the states after points whose fate is still open.
type Pending = (u32, Vec<u32>);
/// The state before any point, and the states that must end in acceptance, and in rejection.
type Guessed = (u32, [Vec<u32>; 2]);

impl Pointed {
    pub(crate) fn classes(&self) -> &[Label] {
        &self.classes
    }

    pub(crate) fn next(&self, state: u32, class: usize) -> u32 {
        self.dfa.next(state, MARKERS + class)
    }

    fn point(&self, state: u32) -> u32 {
        self.dfa.next(state, Marker::End as usize)
    }

    /// The states from which the empty rest of a string is accepted.
    pub(crate) fn accepting(&self) -> Bits {
        (0..self.dfa.accepts.len()).filter(|&state| self.dfa.accepts[state]).collect()
    }

    /// The states from which a symbol of `class` leads into `later`.
    pub(crate) fn before(&self, class: usize, later: &Bits) -> Bits {
        let leads_on = |&state: &usize| later.contains(self.next(state as u32, class) as usize);
        (0..self.dfa.accepts.len()).filter(leads_on).collect()
    }

    /// Whether a place is in the set, given the state of all before it and the states from
    /// which all after it is accepted.
    pub(crate) fn holds(&self, state: u32, later: &Bits) -> bool {
        later.contains(self.point(state) as usize)
    }

    /// For each symbol of `string`, whether the place after it is in the set.
    pub(crate) fn places(&self, string: &[Symbol]) -> Vec<bool> {
        let class_of =
            |symbol: &Symbol| self.classes.iter().position(|class| class.contains(symbol));
        let classes: Vec<_> = string.iter().filter_map(class_of).collect();
        let states = classes.iter().scan(0, |state, &class| {
            *state = self.next(*state, class);
            Some(*state)
        });
        let (states, mut later) = (Vec::from_iter(states), self.accepting());
        let mut places = vec![false; classes.len()];
        for at in (0..classes.len()).rev() {
            places[at] = self.holds(states[at], &later);
            later = self.before(classes[at], &later);
        }
        places
    }

    /// The transducer that gives a string one mark for each such place after a symbol.
    ///
    /// A mark that depends on what follows is best delayed until that has been read, since
    /// deterministic transducers have small products. Where any number of marks can be waiting,
    /// as in `a / _ seg* b`, the transducer guesses instead, and wrong guesses die.
    pub(crate) fn to_counter(&self, limits: &Limits) -> Result<Automaton> {
        let mut modest = limits.clone();
        modest.pattern_states = limits.pattern_states.min(64 + 8 * self.dfa.accepts.len());
        match self.delaying(&modest) {
            Err(error) if error.kind() == ErrorKind::Limit => self.guessing(limits),
            result => result,
        }
    }

    fn is_certain(&self, state: u32) -> bool {
        self.dfa.is_accepting(state)
            && (0..self.classes.len()).all(|class| self.next(state, class) == state)
    }

    fn delaying(&self, limits: &Limits) -> Result<Automaton> {
        let step = |(before, pending): &Pending, class| {
            let before = self.next(*before, class);
            let moved = pending.iter().map(|&state| self.next(state, class));
            let mut open: Vec<_> =
                moved.chain([self.point(before)]).filter(|&state| state != DEAD).collect();
            let live = open.len();
            open.retain(|&state| !self.is_certain(state));
            open.sort_unstable();
            vec![((live - open.len()) as u64, (before, open))]
        };
        let ending = |(_, pending): &Pending| {
            Some(pending.iter().filter(|&&s| self.dfa.is_accepting(s)).count() as u64)
        };
        self.transducer((0, Vec::new()), step, ending, limits)
    }

    /// The transducer that gives each mark on the very symbol before its place.
    pub(crate) fn guessing(&self, limits: &Limits) -> Result<Automaton> {
        let step = |(before, promises): &Guessed, class| {
            let before = self.next(*before, class);
            let guess = |marks: u64| {
                let mut moved = promises
                    .clone()
                    .map(|states| Vec::from_iter(states.iter().map(|&s| self.next(s, class))));
                moved[1 - marks as usize].push(self.point(before));
                for states in &mut moved {
                    states.sort_unstable();
                    states.dedup();
                }
                let [accept, reject] = &mut moved;
                let is_broken = accept.iter().any(|state| *state == DEAD || reject.contains(state))
                    || reject.iter().any(|&state| self.is_certain(state));
                accept.retain(|&state| !self.is_certain(state));
                reject.retain(|&state| state != DEAD);
                (!is_broken).then_some((marks, (before, moved)))
            };
            [0, 1].into_iter().filter_map(guess).collect()
        };
        let ending = |(_, [accept, reject]): &Guessed| {
            let accepts = |&state: &u32| self.dfa.is_accepting(state);
            (accept.iter().all(accepts) && !reject.iter().any(accepts)).then_some(0)
        };
        self.transducer((0, Default::default()), step, ending, limits)
    }

    fn transducer<K: Clone + Hash + Eq>(
        &self,
        start: K,
        step: impl Fn(&K, usize) -> Vec<(u64, K)>,
        ending: impl Fn(&K) -> Option<u64>,
        limits: &Limits,
    ) -> Result<Automaton> {
        let (mut unions, mut states) = (Unions::new(&self.classes), 0);
        let transducer = explore(1, start, limits, |key, exits| {
            let mut arcs: IndexMap<_, Bits> = IndexMap::default();
            for class in 0..self.classes.len() {
                for arc in step(key, class) {
                    arcs.entry(arc).or_default().insert(MARKERS + class);
                }
            }
            exits.extend(
                arcs.into_iter()
                    .map(|((marks, key), columns)| (unions.of(columns), [marks].into(), key)),
            );
            states += 1;
            limits.check_pattern(states)?;
            Ok::<_, Error>(ending(key).map(|marks| [marks].into()))
        })?;
        Ok(transducer.minimize())
    }
}
