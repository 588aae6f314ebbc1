//! What the Gradual Learning Algorithm changes after an error: Praat's update rules.

use std::fmt;
use std::str::FromStr;

use rand::RngExt;

use crate::analysis::noise::strategy::Random;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Result};

/// Which constraints move when the learner's winner is not the attested form. Those that prefer
/// the attested form go up, and those that prefer the winner go down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UpdateRule {
    /// All move by one step; under weights, by one for each mark of difference.
    #[default]
    SymmetricAll,
    /// The same, unless none would go up.
    SymmetricAllSkippable,
    /// The same for just one constraint, drawn by chance.
    SymmetricOne,
    /// Those that go up share one step, and so do those that go down.
    WeightedUncancelled,
    /// The same for all that the winner violates, and all that the attested form does.
    WeightedAll,
    /// The highest that prefers the winner goes down.
    DemotionOnly,
    /// Error-Driven Constraint Demotion: those that prefer the winner go one step below the
    /// highest that prefers the attested form.
    Edcd,
    /// The same, after all the lower constraints have made room for them.
    EdcdWithVacation,
    /// The highest that prefers the winner goes down, and those that go up share one step.
    WeightedAllUpHighestDown,
    /// The same, shared as if one more went up.
    WeightedAllUpHighestDown2012,
    /// Those that are above all that go up go down, and those that go up share their steps.
    WeightedAllUpHighDown,
    /// The same, shared as if one more went up.
    WeightedAllUpHighDown2012,
}

/// An error of the learner's.
pub(super) struct Mistake<'a> {
    /// The marks of its winner, and of the attested candidate.
    pub(super) winner: &'a [f64],
    pub(super) attested: &'a [f64],
    /// The values with the noise that led to it.
    pub(super) noisy: &'a [f64],
    /// Whether marks count, and not just which candidate has more.
    pub(super) is_weighted: bool,
    pub(super) step: f64,
}

impl UpdateRule {
    /// All of them.
    pub const ALL: &[Self] = &[
        Self::SymmetricAll,
        Self::SymmetricAllSkippable,
        Self::SymmetricOne,
        Self::WeightedUncancelled,
        Self::WeightedAll,
        Self::DemotionOnly,
        Self::Edcd,
        Self::EdcdWithVacation,
        Self::WeightedAllUpHighestDown,
        Self::WeightedAllUpHighestDown2012,
        Self::WeightedAllUpHighDown,
        Self::WeightedAllUpHighDown2012,
    ];

    /// Its name in options, such as `symmetric-all`.
    pub fn name(self) -> &'static str {
        match self {
            Self::SymmetricAll => "symmetric-all",
            Self::SymmetricAllSkippable => "symmetric-all-skippable",
            Self::SymmetricOne => "symmetric-one",
            Self::WeightedUncancelled => "weighted-uncancelled",
            Self::WeightedAll => "weighted-all",
            Self::DemotionOnly => "demotion-only",
            Self::Edcd => "edcd",
            Self::EdcdWithVacation => "edcd-with-vacation",
            Self::WeightedAllUpHighestDown => "weighted-all-up-highest-down",
            Self::WeightedAllUpHighestDown2012 => "weighted-all-up-highest-down-2012",
            Self::WeightedAllUpHighDown => "weighted-all-up-high-down",
            Self::WeightedAllUpHighDown2012 => "weighted-all-up-high-down-2012",
        }
    }

    /// Whether it asks which constraint is highest.
    pub(super) fn needs_ranking(self) -> bool {
        use UpdateRule::*;
        !matches!(
            self,
            SymmetricAll | SymmetricAllSkippable | SymmetricOne | WeightedUncancelled | WeightedAll
        )
    }

    pub(super) fn apply(self, mistake: &Mistake<'_>, values: &mut [f64], random: &mut Random) {
        let Mistake { winner, attested, is_weighted, step, .. } = *mistake;
        let size = |marks: f64| {
            step * if is_weighted { marks } else { f64::from(marks > 0.0) - f64::from(marks < 0.0) }
        };
        let excess = |c: usize| winner[c] - attested[c];
        let all = 0..values.len();
        let mut share_out = |up: &dyn Fn(usize) -> f64, down: &dyn Fn(usize) -> f64| {
            let count =
                |marks: &dyn Fn(usize) -> f64| all.clone().filter(|&c| marks(c) > 0.0).count();
            let (ups, downs) = (count(up) as f64, count(down).max(1) as f64);
            for c in all.clone().filter(|_| ups > 0.0) {
                values[c] += size(up(c).max(0.0)) / ups - size(down(c).max(0.0)) / downs;
            }
        };
        match self {
            Self::WeightedUncancelled => share_out(&excess, &|c| -excess(c)),
            Self::WeightedAll => share_out(&|c| winner[c], &|c| attested[c]),
            Self::SymmetricAllSkippable if all.clone().all(|c| excess(c) <= 0.0) => {}
            Self::SymmetricAll | Self::SymmetricAllSkippable => {
                all.for_each(|c| values[c] += size(excess(c)));
            }
            Self::SymmetricOne => {
                // The same on 32 bits as on 64.
                let c = random.random_range(0..values.len() as u64) as usize;
                values[c] += size(excess(c));
            }
            _ => self.apply_ranked(mistake, values),
        }
    }

    fn apply_ranked(self, mistake: &Mistake<'_>, values: &mut [f64]) {
        let Mistake { winner, attested, noisy, step, .. } = *mistake;
        let mut ranking = Vec::from_iter((0..values.len()).filter(|&c| winner[c] != attested[c]));
        ranking.sort_by(|&a, &b| noisy[b].total_cmp(&noisy[a]));
        let high = ranking.iter().take_while(|&&c| attested[c] > winner[c]).count();
        let (up, mut down): (Vec<_>, Vec<_>) =
            ranking.into_iter().partition(|&c| winner[c] > attested[c]);
        match (self, up.first()) {
            (Self::DemotionOnly, _) => down.iter().take(1).for_each(|&c| values[c] -= step),
            (_, None) => {}
            (Self::Edcd | Self::EdcdWithVacation, Some(&pivot)) => {
                let pivot = values[pivot];
                down.retain(|&c| values[c] >= pivot);
                if self == Self::EdcdWithVacation {
                    let lower = values.iter_mut().filter(|value| **value < pivot);
                    lower.for_each(|value| *value -= step * down.len() as f64);
                }
                down.iter().for_each(|&c| values[c] = pivot - step);
            }
            _ => {
                let (falling, spare) = match self {
                    Self::WeightedAllUpHighestDown => (high.min(1), 0),
                    Self::WeightedAllUpHighestDown2012 => (high.min(1), 1),
                    Self::WeightedAllUpHighDown => (high, 0),
                    _ => (high, 1),
                };
                let rise = step * falling as f64 / (up.len() + spare) as f64;
                up.iter().for_each(|&c| values[c] += rise);
                down[..falling].iter().for_each(|&c| values[c] -= step);
            }
        }
    }
}

impl FromStr for UpdateRule {
    type Err = Error;

    /// Reads a [`name`](Self::name), or Praat's, such as `Symmetric all`.
    fn from_str(name: &str) -> Result<Self> {
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let found = Self::ALL.iter().find(|rule| letters(rule.name()) == letters(name));
        found.copied().ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|rule| rule.name()));
            Error::new(ErrorKind::Usage, format!("there is no update rule `{}`", excerpt(name)))
                .with_hint(format!("choose from: {}", names.join(", ")))
        })
    }
}

impl fmt::Display for UpdateRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
