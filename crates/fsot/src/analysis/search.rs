//! The search for a total ranking, or for weights, under which attested forms beat all rivals.
//!
//! We make a guess, derive the data, and keep each wrong winner as a loser that the next guess
//! must exclude. Wrong winners are contenders, which are finitely many, so this ends. Where
//! several candidates share the attested form, any one of these *readings* may do the excluding.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::attested::Datum;
use super::condition::{Condition, are_consistent, stratify};
use super::pool::{Pool, Tie};
use super::source::Source;
use super::tableau::Row;
use crate::Result;

/// How many generated inputs are derived before the guess is improved.
const BATCH: usize = 32;

/// An attested candidate and a rival that it must beat.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The input of both.
    pub input: String,
    /// The attested candidate.
    pub winner: Row,
    /// The rival.
    pub loser: Row,
}

impl Pair {
    /// What makes the winner at least as good as the loser: its Ws and Ls.
    pub fn condition(&self) -> Condition {
        let shared = self.winner.violations.len().min(self.loser.violations.len());
        Condition::between(&self.winner.violations[..shared], &self.loser.violations)
    }
}

/// Data that no ranking, or no weights, derive together, though some do if any of them is left out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// The data. One alone is harmonically bounded, ties with a tableau's loser, or has a form
    /// that no candidate has.
    pub data: Vec<Datum>,
    /// Comparisons that prove it, given the fixed rankings; none is spare. Empty if no candidate
    /// has the form.
    pub pairs: Vec<Pair>,
}

/// For each reading of a datum, what it takes to beat each loser.
pub(super) type Clause<'a, Need> = &'a [Vec<Need>];

/// What a search guesses, and how.
pub(super) trait Method: Sync {
    type Guess: Sync;
    /// What it takes for a reading to beat a loser.
    type Need: Clone + Sync;

    /// The winner with the attested form, or else a rival that it fails to beat.
    fn derive(&self, datum: &Datum, guess: &Self::Guess) -> Result<std::result::Result<Row, Row>>;

    /// Those of a form's `own` candidates that can be the best of them.
    fn readings(&self, own: &Pool<'_>) -> Result<Vec<Row>>;

    fn need(&self, reading: &Row, loser: &Row) -> Self::Need;

    /// A guess that meets all the needs of one reading in each clause.
    fn solve(&self, clauses: &[Clause<'_, Self::Need>]) -> Result<Option<Self::Guess>>;

    /// Whether there is one, where the readings of a clause need not have the same losers.
    fn is_possible(&self, clauses: &[Clause<'_, Self::Need>]) -> Result<bool> {
        Ok(self.solve(clauses)?.is_some())
    }
}

/// Guesses total rankings.
pub(super) struct ByRanking<'a> {
    source: &'a Source,
    fixed: Vec<Condition>,
}

/// What we know of a datum that some guess failed to derive.
struct Evidence<Need> {
    readings: Vec<Row>,
    losers: Vec<Row>,
    /// Its clause.
    options: Vec<Vec<Need>>,
}

pub(super) struct Search<'a, M: Method = ByRanking<'a>> {
    source: &'a Source,
    data: &'a [Datum],
    pub(super) method: M,
    evidence: BTreeMap<usize, Evidence<M::Need>>,
    /// The last guess that derived all the data it was tried on.
    pub(super) guess: Option<M::Guess>,
}

impl<'a> Search<'a> {
    pub(super) fn new(source: &'a Source, data: &'a [Datum]) -> Self {
        Self::by(ByRanking::new(source), source, data)
    }

    /// The ranking under which the [`readings`](Self::readings) win.
    pub(super) fn ranking(&self) -> &[usize] {
        self.guess.as_deref().unwrap_or_default()
    }
}

impl<'a, M: Method> Search<'a, M> {
    pub(super) fn by(method: M, source: &'a Source, data: &'a [Datum]) -> Self {
        Self { source, data, method, evidence: BTreeMap::new(), guess: None }
    }

    /// A reading of each datum, such that all win under one guess; or a conflict.
    pub(super) fn readings(&mut self) -> Result<std::result::Result<Vec<Row>, Conflict>> {
        match self.run(&(0..self.data.len()).collect::<Vec<_>>())? {
            Some(readings) => Ok(Ok(readings)),
            None => self.conflict().map(Err),
        }
    }

    /// The wrong winners met so far for a datum.
    pub(super) fn losers(&self, datum: usize) -> &[Row] {
        self.evidence.get(&datum).map_or(&[], |evidence| &evidence.losers)
    }

    fn run(&mut self, subset: &[usize]) -> Result<Option<Vec<Row>>> {
        let size = if self.source.is_listed() { subset.len().max(1) } else { BATCH };
        let batches: Vec<_> = subset.chunks(size).collect();
        let mut readings = vec![Vec::new(); batches.len()];
        let mut next = 0;
        'guess: loop {
            let known = subset.iter().filter_map(|datum| self.evidence.get(datum));
            let clauses: Vec<_> = known.map(|evidence| &evidence.options[..]).collect();
            let Some(guess) = self.method.solve(&clauses)? else { return Ok(None) };
            for _ in 0..batches.len() {
                let derive = |&datum: &usize| self.method.derive(&self.data[datum], &guess);
                let results: Vec<_> = batches[next].par_iter().map(derive).collect();
                readings[next].clear();
                for (&datum, result) in batches[next].iter().zip(results) {
                    match result? {
                        Ok(reading) => readings[next].push(reading),
                        Err(loser) => self.record(datum, loser)?,
                    }
                }
                if readings[next].len() < batches[next].len() {
                    continue 'guess;
                }
                next = (next + 1) % batches.len();
            }
            self.guess = Some(guess);
            return Ok(Some(readings.concat()));
        }
    }

    fn record(&mut self, datum: usize, loser: Row) -> Result<()> {
        if !self.evidence.contains_key(&datum) {
            let Datum { input, form, .. } = &self.data[datum];
            let readings = self.method.readings(&self.source.pool(input)?.with_form(form)?)?;
            let options = vec![Vec::new(); readings.len()];
            self.evidence.insert(datum, Evidence { readings, losers: Vec::new(), options });
        }
        self.evidence.entry(datum).and_modify(|evidence| {
            for (reading, option) in evidence.readings.iter().zip(&mut evidence.options) {
                option.push(self.method.need(reading, &loser));
            }
            evidence.losers.push(loser);
        });
        Ok(())
    }

    /// Narrows the evidence, which no guess fits, to a minimal conflict.
    fn conflict(&mut self) -> Result<Conflict> {
        let suspects: Vec<_> = self.evidence.keys().copied().collect();
        let culprits = minimal(suspects, |subset| Ok(self.run(subset)?.is_none()))?;
        let evidence: Vec<_> = culprits.iter().map(|datum| &self.evidence[datum]).collect();
        let mut cells = Vec::new();
        for (culprit, known) in evidence.iter().enumerate() {
            for reading in 0..known.readings.len() {
                cells.extend((0..known.losers.len()).map(|loser| (culprit, reading, loser)));
            }
        }
        let proof = minimal(cells, |cells| {
            let mut clauses: Vec<_> =
                evidence.iter().map(|known| vec![Vec::new(); known.readings.len()]).collect();
            for &(culprit, reading, loser) in cells {
                clauses[culprit][reading].push(evidence[culprit].options[reading][loser].clone());
            }
            Ok(!self.method.is_possible(&Vec::from_iter(clauses.iter().map(Vec::as_slice)))?)
        })?;
        let data: Vec<_> = culprits.iter().map(|&datum| self.data[datum].clone()).collect();
        let pair = |(culprit, reading, loser): (usize, usize, usize)| Pair {
            input: data[culprit].input.clone(),
            winner: evidence[culprit].readings[reading].clone(),
            loser: evidence[culprit].losers[loser].clone(),
        };
        Ok(Conflict { pairs: proof.into_iter().map(pair).collect(), data })
    }
}

impl<'a> ByRanking<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, fixed: Condition::of_order(source.fixed()) }
    }
}

