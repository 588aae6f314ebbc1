//! Searches among the candidates of a grammar or a list, for any weights of a space.

use super::envelope;
use super::space::Space;
use super::whole::{Whole, dot, reduced};
use crate::analysis::Source;
use crate::analysis::pool::{Pool, Tie, row, tie};
use crate::analysis::tableau::Row;
use crate::base::IndexMap;
use crate::{Candidates, Error, ErrorKind, Limits, Result, Weights};

/// What a state counts for against the limit where each is compared with thousands of others.
const STATES_PER_VECTOR: usize = 16;

/// Candidates by their point. Where the point hides some marks, the tie has those of one of them.
pub(super) type Points<'a> = IndexMap<Vec<Whole>, Tie<'a>>;

impl Space<'_> {
    /// Those in a pool that win outright under some weights. For a grammar, all must be free.
    pub(super) fn outright_in<'a>(&self, pool: &Pool<'a>) -> Result<Points<'a>> {
        let mut points = Points::default();
        match pool {
            Pool::Listed(rows, limits) => {
                let mut groups: IndexMap<_, Vec<&Row>> = IndexMap::default();
                rows.iter().for_each(|&own| {
                    groups.entry(self.point(&own.violations)).or_default().push(own)
                });
                for (point, rows) in groups {
                    let violations = rows[0].violations.clone();
                    points.insert(point, Tie { violations, pool: Pool::Listed(rows, limits) });
                }
            }
            Pool::Generated(all) => {
                let (grammar, limits) = (all.grammar(), self.source.limits());
                let modest = Limits { states: limits.states / STATES_PER_VECTOR, ..limits.clone() };
                for mut optimum in all.under(&grammar.with_limits(modest))?.unbounded()? {
                    optimum.candidates = optimum.candidates.under(grammar)?;
                    points.insert(self.point(&optimum.violations), optimum.into());
                }
            }
        }
        self.outright(points)
    }

    /// The points of those among `all` that win outright, if some constraints keep their weights.
    pub(super) fn outright_by_search(&self, all: &Candidates) -> Result<Vec<Vec<Whole>>> {
        // Where the others count for nothing, a search must not tell apart what only they do.
        let one = |&c: &usize| (self.source.constraints()[c].name.clone(), 1.into());
        let alone =
            all.grammar().with_weights(&Weights::new(self.free.iter().map(one)).to_string())?;
        let (few, alone) = (all.under(&alone)?, Source::from_grammar(&alone));
        let best = |weights: &[Whole]| {
            let found = match weights.split_last() {
                Some((last, free)) if *last == Whole::ZERO => lightest(&alone, &few, free)?,
                _ => lightest(self.source, all, &self.spread(weights))?,
            };
            let marks = match found {
                Some(found) if !weights.contains(&Whole::ZERO) => found.violations,
                Some(Tie { pool: Pool::Generated(own), .. }) => {
                    example(&own.under(all.grammar())?)?.violations
                }
                _ => unreachable!("an input has candidates"),
            };
            Ok(self.point(&marks))
        };
        let points = envelope::winners(self.axes(), self.source.limits(), best)?;
        Ok(self
            .outright(points.into_iter().map(|point| (point, ())).collect())?
            .into_keys()
            .collect())
    }

    /// The cheapest in a pool under these weights of the axes, with the marks of one of them.
    pub(super) fn lightest<'a>(
        &self,
        pool: &Pool<'a>,
        weights: &[Whole],
    ) -> Result<Option<Tie<'a>>> {
        match pool {
            Pool::Listed(rows, limits) => {
                let best = rows.iter().min_by_key(|own| self.cost(&own.violations, weights));
                Ok(best.map(|best| tie(rows, limits, &best.violations)))
            }
            Pool::Generated(all) if all.is_empty() => Ok(None),
            Pool::Generated(all) => lightest(self.source, all, &self.spread(weights)),
        }
    }

    pub(super) fn cost(&self, marks: &[u64], weights: &[Whole]) -> Whole {
        dot(&self.point(marks), weights)
    }
}

impl<'a> Tie<'a> {
    /// Its candidates by their marks, where they share only their cost.
    pub(super) fn by_marks(&self) -> Result<Vec<Tie<'a>>> {
        match &self.pool {
            Pool::Listed(rows, limits) => {
                let marks =
                    std::collections::BTreeSet::from_iter(rows.iter().map(|own| &own.violations));
                Ok(marks.into_iter().map(|own| tie(rows, limits, own)).collect())
            }
            Pool::Generated(all) => match all.by_marks()? {
                (optima, true) => Ok(optima.into_iter().map(Tie::from).collect()),
                _ => Err(Error::new(ErrorKind::Limit, "too many different marks have one harmony")
                    .with_hint(
                        "give every constraint a weight above 0, and make the weights differ",
                    )),
            },
        }
    }

    /// One of its candidates, where they share only their cost.
    pub(super) fn any_row(&self) -> Result<Row> {
        match &self.pool {
            Pool::Listed(..) => self.example(),
            Pool::Generated(all) => example(all),
        }
    }
}

fn example(candidates: &Candidates) -> Result<Row> {
    let first = &candidates.list(1)?.items[0];
    Ok(row(first.form(), first.violations()))
}

fn lightest<'a>(source: &Source, all: &Candidates, weights: &[Whole]) -> Result<Option<Tie<'a>>> {
    let narrow = |weight: &Whole| u128::try_from(weight.big()).ok();
    let weights =
        reduced(weights).iter().map(narrow).collect::<Option<Vec<_>>>().ok_or_else(|| {
            Error::new(ErrorKind::Limit, "this needs weights of more than 38 digits")
                .with_hint("use fewer constraints, or round their weights")
        })?;
    let found = source.generated().with_harmonic(|search| search.lightest(all, &weights))?;
    Ok(found.map(|(violations, best)| Tie { violations, pool: Pool::Generated(best) }))
}
