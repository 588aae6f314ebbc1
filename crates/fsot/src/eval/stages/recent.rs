//! The steps that culls took lately, each in one line of the processor's cache.
//!
//! A pass forwards finds a step's line without probing, and the pass back then finds the step's
//! commonest results in that same line. Whatever is missing here is in the culler's hash tables.

use super::judge::View;
use super::lattice::Slice;

const FEWEST_LINES: usize = 64;
const MOST_LINES: usize = 16_384;
const UNKNOWN: u32 = u32::MAX;

/// What decides a step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) judge: u32,
    pub(super) view: View,
    /// The nodes at which the slice is entered.
    pub(super) entry: u32,
    pub(super) slice: Slice,
}

#[derive(Clone, Copy)]
pub(super) struct Advance {
    pub(super) step: u32,
    /// The entry of the next slice.
    pub(super) next: u32,
    pub(super) marks: u32,
    /// Whether all its paths are equally good.
    pub(super) is_even: bool,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line {
    key: Key,
    advance: Advance,
    /// By the fate of the step's exits: its slice, and in the lowest byte the fate of its entry.
    retreats: [u32; 8],
}

impl Line {
    const EMPTY: Self = Self {
        key: Key { judge: UNKNOWN, view: 0, entry: 0, slice: 0 },
        advance: Advance { step: UNKNOWN, next: 0, marks: 0, is_even: false },
        retreats: [UNKNOWN; 8],
    };
}

/// A step that a cull has taken, and the line that it was in.
#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    pub(super) step: u32,
    line: u32,
}

/// Has a power of two of lines.
pub(super) struct Recent(Vec<Line>);

impl Default for Recent {
    fn default() -> Self {
        Self(vec![Line::EMPTY; FEWEST_LINES])
    }
}

impl Recent {
    #[inline]
    fn line(&self, key: Key) -> u32 {
        let judged = (u64::from(key.judge) << 44) + (u64::from(key.view) << 32);
        let hash = (judged + u64::from(key.slice)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 50;
        // Only the entry waits for the step before, so it is kept out of the product.
        (hash as u32).wrapping_add(key.entry) & (self.0.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn advance(&self, key: Key) -> Option<(Advance, Footprint)> {
        let line = self.line(key);
        let Line { advance, .. } = self.0.get(line as usize).filter(|found| found.key == key)?;
        Some((*advance, Footprint { step: advance.step, line }))
    }

    /// Keeps a step, one of this many `steps` in all.
    pub(super) fn keep_advance(&mut self, key: Key, advance: Advance, steps: usize) -> Footprint {
        if self.0.len() < MOST_LINES.min(4 * steps) {
            self.0 = vec![Line::EMPTY; 4 * self.0.len()];
        }
        let line = self.line(key);
        self.0[line as usize] = Line { key, advance, ..Line::EMPTY };
        Footprint { step: advance.step, line }
    }

    #[inline]
    pub(super) fn retreat(&self, from: Footprint, ahead: u32) -> Option<(Slice, u32)> {
        let line = self.0.get(from.line as usize).filter(|line| line.advance.step == from.step)?;
        let &packed = line.retreats.get(ahead as usize).filter(|&&packed| packed != UNKNOWN)?;
        Some((packed >> 8, packed & 0xff))
    }

    pub(super) fn keep_retreat(&mut self, from: Footprint, ahead: u32, result: (Slice, u32)) {
        let (line, (slice, behind)) = (&mut self.0[from.line as usize], result);
        if let Some(packed) = line.retreats.get_mut(ahead as usize)
            && line.advance.step == from.step
            && slice >> 24 == 0
            && behind >> 8 == 0
        {
            *packed = slice << 8 | behind;
        }
    }
}
