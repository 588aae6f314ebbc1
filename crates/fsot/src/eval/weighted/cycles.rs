//! Summing over the cycles of a graph: a linear solve for each strongly connected component.

use super::net::{Arc, Graph};
use super::wide::Wide;
use crate::{Limits, Result};

const NONE: u32 = u32::MAX;
/// A cycle's sum is 1 / (1 − x). Nearer to 1 than this, rounding would decide it.
const ALMOST_ONE: f64 = 1.0 - 1e-9;

/// The states of a graph in strongly connected components, each after all that it leads to.
#[derive(Clone, Default)]
pub(super) struct Components {
    states: Vec<u32>,
    starts: Vec<u32>,
    /// For each state: its component, and its place in that.
    pub(super) places: Vec<(u32, u32)>,
}

impl Components {
    /// Tarjan's algorithm, without recursion.
    pub(super) fn new<I: Iterator<Item = u32>>(count: usize, targets: impl Fn(u32) -> I) -> Self {
        let mut found =
            Self { states: Vec::new(), starts: vec![0], places: vec![(NONE, 0); count] };
        let (mut lowest, mut open, mut calls) = (vec![NONE; count], Vec::new(), Vec::new());
        for root in 0..count as u32 {
            let mut next = (lowest[root as usize] == NONE).then_some(root);
            loop {
                if let Some(state) = next.take() {
                    lowest[state as usize] = open.len() as u32;
                    calls.push((state as usize, open.len(), targets(state)));
                    open.push(state);
                }
                let Some((state, depth, rest)) = calls.last_mut() else { break };
                let reached = match rest.next() {
                    Some(target) if lowest[target as usize] == NONE => {
                        next = Some(target);
                        continue;
                    }
                    Some(target) => target as usize,
                    None => {
                        let (state, depth) = (*state, *depth);
                        calls.pop();
                        if lowest[state] as usize == depth {
                            found.push(open.drain(depth..));
                        }
                        state
                    }
                };
                if let Some(&(caller, ..)) =
                    calls.last().filter(|_| found.places[reached].0 == NONE)
                {
                    lowest[caller] = lowest[caller].min(lowest[reached]);
                }
            }
        }
        found
    }

    fn push(&mut self, states: impl Iterator<Item = u32>) {
        for (place, state) in (0..).zip(states) {
            self.places[state as usize] = (self.len() as u32, place);
            self.states.push(state);
        }
        self.starts.push(self.states.len() as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn get(&self, component: usize) -> &[u32] {
        &self.states[self.starts[component] as usize..self.starts[component + 1] as usize]
    }
}

/// What all the paths within one component add up to.
pub(super) enum Closure {
    Acyclic,
    /// The two triangular factors of I − A in one matrix, with the pivots inverted.
    Factored(Vec<Wide>),
    /// The cycles through this state have no finite sum.
    Endless(u32),
}

impl Closure {
    /// For each component of those arcs of `graph` that have a `mass`.
    pub(super) fn of_each(
        components: &Components,
        graph: &Graph,
        mass: impl Fn(&Arc) -> Option<Wide>,
        limits: &Limits,
    ) -> Result<Vec<Self>> {
        let mut bytes = 0_usize;
        let closure = |component: usize| {
            let (states, mut matrix) = (components.get(component), Vec::new());
            for (row, &state) in states.iter().enumerate() {
                for arc in graph.from(state) {
                    let (own, column) = components.places[arc.target as usize];
                    let Some(mass) = mass(arc).filter(|_| own as usize == component) else {
                        continue;
                    };
                    if matrix.is_empty() {
                        let cells = states.len().saturating_mul(states.len());
                        bytes = bytes.saturating_add(cells.saturating_mul(size_of::<Wide>()));
                        // The work grows with the cube of the size, and so is bounded too.
                        limits.check(cells.saturating_mul(states.len()) / 4_096, bytes)?;
                        matrix.resize(cells, Wide::ZERO);
                    }
                    matrix[row * states.len() + column as usize].add(mass);
                }
            }
            if matrix.is_empty() { Ok(Self::Acyclic) } else { Self::factor(matrix, states, limits) }
        };
        (0..components.len()).map(closure).collect()
    }

    /// Gaussian elimination. Nothing is subtracted but at the pivots, so no digits are lost.
    fn factor(mut matrix: Vec<Wide>, states: &[u32], limits: &Limits) -> Result<Self> {
        let size = states.len();
        for pivot in 0..size {
            limits.monitor.check()?;
            let (own, below) = matrix[pivot * size..].split_at_mut(size);
            own.iter_mut().for_each(|cell| *cell = cell.normal());
            let returning = own[pivot].to_f64();
            if returning >= ALMOST_ONE {
                return Ok(Self::Endless(states[pivot]));
            }
            own[pivot] = Wide::new(1.0 / (1.0 - returning));
            for row in below.chunks_exact_mut(size).filter(|row| !row[pivot].is_zero()) {
                let factor = row[pivot].normal().times(own[pivot]);
                row[pivot] = factor;
                for (cell, &above) in row.iter_mut().zip(&*own).skip(pivot + 1) {
                    cell.add_product(factor, above);
                }
            }
        }
        Ok(Self::Factored(matrix))
    }

    /// Turns what lies beyond each of the component's states into what lies ahead of it.
    #[inline]
    pub(super) fn backward(&self, sums: &mut [Wide]) {
        let Some(matrix) = self.matrix(sums) else { return };
        let size = sums.len();
        for (at, row) in matrix.chunks_exact(size).enumerate() {
            sums[at] = plus_products(sums[at], row.iter().zip(&sums[..at]));
        }
        for (at, row) in matrix.chunks_exact(size).enumerate().rev() {
            sums[at] =
                plus_products(sums[at], row[at + 1..].iter().zip(&sums[at + 1..])).times(row[at]);
        }
    }

    /// Turns what enters each of the component's states into all that reaches it.
    pub(super) fn forward(&self, sums: &mut [Wide]) {
        let Some(matrix) = self.matrix(sums) else { return };
        let size = sums.len();
        let spread = |sums: &mut [Wide], own: Wide, row: &[Wide]| {
            sums.iter_mut().zip(row).for_each(|(sum, &cell)| sum.add_product(own, cell));
        };
        for (at, row) in matrix.chunks_exact(size).enumerate() {
            let own = sums[at].normal().times(row[at]);
            sums[at] = own;
            spread(&mut sums[at + 1..], own, &row[at + 1..]);
        }
        for (at, row) in matrix.chunks_exact(size).enumerate().rev() {
            let own = sums[at].normal();
            sums[at] = own;
            spread(&mut sums[..at], own, row);
        }
    }

    /// The matrix to solve with, unless the `sums` are already what they will be.
    #[inline]
    fn matrix(&self, sums: &mut [Wide]) -> Option<&[Wide]> {
        match self {
            Self::Acyclic => None,
            _ if sums.iter().all(|sum| sum.is_zero()) => None,
            Self::Factored(matrix) => Some(matrix),
            Self::Endless(_) => {
                sums.fill(Wide::ENDLESS);
                None
            }
        }
    }
}

#[inline]
fn plus_products<'a>(mut sum: Wide, pairs: impl Iterator<Item = (&'a Wide, &'a Wide)>) -> Wide {
    pairs.for_each(|(&a, &b)| sum.add_product(a, b));
    sum.normal()
}
