//! Computing one column from the one before: LabelNodes and Prune for one input segment.

use std::cmp::Ordering;

use super::arcs::{Arcs, too_much};
use super::columns::Back;
use super::letters::INSERTIONS;
use crate::automata::lazy::{ClassId, ProductState};
use crate::base::IndexSet;
use crate::{Limits, Result};

const NONE: u32 = u32::MAX;
/// Scores within a column stay below this, and an arc adds far less; so no sum can overflow.
const MAX_SCORE: u64 = 1 << 61;

#[derive(Clone, Copy)]
struct Node {
    state: ProductState,
    /// Its latest arc in [`Scratch::backs`].
    back: u32,
    /// The node before it with the same state, and other counts.
    sibling: u32,
    is_queued: bool,
    /// Its number in the finished column; [`NONE`] if it is left out.
    number: u32,
}

/// The column being built.
#[derive(Default)]
pub(super) struct Scratch {
    /// The number of marks in a score, and its whole length.
    width: usize,
    length: usize,
    nodes: Vec<Node>,
    scores: Vec<i64>,
    /// Each arc, with the one before it into the same node.
    backs: Vec<(Back, u32)>,
    /// The latest node for each state.
    by_state: Vec<u32>,
    queue: Vec<u32>,
    /// The score of the path in hand.
    sum: Vec<i64>,
    order: Vec<u32>,
}

impl Scratch {
    #[inline]
    fn score(&self, node: u32) -> &[i64] {
        &self.scores[node as usize * self.length..][..self.length]
    }

    #[inline]
    fn marks_and_counts(&self, node: u32) -> (&[i64], &[i64]) {
        self.score(node).split_at(self.width)
    }

    /// All the nodes with this state.
    #[inline]
    fn siblings(&self, state: ProductState) -> impl Iterator<Item = u32> {
        let known = |at: &u32| *at != NONE;
        let latest = self.by_state.get(state as usize).copied().filter(known);
        std::iter::successors(latest, move |&at| {
            Some(self.nodes[at as usize].sibling).filter(known)
        })
    }

    /// Builds the column after `source`, which is a column's nodes and a kind; or the first column.
    pub(super) fn advance(
        &mut self,
        source: Option<(&[i64], u32)>,
        kinds: &IndexSet<Vec<ClassId>>,
        arcs: &mut Arcs,
        limits: &Limits,
    ) -> Result<()> {
        self.nodes.drain(..).for_each(|node| self.by_state[node.state as usize] = NONE);
        (self.width, self.length) = (arcs.width(), arcs.score_length());
        self.scores.clear();
        self.backs.clear();
        self.queue.clear();
        self.sum.clear();
        self.sum.resize(self.length, 0);
        match source {
            None => {
                self.offer(0, Back { source: 0, atom: Back::START, is_insertion: false }, arcs)?
            }
            Some((nodes, kind)) => {
                for (source, node) in (0..).zip(nodes.chunks_exact(1 + self.length)) {
                    for index in arcs.from(node[0] as ProductState, kind, kinds, limits)? {
                        if !self.is_beaten(&node[1..], index, arcs)
                            && let Some(arc) = arcs.follow(index, &node[1..], &mut self.sum)
                        {
                            let back = Back { source, atom: arc.atom, is_insertion: false };
                            self.offer(arc.target, back, arcs)?;
                        }
                    }
                }
            }
        }
        let mut next = 0;
        while let Some(&source) =
            self.queue.get(next).filter(|_| !kinds[INSERTIONS as usize].is_empty())
        {
            next += 1;
            self.nodes[source as usize].is_queued = false;
            for index in arcs.from(self.nodes[source as usize].state, INSERTIONS, kinds, limits)? {
                let score = &self.scores[source as usize * self.length..];
                if !self.is_beaten(score, index, arcs)
                    && let Some(arc) = arcs.follow(index, score, &mut self.sum)
                {
                    self.offer(
                        arc.target,
                        Back { source, atom: arc.atom, is_insertion: true },
                        arcs,
                    )?;
                }
            }
        }
        self.number();
        if self.scores.iter().fold(0, |all, score| all | score.unsigned_abs()) >= MAX_SCORE {
            return Err(too_much());
        }
        Ok(())
    }

