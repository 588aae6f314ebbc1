//! Choosing a source's theory and its parameters.

use super::{Origin, Source};
use crate::base::decimal::Decimal;
use crate::base::theory::Weighing;
use crate::{Error, ErrorKind, Result, Theory, Weights};

impl Source {
    /// The theory that all analyses follow. A tableau file starts with Optimality Theory.
    pub fn theory(&self) -> Theory {
        self.weighing().theory
    }

    /// The weights, if there are some and the theory uses them. They may be a file's own.
    pub fn weights(&self) -> Option<&Weights> {
        self.weighing().in_use()
    }

    /// The standard deviation of the noise in the noisy theories; by default 2.
    pub fn noise(&self) -> f64 {
        self.weighing().noise
    }

    /// The same candidates under another theory. The constraints are those of the weights, if there
    /// are some and the theory uses them, and otherwise those of the ranking.
    pub fn with_theory(&self, theory: Theory) -> Result<Self> {
        self.with_weighing(self.weighing().with_theory(theory))
    }

    /// The same candidates with just the constraints that are named in a text such as
    /// `Onset 3, NoCoda 1.5`. Under Optimality Theory, it turns to Harmonic Grammar.
    pub fn with_weights(&self, weights: &str) -> Result<Self> {
        self.continued_by(match &self.origin {
            Origin::Listed(listed) => {
                Self::listed(listed.with_weights(weights)?, self.limits.clone())
            }
            Origin::Generated(own) => Self::from_grammar(&own.grammar.with_weights(weights)?),
        })
    }

    /// The same with another standard deviation for the noise.
    pub fn with_noise(&self, noise: f64) -> Result<Self> {
        self.with_weighing(self.weighing().with_noise(noise)?)
    }

    /// The same with another number of samples for each input in the noisy theories; by default
    /// 10,000.
    pub fn with_samples(&self, samples: usize) -> Result<Self> {
        if samples == 0 {
            return Err(Error::new(ErrorKind::Usage, "no probability can be found from 0 samples")
                .with_hint("ask for some thousands"));
        }
        self.with_weighing(Weighing { samples, ..self.weighing().clone() })
    }

    /// The same with another seed for sampling and learning; by default 0. One seed gives one
    /// result, on any number of threads.
    pub fn with_seed(&self, seed: u64) -> Result<Self> {
        self.with_weighing(Weighing { seed, ..self.weighing().clone() })
    }

    pub(crate) fn weighing(&self) -> &Weighing {
        match &self.origin {
            Origin::Listed(listed) => &listed.tableaux().weighing,
            Origin::Generated(own) => own.grammar.weighing(),
        }
    }

    /// What a mark of each constraint takes from the harmony.
    pub(crate) fn penalties(&self) -> Result<Vec<Decimal>> {
        self.weighing().penalties(self.constraints())
    }

    fn with_weighing(&self, weighing: Weighing) -> Result<Self> {
        self.continued_by(match &self.origin {
            Origin::Listed(listed) => {
                Self::listed(listed.with_weighing(weighing)?, self.limits.clone())
            }
            Origin::Generated(own) => Self::from_grammar(&own.grammar.with_weighing(weighing)?),
        })
    }
}
