//! The linear program of Harmonic Grammar: the least weights under which candidates beat rivals.
//!
//! A library solves it in floats, and so names the comparisons that decide it. The answer is then
//! worked out from those in whole numbers, and checked against all the others. Where it fails one,
//! whether through rounding or because the program has since grown, steps of the dual simplex
//! method mend it. So both a solution and its absence are always proven exactly.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::whole::{Whole, dot, reduced};
use crate::{Monitor, Result};

/// Keeps the library's program bounded where no weights exist.
const MOST_PRESSURE: f64 = 1e7;

/// A candidate's marks along each axis of the weights.
pub(super) type Point = [Whole];

/// That a candidate costs less than each rival, by at least the margin beside it.
#[derive(Clone)]
pub(super) struct Demand<'a> {
    pub(super) own: &'a Point,
    pub(super) rivals: Vec<(&'a Point, &'a Whole)>,
    /// Names it in a proof that there is no solution.
    pub(super) number: usize,
}

/// The solution, or the numbers of some demands that have none together.
pub(super) type Outcome = std::result::Result<Solution, Vec<usize>>;

/// The weights of least sum, each at least 1, that meet some demands. Of several with that sum it
/// has the least first weight, and so on. As many *bounds* as there are weights hold exactly.
#[derive(Clone)]
pub(super) struct Solution {
    /// Rows of a sum and its weights, all over `denominator`. The first is the solution. Each
    /// other is the change that gives one bound a slack of 1, and leaves the rest exact.
    rows: Vec<Whole>,
    denominator: Whole,
    /// The demand that each bound comes from, unless it is that a weight is 1.
    bounds: Vec<Option<usize>>,
}

impl<'a> Demand<'a> {
    /// That `own` beats all the other `points` by `margin`.
    pub(super) fn to_beat(
        own: &'a Point,
        points: impl IntoIterator<Item = &'a Point>,
        margin: &'a Whole,
        number: usize,
    ) -> Self {
        let rivals = points.into_iter().filter(|&point| point != own);
        Self { own, rivals: rivals.map(|rival| (rival, margin)).collect(), number }
    }

    /// Whether the candidate costs less than each rival under these weights, by however little.
    pub(super) fn wins(&self, weights: &[Whole]) -> bool {
        let own = dot(self.own, weights);
        self.rivals.iter().all(|(rival, _)| dot(rival, weights) > own)
    }
}

impl Solution {
    /// For no demand.
    pub(super) fn ones(weights: usize) -> Self {
        let mut rows = vec![Whole::ONE; 1 + weights];
        rows[0] = (weights as u64).into();
        for bound in 1..=weights {
            rows.extend((0..=weights).map(|at| u64::from(at == 0 || at == bound).into()));
        }
        Self { rows, denominator: Whole::ONE, bounds: vec![None; weights] }
    }

    /// Solves a program for this many `weights`.
    pub(super) fn new(
        weights: usize,
        demands: &[&Demand<'_>],
        monitor: &Monitor,
    ) -> Result<Outcome> {
        let decisive = decisive(weights, demands);
        Self::ones(weights).meeting(decisive.iter().chain(demands.iter().copied()), monitor)
    }

    /// The solution for more demands, which must include all that it was found for. Those that it
    /// is likeliest to fail should come first.
    pub(super) fn meeting<'a>(
        mut self,
        demands: impl Iterator<Item = &'a Demand<'a>> + Clone,
        monitor: &Monitor,
    ) -> Result<Outcome> {
        loop {
            monitor.check()?;
            let failed = || {
                let (demand, (lack, rival)) =
                    demands.clone().find_map(|demand| Some((demand, self.worst(demand)?)))?;
                let gaps = rival.iter().zip(demand.own).map(|(rival, own)| rival - own);
                Some((gaps.collect(), lack, Some(demand.number)))
            };
            let Some((gaps, lack, bound)) = self.too_light().or_else(failed) else {
                return Ok(Ok(self));
            };
            if let Err(proof) = self.pivot(&gaps, &lack, bound) {
                return Ok(Err(proof));
            }
        }
    }

    pub(super) fn meets(&self, demand: &Demand<'_>) -> bool {
        self.worst(demand).is_none()
    }

    /// The weights' numerators.
    pub(super) fn weights(&self) -> &[Whole] {
        &self.row(0)[1..]
    }

    /// The least whole numbers in the proportions of the weights, and then what stands for 1.
    pub(super) fn fractions(&self) -> (Vec<Whole>, Whole) {
        let mut numbers =
            reduced(&[self.weights(), std::slice::from_ref(&self.denominator)].concat());
        let denominator = numbers.pop().unwrap_or(Whole::ONE);
        (numbers, denominator)
    }

    pub(super) fn compare_sums(&self, other: &Self) -> std::cmp::Ordering {
        (&self.rows[0] * &other.denominator).cmp(&(&other.rows[0] * &self.denominator))
    }

