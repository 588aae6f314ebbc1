//! Marks and frequencies as people type them.

use std::borrow::Cow;

use super::Origin;
use super::sheet::Sheet;
use crate::Result;
use crate::base::decimal::Decimal;
use crate::base::marks::Mark;
use crate::base::text::excerpt;

pub(super) const HANDS: [char; 4] = ['☞', '👉', '☛', '➔'];
const STARS: [char; 3] = ['*', '∗', '＊'];

/// What a cell looks like, whatever its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Blank,
    Count,
    Stars,
    /// Any other number.
    Number,
    /// A hand that points at the winner.
    Hand,
    Word,
}

impl Content {
    pub(super) fn of(cell: &str) -> Self {
        match cell.as_bytes() {
            [] => return Self::Blank,
            [b'0'..=b'9'] => return Self::Count,
            _ => {}
        }
        match marks(cell) {
            Some(Mark::Count(_)) if cell.contains(STARS) => Self::Stars,
            Some(Mark::Count(_)) => Self::Count,
            Some(Mark::Other(_)) => Self::Number,
            None if cell == "☹" || cell.strip_prefix(HANDS) == Some("") => Self::Hand,
            None => Self::Word,
        }
    }

    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Count | Self::Stars | Self::Number)
    }
}

/// Marks such as `2`, `-0,5`, `2!` or `*!*`. A blank cell is 0.
pub(super) fn marks(cell: &str) -> Option<Mark> {
    if cell.is_empty() {
        return Some(Mark::Count(0));
    }
    if let Ok(count) = cell.strip_suffix(".0").unwrap_or(cell).parse() {
        return Some(Mark::Count(count));
    }
    if cell.starts_with(|c: char| c.is_alphabetic()) {
        return None;
    }
    let bare = narrow(cell).replace("(!)", "").replace(['!', ' '], "");
    if bare.chars().all(|c| STARS.contains(&c)) {
        return (!bare.is_empty()).then(|| Mark::Count(bare.chars().count() as u64));
    }
    Decimal::parse(&bare.replace(',', ".")).map(Mark::from)
}

/// A number, or 1 for a sign that picks out the winner. A blank cell is 0.
pub(super) fn frequency(cell: &str) -> Option<f64> {
    const YES: [&str; 15] =
        ["→", "⇒", "->", "=>", ">", "+", "✓", "✔", "☹", "x", "y", "yes", "w", "opt", "true"];
    const NO: [&str; 4] = ["", "n", "no", "false"];
    let is_any = |signs: &[&str]| signs.iter().any(|sign| sign.eq_ignore_ascii_case(cell));
    let is_yes = is_any(&YES) || cell.strip_prefix(HANDS) == Some("");
    if is_yes || is_any(&NO) { Some(f64::from(is_yes)) } else { number(cell) }
}

fn number(cell: &str) -> Option<f64> {
    let cell = narrow(cell);
    let (digits, scale) = cell.strip_suffix('%').map_or((&*cell, 1.0), |rest| (rest.trim(), 100.0));
    let number = digits.replace(',', ".").parse::<f64>().ok()? / scale;
    (number.is_finite() && number >= 0.0).then_some(number.abs())
}

/// The cell with ASCII for full-width digits and signs, and for a typeset minus.
fn narrow(cell: &str) -> Cow<'_, str> {
    let plain = |c: char| match c {
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '−' | '–' => '-',
        c => c,
    };
    if cell.is_ascii() { cell.into() } else { cell.chars().map(plain).collect() }
}

/// Reads the numbers of some columns, knowing which sign is their decimal separator.
pub(super) struct Numbers<'a> {
    sheet: &'a Sheet,
    decimal: Option<char>,
}

impl<'a> Numbers<'a> {
    pub(super) fn new<'c>(sheet: &'a Sheet, cells: impl Iterator<Item = &'c str>) -> Self {
        let (mut has_point, mut has_comma) = (false, false);
        for cell in cells.filter(|cell| cell.len() > 1).map(narrow) {
            let shows = |sign: char| {
                cell.contains(sign)
                    && !could_group(&cell)
                    && number(cell.trim_start_matches('-')).is_some()
            };
            (has_point, has_comma) = (has_point || shows('.'), has_comma || shows(','));
        }
        let decimal = match (has_point, has_comma) {
            (true, true) => None,
            (true, false) => Some('.'),
            (false, true) => Some(','),
            (false, false) => Some(if sheet.separator == Some(';') { ',' } else { '.' }),
        };
        Self { sheet, decimal }
    }

    /// `at` is the cell's row number and column.
    pub(super) fn frequency(&self, cell: &str, at: (usize, usize), origin: &Origin) -> Result<f64> {
        let place = || self.sheet.place(at.0, at.1);
        self.check_grouping(cell, place, origin)?;
        frequency(cell).ok_or_else(|| {
            let hint = format!(
                "write a number that is not negative, or ☞ for the winner; or give the column \
                 another role, as with --column-role {}=label",
                at.1 + 1
            );
            origin.error(&place(), format!("`{}` is not a frequency", excerpt(cell)), &hint)
        })
    }

    /// The marks for the constraint `name`.
    pub(super) fn marks(
        &self,
        cell: &str,
        at: (usize, usize),
        name: &str,
        origin: &Origin,
    ) -> Result<Mark> {
        let place = || format!("{} ({})", self.sheet.place(at.0, at.1), excerpt(name));
        self.check_grouping(cell, place, origin)?;
        marks(cell).ok_or_else(|| {
            let hint = format!(
                "write a number, asterisks or nothing; or, if the column is no constraint, add \
                 --column-role {}=label",
                at.1 + 1
            );
            origin.error(&place(), format!("`{}` is not a number of marks", excerpt(cell)), &hint)
        })
    }

    /// A number of any sign, which must be there.
    pub(super) fn decimal(
        &self,
        cell: &str,
        at: (usize, usize),
        hint: &str,
        origin: &Origin,
    ) -> Result<Decimal> {
        let place = || self.sheet.place(at.0, at.1);
        self.check_grouping(cell, place, origin)?;
        Decimal::parse(&narrow(cell).replace(',', ".")).ok_or_else(|| match cell {
            "" => origin.error(&place(), "the number is missing", hint),
            _ => origin.error(&place(), format!("`{}` is not a number", excerpt(cell)), hint),
        })
    }

    fn check_grouping(
        &self,
        cell: &str,
        place: impl Fn() -> String,
        origin: &Origin,
    ) -> Result<()> {
        let is_settled = || self.decimal.is_some_and(|sign| narrow(cell).contains(sign));
        if cell.len() < 5 || !could_group(&narrow(cell)) || is_settled() {
            return Ok(());
        }
        let cause = format!("`{}` could be a decimal or a number of thousands", excerpt(cell));
        let hint = "write thousands without a separator, or add a 0 to a decimal";
        Err(origin.error(&place(), cause, hint))
    }
}

/// Whether the cell looks like `1,234` or `-1.234`.
pub(super) fn could_group(cell: &str) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    cell.trim_matches(['-', '!']).split_once(['.', ',']).is_some_and(|(head, tail)| {
        let head_fits = (1..=3).contains(&head.len()) && !head.starts_with('0');
        head_fits && tail.len() == 3 && is_digits(head) && is_digits(tail)
    })
}
