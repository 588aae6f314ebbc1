//! Testing a ranking against attested forms.

use std::sync::Arc;

use rayon::prelude::*;

use super::attested::{Datum, by_input};
use super::condition::Condition;
use super::contenders::winning_conditions;
use super::derivational::Straying;
use super::search::Search;
use super::source::{Source, input_failure};
use super::tableau::Row;
use super::weighted::Margin;
use crate::base::IndexSet;
use crate::{Constraint, Diagnostic, Error, Order, Result, Theory};

/// How a ranking fares on some data.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// The constraints that marks and conditions refer to.
    pub constraints: Arc<[Constraint]>,
    /// Each datum with its verdict, in the order given.
    pub verdicts: Vec<(Datum, Verdict)>,
    /// For each verdict.
    pub(crate) margins: Vec<Margin>,
}

/// What becomes of an attested form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It wins, under at least one total order that fits the ranking.
    #[non_exhaustive]
    Wins {
        /// Forms that are not attested for this input but win too: of each tie, up to the form limit.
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
        /// The highest constraint on which the two differ; under weights, the one that costs most.
        constraint: usize,
        /// If no ranking makes the form win, candidates of which one beats it under each ranking.
        bounded_by: Vec<Row>,
    },
    /// A serial or stratal derivation goes another way.
    Strays(Box<Straying>),
    /// No candidate has that form.
    #[non_exhaustive]
    NotGenerated {
        /// What wins, which also shows how forms are written.
        winner: Row,
        /// Why GEN does not make the form, and a remedy; none if it seems to be misspelled.
        cause: Option<Diagnostic>,
    },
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
    /// Derives each input and compares the winners with the attested form. Under a theory with
    /// probabilities, a form wins unless one that is not attested is more probable.
    ///
    /// The monitor advances at least once for each datum.
    pub fn check(&self, data: &[Datum]) -> Result<Check> {
        if let Some(grammar) = self.in_passes() {
            return self.derived_check(grammar, data);
        }
        let order = self.order();
        let data = self.tidy_data(data)?;
        let attested = by_input(&data);
        let judge = |datum: &Datum| {
            let attested = &attested[&*datum.input];
            let verdict = input_failure(match self.theory() {
                Theory::Ot => {
                    self.judge(datum, &order, attested).map(|own| (own, Margin::default()))
                }
                _ => self.judge_weighed(datum, attested),
            })?;
            self.limits().monitor.advance(1);
            let (verdict, margin) =
                verdict.unwrap_or_else(|error| (Verdict::BadInput(error), Margin::default()));
            Ok(((datum.clone(), verdict), margin))
        };
        let (verdicts, margins) =
            data.par_iter().map(judge).collect::<Result<(Vec<_>, Vec<_>)>>()?;
        Ok(Check { constraints: self.shared_constraints(), verdicts, margins })
    }

    fn judge(&self, datum: &Datum, order: &Order, attested: &[&str]) -> Result<Verdict> {
        let winners = self.winners(&datum.input, order)?;
        let has_form = winners.iter().map(|tie| Ok(self.reading(tie, datum)?.is_some()));
        let has_form = has_form.collect::<Result<Vec<_>>>()?;
        let Some(own) = has_form.iter().position(|&has| has) else {
            return self.explain_loss(datum, &order.linear());
        };
        let mut conditions = Vec::new();
        if has_form.contains(&false) {
            let marks: Vec<_> = winners.iter().map(|tie| &tie.violations).collect();
            conditions =
                winning_conditions(&marks, order, &self.limits().monitor)?.swap_remove(own);
        }
        let mut rivals = IndexSet::default();
        for tie in &winners {
            rivals.extend(self.unattested(tie, &datum.input, attested)?);
        }
        Ok(Verdict::Wins { rivals: rivals.into_iter().collect(), conditions })
    }

    fn explain_loss(&self, datum: &Datum, ranking: &[usize]) -> Result<Verdict> {
        let winner = self.winner(&datum.input, ranking)?.example()?;
        let Some(own) = self.pool(&datum.input)?.with_form(&datum.form)?.best(ranking)? else {
            let cause =
                self.grammar().map(|grammar| grammar.why_no_candidate(&datum.input, &datum.form));
            return Ok(Verdict::NotGenerated { winner, cause: cause.transpose()?.flatten() });
        };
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
        Ok(Verdict::Loses { attested: own.example()?, winner, constraint, bounded_by })
    }
}
