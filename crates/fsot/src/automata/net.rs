//! Automata whose labels are plain values, for work on all inputs at once.
//!
//! Such work meets each label many thousands of times, so it numbers them and compares numbers.

use std::cell::Cell;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::automaton::State;
use super::bits::Bits;
use super::{Arc, Automaton, Label, StateId};
use crate::base::{IndexMap, IndexSet};
use crate::{Error, ErrorKind, Limits, Result, Violations};

/// An allowance of steps for a search that might never end.
pub(crate) struct Effort<'a> {
    pub(crate) limits: &'a Limits,
    left: Cell<usize>,
}

impl<'a> Effort<'a> {
    /// This many steps for each state that `limits` allow.
    pub(crate) fn new(limits: &'a Limits, steps: usize) -> Self {
        Self { limits, left: limits.states.saturating_mul(steps).into() }
    }

    /// For work that must end, and that only its size bounds.
    pub(crate) fn unbounded(limits: &'a Limits) -> Self {
        Self::new(limits, usize::MAX)
    }

    pub(crate) fn spend(&self, steps: usize) -> Result<()> {
        let left = self.left.get().checked_sub(steps);
        self.left.set(left.unwrap_or(0));
        if left.is_none() {
            return Err(Error::new(ErrorKind::Limit, "this needs more work than the limits allow")
                .with_hint("raise the limit with --max-states"));
        }
        self.limits.monitor.check()
    }
}

/// The result, or none if the work passed a limit.
pub(crate) fn affordable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        result => result.map(Some),
    }
}

/// An automaton that starts in state 0. Each state's arcs are sorted by label.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Net<L> {
    /// Where each state's arcs begin, and where the last one's end.
    offsets: Vec<usize>,
    arcs: Vec<(L, u32)>,
    finals: Vec<bool>,
}

impl<L: Copy + Ord + Hash> Net<L> {
    /// The automaton of the keys that `start` reaches. `expand` lists a key's arcs and says
    /// whether it is final. Deterministic automata of one shape get the same numbers.
    pub(crate) fn build<K: Hash + Eq>(
        start: K,
        effort: &Effort<'_>,
        mut expand: impl FnMut(&K, &mut Vec<(L, K)>) -> Result<bool>,
    ) -> Result<Self> {
        let mut net = Self { offsets: vec![0], arcs: Vec::new(), finals: Vec::new() };
        let (mut keys, mut exits, mut own) = (IndexSet::from_iter([start]), Vec::new(), Vec::new());
        while let Some(key) = keys.get_index(net.finals.len()) {
            net.finals.push(expand(key, &mut exits)?);
            effort.spend(1 + exits.len())?;
            exits.sort_by_key(|&(label, _)| label);
            own.extend(exits.drain(..).map(|(label, key)| (label, keys.insert_full(key).0 as u32)));
            own.sort_unstable();
            own.dedup();
            net.arcs.append(&mut own);
            net.offsets.push(net.arcs.len());
            let bytes = size_of_val(&net.arcs[..]) + keys.len() * (32 + size_of::<K>());
            effort.limits.check(keys.len(), bytes)?;
        }
        Ok(net)
    }

    pub(crate) fn states(&self) -> std::ops::Range<u32> {
        0..self.finals.len() as u32
    }

    pub(crate) fn arcs(&self, state: u32) -> &[(L, u32)] {
        &self.arcs[self.offsets[state as usize]..self.offsets[state as usize + 1]]
    }

    /// The labels of all the arcs.
    pub(crate) fn labels(&self) -> impl ExactSizeIterator<Item = L> {
        self.arcs.iter().map(|&(label, _)| label)
    }

    /// The arcs whose labels have this key. Keys must be in the order of their labels.
    pub(crate) fn arcs_with<K: Ord>(&self, state: u32, key: K, of: impl Fn(L) -> K) -> &[(L, u32)] {
        let arcs = self.arcs(state);
        let arcs = &arcs[arcs.partition_point(|&(label, _)| of(label) < key)..];
        &arcs[..arcs.iter().take_while(|&&(label, _)| of(label) == key).count()]
    }

