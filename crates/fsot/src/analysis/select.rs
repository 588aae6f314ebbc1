//! Choosing the rows of a tableau from all the candidates.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::brief::Abridgement;
use super::derivational::Captions;
use super::pool::{Pool, Tie};
use super::source::Source;
use super::tableau::{Row, Tableau, Tableaux};
use super::weighted::scores::Chances;
use crate::base::IndexMap;
use crate::base::text::{clean, excerpt};
use crate::{Error, ErrorKind, Order, Result, Theory};

/// Which candidates a tableau shows beside the winners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rivals {
    /// Those that win under some other ranking, or under other weights if the theory sums them.
    Contenders,
    /// This many of the next best. Under a partial ranking, the next best under one total order.
    NextBest(usize),
    /// Every listed candidate in the order of its file; for a grammar, the contenders.
    Listed,
    /// What a textbook would show: the faithful candidate and, for each constraint, the most
    /// harmonic loser that it rules out and that beats the winner on a lower one. Such losers are
    /// left out beyond this many rows, of which those with the same marks count as one.
    ///
    /// Under weights, the losers are the best ways to do better on what the winner violates. Under
    /// a theory with probabilities, the rows are the most probable forms.
    Brief(usize),
    /// For a serial or stratal grammar, the harmonic improvement tableau: a row for the input as it
    /// is, and one for the winner of each step.
    Steps,
}

impl Rivals {
    /// The usual number of rows for [`Brief`](Self::Brief).
    pub const BRIEF_ROWS: usize = 12;
}

/// Tableaux chosen from a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Selection {
    /// A tableau for each input that has candidates. Rows keep a file's frequencies. With steps or
    /// strata there is one for each evaluation, named as in `CVCC (Step 2)`.
    pub tableaux: Tableaux,
    /// The inputs with more tied forms than [`Source::with_form_limit`] lets us list.
    pub cut: Vec<String>,
    /// The inputs that cannot be read or have no candidate, each with the reason.
    pub skipped: Vec<(String, Error)>,
    /// By input, if the tableaux are brief.
    pub(super) abridged: IndexMap<String, Abridgement>,
    /// By input, if the theory gives probabilities.
    pub(super) chances: IndexMap<String, Chances>,
    pub(super) captions: Option<Captions>,
}

impl Selection {
    /// These tableaux and then those of `more`, which must come from the same source.
    #[must_use]
    pub fn followed_by(mut self, more: Self) -> Self {
        self.tableaux.tableaux.extend(more.tableaux.tableaux);
        self.cut.extend(more.cut);
        self.skipped.extend(more.skipped);
        self.abridged.extend(more.abridged);
        self.chances.extend(more.chances);
        if let Some((own, more)) = self.captions.as_mut().zip(more.captions) {
            own.by_name.extend(more.by_name);
        }
        self
    }
}

