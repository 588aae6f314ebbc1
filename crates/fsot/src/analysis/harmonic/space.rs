//! The weights that may vary, and candidates as points whose cost is linear in them.

use std::sync::Arc;

use super::program::{Demand, Outcome, Point, Solution};
use super::whole::{Whole, dot, reduced};
use crate::analysis::Source;
use crate::base::IndexMap;
use crate::base::decimal::Decimal;
use crate::base::marks::Matrix;
use crate::{Constraint, ConstraintKind, Error, ErrorKind, Result, Violations, Weights};

/// The name of the column for the weighted marks of the constraints that keep their weights.
const OTHERS: &str = "(others)";

/// Has an axis for each free constraint. If the others keep their weights, they share a last one.
pub(super) struct Space<'a> {
    pub(super) source: &'a Source,
    pub(super) free: Vec<usize>,
    /// The constraints that keep their weights, with those in units of the last of `weight_places`.
    kept: Vec<(usize, Whole)>,
    weight_places: u32,
    /// The decimal places of the marks, and what stands for one mark.
    mark_places: u32,
    pub(super) mark: Whole,
    /// For each fixed ranking, one mark of the lower and one of the higher constraint.
    fixed: Vec<[Vec<Whole>; 2]>,
}

impl<'a> Space<'a> {
    /// With the constraints that `source` lets vary.
    pub(super) fn new(source: &'a Source) -> Result<Self> {
        let kept = (0..source.constraints().len()).filter(|&c| source.keeps_weight(c));
        let weights = if kept.clone().next().is_some() { source.penalties()? } else { Vec::new() };
        Self::with(source, kept.map(|c| (c, weights[c].clone())).collect())
    }

    /// With all the constraints free.
    pub(super) fn whole(source: &'a Source) -> Result<Self> {
        Self::with(source, Vec::new())
    }

    fn with(source: &'a Source, kept: Vec<(usize, Decimal)>) -> Result<Self> {
        if source.grammar().is_some_and(|own| own.is_derivational() || own.is_directional()) {
            let cause =
                "weights cannot be searched for with steps, strata or directional constraints";
            return Err(Error::new(ErrorKind::Usage, cause).with_hint("add --theory ot"));
        }
        let count = source.constraints().len();
        let is_free = |c: &usize| kept.iter().all(|(other, _)| other != c);
        let values = source.constraints().iter().filter_map(|own| own.values.as_deref()).flatten();
        let mark_places = values.map(Decimal::places).max().unwrap_or(0);
        let weight_places = kept.iter().map(|(_, weight)| weight.places()).max().unwrap_or(0);
        let mut space = Self {
            source,
            free: (0..count).filter(is_free).collect(),
            kept: kept
                .iter()
                .map(|(c, weight)| (*c, weight.scaled(weight_places).into()))
                .collect(),
            weight_places,
            mark_places,
            mark: Whole::power_of_ten(mark_places),
            fixed: Vec::new(),
        };
        let one =
            |own: usize| space.project(|c| if c == own { space.mark.clone() } else { Whole::ZERO });
        let pairs = (0..count)
            .flat_map(|low| source.fixed().above(low).iter().map(move |&high| [low, high]));
        let fixed = pairs.filter(|pair| pair.iter().any(is_free)).map(|pair| pair.map(one));
        space.fixed = fixed.collect();
        Ok(space)
    }

    pub(super) fn axes(&self) -> usize {
        self.free.len() + usize::from(self.keeps_weights())
    }

    pub(super) fn keeps_weights(&self) -> bool {
        !self.kept.is_empty()
    }

    pub(super) fn point(&self, marks: &[u64]) -> Vec<Whole> {
        self.project(|c| match &self.source.constraints()[c] {
            own if own.is_counted() => &Whole::from(marks[c]) * &self.mark,
            own => own.value(marks[c]).scaled(self.mark_places).into(),
        })
    }

    fn project(&self, marks: impl Fn(usize) -> Whole) -> Vec<Whole> {
        let mut point = Vec::from_iter(self.free.iter().map(|&c| marks(c)));
        if self.keeps_weights() {
            let unit = Whole::power_of_ten(self.weight_places);
            point.iter_mut().for_each(|marks| *marks = &*marks * &unit);
            let costs = self.kept.iter().map(|(c, weight)| weight * &marks(*c));
            point.push(costs.fold(Whole::ZERO, |sum, cost| &sum + &cost));
        }
        point
    }

