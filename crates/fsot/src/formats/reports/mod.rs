//! The results of analyses as text for people, JSON for programs, and pictures.
//!
//! Each result has `to_text` and `to_json` methods, so all front ends say the same.

mod check;
mod compare;
mod contenders;
pub(crate) mod derivation;
mod derivational;
mod distribution;
mod fit;
mod inventory;
mod layout;
mod rank;
mod reading;
mod typology;
mod whole;

use std::fmt::Display;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::escape::{guard_formula, printable, slashed, visible};
use crate::analysis::{Condition, Row};
use crate::base::decimal::Decimal;
use crate::{Constraint, Error};

/// For an analysis that tried other rankings on a word with a derived base.
const FIXED_BASE: &str = "Bases stay as the grammar's own ranking derives them; another ranking may derive others.\n\
                          To give a base's form, write it after `~` in the input.\n";

/// Turns constraints' indices into their names.
#[derive(Clone, Copy)]
struct Names<'a>(&'a [Constraint]);

impl<'a> Names<'a> {
    fn get(self, constraint: usize) -> &'a str {
        self.0.get(constraint).map_or("?", |constraint| &constraint.name)
    }

    fn all(self) -> Vec<&'a str> {
        self.0.iter().map(|constraint| &*constraint.name).collect()
    }

    fn of(self, constraints: &[usize]) -> Vec<&'a str> {
        constraints.iter().map(|&constraint| self.get(constraint)).collect()
    }

    /// Strata as a ranking that a grammar can use.
    fn ranking(self, strata: &[Vec<usize>]) -> String {
        strata.iter().map(|stratum| self.of(stratum).join(", ")).collect::<Vec<_>>().join(" >> ")
    }

    fn strata_json(self, strata: &[Vec<usize>]) -> Value {
        strata.iter().map(|stratum| self.of(stratum)).collect()
    }

    fn conditions(self, conditions: &[Condition]) -> String {
        conditions.iter().map(|condition| condition.to_text(self.0)).collect::<Vec<_>>().join("; ")
    }

    fn conditions_json(self, conditions: &[Condition]) -> Value {
        conditions.iter().map(|condition| condition.to_json(self.0)).collect()
    }

    fn violations_json(self, violations: &[u64]) -> Value {
        self.0.iter().zip(violations).map(|(c, &entry)| (&*c.name, marks_json(c, entry))).collect()
    }

    fn row_json(self, row: &Row) -> Value {
        let mut json =
            json!({"form": row.form, "violations": self.violations_json(&row.violations)});
        if let Some(structure) = &row.structure {
            json["structure"] = json!(structure);
        }
        json
    }
}

fn marks_json(constraint: &Constraint, entry: u64) -> Value {
    if let Some(places) = constraint.places_of(entry) {
        return places.iter().sum::<u64>().into();
    }
    if constraint.is_counted() { entry.into() } else { number_json(&constraint.value(entry)) }
}

/// A number, or its digits as a string if a float would round them.
fn number_json(number: &Decimal) -> Value {
    let (text, float) = (number.to_string(), number.to_f64());
    match (number.to_count(), text.parse::<i64>()) {
        (Some(count), _) => count.into(),
        (_, Ok(whole)) => whole.into(),
        _ if float.to_string() == text => float.into(),
        _ => text.into(),
    }
}

impl Condition {
    /// The condition as `A or B >> C, D`.
    pub fn to_text(&self, constraints: &[Constraint]) -> String {
        let names = Names(constraints);
        format!(
            "{} >> {}",
            names.of(&self.higher()).join(" or "),
            names.of(&self.lower()).join(", ")
        )
    }

    /// The condition as `{"higher": [NAME…], "lower": [NAME…]}`.
    pub fn to_json(&self, constraints: &[Constraint]) -> Value {
        let names = Names(constraints);
        json!({"higher": names.of(&self.higher()), "lower": names.of(&self.lower())})
    }
}

/// Indented lines with the cells in columns.
fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    // Typologies have hundreds of thousands of cells, nearly all plain.
    let measure = |cell: String| {
        if cell.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return (cell.len(), cell);
        }
        let cell = printable(&cell);
        (cell.width(), cell)
    };
    let rows =
        Vec::from_iter(rows.into_iter().map(|row| Vec::from_iter(row.into_iter().map(measure))));
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        widths.iter_mut().zip(row).for_each(|(widest, &(width, _))| *widest = width.max(*widest));
    }
    let mut text = String::new();
    for row in &rows {
        for ((width, cell), widest) in row.iter().zip(&widths) {
            text.extend(["  ", cell]);
            text.extend(std::iter::repeat_n(' ', widest - width));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// A line of tab-separated values that a spreadsheet takes as text.
fn tsv_line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let cells = cells.into_iter().map(|cell| guard_formula(&printable(cell.as_ref())));
    cells.collect::<Vec<_>>().join("\t") + "\n"
}

/// A line of text, whatever the names and forms in it.
fn line(text: impl AsRef<str>) -> String {
    printable(text.as_ref()) + "\n"
}

/// `1 form`, `2 forms`.
fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Forms that tie, as `a ~ b ~ …`.
fn variants(forms: &[String], is_cut: bool) -> String {
    let forms = forms.iter().map(|form| visible(form)).chain(is_cut.then_some("…"));
    forms.collect::<Vec<_>>().join(" ~ ")
}

fn mapping(input: &str, form: &str) -> String {
    format!("{} → {}", slashed(input), visible(form))
}

fn skipped_json(skipped: &[(String, Error)]) -> Value {
    skipped
        .iter()
        .map(|(input, error)| json!({"input": input, "error": error.to_string()}))
        .collect()
}
