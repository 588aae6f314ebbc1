//! Fitting MaxEnt weights.
//!
//! A `model` holds the sets of candidates. The `objective` is a sum of their log Zs, whose minimum
//! a `search` finds by `descent` from one start or many. The `statistics` judge it.

mod descent;
mod model;
mod objective;
mod rows;
mod search;
mod spectrum;
mod statistics;

use rayon::prelude::*;

use self::model::{Model, listed};
use self::objective::Objective;
use self::search::Minimum;
use super::learner::misuse;
use super::observed::{Attested, Case, MAX_UNATTESTED, NOTABLE, by_form};
use super::{Fit, Learner, Score, Statistics, quoted, warning};
use crate::analysis::Source;
use crate::base::ranking::{named_places, unknown_constraint};
use crate::base::text::clean;
use crate::{Diagnostic, Error, Result, Theory};

impl Source {
    pub(super) fn learn_maxent(&self, cases: &[Case<'_>], learner: &Learner) -> Result<Fit> {
        let (priors, left_out) = (self.priors(learner)?, self.left_out(learner)?);
        let (model, seed) = (Model::new(self, cases)?, self.weighing().seed);
        let all = Vec::from_iter(0..cases.len());
        let minimize = |objective: &Objective<'_>| -> Result<Minimum> {
            let endless = || self.divergence(cases, &all, &vec![1e3; priors.len()]);
            objective.minimize(learner, seed, None)?.ok_or_else(endless)
        };
        let objective = Objective::new(&model, cases, &all, &priors);
        let minimum = minimize(&objective)?;
        let mut statistics = objective.statistics(&minimum)?;
        let mut warnings = self.doubts(&statistics, cases, &objective);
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
            ..self.empty_fit(None)
        })
    }

    pub(super) fn score_maxent(&self, cases: &[Case<'_>], weights: &[f64]) -> Result<Score> {
        let model = Model::new(self, cases)?;
        let weights =
            Vec::from_iter(weights.iter().zip(&model.units).map(|(own, unit)| own * unit));
        self.score_model(&model, cases, &Vec::from_iter(0..cases.len()), &weights)
    }

    /// Predicts the `chosen` cases from `weights`, which are in the model's units.
    fn score_model(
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
        let forms = match self.is_listed() {
            true => {
                let shares = |&at: &usize| {
                    by_form(listed(&cases[at].all), model.shares(weights, model.sets[at].all))
                };
                chosen.par_iter().map(shares).collect()
            }
            false => self.generated_forms(model, cases, chosen, weights)?,
        };
        let predictions =
            chosen.iter().zip(forms).flat_map(|(&at, forms)| cases[at].predictions(forms));
        let predictions = predictions.collect();
        Ok(Score { predictions, log_likelihood: Some(objective.log_likelihood(&point)) })
    }

    /// For each of a grammar's `chosen` cases, the attested and the notable forms with their
    /// probabilities. Each Z must be finite.
    fn generated_forms(
        &self,
        model: &Model,
        cases: &[Case<'_>],
        chosen: &[usize],
        weights: &[f64],
    ) -> Result<Vec<Vec<(String, f64)>>> {
        let sets = chosen
            .iter()
            .flat_map(|&at| [&[model.sets[at].all], &model.sets[at].forms[..]].concat());
        let mut logs = model.log_zs(weights, &Vec::from_iter(sets))?.into_iter().flatten();
        let shares = |&at: &usize| {
            let log_z = logs.next().unwrap_or_default();
            Vec::from_iter(logs.by_ref().take(cases[at].forms.len()).map(|own| (own - log_z).exp()))
        };
        let (shares, weighed) = (Vec::from_iter(chosen.iter().map(shares)), self.weighed(weights)?);
        let with_others = |(&at, attested): (&usize, Vec<f64>)| {
            let (case, mut others) = (&cases[at], Vec::new());
            if 1.0 - attested.iter().sum::<f64>() >= NOTABLE {
                for own in weighed.likeliest(&case.input, case.forms.len() + MAX_UNATTESTED)?.forms
                {
                    let holds = |attested: &Attested<'_>| attested.parses.prints_as(&own.form);
                    let is_attested = || {
                        Ok::<_, Error>(
                            case.forms
                                .iter()
                                .map(holds)
                                .collect::<Result<Vec<_>>>()?
                                .contains(&true),
                        )
                    };
                    if own.probability >= NOTABLE && !is_attested()? {
                        others.push((own.form, own.probability));
                    }
                }
            }
            Ok(case.with_notable(attested, others))
        };
        chosen.iter().zip(shares).map(with_others).collect()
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
    fn divergence(&self, cases: &[Case<'_>], chosen: &[usize], weights: &[f64]) -> Error {
        let found = self.weighed(weights).and_then(|weighed| {
            chosen.iter().try_for_each(|&at| weighed.likeliest(&cases[at].input, 0).map(drop))
        });
        let unknown =
            || misuse("the probabilities pass what floats hold", "use smaller marks or weights");
        found.err().unwrap_or_else(unknown)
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
