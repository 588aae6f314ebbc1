//! Marks and frequencies as people type them.

use super::Origin;
use super::sheet::{Line, Sheet};
use crate::Result;
use crate::base::text::excerpt;

pub(super) const HANDS: [char; 4] = ['☞', '👉', '☛', '➔'];

/// A count such as `2`, `2,0`, `2!` or `*!*`. A blank cell is 0.
pub(super) fn marks(cell: &str) -> Option<u64> {
    if cell.is_empty() {
        return Some(0);
    }
    cell.parse().ok().or_else(|| {
        let bare = cell.replace("(!)", "").replace(['!', ' '], "");
        if bare.chars().all(|c| matches!(c, '*' | '∗' | '＊')) {
            return Some(bare.chars().count() as u64).filter(|&count| count > 0);
        }
        if bare.contains(['e', 'E']) {
            // Past 2^53 a float no longer holds every whole number.
            let count = number(&bare).filter(|&count| count.fract() == 0.0 && count < 9e15)?;
            return Some(count as u64);
        }
        let (whole, fraction) = bare.split_once(['.', ',']).unwrap_or((&bare, ""));
        // Three zeros could be a thousand.
        let is_whole = fraction.bytes().all(|digit| digit == b'0') && fraction.len() != 3;
        whole.parse().ok().filter(|_| is_whole)
    })
}

/// Whether a heading is one of `labels`, whatever its case and punctuation, or is their plural.
pub(super) fn is_label(cell: &str, labels: &[&str]) -> bool {
    let word: String = cell.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    labels.iter().any(|&label| word == label || word.strip_suffix('s') == Some(label))
}

pub(super) const INPUT_LABELS: &[&str] = &["input", "ur", "underlying", "underlyingform"];
pub(super) const FORM_LABELS: &[&str] =
    &["form", "output", "candidate", "sr", "surface", "surfaceform", "attested", "attestedform"];
pub(super) const FREQUENCY_LABELS: &[&str] = &["frequency", "frequencie", "freq"];

/// A column of frequencies or of signs for the winner.
pub(super) struct Frequencies {
    column: usize,
    /// The sign that the file shows to be its decimal separator.
    decimal: Option<char>,
}

impl Frequencies {
    pub(super) fn new(sheet: &Sheet, lines: &[Line], column: usize) -> Self {
        let shows = |sign: char| {
            let mut cells = lines.iter().map(|line| line.get(column));
            cells.any(|cell| cell.contains(sign) && number(cell).is_some() && !could_group(cell))
        };
        let usual = if sheet.separator == Some(';') { ',' } else { '.' };
        let decimal = match (shows('.'), shows(',')) {
            (true, true) => None,
            (true, false) => Some('.'),
            (false, true) => Some(','),
            (false, false) => Some(usual),
        };
        Self { column, decimal }
    }

    pub(super) fn read(&self, sheet: &Sheet, line: &Line, origin: &Origin) -> Result<f64> {
        let cell = line.get(self.column);
        let fault = |cause: &str, hint| {
            let cause = format!("`{}` {cause}", excerpt(cell));
            origin.error(&sheet.place(line.number, self.column), cause, hint)
        };
        if could_group(cell) && !self.decimal.is_some_and(|sign| cell.contains(sign)) {
            let hint = "write thousands without a separator, or add a 0 to a decimal";
            return Err(fault("could be a decimal or a number of thousands", hint));
        }
        let hint = "write a number that is not negative, or ☞ for the winner";
        frequency(cell).ok_or_else(|| fault("is not a frequency", hint))
    }
}

/// A number, or 1 for a sign that picks out the winner. A blank cell is 0.
pub(super) fn frequency(cell: &str) -> Option<f64> {
    const YES: [&str; 14] =
        ["→", "⇒", "->", "=>", ">", "+", "✓", "✔", "x", "y", "yes", "w", "opt", "true"];
    const NO: [&str; 4] = ["", "n", "no", "false"];
    let is_any = |signs: &[&str]| signs.iter().any(|sign| sign.eq_ignore_ascii_case(cell));
    let is_yes = is_any(&YES) || cell.strip_prefix(HANDS) == Some("");
    if is_yes || is_any(&NO) { Some(f64::from(is_yes)) } else { number(cell) }
}

fn number(cell: &str) -> Option<f64> {
    let (digits, scale) = cell.strip_suffix('%').map_or((cell, 1.0), |rest| (rest.trim(), 100.0));
    let number = digits.replace(',', ".").parse::<f64>().ok()? / scale;
    (number.is_finite() && number >= 0.0).then_some(number.abs())
}

/// Whether the cell looks like `1,234` or `1.234`.
fn could_group(cell: &str) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    cell.split_once(['.', ',']).is_some_and(|(head, tail)| {
        let head_fits = (1..=3).contains(&head.len()) && !head.starts_with('0');
        head_fits && tail.len() == 3 && is_digits(head) && is_digits(tail)
    })
}
