//! Graphs of automata and rankings.

mod drawing;
pub(super) mod graph;
mod plot;
mod transducer;

pub use drawing::Stage;
pub use graph::Graph;
