//! The fast path for many words: LabelNodes and Prune a column at a time, with a cache.
//!
//! A *column* is the set of states that the precompiled hierarchy can be in after part of an
//! input, each with its best marks less the column's best. Few distinct columns occur, so each
//! step from column to column is computed once, with the arcs that Prune would keep.
//!
//! The highest constraints are usually never violated by a winner. They are first taken as
//! inviolable, which keeps columns small and is exact whenever a candidate survives; the first
//! word that proves this wrong makes them violable.
//!
//! Where the columns do not recur, a [`Deriver`] turns to the stages.

mod arcs;
pub(crate) mod bounds;
mod columns;
mod each;
mod hops;
mod letters;
mod paths;
mod scanner;
mod step;
mod turns;
mod weighed;

use super::few::{self, Forms};
use super::input::{Input, read_plain, tidy};
use super::passes::Passes;
use super::searcher::{Searcher, unless_too_large};
use super::stages::Stages;
use super::{Derivation, Optimum};
use crate::automata::Listing;
use crate::{Grammar, Result, Theory};
use columns::Columns;
pub use each::FormLists;
use paths::Paths;
use scanner::Scanner;
use turns::Turns;
use weighed::Weighed;

const FEW_WORDS: u64 = 4;
const LONG_INPUT: usize = 1_000;

/// Derives many words with one grammar. Make one for each thread.
///
/// Its results are those of [`Grammar::derive`], and its memory is bounded.
///
/// ```
/// let grammar = fsot::Grammar::new("segments a b\ngen = (same | a:b)*\nmarkedness *a = a")?;
/// let mut deriver = fsot::Deriver::new(&grammar);
/// assert_eq!(deriver.forms("aba", 10)?.items, ["bbb"]);
/// # Ok::<(), fsot::Error>(())
/// ```
pub struct Deriver {
    grammar: Grammar,
    columns: Columns,
    paths: Paths,
    stages: Stages,
    forms: Forms,
    scanner: Scanner,
    /// Starts with the numbers of the last word's letters.
    word: Vec<u32>,
    turns: Turns,
    is_total: bool,
    weighed: Option<Box<Weighed>>,
    /// What derives in our place, for a serial, stratal or directional grammar.
    passes: Option<Box<Passes>>,
    /// The number of words to derive by stages before the columns are first tried.
    pause: u64,
}

/// Where the winners of the last word are.
enum Found {
    Columns,
    Stages,
    Derived(Box<Derivation>),
}

impl Deriver {
    /// The megabytes of cache that [`new`](Self::new) allows.
    pub const DEFAULT_CACHE: usize = 64;

    /// A deriver with a cache of the usual size.
    pub fn new(grammar: &Grammar) -> Self {
        Self::with_cache(grammar, Self::DEFAULT_CACHE)
    }

    /// A deriver whose two caches are each emptied when they pass `megabytes`; 0 turns them off.
    pub fn with_cache(grammar: &Grammar, megabytes: usize) -> Self {
        let capacity = megabytes.saturating_mul(1 << 20);
        let (weighed, columns) =
            grammar.theory().is_harmonic().then(|| Weighed::new(grammar, capacity)).unzip();
        Self {
            grammar: grammar.clone(),
            columns: columns
                .flatten()
                .unwrap_or_else(|| Columns::new(grammar, grammar.constraints().len(), capacity)),
            paths: Paths::default(),
            stages: Stages::new(grammar, capacity),
            forms: Forms::default(),
            scanner: Scanner::new(grammar),
            word: Vec::new(),
            turns: Turns::new(),
            is_total: grammar.theory() == Theory::Ot && grammar.ranking().order().is_total(),
            weighed,
            passes: Passes::if_needed(grammar, megabytes),
            pause: 0,
        }
    }

    /// Tells it that only `inputs` words are sure to come. If they are few, it goes by
    /// stages at first: the columns would cost more than they save.
    pub(crate) fn expecting(self, inputs: usize) -> Self {
        Self { pause: if inputs as u64 > FEW_WORDS { 0 } else { FEW_WORDS }, ..self }
    }

    /// Its grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The winners for an input, as [`Grammar::derive`] gives them.
    pub fn derive(&mut self, input: &str) -> Result<Derivation> {
        let input = tidy(&self.grammar, input);
        let found = self.run(&input, true)?;
        self.derivation(&input, found)
    }

    /// The first `limit` distinct forms of the winners: quicker than a whole derivation.
    pub fn forms(&mut self, input: &str, limit: usize) -> Result<Listing<String>> {
        match self.few_forms(&tidy(&self.grammar, input))? {
            Ok(forms) => Ok(Listing::cut(
                forms.iter().map(|form| String::from_utf8_lossy(form).into_owned()).collect(),
                limit,
            )),
            Err(derivation) => derivation.winners().forms(limit),
        }
    }

