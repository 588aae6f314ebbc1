//! An exact finite-state engine for Optimality Theory, after Ellison (1994).
//!
//! A [`Grammar`] defines GEN and the constraints, and finds the winners among all candidates,
//! infinitely many included. Every operation is exact, or fails with an [`Error`] that says why.
//!
//! ```
//! let grammar = fsot::Grammar::new(
//!     "use faithfulness
//! segments p b t d e
//! gen = any*
//! markedness *FinalVoice = [+voice -sonorant] / _ #
//! ranking Max >> Dep >> Ident(place) >> *FinalVoice >> Ident(voice)",
//! )?;
//! assert!(grammar.candidates("bed")?.count()?.is_infinite());
//! assert_eq!(grammar.derive("bed")?.winners().forms(10)?.items, ["bet"]);
//! # Ok::<(), fsot::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Derive one input, or many | [`Grammar::derive`], [`Deriver`] |
//! | Count, list or narrow a set of candidates | [`Candidates`] |
//! | Find contenders, rankings and typologies | [`analysis::Source`] |
//! | Read other tools' files; print tableaux and pictures | [`formats`] |
//! | Run the paper's algorithms by hand | [`automata`] |
//! | Bound or stop the work | [`Limits`], [`Monitor`] |

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod base;
mod batch;
mod eval;
mod grammar;
mod syntax;

pub mod analysis;
pub mod automata;
pub mod formats;

pub use base::constraint::{Constraint, ConstraintKind, Direction};
pub use base::error::{Diagnostic, Error, ErrorKind, Place, Result};
pub use base::files;
pub use base::limits::{Limits, Monitor};
pub use base::order::Order;
pub use base::ranking::{Ranking, RankingEdit};
pub use base::theory::Theory;
pub use base::violations::Violations;
pub use base::weights::Weights;
pub use eval::{Candidate, Candidates, Derivation, Deriver, FormLists, Optimum, Position, Step};
pub use grammar::{Definition, FeatureChart, FileAccess, Grammar, Loader, library};

#[cfg(test)]
#[path = "../tests/common/seeds.rs"]
mod seeds;
