//! The product of candidates and constraints, as a graph with one path for each candidate.
//!
//! A net has *inner* arcs, and arcs for each *letter*. The candidates for a word are the paths from
//! state 0 that take one arc of each of its letters, and any inner arcs. So all plain inputs share
//! one net, whose inner arcs are GEN's insertions. Any other set of candidates has a net of its
//! own, with only inner arcs, and the empty word.

use std::ops::Range;
use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;

use super::cycles::Components;
use super::unambiguous;
use crate::automata::lazy::{ClassId, LazyProduct, ProductState};
use crate::automata::machine::Machine;
use crate::automata::{Automaton, Label, StateId};
use crate::base::IndexSet;
use crate::eval::input::Input;
use crate::grammar::alphabet::OUTPUT;
use crate::{Candidates, Error, ErrorKind, Grammar, Result};

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) target: u32,
    /// Its place in [`Net::effects`].
    pub(crate) effect: u32,
    /// Its place in [`Net::labels`].
    pub(crate) label: u32,
    /// In a spelled net, the speller's piece that it prints.
    pub(super) piece: u32,
}

/// What an arc or an ending does.
pub(crate) struct Effect {
    /// Each constraint that it marks, and how often.
    pub(crate) marks: Box<[(usize, u64)]>,
    /// The number of positions that it stands for.
    pub(crate) count: f64,
}

/// Arcs by their sources. Those that print nothing come first.
#[derive(Default)]
pub(crate) struct Graph {
    ends: Vec<u32>,
    arcs: Vec<Arc>,
}

#[derive(Default)]
pub(crate) struct Net {
    /// The inner arcs, then those of each letter.
    pub(crate) graphs: Vec<Graph>,
    /// For each state, the effect of ending there.
    pub(crate) endings: Vec<Option<u32>>,
    pub(crate) effects: Vec<Effect>,
    pub(crate) labels: Vec<Label>,
    /// Of the inner arcs.
    pub(super) components: Components,
}

/// A state of the candidates, one of the constraints, and the speller's two.
type State = (StateId, ProductState, u32, u32);
/// The state before a spelled net guesses the speller's right state.
const UNGUESSED: u32 = u32::MAX;

/// Positions that neither the constraints nor the speller tell apart.
struct Atom {
    class: ClassId,
    count: f64,
    /// Its class for the speller, and its output.
    spelling: (u32, u16),
}

/// A net that can gain letters.
pub(super) struct Builder {
    pub(super) net: Net,
    grammar: Grammar,
    /// Deterministic.
    candidates: Shared<Automaton>,
    product: LazyProduct,
    is_spelled: bool,
    /// The positions of each graph.
    letters: IndexSet<Label>,
    /// The graph for each bare segment, or 0.
    bare: Vec<u32>,
    states: IndexSet<State>,
    /// One for each of the net's labels.
    atoms: Vec<Atom>,
    splits: FxHashMap<(Label, usize), Range<usize>>,
    effects: FxHashMap<(u32, u64), u32>,
    arcs: usize,
}

impl Graph {
    #[inline]
    pub(crate) fn from(&self, state: u32) -> &[Arc] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.arcs[start as usize..self.ends[state as usize] as usize]
    }
}

impl Net {
    /// The net of these candidates, for the empty word. Some states may lead to no ending.
    pub(crate) fn of(candidates: &Candidates) -> Result<Self> {
        Ok(Builder::of(candidates, false)?.net)
    }
}

impl Builder {
    pub(super) fn of(candidates: &Candidates, is_spelled: bool) -> Result<Self> {
        let grammar = candidates.grammar();
        let all = candidates.exact_automaton().map_err(|_| {
            let message = "the sum over all candidates cannot be exact for an input with RED: no finite automaton holds a copy to its base";
            Error::new(ErrorKind::Input, message).with_hint("use --theory hg, or export tableaux and take them as the candidates")
        })?;
        let all =
            if all.is_deterministic() { all.clone() } else { all.determinize(grammar.limits())? };
        let machines = unambiguous::machines(grammar, &all)?;
        Self::new(grammar, (Shared::new(all), grammar.alphabet().all.clone()), machines, is_spelled)
    }

