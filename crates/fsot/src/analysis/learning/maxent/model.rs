//! The sets of candidates that a likelihood sums over: all those of an input, and those of a form.

use rayon::prelude::*;

use super::spectrum::{Matrix, add};
use super::tables::{Shares, Tables};
use crate::analysis::learning::observed::{Attested, Case};
use crate::analysis::pool::Pool;
use crate::analysis::{Row, Source};
use crate::eval::weighted::sums::Sums;
use crate::{Candidates, Error, Grammar, Limits, Result};

/// Work on fewer cells than this is not worth a thread.
const CELLS_PER_TASK: usize = 100_000;
const SETS_PER_TASK: usize = 8;
/// About how many cells of a tableau take as long as one arc of a net.
const CELLS_PER_ARC: usize = 16;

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
    Listed(Tables),
    Generated(Box<Sums>),
}

pub(super) fn listed<'a>(pool: &'a Pool<'a>) -> &'a [&'a Row] {
    match pool {
        Pool::Listed(rows, _) => rows,
        Pool::Generated(_) => &[],
    }
}

fn generated<'a>(pool: &'a Pool<'a>) -> Option<&'a Candidates> {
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
        let tableaux = Vec::from_iter(cases.iter().map(|case| listed(&case.all)));
        let ((mut tables, units), mut sets) =
            (Tables::new(source.constraints(), &tableaux), Vec::new());
        for (all, (case, rows)) in cases.iter().zip(tableaux).enumerate() {
            let part = |own: &Attested<'_>| {
                tables.add_part(all, (0..rows.len()).filter(|&at| rows[at].form == own.form))
            };
            let forms = Vec::from_iter(case.forms.iter().map(part));
            let has_hidden_structure = forms.iter().any(|&set| tables.is_varied(set));
            sets.push(Sets { all, forms, has_hidden_structure });
        }
        Ok(Self { kind: Kind::Listed(tables), sets, units, limits: source.limits().clone() })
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

    /// For each of the `chosen` cases, the probability of each row of its tableau, or else of each
    /// attested form. Each Z must be finite.
    pub(super) fn shares(&self, weights: &[f64], chosen: &[usize]) -> Result<Vec<Vec<f64>>> {
        let sets = chosen.par_iter().map(|&at| &self.sets[at]);
        match &self.kind {
            Kind::Listed(tables) => {
                let weighed = tables.weigh(weights);
                let of_rows = |shares: &mut Shares, sets: &Sets| {
                    let log_z = tables.log_z(sets.all, &weighed, shares);
                    shares.harmonies.iter().map(|harmony| (harmony - log_z).exp()).collect()
                };
                Ok(sets.map_init(Shares::default, of_rows).collect())
            }
            Kind::Generated(sums) => {
                let weighed = sums.at(weights)?;
                let log_z = |set| Ok::<_, Error>(weighed.log_z(set, None)?.unwrap_or(f64::NAN));
                let of_forms = |sets: &Sets| {
                    let all = log_z(sets.all)?;
                    sets.forms.iter().map(|&set| Ok((log_z(set)? - all).exp())).collect()
                };
                sets.map(of_forms).collect()
            }
        }
    }

    /// The sum of the `terms`, and its gradient. None if some Z is infinite.
    pub(super) fn sum(&self, weights: &[f64], terms: &[Term]) -> Result<Option<(f64, Vec<f64>)>> {
        self.limits.monitor.check()?;
        self.limits.monitor.advance(terms.iter().filter(|term| term.1 > 0.0).count() as u64);
        let mut sums = match &self.kind {
            Kind::Listed(tables) => {
                let weighed = tables.weigh(weights);
                in_tasks(tables, terms, 8 * tables.node_count(), |terms| {
                    let (mut sums, mut shares) = (vec![0.0; weights.len() + 1], Shares::default());
                    let mut uses = vec![0.0; tables.node_count()];
                    for &(set, factor) in terms {
                        sums[weights.len()] += factor * tables.log_z(set, &weighed, &mut shares);
                        tables.add_uses(set, &shares, -factor, &mut uses);
                    }
                    tables.add_marks(uses, &mut sums);
                    sums
                })
            }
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
            Kind::Listed(tables) => {
                let weighed = tables.weigh(weights);
                in_tasks(tables, terms, width * width, |terms| {
                    let (mut cells, mut shares) = (vec![0.0; width * width], Shares::default());
                    for &(set, factor) in terms {
                        tables.log_z(set, &weighed, &mut shares);
                        tables.add_covariances(set, &shares, factor, &mut cells);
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
            Ok::<_, Error>(self.sum(&moved, terms)?.map(|(_, gradient)| gradient))
        };
        for step in [1e-4, 1e-6, 1e-8] {
            if let (Some(above), Some(below)) = (gradient(step)?, gradient(-step)?) {
                return Ok(above.iter().zip(below).map(|(a, b)| (a - b) / (2.0 * step)).collect());
            }
        }
        Ok(vec![0.0; weights.len()])
    }

    pub(super) fn has_exact_curvature(&self) -> bool {
        matches!(self.kind, Kind::Listed(_))
    }

    /// A measure of the work of one [`sum`](Self::sum).
    pub(super) fn size(&self, terms: &[Term]) -> usize {
        let size = |&(set, _): &Term| match &self.kind {
            Kind::Listed(tables) => tables.size(set),
            Kind::Generated(sums) => sums.arcs(set).saturating_mul(CELLS_PER_ARC),
        };
        terms.iter().map(size).fold(0, usize::saturating_add)
    }
}

/// Adds up the `work` on runs of `terms` that are each worth at `least` so many cells. The runs, and so the rounding,
/// are the same on any number of threads.
fn in_tasks(
    tables: &Tables,
    terms: &[Term],
    least: usize,
    work: impl Fn(&[Term]) -> Vec<f64> + Sync,
) -> Vec<f64> {
    let tasks =
        terms.iter().map(|&(set, _)| tables.size(set)).sum::<usize>() / least.max(CELLS_PER_TASK);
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
