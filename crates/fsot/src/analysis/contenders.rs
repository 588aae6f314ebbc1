//! The candidates that win under some ranking, and when they do.

use std::sync::Arc;

use rayon::prelude::*;

use super::basis::basis_beyond;
use super::condition::Condition;
use super::source::Source;
use crate::{Constraint, Derivation, Monitor, Order, Result, Violations, Weights};

/// Everything that can win for one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contenders {
    /// The constraints that marks and conditions refer to. Those that [keep their
    /// weights](Source::with_free) are one, `(others)`, whose marks are the weighted sum of theirs.
    pub constraints: Arc<[Constraint]>,
    /// The input.
    pub input: String,
    /// The contenders, by ascending marks.
    pub contenders: Vec<Contender>,
    /// Whether the input has a base that stayed as the grammar's own ranking derives it.
    pub(crate) has_fixed_base: bool,
}

/// Candidates with the same marks that win under some ranking, or outright under some weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contender {
    /// Their marks.
    pub violations: Violations,
    /// Their distinct forms.
    pub forms: Vec<String>,
    /// Whether they have more forms than [`Source::with_form_limit`] lets us list.
    pub is_cut: bool,
    /// They win under just those rankings that meet all of these and the fixed rankings.
    /// Under weights, there are none unless they are [`in_ot`](Self::in_ot).
    pub conditions: Vec<Condition>,
    /// If the theory sums weights: some under which they alone win.
    pub weights: Option<Weights>,
    /// If it does, and all the weights may vary: whether they win under some ranking too.
    pub in_ot: Option<bool>,
}

impl Contender {
    /// With no condition.
    pub(super) fn new(violations: Violations, forms: Vec<String>, is_cut: bool) -> Self {
        Self { violations, forms, is_cut, conditions: Vec::new(), weights: None, in_ot: None }
    }
}

impl Source {
    /// Every candidate for `input` that wins under some ranking that fits the fixed rankings.
    ///
    /// If the theory sums weights, it is every one that wins outright under some positive weights.
    /// A fixed ranking then says which of two constraints is the heavier.
    pub fn contenders(&self, input: &str) -> Result<Contenders> {
        if self.theory().is_harmonic() {
            return self.harmonic_contenders(input);
        }
        if let Some(grammar) = self.in_passes() {
            return self.derived_contenders(grammar, input);
        }
        let ties = self.contending(input, self.fixed())?;
        let marks: Vec<_> = ties.iter().map(|tie| &tie.violations).collect();
        let conditions = winning_conditions(&marks, self.fixed(), &self.limits().monitor)?;
        let contenders = ties.into_iter().zip(conditions).map(|(tie, conditions)| {
            let (forms, is_cut) = tie.pool.forms(self.form_limit())?;
            Ok(Contender { conditions, ..Contender::new(tie.violations, forms, is_cut) })
        });
        let contenders = contenders.collect::<Result<_>>()?;
        self.limits().monitor.advance(1);
        Ok(Contenders {
            constraints: self.shared_constraints(),
            input: self.tidy(input),
            contenders,
            has_fixed_base: self.derives_base(input),
        })
    }

    /// The [`contenders`](Self::contenders) of each input, found on all cores.
    pub fn contenders_of_each(&self, inputs: &[impl AsRef<str> + Sync]) -> Vec<Result<Contenders>> {
        inputs.par_iter().map(|input| self.contenders(input.as_ref())).collect()
    }
}

impl Derivation {
    /// For each of the [`optima`](Self::optima), what must hold besides the grammar's partial
    /// ranking for it to win. Under a total ranking that is nothing. With strata, the
    /// constraints are numbered as in [`Source::constraints`].
    pub fn conditions(&self) -> Result<Vec<Vec<Condition>>> {
        let grammar = self.winners().grammar();
        if let Some(paths) = &self.paths {
            return super::derivational::conditions_of(&paths.0, &paths.1);
        }
        if self.optima().len() == 1 || grammar.theory().is_harmonic() {
            return Ok(vec![Vec::new(); self.optima().len()]);
        }
        let marks = crate::eval::directional::comparable(self.optima())?;
        let marks = Vec::from_iter(&marks);
        winning_conditions(&marks, grammar.ranking().order(), &grammar.limits().monitor)
    }
}

/// For each of the contenders under `order`, what must hold besides `order` for it to win.
pub(super) fn winning_conditions(
    contenders: &[&Violations],
    order: &Order,
    monitor: &Monitor,
) -> Result<Vec<Vec<Condition>>> {
    let conditions = |own: &&Violations| {
        basis_beyond(order, contenders.iter().map(|rival| Condition::between(own, rival)), monitor)
    };
    contenders.iter().map(conditions).collect()
}
