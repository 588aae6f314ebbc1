//! The harmonies and probabilities in a [`Layout`].

use crate::analysis::layout::{Layout, Table};
use crate::analysis::tableau::Row;
use crate::base::decimal::Decimal;
use crate::base::theory::Weighing;
use crate::eval::weighted::harmony;
use crate::{Constraint, Result, Theory};

/// The probabilities of one tableau.
#[derive(Clone, Debug)]
pub(crate) struct Chances {
    pub(crate) rows: Vec<Chance>,
    /// That of all the candidates without a row.
    pub(crate) rest: f64,
    pub(crate) log_z: Option<f64>,
    pub(crate) note: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Chance {
    /// The logarithm of the probability.
    pub(crate) log: f64,
    /// If it is from samples, its standard error.
    pub(crate) error: Option<f64>,
    /// The form's share of a file's frequencies.
    pub(crate) observed: Option<f64>,
    /// Whether no earlier row has its form.
    pub(crate) is_first: bool,
}

impl Chances {
    /// Puts them and their `rows` in order, the most probable first.
    pub(in crate::analysis) fn sort(&mut self, rows: &mut Vec<Row>) {
        let mut both = Vec::from_iter(self.rows.drain(..).zip(rows.drain(..)));
        // Rounding must not part forms that tie.
        both.sort_by(|(a, _), (b, _)| (b.log * 1e9).round().total_cmp(&(a.log * 1e9).round()));
        (self.rows, *rows) = both.into_iter().unzip();
    }
}

impl Layout {
    /// Adds the weights, and judges by them if the theory sums them.
    pub(in crate::analysis) fn weigh(
        &mut self,
        constraints: &[Constraint],
        weighing: &Weighing,
    ) -> Result<()> {
        self.theory = weighing.theory;
        if !weighing.theory.is_harmonic() {
            self.weights = weighing.values(constraints)?;
            return Ok(());
        }
        self.weights = weighing.penalties(constraints)?;
        for table in &mut self.tables {
            for line in &mut table.lines {
                let marks = Vec::from_iter(line.cells.iter().map(|cell| cell.marks));
                line.harmony = Some(harmony(constraints, &self.weights, &marks));
            }
            let best: Option<Decimal> =
                table.lines.iter().filter_map(|line| line.harmony.clone()).max();
            table.lines.iter_mut().for_each(|line| line.is_winner = line.harmony == best);
        }
        Ok(())
    }

    pub(crate) fn is_weighed(&self) -> bool {
        self.theory != Theory::Ot
    }
}

impl Table {
    /// Gives each line its probability. The hand then points to the most probable.
    pub(in crate::analysis) fn add(&mut self, chances: &Chances) {
        let most = chances.rows.iter().map(|own| own.log).fold(f64::NEG_INFINITY, f64::max);
        for (line, chance) in self.lines.iter_mut().zip(&chances.rows) {
            (line.is_winner, line.chance) = (chance.log >= most - 1e-9, Some(chance.clone()));
            line.cells.iter_mut().for_each(|cell| (cell.fatal, cell.is_shaded) = (None, false));
        }
        self.chances = Some(Chances { rows: Vec::new(), ..chances.clone() });
    }
}
