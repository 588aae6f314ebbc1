//! Tables of inputs and their attested forms.

use std::collections::BTreeSet;

use super::cells::{Content, Numbers, frequency};
use super::headings::{Heading, is_label};
use super::roles::{ColumnRole, Roles, RowRole};
use super::sheet::{Line, Sheet, first_column};
use super::{Entry, Origin};
use crate::Result;
use crate::analysis::Datum;
use crate::base::text::excerpt;

/// How many rows of titles and notes may stand above a header.
pub(super) const MAX_TITLES: usize = 10;
/// The rank of a column that only its place makes the frequencies: after all that are headed so.
const BY_PLACE: u8 = 4;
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
    let headed = sheets.iter().find(|sheet| header(&sheet.lines, origin.roles).is_some());
    let wide = || sheets.iter().find(|sheet| sheet.lines.iter().any(|line| line.len() > 1));
    let sheet = headed.or_else(wide).or(sheets.first())?;
    if let (Some(name), true) = (&sheet.name, sheets.len() > 1) {
        let cause = format!("there are several sheets, and only `{name}` was read");
        origin.warn("", cause, "to read another, move it to the front");
    }
    Some(sheet)
}

/// The index of the header, and its columns of inputs and of forms.
pub(super) fn header<'a>(
    lines: impl IntoIterator<Item = &'a Line>,
    roles: &Roles,
) -> Option<(usize, usize, usize)> {
    lines.into_iter().take(MAX_TITLES).enumerate().find_map(|(index, line)| {
        let find = |is: &dyn Fn(&str) -> bool| line.filled(0).find(|(_, c)| is(c)).map(|(c, _)| c);
        let headed = |heading| find(&|cell| Heading::stated(cell, roles) == heading);
        let input = headed(Heading::Input).or_else(|| find(&|cell| is_label(cell, "word")))?;
        let named = headed(Heading::Candidate).or_else(|| find(&|cell| is_label(cell, "winner")));
        let next = line.filled(input + 1).next().filter(|_| is_label(line.get(input), "input"));
        Some((index, input, named.or(next.map(|(column, _)| column))?))
    })
}

/// The columns that are read.
struct Columns {
    inputs: usize,
    forms: usize,
    frequencies: Option<usize>,
}

impl Columns {
    /// `headed` is the columns of inputs and of forms, if the `names` say which they are.
    fn new(
        sheet: &Sheet,
        names: Option<&Line>,
        headed: Option<(usize, usize)>,
        body: &[&Line],
        origin: &mut Origin,
    ) -> Result<Self> {
        let filled = body.iter().copied().chain(names).flat_map(|line| line.filled(0));
        let used = BTreeSet::from_iter(filled.map(|(column, _)| column));
        let heading = |column| names.map_or("", |line| line.get(column));
        let named = Vec::from_iter(used.into_iter().map(|column| (column, heading(column))));
        let stated = origin.stated_columns(&named)?;
        let find = |role| stated.iter().position(|&own| own == Some(role)).map(|at| named[at].0);
        let open = named.iter().zip(&stated).filter(|(_, role)| role.is_none());
        let mut open = Vec::from_iter(open.map(|(&(column, _), _)| column));
        let mut take = |role, headed: Option<usize>| {
            find(role).or_else(|| {
                let at = open.iter().position(|&column| Some(column) == headed);
                let at = at.or((headed.is_none() && !open.is_empty()).then_some(0))?;
                Some(open.remove(at))
            })
        };
        let inputs = take(ColumnRole::Input, headed.map(|h| h.0)).unwrap_or(0);
        let forms = take(ColumnRole::Candidate, headed.map(|h| h.1)).unwrap_or(inputs + 1);
        let is_expected = origin.roles.expects_frequencies;
        // Several columns of numbers are more likely marks.
        let has_numbers = |column: usize| {
            let cells = || body.iter().map(|line| Content::of(line.get(column)));
            let numbers = cells().filter(|cell| cell.is_numeric()).count();
            numbers > cells().filter(|&cell| cell == Content::Word).count()
        };
        let rank = |column: usize| {
            let cells = || body.iter().map(|line| line.get(column)).filter(|c| !c.is_empty());
            let fits = || 2 * cells().filter(|c| frequency(c).is_some()).count() > cells().count();

            match Heading::of(heading(column)) {
                _ if is_label(heading(column), "frequency frequencie freq") => Some(0),
                Heading::Frequency(rank @ 0..=1) if fits() => Some(rank + 1),
                Heading::Letter if (heading(column) == "p" || column == open[0]) && fits() => {
                    Some(3)
                }
                Heading::Label | Heading::Note => None,
                _ => (is_expected
                    && column == forms + 1
                    && has_numbers(column)
                    && !has_numbers(column + 1))
                .then_some(BY_PLACE),
            }
        };
        let ranked = open.iter().filter_map(|&column| Some((rank(column)?, column))).min();
        let frequencies = find(ColumnRole::Frequency).or(ranked.map(|(_, column)| column));
        if let (Some((BY_PLACE, column)), Some(line)) =
            (ranked.filter(|own| Some(own.1) == frequencies), names)
            && !heading(column).is_empty()
        {
            let cause =
                format!("`{}` was read as the column of frequencies", excerpt(heading(column)));
            let hint = format!("if it is none, add --column-role {}=label", column + 1);
            origin.warn(&sheet.place(line.number, column), cause, &hint);
        }
        open.retain(|&column| Some(column) != frequencies);
        origin.reading.columns.extend(named.iter().map(|&(column, heading)| {
            let role = match column {
                _ if column == inputs => ColumnRole::Input,
                _ if column == forms => ColumnRole::Candidate,
                _ if Some(column) == frequencies => ColumnRole::Frequency,
                _ => ColumnRole::Label,
            };
            (column, heading.to_owned(), role)
        }));
        if let (Some(&first), Some(line)) = (open.first(), names.or(body.first().copied())) {
            let name = |&column: &usize| match heading(column) {
                "" => format!("column {}", column + 1),
                heading => format!("`{}`", excerpt(heading)),
            };
            let names = Vec::from_iter(open.iter().map(name)).join(", ");
            let hint =
                format!("--column-role {}=frequency reads a column as frequencies", first + 1);
            origin.warn(&sheet.row(line.number), format!("passed over as labels: {names}"), &hint);
        }
        Ok(Self { inputs, forms, frequencies })
    }
}

