//! Where candidates come from: a grammar or a list of tableaux.

mod searches;
mod strata;
mod theory;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::attested::Datum;
use super::generated::Generated;
use super::listed::Listed;
use super::tableau::Tableaux;
use crate::base::IndexMap;
use crate::base::ranking::{named_places, unknown_constraint};
use crate::base::text::clean;
use crate::eval::input::derives_base;
use crate::{
    Constraint, ConstraintKind, Error, ErrorKind, Grammar, Limits, Order, Ranking, Result,
};

use strata::Naming;

const DEFAULT_FORM_LIMIT: usize = 100;

/// Constraints, and candidates for inputs. Every analysis is one of its methods.
///
/// Clones are cheap.
#[derive(Clone, Debug)]
pub struct Source {
    origin: Origin,
    constraints: Arc<[Constraint]>,
    fixed: Order,
    limits: Limits,
    form_limit: usize,
    lists_whole_ties: bool,
    /// The forms that [`Source::select`] shows as attested, by input.
    attested: Arc<IndexMap<String, Vec<String>>>,
    /// The constraints whose weights may vary, if the others keep theirs.
    free: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
enum Origin {
    Listed(Arc<Listed>),
    Generated(Arc<Generated>),
}

type Skipped = Vec<(String, Error)>;

impl Source {
    /// All the candidates of `grammar`, with its constraints, ranking and limits.
    ///
    /// With strata, the constraints are those of each in turn, named as in `Word:Max`.
    pub fn from_grammar(grammar: &Grammar) -> Self {
        Self {
            origin: Origin::Generated(Arc::new(Generated::new(grammar.clone()))),
            constraints: grammar.all_constraints().into(),
            fixed: Order::side_by_side(grammar.levels().iter().map(Grammar::fixed)),
            limits: grammar.limits().clone(),
            form_limit: DEFAULT_FORM_LIMIT,
            lists_whole_ties: false,
            attested: Arc::default(),
            free: None,
        }
    }

    /// The candidates that `tableaux` list. If they have a ranking, the constraints follow it.
    ///
    /// A second tableau for an input `x` is known as `x (2)`.
    pub fn from_tableaux(tableaux: Tableaux) -> Result<Self> {
        Ok(Self::listed(Listed::new(tableaux)?, Limits::default()))
    }

    fn listed(listed: Listed, limits: Limits) -> Self {
        let Tableaux { constraints, fixed, .. } = listed.tableaux();
        let (constraints, fixed) = (constraints.as_slice().into(), fixed.clone());
        let origin = Origin::Listed(Arc::new(listed));
        Self {
            origin,
            constraints,
            fixed,
            limits,
            form_limit: DEFAULT_FORM_LIMIT,
            lists_whole_ties: false,
            attested: Arc::default(),
            free: None,
        }
    }

    /// The same candidates under another ranking, written as for [`Ranking::parse`].
    ///
    /// The constraints are renumbered to follow it, and those that it omits are dropped.
    pub fn with_ranking(&self, ranking: &str) -> Result<Self> {
        self.continued_by(match &self.origin {
            Origin::Listed(listed) => {
                Self::listed(listed.with_ranking(ranking)?, self.limits.clone())
            }
            Origin::Generated(own) => Self::from_grammar(&own.grammar.with_ranking(ranking)?),
        })
    }

    /// `ranked`, which has our candidates, with our other settings too.
    fn continued_by(&self, mut ranked: Self) -> Result<Self> {
        (ranked.lists_whole_ties, ranked.free) = (self.lists_whole_ties, self.free.clone());
        (ranked.form_limit, ranked.attested) = (self.form_limit, Arc::clone(&self.attested));
        let places: Vec<_> = self.constraints.iter().map(|c| ranked.position(&c.name)).collect();
        for (constraint, &place) in self.constraints.iter().zip(&places) {
            if let Some(place) = place {
                Arc::make_mut(&mut ranked.constraints)[place].kind = constraint.kind;
            }
        }
        ranked.fix(&self.fixed, &places)
    }

    /// Fixes more rankings in advance, such as `A >> B; C >> D, E`.
    ///
    /// Here `...` stands for the other constraints, unranked: `... >> A` puts A at the bottom.
    /// With strata, `A >> B` holds in each that has both, and `Word:A >> Word:B` in one.
    pub fn with_fixed(&self, rankings: &str) -> Result<Self> {
        let Naming { names, places } = self.naming(rankings);
        let ranking = Ranking::parse_unranked_rest(rankings, &names)?;
        let find = |name: &String| {
            names.iter().position(|own| own == name).ok_or_else(|| unknown_constraint(name, &names))
        };
        let named = ranking.names().iter().map(find).collect::<Result<Vec<_>>>()?;
        places.iter().try_fold(self.clone(), |fixed, places| {
            fixed.fix(ranking.order(), &Vec::from_iter(named.iter().map(|&name| places[name])))
        })
    }

