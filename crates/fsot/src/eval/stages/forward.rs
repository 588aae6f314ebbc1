//! Product, LabelNodes and Prune for one slice and one judge.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::judge::{Judge, Move, View};
use super::lattice::Arc;
use super::sets::Sets;
use crate::automata::summed::Summed;
use crate::base::violations::add_marks;
use crate::{Limits, Result};

/// A node of the product, with the marks of the best path to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Node {
    pub(super) own: u32,
    pub(super) state: u32,
    pub(super) marks: u64,
}

/// The product of one slice, as it is being built and then until the next is.
#[derive(Default)]
pub(super) struct Product {
    /// The slice's nodes, those that it was entered at first.
    pub(super) nodes: Vec<Node>,
    /// The nodes of the next slice that it leads to, in order, with the best at no marks.
    pub(super) exits: Vec<Node>,
    /// The marks that were taken from each exit.
    pub(super) offset: u64,
    /// The arcs that Prune keeps, in the order of their sources' marks.
    pub(super) arcs: Vec<Arc>,
    /// Whether Prune drops nothing, and no exit has more marks than another.
    pub(super) is_even: bool,
    /// For each arc, the marks of the best path that ends with it.
    reaches: Vec<u64>,
    numbers: FxHashMap<(bool, u32, u32), u32>,
    /// Where each of the slice's own nodes has its first arc.
    starts: Vec<u32>,
    level: Vec<u32>,
    later: BinaryHeap<Reverse<(u64, u32)>>,
    /// For a judge that counts: the states and marks that each own node was expanded with.
    rivals: Vec<Vec<(u32, u64)>>,
}

impl Product {
    /// Builds it from the nodes of `entry`. Returns false if it would have more than `most` nodes.
    pub(super) fn build(
        &mut self,
        (entry, slice): (&[Node], &[Arc]),
        (judge, view): (&mut Judge, View),
        most: usize,
        sets: &mut Sets,
        limits: &Limits,
    ) -> Result<bool> {
        self.start(entry, slice);
        let has_counts = judge.machine.has_counts();
        self.is_even = !has_counts;
        while let Some(source) = self.next() {
            let node = self.nodes[source as usize];
            if has_counts && self.is_outdone(node, &judge.machine) {
                continue;
            }
            let own = self.starts[node.own as usize]..self.starts[node.own as usize + 1];
            for arc in &slice[own.start as usize..own.end as usize] {
                let ending;
                let moves = if arc.slot == Arc::END {
                    let last = judge.machine.ending(node.state)?;
                    ending = last.map(|marks| Move { set: arc.set, target: 0, marks });
                    ending.as_slice()
                } else {
                    judge.moves(node.state, judge.kind_in(view, arc.slot), arc.set, sets)?
                };
                for &Move { set, target: state, marks } in moves {
                    let reached =
                        Node { own: arc.target, state, marks: add_marks(node.marks, marks)? };
                    self.offer(Arc { source, set, ..*arc }, reached, marks == 0);
                }
            }
            if self.nodes.len() > most {
                return Ok(false);
            }
            if source % 256 == 255 {
                limits.check(self.nodes.len(), 48 * self.arcs.len())?;
            }
        }
        self.prune(has_counts.then_some(&judge.machine));
        Ok(true)
    }

    fn start(&mut self, entry: &[Node], slice: &[Arc]) {
        self.nodes.clear();
        self.exits.clear();
        self.arcs.clear();
        self.reaches.clear();
        self.level.clear();
        self.later.clear();
        self.rivals.clear();
        // Clearing a table takes as long as it has ever been large.
        if self.numbers.capacity() > 8 * self.numbers.len() + 256 {
            self.numbers = FxHashMap::default();
        }
        self.numbers.clear();
        self.starts.clear();
        for (index, arc) in (0..).zip(slice) {
            self.starts.resize(arc.source as usize + 1, index);
        }
        self.starts.push(slice.len() as u32);
        for (index, node) in (0..).zip(entry) {
            self.numbers.insert((false, node.own, node.state), index);
            self.nodes.push(*node);
            self.later.push(Reverse((node.marks, index)));
        }
    }

    /// The node with the fewest marks of those that have not been expanded.
    fn next(&mut self) -> Option<u32> {
        self.level.pop().or_else(|| {
            let mut waiting = std::iter::from_fn(|| self.later.pop());
            let found =
                waiting.find(|&Reverse((marks, at))| self.nodes[at as usize].marks == marks);
            found.map(|Reverse((_, at))| at)
        })
    }

    #[inline]
    fn offer(&mut self, arc: Arc, reached: Node, is_level: bool) {
        let nodes = if arc.leaves { &mut self.exits } else { &mut self.nodes };
        let key = (arc.leaves, reached.own, reached.state);
        let target = *self.numbers.entry(key).or_insert(nodes.len() as u32);
        let is_best = match nodes.get_mut(target as usize) {
            Some(known) if known.marks < reached.marks => {
                self.is_even = false;
                return;
            }
            Some(known) => std::mem::replace(known, reached).marks > reached.marks,
            None => {
                nodes.push(reached);
                true
            }
        };
        match (is_best && !arc.leaves, is_level) {
            (true, true) => self.level.push(target),
            (true, false) => self.later.push(Reverse((reached.marks, target))),
            (false, _) => {}
        }
        self.arcs.push(Arc { target, ..arc });
        self.reaches.push(reached.marks);
    }

    /// Whether a node met before has fewer marks and no larger counts. Notes this one if not.
    fn is_outdone(&mut self, node: Node, machine: &Summed) -> bool {
        self.rivals.resize_with(self.rivals.len().max(node.own as usize + 1), Vec::new);
        let rivals = &mut self.rivals[node.own as usize];
        let outdoes = |&(state, marks): &(u32, u64)| {
            marks < node.marks && machine.is_no_worse(state, node.state)
        };
        let is_outdone = rivals.iter().any(outdoes);
        rivals.extend((!is_outdone).then_some((node.state, node.marks)));
        is_outdone
    }

    /// Drops the arcs that are on no best path, and puts the exits in their one order.
    fn prune(&mut self, counting: Option<&Summed>) {
        const DROPPED: u32 = u32::MAX;
        let (exits, mut order) = (std::mem::take(&mut self.exits), std::mem::take(&mut self.level));
        order.extend(0..exits.len() as u32);
        if let Some(machine) = counting {
            self.rivals.clear();
            order.sort_unstable_by_key(|&at| exits[at as usize].marks);
            order.retain(|&at| !self.is_outdone(exits[at as usize], machine));
        }
        order.sort_unstable_by_key(|&at| exits[at as usize]);
        let numbers = &mut self.starts;
        numbers.clear();
        numbers.resize(exits.len(), DROPPED);
        (0..).zip(&order).for_each(|(number, &at)| numbers[at as usize] = number);
        let mut reaches = self.reaches.iter();
        self.arcs.retain_mut(|arc| {
            let best = if arc.leaves { &exits } else { &self.nodes }[arc.target as usize].marks;
            arc.target = if arc.leaves { numbers[arc.target as usize] } else { arc.target };
            reaches.next() == Some(&best) && arc.target != DROPPED
        });
        self.offset = exits.iter().map(|exit| exit.marks).min().unwrap_or(0);
        self.exits.extend(order.iter().map(|&at| {
            let exit = exits[at as usize];
            Node { marks: exit.marks - self.offset, ..exit }
        }));
        self.is_even &=
            self.arcs.len() == self.reaches.len() && self.exits.iter().all(|exit| exit.marks == 0);
        self.level = order;
    }
}
