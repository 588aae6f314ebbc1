//! Printing candidates: the `show` statements as one bimachine.
//!
//! One automaton reads a candidate from the left and another from the right. Their two states
//! at a place decide which statements apply there, and so which text is printed.

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::automata::bits::Bits;
use crate::automata::regex::Pointed;
use crate::automata::{Label, Symbol, partition};
use crate::base::IndexSet;
use crate::grammar::alphabet::notation::PLACEHOLDER;
use crate::grammar::alphabet::{Alphabet, OUTPUT};

use crate::{Limits, Result};

const PADDED: usize = 16;

/// A `show` statement, compiled.
pub(super) struct Shown<'a> {
    /// `None` for `capitals`.
    pub(super) text: Option<&'a str>,
    /// Whether the text replaces a segment, and does not follow it.
    pub(super) respells: bool,
    pub(super) is_annotation: bool,
    pub(super) places: Pointed,
    /// The output segments that it can follow or respell.
    pub(super) segments: Bits,
}

#[derive(Clone, Debug)]
pub(crate) struct Speller {
    /// The sets of positions that the statements tell apart.
    pub(crate) classes: Vec<Label>,
    /// The two automata, by state and class. Both start in state 0.
    left: Vec<u32>,
    right: Vec<u32>,
    pub(crate) right_states: u32,
    /// By left and right state: where the pieces for that set of statements start.
    effects: Vec<u32>,
    /// For each effect and output segment: its spelling and what is printed after it.
    pieces: Vec<String>,
    /// The same, each with its length and padded to one size, unless some are too long for that.
    padded: Vec<([u8; PADDED], usize)>,
    /// Whether a piece may compose with the one before it.
    pub(crate) needs_composing: bool,
}

