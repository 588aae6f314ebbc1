//! Following the winners of one evaluation after another.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Passes;
use super::evaluation::{Evaluation, Move};
use super::plan::{self, Task};
use crate::base::text::excerpt;
use crate::base::{IndexMap, IndexSet};
use crate::eval::condition::{Condition, are_consistent};
use crate::eval::input::Input;
use crate::{Error, ErrorKind, Grammar, Optimum, Order, Result};

/// How many forms of a derivation that fails are shown.
const SHOWN: usize = 8;
/// About the bytes that an evaluation keeps for each byte of its input.
const BYTES_KEPT: usize = 64;

/// Derivations under the grammar's own rankings, or under all that fit some order.
pub(crate) struct Walk<'a> {
    passes: &'a mut Passes,
    /// For each level, unless it has its own ranking.
    orders: Option<Vec<Order>>,
    /// What all the rankings meet, once it is needed.
    given: Option<Vec<Condition>>,
    known: FxHashMap<(usize, Arc<str>), Result<Arc<Evaluation>>>,
    bytes: usize,
}

/// An input's whole derivation under the rankings that meet some conditions.
#[derive(Clone, Default)]
pub(crate) struct Course {
    pub(crate) conditions: Vec<Condition>,
    /// By task, and then in the order in which they are met: each is reached by the fewest changes.
    places: IndexMap<Place, Option<Link>>,
    /// For each of the places so far, its evaluation and the choice that is made there.
    pub(crate) visits: Vec<(Arc<Evaluation>, usize)>,
    pub(crate) endings: Vec<Ending>,
    /// Why it has no winners, if it has none.
    pub(crate) failure: Option<Error>,
}

/// Winners of a whole derivation.
#[derive(Clone)]
pub(crate) struct Ending {
    pub(crate) visit: usize,
    pub(crate) optimum: Optimum,
}

/// A point in a derivation: a task, the results that wait for later tasks, and its current input.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    task: usize,
    results: Vec<Arc<str>>,
    input: Arc<str>,
}

/// How a place was first reached.
#[derive(Clone, Copy)]
struct Link {
    visit: usize,
    optimum: usize,
    taken: usize,
    /// The changes that its task has made by then.
    changes: usize,
}

/// An input and the tasks for it.
struct Job<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    tasks: Vec<Task>,
}

impl<'a> Walk<'a> {
    /// `order` is over the constraints of all the levels, one level after another.
    pub(crate) fn new(passes: &'a mut Passes, order: Option<&Order>) -> Result<Self> {
        if passes.levels.iter().any(|level| level.grammar.theory().is_probabilistic()) {
            passes.grammar.check_one_pass("probabilities")?;
        }
        let of_levels = |order: &Order| {
            let own = |level: &super::Level| order.among(&Vec::from_iter(level.columns.clone()));
            passes.levels.iter().map(own).collect()
        };
        let (orders, given) = (order.map(of_levels), order.map(Condition::of_order));
        Ok(Self { passes, orders, given, known: FxHashMap::default(), bytes: 0 })
    }

    /// The derivations of a tidy input under the rankings that meet the `assumed` conditions. Each
    /// of those rankings meets the conditions of just one.
    pub(crate) fn courses(&mut self, input: &str, assumed: &[Condition]) -> Result<Vec<Course>> {
        let grammar = &self.passes.grammar.clone();
        let job = Job { grammar, input, tasks: plan::tasks(grammar, input)? };
        let mut start = Course::default();
        start.places.insert(job.place(0, Vec::new()), None);
        let (mut open, mut done) = (vec![start], Vec::new());
        while let Some(mut course) = open.pop() {
            let next =
                course.places.get_index(course.visits.len()).filter(|_| course.failure.is_none());
            let Some((place, _)) = next else {
                if course.endings.is_empty() && course.failure.is_none() {
                    course.failure = Some(course.circle(&job));
                }
                done.push(course);
                grammar.limits().check_results(done.len(), "derivations")?;
                continue;
            };
            let evaluation = match self.evaluation(job.tasks[place.task].level, &place.input) {
                Ok(evaluation) => evaluation,
                Err(error) => {
                    let error = if course.visits.is_empty() && *place.input == *input {
                        error
                    } else {
                        job.locate(error, place)
                    };
                    open.push(course.failing(error)?);
                    continue;
                }
            };
            let possible = self.possible(&evaluation, &course.conditions, assumed);
            // Where only one can be made, its conditions follow from the others.
            let is_open = possible.len() > 1;
            for (choice, mut course) in
                possible.iter().rev().zip(std::iter::repeat_n(course, possible.len()))
            {
                let conditions = evaluation.choices[*choice].conditions.iter().filter(|_| is_open);
                course.conditions.extend(conditions.map(|(condition, _)| condition.clone()));
                course.visits.push((Arc::clone(&evaluation), *choice));
                open.push(match course.follow(&job) {
                    Ok(()) => course,
                    Err(error) => course.failing(error)?,
                });
            }
        }
        Ok(done)
    }

