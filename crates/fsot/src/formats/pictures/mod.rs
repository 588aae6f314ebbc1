//! Graphs of automata and rankings.

mod drawing;
pub(super) mod graph;
mod plot;

pub use drawing::Stage;
pub use graph::Graph;
