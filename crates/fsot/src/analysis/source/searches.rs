//! Finding candidates for one input, in a list or by a grammar's searcher.

use super::{Origin, Source, no_candidate};
use crate::analysis::generated::Generated;
use crate::analysis::pool::{Pool, Tie, tie};
use crate::analysis::tableau::{Row, Tableau};
use crate::eval::filter::Filter;
use crate::{Order, Result, Violations};

impl Source {
    /// All the candidates for `input`, at least one.
    pub(in crate::analysis) fn pool(&self, input: &str) -> Result<Pool<'_>> {
        self.limits.monitor.check()?;
        Ok(match &self.origin {
            Origin::Listed(listed) => {
                Pool::Listed(listed.rows(input)?.iter().collect(), &self.limits)
            }
            Origin::Generated(own) => Pool::Generated(own.grammar.candidates(input)?),
        })
    }

    /// The rows of the tableau for `input`. A grammar has none.
    pub(in crate::analysis) fn listed_rows(&self, input: &str) -> Result<&[Row]> {
        match &self.origin {
            Origin::Listed(listed) => listed.rows(input),
            Origin::Generated(_) => Ok(&[]),
        }
    }

    /// The engines of a grammar, which the caller knows this to be.
    pub(in crate::analysis) fn generated(&self) -> &Generated {
        match &self.origin {
            Origin::Listed(_) => unreachable!("listed candidates are taken row by row"),
            Origin::Generated(own) => own,
        }
    }

    /// The winners for `input` under a total `ranking`, highest first.
    pub(in crate::analysis) fn winner(&self, input: &str, ranking: &[usize]) -> Result<Tie<'_>> {
        self.best(input, &[], ranking)?.ok_or_else(|| no_candidate(input))
    }

    /// The best for `input` under a total `ranking` of the candidates that pass the filters.
    pub(in crate::analysis) fn best(
        &self,
        input: &str,
        filters: &[Filter],
        ranking: &[usize],
    ) -> Result<Option<Tie<'_>>> {
        match &self.origin {
            Origin::Listed(_) => self.pool(input)?.passing(filters)?.best(ranking),
            Origin::Generated(own) => {
                Ok(own.search(input, |all| all.best(filters, ranking))?.map(Tie::from))
            }
        }
    }

    /// The marks of the [`best`](Self::best).
    pub(in crate::analysis) fn best_marks(
        &self,
        input: &str,
        filters: &[Filter],
        ranking: &[usize],
    ) -> Result<Option<Violations>> {
        match &self.origin {
            Origin::Listed(_) => Ok(self.best(input, filters, ranking)?.map(|tie| tie.violations)),
            Origin::Generated(own) => own.search(input, |all| all.marks(filters, ranking)),
        }
    }

    /// Candidates that include every contender under `order`, unless finding them takes more than
    /// `most` searches. A list gives each of its rows, since its author chose them and biased
    /// rankings depend on them.
    pub(in crate::analysis) fn few_rivals(
        &self,
        input: &str,
        order: &Order,
        most: usize,
    ) -> Result<Option<Vec<Tie<'_>>>> {
        Ok(match &self.origin {
            Origin::Listed(listed) => {
                let rows = listed.rows(input)?.iter();
                Some(rows.map(|row| tie(&[row], &self.limits, &row.violations)).collect())
            }
            Origin::Generated(own) => {
                let found = own.search(input, |all| all.few_contenders(order, most))?;
                found.map(|optima| optima.into_iter().map(Tie::from).collect())
            }
        })
    }

    pub(in crate::analysis) fn attested_forms(&self, input: &str) -> &[String] {
        self.attested.get(&self.tidy(input)).map_or(&[], Vec::as_slice)
    }

    /// The rows that the tableau for `input` has as attested.
    pub(in crate::analysis) fn attested_rows(&self, input: &str) -> Result<Vec<Row>> {
        let Origin::Listed(listed) = &self.origin else { return Ok(Vec::new()) };
        let (rows, attested) = (listed.rows(input)?, listed.find(input).map(Tableau::attested));
        Ok(attested.into_iter().flatten().map(|row| rows[row].clone()).collect())
    }

    /// The winners for `input` under each total order that fits `order`, by ascending marks.
    pub(in crate::analysis) fn contending(
        &self,
        input: &str,
        order: &Order,
    ) -> Result<Vec<Tie<'_>>> {
        match &self.origin {
            Origin::Listed(_) => self.pool(input)?.contenders(order),
            Origin::Generated(own) => Ok(own
                .search(input, |all| all.contenders(order))?
                .into_iter()
                .map(Tie::from)
                .collect()),
        }
    }

    /// The winners for `input` under each total order that fits `order`, which is our own; or under
    /// our weights. Where there are probabilities, the most probable forms win.
    pub(in crate::analysis) fn winners(&self, input: &str, order: &Order) -> Result<Vec<Tie<'_>>> {
        match &self.origin {
            _ if self.theory().is_probabilistic() => self.most_probable(input),
            Origin::Listed(_) if self.theory().is_harmonic() => {
                self.most_harmonic(&self.pool(input)?)
            }
            Origin::Listed(_) => self.pool(input)?.contenders(order),
            Origin::Generated(own) => {
                Ok(own.derive(input)?.optima().iter().cloned().map(Tie::from).collect())
            }
        }
    }
}
