//! Tables of inputs and their attested forms.

use super::cells::{FORM_LABELS, FREQUENCY_LABELS, Frequencies, INPUT_LABELS, is_label};
use super::sheet::{Line, Sheet, first_column};
use super::{Entry, Origin};
use crate::Result;
use crate::analysis::Datum;
use crate::base::text::excerpt;

/// How many rows of titles and notes may stand above a header.
pub(super) const MAX_TITLES: usize = 10;
const LAYOUT: &str = "write an input and its form on each line, with a tab between them";

pub(super) fn read(sheets: &[Sheet], origin: &mut Origin) -> Result<Vec<Entry>> {
    let Some(sheet) = choose(sheets, origin) else { return Ok(Vec::new()) };
    if sheet.name.is_none() && sheet.separator.is_none() {
        return read_columns(&split_typed(sheet, origin)?, origin);
    }
    read_columns(sheet, origin)
}

/// The sheet that most looks like data.
pub(super) fn choose<'a>(sheets: &'a [Sheet], origin: &mut Origin) -> Option<&'a Sheet> {
    let headed = sheets.iter().find(|sheet| header(sheet).is_some());
    let wide = || sheets.iter().find(|sheet| sheet.lines.iter().any(|line| line.len() > 1));
    let sheet = headed.or_else(wide).or(sheets.first())?;
    if let (Some(name), true) = (&sheet.name, sheets.len() > 1) {
        let cause = format!("there are several sheets, and only `{name}` was read");
        origin.warn("", cause, "to read another, move it to the front");
    }
    Some(sheet)
}

/// The index of the header, and its columns of inputs and of forms.
pub(super) fn header(sheet: &Sheet) -> Option<(usize, usize, usize)> {
    sheet.lines.iter().take(MAX_TITLES).enumerate().find_map(|(index, line)| {
        let input = column_of(line, INPUT_LABELS).or_else(|| column_of(line, &["word"]))?;
        let named = column_of(line, FORM_LABELS).or_else(|| column_of(line, &["winner"]));
        let is_next = is_label(line.get(input), &["input"]) && line.len() > input + 1;
        let form = named.or(is_next.then_some(input + 1))?;
        Some((index, input, form))
    })
}

fn column_of(line: &Line, labels: &[&str]) -> Option<usize> {
    line.filled(0).find(|(_, cell)| is_label(cell, labels)).map(|(column, _)| column)
}

fn read_columns(sheet: &Sheet, origin: &mut Origin) -> Result<Vec<Entry>> {
    let first = first_column(&sheet.lines);
    let (start, inputs, forms, frequencies) = match header(sheet) {
        Some((index, inputs, forms)) => {
            (index + 1, inputs, forms, column_of(&sheet.lines[index], FREQUENCY_LABELS))
        }
        None => (skip_titles(sheet, first, origin), first, first + 1, None),
    };
    let body = &sheet.lines[start..];
    let frequencies = frequencies.map(|column| Frequencies::new(sheet, body, column));
    let mut data = Vec::new();
    let mut input = "";
    let mut unattested = None;
    for line in body.iter().filter(|line| !line.get(first).starts_with("//")) {
        let written = sheet.text(line, inputs, origin)?;
        let form = sheet.text(line, forms, origin)?;
        input = if written.is_empty() { input } else { written };
        let missing = |column, what: &str| {
            origin.error(
                &sheet.place(line.number, column),
                format!("the {what} is missing"),
                LAYOUT,
            )
        };
        if input.is_empty() || (written.is_empty() && form.is_empty()) {
            return Err(missing(inputs, "input"));
        }
        // After a separator, nothing is a form: every segment was deleted.
        if form.is_empty() && !line.is_divided && sheet.name.is_none() {
            return Err(missing(forms, &format!("form of `{}`", excerpt(input))));
        }
        let frequency = frequencies.as_ref().map_or(Ok(1.0), |f| f.read(sheet, line, origin))?;
        if frequency == 0.0 {
            unattested = unattested.or(Some(line.number));
            continue;
        }
        data.push(Entry { datum: Datum::new(input, form), line: line.number, frequency });
    }
    if data.len() > 1 && data.iter().all(|entry| entry.datum.form.is_empty()) {
        return Err(origin.error("", "the column of forms is empty", LAYOUT));
    }
    if let Some(number) = unattested {
        let cause = "forms with no frequency, such as this one, were left out";
        origin.warn(&sheet.row(number), cause, "give a frequency to each attested form");
    }
    Ok(data)
}

/// The number of titles at the top of a table without a header.
fn skip_titles(sheet: &Sheet, first: usize, origin: &mut Origin) -> usize {
    // One word and then a separator is an input whose form is empty.
    let is_title = |line: &&Line| {
        line.len() == first + 1 && (!line.is_divided || line.get(first).contains(' '))
    };
    let titles = sheet.lines.iter().take_while(is_title).count();
    if titles == sheet.lines.len() {
        return 0;
    }
    if let Some(line) = sheet.lines[..titles].iter().find(|l| !l.get(first).starts_with("//")) {
        let cause = format!("`{}` has no form, and was read as a title", excerpt(line.get(first)));
        let hint = "put the header `input`, `form` between a title and the data";
        origin.warn(&sheet.row(line.number), cause, hint);
    }
    titles
}

/// Splits typed lines at an arrow or at a run of spaces; if none has either, between two words.
fn split_typed(text: &Sheet, origin: &Origin) -> Result<Sheet> {
    let used = |divider: &&str| text.lines.iter().any(|line| line.get(0).contains(divider));
    let divider = ["-->", "->", "=>", "→", "  "].into_iter().find(used).unwrap_or(" ");
    let mut sheet = Sheet::default();
    for line in &text.lines {
        let whole = line.get(0);
        let mut cells: Vec<_> = whole.split(divider).collect();
        if divider == "  " {
            cells.retain(|cell| !cell.is_empty());
        } else if divider == " " && cells.len() > 2 {
            cells = vec![whole];
        }
        sheet.push(line.number, cells.into_iter(), origin)?;
    }
    Ok(sheet)
}
