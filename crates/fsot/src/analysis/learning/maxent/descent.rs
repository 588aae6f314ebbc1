//! L-BFGS-B over weights of 0 or more, kept where Z is finite.

use std::cell::RefCell;

use basin::{
    BoxBounds, ConstraintDescription, ConstraintSet, ConstraintSolveError, Constraints,
    CostFunction, Executor, FirstOrderState, Gradient, Lbfgsb,
};

use super::objective::{Objective, Point};
use crate::{Error, ErrorKind, Result};

/// How many earlier steps shape the next.
const MEMORY: usize = 20;

struct Problem<'a> {
    objective: &'a Objective<'a>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    best: &'a RefCell<Point>,
}

impl Objective<'_> {
    /// The lowest point found from `start`, and how many iterations that took. It stops at `most`,
    /// or once an iteration gains less than the share `gain` of the objective.
    pub(super) fn descend(&self, start: Point, gain: f64, most: usize) -> Result<(Point, usize)> {
        let state = FirstOrderState::new(start.weights.clone());
        let upper = self.is_used.iter().map(|&is_used| if is_used { f64::INFINITY } else { 0.0 });
        let (lower, best) = (vec![0.0; start.weights.len()], RefCell::new(start));
        let problem = Problem { objective: self, lower, upper: upper.collect(), best: &best };
        let solver = Lbfgsb::new()
            .with_m_capacity(MEMORY)
            .with_absolute_projected_gradient_tolerance(1e-8)
            .with_relative_cost_reduction_tolerance(gain);
        let iterations = match Executor::new(problem, solver, state).max_iter(most as u64).run() {
            Ok(result) => result.iter() as usize,
            Err(ConstraintSolveError::Evaluation(error)) => return Err(error),
            Err(other) => return Err(Error::new(ErrorKind::Usage, other.to_string())),
        };
        Ok((best.into_inner(), iterations))
    }
}

impl Constraints for Problem<'_> {
    type Set = ConstraintSet<BoxBounds<Vec<f64>>>;

    fn constraints(&self) -> <Self::Set as ConstraintDescription>::Borrowed<'_> {
        ConstraintSet::new().with_bounds(BoxBounds::new(Some(&self.lower), Some(&self.upper)))
    }
}

impl CostFunction for Problem<'_> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = Error;

    fn cost(&self, weights: &Vec<f64>) -> Result<f64> {
        Ok(self.cost_and_gradient(weights)?.0)
    }
}

impl Gradient for Problem<'_> {
    type Gradient = Vec<f64>;

    fn gradient(&self, weights: &Vec<f64>) -> Result<Vec<f64>> {
        Ok(self.cost_and_gradient(weights)?.1)
    }

    fn cost_and_gradient(&self, weights: &Vec<f64>) -> Result<(f64, Vec<f64>)> {
        let mut best = self.best.borrow_mut();
        if *weights == best.weights {
            return Ok((best.value, best.gradient.clone()));
        }
        let Some(point) = self.objective.at(weights.clone())? else {
            // A line search can do nothing with infinity. This is the value and slope of a
            // parabola that is least a quarter of the way here, so that it tries there next.
            let steps = weights.iter().zip(&best.weights).map(|(own, known)| own - known);
            let fall: f64 = steps.zip(&best.gradient).map(|(step, slope)| step * slope).sum();
            let gradient = best.gradient.iter().map(|slope| -3.0 * slope).collect();
            return Ok((best.value + fall.abs(), gradient));
        };
        let found = (point.value, point.gradient.clone());
        if point.value <= best.value {
            *best = point;
        }
        Ok(found)
    }
}
