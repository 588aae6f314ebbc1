//! The file that is being read: its encoding, its messages, and what has been made of it.

use rustc_hash::FxHashSet;

use super::headings::kind_of;
use super::roles::{ColumnRole, Reading, Roles, RowRole};
use super::sheet::{Line, Sheet};
use super::{MAX_CONSTRAINTS, praat, workbook};
use crate::analysis::Tableaux;
use crate::base::text::{clean, did_you_mean, excerpt};
use crate::formats::escape::printable;
use crate::{Constraint, Diagnostic, Error, ErrorKind, Result, files};

/// How many runs of rows that are passed over get a warning of their own.
const MAX_ROW_WARNINGS: usize = 20;

pub(super) enum Content<'b> {
    Praat(praat::File<'b>),
    /// Those that are not blank.
    Sheets(Vec<Sheet>),
}

pub(super) struct Origin<'a> {
    name: &'a str,
    pub(super) roles: &'a Roles,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) reading: Reading,
}

impl<'a> Origin<'a> {
    pub(super) fn new(name: &'a str, roles: &'a Roles) -> Self {
        Self { name, roles, warnings: Vec::new(), reading: Reading::default() }
    }

    pub(super) fn open<'b>(
        &mut self,
        bytes: &'b [u8],
        encoding: Option<&str>,
    ) -> Result<Content<'b>> {
        let mut sheets = if let Some(sheets) = workbook::read(bytes, self) {
            sheets?
        } else if let Some(body) = bytes.strip_prefix(b"ooBinaryFile") {
            return self.praat(praat::File::Binary(body));
        } else {
            let text = self.decode(bytes, encoding)?;
            if praat::recognises(&text) {
                return self.praat(praat::File::Text(text));
            }
            vec![Sheet::from_text(&text, self)?]
        };
        sheets.retain(|sheet| !sheet.lines.is_empty());
        Ok(Content::Sheets(sheets))
    }

    /// The sheet in a table of text, unless it is blank.
    pub(super) fn open_text(&mut self, text: &str) -> Result<Vec<Sheet>> {
        let sheet = Sheet::from_text(&clean(text), self)?;
        Ok(Vec::from_iter((!sheet.lines.is_empty()).then_some(sheet)))
    }

    fn praat<'b>(&self, file: praat::File<'b>) -> Result<Content<'b>> {
        if self.roles.columns.is_empty() && self.roles.rows.is_empty() {
            return Ok(Content::Praat(file));
        }
        Err(self.misuse(
            "Praat's files have no columns or rows",
            "leave out --column-role and --row-role",
        ))
    }

    fn decode(&mut self, bytes: &[u8], encoding: Option<&str>) -> Result<String> {
        let mut text = files::decode(bytes, encoding);
        if text.is_err() && encoding.is_none() && is_eight_bit(bytes) {
            text = files::decode(bytes, Some("windows-1252"));
            let hint = "if letters look wrong, name the right one with --encoding";
            self.warn("", "this is not UTF-8, so it was read as windows-1252 (Latin-1)", hint);
        }
        text.map_err(|error| error.with_context(self.name))
    }

    /// An error at `place`, which may be empty.
    pub(super) fn error(&self, place: &str, cause: impl AsRef<str>, hint: &str) -> Error {
        Error::new(ErrorKind::File, self.locate(place, cause.as_ref())).with_hint(printable(hint))
    }

    /// An error in the stated roles.
    pub(super) fn misuse(&self, cause: impl AsRef<str>, hint: &str) -> Error {
        Error::new(ErrorKind::Usage, self.locate("", cause.as_ref())).with_hint(printable(hint))
    }

    pub(super) fn warn(&mut self, place: &str, cause: impl AsRef<str>, hint: &str) {
        let plain = Diagnostic::new(self.locate(place, cause.as_ref()));
        self.warnings.push(Diagnostic { hint: Some(printable(hint)), is_warning: true, ..plain });
    }

    fn locate(&self, place: &str, cause: &str) -> String {
        let comma = if place.is_empty() { "" } else { ", " };
        printable(&format!("{}{comma}{place}: {cause}", self.name))
    }

    /// Fails if there are more than `limit` of `what`.
    pub(super) fn within(&self, amount: usize, limit: usize, what: &str) -> Result<()> {
        if amount <= limit {
            return Ok(());
        }
        let message = self.locate("", &format!("there are more than {limit} {what}"));
        Err(Error::new(ErrorKind::Limit, message).with_hint("split the file, or leave some out"))
    }

    /// Constraints with these names, made distinct so that a ranking can tell them apart.
    pub(super) fn constraints(&mut self, names: &[String]) -> Result<Vec<Constraint>> {
        self.within(names.len(), MAX_CONSTRAINTS, "constraints")?;
        let mut taken: FxHashSet<_> = names.iter().cloned().collect();
        let mut constraints = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let mut distinct = name.clone();
            if names[..index].contains(name) {
                let mut numbered = (2..).map(|number| format!("{name} ({number})"));
                distinct = numbered.find(|other| taken.insert(other.clone())).unwrap_or(distinct);
                let (name, distinct) = (excerpt(name), excerpt(&distinct));
                let cause =
                    format!("`{name}` names several constraints, so one is now `{distinct}`");
                self.warn("", cause, "give each constraint its own name");
            }
            constraints.push(Constraint::new(distinct, kind_of(name)));
        }
        Ok(constraints)
    }

    pub(super) fn warn_of_unmarked(&mut self, tableaux: &Tableaux) {
        let rows = || tableaux.tableaux.iter().flat_map(|tableau| &tableau.rows);
        let unmarked = tableaux.constraints.iter().enumerate().filter(|(column, constraint)| {
            constraint.is_counted() && rows().all(|row| row.violations[*column] == 0)
        });
        let names = Vec::from_iter(unmarked.map(|(_, c)| format!("`{}`", excerpt(&c.name))));
        if !names.is_empty() {
            let hint = "check that no marks were forgotten, or put in another column";
            self.warn("", format!("no candidate has a mark for {}", names.join(", ")), hint);
        }
    }

    /// The column that the user names as `name`, among those with these indices and headings.
    fn stated_column(&self, name: &str, columns: &[(usize, &str)]) -> Result<usize> {
        let at = |index: usize| columns.iter().position(|&(column, _)| column == index);
        let headed = |is_same: &dyn Fn(&str) -> bool| {
            columns.iter().position(|&(_, heading)| !heading.is_empty() && is_same(heading))
        };
        let is_letters =
            (1..=3).contains(&name.len()) && name.bytes().all(|b| b.is_ascii_uppercase());
        let lettered = || name.bytes().fold(0, |sum, b| 26 * sum + usize::from(b - b'A' + 1)) - 1;
        let found = match name.parse::<usize>() {
            Ok(number) => number.checked_sub(1).and_then(at),
            Err(_) => headed(&|heading| heading == name)
                .or_else(|| headed(&|heading| heading.eq_ignore_ascii_case(name)))
                .or_else(|| is_letters.then(lettered).and_then(at)),
        };
        found.ok_or_else(|| {
            let hint = did_you_mean(name, columns.iter().map(|&(_, h)| h));
            let cause = format!("there is no column `{}`, or it is empty", excerpt(name));
            self.misuse(cause, hint.as_deref().unwrap_or("give its heading, or its number from 1"))
        })
    }

    /// The stated role of each of these columns.
    pub(super) fn stated_columns(
        &self,
        columns: &[(usize, &str)],
    ) -> Result<Vec<Option<ColumnRole>>> {
        let mut roles = vec![None; columns.len()];
        for (name, role) in &self.roles.columns {
            let column = self.stated_column(name, columns)?;
            roles[column] = None;
            if role.is_single() && roles.contains(&Some(*role)) {
                let cause = format!("two columns are given the role `{}`", role.name());
                return Err(self.misuse(cause, "make one of them a label"));
            }
            roles[column] = Some(*role);
        }
        Ok(roles)
    }

    /// Records the role of each row, and names those that are passed over unasked.
    pub(super) fn record_rows(&mut self, sheet: &Sheet, mut rows: Vec<(&Line, RowRole)>) {
        rows.sort_by_key(|(line, _)| line.number);
        let is_stated = |line: &Line| self.roles.of_row(line.number).is_some();
        let runs = rows.chunk_by(|a, b| a.1 == b.1 && is_stated(a.0) == is_stated(b.0));
        let (mut warned, mut unnamed) = (0, 0);
        for run in Vec::from_iter(runs) {
            let ((line, role), last) = (run[0], run[run.len() - 1].0.number);
            self.reading.rows.push((line.number..=last, role));
            let fate = match role {
                _ if self.roles.of_row(line.number).is_some() => continue,
                RowRole::Names | RowRole::Data => continue,
                RowRole::Weights => "read as weights, which a strict ranking does not use",
                RowRole::Summary => "passed over as a summary",
                RowRole::Comment => "passed over as a comment",
            };
            if warned == MAX_ROW_WARNINGS {
                unnamed += run.len();
                continue;
            }
            warned += 1;
            let starts = Vec::from_iter(run.iter().take(3).map(|(line, _)| line.start()));
            let more = if run.len() > starts.len() { ", …" } else { "" };
            let cause = format!("{fate}: `{}`{more}", starts.join("`, `"));
            let hint = format!("--row-role {}=ROLE gives a row another role", line.number);
            self.warn(&sheet.rows(line.number, last), cause, &hint);
        }
        if unnamed > 0 {
            let cause = format!("{unnamed} more rows were passed over");
            self.warn("", cause, "fsot inspect lists them all");
        }
        self.reading.sheet.clone_from(&sheet.name);
    }
}

/// Whether the bytes are text in a code page, rather than UTF-16 or damaged UTF-8.
fn is_eight_bit(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    invalid > 4 * valid && !bytes.contains(&0) && encoding_rs::Encoding::for_bom(bytes).is_none()
}
