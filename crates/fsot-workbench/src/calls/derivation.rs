//! Grammars with steps or strata, which evaluate an input several times.

use std::ops::Range;

use fsot::analysis::{Datum, Rivals, Selection, Source};
use fsot::{ErrorKind, Grammar, Result};
use serde::Deserialize;
use serde_json::json;

use super::Reply;
use crate::Job;
use crate::document::Document;
use crate::source::FORM_LIMIT;

/// A stratum, and where its constraints are among those of the whole source.
pub(super) struct Stratum {
    pub(super) name: String,
    pub(super) grammar: Grammar,
    pub(super) columns: Range<usize>,
}

/// None unless the source is a stratal grammar.
pub(super) fn strata(source: &Source) -> Result<Vec<Stratum>> {
    let Some(whole) = source.grammar() else { return Ok(Vec::new()) };
    let mut end = 0;
    let stratum = |name: &str| {
        let (grammar, start) = (whole.stratum(name)?, end);
        end += grammar.constraints().len();
        Ok(Stratum { name: name.to_owned(), grammar, columns: start..end })
    };
    whole.strata().into_iter().map(stratum).collect()
}

/// Whether its tableaux are other than one for each input, with a count in each cell.
pub(super) fn has_passes(source: &Source) -> bool {
    let has_passes =
        |own: &Grammar| own.is_serial() || !own.strata().is_empty() || own.is_directional();
    source.grammar().is_some_and(has_passes)
}

/// The tableaux of a source that [`has_passes`], with rows for those of the `attested` and `typed`
/// forms that some evaluation has as candidates.
pub(super) fn select(
    source: &Source,
    input: &str,
    rivals: Rivals,
    [attested, typed]: [&[String]; 2],
) -> Result<Selection> {
    let select = |rivals, attested: &[&String], typed: &[&String]| {
        let data = Vec::from_iter(attested.iter().map(|form| Datum::new(input, *form)));
        source.with_attested(&data).select(&[input], rivals, typed)
    };
    let (mut attested, mut typed) = (Vec::from_iter(attested), Vec::from_iter(typed));
    match select(rivals, &attested, &typed) {
        Err(error) if error.kind() == ErrorKind::Input => {
            attested.retain(|form| select(Rivals::NextBest(0), &[form], &[]).is_ok());
            typed.retain(|form| select(Rivals::NextBest(0), &[], &[form]).is_ok());
            select(rivals, &attested, &typed)
        }
        selection => selection,
    }
}

#[derive(Deserialize)]
pub(super) struct Request {
    document: Document,
    input: String,
}

/// A tableau for each evaluation, the harmonic improvement tableaux, and what wins without steps.
pub(super) fn steps(job: &Job, Request { document, input }: Request) -> Reply {
    let source = job.source(document)?;
    let select = |rivals| source.select(&[&input], rivals, &[""; 0]);
    let steps = select(Rivals::Brief(Rivals::BRIEF_ROWS))?;
    // Without steps there may be no winner, or more than are worth listing.
    let parallel = source.grammar().filter(|own| own.is_serial()).and_then(|own| {
        let forms = own.parallel().derive(&input).ok()?.winners().forms(FORM_LIMIT).ok()?;
        (!forms.is_cut).then_some(forms.items)
    });
    Ok(json!({
        "steps": steps.layout()?.to_json(),
        "summary": select(Rivals::Steps)?.layout()?.to_json(),
        "is_cut": !steps.cut.is_empty(),
        "parallel": parallel,
    }))
}
