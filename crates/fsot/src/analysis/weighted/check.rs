//! Testing weights against attested forms.

use crate::Result;
use crate::analysis::attested::Datum;
use crate::analysis::check::Verdict;
use crate::analysis::source::Source;
use crate::analysis::tableau::Row;
use crate::base::IndexSet;
use crate::base::decimal::Decimal;
use crate::eval::filter::Filter;

/// The scores behind a verdict under weights.
#[derive(Clone, Debug, Default)]
pub(crate) struct Margin {
    /// Of the attested form's best candidate, and of the winner that it loses to.
    pub(crate) harmonies: Option<[Decimal; 2]>,
    /// Of the attested form, and of the most probable form that is not attested.
    pub(crate) probabilities: Option<[f64; 2]>,
}

impl Source {
    /// Under a theory with probabilities, a form wins unless one that is not `attested` is more
    /// probable.
    pub(in crate::analysis) fn judge_weighed(
        &self,
        datum: &Datum,
        attested: &[&str],
    ) -> Result<(Verdict, Margin)> {
        let (input, ranking, mut margin) = (&datum.input, self.order().linear(), Margin::default());
        let pool = self.pool(input)?;
        let own = self.best_in(&pool.with_form(&datum.form)?, &ranking)?;
        let winners = self.winners(input, &self.order())?;
        let Some(own) = own else {
            let cause = self.grammar().map(|grammar| grammar.why_no_candidate(input, &datum.form));
            return Ok((
                Verdict::NotGenerated {
                    winner: winners[0].example()?,
                    cause: cause.transpose()?.flatten(),
                },
                margin,
            ));
        };
        let (wins, rivals, winner) = if self.theory().is_probabilistic() {
            let (chance, rival) =
                (self.probability(input, &datum.form)?, self.likeliest_rival(input, attested)?);
            let theirs = rival.as_ref().map_or(0.0, |&(_, chance)| chance);
            margin.probabilities = Some([chance, theirs]);
            let is_tied = (chance - theirs).abs() <= 1e-9 * theirs;
            let winner = self.ties_of_forms(input, rival.iter().map(|(form, _)| &**form))?.pop();
            (
                chance > theirs || is_tied,
                Vec::from_iter(rival.filter(|_| is_tied).map(|(form, _)| form)),
                winner,
            )
        } else {
            let mut rivals = IndexSet::default();
            for tie in &winners {
                rivals.extend(self.unattested(tie, input, attested)?);
            }
            let merit = self.merit(&ranking)?;
            (
                merit(&own.violations).0 == merit(&winners[0].violations).0,
                Vec::from_iter(rivals),
                winners.first().cloned(),
            )
        };
        let Some(winner) = winner.filter(|_| !wins) else {
            return Ok((Verdict::Wins { rivals, conditions: Vec::new() }, margin));
        };
        let (attested, winner) = (own.example()?, winner.example()?);
        if self.theory().is_harmonic() {
            margin.harmonies = self.harmonies([&attested, &winner])?.try_into().ok();
        }
        let at_most = Vec::from_iter(
            attested.violations.iter().enumerate().map(|(c, &marks)| Filter::Marks(c, 0..=marks)),
        );
        let bound = if self.theory().is_probabilistic() {
            None
        } else {
            self.best(input, &at_most, &ranking)?
        };
        let bound = bound.filter(|tie| tie.violations != attested.violations);
        let bounded_by = bound.iter().map(|tie| tie.example()).collect::<Result<_>>()?;
        let constraint = self.costliest(&attested, &winner)?;
        Ok((Verdict::Loses { attested, winner, constraint, bounded_by }, margin))
    }

    /// The constraint that does the most for the `winner`.
    fn costliest(&self, loser: &Row, winner: &Row) -> Result<usize> {
        let (constraints, mut columns) = (self.constraints(), 0..self.constraints().len());
        if !self.theory().is_harmonic() {
            return Ok(columns.find(|&c| loser.violations[c] > winner.violations[c]).unwrap_or(0));
        }
        let weights = self.penalties()?;
        let gap = |c: usize| {
            constraints[c].value(loser.violations[c]) + -constraints[c].value(winner.violations[c])
        };
        Ok(columns.rev().max_by_key(|&c| &weights[c] * &gap(c)).unwrap_or(0))
    }

    /// The most probable form that is not attested, with its probability.
    fn likeliest_rival(&self, input: &str, attested: &[&str]) -> Result<Option<(String, f64)>> {
        let pool = self.pool(input)?;
        let own = attested.iter().map(|form| pool.with_form(form)).collect::<Result<Vec<_>>>()?;
        let mut wanted = attested.len() + 1;
        loop {
            let found = self.likeliest(input, wanted)?;
            for outcome in &found.forms {
                if !own.iter().try_fold(false, |is_own, pool| {
                    Ok::<_, crate::Error>(is_own || pool.prints_as(&outcome.form)?)
                })? {
                    return Ok(Some((outcome.form.clone(), outcome.probability)));
                }
            }
            found.check_whole(true)?;
            if found.forms.len() < wanted {
                return Ok(None);
            }
            self.limits().check_results(wanted, "parses of the attested forms")?;
            wanted *= 4;
        }
    }
}
