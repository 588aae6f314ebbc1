//! What learning finds, and the figures by which it is judged.

use std::sync::Arc;

use crate::analysis::Conflict;
use crate::analysis::harmonic::ExactWeights;
use crate::analysis::noise::strategy::Noise;
use crate::{Constraint, Diagnostic, Theory};

/// Weights that were learned from data, and how well they fit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The theory that the weights are for.
    pub theory: Theory,
    /// The constraints.
    pub constraints: Arc<[Constraint]>,
    /// Their weights or ranking values. Empty if there is a `conflict`.
    pub weights: Vec<f64>,
    /// The predictions for the data that the weights were learned from.
    pub training: Score,
    /// The predictions for the data of [`with_test`](Self::with_test).
    pub test: Option<Score>,
    /// The predictions for each fold of the inputs, by weights that were learned from the others.
    pub cross_validation: Option<Score>,
    /// For MaxEnt.
    pub statistics: Option<Statistics>,
    /// For Harmonic Grammar: data that no weights derive together.
    pub conflict: Option<Conflict>,
    /// What a reader of the weights must know, such as that the search has not converged.
    pub warnings: Vec<Diagnostic>,
    pub(super) predictor: Predictor,
}

/// How a fit predicts other data.
#[derive(Clone, Debug)]
pub(super) enum Predictor {
    /// It has no weights.
    Nothing,
    /// By MaxEnt.
    Sums,
    Samples(Noise),
    Winners(ExactWeights),
}

/// Predictions for some data.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Score {
    /// For each input that has data: every form of its tableau, or else the attested forms and
    /// the most probable others.
    pub predictions: Vec<Prediction>,
    /// For MaxEnt: the sum of each form's frequency times the logarithm of its probability.
    pub log_likelihood: Option<f64>,
}

/// How often a form is attested, and how probable the weights make it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The input.
    pub input: String,
    /// The form.
    pub form: String,
    /// Its frequency in the data.
    pub frequency: f64,
    /// Its share of the input's frequency.
    pub observed: f64,
    /// Its probability, summed over its parses. Harmonic Grammar shares 1 among the winners.
    pub probability: f64,
}

/// What is known of MaxEnt weights. Constraints are given by index.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// What was minimized: minus the log-likelihood, plus the prior's penalty.
    pub objective: f64,
    /// Whether the objective can fall no further from here.
    pub converged: bool,
    /// From how many points the search started.
    pub starts: usize,
    /// Akaike's information criterion, with a parameter for each constraint.
    pub aic: f64,
    /// The same corrected for a small sample, if there are enough tokens for that.
    pub aicc: Option<f64>,
    /// The Bayesian information criterion.
    pub bic: f64,
    /// For each weight. None if it is 0, unbounded or undetermined.
    pub standard_errors: Vec<Option<f64>>,
    /// The weights that fit the better the more they grow.
    pub unbounded: Vec<usize>,
    /// The others that could change, alone or together, without changing the fit.
    pub undetermined: Vec<usize>,
    /// One for each entry of [`Learner::leave_out`](super::Learner::leave_out).
    pub ratio_tests: Vec<RatioTest>,
}

/// A likelihood-ratio test of a fit against one without some constraints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RatioTest {
    /// The constraints that are left out.
    pub constraints: Vec<usize>,
    /// That of the best fit without them. It is minus infinity if Z is then always infinite.
    pub log_likelihood: f64,
    /// Twice the log-likelihood that is lost.
    pub chi_square: f64,
    /// From the chi-square distribution, with a degree of freedom for each constraint.
    pub p: f64,
}

impl Fit {
    /// Whether there are no weights, or the search for them has not converged.
    pub fn has_failed(&self) -> bool {
        self.conflict.is_some() || self.statistics.as_ref().is_some_and(|own| !own.converged)
    }
}

impl Score {
    /// The sum of the frequencies.
    pub fn tokens(&self) -> f64 {
        self.predictions.iter().map(|own| own.frequency).sum()
    }

    /// The mean distance between a prediction's probability and its observed share.
    pub fn mean_error(&self) -> f64 {
        let errors = self.predictions.iter().map(|own| (own.probability - own.observed).abs());
        errors.fold(0.0, |sum, error| sum + error) / self.predictions.len().max(1) as f64
    }
}