    /// Where a deterministic automaton goes.
    pub(crate) fn next(&self, state: u32, label: L) -> Option<u32> {
        let arcs = self.arcs(state);
        arcs.binary_search_by_key(&label, |&(label, _)| label).ok().map(|at| arcs[at].1)
    }

    pub(crate) fn is_final(&self, state: u32) -> bool {
        self.finals[state as usize]
    }

    /// Whether it accepts nothing.
    pub(crate) fn is_empty(&self) -> bool {
        !self.finals.contains(&true)
    }

    /// The same states, with each arc under each of its label's images.
    pub(crate) fn relabelled<M: Copy + Ord + Hash, I: IntoIterator<Item = M>>(
        &self,
        effort: &Effort<'_>,
        images: impl Fn(L) -> I,
    ) -> Result<Net<M>> {
        Net::build(0, effort, |&state, exits| {
            for &(label, target) in self.arcs(state) {
                exits.extend(images(label).into_iter().map(|image| (image, target)));
            }
            Ok(self.is_final(state))
        })
    }

    /// The strings whose labels spell, by their `image`, a string of the deterministic `filter`.
    pub(crate) fn filtered<M: Copy + Ord + Hash>(
        &self,
        filter: &Net<M>,
        effort: &Effort<'_>,
        image: impl Fn(L) -> Option<M>,
    ) -> Result<Self> {
        let both = Self::build((0, 0), effort, |&(own, other), exits| {
            for &(label, target) in self.arcs(own) {
                let next = image(label).map_or(Some(other), |image| filter.next(other, image));
                exits.extend(next.map(|next| (label, (target, next))));
            }
            Ok(self.is_final(own) && filter.is_final(other))
        })?;
        both.trim(effort)
    }

    /// The automaton that accepts what any of these accepts.
    pub(crate) fn union(parts: &[Self], effort: &Effort<'_>) -> Result<Self> {
        Self::build(None, effort, |&at: &Option<(usize, u32)>, exits| {
            let mut is_final = false;
            let (some, state) = at.map_or((0..parts.len(), 0), |(at, state)| (at..at + 1, state));
            for part in some {
                let arcs = parts[part].arcs(state).iter();
                exits.extend(arcs.map(|&(label, target)| (label, Some((part, target)))));
                is_final |= parts[part].is_final(state);
            }
            Ok(is_final)
        })
    }