    /// All the forms for a tidy input if there are few winners, and otherwise the derivation.
    #[inline]
    pub(crate) fn few_forms(
        &mut self,
        input: &str,
    ) -> Result<std::result::Result<&Forms, Box<Derivation>>> {
        if let Some(passes) = &mut self.passes
            && passes.few_forms(input, &mut self.forms)?
        {
            return Ok(Ok(&self.forms));
        }
        let mut found = self.run(input, false)?;
        let are_few = match found {
            Found::Columns => {
                let speller = &self.grammar.compiled.speller;
                self.columns.lone_form(speller, &mut self.forms).is_some()
                    || self.paths.forms(&self.columns, speller, &mut self.forms)
            }
            Found::Stages => self.stages.forms(&mut self.forms),
            Found::Derived(_) => false,
        };
        if are_few {
            return Ok(Ok(&self.forms));
        } else if matches!(found, Found::Stages) {
            found = self.run_stages(input, true)?;
        }
        Ok(Err(Box::new(self.derivation(input, found)?)))
    }

    /// For searches of a tidy input's candidates under other rankings.
    pub(crate) fn searcher<'a>(&'a mut self, input: &'a str) -> Result<Searcher<'a>> {
        self.grammar.check_counted()?;
        Searcher::new(&mut self.stages, input)
    }

    fn derivation(&mut self, input: &str, found: Found) -> Result<Derivation> {
        let optimum = match found {
            Found::Derived(derivation) => return Ok(*derivation),
            Found::Stages => self.stages.optimum()?,
            Found::Columns if self.weighed.is_some() => return self.weighed_derivation(input),
            Found::Columns => {
                let (grammar, violations) = (&self.grammar, self.columns.violations()?);
                match self.paths.members(&self.columns, &grammar.compiled.speller) {
                    Some(members) => few::optimum(grammar, violations, members),
                    None => Optimum::new(
                        grammar,
                        violations,
                        paths::automaton(&self.columns, grammar.limits())?,
                    ),
                }
            }
        };
        Ok(Derivation::new(input.to_owned(), optimum))
    }

    /// Finds the winners for a tidy input, in the way that has been quickest.
    #[inline]
    fn run(&mut self, input: &str, wants_marks: bool) -> Result<Found> {
        if let Some(passes) = &mut self.passes {
            return Ok(Found::Derived(Box::new(passes.derive(input)?)));
        }
        if !self.is_total {
            if let Some(found) = self.run_weighed(input)? {
                return Ok(found);
            }
            self.grammar.weighing().check(self.grammar.constraints())?;
            let order = self.grammar.ranking().order();
            let optima = Searcher::new(&mut self.stages, input)?.contenders(order)?;
            return Ok(Found::Derived(Box::new(
                self.grammar.derivation_of(optima, input.to_owned())?,
            )));
        }
        let is_paused = self.pause > 0 || self.turns.is_staged;
        self.pause = self.pause.saturating_sub(1);
        // Only the columns keep the counts of gradient alignment out of their states.
        if !is_paused || input.len() > LONG_INPUT {
            let (outcome, work) =
                (unless_too_large(self.run_columns(input))?, self.columns.take_work());
            if outcome.is_none() {
                self.columns.free_memory(0);
            }
            match outcome {
                _ if is_paused => {}
                Some(_) => self.turns.record(work, input.len()),
                None => self.turns.refuse(input.len()),
            }
            if outcome == Some(true) {
                return Ok(Found::Columns);
            }
        }
        self.run_stages(input, wants_marks)
    }

    fn run_stages(&mut self, input: &str, wants_marks: bool) -> Result<Found> {
        let before = self.stages.work();
        let is_read = match self.scanner.scan(input, &mut self.word) {
            Some(length) => {
                self.stages.read_segments(&self.word[..length]);
                true
            }
            None => unless_too_large(self.stages.read(input))? == Some(true),
        };
        let is_found = is_read && unless_too_large(self.stages.derive(wants_marks))? == Some(true);
        if self.turns.is_staged {
            self.turns.record(self.stages.work() - before, input.len());
        }
        Ok(if is_found {
            Found::Stages
        } else {
            Found::Derived(Box::new(self.grammar.derive(input)?))
        })
    }

    /// Returns false if the input's segments have no one order.
    #[inline]
    fn run_columns(&mut self, input: &str) -> Result<bool> {
        self.grammar.limits().monitor.check()?;
        // An input with no candidate at all must not make every constraint violable for later
        // words. For a very long one, asking first would cost more than that.
        let mut has_candidates = input.len() > LONG_INPUT;
        loop {
            self.columns.begin(input.len());
            let Some(length) = self.read(input)? else { return Ok(false) };
            if self.columns.run(&self.word[..length])? {
                return Ok(true);
            }
            if !std::mem::replace(&mut has_candidates, true) {
                self.grammar.candidates(input)?;
            }
            if !self.columns.relax() {
                return Ok(false);
            }
        }
    }

    /// Puts an input's letters in `word`, and gives their number. None if they have no one order.
    #[inline]
    fn read(&mut self, input: &str) -> Result<Option<usize>> {
        match self.scanner.scan(input, &mut self.word) {
            None => self.read_slowly(input),
            length => Ok(length),
        }
    }

    fn read_slowly(&mut self, input: &str) -> Result<Option<usize>> {
        if let Some(segments) = read_plain(&self.grammar, input) {
            self.word = segments.into_iter().map(u32::from).collect();
            return Ok(Some(self.word.len()));
        }
        let input = Input::read(&self.grammar, input)?;
        if !input.is_linear() || input.segments.is_empty() {
            return Ok(None);
        }
        let numbers = input.segments.iter().map(|symbol| self.columns.number(symbol));
        self.word = numbers.collect::<Result<_>>()?;
        Ok(Some(self.word.len()))
    }
}
