//! The evaluations by which each winner of a derivation is reached.

use super::walk::{Course, Ending};
use crate::automata::{Automaton, StateId, Symbol};
use crate::base::IndexMap;
use crate::eval::condition::Condition;
use crate::grammar::alphabet::{INPUT, OUTPUT};
use crate::{Candidate, Candidates, Derivation, Grammar, Optimum, Result};

/// One evaluation on the way to a winner of a serial or stratal grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Its stratum, if the grammar has strata.
    pub stratum: Option<String>,
    /// What it evaluates, as an input is typed. It is empty once every segment is deleted.
    pub input: String,
    /// A candidate that wins, and leads on. Its marks are for its own stratum's constraints.
    pub winner: Candidate,
    /// Whether this is a step of Harmonic Serialism in which the unchanged form wins.
    pub is_convergence: bool,
    /// How many other parts of the input are done, and wait to be joined to it.
    pub(crate) waiting: usize,
}

/// How the candidates of one optimum are reached.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub(crate) steps: Vec<Step>,
    /// They win under the rankings that meet all the conditions of any one of these.
    pub(crate) conditions: Vec<Vec<Condition>>,
}

impl Path {
    /// The steps that show a form of their own: a convergence stands for the change before it.
    pub(crate) fn forms(&self) -> Vec<(&Step, &str)> {
        let (mut forms, mut has_changed) = (Vec::<(&Step, &str)>::new(), false);
        for step in &self.steps {
            match forms.last_mut().filter(|_| has_changed && step.is_convergence) {
                Some(change) => change.1 = step.winner.form(),
                None => forms.push((step, step.winner.form())),
            }
            has_changed = !step.is_convergence;
        }
        forms
    }
}

impl Course {
    /// The forms that win on the way to an ending, as its winner's `steps` list them.
    pub(crate) fn forms(&self, ending: &Ending, grammar: &Grammar) -> Result<Vec<String>> {
        let path = Path { steps: self.steps(ending, grammar)?, conditions: Vec::new() };
        Ok(path.forms().into_iter().map(|(_, form)| form.to_owned()).collect())
    }

    /// The evaluations that first led to an ending, and its own.
    pub(crate) fn steps(&self, ending: &Ending, grammar: &Grammar) -> Result<Vec<Step>> {
        let (strata, last) = (grammar.strata(), ending.optimum.candidates.list(1)?.items);
        let earlier = self
            .path(ending.visit)
            .into_iter()
            .map(|(at, own)| (at, own.winners[0].clone(), own.is_last));
        let step = |(visit, winner, is_last): (usize, Candidate, bool)| Step {
            stratum: strata.get(self.visits[visit].0.level).map(|&name| name.to_owned()),
            input: self.visits[visit].0.input.to_string(),
            winner,
            is_convergence: is_last && grammar.is_serial(),
            waiting: self.waiting(visit),
        };
        Ok(earlier
            .chain(last.into_iter().map(|winner| (ending.visit, winner, true)))
            .map(step)
            .collect())
    }
}

