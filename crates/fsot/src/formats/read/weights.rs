//! Tables of constraints with numbers: their weights, or priors on their weights.

use serde_json::Value;

use super::cells::{Content, Numbers};
use super::headings::is_label;
use super::origin::{self, Origin};
use super::sheet::{Line, Sheet, first_column};
use super::{MAX_CONSTRAINTS, Roles};
use crate::analysis::Prior;
use crate::base::IndexMap;
use crate::base::decimal::Decimal;
use crate::base::text::{clean, excerpt};
use crate::{Diagnostic, Result, Theory, Weights, files};

const WEIGHTS: &str = "write a constraint and its weight on each line, with a tab between them";
const PRIORS: &str = "write a constraint, its mu and its sigma on each line, under those headings";
const NAME_HEADINGS: &str = "constraint constraintname name";
const WEIGHT_HEADINGS: &str = "weight constraintweight rankingvalue ranking value estimate w x";
const MU_HEADINGS: &str = "mu μ µ mean";
const SIGMA_HEADINGS: &str = "sigma σ sd standarddeviation";
const VARIANCE_HEADINGS: &str = "variance sigma2 sigma² σ2 σ² sigmasquared";

/// Weights from a table of names and numbers, the JSON of [`Fit`](crate::analysis::Fit), or the
/// output of the MaxEnt Grammar Tool.
///
/// ```
/// let file = fsot::formats::WeightsFile::new("w.csv", b"Constraint;Weight\nMax;1,5\n", None)?;
/// assert_eq!(file.weights.to_string(), "Max 1.5");
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WeightsFile {
    /// The content. As text, it suits [`Source::with_weights`](crate::analysis::Source::with_weights).
    pub weights: Weights,
    /// The theory that they were learned for, if the file says.
    pub theory: Option<Theory>,
    /// What was assumed or passed over.
    pub warnings: Vec<Diagnostic>,
}

/// Priors from a table of constraints, μ and σ, as maxent.ot has it. Without headings it is the
/// MaxEnt Grammar Tool's constraint file, whose third column is 2σ².
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PriorFile {
    /// The content, in the file's order.
    pub priors: Vec<Prior>,
    /// What was assumed or passed over.
    pub warnings: Vec<Diagnostic>,
}

impl WeightsFile {
    /// Reads a file's `bytes`. The arguments are as in [`TableauFile::new`](super::TableauFile::new).
    pub fn new(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        let roles = Roles::default();
        let mut origin = Origin::new(name, &roles);
        let json = files::decode(bytes, encoding).ok().filter(|text| {
            text.trim_start()
                .strip_prefix('{')
                .is_some_and(|rest| rest.trim_start().starts_with('"'))
        });
        let (weights, theory) = match json {
            Some(text) => from_json(&text, &origin)?,
            None => {
                let sheet = sheet(bytes, encoding, WEIGHTS, &mut origin)?;
                let table = Table::read(&sheet, &[WEIGHT_HEADINGS], WEIGHTS, &mut origin)?;
                let rows = table.rows.into_iter().map(|(name, mut own)| (name, own.remove(0)));
                (Weights::new(rows), None)
            }
        };
        Ok(Self { weights, theory, warnings: origin.warnings })
    }
}

