//! What MaxEnt weights predict for some data.

use super::model::{Model, listed};
use super::objective::Objective;
use crate::analysis::Source;
use crate::analysis::learning::Score;
use crate::analysis::learning::learner::misuse;
use crate::analysis::learning::observed::{Case, MAX_UNATTESTED, NOTABLE, by_form};
use crate::{Error, Result, Theory};

impl Source {
    pub(in crate::analysis::learning) fn score_maxent(
        &self,
        cases: &[Case<'_>],
        weights: &[f64],
    ) -> Result<Score> {
        let model = Model::new(self, cases)?;
        let weights =
            Vec::from_iter(weights.iter().zip(&model.units).map(|(own, unit)| own * unit));
        self.score_model(&model, cases, &Vec::from_iter(0..cases.len()), &weights)
    }

    /// Predicts the `chosen` cases from `weights`, which are in the model's units.
    pub(super) fn score_model(
        &self,
        model: &Model,
        cases: &[Case<'_>],
        chosen: &[usize],
        weights: &[f64],
    ) -> Result<Score> {
        let objective =
            Objective::new(model, cases, chosen, &vec![(0.0, f64::INFINITY); weights.len()]);
        let endless = || self.divergence(cases, chosen, weights);
        let point = objective.at(weights.to_vec())?.ok_or_else(endless)?;
        let weighed = self.grammar().map(|_| self.weighed(weights)).transpose()?;
        let mut predictions = Vec::new();
        for (&at, shares) in chosen.iter().zip(model.shares(weights, chosen)?) {
            let (case, rest) = (&cases[at], 1.0 - shares.iter().sum::<f64>());
            predictions.extend(case.predictions(match &weighed {
                None => by_form(listed(&case.all), shares),
                Some(weighed) if rest >= NOTABLE => {
                    case.with_notable(shares, weighed.unattested_forms(case)?)
                }
                Some(_) => case.with_notable(shares, Vec::new()),
            }));
        }
        Ok(Score { predictions, log_likelihood: Some(objective.log_likelihood(&point)) })
    }

    /// The most probable forms that are no parse of an attested one.
    fn unattested_forms(&self, case: &Case<'_>) -> Result<Vec<(String, f64)>> {
        // An attested form may have several notable parses, so the list grows until it has enough.
        let mut limit = case.forms.len() + MAX_UNATTESTED;
        loop {
            let (found, mut others) = (self.likeliest(&case.input, limit)?.forms, Vec::new());
            let notable =
                Vec::from_iter(found.into_iter().filter(|own| own.probability >= NOTABLE));
            let is_all = notable.len() < limit;
            for own in notable {
                let holders =
                    case.forms.iter().map(|attested| attested.parses.prints_as(&own.form));
                if !holders.collect::<Result<Vec<_>>>()?.contains(&true) {
                    others.push((own.form, own.probability));
                }
            }
            if is_all || others.len() >= MAX_UNATTESTED {
                return Ok(others);
            }
            limit *= 2;
        }
    }

    /// The same candidates under MaxEnt with these weights.
    fn weighed(&self, weights: &[f64]) -> Result<Self> {
        let items = self
            .constraints()
            .iter()
            .zip(weights)
            .map(|(own, weight)| format!("{} {weight:.12}", own.name));
        self.with_weights(&Vec::from_iter(items).join(", "))?.with_theory(Theory::MaxEnt)
    }

    /// Why Z is infinite at these weights for one of the `chosen` cases.
    pub(super) fn divergence(
        &self,
        cases: &[Case<'_>],
        chosen: &[usize],
        weights: &[f64],
    ) -> Error {
        let found = self.weighed(weights).and_then(|weighed| {
            chosen.iter().try_for_each(|&at| weighed.likeliest(&cases[at].input, 0).map(drop))
        });
        let unknown =
            || misuse("the probabilities pass what floats hold", "use smaller marks or weights");
        found.err().unwrap_or_else(unknown)
    }
}
