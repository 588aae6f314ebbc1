//! Choosing between the columns and the stages, by the work that each has needed.
//!
//! Once their cache is warm the columns are quicker by far, but for some grammars it never is.
//! Each keeps its turn until it has worked clearly more than the other would have. The other's
//! work is foreseen to grow with the square root of what it has read, as its cache fills.

/// The work that each may first take beyond what the other would, in arcs followed.
const FIRST_PATIENCE: f64 = 350_000.0;
/// The work that the stages take for a byte of input when their cache is warm.
const STAGES_RATE: f64 = 3.0;
/// The least [`Record::growth`] that the stages tend to have.
const STAGES_GROWTH: f64 = 2_000.0;
/// A word that the columns give up counts for this many times the patience.
const REFUSAL: f64 = 16.0;

/// What is known of the columns or the stages.
#[derive(Clone, Copy, Default)]
struct Record {
    /// In its earlier turns.
    bytes: f64,
    /// The work outside the cache in its last turn, for each unit of the square root of its bytes.
    growth: f64,
}

pub(super) struct Turns {
    pub(super) is_staged: bool,
    /// In this turn so far.
    work: u64,
    bytes: u64,
    own: Record,
    rival: Record,
    patience: f64,
}

impl Turns {
    pub(super) fn new() -> Self {
        let (own, rival) = (Record::default(), Record { bytes: 0.0, growth: STAGES_GROWTH });
        Self { is_staged: false, work: 0, bytes: 0, own, rival, patience: FIRST_PATIENCE }
    }

    /// Notes the `work` outside the cache that an input of this length took.
    #[inline]
    pub(super) fn record(&mut self, work: u64, bytes: usize) {
        (self.work, self.bytes) = (self.work + work, self.bytes + bytes as u64);
        if (work > 0 || self.is_staged) && self.loss() > self.patience {
            self.pass(self.work as f64);
        }
    }

    /// Notes that the columns gave a word up.
    pub(super) fn refuse(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
        self.pass(self.work as f64 + REFUSAL * self.patience);
    }

    /// How much more work this turn has taken than the other would have.
    fn loss(&self) -> f64 {
        let warm = STAGES_RATE * self.bytes as f64;
        let foreseen = self.rival.growth * self.rival.roots(self.bytes);
        // Warm stages are never far behind, so it is less urgent to leave them.
        self.work as f64 - foreseen + if self.is_staged { warm / 2.0 } else { -warm }
    }

    /// Gives the other its turn, after one that took this `work`.
    #[cold]
    fn pass(&mut self, work: f64) {
        let bytes = self.bytes.max(1);
        let rival =
            Record { bytes: self.own.bytes + bytes as f64, growth: work / self.own.roots(bytes) };
        let patience = if self.is_staged { 2.0 * self.patience } else { self.patience };
        *self = Self {
            is_staged: !self.is_staged,
            work: 0,
            bytes: 0,
            own: self.rival,
            rival,
            patience,
        };
    }
}

impl Record {
    /// How much the square root of its bytes grows with this many `more`.
    fn roots(&self, more: u64) -> f64 {
        (self.bytes + more as f64).sqrt() - self.bytes.sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORDS: u64 = 100_000;
    const BYTES: usize = 15;

    /// The work for all the words, where the first n words of each way take `a * n^b`.
    fn total(ways: [(f64, f64); 2], mut turns: Turns) -> f64 {
        let (mut read, mut total) = ([0.0_f64; 2], 0.0);
        for _ in 0..WORDS {
            let way = usize::from(turns.is_staged);
            let (factor, power) = ways[way];
            let work = factor * ((read[way] + 1.0).powf(power) - read[way].powf(power));
            total += work + if turns.is_staged { STAGES_RATE * BYTES as f64 } else { 0.0 };
            read[way] += 1.0;
            turns.record(work as u64, BYTES);
        }
        total
    }

    #[test]
    fn taking_turns_costs_little_more_than_the_better_way_alone() {
        let cheap_columns = [(5e3, 0.55), (1e4, 0.7)];
        let costly_stages = [(1e4, 0.75), (2e4, 0.85)];
        let costly_columns = [(6e4, 0.7), (8e4, 0.15)];
        for ways in [cheap_columns, costly_stages, costly_columns] {
            let alone = |is_staged| Turns { is_staged, patience: f64::INFINITY, ..Turns::new() };
            let best = total(ways, alone(false)).min(total(ways, alone(true)));
            let ratio = total(ways, Turns::new()) / best;
            assert!(ratio < 1.2, "{ways:?}: {ratio}");
        }
    }
}
