//! The rows of a brief tableau under weights, and the probabilities of any tableau's rows.

use std::collections::VecDeque;

use super::distribution::{Distribution, NEGLIGIBLE};
use super::scores::{Chance, Chances};
use crate::analysis::pool::Pool;
use crate::analysis::source::Source;
use crate::analysis::tableau::Row;
use crate::base::IndexMap;
use crate::eval::filter::Filter;
use crate::{Result, Theory, Violations};

impl Source {
    /// Up to `most` losers that argue for the weights, each with filters under which it is best.
    /// For each constraint that the `winner` violates, they are the most harmonic way to do better
    /// on it; then the next, without the constraint that made the last one lose; and so on.
    pub(in crate::analysis) fn repairs(
        &self,
        input: &str,
        winner: &[u64],
        most: usize,
    ) -> Result<IndexMap<Violations, Vec<Filter>>> {
        let (weights, ranking, all) = (self.penalties()?, self.order().linear(), self.pool(input)?);
        let violated = (0..winner.len()).filter(|&c| winner[c] > 0);
        let mut open = VecDeque::from_iter(
            violated.map(|c| (all.clone(), Filter::Marks(c, 0..=winner[c] - 1))),
        );
        let mut losers = IndexMap::default();
        while let Some((pool, filter)) = open.pop_front().filter(|_| losers.len() < most) {
            let pool = pool.passing(&[filter])?;
            let Some(best) = self.best_in(&pool, &ranking)? else { continue };
            let worse = (0..winner.len()).filter(|&c| best.violations[c] > winner[c]);
            let heaviest = worse.rev().max_by_key(|&c| &weights[c]);
            open.extend(heaviest.map(|c| (pool, Filter::Marks(c, 0..=winner[c]))));
            losers.insert(best.violations.clone(), Filter::exactly(&best.violations));
        }
        Ok(losers)
    }

    /// The best candidate with each of the most probable forms, and the `named` rows. With the row
    /// for all others they are at most `most`, if the named ones allow.
    pub(in crate::analysis) fn probable_rows(
        &self,
        input: &str,
        named: Vec<Row>,
        most: usize,
    ) -> Result<Vec<Row>> {
        let found = self.likeliest(input, most.saturating_sub(1).max(1))?;
        let floor =
            found.forms.first().map_or(0.0, |first| first.log_probability - NEGLIGIBLE.ln());
        let likely = found
            .forms
            .iter()
            .enumerate()
            .filter(|&(at, own)| own.log_probability >= floor || at < 2);
        let mut rows = Vec::new();
        for tie in self.ties_of_forms(input, likely.map(|(_, own)| &*own.form))? {
            rows.push(tie.example()?);
        }
        let is_same = |a: &Row, b: &Row| (&a.form, &a.violations) == (&b.form, &b.violations);
        rows.retain(|row| !named.iter().any(|own| is_same(own, row)));
        rows.truncate(most.saturating_sub(1 + named.len()).max(1));
        for own in named {
            if !rows.iter().any(|row| is_same(&own, row)) {
                rows.push(own);
            }
        }
        Ok(rows)
    }

    /// The probability of each row, and of all that has none. A form's first row has that of all
    /// the form's candidates, but for those in later rows.
    pub(in crate::analysis) fn chances(&self, input: &str, rows: &[Row]) -> Result<Chances> {
        let (pool, is_exact) = (self.pool(input)?, self.theory() == Theory::MaxEnt);
        let found =
            self.likeliest(input, if is_exact && !self.is_listed() { 0 } else { usize::MAX })?;
        let mut chances = Vec::<Chance>::new();
        let mut firsts = IndexMap::default();
        let harmonies = if is_exact { self.harmonies(rows)? } else { Vec::new() };
        for (at, row) in rows.iter().enumerate() {
            let first = *firsts.entry(&row.form).or_insert(at);
            let log = match (first == at, found.log_z) {
                (true, _) => self.log_share(&pool, &row.form, &found)?,
                (false, Some(log_z)) => harmonies[at].to_f64() - log_z,
                (false, None) => f64::NEG_INFINITY,
            };
            if first < at && is_exact {
                let own = &mut chances[first].log;
                *own = (*own + (-(log - *own).exp().min(1.0)).ln_1p())
                    .max(harmonies[first].to_f64() - found.log_z.unwrap_or(0.0));
            }
            let samples = self.weighing().samples as f64;
            let error =
                (!is_exact).then(|| (log.exp() * (1.0 - log.exp()).max(0.0) / samples).sqrt());
            chances.push(Chance { log, error, observed: None, is_first: first == at });
        }
        let mut frequencies: IndexMap<_, f64> = IndexMap::default();
        for row in self.listed_rows(input)? {
            let own = frequencies.entry(&row.form).or_default();
            // The readings of a form each have its whole frequency.
            *own = row.frequency + if row.structure.is_none() { *own } else { 0.0 };
        }
        let total: f64 = frequencies.values().sum();
        for (form, &first) in firsts.iter().filter(|_| total > 0.0) {
            chances[first].observed = frequencies.get(form).map(|frequency| frequency / total);
        }
        let shown: f64 = chances.iter().map(|own| own.log.exp()).sum();
        let is_all = match &pool {
            Pool::Listed(..) => frequencies.keys().all(|form| firsts.contains_key(form)),
            Pool::Generated(_) => {
                !is_exact && found.forms.iter().all(|own| firsts.contains_key(&own.form))
            }
        };
        // What is left of 1 is known only to about this much.
        let rest = if is_all || 1.0 - shown < 1e-13 { 0.0 } else { 1.0 - shown };
        Ok(Chances { rows: chances, rest, log_z: found.log_z, note: found.note() })
    }

    /// The logarithm of a form's probability. `found` has Z, or else all the forms.
    pub(super) fn log_share(
        &self,
        pool: &Pool<'_>,
        form: &str,
        found: &Distribution,
    ) -> Result<f64> {
        if let Some(known) = found.forms.iter().find(|own| own.form == form) {
            return Ok(known.log_probability);
        }
        match (pool.with_form(form)?, found.log_z) {
            (Pool::Generated(own), Some(log_z)) => {
                Ok((self.generated().with_maxent(|maxent| maxent.log_mass(&own))? - log_z).min(0.0))
            }
            (own, _) => {
                let share = |sum, outcome: &super::Outcome| {
                    Ok(sum + if own.prints_as(&outcome.form)? { outcome.probability } else { 0.0 })
                };
                found.forms.iter().try_fold(0.0, share).map(f64::ln)
            }
        }
    }
}
