//! The layout that OTSoft, OT-Help, OTWorkplace, SPOT and maxent.ot share: under a row of names,
//! rows of input, candidate, frequency or winner's sign, and marks.

use super::cells::{
    self, FORM_LABELS, FREQUENCY_LABELS, Frequencies, HANDS, INPUT_LABELS, is_label,
};
use super::sheet::{Line, Sheet, first_column};
use super::{MAX_CELLS, Origin};
use crate::analysis::{Row, Tableau, Tableaux};
use crate::base::text::excerpt;
use crate::formats::TableauFormat;
use crate::{Order, Result};

const OPTIMUM_LABELS: &[&str] = &["opt", "optimum", "optima", "optimal", "winner"];
const OTHER_LABELS: &[&str] = &["count", "n", "token", "observed", "prob", "probability", "p"];
const NOTE_LABELS: &[&str] = &["note", "comment", "remark", "gloss"];
/// How many rows of titles and notes may stand above the names.
const MAX_TITLES: usize = 50;
const LAYOUT: &str = "the first row needs three cells and then the constraints' names, and each \
    other row an input, a candidate, a frequency and marks, separated by tabs, commas or semicolons";

struct Table<'a> {
    sheet: &'a Sheet,
    names: &'a Line,
    abbreviations: Option<&'a Line>,
    body: &'a [Line],
    /// The column of the inputs.
    first: usize,
    has_end_line: bool,
}

/// The tableaux, their format, and the constraints' abbreviations.
pub(super) fn read(
    sheets: &[Sheet],
    origin: &mut Origin,
) -> Result<(Tableaux, TableauFormat, Vec<String>)> {
    let mut tables: Vec<_> = sheets.iter().filter_map(Table::find).collect();
    // OTWorkplace derives its other sheets from this one.
    let is_original = |table: &Table| table.sheet.name.as_ref().is_some_and(|n| n.ends_with(".vt"));
    if tables.iter().any(is_original) {
        tables.retain(is_original);
    }
    let Some(table) = tables.first() else {
        return Err(origin.error("", "there is no tableau here", LAYOUT));
    };
    if let (Some(name), true) = (&table.sheet.name, tables.len() > 1) {
        let cause = format!("several sheets hold tables, and only `{name}` was read");
        origin.warn("", cause, "to read another, move it to the front");
    }
    if table.is_square() {
        let hint = "give the tableau file, and this one as its fixed rankings";
        return Err(origin.error("", "these are a-priori rankings, not tableaux", hint));
    }
    table.check_headings(origin)?;
    let short = |column| table.abbreviations.map_or("", |line| line.get(column));
    let width = table.names.len().max(table.abbreviations.map_or(0, Line::len));
    let (mut columns, mut names) = (Vec::new(), Vec::new());
    for column in table.first + 3..width {
        let name = table.sheet.text(table.names, column, origin)?;
        let name = if name.is_empty() { short(column) } else { name };
        let has_marks =
            |line: &Line| cells::marks(line.get(column)).is_some() && !line.get(column).is_empty();
        let is_notes = is_label(name, NOTE_LABELS) && !table.body.iter().any(has_marks);
        if !name.is_empty() && !is_notes {
            columns.push(column);
            names.push(name.to_owned());
        }
    }
    let constraints = origin.constraints(&names)?;
    origin.within(table.body.len() * names.len(), MAX_CELLS, "cells")?;
    let tableaux = table.tableaux(&columns, &names, origin)?;
    if tableaux.is_empty() {
        return Err(origin.error("", "there are no candidates below the names", LAYOUT));
    }
    let fixed = Order::unranked(names.len());
    let abbreviations = columns.iter().map(|&column| short(column).to_owned()).collect();
    Ok((Tableaux { constraints, tableaux, ranking: None, fixed }, table.format(), abbreviations))
}

