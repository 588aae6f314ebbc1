//! A proof that a grammar is not finite-state, because its winners compare two counts.
//!
//! Take the inputs x uⁱ y vʲ z. Where i is far greater than j, every winner must use one of the
//! cheapest ways to repeat u, and where j is far greater, one of the cheapest ways to repeat v.
//! Suppose that no form is printed both ways. Then the inputs that have a form of the first kind
//! are not a regular set, as they would be for a finite transducer. No lower constraint can
//! change that, since it only chooses among these winners.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::spelling::Spelling;
use super::survivors::{Marked, move_of};
use crate::automata::net::{Effort, Net};
use crate::automata::optimal::{END, INSERTED, Step};
use crate::automata::relation::written;
use crate::{Grammar, Result};

/// The longest stretch that is tried as u or v, and how many choices of the two are.
const MAX_PERIOD: usize = 6;
const MAX_FAMILIES: usize = 6;

/// The letters of x u y v z, and where u and v are.
struct Family {
    letters: Vec<u16>,
    repeated: [Range<usize>; 2],
}

/// The candidates for a family's inputs.
struct Paths {
    net: Net<(Step, u32)>,
    /// For each state, its place among the letters, and whether it leads to an end.
    places: Vec<usize>,
    is_live: Vec<bool>,
}

/// The costs of reading u, or v, once.
struct Repeats {
    states: Vec<u32>,
    costs: Vec<Vec<Option<i64>>>,
}

/// The inputs that prove it, such as `a (b)ⁱ (c)ʲ`, if repeating parts of `input` gives some.
/// The `candidates` include all that are best on their marks.
pub(super) fn compared_counts(
    grammar: &Grammar,
    candidates: &Marked,
    input: &[u16],
    effort: &Effort<'_>,
) -> Result<Option<String>> {
    for family in families(input) {
        let paths = Paths::new(candidates, &family, effort)?;
        let Some(cheapest) = paths.cheapest_repeats(&family, effort)? else { continue };
        let [first, second] = cheapest.map(|states| {
            let moves = paths.through(&states, effort)?.minimal(effort, move_of)?;
            let spelling = Spelling::of(grammar, &candidates.moves.automaton(&moves), effort)?;
            spelling.in_characters(effort)?.minimal(effort, written)
        });
        if first?.filtered(&second?, effort, Some)?.is_empty() {
            return Ok(Some(family.describe(grammar, candidates)));
        }
    }
    Ok(None)
}

/// Ways to see two repeated stretches in `input`, those that cover most of it first.
fn families(input: &[u16]) -> Vec<Family> {
    let repeats = |start: usize, period: usize, end: usize| {
        let chunks = input[start..end].chunks_exact(period);
        chunks.take_while(|&chunk| chunk == &input[start..start + period]).count()
    };
    let mut runs = Vec::new();
    for (start, period) in (0..input.len()).flat_map(|at| (1..=MAX_PERIOD).map(move |p| (at, p))) {
        let is_inner = start >= period && repeats(start - period, period, input.len()) > 1;
        runs.extend(
            (!is_inner && repeats(start, period, input.len()) > 1).then_some((start, period)),
        );
    }
    let mut found = Vec::new();
    for (&(u, u_period), &(v, v_period)) in
        runs.iter().flat_map(|u| runs.iter().map(move |v| (u, v)))
    {
        if u + u_period <= v {
            let u_end = u + u_period * repeats(u, u_period, v);
            let v_end = v + v_period * repeats(v, v_period, input.len());
            let parts = [&input[..u + u_period], &input[u_end..v + v_period], &input[v_end..]];
            let v = u + u_period + v - u_end;
            found.push(Family {
                letters: parts.concat(),
                repeated: [u..u + u_period, v..v + v_period],
            });
        }
    }
    found.sort_by_key(|family| family.letters.len());
    found.truncate(MAX_FAMILIES);
    found
}

impl Family {
    fn describe(&self, grammar: &Grammar, candidates: &Marked) -> String {
        let name = |&letter: &u16| {
            let segment = candidates.moves.letters[usize::from(letter)].first_from(0);
            grammar.alphabet().segments[segment.unwrap_or(0)].clone()
        };
        let mut names = Vec::from_iter(self.letters.iter().map(name));
        for (stretch, power) in self.repeated.iter().zip([")ⁱ", ")ʲ"]) {
            names[stretch.start].insert(0, '(');
            names[stretch.end - 1].push_str(power);
        }
        names.join(" ")
    }
}

