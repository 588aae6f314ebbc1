//! The factorial typology: every language that some ranking gives.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;
use rayon::prelude::*;

use super::basis::Columns;
use super::condition::{Condition, are_consistent, stratify};
use super::contenders::{Contender, Contenders};
use super::count::Counter;
use super::source::Source;
use crate::automata::bits::Bits;
use crate::eval::weighted::harmony;
use crate::{Constraint, Error, ErrorKind, Limits, Result, Theory, Weights};

/// The languages that the constraints predict for some inputs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Typology {
    /// The constraints that marks, conditions and strata refer to.
    pub constraints: Arc<[Constraint]>,
    /// The inputs, each with its contenders.
    pub inputs: Vec<Contenders>,
    /// The inputs that cannot be read or have no candidate, each with the reason.
    pub skipped: Vec<(String, Error)>,
    /// The languages, in the order of their winners.
    pub languages: Vec<Language>,
    /// The number of total rankings that fit the fixed rankings. Each gives one language.
    /// It is 0 where some constraints keep their weights.
    pub rankings: BigUint,
    pub(super) limits: Limits,
}

/// A winner for each input, all under one ranking.
///
/// Two languages differ in the marks of some winner. They may still look alike, where forms
/// hide structure. With steps or strata, a language is its final forms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Language {
    /// For each of [`Typology::inputs`], the index of the contender that wins.
    pub winners: Vec<usize>,
    /// Just those rankings give it that meet all of these and the fixed rankings.
    pub conditions: Vec<Condition>,
    /// With steps or strata, other derivations may end in the same forms. The rankings that meet
    /// all of any one of these then give it too.
    pub alternatives: Vec<Vec<Condition>>,
    /// Strata, highest first, that give it however each is ordered within.
    pub strata: Vec<Vec<usize>>,
    /// The number of total rankings that give it.
    pub rankings: BigUint,
    /// In Harmonic Grammar: weights under which just its winners win.
    pub weights: Option<Weights>,
    /// There, if all the weights may vary: whether some ranking gives it too. Unless one does, it
    /// has no conditions, strata or rankings.
    pub in_ot: Option<bool>,
}

impl Language {
    /// One that no ranking gives.
    pub(super) fn new(winners: Vec<usize>) -> Self {
        let (conditions, alternatives, strata, rankings) = Default::default();
        Self { winners, conditions, alternatives, strata, rankings, weights: None, in_ot: None }
    }

    /// Its conditions, then each of its alternatives.
    pub(crate) fn ways(&self) -> impl Iterator<Item = &Vec<Condition>> {
        std::iter::once(&self.conditions).chain(&self.alternatives)
    }
}

impl Typology {
    pub(super) fn new(
        source: &Source,
        inputs: Vec<Contenders>,
        skipped: Vec<(String, Error)>,
        languages: Vec<Language>,
    ) -> Self {
        let rankings = languages.iter().map(|language| &language.rankings).sum();
        let (constraints, limits) = (source.shared_constraints(), source.limits().clone());
        Self { constraints, inputs, skipped, languages, rankings, limits }
    }

    /// The index of the language that the ranking or weights of `source` give, where this is its
    /// typology. There is none if they leave a choice between contenders, or if a weight is 0.
    pub fn language_of(&self, source: &Source) -> Option<usize> {
        if source.theory() != Theory::Hg {
            let order = source.ranking()?.order();
            let holds = |way: &Vec<Condition>| way.iter().all(|own| own.follows_from(order));
            return self.languages.iter().position(|language| language.ways().any(holds));
        }
        let winner = |Contenders { constraints, contenders, .. }: &Contenders| {
            let weights = source.weighing().penalties(constraints).ok()?;
            let score = |own: &Contender| harmony(constraints, &weights, &own.violations);
            let scores = Vec::from_iter(contenders.iter().map(score));
            let best = scores.iter().max().filter(|_| !weights.contains(&0.into()))?;
            let mut winners = (0..scores.len()).filter(|&at| scores[at] == *best);
            winners.next().filter(|_| winners.next().is_none())
        };
        let winners: Vec<_> = self.inputs.iter().map(winner).collect::<Option<_>>()?;
        self.languages.iter().position(|language| language.winners == winners)
    }
}

/// A language as far as the first few inputs go.
struct Prefix {
    winners: Vec<usize>,
    /// Includes the fixed rankings.
    basis: Vec<Condition>,
    /// For each constraint, those that the basis puts below it. This alone rules out most
    /// contenders, and quickly.
    below: Vec<Bits>,
}

