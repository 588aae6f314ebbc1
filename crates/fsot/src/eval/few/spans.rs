//! Spelling a lone winner with one look-up in each direction for each input segment.
//!
//! A *span* is the positions that go with one segment: its own, and those inserted beside it. What
//! the speller makes of a span in each of its states is worked out once. Spans, and spans with a
//! right state, are numbered by where their rows start in flat tables.

use super::{Forms, Member};
use crate::base::IndexMap;
use crate::grammar::speller::Speller;

/// In place of a number: it lies beyond every table.
pub(in crate::eval) const UNKNOWN: u32 = u32::MAX / 2;
/// A span that prints this many bytes is left to [`Forms::push`].
const PADDED: usize = 32;
/// So are new spans once a table has this many cells.
const MAX_CELLS: usize = 1 << 19;

#[derive(Default)]
pub(in crate::eval) struct Spans {
    /// By the class and the output segment of each position, last first.
    numbers: IndexMap<Vec<(u32, u16)>, u32>,
    /// By a span and the right state after it: its row of `lefts`, and the state before it.
    rights: Vec<(u32, u32)>,
    /// By such a row and the left state before the span: its text, and the state after it.
    lefts: Vec<(u32, u32)>,
    /// Each has its length as its last byte. A copy of fixed size is much the quickest.
    texts: Vec<[u8; PADDED]>,
    /// The rows of `lefts` for the word in hand, last first.
    word: Vec<u32>,
}

/// Adds a row of this `length` to a table, and gives its start; unless the table is full.
pub(in crate::eval) fn add_row<T: Copy>(
    table: &mut Vec<T>,
    length: usize,
    blank: T,
) -> Option<u32> {
    let start = Some(table.len()).filter(|start| start + length <= MAX_CELLS)?;
    table.resize(start + length, blank);
    Some(start as u32)
}

impl Spans {
    /// The number of the span with these positions, last first.
    pub(in crate::eval) fn number<'a>(
        &mut self,
        members: impl IntoIterator<Item = &'a Member>,
        speller: &Speller,
    ) -> Option<u32> {
        let span = Vec::from_iter(members.into_iter().map(|own| (own.class, own.output)));
        if let Some(&known) = self.numbers.get(&span) {
            return Some(known);
        }
        let number = add_row(&mut self.rights, speller.right_states as usize, (UNKNOWN, 0))?;
        Some(*self.numbers.entry(span).or_insert(number))
    }

    /// Puts in `forms` just the form of these spans, which come last first. None unless all of it
    /// has been [learnt](Self::learn).
    #[inline]
    pub(in crate::eval) fn spell(
        &mut self,
        spans: impl ExactSizeIterator<Item = Option<u32>>,
        speller: &Speller,
        forms: &mut Forms,
    ) -> Option<()> {
        let (length, mut right) = (spans.len(), 0);
        self.word.resize(self.word.len().max(length), 0);
        let (rights, word) = (&self.rights[..], &mut self.word[..length]);
        for (row, span) in word.iter_mut().zip(spans) {
            (*row, right) = *rights.get((span? + right) as usize)?;
        }
        forms.clear();
        speller.print(0, right, 0, &mut forms.text);
        let start = forms.text.len();
        forms.text.resize(start + PADDED * length, 0);
        let printed = print(word, &self.lefts, &self.texts, &mut forms.text[start..])?;
        forms.text.truncate(start + printed);
        forms.finish(0, speller);
        Some(())
    }

    /// Prepares to [`spell`](Self::spell) these spans, if it can.
    #[cold]
    pub(in crate::eval) fn learn(&mut self, spans: &[u32], speller: &Speller) -> Option<()> {
        let step = |right, &(class, _): &(u32, u16)| speller.step_right(right, class);
        let (mut placed, mut right, mut left) = (Vec::new(), 0, 0);
        for &number in spans {
            let (span, _) = self.numbers.get_index((number / speller.right_states) as usize)?;
            let cell = &mut self.rights[(number + right) as usize];
            if cell.0 == UNKNOWN {
                let row = add_row(&mut self.lefts, speller.left_states(), (UNKNOWN, 0))?;
                *cell = (row, span.iter().fold(right, step));
            }
            placed.push((span, std::mem::replace(&mut right, cell.1), cell.0));
        }
        for (span, right, row) in placed.into_iter().rev() {
            let cell = &mut self.lefts[(row + left) as usize];
            if cell.0 == UNKNOWN {
                let (mut text, mut padded) = (Vec::new(), [0; PADDED]);
                for (at, &(class, output)) in span.iter().enumerate().rev() {
                    left = speller.step_left(left, class);
                    speller.print(left, span[..at].iter().fold(right, step), output, &mut text);
                }
                padded[..PADDED - 1].get_mut(..text.len())?.copy_from_slice(&text);
                padded[PADDED - 1] = text.len() as u8;
                *cell = (add_row(&mut self.texts, 1, padded)?, left);
            }
            left = cell.1;
        }
        Some(())
    }
}

/// Writes the texts of a `word`, and gives their length.
#[inline(never)]
fn print(
    word: &[u32],
    lefts: &[(u32, u32)],
    texts: &[[u8; PADDED]],
    out: &mut [u8],
) -> Option<usize> {
    let (mut end, mut left) = (0, 0);
    for &row in word.iter().rev() {
        let &(text, after) = lefts.get((row + left) as usize)?;
        let text = texts.get(text as usize)?;
        *out.get_mut(end..)?.first_chunk_mut()? = *text;
        (end, left) = (end + usize::from(text[PADDED - 1]), after);
    }
    Some(end)
}
