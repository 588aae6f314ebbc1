//! Computing one column from the one before: LabelNodes and Prune for one input segment.

use std::cmp::Ordering;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::columns::Back;
use super::letters::INSERTIONS;
use crate::automata::Label;
use crate::automata::lazy::{ClassId, LazyProduct, ProductState};
use crate::base::IndexSet;
use crate::{Error, ErrorKind, Limits, Result};

const NONE: u32 = u32::MAX;
/// Marks on an arc, and within a column, stay below these; so no sum can overflow.
const MAX_ARC_MARKS: u64 = 1 << 30;
const MAX_NODE_MARKS: u64 = 1 << 61;
/// The work that columns may take before the plain algorithm is the better choice, in arcs
/// followed: at the outset, and for each byte of input.
const FIRST_ALLOWANCE: i64 = 1_000_000;
const ALLOWANCE: i64 = 20_000;
/// The cost of a move of the product that has not been built, in arcs followed.
const BUILDING_COST: i64 = 30;

fn too_much() -> Error {
    Error::new(ErrorKind::Limit, "the grammar is too large to be taken a column at a time")
}

#[derive(Clone, Copy)]
struct Arc {
    target: ProductState,
    /// Where its marks start in [`Arcs::marks`].
    marks: u32,
    atom: u16,
}

/// The arcs of the hierarchy by state and kind of letter, built on demand.
pub(super) struct Arcs {
    product: LazyProduct,
    /// The constraints that can have marks.
    violable: Range<usize>,
    /// For each kind and state, its range of `arcs`.
    ranges: Vec<Vec<(u32, u32)>>,
    arcs: Vec<Arc>,
    marks: Vec<i64>,
    marks_of: FxHashMap<u32, u32>,
    allowance: i64,
}

impl Arcs {
    pub(super) fn new(product: LazyProduct, violable: Range<usize>) -> Self {
        Self {
            product,
            violable,
            ranges: Vec::new(),
            arcs: Vec::new(),
            marks: Vec::new(),
            marks_of: FxHashMap::default(),
            allowance: FIRST_ALLOWANCE,
        }
    }

    pub(super) fn relax(&mut self, inviolable: usize) {
        self.product.set_inviolable(inviolable);
        self.violable.start = inviolable;
        (self.ranges, self.arcs, self.marks, self.marks_of) = Default::default();
    }

    #[inline]
    pub(super) fn width(&self) -> usize {
        self.violable.len()
    }

    #[inline]
    pub(super) fn allow(&mut self, length: usize) {
        self.allowance = self.allowance.clamp(0, 16 * FIRST_ALLOWANCE) + ALLOWANCE * length as i64;
    }

    #[inline]
    pub(super) fn is_too_large(&self, capacity: usize) -> bool {
        self.product.bytes() + size_of_val(&self.arcs[..]) > capacity.max(32 << 20)
    }

    #[inline]
    fn spend(&mut self, work: usize) -> Result<()> {
        self.allowance -= work as i64;
        if self.allowance < 0 { Err(too_much()) } else { Ok(()) }
    }

    pub(super) fn split(
        &mut self,
        positions: &Label,
        limits: &Limits,
    ) -> Result<Vec<(Label, ClassId)>> {
        const MAX_ATOMS: usize = 1_000;
        self.product.split(positions, &Limits { pattern_states: MAX_ATOMS, ..limits.clone() })
    }

    #[inline]
    fn from(
        &mut self,
        state: ProductState,
        kind: u32,
        kinds: &IndexSet<Vec<ClassId>>,
        limits: &Limits,
    ) -> Result<Range<usize>> {
        let (start, end) =
            match self.ranges.get(kind as usize).and_then(|ranges| ranges.get(state as usize)) {
                Some(&range) if range.0 != NONE => range,
                _ => self.build(state, kind as usize, &kinds[kind as usize], limits)?,
            };
        self.spend(1 + (end - start) as usize)?;
        Ok(start as usize..end as usize)
    }

