//! The theories, and the settings that they share.

use std::fmt;
use std::str::FromStr;

use super::constraint::Constraint;
use super::decimal::Decimal;
use super::error::{Error, ErrorKind, Result};
use super::text::excerpt;
use super::weights::Weights;

/// How marks decide between candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theory {
    /// Optimality Theory: strict domination.
    #[default]
    Ot,
    /// Harmonic Grammar: the least weighted sum of marks wins.
    Hg,
    /// Maximum Entropy: a candidate's probability grows with the exponential of its harmony.
    MaxEnt,
    /// Harmonic Grammar with Gaussian noise on each weight.
    NoisyHg,
    /// Optimality Theory with Gaussian noise on each constraint's ranking value.
    StochasticOt,
}

impl Theory {
    /// All of them.
    pub const ALL: &[Self] = &[Self::Ot, Self::Hg, Self::MaxEnt, Self::NoisyHg, Self::StochasticOt];

    /// Its name in a grammar and in options, such as `noisy-hg`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ot => "ot",
            Self::Hg => "hg",
            Self::MaxEnt => "maxent",
            Self::NoisyHg => "noisy-hg",
            Self::StochasticOt => "stochastic-ot",
        }
    }

    /// Whether it gives forms probabilities.
    pub fn is_probabilistic(self) -> bool {
        !matches!(self, Self::Ot | Self::Hg)
    }

    /// Whether it compares candidates by their weighted sums of marks.
    pub(crate) fn is_harmonic(self) -> bool {
        matches!(self, Self::Hg | Self::MaxEnt | Self::NoisyHg)
    }
}

impl FromStr for Theory {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|theory| theory.name().eq_ignore_ascii_case(name.trim()));
        found.copied().ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|theory| theory.name()));
            Error::new(ErrorKind::Usage, format!("there is no theory `{}`", excerpt(name)))
                .with_hint(format!("choose from: {}", names.join(", ")))
        })
    }
}

impl fmt::Display for Theory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A theory with its parameters.
#[derive(Clone, Debug)]
pub(crate) struct Weighing {
    pub(crate) theory: Theory,
    /// Whether the theory was named, and does not merely follow from there being weights.
    pub(crate) is_stated: bool,
    pub(crate) weights: Option<Weights>,
    /// The decision strategy of a Praat file.
    pub(crate) strategy: Option<String>,
    pub(crate) noise: f64,
    pub(crate) samples: usize,
    pub(crate) seed: u64,
}

impl Default for Weighing {
    fn default() -> Self {
        Self {
            theory: Theory::Ot,
            is_stated: false,
            weights: None,
            strategy: None,
            noise: 2.0,
            samples: 10_000,
            seed: 0,
        }
    }
}

impl Weighing {
    pub(crate) fn with_theory(&self, theory: Theory) -> Self {
        Self { theory, is_stated: true, ..self.clone() }
    }

    /// Weights make a strict ranking into Harmonic Grammar.
    pub(crate) fn with_weights(&self, weights: Weights) -> Self {
        let own = Self { weights: Some(weights), ..self.clone() };
        if self.theory == Theory::Ot {
            Self { theory: Theory::Hg, is_stated: false, ..own }
        } else {
            own
        }
    }

    /// A new ranking ends a theory that only the weights implied, and replaces weights in use.
    pub(crate) fn reranked(&self) -> Self {
        match self.theory != Theory::Ot && self.is_stated {
            true => Self { weights: None, ..self.clone() },
            false => Self { theory: Theory::Ot, ..self.clone() },
        }
    }

    pub(crate) fn with_noise(&self, noise: f64) -> Result<Self> {
        if !(0.0..=1e100).contains(&noise) {
            return Err(Error::new(ErrorKind::Usage, format!("the noise cannot be {noise}"))
                .with_hint("it is a standard deviation: write 0 or more, such as 2"));
        }
        Ok(Self { noise, ..self.clone() })
    }

    /// The weights, unless the theory has no use for them.
    pub(crate) fn in_use(&self) -> Option<&Weights> {
        self.weights.as_ref().filter(|_| self.theory != Theory::Ot)
    }

    /// Whether a weight may be below 0.
    pub(crate) fn allows_negative(&self) -> bool {
        self.theory == Theory::StochasticOt || self.strategy.is_some()
    }

    /// Fails if the theory lacks weights that it can use.
    pub(crate) fn check(&self, constraints: &[Constraint]) -> Result<()> {
        if self.theory == Theory::Ot { Ok(()) } else { self.values(constraints).map(drop) }
    }

    /// The weight or ranking value of each of the `constraints`, as it is written.
    pub(crate) fn values(&self, constraints: &[Constraint]) -> Result<Vec<Decimal>> {
        let Some(weights) = self.in_use() else {
            let message = format!("the theory `{}` needs weights", self.theory);
            let example = constraints.first().map_or("Max", |first| &first.name);
            return Err(Error::new(ErrorKind::Usage, message).with_hint(format!(
                "give them with --weights \"{example} 2, …\" or a `weights` statement, find them \
                 with `fsot learn`, or use the ranking with --theory ot"
            )));
        };
        constraints.iter().map(|own| weights.of(&own.name, self.allows_negative())).collect()
    }

    /// What a mark of each of the `constraints` takes from the harmony, without noise.
    pub(crate) fn penalties(&self, constraints: &[Constraint]) -> Result<Vec<Decimal>> {
        let at_least = |least: u64, value: Decimal| value.max(least.into());
        let penalty = |value: Decimal| match self.strategy.as_deref() {
            Some("LinearOT") => Ok(at_least(0, value)),
            Some("PositiveHG") => Ok(at_least(1, value)),
            Some("ExponentialHG" | "ExponentialMaximumEntropy") => {
                Decimal::from_f64(value.to_f64().exp()).ok_or_else(|| {
                    Error::new(ErrorKind::Usage, format!("the weight exp({value}) is too large"))
                        .with_hint("subtract the same amount from all the weights")
                })
            }
            _ => Ok(value),
        };
        self.values(constraints)?.into_iter().map(penalty).collect()
    }
}
