//! The sets of candidates that a likelihood sums over: all those of an input, and those of a form.

use rayon::prelude::*;

use super::rows::Rows;
use super::spectrum::{Matrix, add};
use crate::analysis::learning::observed::Case;
use crate::analysis::pool::Pool;
use crate::analysis::{Row, Source};
use crate::eval::weighted::sums::Sums;
use crate::{Candidates, Grammar, Limits, Result};

/// Work on fewer cells than this is not worth a thread.
const CELLS_PER_TASK: usize = 60_000;
const SETS_PER_TASK: usize = 16;
/// A column whose largest mark is outside this range is scaled, so that all weights are alike.
const USUAL_MARKS: std::ops::RangeInclusive<f64> = 0.5..=32.0;

/// A set, by its index, and how many times its log Z counts.
pub(super) type Term = (usize, f64);

/// The sets of one input, by index.
pub(super) struct Sets {
    pub(super) all: usize,
    pub(super) forms: Vec<usize>,
    /// Whether a form has parses that the weights may tell apart.
    pub(super) has_hidden_structure: bool,
}

pub(super) struct Model {
    kind: Kind,
    /// For each case.
    pub(super) sets: Vec<Sets>,
    /// What we count as one mark of each constraint. Our weights are per unit.
    pub(super) units: Vec<f64>,
    pub(super) limits: Limits,
}

enum Kind {
    Listed(Vec<Rows>),
    Generated(Box<Sums>),
}

pub(super) fn listed<'a>(pool: &'a Pool<'a>) -> &'a [&'a Row] {
    match pool {
        Pool::Listed(rows, _) => rows,
        Pool::Generated(_) => &[],
    }
}

pub(super) fn generated<'a>(pool: &'a Pool<'a>) -> Option<&'a Candidates> {
    match pool {
        Pool::Listed(..) => None,
        Pool::Generated(all) => Some(all),
    }
}

impl Model {
    pub(super) fn new(source: &Source, cases: &[Case<'_>]) -> Result<Self> {
        if let Some(grammar) = source.grammar() {
            return Self::generated(grammar, cases, source.limits().clone());
        }
        let (constraints, limits) = (source.constraints(), source.limits().clone());
        let mut units = vec![0.0; constraints.len()];
        let of_case = |case: &Case<'_>| {
            let origin = Rows::origin(constraints, listed(&case.all));
            let pools = [&case.all].into_iter().chain(case.forms.iter().map(|own| &own.parses));
            Vec::from_iter(pools.map(|pool| Rows::new(constraints, listed(pool), &origin)))
        };
        let (mut tables, mut sets) = (Vec::new(), Vec::new());
        for own in cases.par_iter().map(of_case).collect::<Vec<_>>() {
            own[0].measure(&mut units);
            let (all, has_hidden_structure) = (tables.len(), own[1..].iter().any(Rows::is_varied));
            tables.extend(own);
            sets.push(Sets { all, forms: (all + 1..tables.len()).collect(), has_hidden_structure });
        }
        let is_usual = |unit: &&mut f64| **unit == 0.0 || USUAL_MARKS.contains(unit);
        units.iter_mut().filter(is_usual).for_each(|unit| *unit = 1.0);
        tables.iter_mut().for_each(|rows| rows.divide(&units));
        Ok(Self { kind: Kind::Listed(tables), sets, units, limits })
    }

