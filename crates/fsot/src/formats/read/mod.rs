//! Reads tableau files and data files, recognised by their content.
//!
//! A file is one of Praat's (`praat`) or sheets of cells (`sheet`, from text or from a
//! `workbook`). Sheets become tableaux (`table`), `data`, or rankings fixed in advance (`fixed`),
//! by the `roles` of their columns and rows.

mod att;
mod cells;
mod comments;
mod data;
mod fixed;
mod headings;
mod inputs;
mod origin;
pub(super) mod praat;
pub(super) mod roles;
mod sheet;
mod table;
mod weights;
pub(crate) mod word_list;
mod workbook;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::inputs::InputFile;
use self::origin::{Content, Origin};
use self::roles::RowRole;
pub use self::roles::{Reading, Roles};
pub use self::weights::{PriorFile, WeightsFile};
use super::TableauFormat;
use crate::analysis::{Datum, Tableaux};
use crate::base::text::excerpt;
use crate::{Diagnostic, Grammar, Result, Theory, Weights, files};

const MAX_CONSTRAINTS: usize = 1_000;
const MAX_ROWS: usize = 1 << 20;
const MAX_CELLS: usize = 50_000_000;
const IF_HEADER: &str =
    "if it is a header, head the columns `input` and `form`, or add --row-role ROW=names";

/// Tableaux from OTSoft, OT-Help, Praat, OTWorkplace, SPOT or maxent.ot.
///
/// ```
/// use fsot::formats::TableauFile;
/// let text = "\t\t\tNoCoda\tMax\npat\tpa\t1\t\t*\n\tpat\t\t*!\n";
/// let file = TableauFile::new("coda.txt", text.as_bytes(), None)?;
/// assert_eq!(file.tableaux.names(), ["NoCoda", "Max"]);
/// assert_eq!(*file.tableaux.tableaux[0].rows[1].violations, [1, 0]);
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableauFile {
    /// The content.
    pub tableaux: Tableaux,
    /// The format that it was recognised as.
    pub format: TableauFormat,
    /// What was assumed or passed over.
    pub warnings: Vec<Diagnostic>,
    /// How the file was understood.
    pub reading: Reading,
    /// OTSoft's short name for each constraint, which a-priori files use.
    abbreviations: Vec<String>,
}

/// Attested forms: a table of inputs and forms, or a Praat PairDistribution.
///
/// ```
/// let file = fsot::formats::DataFile::new("pasted", b"input,form\npat,pa\n", None)?;
/// assert_eq!((&*file.data[0].form, file.lines[0]), ("pa", 2));
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DataFile {
    /// The content, in the file's order. There is at least one datum.
    pub data: Vec<Datum>,
    /// For each datum, its line or spreadsheet row, from 1.
    pub lines: Vec<usize>,
    /// What was assumed or passed over.
    pub warnings: Vec<Diagnostic>,
    /// How the file was understood.
    pub reading: Reading,
    name: String,
}

