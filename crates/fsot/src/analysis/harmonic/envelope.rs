//! The least cost of any candidate as a function of a few weights, found by searches at its corners.
//!
//! The candidates known so far give an upper bound that is linear in pieces. Where a search at
//! each corner of those pieces finds nothing cheaper, nothing is cheaper anywhere. The corners are
//! the rays of a cone of weights and costs, kept by Motzkin's double description method.

use super::program::Point;
use super::whole::{Whole, dot, reduced};
use crate::automata::bits::Bits;
use crate::{Limits, Result};

/// What a corner counts for against the limit on states, since each needs a search.
const STATES_PER_CORNER: usize = 200;

struct Corner {
    /// The weights, and then the cost.
    ray: Vec<Whole>,
    /// The axes on which it has no weight, and after them the known candidates with its cost.
    faces: Bits,
    is_sure: bool,
}

/// The points of some candidates, among them all that win outright under some weights. `best`
/// gives that of a cheapest candidate. No marks may be negative.
pub(super) fn winners(
    axes: usize,
    limits: &Limits,
    mut best: impl FnMut(&[Whole]) -> Result<Vec<Whole>>,
) -> Result<Vec<Vec<Whole>>> {
    let first = best(&vec![Whole::ONE; axes])?;
    // The last ray is that of ever lower costs.
    let start = |own: usize| {
        let weights = (0..axes).map(|axis| u64::from(axis == own).into());
        let cost = first.get(own).cloned().unwrap_or(Whole::Small(-1));
        Corner::new(
            weights.chain([cost]).collect(),
            (0..=axes).filter(|&face| face != own).collect(),
        )
    };
    let (mut corners, mut points) = (Vec::from_iter((0..=axes).map(start)), vec![first]);
    // Searches in which all the constraints count are quicker, and find fewer needless points.
    while let Some(corner) = corners
        .iter_mut()
        .filter(|corner| !corner.is_sure)
        .max_by_key(|corner| corner.faces.first_from(0))
    {
        let point = best(&corner.ray[..axes])?;
        corner.is_sure = true;
        if corner.excess(&point) > Whole::ZERO {
            cut(&mut corners, &point, axes + points.len());
            points.push(point);
            limits.monitor.add_found(1);
        }
        limits.check(STATES_PER_CORNER * corners.len(), 0)?;
    }
    Ok(points)
}

impl Corner {
    fn new(ray: Vec<Whole>, faces: Bits) -> Self {
        Self { is_sure: ray.last() <= Some(&Whole::ZERO), ray, faces }
    }

    /// By how much its cost passes that of `point`.
    fn excess(&self, point: &Point) -> Whole {
        &self.ray[point.len()] - &dot(&self.ray, point)
    }
}

/// Removes the corners that cost more than `point`, and adds those of its own `face`.
fn cut(corners: &mut Vec<Corner>, point: &Point, face: usize) {
    let excesses = Vec::from_iter(corners.iter().map(|corner| corner.excess(point)));
    let (each, mut new) = (|| corners.iter().zip(&excesses), Vec::new());
    for (above, surplus) in each().filter(|(_, excess)| **excess > Whole::ZERO) {
        for (below, deficit) in each().filter(|(_, excess)| **excess < Whole::ZERO) {
            let mut faces = above.faces.and(&below.faces);
            let is_edge = faces.len() + 1 >= point.len()
                && corners.iter().filter(|corner| faces.is_subset(&corner.faces)).nth(2).is_none();
            if is_edge {
                let between =
                    |(above, below): (&Whole, &Whole)| &(below * surplus) - &(above * deficit);
                let ray = Vec::from_iter(above.ray.iter().zip(&below.ray).map(between));
                faces.insert(face);
                new.push(Corner::new(reduced(&ray), faces));
            }
        }
    }
    let mut excesses = excesses.into_iter();
    corners.retain_mut(|corner| {
        let side = excesses.next().cmp(&Some(Whole::ZERO));
        if side.is_eq() {
            corner.faces.insert(face);
        }
        side.is_le()
    });
    corners.append(&mut new);
}
