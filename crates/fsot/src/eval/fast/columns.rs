//! The cache of columns, and the walk of one word through it.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::step::{Arcs, Scratch};
use crate::automata::lazy::{ClassId, LazyProduct};
use crate::automata::machine::Machine;
use crate::automata::{Label, Symbol};
use crate::base::IndexSet;
use crate::grammar::alphabet::OUTPUT;
use crate::{Error, ErrorKind, Grammar, Result, Violations};

const UNKNOWN: u32 = u32::MAX;
/// The letter and the kind of insertions.
pub(super) const INSERTIONS: u32 = 0;
/// A set with more positions than this is not listed.
const MAX_MEMBERS: usize = 32;

/// Positions with one input side that no constraint tells apart.
pub(super) struct Atom {
    pub(super) label: Label,
    /// Empty if there are many.
    pub(super) members: Vec<Member>,
}

pub(super) struct Member {
    pub(super) symbol: Symbol,
    pub(super) output: u16,
    /// Its class for the speller.
    pub(super) class: u32,
}

/// An input symbol. Letters of one kind have atoms of the same classes, and share their steps.
pub(super) struct Letter {
    pub(super) kind: u32,
    pub(super) atoms: Vec<Atom>,
}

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
pub(super) struct Step {
    pub(super) column: u32,
    /// Where its nodes' ranges of arcs start in [`Store::ranges`].
    pub(super) ranges: u32,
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
    /// For each node, its state and then its marks.
    nodes: Vec<i64>,
    by_hash: FxHashMap<u64, u32>,
    /// The step for each column and kind.
    table: Vec<u32>,
    pub(super) steps: Vec<Step>,
    /// For each step, the marks that were subtracted from its column.
    offsets: Vec<i64>,
    pub(super) ranges: Vec<u32>,
    pub(super) backs: Vec<Back>,
    finals: Vec<u32>,
    marks: Vec<i64>,
}

pub(super) struct Columns {
    grammar: Grammar,
    /// The number of highest constraints that are taken as inviolable.
    inviolable: usize,
    arcs: Arcs,
    pub(super) letters: Vec<Letter>,
    letter_of_segment: Vec<u32>,
    letter_of_symbol: FxHashMap<Symbol, u32>,
    kinds: IndexSet<Vec<ClassId>>,
    /// The table has `1 << stride` cells for each column.
    stride: u32,
    pub(super) store: Store,
    scratch: Scratch,
    capacity: usize,
    /// Segments read since the cache was last emptied.
    read: usize,
    /// Segments to read without the cache, after it has proved useless.
    uncached: usize,
    /// The steps of the last word, the first of which only inserts, and their letters.
    pub(super) trail: Vec<(u32, u32)>,
}

impl Store {
    fn bytes(&self) -> usize {
        size_of_val(&self.columns[..])
            + 8 * (self.nodes.len()
                + self.offsets.len()
                + self.marks.len()
                + self.steps.len()
                + self.backs.len())
            + 4 * (self.table.len() + self.ranges.len() + self.finals.len())
            + 32 * self.by_hash.len()
    }

    fn clear(&mut self) {
        self.columns.clear();
        self.by_hash.clear();
        self.steps.clear();
        self.backs.clear();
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
            letters: Vec::new(),
            letter_of_segment: vec![UNKNOWN; grammar.alphabet().segments.len()],
            letter_of_symbol: FxHashMap::default(),
            kinds: IndexSet::default(),
            stride: 0,
            store: Store::default(),
            scratch: Scratch::default(),
            capacity: capacity.min(1 << 31),
            read: 0,
            uncached: 0,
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

    fn is_caching(&self) -> bool {
        self.capacity > 0 && self.uncached == 0
    }

    /// Allows the work for this many more segments.
    pub(super) fn allow(&mut self, length: usize) {
        self.arcs.allow(length);
    }

    /// Prepares for a word of about this length, and frees memory if it is time.
    #[inline]
    pub(super) fn begin(&mut self, length: usize) {
        self.arcs.allow(length);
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
            self.arcs.allow(length);
        }
    }

    #[inline]
    pub(super) fn plain_letters(&mut self, segments: &[u16], letters: &mut Vec<u32>) -> Result<()> {
        for &segment in segments {
            if self.letter_of_segment[usize::from(segment)] == UNKNOWN {
                self.letter_of_segment[usize::from(segment)] =
                    self.letter(&self.grammar.alphabet().bare_input(segment))?;
            }
            letters.push(self.letter_of_segment[usize::from(segment)]);
        }
        Ok(())
    }

