//! Winners and probabilities under weights, for grammars and tableau files alike.

mod distribution;

pub use distribution::{Distribution, Outcome};

use super::pool::{Tie, tie};
use super::source::Source;
use super::tableau::Row;
use crate::Result;
use crate::base::decimal::Decimal;
use crate::eval::weighted::harmony;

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

    /// Those of these rows with the greatest harmony, by ascending marks.
    pub(super) fn most_harmonic<'a>(&'a self, rows: &[&'a Row]) -> Result<Vec<Tie<'a>>> {
        let harmonies = self.harmonies(rows.iter().copied())?;
        let best = harmonies.iter().max();
        let winners = rows.iter().zip(&harmonies).filter(|&(_, own)| Some(own) == best);
        let mut marks = Vec::from_iter(winners.map(|(row, _)| &row.violations));
        marks.sort_unstable();
        marks.dedup();
        Ok(marks.into_iter().map(|own| tie(rows, self.limits(), own)).collect())
    }

    /// The winning rows of a listed tableau, in its order, and the input as the file has it.
    pub(crate) fn winning_rows(&self, input: &str) -> Result<(String, Vec<Row>)> {
        let winners = self.winners(input, &self.order())?;
        let wins = |row: &&Row| winners.iter().any(|tie| tie.violations == row.violations);
        Ok((self.tidy(input), self.listed_rows(input)?.iter().filter(wins).cloned().collect()))
    }
}
