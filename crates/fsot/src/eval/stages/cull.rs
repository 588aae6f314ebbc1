//! One judge's cull of a lattice: a pass forwards and a pass back, each step of which is cached.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::backward::{DEAD, Trimmer};
use super::forward::{Node, Product};
use super::judge::Judge;
use super::lattice::{Arc, Context, Slice, Slices};
use super::recent::{Advance, Footprint, Key, Recent};
use super::sets::Sets;
use crate::base::{IndexMap, IndexSet};
use crate::{Error, ErrorKind, Limits, Result};

/// The entries with fixed numbers: that of the first slice, and that which no path reaches.
const START: u32 = 0;
const STUCK: u32 = 1;
/// The work for a step outside the cache, beyond its arcs.
const STEP_WORK: u64 = 32;

pub(super) enum Outcome {
    /// The best candidates are left, and have this many marks.
    Best { marks: u64, has_changed: bool },
    /// The judge accepts no candidate.
    Empty,
    /// The product would be wider than was allowed.
    TooWide,
}

/// The pruned product of one slice.
struct Step {
    arcs: Range<usize>,
    nodes: u32,
    /// The entry of its slice, and that of the next.
    entry: u32,
    next: u32,
    /// The entry's nodes that a path within the slice reaches with fewer marks.
    bettered: Box<[u32]>,
}

/// Everything that refers to a slice by its number.
#[derive(Default)]
struct Cache {
    /// Each with its *fates*: the `classes` that it has had.
    entries: IndexMap<Box<[Node]>, SmallVec<[u32; 4]>>,
    advances: FxHashMap<Key, Advance>,
    too_wide: FxHashSet<Key>,
    steps: Vec<Step>,
    arcs: Vec<Arc>,
    /// For each node of an entry, the node that it has become.
    classes: IndexSet<Box<[u32]>>,
    /// From a step and the fate of its exits to its slice and the fate of its entry.
    retreats: FxHashMap<(u32, u32), (Slice, u32)>,
    recent: Recent,
    bytes: usize,
}

pub(super) struct Culler {
    pub(super) sets: Sets,
    pub(super) slices: Slices,
    pub(super) limits: Limits,
    /// The bytes of cache that do not count against the limit on memory.
    pub(super) capacity: usize,
    /// About how many arcs have been followed outside the cache.
    pub(super) work: u64,
    cache: Cache,
    product: Product,
    trimmer: Trimmer,
    trail: Vec<Footprint>,
}

impl Culler {
    pub(super) fn new(sets: Sets, limits: Limits, capacity: usize) -> Self {
        let (slices, cache, product, trimmer, trail) = Default::default();
        let mut culler =
            Self { sets, slices, limits, capacity, work: 0, cache, product, trimmer, trail };
        culler.clear();
        culler
    }

    pub(super) fn clear(&mut self) {
        self.slices.clear();
        self.cache = Cache::default();
        // A lattice is left as it is entered, at one node whose first fate is to live.
        let start = ([Node { own: 0, state: 0, marks: 0 }].into(), smallvec![0]);
        self.cache.entries.extend([start, Default::default()]);
        self.cache.classes.insert([0].into());
    }

    /// About how much memory [`clear`](Self::clear) would free.
    pub(super) fn bytes(&self) -> usize {
        self.cache.bytes + self.slices.bytes
    }

    /// Leaves in `lattice` what the judge with this number likes best. Changes nothing if no
    /// candidate is left, or if the judge would make a slice wider than `most` nodes.
    pub(super) fn cull(
        &mut self,
        (number, judge): (u32, &mut Judge),
        lattice: &mut [Slice],
        contexts: &[Context],
        most: Option<usize>,
    ) -> Result<Outcome> {
        let mut trail = std::mem::take(&mut self.trail);
        trail.resize(trail.len().max(lattice.len()), Footprint::default());
        let (mut entry, mut marks, mut is_even) = (START, 0, true);
        for ((&slice, &context), footprint) in lattice.iter().zip(contexts).zip(&mut trail) {
            let view = judge.view(context, &self.slices, &mut self.sets);
            let key = Key { judge: number, view, entry, slice };
            let (advance, taken) = match self.cache.recent.advance(key) {
                Some(known) => known,
                None => match self.find_advance(key, judge, most)? {
                    Some(found) if found.0.next == STUCK => return Ok(Outcome::Empty),
                    Some(found) => found,
                    None => return Ok(Outcome::TooWide),
                },
            };
            *footprint = taken;
            (entry, marks) = (advance.next, marks + u64::from(advance.marks));
            is_even &= advance.is_even;
        }
        // A judge that rejects no string and prefers none has nothing to remove.
        let (mut ahead, mut has_changed) = (0, false);
        if !is_even || judge.is_filter {
            for (slice, &footprint) in lattice.iter_mut().zip(&trail).rev() {
                let before = *slice;
                (*slice, ahead) = match self.cache.recent.retreat(footprint, ahead) {
                    Some(known) => known,
                    None => self.find_retreat(footprint, ahead)?,
                };
                has_changed |= *slice != before;
            }
        }
        self.trail = trail;
        Ok(Outcome::Best { marks, has_changed })
    }

