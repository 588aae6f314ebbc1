//! Other tools' files in; text, HTML, LaTeX and pictures out.

pub(crate) mod escape;
mod export;
pub(crate) mod graph;
mod read;
mod render;
mod reports;
pub(crate) mod spreadsheet;
mod tableau_format;

pub use graph::Graph;
pub use read::{DataFile, TableauFile};
pub use tableau_format::{LayoutFormat, TableauFormat};
