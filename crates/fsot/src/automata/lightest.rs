//! The strings with the least weighted sum of marks.
//!
//! This is LabelNodes and Prune with a sum for the order on marks, on a product that is built only
//! where it is visited. A symbol's marks in its best context bound its cost anywhere. The bounds
//! estimate the cost still to come (A*), and put off each arc until it could be on a best path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::lazy::{ClassId, LazyProduct, ProductState};
use super::machine::Machine;
use super::{Automaton, Label, StateId};
use crate::base::IndexMap;
use crate::{Error, ErrorKind, Limits, Result, Violations};

/// The arc of a task that is a node itself.
const NODE: u32 = u32::MAX;
/// The product is forgotten when it passes this many bytes.
const MAX_KEPT: usize = 64 << 20;

/// Serves many searches with the same machines, under any weights.
pub(crate) struct Lightest {
    machines: Vec<(usize, Machine)>,
    is_prepaid: bool,
    weights: Vec<u128>,
    product: LazyProduct,
    /// Each label's classes, cheapest first, with the weights' `version` that they are sorted for.
    labels: IndexMap<Label, (u64, Vec<Class>)>,
    version: u64,
    /// By the product's number for a vector of marks; `u128::MAX` until it is known.
    costs: Vec<u128>,
}

struct Class {
    label: Label,
    id: ClassId,
    /// The fewest marks that it can get, where they are any.
    fewest: Vec<(usize, u64)>,
    least_cost: u128,
}

struct Node {
    cost: u128,
    /// The arcs of the best paths to it: the source, the label and its class, and the marks.
    backs: Vec<(u32, (u32, u32), u32)>,
    is_settled: bool,
}

fn too_heavy() -> Error {
    Error::new(ErrorKind::Input, "the weighted marks have too many digits to compare exactly")
        .with_hint("round the weights")
}

fn sum(a: u128, b: u128) -> Result<u128> {
    a.checked_add(b).filter(|&sum| sum < u128::MAX).ok_or_else(too_heavy)
}

fn weigh(weights: &[u128], mut marks: impl Iterator<Item = (usize, u64)>) -> Result<u128> {
    marks.try_fold(0, |cost, (c, marks)| {
        sum(cost, weights[c].checked_mul(marks.into()).ok_or_else(too_heavy)?)
    })
}

impl Lightest {
    /// Each machine adds to one of `degree` columns. They must be prepaid if strings can have cycles.
    pub(crate) fn new(
        machines: impl IntoIterator<Item = (usize, Machine)>,
        degree: usize,
        is_prepaid: bool,
    ) -> Self {
        let machines = Vec::from_iter(machines);
        Self {
            product: LazyProduct::new(machines.iter().cloned(), degree, 0, is_prepaid),
            machines,
            is_prepaid,
            weights: vec![1; degree],
            labels: IndexMap::default(),
            version: 1,
            costs: Vec::new(),
        }
    }

    fn set_weights(&mut self, weights: &[u128]) {
        // Pairs that cost nothing could be counted without end, so they are not counted.
        let is_idle = |weights: &[u128], (c, machine): &(usize, Machine)| {
            weights[*c] == 0 && matches!(machine, Machine::Pairs(_))
        };
        let is_stale =
            self.machines.iter().any(|own| is_idle(weights, own) != is_idle(&self.weights, own));
        if is_stale || self.product.bytes() > MAX_KEPT {
            let used = self.machines.iter().filter(|own| !is_idle(weights, own)).cloned();
            self.product = LazyProduct::new(used, weights.len(), 0, self.is_prepaid);
            self.labels.clear();
        } else if self.weights == weights {
            return;
        }
        weights.clone_into(&mut self.weights);
        self.costs.clear();
        self.version += 1;
    }

    /// The label's number, with its classes sorted.
    fn learn(&mut self, label: &Label, limits: &Limits) -> Result<u32> {
        let entry = self.labels.entry(label.clone());
        let number = entry.index() as u32;
        let (version, classes) = entry.or_default();
        if *version == 0 {
            for (label, id) in self.product.split(label, limits)? {
                classes.push(Class {
                    label,
                    id,
                    fewest: self.product.fewest_marks(id),
                    least_cost: 0,
                });
            }
        }
        if std::mem::replace(version, self.version) != self.version {
            for class in classes.iter_mut() {
                class.least_cost = weigh(&self.weights, class.fewest.iter().copied())?;
            }
            classes.sort_unstable_by_key(|class| (class.least_cost, class.id));
        }
        Ok(number)
    }

    fn cost(&mut self, marks: u32) -> Result<u128> {
        self.costs.resize(self.costs.len().max(marks as usize + 1), u128::MAX);
        if self.costs[marks as usize] == u128::MAX {
            self.costs[marks as usize] =
                weigh(&self.weights, self.product.marks(marks).iter().copied().enumerate())?;
        }
        Ok(self.costs[marks as usize])
    }

