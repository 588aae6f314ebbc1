//! A quick proof that a constraint marks no candidate of a lattice, so that its cull can be spared.
//!
//! Each machine is cut down to two states, at rest (its initial one) and busy (all the others).
//! Then 64 of them walk the lattice together, as the bits of a word.

use super::cull::Culler;
use super::lattice::{Arc, Slice};
use super::sets::{INSERTION, Set, Sets};
use crate::Grammar;
use crate::automata::Label;
use crate::automata::machine::Machine;
use crate::base::IndexSet;

pub(super) const BLOCK: usize = u64::BITS as usize;

/// What can happen, first at rest and then when busy: to be busy next, and to be marked.
#[derive(Clone, Copy, Default)]
struct Effects<T> {
    busy: [T; 2],
    marked: [T; 2],
}

#[derive(Clone, Copy)]
struct Summary {
    /// Of the whole slice.
    effects: Effects<u64>,
    /// Whether no node has a choice of positions.
    is_narrow: bool,
}

/// For [`BLOCK`] constraints.
pub(super) struct Quiet {
    /// For each constraint, the output sides with each effect: for insertions, and for the rest.
    outputs: Vec<[Effects<Label>; 2]>,
    ending: Effects<u64>,
    /// Those that cannot be cut down so.
    never_quiet: u64,
    sets: Vec<[Option<Effects<u64>>; 2]>,
    slices: Vec<Option<Summary>>,
}

impl<T> Effects<T> {
    fn each(&mut self) -> impl Iterator<Item = &mut T> {
        self.busy.iter_mut().chain(&mut self.marked)
    }

    fn map<U>(&self, convert: impl Fn(&T) -> U) -> Effects<U> {
        Effects {
            busy: self.busy.each_ref().map(&convert),
            marked: self.marked.each_ref().map(&convert),
        }
    }
}

impl Effects<u64> {
    fn add(&mut self, mut other: Self) {
        self.each().zip(other.each()).for_each(|(own, more)| *own |= *more);
    }
}

impl Quiet {
    /// For the constraints from `first` on.
    pub(super) fn new(grammar: &Grammar, first: usize, sets: &Sets) -> Self {
        let (mut outputs, mut ending, mut never_quiet) = (Vec::new(), Effects::default(), 0);
        let insertions = grammar.alphabet().insertions();
        for (bit, constraint) in (0..BLOCK).zip(first..grammar.constraints().len()) {
            let mut labels = Effects::<IndexSet<Label>>::default();
            match &Vec::from_iter(grammar.ranked.machines([constraint]))[..] {
                [(_, Machine::Finite(automaton))] => {
                    for state in automaton.states() {
                        let from = usize::from(state.index() > 0);
                        for arc in automaton.arcs(state) {
                            labels.busy[from]
                                .extend((arc.target.index() > 0).then(|| arc.label.clone()));
                            labels.marked[from]
                                .extend((!arc.marks.is_zero()).then(|| arc.label.clone()));
                        }
                        let is_marked = automaton.final_marks(state).is_some_and(|m| !m.is_zero());
                        ending.marked[from] |= u64::from(is_marked) << bit;
                    }
                }
                _ => never_quiet |= 1 << bit,
            }
            let all = labels.map(|labels| Label::union_of(&Vec::from_iter(labels.iter().cloned())));
            outputs.push([
                all.map(|label| sets.any_outputs(&label.intersection(&insertions))),
                all.map(|label| sets.any_outputs(&label.difference(&insertions))),
            ]);
        }
        Self { outputs, ending, never_quiet, sets: Vec::new(), slices: Vec::new() }
    }

    pub(super) fn forget_slices(&mut self) {
        self.slices.clear();
    }

    /// The constraints that may mark some candidate, and whether there is only one candidate.
    #[inline]
    pub(super) fn loud(&mut self, lattice: &[Slice], culler: &Culler) -> (u64, bool) {
        let (mut busy, mut loud, mut is_single) = (0, self.never_quiet, true);
        for &slice in lattice {
            let Summary { effects, is_narrow } = match self.slices.get(slice as usize) {
                Some(Some(known)) => known,
                _ => self.summarize(slice, culler),
            };
            loud |= effects.marked[0] | busy & effects.marked[1];
            busy = effects.busy[0] | busy & effects.busy[1];
            is_single &= is_narrow;
        }
        (loud, is_single)
    }

    #[cold]
    fn summarize(&mut self, slice: Slice, culler: &Culler) -> &Summary {
        let arcs = culler.slices.arcs(slice);
        let is_one = |arc: &Arc| arc.slot == Arc::END || culler.sets.has_one(arc.set);
        let is_narrow = arcs.len() == culler.slices.nodes(slice) && arcs.iter().all(is_one);
        let (mut within, mut leaving) = <(Effects<u64>, Effects<u64>)>::default();
        for arc in arcs {
            let effects = match arc.slot {
                Arc::END => self.ending,
                slot => {
                    self.effects(arc.set, usize::from(u32::from(slot) != INSERTION), &culler.sets)
                }
            };
            if arc.leaves { &mut leaving } else { &mut within }.add(effects);
        }
        self.slices.resize(self.slices.len().max(slice as usize + 1), None);
        let if_busy = within.marked[1] | leaving.marked[1];
        let effects = Effects {
            busy: [leaving.busy[0] | within.busy[0] & leaving.busy[1], leaving.busy[1]],
            marked: [within.marked[0] | leaving.marked[0] | within.busy[0] & if_busy, if_busy],
        };
        self.slices[slice as usize].insert(Summary { effects, is_narrow })
    }

    fn effects(&mut self, set: Set, side: usize, sets: &Sets) -> Effects<u64> {
        self.sets.resize(self.sets.len().max(set as usize + 1), [None; 2]);
        *self.sets[set as usize][side].get_or_insert_with(|| {
            let mut effects = Effects::default();
            for (bit, outputs) in self.outputs.iter().enumerate() {
                effects.add(outputs[side].map(|label| u64::from(sets.meets(set, label)) << bit));
            }
            effects
        })
    }
}
