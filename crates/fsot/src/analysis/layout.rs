//! Tableaux as they are printed: who wins, which marks are fatal, and which cells are shaded.

use std::borrow::Cow;
use std::sync::Arc;

use super::derivational::Caption;
use super::pool::contending;
use super::select::Selection;
use super::tableau::{Row, Tableau, Tableaux};
use super::weighted::scores::{Chance, Chances};
use crate::automata::Count;
use crate::base::IndexSet;
use crate::base::decimal::Decimal;
use crate::base::ranking::named_places;
use crate::{Constraint, Limits, Order, Result, Theory, Violations};

/// Tableaux evaluated under their ranking, ready to [`render`](Self::render).
///
/// - A row wins if some total order that fits the ranking makes it best.
/// - A mark is fatal if the row cannot survive it, even when every constraint that does the row
///   no harm is ranked as high as it may be. Unranked constraints may each have one.
/// - A cell is shaded if, in every total order that fits, its row's fate is settled above it.
///
/// Without a ranking nothing is fatal or shaded, and the attested rows are shown as winners.
/// Under weights, the rows with the greatest harmony win, or else the most probable.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) columns: Arc<[Column]>,
    pub(crate) tables: Vec<Table>,
    pub(crate) is_lettered: bool,
    pub(crate) has_notes: bool,
    pub(crate) theory: Theory,
    /// For each column, if the theory has any.
    pub(crate) weights: Vec<Decimal>,
    pub(crate) has_small_capitals: bool,
    pub(super) order: Order,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// Its place among all the columns, and so among a line's cells.
    pub(crate) index: usize,
    pub(crate) name: String,
    /// Whether the column to its left is unranked with it.
    pub(crate) is_dashed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) input: String,
    pub(crate) lines: Vec<Line>,
    /// The columns that are shown.
    pub(crate) columns: Arc<[Column]>,
    /// If it is brief, the number of losers that found no room.
    pub(crate) omitted: Option<usize>,
    pub(crate) chances: Option<Chances>,
    /// With steps or strata.
    pub(crate) caption: Option<Arc<Caption>>,
}

