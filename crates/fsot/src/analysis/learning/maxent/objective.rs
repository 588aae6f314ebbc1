//! J = −Σ f ln P(form | input) + Σ (w − μ)² / 2σ², for some of a model's inputs.

use super::model::{Model, Term};
use super::spectrum::Matrix;
use crate::Result;
use crate::analysis::learning::observed::Case;

/// The objective, in units of one `token`, so that tolerances suit any size of frequencies.
#[derive(Clone)]
pub(super) struct Objective<'a> {
    pub(super) model: &'a Model,
    pub(super) terms: Vec<Term>,
    /// For each weight, μ and 1 / σ²: 0 without a prior.
    pub(super) priors: Vec<(f64, f64)>,
    /// The weights of the others stay at 0.
    pub(super) is_used: Vec<bool>,
    /// The frequency that counts as 1.
    pub(super) token: f64,
    /// The sum of the frequencies.
    pub(super) tokens: f64,
    /// The value if each form had just its observed probability.
    pub(super) floor: f64,
    pub(super) has_hidden_structure: bool,
    /// Whether each input has one form.
    pub(super) is_categorical: bool,
}

#[derive(Clone)]
pub(super) struct Point {
    pub(super) weights: Vec<f64>,
    pub(super) value: f64,
    pub(super) gradient: Vec<f64>,
}

impl<'a> Objective<'a> {
    /// For the `chosen` cases. `priors` has μ and σ for each constraint.
    pub(super) fn new(
        model: &'a Model,
        cases: &[Case<'_>],
        chosen: &[usize],
        priors: &[(f64, f64)],
    ) -> Self {
        let frequencies =
            || chosen.iter().flat_map(|&at| &cases[at].forms).map(|own| own.frequency);
        let tokens: f64 = frequencies().sum();
        // Beyond a million to one, the least frequency would be lost in the rounding of the sum.
        let token = frequencies().fold(1.0, f64::min).max(tokens / 1e6);
        let (mut terms, mut floor) = (Vec::new(), 0.0);
        for &at in chosen {
            let (sets, total) = (&model.sets[at], cases[at].total());
            terms.push((sets.all, total / token));
            for (&set, own) in sets.forms.iter().zip(&cases[at].forms) {
                terms.push((set, -own.frequency / token));
                floor -= own.frequency / token * (own.frequency / total).ln();
            }
        }
        let scaled = |(&(mu, sigma), unit): (&(f64, f64), &f64)| {
            (mu * unit, (sigma * unit).powi(-2) / token)
        };
        Self {
            model,
            terms,
            priors: priors.iter().zip(&model.units).map(scaled).collect(),
            is_used: vec![true; priors.len()],
            token,
            tokens,
            floor,
            is_categorical: chosen.iter().all(|&at| cases[at].forms.len() == 1),
            has_hidden_structure: chosen.iter().any(|&at| model.sets[at].has_hidden_structure),
        }
    }

    /// None if some Z is infinite.
    pub(super) fn at(&self, weights: Vec<f64>) -> Result<Option<Point>> {
        let Some((loss, mut gradient)) = self.model.sum(&weights, &self.terms)? else {
            return Ok(None);
        };
        for ((slope, weight), (mu, precision)) in
            gradient.iter_mut().zip(&weights).zip(&self.priors)
        {
            *slope += precision * (weight - mu);
        }
        Ok(Some(Point { value: loss + self.penalty(&weights), weights, gradient }))
    }

    fn penalty(&self, weights: &[f64]) -> f64 {
        let each = weights.iter().zip(&self.priors);
        each.map(|(weight, (mu, precision))| precision * (weight - mu).powi(2) / 2.0).sum()
    }

    pub(super) fn log_likelihood(&self, point: &Point) -> f64 {
        ((self.penalty(&point.weights) - point.value) * self.token).min(0.0)
    }

    pub(super) fn curvature(&self, weights: &[f64]) -> Result<Matrix> {
        let mut matrix = self.model.curvature(weights, &self.terms)?;
        for (c, (_, precision)) in self.priors.iter().enumerate() {
            matrix.cells[c * (weights.len() + 1)] += precision;
        }
        Ok(matrix)
    }
}