impl PriorFile {
    /// Reads a file's `bytes`. The arguments are as in [`TableauFile::new`](super::TableauFile::new).
    pub fn new(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        let roles = Roles::default();
        let mut origin = Origin::new(name, &roles);
        let sheet = sheet(bytes, encoding, PRIORS, &mut origin)?;
        let spreads = format!("{SIGMA_HEADINGS} {VARIANCE_HEADINGS}");
        let table = Table::read(&sheet, &[MU_HEADINGS, &spreads], PRIORS, &mut origin)?;
        let sigma: fn(f64) -> f64 = match table.headings[1] {
            heading if is_label(heading, SIGMA_HEADINGS) => |sigma| sigma,
            heading if is_label(heading, VARIANCE_HEADINGS) => f64::sqrt,
            _ => {
                let cause = "the third column is read as the MaxEnt Grammar Tool uses it: as 2σ²";
                origin.warn(
                    "",
                    cause,
                    "if it is σ, as in maxent.ot, head the columns `constraint`, `mu` and `sigma`",
                );
                |spread| (spread / 2.0).sqrt()
            }
        };
        let prior = |(name, own): (String, Vec<Decimal>)| match own[1].to_f64() {
            spread if spread > 0.0 => Ok(Prior::new(name, own[0].to_f64(), sigma(spread))),
            _ => {
                let cause = format!("the prior for `{}` has the spread {}", excerpt(&name), own[1]);
                Err(origin.error("", cause, "write a number above 0"))
            }
        };
        let priors = table.rows.into_iter().map(prior).collect::<Result<_>>()?;
        Ok(Self { priors, warnings: origin.warnings })
    }
}

fn from_json(text: &str, origin: &Origin) -> Result<(Weights, Option<Theory>)> {
    let hint = "give the file that `fsot learn --format json` writes";
    let json: Value = serde_json::from_str(text)
        .map_err(|cause| origin.error("", format!("this is not JSON: {cause}"), hint))?;
    let weights = json.get("weights").unwrap_or(&json).as_object().filter(|own| !own.is_empty());
    let weights = weights.ok_or_else(|| origin.error("", "there are no weights here", hint))?;
    origin.within(weights.len(), MAX_CONSTRAINTS, "constraints")?;
    let entry = |(name, value): (&String, &Value)| {
        let number =
            Decimal::parse(&value.as_str().map_or_else(|| value.to_string(), str::to_owned));
        let cause = || format!("the weight of `{}` is not a number", excerpt(name));
        Ok((clean(name).into_owned(), number.ok_or_else(|| origin.error("", cause(), hint))?))
    };
    let theory = json["theory"].as_str().and_then(|name| name.parse().ok());
    Ok((Weights::new(weights.iter().map(entry).collect::<Result<Vec<_>>>()?), theory))
}

/// The first sheet, with a constraint in each row.
fn sheet(bytes: &[u8], encoding: Option<&str>, layout: &str, origin: &mut Origin) -> Result<Sheet> {
    let origin::Content::Sheets(sheets) = origin.open(bytes, encoding)? else {
        let hint = "a Praat grammar brings its own weights: give it as the tableau file";
        return Err(origin.error("", "this is a file of Praat's, not a table", hint));
    };
    let is_one_of_several = sheets.len() > 1;
    let mut sheet =
        sheets.into_iter().next().ok_or_else(|| origin.error("", "this is empty", layout))?;
    if let Some(name) = sheet.name.as_ref().filter(|_| is_one_of_several) {
        let cause = format!("there are several sheets, and only `{name}` was read");
        origin.warn("", cause, "to read another, move it to the front");
    }
    let mut lines = std::mem::take(&mut sheet.lines);
    lines.retain(|line| !line.get(0).starts_with("//") && !line.get(0).starts_with("```"));
    let is_all_numbers =
        |line: &Line| !line.has_words(line.filled(0).next().map_or(0, |own| own.0 + 1));
    if let Some(at) = lines.iter().position(|line| line.get(0).starts_with("|weights|")) {
        // The MaxEnt Grammar Tool prints each prior after the name.
        for line in &lines[at + 1..] {
            let Some((name, _)) = line.get(0).rsplit_once(" (mu=") else { break };
            sheet.push(line.number, [name, line.get(1)].into_iter(), origin)?;
        }
    } else if sheet.separator.is_none() && sheet.name.is_none() {
        for line in &lines {
            sheet.push(line.number, line.get(0).split_whitespace(), origin)?;
        }
    } else if let [.., names, numbers] = &lines[..]
        && layout == WEIGHTS
        && lines.iter().filter(|line| line.has_numbers(0)).count() == 1
        && is_all_numbers(numbers)
        && numbers.filled(0).filter(|(_, cell)| Content::of(cell).is_numeric()).count() > 1
        && !names.filled(0).any(|(c, cell)| is_label(cell, "weight") && is_number(numbers.get(c)))
    {
        // The names stand in a row, above their weights.
        let is_corner =
            |column| column == first_column([names, numbers]) && !is_number(numbers.get(column));
        for (column, name) in names.filled(0).filter(|&(column, _)| !is_corner(column)) {
            sheet.push(numbers.number, [name, numbers.get(column)].into_iter(), origin)?;
        }
    } else {
        sheet.lines = lines;
    }
    Ok(sheet)
}

