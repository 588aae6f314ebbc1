//! Candidates listed one by one, with their marks.

use crate::base::ranking::unknown_constraint;
use crate::{Constraint, Error, ErrorKind, Order, Ranking, Result, Violations};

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
}

impl Row {
    /// A candidate with these marks and this frequency.
    pub fn new(form: impl Into<String>, violations: Violations, frequency: f64) -> Self {
        Self { form: form.into(), violations, frequency }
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
        Self { fixed: Order::unranked(constraints.len()), constraints, tableaux, ranking: None }
    }

    /// The names of the constraints.
    pub fn names(&self) -> Vec<&str> {
        self.constraints.iter().map(|constraint| constraint.name.as_str()).collect()
    }

    /// Fails if the public fields were changed so that they no longer fit together.
    pub(crate) fn check_shape(&self) -> Result<()> {
        let count = self.constraints.len();
        let fits = |row: &Row| {
            row.violations.len() == count && row.frequency.is_finite() && row.frequency >= 0.0
        };
        let mut rows = self.tableaux.iter().flat_map(|tableau| &tableau.rows);
        if self.fixed.constraints() == count && rows.all(fits) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Usage, format!("these tableaux do not fit {count} constraints"))
            .with_hint("give each row one count for each constraint and a frequency of 0 or more"))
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
