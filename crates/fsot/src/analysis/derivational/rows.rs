//! The rows of one evaluation's tableau.

use super::scored::{Judge, Scored};
use crate::analysis::pool::{Pool, Tie};
use crate::analysis::twins::tell_apart;
use crate::analysis::{Rivals, Row, Source};
use crate::automata::Count;
use crate::eval::filter::Filter;
use crate::{Candidates, Optimum, Result};

/// The most forms that a brief tableau shows of winners with the same marks.
const WINNING_FORMS: usize = 4;

/// A tableau whose rows are still to be numbered on one scale with the others.
#[derive(Clone)]
pub(super) struct Sheet {
    pub(super) entries: Vec<Entry>,
    /// If it is brief, the losers that found no room.
    pub(super) omitted: Option<usize>,
    pub(super) is_cut: bool,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) scored: Scored,
    pub(super) frequency: f64,
    /// In a brief tableau: how many candidates have its marks, and what tells it from a twin.
    pub(super) tie: Option<(Count, Option<String>)>,
    pub(super) operation: Option<String>,
}

/// Candidates that must have a row, each with its frequency.
type Chosen = Vec<(Optimum, f64)>;

impl Entry {
    pub(super) fn new(scored: Scored) -> Self {
        Self { scored, frequency: 0.0, tie: None, operation: None }
    }
}

impl Sheet {
    /// The tableau for `all` the candidates of `input` at one level, of which `source` has the grammar.
    pub(super) fn new(
        (judge, source): (&Judge, &Source),
        (input, all): (&str, &Candidates),
        rivals: Rivals,
        chosen: Chosen,
    ) -> Result<Self> {
        let mut sheet = match judge.grammar.is_directional() {
            true => Self::directed((judge, source), (input, all), rivals, &chosen)?,
            false => Self::counted(judge, source, input, rivals, &chosen)?,
        };
        for (optimum, frequency) in &chosen {
            let own = judge.scored(optimum)?;
            let mut rows = sheet.entries.iter_mut().filter(|entry| entry.scored.form == own.form);
            if let Some(row) = rows.find(|entry| judge.compare(&entry.scored, &own).0.is_eq()) {
                row.frequency = row.frequency.max(*frequency);
            }
        }
        for entry in sheet.entries.iter_mut().filter(|_| judge.grammar.compiled.steps.is_some()) {
            let candidate = all.with_form(&entry.scored.form)?.find(&entry.scored.totals())?;
            entry.operation =
                candidate.map(|own| own.operation().unwrap_or("unchanged").to_owned());
        }
        Ok(sheet)
    }

    /// The rows that any grammar's tableau has.
    fn counted(
        judge: &Judge,
        source: &Source,
        input: &str,
        rivals: Rivals,
        chosen: &Chosen,
    ) -> Result<Self> {
        let forms = chosen.iter().map(|(own, _)| Ok(own.candidates.forms(1)?.items.concat()));
        let selection = source.select(&[input], rivals, &forms.collect::<Result<Vec<_>>>()?)?;
        let abridged = selection.abridged.values().next();
        let entry = |row: &Row| Entry {
            tie: abridged.and_then(|own| own.ties.get(&row.violations)).cloned(),
            ..Entry::new(judge.of_row(row))
        };
        let entries =
            selection.tableaux.tableaux.iter().flat_map(|own| &own.rows).map(entry).collect();
        Ok(Self {
            entries,
            omitted: abridged.map(|own| own.omitted),
            is_cut: !selection.cut.is_empty(),
        })
    }

    /// The same kinds of rows, where marks do not tell which candidate is the better.
    fn directed(
        (judge, source): (&Judge, &Source),
        (input, all): (&str, &Candidates),
        rivals: Rivals,
        chosen: &Chosen,
    ) -> Result<Self> {
        let contenders =
            |order| source.with_passes(|passes| passes.level(0).contenders(input, order));
        let mut ties = Ties { judge, found: Vec::new() };
        let is_brief = matches!(rivals, Rivals::Brief(_));
        let most = if is_brief { WINNING_FORMS } else { source.form_limit() };
        let winners = contenders(judge.grammar.ranking().order())?;
        winners.iter().try_for_each(|own| ties.add(own, most).map(drop))?;
        let losers =
            || winners.iter().try_fold(all.clone(), |rest, own| rest.without(&own.candidates));
        let mut omitted = 0;
        match rivals {
            Rivals::Brief(rows) => {
                let faithful = judge.best(&all.passing(&[Filter::Faithful])?)?;
                chosen
                    .iter()
                    .map(|own| &own.0)
                    .chain(&faithful)
                    .try_for_each(|own| ties.add(own, 1).map(drop))?;
                // The next best mostly shows the direction at work, though no ranking makes it win.
                let next = judge.best(&losers()?)?;
                for loser in next.into_iter().chain(arguing(judge, source, input, &winners[0])?) {
                    let is_new = !ties.has(&loser)?;
                    match ties.found.len() < rows {
                        true if is_new => ties.add(&loser, 1).map(drop)?,
                        _ => omitted += usize::from(is_new),
                    }
                }
            }
            Rivals::NextBest(mut count) => {
                source.limits().check_results(count, "rows")?;
                let mut rest = losers()?;
                while let Some(next) = judge.best(&rest)?.filter(|_| count > 0) {
                    count -= ties.add(&next, count)?.min(count);
                    rest = rest.without(&next.candidates)?;
                }
            }
            _ => contenders(source.fixed())?
                .iter()
                .try_for_each(|own| ties.add(own, most).map(drop))?,
        }
        chosen.iter().try_for_each(|(own, _)| ties.add(own, 1).map(drop))?;
        let is_cut = !is_brief && ties.found.iter().any(|own| own.is_cut && own.rows.len() >= most);
        Ok(Self {
            entries: ties.into_entries(is_brief)?,
            omitted: is_brief.then_some(omitted),
            is_cut,
        })
    }
}