    /// The net for all plain inputs, as yet without letters. None if a constraint counts pairs,
    /// since only an input bounds the count.
    pub(super) fn shared(grammar: &Grammar, is_spelled: bool) -> Result<Option<Self>> {
        let (generator, degree) =
            (&grammar.compiled.generator.automaton, grammar.constraints().len());
        if grammar.ranked.machines(0..degree).any(|(_, own)| matches!(own, Machine::Pairs(_))) {
            return Ok(None);
        }
        let machines = unambiguous::machines(grammar, generator)?;
        Self::new(
            grammar,
            (Shared::clone(generator), grammar.alphabet().insertions()),
            machines,
            is_spelled,
        )
        .map(Some)
    }

    fn new(
        grammar: &Grammar,
        (candidates, inner): (Shared<Automaton>, Label),
        machines: Vec<(usize, Machine)>,
        is_spelled: bool,
    ) -> Result<Self> {
        let start = (StateId::INITIAL, 0, 0, if is_spelled { UNGUESSED } else { 0 });
        let mut builder = Self {
            net: Net::default(),
            grammar: grammar.clone(),
            candidates,
            product: LazyProduct::new(machines, grammar.constraints().len(), 0, false),
            is_spelled,
            letters: IndexSet::default(),
            bare: vec![0; grammar.alphabet().segments.len()],
            states: IndexSet::from_iter([start]),
            atoms: Vec::new(),
            splits: FxHashMap::default(),
            effects: FxHashMap::default(),
            arcs: 0,
        };
        builder.letter(inner)?;
        Ok(builder)
    }

    /// Puts a tidy input's letters in `word`. Returns false if its segments have no one order.
    pub(super) fn read(&mut self, input: &str, word: &mut Vec<u32>) -> Result<bool> {
        word.clear();
        if let Some(segments) = crate::eval::input::read_plain(&self.grammar, input) {
            for segment in segments {
                if self.bare[usize::from(segment)] == 0 {
                    let alphabet = self.grammar.alphabet();
                    self.bare[usize::from(segment)] =
                        self.letter(alphabet.with_input(&alphabet.bare_input(segment)))?;
                }
                word.push(self.bare[usize::from(segment)]);
            }
            return Ok(true);
        }
        let input = Input::read(&self.grammar, input)?;
        for symbol in input.segments.iter().filter(|_| input.is_linear()) {
            word.push(self.letter(self.grammar.alphabet().with_input(symbol))?);
        }
        Ok(input.is_linear())
    }

    /// The number of the graph for these positions. The net grows to have it.
    fn letter(&mut self, positions: Label) -> Result<u32> {
        let (letter, known) = (self.letters.insert_full(positions).0, self.net.endings.len());
        self.net.graphs.resize_with(self.letters.len(), Graph::default);
        while let Some(graph) =
            self.net.graphs.iter().position(|own| own.ends.len() < self.states.len())
        {
            while self.net.graphs[graph].ends.len() < self.states.len() {
                self.add_row(graph)?;
            }
        }
        for at in known..self.states.len() {
            let (own, constraints, _, right) = self.states[at];
            let can_end = right == 0 && self.candidates.is_final(own);
            let marks = if can_end { self.product.final_marks(constraints)? } else { None };
            self.net
                .endings
                .push(marks.map(|marks| push_effect(&mut self.net.effects, &marks, 1.0)));
        }
        if known < self.states.len() {
            let targets = |state| self.net.graphs[0].from(state).iter().map(|arc| arc.target);
            self.net.components = Components::new(self.states.len(), targets);
        }
        Ok(letter as u32)
    }

