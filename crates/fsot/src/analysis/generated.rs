//! A grammar made ready for analysis on many threads.

use std::sync::{Mutex, PoisonError};

use crate::eval::input::tidy;
use crate::eval::passes::Passes;
use crate::eval::searcher::Searcher;
use crate::eval::weighted::{Harmonic, MaxEnt};
use crate::{Derivation, Deriver, ErrorKind, Grammar, Ranking, Result};

pub(super) struct Generated {
    pub(super) grammar: Grammar,
    derivers: Idle<Deriver>,
    harmonics: Idle<Harmonic>,
    maxents: Idle<MaxEnt>,
    passes: Idle<Passes>,
    /// With strata, all their rankings side by side.
    pub(super) ranking: Option<Ranking>,
}

/// Engines that no thread is using, with their caches warm.
struct Idle<E>(Mutex<Vec<E>>);

impl<E> Idle<E> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    /// Lends one, or a new one. A failure that is not an input's may leave it half built.
    fn lend<T>(
        &self,
        new: impl FnOnce() -> Result<E>,
        work: impl FnOnce(&mut E) -> Result<T>,
    ) -> Result<T> {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut engine = spare.map_or_else(new, Ok)?;
        let result = work(&mut engine);
        if result.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Input) {
            idle().push(engine);
        }
        result
    }
}

impl Generated {
    pub(super) fn new(grammar: Grammar) -> Self {
        let (ranking, passes) = (grammar.ranking_of_strata(), Idle::new());
        Self {
            grammar,
            derivers: Idle::new(),
            harmonics: Idle::new(),
            maxents: Idle::new(),
            passes,
            ranking,
        }
    }

    fn with_deriver<T>(&self, work: impl FnOnce(&mut Deriver) -> Result<T>) -> Result<T> {
        self.derivers.lend(|| Ok(Deriver::new(&self.grammar).expecting(1)), work)
    }

    pub(super) fn with_harmonic<T>(
        &self,
        work: impl FnOnce(&mut Harmonic) -> Result<T>,
    ) -> Result<T> {
        self.harmonics.lend(|| Ok(Harmonic::new(&self.grammar)), work)
    }

    pub(super) fn with_maxent<T>(&self, work: impl FnOnce(&mut MaxEnt) -> Result<T>) -> Result<T> {
        self.maxents.lend(|| MaxEnt::new(&self.grammar), work)
    }

    pub(super) fn with_passes<T>(&self, work: impl FnOnce(&mut Passes) -> Result<T>) -> Result<T> {
        self.passes.lend(|| Ok(Passes::new(&self.grammar, Some(Deriver::DEFAULT_CACHE))), work)
    }

    pub(super) fn derive(&self, input: &str) -> Result<Derivation> {
        self.with_deriver(|deriver| deriver.derive(input))
    }

    /// Does some searches among the candidates for `input`.
    pub(super) fn search<T>(
        &self,
        input: &str,
        work: impl FnOnce(&mut Searcher<'_>) -> Result<T>,
    ) -> Result<T> {
        let input = tidy(&self.grammar, input);
        self.with_deriver(|deriver| work(&mut deriver.searcher(&input)?))
    }
}

impl std::fmt::Debug for Generated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.grammar.fmt(f)
    }
}