fn is_number(cell: &str) -> bool {
    matches!(Content::of(cell), Content::Count | Content::Number)
}

struct Table<'a> {
    /// Those of the columns that were read, or blanks.
    headings: Vec<&'a str>,
    /// Each name with its numbers, at least one row.
    rows: IndexMap<String, Vec<Decimal>>,
}

impl<'a> Table<'a> {
    /// Reads a column of numbers for each list of headings in `wanted`.
    fn read(sheet: &'a Sheet, wanted: &[&str], layout: &str, origin: &mut Origin) -> Result<Self> {
        let find = |line: &Line, headings| {
            line.filled(0).find(|(_, cell)| is_label(cell, headings)).map(|own| own.0)
        };
        let is_data =
            |line: &Line| line.len() > 1 && line.filled(0).any(|(_, cell)| is_number(cell));
        let none = || origin.error("", "no constraint has a number here", layout);
        let above = &sheet.lines[..sheet.lines.iter().position(is_data).ok_or_else(none)?];
        let is_header =
            |line: &Line| line.len() > 1 && wanted.iter().any(|own| find(line, own).is_some());
        let (titles, header) = match above.iter().rposition(is_header) {
            Some(at) => (&above[..at], Some(&above[at])),
            None => (above, None),
        };
        let body = &sheet.lines[titles.len() + usize::from(header.is_some())..];
        origin.within(body.len(), MAX_CONSTRAINTS, "constraints")?;
        for line in titles {
            origin.warn(
                &sheet.row(line.number),
                format!("passed over as a title: `{}`", line.start()),
                layout,
            );
        }
        let headed = |headings| header.and_then(|line| find(line, headings));
        let names = headed(NAME_HEADINGS).unwrap_or_else(|| first_column(body));
        let mut others = body[0].filled(names + 1).map(|(column, _)| column);
        let mut columns = Vec::new();
        for (headings, next) in wanted.iter().zip(names + 1..) {
            let by_place = others.next().unwrap_or(next);
            columns.push(headed(headings).filter(|&column| column != names).unwrap_or(by_place));
        }
        if let (None, Some(column)) =
            (header, others.find(|&column| is_number(body[0].get(column))))
        {
            return Err(origin.error(
                &sheet.place(body[0].number, column),
                "this is a number too many",
                layout,
            ));
        }
        let numbers =
            Numbers::new(sheet, body.iter().flat_map(|line| columns.iter().map(|&c| line.get(c))));
        let mut rows = IndexMap::default();
        for line in body {
            let name = sheet.text(line, names, origin)?;
            let number = |&column: &usize| {
                numbers.decimal(line.get(column), (line.number, column), layout, origin)
            };
            let own = columns.iter().map(number).collect::<Result<_>>()?;
            let place = sheet.place(line.number, names);
            if name.is_empty() {
                return Err(origin.error(&place, "the constraint is missing", layout));
            } else if rows.insert(name.to_owned(), own).is_some() {
                return Err(origin.error(
                    &place,
                    format!("`{}` comes twice", excerpt(name)),
                    "keep one",
                ));
            }
        }
        let headings = columns.iter().map(|&column| header.map_or("", |line| line.get(column)));
        Ok(Self { headings: headings.collect(), rows })
    }
}
