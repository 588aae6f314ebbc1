//! The augmented product of many machines, built only where it is visited.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::machine::{Choices, Machine, Pairs};
use super::{Label, StateId, partition};
use crate::base::IndexSet;
use crate::base::violations::add_marks;
use crate::{Limits, Result};

/// A state of the product. The initial one is 0.
pub(crate) type ProductState = u32;
/// A set of symbols that no machine tells apart.
pub(crate) type ClassId = u32;

const MAX_SHORTCUT_STATES: usize = 1_024;

/// One way to read a symbol.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) target: ProductState,
    /// For [`LazyProduct::marks`].
    pub(crate) marks: u32,
}

/// What a move does with a count of pairs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Tally {
    /// If it `charges`, the count so far becomes marks; then the count grows by one, if it `grows`.
    Keep { charges: bool, grows: bool },
    /// No more pairs can come.
    Drop,
}

pub(crate) struct LazyProduct {
    parts: Vec<Part>,
    degree: usize,
    /// Moves that mark any of this many first columns are left out.
    inviolable: usize,
    prepaid: bool,
    labels: IndexSet<Label>,
    /// For each class, the `labels` that hold it.
    classes: IndexSet<Bits>,
    /// For each state, the state of each part.
    states: IndexSet<Box<[u32]>>,
    /// States with their counts of pairs left out.
    cores: IndexSet<Box<[u32]>>,
    core_of: Vec<u32>,
    /// The parts that count pairs.
    counters: Vec<usize>,
    marks: IndexSet<Box<[u64]>>,
    moves: Vec<Move>,
    known: FxHashMap<(ProductState, ClassId), Range<u32>>,
    /// For each class and each state of the small parts: its only move, once that is known.
    shortcuts: Vec<Vec<Option<(u8, u32)>>>,
    shortcut_states: usize,
    scratch: (Vec<u32>, Vec<u64>),
}

struct Part {
    machine: Machine,
    column: usize,
    /// Where its states start in each row of `shortcuts`.
    first_shortcut: Option<usize>,
    /// The index in `labels` of each arc of each state; for pairs, of the first and the second.
    labels: Vec<Vec<u32>>,
}

impl LazyProduct {
    /// The product of machines that each add their marks to one of `degree` columns.
    ///
    /// `prepaid` is needed where a cycle can raise a count of pairs: see [`Pairs`].
    pub(crate) fn new(
        machines: impl IntoIterator<Item = (usize, Machine)>,
        degree: usize,
        inviolable: usize,
        prepaid: bool,
    ) -> Self {
        let mut labels = IndexSet::default();
        let mut number = |label: &Label| labels.insert_full(label.clone()).0 as u32;
        let (mut parts, mut initial, mut counters) = (Vec::new(), Vec::new(), Vec::new());
        let mut shortcut_states = 0;
        for (column, machine) in machines {
            let labels: Vec<_> = match &machine {
                Machine::Finite(automaton) => {
                    initial.push(0);
                    let of_state = |state| {
                        automaton.arcs(state).iter().map(|arc| number(&arc.label)).collect()
                    };
                    automaton.states().map(of_state).collect()
                }
                Machine::Pairs(pairs) => {
                    initial.push(Pairs::start(prepaid));
                    counters.push(parts.len());
                    vec![vec![number(&pairs.first), number(&pairs.second)]]
                }
            };
            let is_small = matches!(machine, Machine::Finite(_))
                && shortcut_states + labels.len() <= MAX_SHORTCUT_STATES;
            let first_shortcut = is_small.then_some(shortcut_states);
            shortcut_states += if is_small { labels.len() } else { 0 };
            parts.push(Part { machine, column, first_shortcut, labels });
        }
        let mut product = Self {
            parts,
            degree,
            inviolable,
            prepaid,
            labels,
            classes: IndexSet::default(),
            states: IndexSet::default(),
            cores: IndexSet::default(),
            core_of: Vec::new(),
            counters,
            marks: IndexSet::default(),
            moves: Vec::new(),
            known: FxHashMap::default(),
            shortcuts: Vec::new(),
            shortcut_states,
            scratch: Default::default(),
        };
        product.number(&initial);
        product
    }

    /// Changes how many of the first columns can have no marks. States and classes stay valid.
    pub(crate) fn set_inviolable(&mut self, inviolable: usize) {
        self.inviolable = inviolable;
        self.known.clear();
        self.moves.clear();
    }

