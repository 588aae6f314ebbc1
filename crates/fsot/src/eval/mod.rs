//! From inputs to winners.
//!
//! [`Grammar::derive`](crate::Grammar::derive) is the paper's derivation: the input's
//! [`Candidates`], then for each constraint in order a product and a cull. A [`Deriver`] gives the
//! same results from the caches in `fast` and `stages`, and is tested against it. Analyses search
//! under many rankings, through a `searcher`.

mod accepted;
mod candidate;
mod candidates;
pub(crate) mod condition;
mod cull;
mod derivation;
pub(crate) mod directional;
pub(crate) mod fast;
mod few;
pub(crate) mod filter;
mod fold;
pub(crate) mod forms;
pub(crate) mod input;
mod inputs;
mod missing;
pub(crate) mod passes;
mod row;
pub(crate) mod searcher;
pub(crate) mod stages;
pub(crate) mod trials;
pub(crate) mod weighted;

pub use candidate::{Candidate, Position};
pub use candidates::{Candidates, Optimum};
pub use derivation::Derivation;
pub use fast::{Deriver, FormLists};
pub use passes::Step;
