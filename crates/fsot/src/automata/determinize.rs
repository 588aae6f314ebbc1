//! The subset construction, and the difference that rests on it. Marks are ignored.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Automaton, Label, StateId, explore, partition};
use crate::{Limits, Result, Violations};

type Subset = SmallVec<[StateId; 4]>;

impl Automaton {
    /// An automaton of degree 0 with one path for each accepted string.
    pub(crate) fn determinize(&self, limits: &Limits) -> Result<Self> {
        let mut bytes = 0;
        explore(0, Subset::from_elem(StateId::INITIAL, 1), limits, |subset, exits| {
            for arc in subset.iter().flat_map(|&state| self.arcs(state)) {
                let earlier = exits.iter().map(|(label, ..)| label).filter(|l| l.meets(&arc.label));
                let fresh = earlier.fold(arc.label.clone(), |fresh, label| fresh.difference(label));
                for (label, targets) in self.follow(subset, &fresh, limits)? {
                    bytes += size_of_val(&targets[..]);
                    exits.push((label, Violations::zero(0), targets));
                }
            }
            limits.check(0, bytes)?;
            Ok(subset.iter().any(|&state| self.is_final(state)).then(Violations::default))
        })
    }

    /// Whether no symbol can take two arcs from one state.
    pub(crate) fn is_deterministic(&self) -> bool {
        self.states.iter().all(|state| {
            let arcs = &state.arcs;
            (0..arcs.len())
                .all(|i| arcs[..i].iter().all(|other| !other.label.meets(&arcs[i].label)))
        })
    }

    /// The automaton of degree 0 for the strings that `self` accepts and `other` does not.
    pub(crate) fn difference(&self, other: &Self, limits: &Limits) -> Result<Self> {
        self.outside(other, false, limits)
    }

    /// Whether the trim automaton `self` accepts a string that `other` does not.
    pub(crate) fn exceeds(&self, other: &Self, limits: &Limits) -> Result<bool> {
        let start = Subset::from_elem(StateId::INITIAL, 1);
        let (mut seen, mut stack) =
            (vec![Vec::new(); self.states.len()], vec![(StateId::INITIAL, start.clone())]);
        seen[0].push(start);
        let (mut followed, mut effort) = (FxHashMap::default(), 0);
        while let Some((state, subset)) = stack.pop() {
            if self.is_final(state) && !subset.iter().any(|&state| other.is_final(state)) {
                return Ok(true);
            }
            for arc in self.arcs(state) {
                let parts = match followed.entry((subset.clone(), &arc.label)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(other.follow(&subset, &arc.label, limits)?),
                };
                for (_, targets) in parts {
                    if targets.is_empty() {
                        return Ok(true);
                    }
                    // Whatever a subset fails to accept, a smaller one fails to accept too.
                    let known = &mut seen[arc.target.index()];
                    effort += known.len() + targets.len();
                    if !known.iter().any(|smaller| {
                        smaller.iter().all(|state| targets.binary_search(state).is_ok())
                    }) {
                        known.push(targets.clone());
                        stack.push((arc.target, targets.clone()));
                    }
                }
            }
            limits.check_pattern(followed.len().max(effort / 100) / 10)?;
        }
        Ok(false)
    }

    /// One of the shortest strings that `self` accepts and `other` does not.
    pub(crate) fn first_outside(
        &self,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<Vec<super::Symbol>>> {
        Ok(self.outside(other, true, limits)?.list(1, limits)?.items.pop())
    }

    fn outside(&self, other: &Self, one_is_enough: bool, limits: &Limits) -> Result<Self> {
        let start = (StateId::INITIAL, Subset::from_elem(StateId::INITIAL, 1));
        let (mut found, mut bytes) = (false, 0);
        let outside = explore(0, start, limits, |(state, subset), exits| {
            if found && one_is_enough {
                return Ok(None);
            }
            for arc in self.arcs(*state) {
                for (label, targets) in other.follow(subset, &arc.label, limits)? {
                    bytes += size_of_val(&targets[..]);
                    exits.push((label, Violations::zero(0), (arc.target, targets)));
                }
            }
            limits.check(0, bytes)?;
            found = self.is_final(*state) && !subset.iter().any(|&state| other.is_final(state));
            Ok(found.then(Violations::default))
        })?;
        Ok(outside.trim())
    }

    /// Splits `label` by the states that its symbols lead to from `subset`.
    fn follow(
        &self,
        subset: &[StateId],
        label: &Label,
        limits: &Limits,
    ) -> Result<Vec<(Label, Subset)>> {
        let arcs: Vec<_> = subset.iter().flat_map(|&state| self.arcs(state)).collect();
        let classes = partition(label, arcs.iter().map(|arc| &arc.label), limits)?;
        let with_targets = classes.into_iter().map(|(class, holders)| {
            let mut targets: Subset = holders.iter().map(|index| arcs[index].target).collect();
            targets.sort_unstable();
            targets.dedup();
            (class, targets)
        });
        Ok(with_targets.collect())
    }
}
