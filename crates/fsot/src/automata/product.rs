//! The paper's (10) Product and (11) AugmentedProduct.

use rustc_hash::FxHashMap;

use super::{Automaton, Label, StateId, explore};
use crate::{Limits, Result, Violations};

impl Automaton {
    /// (10) Product: accepts the strings that both automata accept. It has no marks.
    ///
    /// Costs one intersection of labels for each pair of arcs that can be reached.
    pub fn product(&self, other: &Self, limits: &Limits) -> Result<Self> {
        Ok(self.augmented_product(other, limits)?.without_marks())
    }

    /// (11) AugmentedProduct: the product, with the marks of `self` before those of `lower`.
    ///
    /// The degrees add up. It does not commute: `self` dominates `lower`.
    pub fn augmented_product(&self, lower: &Self, limits: &Limits) -> Result<Self> {
        let mut known: FxHashMap<(&Label, &Label), Label> = FxHashMap::default();
        let initial = (StateId::INITIAL, StateId::INITIAL);
        explore(self.degree + lower.degree, initial, limits, |&(x, z), exits| {
            for a in self.arcs(x) {
                for b in lower.arcs(z) {
                    let both = known.entry((&a.label, &b.label));
                    let both = both.or_insert_with(|| a.label.intersection(&b.label));
                    if !both.is_empty() {
                        exits.push((both.clone(), a.marks.then(&b.marks), (a.target, b.target)));
                    }
                }
            }
            let finals = self.final_marks(x).zip(lower.final_marks(z));
            Ok(finals.map(|(upper, lower)| Violations::then(upper, lower)))
        })
    }
}
