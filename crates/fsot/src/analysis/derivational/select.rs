//! The tableaux of a derivation: one for each evaluation, or one with a row for each step.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::layout::{Caption, Captions};
use super::rows::{Entry, Sheet};
use super::scored::{Judge, Scale, Scored};
use super::straying::named;
use crate::analysis::brief::Abridgement;
use crate::analysis::{Rivals, Selection, Source, Tableau, Tableaux};
use crate::base::text::{clean, excerpt};
use crate::base::{IndexMap, IndexSet};
use crate::eval::filter::Filter;
use crate::eval::passes::Course;
use crate::{Candidate, Candidates, Error, ErrorKind, Grammar, Optimum, Result};

/// What the tableaux of one input are chosen from.
struct Chooser<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    /// For each level.
    levels: &'a [(Judge, Source)],
    input: &'a str,
    courses: Vec<Course>,
}

impl Source {
    pub(in crate::analysis) fn derived_selection(
        &self,
        grammar: &Grammar,
        inputs: &[impl AsRef<str>],
        rivals: Rivals,
        named: &[(String, AtomicBool)],
    ) -> Result<Selection> {
        let judges =
            Judge::each(grammar, &self.order().linear()).into_iter().zip(grammar.columns());
        let levels = Vec::from_iter(
            judges
                .map(|(judge, columns)| (self.at_level(&judge.grammar, columns), judge))
                .map(|(own, judge)| (judge, own)),
        );
        let (found, skipped) = self.for_each_input(inputs, "rows", |input| {
            let courses = self.courses(input, None)?;
            let chooser = Chooser {
                source: self,
                grammar,
                levels: &levels,
                input: &self.tidy(input),
                courses,
            };
            let sheets = if rivals == Rivals::Steps {
                chooser.improvements()?
            } else {
                chooser.evaluations(rivals, named)?
            };
            self.limits().monitor.advance(1);
            Ok((sheets.iter().map(|(_, sheet)| sheet.entries.len()).sum(), sheets))
        })?;
        if let Some((form, _)) = named.iter().find(|(_, is_found)| !is_found.load(Relaxed)) {
            return Err(missing(form, &found.concat()));
        }
        Ok(Selection { skipped, ..self.selection_of(grammar, found.concat()) })
    }

    fn selection_of(&self, grammar: &Grammar, sheets: Vec<(Caption, Sheet)>) -> Selection {
        let scored = sheets.iter().flat_map(|(_, sheet)| &sheet.entries).map(|entry| &entry.scored);
        let scale = Scale::new(self.constraints(), scored);
        let (mut tableaux, mut cut) = (Vec::new(), IndexSet::default());
        let (mut abridged, mut captions) = (IndexMap::default(), IndexMap::default());
        for (mut caption, Sheet { entries, omitted, is_cut }) in sheets {
            let name = caption.name(grammar, |name| captions.contains_key(name));
            let mut abridgement =
                Abridgement { omitted: omitted.unwrap_or(0), ..Abridgement::default() };
            let mut rows = Vec::new();
            for Entry { scored, frequency, tie, operation } in entries {
                let mut row = scale.row(&scored);
                let own = row.violations[caption.columns.clone()].iter().copied().collect();
                abridgement.ties.extend(tie.map(|tie| (own, tie)));
                row.frequency = frequency;
                caption.operations.extend(operation.map(|own| (row.clone(), own)));
                rows.push(row);
            }
            cut.extend(is_cut.then(|| caption.whole.clone()));
            abridged.extend(omitted.map(|_| (name.clone(), abridgement)));
            tableaux.push(Tableau::new(&name, rows));
            captions.insert(name, caption);
        }
        let mut tableaux = Tableaux::new(scale.constraints, tableaux);
        (tableaux.ranking, tableaux.fixed) = (self.ranking().cloned(), self.fixed().clone());
        if grammar.strata().is_empty() {
            tableaux.weighing = self.weighing().clone();
        }
        let captions = grammar
            .is_derivational()
            .then(|| Captions { grammar: grammar.clone(), by_name: captions });
        let (cut, skipped, chances) = (cut.into_iter().collect(), Vec::new(), IndexMap::default());
        Selection { tableaux, cut, skipped, abridged, chances, captions }
    }
}

fn missing(form: &str, sheets: &[(Caption, Sheet)]) -> Error {
    let example = sheets
        .iter()
        .flat_map(|(_, sheet)| &sheet.entries)
        .next()
        .map_or("", |own| &own.scored.form);
    Error::new(
        ErrorKind::Input,
        format!("no evaluation has a candidate with the form `{}`", excerpt(form)),
    )
    .with_hint(format!(
        "write it as forms are printed, like `{example}`; `check` says why a form is not reached"
    ))
}

