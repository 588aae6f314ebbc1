//! The cache of columns, and the walk of one word through it.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::arcs::Arcs;
use super::hops::{Hop, Hops};
use super::letters::{INSERTIONS, Letter, Letters};
use super::step::Scratch;
use crate::automata::Symbol;
use crate::automata::lazy::LazyProduct;
use crate::automata::machine::Machine;
use crate::{Error, ErrorKind, Grammar, Result, Violations};

const UNKNOWN: u32 = u32::MAX;

/// An arc that Prune keeps, seen from its target.
#[derive(Clone, Copy)]
pub(super) struct Back {
    /// The node that it comes from: in the same column for an insertion, else in the one before.
    pub(super) source: u32,
    /// Its atom among those of the letter; [`Back::START`] where paths begin.
    pub(super) atom: u16,
    pub(super) is_insertion: bool,
}

impl Back {
    pub(super) const START: u16 = u16::MAX;
}

/// A step from a column over a kind of letter.
#[derive(Clone, Copy)]
struct Step {
    column: u32,
    /// Where its nodes' ranges of arcs start in [`Store::ranges`].
    ranges: u32,
}

/// A step that a word has taken, with what is needed to walk back over it.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    step: u32,
    /// Its [`Step::ranges`].
    pub(super) ranges: u32,
    /// Its letter's number, and [`Letter::atoms`].
    pub(super) letter: u32,
    pub(super) atoms: u32,
}

struct Column {
    /// Its nodes in [`Store::nodes`].
    nodes: Range<usize>,
    /// The best final nodes in [`Store::finals`] and their marks in [`Store::marks`], once known.
    ending: Option<(Range<u32>, usize)>,
}

/// The columns and steps computed so far, in flat vectors.
#[derive(Default)]
pub(super) struct Store {
    columns: Vec<Column>,
    /// For each node, its state and then its score.
    nodes: Vec<i64>,
    by_hash: FxHashMap<u64, u32>,
    /// The step for each column and kind.
    table: Vec<u32>,
    /// The table has `1 << stride` cells for each column.
    stride: u32,
    steps: Vec<Step>,
    /// For each step, the marks that were subtracted from its column.
    offsets: Vec<i64>,
    pub(super) ranges: Vec<u32>,
    pub(super) backs: Vec<Back>,
    /// For the nodes in `ranges`.
    pub(super) hops: Vec<Hop>,
    finals: Vec<u32>,
    marks: Vec<i64>,
}

pub(super) struct Columns {
    grammar: Grammar,
    /// The number of highest constraints that are taken as inviolable.
    inviolable: usize,
    arcs: Arcs,
    pub(super) letters: Letters,
    pub(super) store: Store,
    pub(super) hops: Hops,
    scratch: Scratch,
    capacity: usize,
    /// Segments read since the cache was last emptied.
    read: usize,
    /// Segments to read without the cache, after it has proved useless.
    uncached: usize,
    /// Whether a step has been computed since the sizes were last checked.
    has_grown: bool,
    /// The steps of the last word, the first of which only inserts.
    pub(super) trail: Vec<Footprint>,
}

impl Store {
    fn bytes(&self) -> usize {
        size_of_val(&self.columns[..])
            + 8 * (self.nodes.len()
                + self.offsets.len()
                + self.marks.len()
                + self.steps.len()
                + self.backs.len()
                + self.hops.len())
            + 4 * (self.table.len() + self.ranges.len() + self.finals.len())
            + 32 * self.by_hash.len()
    }

    /// The place in the table for the step from `column`, if rows have room for `kind`.
    #[inline]
    fn cell(&self, column: u32, kind: u32) -> Option<usize> {
        (kind >> self.stride == 0).then(|| ((column as usize) << self.stride) + kind as usize)
    }

    #[inline]
    fn known_step(&self, column: u32, kind: u32) -> Option<u32> {
        self.table.get(self.cell(column, kind)?).copied().filter(|&step| step != UNKNOWN)
    }

    /// Makes room in the rows for `kind`.
    fn widen(&mut self, kind: u32) {
        while kind >> self.stride > 0 {
            let doubled = |row: &[u32]| [row, &vec![UNKNOWN; row.len()]].concat();
            self.table = self.table.chunks(1 << self.stride).flat_map(doubled).collect();
            self.stride += 1;
        }
    }

    fn clear(&mut self) {
        self.columns.clear();
        self.by_hash.clear();
        self.steps.clear();
        self.backs.clear();
        self.hops.clear();
        [&mut self.nodes, &mut self.offsets, &mut self.marks].into_iter().for_each(Vec::clear);
        [&mut self.table, &mut self.ranges, &mut self.finals].into_iter().for_each(Vec::clear);
    }
}