impl Method for ByRanking<'_> {
    type Guess = Vec<usize>;
    type Need = Condition;

    fn derive(&self, datum: &Datum, ranking: &Vec<usize>) -> Result<std::result::Result<Row, Row>> {
        let winner = self.source.winner(&datum.input, ranking)?;
        self.source.limits().monitor.advance(1);
        match self.source.reading(&winner, datum)? {
            Some(reading) => Ok(Ok(reading)),
            None => winner.example().map(Err),
        }
    }

    fn readings(&self, own: &Pool<'_>) -> Result<Vec<Row>> {
        own.contenders(self.source.fixed())?.iter().map(Tie::example).collect()
    }

    fn need(&self, reading: &Row, loser: &Row) -> Condition {
        Condition::between(&reading.violations, &loser.violations)
    }

    fn solve(&self, clauses: &[Clause<'_, Condition>]) -> Result<Option<Vec<usize>>> {
        let (forced, open): (Vec<_>, Vec<_>) = clauses.iter().partition(|clause| clause.len() == 1);
        let mut chosen: Vec<_> = self.fixed.iter().collect();
        chosen.extend(forced.into_iter().flat_map(|clause: &&[_]| &clause[0]));
        let mut untried: Vec<(usize, &[Condition])> = vec![(chosen.len(), &[])];
        let mut steps = 0;
        while let Some((kept, option)) = untried.pop() {
            steps += 1;
            self.source.limits().check(steps, 0)?;
            chosen.truncate(kept);
            chosen.extend(option);
            let all = 0..self.source.constraints().len();
            let Some(strata) = stratify(chosen.iter().copied(), all) else { continue };
            let ranking = strata.concat();
            let holds = |option: &Vec<Condition>| option.iter().all(|c| c.holds(&ranking));
            let fits = |option: &&Vec<_>| are_consistent(chosen.iter().copied().chain(*option));
            let unmet = open.iter().filter(|clause| !clause.iter().any(holds));
            let choices = unmet.map(|clause| clause.iter().filter(fits).collect::<Vec<_>>());
            let Some(fewest) = choices.min_by_key(Vec::len) else { return Ok(Some(ranking)) };
            untried.extend(fewest.into_iter().rev().map(|option| (chosen.len(), &option[..])));
        }
        Ok(None)
    }
}

/// A subset of `items`, which fail together, that fails but has no failing subset of its own.
pub(super) fn minimal<T: Copy>(
    mut items: Vec<T>,
    mut fails: impl FnMut(&[T]) -> Result<bool>,
) -> Result<Vec<T>> {
    // One that fails alone is the plainest explanation.
    for &item in &items {
        if fails(&[item])? {
            return Ok(vec![item]);
        }
    }
    let mut needed = Vec::new();
    loop {
        // The last of the shortest prefix that fails, with those needed so far, is needed too.
        let (mut low, mut high) = (0, items.len());
        while low < high {
            let middle = (low + high) / 2;
            match fails(&[&items[..middle], &needed].concat())? {
                true => high = middle,
                false => low = middle + 1,
            }
        }
        items.truncate(low);
        let Some(last) = items.pop() else { return Ok(needed) };
        needed.insert(0, last);
    }
}