    /// The weight of each constraint, in proportion, for these weights of the axes.
    pub(super) fn spread(&self, weights: &[Whole]) -> Vec<Whole> {
        let mut spread = vec![Whole::ZERO; self.source.constraints().len()];
        let unit = Whole::power_of_ten(self.weight_places);
        self.free.iter().zip(weights).for_each(|(&c, weight)| spread[c] = weight * &unit);
        self.kept.iter().for_each(|(c, own)| spread[*c] = own * &weights[self.free.len()]);
        spread
    }

    /// That each constraint outweighs those that are fixed below it.
    pub(super) fn fixed(&self) -> Vec<Demand<'_>> {
        let pairs = self.fixed.iter();
        pairs
            .map(|[low, high]| Demand {
                own: low,
                rivals: vec![(high, &self.mark)],
                number: usize::MAX,
            })
            .collect()
    }

    /// The least weights that meet these demands and the fixed rankings.
    pub(super) fn solve<'d>(
        &'d self,
        demands: impl IntoIterator<Item = &'d Demand<'d>>,
    ) -> Result<Outcome> {
        let (fixed, mut all) = (self.fixed(), Vec::<&Demand<'_>>::new());
        demands.into_iter().for_each(|demand| all.push(demand));
        all.extend(&fixed);
        Solution::new(self.axes(), &all, &self.source.limits().monitor)
    }

    /// Weights in few digits under which the candidates of the `demands` win, as in `solution`.
    pub(super) fn weights<'d>(
        &self,
        solution: &Solution,
        demands: impl Iterator<Item = &'d Demand<'d>> + Clone,
    ) -> Weights {
        let (mut weights, mut places) = (reduced(solution.weights()), 0);
        if let Some(others) = weights.get(self.free.len()).cloned() {
            // The kept weights are to stay as they are, so the free ones become fractions.
            let fixed = self.fixed();
            weights = loop {
                let unit = Whole::power_of_ten(places);
                let up = |weight: &Whole| &(&(&(weight * &unit) + &others) - &Whole::ONE) / &others;
                let rounded = Vec::from_iter(weights.iter().map(up));
                if demands.clone().all(|own| own.wins(&rounded))
                    && fixed.iter().all(|own| own.wins(&rounded))
                {
                    break rounded;
                }
                places += 1;
            };
        }
        let named = self.source.constraints().iter().zip(self.spread(&weights));
        Weights::new(named.map(|(own, weight)| {
            (own.name.clone(), weight.to_decimal(places + self.weight_places))
        }))
    }

    /// A column for each axis, and the marks of the `points` in them.
    pub(super) fn columns(&self, points: &[Vec<Whole>]) -> (Arc<[Constraint]>, Vec<Violations>) {
        let value = |marks: &Whole| marks.to_decimal(self.mark_places + self.weight_places);
        let (mut matrix, all) = (Matrix::new(self.axes()), self.source.constraints());
        points.iter().flatten().for_each(|marks| matrix.push(value(marks).into()));
        let mut columns =
            Vec::from_iter(self.free.iter().map(|&c| Constraint::new(&all[c].name, all[c].kind)));
        columns.extend(
            self.keeps_weights().then(|| Constraint::new(OTHERS, ConstraintKind::Markedness)),
        );
        let marks = matrix.finish(&mut columns).collect();
        (columns.into(), marks)
    }

    /// Those of the points that win outright under some weights, in order, each with its value.
    ///
    /// This is Clarkson's method: a point is tried only against the winners found so far, and the
    /// weights that let it beat them find a new winner.
    pub(super) fn outright<T>(
        &self,
        mut points: IndexMap<Vec<Whole>, T>,
    ) -> Result<IndexMap<Vec<Whole>, T>> {
        points.sort_unstable_keys();
        let (all, mut winners) = (Vec::from_iter(points.keys().map(Vec::as_slice)), Vec::new());
        let mut wins = vec![false; all.len()];
        for (at, &own) in all.iter().enumerate() {
            let bounds =
                |winner: &&Point| winner.iter().zip(own).all(|(theirs, own)| theirs <= own);
            while !wins[at] && !winners.iter().any(bounds) {
                let demand = Demand::to_beat(own, winners.iter().copied(), &self.mark, 0);
                let Ok(solution) = self.solve([&demand])? else { break };
                // The first of several that tie wins once the weights are nudged.
                let best =
                    (0..all.len()).min_by_key(|&at| dot(all[at], solution.weights())).unwrap_or(at);
                wins[best] = true;
                winners.push(all[best]);
                self.source.limits().check_results(winners.len(), "contenders")?;
            }
        }
        let mut wins = wins.into_iter();
        points.retain(|_, _| wins.next() == Some(true));
        Ok(points)
    }
}
