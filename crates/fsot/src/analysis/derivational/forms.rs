//! Finding attested forms among the winners of a derivation.

use crate::base::IndexSet;
use crate::eval::passes::{Course, Ending};
use crate::{Candidates, Result};

impl Course {
    /// The first ending with `form`, and its candidates that have it.
    pub(super) fn ending_with(&self, form: &str) -> Result<Option<(&Ending, Candidates)>> {
        let each = self
            .endings
            .iter()
            .map(|ending| Ok(self.reading(ending, form)?.map(|own| (ending, own))));
        { each }.find_map(Result::transpose).transpose()
    }

    /// The candidates of an ending that have `form`. It is taken as heard only if no candidate,
    /// winning or not, prints as it.
    fn reading(&self, ending: &Ending, form: &str) -> Result<Option<Candidates>> {
        let winners = &ending.optimum.candidates;
        let own = winners.with_form(form)?;
        if own.is_empty() || winners.prints_as(form)? {
            return Ok(Some(own).filter(|own| !own.is_empty()));
        }
        let all = winners.grammar().parallel().candidates(&self.visits[ending.visit].0.input)?;
        Ok((!all.prints_as(form)?).then_some(own))
    }

    /// Of each ending, up to `limit` forms that are not `attested`.
    pub(super) fn unattested(
        &self,
        attested: &[&str],
        limit: usize,
    ) -> Result<Vec<(&Ending, String)>> {
        let (mut forms, mut seen) = (Vec::new(), IndexSet::default());
        for ending in &self.endings {
            let mut rest = ending.optimum.candidates.clone();
            for form in attested {
                rest = self
                    .reading(ending, form)?
                    .map_or(Ok(rest.clone()), |own| rest.without(&own))?;
            }
            let new = rest.forms(limit)?.items.into_iter().filter(|form| seen.insert(form.clone()));
            forms.extend(new.map(|form| (ending, form)));
        }
        Ok(forms)
    }
}
