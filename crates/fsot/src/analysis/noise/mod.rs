//! The probabilities of forms under the noisy theories, by sampling.
//!
//! Each block of samples has its own stream of random numbers, and the blocks are added up in
//! order, so the threads change nothing.

pub(super) mod contest;
mod generated;
pub(super) mod strategy;
pub(super) mod table;

use rayon::prelude::*;

use self::strategy::{Noise, Random, stream};
use self::table::Table;
use super::pool::Pool;
use super::{Row, Source};
use crate::Result;
use crate::base::IndexSet;

const SAMPLES_PER_BLOCK: usize = 512;
/// How many blocks' results wait in memory at a time.
const BLOCKS_PER_ROUND: usize = 64;

/// What the samples for one input gave.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sampled {
    /// Each form with its probability and standard error, the most probable first. A tableau
    /// gives all its forms.
    pub(crate) forms: Vec<(String, f64, f64)>,
    /// For a tableau, the probability of each row.
    pub(crate) rows: Vec<f64>,
    /// The share of the samples in which infinitely many candidates tied.
    pub(crate) endless: f64,
}

/// The shares of the samples that one outcome has had.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f64,
    squares: f64,
}

impl Tally {
    fn of(share: f64, samples: f64) -> Self {
        Self { sum: share * samples, squares: share * share * samples }
    }

    fn join(&mut self, other: Self) {
        self.sum += other.sum;
        self.squares += other.squares;
    }
}

impl Sampled {
    fn new(tallies: impl IntoIterator<Item = (String, Tally)>, samples: usize) -> Self {
        let samples = samples as f64;
        let estimate = |(form, Tally { sum, squares })| {
            let mean = sum / samples;
            // Equal shares may leave a little rounding for a variance.
            let variance = Some(squares / samples - mean * mean).filter(|&own| own > 1e-14);
            (form, mean, (variance.unwrap_or(0.0) / samples).sqrt())
        };
        let mut forms = Vec::from_iter(tallies.into_iter().map(estimate));
        forms.sort_by(|a, b| b.1.total_cmp(&a.1));
        Self { forms, ..Self::default() }
    }
}

impl Source {
    /// Samples the outcomes of `input` under our own noisy theory.
    pub(crate) fn sample(&self, input: &str) -> Result<Sampled> {
        table::check_marks(self.constraints())?;
        let (noise, values) = (Noise::of(self)?, self.values()?);
        match self.pool(input)? {
            Pool::Listed(rows, _) => self.sample_rows(&rows, &noise, &values),
            all => self.sample_generated((input, &all), &noise, &values),
        }
    }

    /// Our weights or ranking values, by constraint.
    pub(super) fn values(&self) -> Result<Vec<f64>> {
        Ok(self.weighing().values(self.constraints())?.iter().map(|value| value.to_f64()).collect())
    }

    pub(super) fn sample_rows(
        &self,
        rows: &[&Row],
        noise: &Noise,
        values: &[f64],
    ) -> Result<Sampled> {
        let table = Table::new(self.constraints(), rows.iter().map(|row| &row.violations));
        let mut forms = IndexSet::default();
        let form_of = Vec::from_iter(rows.iter().map(|row| forms.insert_full(&row.form).0));
        let empty = (vec![0.0; rows.len()], vec![Tally::default(); forms.len()]);
        let block = |samples: usize, random: &mut Random| {
            let ((mut by_row, mut by_form), mut noisy) = (empty.clone(), values.to_vec());
            let (mut winners, mut shares) = (Vec::new(), vec![0.0; forms.len()]);
            for _ in 0..samples {
                noise.perturb(values, &table.columns, random, &mut noisy);
                table.share(noise, &noisy, &mut winners);
                for &(row, share) in &winners {
                    by_row[row] += share;
                    shares[form_of[row]] += share;
                }
                for &(row, _) in &winners {
                    by_form[form_of[row]]
                        .join(Tally::of(std::mem::take(&mut shares[form_of[row]]), 1.0));
                }
            }
            Ok((by_row, by_form))
        };
        let (mut by_row, mut by_form) = empty.clone();
        self.in_blocks(noise, block, |(rows, forms)| {
            by_row.iter_mut().zip(rows).for_each(|(sum, own)| *sum += own);
            by_form.iter_mut().zip(forms).for_each(|(sum, own)| sum.join(own));
            Ok(())
        })?;
        let rows = by_row.iter().map(|sum| sum / noise.samples as f64).collect();
        Ok(Sampled { rows, ..Sampled::new(forms.into_iter().cloned().zip(by_form), noise.samples) })
    }

    /// Calls `block` with each number of samples to take, and `gather` with its results in order.
    fn in_blocks<T: Send>(
        &self,
        noise: &Noise,
        block: impl Fn(usize, &mut Random) -> Result<T> + Sync,
        mut gather: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let (blocks, monitor) = (noise.samples.div_ceil(SAMPLES_PER_BLOCK), &self.limits().monitor);
        for first in (0..blocks).step_by(BLOCKS_PER_ROUND) {
            let round =
                (first..blocks.min(first + BLOCKS_PER_ROUND)).into_par_iter().map(|index| {
                    monitor.check()?;
                    let samples = SAMPLES_PER_BLOCK.min(noise.samples - index * SAMPLES_PER_BLOCK);
                    block(samples, &mut stream(noise.seed, index + 1))
                });
            round.collect::<Vec<_>>().into_iter().try_for_each(|found| gather(found?))?;
        }
        Ok(())
    }
}