    /// For each state, whether it leads to one that `is_goal`.
    pub(crate) fn leading_to(&self, is_goal: impl Fn(u32) -> bool) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.finals.len()];
        for state in self.states() {
            for &(_, target) in self.arcs(state) {
                if sources[target as usize].last() != Some(&state) {
                    sources[target as usize].push(state);
                }
            }
        }
        let mut leads = vec![false; sources.len()];
        let mut stack = Vec::from_iter(self.states().filter(|&state| is_goal(state)));
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut leads[state as usize], true) {
                stack.append(&mut sources[state as usize]);
            }
        }
        leads
    }

    /// Without the states from which no string is accepted.
    pub(crate) fn trim(self, effort: &Effort<'_>) -> Result<Self> {
        let is_live = self.leading_to(|state| self.is_final(state));
        if !is_live.contains(&false) {
            return Ok(self);
        }
        Self::build(0, effort, |&state, exits| {
            exits.extend(self.arcs(state).iter().filter(|&&(_, target)| is_live[target as usize]));
            Ok(self.is_final(state))
        })
    }

    /// With one state for all that have the same arcs to such states. If it is trim and
    /// deterministic, that is the least automaton for its strings.
    pub(crate) fn merged(self, effort: &Effort<'_>) -> Result<Self> {
        let mut blocks = Vec::from_iter(self.finals.iter().map(|&is_final| u32::from(is_final)));
        let (mut count, mut arcs, mut own) = (0, Vec::new(), Vec::new());
        loop {
            effort.spend(self.finals.len() + self.arcs.len() / 4)?;
            let mut ends = vec![0];
            arcs.clear();
            for state in self.states() {
                own.extend(self.arcs(state).iter().map(|&(l, next)| (l, blocks[next as usize])));
                own.sort_unstable();
                own.dedup();
                arcs.append(&mut own);
                ends.push(arcs.len());
            }
            let mut seen = FxHashMap::default();
            for (block, range) in blocks.iter_mut().zip(ends.windows(2)) {
                let fresh = seen.len() as u32;
                *block = *seen.entry((*block, &arcs[range[0]..range[1]])).or_insert(fresh);
            }
            if std::mem::replace(&mut count, seen.len()) == seen.len() {
                break;
            }
        }
        let mut members = vec![0; count];
        self.states().for_each(|state| members[blocks[state as usize] as usize] = state);
        Self::build(blocks[0], effort, |&block, exits| {
            let state = members[block as usize];
            exits.extend(self.arcs(state).iter().map(|&(l, next)| (l, blocks[next as usize])));
            Ok(self.is_final(state))
        })
    }

    /// The states that arcs without an `image` lead to from `states`, which are among them.
    fn closure<M>(&self, mut states: Vec<u32>, image: impl Fn(L) -> Option<M>) -> Vec<u32> {
        let mut stack = states.clone();
        while let Some(state) = stack.pop() {
            for &(_, next) in self.arcs(state).iter().filter(|&&(l, _)| image(l).is_none()) {
                if let Err(at) = states.binary_search(&next) {
                    states.insert(at, next);
                    stack.push(next);
                }
            }
        }
        states
    }

    /// An automaton for the images of its strings. A label without an `image` is left out.
    pub(crate) fn projected<M: Copy + Ord + Hash>(
        &self,
        effort: &Effort<'_>,
        image: impl Fn(L) -> Option<M>,
    ) -> Result<Net<M>> {
        Net::build(0, effort, |&state, exits| {
            let states = self.closure(vec![state], &image);
            for &(label, target) in states.iter().flat_map(|&state| self.arcs(state)) {
                exits.extend(image(label).map(|image| (image, target)));
            }
            Ok(states.iter().any(|&state| self.is_final(state)))
        })
    }

    /// The least deterministic automaton for the same.
    pub(crate) fn minimal<M: Copy + Ord + Hash>(
        &self,
        effort: &Effort<'_>,
        image: impl Fn(L) -> Option<M>,
    ) -> Result<Net<M>> {
        let (mut subsets, mut closed) = (IndexSet::default(), FxHashMap::default());
        subsets.insert(self.closure(vec![0], &image));
        let (mut arcs, mut targets, mut members) = (Vec::new(), Vec::new(), 0);
        let net = Net::build(0, effort, |&subset, exits| {
            arcs.clear();
            for &(label, target) in subsets[subset].iter().flat_map(|&state| self.arcs(state)) {
                arcs.extend(image(label).map(|image| (image, target)));
            }
            effort.spend(arcs.len())?;
            arcs.sort_unstable();
            arcs.dedup();
            for alike in arcs.chunk_by(|a, b| a.0 == b.0) {
                targets.clear();
                targets.extend(alike.iter().map(|&(_, target)| target));
                if !closed.contains_key(&targets) {
                    let states = self.closure(targets.clone(), &image);
                    members += 2 * states.len();
                    closed.insert(targets.clone(), subsets.insert_full(states).0);
                }
                exits.push((alike[0].0, closed[&targets]));
            }
            effort.limits.check(0, members * size_of::<u32>())?;
            Ok(subsets[subset].iter().any(|&state| self.is_final(state)))
        })?;
        net.trim(effort)?.merged(effort)
    }

    /// The same strings as an [`Automaton`]. `label` joins the `number`s of parallel arcs.
    pub(crate) fn to_automaton(
        &self,
        number: impl Fn(L) -> usize,
        label: impl Fn(&Bits) -> Label,
    ) -> Automaton {
        let mut known = FxHashMap::default();
        let state = |state| {
            let mut by_target: IndexMap<u32, Bits> = IndexMap::default();
            for &(own, target) in self.arcs(state) {
                by_target.entry(target).or_default().insert(number(own));
            }
            let arcs = by_target.into_iter().map(|(target, numbers)| Arc {
                label: known.entry(numbers).or_insert_with_key(&label).clone(),
                marks: Violations::zero(0),
                target: StateId(target),
            });
            State {
                arcs: arcs.collect(),
                final_marks: self.is_final(state).then(Violations::default),
            }
        };
        Automaton { degree: 0, states: self.states().map(state).collect() }
    }
}