    /// About how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.bounds[..])
    }

    fn row(&self, index: usize) -> &[Whole] {
        let width = 1 + self.bounds.len();
        &self.rows[index * width..][..width]
    }

    /// For a weight that is below 1, the arguments for a [`pivot`](Self::pivot).
    fn too_light(&self) -> Option<(Vec<Whole>, Whole, Option<usize>)> {
        let weights = self.weights();
        let light = weights.iter().position(|weight| *weight < self.denominator)?;
        let alone = (0..weights.len()).map(|at| u64::from(at == light).into());
        Some((alone.collect(), &self.denominator - &weights[light], None))
    }

    /// The rival against which the candidate lacks the most, if it lacks anything.
    fn worst<'a>(&self, demand: &Demand<'a>) -> Option<(Whole, &'a Point)> {
        let (weights, mut worst) = (self.weights(), None::<(Whole, _)>);
        let own = dot(demand.own, weights);
        for &(rival, margin) in &demand.rivals {
            let lack = &(&own + &(margin * &self.denominator)) - &dot(rival, weights);
            if lack > *worst.as_ref().map_or(&Whole::ZERO, |(most, _)| most) {
                worst = Some((lack, rival));
            }
        }
        worst
    }

    /// Raises the weighted sum of `gaps` by `lack`, at the least cost, by loosening one bound.
    fn pivot(
        &mut self,
        gaps: &[Whole],
        lack: &Whole,
        bound: Option<usize>,
    ) -> std::result::Result<(), Vec<usize>> {
        let count = self.bounds.len();
        let mut gains = vec![&Whole::ZERO - lack];
        gains.extend((1..=count).map(|row| dot(gaps, &self.row(row)[1..])));
        // Ties in the sum go by the weights, so that no solution can come twice.
        let by_cost = |&a: &usize, &b: &usize| {
            let scaled = |row: usize, by: usize| {
                let gain = &gains[by];
                self.row(row).iter().map(move |cell| cell * gain)
            };
            scaled(a, b).cmp(scaled(b, a))
        };
        let Some(loosened) = (1..=count).filter(|&row| gains[row] > Whole::ZERO).min_by(by_cost)
        else {
            let against =
                self.bounds.iter().zip(&gains[1..]).filter(|(_, gain)| **gain != Whole::ZERO);
            return Err(against.filter_map(|(&other, _)| other).chain(bound).collect());
        };
        let (change, gain) = (self.row(loosened).to_vec(), &gains[loosened]);
        for (index, row) in self.rows.chunks_exact_mut(1 + count).enumerate() {
            if index != loosened && (gains[index] != Whole::ZERO || *gain != self.denominator) {
                for (cell, step) in row.iter_mut().zip(&change) {
                    // The results are determinants, so the division leaves nothing over.
                    *cell = &(&(&*cell * gain) - &(step * &gains[index])) / &self.denominator;
                }
            }
        }
        (self.denominator, self.bounds[loosened - 1]) = (gain.clone(), bound);
        Ok(())
    }
}

/// The comparisons that press on the solution, as the library finds them from the dual program.
fn decisive<'a>(weights: usize, demands: &[&Demand<'a>]) -> Vec<Demand<'a>> {
    let mut dual = Problem::new(OptimizationDirection::Maximize);
    let (mut comparisons, mut columns) = (Vec::new(), vec![Vec::new(); weights]);
    for &demand in demands {
        for &(rival, margin) in &demand.rivals {
            let gaps = Vec::from_iter(rival.iter().zip(demand.own).map(|(a, b)| (a - b).to_f64()));
            let scale = gaps.iter().fold(margin.to_f64().max(1.0), |most, gap| most.max(gap.abs()));
            let lack = margin.to_f64() - gaps.iter().sum::<f64>();
            let pressure = dual.add_var(lack / scale, (0.0, MOST_PRESSURE));
            for (column, gap) in columns.iter_mut().zip(gaps).filter(|&(_, gap)| gap != 0.0) {
                column.push((pressure, gap / scale));
            }
            comparisons.push((pressure, demand, (rival, margin)));
        }
    }
    let total = Vec::from_iter(comparisons.iter().map(|&(pressure, ..)| (pressure, 1.0)));
    dual.add_constraint(total, ComparisonOp::Le, MOST_PRESSURE);
    columns.into_iter().for_each(|column| dual.add_constraint(column, ComparisonOp::Le, 1.0));
    let Some(solved) = dual.solve().ok().and_then(|outcome| outcome.into_solution().ok()) else {
        return Vec::new();
    };
    comparisons.retain(|&(pressure, ..)| solved.var_value(pressure) > 0.0);
    let alone = |(_, demand, rival): (_, &Demand<'a>, _)| Demand { rivals: vec![rival], ..*demand };
    comparisons.into_iter().map(alone).collect()
}
