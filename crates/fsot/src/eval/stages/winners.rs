//! Reading the candidates off a lattice.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cull::Culler;
use super::lattice::{Arc, Context, Slice};
use super::sets::{Letter, Set};
use crate::automata::{Automaton, Label, StateId, Symbol};
use crate::eval::few::spans::Spans;
use crate::eval::few::{Forms, MAX_POSITIONS, Member, Position};
use crate::grammar::speller::Speller;
use crate::{Result, Violations};

const END: u32 = u32::MAX;

/// An arc for one position.
#[derive(Clone, Copy)]
struct Way {
    source: u32,
    target: u32,
    leaves: bool,
    /// In [`Winners::members`], or [`END`].
    member: u32,
}

#[derive(Default)]
pub(super) struct Winners {
    /// Each set's positions, and their place in `members`: empty if there are many.
    atoms: FxHashMap<(Set, Letter), (Label, Range<u32>)>,
    members: Vec<Member>,
    /// The ways through a slice, by source; none if some set has many positions.
    slices: FxHashMap<(Slice, Context), Option<Range<u32>>>,
    ways: Vec<Way>,
    /// The ways through each slice of the lattice in hand.
    row: Vec<Range<u32>>,
    /// A slice, the way to go on with there, and the length of the path before it.
    choices: Vec<(usize, u32, usize)>,
    path: Vec<u32>,
    spelt: Vec<Position>,
    /// The span of a slice's path, if it has only one.
    spans_of: FxHashMap<(Slice, Context), Option<u32>>,
    spans: Spans,
}

impl Winners {
    pub(super) fn forget_slices(&mut self) {
        (self.slices, self.ways, self.spans_of) = Default::default();
    }

    pub(super) fn bytes(&self) -> usize {
        32 * (self.slices.len() + self.spans_of.len()) + size_of_val(&self.ways[..])
    }

    fn atom(
        &mut self,
        set: Set,
        letter: Letter,
        culler: &Culler,
        speller: &Speller,
    ) -> &(Label, Range<u32>) {
        self.atoms.entry((set, letter)).or_insert_with(|| {
            let label = culler.sets.positions(set, letter);
            let members = Member::list(&label, speller, &mut self.members);
            (label, members)
        })
    }

    #[cold]
    fn spell_out(
        &mut self,
        key: (Slice, Context),
        culler: &Culler,
        speller: &Speller,
    ) -> Option<Range<u32>> {
        let (start, letters) = (self.ways.len(), culler.slices.letters(key.1));
        let is_few =
            culler.slices.arcs(key.0).iter().all(|&Arc { source, leaves, slot, target, set }| {
                let way = |member| Way { source, target, leaves, member };
                if slot == Arc::END {
                    self.ways.push(way(END));
                    return true;
                }
                let members = self.atom(set, letters[usize::from(slot)], culler, speller).1.clone();
                self.ways.extend(members.clone().map(way));
                !members.is_empty()
            });
        self.ways.truncate(if is_few { usize::MAX } else { start });
        let ways = is_few.then_some(start as u32..self.ways.len() as u32);
        self.slices.entry(key).or_insert(ways).clone()
    }

    /// Calls `visit` with the members of each path. Returns false, part way, if they are too many.
    #[inline]
    fn each(
        &mut self,
        lattice: impl Iterator<Item = (Slice, Context)>,
        (culler, speller): (&Culler, &Speller),
        mut visit: impl FnMut(&[u32], &[Member]),
    ) -> bool {
        self.row.clear();
        for key in lattice {
            let known = self.slices.get(&key).cloned();
            let Some(ways) = known.unwrap_or_else(|| self.spell_out(key, culler, speller)) else {
                return false;
            };
            self.row.push(ways);
        }
        let Self { ways, row, choices, path, .. } = self;
        let mut allowance = MAX_POSITIONS + 8 * row.len();
        choices.clear();
        choices.push((0, row[0].start, 0));
        while let Some((mut at, mut next, depth)) = choices.pop() {
            path.truncate(depth);
            loop {
                let way = ways[next as usize];
                if next + 1 < row[at].end && ways[next as usize + 1].source == way.source {
                    choices.push((at, next + 1, path.len()));
                }
                if way.member == END {
                    break;
                } else if allowance == 0 {
                    return false;
                }
                allowance -= 1;
                path.push(way.member);
                at += usize::from(way.leaves);
                // Every node has a way, so a node's first is at least that far in.
                next = row[at].start + way.target;
                while ways[next as usize].source < way.target {
                    next += 1;
                }
            }
            visit(path, &self.members);
            allowance = allowance.saturating_sub(path.len());
        }
        true
    }

