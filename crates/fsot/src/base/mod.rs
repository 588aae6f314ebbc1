//! What every stage shares: errors, limits, text, files, violation counts and rankings.

pub(crate) mod constraint;
pub(crate) mod decimal;
pub(crate) mod error;
pub mod files;
pub(crate) mod limits;
pub(crate) mod marks;
pub(crate) mod order;
pub(crate) mod ranking;
pub(crate) mod text;
pub(crate) mod theory;
pub(crate) mod violations;
pub(crate) mod weights;

/// Hash tables that keep the order of insertion, so that results never depend on a hash.
pub(crate) type IndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub(crate) type IndexSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