    /// For each state, a lower bound on the cost from there to the end.
    fn estimates(&self, strings: &Automaton, labels: &[Vec<u32>]) -> Result<Vec<u128>> {
        let mut sources = vec![Vec::new(); labels.len()];
        for (state, labels) in strings.states().zip(labels) {
            for (arc, &label) in strings.arcs(state).iter().zip(labels) {
                sources[arc.target.index()]
                    .push((state, self.labels[label as usize].1[0].least_cost));
            }
        }
        let finals = strings.states().filter(|&state| strings.is_final(state));
        let mut queue = BinaryHeap::from_iter(finals.map(|state| Reverse((0, state))));
        let mut estimates = vec![None; labels.len()];
        while let Some(Reverse((cost, state))) = queue.pop() {
            if estimates[state.index()].is_none() {
                estimates[state.index()] = Some(cost);
                for &(source, more) in &sources[state.index()] {
                    queue.push(Reverse((sum(cost, more)?, source)));
                }
            }
        }
        Ok(estimates.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// The lightest strings of a trim automaton, and the marks of one of them. Those marks leave
    /// out pairs that weigh nothing.
    pub(crate) fn run(
        &mut self,
        strings: &Automaton,
        weights: &[u128],
        limits: &Limits,
    ) -> Result<Option<(Violations, Automaton)>> {
        self.set_weights(weights);
        let of_state =
            |state| strings.arcs(state).iter().map(|arc| self.learn(&arc.label, limits)).collect();
        let labels: Vec<Vec<u32>> = strings.states().map(of_state).collect::<Result<_>>()?;
        let (estimates, counts) =
            (self.estimates(strings, &labels)?, !self.product.counter_columns().is_empty());
        let mut nodes: IndexMap<(StateId, ProductState), Node> = IndexMap::default();
        nodes.insert((StateId::INITIAL, 0), Node { cost: 0, backs: Vec::new(), is_settled: false });
        // A task is a node, or the next class of one of its arcs.
        let mut queue = BinaryHeap::from([Reverse((estimates[0], 0_u32, NODE, 0_u32))]);
        let mut settled: FxHashMap<_, Vec<(ProductState, u128)>> = FxHashMap::default();
        let (mut best, mut ends, mut last_marks) = (u128::MAX, Vec::new(), Vec::new());
        while let Some(Reverse((_, index, arc, class))) =
            queue.pop().filter(|task| task.0.0 <= best)
        {
            let (&(state, constraints), node) =
                nodes.get_index_mut(index as usize).expect("tasks are of nodes");
            let cost = node.cost;
            let offer = |queue: &mut BinaryHeap<_>, own: &Self, arc: usize, class: u32| {
                let classes = &own.labels[labels[state.index()][arc] as usize].1;
                let Some(next) = classes.get(class as usize) else { return Ok(()) };
                let later =
                    sum(next.least_cost, estimates[strings.arcs(state)[arc].target.index()])?;
                queue.push(Reverse((sum(cost, later)?, index, arc as u32, class)));
                Ok::<_, Error>(())
            };
            if arc == NODE {
                if std::mem::replace(&mut node.is_settled, true) {
                    continue;
                } else if counts {
                    let rivals =
                        settled.entry((state, self.product.core(constraints))).or_default();
                    if rivals.iter().any(|&(rival, less)| {
                        less < cost && self.product.counts_at_most(rival, constraints)
                    }) {
                        continue;
                    }
                    rivals.push((constraints, cost));
                }
                if let Some(last) = strings
                    .is_final(state)
                    .then(|| self.product.final_marks(constraints))
                    .transpose()?
                    .flatten()
                {
                    let total = sum(cost, weigh(weights, last.iter().copied().enumerate())?)?;
                    if total < best {
                        (best, ends, last_marks) = (total, Vec::new(), last);
                    }
                    ends.extend((total == best).then_some(index));
                }
                (0..strings.arcs(state).len())
                    .try_for_each(|arc| offer(&mut queue, self, arc, 0))?;
                continue;
            }
            offer(&mut queue, self, arc as usize, class + 1)?;
            let (label, target) =
                (labels[state.index()][arc as usize], strings.arcs(state)[arc as usize].target);
            for step in self.product.moves(
                constraints,
                self.labels[label as usize].1[class as usize].id,
                limits,
            )? {
                let step = self.product.get(step);
                let cost = sum(cost, self.cost(step.marks)?)?;
                let entry = nodes.entry((target, step.target));
                let next = entry.index() as u32;
                let node =
                    entry.or_insert(Node { cost: u128::MAX, backs: Vec::new(), is_settled: false });
                if cost < node.cost {
                    node.cost = cost;
                    node.backs.clear();
                    queue.push(Reverse((sum(cost, estimates[target.index()])?, next, NODE, 0)));
                }
                node.backs.extend((cost == node.cost).then_some((
                    index,
                    (label, class),
                    step.marks,
                )));
            }
            limits
                .check(nodes.len(), 192 * nodes.len() + 64 * queue.len() + self.product.bytes())?;
        }
        let Some(&(mut at)) = ends.first() else { return Ok(None) };
        let mut marks = Violations::from_iter(last_marks);
        // A node's first arc comes from a node that was settled before it.
        while let Some(&(source, _, more)) = nodes[at as usize].backs.first().filter(|_| at > 0) {
            (marks, at) = (marks.plus(self.product.marks(more))?, source);
        }
        let label = |(label, class): (u32, u32)| {
            self.labels[label as usize].1[class as usize].label.clone()
        };
        let backs = |node: u32| {
            nodes[node as usize].backs.iter().map(|&(source, class, _)| (source, label(class)))
        };
        Ok(Some((marks, Automaton::of_paths_to(&ends, backs))))
    }
}
