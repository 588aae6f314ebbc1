//! Candidates listed one by one, with their marks.

use crate::{Constraint, Order, Ranking, Violations};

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
