//! Reading the winners off the arcs that the columns have kept, from the end of the word.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::columns::{Atom, Back, Columns, INSERTIONS, Member};
use crate::automata::{Arc, Automaton, StateId, Symbol};
use crate::base::IndexSet;
use crate::grammar::speller::Speller;
use crate::{Limits, Result, Violations};

/// Winners with more positions than this in all, or infinitely many, are better left an automaton.
const MAX_POSITIONS: usize = 8_192;

/// A position on the path being followed, and the choices left there.
#[derive(Clone)]
struct Frame {
    /// The index in the word's trail of the step that has these arcs.
    at: u32,
    backs: Range<u32>,
    member: u32,
}

#[derive(Default)]
pub(super) struct Paths {
    choices: Vec<(Frame, usize)>,
    /// The positions of one path, last first: each its letter, atom and member.
    path: Vec<(u32, u16, u16)>,
    spelled: Vec<(u32, u32, u16)>,
}

/// A few forms, shortest first, each once.
#[derive(Default)]
pub(crate) struct Forms {
    text: Vec<u8>,
    ranges: Vec<Range<usize>>,
}

impl Forms {
    #[inline]
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.ranges.iter().map(|range| &self.text[range.clone()])
    }
}

impl Columns {
    #[inline]
    fn backs(&self, at: u32, node: u32) -> Range<u32> {
        let first = (self.store.steps[self.trail[at as usize].0 as usize].ranges + node) as usize;
        self.store.ranges[first]..self.store.ranges[first + 1]
    }

    /// An arc's letter, and the step of the trail that its source belongs to.
    #[inline]
    fn origin(&self, at: u32, back: Back) -> (u32, u32) {
        if back.is_insertion { (INSERTIONS, at) } else { (self.trail[at as usize].1, at - 1) }
    }

    #[inline]
    fn atom(&self, letter: u32, atom: u16) -> &Atom {
        &self.letters[letter as usize].atoms[usize::from(atom)]
    }

    #[inline]
    fn member(&self, (letter, atom, member): (u32, u16, u16)) -> &Member {
        &self.atom(letter, atom).members[usize::from(member)]
    }
}

impl Paths {
    /// Calls `visit` with each winning path. Returns false, part way, if they are too many.
    #[inline]
    fn each(&mut self, columns: &Columns, mut visit: impl FnMut(&[(u32, u16, u16)])) -> bool {
        let last = columns.trail.len() as u32 - 1;
        let mut allowance = MAX_POSITIONS + 8 * last as usize;
        self.choices.clear();
        self.choices.extend(
            columns
                .finals()
                .iter()
                .map(|&node| (Frame { at: last, backs: columns.backs(last, node), member: 0 }, 0)),
        );
        while let Some((mut frame, depth)) = self.choices.pop() {
            self.path.truncate(depth);
            while !frame.backs.is_empty() {
                let back = columns.store.backs[frame.backs.start as usize];
                let mut other =
                    Frame { backs: frame.backs.start + 1..frame.backs.end, member: 0, ..frame };
                if back.atom == Back::START {
                    visit(&self.path);
                    allowance = allowance.saturating_sub(self.path.len());
                    frame = other;
                    continue;
                }
                let (letter, at) = columns.origin(frame.at, back);
                let members = columns.atom(letter, back.atom).members.len() as u32;
                if members == 0 || allowance == 0 {
                    return false;
                }
                allowance -= 1;
                if frame.member + 1 < members {
                    other = Frame { member: frame.member + 1, ..frame.clone() };
                }
                if !other.backs.is_empty() {
                    self.choices.push((other, self.path.len()));
                }
                self.path.push((letter, back.atom, frame.member as u16));
                frame = Frame { at, backs: columns.backs(at, back.source), member: 0 };
            }
        }
        true
    }

    /// Puts the last word's winning forms in `forms`, unless there are too many winners.
    #[inline]
    pub(super) fn forms(
        &mut self,
        columns: &Columns,
        speller: &Speller,
        forms: &mut Forms,
    ) -> bool {
        let (Forms { text, ranges }, mut spelled) = (forms, std::mem::take(&mut self.spelled));
        text.clear();
        ranges.clear();
        let is_complete = self.each(columns, |path| {
            let (start, mut left, mut right) = (text.len(), 0, 0);
            spelled.clear();
            spelled.extend(path.iter().map(|&position| {
                let Member { class, output, .. } = *columns.member(position);
                let later = right;
                right = speller.step_right(later, class);
                (class, later, output)
            }));
            speller.print(0, right, 0, text);
            for &(class, right, output) in spelled.iter().rev() {
                left = speller.step_left(left, class);
                speller.print(left, right, output, text);
            }
            if speller.needs_composing {
                let composed = String::from_iter(String::from_utf8_lossy(&text[start..]).nfc());
                text.splice(start.., composed.bytes());
            }
            ranges.push(start..text.len());
        });
        self.spelled = spelled;
        if ranges.len() > 1 {
            ranges.sort_unstable_by_key(|range| (range.len(), &text[range.clone()]));
            ranges.dedup_by(|a, b| text[a.clone()] == text[b.clone()]);
        }
        is_complete
    }

    /// The last word's winners in order, unless there are too many.
    pub(super) fn members(&mut self, columns: &Columns) -> Option<Vec<Vec<Symbol>>> {
        let mut members: Vec<Vec<Symbol>> = Vec::new();
        let is_complete = self.each(columns, |path| {
            members.push(path.iter().rev().map(|&at| columns.member(at).symbol.clone()).collect())
        });
        members.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        members.dedup();
        is_complete.then_some(members)
    }
}

/// The automaton of the last word's winners.
pub(super) fn automaton(columns: &Columns, limits: &Limits) -> Result<Automaton> {
    let last = columns.trail.len() as u32 - 1;
    // The first node of the first column has the product's initial state.
    let (mut nodes, mut automaton) = (IndexSet::from_iter([(0, 0)]), Automaton::new(0));
    for &node in columns.finals() {
        nodes.insert((last, node));
        let state = automaton.add_state();
        automaton.set_final(state, Violations::zero(0))?;
    }
    let (mut next, mut arcs) = (0, 0);
    while let Some(&(at, node)) = nodes.get_index(next) {
        for back in columns
            .backs(at, node)
            .map(|index| columns.store.backs[index as usize])
            .filter(|back| back.atom != Back::START)
        {
            let (letter, at) = columns.origin(at, back);
            let (source, is_new) = nodes.insert_full((at, back.source));
            if is_new {
                automaton.add_state();
            }
            let label = columns.atom(letter, back.atom).label.clone();
            automaton.add_arc(
                StateId(source as u32),
                label,
                Violations::zero(0),
                StateId(next as u32),
            )?;
            arcs += 1;
        }
        next += 1;
        limits.check(nodes.len(), 4 * arcs * size_of::<Arc>())?;
    }
    Ok(automaton.compact())
}