/// What a printed line is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Role {
    #[default]
    Candidate,
    Weights,
    Others,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Line {
    pub(crate) role: Role,
    pub(crate) form: String,
    /// The hidden structure that a file gives it.
    pub(crate) hidden: Option<String>,
    /// In a brief tableau: other forms with the same marks, the number of all the candidates that
    /// have them, and what tells the line from another that prints alike.
    pub(crate) tied: Vec<String>,
    pub(crate) count: Option<Count>,
    pub(crate) structure: Option<String>,
    pub(crate) is_winner: bool,
    pub(crate) is_attested: bool,
    pub(crate) cells: Vec<Cell>,
    pub(crate) harmony: Option<Decimal>,
    pub(crate) chance: Option<Chance>,
    /// In a serial grammar, what made it.
    pub(crate) operation: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) marks: u64,
    /// What `marks` stands for, in a column with negative or decimal marks.
    pub(crate) value: Option<Arc<Decimal>>,
    /// What `marks` stands for in a directional column: the marks on each place.
    pub(crate) places: Option<Arc<[u64]>>,
    /// A number to print in place of marks.
    pub(crate) figure: Option<Arc<String>>,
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
        let (constraints, all, order) = match &tableaux.ranking {
            Some(ranking) => {
                let pools = tableaux.ranked_columns(ranking)?;
                let (constraints, all) = tableaux.pooled(&pools, ranking.names())?;
                (constraints, Cow::Owned(all), ranking.order())
            }
            None => (tableaux.constraints.clone(), Cow::from(&tableaux.tableaux), &tableaux.fixed),
        };
        let (is_weighed, count) = (tableaux.weighing.theory.is_harmonic(), constraints.len());
        // Weights leave no constraints unranked.
        let mut chain = Order::unranked(count);
        (1..count).filter(|_| is_weighed).for_each(|c| _ = chain.insert(c - 1, c));
        let order = if is_weighed { &chain } else { order };
        let column = |(c, constraint): (usize, &Constraint)| Column {
            index: c,
            name: constraint.name.clone(),
            is_dashed: c > 0 && !order.dominates(c - 1, c),
        };
        let ranked = (tableaux.ranking.is_some() && !is_weighed).then_some(order);
        let columns: Arc<[Column]> = constraints.iter().enumerate().map(column).collect();
        let tables = all.iter().map(|tableau| Table::new(tableau, &columns, &constraints, ranked));
        let tables = tables.collect::<Result<_>>()?;
        let mut layout = Self {
            columns,
            tables,
            is_lettered: false,
            has_notes: true,
            has_small_capitals: false,
            order: order.clone(),
            theory: Theory::Ot,
            weights: Vec::new(),
        };
        layout.add_places(&tableaux.constraints);
        if tableaux.weighing.in_use().is_some() {
            layout.weigh(&constraints, &tableaux.weighing)?;
        }
        Ok(layout)
    }

    /// Shows just the constraints named in a list such as `Max, Dep`, in the ranking's order.
    /// `...` stands for all of them.
    pub fn with_columns(mut self, names: &str) -> Result<Self> {
        let mut known = IndexSet::from_iter(self.columns.iter().map(|own| own.name.clone()));
        for table in self.tables.iter().filter(|table| table.caption.is_some()) {
            known.extend(self.columns.iter().map(|own| table.bare(&own.name).to_owned()));
        }
        let places = named_places(names, &Vec::from_iter(known.iter().cloned()))?;
        let is_named = |name: &str| places.iter().any(|&place| known[place] == name);
        for at in 0..self.tables.len() {
            let (table, name) = (&self.tables[at], |c: usize| &self.columns[c].name);
            self.tables[at].columns =
                self.columns_for(table, |c| is_named(name(c)) || is_named(table.bare(name(c))));
        }
        Ok(self)
    }

    /// Letters the rows of each tableau: a, b, c.
    #[must_use]
    pub fn lettered(self) -> Self {
        Self { is_lettered: true, ..self }
    }

    /// Leaves off the lines below a tableau that explain its counts and say what is left out.
    #[must_use]
    pub fn without_notes(self) -> Self {
        Self { has_notes: false, ..self }
    }

    /// The columns that some tableau shows.
    pub(crate) fn shown_anywhere(&self) -> Arc<[Column]> {
        let shows = |table: &Table, c| table.columns.iter().any(|column| column.index == c);
        self.some_columns(|c| {
            self.tables.is_empty() || self.tables.iter().any(|table| shows(table, c))
        })
    }

    pub(super) fn some_columns(&self, is_shown: impl Fn(usize) -> bool) -> Arc<[Column]> {
        let mut left = None;
        let shown = self.columns.iter().filter(|column| is_shown(column.index)).map(|column| {
            let is_unranked = |left| !self.order.dominates(left, column.index);
            Column {
                is_dashed: left.replace(column.index).is_some_and(is_unranked),
                ..column.clone()
            }
        });
        shown.collect()
    }

    /// The comparative form. The attested row, or else the first winner, moves to the top; in
    /// the other rows `W` marks a constraint that prefers it, and `L` one that prefers that row.
    #[must_use]
    pub fn comparative(mut self) -> Self {
        self.tables.iter_mut().for_each(Table::compare);
        self
    }
}

impl Selection {
    /// The tableaux as [`Layout::new`] evaluates them. In brief ones, rows with the same marks
    /// become one that says how many candidates it stands for, and empty columns are left out.
    pub fn layout(&self) -> Result<Layout> {
        if let Some(captions) = &self.captions {
            return self.layout_by_level(captions);
        }
        self.tableaux.weighing.check(&self.tableaux.constraints)?;
        let mut layout = if self.abridged.is_empty() {
            Layout::new(&self.tableaux)?
        } else {
            self.brief_layout()?
        };
        for table in &mut layout.tables {
            self.chances.get(&table.input).into_iter().for_each(|chances| table.add(chances));
        }
        Ok(layout)
    }

