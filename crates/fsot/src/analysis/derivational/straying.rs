//! Why a derivation by steps or strata does not reach a form.

use std::cmp::Reverse;
use std::sync::Arc;

use super::check::{Draft, blank};
use super::scored::{Judge, Scored};
use crate::analysis::{Row, Verdict};
use crate::base::decimal::Decimal;
use crate::base::{IndexMap, IndexSet};
use crate::eval::passes::{Course, Move};
use crate::eval::searcher::unless_too_large;
use crate::{Candidates, ErrorKind, Grammar, Optimum, Result};

/// The most evaluations of a derivation in which a form is looked for.
const MAX_VISITS: usize = 100;
/// What one search for the next best step counts for against the limit on states.
const STATES_PER_SEARCH: usize = 4_000;

/// Where a serial or stratal derivation parts from an attested form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Straying {
    /// The stratum, if the grammar has strata.
    pub stratum: Option<String>,
    /// The step within it, from 1, if the grammar is serial.
    pub step: Option<usize>,
    /// The candidate there that has the form or would lead to it. If there is none, the best that
    /// has the form in parallel.
    pub wanted: Row,
    /// The candidate that wins instead. If `wanted` is from a parallel evaluation, so is this.
    pub winner: Row,
    /// The highest constraint on which the two differ, unless weights decide or they tie.
    pub constraint: Option<usize>,
    /// The forms that the derivation goes through.
    pub steps: Vec<String>,
    pub(crate) reach: Reach,
    /// Under weights, those of `wanted` and `winner`.
    pub(crate) harmonies: Option<(Decimal, Decimal)>,
}

/// How steps could lead to the form.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reach {
    /// It is a candidate on the way.
    Candidate,
    /// Each of these forms is better than the one before, and the last is it.
    Path(Vec<String>),
    /// No path of improvements does.
    None { is_better: bool },
    /// The search for such a path passed a limit.
    Unknown,
}

impl Straying {
    /// Whether the form is better than the winner, but no path of improvements leads to it.
    pub fn is_unreachable(&self) -> bool {
        self.reach == Reach::None { is_better: true }
    }
}

/// One course that lacks a form.
struct Failure<'a> {
    grammar: &'a Grammar,
    judges: &'a [Judge],
    course: &'a Course,
    form: &'a str,
}

/// One step that improves on its input.
#[derive(Clone)]
struct Improvement {
    made: Scored,
    /// The winner of that step, if it is better still.
    beaten_by: Option<Scored>,
}

pub(super) fn explain(
    grammar: &Grammar,
    judges: &[Judge],
    course: &Course,
    form: &str,
) -> Result<Draft> {
    let failure = Failure { grammar, judges, course, form };
    if let Some(draft) = failure.on_the_way()? {
        return Ok(draft);
    }
    let (last, judge) = (course.endings[0].visit, &judges[judges.len() - 1]);
    let mut start = last;
    for (visit, _) in course.path(last).into_iter().rev().take_while(|(_, own)| !own.is_last) {
        start = visit;
    }
    let (input, mut reach) = (&course.visits[start].0.input, Reach::None { is_better: false });
    if grammar.is_serial() {
        match unless_too_large(improvements(judge, input, form))?.flatten() {
            Some(path) if path.is_empty() => {}
            Some(path) => {
                if let Some(draft) = failure.off_the_path(&path)? {
                    return Ok(draft);
                }
            }
            None => reach = Reach::Unknown,
        }
    }
    let winner = judge.scored(&course.endings[0].optimum)?;
    let parallel =
        Judge { grammar: judge.grammar.parallel(), ranking: judge.ranking.clone(), ..*judge };
    let all = parallel.grammar.candidates(input)?;
    let best =
        |form| parallel.best(&all.with_form(form)?)?.map(|own| parallel.scored(&own)).transpose();
    let Some(wanted) = best(form)? else {
        let cause = parallel.grammar.why_no_candidate(input, form)?;
        return Ok((Verdict::NotGenerated { winner: blank(), cause }, vec![winner]));
    };
    let plain = course.endings[0].optimum.candidates.forms(1)?.items.concat();
    let winner = best(&plain)?.unwrap_or(winner);
    if let Reach::None { is_better } = &mut reach {
        *is_better = parallel.compare(&wanted, &winner).0.is_lt();
    }
    failure.draft((judges.len() - 1, course.step_of(last)), [wanted, winner], reach)
}