impl Paths {
    fn new(candidates: &Marked, family: &Family, effort: &Effort<'_>) -> Result<Self> {
        let mut places = Vec::new();
        let net = Net::build((0, 0), effort, |&(state, at), exits| {
            places.push(at);
            let again = family.repeated.iter().find(|stretch| stretch.end == at + 1);
            for &(label, target) in candidates.net.arcs(state) {
                if label.0.letter == INSERTED {
                    exits.push((label, (target, at)));
                } else if label.0.letter == family.letters.get(at).copied().unwrap_or(END) {
                    exits.push((label, (target, at + 1)));
                    exits.extend(again.map(|stretch| (label, (target, stretch.start))));
                }
            }
            Ok(candidates.net.is_final(state))
        })?;
        Ok(Self { is_live: net.leading_to(|state| net.is_final(state)), net, places })
    }

    /// For u and for v, states of which every winner passes one if that stretch is far the longer.
    fn cheapest_repeats(
        &self,
        family: &Family,
        effort: &Effort<'_>,
    ) -> Result<Option<[Vec<u32>; 2]>> {
        let [u, v] = &family.repeated;
        let (u, v) = (self.repeats(u, effort)?, self.repeats(v, effort)?);
        // A candidate that can stay in one state for each stretch exists for all large i and j.
        let mut least = [None::<i64>; 2];
        for (later, later_cost) in v.loops() {
            effort.spend(self.net.labels().len())?;
            let leads_there = self.net.leading_to(|state| state == later);
            for (_, cost) in u.loops().filter(|&(state, _)| leads_there[state as usize]) {
                for (least, cost) in least.iter_mut().zip([cost, later_cost]) {
                    *least = Some(least.map_or(cost, |least| least.min(cost)));
                }
            }
        }
        let [Some(first), Some(second)] = least else { return Ok(None) };
        Ok(Some([u.on_cycles_within(first, effort)?, v.on_cycles_within(second, effort)?]))
    }

    fn repeats(&self, stretch: &Range<usize>, effort: &Effort<'_>) -> Result<Repeats> {
        let is_at_start = |&state: &u32| {
            self.places[state as usize] == stretch.start && self.is_live[state as usize]
        };
        let (states, mut costs) =
            (Vec::from_iter(self.net.states().filter(is_at_start)), Vec::new());
        for &start in &states {
            effort.spend(self.places.len())?;
            let (mut row, mut is_done) = (vec![None; states.len()], vec![false; self.places.len()]);
            let mut heap = BinaryHeap::from([Reverse((0, start, false))]);
            while let Some(Reverse((cost, state, is_back))) = heap.pop() {
                if is_back {
                    states.binary_search(&state).into_iter().for_each(|at| {
                        row[at].get_or_insert(cost);
                    });
                } else if !std::mem::replace(&mut is_done[state as usize], true) {
                    for &((step, _), next) in self.net.arcs(state) {
                        let at = self.places[next as usize];
                        let is_back = step.letter != INSERTED && at == stretch.start;
                        let arrival = Reverse((cost + i64::from(step.marks), next, is_back));
                        heap.extend(stretch.contains(&at).then_some(arrival));
                    }
                }
            }
            costs.push(row);
        }
        Ok(Repeats { states, costs })
    }

    /// The paths that pass one of these states.
    fn through(&self, states: &[u32], effort: &Effort<'_>) -> Result<Net<(Step, u32)>> {
        let paths = Net::build((0, false), effort, |&(state, has_passed), exits| {
            let has_passed = has_passed || states.contains(&state);
            exits.extend(self.net.arcs(state).iter().map(|&(l, next)| (l, (next, has_passed))));
            Ok(has_passed && self.net.is_final(state))
        })?;
        paths.trim(effort)
    }
}

impl Repeats {
    /// The states that one repeat can lead back to, with its cost.
    fn loops(&self) -> impl Iterator<Item = (u32, i64)> {
        (0..self.states.len()).filter_map(|at| Some((self.states[at], self.costs[at][at]?)))
    }

    /// At least the states on cycles whose mean cost is at most `mean`, by Floyd and Warshall.
    fn on_cycles_within(mut self, mean: i64, effort: &Effort<'_>) -> Result<Vec<u32>> {
        let count = self.states.len();
        self.costs.iter_mut().flatten().flatten().for_each(|cost| *cost -= mean);
        for middle in 0..count {
            effort.spend(count * count / 8)?;
            let onward = self.costs[middle].clone();
            for row in &mut self.costs {
                let Some(there) = row[middle] else { continue };
                for (cost, rest) in row.iter_mut().zip(&onward) {
                    *cost =
                        rest.map(|rest| there.saturating_add(rest)).into_iter().chain(*cost).min();
                }
            }
        }
        Ok(self.loops().filter(|&(_, excess)| excess <= 0).map(|(state, _)| state).collect())
    }
}
