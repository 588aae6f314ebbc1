//! Sets of rankings that several lists of conditions describe together.

use num_bigint::BigUint;

use crate::analysis::basis::basis_beyond;
use crate::analysis::condition::{Condition, are_consistent};
use crate::analysis::count::Counter;
use crate::base::IndexSet;
use crate::eval::passes::Path;
use crate::{Grammar, Limits, Order, Result};

/// Rankings that fit an order: those that meet some conditions.
#[derive(Clone)]
pub(super) struct Region {
    pub(super) conditions: Vec<Condition>,
    /// Their number, with the constraints of all the strata counted as if they were in one.
    pub(super) rankings: BigUint,
}

/// Joins regions of the rankings that fit one order.
pub(super) struct Regions<'a> {
    order: &'a Order,
    given: Vec<Condition>,
    counter: Counter<'a>,
    limits: &'a Limits,
}

impl<'a> Regions<'a> {
    pub(super) fn new(order: &'a Order, limits: &'a Limits) -> Self {
        Self {
            order,
            given: Condition::of_order(order),
            counter: Counter::new(order.constraints(), limits),
            limits,
        }
    }

    pub(super) fn region(&self, conditions: impl IntoIterator<Item = Condition>) -> Result<Region> {
        let conditions = basis_beyond(self.order, conditions, &self.limits.monitor)?;
        Ok(Region {
            rankings: self.counter.count(conditions.iter().chain(&self.given))?,
            conditions,
        })
    }

    /// The same rankings as the disjoint `regions` have, in one region if their own conditions
    /// can describe that; otherwise in as few as joining them two at a time gives, largest first.
    pub(super) fn joined(&self, mut regions: Vec<Region>) -> Result<Vec<Region>> {
        /// Among more regions than this, trying each pair would take long.
        const MAX_PAIRED: usize = 16;
        if regions.len() < 2 {
            return Ok(regions);
        }
        if let Some(whole) = self.exact_join(&Vec::from_iter(&regions))? {
            return Ok(vec![whole]);
        }
        let mut at = 1;
        while at < regions.len() && (3..=MAX_PAIRED).contains(&regions.len()) {
            let mut joins = (0..at).map(|other| {
                Ok(self.exact_join(&[&regions[other], &regions[at]])?.map(|join| (other, join)))
            });
            match joins.find_map(Result::transpose).transpose()? {
                Some((other, join)) => {
                    regions.remove(at);
                    regions.remove(other);
                    regions.push(join);
                    at = (at - 1).max(1);
                }
                None => at += 1,
            }
        }
        regions.sort_by(|a, b| b.rankings.cmp(&a.rankings));
        Ok(regions)
    }

    /// The region of the conditions that all of `regions` meet, if it has no other rankings.
    fn exact_join(&self, regions: &[&Region]) -> Result<Option<Region>> {
        self.limits.monitor.check()?;
        let each = regions.iter().flat_map(|region| &region.conditions).flat_map(Condition::split);
        let follows = |condition: &Condition| {
            let opposite =
                Condition { higher: condition.lower.clone(), lower: condition.higher.clone() };
            regions.iter().all(|own| {
                !are_consistent([&opposite].into_iter().chain(&own.conditions).chain(&self.given))
            })
        };
        let shared = Vec::from_iter(IndexSet::from_iter(each).into_iter().filter(follows));
        let rankings = self.counter.count(shared.iter().chain(&self.given))?;
        let is_exact = rankings == regions.iter().map(|region| &region.rankings).sum();
        let conditions = is_exact.then(|| basis_beyond(self.order, shared, &self.limits.monitor));
        Ok(conditions.transpose()?.map(|conditions| Region { conditions, rankings }))
    }
}

impl Condition {
    /// The conditions with one lower constraint each that together say the same.
    fn split(&self) -> impl Iterator<Item = Self> {
        self.lower
            .iter()
            .map(|low| Self { higher: self.higher.clone(), lower: [low].into_iter().collect() })
    }
}

/// The order of a grammar's own rankings, over the constraints of all its strata.
pub(super) fn own_order(grammar: &Grammar) -> Order {
    Order::side_by_side(grammar.levels().iter().map(|level| level.ranking().order()))
}

/// For each path, conditions beyond the grammar's ranking under which its winners are reached.
pub(in crate::analysis) fn conditions_of(
    grammar: &Grammar,
    paths: &[Path],
) -> Result<Vec<Vec<Condition>>> {
    let largest = |path: &Path| {
        if path.conditions.is_empty() {
            return Ok(Vec::new());
        }
        let order = own_order(grammar);
        let regions = Regions::new(&order, grammar.limits());
        let each = path.conditions.iter().map(|own| regions.region(own.iter().cloned()));
        Ok(regions.joined(each.collect::<Result<_>>()?)?.swap_remove(0).conditions)
    };
    paths.iter().map(largest).collect()
}
