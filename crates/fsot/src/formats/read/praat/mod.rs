//! Praat's OTGrammar and PairDistribution.
//!
//! Its `text` and `binary` files are one stream of values. Other programs write `lines` like them.

mod binary;
pub(in crate::formats) mod codes;
mod lines;
mod text;

use super::roles::Minus;
use super::{Entry, MAX_CELLS, MAX_CONSTRAINTS, MAX_ROWS, Origin};
use crate::analysis::{Datum, Row, Tableau, Tableaux};
use crate::base::decimal::Decimal;
use crate::base::marks::{Mark, Matrix};
use crate::base::ranking::{Item, Joint};
use crate::base::text::excerpt;
use crate::{Constraint, Error, Order, Ranking, Result, Violations};

pub(super) enum File<'b> {
    Text(String),
    /// What follows `ooBinaryFile`.
    Binary(&'b [u8]),
}

/// The values of a file, one after another. `what` says in an error what was expected.
trait Stream {
    fn class(&mut self) -> Result<String>;
    fn string(&mut self, what: &str) -> Result<String>;
    fn strategy(&mut self) -> Result<String>;
    fn real(&mut self, what: &str) -> Result<Decimal>;
    fn natural(&mut self, what: &str) -> Result<usize>;
    fn marks(&mut self, count: usize) -> Result<Vec<Mark>>;
    /// A binary file also lists the constraints in the order of their disharmonies.
    fn skip_order(&mut self, _constraints: usize) -> Result<()> {
        Ok(())
    }
    /// Fails if anything is left, since a count that is too low would drop it unseen.
    fn finish(&mut self) -> Result<()>;
    /// The line of the last value; in a binary file, its pair.
    fn line(&self) -> usize;
    fn error(&self, cause: &str, hint: &str) -> Error;
}

/// An OTGrammar as its file has it.
struct Grammar {
    names: Vec<String>,
    /// Each constraint's ranking value and disharmony.
    values: Vec<(Decimal, f64)>,
    strategy: Option<String>,
    fixed: Order,
    /// Their rows still lack the marks.
    tableaux: Vec<Tableau>,
    marks: Matrix,
}

pub(super) fn recognises(text: &str) -> bool {
    text::recognises(text) || lines::recognises(text)
}

pub(super) fn grammar(file: &File, origin: &mut Origin) -> Result<Tableaux> {
    let grammar = match file {
        File::Text(text) if lines::is_bare(text) => return lines::grammar(text, origin),
        File::Text(text) => read_grammar(&mut text::Tokens::new(text, origin), origin)?,
        File::Binary(bytes) => read_grammar(&mut binary::Values::new(bytes, origin), origin)?,
    };
    grammar.into_tableaux(origin)
}

/// The pairs of a PairDistribution that have some weight.
pub(super) fn pairs(file: &File, origin: &mut Origin) -> Result<Vec<Entry>> {
    match file {
        File::Text(text) if lines::has_pairs(text) => lines::pairs(text, origin),
        File::Text(text) => read_pairs(&mut text::Tokens::new(text, origin), origin),
        File::Binary(bytes) => read_pairs(&mut binary::Values::new(bytes, origin), origin),
    }
}

/// An OTGrammar of version 0, 1 or 2.
fn read_grammar(stream: &mut impl Stream, origin: &Origin) -> Result<Grammar> {
    let version = match stream.class()?.as_str() {
        "OTGrammar" | "OTGrammar 0" => 0,
        "OTGrammar 1" => 1,
        "OTGrammar 2" => 2,
        "PairDistribution" => return Err(stream.error(NO_MARKS.0, NO_MARKS.1)),
        other => return Err(wrong_class(stream, other, "an OTGrammar")),
    };
    let strategy = if version > 0 { Some(stream.strategy()?) } else { None };
    if version > 1 {
        stream.real("the leak")?;
    }
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for _ in 0..count(stream, "constraints", MAX_CONSTRAINTS, origin)? {
        names.push(stream.string("a constraint's name")?);
        if names.last().is_some_and(String::is_empty) {
            return Err(stream.error("a constraint has no name", "give it one"));
        }
        values.push((stream.real("a ranking value")?, stream.real("a disharmony")?.to_f64()));
        if version > 1 {
            stream.real("a plasticity")?;
        }
    }
    stream.skip_order(names.len())?;
    let fixed = read_fixed(stream, names.len(), origin)?;
    let mut grammar = Grammar { values, strategy, fixed, ..Grammar::new(names) };
    let mut total = 0;
    for _ in 0..count(stream, "tableaux", MAX_ROWS, origin)? {
        let input = stream.string("an input")?;
        let rows = count(stream, "candidates", MAX_ROWS, origin)?;
        if rows == 0 {
            return Err(stream.error("this input has no candidates", "add one, or remove it"));
        }
        total += rows;
        origin.within(total, MAX_ROWS, "rows")?;
        origin.within(total * grammar.names.len(), MAX_CELLS, "cells")?;
        grammar.tableaux.push(Tableau::new(input, Vec::new()));
        for _ in 0..rows {
            let form = stream.string("a candidate")?;
            grammar.add_row(form, stream.marks(grammar.names.len())?, origin);
        }
    }
    if grammar.tableaux.is_empty() || grammar.names.is_empty() {
        return Err(stream.error("this grammar has no tableau", "add constraints and candidates"));
    }
    stream.finish().map(|()| grammar)
}

