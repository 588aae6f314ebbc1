//! Calls about all the inputs together.

use fsot::analysis::{Algorithm, Contenders, Datum, Language, Source, Typology};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Entry, Reply, picture};
use crate::Job;
use crate::document::Document;
use crate::failure::{Outcome, diagnostics_json};

/// The most languages that the page gets to browse. The table has them all.
const MAX_LANGUAGES: usize = 10_000;

#[derive(Deserialize)]
pub(super) struct Request {
    document: Document,
    /// Tableaux have their own inputs and attested forms instead.
    entries: Vec<Entry>,
    algorithm: Option<String>,
}

fn data(source: &Source, entries: &[Entry]) -> Vec<Datum> {
    source.data().into_iter().chain(entries.iter().filter_map(Entry::datum)).collect()
}

pub(super) fn check(job: &Job, request: Request) -> Reply {
    let source = job.source(request.document)?;
    Ok(source.check(&data(&source, &request.entries))?.to_json(false))
}

pub(super) fn rank(job: &Job, request: Request) -> Reply {
    let source = job.source(request.document)?;
    let algorithm = request.algorithm.map_or(Ok(Algorithm::default()), |name| name.parse())?;
    let inference = source.rank(&data(&source, &request.entries), algorithm)?;
    let mut reply = inference.to_json();
    reply["picture"] = inference.to_graph().as_ref().map(picture).into();
    reply["report"] = inference.to_text().into();
    Ok(reply)
}

fn inputs(source: &Source, entries: Vec<Entry>) -> Vec<String> {
    source.inputs().into_iter().chain(entries.into_iter().map(|entry| entry.input)).collect()
}

fn predict(source: &Source, entries: Vec<Entry>) -> Outcome<Typology> {
    Ok(source.typology(&inputs(source, entries))?)
}

/// Each language names its winners by number, since thousands may share a few forms.
pub(super) fn typology(job: &Job, request: Request) -> Reply {
    let source = job.source(request.document)?;
    let typology = predict(&source, request.entries)?;
    let (constraints, current) = (&typology.constraints, typology.language_of(&source));
    let language = |(at, language): (usize, &Language)| {
        let names = |stratum: &Vec<usize>| {
            Vec::from_iter(stratum.iter().map(|&c| &*constraints[c].name)).join(", ")
        };
        json!({
            "winners": language.winners,
            "conditions": Value::from_iter(language.conditions.iter().map(|c| c.to_text(constraints))),
            "ranking": Vec::from_iter(language.strata.iter().map(names)).join(" >> "),
            "rankings": language.rankings.to_string(),
            "weights": language.weights.as_ref().map(|own| Vec::from_iter(own.iter())),
            "in_ot": language.in_ot,
            "has_alternatives": !language.alternatives.is_empty(),
            "is_current": current == Some(at),
        })
    };
    let skipped = typology.skipped.iter().flat_map(|(_, error)| error.diagnostics());
    Ok(json!({
        "summary": typology.summary(),
        "count": typology.languages.len(),
        "inputs": Value::from_iter(typology.inputs.iter().map(Contenders::to_json)),
        "languages": Value::from_iter(typology.languages.iter().take(MAX_LANGUAGES).enumerate().map(language)),
        "skipped": diagnostics_json(skipped),
    }))
}

pub(super) fn typology_table(job: &Job, request: Request) -> Outcome<String> {
    // Without a byte-order mark, Excel reads UTF-8 as a local code page.
    Ok(format!("\u{feff}{}", predict(&job.source(request.document)?, request.entries)?.to_tsv()))
}

#[derive(Deserialize)]
pub(super) struct Comparison {
    document: Document,
    entries: Vec<Entry>,
    /// Without one, it is the same grammar without its steps.
    other: Option<Document>,
    /// What the report calls the two.
    names: [String; 2],
}

/// The languages that only one of two analyses predicts.
pub(super) fn contrast(job: &Job, request: Comparison) -> Reply {
    let source = job.source(request.document.clone())?;
    let other = match request.other {
        Some(other) => job.source(other)?,
        None => Source::from_grammar(&job.grammar(request.document)?.parallel()),
    };
    let contrast = source.compare_languages(&other, &inputs(&source, request.entries))?;
    let mut reply = contrast.to_json();
    reply["skipped"] =
        diagnostics_json(contrast.skipped.iter().flat_map(|(_, error)| error.diagnostics()));
    reply["report"] = contrast.to_text(&request.names[0], &request.names[1]).into();
    Ok(reply)
}