    fn evaluation(&mut self, level: usize, input: &Arc<str>) -> Result<Arc<Evaluation>> {
        self.passes.grammar.limits().check(0, self.bytes)?;
        let (passes, orders, bytes) = (&mut *self.passes, &self.orders, &mut self.bytes);
        let known = self.known.entry((level, Arc::clone(input))).or_insert_with(|| {
            let order = orders.as_ref().map(|orders| &orders[level]);
            let found = Evaluation::new((level, passes.level(level)), input, order)?;
            *bytes += found.optima.len() * input.len() * BYTES_KEPT;
            Ok(Arc::new(found))
        });
        known.clone()
    }

    /// The choices that some ranking makes which meets both sets of conditions.
    fn possible(
        &mut self,
        evaluation: &Evaluation,
        so_far: &[Condition],
        assumed: &[Condition],
    ) -> Vec<usize> {
        if evaluation.choices.len() == 1 {
            return vec![0];
        }
        let own = self.passes.levels.iter().map(|level| level.grammar.ranking().order());
        let given =
            self.given.get_or_insert_with(|| Condition::of_order(&Order::side_by_side(own)));
        let fits = |&choice: &usize| {
            let own = evaluation.choices[choice].conditions.iter().map(|(condition, _)| condition);
            are_consistent(own.chain(so_far).chain(assumed).chain(given.iter()))
        };
        (0..evaluation.choices.len()).filter(fits).collect()
    }
}

impl Job<'_> {
    /// The place at which a task starts, given the `results` of those before it.
    fn place(&self, task: usize, mut results: Vec<Arc<str>>) -> Place {
        Place { task, input: self.tasks[task].input(&mut results, self.grammar), results }
    }

    /// Where a move leads, unless it ends the derivation.
    fn after(&self, place: &Place, taken: &Move) -> Option<Place> {
        let next = Arc::clone(&taken.next);
        if !taken.is_last {
            return Some(Place { input: next, ..place.clone() });
        }
        let results = || place.results.iter().cloned().chain([next]).collect();
        (place.task + 1 < self.tasks.len()).then(|| self.place(place.task + 1, results()))
    }

    fn locate(&self, error: Error, place: &Place) -> Error {
        let stratum = self.grammar.strata().get(self.tasks[place.task].level).copied();
        let at = stratum
            .map_or_else(|| "in a step".to_owned(), |name| format!("at the stratum `{name}`"));
        match error.kind() {
            ErrorKind::Input => error.with_context(format!("/{}/, {at}", excerpt(self.input))),
            _ => error,
        }
    }
}

impl Course {
    /// The same with the input's failure, unless the error is not one input's.
    fn failing(self, error: Error) -> Result<Self> {
        match error.kind() {
            ErrorKind::Input => Ok(Self { failure: Some(error), endings: Vec::new(), ..self }),
            _ => Err(error),
        }
    }

    /// Adds the places and the endings that the last visit's winners lead to.
    fn follow(&mut self, job: &Job<'_>) -> Result<()> {
        let visit = self.visits.len() - 1;
        let (evaluation, choice) = self.visits[visit].clone();
        let Some((place, link)) = self.places.get_index(visit) else { return Ok(()) };
        let (place, changes) = (place.clone(), link.map_or(0, |link| link.changes));
        for optimum in evaluation.choices[choice].optima.clone() {
            let all = &evaluation.optima[optimum];
            if place.task + 1 == job.tasks.len() && !job.grammar.is_serial() {
                self.endings.push(Ending { visit, optimum: all.clone() });
                continue;
            }
            let moves = evaluation.moves(optimum).map_err(|error| job.locate(error, &place))?;
            for (taken, own) in moves.iter().enumerate() {
                let Some(next) = job.after(&place, own) else {
                    let optimum =
                        if moves.len() == 1 { all.clone() } else { Optimum::of(&own.winners) };
                    self.endings.push(Ending { visit, optimum });
                    continue;
                };
                let changes = if own.is_last { 0 } else { changes + 1 };
                if !self.places.contains_key(&next) {
                    let at = self.places.partition_point(|other, _| other.task <= next.task);
                    self.places.shift_insert(
                        at,
                        next,
                        Some(Link { visit, optimum, taken, changes }),
                    );
                    self.check_limits(job, at, changes)?;
                }
            }
        }
        Ok(())
    }

