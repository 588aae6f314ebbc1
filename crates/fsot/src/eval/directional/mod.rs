//! Directional evaluation (Eisner 2000; Lamont 2022): marks compared by where they stand.
//!
//! A *place* is an input segment with the insertions before it, or the insertions after the last.
//! The cull goes through the places in the constraint's direction, and at each keeps the paths
//! with the fewest marks there. On a trim automaton that is never a dead end, so one pass does.

mod contenders;
mod layers;
mod surface;

pub(super) use contenders::by_trials;
pub(crate) use contenders::{Score, comparable};

use super::searcher::unless_too_large;
use super::stages::Stages;
use super::{Candidates, Optimum};
use crate::automata::{Automaton, Label, Symbol};
use crate::base::violations::add_marks;
use crate::grammar::Rule;
use crate::{Direction, Error, ErrorKind, Grammar, Result, Violations};

/// The best of some strings for a directional constraint.
pub(super) struct Best {
    /// Their marks on each place, in the order in which places are compared.
    places: Vec<u64>,
    /// Their best readings, of degree 1.
    readings: Automaton,
}

impl Best {
    /// Culls trim, nonempty `strings` by a directional `rule`.
    pub(super) fn of(strings: &Automaton, rule: &Rule, grammar: &Grammar) -> Result<Self> {
        let (surface, limits) = (surface::marked(strings, rule, grammar)?, grammar.limits());
        let direction = rule.direction.unwrap_or(Direction::Rightward);
        let segments = surface::segments(grammar.alphabet());
        let (places, readings) = layers::cull(&surface, &segments, direction, limits)?;
        Ok(Self { places, readings })
    }

    /// The number of their marks, and the strings.
    pub(super) fn into_optimum(self) -> Result<(Violations, Automaton)> {
        let total = self.places.iter().copied().try_fold(0, add_marks)?;
        Ok(([total].into(), self.readings.without_marks().compact()))
    }
}

/// The marks on each position in the reading of a candidate that is best in the rule's direction.
pub(super) fn read(string: &[Symbol], rule: &Rule, grammar: &Grammar) -> Result<Vec<u64>> {
    let chain = Automaton::chain(string.iter().map(|symbol| Label::single(symbol)));
    Best::of(&chain, rule, grammar)?.readings.marks_of_first_path()
}

pub(super) fn refusal_of_copies(rule: &Rule) -> Error {
    let message = format!(
        "`{}` cannot judge an input with RED: a copy has no input segments for marks to stand on",
        rule.name
    );
    Error::new(ErrorKind::Input, message).with_hint("rank the constraint without a direction")
}

/// The winners for a tidy input under a total `ranking`.
///
/// The stages count marks. That is right down to the first directional constraint that their
/// winners violate, and what they leave above it goes on the plain way.
pub(super) fn best(stages: &mut Stages, input: &str, ranking: &[usize]) -> Result<Option<Optimum>> {
    let grammar = stages.grammar().clone();
    let mut staged = |ranking: &[usize]| {
        let mut search = || {
            let is_found = stages.read(input)? && stages.run(&[], ranking)?;
            is_found.then(|| stages.optimum()).transpose()
        };
        unless_too_large(search()).map(Option::flatten)
    };
    let Some(counted) = staged(ranking)? else { return grammar.candidates(input)?.best(ranking) };
    let is_violated =
        |&c: &usize| grammar.ranked.directed(c).is_some() && counted.violations[c] > 0;
    let Some(first) = ranking.iter().position(is_violated) else { return Ok(Some(counted)) };
    match staged(&ranking[..first])? {
        Some(upper) => Candidates::best_below(&upper, &ranking[first..]),
        None => grammar.candidates(input)?.best(ranking),
    }
}
