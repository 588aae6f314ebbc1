//! What the curvature at a minimum says of each weight, and tests of leaving some out.

use std::f64::consts::PI;

use super::objective::Objective;
use super::search::Minimum;
use super::spectrum::{Direction, add, dot};
use crate::Result;
use crate::analysis::learning::{Learner, RatioTest, Statistics};

/// With less curvature than this, in tokens, the data say nothing of a direction.
const FLAT: f64 = 1e-4;
/// A weight takes part in some directions if this much of its axis, squared, lies among them.
const PART: f64 = 1e-5;

impl Objective<'_> {
    /// All but the tests.
    pub(super) fn statistics(&self, minimum: &Minimum) -> Result<Statistics> {
        let Minimum { point, directions, converged, starts } = minimum;
        let all = Vec::from_iter(0..point.weights.len());
        // At low weights no candidate is negligible. What is flat there changes no probability at all.
        let low = self.finite_from(vec![0.0; all.len()])?.map(|own| own.weights);
        let of_inputs = Vec::from_iter(self.terms.iter().copied().filter(|term| term.1 > 0.0));
        let spread = self.model.curvature(low.as_ref().unwrap_or(&point.weights), &of_inputs)?;
        let is_flat = |own: &&Direction| own.curvature < FLAT;
        let flat = Vec::from_iter(directions.iter().filter(is_flat).filter(|_| *converged));
        // What is flat only at the minimum has left some candidates with no probability, and the
        // weights got there by growing along it.
        let mut emptying = spread.within(&flat)?;
        emptying.retain(|own| !is_flat(&own));
        let mut growth = vec![0.0; all.len()];
        flat.iter().for_each(|own| add(&mut growth, dot(&own.vector, &point.weights), &own.vector));
        for c in
            all.iter().copied().filter(|&c| !takes_part(c, &emptying) || self.priors[c].1 > 0.0)
        {
            growth[c] = 0.0;
        }
        let enough = (growth.iter().copied().fold(0.0, f64::max) / 4.0).clamp(0.1, 2.0);
        let grows = |&c: &usize| growth[c] > enough && point.weights[c] > 0.0;
        let unbounded = Vec::from_iter(all.iter().copied().filter(grows));
        let idle = spread.along_axes(&all)?;
        let is_loose =
            |c: usize| takes_part(c, idle.iter().filter(is_flat).chain(flat.iter().copied()));
        let standard_error = |&c: &usize| {
            let firm = directions.iter().filter(|own| !is_flat(own));
            let variance: f64 = firm.map(|own| own.vector[c].powi(2) / own.curvature).sum();
            let is_defined = *converged && point.weights[c] > 0.0 && variance > 0.0 && !is_loose(c);
            is_defined.then(|| (variance / self.token).sqrt() / self.model.units[c])
        };
        let (k, n, deviance) = (all.len() as f64, self.tokens, -2.0 * self.log_likelihood(point));
        Ok(Statistics {
            objective: point.value.max(0.0) * self.token,
            converged: *converged,
            starts: starts.count,
            aic: deviance + 2.0 * k,
            aicc: (n > k + 1.0).then(|| deviance + 2.0 * k * n / (n - k - 1.0)),
            bic: deviance + k * n.ln(),
            standard_errors: all.iter().map(standard_error).collect(),
            undetermined: all.iter().copied().filter(|&c| is_loose(c) && !grows(&c)).collect(),
            unbounded,
            ratio_tests: Vec::new(),
        })
    }

    /// Compares the `full` fit with one without the `constraints`. Says too if that converged.
    pub(super) fn test(
        &self,
        full: &Minimum,
        constraints: Vec<usize>,
        learner: &Learner,
        seed: u64,
    ) -> Result<(RatioTest, bool)> {
        let mut reduced = self.clone();
        for &c in &constraints {
            (reduced.is_used[c], reduced.priors[c]) = (false, (0.0, 0.0));
        }
        let found = reduced.minimize(learner, seed, Some(&full.point.weights))?;
        let log_likelihood =
            found.as_ref().map_or(f64::NEG_INFINITY, |own| reduced.log_likelihood(&own.point));
        let chi_square = (2.0 * (self.log_likelihood(&full.point) - log_likelihood)).max(0.0);
        let p = upper_tail(chi_square, constraints.len());
        let test = RatioTest { constraints, log_likelihood, chi_square, p };
        Ok((test, found.is_none_or(|own| own.converged)))
    }
}

fn takes_part<'a>(constraint: usize, directions: impl IntoIterator<Item = &'a Direction>) -> bool {
    directions.into_iter().map(|own| own.vector[constraint].powi(2)).sum::<f64>() > PART
}

/// The probability that a chi-square variable with these degrees of `freedom` passes `value`.
fn upper_tail(value: f64, freedom: usize) -> f64 {
    let half = value / 2.0;
    if half == 0.0 || half.is_infinite() {
        return f64::from(half == 0.0);
    }
    // Two more degrees add one term, which is kept as a logarithm so that it cannot underflow early.
    let (mut sum, mut log_term, mut order) = match freedom % 2 {
        1 => (libm::erfc(half.sqrt()), (4.0 * half / PI).ln() / 2.0 - half, 0.5),
        _ => (0.0, -half, 0.0),
    };
    for _ in 0..freedom / 2 {
        sum += log_term.exp();
        order += 1.0;
        log_term += (half / order).ln();
    }
    sum.min(1.0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_tails_of_chi_square_are_those_of_the_tables() {
        let critical =
            [(1, 3.841459), (2, 5.991465), (3, 7.814728), (10, 18.307038), (25, 37.652484)];
        for (freedom, value) in critical {
            assert!((super::upper_tail(value, freedom) - 0.05).abs() < 1e-7, "{freedom}");
        }
    }
}
