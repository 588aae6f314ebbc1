//! A grammar made ready for analysis on many threads.

use std::sync::{Mutex, PoisonError};

use crate::{Derivation, Deriver, Grammar, Result};

pub(super) struct Generated {
    pub(super) grammar: Grammar,
    /// Derivers that no thread is using, with their caches warm.
    idle: Mutex<Vec<Deriver>>,
}

impl Generated {
    pub(super) fn new(grammar: Grammar) -> Self {
        Self { grammar, idle: Mutex::default() }
    }

    pub(super) fn derive(&self, input: &str) -> Result<Derivation> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut deriver = spare.unwrap_or_else(|| Deriver::new(&self.grammar).expecting(1));
        let derivation = deriver.derive(input);
        idle().push(deriver);
        derivation
    }
}

impl std::fmt::Debug for Generated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.grammar.fmt(f)
    }
}
