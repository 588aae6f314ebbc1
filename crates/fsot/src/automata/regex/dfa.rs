//! Deterministic automata as tables, with one column for each marker and each class.

use std::hash::Hash;

use super::Compiler;
use crate::Result;
use crate::automata::bits::Bits;
use crate::automata::trim::refine;
use crate::base::{IndexMap, IndexSet};

/// The state from which nothing is accepted. It has no row.
pub(super) const DEAD: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Dfa {
    pub(super) width: usize,
    table: Vec<u32>,
    pub(super) accepts: Vec<bool>,
}

impl Dfa {
    /// The table of all the keys that `start` reaches. `row` gives a key's successors.
    pub(super) fn explore<K: Hash + Eq>(
        start: K,
        compiler: &Compiler<'_>,
        mut row: impl FnMut(&K) -> Result<(Vec<Option<K>>, bool)>,
    ) -> Result<Self> {
        let mut keys = IndexSet::from_iter([start]);
        let mut dfa = Self { width: compiler.width(), table: Vec::new(), accepts: Vec::new() };
        while let Some(key) = keys.get_index(dfa.accepts.len()) {
            let (successors, accepts) = row(key)?;
            dfa.accepts.push(accepts);
            let number = |key: Option<K>| key.map_or(DEAD, |key| keys.insert_full(key).0 as u32);
            dfa.table.extend(successors.into_iter().map(number));
            compiler.limits.check_pattern(keys.len())?;
            compiler.spend(dfa.width * 4)?;
        }
        Ok(dfa)
    }

    pub(super) fn next(&self, state: u32, column: usize) -> u32 {
        if state == DEAD { DEAD } else { self.table[state as usize * self.width + column] }
    }

    pub(super) fn is_accepting(&self, state: u32) -> bool {
        state != DEAD && self.accepts[state as usize]
    }

    fn row(&self, state: usize) -> &[u32] {
        &self.table[state * self.width..][..self.width]
    }

    /// The live successors of `state`, each with the columns that lead to it.
    pub(super) fn arcs(&self, state: u32) -> IndexMap<u32, Bits> {
        let mut arcs: IndexMap<u32, Bits> = IndexMap::default();
        for (column, &target) in self.row(state as usize).iter().enumerate() {
            if target != DEAD {
                arcs.entry(target).or_default().insert(column);
            }
        }
        arcs
    }

    /// The strings of `self` that `other` accepts, or with `wanted` false those that it does not.
    pub(super) fn combine(
        &self,
        other: &Self,
        wanted: bool,
        compiler: &Compiler<'_>,
    ) -> Result<Self> {
        Self::explore((0, 0), compiler, |&(left, right)| {
            let successor = |column| {
                let pair = (self.next(left, column), other.next(right, column));
                (pair.0 != DEAD && (pair.1 != DEAD || !wanted)).then_some(pair)
            };
            let accepts = self.is_accepting(left) && other.is_accepting(right) == wanted;
            Ok(((0..self.width).map(successor).collect(), accepts))
        })
    }

    /// Makes these columns leave every state as it is.
    pub(super) fn ignoring(mut self, columns: &Bits) -> Self {
        for (state, row) in self.table.chunks_mut(self.width).enumerate() {
            columns.iter().for_each(|column| row[column] = state as u32);
        }
        self
    }

    /// The accepted columns, if every accepted string is one symbol long. It must be minimized.
    pub(super) fn single_symbols(&self) -> Option<Bits> {
        let mut symbols = Bits::default();
        for (target, columns) in self.arcs(0) {
            if !self.arcs(target).is_empty() {
                return None;
            }
            symbols.insert_all(&columns);
        }
        (!self.accepts[0]).then_some(symbols)
    }

    /// Removes dead ends and merges states with the same future.
    pub(super) fn minimize(mut self) -> Self {
        let states = self.accepts.len();
        let mut sources = vec![Vec::new(); states];
        for (cell, &target) in self.table.iter().enumerate().filter(|&(_, &target)| target != DEAD)
        {
            sources[target as usize].push(cell / self.width);
        }
        let mut live = self.accepts.clone();
        let mut stack: Vec<_> = (0..states).filter(|&state| live[state]).collect();
        while let Some(state) = stack.pop() {
            stack.extend(
                sources[state]
                    .iter()
                    .filter(|&&source| !std::mem::replace(&mut live[source], true)),
            );
        }
        for target in
            self.table.iter_mut().filter(|target| **target != DEAD && !live[**target as usize])
        {
            *target = DEAD;
        }
        let signature = |state: usize, blocks: &[u32]| {
            let block = |&target: &u32| if target == DEAD { DEAD } else { blocks[target as usize] };
            (self.accepts[state], Vec::from_iter(self.row(state).iter().map(block)))
        };
        let Some(blocks) = refine(states, self.table.len(), signature) else { return self };
        // Blocks are numbered in order of their first state, so the initial state stays first.
        let mut merged = Self { width: self.width, table: Vec::new(), accepts: Vec::new() };
        for state in 0..states {
            if blocks[state] as usize == merged.accepts.len() {
                let (accepts, row) = signature(state, &blocks);
                merged.accepts.push(accepts);
                merged.table.extend(row);
            }
        }
        merged
    }
}
