//! What can win in Harmonic Grammar under weights that are not given.
//!
//! A candidate is a point, and its cost is linear in the weights. So each question is a linear
//! program: whether some weights let these candidates beat those, and which are the least.

mod candidates;
mod contenders;
mod coverage;
mod envelope;
mod exact;
mod least;
mod program;
mod space;
#[cfg(test)]
mod tests;
mod typology;
mod whole;

pub(super) use exact::ExactWeights;
