//! Tableaux, for the page to draw and as files.

use std::cell::Cell;

use fsot::analysis::{Datum, Layout, Rivals, Selection, Source, Tableau, Verdict};
use fsot::formats::TableauFormat;
use fsot::{Error, ErrorKind, Result};
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::presentation::{Parts, Style};
use super::{Reply, derivation};
use crate::Job;
use crate::document::Document;
use crate::failure::{Outcome, diagnostics_json};

#[derive(Deserialize)]
pub(super) struct Request {
    document: Document,
    tableaux: Vec<Wanted>,
    /// This many of the next best, in place of the contenders.
    next: Option<usize>,
    #[serde(flatten)]
    style: Style,
    /// For `export`: the name of a layout or tableau format.
    #[serde(default)]
    format: String,
}

#[derive(Deserialize)]
struct Wanted {
    input: String,
    attested: Vec<String>,
    /// Forms that the user has typed to see why they lose.
    candidates: Vec<String>,
    /// The most rows for losers that nobody named.
    max_losers: Option<usize>,
    /// Makes the tableau brief, with this many rows.
    rows: Option<usize>,
    #[serde(flatten)]
    parts: Parts,
}

struct Built {
    /// For just one input.
    selection: Selection,
    /// The number of rows left out.
    hidden: usize,
    is_cut: bool,
    /// On the attested forms and then the typed ones, each with the way that it is `printed`.
    verdicts: Value,
}

impl Built {
    fn tableaux(&self) -> usize {
        self.selection.tableaux.tableaux.len()
    }
}

/// For each input, its tableau and the verdict on each named form, or why there is no tableau.
pub(super) fn show(job: &Job, request: Request) -> Reply {
    let source = job.source(request.document)?;
    let one = |wanted: &Wanted| {
        let built = build(&source, wanted, request.next)?;
        let mut layout = request.style.lay_out(&built.selection)?;
        let empty_columns = empty_columns(&layout, built.tableaux());
        wanted.parts.choose(&mut layout, 0..built.tableaux());
        Ok::<_, Error>(json!({
            "layout": layout.to_json(),
            "empty_columns": empty_columns,
            "hidden": built.hidden,
            "is_cut": built.is_cut,
            "verdicts": built.verdicts,
        }))
    };
    let failed = |error: Error| json!({"diagnostics": diagnostics_json(error.diagnostics())});
    let all = request.tableaux.par_iter().map(|wanted| one(wanted).unwrap_or_else(failed));
    Ok(all.collect::<Vec<_>>().into())
}

/// The tableaux of all the inputs as one selection, and how many each input has.
fn gather(job: &Job, request: &Request) -> Outcome<(Selection, Vec<usize>)> {
    let mut source = job.source(request.document.clone())?;
    if request.format.parse::<TableauFormat>().is_ok() {
        source = source.with_whole_ties();
    }
    let each = request.tableaux.par_iter().map(|wanted| build(&source, wanted, request.next));
    let each = each.collect::<Result<Vec<_>>>()?;
    let counts = Vec::from_iter(each.iter().map(Built::tableaux));
    let all = each.into_iter().map(|built| built.selection).reduce(Selection::followed_by);
    Ok((all.ok_or_else(|| Error::new(ErrorKind::Usage, "there is no input"))?, counts))
}

/// Under MaxEnt, how much of the probability the rows of the same [`export`] have.
pub(super) fn coverage(job: &Job, request: Request) -> Reply {
    Ok(gather(job, &request)?.0.coverage_note().into())
}

pub(super) fn export(job: &Job, request: Request) -> Outcome<Vec<u8>> {
    let (all, counts) = gather(job, &request)?;
    Ok(match request.format.parse() {
        Ok(format) => {
            let (mut layout, mut start) = (request.style.lay_out(&all)?.without_notes(), 0);
            for (wanted, count) in request.tableaux.iter().zip(counts) {
                wanted.parts.choose(&mut layout, start..start + count);
                start += count;
            }
            request.style.unsolved(layout).render(format)?
        }
        Err(_) => all.tableaux.export(request.format.parse()?)?,
    })
}