    /// Gives a graph the arcs of its next state.
    fn add_row(&mut self, graph: usize) -> Result<()> {
        let (own, constraints, left, right) = self.states[self.net.graphs[graph].ends.len()];
        let (compiled, candidates) =
            (Shared::clone(&self.grammar.compiled), Shared::clone(&self.candidates));
        let (speller, mut arcs) =
            (&compiled.speller, std::mem::take(&mut self.net.graphs[graph].arcs));
        let (start, guesses) = (arcs.len(), if self.is_spelled { speller.right_states } else { 1 });
        for later in (0..guesses).filter(|_| right == UNGUESSED && graph == 0) {
            let target = self.states.insert_full((own, constraints, 0, later)).0 as u32;
            let (effect, piece) =
                (push_effect(&mut self.net.effects, &[], 1.0), speller.piece_index(0, later, 0));
            arcs.push(Arc { target, effect, label: u32::MAX, piece: piece as u32 });
        }
        for arc in candidates.arcs(own).iter().filter(|_| right != UNGUESSED) {
            for label in self.split(&arc.label, graph)? {
                let Atom { class, count, spelling: (kind, output) } = self.atoms[label];
                let fits =
                    |&later: &u32| !self.is_spelled || speller.step_right(later, kind) == right;
                let left = if self.is_spelled { speller.step_left(left, kind) } else { 0 };
                for later in (0..guesses).filter(fits) {
                    for step in self.product.moves(constraints, class, self.grammar.limits())? {
                        let step = self.product.get(step);
                        let effect = *self
                            .effects
                            .entry((step.marks, count.to_bits()))
                            .or_insert_with(|| {
                                push_effect(
                                    &mut self.net.effects,
                                    self.product.marks(step.marks),
                                    count,
                                )
                            });
                        let target =
                            self.states.insert_full((arc.target, step.target, left, later)).0
                                as u32;
                        let piece = speller.piece_index(left, later, output) as u32;
                        arcs.push(Arc { target, effect, label: label as u32, piece });
                    }
                }
            }
        }
        if self.is_spelled {
            arcs[start..].sort_by_key(|arc| !speller.pieces()[arc.piece as usize].is_empty());
        }
        self.arcs += arcs.len() - start;
        self.net.graphs[graph].ends.push(arcs.len() as u32);
        self.net.graphs[graph].arcs = arcs;
        let rows = self.states.len() * (64 + 4 * self.letters.len());
        let bytes = 2 * self.arcs * size_of::<Arc>()
            + 128 * self.net.effects.len()
            + rows
            + self.product.bytes();
        self.grammar.limits().check(self.states.len().max(self.arcs / 8), bytes)
    }

    /// The atoms of those positions of `label` that belong to a graph.
    fn split(&mut self, label: &Label, graph: usize) -> Result<Range<usize>> {
        if let Some(known) = self.splits.get(&(label.clone(), graph)) {
            return Ok(known.clone());
        }
        let (first, speller) = (self.atoms.len(), &self.grammar.compiled.speller);
        for (part, class) in
            self.product.split(&label.intersection(&self.letters[graph]), self.grammar.limits())?
        {
            let mut add = |label: Label, spelling| {
                let count = label.count().to_string().parse().unwrap_or(f64::MAX);
                self.atoms.push(Atom { class, count, spelling });
                self.net.labels.push(label);
            };
            if !self.is_spelled {
                add(part, (0, 0));
                continue;
            }
            for (kind, positions) in (0..).zip(&speller.classes) {
                let part = part.intersection(positions);
                for output in part.values_at(OUTPUT).iter() {
                    add(
                        part.intersection(&self.grammar.alphabet().select(OUTPUT, [output])),
                        (kind, output as u16),
                    );
                }
            }
        }
        self.splits.insert((label.clone(), graph), first..self.atoms.len());
        Ok(first..self.atoms.len())
    }
}

fn push_effect(effects: &mut Vec<Effect>, marks: &[u64], count: f64) -> u32 {
    let marks = marks.iter().copied().enumerate().filter(|&(_, marks)| marks > 0).collect();
    effects.push(Effect { marks, count });
    effects.len() as u32 - 1
}
