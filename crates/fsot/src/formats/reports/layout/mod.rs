//! Prints a [`Layout`]: for a spreadsheet here, for a terminal in `text`, and for documents in `markup`
//! and `latex`.

mod abbreviate;
mod json;
mod labels;
mod latex;
mod markup;
mod scores;
mod text;
mod tipa;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder};

use crate::Result;
use crate::analysis::Layout;
use crate::analysis::layout::{Line, Role, Table};
use crate::formats::LayoutFormat;
use crate::formats::escape::{printable, visible};
use crate::formats::spreadsheet::{self, Workbook};

const SHADE: u32 = 0xd9d9d9;

impl Layout {
    /// The content of a whole file in `format`; UTF-8 unless it is a workbook.
    ///
    /// Fails if a workbook would pass Excel's limits, or if pdfLaTeX cannot set a character.
    pub fn render(&self, format: LayoutFormat) -> Result<Vec<u8>> {
        let text = match format {
            LayoutFormat::Text => self.to_text(),
            LayoutFormat::Html => markup::html_page(&self.to_html()),
            LayoutFormat::Latex => latex::document(&self.with_scores())?,
            LayoutFormat::Pdflatex => latex::fragment(&self.with_scores())?,
            LayoutFormat::Typst => markup::typst(&self.with_scores()),
            LayoutFormat::Markdown => markup::markdown(&self.with_scores()),
            LayoutFormat::Csv => self.with_scores().to_csv(),
            LayoutFormat::Json => return Ok(json::line(self)),
            LayoutFormat::Xlsx => return self.with_scores().to_xlsx(),
        };
        Ok(text.into_bytes())
    }

    /// The tableaux for a terminal, with `┆` between unranked constraints and `░` for shading.
    /// Brief ones are abbreviated or wrapped to fit 100 columns.
    pub fn to_text(&self) -> String {
        let scored = self.with_scores();
        scored.each_table(|table| text::table(&scored, table))
    }

    /// The tableaux as HTML tables that carry their own styles, to go inside a page.
    pub fn to_html(&self) -> String {
        let scored = self.with_scores();
        scored.each_table(|table| markup::html_table(&scored, table))
    }

    fn each_table(&self, render: impl Fn(&Table) -> String) -> String {
        self.tables.iter().map(render).collect::<Vec<_>>().join("\n")
    }

    /// All the tableaux as one table, so that it can be sorted and filtered.
    fn to_csv(&self) -> String {
        let columns = self.shown_anywhere();
        let names = columns.iter().map(|column| printable(&column.name));
        let mut lines = self.tables.iter().flat_map(|table| &table.lines);
        let hidden = lines.any(|line| line.hidden.is_some()).then_some("hidden");
        let start = ["input", "candidate"].into_iter().chain(hidden).chain(["winner"]);
        let mut rows = vec![start.map(String::from).chain(names).collect()];
        let mut has_weights = false;
        for table in &self.tables {
            let is_new = |line: &&Line| {
                line.role != Role::Weights || !std::mem::replace(&mut has_weights, true)
            };
            for line in table.lines.iter().filter(is_new) {
                let input = if line.role == Role::Weights { "" } else { &table.input };
                let form = match hidden {
                    Some(_) => vec![
                        printable(visible(&line.form)),
                        printable(line.hidden.as_deref().unwrap_or("")),
                    ],
                    None => vec![line.label()],
                };
                let start =
                    [printable(input)].into_iter().chain(form).chain([line.sign().to_owned()]);
                let cells = columns.iter().map(|column| line.cells[column.index].text());
                rows.push(start.chain(cells).collect());
            }
        }
        // Without a byte-order mark, Excel reads UTF-8 as a local code page.
        format!("\u{feff}{}", spreadsheet::csv(rows))
    }

    fn to_xlsx(&self) -> Result<Vec<u8>> {
        let ruled = Format::new().set_border(FormatBorder::Thin);
        let sides = |table: &Table, c: usize| {
            let border =
                |c| if table.is_dashed(c) { FormatBorder::Dashed } else { FormatBorder::Thin };
            let centred = ruled.clone().set_align(FormatAlign::Center);
            centred.set_border_left(border(c)).set_border_right(border(c + 1))
        };
        let for_signs = ruled.clone().set_border_right(FormatBorder::None);
        let for_forms = ruled.clone().set_border_left(FormatBorder::None);
        let mut workbook = Workbook::new();
        let mut row = 0;
        for table in &self.tables {
            workbook.text(row, 0, "", &for_signs)?;
            workbook.text(row, 1, &table.heading(), &for_forms.clone().set_bold())?;
            for (c, column) in table.columns.iter().enumerate() {
                workbook.text(row, c + 2, &printable(&column.name), &sides(table, c).set_bold())?;
            }
            for ((index, line), row) in table.lines.iter().enumerate().zip(row + 1..) {
                workbook.text(row, 0, &self.sign(table, index), &for_signs)?;
                workbook.text(row, 1, &line.label(), &for_forms)?;
                for (c, cell) in table.cells(line).enumerate() {
                    let format = if cell.is_shaded {
                        sides(table, c).set_background_color(SHADE)
                    } else {
                        sides(table, c)
                    };
                    match cell.text().parse().ok().filter(|_| self.is_weighed()) {
                        Some(number) => workbook.number(row, c + 2, number, &format)?,
                        None => workbook.text(row, c + 2, &cell.text(), &format)?,
                    }
                }
            }
            row += table.lines.len() + 2;
        }
        workbook.finish()
    }
}