fn read_columns(sheet: &Sheet, origin: &mut Origin) -> Result<Vec<Entry>> {
    let (first, roles) = (first_column(&sheet.lines), origin.roles);
    let stated = |line: &Line| roles.of_row(line.number);
    let is_kept = |line: &&Line| match stated(line) {
        Some(role) => matches!(role, RowRole::Names | RowRole::Data),
        None => !line.get(first).starts_with("//"),
    };
    let lines = Vec::from_iter(sheet.lines.iter().filter(is_kept));
    let left_out = |line| Some((line, stated(line).filter(|_| !is_kept(&line))?));
    let mut rows = Vec::from_iter(sheet.lines.iter().filter_map(left_out));
    let named = lines.iter().position(|line| stated(line) == Some(RowRole::Names));
    let found = match named {
        Some(index) => header([lines[index]], roles).map(|(_, input, form)| (index, input, form)),
        None => header(lines.iter().copied(), roles).filter(|h| stated(lines[h.0]).is_none()),
    };
    let names = named.or(found.map(|(index, ..)| index));
    let start = names.map_or_else(|| count_titles(&lines, first, roles), |index| index + 1);
    let (above, body) = lines.split_at(start);
    let (names, headed) = (names.map(|index| lines[index]), found.map(|(_, i, f)| (i, f)));
    let is_names = |line: &Line| names.is_some_and(|names| names.number == line.number);
    let role = |line| if is_names(line) { RowRole::Names } else { RowRole::Comment };
    rows.extend(above.iter().map(|&line| (line, role(line))));
    rows.extend(body.iter().map(|&line| (line, RowRole::Data)));
    origin.record_rows(sheet, rows);
    let columns = Columns::new(sheet, names, headed, body, origin)?;
    entries(sheet, body, &columns, origin)
}

fn entries(
    sheet: &Sheet,
    body: &[&Line],
    &Columns { inputs, forms, frequencies }: &Columns,
    origin: &mut Origin,
) -> Result<Vec<Entry>> {
    let numbers = Numbers::new(sheet, body.iter().filter_map(|line| Some(line.get(frequencies?))));
    let (mut data, mut input) = (Vec::new(), "");
    let mut unattested = Vec::new();
    for line in body {
        let written = sheet.text(line, inputs, origin)?;
        let form = sheet.text(line, forms, origin)?;
        input = if written.is_empty() { input } else { written };
        let missing = |column, what: &str| {
            let place = sheet.place(line.number, column);
            origin.error(&place, format!("the {what} is missing"), LAYOUT)
        };
        if input.is_empty() || (written.is_empty() && form.is_empty()) {
            return Err(missing(inputs, "input"));
        }
        // After a separator, nothing is a form: every segment was deleted.
        if form.is_empty() && !line.is_divided && sheet.name.is_none() {
            return Err(missing(forms, &format!("form of `{}`", excerpt(input))));
        }
        let read = |column| numbers.frequency(line.get(column), (line.number, column), origin);
        match frequencies.map_or(Ok(1.0), read)? {
            0.0 => unattested.push(line.number),
            frequency => {
                data.push(Entry { datum: Datum::new(input, form), line: line.number, frequency });
            }
        }
    }
    if data.len() > 1 && data.iter().all(|entry| entry.datum.form.is_empty()) {
        return Err(origin.error("", "the column of forms is empty", LAYOUT));
    }
    if let Some(&first) = unattested.first() {
        if data.is_empty() {
            let hint = "write how often each form is attested";
            return Err(origin.error("", "no form has a frequency above 0", hint));
        }
        warn_of_unattested(&sheet.row(first), unattested.len(), origin);
    }
    Ok(data)
}

/// `place` is that of the first such form.
pub(super) fn warn_of_unattested(place: &str, count: usize, origin: &mut Origin) {
    let cause = format!("forms with no frequency, such as this one, were left out: {count} in all");
    origin.warn(place, cause, "give a frequency to each attested form");
}

/// The number of titles at the top of a table without a header.
fn count_titles(lines: &[&Line], first: usize, roles: &Roles) -> usize {
    // One word and then a separator is an input whose form is empty.
    let is_title = |line: &&&Line| {
        let is_lone = line.len() == first + 1 && roles.of_row(line.number).is_none();
        is_lone && (!line.is_divided || line.get(first).contains(' '))
    };
    let titles = lines.iter().take_while(is_title).count();
    if titles == lines.len() { 0 } else { titles }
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
