//! Relations between strings of numbers: their composition, and the search for a difference.
//!
//! Whether two are equal is undecidable in general. But one includes the other if it can follow
//! each of the other's paths while their outputs stay close, and that can be searched.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::net::{Effort, Net};
use crate::Result;
use crate::base::IndexSet;

/// Each label is what is read and what is written; 0 is nothing.
pub(crate) type Relation = Net<(u32, u32)>;

pub(crate) fn read((input, _): (u32, u32)) -> Option<u32> {
    (input != 0).then_some(input)
}

pub(crate) fn written((_, output): (u32, u32)) -> Option<u32> {
    (output != 0).then_some(output)
}

/// The output that one of two paths has written and the other has not.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Delay {
    is_leaders: bool,
    text: SmallVec<[u32; 4]>,
}

/// A state of the relation that follows, and its delay.
type Follower = (u32, Delay);

impl Delay {
    /// The delay after one side writes `output`, unless the other wrote something else.
    fn after(&self, output: u32, is_leaders: bool) -> Option<Self> {
        let mut next = self.clone();
        if output == 0 {
        } else if self.text.is_empty() || self.is_leaders == is_leaders {
            next.text.push(output);
            next.is_leaders = is_leaders;
        } else if next.text.remove(0) == output {
            next.is_leaders &= !next.text.is_empty();
        } else {
            return None;
        }
        Some(next)
    }
}

impl Relation {
    /// The least automaton with the same strings of labels, less those that are nothing at all.
    pub(crate) fn least(&self, effort: &Effort<'_>) -> Result<Self> {
        self.minimal(effort, |label| (label != (0, 0)).then_some(label))
    }

    /// From our inputs to what `later` makes of our outputs.
    pub(crate) fn then(&self, later: &Self, effort: &Effort<'_>) -> Result<Self> {
        // Between two shared symbols all our own steps come first, so that no path is doubled.
        let both = Self::build((0, 0, false), effort, |&(own, other, has_waited), exits| {
            for &((input, middle), target) in self.arcs(own) {
                if middle != 0 {
                    let arcs = later.arcs_with(other, middle, |(input, _)| input).iter();
                    exits.extend(
                        arcs.map(|&((_, out), next)| ((input, out), (target, next, false))),
                    );
                } else if !has_waited {
                    exits.push(((input, 0), (target, other, false)));
                }
            }
            let inserted = later.arcs_with(other, 0, |(input, _)| input).iter();
            exits.extend(inserted.map(|&(label, next)| (label, (own, next, true))));
            Ok(self.is_final(own) && later.is_final(other))
        })?;
        both.trim(effort)?.least(effort)
    }

    /// The inputs of our paths that `other` cannot follow with a delay of at most `slack` symbols,
    /// and their length. The search ends at the first length that has any, or after `longest`.
    /// For each other input up to there, `other` has all our outputs.
    pub(crate) fn unfollowed(
        &self,
        other: &Self,
        (slack, longest): (usize, Option<usize>),
        effort: &Effort<'_>,
    ) -> Result<Option<(Net<u32>, usize)>> {
        let mut followers = Followers::new(other, slack, effort);
        let mut nodes = IndexSet::from_iter([(0, 0)]);
        let (mut arcs, mut failed) = (FxHashMap::default(), FxHashSet::default());
        let (mut queue, mut last, mut size) = (VecDeque::from([(0, 0)]), longest, 0);
        while let Some((node, length)) = queue.pop_front() {
            if last.is_some_and(|last| length > last) {
                break;
            }
            if arcs.contains_key(&node) {
                continue;
            }
            let ((state, set), mut exits) = (nodes[node], Vec::new());
            if self.is_final(state) && !followers.can_end(set) {
                failed.insert(node);
                last = Some(length);
            }
            for &(label, target) in self.arcs(state) {
                let next = nodes.insert_full((target, followers.after(set, label)?)).0;
                exits.push((label.0, next));
                match label.0 {
                    0 => queue.push_front((next, length)),
                    _ => queue.push_back((next, length + 1)),
                }
            }
            size += exits.len();
            effort.spend(2 * exits.len())?;
            effort.limits.check(nodes.len(), 64 * (size + followers.size))?;
            arcs.insert(node, exits);
        }
        let Some(length) = last.filter(|_| !failed.is_empty()) else { return Ok(None) };
        let paths = Net::build(0, effort, |node, exits| {
            exits.extend(arcs.get(node).into_iter().flatten());
            Ok(failed.contains(node))
        })?;
        let inputs = paths.trim(effort)?.minimal(effort, |input| (input != 0).then_some(input))?;
        Ok(Some((inputs, length)))
    }
}

/// Sets of followers by number, and how the leader's steps change them.
struct Followers<'a> {
    relation: &'a Relation,
    slack: usize,
    sets: IndexSet<Vec<Follower>>,
    steps: FxHashMap<(usize, (u32, u32)), usize>,
    size: usize,
    effort: &'a Effort<'a>,
}

impl<'a> Followers<'a> {
    fn new(relation: &'a Relation, slack: usize, effort: &'a Effort<'a>) -> Self {
        let (sets, steps) = (IndexSet::default(), FxHashMap::default());
        let mut followers = Self { relation, slack, sets, steps, size: 0, effort };
        followers.sets.insert(vec![Follower::default()]);
        followers
    }

    fn can_end(&self, set: usize) -> bool {
        let has_ended =
            |(state, delay): &Follower| self.relation.is_final(*state) && delay.text.is_empty();
        self.sets[set].iter().any(has_ended)
    }

    fn after(&mut self, set: usize, (input, output): (u32, u32)) -> Result<usize> {
        if let Some(&known) = self.steps.get(&(set, (input, output))) {
            return Ok(known);
        }
        let behind = |(state, delay): &Follower| Some((*state, delay.after(output, true)?));
        let mut next = Vec::from_iter(self.sets[set].iter().filter_map(behind));
        if input != 0 {
            // A follower writes ahead of the leader only when it must, before it reads.
            let ready = self.inserting(next, self.slack)?;
            next = ready.iter().flat_map(|follower| self.reading(follower, input)).collect();
        }
        next = self.inserting(next, 0)?;
        next.retain(|(_, delay)| delay.text.len() <= self.slack);
        next.sort_unstable();
        self.effort.spend(4 * (1 + self.sets[set].len()))?;
        self.size += next.len();
        let next = self.sets.insert_full(next).0;
        self.steps.insert((set, (input, output)), next);
        Ok(next)
    }

    fn reading(&self, (state, delay): &Follower, input: u32) -> impl Iterator<Item = Follower> {
        let arcs = self.relation.arcs_with(*state, input, |(input, _)| input).iter();
        arcs.filter_map(|&((_, output), target)| Some((target, delay.after(output, false)?)))
    }

    /// With all that they become without reading, and without writing more than `ahead` too much.
    fn inserting(&self, followers: Vec<Follower>, ahead: usize) -> Result<Vec<Follower>> {
        let (mut all, mut done) = (IndexSet::from_iter(followers), 0);
        while let Some(follower) = all.get_index(done).cloned() {
            let is_near = |(_, delay): &Follower| delay.is_leaders || delay.text.len() <= ahead;
            all.extend(self.reading(&follower, 0).filter(is_near));
            self.effort.spend(4)?;
            self.effort.limits.check(all.len(), 0)?;
            done += 1;
        }
        Ok(all.into_iter().collect())
    }
}