    /// None if the step is too wide. One that is stuck is never among the recent.
    #[cold]
    fn find_advance(
        &mut self,
        key: Key,
        judge: &mut Judge,
        most: Option<usize>,
    ) -> Result<Option<(Advance, Footprint)>> {
        let advance = match self.cache.advances.get(&key) {
            Some(&known) => Some(known),
            None => self.advance(key, judge, most)?,
        };
        let Cache { recent, steps, .. } = &mut self.cache;
        Ok(advance.map(|advance| match advance.next {
            STUCK => (advance, Footprint::default()),
            _ => (advance, recent.keep_advance(key, advance, steps.len())),
        }))
    }

    #[cold]
    fn find_retreat(&mut self, from: Footprint, ahead: u32) -> Result<(Slice, u32)> {
        let result = match self.cache.retreats.get(&(from.step, ahead)) {
            Some(&known) => known,
            None => self.retreat((from.step, ahead))?,
        };
        self.cache.recent.keep_retreat(from, ahead, result);
        Ok(result)
    }

    #[cold]
    fn advance(
        &mut self,
        key: Key,
        judge: &mut Judge,
        most: Option<usize>,
    ) -> Result<Option<Advance>> {
        let (cache, product, Key { view, slice, .. }) = (&mut self.cache, &mut self.product, key);
        if most.is_some() && cache.too_wide.contains(&key) {
            return Ok(None);
        }
        let (entry, arcs) = (&cache.entries.keys()[key.entry as usize], self.slices.arcs(slice));
        let most = most.map_or(usize::MAX, |most| most.max(self.slices.nodes(slice)));
        let fits =
            product.build((entry, arcs), (judge, view), most, &mut self.sets, &self.limits)?;
        self.work += STEP_WORK + product.arcs.len() as u64;
        if !fits {
            cache.too_wide.insert(key);
            cache.bytes += 32;
            return Ok(None);
        }
        let bettered = (0..entry.len()).filter(|&at| product.nodes[at] != entry[at]);
        let bettered = bettered.map(|at| at as u32).collect();
        let next = cache.entries.get_index_of(&product.exits[..]).unwrap_or_else(|| {
            cache.bytes += size_of_val(&product.exits[..]) + 88;
            cache.entries.insert_full(product.exits[..].into(), SmallVec::new()).0
        }) as u32;
        let step = Step {
            arcs: cache.arcs.len()..cache.arcs.len() + product.arcs.len(),
            nodes: product.nodes.len() as u32,
            entry: key.entry,
            next,
            bettered,
        };
        let marks = u32::try_from(product.offset)
            .map_err(|_| Error::new(ErrorKind::Limit, "one segment has too many marks"))?;
        let advance =
            Advance { step: cache.steps.len() as u32, next, marks, is_even: product.is_even };
        cache.arcs.extend(&product.arcs);
        cache.steps.push(step);
        cache.advances.insert(key, advance);
        cache.bytes += size_of_val(&product.arcs[..]) + size_of::<Step>() + 56;
        self.check()?;
        Ok(Some(advance))
    }

    #[cold]
    fn retreat(&mut self, key @ (step, ahead): (u32, u32)) -> Result<(Slice, u32)> {
        let Self { cache, trimmer, .. } = self;
        let step = &cache.steps[step as usize];
        let entries = cache.entries.keys()[step.entry as usize].len();
        let product = (&cache.arcs[step.arcs.clone()], step.nodes as usize, entries);
        let ahead = &cache.classes[cache.entries[step.next as usize][ahead as usize] as usize];
        trimmer.trim(product, ahead, &mut self.sets, &self.limits)?;
        self.work += STEP_WORK + step.arcs.len() as u64;
        step.bettered.iter().for_each(|&entry| trimmer.classes[entry as usize] = DEAD);
        let classes = cache.classes.get_index_of(&trimmer.classes[..]).unwrap_or_else(|| {
            cache.bytes += size_of_val(&trimmer.classes[..]) + 64;
            cache.classes.insert_full(trimmer.classes[..].into()).0
        }) as u32;
        let fates = &mut cache.entries[step.entry as usize];
        let behind = fates.iter().position(|&fate| fate == classes).unwrap_or(fates.len());
        fates.extend((behind == fates.len()).then_some(classes));
        let result = (self.slices.number(&trimmer.slice), behind as u32);
        cache.retreats.insert(key, result);
        cache.bytes += 32;
        self.check()?;
        Ok(result)
    }

    fn check(&self) -> Result<()> {
        let bytes = self.bytes() + self.sets.bytes();
        // The bound on steps keeps every number within 32 bits.
        let steps = self.cache.steps.len().max(self.cache.retreats.len());
        let states = if steps > u32::MAX as usize / 2 { usize::MAX } else { 0 };
        self.limits.check(states, bytes.saturating_sub(self.capacity))
    }
}
