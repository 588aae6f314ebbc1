//! Sampling over all of a grammar's candidates.
//!
//! A sample's winners follow from their marks and from which weights are 0. So each sample only
//! finds those, and the candidates are found once for all the samples that agree.

use rand::RngExt;
use rayon::prelude::*;

use super::contest::Room;
use super::strategy::{Noise, Random, stream};
use super::{Sampled, Tally};
use crate::analysis::Source;
use crate::analysis::pool::Pool;
use crate::automata::Symbol;
use crate::base::IndexMap;
use crate::{Order, Result};

/// Noise carries one value past another that is this many deviations higher once in 10^17 samples.
const OUT_OF_REACH: f64 = 12.0;
/// A tie of more candidates than this, or than so many for each sample, gives each sample to one
/// of them by chance.
const MAX_SHARERS: usize = 4_096;
const MAX_SHARERS_PER_SAMPLE: usize = 16;

/// The winners' marks, with none where the weight is 0.
type Key = Vec<Option<u64>>;
/// A form, and those of the given sets that hold the candidate behind it.
type Outcome = (String, Vec<usize>);
/// Forms with their probabilities.
type Chances = Vec<(String, f64)>;

impl Source {
    pub(super) fn sample_generated(
        &self,
        set: (&str, &Pool<'_>),
        noise: &Noise,
        values: &[f64],
    ) -> Result<Sampled> {
        let (outcomes, endless) = self.outcomes(set, &[], noise, values)?;
        let forms = outcomes.into_iter().map(|((form, _), tally)| (form, tally));
        Ok(Sampled { endless, ..Sampled::new(forms, noise.samples) })
    }

    /// The probability of each of some `parts` of an input's candidates, and the forms of all the
    /// other candidates with theirs, the most probable first.
    pub(in crate::analysis) fn sample_parts(
        &self,
        set: (&str, &Pool<'_>),
        parts: &[&Pool<'_>],
        noise: &Noise,
        values: &[f64],
    ) -> Result<(Vec<f64>, Chances)> {
        let (mut sums, mut others) = (vec![0.0; parts.len()], Vec::new());
        for ((form, holders), tally) in self.outcomes(set, parts, noise, values)?.0 {
            let probability = tally.sum / noise.samples as f64;
            holders.iter().for_each(|&part| sums[part] += probability);
            others.extend(holders.is_empty().then_some((form, probability)));
        }
        others.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok((sums, others))
    }

    /// Also gives the share of the samples in which infinitely many tied.
    fn outcomes(
        &self,
        set: (&str, &Pool<'_>),
        parts: &[&Pool<'_>],
        noise: &Noise,
        values: &[f64],
    ) -> Result<(IndexMap<Outcome, Tally>, f64)> {
        let mut order = Order::unranked(values.len());
        for (high, low) in
            (0..values.len()).flat_map(|high| (0..values.len()).map(move |low| (high, low)))
        {
            let _ = values[high] - values[low] > OUT_OF_REACH * noise.deviation
                && order.insert(high, low);
        }
        let contest = self.contest(set, Some((&order, noise.samples / 4)), noise)?;
        // Each with its number of samples, and the weights of one.
        let mut groups: IndexMap<Key, (usize, Vec<f64>)> = IndexMap::default();
        let block = |samples: usize, random: &mut Random| {
            let (mut room, mut noisy) = (Room::default(), values.to_vec());
            let mut own: IndexMap<Key, (usize, Vec<f64>)> = IndexMap::default();
            for _ in 0..samples {
                self.limits().monitor.check()?;
                noise.perturb(values, &contest.columns, random, &mut noisy);
                let marks =
                    contest.some_best((noise, &noisy), random, &mut room)?.iter().zip(&noisy);
                let key = marks.map(|(&marks, &weight)| (weight != 0.0).then_some(marks as u64));
                own.entry(key.collect()).or_insert_with(|| (0, noisy.clone())).0 += 1;
            }
            Ok(own)
        };
        self.in_blocks(noise, block, |own| {
            own.into_iter().for_each(|(key, (count, noisy))| {
                groups.entry(key).or_insert((0, noisy)).0 += count
            });
            self.limits().check_results(groups.len(), "different sets of winners")
        })?;
        let share_out = |room: &mut Room, (index, (count, noisy)): (usize, &(usize, Vec<f64>))| {
            let (tie, is_endless) = contest.tie((noise, noisy), room)?;
            let outcome = |symbols: &Vec<Symbol>| {
                let holds = |&part: &usize| matches!(parts[part], Pool::Generated(own) if own.contains(symbols));
                (
                    tie.grammar().compiled.speller.spell(symbols),
                    (0..parts.len()).filter(holds).collect(),
                )
            };
            let spared = if noise.deviation > 0.0 {
                count.saturating_mul(MAX_SHARERS_PER_SAMPLE)
            } else {
                usize::MAX
            };
            let (sharers, mut random) =
                (tie.few(spared.min(MAX_SHARERS))?, stream(!noise.seed, index));
            let is_shared = sharers.is_some();
            let members = sharers.map_or_else(|| tie.draw(*count, &mut || random.random()), Ok)?;
            let mut counts: IndexMap<Outcome, f64> = IndexMap::default();
            members.iter().for_each(|symbols| *counts.entry(outcome(symbols)).or_default() += 1.0);
            let tally = |own: f64| match is_shared {
                true => Tally::of(own / members.len() as f64, *count as f64),
                false => Tally::of(1.0, own),
            };
            let tallies =
                Vec::from_iter(counts.into_iter().map(|(outcome, own)| (outcome, tally(own))));
            Ok((tallies, if is_endless { *count } else { 0 }))
        };
        let shared = Vec::from_iter(groups.values()).into_par_iter().enumerate().with_min_len(64);
        let (mut outcomes, mut endless) = (IndexMap::<_, Tally>::default(), 0);
        for own in shared.map_init(Room::default, share_out).collect::<Vec<Result<_>>>() {
            let (tallies, count) = own?;
            tallies
                .into_iter()
                .for_each(|(outcome, tally)| outcomes.entry(outcome).or_default().join(tally));
            endless += count;
        }
        Ok((outcomes, endless as f64 / noise.samples as f64))
    }
}
