//! Tableaux as they are printed: who wins, which marks are fatal, and which cells are shaded.

use super::pool::{contending, pooled};
use super::tableau::{Tableau, Tableaux};
use crate::{Limits, Order, Result, Violations};

/// Tableaux evaluated under their ranking, ready to [`render`](Self::render).
///
/// - A row wins if some total order that fits the ranking makes it best.
/// - A mark is fatal if the row cannot survive it, even when every constraint that does the row
///   no harm is ranked as high as it may be. Unranked constraints may each have one.
/// - A cell is shaded if, in every total order that fits, its row's fate is settled above it.
///
/// Without a ranking nothing is fatal or shaded, and the attested rows are shown as winners.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) columns: Vec<Column>,
    pub(crate) tables: Vec<Table>,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) name: String,
    /// Whether the column to its left is unranked with it.
    pub(crate) is_dashed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) input: String,
    pub(crate) lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) form: String,
    pub(crate) is_winner: bool,
    pub(crate) is_attested: bool,
    pub(crate) cells: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) marks: u64,
    /// Which mark is fatal, from 1.
    pub(crate) fatal: Option<u64>,
    pub(crate) is_shaded: bool,
    /// `W` or `L`, in a comparative tableau.
    pub(crate) letter: Option<char>,
}

impl Layout {
    /// Evaluates `tableaux` under their own `ranking`, which may be partial or pooled.
    ///
    /// Constraints that the ranking omits are left out. Fails if it names an unknown one.
    pub fn new(tableaux: &Tableaux) -> Result<Self> {
        tableaux.check_shape()?;
        let (names, pools, order) = match &tableaux.ranking {
            Some(ranking) => (ranking.names(), tableaux.ranked_columns(ranking)?, ranking.order()),
            None => (
                tableaux.names().into_iter().map(str::to_owned).collect(),
                (0..tableaux.constraints.len()).map(|column| vec![column]).collect(),
                &tableaux.fixed,
            ),
        };
        let column = |(c, name): (usize, String)| Column {
            name,
            is_dashed: c > 0 && !order.dominates(c - 1, c),
        };
        let ranked = tableaux.ranking.is_some().then_some(order);
        let tables = tableaux.tableaux.iter().map(|tableau| Table::new(tableau, &pools, ranked));
        Ok(Self {
            columns: names.into_iter().enumerate().map(column).collect(),
            tables: tables.collect::<Result<_>>()?,
        })
    }

    /// The comparative form. The attested row, or else the first winner, moves to the top; in
    /// the other rows `W` marks a constraint that prefers it, and `L` one that prefers that row.
    #[must_use]
    pub fn comparative(mut self) -> Self {
        self.tables.iter_mut().for_each(Table::compare);
        self
    }
}

impl Table {
    fn new(tableau: &Tableau, pools: &[Vec<usize>], order: Option<&Order>) -> Result<Self> {
        let rows = tableau.rows.iter().map(|row| pooled(&row.violations, pools));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let winners = order.map(|order| contending(rows.iter(), order, &Limits::default()));
        let winners = winners.transpose()?.unwrap_or_default();
        let attested = tableau.attested();
        let line = |(index, marks): (usize, &Violations)| {
            let is_attested = attested.binary_search(&index).is_ok();
            let mut line = Line {
                form: tableau.rows[index].form.clone(),
                is_winner: order.map_or(is_attested, |_| winners.binary_search(&marks).is_ok()),
                is_attested,
                cells: marks.iter().map(|&marks| Cell { marks, ..Cell::default() }).collect(),
            };
            match order {
                Some(order) if line.is_winner => shade_winner(&mut line.cells, index, &rows, order),
                Some(order) => mark_loser(&mut line.cells, winners.clone(), order),
                None => {}
            }
            line
        };
        Ok(Self {
            input: tableau.input.clone(),
            lines: rows.iter().enumerate().map(line).collect(),
        })
    }

    fn compare(&mut self) {
        let merit = |line: &Line| (line.is_attested, line.is_winner);
        let best = self.lines.iter().map(merit).max().filter(|&best| best != (false, false));
        let top = self.lines.iter().position(|line| Some(merit(line)) == best);
        self.lines[..top.map_or(0, |top| top + 1)].rotate_right(usize::from(top.is_some()));
        let standard = top.map(|_| self.lines[0].cells.clone()).unwrap_or_default();
        for line in &mut self.lines {
            for (cell, standard) in line.cells.iter_mut().zip(&standard) {
                let letter = if standard.marks < cell.marks { 'W' } else { 'L' };
                let letter = (standard.marks != cell.marks).then_some(letter);
                *cell = Cell { marks: cell.marks, letter, ..Cell::default() };
            }
        }
    }
}

/// Takes the loser as far as it can go, and marks what stops it. Columns come after all that
/// dominate them.
fn mark_loser(cells: &mut [Cell], mut rivals: Vec<&Violations>, order: &Order) {
    let mut passed = vec![false; cells.len()];
    let is_next =
        |c: usize, passed: &[bool]| !passed[c] && order.above(c).iter().all(|&h| passed[h]);
    let fewest = |c: usize, rivals: &[&Violations]| rivals.iter().map(|rival| rival[c]).min();
    while let Some(c) = (0..cells.len())
        .find(|&c| is_next(c, &passed) && fewest(c, &rivals) >= Some(cells[c].marks))
    {
        passed[c] = true;
        rivals.retain(|rival| rival[c] == cells[c].marks);
    }
    for (c, cell) in cells.iter_mut().enumerate().filter(|&(c, _)| !passed[c]) {
        if is_next(c, &passed) {
            cell.fatal = fewest(c, &rivals).map(|allowed| allowed + 1);
        } else {
            cell.is_shaded = true;
        }
    }
}

/// Shades a winner's cells where it has parted from every other row.
fn shade_winner(cells: &mut [Cell], index: usize, rows: &[Violations], order: &Order) {
    let others = || rows[..index].iter().chain(&rows[index + 1..]);
    for (c, cell) in cells.iter_mut().enumerate() {
        let has_parted =
            |other: &Violations| order.above(c).iter().any(|&h| other[h] != rows[index][h]);
        cell.is_shaded = rows.len() > 1 && others().all(has_parted);
    }
}
