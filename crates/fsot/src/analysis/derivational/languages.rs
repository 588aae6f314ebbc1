//! What whole derivations can end in, and the languages that they make.

use num_bigint::BigUint;
use rayon::prelude::*;

use super::check_ranked;
use super::regions::{Region, Regions};
use crate::analysis::condition::{Condition, stratify};
use crate::analysis::{Contender, Contenders, Language, Source, Typology};
use crate::base::IndexMap;
use crate::base::text::excerpt;
use crate::eval::passes::Course;
use crate::{Error, ErrorKind, Grammar, Result, Violations};

impl Source {
    /// The final forms of `input` under each ranking. Forms that no one list of conditions covers
    /// are a contender for each list.
    pub(in crate::analysis) fn derived_contenders(
        &self,
        grammar: &Grammar,
        input: &str,
    ) -> Result<Contenders> {
        check_ranked(grammar)?;
        let (regions, mut alike) = (Regions::new(self.fixed(), self.limits()), IndexMap::default());
        let courses = self.courses(input, Some(self.fixed()))?;
        for (at, course) in courses.iter().enumerate() {
            // Within one evaluation, candidates with other marks are other contenders.
            let outcome = match grammar.is_derivational() {
                true => (self.final_forms(course, input)?, 0),
                false => (
                    course.endings[0]
                        .optimum
                        .candidates
                        .forms(self.form_limit().saturating_add(1))?
                        .items,
                    at,
                ),
            };
            let (_, own): &mut (_, Vec<_>) =
                alike.entry(outcome).or_insert_with(|| (last_marks(course, grammar), Vec::new()));
            own.push(regions.region(course.conditions.iter().cloned())?);
        }
        let mut contenders = Vec::new();
        for ((mut forms, _), (violations, own)) in alike {
            let is_cut = forms.len() > self.form_limit();
            forms.truncate(self.form_limit());
            let contender = |Region { conditions, .. }| Contender {
                conditions,
                ..Contender::new(violations.clone(), forms.clone(), is_cut)
            };
            contenders.extend(regions.joined(own)?.into_iter().map(contender));
        }
        self.limits().monitor.advance(1);
        let (constraints, input) = (self.shared_constraints(), self.tidy(input));
        Ok(Contenders { has_fixed_base: self.derives_base(&input), constraints, input, contenders })
    }

    /// All the forms that a course ends in, shortest first.
    fn final_forms(&self, course: &Course, input: &str) -> Result<Vec<String>> {
        let (most, mut forms) = (self.limits().ties, Vec::new());
        for ending in &course.endings {
            let own = ending.optimum.candidates.forms(most)?;
            if own.is_cut {
                let message = format!(
                    "/{}/ has more than {most} tied forms under some ranking",
                    excerpt(input)
                );
                let hint =
                    "rank a constraint that tells them apart, or raise the limit with --max-ties";
                return Err(Error::new(ErrorKind::Input, message).with_hint(hint));
            }
            forms.extend(own.items);
        }
        forms.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        forms.dedup();
        Ok(forms)
    }

    /// The typology in which a language is its final forms.
    pub(in crate::analysis) fn derived_typology(
        &self,
        grammar: &Grammar,
        inputs: &[impl AsRef<str>],
    ) -> Result<Typology> {
        let mut typology = self.with_form_limit(usize::MAX).typology_by_contenders(inputs)?;
        let first_alike = |all: &Contenders| {
            let mut first = IndexMap::default();
            Vec::from_iter(
                (0..).zip(&all.contenders).map(|(at, own)| *first.entry(&own.forms).or_insert(at)),
            )
        };
        let firsts: Vec<Vec<usize>> = typology.inputs.iter().map(first_alike).collect();
        let mut alike: IndexMap<Vec<usize>, Vec<Region>> = IndexMap::default();
        for Language { winners, conditions, rankings, .. } in
            std::mem::take(&mut typology.languages)
        {
            let forms =
                winners.iter().zip(&firsts).map(|(&winner, firsts)| firsts[winner]).collect();
            alike.entry(forms).or_default().push(Region { conditions, rankings });
        }
        alike.sort_unstable_keys();
        let (regions, shuffles) = (Regions::new(self.fixed(), self.limits()), shuffles(grammar));
        let language = |(winners, own): (Vec<usize>, Vec<Region>)| {
            let rankings = own.iter().map(|region| &region.rankings).sum::<BigUint>() / &shuffles;
            let mut alternatives =
                Vec::from_iter(regions.joined(own)?.into_iter().map(|region| region.conditions));
            let conditions = alternatives.remove(0);
            Ok(Language {
                strata: self.strata_of(grammar, &conditions),
                conditions,
                alternatives,
                rankings,
                ..Language::new(winners)
            })
        };
        typology.languages =
            Vec::from_iter(alike).into_par_iter().map(language).collect::<Result<_>>()?;
        typology.rankings /= &shuffles;
        for contender in typology.inputs.iter_mut().flat_map(|input| &mut input.contenders) {
            contender.is_cut = contender.forms.len() > self.form_limit();
            contender.forms.truncate(self.form_limit());
        }
        Ok(typology)
    }

    /// Strata of constraints that meet consistent `conditions`, for one level after another.
    pub(super) fn strata_of(&self, grammar: &Grammar, conditions: &[Condition]) -> Vec<Vec<usize>> {
        let fixed = Condition::of_order(self.fixed());
        let all = stratify(conditions.iter().chain(&fixed), 0..self.constraints().len())
            .unwrap_or_default();
        grammar.columns().into_iter().flat_map(|level| within(&all, level)).collect()
    }
}

/// What is left of `strata` with just the constraints of one level.
pub(super) fn within(strata: &[Vec<usize>], level: std::ops::Range<usize>) -> Vec<Vec<usize>> {
    let own = |stratum: &Vec<usize>| {
        Vec::from_iter(stratum.iter().copied().filter(|c| level.contains(c)))
    };
    strata.iter().map(own).filter(|stratum| !stratum.is_empty()).collect()
}

/// In how many ways one ranking for each level can be shuffled into one ranking of all.
fn shuffles(grammar: &Grammar) -> BigUint {
    let orders = |count: usize| (1..=count).product::<BigUint>();
    let levels = grammar.columns();
    let each: BigUint = levels.iter().map(|level| orders(level.len())).product();
    orders(levels.iter().map(|level| level.len()).sum()) / each
}

/// The marks of the last evaluation at each level, on the way to a course's first ending.
fn last_marks(course: &Course, grammar: &Grammar) -> Violations {
    let (levels, ending) = (grammar.columns(), &course.endings[0]);
    let mut marks = vec![0; levels.last().map_or(0, |last| last.end)];
    let earlier =
        course.path(ending.visit).into_iter().map(|(at, own)| (at, own.winners[0].violations()));
    for (visit, own) in earlier.chain([(ending.visit, &ending.optimum.violations)]) {
        marks[levels[course.visits[visit].0.level].clone()].copy_from_slice(own);
    }
    marks.into_iter().collect()
}
