//! Calls about every input at once.

use serde::Deserialize;
use serde_json::json;

use super::Reply;
use crate::Job;
use crate::document::Document;
use crate::failure::diagnostics_json;

#[derive(Deserialize)]
pub(super) struct Question {
    document: Document,
    /// The form or the locus that it is about.
    #[serde(default)]
    text: String,
    up_to: Option<usize>,
    limit: usize,
}

pub(super) fn inputs(job: &Job, Question { document, text, up_to, limit }: Question) -> Reply {
    let grammar = job.grammar(document)?;
    let found = grammar.inputs_for(&text, up_to, limit)?;
    Ok(json!({
        "warnings": diagnostics_json(&grammar.inputs_warning()),
        "form": found.form,
        "inputs": found.inputs,
        "optimal": found.optimal,
        "is_cut": found.is_cut,
        "up_to": found.up_to,
        "is_candidate": found.is_candidate,
    }))
}

pub(super) fn outputs(job: &Job, Question { document, up_to, limit, .. }: Question) -> Reply {
    let grammar = job.grammar(document)?;
    let found = grammar.outputs(up_to, limit)?;
    Ok(json!({
        "warnings": diagnostics_json(&grammar.inputs_warning()),
        "forms": found.forms,
        "is_cut": found.is_cut,
        "up_to": found.up_to,
    }))
}

pub(super) fn occurrence(job: &Job, Question { document, text, up_to, .. }: Question) -> Reply {
    let grammar = job.grammar(document)?;
    let found = grammar.output_containing(&text, up_to)?;
    let example = found.example.map(|datum| [datum.input, datum.form]);
    Ok(json!({
        "warnings": diagnostics_json(&grammar.inputs_warning()),
        "example": example,
        "up_to": found.up_to,
        "excluded_by": found.excluded_by,
    }))
}