/// The most columns that one of a layout's `tableaux` leaves out, of those of its own stratum.
fn empty_columns(layout: &Layout, tableaux: usize) -> usize {
    let mut layout = layout.clone();
    let count = |tableau| {
        let count = Cell::new(0);
        layout.choose_columns(tableau, |_, is_shown| {
            count.update(|count| count + usize::from(!is_shown));
            is_shown
        });
        count.get()
    };
    (0..tableaux).map(count).max().unwrap_or(0)
}

fn build(source: &Source, wanted: &Wanted, next: Option<usize>) -> Result<Built> {
    let forms = wanted.attested.iter().chain(&wanted.candidates);
    let data = Vec::from_iter(forms.map(|form| Datum::new(&wanted.input, form)));
    let check = (!data.is_empty()).then(|| source.check(&data)).transpose()?;
    let verdicts = check.as_ref().map_or(&[][..], |check| &check.verdicts);
    let rivals =
        next.map(Rivals::NextBest).or(wanted.rows.map(Rivals::Brief)).unwrap_or(Rivals::Listed);
    let mut results = check.as_ref().map_or(json!([]), |own| own.to_json(false)["results"].take());
    let (selection, hidden) = if derivation::has_passes(source) {
        let forms = [&*wanted.attested, &wanted.candidates];
        (derivation::select(source, &wanted.input, rivals, forms)?, 0)
    } else {
        let (mut selection, printed) = select(source, &wanted.input, rivals, verdicts)?;
        let hidden = trim(&mut selection, wanted, verdicts, &printed)?;
        printed.into_iter().enumerate().for_each(|(at, form)| results[at]["printed"] = form.into());
        (selection, hidden)
    };
    Ok(Built { is_cut: !selection.cut.is_empty(), selection, hidden, verdicts: results })
}

/// Marks the attested rows, and leaves out the losers that find no room. Gives their number.
fn trim(
    selection: &mut Selection,
    wanted: &Wanted,
    verdicts: &[(Datum, Verdict)],
    printed: &[Option<String>],
) -> Result<usize> {
    let layout = Layout::new(&selection.tableaux)?.to_json();
    let (mut losers, max_losers) = (0, wanted.max_losers.unwrap_or(usize::MAX));
    for Tableau { rows, .. } in &mut selection.tableaux.tableaux {
        let mut index = 0;
        rows.retain_mut(|row| {
            let wins = layout["tableaux"][0]["rows"][index]["winner"] == true;
            index += 1;
            let named = verdicts.iter().zip(printed).position(|((_, verdict), printed)| {
                let is_best = matches!(verdict, Verdict::Loses { attested, .. } if attested == row);
                is_best || (wins && printed.as_ref() == Some(&row.form))
            });
            if named.is_some_and(|place| place < wanted.attested.len()) {
                row.frequency = 1.0;
            }
            let is_optional = !wins && named.is_none() && row.frequency == 0.0;
            losers += usize::from(is_optional);
            !is_optional || losers <= max_losers
        });
    }
    Ok(losers.saturating_sub(max_losers))
}

/// The tableau with a row for each judged form that is a candidate, and how each is printed there.
fn select(
    source: &Source,
    input: &str,
    rivals: Rivals,
    verdicts: &[(Datum, Verdict)],
) -> Result<(Selection, Vec<Option<String>>)> {
    let (mut named, mut printed) = (Vec::new(), Vec::new());
    for (datum, verdict) in verdicts {
        printed.push(match verdict {
            Verdict::Wins { .. } => Some(datum.form.clone()),
            Verdict::Loses { attested, .. } => {
                named.push(attested.form.clone());
                Some(attested.form.clone())
            }
            _ => None,
        });
    }
    let selection = source.select(&[input], rivals, &named)?;
    // A winner has a row already, unless it was written as it is heard or its ties were cut.
    let rows = || selection.tableaux.tableaux.iter().flat_map(|tableau| &tableau.rows);
    let mut is_complete = true;
    for form in printed.iter_mut().flatten().filter(|form| rows().all(|row| row.form != **form)) {
        let Some(grammar) = source.grammar() else { break };
        *form = grammar.derive_form(input, form)?.winners().forms(1)?.items.concat();
        is_complete &= rows().any(|row| row.form == *form);
        named.push(form.clone());
    }
    Ok((if is_complete { selection } else { source.select(&[input], rivals, &named)? }, printed))
}