    fn brief_layout(&self) -> Result<Layout> {
        // Each form has a probability of its own.
        let is_tied = |a: &Row, b: &Row| a.violations == b.violations && self.chances.is_empty();
        let mut merged = self.tableaux.clone();
        for Tableau { rows, .. } in &mut merged.tableaux {
            rows.dedup_by(|next, kept| {
                let is_tied = is_tied(next, kept);
                kept.frequency = kept.frequency.max(if is_tied { next.frequency } else { 0.0 });
                is_tied
            });
        }
        let mut layout = Layout::new(&merged)?;
        for (at, tableau) in self.tableaux.tableaux.iter().enumerate() {
            let columns = layout.some_columns(|c| layout.tables[at].has_marks(c));
            let (table, abridged) = (&mut layout.tables[at], self.abridged.get(&tableau.input));
            (table.columns, table.omitted) = (columns, abridged.map(|known| known.omitted));
            for (line, rows) in table.lines.iter_mut().zip(tableau.rows.chunk_by(is_tied)) {
                line.tied = rows[1..].iter().map(|row| row.form.clone()).collect();
                if let Some((count, structure)) =
                    abridged.and_then(|known| known.ties.get(&rows[0].violations))
                {
                    (line.count, line.structure) = (Some(count.clone()), structure.clone());
                }
            }
        }
        Ok(layout)
    }
}

impl Table {
    pub(crate) fn has_marks(&self, column: usize) -> bool {
        let is_marked = |cell: &Cell| match &cell.value {
            Some(value) => value.to_count() != Some(0),
            None => cell.marks > 0,
        };
        self.lines.iter().any(|line| is_marked(&line.cells[column]))
    }

    fn new(
        tableau: &Tableau,
        columns: &Arc<[Column]>,
        constraints: &[Constraint],
        order: Option<&Order>,
    ) -> Result<Self> {
        let rows = Vec::from_iter(tableau.rows.iter().map(|row| row.violations.clone()));
        let winners = order.map(|order| contending(rows.iter(), order, &Limits::default()));
        let winners = winners.transpose()?.unwrap_or_default();
        let attested = tableau.attested();
        let wins = |index: usize| winners.binary_search(&&rows[index]).is_ok();
        let derived = attested.iter().filter(|&&index| wins(index));
        let derived = IndexSet::from_iter(derived.map(|&index| &tableau.rows[index].form));
        let cell = |(&marks, constraint): (&u64, &Constraint)| {
            let value = (!constraint.is_counted()).then(|| constraint.value(marks).into());
            Cell { marks, value, ..Cell::default() }
        };
        let line = |(index, marks): (usize, &Violations)| {
            let Row { form, structure, .. } = &tableau.rows[index];
            // A reading that loses is no failure if another reading of its form wins.
            let is_spare = structure.is_some() && !wins(index) && derived.contains(form);
            let is_attested = attested.binary_search(&index).is_ok() && !is_spare;
            let mut line = Line {
                form: form.clone(),
                hidden: structure.clone(),
                is_winner: order.map_or(is_attested, |_| wins(index)),
                is_attested,
                cells: marks.iter().zip(constraints).map(cell).collect(),
                ..Line::default()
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
            columns: Arc::clone(columns),
            omitted: None,
            chances: None,
            caption: None,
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
                *cell = Cell {
                    marks: cell.marks,
                    value: cell.value.take(),
                    places: cell.places.take(),
                    letter,
                    ..Cell::default()
                };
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
            let fatal = |allowed| if cell.value.is_some() { 1 } else { allowed + 1 };
            cell.fatal = fewest(c, &rivals).map(fatal);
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
