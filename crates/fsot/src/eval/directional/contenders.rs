//! Comparing candidates under other rankings when some constraints are directional.

use rustc_hash::FxHashSet;

use super::Best;
use crate::eval::Optimum;
use crate::eval::trials::Trials;
use crate::{Error, ErrorKind, Limits, Order, Result, Violations};

/// All that the constraints compare of a candidate: for each, its number of marks, or if it is
/// directional those on each place in the order of comparison. Less is better. No marks is empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Score(pub(crate) Vec<Vec<u64>>);

impl Optimum {
    pub(crate) fn score(&self) -> Result<Score> {
        let grammar = self.candidates.grammar();
        let of = |(column, &marks): (usize, &u64)| match grammar.ranked.directed(column) {
            _ if marks == 0 => Ok(Vec::new()),
            Some(rule) => Ok(Best::of(self.candidates.automaton(), rule, grammar)?.places),
            None => Ok(vec![marks]),
        };
        self.violations.iter().enumerate().map(of).collect::<Result<_>>().map(Score)
    }
}

impl Score {
    /// One constraint's marks as they compare: a shorter input has none where it has no places.
    pub(crate) fn key(&self, column: usize) -> &[u64] {
        let places = &self.0[column];
        &places[..places.iter().rposition(|&marks| marks > 0).map_or(0, |last| last + 1)]
    }

    /// Numbers that compare as the `scores` do, and are 0 just where there are no marks.
    pub(crate) fn numbers(scores: &[Self]) -> Vec<Violations> {
        let sorted = |column: usize| {
            let mut keys =
                Vec::from_iter(scores.iter().map(|score| score.key(column)).chain([&[][..]]));
            keys.sort_unstable();
            keys.dedup();
            keys
        };
        let columns =
            Vec::from_iter((0..scores.first().map_or(0, |first| first.0.len())).map(sorted));
        let number = |score: &Self, (column, keys): (usize, &Vec<&[u64]>)| {
            keys.partition_point(|&key| key < score.key(column)) as u64
        };
        let numbers = |score| columns.iter().enumerate().map(|keys| number(score, keys)).collect();
        scores.iter().map(numbers).collect()
    }
}

/// Vectors that compare as the `optima` of one input do: their marks, unless a constraint is
/// directional.
pub(crate) fn comparable(optima: &[Optimum]) -> Result<Vec<Violations>> {
    if optima.len() < 2 || !optima[0].candidates.grammar().is_directional() {
        return Ok(optima.iter().map(|optimum| optimum.violations.clone()).collect());
    }
    Ok(Score::numbers(&optima.iter().map(Optimum::score).collect::<Result<Vec<_>>>()?))
}

/// What wins under the total rankings that fit `order`, given the `best` under any one. Wherever a
/// contender beats all that are known, it is tried against all candidates.
pub(in crate::eval) fn by_trials(
    order: &Order,
    limits: &Limits,
    mut best: impl FnMut(&[usize]) -> Result<Option<Optimum>>,
) -> Result<Vec<Optimum>> {
    /// What one derivation counts for against the limit on states.
    const STATES_PER_SEARCH: usize = 400;
    let mut found = Vec::from_iter(best(&order.linear())?);
    if order.is_total() {
        return Ok(found);
    }
    let too_many = || {
        Error::new(ErrorKind::Limit, "an input has too many contenders with directional constraints")
            .with_hint("let only some constraints move, with --free \"A, B, C\", or rank more of them; or raise --max-states")
    };
    let fixed = Trials::new(order, limits).ok_or_else(too_many)?;
    let mut scores = found.iter().map(Optimum::score).collect::<Result<Vec<_>>>()?;
    let (mut next, mut searches, mut passed) = (0, 0, FxHashSet::default());
    while next < found.len() {
        let (numbers, mut conditions) = (Score::numbers(&scores), fixed.clone());
        numbers.iter().for_each(|rival| conditions.prefer(&numbers[next], rival));
        let ((trials, is_complete), known) = (conditions.for_marks(&numbers[next]), found.len());
        for trial in trials {
            let decisive = |score: &Score| {
                let columns = trial.marks(&Vec::from_iter(0..score.0.len() as u64));
                (trial, Vec::from_iter(columns.into_iter().map(|c| score.key(c as usize).to_vec())))
            };
            let is_new = !passed.contains(&decisive(&scores[next]));
            let Some(ranking) = is_new.then(|| conditions.ranking(trial)).flatten() else {
                continue;
            };
            let Some(winner) = best(&ranking)? else { continue };
            let score = winner.score()?;
            passed.insert(decisive(&score));
            searches += 1;
            if !scores.iter().any(|other| (0..score.0.len()).all(|c| other.key(c) == score.key(c)))
            {
                scores.push(score);
                found.push(winner);
            }
        }
        limits.check_results(found.len(), "contenders")?;
        if searches > limits.states / STATES_PER_SEARCH || (found.len() == known && !is_complete) {
            return Err(too_many());
        }
        next += usize::from(found.len() == known);
    }
    let mut sorted = Vec::from_iter(Score::numbers(&scores).into_iter().zip(found));
    sorted.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(sorted.into_iter().map(|(_, optimum)| optimum).collect())
}
