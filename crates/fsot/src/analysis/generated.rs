//! A grammar made ready for analysis on many threads.

use std::sync::{Mutex, PoisonError};

use crate::eval::input::tidy;
use crate::eval::searcher::Searcher;
use crate::eval::weighted::MaxEnt;
use crate::{Derivation, Deriver, ErrorKind, Grammar, Result};

pub(super) struct Generated {
    pub(super) grammar: Grammar,
    /// Derivers that no thread is using, with their caches warm.
    idle: Mutex<Vec<Deriver>>,
    idle_maxent: Mutex<Vec<MaxEnt>>,
}

impl Generated {
    pub(super) fn new(grammar: Grammar) -> Self {
        Self { grammar, idle: Mutex::default(), idle_maxent: Mutex::default() }
    }

    fn with_deriver<T>(&self, work: impl FnOnce(&mut Deriver) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut deriver = spare.unwrap_or_else(|| Deriver::new(&self.grammar).expecting(1));
        let result = work(&mut deriver);
        idle().push(deriver);
        result
    }

    pub(super) fn with_maxent<T>(&self, work: impl FnOnce(&mut MaxEnt) -> Result<T>) -> Result<T> {
        let idle = || self.idle_maxent.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut maxent = spare.map_or_else(|| MaxEnt::new(&self.grammar), Ok)?;
        let result = work(&mut maxent);
        // Any failure but an input's may have left it half built.
        if result.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Input) {
            idle().push(maxent);
        }
        result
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
