//! One cull of the candidates of all inputs.

use super::counting::compared_counts;
use super::survivors::{Counter, Survivors};
use crate::automata::machine::Machine;
use crate::automata::net::{Effort, affordable};
use crate::automata::optimal::{self, Outcome, Step, Tally};
use crate::automata::{Automaton, explore};
use crate::base::decimal::Decimal;
use crate::{Direction, Error, ErrorKind, Grammar, Order, Result, Theory, Violations};

/// The steps that the work on labels is reckoned at, so that a partial ranking pays for each cull.
const SETUP: usize = 5_000;

/// What a cull goes by: a constraint, or in Harmonic Grammar the weighted sum of them all.
#[derive(Clone, PartialEq)]
pub(super) struct Judge {
    /// As messages name it.
    pub(super) name: String,
    /// Each constraint's column and weight.
    terms: Vec<(usize, u64)>,
}

/// What is known of the candidates to be culled.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) are_inputs_finite: bool,
    /// Whether the grammar's winners are all among those of this cull.
    pub(super) is_decisive: bool,
}

/// The survivors, or why they cannot be found.
pub(super) type Culled = std::result::Result<Survivors, Error>;

impl Judge {
    /// The judges of a grammar that has one level, and the order among them.
    pub(super) fn all(grammar: &Grammar) -> Result<(Vec<Self>, Order)> {
        let constraints = grammar.constraints();
        if grammar.theory() == Theory::Ot {
            let judge = |column: usize| Self {
                name: format!("`{}`", constraints[column].name),
                terms: vec![(column, 1)],
            };
            let judges = (0..constraints.len()).map(judge).collect();
            return Ok((judges, grammar.ranking().order().clone()));
        }
        // Weights that are too large fail when they are used.
        let weights = Decimal::proportions(&grammar.penalties()?);
        let weights = weights.unwrap_or_else(|| vec![u128::MAX; constraints.len()]);
        let weights = weights.into_iter().map(|weight| u64::try_from(weight).unwrap_or(u64::MAX));
        let terms = weights.enumerate().filter(|&(_, weight)| weight > 0).collect();
        Ok((vec![Self { name: "the weighted sum of marks".to_owned(), terms }], Order::unranked(1)))
    }

    /// Whether the two count alike, if their grammars have the same text.
    pub(super) fn is_like(&self, other: &Self, grammars: [&Grammar; 2]) -> bool {
        let named = |judge: &Self, grammar: &Grammar| {
            let term =
                |&(column, by): &(usize, u64)| (grammar.constraints()[column].name.clone(), by);
            Vec::from_iter(judge.terms.iter().map(term))
        };
        named(self, grammars[0]) == named(other, grammars[1])
    }

    /// The best of `survivors` for each input.
    pub(super) fn cull(
        &self,
        grammar: &Grammar,
        survivors: &Survivors,
        setting: Setting,
        effort: &Effort<'_>,
    ) -> Result<Culled> {
        effort.spend(SETUP)?;
        let Some((counter, tally)) = self.counter(grammar)? else {
            return Ok(Err(
                self.unproved("counts pairs in a way that is followed for one input only")
            ));
        };
        let marked = survivors.marked(&counter, grammar.alphabet(), effort)?;
        if marked.net.labels().all(|(step, _)| Step::is_free(step)) {
            return Ok(Ok(survivors.clone()));
        }
        let can_refute = setting.is_decisive && tally == Tally::Sum && counter.pairs.is_none();
        let refute = |left: &_, input: &[u16]| match can_refute && !setting.are_inputs_finite {
            true => compared_counts(grammar, &marked.filtered(left, effort)?, input, effort),
            false => Ok(None),
        };
        let (steps, kind) = (marked.steps(effort)?, (tally, setting.are_inputs_finite));
        Ok(match optimal::cheapest(&steps, kind, effort, refute)? {
            Outcome::Cheapest(best) => Ok(marked.filtered(&best, effort)?.without_marks(effort)?),
            Outcome::Refuted(inputs) => Err(Error::new(
                ErrorKind::Usage,
                format!(
                    "this grammar is not finite-state: {} makes the form of /{inputs}/ depend on \
                     whether i or j is far greater, and no finite machine can compare two counts",
                    self.name
                ),
            )),
            Outcome::Unproved => Err(self.unproved("compares counts that grow far apart")),
        })
    }

    pub(super) fn unproved(&self, cause: &str) -> Error {
        let message = format!(
            "no proof was found that this grammar is finite-state, nor that it is not: {} {cause}",
            self.name
        );
        Error::new(ErrorKind::Limit, message)
    }

    /// None if its pairs cannot be counted together with the rest.
    fn counter(&self, grammar: &Grammar) -> Result<Option<(Counter, Tally)>> {
        let limits = grammar.limits();
        let machine = explore(0, (), limits, |(), exits| {
            exits.push((grammar.alphabet().all.clone(), Violations::zero(0), ()));
            Ok(Some(Violations::zero(0)))
        })?;
        let mut counter = Counter { machine, weights: Vec::new(), pairs: None };
        let directed = self.terms.iter().find_map(|&(column, _)| grammar.ranked.directed(column));
        let tally = match directed.and_then(|rule| rule.direction) {
            None => Tally::Sum,
            Some(Direction::Rightward) => Tally::Rightward,
            Some(Direction::Leftward) => Tally::Leftward,
        };
        for &(column, weight) in &self.terms {
            for (_, machine) in grammar.ranked.machines([column]) {
                let finite: Option<Automaton> =
                    affordable(machine.to_automaton(grammar.generator(), limits))?.flatten();
                match (finite, machine) {
                    (_, Machine::Pairs(_)) if tally != Tally::Sum => return Ok(None),
                    (Some(finite), _) => {
                        counter.machine = counter.machine.augmented_product(&finite, limits)?;
                        counter.weights.push(weight);
                    }
                    (None, Machine::Pairs(pairs)) if weight == 1 && counter.pairs.is_none() => {
                        counter.pairs = Some(pairs);
                    }
                    _ => return Ok(None),
                }
            }
        }
        Ok(Some((counter, tally)))
    }
}
