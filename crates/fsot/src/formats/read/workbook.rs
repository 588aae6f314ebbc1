//! The sheets of an Excel workbook.

use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::sheet::{DATE, FORMULA, MAX_COLUMNS, Sheet};
use super::{MAX_CELLS, Origin};
use crate::base::text::{clean, excerpt};
use crate::{Error, Result};

const MAX_UNPACKED_MEGABYTES: usize = 256;
const MAX_SHEETS: usize = 1_000;

/// The visible worksheets.
pub(super) fn read(bytes: &[u8], origin: &Origin) -> Result<Vec<Sheet>> {
    check_size(bytes, origin)?;
    // calamine's arithmetic can overflow on a damaged cell reference.
    catch_unwind(AssertUnwindSafe(|| read_sheets(bytes, origin)))
        .unwrap_or_else(|_| Err(damaged(origin, "a cell is out of range")))
}

fn damaged(origin: &Origin, cause: impl ToString) -> Error {
    let cause = format!("this is no readable .xlsx workbook ({})", excerpt(&cause.to_string()));
    origin.error("", cause, "open it in a spreadsheet program and save it as .xlsx or as text")
}

/// Refuses an archive that unpacks to too much, or that makes calamine reserve too much: it
/// trusts the count of shared strings and the numbers of shared formulas.
fn check_size(bytes: &[u8], origin: &Origin) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|e| damaged(origin, e))?;
    let mut total = 0;
    for index in 0..archive.len() {
        let mut content = Vec::new();
        let part = archive.by_index(index).map_err(|cause| damaged(origin, cause))?;
        let room = ((MAX_UNPACKED_MEGABYTES << 20) + 1 - total) as u64;
        total += part.take(room).read_to_end(&mut content).map_err(|e| damaged(origin, e))?;
        origin.within(
            total.div_ceil(1 << 20),
            MAX_UNPACKED_MEGABYTES,
            "megabytes when unpacked",
        )?;
        let xml = String::from_utf8_lossy(&content);
        let is_inflated = |name| values_of(name, &xml).any(|value| value > xml.len().max(1 << 16));
        if ["uniqueCount", "si"].into_iter().any(is_inflated) {
            return Err(damaged(origin, "it counts more cells than it holds"));
        }
    }
    Ok(())
}

/// The numbers that the attribute `name` has anywhere in `xml`.
fn values_of<'a>(name: &'a str, xml: &'a str) -> impl Iterator<Item = usize> {
    xml.split(name).skip(1).filter_map(|after| {
        let quoted = after.trim_start().strip_prefix('=')?.trim_start();
        let value = quoted.strip_prefix(['"', '\''])?.split(['"', '\'']).next()?;
        value.parse().ok()
    })
}

fn read_sheets(bytes: &[u8], origin: &Origin) -> Result<Vec<Sheet>> {
    let unreadable = |cause| damaged(origin, cause);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|s| s.typ == SheetType::WorkSheet && s.visible == SheetVisible::Visible);
    origin.within(listed.len(), MAX_SHEETS, "sheets")?;
    let mut sheets: Vec<Sheet> = Vec::new();
    let mut text_bytes = 0;
    for name in listed.into_iter().map(|sheet| sheet.name) {
        // Cell by cell, since a whole range would fill all the space up to a stray far cell.
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(unreadable)?;
        let mut sheet = Sheet { name: Some(name), ..Sheet::default() };
        let (mut current, mut cells) = (0, Vec::new());
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
            let (row, column) = (cell.pos.0 as usize + 1, cell.pos.1 as usize);
            let text = text_of(&cell.value, cell.formula.is_some());
            if text.is_empty() {
                continue;
            }
            // Many cells can share one long string.
            text_bytes += text.len();
            origin.within(text_bytes >> 20, MAX_UNPACKED_MEGABYTES, "megabytes of text")?;
            origin.within(column + 1, MAX_COLUMNS, "columns")?;
            if row != current {
                sheet.push(current, cells.drain(..), origin)?;
                current = row;
            }
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        sheet.push(current, cells.drain(..), origin)?;
        sheets.push(sheet);
        origin.within(sheets.iter().map(|sheet| sheet.size).sum(), MAX_CELLS, "cells")?;
    }
    Ok(sheets)
}

fn text_of(value: &DataRef, is_formula: bool) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        // An exponent keeps a fraction such as 1.234 from looking like a group of thousands.
        DataRef::Float(number) if number.fract() != 0.0 => format!("{number:e}"),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) => clean(text).trim().to_owned(),
        DataRef::SharedString(text) => clean(text).trim().to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty if is_formula => FORMULA.to_owned(),
        DataRef::Empty => String::new(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => DATE.to_owned(),
    }
}
