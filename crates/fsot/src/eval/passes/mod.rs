//! Derivations that take several evaluations: the steps of Harmonic Serialism, and strata.
//!
//! Each evaluation is the ordinary engine's, on the ordinary grammar of one level. A `plan` says
//! which level evaluates what. A winner becomes the next input by being written as inputs are
//! typed (`transcribe`). A `walk` follows the winners, and where the ranking leaves them open, each
//! choice that agrees with those made before. `quick` finds just the forms, for word lists.

mod evaluation;
mod plan;
mod quick;
mod step;
mod transcribe;
mod walk;

pub(crate) use evaluation::Move;
pub(crate) use step::Path;
pub use step::Step;
pub(crate) use walk::{Course, Ending, Walk};

use super::directional;
use super::few::Forms;
use super::stages::Stages;
use super::{Derivation, Deriver, Optimum};
use crate::{Grammar, Order, Result};
use quick::Quick;

/// The evaluators of a serial, stratal or directional grammar, for one thread.
pub(crate) struct Passes {
    grammar: Grammar,
    levels: Vec<Level>,
    quick: Option<Quick>,
}

/// One stratum, or the only one.
pub(crate) struct Level {
    /// The grammar of one evaluation.
    pub(crate) grammar: Grammar,
    /// Where its constraints are among those of all the levels.
    columns: std::ops::Range<usize>,
    /// The megabytes of cache for it. Without any number, it goes the plain way.
    cache: Option<usize>,
    engine: Option<Engine>,
}

enum Engine {
    Counting(Box<Deriver>),
    Directed(Box<Stages>),
}

impl Passes {
    /// With `cache` megabytes for the fast paths, or else the plain way.
    pub(crate) fn new(grammar: &Grammar, cache: Option<usize>) -> Self {
        let all = grammar.levels();
        let cache = cache.map(|megabytes| megabytes.div_ceil(all.len()));
        let level = |(grammar, columns)| Level { grammar, columns, cache, engine: None };
        let levels = all.into_iter().zip(grammar.columns()).map(level).collect();
        Self { grammar: grammar.clone(), levels, quick: None }
    }

    /// For a [`Deriver`], if it cannot evaluate this grammar by itself.
    pub(super) fn if_needed(grammar: &Grammar, cache: usize) -> Option<Box<Self>> {
        let is_needed = grammar.is_derivational() || grammar.is_directional();
        is_needed.then(|| Box::new(Self::new(grammar, Some(cache))))
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(crate) fn level(&mut self, level: usize) -> &mut Level {
        &mut self.levels[level]
    }

    /// The winners for a tidy input.
    pub(crate) fn derive(&mut self, input: &str) -> Result<Derivation> {
        if !self.grammar.is_derivational() {
            return self.levels[0].derive(input);
        }
        let courses = Walk::new(self, None)?.courses(input, &[])?;
        step::derivation(
            &self.levels[self.levels.len() - 1].grammar,
            &self.grammar,
            input,
            &courses,
        )
    }

    /// Puts all the forms for a tidy input in `forms`, and returns true; or leaves it to `derive`.
    #[inline]
    pub(super) fn few_forms(&mut self, input: &str, forms: &mut Forms) -> Result<bool> {
        if self.quick.is_none() {
            self.quick = Some(Quick::new(&self.grammar, &self.levels)?);
        }
        Ok(self.quick.as_mut().is_some_and(|quick| quick.forms(input, forms).is_some()))
    }
}

impl Level {
    fn engine(&mut self) -> Option<&mut Engine> {
        let (grammar, megabytes) = (&self.grammar, self.cache?);
        Some(self.engine.get_or_insert_with(|| match grammar.is_directional() {
            true => {
                Engine::Directed(Stages::new(grammar, megabytes.saturating_mul(1 << 20)).into())
            }
            false => Engine::Counting(Deriver::with_cache(grammar, megabytes).expecting(1).into()),
        }))
    }

    /// One evaluation of a tidy input under its own ranking or weights.
    pub(crate) fn derive(&mut self, input: &str) -> Result<Derivation> {
        match self.engine() {
            None => self.grammar.derive(input),
            Some(Engine::Counting(deriver)) => deriver.derive(input),
            Some(Engine::Directed(_)) => {
                let order = self.grammar.ranking().order().clone();
                let optima = self.contenders(input, &order)?;
                self.grammar.derivation_of(optima, input.to_owned())
            }
        }
    }

    /// The winners of one evaluation under each total ranking that fits `order`.
    pub(crate) fn contenders(&mut self, input: &str, order: &Order) -> Result<Vec<Optimum>> {
        let limits = self.grammar.limits().clone();
        match self.engine() {
            None => self.grammar.candidates(input)?.contenders(order),
            Some(Engine::Counting(deriver)) => deriver.searcher(input)?.contenders(order),
            Some(Engine::Directed(stages)) => directional::by_trials(order, &limits, |ranking| {
                directional::best(stages, input, ranking)
            }),
        }
    }

    /// The winners of one evaluation under a total `ranking`.
    pub(crate) fn best(&mut self, input: &str, ranking: &[usize]) -> Result<Option<Optimum>> {
        match self.engine() {
            None => self.grammar.candidates(input)?.best(ranking),
            Some(Engine::Counting(deriver)) => deriver.searcher(input)?.best(&[], ranking),
            Some(Engine::Directed(stages)) => directional::best(stages, input, ranking),
        }
    }
}
