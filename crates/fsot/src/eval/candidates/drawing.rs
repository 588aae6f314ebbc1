//! Candidates drawn by chance from a finite set, each as likely as any other.

use super::Candidates;
use crate::Result;
use crate::automata::{Label, StateId, Symbol};
use crate::base::IndexSet;
use crate::eval::Candidate;

/// Numbers from 0 up to 1.
type Chance<'a> = &'a mut dyn FnMut() -> f64;

impl Candidates {
    /// The symbols of each of them, if there are at most `most`.
    pub(crate) fn few(&self, most: usize) -> Result<Option<Vec<Vec<Symbol>>>> {
        let is_few = self.count()?.to_u64().is_some_and(|count| count <= most as u64);
        is_few.then(|| Ok(self.symbols(most)?.items)).transpose()
    }

    /// The symbols of `count` of them, which may repeat. The set must be finite and not empty.
    pub(crate) fn draw(&self, count: usize, chance: Chance<'_>) -> Result<Vec<Vec<Symbol>>> {
        let strings = self.strings()?.determinize(self.grammar().limits())?.trim();
        // The logarithm of the number of strings from each state, which a float could not hold.
        let mut ahead = vec![f64::NAN; strings.states().len()];
        let choices = |state: StateId, ahead: &[f64]| {
            let arcs = strings
                .arcs(state)
                .iter()
                .map(|arc| size(&arc.label).ln() + ahead[arc.target.index()]);
            let logs = Vec::from_iter(arcs.chain(strings.is_final(state).then_some(0.0)));
            let most = logs.iter().copied().fold(0.0, f64::max);
            (most, Vec::from_iter(logs.into_iter().map(|log| (log - most).exp())))
        };
        let mut open = vec![StateId::INITIAL];
        while let Some(&state) = open.last() {
            let mut targets = strings.arcs(state).iter().map(|arc| arc.target);
            match targets.find(|target| ahead[target.index()].is_nan()) {
                Some(target) => open.push(target),
                None => {
                    let (most, shares) = choices(state, &ahead);
                    ahead[state.index()] = most + shares.iter().sum::<f64>().ln();
                    open.pop();
                }
            }
        }
        let folded = self.folded()?;
        let one = |_| {
            let (mut state, mut string) = (StateId::INITIAL, Vec::new());
            while let Some(arc) = strings.arcs(state).get(pick(&choices(state, &ahead).1, chance)) {
                string.push(symbol(&arc.label, chance));
                state = arc.target;
            }
            match folded {
                Some(folded) => folded.unfold(string),
                None => string,
            }
        };
        Ok((0..count).map(one).collect())
    }

    /// Whether a candidate for the same input, given by its symbols, is among them.
    pub(crate) fn contains(&self, symbols: &[Symbol]) -> bool {
        let (strings, mut states) = (self.automaton(), IndexSet::from_iter([StateId::INITIAL]));
        for symbol in symbols {
            let arcs = states.iter().flat_map(|&state| strings.arcs(state));
            states = arcs.filter(|arc| arc.label.contains(symbol)).map(|arc| arc.target).collect();
        }
        states.iter().any(|&state| strings.is_final(state))
    }

    /// The one with these symbols.
    pub(crate) fn member(&self, symbols: Vec<Symbol>) -> Result<Candidate> {
        Candidate::new(self.grammar(), symbols, None)
    }
}

fn size(label: &Label) -> f64 {
    let below = label.branches().iter().map(|(values, rest)| values.len() as f64 * size(rest));
    below.sum::<f64>() + f64::from(label.branches().is_empty())
}

fn symbol(mut label: &Label, chance: Chance<'_>) -> Symbol {
    let mut symbol = Symbol::default();
    while !label.branches().is_empty() {
        let sizes = label.branches().iter().map(|(values, rest)| values.len() as f64 * size(rest));
        let (values, rest) = &label.branches()[pick(&Vec::from_iter(sizes), chance)];
        symbol.0.extend(
            values.iter().nth((chance() * values.len() as f64) as usize).map(|own| own as u16),
        );
        label = rest;
    }
    symbol
}

/// An index, with a chance in proportion to its share.
fn pick(shares: &[f64], chance: Chance<'_>) -> usize {
    let mut left = chance() * shares.iter().sum::<f64>();
    let passes = |share: &f64| {
        left -= share;
        left < 0.0
    };
    shares.iter().position(passes).unwrap_or(shares.len() - 1)
}