    /// Lets just the constraints in a list such as `Max, Dep` take any place in the ranking. The
    /// others are fixed in the order that they have; or, if the theory sums weights and has some,
    /// they keep their weights.
    pub fn with_free(&self, names: &str) -> Result<Self> {
        let naming = self.naming(names);
        let named = named_places(names, &naming.names)?;
        let free = Vec::from_iter(
            naming.places.iter().flat_map(|own| named.iter().filter_map(|&name| own[name])),
        );
        if self.theory().is_harmonic() && self.weights().is_some() {
            let free = Some(free.iter().map(|&c| self.constraints[c].name.clone()).collect());
            return Ok(Self { free, ..self.clone() });
        }
        let places = (0..self.constraints.len()).map(|c| (!free.contains(&c)).then_some(c));
        self.clone().fix(&self.order(), &Vec::from_iter(places))
    }

    /// Gives the tableaux of [`select`](Self::select) a row for each of these forms, marked as
    /// attested. An input fails if no candidate has its form.
    #[must_use]
    pub fn with_attested(&self, data: &[Datum]) -> Self {
        let mut attested: IndexMap<_, Vec<_>> = IndexMap::default();
        for Datum { input, form, .. } in data {
            attested.entry(self.tidy(input)).or_default().push(clean(form).trim().to_owned());
        }
        Self { attested: Arc::new(attested), ..self.clone() }
    }

    /// Makes just these constraints faithfulness constraints, for the biased algorithms.
    pub fn with_faithfulness(&self, names: &[impl AsRef<str>]) -> Result<Self> {
        let mut constraints = self.constraints.to_vec();
        constraints.iter_mut().for_each(|constraint| constraint.kind = ConstraintKind::Markedness);
        for name in names {
            let name = clean(name.as_ref());
            let place =
                self.position(&name).ok_or_else(|| unknown_constraint(&name, &self.names()))?;
            constraints[place].kind = ConstraintKind::Faithfulness;
        }
        Ok(Self { constraints: constraints.into(), ..self.clone() })
    }