impl Source {
    /// A tableau for each input: its winners, their `rivals`, and the best candidate with each of
    /// the `named` and [attested](Self::with_attested) forms, most harmonic first. Each named form
    /// must be a candidate for some input. [`Selection::layout`] makes them ready to print.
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
        let is_derivational = self.grammar().is_some_and(|own| own.is_derivational());
        if rivals == Rivals::Steps && !(is_derivational && named.is_empty()) {
            let message = "a harmonic improvement tableau has just the winners of steps or strata";
            return Err(Error::new(ErrorKind::Usage, message).with_hint(
                "take a grammar with `step` or `stratum` statements, and name no candidates",
            ));
        } else if let Some(grammar) = self.in_passes() {
            return self.derived_selection(grammar, inputs, rivals, &named);
        }
        let (order, is_probabilistic) = (self.order(), self.theory().is_probabilistic());
        let (found, skipped) = self.for_each_input(inputs, "rows", |input| {
            let chosen = self.chosen(input, &order.linear(), &named)?;
            let (mut rows, is_cut, abridged) = match rivals {
                Rivals::Brief(most) if is_probabilistic => {
                    let chosen = [self.attested_rows(input)?, chosen].concat();
                    (self.probable_rows(input, chosen, most)?, false, Some(Abridgement::default()))
                }
                Rivals::Brief(most) => {
                    let chosen = [self.attested_rows(input)?, chosen].concat();
                    let (rows, abridged) = self.brief_rows(input, &order, chosen, most)?;
                    (rows, false, Some(abridged))
                }
                _ => self
                    .rows(input, &order, rivals, chosen)
                    .map(|(rows, is_cut)| (rows, is_cut, None))?,
            };
            // A file for another tool needs no weights, and so no probabilities.
            let has_chances = is_probabilistic && self.weights().is_some();
            let mut chances = has_chances.then(|| self.chances(input, &rows)).transpose()?;
            if let Some(chances) = chances.as_mut().filter(|_| abridged.is_some()) {
                chances.sort(&mut rows);
            }
            self.limits().monitor.advance(1);
            Ok((rows.len(), (Tableau::new(self.tidy(input), rows), is_cut, abridged, chances)))
        })?;
        let (mut tableaux, mut cut, mut abridged) = (Vec::new(), Vec::new(), IndexMap::default());
        let mut chances = IndexMap::default();
        for (tableau, is_cut, abridgement, own) in found {
            chances.extend(own.map(|own| (tableau.input.clone(), own)));
            cut.extend(is_cut.then(|| tableau.input.clone()));
            abridged.extend(abridgement.map(|known| (tableau.input.clone(), known)));
            tableaux.push(tableau);
        }
        if let Some((form, _)) = named.iter().find(|(_, is_found)| !is_found.load(Relaxed)) {
            let example = tableaux.iter().flat_map(|t| &t.rows).next().map_or("", |row| &row.form);
            return Err(Error::new(
                ErrorKind::Input,
                format!("no candidate has the form `{}`", excerpt(form)),
            )
            .with_hint(format!("write it as forms are printed, like `{example}`")));
        }
        let (constraints, ranking) = (self.constraints().to_vec(), self.ranking().cloned());
        let (fixed, weighing) = (self.fixed().clone(), self.weighing().clone());
        let tableaux = Tableaux { constraints, tableaux, ranking, fixed, weighing };
        Ok(Selection { tableaux, cut, skipped, abridged, chances, captions: None })
    }

    /// The best candidate with each form that is attested for `input`, and with each of the `named`
    /// forms that it has. Notes which of those it finds.
    fn chosen(
        &self,
        input: &str,
        ranking: &[usize],
        named: &[(String, AtomicBool)],
    ) -> Result<Vec<Row>> {
        let (attested, mut chosen) = (self.attested_forms(input), Vec::new());
        if attested.is_empty() && named.is_empty() {
            return Ok(chosen);
        }
        let pool = self.pool(input)?;
        let best = |form: &str| {
            self.best_in(&pool.with_form(form)?, ranking)?.map(|tie| tie.example()).transpose()
        };
        for form in attested {
            let Some(mut row) = best(form)? else {
                let example = self.winner(input, ranking)?.example()?.form;
                let message = format!(
                    "no candidate for /{}/ has the attested form `{}`",
                    excerpt(input),
                    excerpt(form)
                );
                let hint =
                    format!("either GEN cannot make it, or it is not written like `{example}`");
                return Err(Error::new(ErrorKind::Input, message).with_hint(hint));
            };
            row.frequency = if row.frequency > 0.0 { row.frequency } else { 1.0 };
            chosen.push(row);
        }
        for (form, is_found) in named {
            chosen.extend(best(form)?.inspect(|_| is_found.store(true, Relaxed)));
        }
        Ok(chosen)
    }

    /// The rows for one input, which include the `chosen`, and whether some tied forms are left out.
    fn rows(
        &self,
        input: &str,
        order: &Order,
        rivals: Rivals,
        chosen: Vec<Row>,
    ) -> Result<(Vec<Row>, bool)> {
        let ranking = order.linear();
        if rivals == Rivals::Listed
            && self.is_listed()
            && let Pool::Listed(rows, _) = self.pool(input)?
        {
            return Ok((rows.into_iter().cloned().collect(), false));
        }
        let is_unweighed = self.theory() != Theory::Ot && self.weights().is_none();
        let winners = if is_unweighed && !matches!(rivals, Rivals::NextBest(_)) {
            Vec::new()
        } else {
            self.winners(input, order)?
        };
        let (mut rows, mut is_cut) = self.rows_of(&winners)?;
        if let Rivals::NextBest(count) = rivals {
            self.limits().check_results(count, "rows")?;
            let full = rows.len().saturating_add(count);
            let mut rest =
                winners.iter().try_fold(self.pool(input)?, |rest, tie| rest.without(&tie.pool))?;
            while rows.len() < full {
                let Some(next) = self.best_in(&rest, &ranking)? else { break };
                rows.extend(next.rows(full - rows.len())?.0);
                rest = rest.without(&next.pool)?;
            }
        } else {
            let mut losers = self.possible_winners(input)?;
            let is_whole = !self.theory().is_probabilistic();
            losers.retain(|tie| {
                !is_whole || winners.iter().all(|winner| winner.violations != tie.violations)
            });
            let (mut more, more_is_cut) = self.rows_of(&losers)?;
            // The most probable form may share its marks with others.
            more.retain(|row| is_whole || !rows.contains(row));
            rows.extend(more);
            is_cut |= more_is_cut;
        }
        for new in chosen {
            match rows
                .iter_mut()
                .find(|row| row.form == new.form && row.violations == new.violations)
            {
                Some(row) => row.frequency = row.frequency.max(new.frequency),
                None => rows.push(new),
            }
        }
        let merit = self.merit(&ranking)?;
        rows.sort_by_cached_key(|row| merit(&row.violations));
        Ok((rows, is_cut))
    }

    fn rows_of(&self, ties: &[Tie<'_>]) -> Result<(Vec<Row>, bool)> {
        let (mut rows, mut is_cut) = (Vec::new(), false);
        for tie in ties {
            let (mut more, mut has_more) = tie.rows(self.form_limit())?;
            if has_more && self.lists_whole_ties() {
                let count = tie.pool.form_bytes()?.count(self.limits())?.to_u64();
                let count = count.and_then(|count| usize::try_from(count).ok());
                if let Some(count) = count.filter(|&count| count <= self.limits().results) {
                    (more, has_more) = tie.rows(count)?;
                }
            }
            rows.extend(more);
            is_cut |= has_more;
        }
        Ok((rows, is_cut))
    }
}
