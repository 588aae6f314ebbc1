//! An exact finite-state engine for Optimality Theory, after Ellison (1994).

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod base;
mod eval;
mod grammar;
mod syntax;

pub mod analysis;
pub mod automata;
pub mod formats;

pub use base::constraint::{Constraint, ConstraintKind};
pub use base::error::{Diagnostic, Error, ErrorKind, Place, Result};
pub use base::files;
pub use base::limits::{Limits, Monitor};
pub use base::order::Order;
pub use base::ranking::{Ranking, RankingEdit};
pub use base::violations::Violations;
pub use eval::{Candidate, Candidates, Derivation, Deriver, FormLists, Optimum, Position};
pub use grammar::{FeatureChart, FileAccess, Grammar, Loader, library};