    /// The same source with other limits, and their monitor.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        let origin = match self.grammar() {
            Some(grammar) => Self::from_grammar(&grammar.with_limits(limits.clone())).origin,
            None => self.origin.clone(),
        };
        Self { origin, limits, ..self.clone() }
    }

    /// Lists at most `limit` forms (at least one; by default 100) of candidates that tie.
    #[must_use]
    pub fn with_form_limit(&self, limit: usize) -> Self {
        Self { form_limit: limit.max(1), lists_whole_ties: false, ..self.clone() }
    }

    /// Lets [`select`](Self::select) give a row to every form that ties, as a file for another tool
    /// needs. The form limit still cuts a tie that is infinite or passes the limit on results.
    #[must_use]
    pub fn with_whole_ties(&self) -> Self {
        Self { lists_whole_ties: true, ..self.clone() }
    }

    /// The constraints. All marks, conditions and strata are in this order.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The ranking. Tableaux that have none are ranked from left to right.
    pub fn ranking(&self) -> Option<&Ranking> {
        match &self.origin {
            Origin::Listed(listed) => listed.tableaux().ranking.as_ref(),
            Origin::Generated(own) => own.ranking.as_ref().or(Some(own.grammar.ranking())),
        }
    }

    /// The rankings that hold in every language.
    pub fn fixed(&self) -> &Order {
        &self.fixed
    }

    /// The limits on each analysis.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The tableaux, if the candidates are listed.
    pub fn tableaux(&self) -> Option<&Tableaux> {
        match &self.origin {
            Origin::Listed(listed) => Some(listed.tableaux()),
            Origin::Generated(_) => None,
        }
    }

    /// The grammar, if the candidates are generated.
    pub fn grammar(&self) -> Option<&Grammar> {
        match &self.origin {
            Origin::Listed(_) => None,
            Origin::Generated(own) => Some(&own.grammar),
        }
    }

    /// The inputs of the tableaux. A grammar has none of its own.
    pub fn inputs(&self) -> Vec<String> {
        let tableaux = self.tableaux().into_iter().flat_map(|file| &file.tableaux);
        tableaux.map(|tableau| tableau.input.clone()).collect()
    }

    /// Adds `order` to the fixed rankings. Its constraints are ours at `places`.
    fn fix(mut self, order: &Order, places: &[Option<usize>]) -> Result<Self> {
        for (low, high) in dominations(order, places) {
            if !self.fixed.insert(high, low) {
                let (high, low) = (&self.constraints[high].name, &self.constraints[low].name);
                let message = format!("`{high}` is fixed both above and below `{low}`");
                return Err(Error::new(ErrorKind::Usage, message)
                    .with_hint("remove one of the two rankings"));
            }
        }
        Ok(self)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.constraints.iter().position(|constraint| constraint.name == name)
    }

    fn names(&self) -> Vec<String> {
        self.constraints.iter().map(|constraint| constraint.name.clone()).collect()
    }

    pub(super) fn shared_constraints(&self) -> Arc<[Constraint]> {
        Arc::clone(&self.constraints)
    }

    pub(super) fn lists_whole_ties(&self) -> bool {
        self.lists_whole_ties
    }

    /// Whether a constraint keeps its weight where those of others vary.
    pub(super) fn keeps_weight(&self, constraint: usize) -> bool {
        self.free.as_ref().is_some_and(|free| !free.contains(&self.constraints[constraint].name))
    }

    pub(super) fn form_limit(&self) -> usize {
        self.form_limit
    }

    pub(super) fn is_listed(&self) -> bool {
        self.tableaux().is_some()
    }

    /// The order of [`ranking`](Self::ranking).
    pub(super) fn order(&self) -> Order {
        let left_to_right = || {
            let mut order = self.fixed.clone();
            let acyclic = self.fixed.linear().windows(2).all(|pair| order.insert(pair[0], pair[1]));
            assert!(acyclic);
            order
        };
        self.ranking().map_or_else(left_to_right, |ranking| ranking.order().clone())
    }

    /// `input` as results show it.
    pub(super) fn tidy(&self, input: &str) -> String {
        match &self.origin {
            Origin::Listed(listed) => {
                listed.find(input).map_or(input, |found| &found.input).to_owned()
            }
            Origin::Generated(own) => crate::eval::input::tidy(&own.grammar, input).into_owned(),
        }
    }

    /// Whether `input` has a base that is derived under our own ranking, whatever is searched.
    pub(super) fn derives_base(&self, input: &str) -> bool {
        self.grammar().is_some_and(|grammar| derives_base(grammar, input))
    }

    /// Does `work`, which returns a number of results and a value, for each distinct input.
    /// Inputs that fail are set apart, unless all do.
    pub(super) fn for_each_input<T: Send>(
        &self,
        inputs: &[impl AsRef<str>],
        results: &str,
        work: impl Fn(&str) -> Result<(usize, T)> + Sync,
    ) -> Result<(Vec<T>, Skipped)> {
        let distinct: IndexMap<_, _> =
            inputs.iter().map(|input| (self.tidy(input.as_ref()), input.as_ref())).collect();
        let inputs = Vec::from_iter(distinct.into_values());
        self.limits.check_results(inputs.len(), "inputs")?;
        let total = AtomicUsize::new(0);
        let each = inputs.par_iter().map(|input| {
            let outcome = input_failure(work(input))?;
            let count = outcome.as_ref().map_or(0, |&(count, _)| count);
            self.limits.check_results(total.fetch_add(count, Relaxed) + count, results)?;
            Ok(outcome)
        });
        let (mut found, mut skipped) = (Vec::new(), Vec::new());
        for (&input, outcome) in inputs.iter().zip(each.collect::<Result<Vec<_>>>()?) {
            match outcome {
                Ok((_, value)) => found.push(value),
                Err(error) => skipped.push((input.to_owned(), error)),
            }
        }
        if found.is_empty() {
            let none =
                Error::new(ErrorKind::Usage, "there is no input").with_hint("name one or more");
            return Err(skipped.into_iter().next().map_or(none, |(_, error)| error));
        }
        Ok((found, skipped))
    }
}

/// The pairs (low, high) of `order`, with its constraints moved to `places`.
pub(super) fn dominations(order: &Order, places: &[Option<usize>]) -> Vec<(usize, usize)> {
    let pairs =
        (0..places.len()).flat_map(|low| order.above(low).iter().map(move |&high| (low, high)));
    pairs.filter_map(|(low, high)| places[low].zip(places[high])).filter(|(a, b)| a != b).collect()
}

pub(super) fn no_candidate(input: &str) -> Error {
    Error::new(ErrorKind::Input, format!("`{input}` has no candidate")).with_hint("add one")
}

/// Sets apart the failure of one input, after which the others go on, from a failure of all.
pub(super) fn input_failure<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error) if error.kind() != ErrorKind::Input => Err(error),
        result => Ok(result),
    }
}
