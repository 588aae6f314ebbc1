//! Finding the winners of one set of candidates, again and again under new noise.
//!
//! A grammar's set is replaced by its contenders if they are few, and is otherwise searched anew.

use rand::RngExt;

use super::strategy::{Noise, Random, ranking};
use super::table::{Table, floats};
use crate::analysis::Source;
use crate::analysis::pool::Pool;
use crate::analysis::source::no_candidate;
use crate::base::text::excerpt;
use crate::eval::searcher::unless_too_large;
use crate::eval::weighted::Harmonic;
use crate::{Candidates, Error, ErrorKind, Order, Result, Violations};

pub(in crate::analysis) struct Contest<'a> {
    source: &'a Source,
    input: &'a str,
    /// For a grammar.
    candidates: Option<&'a Candidates>,
    /// Whether they are all those of the input.
    is_whole: bool,
    /// Rows that include a winner under any noise.
    table: Option<Table>,
    /// Where noise can matter.
    pub(in crate::analysis) columns: Vec<usize>,
}

/// What searches keep from one to the next. Make one for each thread.
#[derive(Default)]
pub(in crate::analysis) struct Room {
    harmonic: Option<Harmonic>,
    winners: Vec<(usize, f64)>,
    marks: Vec<f64>,
}

impl Source {
    /// The contest among the candidates in `pool`. If they are all those of `input`, `whole` has
    /// the rankings that always hold, and about how many searches it is worth to spare the rest.
    pub(in crate::analysis) fn contest<'a>(
        &'a self,
        (input, pool): (&'a str, &'a Pool<'a>),
        whole: Option<(&Order, usize)>,
        noise: &Noise,
    ) -> Result<Contest<'a>> {
        let (constraints, is_whole) = (self.constraints(), whole.is_some());
        let candidates = match pool {
            Pool::Listed(rows, _) => {
                let table = Table::new(constraints, rows.iter().map(|row| &row.violations));
                let (columns, table) = (table.columns.clone(), Some(table));
                return Ok(Contest {
                    source: self,
                    input,
                    candidates: None,
                    is_whole,
                    table,
                    columns,
                });
            }
            Pool::Generated(all) => Some(all),
        };
        let contenders = match whole {
            _ if !noise.is_ranked() => None,
            Some((order, most)) => self.few_rivals(input, order, most)?,
            None => unless_too_large(pool.contenders(&Order::unranked(constraints.len())))?,
        };
        let table =
            contenders.map(|ties| Table::new(constraints, ties.iter().map(|tie| &tie.violations)));
        let columns = (0..constraints.len()).collect();
        Ok(Contest { source: self, input, candidates, is_whole, table, columns })
    }
}

impl Contest<'_> {
    /// Whether a candidate is known to have these marks.
    pub(in crate::analysis) fn has(&self, marks: &[f64]) -> bool {
        self.table.as_ref().is_some_and(|table| table.has(marks))
    }

    /// The marks of one of the winners, each of which is as likely.
    pub(in crate::analysis) fn draw<'r>(
        &'r self,
        (noise, noisy): (&Noise, &[f64]),
        random: &mut Random,
        room: &'r mut Room,
    ) -> Result<&'r [f64]> {
        let may_tie = !noise.is_ranked() && (noise.deviation == 0.0 || noisy.contains(&0.0));
        if self.candidates.is_none() || !may_tie {
            return self.some_best((noise, noisy), random, room);
        }
        let (tie, _) = self.tie((noise, noisy), room)?;
        let drawn = tie.member(tie.draw(1, &mut || random.random())?.remove(0))?;
        Ok(self.keep(drawn.violations(), room))
    }

    /// The marks of one of the winners. With a grammar, not each can be the one.
    pub(super) fn some_best<'r>(
        &'r self,
        (noise, noisy): (&Noise, &[f64]),
        random: &mut Random,
        room: &'r mut Room,
    ) -> Result<&'r [f64]> {
        if let Some(table) = &self.table {
            return Ok(table.row(table.draw(noise, noisy, random, &mut room.winners)));
        }
        let marks = match self.candidates {
            Some(all) if !noise.is_ranked() => Some(self.lightest(all, noisy, room)?.0),
            Some(some) if !self.is_whole => some.best(&ranking(noisy))?.map(|own| own.violations),
            _ => self.source.best_marks(self.input, &[], &ranking(noisy))?,
        };
        Ok(self.keep(&marks.ok_or_else(|| no_candidate(self.input))?, room))
    }

    /// For a grammar: the candidates that share a sample, and whether infinitely many tied.
    pub(super) fn tie(
        &self,
        (noise, noisy): (&Noise, &[f64]),
        room: &mut Room,
    ) -> Result<(Candidates, bool)> {
        let all = self.candidates.ok_or_else(|| no_candidate(self.input))?;
        let mut tie = match noise.is_ranked() {
            false => self.lightest(all, noisy, room)?.1,
            true => match self.source.winner(self.input, &ranking(noisy))?.pool {
                Pool::Generated(tie) => tie,
                Pool::Listed(..) => all.clone(),
            },
        };
        let is_endless = tie.repeating()?.is_some();
        if is_endless {
            tie = self.lightest(&tie, &vec![1.0; noisy.len()], room)?.1;
        }
        let Some(cycle) = tie.repeating()? else { return Ok((tie, is_endless)) };
        let cause = format!(
            "infinitely many candidates for /{}/ cannot share a sample: {cycle} can repeat without a mark",
            excerpt(self.input)
        );
        Err(Error::new(ErrorKind::Input, cause)
            .with_hint("add a constraint against insertion, such as Dep"))
    }

    fn lightest(
        &self,
        all: &Candidates,
        weights: &[f64],
        room: &mut Room,
    ) -> Result<(Violations, Candidates)> {
        // Decimals of nine digits stay exact, and so do their ties. So do thirds, up to sixteenths.
        let largest = weights.iter().copied().fold(1e-100, f64::max);
        let scale = 720_720.0 * 10_f64.powi(8 - largest.log10().floor() as i32);
        let whole = |&weight: &f64| ((weight * scale).round() as u128).max((weight > 0.0).into());
        let harmonic = room.harmonic.get_or_insert_with(|| Harmonic::new(all.grammar()));
        let found = harmonic.lightest(all, &Vec::from_iter(weights.iter().map(whole)))?;
        found.ok_or_else(|| no_candidate(self.input))
    }

    fn keep<'r>(&self, marks: &Violations, room: &'r mut Room) -> &'r [f64] {
        room.marks.clear();
        room.marks.extend(floats(self.source.constraints(), marks));
        &room.marks
    }
}
