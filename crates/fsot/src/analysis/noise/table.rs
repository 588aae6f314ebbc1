//! A few vectors of marks, and which of them win under noisy weights.

use rand::RngExt;

use super::strategy::{Noise, Random};
use crate::{Constraint, Error, ErrorKind, Result, Violations};

/// Within this, sums of weighted marks stay finite.
const LARGEST_MARK: f64 = 1e30;

/// The marks that an entry of some violations stands for.
#[inline]
pub(in crate::analysis) fn float(constraint: &Constraint, entry: u64) -> f64 {
    if constraint.is_counted() { entry as f64 } else { constraint.value(entry).to_f64() }
}

pub(super) fn floats<'a>(
    constraints: &'a [Constraint],
    violations: &'a Violations,
) -> impl Iterator<Item = f64> + 'a {
    constraints.iter().zip(violations.iter()).map(|(constraint, &entry)| float(constraint, entry))
}

/// Fails if a mark is too large for [`float`].
pub(in crate::analysis) fn check_marks(constraints: &[Constraint]) -> Result<()> {
    for constraint in constraints {
        let values = constraint.values.as_deref().unwrap_or_default();
        if values.first().into_iter().chain(values.last()).any(|v| v.to_f64().abs() > LARGEST_MARK)
        {
            let cause = format!("a mark of `{}` passes {LARGEST_MARK:e}", constraint.name);
            return Err(Error::new(ErrorKind::Limit, cause).with_hint("scale the column down"));
        }
    }
    Ok(())
}

/// At least one row.
pub(in crate::analysis) struct Table {
    rows: Vec<Vec<f64>>,
    /// Where the rows differ. Noise elsewhere changes nothing.
    pub(in crate::analysis) columns: Vec<usize>,
}

impl Table {
    pub(in crate::analysis) fn new<'a>(
        constraints: &[Constraint],
        rows: impl IntoIterator<Item = &'a Violations>,
    ) -> Self {
        let rows =
            Vec::from_iter(rows.into_iter().map(|row| Vec::from_iter(floats(constraints, row))));
        let differs = |&c: &usize| rows.iter().any(|row| row[c] != rows[0][c]);
        Self { columns: (0..constraints.len()).filter(differs).collect(), rows }
    }

    pub(in crate::analysis) fn row(&self, index: usize) -> &[f64] {
        &self.rows[index]
    }

    pub(super) fn has(&self, marks: &[f64]) -> bool {
        self.rows.iter().any(|row| row == marks)
    }

    /// Puts the rows that win in `winners`, with shares that add up to 1.
    pub(super) fn share(&self, noise: &Noise, noisy: &[f64], winners: &mut Vec<(usize, f64)>) {
        let excess = |row: usize, best: usize| {
            noise.excess(&self.rows[row], &self.rows[best], &self.columns, noisy)
        };
        winners.clear();
        winners.push((0, 1.0));
        for row in 1..self.rows.len() {
            let excess = excess(row, winners[0].0);
            if excess < 0.0 {
                winners.clear();
            }
            if excess <= 0.0 {
                winners.push((row, 1.0));
            }
        }
        if noise.is_soft() {
            let best = winners[0].0;
            winners.clear();
            winners.extend((0..self.rows.len()).map(|row| (row, (-excess(row, best)).exp())));
        }
        if winners.len() > 1 {
            let total: f64 = winners.iter().map(|&(_, share)| share).sum();
            winners.iter_mut().for_each(|(_, share)| *share /= total);
        }
    }

    /// One of the rows that win, by chance. `winners` is room to work in.
    pub(in crate::analysis) fn draw(
        &self,
        noise: &Noise,
        noisy: &[f64],
        random: &mut Random,
        winners: &mut Vec<(usize, f64)>,
    ) -> usize {
        self.share(noise, noisy, winners);
        let mut left: f64 = if winners.len() > 1 { random.random() } else { 0.0 };
        let drawn = winners.iter().find(|(_, share)| {
            left -= share;
            left < 0.0
        });
        drawn.unwrap_or(&winners[0]).0
    }
}
