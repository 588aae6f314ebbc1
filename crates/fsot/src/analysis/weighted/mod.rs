//! Winners and probabilities under weights, for grammars and tableau files alike.

mod check;
mod distribution;
mod rows;
pub(crate) mod scores;

use std::cmp::Reverse;

pub(crate) use check::Margin;
pub(crate) use distribution::NEGLIGIBLE;
pub use distribution::{Distribution, Outcome};

use super::pool::{Pool, Tie, tie};
use super::source::Source;
use super::tableau::Row;
use crate::base::decimal::Decimal;
use crate::eval::filter::Filter;
use crate::eval::weighted::{harmony, whole_weights};
use crate::{Result, Violations};

/// Sorts marks from the most harmonic: by their harmony, if there is one, then by a ranking.
pub(super) type Merit = (Reverse<Decimal>, Violations);

impl Source {
    /// The harmony of each of these rows.
    pub(crate) fn harmonies<'r>(
        &self,
        rows: impl IntoIterator<Item = &'r Row>,
    ) -> Result<Vec<Decimal>> {
        let weights = self.penalties()?;
        Ok(rows
            .into_iter()
            .map(|row| harmony(self.constraints(), &weights, &row.violations))
            .collect())
    }

    /// What puts marks in order under our weights, or else under a total `ranking`.
    pub(super) fn merit(&self, ranking: &[usize]) -> Result<impl Fn(&[u64]) -> Merit> {
        let weights = if self.theory().is_harmonic() && self.weights().is_some() {
            self.penalties()?
        } else {
            Vec::new()
        };
        Ok(move |marks: &[u64]| {
            (
                Reverse(harmony(self.constraints(), &weights, marks)),
                ranking.iter().map(|&c| marks[c]).collect(),
            )
        })
    }

    /// The candidates in a pool with the greatest harmony, by ascending marks.
    pub(super) fn most_harmonic<'a>(&'a self, pool: &Pool<'a>) -> Result<Vec<Tie<'a>>> {
        let rows = match pool {
            Pool::Listed(rows, _) => rows,
            Pool::Generated(all) => {
                let weights = whole_weights(&self.penalties()?)?;
                let Some((_, best)) =
                    self.generated().with_harmonic(|own| own.lightest(all, &weights))?
                else {
                    return Ok(Vec::new());
                };
                return Ok(best.by_marks()?.0.into_iter().map(Tie::from).collect());
            }
        };
        let harmonies = self.harmonies(rows.iter().copied())?;
        let best = harmonies.iter().max();
        let winners = rows.iter().zip(&harmonies).filter(|&(_, own)| Some(own) == best);
        let mut marks = Vec::from_iter(winners.map(|(row, _)| &row.violations));
        marks.sort_unstable();
        marks.dedup();
        Ok(marks.into_iter().map(|own| tie(rows, self.limits(), own)).collect())
    }

    /// The best in a pool under our weights, or else under a total `ranking`.
    pub(super) fn best_in<'a>(
        &'a self,
        pool: &Pool<'a>,
        ranking: &[usize],
    ) -> Result<Option<Tie<'a>>> {
        match self.theory().is_harmonic() {
            true => Ok(self.most_harmonic(pool)?.into_iter().next()),
            false => pool.best(ranking),
        }
    }

    /// The same among the candidates for `input` that pass the filters.
    pub(super) fn best_passing(
        &self,
        input: &str,
        filters: &[Filter],
        ranking: &[usize],
    ) -> Result<Option<Tie<'_>>> {
        match self.theory().is_harmonic() {
            true => self.best_in(&self.pool(input)?.passing(filters)?, ranking),
            false => self.best(input, filters, ranking),
        }
    }

    /// The best candidates with each of the forms that are the most probable of all.
    pub(super) fn most_probable(&self, input: &str) -> Result<Vec<Tie<'_>>> {
        let mut wanted = 2;
        loop {
            let found = self.likeliest(input, wanted)?;
            let tied = found.forms.partition_point(|own| !own.is_below(&found.forms[0]));
            if tied < wanted {
                found.check_whole(tied == found.forms.len())?;
                return self.ties_of_forms(input, found.forms[..tied].iter().map(|own| &*own.form));
            }
            self.limits().check_results(wanted, "forms that tie")?;
            wanted *= 8;
        }
    }

    fn ties_of_forms<'f>(
        &self,
        input: &str,
        forms: impl Iterator<Item = &'f str>,
    ) -> Result<Vec<Tie<'_>>> {
        let (pool, ranking) = (self.pool(input)?, self.order().linear());
        let best = |form| self.best_in(&pool.with_form(form)?, &ranking);
        forms.filter_map(|form| best(form).transpose()).collect()
    }

    /// The winning rows of a listed tableau, in its order, and the input as the file has it.
    pub(crate) fn winning_rows(&self, input: &str) -> Result<(String, Vec<Row>)> {
        let winners = self.winners(input, &self.order())?;
        let wins = |row: &&Row| winners.iter().any(|tie| tie.violations == row.violations);
        Ok((self.tidy(input), self.listed_rows(input)?.iter().filter(wins).cloned().collect()))
    }
}
