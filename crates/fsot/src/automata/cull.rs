//! The paper's (14) LabelNodes and (18) Prune.

use std::collections::BTreeSet;

use super::{Automaton, StateId};
use crate::{Limits, Result, Violations};

/// The marks of the best path to each state: the result of [`Automaton::label_nodes`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeLabels {
    best: Vec<Option<Violations>>,
    optimum: Option<Violations>,
}

impl NodeLabels {
    /// The marks of the best path to `state`, if any path leads there.
    pub fn get(&self, state: StateId) -> Option<&Violations> {
        self.best.get(state.index())?.as_ref()
    }

    /// The marks of the best accepted string: the label of the paper's single final state.
    pub fn optimum(&self) -> Option<&Violations> {
        self.optimum.as_ref()
    }
}

impl Automaton {
    /// (14) LabelNodes: labels each state with the marks of the best path to it.
    ///
    /// Makes O(|arcs| log |states|) comparisons, since the list is a balanced tree that holds
    /// each state at most once.
    pub fn label_nodes(&self, limits: &Limits) -> Result<NodeLabels> {
        let mut best = vec![None; self.states.len()];
        let mut endings = Vec::new();
        best[0] = Some(Violations::zero(self.degree));
        let mut list = BTreeSet::from([(Violations::zero(self.degree), StateId::INITIAL)]);
        while let Some((marks, m)) = list.pop_first() {
            limits.monitor.check()?;
            for arc in self.arcs(m) {
                let (n, through) = (arc.target, marks.plus(&arc.marks)?);
                if best[n.index()].as_ref().is_none_or(|known| through < *known) {
                    if let Some(worse) = best[n.index()].replace(through.clone()) {
                        list.remove(&(worse, n));
                    }
                    list.insert((through, n));
                }
            }
            endings.extend(self.final_marks(m).map(|last| marks.plus(last)).transpose()?);
        }
        Ok(NodeLabels { best, optimum: endings.into_iter().min() })
    }

    /// (18) Prune: deletes each arc that is on no best path, and each ending that is not optimal.
    ///
    /// `labels` must be this automaton's. Makes one comparison for each arc. The states keep
    /// their numbers, so dead ends remain until [`trim`](Self::trim).
    pub fn prune(&self, labels: &NodeLabels) -> Result<Self> {
        let mut pruned =
            Self { degree: self.degree, states: vec![Default::default(); self.states.len()] };
        for (n, kept) in self.states().zip(&mut pruned.states) {
            let Some(marks) = labels.get(n) else { continue };
            for arc in self.arcs(n) {
                if Some(&marks.plus(&arc.marks)?) == labels.get(arc.target) {
                    kept.arcs.push(arc.clone());
                }
            }
            if let Some(last) = self.final_marks(n)
                && Some(&marks.plus(last)?) == labels.optimum()
            {
                kept.final_marks = Some(last.clone());
            }
        }
        Ok(pruned)
    }

    /// Keeps only the optimal paths: LabelNodes, Prune, then trim.
    pub fn cull(&self, limits: &Limits) -> Result<Self> {
        Ok(self.prune(&self.label_nodes(limits)?)?.trim())
    }

    /// The marks of the best accepted string, if any string is accepted.
    pub fn optimum(&self, limits: &Limits) -> Result<Option<Violations>> {
        Ok(self.label_nodes(limits)?.optimum)
    }
}
