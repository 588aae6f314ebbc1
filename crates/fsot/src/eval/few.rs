//! Winners that are few enough to be listed and spelt one by one, as the fast paths find them.

pub(super) mod spans;

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::Optimum;
use crate::automata::{Label, Symbol};
use crate::grammar::alphabet::OUTPUT;
use crate::grammar::speller::Speller;
use crate::{Grammar, Violations};

/// Winners with more positions than this in all, or infinitely many, are better left an automaton.
pub(super) const MAX_POSITIONS: usize = 8_192;
/// A set with more positions than this is not listed.
const MAX_MEMBERS: usize = 32;

/// One position of a label.
pub(super) struct Member {
    pub(super) symbol: Symbol,
    output: u16,
    /// Its class for the speller.
    pub(super) class: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) member: u32,
    /// The speller's state after the positions to the right.
    pub(super) right: u32,
}

/// A few forms, shortest first, each once.
#[derive(Default)]
pub(crate) struct Forms {
    text: Vec<u8>,
    ranges: Vec<Range<usize>>,
}

impl Member {
    /// Appends the positions of `label`, unless it has many, and returns their place.
    pub(super) fn list(label: &Label, speller: &Speller, members: &mut Vec<Self>) -> Range<u32> {
        let first = members.len() as u32;
        if label.count() <= MAX_MEMBERS.into() {
            members.extend(label.symbols().map(|symbol| Self {
                output: symbol[OUTPUT],
                class: speller.class_of(&symbol),
                symbol,
            }));
        }
        first..members.len() as u32
    }
}

impl Forms {
    #[inline]
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.ranges.iter().map(|range| &self.text[range.clone()])
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ranges.clear();
    }

    /// Adds the form of a path, given last position first, at whose start the speller has `right`.
    #[inline]
    pub(super) fn push(
        &mut self,
        path: &[Position],
        right: u32,
        members: &[Member],
        speller: &Speller,
    ) {
        let (start, text, mut left) = (self.text.len(), &mut self.text, 0);
        speller.print(0, right, 0, text);
        for &Position { member, right } in path.iter().rev() {
            let Member { class, output, .. } = members[member as usize];
            left = speller.step_left(left, class);
            speller.print(left, right, output, text);
        }
        self.finish(start, speller);
    }

    /// Takes the text from `start` on as a form.
    #[inline]
    fn finish(&mut self, start: usize, speller: &Speller) {
        let text = &mut self.text;
        if speller.needs_composing {
            let composed = String::from_iter(String::from_utf8_lossy(&text[start..]).nfc());
            text.splice(start.., composed.bytes());
        }
        self.ranges.push(start..text.len());
    }

    /// Adds a form that is spelled already.
    #[inline]
    pub(super) fn push_spelled(&mut self, form: &[u8]) {
        self.ranges.push(self.text.len()..self.text.len() + form.len());
        self.text.extend_from_slice(form);
    }

    /// Puts those that were pushed in order.
    #[inline]
    pub(super) fn sort(&mut self) {
        let Self { text, ranges } = self;
        if ranges.len() > 1 {
            ranges.sort_unstable_by_key(|range| (range.len(), &text[range.clone()]));
            ranges.dedup_by(|a, b| text[a.clone()] == text[b.clone()]);
        }
    }
}

/// The optimum of the candidates on these paths, of which some may be alike.
pub(super) fn optimum(
    grammar: &Grammar,
    marks: Violations,
    mut paths: Vec<Vec<Symbol>>,
) -> Optimum {
    paths.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    paths.dedup();
    Optimum::listed(grammar, marks, paths)
}
