//! Candidates listed one by one, with their marks.

use std::ops::Add;

use crate::base::decimal::Decimal;
use crate::base::marks::{Mark, Matrix};
use crate::base::ranking::unknown_constraint;
use crate::base::theory::Weighing;
use crate::base::violations::add_marks;
use crate::{Constraint, ConstraintKind, Error, ErrorKind, Order, Ranking, Result, Violations};

/// Tableaux over one set of constraints: the content of a tableau file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tableaux {
    /// The columns.
    pub constraints: Vec<Constraint>,
    /// One tableau for each input.
    pub tableaux: Vec<Tableau>,
    /// The ranking, where the source has one.
    pub ranking: Option<Ranking>,
    /// Rankings that hold in every language, by column.
    pub fixed: Order,
    pub(crate) weighing: Weighing,
}

/// The candidates for one input.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tableau {
    /// The input.
    pub input: String,
    /// The candidates.
    pub rows: Vec<Row>,
}

/// One candidate in a tableau.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The candidate as it is written.
    pub form: String,
    /// Its marks, by column.
    pub violations: Violations,
    /// How often it is attested; 0 if it is not.
    pub frequency: f64,
    /// Its hidden structure, where a file gives that apart from the form. Rows with one form are
    /// its readings: each has the form's frequency, and any of them may win for it.
    pub structure: Option<String>,
    /// Whether a data file gave one frequency to this and other rows with its form.
    pub(crate) shares_frequency: bool,
}

impl Row {
    /// A candidate with these marks and this frequency.
    pub fn new(form: impl Into<String>, violations: Violations, frequency: f64) -> Self {
        Self { form: form.into(), violations, frequency, structure: None, shares_frequency: false }
    }

    pub(crate) fn label(&self) -> String {
        label(&self.form, self.structure.as_deref())
    }
}

/// A candidate as reports show it: its form, after its structure if it has one.
pub(crate) fn label(form: &str, structure: Option<&str>) -> String {
    let form = if form.is_empty() { "∅" } else { form };
    match structure {
        Some(structure) => format!("{structure} [{}]", form.trim_matches(['[', ']'])),
        None => form.to_owned(),
    }
}

impl Tableau {
    /// The tableau of `input`.
    pub fn new(input: impl Into<String>, rows: Vec<Row>) -> Self {
        Self { input: input.into(), rows }
    }

    /// The rows that should win: those with the highest frequency, if it is above 0.
    pub fn attested(&self) -> Vec<usize> {
        let highest = self.rows.iter().map(|row| row.frequency).fold(0.0, f64::max);
        (0..self.rows.len())
            .filter(|&r| highest > 0.0 && self.rows[r].frequency == highest)
            .collect()
    }
}

impl Tableaux {
    /// Tableaux with no ranking, and none fixed.
    pub fn new(constraints: Vec<Constraint>, tableaux: Vec<Tableau>) -> Self {
        let (fixed, weighing) = (Order::unranked(constraints.len()), Weighing::default());
        Self { fixed, constraints, tableaux, ranking: None, weighing }
    }

    /// The names of the constraints.
    pub fn names(&self) -> Vec<&str> {
        self.constraints.iter().map(|constraint| constraint.name.as_str()).collect()
    }

    /// Fails if the public fields were changed so that they no longer fit together.
    pub(crate) fn check_shape(&self) -> Result<()> {
        let count = self.constraints.len();
        let fits = |row: &Row| {
            let is_known = |(constraint, &entry): (&Constraint, &u64)| {
                constraint.values.as_ref().is_none_or(|values| entry < values.len() as u64)
            };
            row.violations.len() == count
                && self.constraints.iter().zip(&*row.violations).all(is_known)
                && row.frequency.is_finite()
                && row.frequency >= 0.0
        };
        let mut rows = self.tableaux.iter().flat_map(|tableau| &tableau.rows);
        if self.fixed.constraints() == count && rows.all(fits) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Usage, format!("these tableaux do not fit {count} constraints"))
            .with_hint("give each row one count for each constraint and a frequency of 0 or more"))
    }

    /// The tableaux with a column for each of the `pools` of columns, which holds their sum.
    pub(crate) fn pooled(
        &self,
        pools: &[Vec<usize>],
        names: Vec<String>,
    ) -> Result<(Vec<Constraint>, Vec<Tableau>)> {
        let constraint = |(pool, name): (&Vec<usize>, String)| {
            let mut kinds = pool.iter().map(|&c| self.constraints[c].kind);
            let faithfulness = kinds.find(|&kind| kind == ConstraintKind::Faithfulness);
            Constraint::new(name, faithfulness.unwrap_or(ConstraintKind::Markedness))
        };
        let mut constraints = Vec::from_iter(pools.iter().zip(names).map(constraint));
        let sum = |row: &Row, pool: &[usize]| {
            if pool.iter().all(|&c| self.constraints[c].is_counted()) {
                return pool
                    .iter()
                    .try_fold(0, |sum, &c| add_marks(sum, row.violations[c]))
                    .map(Mark::Count);
            }
            let values = pool.iter().map(|&c| self.constraints[c].value(row.violations[c]));
            Ok(values.fold(Decimal::default(), Add::add).into())
        };
        let (mut tableaux, mut matrix) = (self.tableaux.clone(), Matrix::new(pools.len()));
        for row in tableaux.iter_mut().flat_map(|tableau| &mut tableau.rows) {
            for pool in pools {
                matrix.push(sum(row, pool)?);
            }
            row.violations = Violations::default();
        }
        let rows = tableaux.iter_mut().flat_map(|tableau| &mut tableau.rows);
        rows.zip(matrix.finish(&mut constraints)).for_each(|(row, own)| row.violations = own);
        Ok((constraints, tableaux))
    }

    /// The columns behind each constraint of `ranking`: several for a pool.
    pub(crate) fn ranked_columns(&self, ranking: &Ranking) -> Result<Vec<Vec<usize>>> {
        let names: Vec<_> = self.names().into_iter().map(str::to_owned).collect();
        let column = |name: &String| {
            let found = names.iter().position(|other| other == name);
            found.ok_or_else(|| unknown_constraint(name, &names))
        };
        // A grammar's tableaux hold a pool as one column already.
        let columns = |(name, pool): (&String, &Vec<String>)| match column(name) {
            Ok(whole) => Ok(vec![whole]),
            Err(_) => pool.iter().map(column).collect(),
        };
        ranking.names().iter().zip(ranking.pools()).map(columns).collect()
    }
}
