//! Thompson's construction, with marks on the empty moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::dfa::Dfa;
use super::{Compiler, Marker, Node, Regex, Unions};
use crate::automata::bits::Bits;
use crate::automata::{Automaton, explore};
use crate::base::violations::add_marks;
use crate::{Limits, Result};

pub(super) struct Nfa {
    states: Vec<State>,
    end: u32,
}

#[derive(Default)]
struct State {
    arcs: Vec<(Bits, u32)>,
    /// Moves that read nothing, with their marks.
    jumps: Vec<(u64, u32)>,
}

impl Nfa {
    pub(super) fn new(regex: &Regex, compiler: &Compiler<'_>) -> Result<Self> {
        let mut nfa = Self { states: vec![State::default()], end: 0 };
        nfa.end = nfa.build(regex, 0, compiler)?;
        Ok(nfa)
    }

    fn add_state(&mut self, compiler: &Compiler<'_>) -> Result<u32> {
        self.states.push(State::default());
        compiler.limits.check_pattern(self.states.len())?;
        compiler.spend(10)?;
        Ok(self.states.len() as u32 - 1)
    }

    fn jump(&mut self, from: u32, to: u32) {
        self.states[from as usize].jumps.push((0, to));
    }

    /// Adds paths for `regex` from `from` to a new state, which it returns. No move is added
    /// into `from` or out of the new state, so that parts cannot leak into one another.
    fn build(&mut self, regex: &Regex, from: u32, compiler: &Compiler<'_>) -> Result<u32> {
        let end = self.add_state(compiler)?;
        match &regex.0.node {
            Node::Set(label) => {
                self.states[from as usize].arcs.push((compiler.columns[label].clone(), end))
            }
            Node::Marker(marker) => {
                self.states[from as usize].arcs.push((Bits::from_iter([*marker as usize]), end))
            }
            Node::Sequence(parts) => {
                let last =
                    parts.iter().try_fold(from, |at, part| self.build(part, at, compiler))?;
                self.jump(last, end);
            }
            Node::Union(parts) => {
                for part in parts {
                    let last = self.build(part, from, compiler)?;
                    self.jump(last, end);
                }
            }
            Node::Repeat(inner, least, most) => {
                let mut at = (0..*least).try_fold(from, |at, _| self.build(inner, at, compiler))?;
                for _ in *least..most.unwrap_or(0) {
                    self.jump(at, end);
                    at = self.build(inner, at, compiler)?;
                }
                if most.is_none() {
                    let hub = self.add_state(compiler)?;
                    self.jump(at, hub);
                    let last = self.build(inner, hub, compiler)?;
                    self.jump(last, hub);
                    at = hub;
                }
                self.jump(at, end);
            }
            Node::Marked(inner, marks) => {
                // The marks come first, so that they fall on the position that they are for.
                let start = self.add_state(compiler)?;
                self.states[from as usize].jumps.push((*marks, start));
                let last = self.build(inner, start, compiler)?;
                self.jump(last, end);
            }
            Node::Replace(inner, marker, replacement) => {
                self.embed(
                    &compiler.dfa(inner)?,
                    Some((*marker, *replacement)),
                    from,
                    end,
                    compiler,
                )?;
            }
            Node::Intersection(_) | Node::Difference(_) | Node::Ignore(..) => {
                self.embed(&compiler.dfa(regex)?, None, from, end, compiler)?;
            }
        }
        Ok(end)
    }

    fn embed(
        &mut self,
        dfa: &Dfa,
        replace: Option<(Marker, Option<Marker>)>,
        from: u32,
        end: u32,
        compiler: &Compiler<'_>,
    ) -> Result<()> {
        let first = self.states.len() as u32;
        self.jump(from, first);
        for state in 0..dfa.accepts.len() as u32 {
            let copy = self.add_state(compiler)?;
            for (target, mut columns) in dfa.arcs(state) {
                if let Some((marker, replacement)) = replace
                    && columns.contains(marker as usize)
                {
                    columns = columns.minus(&Bits::from_iter([marker as usize]));
                    match replacement {
                        Some(other) => columns.insert(other as usize),
                        None => self.jump(copy, first + target),
                    }
                }
                self.states[copy as usize].arcs.push((columns, first + target));
            }
            if dfa.is_accepting(state) {
                self.jump(copy, end);
            }
        }
        Ok(())
    }

    /// The subset construction. Marks are ignored.
    pub(super) fn determinize(&self, compiler: &Compiler<'_>) -> Result<Dfa> {
        let mut seen = vec![false; self.states.len()];
        let mut close = |mut states: Vec<u32>| {
            states.retain(|&state| !std::mem::replace(&mut seen[state as usize], true));
            let mut next = 0;
            while let Some(&state) = states.get(next) {
                let jumps = self.states[state as usize].jumps.iter().map(|&(_, to)| to);
                states.extend(jumps.filter(|&to| !std::mem::replace(&mut seen[to as usize], true)));
                next += 1;
            }
            states.iter().for_each(|&state| seen[state as usize] = false);
            compiler.spend(states.len())?;
            states
                .retain(|&state| state == self.end || !self.states[state as usize].arcs.is_empty());
            states.sort_unstable();
            Ok::<_, crate::Error>(states)
        };
        Dfa::explore(close(vec![0])?, compiler, |subset| {
            let mut targets = vec![Vec::new(); compiler.width()];
            for (columns, target) in
                subset.iter().flat_map(|&state| &self.states[state as usize].arcs)
            {
                columns.iter().for_each(|column| targets[column].push(*target));
            }
            let closed = targets
                .into_iter()
                .map(|states| Ok(Some(close(states)?).filter(|s| !s.is_empty())));
            Ok((closed.collect::<Result<_>>()?, subset.contains(&self.end)))
        })
    }

    /// Removes the empty moves, keeping the cheapest way through them.
    pub(super) fn to_transducer(
        &self,
        unions: &mut Unions<'_>,
        limits: &Limits,
    ) -> Result<Automaton> {
        let mut arcs = 0;
        let transducer = explore(1, 0, limits, |&start, exits| {
            let (mut queue, mut seen) =
                (BinaryHeap::from([Reverse((0, start))]), FxHashSet::default());
            let mut final_marks = None;
            while let Some(Reverse((marks, at))) = queue.pop() {
                if !seen.insert(at) {
                    continue;
                }
                if at == self.end {
                    final_marks = Some([marks].into());
                }
                for (columns, target) in &self.states[at as usize].arcs {
                    exits.push((unions.of(columns.clone()), [marks].into(), *target));
                }
                for &(more, to) in &self.states[at as usize].jumps {
                    queue.push(Reverse((add_marks(marks, more)?, to)));
                }
            }
            arcs += seen.len();
            limits.check_pattern(arcs / 10)?;
            Ok(final_marks)
        })?;
        Ok(transducer.minimize())
    }
}
