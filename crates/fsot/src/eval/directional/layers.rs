//! LabelNodes and Prune, one place at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::automata::{Arc, Automaton, Label, StateId};
use crate::base::IndexMap;
use crate::base::violations::add_marks;
use crate::{Direction, Error, ErrorKind, Limits, Result};

/// A step in the direction of evaluation. After the surface's states comes one beyond its end.
#[derive(Clone)]
struct Edge {
    /// None for ending.
    label: Option<Label>,
    marks: u64,
    target: u32,
    /// Whether it reads an input segment.
    is_segment: bool,
}

/// A state of the surface, after this many segments in the direction of evaluation.
type Node = (u32, u32);

/// The surface as a graph in the direction of evaluation, and the edges that are kept so far.
struct Layers {
    edges: Vec<Vec<Edge>>,
    /// Where the walk ends.
    goal: u32,
    kept: Vec<(Node, Edge, Node)>,
}

/// The marks on each place of the best paths of a trim `surface`, and those paths.
pub(super) fn cull(
    surface: &Automaton,
    segments: &Label,
    direction: Direction,
    limits: &Limits,
) -> Result<(Vec<u64>, Automaton)> {
    let (beyond, is_forward) = (surface.states().len() as u32, direction == Direction::Rightward);
    let (start, goal) = if is_forward { (0, beyond) } else { (beyond, 0) };
    let mut layers = Layers { edges: edges(surface, segments, is_forward), goal, kept: Vec::new() };
    let (mut entries, mut places, mut ends) = (vec![(start, 0)], Vec::new(), Vec::new());
    for layer in 0.. {
        if layer > beyond {
            let message = "a directional constraint cannot compare inputs of every length";
            return Err(
                Error::new(ErrorKind::Input, message).with_hint("bound the pattern's length")
            );
        }
        limits.check(layers.kept.len() / 4, layers.kept.len() * size_of::<(Node, Edge, Node)>())?;
        let best = layers.inserting(layer, &entries)?;
        let mut exits = Vec::new();
        for (&state, &marks) in &best {
            for edge in layers.edges[state as usize].iter().filter(|edge| edge.is_segment) {
                // Going left, a segment begins its place. Going right, it ends it.
                let at_exit = if is_forward { add_marks(marks, edge.marks)? } else { marks };
                exits.push((at_exit, state, edge.clone()));
            }
        }
        // A shorter input, as with allomorphs, has no marks on the places that it lacks.
        let ending = best.get(&layers.goal).copied();
        let least =
            exits.iter().map(|exit| exit.0).chain(ending).chain(ends.first().map(|_| 0)).min();
        let Some(least) = least else { break };
        ends.extend((ending == Some(least)).then_some((layer, layers.goal)));
        exits.retain(|exit| exit.0 == least);
        places.push(least);
        if exits.is_empty() {
            break;
        }
        let entry = |edge: &Edge| (edge.target, if is_forward { 0 } else { edge.marks });
        let mut fewest: IndexMap<u32, u64> = IndexMap::default();
        for (state, marks) in exits.iter().map(|(.., edge)| entry(edge)) {
            fewest.entry(state).and_modify(|known| *known = marks.min(*known)).or_insert(marks);
        }
        entries = fewest.into_iter().collect();
        let next = layers.labels(&entries)?;
        for (_, state, edge) in exits {
            let (target, marks) = entry(&edge);
            if next[&target] == marks {
                layers.kept.push(((layer, state), edge, (layer + 1, target)));
            }
        }
    }
    Ok((places, layers.automaton((0, start), &ends, is_forward)))
}

fn edges(surface: &Automaton, segments: &Label, is_forward: bool) -> Vec<Vec<Edge>> {
    let beyond = surface.states().len() as u32;
    let (mut edges, mut halves) = (vec![Vec::new(); beyond as usize + 1], FxHashMap::default());
    let mut add = |source: u32, label, marks, target: u32, is_segment| {
        let (source, target) = if is_forward { (source, target) } else { (target, source) };
        edges[source as usize].push(Edge { label, marks, target, is_segment });
    };
    for state in surface.states() {
        for Arc { label, marks, target } in surface.arcs(state) {
            let split =
                || [(label.intersection(segments), true), (label.difference(segments), false)];
            for (half, is_segment) in halves.entry(label).or_insert_with(split).iter() {
                if !half.is_empty() {
                    add(state.0, Some(half.clone()), marks[0], target.0, *is_segment);
                }
            }
        }
        surface
            .final_marks(state)
            .into_iter()
            .for_each(|last| add(state.0, None, last[0], beyond, false));
    }
    edges
}

impl Layers {
    /// The fewest marks with which insertions lead to each state from the `entries`.
    fn labels(&self, entries: &[(u32, u64)]) -> Result<IndexMap<u32, u64>> {
        let mut best = IndexMap::default();
        let mut queue =
            BinaryHeap::from_iter(entries.iter().map(|&(state, marks)| Reverse((marks, state))));
        while let Some(Reverse((marks, state))) = queue.pop() {
            if best.contains_key(&state) {
                continue;
            }
            best.insert(state, marks);
            for edge in self.edges[state as usize].iter().filter(|edge| !edge.is_segment) {
                queue.push(Reverse((add_marks(marks, edge.marks)?, edge.target)));
            }
        }
        Ok(best)
    }

    /// The [`labels`](Self::labels) of a layer, whose best insertions it keeps.
    fn inserting(&mut self, layer: u32, entries: &[(u32, u64)]) -> Result<IndexMap<u32, u64>> {
        let best = self.labels(entries)?;
        for (&state, &marks) in &best {
            let is_best =
                |edge: &&Edge| !edge.is_segment && best[&edge.target] == marks + edge.marks;
            let kept = self.edges[state as usize].iter().filter(is_best);
            self.kept.extend(kept.map(|edge| ((layer, state), edge.clone(), (layer, edge.target))));
        }
        Ok(best)
    }

    /// The kept paths from `start` to the `ends`, from left to right.
    fn automaton(self, start: Node, ends: &[Node], is_forward: bool) -> Automaton {
        let (initial, last) = if is_forward { (&[start][..], ends) } else { (ends, &[start][..]) };
        let (mut automaton, mut numbers) = (Automaton::new(1), FxHashMap::default());
        let mut number = |node: Node, automaton: &mut Automaton| -> StateId {
            *numbers.entry(node).or_insert_with(|| automaton.add_state())
        };
        for (from, Edge { label, marks, .. }, to) in self.kept {
            let (from, to) = if is_forward { (from, to) } else { (to, from) };
            let (source, marks) = (number(from, &mut automaton), [marks].into());
            match label {
                Some(label) => {
                    let arc = Arc { label, marks, target: number(to, &mut automaton) };
                    automaton.states[source.index()].arcs.push(arc);
                }
                None if last.contains(&to) => {
                    automaton.states[source.index()].final_marks = Some(marks)
                }
                None => {}
            }
        }
        for &node in initial {
            let first = number(node, &mut automaton);
            let first = automaton.states[first.index()].clone();
            automaton.states[0].arcs.extend(first.arcs);
            automaton.states[0].final_marks =
                automaton.states[0].final_marks.take().or(first.final_marks);
        }
        automaton.trim()
    }
}