    /// Fails if the new place `at` this index, which took this many `changes`, is one too many.
    fn check_limits(&self, job: &Job<'_>, at: usize, changes: usize) -> Result<()> {
        let (limits, last) = (job.grammar.limits(), self.places.len() - 1);
        if changes <= limits.steps_for(0) && last <= limits.ties {
            return Ok(());
        }
        let path = self.path(at);
        let start = &self.visits[path[path.len() - changes.max(1)].0].0.input;
        let most = limits.steps_for(
            Input::read(&job.grammar.one_step(), start).map_or(0, |input| input.segments.len()),
        );
        let (cause, hint) = if changes > most {
            (
                format!("is still changing after {most} steps"),
                "rank a constraint against that change, or raise the limit with --max-steps",
            )
        } else if last > limits.ties.saturating_add(path.len()) {
            (
                format!(
                    "has tied winners that lead to more than {} forms, one of them by",
                    limits.ties
                ),
                "rank a constraint that tells them apart, such as rightward(NAME), or raise the limit with --max-ties",
            )
        } else {
            return Ok(());
        };
        let message =
            format!("/{}/ {cause}: {}", excerpt(job.input), shown(path.iter().map(|step| step.1)));
        Err(Error::new(ErrorKind::Input, message).with_hint(hint))
    }

    /// The visits that first led to a place, each with the move that was taken.
    pub(crate) fn path(&self, place: usize) -> Vec<(usize, &Move)> {
        let links = std::iter::successors(self.places[place], |link| self.places[link.visit]);
        let step = |link: Link| {
            Some((link.visit, self.visits[link.visit].0.moves(link.optimum).ok()?.get(link.taken)?))
        };
        let mut path = Vec::from_iter(links.filter_map(step));
        path.reverse();
        path
    }

    /// The number of a visit among the steps of its stratum, from 1.
    pub(crate) fn step_of(&self, visit: usize) -> usize {
        1 + self.places[visit].map_or(0, |link| link.changes)
    }

    /// How many parts of the input wait at a visit to be joined to others.
    pub(super) fn waiting(&self, visit: usize) -> usize {
        self.places.get_index(visit).map_or(0, |(place, _)| place.results.len())
    }

    /// A visit's input as a tableau shows it: the form that won before, where nothing has joined it.
    /// Otherwise its segments are spaced only if those of the first visit's were typed so.
    pub(crate) fn shown_input(&self, visit: usize) -> String {
        let input = &self.visits[visit].0.input;
        let before = self.path(visit).pop().filter(|(_, own)| own.next == *input);
        match before {
            Some((_, own)) => own.winners[0].form().to_owned(),
            None if self.visits[0].0.input.contains(' ') || input.contains('[') => {
                input.to_string()
            }
            None => input.replace(' ', ""),
        }
    }

    /// The error for a derivation all of whose winners lead back to forms that were met before.
    fn circle(&self, job: &Job<'_>) -> Error {
        let (mut seen, mut moves, mut at) = (IndexSet::default(), Vec::new(), Some(0));
        while let Some(visit) = at.filter(|&visit| seen.insert(visit)) {
            let (evaluation, choice) = &self.visits[visit];
            let first = evaluation
                .moves(evaluation.choices[*choice].optima.start)
                .ok()
                .and_then(<[_]>::first);
            let next = first
                .zip(self.places.get_index(visit))
                .and_then(|(own, (place, _))| job.after(place, own));
            at = next.and_then(|next| self.places.get_index_of(&next));
            moves.extend(first);
        }
        let again = at.and_then(|visit| moves.get(seen.get_index_of(&visit)?)).copied();
        let circle = shown(moves.into_iter().chain(again));
        let message = format!(
            "/{}/ has no winner, since its steps go round in a circle: {circle}",
            excerpt(job.input)
        );
        Error::new(ErrorKind::Input, message)
            .with_hint("some constraint prefers every change to the unchanged form: rank it lower")
    }
}

/// The forms that some moves lead to, as `a → b → …`.
fn shown<'m>(moves: impl Iterator<Item = &'m Move>) -> String {
    let form = |own: &Move| match own.winners[0].form() {
        "" => "∅".to_owned(),
        form => excerpt(form).to_string(),
    };
    let mut forms = Vec::from_iter(moves.take(SHOWN + 1).map(form));
    forms.iter_mut().skip(SHOWN).for_each(|form| *form = "…".to_owned());
    forms.join(" → ")
}
