//! The backward and the forward pass over a net at given weights.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cycles::Closure;
use super::net::{Arc, Net};
use super::wide::Wide;
use crate::base::IndexSet;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Grammar, Limits, Result};

/// All that the weights decide of a net, whatever the word.
#[derive(Default)]
pub(super) struct Masses {
    /// For each effect, exp(harmony) times the number of its positions.
    pub(super) effects: Vec<Wide>,
    /// For each component of the inner arcs.
    pub(super) closures: Vec<Closure>,
    states: usize,
}

/// A sum for each place in a word and each state.
#[derive(Clone, Default)]
pub(super) struct Table {
    pub(super) sums: Vec<Wide>,
    pub(super) states: usize,
}

impl Table {
    pub(super) fn reset(&mut self, net: &Net, word: &[u32], limits: &Limits) -> Result<()> {
        self.states = net.endings.len();
        let cells = self.states.saturating_mul(word.len() + 1);
        limits.check(0, cells.saturating_mul(3 * size_of::<Wide>()))?;
        self.sums.clear();
        self.sums.resize(cells, Wide::ZERO);
        Ok(())
    }

    #[inline]
    pub(super) fn get(&self, at: usize, state: u32) -> Wide {
        self.sums[at * self.states + state as usize]
    }

    #[inline]
    pub(super) fn cell(&mut self, at: usize, state: u32) -> &mut Wide {
        &mut self.sums[at * self.states + state as usize]
    }
}

