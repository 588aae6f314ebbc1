//! Learning under Harmonic Grammar, where each input's most frequent form must win.

use rayon::prelude::*;

use super::observed::{Case, MAX_UNATTESTED};
use super::{Fit, Learner, Predictor, Score, warning};
use crate::Result;
use crate::analysis::harmonic::ExactWeights;
use crate::analysis::pool::Pool;
use crate::analysis::{Datum, Row, Source};
use crate::base::IndexMap;
use crate::base::text::excerpt;

impl Source {
    pub(super) fn learn_least(&self, cases: &[Case<'_>], learner: &Learner) -> Result<Fit> {
        let learn = |chosen: &[usize]| {
            self.least_weights(&Vec::from_iter(chosen.iter().flat_map(|&at| winners(&cases[at]))))
        };
        let (all, mut fit) = (Vec::from_iter(0..cases.len()), self.empty_fit(Predictor::Nothing));
        if let Some(varied) = cases.iter().find(|case| winners(case).count() < case.forms.len()) {
            let cause = format!(
                "only the most frequent form of an input such as /{}/ is learned",
                excerpt(&varied.input)
            );
            fit.warnings.push(warning(cause, "to learn variation, use --theory maxent"));
        }
        let least = match learn(&all)? {
            Ok(least) => least,
            Err(conflict) => return Ok(Fit { conflict: Some(conflict), ..fit }),
        };
        if !least.is_least {
            let cause = "these weights derive the data, but the search for less was given up";
            let hint = "write the hidden structure in some forms, or raise --max-states";
            fit.warnings.push(warning(cause, hint));
        }
        let has_tie = cases.iter().any(|case| winners(case).count() > 1);
        if has_tie && !least.weights.are_short_decimals() {
            let cause = "these weights are rounded, but forms tie only under exact ones";
            let hint =
                format!("use them in whole numbers: {}", least.weights.in_whole_numbers(self));
            fit.warnings.push(warning(cause, &hint));
        }
        Ok(Fit {
            weights: least.weights.to_floats(),
            training: self.score_winners(cases, &all, &least.weights)?,
            cross_validation: self.cross_validate(cases, learner, |training, held_out| {
                let Ok(fewer) = learn(training)? else {
                    unreachable!("fewer data cannot conflict")
                };
                self.score_winners(cases, held_out, &fewer.weights)
            })?,
            predictor: Predictor::Winners(least.weights),
            ..fit
        })
    }

    /// Predicts the `chosen` cases: the winning forms share the probability equally.
    pub(super) fn score_winners(
        &self,
        cases: &[Case<'_>],
        chosen: &[usize],
        weights: &ExactWeights,
    ) -> Result<Score> {
        let predict = |&at: &usize| {
            let case = &cases[at];
            let (best, mut wins) = (weights.lightest(self, &case.all)?, Vec::new());
            let mut others = best.clone();
            for own in &case.forms {
                wins.push(!own.parses.without(&own.parses.without(&best)?)?.is_empty());
                others = others.without(&own.parses)?;
            }
            let tied = others.form_bytes()?.count(self.limits())?.to_f64();
            let share = 1.0 / (tied + wins.iter().filter(|&&wins| wins).count() as f64);
            let attested = wins.iter().map(|&wins| if wins { share } else { 0.0 });
            let mut forms: IndexMap<_, _> =
                case.forms.iter().map(|own| own.form.clone()).zip(attested).collect();
            if let Pool::Listed(rows, _) = &case.all {
                let row = |row: &&Row| (row.form.clone(), forms.get(&row.form).map_or(0.0, |&p| p));
                forms = rows.iter().map(row).collect();
            }
            let limit = if self.is_listed() { usize::MAX } else { MAX_UNATTESTED };
            forms.extend(others.forms(limit)?.0.into_iter().map(|form| (form, share)));
            Ok(case.predictions(forms))
        };
        let predictions = chosen.par_iter().map(predict).collect::<Result<Vec<_>>>()?;
        Ok(Score { predictions: predictions.concat(), log_likelihood: None })
    }
}

/// The most frequent forms, which must tie if they are several.
fn winners(case: &Case<'_>) -> impl Iterator<Item = Datum> {
    let most = case.forms.iter().map(|own| own.frequency).fold(0.0, f64::max);
    let forms = case.forms.iter().filter(move |own| own.frequency == most);
    forms.map(|own| Datum::new(&case.input, &own.form))
}
