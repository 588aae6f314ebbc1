//! How many strings an automaton accepts.

use std::fmt;

use num_bigint::BigUint;

use super::{Automaton, Label, StateId};
use crate::{Limits, Result};

/// A number of strings: any natural number, or infinite. It prints in full, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<BigUint>);

impl Count {
    /// Whether there is no end to the strings.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(self.0.as_ref()?).ok()
    }

    /// The nearest float, which may be infinite.
    pub(crate) fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::INFINITY)
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(Some(count.into()))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(count) => count.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

impl Automaton {
    /// The number of accepted strings, however many paths each has.
    ///
    /// Linear if the automaton is deterministic or cyclic; otherwise it is determinized first.
    pub fn count(&self, limits: &Limits) -> Result<Count> {
        let trim = self.clone().trim();
        if trim.find_cycle().is_some() {
            return Ok(Count(None));
        }
        let unique = if trim.is_deterministic() { trim } else { trim.determinize(limits)? };
        let mut waiting = vec![0_u32; unique.states.len()];
        unique.states.iter().flat_map(|s| &s.arcs).for_each(|arc| waiting[arc.target.index()] += 1);
        let mut paths = vec![BigUint::ZERO; unique.states.len()];
        paths[0] += 1_u8;
        let (mut ready, mut total) =
            (std::collections::VecDeque::from([StateId::INITIAL]), BigUint::ZERO);
        while let Some(state) = ready.pop_front() {
            limits.monitor.check()?;
            let here = std::mem::take(&mut paths[state.index()]);
            for arc in unique.arcs(state) {
                paths[arc.target.index()] += &here * arc.label.count();
                waiting[arc.target.index()] -= 1;
                if waiting[arc.target.index()] == 0 {
                    ready.push_back(arc.target);
                }
            }
            if unique.is_final(state) {
                total += here;
            }
        }
        Ok(Count(Some(total)))
    }

    /// The labels around one cycle, if the initial state reaches any.
    pub(crate) fn find_cycle(&self) -> Option<Vec<Label>> {
        #[derive(Clone, Copy)]
        enum Visit {
            New,
            OnPath(usize),
            Done,
        }
        let mut visits = vec![Visit::New; self.states.len()];
        // Each state on the path, with the number of its arcs that were tried.
        let mut path = vec![(StateId::INITIAL, 0)];
        visits[0] = Visit::OnPath(0);
        while let Some((state, tried)) = path.last_mut() {
            let Some(arc) = self.arcs(*state).get(*tried) else {
                visits[state.index()] = Visit::Done;
                path.pop();
                continue;
            };
            *tried += 1;
            match visits[arc.target.index()] {
                Visit::New => {
                    visits[arc.target.index()] = Visit::OnPath(path.len());
                    path.push((arc.target, 0));
                }
                Visit::OnPath(start) => {
                    let label =
                        |&(state, tried): &(_, usize)| self.arcs(state)[tried - 1].label.clone();
                    return Some(path[start..].iter().map(label).collect());
                }
                Visit::Done => {}
            }
        }
        None
    }
}
