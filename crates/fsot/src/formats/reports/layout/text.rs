//! Tableaux for a terminal.

use unicode_width::UnicodeWidthStr;

use super::abbreviate::{Heading, headings};
use crate::analysis::Layout;
use crate::analysis::layout::{Column, Role, Table};

/// A brief tableau is made to fit this many columns.
const WIDTH: usize = 100;
/// The letters kept of each word in a constraint's name, and the spaces beside a cell's text, from
/// the most legible to the narrowest.
const STYLES: [(usize, usize); 7] =
    [(usize::MAX, 2), (5, 2), (4, 2), (4, 0), (3, 0), (2, 0), (1, 0)];
/// The style of a tableau that is too wide in any, and so is wrapped.
const WRAPPED: (usize, usize) = (3, 0);

/// A tableau's texts, measured.
struct Grid<'a> {
    table: &'a Table,
    /// Each row's sign and form, and any more lines for forms that tie with it.
    labels: Vec<Vec<String>>,
    corner: String,
    label_width: usize,
    headings: Vec<Heading>,
    widths: Vec<usize>,
}

pub(super) fn table(layout: &Layout, table: &Table) -> String {
    if table.omitted.is_none() {
        return Grid::new(layout, table, STYLES[0]).panel(0..table.columns.len())
            + &wrap(layout.notes(table));
    }
    let mut grids = STYLES.iter().map(|&style| Grid::new(layout, table, style));
    let grid = grids.find(|grid| grid.panels().len() == 1);
    let grid = grid.unwrap_or_else(|| Grid::new(layout, table, WRAPPED));
    let panels = Vec::from_iter(grid.panels().into_iter().map(|columns| grid.panel(columns)));
    let key =
        grid.headings.iter().zip(&*table.columns).filter_map(|(short, full)| short.key(&full.name));
    let key = Vec::from_iter(key);
    let key = (!key.is_empty()).then(|| format!("Key: {}.", key.join("; ")));
    panels.join("\n") + &wrap(key.into_iter().chain(layout.notes(table)))
}

/// Each paragraph in lines that fit, broken only at its ordinary spaces.
fn wrap(paragraphs: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    for paragraph in paragraphs {
        let mut used = 0;
        let options_kept =
            paragraph.replace("--rows ", "--rows\u{a0}").replace(" ...", "\u{a0}...");
        for word in options_kept.split(' ') {
            if used > 0 {
                let fits = used + 1 + word.width() <= WIDTH;
                text.push(if fits { ' ' } else { '\n' });
                used = if fits { used + 1 } else { 0 };
            }
            text.push_str(word);
            used += word.width();
        }
        text.push('\n');
    }
    text.replace('\u{a0}', " ")
}

fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

impl<'a> Grid<'a> {
    fn new(layout: &Layout, table: &'a Table, (letters, padding): (usize, usize)) -> Self {
        let signs = Vec::from_iter((0..table.lines.len()).map(|row| layout.sign(table, row)));
        let sign_width = signs.iter().map(|sign| sign.width()).fold(1, usize::max);
        let label = |sign: &str, text: &str| format!("{} {text}", padded(sign, sign_width));
        let labels = Vec::from_iter(table.lines.iter().zip(&signs).map(|(line, sign)| {
            let signs = std::iter::once(sign.as_str()).chain(std::iter::repeat(""));
            Vec::from_iter(signs.zip(line.label_parts()).map(|(sign, text)| label(sign, &text)))
        }));
        let corner = label("", &table.heading());
        let headings = headings(table.columns.iter().map(|column| &*column.name), letters);
        let widest = |(column, heading): (&Column, &Heading)| {
            let cells = table.lines.iter().map(|line| line.cells[column.index].text().width());
            padding + cells.chain(heading.lines.iter().map(|line| line.width())).fold(0, usize::max)
        };
        let widths = table.columns.iter().zip(&headings).map(widest).collect();
        let label_width =
            labels.iter().flatten().map(|label| label.width()).fold(corner.width(), usize::max);
        Self { table, labels, corner, label_width, headings, widths }
    }

    /// The columns in runs that each fit, and have at least one.
    fn panels(&self) -> Vec<std::ops::Range<usize>> {
        let (mut panels, mut start, mut used) = (Vec::new(), 0, 0);
        for (at, width) in self.widths.iter().enumerate() {
            if at > start && self.label_width + 2 + used + width + 1 > WIDTH {
                panels.push(start..at);
                (start, used) = (at, 0);
            }
            used += width + 1;
        }
        panels.push(start..self.widths.len());
        panels
    }

    fn panel(&self, columns: std::ops::Range<usize>) -> String {
        let draw = |label: &str, cell: &dyn Fn(usize) -> (String, bool)| {
            let mut row = padded(label, self.label_width + 1);
            for at in columns.clone() {
                let (text, is_shaded) = cell(at);
                let (fill, room) =
                    (if is_shaded { "░" } else { " " }, self.widths[at] - text.width());
                row.push(if self.table.columns[at].is_dashed { '┆' } else { '│' });
                row.extend([fill.repeat(room / 2), text, fill.repeat(room - room / 2)]);
            }
            row + "│\n"
        };
        let mut text = String::new();
        for line in 0..columns.clone().map(|at| self.headings[at].lines.len()).fold(1, usize::max) {
            let heading =
                |at: usize| (self.headings[at].lines.get(line).cloned().unwrap_or_default(), false);
            text += &draw(if line == 0 { &self.corner } else { "" }, &heading);
        }
        let widths = std::iter::once(self.label_width + 1)
            .chain(self.widths[columns.clone()].iter().copied());
        let mut rule =
            Some(Vec::from_iter(widths.map(|width| "─".repeat(width))).join("┼") + "┤\n");
        for (line, labels) in self.table.lines.iter().zip(&self.labels) {
            text.extend(rule.take_if(|_| line.role != Role::Weights));
            for (part, label) in labels.iter().enumerate() {
                text += &draw(label, &|at| {
                    let cell = &line.cells[self.table.columns[at].index];
                    (if part == 0 { cell.text() } else { String::new() }, cell.is_shaded)
                });
            }
        }
        text + &rule.unwrap_or_default()
    }
}
