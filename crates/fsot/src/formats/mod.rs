//! Other tools' files in; text, HTML, LaTeX and pictures out.

pub(crate) mod escape;
pub(crate) mod graph;

pub use graph::Graph;