impl Source {
    /// Every language over `inputs`: under some ranking, or in Harmonic Grammar under some positive
    /// weights. The monitor advances by two for each input.
    pub fn typology(&self, inputs: &[impl AsRef<str>]) -> Result<Typology> {
        match self.theory() {
            Theory::Ot => {}
            Theory::Hg => return self.harmonic_typology(inputs),
            theory => {
                let cause = format!(
                    "`{theory}` gives forms probabilities, so its languages cannot be listed"
                );
                let sure = if theory.is_harmonic() { Theory::Hg } else { Theory::Ot };
                let hint = format!("for the languages without variation, add --theory {sure}");
                return Err(Error::new(ErrorKind::Usage, cause).with_hint(hint));
            }
        }
        match self.grammar().filter(|grammar| grammar.is_derivational()) {
            Some(grammar) => self.derived_typology(grammar, inputs),
            None => self.typology_by_contenders(inputs),
        }
    }

    /// The languages that differ in the contender of some input.
    pub(super) fn typology_by_contenders(&self, inputs: &[impl AsRef<str>]) -> Result<Typology> {
        let (inputs, skipped) = self.for_each_input(inputs, "contenders", |input| {
            self.contenders(input).map(|found| (found.contenders.len(), found))
        })?;
        let languages = self.ranked_languages(&inputs, || self.limits().monitor.advance(1))?;
        Ok(Typology::new(self, inputs, skipped, languages))
    }

    /// The languages that rankings make of the contenders. Calls `advance` after each input.
    pub(super) fn ranked_languages(
        &self,
        inputs: &[Contenders],
        advance: impl Fn(),
    ) -> Result<Vec<Language>> {
        let (limits, count) = (self.limits(), self.constraints().len());
        let fixed = Condition::of_order(self.fixed());
        let mut prefixes = vec![Prefix::new(Vec::new(), &fixed, count, limits)?];
        let bytes = inputs.len() * size_of::<usize>() + count * size_of::<Bits>();
        for input in inputs {
            let total = AtomicUsize::new(0);
            let needs = Vec::from_iter(input.contenders.iter().map(needs));
            let extend = |prefix: Prefix| {
                let longer = prefix.extend(input, &needs, limits)?;
                let total = total.fetch_add(longer.len(), Relaxed) + longer.len();
                limits.check_results(total, "languages")?;
                limits.check(0, total.saturating_mul(bytes))?;
                Ok(longer)
            };
            let longer: Result<Vec<_>> = prefixes.into_par_iter().map(extend).collect();
            prefixes = longer?.into_iter().flatten().collect();
            advance();
        }
        let counter = Counter::new(count, limits);
        let finish = |Prefix { winners, basis, .. }| {
            Ok(Language {
                conditions: basis.iter().filter_map(|c| c.beyond(self.fixed())).collect(),
                strata: stratify(basis.iter(), 0..count).unwrap_or_default(),
                rankings: counter.count(basis.iter())?,
                ..Language::new(winners)
            })
        };
        prefixes.into_par_iter().map(finish).collect()
    }
}

/// A contender's conditions, with one lower constraint each.
type Needs<'a> = Vec<(&'a Bits, usize)>;

fn needs(contender: &Contender) -> Needs<'_> {
    let conditions = contender.conditions.iter();
    conditions.flat_map(|c| c.lower.iter().map(move |low| (&c.higher, low))).collect()
}

impl Prefix {
    fn new(winners: Vec<usize>, rows: &[Condition], count: usize, limits: &Limits) -> Result<Self> {
        let basis = Columns::new(rows, count).basis(&limits.monitor)?;
        let columns = Columns::new(&basis, count);
        let below = (0..count).map(|c| columns.below(&Bits::from_iter([c]))).collect();
        Ok(Self { winners, basis, below })
    }

    /// One longer prefix for each contender for `input` that can win with the winners so far.
    fn extend(
        mut self,
        input: &Contenders,
        needs: &[Needs<'_>],
        limits: &Limits,
    ) -> Result<Vec<Self>> {
        let both = |index: usize| self.basis.iter().chain(&input.contenders[index].conditions);
        let is_reversed = |&(higher, low): &(&Bits, usize)| higher.is_subset(&self.below[low]);
        let can_win = |&index: &usize| {
            input.contenders[index].in_ot != Some(false)
                && !needs[index].iter().any(is_reversed)
                && are_consistent(both(index))
        };
        let possible: Vec<_> = (0..input.contenders.len()).filter(can_win).collect();
        if let [only] = possible[..] {
            // Something wins under every ranking, so its conditions are entailed already.
            self.winners.push(only);
            return Ok(vec![self]);
        }
        let branch = |index: usize| {
            let rows: Vec<_> = both(index).cloned().collect();
            Self::new([&self.winners[..], &[index]].concat(), &rows, self.below.len(), limits)
        };
        possible.into_iter().map(branch).collect()
    }
}
