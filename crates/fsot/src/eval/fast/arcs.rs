//! The arcs of the precompiled hierarchy, built on demand.
//!
//! A path's *score* is its marks for the violable constraints, then its counts for gradient
//! alignment. With the counts there and not in the states, a longer word needs no new states.

use std::cmp::Ordering;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::automata::Label;
use crate::automata::lazy::{ClassId, LazyProduct, ProductState, Tally};
use crate::base::IndexSet;
use crate::{Error, ErrorKind, Limits, Result};

const NONE: u32 = u32::MAX;
const MAX_ARC_MARKS: u64 = 1 << 30;
/// The work that columns may take on one word before they give it up, in arcs
/// followed: at the outset, and for each byte of input.
const FIRST_ALLOWANCE: i64 = 1_000_000;
const ALLOWANCE: i64 = 20_000;
/// The cost of a move of the product that has not been built, in arcs followed.
const BUILDING_COST: i64 = 30;

pub(super) fn too_much() -> Error {
    Error::new(ErrorKind::Limit, "the grammar is too large to be taken a column at a time")
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) target: ProductState,
    /// What it does to a score: a row of [`Arcs::marks`] and of [`Arcs::tallies`].
    effect: u32,
    pub(super) atom: u16,
}

/// The arcs of the hierarchy by state and kind of letter, built on demand.
pub(super) struct Arcs {
    product: LazyProduct,
    /// The constraints that can have marks.
    violable: Range<usize>,
    /// For each kind and state, its range of `arcs`.
    ranges: Vec<Vec<(u32, u32)>>,
    arcs: Vec<Arc>,
    /// The constraint for each count.
    counters: Vec<usize>,
    marks: Vec<i64>,
    tallies: Vec<Tally>,
    effects: FxHashMap<(u32, Vec<Tally>), u32>,
    /// By state, once known: its marks for ending, if it can end.
    endings: Vec<Option<Option<Box<[i64]>>>>,
    allowance: i64,
    /// The arcs followed since this was last taken.
    pub(super) work: u64,
}

impl Arcs {
    pub(super) fn new(product: LazyProduct, violable: Range<usize>) -> Self {
        Self {
            counters: product.counter_columns(),
            product,
            violable,
            ranges: Vec::new(),
            arcs: Vec::new(),
            marks: Vec::new(),
            tallies: Vec::new(),
            effects: FxHashMap::default(),
            endings: Vec::new(),
            allowance: FIRST_ALLOWANCE,
            work: 0,
        }
    }

    pub(super) fn relax(&mut self, inviolable: usize) {
        self.product.set_inviolable(inviolable);
        self.violable.start = inviolable;
        (self.ranges, self.arcs, self.marks, self.tallies, self.effects) = Default::default();
        self.endings.clear();
    }

    /// The number of marks in a score.
    #[inline]
    pub(super) fn width(&self) -> usize {
        self.violable.len()
    }

    #[inline]
    pub(super) fn score_length(&self) -> usize {
        self.width() + self.counters.len()
    }

    /// The target of the arc with this index, and the marks that it adds unless they depend on
    /// counts.
    #[inline]
    pub(super) fn plain(&self, index: usize) -> Option<(ProductState, &[i64])> {
        let (arc, width) = (self.arcs[index], self.width());
        let marks = || (arc.target, &self.marks[arc.effect as usize * width..][..width]);
        self.counters.is_empty().then(marks)
    }

    /// Takes the arc with this index after a path with `score`, and puts the new score in `sum`.
    /// None if that would violate an inviolable constraint.
    #[inline]
    pub(super) fn follow(&self, index: usize, score: &[i64], sum: &mut [i64]) -> Option<Arc> {
        let (arc, width) = (self.arcs[index], self.width());
        let marks = &self.marks[arc.effect as usize * width..][..width];
        sum.iter_mut()
            .zip(score.iter().zip(marks))
            .for_each(|(sum, (old, more))| *sum = old + more);
        let tallies = &self.tallies[arc.effect as usize * self.counters.len()..];
        for (at, (constraint, &tally)) in (width..).zip(self.counters.iter().zip(tallies)) {
            sum[at] = match tally {
                Tally::Drop => 0,
                Tally::Keep { charges, grows } => {
                    if charges && score[at] > 0 {
                        sum[constraint.checked_sub(self.violable.start)?] += score[at];
                    }
                    score[at] + i64::from(grows)
                }
            };
        }
        Some(arc)
    }

    #[inline]
    pub(super) fn allow(&mut self, length: usize) {
        self.allowance = self.allowance.clamp(0, 16 * FIRST_ALLOWANCE) + ALLOWANCE * length as i64;
    }

