//! Other tools' files out.

pub(super) mod att;
mod tableaux;
pub(super) mod transducer;

pub use att::{AttExport, Precision};
