//! The order in which the constraints cull, which need not be the order of the ranking.
//!
//! Any order gives the winners, provided that each constraint that they violate culls before all
//! that it dominates. So a constraint that would make the lattice wide is put off until the others
//! have made it narrow. It must then leave a candidate with no marks; if it cannot, it moves up.

use super::cull::Outcome;
use super::lattice::Slice;
use super::quiet::BLOCK;
use super::{Filter, Stages};
use crate::Result;

#[derive(Clone, Copy)]
struct Stage {
    /// Its place in the ranking, from 1. Filters have 0.
    rank: u32,
    /// Its judge as a filter. That of a constraint's marks comes next.
    judge: u32,
    standing: Standing,
    /// Whether its cull removed anything, and if so where the lattice before it is kept.
    before: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    InPlace,
    PutOff,
    MovedUp,
}

pub(super) struct Schedule {
    /// A constraint is put off if it would make a slice wider than this many nodes.
    pub(super) wide: usize,
    /// In a lattice of more slices than this, counts of pairs are first capped.
    pub(super) long: usize,
    stages: Vec<Stage>,
    /// Earlier lattices, one after another.
    history: Vec<Slice>,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { wide: 96, long: 64, stages: Vec::new(), history: Vec::new() }
    }
}

impl Stages {
    /// Culls by the constraints from `next` on in their own order, for as long as that needs no
    /// schedule. Returns the first that is left to [`search`](Self::search).
    #[inline]
    pub(super) fn cull_in_order(&mut self, mut next: usize, wants_marks: bool) -> Result<usize> {
        let count = self.marks.len();
        if self.quiet.is_empty() || self.lattice.len() > self.schedule.long {
            return Ok(next);
        }
        while next < count {
            let block = next / BLOCK;
            let (mut loud, is_single) = self.quiet[block].loud(&self.lattice, &self.culler);
            if is_single && !wants_marks {
                break;
            }
            loud &= u64::MAX << (next % BLOCK);
            next = (block + 1) * BLOCK;
            while loud != 0 {
                let constraint = block * BLOCK + loud.trailing_zeros() as usize;
                let judge = self.judges.of_constraint(constraint) + 1;
                let Outcome::Best { marks, has_changed } =
                    self.cull(judge, Some(self.schedule.wide))?
                else {
                    return Ok(constraint);
                };
                (self.marks[constraint], loud) = (marks, loud & (loud - 1));
                if has_changed {
                    next = constraint + 1;
                    break;
                }
            }
        }
        Ok(count)
    }

    /// Culls `self.lattice` to its winners, and adds their marks to `self.marks`; all of them only
    /// if it `wants_marks`. Returns false if no candidate passes the filters.
    pub(super) fn search(
        &mut self,
        filters: &[Filter],
        ranking: &[usize],
        wants_marks: bool,
    ) -> Result<bool> {
        let mut schedule = std::mem::take(&mut self.schedule);
        let stage = |rank, judge| Stage { rank, judge, standing: Standing::InPlace, before: None };
        schedule.history.clear();
        schedule.stages.clear();
        schedule
            .stages
            .extend(filters.iter().map(|filter| stage(0, self.judges.of_filter(filter))));
        let ranked = (1..).zip(ranking).map(|(rank, &c)| stage(rank, self.judges.of_constraint(c)));
        schedule.stages.extend(ranked);
        let found = self.follow(&mut schedule, ranking, wants_marks || !filters.is_empty());
        self.schedule = schedule;
        found
    }

    /// If a constraint counts pairs, keeps the candidates with few marks for it, and returns true;
    /// unless there is none. A count that grows all through a long word would never hit the cache.
    fn cap_counts(&mut self, constraint: usize, wide: usize) -> Result<bool> {
        const FEW_MARKS: u64 = 8;
        let counting = self.judges.of_constraint(constraint) + 1;
        if !self.judges.get(counting, &self.grammar).machine.has_counts() {
            return Ok(false);
        }
        let filter = self.judges.of_filter(&Filter::Marks(constraint, 0..=FEW_MARKS));
        Ok(matches!(self.cull(filter, Some(4 * wide))?, Outcome::Best { .. }))
    }

    fn follow(
        &mut self,
        schedule: &mut Schedule,
        ranking: &[usize],
        mut must_finish: bool,
    ) -> Result<bool> {
        let Schedule { wide, long, stages, history } = schedule;
        let (mut at, length) = (0, self.lattice.len());
        // A block of constraints, with those of them that may mark the lattice as it is now.
        let mut loud: Option<(usize, u64)> = None;
        while let Some(&Stage { rank, judge, standing, .. }) = stages.get(at) {
            let constraint = (rank as usize).checked_sub(1).map(|place| ranking[place]);
            if let Some(constraint) = constraint.filter(|_| !self.quiet.is_empty()) {
                let block = constraint / BLOCK;
                if loud.is_none_or(|(known, _)| known != block) {
                    let (constraints, is_single) =
                        self.quiet[block].loud(&self.lattice, &self.culler);
                    if is_single && !must_finish {
                        break;
                    }
                    loud = Some((block, constraints));
                }
                if loud.is_some_and(|(_, loud)| loud >> (constraint % BLOCK) & 1 == 0) {
                    (stages[at].before, self.marks[constraint]) = (None, 0);
                    at += 1;
                    continue;
                }
            }
            let outranks = |other: &Stage| other.rank > rank && other.before.is_some();
            let passed = match standing {
                Standing::InPlace => None,
                _ => stages[..at].iter().rposition(outranks),
            };
            let counts = rank > 0 && passed.is_none();
            let can_wait = standing == Standing::InPlace
                && stages[at + 1..].iter().any(|later| later.standing == Standing::InPlace);
            let kept = history.len();
            history.extend_from_slice(&self.lattice);
            let mut most = can_wait.then_some(*wide);
            if let Some(constraint) = constraint.filter(|_| counts && length > *long)
                && self.cap_counts(constraint, *wide)?
            {
                most = None;
            }
            let outcome = self.cull(judge + u32::from(counts), most)?;
            let has_changed = history[kept..] != self.lattice;
            history.truncate(if has_changed { kept + length } else { kept });
            match (outcome, passed) {
                (Outcome::Best { marks, .. }, _) => {
                    stages[at].before = has_changed.then_some(kept);
                    loud = loud.filter(|_| !has_changed);
                    constraint.into_iter().for_each(|constraint| self.marks[constraint] = marks);
                    at += 1;
                }
                (Outcome::TooWide, _) => {
                    stages[at].standing = Standing::PutOff;
                    stages[at..].rotate_left(1);
                    must_finish = true;
                }
                (Outcome::Empty, None) => return Ok(false),
                (Outcome::Empty, Some(passed)) => {
                    let kept = stages[passed].before.unwrap_or_default();
                    self.lattice.copy_from_slice(&history[kept..kept + length]);
                    history.truncate(kept);
                    stages[at].standing = Standing::MovedUp;
                    // Higher ones that have moved up go along, or two could chase each other.
                    stages[passed..=at].sort_by_key(|other| {
                        other.standing != Standing::MovedUp || other.rank > rank
                    });
                    (at, loud) = (passed, None);
                }
            }
        }
        Ok(true)
    }
}
