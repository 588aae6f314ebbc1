//! Harmonic Grammar: the candidates with the least weighted sum of marks.

use crate::automata::lightest::Lightest;
use crate::base::IndexMap;
use crate::base::decimal::Decimal;
use crate::eval::{Candidates, Derivation, Optimum};
use crate::{Constraint, Error, ErrorKind, Grammar, Result, Violations};

/// The most vectors of marks that a tie is sorted into. A weight of 0 can let infinitely many tie.
const MAX_GROUPS: usize = 64;

/// Searches among a grammar's candidates under any weights. Make one for each thread.
pub(crate) struct Harmonic {
    grammar: Grammar,
    /// Made for the first search.
    search: Option<Lightest>,
}

/// Minus the weighted sum of the marks.
pub(crate) fn harmony(constraints: &[Constraint], weights: &[Decimal], marks: &[u64]) -> Decimal {
    let marked = constraints
        .iter()
        .zip(weights)
        .zip(marks)
        .filter(|((own, _), marks)| **marks > 0 || !own.is_counted());
    -marked
        .fold(Decimal::default(), |sum, ((own, weight), &marks)| sum + weight * &own.value(marks))
}

/// Whole numbers that choose the same winners as these weights.
pub(crate) fn whole_weights(weights: &[Decimal]) -> Result<Vec<u128>> {
    Decimal::proportions(weights).ok_or_else(|| {
        Error::new(
            ErrorKind::Usage,
            "these weights span more than 38 digits, too many to compare exactly",
        )
        .with_hint("round the smallest of them")
    })
}

impl Harmonic {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), search: None }
    }

    /// The candidates with the least weighted sum of marks, and the marks of one of them.
    pub(crate) fn lightest(
        &mut self,
        all: &Candidates,
        weights: &[u128],
    ) -> Result<Option<(Violations, Candidates)>> {
        let grammar = &self.grammar;
        let Ok(strings) = all.exact_automaton() else { return all.lightest_copies(weights) };
        let search = self.search.get_or_insert_with(|| {
            let can_insert =
                grammar.compiled.generator.positions.meets(&grammar.alphabet().insertions());
            Lightest::new(grammar.ranked.machines(0..weights.len()), weights.len(), can_insert)
        });
        let found =
            search.run(strings, weights, grammar.limits()).inspect_err(|_| self.search = None)?;
        Ok(found.map(|(marks, best)| (marks, Candidates::from_automaton(grammar, best, None))))
    }

    /// The winners among `all` under the grammar's own weights.
    pub(crate) fn derive(&mut self, all: &Candidates, input: String) -> Result<Derivation> {
        match self.lightest(all, &whole_weights(&self.grammar.penalties()?)?)? {
            Some((_, winners)) => winners.into_derivation(input),
            None => self.grammar.derivation_of(Vec::new(), input),
        }
    }
}

impl Candidates {
    /// These candidates as the winners.
    pub(in crate::eval) fn into_derivation(self, input: String) -> Result<Derivation> {
        let (optima, is_whole) = self.by_marks()?;
        let winners = if optima.len() == 1 { optima[0].candidates.clone() } else { self };
        Ok(Derivation::of_tie(input, optima, winners, is_whole))
    }

    /// Them in groups with the same marks, ascending, and whether these are all the groups.
    pub(crate) fn by_marks(&self) -> Result<(Vec<Optimum>, bool)> {
        let (grammar, mut optima) = (self.grammar(), Vec::new());
        let is_few = self.exact_automaton().is_ok()
            && self.count()?.to_u64().is_some_and(|count| count <= MAX_GROUPS as u64);
        if is_few {
            let mut groups: IndexMap<Violations, Vec<_>> = IndexMap::default();
            for candidate in self.list(MAX_GROUPS)?.items {
                let symbols = candidate.positions().map(|position| position.symbol.clone());
                groups.entry(candidate.violations().clone()).or_default().push(symbols.collect());
            }
            groups.sort_unstable_keys();
            optima.extend(
                groups.into_iter().map(|(marks, members)| Optimum::listed(grammar, marks, members)),
            );
            return Ok((optima, true));
        }
        let (ranking, mut rest) = (Vec::from_iter(0..grammar.constraints().len()), self.clone());
        while let Some(best) = rest.best(&ranking)? {
            if optima.len() == MAX_GROUPS {
                return Ok((optima, false));
            }
            rest = rest.without(&best.candidates)?;
            optima.push(best);
        }
        Ok((optima, true))
    }
}