    /// Whether the arc with this index, after a path with `score`, plainly loses to a known path.
    /// Most do, on one of the first constraints, and so need no sum.
    #[inline]
    fn is_beaten(&self, score: &[i64], index: usize, arcs: &Arcs) -> bool {
        let Some((target, marks)) = arcs.plain(index) else { return false };
        let Some(known) = self.siblings(target).next() else { return false };
        let gaps = score.iter().zip(marks).zip(self.score(known));
        gaps.map(|((old, more), best)| old + more - best).find(|&gap| gap != 0) > Some(0)
    }

    /// Takes note of a path to `state` whose score is in `sum`.
    #[inline]
    fn offer(&mut self, state: ProductState, back: Back, arcs: &mut Arcs) -> Result<()> {
        let ((marks, counts), mut own) = (self.sum.split_at(self.width), None);
        for (earlier, at) in self.siblings(state).enumerate() {
            if earlier > 0 {
                arcs.spend(1)?;
            }
            let (their_marks, their_counts) = self.marks_and_counts(at);
            if all_at_most(their_counts, counts) {
                let order = marks.cmp(their_marks);
                if order == Ordering::Greater {
                    return Ok(());
                }
                if all_at_most(counts, their_counts) {
                    own = Some((at, order));
                }
            }
        }
        let at = match own {
            Some((at, Ordering::Equal)) => at,
            Some((at, _)) => {
                self.scores[at as usize * self.length..][..self.length].copy_from_slice(&self.sum);
                let node = &mut self.nodes[at as usize];
                node.back = NONE;
                if !std::mem::replace(&mut node.is_queued, true) {
                    self.queue.push(at);
                }
                at
            }
            None => {
                let at = self.nodes.len() as u32;
                if self.by_state.len() <= state as usize {
                    self.by_state.resize(2 * state as usize + 1, NONE);
                }
                let sibling = std::mem::replace(&mut self.by_state[state as usize], at);
                self.nodes.push(Node { state, back: NONE, sibling, is_queued: true, number: NONE });
                self.scores.extend_from_slice(&self.sum);
                self.queue.push(at);
                at
            }
        };
        let earlier = std::mem::replace(&mut self.nodes[at as usize].back, self.backs.len() as u32);
        self.backs.push((back, earlier));
        Ok(())
    }

    /// Numbers the nodes by state and counts, so that equal columns look alike. A node is left
    /// out if another has its state, no larger counts, and better marks.
    fn number(&mut self) {
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend((0..self.nodes.len() as u32).filter(|&own| {
            let (marks, counts) = self.marks_and_counts(own);
            let others = self.siblings(self.nodes[own as usize].state).filter(|&at| at != own);
            !others
                .map(|at| self.marks_and_counts(at))
                .any(|theirs| theirs.0 < marks && all_at_most(theirs.1, counts))
        }));
        order.sort_unstable_by(|&a, &b| {
            let by_state = self.nodes[a as usize].state.cmp(&self.nodes[b as usize].state);
            by_state.then_with(|| self.marks_and_counts(a).1.cmp(self.marks_and_counts(b).1))
        });
        for (number, &at) in (0..).zip(&order) {
            self.nodes[at as usize].number = number;
        }
        self.order = order;
    }

    /// Appends the column's nodes, the marks subtracted from them, and each node's range of arcs.
    pub(super) fn write(
        &self,
        nodes: &mut Vec<i64>,
        offsets: &mut Vec<i64>,
        ranges: &mut Vec<u32>,
        backs: &mut Vec<Back>,
    ) {
        let least = self
            .order
            .iter()
            .map(|&at| self.marks_and_counts(at).0)
            .min()
            .unwrap_or(&self.sum[..self.width]);
        offsets.extend_from_slice(least);
        ranges.push(backs.len() as u32);
        for &at in &self.order {
            nodes.push(self.nodes[at as usize].state.into());
            let (marks, counts) = self.marks_and_counts(at);
            nodes.extend(marks.iter().zip(least).map(|(marks, least)| marks - least));
            nodes.extend(counts);
            let mut next = self.nodes[at as usize].back;
            while let Some(&(back, earlier)) = self.backs.get(next as usize) {
                let source = if back.is_insertion {
                    self.nodes[back.source as usize].number
                } else {
                    back.source
                };
                backs.extend((source != NONE).then_some(Back { source, ..back }));
                next = earlier;
            }
            ranges.push(backs.len() as u32);
        }
    }
}

#[inline]
fn all_at_most(counts: &[i64], others: &[i64]) -> bool {
    counts.iter().zip(others).all(|(count, other)| count <= other)
}
