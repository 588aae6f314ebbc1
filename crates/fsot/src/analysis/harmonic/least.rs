//! The least weights under which attested forms beat all their rivals.
//!
//! As for a ranking, each guess is tried on the data, and its wrong winners constrain the next.
//! Where a form has several readings, branch and bound chooses among them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::exact::ExactWeights;
use super::program::{Demand, Solution};
use super::space::Space;
use super::whole::Whole;
use crate::Result;
use crate::analysis::attested::by_input;
use crate::analysis::pool::{Pool, Tie, row};
use crate::analysis::search::{Clause, Method, Search};
use crate::analysis::{Conflict, Datum, Row, Source};
use crate::base::{IndexMap, IndexSet};

/// What one linear program counts for against the limit on states: in the search for any weights,
/// and in that for less, which may give up.
const STATES_PER_PROGRAM: usize = 20;
const STATES_PER_IMPROVEMENT: usize = 100;
/// How many data a branch is chosen from.
const MAX_TRIED: usize = 6;

/// Weights that derive some data.
pub(in crate::analysis) struct LeastWeights {
    pub(in crate::analysis) weights: ExactWeights,
    /// False if the search over hidden structure gave up, so that less may do.
    pub(in crate::analysis) is_least: bool,
}

struct Weigher<'a> {
    space: Space<'a>,
    attested: IndexMap<&'a str, Vec<&'a str>>,
    /// How many more programs may be solved for the sake of less weight.
    patience: AtomicUsize,
    /// Whether the last guess is known to be the least for what was known.
    is_least: AtomicBool,
}

struct Guess {
    solution: Solution,
    /// Its fractions.
    weights: Vec<Whole>,
    denominator: Whole,
}

/// That a reading costs less than a loser by the margin.
#[derive(Clone)]
struct Need {
    reading: Vec<Whole>,
    loser: Vec<Whole>,
    margin: Whole,
}

impl Source {
    /// The weights of least sum, each at least 1, under which each attested form beats every other
    /// form by at least 1; or data that no weights derive together.
    ///
    /// Several forms for one input must tie. A grammar's form may tie with one of just the same
    /// marks. A constraint outweighs by at least 1 those that are fixed below it.
    pub(in crate::analysis) fn least_weights(
        &self,
        data: &[Datum],
    ) -> Result<std::result::Result<LeastWeights, Conflict>> {
        let data = Vec::from_iter(IndexSet::from_iter(self.tidy_data(data)?));
        let (space, attested) = (Space::whole(self)?, by_input(&data));
        let weigher = Weigher { space, attested, patience: 0.into(), is_least: false.into() };
        let mut search = Search::by(weigher, self, &data);
        if let Err(conflict) = search.readings()? {
            return Ok(Err(conflict));
        }
        let mut best = search.guess.take().expect("a search that succeeds has a guess");
        if !search.method.is_least.load(Relaxed) {
            search.method.patience.store(self.limits().states / STATES_PER_IMPROVEMENT, Relaxed);
            search.readings()?.ok();
            let is_less = |new: &Guess| new.solution.compare_sums(&best.solution).is_le();
            best = search.guess.take().filter(is_less).unwrap_or(best);
        }
        let weights = ExactWeights { numerators: best.weights, denominator: best.denominator };
        Ok(Ok(LeastWeights { weights, is_least: search.method.is_least.load(Relaxed) }))
    }
}

