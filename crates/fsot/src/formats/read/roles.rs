//! What the columns and rows of a table are for: as its user states, and as it was read.

use std::ops::RangeInclusive;

use crate::base::decimal::Decimal;
use crate::base::text::{clean, excerpt};
use crate::formats::TableauFormat;
use crate::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnRole {
    Input,
    Candidate,
    Hidden,
    Frequency,
    Marks,
    Score,
    Label,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowRole {
    Names,
    Weights,
    Data,
    Summary,
    Comment,
}

/// What a negative mark means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Minus {
    Violation,
    Reward,
}

impl ColumnRole {
    const NAMES: [(&str, Self); 7] = [
        ("input", Self::Input),
        ("candidate", Self::Candidate),
        ("hidden", Self::Hidden),
        ("frequency", Self::Frequency),
        ("marks", Self::Marks),
        ("score", Self::Score),
        ("label", Self::Label),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether a table has at most one such column.
    pub(super) fn is_single(self) -> bool {
        !matches!(self, Self::Marks | Self::Score | Self::Label)
    }
}

impl RowRole {
    const NAMES: [(&str, Self); 5] = [
        ("names", Self::Names),
        ("weights", Self::Weights),
        ("data", Self::Data),
        ("summary", Self::Summary),
        ("comment", Self::Comment),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// Roles that are stated outright. All others follow from a table's headings and content.
///
/// ```
/// use fsot::formats::{Roles, TableauFile};
/// let text = "input,output,Onset,NoCoda\nat,at,1,1\n,ta,0,0\n";
/// let roles = Roles::default().with_column("Onset", "marks")?;
/// let file = TableauFile::with_roles("t.csv", text.as_bytes(), None, &roles)?;
/// assert_eq!(file.tableaux.names(), ["Onset", "NoCoda"]);
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Roles {
    pub(super) columns: Vec<(String, ColumnRole)>,
    pub(super) rows: Vec<(RangeInclusive<usize>, RowRole)>,
    pub(super) minus: Option<Minus>,
    pub(super) expects_frequencies: bool,
}

impl Roles {
    /// Makes a column `input`, `candidate`, `hidden`, `frequency`, `marks`, `score` or `label`.
    ///
    /// The column is named by its number from 1, its heading, or its letter in a spreadsheet.
    pub fn with_column(mut self, column: &str, role: &str) -> Result<Self> {
        let role = if role.eq_ignore_ascii_case("form") { "candidate" } else { role };
        let role = choose("role of a column", role, &ColumnRole::NAMES)?;
        self.columns.push((clean(column).trim().to_owned(), role));
        Ok(self)
    }

    /// Makes a row such as `3`, or rows such as `3-5`, `names`, `weights`, `data`, `summary` or
    /// `comment`.
    pub fn with_row(mut self, rows: &str, role: &str) -> Result<Self> {
        let (first, last) = rows.split_once(['-', '–']).unwrap_or((rows, rows));
        let (Ok(first @ 1..), Ok(last)) = (first.trim().parse(), last.trim().parse::<usize>())
        else {
            let error = Error::new(ErrorKind::Usage, format!("`{}` is no row", excerpt(rows)));
            return Err(error.with_hint("write a number from 1, or a range such as 3-5"));
        };
        self.rows.push((first..=last, choose("role of a row", role, &RowRole::NAMES)?));
        Ok(self)
    }

    /// Says that a negative mark is a `violation`, so that all marks change sign, or a `reward`.
    pub fn with_minus(self, meaning: &str) -> Result<Self> {
        let meanings = [("violation", Minus::Violation), ("reward", Minus::Reward)];
        Ok(Self { minus: Some(choose("meaning of a minus", meaning, &meanings)?), ..self })
    }

    /// Takes numbers in the column after a data file's forms as frequencies, as learning does,
    /// even if no heading says that they are.
    #[must_use]
    pub fn with_frequencies(self) -> Self {
        Self { expects_frequencies: true, ..self }
    }

    pub(super) fn of_row(&self, number: usize) -> Option<RowRole> {
        self.rows.iter().rfind(|(rows, _)| rows.contains(&number)).map(|&(_, role)| role)
    }
}

fn choose<T: Copy>(what: &str, name: &str, known: &[(&str, T)]) -> Result<T> {
    let found = known.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(known.iter().map(|&(name, _)| name));
        Error::new(ErrorKind::Usage, format!("`{}` is no {what}", excerpt(name)))
            .with_hint(format!("choose from: {}", names.join(", ")))
    })
}

/// How a file was understood: the role of each column and row, and any weights.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// None for a data file.
    pub(crate) format: Option<TableauFormat>,
    pub(crate) sheet: Option<String>,
    /// Each column's index from 0, its heading and its role.
    pub(crate) columns: Vec<(usize, String, ColumnRole)>,
    /// Runs of rows with one role, which may hold blank rows.
    pub(crate) rows: Vec<(RangeInclusive<usize>, RowRole)>,
    /// By the constraints' names. Praat's ranking values count as weights.
    pub(crate) weights: Vec<(String, Decimal)>,
    /// Praat's decision strategy.
    pub(crate) strategy: Option<String>,
}
