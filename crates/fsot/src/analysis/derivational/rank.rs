//! The search for rankings under which whole derivations end in the attested forms.
//!
//! Each way to derive a datum asks for some conditions, and one way must be chosen for each. Short
//! inputs come first: what their only ways ask for narrows the courses of the longer ones.

use super::check_ranked;
use super::languages::within;
use super::scored::{Scale, Scored};
use crate::analysis::attested::by_input;
use crate::analysis::condition::Condition;
use crate::analysis::demotion::{Demotion, Generality};
use crate::analysis::rank::Support;
use crate::analysis::search::{ByRanking, Method, minimal};
use crate::analysis::{Algorithm, Conflict, Datum, Inference, Pair, Source};
use crate::base::{IndexMap, IndexSet};
use crate::eval::passes::{Course, Walk};
use crate::{Grammar, Result};

/// One way to derive a datum.
struct Way {
    course: Course,
    /// The visits whose choices it needs.
    visits: Vec<usize>,
    conditions: Vec<Condition>,
}

/// A winner and a loser of one evaluation, before their rows are made.
struct Contest {
    input: String,
    rivals: Vec<Scored>,
}

/// A way for each datum, and whether some datum has others.
type Fit = (Vec<Way>, bool);

struct Ranker<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    data: &'a [Datum],
    walk: Walk<'a>,
}

impl Source {
    pub(in crate::analysis) fn derived_rank(
        &self,
        grammar: &Grammar,
        data: &[Datum],
        algorithm: Algorithm,
    ) -> Result<Inference> {
        check_ranked(grammar)?;
        let mut data = Vec::from_iter(IndexSet::from_iter(self.tidy_data(data)?));
        data.sort_by_key(|datum| datum.input.len());
        let mut inference = self.undecided(&data, algorithm);
        let names = grammar.strata().into_iter().map(str::to_owned);
        inference.levels = Some(names.zip(grammar.columns()).collect());
        self.with_passes(|passes| {
            let mut ranker = Ranker {
                source: self,
                grammar,
                data: &data,
                walk: Walk::new(passes, Some(self.fixed()))?,
            };
            match ranker.fit(&Vec::from_iter(0..data.len()))? {
                Ok(fit) => ranker.argue(fit, &mut inference),
                Err(suspects) => ranker.explain(suspects, &mut inference),
            }
        })?;
        Ok(inference)
    }
}

impl Way {
    /// Each condition that it needs, with the candidates that show it.
    fn contests(&self, grammar: &Grammar) -> Result<Vec<(Condition, Contest)>> {
        let (levels, mut contests) = (grammar.columns(), Vec::new());
        for &visit in &self.visits {
            let (evaluation, choice) = &self.course.visits[visit];
            let (choice, input) = (&evaluation.choices[*choice], self.course.shown_input(visit));
            let scored =
                |at: usize| Scored::new(&evaluation.optima[at], levels[evaluation.level].start);
            for (condition, rival) in &choice.conditions {
                let rivals = Scored::aligned(vec![scored(choice.optima.start)?, scored(*rival)?]);
                contests.push((condition.clone(), Contest { input: input.clone(), rivals }));
            }
        }
        Ok(contests)
    }
}

impl Contest {
    fn pair(&self, scale: &Scale) -> Pair {
        Pair {
            input: self.input.clone(),
            winner: scale.row(&self.rivals[0]),
            loser: scale.row(&self.rivals[1]),
        }
    }
}