    fn generated(grammar: &Grammar, cases: &[Case<'_>], limits: Limits) -> Result<Self> {
        let (mut sums, mut sets) = (Sums::new(grammar), Vec::new());
        for case in cases {
            let (all, mut forms, mut has_hidden_structure) =
                (sums.add_input(&case.input)?, Vec::new(), false);
            for parses in case.forms.iter().filter_map(|own| generated(&own.parses)) {
                forms.push(sums.add(parses)?);
                has_hidden_structure = has_hidden_structure || parses.count()?.to_u64() != Some(1);
            }
            sets.push(Sets { all, forms, has_hidden_structure });
            limits.monitor.advance(1);
        }
        let units = vec![1.0; grammar.constraints().len()];
        Ok(Self { kind: Kind::Generated(Box::new(sums)), sets, units, limits })
    }

    /// Log Z for each of some `sets`. None if one is infinite.
    pub(super) fn log_zs(&self, weights: &[f64], sets: &[usize]) -> Result<Option<Vec<f64>>> {
        match &self.kind {
            Kind::Listed(tables) => Ok(Some(
                sets.iter().map(|&set| tables[set].log_z(weights, &mut Vec::new())).collect(),
            )),
            Kind::Generated(sums) => {
                let weighed = sums.at(weights)?;
                sets.par_iter().map(|&set| weighed.log_z(set, None)).collect()
            }
        }
    }

    /// The sum of the `terms`, and its gradient. None if some Z is infinite.
    pub(super) fn sum(&self, weights: &[f64], terms: &[Term]) -> Result<Option<(f64, Vec<f64>)>> {
        self.limits.monitor.check()?;
        self.limits.monitor.advance(terms.iter().filter(|term| term.1 > 0.0).count() as u64);
        let mut sums = match &self.kind {
            Kind::Listed(tables) => in_tasks(tables, terms, CELLS_PER_TASK, |terms| {
                let (mut sums, mut shares) = (vec![0.0; weights.len() + 1], Vec::new());
                for &(set, factor) in terms {
                    sums[weights.len()] += factor * tables[set].log_z(weights, &mut shares);
                    tables[set].add_expected(&shares, -factor, &mut sums);
                }
                sums
            }),
            Kind::Generated(sums) => {
                let weighed = sums.at(weights)?;
                let task = |terms: &[Term]| {
                    let (mut sums, mut own) =
                        (vec![0.0; weights.len() + 1], vec![0.0; weights.len()]);
                    for &(set, factor) in terms {
                        own.fill(0.0);
                        let log_z = weighed.log_z(set, Some(&mut own))?;
                        sums[weights.len()] += factor * log_z.unwrap_or(f64::NAN);
                        add(&mut sums, -factor, &own);
                    }
                    Ok(sums)
                };
                total(terms.par_chunks(SETS_PER_TASK).map(task).collect::<Result<_>>()?)
            }
        };
        let is_finite = sums.iter().all(|sum| sum.is_finite());
        Ok(sums.pop().filter(|_| is_finite).map(|value| (value, sums)))
    }

    /// The second derivatives of that sum.
    pub(super) fn curvature(&self, weights: &[f64], terms: &[Term]) -> Result<Matrix> {
        self.limits.monitor.check()?;
        let width = weights.len();
        let cells = match &self.kind {
            // Each task holds a matrix.
            Kind::Listed(tables) => {
                in_tasks(tables, terms, CELLS_PER_TASK.max(width * width), |terms| {
                    let mut cells = vec![0.0; width * width];
                    for &(set, factor) in terms {
                        tables[set].add_covariances(weights, factor, &mut cells);
                    }
                    cells
                })
            }
            Kind::Generated(_) => {
                let lines = (0..width).map(|c| self.line(weights, terms, c));
                lines.collect::<Result<Vec<_>>>()?.concat()
            }
        };
        Ok(Matrix { width, cells })
    }

    /// How the gradient changes with one weight, by a central difference. Near where Z is
    /// infinite, the step shrinks.
    fn line(&self, weights: &[f64], terms: &[Term], constraint: usize) -> Result<Vec<f64>> {
        let gradient = |step: f64| {
            let mut moved = weights.to_vec();
            moved[constraint] += step;
            Ok::<_, crate::Error>(self.sum(&moved, terms)?.map(|(_, gradient)| gradient))
        };
        for step in [1e-4, 1e-6, 1e-8] {
            if let (Some(above), Some(below)) = (gradient(step)?, gradient(-step)?) {
                return Ok(above.iter().zip(below).map(|(a, b)| (a - b) / (2.0 * step)).collect());
            }
        }
        Ok(vec![0.0; weights.len()])
    }

    /// For a tableau, the probability of each row in a set.
    pub(super) fn shares(&self, weights: &[f64], set: usize) -> Vec<f64> {
        let mut shares = Vec::new();
        if let Kind::Listed(tables) = &self.kind {
            tables[set].log_z(weights, &mut shares);
        }
        shares
    }
}

/// Adds up the `work` on runs of `terms` with about `size` cells. The runs, and so the rounding,
/// are the same on any number of threads.
fn in_tasks(
    tables: &[Rows],
    terms: &[Term],
    size: usize,
    work: impl Fn(&[Term]) -> Vec<f64> + Sync,
) -> Vec<f64> {
    let tasks = terms.iter().map(|&(set, _)| tables[set].size()).sum::<usize>() / size;
    if tasks < 2 {
        return work(terms);
    }
    total(terms.par_chunks(terms.len().div_ceil(tasks)).map(&work).collect())
}

fn total(parts: Vec<Vec<f64>>) -> Vec<f64> {
    let join = |mut sum: Vec<f64>, part: Vec<f64>| {
        add(&mut sum, 1.0, &part);
        sum
    };
    parts.into_iter().reduce(join).unwrap_or_default()
}