impl<'a> Table<'a> {
    fn find(sheet: &'a Sheet) -> Option<Self> {
        let is_end = |line: &Line| line.get(0).eq_ignore_ascii_case("[end of tableaux]");
        let end = sheet.lines.iter().position(is_end);
        let lines = &sheet.lines[..end.unwrap_or(sheet.lines.len())];
        let top = &lines[..lines.len().min(MAX_TITLES)];
        let leftmost =
            first_column(&lines[top.iter().take_while(|line| line.len() == 1).count()..]);
        let is_labelled = |line: &Line, first: usize| {
            is_label(line.get(first), INPUT_LABELS) && is_label(line.get(first + 1), FORM_LABELS)
        };
        // R and OTWorkplace put a column of numbers before the inputs.
        let is_numbered = top.iter().any(|line| is_labelled(line, leftmost + 1));
        let first = leftmost + usize::from(is_numbered);
        let has_names = |line: &Line| line.len() > first + 3;
        let is_heading = |line: &Line| {
            let is_number = |(_, cell): (usize, &str)| cells::marks(cell).is_some();
            let is_blank = line.get(first).is_empty() && line.get(first + 1).is_empty();
            let is_frequency = |cell: &str| !cell.is_empty() && cells::frequency(cell).is_some();
            let is_data =
                line.filled(first + 3).any(is_number) || is_frequency(line.get(first + 2));
            has_names(line) && (is_blank || is_labelled(line, first) || !is_data)
        };
        let mut start = top.iter().position(has_names)?;
        // A title that separators have split starts in the first cell, unlike the names below it.
        let is_title =
            |line: &Line| !line.get(first).is_empty() && !is_label(line.get(first), INPUT_LABELS);
        while let [title, next, ..] = &lines[start..]
            && is_title(title)
            && is_heading(next)
            && !is_title(next)
            && (title.len() != next.len() || is_labelled(next, first))
        {
            start += 1;
        }
        let names = lines.get(start).filter(|line| is_heading(line))?;
        // A first candidate with a mistyped mark is not a row of abbreviations.
        let abbreviations = lines.get(start + 1).filter(|line| {
            is_heading(line)
                && (line.get(first + 1).is_empty()
                    || cells::frequency(line.get(first + 2)).is_none())
        });
        let body = &lines[start + 1 + usize::from(abbreviations.is_some())..];
        Some(Self { sheet, names, abbreviations, body, first, has_end_line: end.is_some() })
    }

    /// Whether the rows are named like the columns.
    fn is_square(&self) -> bool {
        let rows = self.abbreviations.into_iter().chain(self.body).map(|line| line.get(self.first));
        self.names.filled(0).next().is_some_and(|(column, _)| column == self.first + 1)
            && rows.eq(self.names.filled(0).map(|(_, name)| name))
    }

    /// Catches a table that has no column of frequencies, or has its columns in another order.
    fn check_headings(&self, origin: &mut Origin) -> Result<()> {
        let known = [INPUT_LABELS, FORM_LABELS, FREQUENCY_LABELS];
        for (labels, proper) in known.into_iter().zip(self.first..) {
            let mut found = self.names.filled(0).filter(|(_, cell)| is_label(cell, labels));
            if let Some((column, cell)) = found.next()
                && !is_label(self.names.get(proper), labels)
                && (column < self.first + 3
                    || !self.names.get(self.first).is_empty() && proper == self.first)
            {
                let place = self.sheet.place(self.names.number, column);
                return Err(origin.error(&place, format!("`{cell}` is out of place"), LAYOUT));
            }
        }
        let third = self.names.get(self.first + 2);
        let labels = [FREQUENCY_LABELS, OPTIMUM_LABELS, OTHER_LABELS].concat();
        if !third.is_empty() && !is_label(third, &labels) {
            let cause = format!("`{}` was read as the column of frequencies", excerpt(third));
            let hint = "if it is a constraint, insert a column before it";
            origin.warn(&self.sheet.place(self.names.number, self.first + 2), cause, hint);
        }
        Ok(())
    }

    fn format(&self) -> TableauFormat {
        let third = self.names.get(self.first + 2);
        let is_spot = self.names.number == 2 && self.sheet.lines[0].number == 2 && third.is_empty();
        match self.abbreviations {
            _ if self.has_end_line => TableauFormat::OtHelp,
            None if is_spot || is_label(third, OPTIMUM_LABELS) => TableauFormat::OtWorkplace,
            _ if self.sheet.name.is_some() => TableauFormat::OtsoftXlsx,
            None if self.sheet.separator != Some('\t') && !third.is_empty() => {
                TableauFormat::Maxent
            }
            _ => TableauFormat::Otsoft,
        }
    }

