//! The cheapest paths for every input at once, where they are a regular set.
//!
//! They need not be (Frank & Satta 1998), so we try and then prove, as Gerdemann & Hulden (2012)
//! do. A pass over [`columns`] removes only paths that a rival certainly beats, and so keeps every
//! cheapest one. If all the paths that are left for an input cost the same, which [`proof`]
//! decides, they are just the cheapest. If not, another pass looks further.

mod columns;
mod proof;

use super::net::{Effort, Net};
use crate::Result;

/// The letter of an arc that reads no input.
pub(crate) const INSERTED: u16 = 0;
/// The letter of the last arc of every path.
pub(crate) const END: u16 = u16::MAX;

/// What an arc reads, and what it costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step {
    pub(crate) letter: u16,
    pub(crate) marks: u16,
    /// As in [`Pairs`](super::machine::Pairs): a second costs a mark for each earlier first.
    pub(crate) is_first: bool,
    pub(crate) is_second: bool,
}

impl Step {
    pub(crate) fn is_free(self) -> bool {
        self.marks == 0 && !self.is_second
    }
}

/// How the costs of two paths are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tally {
    Sum,
    /// By the first letter at which they differ. An insertion counts with the letter after it.
    Rightward,
    /// By the last such letter.
    Leftward,
}

/// What a search for the cheapest paths comes to.
pub(crate) enum Outcome<T> {
    /// A deterministic automaton for their steps.
    Cheapest(Net<Step>),
    /// What the caller found to show that there is none.
    Refuted(T),
    Unproved,
}

/// The cheapest of `paths` for each input. If the inputs `are_finite`, only the effort can fail.
///
/// After each pass that is not enough, `refute` gets the paths that are left, and a shortest
/// input for which their costs differ.
pub(crate) fn cheapest<T>(
    paths: &Net<Step>,
    (tally, are_finite): (Tally, bool),
    effort: &Effort<'_>,
    mut refute: impl FnMut(&Net<Step>, &[u16]) -> Result<Option<T>>,
) -> Result<Outcome<T>> {
    // A pass is much cheaper on what the last one left. But a path may be near only to a rival
    // that was removed, so the second series starts afresh.
    let series: &[&[i32]] = match are_finite {
        true => &[&[1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024]],
        false => &[&[1, 2, 4, 8], &[4, 16]],
    };
    let unit = paths.labels().map(|step| i32::from(step.marks)).max().unwrap_or(0).max(1);
    for &reaches in series {
        let mut left = paths.clone();
        for &reach in reaches {
            let unbeaten = columns::unbeaten(&left, tally, (reach, unit), effort)?;
            left = left.filtered(&unbeaten, effort, Some)?.minimal(effort, Some)?;
            let Some(input) = proof::unequal_input(&left, tally, effort)? else {
                return Ok(Outcome::Cheapest(left));
            };
            if let Some(refutation) = refute(&left, &input)? {
                return Ok(Outcome::Refuted(refutation));
            }
        }
    }
    Ok(Outcome::Unproved)
}