/// The inner arcs from a state at a place in a word, and those of the next letter; each with the
/// place that they lead to.
#[inline]
pub(super) fn exits<'n>(
    net: &'n Net,
    word: &[u32],
    at: usize,
    state: u32,
) -> [(usize, &'n [Arc]); 2] {
    let read = word.get(at).map_or(&[][..], |&letter| net.graphs[letter as usize].from(state));
    [(at, net.graphs[0].from(state)), (at + 1, read)]
}

impl Masses {
    /// Catches up with a net that has grown. Returns whether it has new states.
    pub(super) fn update(&mut self, net: &Net, weights: &[f64], limits: &Limits) -> Result<bool> {
        for effect in &net.effects[self.effects.len()..] {
            let penalty: f64 =
                effect.marks.iter().map(|&(c, marks)| weights[c] * marks as f64).sum();
            if penalty.is_nan() || penalty.abs() > 1e13 {
                return Err(Error::new(
                    ErrorKind::Input,
                    "the weighted marks are too large to be summed",
                )
                .with_hint("use smaller weights"));
            }
            self.effects.push(Wide::exp(-penalty).times(Wide::new(effect.count)));
        }
        let has_grown = self.states < net.endings.len();
        if has_grown {
            self.closures = Closure::of_each(
                &net.components,
                &net.graphs[0],
                |arc| Some(self.of(arc)),
                limits,
            )?;
            self.states = net.endings.len();
        }
        Ok(has_grown)
    }

    #[inline]
    pub(super) fn of(&self, arc: &Arc) -> Wide {
        self.effects[arc.effect as usize]
    }

    #[inline]
    pub(super) fn ending(&self, net: &Net, word: &[u32], at: usize, state: u32) -> Wide {
        match at == word.len() {
            true => {
                net.endings[state as usize].map_or(Wide::ZERO, |own| self.effects[own as usize])
            }
            false => Wide::ZERO,
        }
    }

    /// Fills `ahead` with the sum over all ways to the end, and returns that from the start: Z.
    pub(super) fn backward(
        &self,
        net: &Net,
        word: &[u32],
        ahead: &mut Table,
        limits: &Limits,
    ) -> Result<Wide> {
        ahead.reset(net, word, limits)?;
        let mut sums = Vec::new();
        for at in (0..=word.len()).rev() {
            limits.monitor.check()?;
            for (component, closure) in self.closures.iter().enumerate() {
                let states = net.components.get(component);
                sums.clear();
                // The component's own states still have nothing ahead, so only its exits count.
                sums.extend(states.iter().map(|&state| {
                    let mut sum = self.ending(net, word, at, state);
                    for (next, arcs) in exits(net, word, at, state) {
                        arcs.iter().for_each(|arc| {
                            sum.add_product(self.of(arc), ahead.get(next, arc.target))
                        });
                    }
                    sum.normal()
                }));
                closure.backward(&mut sums);
                states.iter().zip(&sums).for_each(|(&state, &sum)| *ahead.cell(at, state) = sum);
            }
        }
        Ok(ahead.get(0, 0))
    }

    /// The sum over all ways from the start.
    fn forward(&self, net: &Net, word: &[u32], limits: &Limits) -> Result<Table> {
        let (mut behind, mut sums) = (Table::default(), Vec::new());
        behind.reset(net, word, limits)?;
        *behind.cell(0, 0) = Wide::ONE;
        for at in 0..=word.len() {
            limits.monitor.check()?;
            for (component, closure) in self.closures.iter().enumerate().rev() {
                let states = net.components.get(component);
                sums.clear();
                sums.extend(states.iter().map(|&state| behind.get(at, state).normal()));
                closure.forward(&mut sums);
                for (&state, &sum) in states.iter().zip(&sums).filter(|(_, sum)| !sum.is_zero()) {
                    for (next, arcs) in exits(net, word, at, state) {
                        arcs.iter().for_each(|arc| {
                            behind.cell(next, arc.target).add_product(sum, self.of(arc))
                        });
                    }
                }
                // This also drops what the component has just sent to itself.
                states.iter().zip(&sums).for_each(|(&state, &sum)| *behind.cell(at, state) = sum);
            }
        }
        Ok(behind)
    }

    /// Adds each constraint's expected marks to `expected`. Z must be finite and above 0.
    pub(super) fn expect(
        &self,
        net: &Net,
        word: &[u32],
        ahead: &Table,
        expected: &mut [f64],
        limits: &Limits,
    ) -> Result<()> {
        let (behind, share) = (self.forward(net, word, limits)?, ahead.get(0, 0).inverse());
        let mut uses = vec![Wide::ZERO; self.effects.len()];
        for (at, state) in
            (0..=word.len()).flat_map(|at| (0..ahead.states as u32).map(move |state| (at, state)))
        {
            if behind.get(at, state).is_zero() || ahead.get(at, state).is_zero() {
                continue;
            }
            let own = behind.get(at, state).times(share);
            for (next, arcs) in exits(net, word, at, state) {
                arcs.iter().for_each(|arc| {
                    uses[arc.effect as usize].add_product(own, ahead.get(next, arc.target))
                });
            }
            if let Some(ending) = net.endings[state as usize].filter(|_| at == word.len()) {
                uses[ending as usize].add(own);
            }
        }
        for ((effect, &mass), uses) in net.effects.iter().zip(&self.effects).zip(uses) {
            let times = uses.normal().times(mass).to_f64();
            effect.marks.iter().for_each(|&(c, marks)| expected[c] += times * marks as f64);
        }
        Ok(())
    }

    /// The error for a word whose Z is infinite, which shows what repeats too cheaply.
    pub(super) fn divergence(
        &self,
        net: &Net,
        (input, word): (&str, &[u32]),
        ahead: &Table,
        grammar: &Grammar,
    ) -> Result<Error> {
        let behind = self.forward(net, word, grammar.limits())?;
        let is_live = |state| {
            (0..=word.len())
                .any(|at| !behind.get(at, state).is_zero() && !ahead.get(at, state).is_zero())
        };
        let state = self.closures.iter().find_map(|closure| match closure {
            Closure::Endless(state) if is_live(*state) => Some(*state),
            _ => None,
        });
        let cycle = state.map(|state| self.heaviest_cycle(net, state)).unwrap_or_default();
        let spell = |arc: &Arc| {
            Some(grammar.alphabet().spell(&net.labels[arc.label as usize].first_after(None)?))
        };
        let marked = IndexSet::from_iter(
            cycle
                .iter()
                .flat_map(|arc| &net.effects[arc.effect as usize].marks)
                .map(|&(c, _)| &*grammar.constraints()[c].name),
        );
        let message = format!(
            "/{}/ has no probabilities, because Z is infinite: {} and the like can repeat too cheaply",
            excerpt(input),
            Vec::from_iter(cycle.iter().filter_map(spell)).join(" ")
        );
        let hint = match Vec::from_iter(marked).join(", ") {
            names if names.is_empty() => {
                "give a weight to a constraint against insertion, such as Dep".to_owned()
            }
            names => format!(
                "raise the weights against insertion, such as those of {names}, or let `gen` insert less"
            ),
        };
        Ok(Error::new(ErrorKind::Input, message).with_hint(hint))
    }

    /// A cycle of inner arcs through `start` that has about the most mass.
    fn heaviest_cycle(&self, net: &Net, start: u32) -> Vec<Arc> {
        let (mut queue, mut reached) = (BinaryHeap::new(), vec![None; net.endings.len()]);
        let mut next = Some((0.0_f64, start));
        while let Some((cost, state)) = next.filter(|_| reached[start as usize].is_none()) {
            for (index, arc) in net.graphs[0].from(state).iter().enumerate() {
                // The bits of floats that are not negative compare as the floats do.
                queue.push(Reverse((
                    (cost + (-self.of(arc).ln()).max(1e-3)).to_bits(),
                    state,
                    index,
                )));
            }
            next = std::iter::from_fn(|| queue.pop()).find_map(|Reverse((cost, source, index))| {
                let arc = net.graphs[0].from(source)[index];
                let own = &mut reached[arc.target as usize];
                own.is_none().then(|| (f64::from_bits(cost), own.insert((source, arc)).1.target))
            });
        }
        let back = |&(source, _): &(u32, Arc)| reached[source as usize].filter(|_| source != start);
        let mut cycle = Vec::from_iter(
            std::iter::successors(reached[start as usize], back).map(|(_, arc)| arc),
        );
        cycle.reverse();
        cycle
    }
}
