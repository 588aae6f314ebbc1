//! Sums over the rows of a tableau.

use crate::Constraint;
use crate::analysis::Row;
use crate::analysis::noise::table::floats;

/// Marks, row by row, without the zeros.
#[derive(Default)]
pub(super) struct Rows {
    /// Where each row's cells end.
    ends: Vec<usize>,
    columns: Vec<u32>,
    marks: Vec<f64>,
}

impl Rows {
    /// The marks of `rows`, less the `origin`.
    pub(super) fn new(constraints: &[Constraint], rows: &[&Row], origin: &[f64]) -> Self {
        let mut own = Self::default();
        for row in rows {
            let marks = floats(constraints, &row.violations).zip(origin).map(|(a, b)| a - b);
            for (mark, column) in marks.zip(0..).filter(|&(mark, _)| mark != 0.0) {
                own.columns.push(column);
                own.marks.push(mark);
            }
            own.ends.push(own.marks.len());
        }
        own
    }

    /// What to take from each column so that large marks lose no precision, and zeros stay.
    pub(super) fn origin(constraints: &[Constraint], rows: &[&Row]) -> Vec<f64> {
        let mut ranges = vec![(f64::MAX, f64::MIN); constraints.len()];
        for row in rows {
            for ((least, most), mark) in ranges.iter_mut().zip(floats(constraints, &row.violations))
            {
                (*least, *most) = (least.min(mark), most.max(mark));
            }
        }
        ranges.into_iter().map(|(least, most)| least.max(0.0).min(most)).collect()
    }

    pub(super) fn size(&self) -> usize {
        self.marks.len() + 8 * self.ends.len()
    }

    /// Whether the rows differ in their marks.
    pub(super) fn is_varied(&self) -> bool {
        let mut rows = self.each();
        rows.next().is_some_and(|first| rows.any(|row| row != first))
    }

    /// Raises each of `largest` to the size of the largest mark in its column.
    pub(super) fn measure(&self, largest: &mut [f64]) {
        for (&c, mark) in self.columns.iter().zip(&self.marks) {
            largest[c as usize] = largest[c as usize].max(mark.abs());
        }
    }

    pub(super) fn divide(&mut self, units: &[f64]) {
        self.columns.iter().zip(&mut self.marks).for_each(|(&c, mark)| *mark /= units[c as usize]);
    }

    fn each(&self) -> impl Iterator<Item = (&[u32], &[f64])> {
        self.ends.iter().scan(0, |start, &end| {
            let cells = std::mem::replace(start, end)..end;
            Some((&self.columns[cells.clone()], &self.marks[cells]))
        })
    }

    /// Gives log Z, and leaves each row's probability in `shares`.
    pub(super) fn log_z(&self, weights: &[f64], shares: &mut Vec<f64>) -> f64 {
        shares.clear();
        shares.extend(self.each().map(|(columns, marks)| {
            columns.iter().zip(marks).fold(0.0, |sum, (&c, mark)| sum - weights[c as usize] * mark)
        }));
        if let [only] = &mut shares[..] {
            return std::mem::replace(only, 1.0);
        }
        let best = shares.iter().copied().fold(f64::MIN, f64::max);
        shares.iter_mut().for_each(|share| *share = (*share - best).exp());
        let total: f64 = shares.iter().sum();
        shares.iter_mut().for_each(|share| *share /= total);
        best + total.ln()
    }

    /// Adds `factor` times the expected marks to `sums`.
    pub(super) fn add_expected(&self, shares: &[f64], factor: f64, sums: &mut [f64]) {
        for ((columns, marks), share) in self.each().zip(shares) {
            let factor = factor * share;
            columns.iter().zip(marks).for_each(|(&c, mark)| sums[c as usize] += factor * mark);
        }
    }

    /// Adds `factor` times the covariances of the marks to the lower triangle of `matrix`.
    pub(super) fn add_covariances(&self, weights: &[f64], factor: f64, matrix: &mut [f64]) {
        if self.ends.len() == 1 {
            return;
        }
        let (width, mut shares, mut mean) = (weights.len(), Vec::new(), vec![0.0; weights.len()]);
        self.log_z(weights, &mut shares);
        self.add_expected(&shares, 1.0, &mut mean);
        let mut add_square = |columns: &[u32], marks: &[f64], factor: f64| {
            for (at, (&c, mark)) in columns.iter().zip(marks).enumerate() {
                let (line, factor) = (&mut matrix[c as usize * width..], factor * mark);
                let before = columns[..=at].iter().zip(marks);
                before.for_each(|(&other, mark)| line[other as usize] += factor * mark);
            }
        };
        for ((columns, marks), share) in self.each().zip(shares) {
            add_square(columns, marks, factor * share);
        }
        let (columns, marks): (Vec<_>, Vec<_>) =
            (0..).zip(mean).filter(|cell| cell.1 != 0.0).unzip();
        add_square(&columns, &marks, -factor);
    }
}