    /// The span of a slice's path, if it has only one.
    #[cold]
    fn span(&mut self, key: (Slice, Context), culler: &Culler, speller: &Speller) -> Option<u32> {
        let known = self.slices.get(&key).cloned();
        let ways = known.unwrap_or_else(|| self.spell_out(key, culler, speller));
        let ways = ways.map(|ways| &self.ways[ways.start as usize..ways.end as usize]);
        let is_chain = |ways: &&[Way]| {
            (1..).zip(*ways).all(|(next, way)| {
                let end = if next as usize == ways.len() { (true, 0) } else { (false, next) };
                way.source + 1 == next && (way.leaves, way.target) == end
            })
        };
        let span = ways.filter(is_chain).and_then(|ways| {
            let members = ways.iter().rev().filter_map(|way| self.members.get(way.member as usize));
            self.spans.number(members, speller)
        });
        *self.spans_of.entry(key).or_insert(span)
    }

    /// Puts the candidate's form in `forms`, unless there are several.
    #[inline(never)]
    pub(super) fn lone_form(
        &mut self,
        lattice: impl DoubleEndedIterator<Item = (Slice, Context)>,
        (culler, speller): (&Culler, &Speller),
        forms: &mut Forms,
    ) -> Option<()> {
        self.path.clear();
        for key in lattice.rev() {
            let known = self.spans_of.get(&key).copied();
            let span = known.unwrap_or_else(|| self.span(key, culler, speller))?;
            self.path.push(span);
        }
        let spans = || self.path.iter().copied().map(Some);
        self.spans.spell(spans(), speller, forms).or_else(|| {
            self.spans.learn(&self.path, speller)?;
            self.spans.spell(spans(), speller, forms)
        })
    }

    /// Puts the candidates' forms in `forms`, unless there are too many candidates.
    pub(super) fn forms(
        &mut self,
        lattice: impl Iterator<Item = (Slice, Context)>,
        (culler, speller): (&Culler, &Speller),
        forms: &mut Forms,
    ) -> bool {
        let mut spelt = std::mem::take(&mut self.spelt);
        forms.clear();
        let is_complete = self.each(lattice, (culler, speller), |path, members| {
            let mut right = 0;
            spelt.clear();
            for &member in path.iter().rev() {
                spelt.push(Position { member, right });
                right = speller.step_right(right, members[member as usize].class);
            }
            forms.push(&spelt, right, members, speller);
        });
        forms.sort();
        self.spelt = spelt;
        is_complete
    }

    /// The candidates in any order, unless there are too many.
    pub(super) fn members(
        &mut self,
        lattice: impl Iterator<Item = (Slice, Context)>,
        tools: (&Culler, &Speller),
    ) -> Option<Vec<Vec<Symbol>>> {
        let mut all = Vec::new();
        let is_complete = self.each(lattice, tools, |path, members| {
            all.push(path.iter().map(|&member| members[member as usize].symbol.clone()).collect());
        });
        is_complete.then_some(all)
    }

    pub(super) fn automaton(
        &mut self,
        lattice: impl Iterator<Item = (Slice, Context)>,
        (culler, speller): (&Culler, &Speller),
    ) -> Result<Automaton> {
        let (mut automaton, mut first, mut arcs) = (Automaton::new(0), 0, 0);
        for (slice, context) in lattice {
            let (next, letters) =
                (first + culler.slices.nodes(slice), culler.slices.letters(context));
            automaton.states.resize_with(next, Default::default);
            for arc in culler.slices.arcs(slice) {
                let state = &mut automaton.states[first + arc.source as usize];
                if arc.slot == Arc::END {
                    state.final_marks = Some(Violations::zero(0));
                    continue;
                }
                let (label, _) =
                    self.atom(arc.set, letters[usize::from(arc.slot)], culler, speller);
                let target = StateId(if arc.leaves { next } else { first } as u32 + arc.target);
                state.arcs.push(crate::automata::Arc {
                    label: label.clone(),
                    marks: Violations::zero(0),
                    target,
                });
            }
            (first, arcs) = (next, arcs + culler.slices.arcs(slice).len());
            culler.limits.check(first, 4 * arcs * size_of::<crate::automata::Arc>())?;
        }
        Ok(automaton.compact())
    }
}
