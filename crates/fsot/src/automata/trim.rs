//! Making automata smaller without changing what they accept or the marks that they give.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::State;
use super::{Arc, Automaton, Label, StateId};
use crate::base::{IndexMap, IndexSet};

/// The distance of a state from which no final state can be reached.
pub(crate) const UNREACHABLE: u32 = u32::MAX;

impl Automaton {
    /// Removes the states that are on no path from the initial state to a final one. Linear time.
    #[must_use]
    pub fn trim(self) -> Self {
        let distances = self.distances_to_end();
        let live = |state: StateId| (distances[state.index()] != UNREACHABLE).then_some(state);
        self.redirect(live)
    }

    /// For each state, the length of the shortest string that leads from it to acceptance.
    pub(crate) fn distances_to_end(&self) -> Vec<u32> {
        // Each state's incoming arcs, as a linked list within one vector.
        let mut latest = vec![usize::MAX; self.states.len()];
        let mut incoming = Vec::new();
        for source in self.states() {
            for arc in self.arcs(source) {
                let earlier = std::mem::replace(&mut latest[arc.target.index()], incoming.len());
                incoming.push((source, earlier));
            }
        }
        let mut distances = vec![UNREACHABLE; self.states.len()];
        let mut queue: VecDeque<_> = self.states().filter(|&state| self.is_final(state)).collect();
        queue.iter().for_each(|state| distances[state.index()] = 0);
        while let Some(state) = queue.pop_front() {
            let mut next = latest[state.index()];
            while let Some(&(source, earlier)) = incoming.get(next) {
                if distances[source.index()] == UNREACHABLE {
                    distances[source.index()] = distances[state.index()] + 1;
                    queue.push_back(source);
                }
                next = earlier;
            }
        }
        distances
    }

    /// Sends each arc to `stand_in` of its target, or drops it, and keeps what is then reached.
    fn redirect(mut self, stand_in: impl Fn(StateId) -> Option<StateId>) -> Self {
        let mut numbers = vec![None; self.states.len()];
        let mut order = vec![stand_in(StateId::INITIAL).unwrap_or(StateId::INITIAL)];
        numbers[order[0].index()] = Some(StateId::INITIAL);
        let mut states = Vec::new();
        while let Some(old) = order.get(states.len()) {
            let mut state = std::mem::take(&mut self.states[old.index()]);
            state.arcs.retain_mut(|arc| {
                let Some(target) = stand_in(arc.target) else { return false };
                arc.target = *numbers[target.index()].get_or_insert_with(|| {
                    order.push(target);
                    StateId(order.len() as u32 - 1)
                });
                true
            });
            states.push(state);
        }
        Self { degree: self.degree, states }
    }

    /// Trims, then merges states that have the same arcs, in one pass from the far end.
    ///
    /// Without this, the states of successive products would multiply on a history that no
    /// longer matters.
    pub(crate) fn compact(self) -> Self {
        let mut trim = self.trim();
        let mut stand_ins: Vec<_> = trim.states().collect();
        let mut seen = IndexMap::default();
        for id in trim.states().rev() {
            let state = &mut trim.states[id.index()];
            state.redirect(|target| stand_ins[target.index()]);
            let twin = *seen.entry(FxBuildHasher.hash_one(&*state)).or_insert(id);
            if trim.states[twin.index()] == trim.states[id.index()] {
                stand_ins[id.index()] = twin;
            }
        }
        trim.redirect(|state| Some(stand_ins[state.index()]))
    }

    /// Merges all states with the same future, cycles included; the least such automaton if it
    /// is deterministic. Where that would be slow it only compacts.
    pub(crate) fn minimize(self) -> Self {
        let automaton = self.compact();
        let size = automaton.states.iter().map(|state| 1 + state.arcs.len()).sum();
        // Each round joins mostly the same labels as the one before.
        let unions = RefCell::new(FxHashMap::default());
        let union = |a: &Label, b: &Label| {
            unions.borrow_mut().entry((a.clone(), b.clone())).or_insert_with(|| a.union(b)).clone()
        };
        let blocks = refine(automaton.states.len(), size, |index, blocks| {
            let mut state = automaton.states[index].clone();
            state.redirect_joining(|target| StateId(blocks[target.index()]), union);
            state
        });
        let Some(blocks) = blocks else { return automaton };
        let mut first = vec![None; blocks.len()];
        let stand_ins: Vec<_> = automaton
            .states()
            .map(|s| *first[blocks[s.index()] as usize].get_or_insert(s))
            .collect();
        automaton.redirect(|state| Some(stand_ins[state.index()])).compact()
    }
}

impl State {
    /// Renames the targets, then joins the arcs that differ only in their labels.
    pub(crate) fn redirect(&mut self, rename: impl Fn(StateId) -> StateId) {
        self.redirect_joining(rename, Label::union);
    }

    fn redirect_joining(
        &mut self,
        rename: impl Fn(StateId) -> StateId,
        union: impl Fn(&Label, &Label) -> Label,
    ) {
        self.arcs.iter_mut().for_each(|arc| arc.target = rename(arc.target));
        self.arcs.sort_unstable_by(|a, b| (a.target, &a.marks).cmp(&(b.target, &b.marks)));
        self.arcs.dedup_by(|arc: &mut Arc, kept: &mut Arc| {
            let parallel = arc.target == kept.target && arc.marks == kept.marks;
            if parallel {
                kept.label = union(&kept.label, &arc.label);
            }
            parallel
        });
    }
}

/// Moore's refinement: numbers states alike until their `signature`s tell them apart.
///
/// Gives up on long chains, where it is quadratic in `size`. A smaller automaton is never needed
/// for a right answer.
pub(crate) fn refine<S: std::hash::Hash + Eq>(
    states: usize,
    size: usize,
    signature: impl Fn(usize, &[u32]) -> S,
) -> Option<Vec<u32>> {
    const EFFORT: usize = 10_000_000;
    let (mut blocks, mut count) = (vec![0; states], 1);
    for _ in 0..EFFORT / size.max(1) {
        let mut seen = IndexSet::default();
        let number = |state| seen.insert_full((blocks[state], signature(state, &blocks))).0 as u32;
        blocks = (0..states).map(number).collect();
        if std::mem::replace(&mut count, seen.len()) == seen.len() {
            return Some(blocks);
        }
    }
    None
}
