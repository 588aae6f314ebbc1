//! Elementary ranking conditions (Prince 2002), and whether some ranking meets them.

use crate::Order;
use crate::automata::bits::Bits;

/// An elementary ranking condition: at least one of the [`higher`](Self::higher) constraints
/// dominates all the [`lower`](Self::lower) ones.
///
/// In a comparative tableau the first have W and the second L. Constraints are indices.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition {
    pub(crate) higher: Bits,
    pub(crate) lower: Bits,
}

impl Condition {
    /// The constraints of which one must be on top, ascending.
    pub fn higher(&self) -> Vec<usize> {
        self.higher.iter().collect()
    }

    /// The constraints that it must dominate, ascending.
    pub fn lower(&self) -> Vec<usize> {
        self.lower.iter().collect()
    }

    /// Whether every total order that fits `order` meets it.
    pub fn follows_from(&self, order: &Order) -> bool {
        self.beyond(order).is_none()
    }

    /// What makes `winner` at least as good as `loser`.
    pub(crate) fn between(winner: &[u64], loser: &[u64]) -> Self {
        let columns = || 0..winner.len();
        Self {
            higher: columns().filter(|&c| winner[c] < loser[c]).collect(),
            lower: columns().filter(|&c| winner[c] > loser[c]).collect(),
        }
    }

    /// The conditions that say the same as `order`.
    pub(crate) fn of_order(order: &Order) -> Vec<Self> {
        let all = || 0..order.constraints();
        let each = all().map(|high| Self {
            higher: Bits::from_iter([high]),
            lower: all().filter(|&low| order.dominates(high, low)).collect(),
        });
        each.filter(|condition| !condition.is_trivial()).collect()
    }

    /// Whether every ranking meets it.
    pub(crate) fn is_trivial(&self) -> bool {
        self.lower.is_empty()
    }

    /// Whether the total `ranking`, highest first, meets it.
    pub(crate) fn holds(&self, ranking: &[usize]) -> bool {
        let mut undecided = ranking.iter().take_while(|&&c| !self.higher.contains(c));
        !undecided.any(|&c| self.lower.contains(c))
    }

    /// What remains to be said where `order` is given.
    pub(crate) fn beyond(&self, order: &Order) -> Option<Self> {
        let is_open = |&low: &usize| !self.higher.iter().any(|high| order.dominates(high, low));
        let lower: Bits = self.lower.iter().filter(is_open).collect();
        (!lower.is_empty()).then(|| Self { higher: self.higher.clone(), lower })
    }
}

/// Recursive Constraint Demotion (Tesar & Smolensky 1998), one stratum a step: the constraints
/// that must stay below when all but `demoted` are ranked, or at the start if that is `None`.
#[inline]
fn demote<'a>(conditions: impl Iterator<Item = &'a Condition>, demoted: Option<&Bits>) -> Bits {
    let mut below = Bits::default();
    for condition in conditions {
        if demoted.is_none_or(|demoted| condition.higher.is_subset(demoted)) {
            below.insert_all(&condition.lower);
        }
    }
    below
}

/// Calls `step` with the constraints below each stratum but the last. False if it gets stuck.
#[inline]
fn descend<'a>(
    conditions: impl Iterator<Item = &'a Condition> + Clone,
    mut step: impl FnMut(&Bits),
) -> bool {
    let mut demoted = demote(conditions.clone(), None);
    while !demoted.is_empty() {
        step(&demoted);
        let below = demote(conditions.clone(), Some(&demoted));
        if demoted.is_subset(&below) {
            return false;
        }
        demoted = below;
    }
    true
}

/// Whether some ranking meets all the conditions.
pub(crate) fn are_consistent<'a>(conditions: impl Iterator<Item = &'a Condition> + Clone) -> bool {
    descend(conditions, |_| {})
}

/// The `constraints`, each in the highest stratum that the conditions allow, if there is one.
pub(crate) fn stratify<'a>(
    conditions: impl Iterator<Item = &'a Condition> + Clone,
    constraints: impl IntoIterator<Item = usize>,
) -> Option<Vec<Vec<usize>>> {
    let mut strata = Vec::new();
    let mut rest: Vec<_> = constraints.into_iter().collect();
    let is_consistent = descend(conditions, |demoted| {
        strata.push(rest.extract_if(.., |c| !demoted.contains(*c)).collect());
    });
    strata.extend((!rest.is_empty()).then_some(rest));
    is_consistent.then_some(strata)
}
