//! The candidates that win outright under some positive weights.

use super::program::{Demand, Solution};
use super::space::Space;
use super::whole::Whole;
use crate::analysis::contenders::winning_conditions;
use crate::analysis::pool::{Pool, Tie};
use crate::analysis::{Contender, Contenders, Source};
use crate::base::IndexMap;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Result};

/// An input's contenders, in order.
struct Field<'a> {
    points: Vec<Vec<Whole>>,
    ties: Vec<Tie<'a>>,
    /// Those of Optimality Theory, unless some constraints keep their weights.
    ranked: Option<Vec<Tie<'a>>>,
}

impl Source {
    /// The candidates that win under some ranking or, if the theory sums weights, some weights.
    pub(in crate::analysis) fn possible_winners(&self, input: &str) -> Result<Vec<Tie<'_>>> {
        if !self.theory().is_harmonic() {
            return self.contending(input, self.fixed());
        }
        let space = Space::new(self)?;
        let ties = space.field(input)?.ties;
        if !space.keeps_weights() {
            return Ok(ties);
        }
        Ok(ties.iter().map(Tie::by_marks).collect::<Result<Vec<_>>>()?.concat())
    }

    pub(in crate::analysis) fn harmonic_contenders(&self, input: &str) -> Result<Contenders> {
        Ok(Space::new(self)?.contenders(input)?.0)
    }
}

impl<'a> Space<'a> {
    /// The contenders for `input`, and their points.
    pub(super) fn contenders(&self, input: &str) -> Result<(Contenders, Vec<Vec<Whole>>)> {
        let (source, Field { points, ties, ranked }) = (self.source, self.field(input)?);
        let (constraints, marks) = match self.keeps_weights() {
            true => self.columns(&points),
            false => (
                source.shared_constraints(),
                ties.iter().map(|own| own.violations.clone()).collect(),
            ),
        };
        let in_ot = Vec::from_iter(ranked.iter().flatten().map(|own| &own.violations));
        let conditions = winning_conditions(&in_ot, source.fixed(), &source.limits().monitor)?;
        let mut in_ot: IndexMap<_, _> = in_ot.into_iter().zip(conditions).collect();
        let mut contenders = Vec::new();
        for ((point, tie), violations) in points.iter().zip(ties).zip(marks) {
            let (forms, is_cut) = tie.pool.forms(source.form_limit())?;
            let (demand, solution) = self.winning(point, &points)?;
            let conditions = in_ot.swap_remove(&violations);
            contenders.push(Contender {
                weights: Some(self.weights(&solution, [&demand].into_iter())),
                in_ot: ranked.is_some().then_some(conditions.is_some()),
                conditions: conditions.unwrap_or_default(),
                ..Contender::new(violations, forms, is_cut)
            });
        }
        source.limits().monitor.advance(1);
        let (has_fixed_base, input) = (source.derives_base(input), source.tidy(input));
        Ok((Contenders { constraints, input, contenders, has_fixed_base }, points))
    }

    /// That a contender beats the others, and the least weights under which it does.
    fn winning<'p>(
        &'p self,
        own: &'p [Whole],
        all: &'p [Vec<Whole>],
    ) -> Result<(Demand<'p>, Solution)> {
        let demand = Demand::to_beat(own, all.iter().map(Vec::as_slice), &self.mark, 0);
        let solution = self.solve([&demand])?.expect("contenders win under some weights");
        Ok((demand, solution))
    }

    fn field(&self, input: &str) -> Result<Field<'a>> {
        self.find_field(input).map_err(|error| {
            if error.kind() != ErrorKind::Limit || self.source.is_listed() {
                return error;
            }
            let message = format!("/{}/ has too many contenders under weights", excerpt(input));
            let narrowing = match self.keeps_weights() {
                true => "name fewer constraints in --free",
                false => "give weights, and let only some of them vary, with --free \"A, B, C\"",
            };
            let limits = "--max-states, --max-memory and --max-results";
            Error::new(ErrorKind::Limit, message)
                .with_hint(format!("{narrowing}; or raise {limits}"))
        })
    }

    fn find_field(&self, input: &str) -> Result<Field<'a>> {
        let (source, pool) = (self.source, self.source.pool(input)?);
        if let (Pool::Generated(all), true) = (&pool, self.keeps_weights()) {
            let points = self.outright_by_search(all)?;
            let tie =
                |own: &Vec<Whole>| self.lightest(&pool, self.winning(own, &points)?.1.weights());
            let ties =
                points.iter().filter_map(|own| tie(own).transpose()).collect::<Result<_>>()?;
            return Ok(Field { points, ties, ranked: None });
        }
        // These are among ours, and where they are too many that is soon known.
        let ranked = (!self.keeps_weights()).then(|| source.contending(input, source.fixed()));
        let ranked = ranked.transpose()?;
        let (points, ties) = self.outright_in(&pool)?.into_iter().unzip();
        Ok(Field { points, ties, ranked })
    }
}
