//! Choosing the rows of a tableau from all the candidates.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::pool::{Pool, Tie, compare_marks};
use super::source::Source;
use super::tableau::{Row, Tableau, Tableaux};
use crate::base::text::{clean, excerpt};
use crate::{Error, ErrorKind, Order, Result};

/// Which candidates a tableau shows beside the winners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rivals {
    /// Those that win under some other ranking.
    Contenders,
    /// This many of the next best. Under a partial ranking, the next best under one total order.
    NextBest(usize),
    /// Every listed candidate in the order of its file; for a grammar, the contenders.
    Listed,
}

/// Tableaux chosen from a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// A tableau for each input that has candidates. Rows keep a file's frequencies.
    pub tableaux: Tableaux,
    /// The inputs with more tied forms than [`Source::with_form_limit`] lets us list.
    pub cut: Vec<String>,
    /// The inputs that cannot be read or have no candidate, each with the reason.
    pub skipped: Vec<(String, Error)>,
}

impl Source {
    /// A tableau for each input: its winners, their `rivals`, and the best candidate with each of
    /// the `named` forms, most harmonic first. Each named form must be a candidate for some input.
    ///
    /// The monitor advances by one for each input.
    pub fn select(
        &self,
        inputs: &[impl AsRef<str>],
        rivals: Rivals,
        named: &[impl AsRef<str>],
    ) -> Result<Selection> {
        let name = |form: &str| (clean(form).trim().to_owned(), AtomicBool::new(false));
        let named: Vec<_> = named.iter().map(|form| name(form.as_ref())).collect();
        let order = self.order();
        let (found, skipped) = self.for_each_input(inputs, "rows", |input| {
            let (rows, is_cut) = self.rows(input, &order, rivals, &named)?;
            self.limits().monitor.advance(1);
            Ok((rows.len(), (Tableau { input: self.tidy(input), rows }, is_cut)))
        })?;
        let cut =
            found.iter().filter(|(_, is_cut)| *is_cut).map(|(t, _)| t.input.clone()).collect();
        let tableaux: Vec<_> = found.into_iter().map(|(tableau, _)| tableau).collect();
        if let Some((form, _)) = named.iter().find(|(_, is_found)| !is_found.load(Relaxed)) {
            let example = tableaux.iter().flat_map(|t| &t.rows).next().map_or("", |row| &row.form);
            return Err(Error::new(
                ErrorKind::Input,
                format!("no candidate has the form `{}`", excerpt(form)),
            )
            .with_hint(format!("write it as forms are printed, like `{example}`")));
        }
        let (constraints, ranking) = (self.constraints().to_vec(), self.ranking().cloned());
        let tableaux = Tableaux { constraints, tableaux, ranking, fixed: self.fixed().clone() };
        Ok(Selection { tableaux, cut, skipped })
    }

    /// The rows for one input, and whether some tied forms are left out. Notes which of the
    /// `named` forms it finds.
    fn rows(
        &self,
        input: &str,
        order: &Order,
        rivals: Rivals,
        named: &[(String, AtomicBool)],
    ) -> Result<(Vec<Row>, bool)> {
        let pool = self.pool(input)?;
        let ranking = order.linear();
        let mut chosen = Vec::new();
        for (form, is_found) in named {
            if let Some(best) = pool.with_form(form)?.best(&ranking)? {
                is_found.store(true, Relaxed);
                chosen.push(best.example()?);
            }
        }
        if let (Rivals::Listed, Pool::Listed(rows, _)) = (rivals, &pool) {
            return Ok((rows.iter().map(|&row| row.clone()).collect(), false));
        }
        let winners = self.winners(input, order)?;
        let (mut rows, mut is_cut) = self.rows_of(&winners)?;
        if let Rivals::NextBest(count) = rivals {
            self.limits().check_results(count, "rows")?;
            let full = rows.len().saturating_add(count);
            let mut rest =
                winners.iter().try_fold(pool.clone(), |rest, tie| rest.without(&tie.pool))?;
            while rows.len() < full {
                let Some(next) = rest.best(&ranking)? else { break };
                rows.extend(next.rows(full - rows.len())?.0);
                rest = rest.without(&next.pool)?;
            }
        } else {
            let mut losers = pool.contenders(self.fixed())?;
            losers.retain(|tie| winners.iter().all(|winner| winner.violations != tie.violations));
            let (more, more_is_cut) = self.rows_of(&losers)?;
            rows.extend(more);
            is_cut |= more_is_cut;
        }
        for new in chosen {
            if !rows.iter().any(|row| row.form == new.form && row.violations == new.violations) {
                rows.push(new);
            }
        }
        rows.sort_by(|a, b| compare_marks(&a.violations, &b.violations, &ranking));
        Ok((rows, is_cut))
    }

    fn rows_of(&self, ties: &[Tie<'_>]) -> Result<(Vec<Row>, bool)> {
        let (mut rows, mut is_cut) = (Vec::new(), false);
        for tie in ties {
            let (more, has_more) = tie.rows(self.form_limit())?;
            rows.extend(more);
            is_cut |= has_more;
        }
        Ok((rows, is_cut))
    }
}