impl TableauFile {
    /// Reads the file at `path`, as [`new`](Self::new) does.
    pub fn load(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self> {
        let path = path.as_ref();
        Self::new(&path.display().to_string(), &files::read(path)?, encoding)
    }

    /// Reads a file's `bytes`; its `name` is for messages.
    ///
    /// Unless an `encoding` is named, text that is not Unicode is read as Windows-1252 (Latin-1),
    /// with a warning.
    pub fn new(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        Self::with_roles(name, bytes, encoding, &Roles::default())
    }

    /// As [`new`](Self::new), with the roles of some columns or rows stated.
    pub fn with_roles(
        name: &str,
        bytes: &[u8],
        encoding: Option<&str>,
        roles: &Roles,
    ) -> Result<Self> {
        let mut origin = Origin::new(name, roles);
        let read = match origin.open(bytes, encoding)? {
            Content::Praat(file) => {
                (praat::grammar(&file, &mut origin)?, TableauFormat::Praat, Vec::new())
            }
            Content::Sheets(sheets) => table::read(&sheets, &mut origin)?,
        };
        Ok(Self::assemble(read, origin))
    }

    /// As [`with_roles`](Self::with_roles), for a table that was typed. A program that reads only
    /// such text is spared the code for workbooks, Praat's files and encodings.
    pub fn from_text(name: &str, text: &str, roles: &Roles) -> Result<Self> {
        let mut origin = Origin::new(name, roles);
        let read = table::read(&origin.open_text(text)?, &mut origin)?;
        Ok(Self::assemble(read, origin))
    }

    fn assemble(read: (Tableaux, TableauFormat, Vec<String>), mut origin: Origin) -> Self {
        let (mut tableaux, format, abbreviations) = read;
        origin.warn_of_unmarked(&tableaux);
        let Reading { weights, strategy, .. } = &origin.reading;
        tableaux.weighing.weights = (!weights.is_empty()).then(|| Weights::new(weights.clone()));
        tableaux.weighing.strategy.clone_from(strategy);
        let reading = Reading { format: Some(format), ..origin.reading };
        Self { tableaux, format, warnings: origin.warnings, reading, abbreviations }
    }

    /// Those of the `warnings` that hold under a theory: all but one that the weights are not
    /// used, if the theory uses them.
    pub fn warnings_under(&self, theory: Theory) -> impl Iterator<Item = &Diagnostic> {
        let is_of_weights = |warning: &Diagnostic| {
            ["read as weights, which", "the weights for <"]
                .iter()
                .any(|cause| warning.message.contains(cause))
        };
        self.warnings.iter().filter(move |warning| theory == Theory::Ot || !is_of_weights(warning))
    }

    /// Reads the file at `path`, as [`add_fixed`](Self::add_fixed) does.
    pub fn load_fixed(&mut self, path: impl AsRef<Path>, encoding: Option<&str>) -> Result<()> {
        let path = path.as_ref();
        self.add_fixed(&path.display().to_string(), &files::read(path)?, encoding)
    }

    /// Adds the rankings of an OTSoft a-priori file to the tableaux's `fixed`, or on failure
    /// changes nothing.
    pub fn add_fixed(&mut self, name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<()> {
        let roles = Roles::default();
        let mut origin = Origin::new(name, &roles);
        let sheets = match origin.open(bytes, encoding)? {
            Content::Sheets(sheets) => sheets,
            Content::Praat(_) => Vec::new(),
        };
        self.tableaux.fixed = fixed::read(&sheets, &self.tableaux, &self.abbreviations, &origin)?;
        self.warnings.append(&mut origin.warnings);
        Ok(())
    }

    /// Replaces all frequencies with those of `file`, such as the PairDistribution that goes with
    /// an OTGrammar. Fails, and changes nothing, if a form in it is no candidate here.
    pub fn attest(&mut self, file: &DataFile) -> Result<()> {
        let tableaux = &mut self.tableaux.tableaux;
        let rows = || tableaux.iter().flat_map(|t| t.rows.iter().map(move |row| (t, row)));
        let pairs = || rows().map(|(t, row)| (t.input.clone(), row.form.clone()));
        // Each form's frequency, and its number of rows.
        let mut totals: FxHashMap<_, (f64, usize)> = FxHashMap::default();
        pairs().for_each(|pair| totals.entry(pair).or_default().1 += 1);
        for (datum, &line) in file.data.iter().zip(&file.lines) {
            let mut pair = (datum.input.clone(), datum.form.clone());
            if !totals.contains_key(&pair) && self.format == TableauFormat::Praat {
                pair = (praat::codes::decode(&pair.0), praat::codes::decode(&pair.1));
            }
            if !totals.contains_key(&pair) {
                pair.0 = pair.0.trim_matches('/').to_owned();
            }
            let (total, _) = totals.get_mut(&pair).ok_or_else(|| {
                let (input, form) = (excerpt(&datum.input), excerpt(&datum.form));
                let cause = format!("no tableau has the candidate `{form}` for `{input}`");
                let mut hint = "spell both as in the tableaux, or add the candidate".to_owned();
                if file.could_be_header(line) {
                    hint += &format!("; {}", IF_HEADER.replace("ROW", &line.to_string()));
                }
                let roles = Roles::default();
                Origin::new(&file.name, &roles).error(&format!("line {line}"), cause, &hint)
            })?;
            *total += datum.frequency();
        }
        let frequencies: Vec<_> = pairs().map(|pair| totals[&pair]).collect();
        let rows = tableaux.iter_mut().flat_map(|tableau| &mut tableau.rows);
        for (row, (frequency, sharers)) in rows.zip(frequencies) {
            (row.frequency, row.shares_frequency) = (frequency, sharers > 1);
        }
        Ok(())
    }
}

impl DataFile {
    /// Reads the file at `path`, as [`new`](Self::new) does.
    pub fn load(path: impl AsRef<Path>, encoding: Option<&str>) -> Result<Self> {
        let path = path.as_ref();
        Self::new(&path.display().to_string(), &files::read(path)?, encoding)
    }

    /// Reads a file's `bytes` or pasted text. The arguments are as in [`TableauFile::new`].
    pub fn new(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        Self::with_roles(name, bytes, encoding, &Roles::default())
    }

    /// As [`new`](Self::new), with the roles of some columns or rows stated.
    pub fn with_roles(
        name: &str,
        bytes: &[u8],
        encoding: Option<&str>,
        roles: &Roles,
    ) -> Result<Self> {
        let mut origin = Origin::new(name, roles);
        let entries = match origin.open(bytes, encoding)? {
            Content::Praat(file) => praat::pairs(&file, &mut origin)?,
            Content::Sheets(sheets) => data::read(&sheets, &mut origin)?,
        };
        if entries.is_empty() {
            let hint = "write an input and its form on each line, with a tab between them";
            return Err(origin.error("", "there are no attested forms here", hint));
        }
        let file: Arc<str> = name.into();
        let placed = |Entry { datum, line, frequency }| {
            let mut datum = datum.with_frequency(frequency);
            datum.place = Some((Arc::clone(&file), line));
            (datum, line)
        };
        let (data, lines) = entries.into_iter().map(placed).unzip();
        let Origin { warnings, reading, .. } = origin;
        Ok(Self { data, lines, warnings, reading, name: name.to_owned() })
    }

    /// A warning if the first row may be a header that we do not know: the file has no other,
    /// and `grammar` can make the next datum but not the first.
    pub fn header_warning(&self, grammar: &Grammar) -> Option<Diagnostic> {
        let is_possible = |datum: &Datum| {
            let own = grammar.candidates(&datum.input).and_then(|all| all.with_form(&datum.form));
            own.is_ok_and(|own| !own.is_empty())
        };
        let ([first, next, ..], &line) = (&self.data[..], self.lines.first()?) else { return None };
        if !self.could_be_header(line) || is_possible(first) || !is_possible(next) {
            return None;
        }
        let (input, form) = (excerpt(&first.input), excerpt(&first.form));
        let cause =
            format!("`{input}`, `{form}` may be a header, since the grammar cannot make it");
        let roles = Roles::default();
        let mut origin = Origin::new(&self.name, &roles);
        origin.warn(&format!("row {line}"), cause, &IF_HEADER.replace("ROW", &line.to_string()));
        origin.warnings.pop()
    }

    fn could_be_header(&self, line: usize) -> bool {
        let mut rows = self.reading.rows.iter().skip_while(|(_, role)| *role == RowRole::Comment);
        rows.next().is_some_and(|(rows, role)| *role == RowRole::Data && *rows.start() == line)
    }
}

struct Entry {
    datum: Datum,
    line: usize,
    frequency: f64,
}
