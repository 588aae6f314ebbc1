//! A transducer from inputs to forms as a picture.

use super::Graph;
use super::drawing::wrap;
use super::graph::{Direction, Shape, Stroke};
use crate::analysis::Transducer;
use crate::base::IndexMap;

impl Transducer {
    /// A picture, with the states numbered as in its AT&T text. `a` stands for `a:a`, `ε` for no
    /// symbol and `␣` for a space.
    pub fn to_graph(&self) -> Graph {
        let (relation, mut graph) = (&self.spelling.relation, Graph::new(Direction::LeftToRight));
        let name = |symbol: u32| match self.spelling.texts[symbol as usize].as_str() {
            "" => "ε",
            " " => "␣",
            "ε" => "\"ε\"",
            text => text,
        };
        graph.set_start(0);
        for state in relation.states() {
            let shape = if relation.is_final(state) { Shape::DoubleCircle } else { Shape::Circle };
            graph.add_node(state.to_string(), shape);
            let mut by_target: IndexMap<u32, Vec<String>> = IndexMap::default();
            for &((input, output), target) in relation.arcs(state) {
                let sides = if input == output { &[input][..] } else { &[input, output] };
                let sides = Vec::from_iter(sides.iter().map(|&symbol| name(symbol)));
                by_target.entry(target).or_default().push(sides.join(":"));
            }
            for (target, pairs) in by_target {
                let label = wrap(&pairs.join(" | "));
                graph.add_edge(state as usize, target as usize, label, Stroke::default());
            }
        }
        graph
    }
}
