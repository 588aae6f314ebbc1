//! Testing a ranking against attested forms.

use std::sync::Arc;

use rayon::prelude::*;

use super::condition::Condition;
use super::contenders::winning_conditions;
use super::pool::{Tie, row};
use super::search::Search;
use super::source::{Datum, Source, input_failure};
use super::tableau::Row;
use crate::{Constraint, Error, Order, Result};

/// How a ranking fares on some data.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The constraints that marks and conditions refer to.
    pub constraints: Arc<[Constraint]>,
    /// Each datum with its verdict, in the order given.
    pub verdicts: Vec<(Datum, Verdict)>,
}

/// What becomes of an attested form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It wins, under at least one total order that fits the ranking.
    #[non_exhaustive]
    Wins {
        /// Forms that are not attested for this input but win too, up to the form limit.
        rivals: Vec<String>,
        /// Empty if it wins under every order that fits; else what makes it win under some.
        conditions: Vec<Condition>,
    },
    /// It loses under every total order that fits the ranking.
    #[non_exhaustive]
    Loses {
        /// The best candidate with the attested form.
        attested: Row,
        /// The candidate that wins instead. Under a partial ranking, one of those that do.
        winner: Row,
        /// The highest constraint on which the two differ.
        constraint: usize,
        /// If no ranking makes the form win, candidates of which one beats it under each ranking.
        bounded_by: Vec<Row>,
    },
    /// No candidate has that form.
    NotGenerated,
    /// The input cannot be read, or has no candidate.
    BadInput(Error),
}

impl Verdict {
    /// Whether the form wins. If `strict`, no unattested form may win as well.
    pub fn passes(&self, strict: bool) -> bool {
        matches!(self, Self::Wins { rivals, .. } if !strict || rivals.is_empty())
    }
}

impl Check {
    /// The number of data that do not [pass](Verdict::passes).
    pub fn failures(&self, strict: bool) -> usize {
        self.verdicts.iter().filter(|(_, verdict)| !verdict.passes(strict)).count()
    }
}

impl Source {
    /// Derives each input and compares the winners with the attested form.
    ///
    /// The monitor advances at least once for each datum.
    pub fn check(&self, data: &[Datum]) -> Result<Check> {
        let order = self.order();
        let data = self.clean_data(data)?;
        let attested: rustc_hash::FxHashSet<_> =
            data.iter().map(|d| (&*d.input, &*d.form)).collect();
        let judge = |datum: &Datum| {
            let is_attested = |form: &str| attested.contains(&(&*datum.input, form));
            let verdict = input_failure(self.judge(datum, &order, is_attested))?;
            self.limits().monitor.advance(1);
            Ok((datum.clone(), verdict.unwrap_or_else(Verdict::BadInput)))
        };
        let verdicts = data.par_iter().map(judge).collect::<Result<_>>()?;
        Ok(Check { constraints: self.shared_constraints(), verdicts })
    }

    fn judge(
        &self,
        datum: &Datum,
        order: &Order,
        is_attested: impl Fn(&str) -> bool,
    ) -> Result<Verdict> {
        let winners = self.winners(&datum.input, order)?;
        let has_form: Vec<_> =
            winners.iter().map(|tie| tie.pool.has_form(&datum.form)).collect::<Result<_>>()?;
        let Some(own) = has_form.iter().position(|&has| has) else {
            return self.explain_loss(datum, &order.linear());
        };
        let mut conditions = Vec::new();
        if has_form.contains(&false) {
            let marks: Vec<_> = winners.iter().map(|tie| &tie.violations).collect();
            conditions =
                winning_conditions(&marks, order, &self.limits().monitor)?.swap_remove(own);
        }
        Ok(Verdict::Wins { rivals: self.unattested(&winners, is_attested)?, conditions })
    }

    fn unattested(
        &self,
        ties: &[Tie<'_>],
        is_attested: impl Fn(&str) -> bool,
    ) -> Result<Vec<String>> {
        let mut rivals = indexmap::IndexSet::new();
        for tie in ties {
            // Attested forms may fill a short list and hide a rival behind them.
            let mut limit = self.form_limit();
            loop {
                let (forms, is_cut) = tie.pool.forms(limit)?;
                rivals.extend(forms.into_iter().filter(|form| !is_attested(form)));
                if !is_cut || !rivals.is_empty() {
                    break;
                }
                limit = limit.saturating_mul(2);
            }
        }
        Ok(rivals.into_iter().take(self.form_limit()).collect())
    }

    fn explain_loss(&self, datum: &Datum, ranking: &[usize]) -> Result<Verdict> {
        let Some(own) = self.pool(&datum.input)?.with_form(&datum.form)?.best(ranking)? else {
            return Ok(Verdict::NotGenerated);
        };
        let winner = self.winner(&datum.input, ranking)?.example()?;
        let differs = |&c: &usize| winner.violations[c] != own.violations[c];
        let constraint = ranking.iter().copied().find(differs).unwrap_or_default();
        let mut bounded_by = Vec::new();
        if let Err(conflict) = Search::new(self, std::slice::from_ref(datum)).readings()? {
            for pair in conflict.pairs {
                if !bounded_by.contains(&pair.loser) {
                    bounded_by.push(pair.loser);
                }
            }
        }
        let attested = row(&datum.form, &own.violations);
        Ok(Verdict::Loses { attested, winner, constraint, bounded_by })
    }
}
