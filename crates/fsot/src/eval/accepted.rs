//! From an automaton back to candidates.

use super::Candidates;
use crate::automata::Automaton;
use crate::{Grammar, Result};

impl Grammar {
    /// The candidates that an automaton over this grammar's positions accepts, whatever its marks.
    ///
    /// ```
    /// let grammar = fsot::Grammar::new("segments a b\ngen = (same | a:b)*\nmarkedness *a = a")?;
    /// let (all, limits) = (grammar.candidates("ab")?, grammar.limits());
    /// let surface = all.automaton().augmented_product(&grammar.hierarchy()?, limits)?;
    /// assert_eq!(grammar.candidates_in(&surface.cull(limits)?)?.forms(10)?.items, ["bb"]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn candidates_in(&self, automaton: &Automaton) -> Result<Candidates> {
        let accepted = automaton.product(self.generator(), self.limits())?.trim();
        Ok(Candidates::from_automaton(self, accepted, None))
    }
}