    fn number(&mut self, state: &[u32]) -> ProductState {
        if let Some(index) = self.states.get_index_of(state) {
            return index as u32;
        }
        if self.counters.is_empty() {
            self.core_of.push(self.states.len() as u32);
            return self.states.insert_full(state.into()).0 as u32;
        }
        let mut core: Box<[u32]> = state.into();
        for &part in self.counters.iter().filter(|&&part| state[part] < Pairs::FINISHED) {
            core[part] = 0;
        }
        self.core_of.push(self.cores.insert_full(core).0 as u32);
        self.states.insert_full(state.into()).0 as u32
    }

    /// Splits `label` into its classes.
    pub(crate) fn split(
        &mut self,
        label: &Label,
        limits: &Limits,
    ) -> Result<Vec<(Label, ClassId)>> {
        let parts = partition(label, &self.labels, limits)?;
        let number = |(part, holders)| (part, self.classes.insert_full(holders).0 as u32);
        let numbered = parts.into_iter().map(number).collect();
        self.shortcuts.resize_with(self.classes.len(), || vec![None; self.shortcut_states]);
        limits.check(0, self.bytes())?;
        Ok(numbered)
    }

    /// The columns in which a symbol of `class` gets marks in every state, each with the fewest.
    pub(crate) fn fewest_marks(&self, class: ClassId) -> Vec<(usize, u64)> {
        let fewest = |part: &Part| {
            let states =
                0..if matches!(part.machine, Machine::Finite(_)) { part.labels.len() } else { 0 };
            let choices = states
                .flat_map(|state| part.choices(state as u32, &self.classes[class as usize], false));
            // Most machines show in their first state that they need give none.
            let fewest =
                choices.map(|(marks, _)| marks).try_fold(None, |fewest: Option<u64>, marks| {
                    (marks > 0).then(|| Some(fewest.map_or(marks, |fewest| fewest.min(marks))))
                });
            Some((part.column, fewest.flatten()?))
        };
        self.parts.iter().filter_map(fewest).collect()
    }

    /// The ways to read a symbol of `class`, as indices for [`get`](Self::get).
    pub(crate) fn moves(
        &mut self,
        state: ProductState,
        class: ClassId,
        limits: &Limits,
    ) -> Result<Range<u32>> {
        if let Some(known) = self.known.get(&(state, class)) {
            return Ok(known.clone());
        }
        let start = self.moves.len() as u32;
        let (mut target, mut marks) = std::mem::take(&mut self.scratch);
        if let Some(forks) = self.choose(state, class, &mut target, &mut marks)? {
            let mut picks = vec![0; forks.len()];
            loop {
                let mut forked = Cow::Borrowed(&marks[..]);
                for ((part, ways), &pick) in forks.iter().zip(&picks) {
                    self.parts[*part].add(ways[pick].0, forked.to_mut())?;
                    target[*part] = ways[pick].1;
                }
                let known = self.marks.get_index_of(&*forked);
                let marks = known.unwrap_or_else(|| self.marks.insert_full(forked.into()).0) as u32;
                let step = Move { target: self.number(&target), marks };
                self.moves.push(step);
                limits.check(self.states.len(), self.bytes())?;
                let Some(turning) = (0..picks.len()).find(|&i| picks[i] + 1 < forks[i].1.len())
                else {
                    break;
                };
                picks[turning] += 1;
                picks[..turning].fill(0);
            }
        }
        self.scratch = (target, marks);
        self.known.insert((state, class), start..self.moves.len() as u32);
        Ok(start..self.moves.len() as u32)
    }

    /// Takes the step of each part that has one way to go on, and returns the parts that have
    /// several; or none, if some part has no way.
    fn choose(
        &mut self,
        state: ProductState,
        class: ClassId,
        target: &mut Vec<u32>,
        marks: &mut Vec<u64>,
    ) -> Result<Option<Vec<(usize, Choices)>>> {
        target.clear();
        marks.clear();
        marks.resize(self.degree, 0);
        let (shortcuts, mut forks) = (&mut self.shortcuts[class as usize], Vec::new());
        for (index, (part, &at)) in self.parts.iter().zip(&self.states[state as usize]).enumerate()
        {
            let cell = part.first_shortcut.and_then(|first| shortcuts.get_mut(first + at as usize));
            let is_allowed = |marks: u64| marks == 0 || part.column >= self.inviolable;
            let (more, next) = match cell {
                Some(&mut Some((more, next))) => (more.into(), next),
                _ => {
                    let mut ways = part.choices(at, &self.classes[class as usize], self.prepaid);
                    match ways[..] {
                        [] => return Ok(None),
                        [(more, next)] => {
                            cell.into_iter().for_each(|cell| {
                                *cell = u8::try_from(more).ok().map(|more| (more, next))
                            });
                            (more, next)
                        }
                        _ => {
                            ways.retain(|(marks, _)| is_allowed(*marks));
                            if ways.is_empty() {
                                return Ok(None);
                            }
                            forks.push((index, ways));
                            (0, 0)
                        }
                    }
                }
            };
            if !is_allowed(more) {
                return Ok(None);
            }
            part.add(more, marks)?;
            target.push(next);
        }
        Ok(Some(forks))
    }