impl Columns {
    pub(super) fn new(grammar: &Grammar, inviolable: usize, capacity: usize) -> Self {
        let (generator, degree) = (&grammar.compiled.generator, grammar.constraints().len());
        let machines = [(degree, Machine::Finite(Arc::clone(&generator.automaton)))]
            .into_iter()
            .chain(grammar.ranked.machines(0..degree));
        let can_insert = generator.positions.meets(&grammar.alphabet().insertions());
        Self {
            grammar: grammar.clone(),
            inviolable,
            arcs: Arcs::new(
                LazyProduct::new(machines, degree, inviolable, can_insert),
                inviolable..degree,
            ),
            letters: Letters::new(grammar),
            store: Store::default(),
            hops: Hops::new(grammar.alphabet().segments.len()),
            scratch: Scratch::default(),
            capacity: capacity.min(1 << 31),
            read: 0,
            uncached: 0,
            has_grown: false,
            trail: Vec::new(),
        }
    }

    /// Makes one more constraint violable, unless all are.
    pub(super) fn relax(&mut self) -> bool {
        let Some(inviolable) = self.inviolable.checked_sub(1) else { return false };
        self.inviolable = inviolable;
        self.arcs.relax(inviolable);
        self.store.clear();
        self.read = 0;
        true
    }

    #[inline]
    pub(super) fn is_caching(&self) -> bool {
        self.capacity > 0 && self.uncached == 0
    }

    /// Allows the work for this many more segments.
    pub(super) fn allow(&mut self, length: usize) {
        self.arcs.allow(length);
    }

