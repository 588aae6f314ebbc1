//! How noise moves the weights, and how the noisy weights choose between two candidates.

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};

use crate::analysis::Source;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Result, Theory};

pub(in crate::analysis) type Random = rand::rngs::Xoshiro256PlusPlus;

/// Equal ranking values need some noise to order them.
const LEAST_NOISE: f64 = 1e-9;
/// A sum this small beside its terms is 0 but for rounding.
pub(super) const ROUNDING: f64 = 1e-13;

/// One of the independent streams of random numbers that a seed gives.
pub(in crate::analysis) fn stream(seed: u64, index: usize) -> Random {
    Random::seed_from_u64(seed ^ (index as u64).wrapping_mul(0xd134_2543_de82_ef95))
}

pub(in crate::analysis) fn gaussian(random: &mut Random) -> f64 {
    StandardNormal.sample(random)
}

/// Praat's decision strategies, under its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Strategy {
    OptimalityTheory,
    LinearOt,
    HarmonicGrammar,
    PositiveHg,
    ExponentialHg,
    MaximumEntropy,
    ExponentialMaximumEntropy,
}

/// A noisy theory with its parameters.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Noise {
    pub(in crate::analysis) strategy: Strategy,
    pub(in crate::analysis) deviation: f64,
    pub(in crate::analysis) samples: usize,
    pub(in crate::analysis) seed: u64,
}

impl Noise {
    pub(in crate::analysis) fn of(source: &Source) -> Result<Self> {
        let own = source.weighing();
        let strategy = match own.strategy.as_deref() {
            _ if own.theory == Theory::StochasticOt => Strategy::OptimalityTheory,
            None | Some("OptimalityTheory" | "LinearOT") => Strategy::LinearOt,
            Some("HarmonicGrammar") => Strategy::HarmonicGrammar,
            Some("PositiveHG") => Strategy::PositiveHg,
            Some("ExponentialHG") => Strategy::ExponentialHg,
            Some("MaximumEntropy") => Strategy::MaximumEntropy,
            Some("ExponentialMaximumEntropy") => Strategy::ExponentialMaximumEntropy,
            Some(other) => {
                let cause = format!("Praat has no decision strategy <{}>", excerpt(other));
                return Err(Error::new(ErrorKind::File, cause).with_hint("write <LinearOT>"));
            }
        };
        let least = if strategy == Strategy::OptimalityTheory { LEAST_NOISE } else { 0.0 };
        Ok(Self { strategy, deviation: own.noise.max(least), samples: own.samples, seed: own.seed })
    }

    /// Harmonic Grammar: one sample, without noise.
    #[allow(dead_code)]
    pub(in crate::analysis) fn none() -> Self {
        Self { strategy: Strategy::LinearOt, deviation: 0.0, samples: 1, seed: 0 }
    }

    pub(in crate::analysis) fn is_ranked(&self) -> bool {
        self.strategy == Strategy::OptimalityTheory
    }

    /// Whether a noisy weight gives probabilities, and does not pick the best.
    pub(super) fn is_soft(&self) -> bool {
        matches!(self.strategy, Strategy::MaximumEntropy | Strategy::ExponentialMaximumEntropy)
    }

    /// Puts the weights of one evaluation in these `columns` of `noisy`.
    pub(in crate::analysis) fn perturb(
        &self,
        values: &[f64],
        columns: &[usize],
        random: &mut Random,
        noisy: &mut [f64],
    ) {
        /// Leaves room to multiply the exponential by marks.
        const LARGEST_EXPONENT: f64 = 600.0;
        for &c in columns {
            noisy[c] = values[c] + self.deviation * gaussian(random);
        }
        let highest = || columns.iter().map(|&c| noisy[c]).fold(f64::MIN, f64::max);
        let shift = if self.strategy == Strategy::ExponentialHg { highest() } else { 0.0 };
        let mut map =
            |own: &dyn Fn(f64) -> f64| columns.iter().for_each(|&c| noisy[c] = own(noisy[c]));
        match self.strategy {
            Strategy::LinearOt => map(&|value| value.max(0.0)),
            Strategy::PositiveHg => map(&|value| value.max(1.0)),
            // Only the ratios of the weights matter.
            Strategy::ExponentialHg => map(&|value| (value - shift + LARGEST_EXPONENT).exp()),
            Strategy::ExponentialMaximumEntropy => map(&|value| value.min(LARGEST_EXPONENT).exp()),
            _ => {}
        }
    }

    /// Above 0 if marks `a` are worse than `b`, which differ only in `columns`, and 0 in a tie.
    /// Under weights, it is the difference in harmony.
    pub(super) fn excess(&self, a: &[f64], b: &[f64], columns: &[usize], noisy: &[f64]) -> f64 {
        if self.is_ranked() {
            let (mut highest, mut excess) = (f64::NEG_INFINITY, 0.0);
            for &c in columns {
                let decides = (a[c] != b[c]) & (noisy[c] > highest);
                (highest, excess) =
                    if decides { (noisy[c], a[c] - b[c]) } else { (highest, excess) };
            }
            return excess;
        }
        let (mut sum, mut size) = (0.0, 0.0);
        for &c in columns {
            let term = noisy[c] * (a[c] - b[c]);
            (sum, size) = (sum + term, size + term.abs());
        }
        if sum.abs() <= ROUNDING * size { 0.0 } else { sum }
    }
}

/// The constraints by their noisy ranking values, highest first.
pub(super) fn ranking(noisy: &[f64]) -> Vec<usize> {
    let mut ranking = Vec::from_iter(0..noisy.len());
    ranking.sort_by(|&a, &b| noisy[b].total_cmp(&noisy[a]));
    ranking
}
