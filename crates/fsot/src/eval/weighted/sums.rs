//! Log Z and the expected marks of many sets of candidates, again and again at new weights.

use super::net::{Builder, Net};
use super::passes::{Masses, Table};
use crate::eval::input::tidy;
use crate::{Candidates, Grammar, Result};

/// Sets of candidates, made ready once.
pub(crate) struct Sums {
    grammar: Grammar,
    /// Made when the first input comes.
    shared: Option<Option<Builder>>,
    sets: Vec<Set>,
}

enum Set {
    /// In the shared net.
    Word(Vec<u32>),
    Own(Net),
}

/// [`Sums`] at some weights.
pub(crate) struct Weighed<'a> {
    sums: &'a Sums,
    weights: &'a [f64],
    shared: Masses,
}

impl Sums {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), shared: None, sets: Vec::new() }
    }

    /// Adds all the candidates for an input, and returns the set's number.
    pub(crate) fn add_input(&mut self, input: &str) -> Result<usize> {
        let (input, mut word) = (tidy(&self.grammar, input), Vec::new());
        if self.shared.is_none() {
            self.shared = Some(Builder::shared(&self.grammar, false)?);
        }
        let is_read =
            self.shared.iter_mut().flatten().next().map(|shared| shared.read(&input, &mut word));
        if is_read.transpose()? != Some(true) {
            return self.add(&self.grammar.candidates(&input)?);
        }
        self.sets.push(Set::Word(word));
        Ok(self.sets.len() - 1)
    }

    /// Adds some of the grammar's candidates, and returns the set's number.
    pub(crate) fn add(&mut self, candidates: &Candidates) -> Result<usize> {
        self.sets.push(Set::Own(Net::of(candidates)?));
        Ok(self.sets.len() - 1)
    }

    /// How many arcs a pass over a set follows.
    pub(crate) fn arcs(&self, set: usize) -> usize {
        let count = |net: &Net, graph: u32| -> usize {
            let states = 0..net.endings.len() as u32;
            states.map(|state| net.graphs[graph as usize].from(state).len()).sum()
        };
        match (&self.sets[set], &self.shared) {
            (Set::Own(net), _) => count(net, 0),
            (Set::Word(word), Some(Some(Builder { net, .. }))) => {
                word.iter().map(|&letter| count(net, 0) + count(net, letter)).sum()
            }
            (Set::Word(_), _) => 0,
        }
    }

    /// With a weight, of any sign, for each of the grammar's constraints.
    pub(crate) fn at<'a>(&'a self, weights: &'a [f64]) -> Result<Weighed<'a>> {
        let mut shared = Masses::default();
        for builder in self.shared.iter().flatten() {
            shared.update(&builder.net, weights, self.grammar.limits())?;
        }
        Ok(Weighed { sums: self, weights, shared })
    }
}

impl Weighed<'_> {
    /// The logarithm of the sum of exp(harmony) over a set; none if that is infinite, and −∞ for
    /// an empty set. Adds each constraint's mean marks to `expected`.
    pub(crate) fn log_z(&self, set: usize, expected: Option<&mut [f64]>) -> Result<Option<f64>> {
        let (limits, mut own, mut ahead) =
            (self.sums.grammar.limits(), Masses::default(), Table::default());
        let (net, word, masses) = match (&self.sums.sets[set], &self.sums.shared) {
            (Set::Own(net), _) => {
                own.update(net, self.weights, limits)?;
                (net, &[][..], &own)
            }
            (Set::Word(word), Some(Some(shared))) => (&shared.net, &word[..], &self.shared),
            (Set::Word(_), _) => unreachable!("words are read by the shared net"),
        };
        let z = masses.backward(net, word, &mut ahead, limits)?;
        if let Some(expected) = expected.filter(|_| !z.is_endless() && !z.is_zero()) {
            masses.expect(net, word, &ahead, expected, limits)?;
        }
        Ok((!z.is_endless()).then(|| z.ln()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Heavy weights on insertion leave next to nothing of Z to the candidates that are not listed.
    #[test]
    fn expected_marks_are_those_of_a_long_list() {
        let text = "segments a b\ngen = (same | a:0 | 0:a | 0:b)*\nfaithfulness Dep = 0:seg\n\
                    faithfulness Max = a:0\nmarkedness Twins = a a | b b\nmarkedness Far = a / _ seg* b b";
        let grammar = Grammar::new(text).unwrap();
        let all = grammar.candidates("ab").unwrap();
        let (listed, mut sums) = (all.list(6_000).unwrap().items, Sums::new(&grammar));
        let sets = [sums.add_input("ab").unwrap(), sums.add(&all).unwrap()];
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..10 {
            let weights = [7.0, 0.0, 0.0, 0.0].map(|least| least + 3.0 * random.f64());
            let (mut z, mut totals) = (0.0, [0.0; 4]);
            for marks in listed.iter().map(|candidate| candidate.violations()) {
                let mass =
                    (-marks.iter().zip(weights).map(|(&m, w)| m as f64 * w).sum::<f64>()).exp();
                z += mass;
                totals.iter_mut().zip(&**marks).for_each(|(total, &m)| *total += mass * m as f64);
            }
            for set in sets {
                let mut expected = [0.0; 4];
                let log_z = sums.at(&weights).unwrap().log_z(set, Some(&mut expected)).unwrap();
                assert!((log_z.unwrap() - z.ln()).abs() < 1e-9);
                assert!(
                    expected.iter().zip(totals).all(|(own, total)| (own - total / z).abs() < 1e-9)
                );
            }
        }
        assert_eq!(sums.at(&[0.1; 4]).unwrap().log_z(sets[0], None).unwrap(), None);
    }
}
