//! The automaton type, and the one loop that builds derived automata.

use std::hash::Hash;

use super::Label;
use crate::base::IndexSet;
use crate::base::violations::{add_marks, times_marks};
use crate::{Error, ErrorKind, Limits, Result, Violations};

/// A state of an [`Automaton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    /// The one initial state.
    pub const INITIAL: Self = Self(0);

    /// The state's number, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A step that reads any one symbol of its label and adds its marks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Arc {
    /// The symbols that it can read; never empty.
    pub label: Label,
    /// The marks that it adds.
    pub marks: Violations,
    /// The state that it leads to.
    pub target: StateId,
}

/// A finite automaton whose arcs add marks: the paper's transducer.
///
/// It may be cyclic and nondeterministic. The paper merges all final states into one, which can
/// change the language; here any state may be final, and may add marks when a string ends there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    pub(crate) degree: usize,
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) arcs: Vec<Arc>,
    pub(crate) final_marks: Option<Violations>,
}

impl Automaton {
    /// An automaton with only its initial state, whose arcs carry `degree` counts of marks.
    pub fn new(degree: usize) -> Self {
        Self { degree, states: vec![State::default()] }
    }

    /// Adds a state that has no arcs and is not final.
    pub fn add_state(&mut self) -> StateId {
        self.states.push(State::default());
        StateId(self.states.len() as u32 - 1)
    }

    /// Adds an arc, unless its label is empty. Fails on a foreign state or a wrong degree.
    pub fn add_arc(
        &mut self,
        source: StateId,
        label: Label,
        marks: Violations,
        target: StateId,
    ) -> Result<()> {
        self.accept(source.max(target), &marks)?;
        if !label.is_empty() {
            self.states[source.index()].arcs.push(Arc { label, marks, target });
        }
        Ok(())
    }

    /// Lets strings end at `state`, with `marks` more. Fails on a foreign state or a wrong degree.
    pub fn set_final(&mut self, state: StateId, marks: Violations) -> Result<()> {
        self.accept(state, &marks)?;
        self.states[state.index()].final_marks = Some(marks);
        Ok(())
    }