impl Method for Weigher<'_> {
    type Guess = Guess;
    type Need = Need;

    fn derive(&self, datum: &Datum, guess: &Guess) -> Result<std::result::Result<Row, Row>> {
        let (space, all) = (&self.space, self.space.source.pool(&datum.input)?);
        let lightest = |pool| space.lightest(pool, &guess.weights);
        let cost = |tie: &Tie<'_>| space.cost(&tie.violations, &guess.weights);
        let loser = |tie: &Tie<'_>, frequency| Ok(Err(Row { frequency, ..tie.any_row()? }));
        space.source.limits().monitor.advance(1);
        let readings = all.with_form(&datum.form)?;
        let Some(own) = lightest(&readings)? else {
            return loser(&lightest(&all)?.expect("an input has candidates"), 0.0);
        };
        let mut rest = all.without(&readings)?;
        for &form in self.attested[&*datum.input].iter().filter(|&&form| form != datum.form) {
            let variant = all.with_form(form)?;
            match space.lightest(&variant, &guess.weights)? {
                Some(rival) if cost(&rival) < cost(&own) => return loser(&rival, 1.0),
                _ => rest = rest.without(&variant)?,
            }
        }
        let enough = &cost(&own) + &(&space.mark * &guess.denominator);
        while let Some(rival) =
            space.lightest(&rest, &guess.weights)?.filter(|rival| cost(rival) < enough)
        {
            if space.source.is_listed() || cost(&rival) != cost(&own) {
                return loser(&rival, 0.0);
            }
            let best = own.by_marks()?;
            let differs = |marks: &[u64]| best.iter().all(|reading| *reading.violations != *marks);
            let first = rival.any_row()?;
            if differs(&first.violations) {
                return Ok(Err(first));
            } else if let Some(rival) =
                rival.by_marks()?.iter().find(|own| differs(&own.violations))
            {
                return loser(rival, 0.0);
            }
            rest = rest.without(&rival.pool)?;
        }
        Ok(Ok(row(&datum.form, &own.violations)))
    }

    fn readings(&self, own: &Pool<'_>) -> Result<Vec<Row>> {
        self.space.outright_in(own)?.values().map(Tie::example).collect()
    }

    fn need(&self, reading: &Row, loser: &Row) -> Need {
        let is_twin = !self.space.source.is_listed() && reading.violations == loser.violations;
        let may_tie = is_twin || loser.frequency > 0.0;
        Need {
            reading: self.space.point(&reading.violations),
            loser: self.space.point(&loser.violations),
            margin: if may_tie { Whole::ZERO } else { self.space.mark.clone() },
        }
    }

    fn solve(&self, clauses: &[Clause<'_, Need>]) -> Result<Option<Guess>> {
        // If a reading must also be the best of its form, no weights are in two branches.
        let (mut choices, level) = (choices(clauses), Whole::ZERO);
        for choice in &mut choices {
            let readings = Vec::from_iter(choice.iter().map(|option| (option.own, &level)));
            if readings.len() > 1 {
                choice.iter_mut().for_each(|option| option.rivals.extend(&readings));
            }
        }
        Ok(self.branch_and_bound(&choices)?.map(|solution| {
            let (weights, denominator) = solution.fractions();
            Guess { solution, weights, denominator }
        }))
    }

    fn is_possible(&self, clauses: &[Clause<'_, Need>]) -> Result<bool> {
        Ok(self.branch_and_bound(&choices(clauses))?.is_some())
    }
}

/// For each clause that asks for anything, what each of its options demands.
fn choices<'a>(clauses: &[Clause<'a, Need>]) -> Vec<Vec<Demand<'a>>> {
    let demand = |needs: &'a Vec<Need>| {
        let rivals = needs.iter().map(|need| (&need.loser[..], &need.margin)).collect();
        Some(Demand { own: &needs.first()?.reading, rivals, number: 0 })
    };
    clauses.iter().filter_map(|clause| clause.iter().map(demand).collect()).collect()
}

impl Weigher<'_> {
    /// Weights that meet one demand of each choice: the least, if our patience lasts.
    fn branch_and_bound(&self, choices: &[Vec<Demand<'_>>]) -> Result<Option<Solution>> {
        let (limits, fixed) = (self.space.source.limits(), self.space.fixed());
        let (forced, open): (Vec<_>, Vec<_>) = choices.iter().partition(|choice| choice.len() == 1);
        let forced = Vec::from_iter(forced.into_iter().flatten());
        let mut untried =
            Vec::from_iter(self.space.solve(forced.clone())?.map(|root| (root, Vec::new())));
        let (mut best, mut programs) = (None::<Solution>, 0);
        let improves = |new: &Solution, best: &Option<Solution>| {
            best.as_ref().is_none_or(|best| new.compare_sums(best).is_lt())
        };
        while let Some((solution, chosen)) = untried.pop() {
            if !improves(&solution, &best) {
                continue;
            } else if best.is_some() && self.patience.load(Relaxed) == 0 {
                self.is_least.store(false, Relaxed);
                return Ok(best);
            }
            let unmet = open.iter().filter(|choice| !choice.iter().any(|own| solution.meets(own)));
            let mut fewest = None::<Vec<(Solution, &Demand<'_>)>>;
            for choice in unmet.take(MAX_TRIED) {
                let mut branches = Vec::new();
                for own in *choice {
                    let all = [own].into_iter().chain(chosen.iter().rev().copied());
                    let all = all.chain(forced.iter().copied()).chain(&fixed);
                    let found = solution.clone().meeting(all, &limits.monitor)?.ok();
                    branches.extend(found.filter(|new| improves(new, &best)).map(|new| (new, own)));
                }
                programs += choice.len();
                self.patience
                    .store(self.patience.load(Relaxed).saturating_sub(choice.len()), Relaxed);
                limits.check(STATES_PER_PROGRAM.saturating_mul(programs), 0)?;
                if fewest.as_ref().is_none_or(|fewest| branches.len() < fewest.len())
                    && fewest.insert(branches).len() < 2
                {
                    break;
                }
            }
            let Some(mut branches) = fewest else {
                best = Some(solution);
                continue;
            };
            branches.sort_by(|(a, _), (b, _)| b.compare_sums(a));
            untried.extend(
                branches.into_iter().map(|(new, own)| (new, [&chosen[..], &[own]].concat())),
            );
        }
        self.is_least.store(true, Relaxed);
        Ok(best)
    }
}
