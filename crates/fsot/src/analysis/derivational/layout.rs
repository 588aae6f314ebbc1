//! Laying out a derivation's tableaux, each under its own stratum's ranking or weights.

use std::ops::Range;
use std::sync::Arc;

use crate::analysis::layout::{Cell, Column, Layout, Line, Table};
use crate::analysis::{Row, Selection, Tableau, Tableaux};
use crate::base::IndexMap;
use crate::base::decimal::Decimal;
use crate::{Constraint, Direction, Grammar, Order, Result, Theory};

/// What the tableaux of a serial or stratal grammar are of, by their names.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct Captions {
    pub(super) grammar: Grammar,
    pub(in crate::analysis) by_name: IndexMap<String, Caption>,
}

/// Where a tableau stands in a derivation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Caption {
    /// The input of the whole derivation.
    pub(crate) whole: String,
    /// Its own input as it is typed, and as it is printed.
    pub(crate) input: String,
    pub(crate) form: String,
    pub(super) level: usize,
    pub(crate) stratum: Option<String>,
    /// Those of its stratum.
    pub(crate) columns: Range<usize>,
    pub(crate) is_weighed: bool,
    /// Its number in a serial derivation, from 1.
    pub(crate) step: Option<usize>,
    pub(crate) converges: bool,
    /// Whether its rows are the winners of one step after another.
    pub(crate) is_summary: bool,
    /// What made the candidates.
    pub(super) operations: Vec<(Row, String)>,
}

impl Caption {
    /// Such as `Step 2`, `Word` or `Word, step 3, convergence`; empty if there is nothing to say.
    pub(crate) fn title(&self) -> String {
        let word = if self.stratum.is_some() { "step" } else { "Step" };
        let step = self.step.map(|number| format!("{word} {number}"));
        let end = self.converges.then(|| "convergence".to_owned());
        Vec::from_iter(self.stratum.clone().into_iter().chain(step).chain(end)).join(", ")
    }

    /// A name for its tableau that `is_taken` by no other.
    pub(super) fn name(&self, grammar: &Grammar, is_taken: impl Fn(&str) -> bool) -> String {
        let plain = match self.title() {
            title if title.is_empty() || !grammar.is_derivational() => self.whole.clone(),
            title => format!("{} ({title})", self.whole),
        };
        let numbered = (2..).map(|number| format!("{plain} ({number})"));
        std::iter::once(plain.clone())
            .chain(numbered)
            .find(|name| !is_taken(name))
            .unwrap_or_default()
    }
}

impl Selection {
    /// Lays out each tableau by itself, and sets them in the columns of all the strata.
    pub(in crate::analysis) fn layout_by_level(&self, captions: &Captions) -> Result<Layout> {
        let (levels, count) = (captions.grammar.levels(), self.tableaux.constraints.len());
        let mut whole = Layout::new(&Tableaux::new(self.tableaux.constraints.clone(), Vec::new()))?;
        let (mut orders, mut weights) = (Vec::new(), vec![Decimal::default(); count]);
        for (level, columns) in levels.iter().zip(captions.grammar.columns()) {
            let empty = Layout::new(&self.of_level(level, &columns, Vec::new()))?;
            weights[columns.start..][..empty.weights.len()].clone_from_slice(&empty.weights);
            whole.theory = if empty.is_weighed() { empty.theory } else { whole.theory };
            orders.push(empty.order);
        }
        whole.order = Order::side_by_side(orders.iter());
        whole.columns = whole.some_columns(|_| true);
        whole.weights = if whole.theory == Theory::Ot { Vec::new() } else { weights };
        for tableau in &self.tableaux.tableaux {
            let Some(caption) = captions.by_name.get(&tableau.input) else { continue };
            let mut table = self.table(tableau, caption, &levels[caption.level])?;
            for line in &mut table.lines {
                line.cells.splice(0..0, vec![Cell::default(); caption.columns.start]);
                line.cells.resize(count, Cell::default());
            }
            let shown =
                Vec::from_iter(table.columns.iter().map(|own| own.index + caption.columns.start));
            table.caption = Some(Arc::new(Caption { operations: Vec::new(), ..caption.clone() }));
            table.columns = whole.columns_for(&table, |c| shown.contains(&c));
            whole.tables.push(table);
        }
        Ok(whole)
    }

    /// Some of our tableaux with just the `columns` of one level, under its own names.
    fn of_level(
        &self,
        level: &Grammar,
        columns: &Range<usize>,
        mut tableaux: Vec<Tableau>,
    ) -> Tableaux {
        for row in tableaux.iter_mut().flat_map(|tableau| &mut tableau.rows) {
            row.violations =
                row.violations.iter().copied().take(columns.end).skip(columns.start).collect();
        }
        let named = |(own, bare): (&Constraint, &Constraint)| Constraint {
            name: bare.name.clone(),
            ..own.clone()
        };
        let constraints = self
            .tableaux
            .constraints
            .iter()
            .skip(columns.start)
            .zip(level.constraints())
            .map(named);
        let mut tableaux = Tableaux::new(constraints.collect(), tableaux);
        (tableaux.ranking, tableaux.weighing) =
            (Some(level.ranking().clone()), level.weighing().clone());
        tableaux
    }