    #[cold]
    fn build(
        &mut self,
        state: ProductState,
        kind: usize,
        classes: &[ClassId],
        limits: &Limits,
    ) -> Result<(u32, u32)> {
        let start = self.arcs.len() as u32;
        let modest = Limits { memory: limits.memory.min(128), ..limits.clone() };
        for (atom, &class) in (0..).zip(classes) {
            let moves = self.product.moves(state, class, &modest)?;
            self.spend(2 + BUILDING_COST as usize * moves.len())?;
            for step in moves.map(|index| self.product.get(index)) {
                let marks = &self.product.marks(step.marks)[self.violable.clone()];
                if marks.iter().any(|&marks| marks > MAX_ARC_MARKS) {
                    return Err(too_much());
                }
                let marks = *self.marks_of.entry(step.marks).or_insert_with(|| {
                    self.marks.extend(marks.iter().map(|&marks| marks as i64));
                    (self.marks.len() - marks.len()) as u32
                });
                self.arcs.push(Arc { target: step.target, marks, atom });
            }
        }
        self.ranges.resize_with(self.ranges.len().max(kind + 1), Vec::new);
        let ranges = &mut self.ranges[kind];
        ranges.resize(ranges.len().max(state as usize + 1), (NONE, NONE));
        ranges[state as usize] = (start, self.arcs.len() as u32);
        Ok(ranges[state as usize])
    }

