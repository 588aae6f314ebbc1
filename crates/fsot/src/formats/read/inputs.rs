//! Tables of inputs in which the attested forms are optional.

use super::cells::{Content as Cell, Numbers};
use super::headings::Heading;
use super::origin::Content;
use super::sheet::{Sheet, first_column};
use super::{Origin, Roles, data, praat};
use crate::{Diagnostic, Result};

/// Inputs, each with or without an attested form: a word list, a [`DataFile`](super::DataFile),
/// or cells pasted from a spreadsheet with some forms left blank.
///
/// ```
/// let file = fsot::formats::InputFile::new("pasted", b"pat\tpa\nkat\t\n", None)?;
/// assert_eq!(file.inputs, [("pat".into(), Some("pa".into())), ("kat".into(), None)]);
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputFile {
    /// Each input with its form, in the file's order. There is at least one.
    pub inputs: Vec<(String, Option<String>)>,
    /// For each of them, the number in a column of frequencies, or in an unheaded third column.
    pub frequencies: Vec<Option<f64>>,
    /// What was assumed or passed over.
    pub warnings: Vec<Diagnostic>,
}

impl InputFile {
    /// Reads a file's `bytes` or pasted text. The arguments are as in
    /// [`TableauFile::new`](super::TableauFile::new).
    pub fn new(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self> {
        let roles = Roles::default();
        let mut origin = Origin::new(name, &roles);
        let rows = match origin.open(bytes, encoding)? {
            Content::Praat(file) => with_forms(praat::pairs(&file, &mut origin)?),
            Content::Sheets(sheets) => read(&sheets, &mut origin)?,
        };
        Self::assemble(rows, origin)
    }

    /// As [`new`](Self::new), for a list or table of text alone. See
    /// [`TableauFile::from_text`](super::TableauFile::from_text).
    pub fn from_text(name: &str, text: &str) -> Result<Self> {
        let roles = Roles::default();
        let mut origin = Origin::new(name, &roles);
        let rows = read(&origin.open_text(text)?, &mut origin)?;
        Self::assemble(rows, origin)
    }

    fn assemble(rows: Vec<Row>, origin: Origin) -> Result<Self> {
        if rows.is_empty() {
            return Err(origin.error("", "there are no inputs here", "write one on each line"));
        }
        let (inputs, frequencies) = rows.into_iter().unzip();
        Ok(Self { inputs, frequencies, warnings: origin.warnings })
    }
}

/// An input with its form, and its frequency.
type Row = ((String, Option<String>), Option<f64>);

fn with_forms(entries: Vec<super::Entry>) -> Vec<Row> {
    let row = |own: super::Entry| ((own.datum.input, Some(own.datum.form)), Some(own.frequency));
    entries.into_iter().map(row).collect()
}

fn read(sheets: &[Sheet], origin: &mut Origin) -> Result<Vec<Row>> {
    let Some(sheet) = data::choose(sheets, origin) else { return Ok(Vec::new()) };
    let (first, header) = (first_column(&sheet.lines), data::header(&sheet.lines, origin.roles));
    let lone_header = || {
        let mut top = sheet.lines.iter().take(data::MAX_TITLES);
        top.position(|line| Heading::of(line.get(first)) == Heading::Input).map_or(0, |at| at + 1)
    };
    let (start, inputs, forms) = match header {
        Some((index, inputs, forms)) => (index + 1, inputs, forms),
        None => (lone_header(), first, first + 1),
    };
    // Text copied from Markdown comes with its fences.
    let is_comment = |cell: &str| cell.starts_with("//") || cell.starts_with("```");
    let (body, names) = (&sheet.lines[start..], header.map(|(index, ..)| &sheet.lines[index]));
    let is_headed =
        |&(_, cell): &(usize, &str)| matches!(Heading::of(cell), Heading::Frequency(0 | 1));
    let has_numbers = |&column: &usize| {
        names.is_none_or(|names| names.get(column).is_empty())
            && body.iter().any(|line| Cell::of(line.get(column)).is_numeric())
    };
    let headed = names.and_then(|names| names.filled(0).find(is_headed)).map(|(column, _)| column);
    let frequencies = headed.or(Some(forms + 1).filter(has_numbers));
    let numbers = Numbers::new(sheet, body.iter().filter_map(|line| Some(line.get(frequencies?))));
    let mut found: Vec<Row> = Vec::new();
    for line in body.iter().filter(|line| !is_comment(line.get(first))) {
        let fault =
            |column, cause, hint| origin.error(&sheet.place(line.number, column), cause, hint);
        if header.is_none() && line.len() > frequencies.unwrap_or(forms) + 1 {
            let hint = "keep the inputs, the forms and any frequencies, or head the columns `input` and `form`";
            return Err(fault(line.len() - 1, "there are more than two columns", hint));
        }
        let (input, form) = (sheet.text(line, inputs, origin)?, sheet.text(line, forms, origin)?);
        let input = match (input, found.last()) {
            ("", _) if form.is_empty() => continue,
            ("", Some(((above, _), _))) => above.clone(),
            ("", None) => {
                return Err(fault(inputs, "the input is missing", "put it before its form"));
            }
            _ => input.to_owned(),
        };
        let read = |column| numbers.frequency(line.get(column), (line.number, column), origin);
        let frequency = frequencies.filter(|&column| !line.get(column).is_empty()).map(read);
        // Under a header, the other columns may hold anything.
        let frequency = frequency.filter(|own| own.is_ok() || header.is_none()).transpose()?;
        found.push(((input, (!form.is_empty()).then(|| form.to_owned())), frequency));
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String> {
        let inputs = InputFile::new("pasted", text.as_bytes(), None)?.inputs.into_iter();
        Ok(inputs.map(|(input, form)| format!("{input}>{};", form.unwrap_or("?".into()))).collect())
    }

    #[test]
    fn forms_and_headers_are_optional() {
        for (text, inputs) in [
            ("ta LH\r\n\r\nka\r\n", "ta LH>?;ka>?;"),
            ("```\n// a note\nta\n```", "ta>?;"),
            ("My words\nInputs\nta\n", "ta>?;"),
            ("ta\nka\tga\n\tka\n", "ta>?;ka>ga;ka>ka;"),
            ("Title\ngloss;form;input\nsun;da;ta\nmoon;;ka\n", "ta>da;ka>?;"),
        ] {
            assert_eq!(read(text).unwrap(), inputs);
        }
    }

    #[test]
    fn frequencies_are_headed_or_third() {
        for text in ["ta\tda\t3\n\tta\t0.5\nka", "n;input;form;count\n1;ta;da;3\n2;;ta;0,5\n3;ka"] {
            let file = InputFile::new("pasted", text.as_bytes(), None).unwrap();
            assert_eq!(file.frequencies, [Some(3.0), Some(0.5), None]);
        }
    }

    #[test]
    fn what_is_unclear_is_refused() {
        for (text, cause) in [
            ("ta\tda\tsun", "row 1, column 3: there are more than two columns"),
            ("\tda\nka\tga", "row 1, column 1: the input is missing"),
            ("input\tform\n", "there are no inputs here"),
        ] {
            assert!(read(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
