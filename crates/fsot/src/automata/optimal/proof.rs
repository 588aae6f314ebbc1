//! Whether all the paths for each input cost the same.
//!
//! Two paths read one input side by side. Their firsts and the difference of their costs are a
//! vector that each step changes linearly. So the difference is always 0 at the end if it is so
//! for a basis of the vectors that reach each pair of states, and a basis has four at most.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{END, INSERTED, Step, Tally};
use crate::automata::net::{Effort, Net};
use crate::{Error, ErrorKind, Result};

/// Two paths that have read the same letters.
#[derive(Clone, Copy, Default)]
struct Couple {
    states: [u32; 2],
    firsts: [i64; 2],
    difference: i64,
    /// Under a directional tally: whether their marks differed at an earlier letter.
    have_differed: bool,
    /// The couple that this one continues, and the letter that it read.
    before: (usize, u16),
}

/// Independent vectors. Each is 0 where any earlier one has its first other number.
#[derive(Default)]
struct Basis(SmallVec<[[i64; 4]; 2]>);

/// A shortest input for which two of the deterministic `paths` have different costs.
pub(super) fn unequal_input(
    paths: &Net<Step>,
    tally: Tally,
    effort: &Effort<'_>,
) -> Result<Option<Vec<u16>>> {
    if paths.labels().all(Step::is_free) {
        return Ok(None);
    }
    let (mut bases, mut couples) = (FxHashMap::<_, Basis>::default(), Vec::<Couple>::new());
    let mut queue = VecDeque::from([Couple::default()]);
    while let Some(couple) = queue.pop_front() {
        let vector = [1, couple.firsts[0], couple.firsts[1], couple.difference];
        if !bases.entry((couple.states, couple.have_differed)).or_default().extend(vector)? {
            continue;
        }
        let (at, waiting) = (couples.len(), queue.len());
        couples.push(couple);
        if paths.is_final(couple.states[0]) && (couple.have_differed || couple.difference != 0) {
            let earlier = |&at: &usize| (at > 0).then(|| couples[at].before.0);
            let letters = std::iter::successors(Some(at), earlier).map(|at| couples[at].before.1);
            let mut input = Vec::from_iter(letters.filter(|&l| l != INSERTED && l != END));
            input.reverse();
            return Ok(Some(input));
        }
        let inserted = |side: usize| paths.arcs_with(couple.states[side], INSERTED, |s| s.letter);
        for side in 0..2 {
            for &arc in inserted(side) {
                queue.push_front(Couple { before: (at, INSERTED), ..couple.taking(side, arc) });
            }
        }
        for &arc in &paths.arcs(couple.states[0])[inserted(0).len()..] {
            for &other in paths.arcs_with(couple.states[1], arc.0.letter, |step| step.letter) {
                let mut next = couple.taking(0, arc).taking(1, other);
                if tally != Tally::Sum {
                    next.have_differed |= std::mem::take(&mut next.difference) != 0;
                }
                queue.push_back(Couple { before: (at, arc.0.letter), ..next });
            }
        }
        effort.spend(4 * (1 + queue.len() - waiting))?;
        effort
            .limits
            .check(bases.len(), (3 * couples.len() + queue.len()) * size_of::<Couple>())?;
    }
    Ok(None)
}

impl Couple {
    fn taking(mut self, side: usize, (step, target): (Step, u32)) -> Self {
        let marks = i64::from(step.marks) + if step.is_second { self.firsts[side] } else { 0 };
        self.difference += if side == 0 { marks } else { -marks };
        self.firsts[side] += i64::from(step.is_first);
        self.states[side] = target;
        self
    }
}

impl Basis {
    /// Adds a vector if it is independent of the others, and says whether it was.
    fn extend(&mut self, mut vector: [i64; 4]) -> Result<bool> {
        for row in &self.0 {
            let Some(pivot) = row.iter().position(|&number| number != 0) else { continue };
            let (scale, share) = (row[pivot], vector[pivot]);
            for (own, other) in vector.iter_mut().zip(row) {
                let products = own.checked_mul(scale).zip(other.checked_mul(share));
                *own = products.and_then(|(a, b)| a.checked_sub(b)).ok_or_else(|| {
                    Error::new(ErrorKind::Limit, "the marks are too many to compare")
                })?;
            }
        }
        let is_new = vector != [0; 4];
        self.0.extend(is_new.then_some(vector));
        Ok(is_new)
    }
}
