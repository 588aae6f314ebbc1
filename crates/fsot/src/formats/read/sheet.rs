//! Rows of cells, and how text is split into them.

use std::borrow::Cow;

use super::cells::Content;
use super::{MAX_CELLS, MAX_ROWS, Origin};
use crate::Result;
use crate::base::text::excerpt;
use crate::formats::escape::unguard_formula;

pub(super) const MAX_COLUMNS: usize = 16_384;

/// A text file or one sheet of a workbook.
#[derive(Default)]
pub(super) struct Sheet {
    /// The name, in a workbook.
    pub(super) name: Option<String>,
    /// What stands between cells, in text that has more than one column.
    pub(super) separator: Option<char>,
    /// The rows that are not blank.
    pub(super) lines: Vec<Line>,
    /// The number of cells.
    pub(super) size: usize,
}

/// Trimmed cells, the last of which is not blank.
pub(super) struct Line {
    /// From 1.
    pub(super) number: usize,
    /// Whether a separator follows the first cell.
    pub(super) is_divided: bool,
    /// The cells, one after another, and where each starts or ends.
    text: String,
    bounds: Vec<u32>,
}

impl Line {
    /// Cells past the end are blank.
    #[inline]
    pub(super) fn get(&self, column: usize) -> &str {
        match self.bounds.get(column..column.saturating_add(2)) {
            Some(&[start, end]) if start < end => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub(super) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The cells from `first` on that are not blank, with their columns.
    pub(super) fn filled(&self, first: usize) -> impl Iterator<Item = (usize, &str)> {
        let cells =
            self.bounds.windows(2).enumerate().skip(first).filter(|(_, own)| own[0] < own[1]);
        cells.map(|(column, own)| (column, &self.text[own[0] as usize..own[1] as usize]))
    }

    /// Whether some cell from `first` on holds a number or asterisks.
    pub(super) fn has_numbers(&self, first: usize) -> bool {
        self.filled(first).any(|(_, cell)| Content::of(cell).is_numeric())
    }

    /// Whether some cell from `first` on holds other text.
    pub(super) fn has_words(&self, first: usize) -> bool {
        self.filled(first).any(|(_, cell)| Content::of(cell) == Content::Word)
    }

    /// Enough of the row to know it by.
    pub(super) fn start(&self) -> String {
        let cells = Vec::from_iter(self.filled(0).take(4).map(|(_, cell)| cell));
        excerpt(&cells.join(" ")).into_owned()
    }
}

impl Sheet {
    pub(super) fn from_text(text: &str, origin: &mut Origin) -> Result<Self> {
        let text = &*super::comments::strip(text, origin)?;
        let mut sheet = Self { separator: separator(text), ..Self::default() };
        sheet.split(text, origin)?;
        // Excel's note of the separator.
        if sheet.lines.first().is_some_and(|line| line.get(0).starts_with("sep=")) {
            sheet.lines.remove(0);
        }
        Ok(sheet)
    }

    fn split(&mut self, mut rest: &str, origin: &Origin) -> Result<()> {
        let separator = self.separator.unwrap_or('\t');
        let mut number = 1;
        while !rest.is_empty() {
            let end = memchr::memchr2(b'\n', b'"', rest.as_bytes()).unwrap_or(rest.len());
            if !rest[end..].starts_with('"') {
                self.push(number, rest[..end].split([separator]), origin)?;
                (rest, number) = (rest.get(end + 1..).unwrap_or_default(), number + 1);
                continue;
            }
            let (mut cells, start) = (Vec::new(), rest);
            loop {
                let (cell, after) = quoted_cell(rest, separator).unwrap_or_else(|| {
                    let end =
                        rest.bytes().position(|byte| byte == separator as u8 || byte == b'\n');
                    let (cell, after) = rest.split_at(end.unwrap_or(rest.len()));
                    (cell.into(), after)
                });
                cells.push(cell);
                rest = after.get(1..).unwrap_or_default();
                if !after.starts_with(separator) || cells.len() > MAX_COLUMNS {
                    break;
                }
            }
            self.push(number, cells.into_iter(), origin)?;
            number += start[..start.len() - rest.len()].matches('\n').count();
        }
        Ok(())
    }

    /// Adds a row, unless it is blank.
    pub(super) fn push(
        &mut self,
        number: usize,
        cells: impl Iterator<Item = impl AsRef<str>>,
        origin: &Origin,
    ) -> Result<()> {
        let width = self.lines.last().map_or(0, |above| above.bounds.len());
        let (mut text, mut bounds) = (String::with_capacity(width), Vec::with_capacity(width + 8));
        bounds.push(0);
        for cell in cells.take(MAX_COLUMNS + 1) {
            match cell.as_ref().as_bytes() {
                // Most of a large table.
                [] => {}
                &[digit @ b'0'..=b'9'] => text.push(digit.into()),
                _ => {
                    let cell = cell.as_ref().trim();
                    let cell = if self.name.is_none() { unguard_formula(cell) } else { cell };
                    match cell.contains(['\n', '\t']) {
                        true => text += &Vec::from_iter(cell.split_whitespace()).join(" "),
                        false => text += cell,
                    }
                }
            }
            bounds.push(text.len() as u32);
        }
        let count = bounds.len() - 1;
        origin.within(count, MAX_COLUMNS, "columns")?;
        origin.within(text.len(), u32::MAX as usize, "bytes in a row")?;
        if !text.is_empty() {
            self.size += count;
            bounds.truncate(bounds.partition_point(|&bound| (bound as usize) < text.len()) + 1);
            self.lines.push(Line { number, is_divided: count > 1, text, bounds });
        }
        origin.within(self.lines.len(), MAX_ROWS, "rows")?;
        origin.within(self.size, MAX_CELLS, "cells")
    }

    pub(super) fn row(&self, number: usize) -> String {
        self.rows(number, number)
    }

    pub(super) fn rows(&self, first: usize, last: usize) -> String {
        let sheet = self.name.as_ref().map(|name| format!("sheet {}, ", excerpt(name)));
        format!("{}{}", sheet.unwrap_or_default(), rows(first, last))
    }

    /// A cell as its user sees it: a workbook's columns have letters.
    pub(super) fn place(&self, number: usize, column: usize) -> String {
        let column = match self.name {
            Some(_) => rust_xlsxwriter::utility::column_number_to_name(column as u16),
            None => (column + 1).to_string(),
        };
        format!("{}, column {column}", self.row(number))
    }

    /// An input, a form or a name, which a spreadsheet must not have turned into something else.
    pub(super) fn text<'a>(
        &self,
        line: &'a Line,
        column: usize,
        origin: &Origin,
    ) -> Result<&'a str> {
        const LOST: [&str; 6] = ["#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#N/A", "#NUM!"];
        let text = line.get(column);
        if LOST.contains(&text) || [DATE, FORMULA].contains(&text) {
            let cause = format!("a spreadsheet has replaced this text with `{text}`");
            let hint = "format the cell as text and type it again";
            return Err(origin.error(&self.place(line.number, column), cause, hint));
        }
        Ok(text)
    }
}