    fn accept(&self, state: StateId, marks: &Violations) -> Result<()> {
        let message = if state.index() >= self.states.len() {
            format!("this automaton has no state {}", state.0)
        } else if marks.len() != self.degree {
            format!("the marks {marks} do not fit an automaton of degree {}", self.degree)
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Usage, message))
    }

    /// The number of constraints whose marks it counts.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// All the states, the initial one first.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        (0..self.states.len() as u32).map(StateId)
    }

    /// The arcs that leave `state`.
    pub fn arcs(&self, state: StateId) -> &[Arc] {
        self.states.get(state.index()).map_or(&[], |state| &state.arcs)
    }

    /// The marks for ending at `state`, if it is final.
    pub fn final_marks(&self, state: StateId) -> Option<&Violations> {
        self.states.get(state.index())?.final_marks.as_ref()
    }

    pub(crate) fn is_final(&self, state: StateId) -> bool {
        self.final_marks(state).is_some()
    }

    /// Whether it accepts nothing, if it is trim.
    pub(crate) fn is_empty(&self) -> bool {
        self.states[0] == State::default()
    }

    /// The automaton of degree 0 that accepts the same strings.
    #[must_use]
    pub fn without_marks(self) -> Self {
        self.keep_marks(|_| true)
    }

    /// The automaton of degree 0 for the strings that have a reading with no marks.
    pub(crate) fn unmarked(self) -> Self {
        self.keep_marks(Violations::is_zero)
    }

    fn keep_marks(mut self, keep: impl Fn(&Violations) -> bool) -> Self {
        for state in &mut self.states {
            state.arcs.retain_mut(|arc| keep(&std::mem::take(&mut arc.marks)));
            state.final_marks = state.final_marks.take().filter(&keep).map(|_| Violations::zero(0));
        }
        Self { degree: 0, ..self }
    }

    /// The automaton of degree 0 that accepts just the strings with one symbol of each label.
    pub(crate) fn chain(labels: impl IntoIterator<Item = Label>) -> Self {
        let step = |(label, target)| State {
            arcs: vec![Arc { label, marks: Violations::zero(0), target: StateId(target) }],
            final_marks: None,
        };
        let mut states: Vec<_> = labels.into_iter().zip(1..).map(step).collect();
        states.push(State { arcs: Vec::new(), final_marks: Some(Violations::zero(0)) });
        Self { degree: 0, states }
    }

    /// The automaton that accepts what any of these, all of degree 0, accepts.
    pub(crate) fn union(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut union = Self::new(0);
        for mut part in parts {
            let shift = union.states.len() as u32;
            part.states
                .iter_mut()
                .flat_map(|state| &mut state.arcs)
                .for_each(|arc| arc.target.0 += shift);
            // A new initial state takes each part's first steps: merging theirs would join their loops.
            let State { arcs, final_marks } = &mut union.states[0];
            arcs.extend(part.states[0].arcs.iter().cloned());
            *final_marks = final_marks.take().or_else(|| part.states[0].final_marks.clone());
            union.states.append(&mut part.states);
        }
        union.compact()
    }

    /// The automaton of degree 0 of all the paths from node 0 to the `ends`. `backs` gives the source
    /// and the label of each arc into a node.
    pub(crate) fn of_paths_to<I: Iterator<Item = (u32, Label)>>(
        ends: &[u32],
        backs: impl Fn(u32) -> I,
    ) -> Self {
        let (mut automaton, mut used, mut next) = (Self::new(0), IndexSet::from_iter([0]), 0);
        used.extend(ends);
        while let Some(&node) = used.get_index(next) {
            for (source, label) in backs(node) {
                let (source, target) = (used.insert_full(source).0, StateId(next as u32));
                automaton.states.resize_with(used.len(), Default::default);
                automaton.states[source].arcs.push(Arc {
                    label,
                    marks: Violations::zero(0),
                    target,
                });
            }
            next += 1;
        }
        for end in ends.iter().filter_map(|end| used.get_index_of(end)) {
            automaton.states[end].final_marks = Some(Violations::zero(0));
        }
        automaton.compact()
    }

    /// The automaton of degree 1 that adds up the marks of all the constraints.
    pub(crate) fn pooled(self) -> Result<Self> {
        let ones = vec![1; self.degree];
        self.weighed(&ones)
    }

    /// The automaton of degree 1 whose marks are weighted sums. Its [`cull`](Self::cull) is
    /// Harmonic Grammar.
    pub(crate) fn weighed(mut self, weights: &[u64]) -> Result<Self> {
        for state in &mut self.states {
            for marks in
                state.arcs.iter_mut().map(|arc| &mut arc.marks).chain(&mut state.final_marks)
            {
                let mut terms = marks.iter().zip(weights);
                *marks = [terms.try_fold(0, |sum, (&count, &weight)| {
                    add_marks(sum, times_marks(count, weight)?)
                })?]
                .into();
            }
        }
        Ok(Self { degree: 1, ..self })
    }

    /// Makes the symbols of `hidden` leave every state as it is, with no marks.
    pub(crate) fn skipping(mut self, hidden: &Label) -> Self {
        for (target, state) in self.states().zip(&mut self.states) {
            state.arcs.iter_mut().for_each(|arc| arc.label = arc.label.difference(hidden));
            state.arcs.push(Arc {
                label: hidden.clone(),
                marks: Violations::zero(self.degree),
                target,
            });
            state.arcs.retain(|arc| !arc.label.is_empty());
        }
        self
    }

    /// All the symbols on its arcs.
    pub(crate) fn alphabet(&self) -> Label {
        let arcs = self.states.iter().flat_map(|state| &state.arcs);
        let distinct: IndexSet<_> = arcs.map(|arc| arc.label.clone()).collect();
        Label::union_of(&Vec::from_iter(distinct))
    }
}

/// The arcs that leave one state of an automaton under construction.
pub(crate) type Exits<K> = Vec<(Label, Violations, K)>;

/// Builds the automaton of all the keys that `start` reaches.
///
/// `expand` lists a key's arcs and returns its final marks. Arcs with empty labels are dropped.
pub(crate) fn explore<K: Clone + Hash + Eq>(
    degree: usize,
    start: K,
    limits: &Limits,
    mut expand: impl FnMut(&K, &mut Exits<K>) -> Result<Option<Violations>>,
) -> Result<Automaton> {
    let mut keys = IndexSet::from_iter([start]);
    let (mut states, mut exits, mut bytes) = (Vec::new(), Vec::new(), 0);
    while let Some(key) = keys.get_index(states.len()) {
        let final_marks = expand(key, &mut exits)?;
        exits.retain(|(label, ..)| !label.is_empty());
        let arcs = Vec::from_iter(exits.drain(..).map(|(label, marks, key)| Arc {
            label,
            marks,
            target: StateId(keys.insert_full(key).0 as u32),
        }));
        bytes += 2 * (size_of::<State>() + size_of::<K>())
            + arcs.len() * (size_of::<Arc>() + 8 * degree);
        states.push(State { arcs, final_marks });
        limits.check(keys.len(), bytes)?;
    }
    Ok(Automaton { degree, states })
}
