//! One evaluation within a derivation: what can win, when, and where each winner leads.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Level;
use super::transcribe::next_input;
use crate::base::IndexMap;
use crate::eval::condition::Condition;
use crate::eval::directional::comparable;
use crate::{Candidate, Error, ErrorKind, Optimum, Order, Result};

pub(crate) struct Evaluation {
    pub(crate) level: usize,
    /// As an input is typed.
    pub(crate) input: Arc<str>,
    pub(crate) optima: Vec<Optimum>,
    /// Every ranking makes just one of these.
    pub(crate) choices: Vec<Choice>,
    /// For each optimum.
    moves: Vec<OnceLock<Result<Vec<Move>>>>,
}

/// What wins under some rankings.
pub(crate) struct Choice {
    /// Only weights let several optima win together.
    pub(crate) optima: Range<usize>,
    /// What those rankings meet, over the constraints of all the levels, each with the optimum
    /// that it rules out.
    pub(crate) conditions: Vec<(Condition, usize)>,
}

/// Winners that hand on the same input.
pub(crate) struct Move {
    pub(crate) next: Arc<str>,
    /// At least one.
    pub(crate) winners: Vec<Candidate>,
    /// Whether the level has done its work: the step changes nothing, or there are no steps.
    pub(crate) is_last: bool,
}

impl Evaluation {
    /// Under each ranking that fits `order`, or under the level's own ranking or weights.
    pub(super) fn new(
        (number, level): (usize, &mut Level),
        input: &Arc<str>,
        order: Option<&Order>,
    ) -> Result<Self> {
        let optima = match order {
            Some(order) => level.contenders(input, order)?,
            None => match level.derive(input)? {
                found if found.has_more_marks() => return Err(too_many_ties(&found.optima()[0])),
                found => found.optima().to_vec(),
            },
        };
        let mut choices = vec![Choice { optima: 0..optima.len(), conditions: Vec::new() }];
        if optima.len() > 1 && !level.grammar.theory().is_harmonic() {
            let (marks, before) = (comparable(&optima)?, vec![0; level.columns.start]);
            let marks = Vec::from_iter(marks.iter().map(|marks| [&before, &marks[..]].concat()));
            let choice = |own: usize| {
                let each = (0..marks.len())
                    .map(|rival| (Condition::between(&marks[own], &marks[rival]), rival));
                Choice {
                    optima: own..own + 1,
                    conditions: each.filter(|(own, _)| !own.is_trivial()).collect(),
                }
            };
            choices = (0..marks.len()).map(choice).collect();
        }
        let moves = optima.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { level: number, input: Arc::clone(input), optima, choices, moves })
    }

    /// Where the winners of one optimum lead.
    pub(crate) fn moves(&self, optimum: usize) -> Result<&[Move]> {
        let moves =
            self.moves[optimum].get_or_init(|| Move::all(&self.optima[optimum], &self.input));
        moves.as_deref().map_err(Error::clone)
    }
}

impl Move {
    /// Where the candidates of an `optimum` for `input` lead.
    pub(crate) fn all(optimum: &Optimum, input: &str) -> Result<Vec<Self>> {
        let grammar = optimum.candidates.grammar();
        if optimum
            .candidates
            .count()?
            .to_u64()
            .is_none_or(|count| count > grammar.limits().ties as u64)
        {
            return Err(too_many_ties(optimum));
        }
        let mut alike: IndexMap<_, Vec<_>> = IndexMap::default();
        for winner in optimum.candidates.list(usize::MAX)?.items {
            let next = next_input(grammar, winner.symbols());
            let is_last =
                grammar.compiled.steps.is_none() || next == input || winner.is_unchanged();
            alike.entry((next, is_last)).or_default().push(winner);
        }
        let each = alike.into_iter();
        Ok(each
            .map(|((next, is_last), winners)| Self { next: next.into(), winners, is_last })
            .collect())
    }
}

fn too_many_ties(Optimum { candidates, .. }: &Optimum) -> Error {
    let (cause, hint) = match candidates.repeating().ok().flatten() {
        Some(part) => (
            format!("infinitely many winners tie, because {part} can repeat for free"),
            "rank a constraint that counts that",
        ),
        None => (
            format!("more than {} winners tie", candidates.grammar().limits().ties),
            "rank a constraint that tells them apart, or raise the limit with --max-ties",
        ),
    };
    Error::new(ErrorKind::Input, format!("{cause}, and each would have to be followed"))
        .with_hint(hint)
}
