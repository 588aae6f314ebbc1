//! A constraint or filter as it looks from each letter, with its moves remembered.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lattice::{Context, Slices};
use super::sets::{EMPTY, Letter, Set, Sets};
use crate::Result;
use crate::automata::Label;
use crate::automata::summed::Summed;
use crate::base::{IndexMap, IndexSet};

const UNKNOWN: u32 = u32::MAX;

/// The number of a class of letters that the judge treats alike.
pub(super) type Kind = u32;
/// The number of a class of contexts whose letters are of the same kinds.
pub(super) type View = u32;

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) set: Set,
    pub(super) target: u32,
    pub(super) marks: u64,
}

pub(super) struct Judge {
    pub(super) machine: Summed,
    /// Whether it may reject a string.
    pub(super) is_filter: bool,
    labels: IndexSet<Label>,
    /// What each label makes of a kind of letter, and one letter of that kind.
    kinds: IndexMap<Box<[Set]>, Letter>,
    kind_of: FxHashMap<Letter, Kind>,
    views: IndexSet<Box<[Kind]>>,
    /// By context.
    view_of: Vec<View>,
    /// The moves from a state for a kind of letter: all of them, and those within a set.
    exits: FxHashMap<(u32, Kind), Range<u32>>,
    within: FxHashMap<(u32, Kind, Set), Range<u32>>,
    moves: Vec<Move>,
}

impl Judge {
    pub(super) fn new(machine: Summed, is_filter: bool) -> Self {
        Self {
            labels: machine.labels(),
            machine,
            is_filter,
            kinds: IndexMap::default(),
            kind_of: FxHashMap::default(),
            views: IndexSet::default(),
            view_of: Vec::new(),
            exits: FxHashMap::default(),
            within: FxHashMap::default(),
            moves: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn view(&mut self, context: Context, slices: &Slices, sets: &mut Sets) -> View {
        match self.view_of.get(context as usize) {
            Some(&view) if view != UNKNOWN => view,
            _ => self.learn(context, slices, sets),
        }
    }

    #[cold]
    fn learn(&mut self, context: Context, slices: &Slices, sets: &mut Sets) -> View {
        let kinds = slices.letters(context).iter().map(|&letter| self.kind(letter, sets)).collect();
        let view = self.views.insert_full(kinds).0 as View;
        self.view_of.resize(self.view_of.len().max(context as usize + 1), UNKNOWN);
        self.view_of[context as usize] = view;
        view
    }

    pub(super) fn kind(&mut self, letter: Letter, sets: &mut Sets) -> Kind {
        *self.kind_of.entry(letter).or_insert_with(|| {
            let outputs = self.labels.iter().map(|label| sets.outputs(label, letter)).collect();
            let entry = self.kinds.entry(outputs);
            let kind = entry.index() as Kind;
            entry.or_insert(letter);
            kind
        })
    }

    pub(super) fn kind_in(&self, view: View, slot: u16) -> Kind {
        self.views[view as usize][usize::from(slot)]
    }

    /// The ways to make one of `set` out of a kind of letter.
    #[inline]
    pub(super) fn moves(
        &mut self,
        state: u32,
        kind: Kind,
        set: Set,
        sets: &mut Sets,
    ) -> Result<&[Move]> {
        let range = match self.within.get(&(state, kind, set)) {
            Some(known) => known.clone(),
            None => self.narrow(state, kind, set, sets)?,
        };
        Ok(&self.moves[range.start as usize..range.end as usize])
    }

    #[cold]
    fn narrow(&mut self, state: u32, kind: Kind, set: Set, sets: &mut Sets) -> Result<Range<u32>> {
        let all = self.exits(state, kind, sets)?;
        let start = self.moves.len() as u32;
        for index in all {
            let whole = self.moves[index as usize];
            let set = sets.intersection(whole.set, set);
            self.moves.extend((set != EMPTY).then_some(Move { set, ..whole }));
        }
        self.within.insert((state, kind, set), start..self.moves.len() as u32);
        Ok(start..self.moves.len() as u32)
    }

    fn exits(&mut self, state: u32, kind: Kind, sets: &mut Sets) -> Result<Range<u32>> {
        if let Some(known) = self.exits.get(&(state, kind)) {
            return Ok(known.clone());
        }
        let (outputs, &letter) = self.kinds.get_index(kind as usize).expect("kinds come from here");
        let start = self.moves.len() as u32;
        for (label, marks, target) in self.machine.exits(state)? {
            let known = self.labels.get_index_of(&label).map(|index| outputs[index]);
            let set = known.unwrap_or_else(|| sets.outputs(&label, letter));
            self.moves.extend((set != EMPTY).then_some(Move { set, target, marks }));
        }
        self.exits.insert((state, kind), start..self.moves.len() as u32);
        Ok(start..self.moves.len() as u32)
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.moves[..])
            + 40 * (self.within.len() + self.exits.len())
            + self.labels.len() * (32 + 4 * self.kinds.len())
    }
}
