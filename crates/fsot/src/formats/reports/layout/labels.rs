//! The texts of a tableau that all formats share: signs, forms, marks and notes.

use crate::analysis::Layout;
use crate::analysis::layout::{Cell, Line, Role, Table};
use crate::analysis::tableau::label;
use crate::formats::escape::{printable, slashed, visible};
use crate::formats::reports::counted;

/// More marks than this are written as a number.
const MAX_ASTERISKS: u64 = 8;
/// A longer number of candidates is given by its order of magnitude.
const MAX_DIGITS: usize = 7;

impl Layout {
    /// What stands before a row's form: its letter, if rows have them, and any pointing hand.
    pub(super) fn sign(&self, table: &Table, row: usize) -> String {
        let (sign, is_candidate) =
            (table.lines[row].sign(), table.lines[row].role == Role::Candidate);
        let above = usize::from(table.lines[0].role == Role::Weights);
        match is_candidate.then(|| self.letter(row - above)).flatten() {
            Some(letter) => format!("{letter}. {sign}").trim_end().to_owned(),
            None => sign.to_owned(),
        }
    }

    /// `a` to `z`, then `aa`.
    pub(super) fn letter(&self, row: usize) -> Option<String> {
        let places = std::iter::successors(Some(row), |rest| (rest / 26).checked_sub(1));
        let letters = Vec::from_iter(places.map(|place| char::from(b'a' + (place % 26) as u8)));
        self.is_lettered.then(|| letters.into_iter().rev().collect())
    }

    /// The lines below a tableau: what its counts mean, and what is left out.
    pub(super) fn notes(&self, table: &Table) -> Vec<String> {
        let mut left_out = Vec::new();
        let is_summary = table.caption.as_ref().is_some_and(|caption| caption.is_summary);
        if let Some(omitted) = table.omitted.filter(|_| table.chances.is_none() && !is_summary) {
            let all =
                table.lines.iter().filter(|line| line.role == Role::Candidate).count() + omitted;
            let losers = format!("{} (--rows {all})", counted(omitted, "more loser"));
            left_out.extend((omitted > 0).then_some(losers));
            left_out.push("any other contenders (--contenders)".to_owned());
        }
        let is_hidden = |&c: &usize| table.columns.iter().all(|shown| shown.index != c);
        let hidden = Vec::from_iter(self.own_columns(table).filter(is_hidden));
        if !hidden.is_empty() {
            let kind =
                if hidden.iter().any(|&c| table.has_marks(c)) { "column" } else { "empty column" };
            left_out.push(format!("{} (--columns ...)", counted(hidden.len(), kind)));
        }
        let counts = table.lines.iter().any(|line| line.tally().is_some());
        let counts =
            counts.then(|| "A row with ×N stands for N candidates with the same marks.".to_owned());
        let left_out =
            (!left_out.is_empty()).then(|| format!("Left out: {}.", left_out.join(", ")));
        self.score_notes(table)
            .into_iter()
            .chain(counts)
            .chain(left_out)
            .filter(|_| self.has_notes)
            .collect()
    }
}

impl Table {
    pub(super) fn heading(&self) -> String {
        let Some(caption) = &self.caption else { return slashed(&self.input) };
        match (caption.title(), slashed(visible(&caption.form))) {
            (title, form) if title.is_empty() => form,
            (title, form) => format!("{}: {form}", printable(&title)),
        }
    }

    /// The cells of a line that are shown.
    pub(super) fn cells<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a Cell> {
        self.columns.iter().map(|column| &line.cells[column.index])
    }

    /// Whether the rule to the left of a shown column is dashed. Past the last it is not.
    pub(super) fn is_dashed(&self, column: usize) -> bool {
        self.columns.get(column).is_some_and(|column| column.is_dashed)
    }
}

impl Line {
    pub(super) fn sign(&self) -> &'static str {
        match (self.is_winner, self.is_attested) {
            (true, _) => "☞",
            (false, true) => "☹",
            (false, false) => "",
        }
    }

    /// How many candidates it stands for, if more than one.
    fn tally(&self) -> Option<String> {
        let count = self.count.as_ref().filter(|count| count.to_u64() != Some(1))?;
        Some(match count.to_string() {
            _ if count.is_infinite() => "×∞".to_owned(),
            digits if digits.len() > MAX_DIGITS => format!("×10^{} or more", digits.len() - 1),
            digits => format!("×{digits}"),
        })
    }

    /// Each of its forms, to be set side by side or one below the other. The last has the
    /// structure and the count.
    pub(super) fn label_parts(&self) -> Vec<String> {
        let tied = self.tied.iter().map(|form| format!("~ {}", visible(form)));
        let first = label(&self.form, self.hidden.as_deref());
        let mut parts = Vec::from_iter([first].into_iter().chain(tied));
        let notes = self.operation.iter().chain(&self.structure).map(|note| format!("({note})"));
        for note in notes.chain(self.tally()) {
            parts[self.tied.len()] += &format!(" {note}");
        }
        parts.iter().map(|part| printable(part)).collect()
    }

    pub(super) fn label(&self) -> String {
        self.label_parts().join(" ")
    }
}

impl Cell {
    /// Such as `*!*`, `12!`, `-0.5`, `01!10` or `** W`.
    pub(super) fn text(&self) -> String {
        if let Some(figure) = &self.figure {
            return String::clone(figure);
        }
        let is_few = self.marks <= MAX_ASTERISKS && self.value.is_none();
        if let Some(places) = &self.places {
            let joint = if places.iter().any(|&marks| marks > 9) { " " } else { "" };
            let digit = |(marks, place): (&u64, u64)| {
                format!("{marks}{}", if self.fatal == Some(place) { "!" } else { "" })
            };
            let digits = Vec::from_iter(places.iter().zip(1..).map(digit)).join(joint);
            return format!("{digits} {}", self.letter.unwrap_or(' ')).trim().to_owned();
        }
        let mut text = match &self.value {
            Some(value) if value.to_count() == Some(0) && self.fatal.is_none() => String::new(),
            Some(value) => value.to_string(),
            None if is_few => "*".repeat(self.marks as usize),
            None => self.marks.to_string(),
        };
        if let Some(fatal) = self.fatal {
            text.insert(if is_few { fatal as usize } else { text.len() }, '!');
        }
        if let Some(letter) = self.letter {
            text = format!("{text} {letter}").trim_start().to_owned();
        }
        text
    }
}