impl Ranker<'_> {
    /// The ways to derive a datum under the rankings that meet the `assumed` conditions.
    fn ways(&mut self, datum: usize, assumed: &[Condition]) -> Result<Vec<Way>> {
        let Datum { input, form, .. } = &self.data[datum];
        let courses = self.walk.courses(input, assumed)?;
        self.source.limits().monitor.advance(1);
        if let Some(error) = courses[0].failure.as_ref().filter(|_| courses[0].visits.is_empty()) {
            return Err(error.clone());
        }
        // Winners that tie with those on the path matter only if they can make the input fail.
        let (can_fail, mut ways) =
            (courses.iter().any(|course| course.failure.is_some()), IndexMap::default());
        for course in courses {
            let Some(last) = course.ending_with(form)?.map(|(ending, _)| ending.visit) else {
                continue;
            };
            let visits = match can_fail {
                true => Vec::from_iter(0..course.visits.len()),
                false => course.path(last).into_iter().map(|step| step.0).chain([last]).collect(),
            };
            let needs =
                |&visit: &usize| &course.visits[visit].0.choices[course.visits[visit].1].conditions;
            let mut conditions =
                Vec::from_iter(visits.iter().flat_map(needs).map(|own| own.0.clone()));
            conditions.sort_unstable();
            conditions.dedup();
            ways.entry(conditions.clone()).or_insert(Way { course, visits, conditions });
        }
        Ok(ways.into_values().collect())
    }

    /// Ways to derive some data that one ranking allows; or a part of them that has none.
    fn fit(&mut self, data: &[usize]) -> Result<std::result::Result<Fit, Vec<usize>>> {
        let (mut assumed, mut all) = (IndexSet::default(), Vec::new());
        for (at, &datum) in data.iter().enumerate() {
            let ways = self.ways(datum, &Vec::from_iter(assumed.iter().cloned()))?;
            let Some((first, others)) = ways.split_first() else {
                return Ok(Err(data[..=at].to_vec()));
            };
            let is_needed = |own: &&Condition| {
                others.iter().all(|way| way.conditions.binary_search(own).is_ok())
            };
            assumed.extend(first.conditions.iter().filter(is_needed).cloned());
            all.push(ways);
        }
        let options =
            |ways: &Vec<Way>| Vec::from_iter(ways.iter().map(|way| way.conditions.clone()));
        let clauses = Vec::from_iter(all.iter().map(options));
        let Some(ranking) = self.solve(&clauses)? else { return Ok(Err(data.to_vec())) };
        let has_others = all.iter().any(|ways| ways.len() > 1);
        let holds = |way: &Way| way.conditions.iter().all(|condition| condition.holds(&ranking));
        Ok(Ok((
            all.into_iter().filter_map(|ways| ways.into_iter().find(holds)).collect(),
            has_others,
        )))
    }

    fn solve(&self, clauses: &[Vec<Vec<Condition>>]) -> Result<Option<Vec<usize>>> {
        ByRanking::new(self.source).solve(&Vec::from_iter(clauses.iter().map(Vec::as_slice)))
    }

    /// Fills in the strata, the arguments and the ties.
    fn argue(&mut self, (ways, has_others): Fit, inference: &mut Inference) -> Result<()> {
        let (source, mut contests) = (self.source, IndexMap::default());
        for way in &ways {
            for (condition, contest) in way.contests(self.grammar)? {
                contests.entry(condition).or_insert(contest);
            }
        }
        let counted =
            Scale::new(source.constraints(), contests.values().flat_map(|own| &own.rivals));
        let mut generality = Generality::new(source.constraints());
        contests
            .values()
            .flat_map(|own| &own.rivals)
            .for_each(|own| generality.see(&counted.row(own).violations));
        let fixed = Condition::of_order(source.fixed());
        let conditions = Vec::from_iter(fixed.iter().chain(contests.keys()).cloned());
        for level in self.grammar.columns() {
            let is_own = |own: &&Condition| own.lower.iter().any(|c| level.contains(&c));
            let own = Vec::from_iter(conditions.iter().filter(is_own).cloned());
            let strata = Demotion::new(source.constraints(), &own).strata(
                inference.algorithm,
                &generality,
                source.limits(),
            )?;
            inference.strata.extend(within(&strata, level));
        }
        let ties = self.ties(&inference.strata.concat())?;
        let scale = Scale::new(
            source.constraints(),
            contests.values().chain(&ties).flat_map(|own| &own.rivals),
        );
        let mut support: Support = fixed.into_iter().map(|condition| (condition, None)).collect();
        for (condition, contest) in contests {
            support.entry(condition).or_insert_with(|| Some(contest.pair(&scale)));
        }
        inference.arguments = source.arguments(&support, &inference.strata.concat())?;
        inference.ties = ties.iter().map(|tie| tie.pair(&scale)).collect();
        (inference.constraints, inference.has_hidden_structure) =
            (scale.constraints.into(), has_others);
        Ok(())
    }

    /// The attested forms that have an unattested one beside them under a total `ranking`.
    fn ties(&mut self, ranking: &[usize]) -> Result<Vec<Contest>> {
        let (levels, mut ties) = (self.grammar.columns(), Vec::new());
        let is_of_one_level =
            |pair: &&[usize]| levels.iter().any(|level| pair.iter().all(|c| level.contains(c)));
        let above = |pair: &[usize]| Condition {
            higher: [pair[0]].into_iter().collect(),
            lower: [pair[1]].into_iter().collect(),
        };
        let total = Vec::from_iter(ranking.windows(2).filter(is_of_one_level).map(above));
        let first = levels[levels.len() - 1].start;
        for (input, attested) in by_input(self.data) {
            let course = self.walk.courses(input, &total)?.swap_remove(0);
            let Some((own, _)) = course.ending_with(attested[0])? else { continue };
            let winner = Scored::new(&own.optimum, first)?.with_form(attested[0].to_owned());
            for (ending, form) in course.unattested(&attested, self.source.form_limit())? {
                let rivals =
                    vec![winner.clone(), Scored::new(&ending.optimum, first)?.with_form(form)];
                ties.push(Contest { input: input.to_owned(), rivals });
            }
        }
        Ok(ties)
    }

    /// Fills in a minimal conflict among the `suspects`. It has a proof if each has one way.
    fn explain(&mut self, suspects: Vec<usize>, inference: &mut Inference) -> Result<()> {
        let culprits = minimal(suspects, |some| Ok(self.fit(some)?.is_err()))?;
        let all =
            culprits.iter().map(|&datum| self.ways(datum, &[])).collect::<Result<Vec<_>>>()?;
        let mut contests = Vec::new();
        for way in all.iter().flatten().filter(|_| all.iter().all(|ways| ways.len() == 1)) {
            contests.extend(way.contests(self.grammar)?);
        }
        let is_proof = |some: &[usize]| {
            let conditions = some.iter().map(|&at| contests[at].0.clone()).collect();
            Ok(self.solve(&[vec![conditions]])?.is_none())
        };
        let proof = Vec::from_iter(
            minimal(Vec::from_iter(0..contests.len()), is_proof)?
                .into_iter()
                .map(|at| &contests[at].1),
        );
        let scale = Scale::new(self.source.constraints(), proof.iter().flat_map(|own| &own.rivals));
        let data = culprits.iter().map(|&datum| self.data[datum].clone()).collect();
        inference.conflict =
            Some(Conflict { data, pairs: proof.iter().map(|own| own.pair(&scale)).collect() });
        inference.constraints = scale.constraints.into();
        Ok(())
    }
}