    pub(crate) fn get(&self, index: u32) -> Move {
        self.moves[index as usize]
    }

    pub(crate) fn marks(&self, marks: u32) -> &[u64] {
        &self.marks[marks as usize]
    }

    /// The marks for ending at `state`, if every part can.
    pub(crate) fn final_marks(&self, state: ProductState) -> Result<Option<Vec<u64>>> {
        let mut marks = vec![0; self.degree];
        for (part, &at) in self.parts.iter().zip(&self.states[state as usize]) {
            let last = match &part.machine {
                Machine::Finite(automaton) => {
                    automaton.final_marks(StateId(at)).map(|marks| marks.iter().sum())
                }
                Machine::Pairs(_) => Pairs::can_end(at, self.prepaid).then_some(0),
            };
            match last {
                Some(last) if last == 0 || part.column >= self.inviolable => {
                    part.add(last, &mut marks)?
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(marks))
    }

    /// The column of marks for each count of pairs.
    pub(crate) fn counter_columns(&self) -> Vec<usize> {
        self.counters.iter().map(|&part| self.parts[part].column).collect()
    }

    /// For callers that keep the counts themselves, and so meet few states: a move's target with
    /// its counts at zero, and what the move does to each.
    pub(crate) fn without_counts(
        &mut self,
        target: ProductState,
        class: ClassId,
    ) -> (ProductState, Vec<Tally>) {
        if self.counters.is_empty() {
            return (target, Vec::new());
        }
        let core = self.cores[self.core(target) as usize].clone();
        let tally = |&part: &usize| {
            let [grows, charges] = [0, 1].map(|side| {
                self.classes[class as usize].contains(self.parts[part].labels[0][side] as usize)
            });
            if core[part] == Pairs::FINISHED { Tally::Drop } else { Tally::Keep { charges, grows } }
        };
        let tallies = self.counters.iter().map(tally).collect();
        (self.number(&core), tallies)
    }

    /// States with the same core have the same futures, but for the marks that counts add.
    pub(crate) fn core(&self, state: ProductState) -> u32 {
        self.core_of[state as usize]
    }

    /// Whether no count of `state` passes that of `other`, a state with the same core.
    pub(crate) fn counts_at_most(&self, state: ProductState, other: ProductState) -> bool {
        state == other || {
            let (state, other) = (&self.states[state as usize], &self.states[other as usize]);
            self.counters.iter().all(|&part| state[part] <= other[part])
        }
    }

    /// About how much memory it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.states.len() * (8 * self.parts.len() + 128)
            + self.marks.len() * (8 * self.degree + 64)
            + self.moves.len() * 2 * size_of::<Move>()
            + self.known.len() * 40
            + self.shortcuts.len() * self.shortcut_states * 12
    }
}

impl Part {
    fn choices(&self, state: u32, holders: &Bits, prepaid: bool) -> Choices {
        let holds = |label: u32| holders.contains(label as usize);
        match &self.machine {
            Machine::Finite(automaton) => {
                let arcs = automaton.arcs(StateId(state)).iter().zip(&self.labels[state as usize]);
                let open = arcs.filter(|&(_, &label)| holds(label));
                open.map(|(arc, _)| (arc.marks.iter().sum(), arc.target.0)).collect()
            }
            Machine::Pairs(_) => {
                Pairs::step(state, holds(self.labels[0][0]), holds(self.labels[0][1]), prepaid)
            }
        }
    }

    fn add(&self, marks: u64, columns: &mut [u64]) -> Result<()> {
        if marks > 0 {
            columns[self.column] = add_marks(columns[self.column], marks)?;
        }
        Ok(())
    }
}