impl Failure<'_> {
    /// The verdict if the form is a losing candidate of some evaluation: best of all one at the
    /// last stratum, where it is the unchanged form or else comes early.
    fn on_the_way(&self) -> Result<Option<Draft>> {
        let paths = self.course.endings.iter().flat_map(|ending| {
            self.course.path(ending.visit).into_iter().map(|step| step.0).chain([ending.visit])
        });
        let mut losses = Vec::new();
        for visit in IndexSet::from_iter(paths.take(MAX_VISITS)) {
            let (evaluation, choice) = &self.course.visits[visit];
            let judge = &self.judges[evaluation.level];
            let own =
                named(&judge.grammar.candidates(&evaluation.input)?, &evaluation.input, self.form)?;
            let Some(best) = judge.best(&own)? else { continue };
            let winner =
                judge.scored(&evaluation.optima[evaluation.choices[*choice].optima.start])?;
            let wanted = judge.scored(&best)?;
            if judge.compare(&wanted, &winner).0.is_gt() {
                let is_change = best.candidates.unchanged()?.is_empty();
                losses.push(((Reverse(evaluation.level), is_change, visit), [wanted, winner]));
            }
        }
        let Some(((Reverse(level), _, visit), pair)) = losses.into_iter().min_by_key(|loss| loss.0)
        else {
            return Ok(None);
        };
        self.draft((level, self.course.step_of(visit)), pair, Reach::Candidate).map(Some)
    }

    /// The verdict for the first step of a `path` of improvements that does not win.
    fn off_the_path(&self, path: &[Improvement]) -> Result<Option<Draft>> {
        let beaten = |(at, own): (usize, &Improvement)| {
            Some((at, [own.made.clone(), own.beaten_by.clone()?]))
        };
        let Some((at, pair)) = path.iter().enumerate().find_map(beaten) else { return Ok(None) };
        let forms = path[at..].iter().map(|own| own.made.form.clone()).collect();
        self.draft((self.judges.len() - 1, at + 1), pair, Reach::Path(forms)).map(Some)
    }

    fn draft(
        &self,
        (level, step): (usize, usize),
        pair: [Scored; 2],
        reach: Reach,
    ) -> Result<Draft> {
        let straying = Straying {
            stratum: self.grammar.strata().get(level).map(|&name| name.to_owned()),
            step: self.grammar.is_serial().then_some(step),
            wanted: blank(),
            winner: blank(),
            constraint: self.judges[level].compare(&pair[0], &pair[1]).1,
            steps: self.course.forms(&self.course.endings[0], self.grammar)?,
            reach,
            harmonies: pair[0].harmony.clone().zip(pair[1].harmony.clone()),
        };
        Ok((Verdict::Strays(Box::new(straying)), Scored::aligned(pair.into())))
    }
}

/// Those of an evaluation's candidates that have `form`. It is taken as heard only if no candidate
/// prints as it, however many changes that would take.
pub(super) fn named(all: &Candidates, input: &str, form: &str) -> Result<Candidates> {
    let own = all.with_form(form)?;
    if own.is_empty()
        || own.prints_as(form)?
        || !all.grammar().parallel().candidates(input)?.prints_as(form)?
    {
        return Ok(own);
    }
    own.without(&own)
}

/// A shortest path of improvements from `input` to `form`; empty if there is none, and none if the
/// search would be too long.
fn improvements(judge: &Judge, input: &Arc<str>, form: &str) -> Result<Option<Vec<Improvement>>> {
    let mut reached = IndexMap::from_iter([(Arc::clone(input), None::<(usize, Improvement)>)]);
    let (mut searches, mut done) = (judge.grammar.limits().states / STATES_PER_SEARCH, 0);
    while let Some(input) = reached.get_index(done).map(|(input, _)| Arc::clone(input)) {
        let mut rest = judge.grammar.candidates(&input)?;
        let scored = |optimum: Option<Optimum>| optimum.map(|own| judge.scored(&own)).transpose();
        let (unchanged, winner) =
            (scored(judge.best(&rest.unchanged()?)?)?, scored(judge.best(&rest)?)?);
        let improvement = |optimum: &Optimum| {
            let made = judge.scored(optimum)?;
            let improves = unchanged.as_ref().is_none_or(|own| judge.compare(&made, own).0.is_lt());
            let beaten_by = winner.clone().filter(|own| judge.compare(own, &made).0.is_lt());
            Ok::<_, crate::Error>(improves.then_some(Improvement { made, beaten_by }))
        };
        if let Some(last) = judge
            .best(&named(&rest, &input, form)?)?
            .as_ref()
            .map(improvement)
            .transpose()?
            .flatten()
        {
            let earlier =
                std::iter::successors(reached[done].as_ref(), |(at, _)| reached[*at].as_ref());
            let mut path =
                Vec::from_iter([last].into_iter().chain(earlier.map(|(_, own)| own.clone())));
            path.reverse();
            return Ok(Some(path));
        }
        while let Some(best) = judge.best(&rest)? {
            let Some(step) = improvement(&best)? else { break };
            let moves = match Move::all(&best, &input) {
                Err(error) if error.kind() == ErrorKind::Input => return Ok(None),
                moves => moves?,
            };
            for Move { next, winners, .. } in moves {
                let mut own = step.clone();
                own.made.form = winners[0].form().to_owned();
                reached.entry(next).or_insert(Some((done, own)));
            }
            rest = rest.without(&best.candidates)?;
            searches = searches.saturating_sub(1);
        }
        (searches, done) = (searches.saturating_sub(1), done + 1);
        if searches == 0 {
            return Ok(None);
        }
    }
    Ok(Some(Vec::new()))
}
