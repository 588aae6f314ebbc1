//! The Gradual Learning Algorithm (Boersma & Hayes 2001), with robust interpretive parsing.

use rand::RngExt;
use rayon::prelude::*;

use super::observed::Case;
use super::update::Mistake;
use super::{Fit, Learner, Predictor};
use crate::analysis::Source;
use crate::analysis::noise::contest::{Contest, Room};
use crate::analysis::noise::strategy::{Noise, Strategy, gaussian, stream};
use crate::{Error, ErrorKind, Order, Result};

/// Each value at first, unless the source has its own.
const START: f64 = 100.0;
/// How many tokens pass between two looks at the monitor.
const TOKENS_PER_CHECK: usize = 64;

/// The contest among all the candidates for one input, and one among each attested form's.
type Contests<'a> = (Contest<'a>, Vec<Contest<'a>>);

impl Source {
    pub(super) fn learn_gradually(&self, cases: &[Case<'_>], learner: &Learner) -> Result<Fit> {
        let noise = Noise::of(self)?;
        let unranked = Order::unranked(self.constraints().len());
        let searches = learner.tokens.saturating_mul(learner.plasticities.len()) / cases.len() / 4;
        let contests = cases.par_iter().map(|Case { input, all, forms }| {
            let parses = forms.iter().map(|own| self.contest((input, &own.parses), None, &noise));
            let all = self.contest((input, all), Some((&unranked, searches)), &noise)?;
            Ok((all, parses.collect::<Result<_>>()?))
        });
        let contests = contests.collect::<Result<Vec<Contests<'_>>>>()?;
        let learn = |chosen: &[usize]| self.train(cases, &contests, chosen, learner, &noise);
        let all = Vec::from_iter(0..cases.len());
        let weights = learn(&all)?;
        Ok(Fit {
            training: self.score_samples(cases, &all, &noise, &weights)?,
            cross_validation: self.cross_validate(cases, learner, |training, held_out| {
                self.score_samples(cases, held_out, &noise, &learn(training)?)
            })?,
            weights,
            ..self.empty_fit(Predictor::Samples(noise))
        })
    }

    /// The values after learning from the `chosen` cases.
    fn train(
        &self,
        cases: &[Case<'_>],
        contests: &[Contests<'_>],
        chosen: &[usize],
        learner: &Learner,
        noise: &Noise,
    ) -> Result<Vec<f64>> {
        let (mut tokens, mut bounds, mut total) = (Vec::new(), Vec::new(), 0.0);
        for &at in chosen {
            for (own, parses) in cases[at].forms.iter().zip(&contests[at].1) {
                total += own.frequency;
                bounds.push(total);
                tokens.push((&contests[at].0, parses));
            }
        }
        let mut values = match self.weights() {
            Some(_) => self.values()?,
            None => vec![START; self.constraints().len()],
        };
        let fixed = self.fixed().linear().into_iter();
        let fixed =
            fixed.flat_map(|low| self.fixed().above(low).iter().map(move |&high| (high, low)));
        let (fixed, monitor) = (Vec::from_iter(fixed), &self.limits().monitor);
        let (mut random, mut noisy) = (stream(noise.seed, 0), values.clone());
        let (mut own_room, mut parse_room) = (Room::default(), Room::default());
        for &plasticity in &learner.plasticities {
            for index in 0..learner.tokens {
                if index % TOKENS_PER_CHECK == 0 {
                    monitor.check()?;
                    monitor.advance(TOKENS_PER_CHECK.min(learner.tokens - index) as u64);
                }
                let drawn = total * random.random::<f64>();
                let token = bounds.partition_point(|&bound| bound <= drawn).min(tokens.len() - 1);
                let (all, parses) = tokens[token];
                noise.perturb(&values, &all.columns, &mut random, &mut noisy);
                let winner = all.draw((noise, &noisy), &mut random, &mut own_room)?;
                if parses.has(winner) {
                    continue;
                }
                let attested = parses.draw((noise, &noisy), &mut random, &mut parse_room)?;
                if attested == winner {
                    continue;
                }
                let step = plasticity * (1.0 + learner.plasticity_noise * gaussian(&mut random));
                let is_weighted = !noise.is_ranked();
                let mistake = Mistake { winner, attested, noisy: &noisy, is_weighted, step };
                learner.update.apply(&mistake, &mut values, &mut random);
                settle(&mut values, &fixed, plasticity, noise.strategy);
            }
        }
        if values.iter().any(|value| value.abs() > 1e9) {
            return Err(Error::new(
                ErrorKind::Limit,
                "the values have grown past the limit of 1e9",
            )
            .with_hint("use a smaller plasticity"));
        }
        Ok(values)
    }
}

/// Brings the values back to what is allowed. `fixed` has pairs of a higher and a lower constraint,
/// from the top down.
fn settle(values: &mut [f64], fixed: &[(usize, usize)], plasticity: f64, strategy: Strategy) {
    for &(high, low) in fixed {
        if values[low] >= values[high] {
            values[low] -= plasticity * (1.0 + ((values[low] - values[high]) / plasticity).floor());
        }
    }
    match strategy {
        Strategy::LinearOt => values.iter_mut().for_each(|value| *value = value.max(0.0)),
        Strategy::ExponentialHg => {
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            values.iter_mut().for_each(|value| *value -= mean);
        }
        _ => {}
    }
}