    fn table(&self, tableau: &Tableau, caption: &Caption, level: &Grammar) -> Result<Table> {
        let lay_out = |rows: &[Row]| {
            let tableaux = self.of_level(
                level,
                &caption.columns,
                vec![Tableau::new(&tableau.input, rows.to_vec())],
            );
            let abridged = self
                .abridged
                .get_key_value(&tableau.input)
                .map(|(name, own)| (name.clone(), own.clone()));
            let (cut, skipped, chances) = (Vec::new(), Vec::new(), IndexMap::default());
            let alone = Self {
                tableaux,
                cut,
                skipped,
                abridged: abridged.into_iter().collect(),
                chances,
                captions: None,
            };
            Ok::<_, crate::Error>(alone.layout()?.tables.swap_remove(0))
        };
        let mut table = lay_out(&tableau.rows)?;
        if caption.is_summary {
            for (at, line) in table.lines.iter_mut().enumerate() {
                // Each form lost to the next, whose directional marks may stand on other segments.
                let pair = tableau.rows.get(at..at + 2).filter(|_| !level.is_directional());
                let beaten = pair.map(lay_out).transpose()?.map(|mut own| own.lines.swap_remove(0));
                line.cells.iter_mut().for_each(|cell| (cell.fatal, cell.is_shaded) = (None, false));
                line.cells =
                    beaten.filter(|own| !own.is_winner).map_or(line.cells.clone(), |own| own.cells);
                line.is_winner = at + 1 == tableau.rows.len();
            }
            // It is fitted to the page as a brief one is.
            let marked = table.columns.iter().filter(|column| table.has_marks(column.index));
            (table.columns, table.omitted) = (marked.cloned().collect(), Some(0));
        }
        let mut rows = tableau.rows.iter();
        for line in &mut table.lines {
            let own = Vec::from_iter(rows.by_ref().take(1 + line.tied.len()));
            let is_own = |row: &Row| {
                own.iter().any(|own| (&own.form, &own.violations) == (&row.form, &row.violations))
            };
            let mut names = Vec::from_iter(
                caption.operations.iter().filter(|(row, _)| is_own(row)).map(|(_, name)| &**name),
            );
            names.dedup();
            line.operation = (!names.is_empty()).then(|| names.join(", "));
        }
        Ok(table)
    }
}

impl Layout {
    /// Those of a table's own stratum's columns that are to be shown, without the stratum's name.
    pub(in crate::analysis) fn columns_for(
        &self,
        table: &Table,
        is_shown: impl Fn(usize) -> bool,
    ) -> Arc<[Column]> {
        let own = self.own_columns(table);
        let shown = self.some_columns(|c| own.contains(&c) && is_shown(c));
        shown
            .iter()
            .map(|column| Column { name: table.bare(&column.name).to_owned(), ..column.clone() })
            .collect()
    }

    /// The columns of a table's own stratum, or all of them.
    pub(crate) fn own_columns(&self, table: &Table) -> Range<usize> {
        table.caption.as_ref().map_or(0..self.columns.len(), |caption| caption.columns.clone())
    }

    /// Gives the cells of the directional ones among the `constraints` their marks by place.
    pub(in crate::analysis) fn add_places(&mut self, constraints: &[Constraint]) {
        for constraint in constraints.iter().filter(|own| own.places.is_some()) {
            let Some(column) = self.columns.iter().position(|own| own.name == constraint.name)
            else {
                continue;
            };
            let lines = self.tables.iter_mut().flat_map(|table| &mut table.lines);
            lines.for_each(|Line { cells, .. }| cells[column].place(constraint));
        }
    }
}

impl Table {
    /// A column's name without that of this table's stratum.
    pub(in crate::analysis) fn bare<'n>(&self, name: &'n str) -> &'n str {
        let stratum = self.caption.as_ref().and_then(|caption| caption.stratum.as_deref());
        stratum.and_then(|own| name.strip_prefix(own)?.strip_prefix(':')).unwrap_or(name)
    }
}

impl Cell {
    /// Turns a number on a directional constraint's scale into places. The fatal mark is then the
    /// number of the first place, from 1, at which it is worse than what beats it.
    fn place(&mut self, constraint: &Constraint) {
        let own = constraint.places_of(self.marks).unwrap_or_default();
        let allowed =
            self.fatal.and_then(|fatal| constraint.places_of(fatal - 1)).unwrap_or_default();
        let mut worse =
            (0..own.len()).filter(|&at| own[at] > allowed.get(at).copied().unwrap_or(0));
        let fatal = if constraint.direction == Some(Direction::Leftward) {
            worse.next_back()
        } else {
            worse.next()
        };
        self.fatal = self.fatal.and(fatal).map(|at| at as u64 + 1);
        self.places = Some(own.into());
    }
}
