//! The stages of a derivation as pictures.

use rustc_hash::FxHashMap;

use super::Graph;
use super::graph::{Direction, Shape, Stroke};
use crate::automata::{Automaton, Label, NodeLabels};
use crate::{Grammar, Result, Violations};

/// Labels are broken into lines of about this many characters.
const LINE_WIDTH: usize = 32;

/// Something that [`Grammar::draw`] can draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage<'a> {
    /// GEN with the inviolable constraints.
    Gen,
    /// The transducer of the constraint with this name.
    Constraint(&'a str),
    /// The whole hierarchy as one transducer.
    Hierarchy,
    /// The candidates for this input.
    Candidates(&'a str),
    /// Their product with the constraints in order: the paper's surface transducer.
    Product(&'a str),
    /// The surface transducer with its node labels. The arcs that Prune deletes are grey.
    Surface(&'a str),
    /// What is left of it after pruning and trimming: the winners.
    Pruned(&'a str),
    /// The transducer from all inputs to their forms: see [`Grammar::compile`].
    Compiled,
}

impl Grammar {
    /// A picture of one stage.
    pub fn draw(&self, stage: Stage<'_>) -> Result<Graph> {
        let automaton = match stage {
            // What the other pictures take for granted, this one must spell out.
            Stage::Gen => return self.picture(self.generator(), None, &self.alphabet().all),
            Stage::Compiled => return Ok(self.compile()?.to_graph()),
            Stage::Constraint(name) => self.transducer(name)?,
            Stage::Hierarchy => self.hierarchy()?,
            Stage::Candidates(input) => {
                self.candidates(input)?.exact_automaton()?.clone().minimize()
            }
            Stage::Product(input) => self.surface(input)?,
            Stage::Surface(input) => self.judged_surface(input)?,
            Stage::Pruned(input) => self.judged_surface(input)?.cull(self.limits())?,
        };
        let is_labelled = matches!(stage, Stage::Surface(_) | Stage::Pruned(_));
        self.draw_automaton(
            &automaton,
            is_labelled.then(|| automaton.label_nodes(self.limits())).transpose()?.as_ref(),
        )
    }

    /// The surface transducer with the marks that decide: under weights, their weighted sums.
    fn judged_surface(&self, input: &str) -> Result<Automaton> {
        if !self.theory().is_harmonic() {
            return self.surface(input);
        }
        let weights: Option<Vec<_>> = self.penalties()?.iter().map(|own| own.to_count()).collect();
        let weights = weights.ok_or_else(|| {
            crate::Error::new(crate::ErrorKind::Usage, "only whole weights can be drawn")
                .with_hint("multiply them all by one number, which changes no winner")
        })?;
        self.surface(input)?.weighed(&weights)
    }

    /// The product of an input's candidates with all the constraints.
    fn surface(&self, input: &str) -> Result<Automaton> {
        let candidates = self.candidates(input)?;
        (0..self.constraints().len()).try_fold(
            candidates.exact_automaton()?.clone().minimize(),
            |upper, column| {
                let constraint = self.transducer_within(column, candidates.exact_automaton()?)?;
                Ok(upper.augmented_product(&constraint, self.limits())?.minimize())
            },
        )
    }

    /// A picture of any automaton over this grammar's positions, with its node labels if given.
    pub fn draw_automaton(
        &self,
        automaton: &Automaton,
        labels: Option<&NodeLabels>,
    ) -> Result<Graph> {
        self.picture(automaton, labels, &self.compiled.generator.positions)
    }

    fn picture(
        &self,
        automaton: &Automaton,
        labels: Option<&NodeLabels>,
        possible: &Label,
    ) -> Result<Graph> {
        let (describer, mut described) = (self.describer(possible)?, FxHashMap::default());
        let pruned = labels.map(|labels| automaton.prune(labels)).transpose()?;
        let mut graph = Graph::new(Direction::LeftToRight);
        graph.set_start(0);
        for state in automaton.states() {
            let mut lines = vec![
                labels
                    .and_then(|labels| labels.get(state))
                    .map_or_else(|| state.index().to_string(), digits),
            ];
            lines.extend(
                automaton
                    .final_marks(state)
                    .filter(|marks| !marks.is_zero())
                    .map(|marks| format!("+{}", digits(marks))),
            );
            graph.add_node(
                lines.join("\n"),
                if automaton.is_final(state) { Shape::DoubleCircle } else { Shape::Circle },
            );
            for arc in automaton.arcs(state) {
                self.limits().monitor.check()?;
                let label = described
                    .entry(&arc.label)
                    .or_insert_with(|| wrap(&describer.describe(&arc.label)));
                let marks = if arc.marks.is_zero() {
                    String::new()
                } else {
                    format!(" ⟨{}⟩", digits(&arc.marks))
                };
                let is_deleted =
                    pruned.as_ref().is_some_and(|pruned| !pruned.arcs(state).contains(arc));
                graph.add_edge(
                    state.index(),
                    arc.target.index(),
                    format!("{label}{marks}"),
                    Stroke { dashed: is_deleted, grey: is_deleted },
                );
            }
        }
        Ok(graph)
    }
}

fn digits(marks: &Violations) -> String {
    Vec::from_iter(marks.iter().map(u64::to_string)).join(",")
}

/// Breaks a long label between its alternatives.
pub(super) fn wrap(label: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for part in label.split_inclusive(" | ") {
        match lines.last_mut() {
            Some(line) if line.chars().count() + part.chars().count() <= LINE_WIDTH => {
                line.push_str(part)
            }
            _ => lines.push(part.to_owned()),
        }
    }
    Vec::from_iter(lines.iter().map(|line| line.trim_end())).join("\n")
}
