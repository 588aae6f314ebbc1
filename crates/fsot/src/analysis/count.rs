//! The number of total rankings that meet some conditions.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::condition::Condition;
use crate::automata::bits::Bits;
use crate::{Limits, Result};

/// Counts rankings of a fixed number of constraints.
pub(super) struct Counter<'a> {
    factorials: Vec<BigUint>,
    limits: &'a Limits,
}

/// Conditions that are tied together by the constraints that they name.
struct Cluster<'a> {
    constraints: Bits,
    conditions: Vec<&'a Condition>,
}

/// The count for each cluster met so far. Its constraints determine its conditions, since a
/// condition is unmet just as long as none of its higher constraints is ranked.
type Known = FxHashMap<Bits, BigUint>;

impl<'a> Counter<'a> {
    pub(super) fn new(constraints: usize, limits: &'a Limits) -> Self {
        let mut factorials = vec![BigUint::from(1u8)];
        (1..=constraints).for_each(|n| factorials.push(&factorials[n - 1] * n));
        Self { factorials, limits }
    }

    pub(super) fn count<'c>(
        &self,
        conditions: impl Iterator<Item = &'c Condition>,
    ) -> Result<BigUint> {
        self.orders(self.factorials.len() - 1, conditions, &mut Known::default())
    }

    /// The orders of `size` constraints, among them all that the conditions name.
    fn orders<'c>(
        &self,
        size: usize,
        conditions: impl Iterator<Item = &'c Condition>,
        known: &mut Known,
    ) -> Result<BigUint> {
        // Clusters are independent: each keeps its own share of the orders.
        let mut count = self.factorials[size].clone();
        for cluster in clusters(conditions) {
            let size = cluster.constraints.len();
            if !known.contains_key(&cluster.constraints) {
                self.limits.check(known.len(), known.len() * (128 + size))?;
                let own = self.orders_of_cluster(&cluster, known)?;
                known.insert(cluster.constraints.clone(), own);
            }
            count = count / &self.factorials[size] * &known[&cluster.constraints];
        }
        Ok(count)
    }

    /// Sums over the constraints that can come first.
    fn orders_of_cluster(&self, cluster: &Cluster<'_>, known: &mut Known) -> Result<BigUint> {
        let conditions = || cluster.conditions.iter().copied();
        let mut count = BigUint::ZERO;
        for top in cluster.constraints.iter() {
            if !conditions().any(|condition| condition.lower.contains(top)) {
                let unmet: Vec<_> = conditions().filter(|c| !c.higher.contains(top)).collect();
                count += self.orders(cluster.constraints.len() - 1, unmet.into_iter(), known)?;
            }
        }
        Ok(count)
    }
}

fn clusters<'a>(conditions: impl Iterator<Item = &'a Condition>) -> Vec<Cluster<'a>> {
    let mut clusters: Vec<Cluster<'_>> = Vec::new();
    for condition in conditions {
        let mut constraints = condition.higher.clone();
        constraints.insert_all(&condition.lower);
        let mut touched = clusters.extract_if(.., |other| other.constraints.meets(&constraints));
        let empty = || Cluster { constraints: Bits::default(), conditions: Vec::new() };
        let mut merged = touched.next().unwrap_or_else(empty);
        for other in touched {
            merged.constraints.insert_all(&other.constraints);
            merged.conditions.extend(other.conditions);
        }
        merged.constraints.insert_all(&constraints);
        merged.conditions.push(condition);
        clusters.push(merged);
    }
    clusters
}
