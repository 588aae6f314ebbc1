//! The skeletal basis of Fusional Reduction (Brasoveanu & Prince 2011).
//!
//! Fusional Reduction fuses the conditions, then recurses on the residue that each W leaves, and
//! may visit exponentially many residues. Only one kind yields a member of the basis: the
//! conditions still unmet after ranking all that can be ranked without the Ws of some given
//! condition. So we go straight to those, one for each condition.

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::bits::Bits;
use super::condition::Condition;
use crate::{Monitor, Order, Result};

/// Below this many conditions, threads cost more than they save.
const ROWS_PER_TASK: usize = 256;

/// The conditions by column: for each constraint, a bit for each row with W, and with L.
pub(super) struct Columns<'a> {
    rows: &'a [Condition],
    constraints: usize,
    words: usize,
    higher: Vec<u64>,
    lower: Vec<u64>,
}

/// The rows that no ranked constraint has met, and the constraints that they keep unranked.
struct Residue {
    rows: Vec<u64>,
    demoted: Bits,
}

impl<'a> Columns<'a> {
    /// `rows` must be consistent.
    pub(super) fn new(rows: &'a [Condition], constraints: usize) -> Self {
        let words = rows.len().div_ceil(64);
        let transpose = |side: fn(&Condition) -> &Bits| {
            let mut columns = vec![0; constraints * words];
            for (row, condition) in rows.iter().enumerate() {
                side(condition)
                    .iter()
                    .for_each(|c| columns[c * words + row / 64] |= 1 << (row % 64));
            }
            columns
        };
        let (higher, lower) = (transpose(|row| &row.higher), transpose(|row| &row.lower));
        Self { rows, constraints, words, higher, lower }
    }

    /// The fewest conditions, with the fewest constraints, that say the same as the rows.
    pub(super) fn basis(&self, monitor: &Monitor) -> Result<Vec<Condition>> {
        let fuse = |row: &Condition| {
            monitor.check()?;
            let demoted = self.residue(&row.higher).demoted;
            Ok(row.higher.iter().filter(|&c| !demoted.contains(c)).collect())
        };
        let tops: Result<Vec<Bits>> = match self.rows.len() {
            ..ROWS_PER_TASK => self.rows.iter().map(fuse).collect(),
            _ => self.rows.par_iter().with_min_len(ROWS_PER_TASK).map(fuse).collect(),
        };
        let tops: IndexSet<_, FxBuildHasher> = tops?.into_iter().collect();
        let mut basis = Vec::new();
        for higher in tops {
            monitor.check()?;
            let Residue { mut rows, demoted } = self.residue(&higher);
            // An L that the rows with fewer Ws account for follows from other conditions.
            for (word, unmet) in rows.iter_mut().enumerate() {
                *unmet &=
                    !higher.iter().fold(!0, |all, c| all & self.higher[c * self.words + word]);
            }
            let is_new = |&c: &usize| self.first_loss(c, &rows, 0).is_none();
            let lower: Bits = demoted.iter().filter(is_new).collect();
            basis.extend((!lower.is_empty()).then_some(Condition { higher, lower }));
        }
        basis.sort_by(|a, b| a.higher.iter().cmp(b.higher.iter()));
        Ok(basis)
    }

    /// A few rows that, with the rest of the basis, prove its member `argument`.
    pub(super) fn support(&self, argument: &Condition) -> Vec<usize> {
        let unmet = self.residue(&argument.higher).rows;
        let mut rows: Vec<_> = (0..self.rows.len()).collect();
        rows.retain(|row| unmet[row / 64] >> (row % 64) & 1 == 1);
        let mut open = argument.lower();
        let mut support = Vec::new();
        while let Some(&low) = open.first() {
            let clarity = |&&row: &&usize| {
                let Condition { higher, lower } = &self.rows[row];
                (higher.len(), open.iter().filter(|&&c| !lower.contains(c)).count(), lower.len())
            };
            let proofs = rows.iter().filter(|&&row| self.rows[row].lower.contains(low));
            let Some(&clearest) = proofs.min_by_key(clarity) else { break };
            open.retain(|&c| !self.rows[clearest].lower.contains(c));
            support.push(clearest);
        }
        support
    }

    /// Ranks every constraint that can be ranked without any of `withheld`.
    fn residue(&self, withheld: &Bits) -> Residue {
        let mut rows = vec![!0; self.words];
        // Rows only get met, so the search for a constraint's first L resumes where it stopped.
        let mut waiting: Vec<_> = (0..self.constraints).map(|c| (c, 0)).collect();
        loop {
            let before = waiting.len();
            waiting.retain_mut(|(c, from)| {
                let loss = self.first_loss(*c, &rows, *from);
                if loss.is_none() && !withheld.contains(*c) {
                    let wins = &self.higher[*c * self.words..][..self.words];
                    rows.iter_mut().zip(wins).for_each(|(unmet, met)| *unmet &= !met);
                }
                loss.map(|word| *from = word).is_some()
            });
            if waiting.len() == before {
                return Residue { rows, demoted: waiting.into_iter().map(|(c, _)| c).collect() };
            }
        }
    }

    /// The first word, at or after `from`, in which one of `rows` has an L for `constraint`.
    fn first_loss(&self, constraint: usize, rows: &[u64], from: usize) -> Option<usize> {
        let losses = &self.lower[constraint * self.words..][from..self.words];
        losses.iter().zip(&rows[from..]).position(|(a, b)| a & b != 0).map(|word| from + word)
    }
}

/// The skeletal basis of consistent `conditions`, less what the `given` order says.
pub(super) fn basis_beyond(
    given: &Order,
    conditions: impl IntoIterator<Item = Condition>,
    monitor: &Monitor,
) -> Result<Vec<Condition>> {
    let mut rows = Condition::of_order(given);
    rows.extend(conditions.into_iter().filter(|condition| !condition.is_trivial()));
    let basis = Columns::new(&rows, given.constraints()).basis(monitor)?;
    Ok(basis.iter().filter_map(|condition| condition.beyond(given)).collect())
}