    pub(super) fn rich_letters(
        &mut self,
        symbols: &[Symbol],
        letters: &mut Vec<u32>,
    ) -> Result<()> {
        symbols.iter().try_for_each(|symbol| self.letter(symbol).map(|letter| letters.push(letter)))
    }

    fn letter(&mut self, symbol: &Symbol) -> Result<u32> {
        if let Some(&letter) = self.letter_of_symbol.get(symbol) {
            return Ok(letter);
        }
        if self.letters.is_empty() {
            self.add_letter(&self.grammar.alphabet().insertions())?;
        }
        let letter = self.add_letter(&self.grammar.alphabet().with_input(symbol))?;
        self.letter_of_symbol.insert(symbol.clone(), letter);
        Ok(letter)
    }

    fn add_letter(&mut self, positions: &Label) -> Result<u32> {
        let compiled = &self.grammar.compiled;
        let mut classes = self
            .arcs
            .split(&positions.intersection(&compiled.generator.positions), self.grammar.limits())?;
        classes.sort_by_key(|&(_, class)| class);
        let member = |symbol: Symbol| Member {
            output: symbol[OUTPUT],
            class: compiled.speller.class_of(&symbol),
            symbol,
        };
        let atom = |(label, _): &(Label, ClassId)| {
            let members = if label.count() > MAX_MEMBERS.into() {
                Vec::new()
            } else {
                label.symbols().map(member).collect()
            };
            Atom { label: label.clone(), members }
        };
        let kind =
            self.kinds.insert_full(classes.iter().map(|&(_, class)| class).collect()).0 as u32;
        self.letters.push(Letter { kind, atoms: classes.iter().map(atom).collect() });
        if kind >> self.stride > 0 {
            let rows = self.store.table.chunks(1 << self.stride);
            self.store.table = rows
                .flat_map(|row| row.iter().copied().chain(row.iter().map(|_| UNKNOWN)))
                .collect();
            self.stride += 1;
        }
        Ok(self.letters.len() as u32 - 1)
    }

    /// Walks a word through the columns. Returns whether it has a candidate.
    #[inline]
    pub(super) fn run(&mut self, letters: &[u32]) -> Result<bool> {
        let mut column = self.start()?;
        self.trail.clear();
        self.trail.push((0, INSERTIONS));
        self.read += letters.len();
        for &letter in letters {
            let step = self.step(column, letter)?;
            self.trail.push((step, letter));
            column = self.store.steps[step as usize].column;
        }
        Ok(self.ending(column)?.is_some())
    }

    /// The column before the first segment. The step that leads to it is step 0.
    #[inline]
    pub(super) fn start(&mut self) -> Result<u32> {
        if self.store.steps.is_empty() {
            self.compute(None)?;
        }
        Ok(self.store.steps[0].column)
    }

    #[inline]
    pub(super) fn step(&mut self, column: u32, letter: u32) -> Result<u32> {
        let kind = self.letters[letter as usize].kind;
        let cell = ((column as usize) << self.stride) + kind as usize;
        match self.store.table.get(cell) {
            Some(&step) if step != UNKNOWN => Ok(step),
            _ => self.compute(Some((column, kind, cell))),
        }
    }

    #[cold]
    fn compute(&mut self, from: Option<(u32, u32, usize)>) -> Result<u32> {
        let (is_caching, limits, store) =
            (self.is_caching(), self.grammar.limits(), &mut self.store);
        let source = from.map(|(column, kind, _)| {
            (&store.nodes[store.columns[column as usize].nodes.clone()], kind)
        });
        self.scratch.advance(source, &self.kinds, &mut self.arcs, limits)?;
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
                .resize(if is_caching { store.columns.len() << self.stride } else { 0 }, UNKNOWN);
        }
        let step = store.steps.len() as u32;
        store.steps.push(Step { column, ranges });
        if let Some(cell) = from.and_then(|(.., cell)| store.table.get_mut(cell)) {
            *cell = step;
        }
        // The second bound keeps every index within 32 bits.
        limits.check(
            if store.bytes() >> 33 > 0 { usize::MAX } else { 0 },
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
        self.trail.last().map_or(0, |&(step, _)| self.store.steps[step as usize].column)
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
        for &(step, _) in &self.trail {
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
