//! Testing whole derivations against attested forms.

use rayon::prelude::*;

use super::regions::Regions;
use super::scored::{Judge, Scale, Scored};
use super::straying::explain;
use crate::analysis::attested::by_input;
use crate::analysis::condition::Condition;
use crate::analysis::search::minimal;
use crate::analysis::source::input_failure;
use crate::analysis::{Check, Datum, Row, Source, Verdict};
use crate::base::IndexSet;
use crate::eval::directional::Score;
use crate::eval::passes::Course;
use crate::eval::searcher::unless_too_large;
use crate::{Candidates, Grammar, Optimum, Result, Violations};

/// A verdict whose rows are still to be made, from these candidates in the order of `rows_of`.
pub(super) type Draft = (Verdict, Vec<Scored>);

pub(super) fn blank() -> Row {
    Row::new("", Violations::default(), 0.0)
}

impl Source {
    pub(in crate::analysis) fn derived_check(
        &self,
        grammar: &Grammar,
        data: &[Datum],
    ) -> Result<Check> {
        let data = self.tidy_data(data)?;
        let attested = by_input(&data);
        let judge = |datum: &Datum| {
            let draft = input_failure(self.draft(grammar, datum, &attested[&*datum.input]))?;
            self.limits().monitor.advance(1);
            Ok(draft.unwrap_or_else(|error| (Verdict::BadInput(error), Vec::new())))
        };
        let drafts = data.par_iter().map(judge).collect::<Result<Vec<_>>>()?;
        let scale = Scale::new(self.constraints(), drafts.iter().flat_map(|(_, scored)| scored));
        let finish = |(mut verdict, scored): Draft| {
            rows_of(&mut verdict)
                .into_iter()
                .zip(&scored)
                .for_each(|(row, own)| *row = scale.row(own));
            verdict
        };
        let verdicts = data.iter().cloned().zip(drafts.into_iter().map(finish)).collect();
        Ok(Check { constraints: scale.constraints.into(), verdicts, margins: Vec::new() })
    }

    fn draft(&self, grammar: &Grammar, datum: &Datum, attested: &[&str]) -> Result<Draft> {
        let (courses, order) = (self.courses(&datum.input, None)?, self.order());
        let (mut deriving, mut rivals) = (Vec::new(), IndexSet::default());
        for course in &courses {
            deriving.extend(course.ending_with(&datum.form)?.map(|_| course));
        }
        if deriving.is_empty() {
            let conditions = [&courses[0].conditions[..], &Condition::of_order(&order)].concat();
            let ranking =
                crate::analysis::condition::stratify(conditions.iter(), 0..order.constraints());
            let judges = Judge::each(grammar, &ranking.unwrap_or_default().concat());
            return match grammar.is_derivational() {
                true => explain(grammar, &judges, &courses[0], &datum.form),
                false => self.directed_loss(&judges[0], &courses[0], datum),
            };
        }
        for course in &courses {
            rivals.extend(
                course.unattested(attested, self.form_limit())?.into_iter().map(|own| own.1),
            );
        }
        let mut conditions = Vec::new();
        if deriving.len() < courses.len() {
            let regions = Regions::new(&order, self.limits());
            let each =
                deriving.iter().map(|course| regions.region(course.conditions.iter().cloned()));
            conditions = regions.joined(each.collect::<Result<_>>()?)?.swap_remove(0).conditions;
        }
        Ok((Verdict::Wins { rivals: rivals.into_iter().collect(), conditions }, Vec::new()))
    }

    /// Why a form loses in the one evaluation of a directional grammar.
    fn directed_loss(&self, judge: &Judge, course: &Course, datum: &Datum) -> Result<Draft> {
        let winner = judge.scored(&course.endings[0].optimum)?;
        let own = judge.grammar.candidates(&datum.input)?.with_form(&datum.form)?;
        let Some(best) = judge.best(&own)? else {
            let cause = judge.grammar.why_no_candidate(&datum.input, &datum.form)?;
            return Ok((Verdict::NotGenerated { winner: blank(), cause }, vec![winner]));
        };
        let mut scored = vec![judge.scored(&best)?, winner];
        let constraint = judge.compare(&scored[0], &scored[1]).1.unwrap_or_default();
        let bounds = unless_too_large(self.bounds(&own, &datum.input))?.unwrap_or_default();
        let bounded_by = vec![blank(); bounds.len()];
        scored.extend(bounds.iter().map(|bound| judge.scored(bound)).collect::<Result<Vec<_>>>()?);
        Ok((
            Verdict::Loses { attested: blank(), winner: blank(), constraint, bounded_by },
            Scored::aligned(scored),
        ))
    }

    /// If none of the candidates `own` can win, contenders of which one beats them under each ranking.
    fn bounds(&self, own: &Candidates, input: &str) -> Result<Vec<Optimum>> {
        let rivals = self.with_passes(|passes| passes.level(0).contenders(input, self.fixed()))?;
        let all = [&rivals[..], &own.contenders(self.fixed())?].concat();
        let numbers = Score::numbers(&all.iter().map(Optimum::score).collect::<Result<Vec<_>>>()?);
        let bound = |some: &[usize]| {
            let can_win = |own: &Violations| {
                self.fixed().can_win(own, some.iter().map(|&at| &numbers[at][..]))
            };
            Ok(!numbers[rivals.len()..].iter().any(can_win))
        };
        let every = Vec::from_iter(0..rivals.len());
        let needed = if bound(&every)? { minimal(every, bound)? } else { Vec::new() };
        Ok(needed.into_iter().map(|at| rivals[at].clone()).collect())
    }
}

fn rows_of(verdict: &mut Verdict) -> Vec<&mut Row> {
    match verdict {
        Verdict::Loses { attested, winner, bounded_by, .. } => {
            [attested, winner].into_iter().chain(bounded_by).collect()
        }
        Verdict::Strays(straying) => vec![&mut straying.wanted, &mut straying.winner],
        Verdict::NotGenerated { winner, .. } => vec![winner],
        _ => Vec::new(),
    }
}
