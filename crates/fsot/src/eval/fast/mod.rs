//! The fast path for many words: LabelNodes and Prune a column at a time, with a cache.
//!
//! A *column* is the set of states that the precompiled hierarchy can be in after part of an
//! input, each with its best marks less the column's best. Few distinct columns occur, so each
//! step from column to column is computed once, with the arcs that Prune would keep.
//!
//! The highest constraints are usually never violated by a winner. They are first taken as
//! inviolable, which keeps columns small and is exact whenever a candidate survives; the first
//! word that proves this wrong makes them violable.

mod arcs;
pub(crate) mod bounds;
mod columns;
mod each;
mod letters;
mod paths;
mod scanner;
mod step;

use super::input::{Input, read_plain, tidy};
use super::{Derivation, Optimum};
use crate::automata::Listing;
use crate::{ErrorKind, Grammar, Result};
use columns::Columns;
pub use each::FormLists;
pub(crate) use paths::Forms;
use paths::Paths;
use scanner::Scanner;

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
    forms: Forms,
    scanner: Scanner,
    /// Starts with the numbers of the last word's letters.
    word: Vec<u32>,
    /// The number of words in a row for which the columns were too much work.
    refusals: u32,
    /// The number of words to derive plainly before trying columns again.
    pause: u64,
}

impl Deriver {
    /// The megabytes of cache that [`new`](Self::new) allows.
    pub const DEFAULT_CACHE: usize = 64;

    /// A deriver with a cache of the usual size.
    pub fn new(grammar: &Grammar) -> Self {
        Self::with_cache(grammar, Self::DEFAULT_CACHE)
    }

    /// A deriver whose cache of columns is emptied when it passes `megabytes`; 0 turns it off.
    pub fn with_cache(grammar: &Grammar, megabytes: usize) -> Self {
        Self {
            grammar: grammar.clone(),
            columns: Columns::new(
                grammar,
                grammar.constraints().len(),
                megabytes.saturating_mul(1 << 20),
            ),
            paths: Paths::default(),
            forms: Forms::default(),
            scanner: Scanner::new(grammar),
            word: Vec::new(),
            refusals: 0,
            pause: if grammar.ranking().order().is_total() { 0 } else { u64::MAX },
        }
    }

    /// Tells it that only `inputs` words are sure to come. If they are few, it takes the plain
    /// way at first: filling the caches would cost more than it saves.
    pub(crate) fn expecting(self, inputs: usize) -> Self {
        let pause = if inputs as u64 > FEW_WORDS { 0 } else { FEW_WORDS };
        Self { pause: self.pause.max(pause), ..self }
    }

    /// Its grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The winners for an input, as [`Grammar::derive`] gives them.
    pub fn derive(&mut self, input: &str) -> Result<Derivation> {
        let input = tidy(&self.grammar, input);
        if self.run(&input)? { self.derivation(&input) } else { self.grammar.derive(&input) }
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
        if !self.run(input)? {
            return Ok(Err(Box::new(self.grammar.derive(input)?)));
        }
        if self.paths.forms(&self.columns, &self.grammar.compiled.speller, &mut self.forms) {
            return Ok(Ok(&self.forms));
        }
        Ok(Err(Box::new(self.derivation(input)?)))
    }

    fn derivation(&mut self, input: &str) -> Result<Derivation> {
        let violations = self.columns.violations()?;
        let optimum = match self.paths.members(&self.columns, &self.grammar.compiled.speller) {
            Some(members) => Optimum::listed(&self.grammar, violations, members),
            None => Optimum::new(
                &self.grammar,
                violations,
                paths::automaton(&self.columns, self.grammar.limits())?,
            ),
        };
        Ok(Derivation::new(input.to_owned(), optimum))
    }

    /// Takes a tidy input through the columns. Returns false if the plain way must be taken.
    #[inline]
    fn run(&mut self, input: &str) -> Result<bool> {
        let is_worth_trying = input.len() > LONG_INPUT && self.grammar.ranking().order().is_total();
        if self.pause > 0 && !is_worth_trying {
            self.pause -= 1;
            return Ok(false);
        }
        match self.try_run(input) {
            Err(error) if error.kind() == ErrorKind::Limit => {
                self.columns.free_memory(0);
                self.refusals = (self.refusals + 1).min(16);
                self.pause = 1 << self.refusals >> 2;
                Ok(false)
            }
            result => {
                self.refusals = 0;
                result
            }
        }
    }

    #[inline]
    fn try_run(&mut self, input: &str) -> Result<bool> {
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
        if !input.is_linear() {
            return Ok(None);
        }
        let numbers = input.segments.iter().map(|symbol| self.columns.number(symbol));
        self.word = numbers.collect::<Result<_>>()?;
        Ok(Some(self.word.len()))
    }
}
