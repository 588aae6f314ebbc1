//! The fast path for any GEN and any ranking: one constraint at a time, with a cache.
//!
//! This is the plain derivation, a product and a cull for each constraint, on another
//! representation. The candidates are a *lattice* with a *slice* for each input segment. Few
//! distinct slices occur, so what a *judge* (GEN, a constraint or a filter) makes of one is
//! computed once, and serves all words and all rankings. No product of constraints is ever built.

mod backward;
mod cull;
mod forward;
mod judge;
mod judges;
mod lattice;
mod quiet;
mod recent;
mod schedule;
mod sets;
#[cfg(test)]
mod tests;
mod winners;

use super::few::{self, Forms};
use super::filter::Filter;
use super::input::{Input, read_plain};
use super::{Candidates, Optimum};
use crate::{Grammar, Result};
use cull::{Culler, Outcome};
use judges::{GENERATOR, Judges};
use lattice::{Slice, Word};
use quiet::{BLOCK, Quiet};
use schedule::Schedule;
use sets::Sets;
use winners::Winners;

/// The sets and the judges' moves are kept while they take less than this, however small the cache.
const MIN_CAPACITY: usize = 32 << 20;
/// After this many searches, it is worth preparing ways to spare culls.
const MANY_SEARCHES: u64 = 512;

/// Searches the candidates of one input after another.
pub(crate) struct Stages {
    grammar: Grammar,
    culler: Culler,
    judges: Judges,
    winners: Winners,
    schedule: Schedule,
    /// For each block of constraints; empty until it is worth making.
    quiet: Vec<Quiet>,
    searches: u64,
    /// How many of the first constraints no winner of [`derive`](Self::derive) has violated.
    inviolable: usize,
    /// The constraints in their own order.
    ranking: Vec<usize>,
    word: Word,
    /// The candidates that are left, and once they are the winners, their marks.
    lattice: Vec<Slice>,
    marks: Vec<u64>,
    /// The culler's work when the sizes were last checked.
    checked: u64,
    /// The last input that a searcher took the plain way, with its candidates.
    pub(super) plain: Option<(String, Candidates)>,
}

impl Stages {
    /// With a cache that is emptied, between searches, when it passes `capacity` bytes.
    pub(crate) fn new(grammar: &Grammar, capacity: usize) -> Self {
        Self {
            grammar: grammar.clone(),
            culler: Culler::new(Sets::new(grammar), grammar.limits().clone(), capacity),
            judges: Judges::new(grammar),
            winners: Winners::default(),
            schedule: Schedule::default(),
            quiet: Vec::new(),
            searches: 0,
            inviolable: judges::most_inviolable(grammar),
            ranking: Vec::from_iter(0..grammar.constraints().len()),
            word: Word::default(),
            lattice: Vec::new(),
            marks: vec![0; grammar.constraints().len()],
            checked: 0,
            plain: None,
        }
    }

    /// About how many arcs it has followed outside its cache.
    pub(super) fn work(&self) -> u64 {
        self.culler.work
    }

    pub(super) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Empties the cache if it is time, and returns whether it did. The input must then be read again.
    #[inline]
    pub(super) fn free_memory(&mut self) -> bool {
        if std::mem::replace(&mut self.checked, self.culler.work) == self.culler.work
            || self.culler.bytes() + self.winners.bytes() <= self.culler.capacity
        {
            return false;
        }
        if self.culler.sets.bytes() + self.judges.bytes() > self.culler.capacity.max(MIN_CAPACITY) {
            *self =
                Self { checked: self.checked, ..Self::new(&self.grammar, self.culler.capacity) };
            self.culler.work = self.checked;
        }
        self.culler.clear();
        self.winners.forget_slices();
        self.quiet.iter_mut().for_each(Quiet::forget_slices);
        true
    }

    /// Takes up the input with these bare segments.
    #[inline]
    pub(super) fn read_segments(&mut self, segments: &[u32]) {
        self.free_memory();
        let Culler { slices, sets, .. } = &mut self.culler;
        slices.read_plain(segments, &self.grammar, sets, &mut self.word);
    }