    /// Adds to `finals` the nodes at which the best candidates end, and to `marks` their marks.
    pub(super) fn best_endings(
        &self,
        nodes: &[i64],
        finals: &mut Vec<u32>,
        marks: &mut Vec<i64>,
    ) -> Result<()> {
        let (first, mut best) = (finals.len(), None::<Vec<i64>>);
        for (index, node) in (0..).zip(nodes.chunks(1 + self.width())) {
            let Some(last) = self.product.final_marks(node[0] as ProductState)? else { continue };
            let sum = |(&so_far, &last): (&i64, &u64)| {
                so_far.checked_add_unsigned(last).ok_or_else(too_much)
            };
            let total = node[1..]
                .iter()
                .zip(&last[self.violable.clone()])
                .map(sum)
                .collect::<Result<Vec<_>>>()?;
            if best.as_ref().is_none_or(|best| total < *best) {
                finals.truncate(first);
                best = Some(total.clone());
            }
            finals.extend((best == Some(total)).then_some(index));
        }
        marks.extend(best.into_iter().flatten());
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Node {
    state: ProductState,
    /// Its latest arc in [`Scratch::backs`].
    back: u32,
    /// The node before it with the same core.
    sibling: u32,
    is_queued: bool,
    /// Its number in the finished column; [`NONE`] if it is left out.
    number: u32,
}

/// The column being built.
#[derive(Default)]
pub(super) struct Scratch {
    width: usize,
    nodes: Vec<Node>,
    marks: Vec<i64>,
    /// Each arc, with the one before it into the same node.
    backs: Vec<(Back, u32)>,
    /// The latest node for each core; [`NONE`] between steps.
    by_core: Vec<u32>,
    cores: Vec<u32>,
    queue: Vec<u32>,
    sum: Vec<i64>,
    order: Vec<u32>,
}

impl Scratch {
    fn marks(&self, node: u32) -> &[i64] {
        &self.marks[node as usize * self.width..][..self.width]
    }

    /// Builds the column after `source`, which is a column's nodes and a kind; or the first column.
    pub(super) fn advance(
        &mut self,
        source: Option<(&[i64], u32)>,
        kinds: &IndexSet<Vec<ClassId>>,
        arcs: &mut Arcs,
        limits: &Limits,
    ) -> Result<()> {
        self.cores.drain(..).for_each(|core| self.by_core[core as usize] = NONE);
        self.width = arcs.width();
        self.nodes.clear();
        self.marks.clear();
        self.backs.clear();
        self.queue.clear();
        self.sum.clear();
        self.sum.resize(self.width, 0);
        match source {
            None => self.offer(
                0,
                Back { source: 0, atom: Back::START, is_insertion: false },
                &arcs.product,
            ),
            Some((nodes, kind)) => {
                for (source, node) in (0..).zip(nodes.chunks_exact(1 + self.width)) {
                    for arc in arcs.from(node[0] as ProductState, kind, kinds, limits)? {
                        let Arc { target, marks, atom } = arcs.arcs[arc];
                        add(&mut self.sum, &node[1..], &arcs.marks[marks as usize..]);
                        self.offer(
                            target,
                            Back { source, atom, is_insertion: false },
                            &arcs.product,
                        );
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
            for arc in arcs.from(self.nodes[source as usize].state, INSERTIONS, kinds, limits)? {
                let Arc { target, marks, atom } = arcs.arcs[arc];
                add(
                    &mut self.sum,
                    &self.marks[source as usize * self.width..],
                    &arcs.marks[marks as usize..],
                );
                self.offer(target, Back { source, atom, is_insertion: true }, &arcs.product);
            }
        }
        self.number(&arcs.product);
        if self.marks.iter().fold(0, |all, marks| all | marks.unsigned_abs()) >= MAX_NODE_MARKS {
            return Err(too_much());
        }
        Ok(())
    }

    /// Takes note of a path to `state` whose marks are in `sum`.
    #[inline]
    fn offer(&mut self, state: ProductState, back: Back, product: &LazyProduct) {
        let core = product.core(state) as usize;
        if self.by_core.len() <= core {
            self.by_core.resize(2 * core + 1, NONE);
        }
        let (mut at, mut own) = (self.by_core[core], None);
        while let Some(node) = self.nodes.get(at as usize) {
            let order = self.sum[..].cmp(self.marks(at));
            if order == Ordering::Greater && product.counts_at_most(node.state, state) {
                return;
            }
            if node.state == state {
                own = Some((at, order));
            }
            at = node.sibling;
        }
        let at = match own {
            Some((at, Ordering::Equal)) => at,
            Some((at, _)) => {
                self.marks[at as usize * self.width..][..self.width].copy_from_slice(&self.sum);
                let node = &mut self.nodes[at as usize];
                node.back = NONE;
                if !std::mem::replace(&mut node.is_queued, true) {
                    self.queue.push(at);
                }
                at
            }
            None => {
                let at = self.nodes.len() as u32;
                let sibling = std::mem::replace(&mut self.by_core[core], at);
                self.nodes.push(Node { state, back: NONE, sibling, is_queued: true, number: NONE });
                self.marks.extend_from_slice(&self.sum);
                self.cores.push(core as u32);
                self.queue.push(at);
                at
            }
        };
        let earlier = std::mem::replace(&mut self.nodes[at as usize].back, self.backs.len() as u32);
        self.backs.push((back, earlier));
    }

    /// Numbers the nodes by state, so that equal columns look alike. A node is left out if
    /// another has its core, no larger counts of pairs, and better marks.
    fn number(&mut self, product: &LazyProduct) {
        let mut order = std::mem::take(&mut self.order);
        order.clear();
        order.extend((0..self.nodes.len() as u32).filter(|&own| {
            let state = self.nodes[own as usize].state;
            let sibling =
                |&at: &u32| Some(self.nodes[at as usize].sibling).filter(|&next| next != NONE);
            let mut others =
                std::iter::successors(Some(self.by_core[product.core(state) as usize]), sibling);
            let beats = |at: u32| {
                self.marks(at) < self.marks(own)
                    && product.counts_at_most(self.nodes[at as usize].state, state)
            };
            !product.has_counters() || !others.any(|at| at != own && beats(at))
        }));
        order.sort_unstable_by_key(|&at| self.nodes[at as usize].state);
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
        let least = self.order.iter().map(|&at| self.marks(at)).min().unwrap_or(&self.sum);
        offsets.extend_from_slice(least);
        ranges.push(backs.len() as u32);
        for &at in &self.order {
            nodes.push(self.nodes[at as usize].state.into());
            nodes.extend(self.marks(at).iter().zip(least).map(|(marks, least)| marks - least));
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
fn add(sum: &mut [i64], left: &[i64], right: &[i64]) {
    sum.iter_mut().zip(left.iter().zip(right)).for_each(|(sum, (left, right))| *sum = left + right);
}