    /// The arcs followed outside the cache since this was last asked.
    #[inline]
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.arcs.work)
    }

    /// Prepares for a word of about this length, and frees memory if it is time.
    #[inline]
    pub(super) fn begin(&mut self, length: usize) {
        if std::mem::take(&mut self.has_grown) || !self.is_caching() {
            self.free_memory(length);
        }
        self.arcs.allow(length);
    }

    /// Empties the caches that have grown too large, before a word of this length.
    pub(super) fn free_memory(&mut self, length: usize) {
        if !self.is_caching() {
            self.uncached = self.uncached.saturating_sub(length);
            self.store.clear();
        } else if self.store.bytes() > self.capacity {
            // Where most steps were new, storing them costs more than it saves.
            self.uncached = if self.store.steps.len() > self.read / 2 { 16 * self.read } else { 0 };
            self.store.clear();
            self.read = 0;
        }
        if self.arcs.is_too_large(self.capacity) {
            *self = Self::new(&self.grammar, self.inviolable, self.capacity);
        }
    }

    /// The letter with this number, which for a bare segment is the segment's.
    pub(super) fn letter(&mut self, number: u32) -> Result<Letter> {
        self.letters.learn(number, &self.grammar, &mut self.arcs)
    }

    /// The number of the letter for an input symbol.
    pub(super) fn number(&mut self, symbol: &Symbol) -> Result<u32> {
        self.letters.number(symbol, &self.grammar, &mut self.arcs)
    }

    /// Walks a word, as its letters' numbers, through the columns. Returns whether it has a
    /// candidate.
    pub(super) fn run(&mut self, word: &[u32]) -> Result<bool> {
        let mut column = self.start()?;
        let mut trail = std::mem::take(&mut self.trail);
        // The first footprint is always the default one.
        trail.resize(1 + word.len(), Footprint::default());
        let mut done = 0;
        loop {
            done += self.take_known(&mut column, &word[done..], &mut trail[1 + done..]);
            let Some(&number) = word.get(done) else { break };
            let step = self.find_step(column, number)?;
            (column, trail[1 + done]) = self.take(step, number);
            done += 1;
        }
        (self.trail, self.read) = (trail, self.read + word.len());
        Ok(self.ending(column)?.is_some())
    }

    /// Takes the steps from `column` that are known, and returns their number.
    #[inline(never)]
    fn take_known(&self, column: &mut u32, word: &[u32], trail: &mut [Footprint]) -> usize {
        let (mut at, mut done) = (*column, 0);
        for (&number, footprint) in word.iter().zip(trail) {
            let Some(step) = self.known_step(at, number) else { break };
            (at, *footprint) = self.take(step, number);
            done += 1;
        }
        *column = at;
        done
    }

    /// The column that a step over the letter with this number leads to, and its footprint.
    #[inline]
    fn take(&self, step: u32, number: u32) -> (u32, Footprint) {
        let Step { column, ranges } = self.store.steps[step as usize];
        let atoms = self.letters.by_number[number as usize].atoms;
        (column, Footprint { step, ranges, letter: number, atoms })
    }

    #[inline]
    fn known_step(&self, column: u32, number: u32) -> Option<u32> {
        self.store.known_step(column, self.letters.by_number[number as usize].kind)
    }

    /// The column before the first segment. The step that leads to it is step 0.
    #[inline]
    pub(super) fn start(&mut self) -> Result<u32> {
        if self.store.steps.is_empty() {
            self.letter(INSERTIONS)?;
            self.compute(None)?;
        }
        Ok(self.store.steps[0].column)
    }

    /// The step from `column` over the letter with this number.
    #[inline]
    pub(super) fn step(&mut self, column: u32, number: u32) -> Result<u32> {
        self.known_step(column, number).map_or_else(|| self.find_step(column, number), Ok)
    }

    #[cold]
    fn find_step(&mut self, column: u32, number: u32) -> Result<u32> {
        let kind = self.letter(number)?.kind;
        self.store.widen(kind);
        self.store.known_step(column, kind).map_or_else(|| self.compute(Some((column, kind))), Ok)
    }

    #[cold]
    fn compute(&mut self, from: Option<(u32, u32)>) -> Result<u32> {
        self.has_grown = true;
        let (is_caching, limits, store) =
            (self.is_caching(), self.grammar.limits(), &mut self.store);
        let source = from.map(|(column, kind)| {
            (&store.nodes[store.columns[column as usize].nodes.clone()], kind)
        });
        self.scratch.advance(source, &self.letters.kinds, &mut self.arcs, limits)?;
        let (start, ranges) = (store.nodes.len(), store.ranges.len() as u32);
        self.scratch.write(
            &mut store.nodes,
            &mut store.offsets,
            &mut store.ranges,
            &mut store.backs,
        );
        let mut column = store.columns.len() as u32;
        if is_caching {
            let twin = *store
                .by_hash
                .entry(FxBuildHasher.hash_one(&store.nodes[start..]))
                .or_insert(column);
            if store
                .columns
                .get(twin as usize)
                .is_some_and(|twin| store.nodes[twin.nodes.clone()] == store.nodes[start..])
            {
                store.nodes.truncate(start);
                column = twin;
            }
        }
        if column as usize == store.columns.len() {
            store.columns.push(Column { nodes: start..store.nodes.len(), ending: None });
            store
                .table
                .resize(if is_caching { store.columns.len() << store.stride } else { 0 }, UNKNOWN);
        }
        let step = store.steps.len() as u32;
        store.steps.push(Step { column, ranges });
        let cell = from.and_then(|(column, kind)| store.cell(column, kind));
        if let Some(cell) = cell.and_then(|cell| store.table.get_mut(cell)) {
            *cell = step;
        }
        // The second bound keeps every index within 32 bits.
        limits.check(
            if store.bytes() as u64 >> 33 > 0 { usize::MAX } else { 0 },
            store.bytes().saturating_sub(self.capacity),
        )?;
        Ok(step)
    }

    /// The marks that ending at `column` adds, if a candidate can end there.
    #[inline]
    pub(super) fn ending(&mut self, column: u32) -> Result<Option<&[i64]>> {
        let (store, width) = (&mut self.store, self.arcs.width());
        let Column { nodes, ending } = &mut store.columns[column as usize];
        let (finals, marks) = match ending {
            Some(known) => known,
            None => {
                let (first, marks) = (store.finals.len() as u32, store.marks.len());
                self.arcs.best_endings(
                    &store.nodes[nodes.clone()],
                    &mut store.finals,
                    &mut store.marks,
                )?;
                ending.insert((first..store.finals.len() as u32, marks))
            }
        };
        Ok((finals.start < finals.end).then(|| &store.marks[*marks..][..width]))
    }

    /// The column that a step leads to, and the marks that it adds.
    pub(super) fn outcome(&self, step: u32) -> (u32, &[i64]) {
        let width = self.arcs.width();
        (
            self.store.steps[step as usize].column,
            &self.store.offsets[step as usize * width..][..width],
        )
    }

    fn last_column(&self) -> u32 {
        self.trail.last().map_or(0, |last| self.store.steps[last.step as usize].column)
    }

    /// The nodes of the last word's last column at which its winners end.
    #[inline]
    pub(super) fn finals(&self) -> &[u32] {
        let ending = &self.store.columns[self.last_column() as usize].ending;
        ending.as_ref().map_or(&[], |(finals, _)| {
            &self.store.finals[finals.start as usize..finals.end as usize]
        })
    }

    /// The marks of the last word's winners.
    pub(super) fn violations(&mut self) -> Result<Violations> {
        let mut sums = Vec::from_iter(
            self.ending(self.last_column())?.into_iter().flatten().map(|&marks| i128::from(marks)),
        );
        for &Footprint { step, .. } in &self.trail {
            sums.iter_mut()
                .zip(self.outcome(step).1)
                .for_each(|(sum, &marks)| *sum += i128::from(marks));
        }
        let count = |sum| {
            u64::try_from(sum)
                .map_err(|_| Error::new(ErrorKind::Limit, "a count of marks is too large"))
        };
        std::iter::repeat_n(0, self.inviolable).chain(sums).map(count).collect()
    }
}