pub(super) fn rows(first: usize, last: usize) -> String {
    if first == last { format!("row {first}") } else { format!("rows {first}-{last}") }
}

/// The first column that holds anything.
pub(super) fn first_column<'a>(lines: impl IntoIterator<Item = &'a Line>) -> usize {
    let firsts = lines.into_iter().filter_map(|line| line.filled(0).next());
    firsts.map(|(column, _)| column).min().unwrap_or(0)
}

/// Stands for a workbook's cell that holds a date.
pub(super) const DATE: &str = "(a date)";
/// Stands for a workbook's cell whose value was never calculated.
pub(super) const FORMULA: &str = "(a formula without a value)";

/// The separator that most of the first lines have. Names and forms often hold commas and seldom
/// tabs, so the rarer sign is preferred.
fn separator(text: &str) -> Option<char> {
    const SEPARATORS: [char; 3] = ['\t', ';', ','];
    let sample: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).take(200).collect();
    let lines_with = |separator: char| {
        let has = |line: &str| match separator {
            '\t' => line.trim_end().contains('\t'),
            _ => line.split('"').step_by(2).any(|unquoted| unquoted.contains(separator)),
        };
        sample.iter().filter(|line| has(line)).count()
    };
    let counts = SEPARATORS.map(lines_with);
    let most = counts.into_iter().max().unwrap_or(0);
    let found = SEPARATORS.into_iter().zip(counts).find(|&(_, n)| n > 0 && 2 * n >= most);
    found.map(|(separator, _)| separator).or(text.contains('\t').then_some('\t'))
}

/// The first cell and the text after it, if the cell is quoted exactly as Excel would quote it.
///
/// Other quotation marks are kept: OTSoft's files have no quoting, and `"` is stress in SAMPA.
/// A CSV library would drop them, or swallow the rows that follow.
fn quoted_cell(text: &str, separator: char) -> Option<(Cow<'_, str>, &str)> {
    let (inner, after) = split_quoted(text.trim_start_matches(' '))?;
    let after = after.trim_start_matches(' ');
    let is_whole = (after.is_empty() || after.starts_with([separator, '\n']))
        && !(separator == '\t' && inner.contains('\t'));
    is_whole.then(|| (inner.replace("\"\"", "\"").into(), after))
}

/// What stands inside the quotation that opens `text`, its doubled marks still doubled, and what
/// follows it.
pub(super) fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let mut end = 0;
    // A doubled quotation mark reads as one quotation closing and the next opening.
    while text[end..].starts_with('"') {
        end += text[end + 1..].find('"')? + 2;
    }
    (end > 0).then(|| (&text[1..end - 1], &text[end..]))
}
