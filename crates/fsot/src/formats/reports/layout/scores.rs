//! Weights, harmonies and probabilities as rows and columns that every format can print.

use std::borrow::Cow;
use std::sync::Arc;

use crate::Theory;
use crate::analysis::Layout;
use crate::analysis::layout::{Cell, Column, Line, Role, Table};
use crate::base::decimal::Decimal;
use crate::formats::reports::distribution::probability_text;

/// Weights and harmonies with more decimals than this are printed with fewer.
const PLACES: usize = 3;

fn figure(text: String) -> Cell {
    Cell { figure: Some(Arc::new(text)), ..Cell::default() }
}

fn is_long(number: &Decimal) -> bool {
    number.to_string().split_once('.').is_some_and(|(_, places)| places.len() > PLACES)
}

fn rounded(number: &Decimal) -> String {
    if is_long(number) { format!("{:.PLACES$}", number.to_f64()) } else { number.to_string() }
}

type Score = (&'static str, fn(&Line) -> Option<String>);

const SCORES: [Score; 3] = [
    ("H", |line| line.harmony.as_ref().map(rounded)),
    ("P", |line| {
        let known = line.chance.as_ref().filter(|own| own.is_first || own.error.is_none());
        known.map(|own| probability_text(own.log))
    }),
    ("observed", |line| Some(probability_text(line.chance.as_ref()?.observed?.ln()))),
];

impl Layout {
    /// The layout with a row of weights, a column for each score, and a row for all other forms.
    pub(super) fn with_scores(&self) -> Cow<'_, Self> {
        if !self.is_weighed() {
            return Cow::Borrowed(self);
        }
        let lines = || self.tables.iter().flat_map(|table| &table.lines);
        let scores = Vec::from_iter(
            SCORES.iter().filter(|(_, text)| lines().any(|line| text(line).is_some())),
        );
        let column = |(index, &&(name, _)): (usize, &&Score)| Column {
            index,
            name: name.to_owned(),
            is_dashed: false,
        };
        let added = Vec::from_iter((self.columns.len()..).zip(&scores).map(column));
        let extended = |columns: &[Column]| columns.iter().chain(&added).cloned().collect();
        let mut scored = self.clone();
        scored.columns = extended(&self.columns);
        for table in &mut scored.tables {
            if table.caption.as_ref().is_some_and(|caption| !caption.is_weighed) {
                let count = scored.columns.len();
                table.lines.iter_mut().for_each(|line| line.cells.resize(count, Cell::default()));
                continue;
            }
            table.columns = extended(&table.columns);
            let rest = table.chances.as_ref().map(|own| own.rest).filter(|&rest| rest > 0.0);
            for line in &mut table.lines {
                for cell in
                    line.cells.iter_mut().filter(|cell| self.theory.is_harmonic() && cell.marks > 0)
                {
                    cell.value.get_or_insert_with(|| Arc::new(cell.marks.into()));
                }
                let texts =
                    Vec::from_iter(scores.iter().map(|(_, text)| text(line).unwrap_or_default()));
                line.cells.extend(texts.into_iter().map(figure));
                // Where forms vary, an attested one that is not the most probable is no failure.
                line.is_attested &= line.chance.is_none();
            }
            let line = |form: &str, role, mut cells: Vec<Cell>| {
                cells.resize(scored.columns.len(), Cell::default());
                Line { form: form.to_owned(), role, cells, ..Line::default() }
            };
            let name = if self.theory == Theory::StochasticOt { "ranking value" } else { "weight" };
            table.lines.insert(
                0,
                line(name, Role::Weights, self.weights.iter().map(rounded).map(figure).collect()),
            );
            if let Some((rest, column)) = rest.zip(added.iter().find(|column| column.name == "P")) {
                let mut others = line("all others", Role::Others, Vec::new());
                others.cells[column.index] = figure(probability_text(rest.ln()));
                table.lines.push(others);
            }
        }
        Cow::Owned(scored)
    }

    /// What must be said of a tableau's numbers.
    pub(super) fn score_notes(&self, table: &Table) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(chances) = &table.chances {
            let errors = table.lines.iter().filter_map(|line| line.chance.as_ref()?.error);
            notes.push(match chances.log_z {
                Some(log_z) => format!(
                    "P is summed over all the candidates with a row's form; log Z = {log_z:.4}."
                ),
                None => format!(
                    "P is from samples, with a standard error of at most {:.4}.",
                    errors.fold(0.0, f64::max)
                ),
            });
            notes.extend(chances.note.as_ref().map(|note| format!("Note: {note}.")));
        }
        if self.is_weighed() && self.weights.iter().any(is_long) {
            notes.push("The numbers are rounded here, but not in judging.".to_owned());
        }
        notes
    }
}
