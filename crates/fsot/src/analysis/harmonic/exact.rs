//! Weights as a linear program gives them: fractions with one denominator.

use super::space::Space;
use super::whole::Whole;
use crate::analysis::Source;
use crate::analysis::pool::Pool;
use crate::{Result, Weights};

/// A weight for each constraint.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct ExactWeights {
    pub(super) numerators: Vec<Whole>,
    pub(super) denominator: Whole,
}

impl ExactWeights {
    pub(in crate::analysis) fn to_floats(&self) -> Vec<f64> {
        self.numerators.iter().map(|weight| weight.over(&self.denominator)).collect()
    }

    /// Whether they are still exact when a report has printed them.
    pub(in crate::analysis) fn are_short_decimals(&self) -> bool {
        self.numerators.iter().all(|weight| {
            let scaled = weight * &Whole::power_of_ten(3);
            &(&scaled / &self.denominator) * &self.denominator == scaled
        })
    }

    pub(in crate::analysis) fn in_whole_numbers(&self, source: &Source) -> Weights {
        let named = source.constraints().iter().zip(&self.numerators);
        Weights::new(named.map(|(own, weight)| (own.name.clone(), weight.to_decimal(0))))
    }

    /// Those at these `places`, in that order.
    pub(in crate::analysis) fn reordered(&self, places: &[usize]) -> Self {
        let numerators = places.iter().map(|&at| self.numerators[at].clone()).collect();
        Self { numerators, denominator: self.denominator.clone() }
    }

    /// The most harmonic of some candidates of `source`.
    pub(in crate::analysis) fn lightest<'a>(
        &self,
        source: &Source,
        pool: &Pool<'a>,
    ) -> Result<Pool<'a>> {
        let space = Space::whole(source)?;
        let Some(best) = space.lightest(pool, &self.numerators)? else { return Ok(pool.clone()) };
        let Pool::Listed(rows, limits) = pool else { return Ok(best.pool) };
        let least = space.cost(&best.violations, &self.numerators);
        let tied = rows.iter().filter(|own| space.cost(&own.violations, &self.numerators) == least);
        Ok(Pool::Listed(tied.copied().collect(), limits))
    }
}
