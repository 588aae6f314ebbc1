//! The cull by a ranking that has directional constraints.

use super::{Candidates, Optimum};
use crate::eval::cull::Block;
use crate::eval::directional::{Best, by_trials, refusal_of_copies};
use crate::{Order, Result, Violations};

impl Candidates {
    /// The optima under `blocks` of constraints, each of which has its own `order` within.
    pub(super) fn directed_optima(
        &self,
        blocks: &[&[usize]],
        order: &Order,
    ) -> Result<Vec<Optimum>> {
        let grammar = self.grammar();
        let mut rules = (0..order.constraints()).filter_map(|c| grammar.ranked.directed(c));
        if let Some(rule) = rules.next().filter(|_| self.0.copying.is_some()) {
            return Err(refusal_of_copies(rule));
        }
        let all =
            Optimum { violations: Violations::zero(order.constraints()), candidates: self.clone() };
        if blocks.iter().all(|block| block.len() == 1) {
            return Ok(Vec::from_iter(Self::best_below(&all, &blocks.concat())?));
        }
        by_trials(order, grammar.limits(), |ranking| Self::best_below(&all, ranking))
    }

    /// The best of the `upper` candidates under the rest of a total ranking.
    pub(in crate::eval) fn best_below(
        upper: &Optimum,
        ranking: &[usize],
    ) -> Result<Option<Optimum>> {
        let (grammar, mut marks) = (upper.candidates.grammar(), upper.violations.to_vec());
        let mut strings = upper.candidates.automaton().clone();
        for &column in ranking {
            let best = match grammar.ranked.directed(column) {
                _ if strings.is_empty() => None,
                Some(rule) => Some(Best::of(&strings, rule, grammar)?.into_optimum()?),
                None => {
                    let machines = grammar.ranked.machines([column]).collect();
                    let order = Order::unranked(1);
                    let alone = Block {
                        columns: vec![column],
                        machines,
                        order: Some(order),
                        weights: None,
                    };
                    alone.optima(&strings, grammar.limits())?.pop()
                }
            };
            let Some((own, winners)) = best else { return Ok(None) };
            (marks[column], strings) = (own[0], winners);
        }
        Ok(Some(Optimum::new(grammar, marks.into_iter().collect(), strings)))
    }
}