/// The winners of all the `courses` of an input, each once. They belong to the `last` level.
pub(super) fn derivation(
    last: &Grammar,
    grammar: &Grammar,
    input: &str,
    courses: &[Course],
) -> Result<Derivation> {
    let (mut optima, mut paths) = (Vec::new(), Vec::<Path>::new());
    // The optimum that has each output. Too many to list go by their evaluation and their marks.
    let mut known: IndexMap<std::result::Result<Vec<Symbol>, _>, usize> = IndexMap::default();
    for course in courses {
        course.failure.clone().map_or(Ok(()), Err)?;
        let mut reached = Vec::new();
        for ending in &course.endings {
            let Optimum { candidates, violations } = &ending.optimum;
            let is_few = candidates
                .count()?
                .to_u64()
                .is_some_and(|count| count <= grammar.limits().ties as u64);
            let mut winners = if is_few { candidates.list(usize::MAX)?.items } else { Vec::new() };
            let mut is_new = |key| {
                let count = known.len();
                reached.push(*known.entry(key).or_insert(optima.len()));
                known.len() > count
            };
            winners.retain(|winner| is_new(Ok(output(winner))));
            let optimum = match is_few {
                true if !winners.is_empty() => Optimum::of(&winners),
                false
                    if is_new(Err((
                        course.visits[ending.visit].0.input.clone(),
                        violations.clone(),
                    ))) =>
                {
                    ending.optimum.clone()
                }
                _ => continue,
            };
            let steps =
                course.steps(&Ending { visit: ending.visit, optimum: optimum.clone() }, grammar)?;
            paths.push(Path { steps, conditions: Vec::new() });
            optima.push(optimum);
        }
        reached.sort_unstable();
        reached.dedup();
        reached.into_iter().for_each(|at| paths[at].conditions.push(course.conditions.clone()));
    }
    paths
        .iter_mut()
        .filter(|path| path.conditions.len() == courses.len())
        .for_each(|path| path.conditions.clear());
    let mut derivation = last.derivation_of(optima, input.to_owned())?;
    derivation.paths = Some((grammar.clone(), paths).into());
    Ok(derivation)
}

/// A candidate without its input side.
fn output(candidate: &Candidate) -> Vec<Symbol> {
    let alphabet = candidate.grammar().alphabet();
    let is_output =
        |place: usize| place == OUTPUT || (place != INPUT && alphabet.tier(place).side == OUTPUT);
    let side = |symbol: &Symbol| {
        (0..symbol.len()).filter(|&place| is_output(place)).map(|place| symbol[place]).collect()
    };
    let mut output =
        Vec::from_iter(candidate.symbols().iter().filter(|symbol| symbol[OUTPUT] != 0).map(side));
    // What is printed of the input, such as a morpheme's edge, is part of the winner too.
    output.push(candidate.form().bytes().map(u16::from).collect());
    output
}

impl Optimum {
    /// Some candidates with the same marks, at least one, in the order in which they were listed.
    pub(crate) fn of(candidates: &[Candidate]) -> Self {
        let members = candidates.iter().map(|candidate| candidate.symbols().to_vec()).collect();
        Self::listed(candidates[0].grammar(), candidates[0].violations().clone(), members)
    }
}

impl Candidates {
    /// Those that no step has changed. Without steps, there are none.
    pub(crate) fn unchanged(&self) -> Result<Self> {
        let Some(steps) = &self.grammar().compiled.steps else {
            return self.subset(Automaton::new(0));
        };
        self.subset(self.automaton().product(&steps.unchanged, self.grammar().limits())?.trim())
    }
}

impl Candidate {
    /// The name of the `step` statement that makes it from its input, or of the first if several
    /// do. None if it changes nothing, or the grammar has no steps.
    pub fn operation(&self) -> Option<&str> {
        let steps = self.grammar().compiled.steps.as_ref().filter(|_| !self.is_unchanged())?;
        let mut operations = steps.operations.iter();
        operations.find(|(_, strings)| accepts(strings, self.symbols())).map(|(name, _)| &**name)
    }

    /// Whether the grammar has steps, and this is the candidate that none has changed.
    pub(crate) fn is_unchanged(&self) -> bool {
        let steps = self.grammar().compiled.steps.as_ref();
        steps.is_some_and(|steps| accepts(&steps.unchanged, self.symbols()))
    }
}

fn accepts(deterministic: &Automaton, string: &[Symbol]) -> bool {
    let next = |state, symbol: &Symbol| {
        deterministic
            .arcs(state)
            .iter()
            .find(|arc| arc.label.contains(symbol))
            .map(|arc| arc.target)
    };
    string
        .iter()
        .try_fold(StateId::INITIAL, next)
        .is_some_and(|state| deterministic.is_final(state))
}
