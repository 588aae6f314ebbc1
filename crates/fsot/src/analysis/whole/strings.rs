//! Sets of inputs or forms: automata over segments or characters.

use std::ops::Range;

use crate::automata::bits::Bits;
use crate::automata::net::{Effort, Net};
use crate::automata::{Label, Listing};
use crate::{Error, ErrorKind, Limits, Result};

pub(crate) type Strings = Net<u32>;

/// Counting stops at this length.
const MAX_COUNTED_LENGTH: usize = 100_000;

impl Strings {
    /// The strings of these symbols that are not empty, and not longer than `longest`.
    pub(super) fn over(
        symbols: impl Iterator<Item = usize> + Clone,
        longest: Option<usize>,
        effort: &Effort<'_>,
    ) -> Result<Self> {
        Self::build(0, effort, |&length, exits| {
            let next = longest.map_or(Some(1), |longest| (length < longest).then_some(length + 1));
            exits.extend(symbols.clone().filter_map(|symbol| Some((symbol as u32, next?))));
            Ok(length > 0)
        })
    }

    /// Those of at most `longest` symbols.
    pub(super) fn up_to(self, longest: Option<usize>, effort: &Effort<'_>) -> Result<Self> {
        let Some(longest) = longest else { return Ok(self) };
        let short = Self::build((0, 0), effort, |&(state, length), exits| {
            let arcs = self.arcs(state).iter().filter(|_| length < longest);
            exits.extend(arcs.map(|&(symbol, target)| (symbol, (target, length + 1))));
            Ok(self.is_final(state))
        })?;
        short.trim(effort)
    }

    /// The strings of `symbols` that a deterministic automaton rejects.
    pub(super) fn complement(&self, symbols: &Range<u32>, effort: &Effort<'_>) -> Result<Self> {
        Self::build(Some(0), effort, |&state, exits| {
            let next = |symbol| state.and_then(|state| self.next(state, symbol));
            exits.extend(symbols.clone().map(|symbol| (symbol, next(symbol))));
            Ok(!state.is_some_and(|state| self.is_final(state)))
        })
    }

    /// The first `limit`, by length and then by their symbols.
    pub(super) fn first(&self, limit: usize, limits: &Limits) -> Result<Listing<Vec<u32>>> {
        let mut symbols = Vec::from_iter(self.labels());
        symbols.sort_unstable();
        symbols.dedup();
        if symbols.len() > u16::MAX.into() {
            return Err(Error::new(ErrorKind::Limit, "there are too many different symbols"));
        }
        let automaton = self.to_automaton(
            |symbol| symbols.partition_point(|&earlier| earlier < symbol),
            |numbers: &Bits| Label::from_bits(vec![numbers.clone()]),
        );
        automaton.list_as(limit, limits, |string| {
            (
                string.iter().map(|symbol| symbols[usize::from(symbol[0])]).collect(),
                4 * string.len(),
            )
        })
    }

    /// The first `limit`, if the symbols are characters.
    pub(crate) fn texts(&self, limit: usize, limits: &Limits) -> Result<Listing<String>> {
        let text = |string: Vec<u32>| Ok(string.into_iter().filter_map(char::from_u32).collect());
        self.first(limit, limits)?.try_map(text)
    }

    /// Whether a trim automaton accepts finitely many.
    pub(super) fn is_finite(&self) -> bool {
        self.to_automaton(|_| 0, |_| Label::single(&[0])).find_cycle().is_none()
    }

    /// How many strings of a deterministic automaton come before `bound` in the order of
    /// [`first`](Self::first), or have at most `length` symbols. None if they are too many.
    pub(super) fn count(&self, length: usize, bound: Option<&[u32]>) -> Option<usize> {
        let accepted = |counts: &[usize]| {
            let mut finals = self.states().filter(|&state| self.is_final(state));
            finals.try_fold(0_usize, |sum, state| sum.checked_add(counts[state as usize]))
        };
        let advanced = |counts: &[usize]| {
            let mut next = vec![0_usize; counts.len()];
            for (state, &count) in self.states().zip(counts).filter(|&(_, &count)| count > 0) {
                for &(_, target) in self.arcs(state) {
                    next[target as usize] = next[target as usize].checked_add(count)?;
                }
            }
            Some(next)
        };
        // By state: all the strings of one length, and those that are less than the bound's start.
        let (mut all, mut less) = (vec![0; self.states().len()], vec![0; self.states().len()]);
        let (mut total, mut on_bound) = (0_usize, Some(0));
        all[0] = 1;
        for read in 0..length {
            if all.iter().all(|&count| count == 0) {
                break;
            }
            total = total.checked_add(accepted(&all)?).filter(|_| read < MAX_COUNTED_LENGTH)?;
            (all, less) = (advanced(&all)?, advanced(&less)?);
            if let Some((state, bound)) = on_bound.zip(bound) {
                let arcs = self.arcs(state).iter().take_while(|&&(own, _)| own < bound[read]);
                arcs.for_each(|&(_, target)| less[target as usize] += 1);
                on_bound = self.next(state, bound[read]);
            }
        }
        total.checked_add(accepted(if bound.is_some() { &less } else { &all })?)
    }
}