/// The losers that win once a constraint that the `winner` violates is ranked higher, nearest first.
fn arguing(judge: &Judge, source: &Source, input: &str, winner: &Optimum) -> Result<Vec<Optimum>> {
    let (own, mut losers) = (judge.scored(winner)?, Vec::<(Scored, Optimum)>::new());
    for (place, &raised) in
        judge.ranking.iter().enumerate().filter(|&(_, &c)| winner.violations[c] > 0)
    {
        let mut below = 0;
        while below < place {
            let mut ranking = judge.ranking.clone();
            ranking[below..=place].rotate_right(1);
            let Some(loser) = source.with_passes(|passes| passes.level(0).best(input, &ranking))?
            else {
                break;
            };
            let scored = judge.scored(&loser)?;
            let deciding =
                judge.compare(&scored, &own).1.map(|c| c - judge.first).filter(|&c| c != raised);
            let Some(at) =
                deciding.and_then(|c| judge.ranking.iter().position(|&other| other == c))
            else {
                break;
            };
            if losers.iter().all(|(known, _)| judge.compare(known, &scored).0.is_ne()) {
                losers.push((scored, loser));
            }
            below = at.max(below) + 1;
        }
    }
    losers.sort_by(|a, b| judge.compare(&a.0, &b.0).0);
    Ok(losers.into_iter().map(|(_, loser)| loser).collect())
}

/// Sets of candidates that no ranking tells apart, with the forms that are shown of each.
struct Ties<'a> {
    judge: &'a Judge,
    found: Vec<Found>,
}

struct Found {
    scored: Scored,
    pool: Pool<'static>,
    rows: Vec<Row>,
    is_cut: bool,
}

impl Ties<'_> {
    fn has(&self, optimum: &Optimum) -> Result<bool> {
        let scored = self.judge.scored(optimum)?;
        Ok(self.found.iter().any(|own| self.judge.compare(&own.scored, &scored).0.is_eq()))
    }

    /// Shows up to `limit` forms of an optimum, and returns how many it has of those.
    fn add(&mut self, optimum: &Optimum, limit: usize) -> Result<usize> {
        let (scored, tie) = (self.judge.scored(optimum)?, Tie::from(optimum.clone()));
        let (rows, is_cut) = tie.rows(limit)?;
        let count = rows.len();
        match self.found.iter_mut().find(|own| self.judge.compare(&own.scored, &scored).0.is_eq()) {
            Some(known) => {
                let new = Vec::from_iter(rows.into_iter().filter(|row| !known.rows.contains(row)));
                known.rows.extend(new);
            }
            None => self.found.push(Found { scored, pool: tie.pool, rows, is_cut }),
        }
        Ok(count)
    }

    /// The rows, most harmonic first.
    fn into_entries(mut self, is_brief: bool) -> Result<Vec<Entry>> {
        self.found.sort_by(|a, b| self.judge.compare(&a.scored, &b.scored).0);
        let shown = Vec::from_iter(self.found.iter().map(|own| (&own.pool, &own.rows[..])));
        let scores = Scored::aligned(self.found.iter().map(|own| own.scored.clone()).collect());
        let mut entries = Vec::new();
        for ((own, structure), scored) in self.found.iter().zip(tell_apart(&shown)?).zip(scores) {
            let tie =
                is_brief.then(|| own.pool.count()).transpose()?.map(|count| (count, structure));
            let entry = |row: &Row| Entry {
                tie: tie.clone(),
                ..Entry::new(scored.clone().with_form(row.form.clone()))
            };
            entries.extend(own.rows.iter().map(entry));
        }
        Ok(entries)
    }
}
