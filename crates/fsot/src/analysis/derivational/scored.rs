//! Candidates of any level, compared there and made into rows over the constraints of all.

use std::cmp::Ordering;
use std::ops::Range;

use crate::analysis::tableau::Row;
use crate::base::IndexMap;
use crate::base::decimal::Decimal;
use crate::eval::directional::Score;
use crate::{Candidates, Constraint, Grammar, Optimum, Result};

/// A form with all that one level's constraints see of its candidate.
#[derive(Clone, Debug)]
pub(super) struct Scored {
    pub(super) form: String,
    /// The number of its level's first constraint.
    first: usize,
    score: Score,
    pub(super) harmony: Option<Decimal>,
}

/// One level under one total ranking, or under its weights.
pub(super) struct Judge {
    pub(super) grammar: Grammar,
    pub(super) first: usize,
    /// The level's own constraints, numbered from 0.
    pub(super) ranking: Vec<usize>,
}

impl Scored {
    /// The first form of an optimum at the level whose constraints start at `first`.
    pub(super) fn new(optimum: &Optimum, first: usize) -> Result<Self> {
        let form = optimum.candidates.annotated_forms(1)?.items.concat();
        Ok(Self { form, first, score: optimum.score()?, harmony: optimum.harmony() })
    }

    pub(super) fn with_form(self, form: String) -> Self {
        Self { form, ..self }
    }

    /// Gives rivals whose inputs differ in length, as allomorphs do, the same number of places.
    pub(super) fn aligned(mut rivals: Vec<Self>) -> Vec<Self> {
        for column in 0..rivals.first().map_or(0, |own| own.score.0.len()) {
            let most = rivals.iter().map(|own| own.score.0[column].len()).max().unwrap_or(0);
            let marked =
                rivals.iter_mut().map(|own| &mut own.score.0[column]).filter(|own| !own.is_empty());
            marked.for_each(|places| places.resize(most, 0));
        }
        rivals
    }

    /// The number of marks of each of its level's constraints.
    pub(super) fn totals(&self) -> Vec<u64> {
        self.score.0.iter().map(|places| places.iter().sum()).collect()
    }

    fn marks(&self, constraint: usize) -> &[u64] {
        constraint
            .checked_sub(self.first)
            .and_then(|own| self.score.0.get(own))
            .map_or(&[], Vec::as_slice)
    }
}

impl Judge {
    /// A judge for each level, from a total `ranking` of the constraints of all.
    pub(super) fn each(grammar: &Grammar, ranking: &[usize]) -> Vec<Self> {
        let judge = |(grammar, level): (Grammar, Range<usize>)| {
            let own = ranking.iter().filter(|c| level.contains(c)).map(|c| c - level.start);
            Self { grammar, first: level.start, ranking: own.collect() }
        };
        grammar.levels().into_iter().zip(grammar.columns()).map(judge).collect()
    }

    /// The best of some candidates; under weights, those of them with one set of marks.
    pub(super) fn best(&self, candidates: &Candidates) -> Result<Option<Optimum>> {
        if candidates.is_empty() || !self.grammar.theory().is_harmonic() {
            return candidates.best(&self.ranking);
        }
        Ok(self.grammar.derive_among(candidates, String::new())?.optima().first().cloned())
    }

    pub(super) fn scored(&self, optimum: &Optimum) -> Result<Scored> {
        Scored::new(optimum, self.first)
    }

    /// A row of a tableau of this level, which has no directional constraint.
    pub(super) fn of_row(&self, row: &Row) -> Scored {
        let marks = |&marks: &u64| Vec::from_iter((marks > 0).then_some(marks));
        let score = Score(row.violations.iter().map(marks).collect());
        Scored { form: row.form.clone(), first: self.first, score, harmony: None }
    }

    /// `Less` if `own` is the better, with the constraint that decides unless weights do.
    pub(super) fn compare(&self, own: &Scored, rival: &Scored) -> (Ordering, Option<usize>) {
        if own.harmony.is_some() && rival.harmony.is_some() {
            return (rival.harmony.cmp(&own.harmony), None);
        }
        let each = self
            .ranking
            .iter()
            .map(|&c| (own.score.key(c).cmp(rival.score.key(c)), Some(self.first + c)));
        { each }.find(|(order, _)| order.is_ne()).unwrap_or((Ordering::Equal, None))
    }
}

/// Numbers the directional marks of some candidates from best to worst, so that rows compare as
/// the candidates do.
pub(super) struct Scale {
    /// The directional ones know what their numbers stand for.
    pub(super) constraints: Vec<Constraint>,
    /// For each of those, its distinct marks in the order of comparison.
    sorted: IndexMap<usize, Vec<Vec<u64>>>,
}

impl Scale {
    pub(super) fn new<'a>(
        constraints: &[Constraint],
        all: impl Iterator<Item = &'a Scored> + Clone,
    ) -> Self {
        let (mut constraints, mut sorted) = (constraints.to_vec(), IndexMap::default());
        for (column, constraint) in constraints.iter_mut().enumerate() {
            let Some(direction) = constraint.direction else { continue };
            let mut marks = Vec::from_iter(
                all.clone().map(|own| own.marks(column).to_vec()).chain([Vec::new()]),
            );
            marks.sort_unstable();
            marks.dedup();
            let mut places = marks.clone();
            places.iter_mut().for_each(|own| direction.arrange(own));
            // The place after the last segment is shown only where something stands on it.
            if places.iter().all(|own| own.last().is_none_or(|&last| last == 0)) {
                places.iter_mut().for_each(|own| own.truncate(own.len().saturating_sub(1)));
            }
            constraint.places = Some(places.into());
            sorted.insert(column, marks);
        }
        Self { constraints, sorted }
    }

    /// The row of one of the candidates that it was made from.
    pub(super) fn row(&self, scored: &Scored) -> Row {
        let entry = |column| match (self.sorted.get(&column), scored.marks(column)) {
            (Some(sorted), marks) => sorted.partition_point(|other| &other[..] < marks) as u64,
            (None, marks) => marks.first().copied().unwrap_or(0),
        };
        Row::new(&scored.form, (0..self.constraints.len()).map(entry).collect(), 0.0)
    }
}
