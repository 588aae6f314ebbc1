//! Tableaux, contenders, rankings and typologies.
//!
//! A [`Source`] gives the candidates: all those of a grammar, or those that [`Tableaux`] list.
//! Each analysis is one of its methods, and refers to constraints by their index.
//!
//! | Method | Question | Result |
//! |---|---|---|
//! | [`contenders`](Source::contenders) | What can win, and when? | [`Contenders`] |
//! | [`distribution`](Source::distribution) | How probable is each form? | [`Distribution`] |
//! | [`select`](Source::select) | Which rows belong in the tableau? | [`Selection`] |
//! | [`check`](Source::check) | Does this ranking derive the data? | [`Check`] |
//! | [`rank`](Source::rank) | Which rankings do? | [`Inference`] |
//! | [`learn`](Source::learn) | Which weights do, and how well? | [`Fit`] |
//! | [`typology`](Source::typology) | Which languages are predicted? | [`Typology`], [`TOrder`] |
//! | [`compare`](Source::compare) | Where do two analyses differ? | [`Comparison`] |
//! | [`compare_languages`](Source::compare_languages) | Which languages has only one? | [`Contrast`] |
//!
//! A grammar also answers for all inputs at once: see [`Inputs`], [`Outputs`], [`Occurrence`] and
//! [`Transducer`].
//!
//! ```
//! use fsot::analysis::{Algorithm, Datum, Source};
//!
//! let grammar = fsot::Grammar::new(
//!     "segments t a\nuse syllables\nuse faithfulness\ngen = (same | seg:0)*\nranking Max >> NoCoda",
//! )?;
//! let source = Source::from_grammar(&grammar);
//! let inference = source.rank(&[Datum::new("tat", "ta")], Algorithm::Recursive)?;
//! assert_eq!(inference.ranking().as_deref(), Some("NoCoda >> Max"));
//! assert_eq!(source.typology(&["ta", "tat"])?.languages.len(), 2);
//! # Ok::<(), fsot::Error>(())
//! ```

mod arguing;
mod attested;
mod basis;
mod brief;
mod check;
mod compare;
mod contenders;
mod count;
mod demotion;
mod derivational;
mod generated;
mod harmonic;
pub(crate) mod layout;
mod learning;
mod listed;
mod noise;
mod pool;
mod presentation;
mod probe;
mod rank;
mod search;
mod select;
mod source;
mod t_order;
pub(crate) mod tableau;
#[cfg(test)]
mod tests;
mod twins;
mod typology;
pub(crate) mod weighted;
pub(crate) mod whole;

use crate::eval::condition;
pub use attested::Datum;
pub use check::{Check, Verdict};
pub use compare::{Comparison, Difference, Equivalence};
pub use condition::Condition;
pub use contenders::{Contender, Contenders};
pub use demotion::Algorithm;
pub(crate) use derivational::Reach;
pub use derivational::{Contrast, Novelty, Straying};
pub use layout::Layout;
pub use learning::{Fit, Learner, Prediction, Prior, RatioTest, Score, Statistics, UpdateRule};
pub use rank::{Argument, Inference};
pub use search::{Conflict, Pair};
pub use select::{Rivals, Selection};
pub use source::Source;
pub use t_order::{MappingGroup, TOrder};
pub use tableau::{Row, Tableau, Tableaux};
pub use typology::{Language, Typology};
pub use weighted::{Distribution, Outcome};
pub use whole::{Inputs, Occurrence, Outputs, Transducer};
