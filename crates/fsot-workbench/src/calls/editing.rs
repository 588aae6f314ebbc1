//! Calls that help to write a grammar.

use fsot::Definition;
use serde::Deserialize;
use serde_json::json;

use super::{About, Reply};
use crate::Job;
use crate::document::Document;

pub(super) fn definitions(job: &Job, About { document }: About) -> Reply {
    let one = |Definition { name, kind, text, comment, needs, .. }| json!({"name": name, "kind": kind, "text": text, "comment": comment, "needs": needs});
    Ok(job.grammar(document)?.definitions()?.into_iter().map(one).collect())
}

#[derive(Deserialize)]
pub(super) struct Declare {
    document: Document,
    inputs: Vec<String>,
}

/// The segments that the inputs lack, and the grammar's text with them.
pub(super) fn declare(job: &Job, Declare { document, inputs }: Declare) -> Reply {
    let grammar = job.grammar(document)?;
    let segments = grammar.undeclared_segments(&inputs);
    let text = (!segments.is_empty()).then(|| grammar.text_with_segments(&segments));
    Ok(json!({"segments": segments, "text": text}))
}