const NO_MARKS: (&str, &str) = (
    "a PairDistribution has frequencies but no marks",
    "give the OTGrammar, and this file as its data",
);

fn read_fixed(stream: &mut impl Stream, constraints: usize, origin: &Origin) -> Result<Order> {
    let mut fixed = Order::unranked(constraints);
    let what = format!("a constraint's number from 1 to {constraints}");
    for _ in 0..count(stream, "fixed rankings", MAX_ROWS, origin)? {
        let pair = [stream.natural(&what)?, stream.natural(&what)?];
        if let Some(wrong) = pair.iter().find(|number| !(1..=constraints).contains(number)) {
            return Err(
                stream.error(&format!("`{wrong}` stands where {what} should be"), "correct it")
            );
        }
        if !fixed.insert(pair[0] - 1, pair[1] - 1) {
            return Err(stream.error("the fixed rankings make a circle", "remove one of them"));
        }
    }
    Ok(fixed)
}

fn read_pairs(stream: &mut impl Stream, origin: &Origin) -> Result<Vec<Entry>> {
    let class = stream.class()?;
    if class != "PairDistribution" {
        return Err(wrong_class(stream, &class, "a PairDistribution"));
    }
    let mut data = Vec::new();
    for _ in 0..count(stream, "pairs", MAX_ROWS, origin)? {
        let input = stream.string("an input")?;
        let line = stream.line();
        let datum = Datum::new(input, stream.string("an output")?);
        match stream.real("a weight")?.to_f64() {
            0.0 => {}
            frequency @ 0.0..=f64::MAX => data.push(Entry { datum, line, frequency }),
            other => {
                return Err(stream.error(&format!("`{other}` is no weight"), "write 0 or more"));
            }
        }
    }
    stream.finish().map(|()| data)
}

fn count(stream: &mut impl Stream, what: &str, limit: usize, origin: &Origin) -> Result<usize> {
    let count = stream.natural(&format!("the number of {what}"))?;
    origin.within(count, limit, what).map(|()| count)
}

fn wrong_class(stream: &impl Stream, class: &str, wanted: &str) -> Error {
    let hint = format!("in Praat, select {wanted} alone and save it");
    stream.error(&format!("this is a Praat `{}`, not {wanted}", excerpt(class)), &hint)
}

impl Grammar {
    fn new(names: Vec<String>) -> Self {
        let (fixed, marks) = (Order::unranked(names.len()), Matrix::new(names.len()));
        Self { names, values: Vec::new(), strategy: None, fixed, tableaux: Vec::new(), marks }
    }

    /// Adds a row to the last tableau. As in Praat, a minus is a reward unless stated otherwise.
    fn add_row(&mut self, form: String, marks: Vec<Mark>, origin: &Origin) {
        let is_negated = origin.roles.minus == Some(Minus::Violation);
        for mark in marks {
            self.marks.push(if is_negated { (-Decimal::from(mark)).into() } else { mark });
        }
        if let Some(tableau) = self.tableaux.last_mut() {
            tableau.rows.push(Row::new(form, Violations::default(), 0.0));
        }
    }

    fn into_tableaux(mut self, origin: &mut Origin) -> Result<Tableaux> {
        let mut constraints = origin.constraints(&self.names)?;
        let rows = self.tableaux.iter_mut().flat_map(|tableau| &mut tableau.rows);
        rows.zip(self.marks.finish(&mut constraints)).for_each(|(row, own)| row.violations = own);
        let (weights, heights): (Vec<_>, Vec<_>) = self.values.into_iter().unzip();
        let ranking = match self.strategy.as_deref() {
            None | Some("OptimalityTheory") => ranking(&constraints, &heights)?,
            Some(other) => {
                let cause = format!("the weights for <{}> are not used", excerpt(other));
                origin.warn(
                    "",
                    cause,
                    "to use them, add --theory hg, maxent or noisy-hg; or give a ranking",
                );
                None
            }
        };
        origin.reading.weights = constraints.iter().map(|c| c.name.clone()).zip(weights).collect();
        origin.reading.strategy = self.strategy;
        Ok(Tableaux { ranking, fixed: self.fixed, ..Tableaux::new(constraints, self.tableaux) })
    }
}

/// Praat evaluates by disharmony and pools constraints that tie. If all tie, none was ranked yet.
fn ranking(constraints: &[Constraint], heights: &[f64]) -> Result<Option<Ranking>> {
    if heights.iter().all(|&height| height == heights[0]) {
        return Ok(None);
    }
    let mut sorted: Vec<_> = heights.iter().zip(constraints).collect();
    sorted.sort_by(|a, b| b.0.total_cmp(a.0));
    let item = |index: usize| {
        let is_tied = index > 0 && sorted[index - 1].0 == sorted[index].0;
        let joint = if is_tied { Joint::Pooled } else { Joint::Below };
        Item { joint, name: sorted[index].1.name.clone(), bytes: 0..0 }
    };
    let ranking = Ranking::from_items((0..sorted.len()).map(item).collect(), &[]);
    ranking.map(Some).map_err(|(error, _)| error)
}
