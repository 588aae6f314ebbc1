//! Writes rows of cells so that a spreadsheet shows users' text as text.

use rust_xlsxwriter::{Format, Worksheet, XlsxError};

use super::escape::guard_formula;
use crate::{Error, ErrorKind, Result};

/// Comma-separated values.
pub(crate) fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    join(rows, ",", |cell, _| cell.contains([',', ';', '"', '\n']))
}

/// Tab-separated cells as OTSoft reads them: unquoted, unless a cell would look quoted.
pub(crate) fn tab_separated(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    // After a row's last cell no tab comes to end a quotation, so it could close in the next row.
    join(rows, "\t", |cell, is_last| {
        cell.trim_start().starts_with('"') && (is_last || cell.trim_end().ends_with('"'))
    })
}

fn join(
    rows: impl IntoIterator<Item = Vec<String>>,
    separator: &str,
    needs_quotes: impl Fn(&str, bool) -> bool,
) -> String {
    let line = |row: Vec<String>| {
        let write = |(cell, number): (&String, usize)| {
            let cell = guard_formula(cell);
            if needs_quotes(&cell, number == row.len()) { quoted(&cell) } else { cell }
        };
        row.iter().zip(1..).map(write).collect::<Vec<_>>().join(separator) + "\n"
    };
    rows.into_iter().map(line).collect()
}

/// The text in quotation marks, with its own doubled.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// An Excel workbook of one sheet.
pub(crate) struct Workbook(Worksheet);

impl Workbook {
    pub(crate) fn new() -> Self {
        Self(Worksheet::new())
    }

    pub(crate) fn text(
        &mut self,
        row: usize,
        column: usize,
        text: &str,
        format: &Format,
    ) -> Result<()> {
        let (row, column) = position(row, column)?;
        // The text format keeps `=a` from becoming a formula when the cell is edited.
        let format =
            if text.is_empty() { format.clone() } else { format.clone().set_num_format("@") };
        self.0.write_string_with_format(row, column, text, &format).map(drop).map_err(too_large)
    }

    pub(crate) fn number(
        &mut self,
        row: usize,
        column: usize,
        number: f64,
        format: &Format,
    ) -> Result<()> {
        let (row, column) = position(row, column)?;
        self.0.write_number_with_format(row, column, number, format).map(drop).map_err(too_large)
    }

    pub(crate) fn finish(mut self) -> Result<Vec<u8>> {
        self.0.autofit();
        let mut workbook = rust_xlsxwriter::Workbook::new();
        workbook.push_worksheet(self.0);
        workbook.save_to_buffer().map_err(too_large)
    }
}

fn position(row: usize, column: usize) -> Result<(u32, u16)> {
    let position = row.try_into().ok().zip(column.try_into().ok());
    position.ok_or_else(|| too_large(XlsxError::RowColumnLimitError))
}

fn too_large(cause: XlsxError) -> Error {
    Error::new(ErrorKind::Limit, format!("this does not fit a workbook: {cause}"))
        .with_hint("use a text format")
}