impl Chooser<'_> {
    /// A tableau for each distinct evaluation, up to the form limit.
    fn evaluations(
        &self,
        rivals: Rivals,
        wanted: &[(String, AtomicBool)],
    ) -> Result<Vec<(Caption, Sheet)>> {
        let mut visits = IndexMap::default();
        for course in &self.courses {
            for (visit, (evaluation, _)) in course.visits.iter().enumerate() {
                visits.entry((evaluation.level, &evaluation.input)).or_insert((course, visit));
            }
        }
        let longest = visits.values().map(|(course, visit)| course.path(*visit).len() + 1).max();
        let most = self.source.form_limit().max(longest.unwrap_or(0));
        let (attested, mut sheets) = (self.source.attested_forms(self.input), Vec::new());
        let derives = |form: &String| {
            self.courses
                .iter()
                .try_fold(false, |has, own| Ok(has || own.ending_with(form)?.is_some()))
        };
        let are_derived = attested.iter().map(derives).collect::<Result<Vec<_>>>()?;
        let mut are_shown = vec![false; attested.len()];
        for (&(level, input), &(course, visit)) in visits.iter().take(most) {
            let (judge, source) = &self.levels[level];
            let all = judge.grammar.candidates(input)?;
            let best = |form: &str| judge.best(&named(&all, input, clean(form).trim())?);
            let mut chosen = Vec::new();
            let is_ending = course.endings.iter().any(|ending| ending.visit == visit);
            for at in (0..attested.len()).filter(|&at| is_ending || !are_derived[at]) {
                chosen.extend(
                    best(&attested[at])?.inspect(|_| are_shown[at] = true).map(|own| (own, 1.0)),
                );
            }
            for (form, is_found) in wanted {
                chosen.extend(
                    best(form)?.inspect(|_| is_found.store(true, Relaxed)).map(|own| (own, 0.0)),
                );
            }
            if self.grammar.is_serial() {
                // A step is a contest between the unchanged form and the best change.
                let unchanged = all.unchanged()?;
                let both = [judge.best(&all.without(&unchanged)?)?, judge.best(&unchanged)?];
                chosen.extend(both.into_iter().flatten().map(|own| (own, 0.0)));
            }
            let mut sheet = Sheet::new((judge, source), (input, &all), rivals, chosen)?;
            sheet.is_cut |= visits.len() > most;
            let (evaluation, choice) = &course.visits[visit];
            let mut optima = evaluation.choices[*choice].optima.clone();
            let converges = self.grammar.is_serial()
                && optima.all(|at| {
                    evaluation.moves(at).is_ok_and(|all| all.iter().all(|own| own.is_last))
                });
            let step = self.grammar.is_serial().then(|| course.step_of(visit));
            sheets.push((Caption { step, converges, ..self.caption(course, visit) }, sheet));
        }
        match are_shown.iter().position(|is_shown| !is_shown) {
            Some(at) => {
                Err(missing(&attested[at], &sheets)
                    .with_context(format!("/{}/", excerpt(self.input))))
            }
            None => Ok(sheets),
        }
    }

    fn caption(&self, course: &Course, visit: usize) -> Caption {
        let evaluation = &course.visits[visit].0;
        Caption {
            whole: self.input.to_owned(),
            input: evaluation.input.to_string(),
            form: course.shown_input(visit),
            level: evaluation.level,
            stratum: self.grammar.strata().get(evaluation.level).map(|&name| name.to_owned()),
            columns: self.grammar.columns().swap_remove(evaluation.level),
            is_weighed: self.levels[evaluation.level].0.grammar.theory().is_harmonic(),
            ..Caption::default()
        }
    }

    /// For each way to a winner and each stratum on it, a tableau with the forms that win in turn.
    fn improvements(&self) -> Result<Vec<(Caption, Sheet)>> {
        let (mut sheets, mut seen) = (Vec::<(Caption, Sheet)>::new(), IndexSet::default());
        let endings = self
            .courses
            .iter()
            .flat_map(|course| course.endings.iter().map(move |own| (course, own)));
        for (number, (course, ending)) in endings.enumerate() {
            if number == self.source.form_limit() {
                sheets.iter_mut().for_each(|(_, sheet)| sheet.is_cut = true);
                break;
            }
            let visits =
                course.path(ending.visit).into_iter().map(|step| step.0).chain([ending.visit]);
            let steps = Vec::from_iter(visits.zip(course.steps(ending, self.grammar)?));
            for run in
                steps.split_inclusive(|(_, step)| step.is_convergence || !self.grammar.is_serial())
            {
                let caption = Caption { is_summary: true, ..self.caption(course, run[0].0) };
                let changes = Vec::from_iter(
                    run.iter()
                        .map(|(_, step)| step)
                        .filter(|step| !step.is_convergence)
                        .map(|step| &step.winner),
                );
                let forms = Vec::from_iter(changes.iter().map(|own| own.form().to_owned()));
                if seen.insert((caption.level, caption.input.clone(), forms)) {
                    sheets.push((caption.clone(), self.improvement(&caption, &changes)?));
                }
            }
        }
        Ok(sheets)
    }

    /// The rows of a stratum's input as it is, and then of the `changes` that win.
    fn improvement(&self, caption: &Caption, changes: &[&Candidate]) -> Result<Sheet> {
        let judge = &self.levels[caption.level].0;
        let all = judge.grammar.candidates(&caption.input)?;
        let start: Candidates = if self.grammar.is_serial() {
            all.unchanged()?
        } else {
            all.passing(&[Filter::Faithful])?
        };
        let entry =
            |scored: Scored, note: String| Entry { operation: Some(note), ..Entry::new(scored) };
        let mut entries = Vec::new();
        if let Some(start) = judge.best(&start)?.filter(|own| {
            changes.len() != 1
                || own.violations != *changes[0].violations()
                || self.grammar.is_serial()
        }) {
            entries.push(entry(judge.scored(&start)?, "faithful".to_owned()));
        }
        for (winner, number) in changes.iter().zip(1..) {
            let scored = judge.scored(&Optimum::of(std::slice::from_ref(winner)))?;
            entries.push(match winner.operation() {
                Some(operation) => entry(scored, format!("step {number}: {operation}")),
                None => Entry::new(scored),
            });
        }
        Ok(Sheet { entries, omitted: None, is_cut: false })
    }
}