impl Speller {
    pub(super) fn new(shows: &[&Shown<'_>], alphabet: &Alphabet, limits: &Limits) -> Result<Self> {
        let parts = partition(
            &alphabet.all,
            shows.iter().flat_map(|shown| shown.places.classes()),
            limits,
        )?;
        let own_class = |label: &Label, places: &Pointed| {
            places.classes().iter().position(|class| class.meets(label)).unwrap_or(0)
        };
        let own = Vec::from_iter(parts.iter().map(|(label, _)| {
            Vec::from_iter(shows.iter().map(|shown| own_class(label, &shown.places)))
        }));
        let (left_states, left) =
            tabulate(vec![0; shows.len()], &own, limits, |show, &state, class| {
                shows[show].places.next(state, class)
            })?;
        let ends = shows.iter().map(|shown| shown.places.accepting()).collect();
        let (right_states, right) = tabulate(ends, &own, limits, |show, later, class| {
            shows[show].places.before(class, later)
        })?;
        limits.check_pattern(left_states.len() * right_states.len() / 10)?;
        let (mut distinct, mut effects) = (IndexSet::default(), Vec::new());
        for (before, after) in left_states
            .iter()
            .flat_map(|before| right_states.iter().map(move |after| (before, after)))
        {
            let applying: Bits = (0..shows.len())
                .filter(|&show| shows[show].places.holds(before[show], &after[show]))
                .collect();
            effects.push((distinct.insert_full(applying).0 * alphabet.segments.len()) as u32);
            limits.check_pattern(distinct.len() * alphabet.segments.len() / 10)?;
        }
        let mut pieces = Vec::new();
        for applying in &distinct {
            for (segment, text) in alphabet.segments.iter().enumerate() {
                let text = if alphabet.autosegments.contains(segment) { "" } else { text };
                let possible = applying
                    .iter()
                    .map(|show| shows[show])
                    .filter(|shown| shown.segments.contains(segment));
                pieces.push(piece(text, possible));
            }
        }
        let needs_composing = pieces.iter().any(|piece| piece.starts_with(composes));
        let padded = padded(&pieces);
        let classes = parts.into_iter().map(|(label, _)| label).collect();
        Ok(Self {
            classes,
            left,
            right,
            right_states: right_states.len() as u32,
            effects,
            pieces,
            padded,
            needs_composing,
        })
    }

    /// The speller that prints the output segments as they are, with a space after each.
    pub(in crate::grammar) fn spacing(alphabet: &Alphabet, limits: &Limits) -> Result<Self> {
        let mut speller = Self::new(&[], alphabet, limits)?;
        speller.pieces.iter_mut().skip(1).for_each(|piece| piece.push(' '));
        Ok(Self { padded: padded(&speller.pieces), needs_composing: false, ..speller })
    }

    pub(crate) fn left_states(&self) -> usize {
        self.effects.len() / self.right_states as usize
    }

    pub(crate) fn class_of(&self, symbol: &[u16]) -> u32 {
        self.classes.iter().position(|class| class.contains(symbol)).unwrap_or(0) as u32
    }

    #[inline]
    pub(crate) fn step_left(&self, state: u32, class: u32) -> u32 {
        self.left[state as usize * self.classes.len() + class as usize]
    }

    #[inline]
    pub(crate) fn step_right(&self, state: u32, class: u32) -> u32 {
        self.right[state as usize * self.classes.len() + class as usize]
    }

    /// The index in [`pieces`](Self::pieces) of the text for an output segment and the place
    /// after it. With segment 0 and left state 0, of the text before the first position.
    #[inline]
    pub(crate) fn piece_index(&self, left: u32, right: u32, segment: u16) -> usize {
        self.effects[(left * self.right_states + right) as usize] as usize + usize::from(segment)
    }

    pub(crate) fn pieces(&self) -> &[String] {
        &self.pieces
    }

    pub(crate) fn piece(&self, left: u32, right: u32, segment: u16) -> &str {
        &self.pieces[self.piece_index(left, right, segment)]
    }

    /// Appends a [`piece`](Self::piece). A copy of fixed size is much quicker than one of any size.
    #[inline]
    pub(crate) fn print(&self, left: u32, right: u32, segment: u16, text: &mut Vec<u8>) {
        let (index, end) = (self.piece_index(left, right, segment), text.len());
        match self.padded.get(index) {
            Some((bytes, length)) => {
                text.extend_from_slice(bytes);
                text.truncate(end + length);
            }
            None => text.extend_from_slice(self.pieces[index].as_bytes()),
        }
    }

    /// A candidate's form.
    pub(crate) fn spell(&self, candidate: &[Symbol]) -> String {
        let classes = Vec::from_iter(candidate.iter().map(|symbol| self.class_of(symbol)));
        let mut rights = vec![0; classes.len() + 1];
        for at in (0..classes.len()).rev() {
            rights[at] = self.step_right(rights[at + 1], classes[at]);
        }
        let (mut form, mut left) = (self.piece(0, rights[0], 0).to_owned(), 0);
        for (at, symbol) in candidate.iter().enumerate() {
            left = self.step_left(left, classes[at]);
            form.push_str(self.piece(left, rights[at + 1], symbol[OUTPUT]));
        }
        if self.needs_composing { form.nfc().collect() } else { form }
    }
}

fn padded(pieces: &[String]) -> Vec<([u8; PADDED], usize)> {
    let pad = |piece: &String| {
        let mut bytes = [0; PADDED];
        bytes.get_mut(..piece.len())?.copy_from_slice(piece.as_bytes());
        Some((bytes, piece.len()))
    };
    pieces.iter().map(pad).collect::<Option<_>>().unwrap_or_default()
}

/// Whether a character may compose with the one before it.
pub(crate) fn composes(c: char) -> bool {
    is_combining_mark(c) || is_nfc_quick([c].into_iter()) != IsNormalized::Yes
}

/// The product of one automaton for each statement, as its states and its table.
fn tabulate<S: Clone + Eq + std::hash::Hash>(
    start: Vec<S>,
    own_classes: &[Vec<usize>],
    limits: &Limits,
    step: impl Fn(usize, &S, usize) -> S,
) -> Result<(IndexSet<Vec<S>>, Vec<u32>)> {
    let (mut states, mut table, mut done) = (IndexSet::from_iter([start]), Vec::new(), 0);
    while let Some(state) = states.get_index(done).cloned() {
        for own in own_classes {
            let next = state
                .iter()
                .zip(own)
                .enumerate()
                .map(|(show, (part, &class))| step(show, part, class));
            table.push(states.insert_full(next.collect()).0 as u32);
        }
        done += 1;
        limits.check_pattern(states.len().max(table.len() / 10))?;
    }
    Ok((states, table))
}

/// A segment as the statements with `for` spell it, then the text of the others.
fn piece<'a>(segment: &str, shows: impl Iterator<Item = &'a Shown<'a>>) -> String {
    let (mut spelled, mut after) = (segment.to_owned(), String::new());
    for show in shows {
        match (show.text, show.respells) {
            (None, _) => spelled = spelled.to_uppercase(),
            (Some(text), false) => after.push_str(&text.replace(PLACEHOLDER, "")),
            (Some(text), true) => spelled = respell(&spelled, text),
        }
    }
    (spelled + &after).nfc().collect()
}

/// `text` with the segment for its placeholder. An accent goes on the segment's first letter.
fn respell(segment: &str, text: &str) -> String {
    let (before, after) = match text.split_once(PLACEHOLDER) {
        Some(parts) => parts,
        None if text.starts_with(is_combining_mark) => ("", text),
        None => return text.to_owned(),
    };
    let (accents, after) =
        after.split_at(after.find(|c| !is_combining_mark(c)).unwrap_or(after.len()));
    let letter = segment.find(|c: char| c.is_alphabetic() && !matches!(c, 'ˈ' | 'ˌ')).unwrap_or(0);
    let mut rest = segment[letter..].char_indices().skip(1);
    let end =
        rest.find(|&(_, c)| !is_combining_mark(c)).map_or(segment.len(), |(at, _)| letter + at);
    [before, &segment[..end], accents, &segment[end..], after].concat()
}
