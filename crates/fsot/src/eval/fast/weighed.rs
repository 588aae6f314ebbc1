//! A deriver under weights: columns of weighted sums while they recur, and otherwise a search.

use super::columns::Columns;
use super::{Deriver, Found, paths};
use crate::eval::searcher::unless_too_large;
use crate::eval::weighted::{Harmonic, whole_weights};
use crate::eval::{Candidates, Derivation};
use crate::{Grammar, Result};

pub(super) struct Weighed {
    search: Harmonic,
    /// Whether the deriver's columns count the weighted marks, and have not proved too large.
    has_columns: bool,
}

impl Weighed {
    /// With the columns for the deriver, if the weights allow any.
    pub(super) fn new(grammar: &Grammar, capacity: usize) -> (Box<Self>, Option<Columns>) {
        let weights = grammar.penalties().and_then(|weights| whole_weights(&weights));
        let pooled = weights.ok().and_then(|weights| grammar.pooled(&weights));
        let columns = pooled.map(|pooled| Columns::new(&pooled, 0, capacity));
        (Box::new(Self { search: Harmonic::new(grammar), has_columns: columns.is_some() }), columns)
    }
}

impl Deriver {
    /// None unless the theory is weighted.
    pub(super) fn run_weighed(&mut self, input: &str) -> Result<Option<Found>> {
        let Some(has_columns) = self.weighed.as_ref().map(|own| own.has_columns) else {
            return Ok(None);
        };
        let is_found = if has_columns && self.pause == 0 {
            unless_too_large(self.run_columns(input))?
        } else {
            Some(false)
        };
        self.pause = self.pause.saturating_sub(1);
        let Some(weighed) = self.weighed.as_mut().filter(|_| is_found != Some(true)) else {
            return Ok(Some(Found::Columns));
        };
        weighed.has_columns &= is_found.is_some();
        let derivation =
            weighed.search.derive(&self.grammar.candidates(input)?, input.to_owned())?;
        Ok(Some(Found::Derived(Box::new(derivation))))
    }

    /// The winners that the columns have just found, whose marks may differ.
    pub(super) fn weighed_derivation(&self, input: &str) -> Result<Derivation> {
        let winners = paths::automaton(&self.columns, self.grammar.limits())?;
        Candidates::from_automaton(&self.grammar, winners, None).into_derivation(input.to_owned())
    }
}
