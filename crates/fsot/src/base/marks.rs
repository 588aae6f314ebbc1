//! Columns of marks that may be negative or decimal, as counts in the same order.
//!
//! Strict domination only asks which of two cells of a column is less. So each such mark is
//! replaced by its place among its column's values, which no number of digits can overflow.

use super::IndexSet;
use super::constraint::Constraint;
use super::decimal::Decimal;
use super::violations::Violations;

/// What a cell holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Mark {
    Count(u64),
    /// Any number that is not a count.
    Other(Decimal),
}

impl From<Decimal> for Mark {
    fn from(number: Decimal) -> Self {
        number.to_count().map_or(Self::Other(number), Self::Count)
    }
}

impl From<Mark> for Decimal {
    fn from(mark: Mark) -> Self {
        match mark {
            Mark::Count(count) => count.into(),
            Mark::Other(number) => number,
        }
    }
}

/// Collects marks, row by row.
pub(crate) struct Matrix {
    rows: Vec<Vec<u64>>,
    /// For a column that has more than counts, the values that its cells are indices of.
    values: Vec<Option<IndexSet<Decimal>>>,
}

impl Matrix {
    pub(crate) fn new(columns: usize) -> Self {
        Self { rows: Vec::new(), values: vec![None; columns] }
    }

    /// Adds the next cell. There must be a column.
    pub(crate) fn push(&mut self, mark: Mark) {
        let width = self.values.len();
        if self.rows.last().is_none_or(|row| row.len() == width) {
            self.rows.push(Vec::with_capacity(width));
        }
        let Some((row, above)) = self.rows.split_last_mut() else { return };
        let column = row.len();
        let index = |values: &mut IndexSet<_>, value| values.insert_full(value).0 as u64;
        row.push(match (mark, &mut self.values[column]) {
            (Mark::Count(count), None) => count,
            (mark, Some(values)) => index(values, mark.into()),
            (mark, values) => {
                let values = values.insert(IndexSet::default());
                above.iter_mut().for_each(|row| row[column] = index(values, row[column].into()));
                index(values, mark.into())
            }
        });
    }

    /// Adds a whole row of counts.
    pub(crate) fn push_row(&mut self, mut counts: Vec<u64>) {
        for (count, values) in counts.iter_mut().zip(&mut self.values) {
            if let Some(values) = values {
                *count = values.insert_full((*count).into()).0 as u64;
            }
        }
        self.rows.push(counts);
    }

    /// The rows. Each of the `constraints` learns what its counts stand for.
    pub(crate) fn finish(
        mut self,
        constraints: &mut [Constraint],
    ) -> impl Iterator<Item = Violations> + use<> {
        for ((column, values), constraint) in self.values.iter().enumerate().zip(constraints) {
            constraint.values = values.as_ref().map(|values| {
                let mut sorted = Vec::from_iter(values.iter().cloned());
                Decimal::sort(&mut sorted);
                let mut places = vec![0; values.len()];
                for (value, place) in sorted.iter().zip(0..) {
                    values.get_index_of(value).into_iter().for_each(|at| places[at] = place);
                }
                self.rows.iter_mut().for_each(|row| row[column] = places[row[column] as usize]);
                sorted.into()
            });
        }
        self.rows.into_iter().map(Violations::from_vec)
    }
}
