//! Weighted theories over all candidates.
//!
//! Harmonic Grammar is a search for the lightest paths (`harmonic`). MaxEnt needs a [`Net`] with
//! one path for each candidate. [`Sums`] add up its paths, solving for each of its `cycles`, and
//! `likeliest` finds the forms that gather the most probability.

mod ceilings;
mod cycles;
mod harmonic;
mod likeliest;
mod maxent;
pub(crate) mod net;
mod passes;
pub(crate) mod sums;
mod unambiguous;
mod wide;

pub(crate) use harmonic::{Harmonic, harmony, whole_weights};
pub(crate) use maxent::MaxEnt;
