//! Finding the objective's minimum: where to start, how often, and when it is reached.

use super::objective::{Objective, Point};
use super::spectrum::{Direction, add, dot};
use super::starts::{SAME_MINIMUM, Starts, random_start};
use crate::Result;
use crate::analysis::learning::Learner;
use crate::analysis::noise::strategy::stream;

/// The most starts, unless the user asks for a number.
const MAX_STARTS: usize = 500;
/// A search has converged if Newton's method foresees no more gain than this.
const TOLERANCE: f64 = 1e-7;
/// It has also if no fit at all could be better by this.
const PERFECT: f64 = 1e-5;
/// A weight of 0 is held there by a slope above this.
const PRESSURE: f64 = 1e-5;
const MAX_NEWTON_STEPS: usize = 60;

pub(super) struct Minimum {
    pub(super) point: Point,
    /// The curvature there, among the weights that are not held at 0.
    pub(super) directions: Vec<Direction>,
    pub(super) converged: bool,
    pub(super) starts: Starts,
}

impl Objective<'_> {
    /// The lowest minimum found. None if no weights make each Z finite.
    pub(super) fn minimize(
        &self,
        learner: &Learner,
        seed: u64,
        hint: Option<&[f64]>,
    ) -> Result<Option<Minimum>> {
        let most = match learner.restarts {
            _ if !self.has_hidden_structure => 1,
            Some(restarts) => restarts.saturating_add(1),
            None => MAX_STARTS,
        };
        let (mut random, mut starts) = (stream(seed, 0), Starts::default());
        let (mut best, size) = (None::<(Point, usize)>, self.model.size(&self.terms) as f64);
        let may_be_perfect = self.seeks_certainty();
        // Newton's method goes on from a lone start, but starts that are compared must be near their ends.
        let gain = if self.has_hidden_structure { 1e-6 } else { 1e-4 };
        while starts.count < most {
            let start = match (starts.count, hint) {
                (0, Some(hint)) => hint.to_vec(),
                (0, None) => vec![f64::from(self.has_hidden_structure); self.priors.len()],
                _ => random_start(self.priors.len(), &mut random),
            };
            let Some(start) = self.finite_from(start)? else { return Ok(None) };
            let (point, iterations) = self.descend(start, gain, learner.max_iterations)?;
            starts.is_perfect = point.value < self.floor + SAME_MINIMUM;
            starts.add(point.value, size * (iterations + 1) as f64);
            best =
                best.filter(|(known, _)| known.value <= point.value).or(Some((point, iterations)));
            if starts.is_perfect || learner.restarts.is_none() && starts.are_enough(may_be_perfect)
            {
                break;
            }
        }
        let finish =
            |(point, done)| self.finish(point, learner.max_iterations.saturating_sub(done), starts);
        best.map(finish).transpose()
    }

    /// Whether each input has one form, and no prior holds its probability back from 1.
    fn seeks_certainty(&self) -> bool {
        self.is_categorical && self.priors.iter().all(|prior| prior.1 == 0.0)
    }

    /// The point at `weights`, or at higher ones if they make some Z infinite.
    pub(super) fn finite_from(&self, mut weights: Vec<f64>) -> Result<Option<Point>> {
        for rise in (0..12).map(|doublings| f64::from(1 << doublings)) {
            weights
                .iter_mut()
                .zip(&self.is_used)
                .for_each(|(own, &is_used)| *own *= f64::from(is_used));
            if let Some(point) = self.at(weights.clone())? {
                return Ok(Some(point));
            }
            weights.iter_mut().for_each(|weight| *weight += rise);
        }
        Ok(None)
    }

    /// Goes on from near a minimum until its curvature shows that nothing is left to gain.
    /// L-BFGS-B alone stops early in a narrow valley, so Newton's method takes turns with it.
    fn finish(&self, mut point: Point, mut iterations: usize, starts: Starts) -> Result<Minimum> {
        let (mut steps, mut is_stuck) = (0, false);
        // Where the curvature comes from differences, it costs more than many iterations do.
        let mut is_trusted = self.model.has_exact_curvature();
        let is_perfect = |own: &Point| own.value - self.floor <= PERFECT;
        // Going on from there would only make large weights larger. Other fits still gain digits.
        let is_certain = |own: &Point| self.seeks_certainty() && is_perfect(own);
        loop {
            if !is_trusted && !is_certain(&point) {
                let (lower, done) = self.descend(point, 1e-11, iterations)?;
                (point, iterations) = (lower, iterations.saturating_sub(done));
            }
            let is_free = |&c: &usize| {
                self.is_used[c] && (point.weights[c] > TOLERANCE || point.gradient[c] < PRESSURE)
            };
            let free = Vec::from_iter((0..point.weights.len()).filter(is_free));
            let directions = self.curvature(&point.weights)?.along_axes(&free)?;
            // A slight slope that presses a weight against 0 promises nothing.
            let slopes = point.weights.iter().zip(&point.gradient);
            let slopes =
                slopes.map(|(&weight, &slope)| if weight > 0.0 { slope } else { slope.min(0.0) });
            let (slopes, mut step) = (Vec::from_iter(slopes), vec![0.0; point.weights.len()]);
            for Direction { curvature, vector } in &directions {
                add(&mut step, -dot(vector, &slopes) / curvature.abs().max(TOLERANCE), vector);
            }
            let is_settled = -dot(&step, &slopes) <= TOLERANCE;
            let must_stop = is_stuck || iterations == 0 || steps == MAX_NEWTON_STEPS;
            if is_settled || is_certain(&point) || must_stop {
                let converged = is_settled || is_perfect(&point);
                return Ok(Minimum { point, directions, converged, starts });
            }
            let (next, foreseen) = (self.along(&point, &step)?, -dot(&step, &slopes) / 2.0);
            let gain = next.as_ref().map_or(0.0, |next| point.value - next.value);
            (steps, iterations, is_stuck) =
                (steps + 1, iterations - 1, next.is_none() && !is_trusted);
            // A step that gains as a parabola would is the last but a few. Others may go on for long.
            is_trusted = (0.8..1.2).contains(&(gain / foreseen));
            point = next.unwrap_or(point);
        }
    }

    /// A point no higher than `from`, as far along `step` as can be.
    fn along(&self, from: &Point, step: &[f64]) -> Result<Option<Point>> {
        let rounding = 1e-14 * self.tokens / self.token;
        for share in (0..30).map(|halvings| 0.5_f64.powi(halvings)) {
            let weights =
                from.weights.iter().zip(step).map(|(own, step)| (own + share * step).max(0.0));
            if let Some(point) = self.at(weights.collect())?
                && point.value <= from.value + rounding
            {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
