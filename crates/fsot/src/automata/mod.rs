//! The automata and algorithms of Ellison (1994), with no phonology in them.
//!
//! An [`Automaton`] has [`Arc`]s that carry a [`Label`], which is a set of symbols, and a vector
//! of [`Violations`](crate::Violations). The paper's numbered algorithms are its methods:
//!
//! | Paper | Method |
//! |---|---|
//! | (10) Product | [`Automaton::product`] |
//! | (11) AugmentedProduct | [`Automaton::augmented_product`] |
//! | (14) LabelNodes | [`Automaton::label_nodes`] |
//! | (18) Prune | [`Automaton::prune`] |
//!
//! ```
//! let grammar = fsot::Grammar::new("segments a b\nmarkedness *b = b\nfaithfulness Id = [!same]")?;
//! let limits = grammar.limits();
//! let candidates = grammar.candidates("ab")?;
//! let surface = candidates.automaton().augmented_product(&grammar.hierarchy()?, limits)?;
//! let winners = surface.prune(&surface.label_nodes(limits)?)?.trim();
//! assert_eq!(winners.optimum(limits)?, Some([0, 1].into()));
//! # Ok::<(), fsot::Error>(())
//! ```

mod automaton;
pub(crate) mod bits;
pub(crate) mod contest;
mod count;
mod cull;
mod determinize;
mod label;
pub(crate) mod lazy;
pub(crate) mod lightest;
mod list;
pub(crate) mod machine;
mod mark_list;
pub(crate) mod net;
pub(crate) mod optimal;
mod product;
pub(crate) mod regex;
pub(crate) mod relation;
pub(crate) mod summed;
mod trim;

pub(crate) use automaton::explore;
pub use automaton::{Arc, Automaton, StateId};
pub use count::Count;
pub use cull::NodeLabels;
pub(crate) use label::partition;
pub use label::{Label, Symbol};
pub use list::Listing;
pub use mark_list::MarkList;
