//! The strings that win under some ranking: Riggle's (2004) extension of LabelNodes.
//!
//! Where LabelNodes keeps one vector of marks for a state, this keeps every vector that some
//! ranking prefers. A vector that loses at a state loses in all its continuations, since adding
//! the same marks to two vectors never changes which is better.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::lazy::{ClassId, LazyProduct, ProductState};
use super::machine::Machine;
use super::{Automaton, Label, StateId};
use crate::base::IndexMap;
use crate::{Limits, Order, Result, Violations};

/// A state of the candidates, a state of the constraints, and the marks of a path to them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    candidates: StateId,
    constraints: ProductState,
    marks: Violations,
}

struct Contest<'a> {
    candidates: &'a Automaton,
    product: LazyProduct,
    order: Option<&'a Order>,
    limits: &'a Limits,
    classes: IndexMap<&'a Label, Vec<(Label, ClassId)>>,
    /// Each node, with the arcs that lead to it and their sources.
    nodes: IndexMap<Node, Vec<(u32, Label)>>,
    /// The nodes that were expanded, by the state of the candidates and the core.
    settled: FxHashMap<(StateId, u32), Vec<u32>>,
    /// Smallest sum of marks first, so that a node comes after all that simply bound it.
    queue: BinaryHeap<Reverse<(u128, u32)>>,
    bytes: usize,
}

/// Each vector of marks that wins under a total order that fits `order`, ascending, with the
/// automaton of the strings that have it; without an order, each that no other one bounds. Each
/// machine adds to one of `degree` columns.
pub(crate) fn contenders(
    candidates: &Automaton,
    machines: impl IntoIterator<Item = (usize, Machine)>,
    (degree, order): (usize, Option<&Order>),
    limits: &Limits,
) -> Result<Vec<(Violations, Automaton)>> {
    let is_cyclic = candidates.find_cycle().is_some();
    let mut contest = Contest {
        candidates,
        product: LazyProduct::new(machines, degree, 0, is_cyclic),
        order,
        limits,
        classes: IndexMap::default(),
        nodes: IndexMap::default(),
        settled: FxHashMap::default(),
        queue: BinaryHeap::from([Reverse((0, 0))]),
        bytes: 0,
    };
    let start =
        Node { candidates: StateId::INITIAL, constraints: 0, marks: Violations::zero(degree) };
    contest.nodes.insert(start, Vec::new());
    let mut endings: BTreeMap<Violations, Vec<u32>> = BTreeMap::new();
    while let Some(Reverse((_, index))) = contest.queue.pop() {
        let node = contest.node(index).clone();
        if contest.is_bounded(&node) || contest.is_collectively_bounded(&node) {
            continue;
        }
        let rivals = contest.settled.entry(contest.place(&node)).or_default();
        rivals.push(index);
        limits.check_results(rivals.len(), "contenders")?;
        if candidates.is_final(node.candidates)
            && let Some(last) = contest.product.final_marks(node.constraints)?
        {
            endings.entry(node.marks.plus(&last)?).or_default().push(index);
        }
        contest.expand(index, &node)?;
    }
    let mut unbounded: Vec<&Violations> = Vec::new();
    for marks in endings.keys() {
        limits.check_results(unbounded.len(), "contenders")?;
        if !unbounded.iter().any(|other| is_below(other, marks)) {
            unbounded.push(marks);
        }
    }
    let mut winners = Vec::new();
    for &marks in &unbounded {
        limits.monitor.check()?;
        if order.is_none_or(|order| order.can_win(marks, unbounded.iter().map(|own| &own[..]))) {
            let backs = |node: u32| contest.nodes[node as usize].iter().cloned();
            winners.push((marks.clone(), Automaton::of_paths_to(&endings[marks], backs)));
        }
    }
    Ok(winners)
}

/// Whether `marks` is nowhere worse than `other`, and somewhere better.
fn is_below(marks: &[u64], other: &[u64]) -> bool {
    marks.iter().zip(other).all(|(a, b)| a <= b) && marks != other
}

impl Contest<'_> {
    fn node(&self, index: u32) -> &Node {
        self.nodes.get_index(index as usize).expect("indices come from `nodes`").0
    }

    fn place(&self, node: &Node) -> (StateId, u32) {
        (node.candidates, self.product.core(node.constraints))
    }

    /// The marks of the settled nodes whose every continuation costs at most what `node`'s does.
    fn rivals<'n>(&'n self, node: &'n Node) -> impl Iterator<Item = &'n [u64]> {
        let others =
            self.settled.get(&self.place(node)).into_iter().flatten().map(|&i| self.node(i));
        let rivals =
            others.filter(|other| self.product.counts_at_most(other.constraints, node.constraints));
        rivals.map(|rival| &rival.marks[..])
    }

    fn is_bounded(&self, node: &Node) -> bool {
        self.rivals(node).any(|rival| is_below(rival, &node.marks))
    }

    fn is_collectively_bounded(&self, node: &Node) -> bool {
        self.order.is_some_and(|order| !order.can_win(&node.marks, self.rivals(node)))
    }

    fn expand(&mut self, index: u32, node: &Node) -> Result<()> {
        for arc in self.candidates.arcs(node.candidates) {
            if !self.classes.contains_key(&arc.label) {
                self.classes.insert(&arc.label, self.product.split(&arc.label, self.limits)?);
            }
            for (label, class) in &self.classes[&arc.label] {
                for step in self.product.moves(node.constraints, *class, self.limits)? {
                    let step = self.product.get(step);
                    let marks = node.marks.plus(self.product.marks(step.marks))?;
                    let next = Node { candidates: arc.target, constraints: step.target, marks };
                    if self.is_bounded(&next) {
                        continue;
                    }
                    let sum = next.marks.iter().map(|&marks| u128::from(marks)).sum();
                    let entry = self.nodes.entry(next);
                    if let indexmap::map::Entry::Vacant(new) = &entry {
                        self.queue.push(Reverse((sum, new.index() as u32)));
                        self.bytes += 200 + 8 * node.marks.len();
                    }
                    entry.or_default().push((index, label.clone()));
                    self.bytes += 32;
                }
            }
            self.limits.check(self.nodes.len(), self.bytes + self.product.bytes())?;
        }
        Ok(())
    }
}
