//! What every stage shares: errors, limits, text, files, violation counts and rankings.

pub(crate) mod constraint;
pub(crate) mod error;
pub mod files;
pub(crate) mod limits;
pub(crate) mod order;
pub(crate) mod ranking;
pub(crate) mod text;
pub(crate) mod violations;
