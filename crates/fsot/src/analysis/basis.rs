//! The skeletal basis of Fusional Reduction (Brasoveanu & Prince 2011).
//!
//! Fusional Reduction fuses the conditions, then recurses on the residue that each W leaves, and
//! may visit exponentially many residues. Only one kind yields a member of the basis: the
//! conditions still unmet after ranking all that can be ranked without the Ws of some given
//! condition. So we go straight to those, one for each condition.

use rayon::prelude::*;

use super::condition::Condition;
use crate::automata::bits::Bits;
use crate::base::IndexSet;
use crate::{Monitor, Order, Result};

/// Below this many conditions, threads cost more than they save.
const ROWS_PER_TASK: usize = 2048;

/// How many words of a column are tested together.
const BLOCK: usize = 32;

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
        let tops_of = |rows| self.tops(rows, monitor);
        let tops = match self.rows.len() {
            ..ROWS_PER_TASK => tops_of(self.rows)?,
            _ => self
                .rows
                .par_chunks(ROWS_PER_TASK)
                .map(tops_of)
                .collect::<Result<Vec<_>>>()?
                .concat(),
        };
        let tops: IndexSet<_> = tops.into_iter().collect();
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

    /// For the residue of each of `rows`, the Ws of its fusion.
    fn tops(&self, rows: &[Condition], monitor: &Monitor) -> Result<Vec<Bits>> {
        let mut found: Vec<(Bits, Bits)> = Vec::new();
        for Condition { higher, .. } in rows {
            // A residue is also that of each row whose other Ws it leaves unranked anyway.
            if !found
                .iter()
                .any(|(top, unranked)| top.is_subset(higher) && higher.is_subset(unranked))
            {
                monitor.check()?;
                let mut unranked = self.below(higher);
                let top: Bits = higher.iter().filter(|&c| !unranked.contains(c)).collect();
                unranked.insert_all(&top);
                found.push((top, unranked));
            }
        }
        Ok(found.into_iter().map(|(top, _)| top).collect())
    }

    /// The constraints that, in every ranking that meets the rows, are below one of `some`.
    pub(super) fn below(&self, some: &Bits) -> Bits {
        self.residue(some).demoted
    }

    /// A few rows that, with the rest of the basis, prove its member `argument`.
    pub(super) fn support(&self, argument: &Condition) -> Vec<usize> {
        let unmet = self.residue(&argument.higher).rows;
        let words = (0..self.words).filter(|&word| unmet[word] != 0);
        let rows = words.flat_map(|word| word * 64..self.rows.len().min(word * 64 + 64));
        let rows: Vec<_> = rows.filter(|row| unmet[row / 64] >> (row % 64) & 1 == 1).collect();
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

    /// The start of the first block of words, from `from` on, in which one of `rows` has an L for `constraint`.
    fn first_loss(&self, constraint: usize, rows: &[u64], from: usize) -> Option<usize> {
        let losses = &self.lower[constraint * self.words..][from..self.words];
        // Without a branch for each word, the compiler tests several at once.
        let meet =
            |(a, b): (&[u64], &[u64])| a.iter().zip(b).fold(0, |any, (a, b)| any | a & b) != 0;
        let mut blocks = losses.chunks(BLOCK).zip(rows[from..].chunks(BLOCK));
        blocks.position(meet).map(|block| from + block * BLOCK)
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
