//! Fitting MaxEnt weights.
//!
//! A `model` holds the sets of candidates. The `objective` is a sum of their log Zs, whose minimum
//! a `search` finds by `descent` from one start or many. The `statistics` judge it.

mod descent;
mod model;
mod objective;
mod predictions;

mod search;
mod spectrum;
mod starts;
mod statistics;
mod tables;

use self::model::Model;
use self::objective::Objective;
use self::search::Minimum;
use super::learner::misuse;
use super::observed::Case;
use super::{Fit, Learner, Statistics, quoted, warning};
use crate::analysis::Source;
use crate::base::ranking::{named_places, unknown_constraint};
use crate::base::text::clean;
use crate::{Diagnostic, Result};

impl Source {
    pub(super) fn learn_maxent(&self, cases: &[Case<'_>], learner: &Learner) -> Result<Fit> {
        let (priors, left_out) = (self.priors(learner)?, self.left_out(learner)?);
        let (model, seed) = (Model::new(self, cases)?, self.weighing().seed);
        let all = Vec::from_iter(0..cases.len());
        // A grammar's own weights are a good guess. A file's may be ranking values of 100.
        let own = self.grammar().and(self.weights()).map(|_| self.values()).transpose()?;
        let minimize = |objective: &Objective<'_>| -> Result<Minimum> {
            let endless = || self.divergence(cases, &all, &vec![1e3; priors.len()]);
            objective.minimize(learner, seed, own.as_deref())?.ok_or_else(endless)
        };
        let objective = Objective::new(&model, cases, &all, &priors);
        let minimum = minimize(&objective)?;
        let mut statistics = objective.statistics(&minimum)?;
        let mut warnings = self.doubts(&statistics, cases, &objective);
        if learner.restarts.is_none() && minimum.starts.leave_doubt() {
            warnings.push(warning(
                format!(
                    "{} starts led to several local minima, and a better one may exist",
                    statistics.starts
                ),
                "ask for more with --restarts",
            ));
        }
        for constraints in left_out {
            let (test, converged) = objective.test(&minimum, constraints, learner, seed)?;
            let names = quoted(self, &test.constraints);
            warnings.extend((!converged).then(|| unfinished(&format!(" without {names}"))));
            statistics.ratio_tests.push(test);
        }
        let mut converged = true;
        let cross_validation = self.cross_validate(cases, learner, |training, held_out| {
            let found = minimize(&Objective::new(&model, cases, training, &priors))?;
            converged &= found.converged;
            self.score_model(&model, cases, held_out, &found.point.weights)
        })?;
        warnings.extend((!converged).then(|| unfinished(" for some folds")));
        let weights = &minimum.point.weights;
        Ok(Fit {
            weights: weights.iter().zip(&model.units).map(|(own, unit)| own / unit).collect(),
            training: self.score_model(&model, cases, &all, weights)?,
            cross_validation,
            statistics: Some(statistics),
            warnings,
            ..self.empty_fit(super::Predictor::Sums)
        })
    }

    /// μ and σ for each constraint. σ is infinite without a prior.
    fn priors(&self, learner: &Learner) -> Result<Vec<(f64, f64)>> {
        let (names, mut stated) = (self.constraint_names(), vec![None; self.constraints().len()]);
        for prior in &learner.priors {
            let name = clean(&prior.constraint);
            let place = names.iter().position(|own| *own == name);
            let place = place
                .ok_or_else(|| unknown_constraint(&name, &names).with_context("in the priors"))?;
            if stated[place].replace((prior.mu, prior.sigma)).is_some() {
                return Err(misuse(format!("`{name}` has two priors"), "keep one"));
            }
        }
        let shared = (learner.mu, learner.sigma.unwrap_or(f64::INFINITY));
        Ok(stated.into_iter().map(|own| own.unwrap_or(shared)).collect())
    }

    fn left_out(&self, learner: &Learner) -> Result<Vec<Vec<usize>>> {
        let (names, mut lists) = (self.constraint_names(), Vec::new());
        for list in &learner.leave_out {
            let mut places = named_places(list, &names)?;
            places.sort_unstable();
            places.dedup();
            match list.trim() {
                "..." | "…" => lists.extend(places.into_iter().map(|place| vec![place])),
                _ => lists.push(places),
            }
        }
        Ok(lists)
    }

    fn doubts(
        &self,
        found: &Statistics,
        cases: &[Case<'_>],
        objective: &Objective<'_>,
    ) -> Vec<Diagnostic> {
        let mut warnings = Vec::from_iter((!found.converged).then(|| unfinished("")));
        if !found.unbounded.is_empty() {
            warnings.push(warning(
                format!("these weights would grow without end: {}", quoted(self, &found.unbounded)),
                "the predictions hold, but the search stopped at arbitrary large weights; a prior, such as --sigma 10, keeps them finite",
            ));
        }
        if !found.undetermined.is_empty() {
            let has_priors = found.undetermined.iter().all(|&c| objective.priors[c].1 > 0.0);
            warnings.push(warning(
                format!("the data cannot determine these weights: {}", quoted(self, &found.undetermined)),
                match has_priors {
                    true => "other values fit as well, and the prior has chosen among them",
                    false => "other values fit as well; add data that tell the constraints apart, or leave one out",
                },
            ));
        }
        if cases.iter().flat_map(|case| &case.forms).any(|own| own.frequency.fract() != 0.0) {
            warnings.push(warning(
                "some frequencies are not whole numbers",
                "the prior, the standard errors, AIC, BIC and the tests take them as counts of tokens",
            ));
        }
        if (0..self.constraints().len()).any(|c| !self.fixed().above(c).is_empty()) {
            let hint = "a prior with a higher mean keeps a constraint high";
            warnings.push(warning("MaxEnt learning does not keep to fixed rankings", hint));
        }
        warnings
    }
}

fn unfinished(which: &str) -> Diagnostic {
    let hint = "raise --max-iterations, or add a prior such as --sigma 10";
    warning(format!("the search for the weights{which} has not converged"), hint)
}