    /// Takes up a tidy input. Returns false if only the plain way can derive it.
    pub(super) fn read(&mut self, input: &str) -> Result<bool> {
        if let Some(segments) = read_plain(&self.grammar, input) {
            self.read_segments(&Vec::from_iter(segments.into_iter().map(u32::from)));
            return Ok(true);
        }
        let input = Input::read(&self.grammar, input)?;
        if input.is_staged() {
            self.free_memory();
            self.word = self.culler.slices.read(&input, &self.grammar, &mut self.culler.sets)?;
        }
        Ok(input.is_staged())
    }

    /// Finds the input's best candidates under a total ranking, among those that the machines of
    /// the filters accept. Returns whether there is one.
    pub(super) fn run(&mut self, filters: &[Filter], ranking: &[usize]) -> Result<bool> {
        Ok(self.generate(GENERATOR)? && self.search(filters, ranking, true)?)
    }

    /// [`run`](Self::run) with the constraints in their own order. Their marks are right only if
    /// it `wants_marks`.
    #[inline]
    pub(super) fn derive(&mut self, wants_marks: bool) -> Result<bool> {
        let narrowed =
            (self.searches > MANY_SEARCHES).then(|| self.judges.narrowed(self.inviolable));
        let is_narrowed = narrowed.map_or(Ok(false), |judge| self.generate(judge))?;
        if !is_narrowed && !self.generate(GENERATOR)? {
            return Ok(false);
        }
        let (first, wants_marks) =
            if is_narrowed { (self.inviolable, wants_marks) } else { (0, true) };
        let next = self.cull_in_order(first, wants_marks)?;
        let ranking = std::mem::take(&mut self.ranking);
        let found = match &ranking[next..] {
            [] => Ok(true),
            rest => self.search(&[], rest, wants_marks),
        };
        self.ranking = ranking;
        self.inviolable =
            self.marks[..self.inviolable].iter().take_while(|&&marks| marks == 0).count();
        found
    }

    /// Starts a search with the candidates that this judge accepts. Returns whether there are any.
    #[inline]
    fn generate(&mut self, judge: u32) -> Result<bool> {
        self.grammar.limits().monitor.check()?;
        self.searches += 1;
        if self.searches == MANY_SEARCHES {
            let firsts = (0..self.marks.len()).step_by(BLOCK);
            self.quiet =
                firsts.map(|first| Quiet::new(&self.grammar, first, &self.culler.sets)).collect();
        }
        self.lattice.clone_from(&self.word.slices);
        self.marks.fill(0);
        Ok(matches!(self.cull(judge, None)?, Outcome::Best { .. }))
    }

    #[inline]
    fn cull(&mut self, number: u32, most: Option<usize>) -> Result<Outcome> {
        let judge = (number, self.judges.get(number, &self.grammar));
        self.culler.cull(judge, &mut self.lattice, &self.word.contexts, most)
    }

    /// The marks of the candidates that were last found.
    pub(super) fn marks(&self) -> &[u64] {
        &self.marks
    }

    /// Puts their forms in `forms`, unless they are too many.
    #[inline]
    pub(super) fn forms(&mut self, forms: &mut Forms) -> bool {
        let lattice = self.lattice.iter().copied().zip(self.word.contexts.iter().copied());
        let tools = (&self.culler, &self.grammar.compiled.speller);
        self.winners.lone_form(lattice.clone(), tools, forms).is_some()
            || self.winners.forms(lattice, tools, forms)
    }

    /// The candidates that were last found.
    pub(super) fn optimum(&mut self) -> Result<Optimum> {
        let lattice = self.lattice.iter().copied().zip(self.word.contexts.iter().copied());
        let (marks, tools) =
            (self.marks.iter().copied().collect(), (&self.culler, &self.grammar.compiled.speller));
        Ok(match self.winners.members(lattice.clone(), tools) {
            Some(members) => few::optimum(&self.grammar, marks, members),
            None => Optimum::new(&self.grammar, marks, self.winners.automaton(lattice, tools)?),
        })
    }
}