    #[inline]
    pub(super) fn is_too_large(&self, capacity: usize) -> bool {
        self.product.bytes() + size_of_val(&self.arcs[..]) > capacity.max(32 << 20)
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Result<()> {
        self.allowance -= work as i64;
        self.work += work as u64;
        if self.allowance < 0 { Err(too_much()) } else { Ok(()) }
    }

    pub(super) fn split(
        &mut self,
        positions: &Label,
        limits: &Limits,
    ) -> Result<Vec<(Label, ClassId)>> {
        const MAX_ATOMS: usize = 1_000;
        self.product.split(positions, &Limits { pattern_states: MAX_ATOMS, ..limits.clone() })
    }

    /// The indices of the arcs from a state for a kind of letter.
    #[inline]
    pub(super) fn from(
        &mut self,
        state: ProductState,
        kind: u32,
        kinds: &IndexSet<Vec<ClassId>>,
        limits: &Limits,
    ) -> Result<Range<usize>> {
        let (start, end) =
            match self.ranges.get(kind as usize).and_then(|ranges| ranges.get(state as usize)) {
                Some(&range) if range.0 != NONE => range,
                _ => self.build(state, kind as usize, &kinds[kind as usize], limits)?,
            };
        self.spend(1 + (end - start) as usize)?;
        Ok(start as usize..end as usize)
    }

    #[cold]
    fn build(
        &mut self,
        state: ProductState,
        kind: usize,
        classes: &[ClassId],
        limits: &Limits,
    ) -> Result<(u32, u32)> {
        let start = self.arcs.len() as u32;
        let modest = Limits { memory: limits.memory.min(128), ..limits.clone() };
        for (atom, &class) in (0..).zip(classes) {
            let moves = self.product.moves(state, class, &modest)?;
            self.spend(2 + BUILDING_COST as usize * moves.len())?;
            for index in moves {
                let step = self.product.get(index);
                let (target, tallies) = self.product.without_counts(step.target, class);
                let marks = &self.product.marks(step.marks)[self.violable.clone()];
                if marks.iter().any(|&marks| marks > MAX_ARC_MARKS) {
                    return Err(too_much());
                }
                let next = self.effects.len() as u32;
                let entry = self.effects.entry((step.marks, tallies));
                let effect = *entry.or_insert_with_key(|(_, tallies)| {
                    self.marks.extend(marks.iter().map(|&marks| marks as i64));
                    self.tallies.extend(tallies);
                    next
                });
                self.arcs.push(Arc { target, effect, atom });
            }
        }
        self.ranges.resize_with(self.ranges.len().max(kind + 1), Vec::new);
        let ranges = &mut self.ranges[kind];
        ranges.resize(ranges.len().max(state as usize + 1), (NONE, NONE));
        ranges[state as usize] = (start, self.arcs.len() as u32);
        Ok(ranges[state as usize])
    }

    #[inline]
    fn ending(&mut self, state: ProductState) -> Result<Option<&[i64]>> {
        let at = state as usize;
        self.endings.resize(self.endings.len().max(at + 1), None);
        if self.endings[at].is_none() {
            let small = |&marks: &u64| (marks <= MAX_ARC_MARKS).then_some(marks as i64);
            let violable = |all: Vec<u64>| {
                all[self.violable.clone()]
                    .iter()
                    .map(small)
                    .collect::<Option<_>>()
                    .ok_or_else(too_much)
            };
            self.endings[at] = Some(self.product.final_marks(state)?.map(violable).transpose()?);
        }
        Ok(self.endings[at].as_ref().and_then(Option::as_deref))
    }

    /// Adds to `finals` the nodes at which the best candidates end, and to `marks` their marks.
    pub(super) fn best_endings(
        &mut self,
        nodes: &[i64],
        finals: &mut Vec<u32>,
        marks: &mut Vec<i64>,
    ) -> Result<()> {
        let (first, best) = (finals.len(), marks.len());
        for (index, node) in (0..).zip(nodes.chunks(1 + self.score_length())) {
            let Some(last) = self.ending(node[0] as ProductState)? else { continue };
            let total = node[1..].iter().zip(last).map(|(so_far, last)| so_far + last);
            match (finals.len() > first).then(|| total.clone().cmp(marks[best..].iter().copied())) {
                Some(Ordering::Greater) => continue,
                Some(Ordering::Equal) => {}
                None | Some(Ordering::Less) => {
                    finals.truncate(first);
                    marks.truncate(best);
                    marks.extend(total);
                }
            }
            finals.push(index);
        }
        Ok(())
    }
}