    fn tableaux(
        &self,
        columns: &[usize],
        names: &[String],
        origin: &mut Origin,
    ) -> Result<Vec<Tableau>> {
        let (sheet, first) = (self.sheet, self.first);
        let frequencies = Frequencies::new(sheet, self.body, first + 2);
        let mut tableaux: Vec<Tableau> = Vec::new();
        let mut input = "";
        let (mut note, mut unused_input) = (None, None);
        for line in self.body {
            let (written, hand_before) = without_hand(sheet.text(line, first, origin)?);
            let (form, hand) = without_hand(sheet.text(line, first + 1, origin)?);
            if line.len() == first + 1 {
                // An input may have a row to itself; if no candidate follows, it was a note.
                note = note.or(unused_input.replace((line, first)));
                input = written;
                continue;
            }
            if written.is_empty() {
                unused_input = None;
            } else {
                input = written;
            }
            if input.is_empty() || form.is_empty() {
                let (column, cause, hint) = match input {
                    "" => (first, "the input is missing", "write it beside the first candidate"),
                    _ => (first + 1, "the candidate is missing", "write ∅ for an empty one"),
                };
                return Err(origin.error(&sheet.place(line.number, column), cause, hint));
            }
            let mut frequency = frequencies.read(sheet, line, origin)?;
            if (hand || hand_before) && frequency == 0.0 {
                frequency = 1.0;
            }
            let marks = |(&column, name): (&usize, &String)| self.marks(line, column, name, origin);
            let violations = columns.iter().zip(names).map(marks).collect::<Result<_>>()?;
            note = note.or(self.unnamed_cell(line, columns, origin)?.map(|column| (line, column)));
            let row = Row { form: form.to_owned(), violations, frequency };
            match tableaux.last_mut() {
                Some(last) if last.input == input => last.rows.push(row),
                _ => tableaux.push(Tableau { input: input.to_owned(), rows: vec![row] }),
            }
        }
        if let Some((line, column)) = note.or(unused_input) {
            let cause = format!("notes such as `{}` were passed over", excerpt(line.get(column)));
            let hint = "a candidate belongs in the second column, and marks under a name";
            origin.warn(&sheet.place(line.number, column), cause, hint);
        }
        Ok(tableaux)
    }

    fn marks(&self, line: &Line, column: usize, name: &str, origin: &Origin) -> Result<u64> {
        let cell = line.get(column);
        cells::marks(cell).ok_or_else(|| {
            let place = format!("{} ({})", self.sheet.place(line.number, column), excerpt(name));
            let hint = "write a whole number that is not negative, or asterisks, or nothing";
            origin.error(&place, format!("`{}` is not a number of marks", excerpt(cell)), hint)
        })
    }

    /// The first note that stands under no name. Marks there are an error.
    fn unnamed_cell(&self, line: &Line, named: &[usize], origin: &Origin) -> Result<Option<usize>> {
        let has_gaps = named.last().is_some_and(|last| last - self.first - 2 > named.len());
        let start = self.first + 3 + if has_gaps { 0 } else { named.len() };
        let mut note = None;
        for (column, cell) in line.filled(start).filter(|(c, _)| named.binary_search(c).is_err()) {
            match cells::marks(cell) {
                Some(0) => {}
                None => note = note.or(Some(column)),
                Some(_) => {
                    let place = self.sheet.place(line.number, column);
                    let hint = "name the constraint above them; names start in the fourth column";
                    return Err(origin.error(&place, "these marks belong to no constraint", hint));
                }
            }
        }
        Ok(note)
    }
}

/// The cell without a pointing hand, and whether it had one.
fn without_hand(cell: &str) -> (&str, bool) {
    let bare = cell.trim_matches(HANDS).trim();
    (bare, bare.len() < cell.len())
}
