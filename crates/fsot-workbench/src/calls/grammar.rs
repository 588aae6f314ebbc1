//! Calls about the grammar itself: its constraints, its ranking and its automata.

use fsot::analysis::Source;
use fsot::formats::Stage;
use fsot::{ConstraintKind, Ranking, RankingEdit};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{About, Reply, picture};
use crate::Job;
use crate::document::Document;
use crate::failure::{Failure, Outcome, diagnostics_json};

pub(super) fn compile(job: &Job, About { document }: About) -> Reply {
    let source = job.compile(document)?;
    let (grammar, ranking) = (source.grammar(), ranking(&source)?);
    let constraints = source.constraints().iter().enumerate().map(|(place, constraint)| {
        json!({
            "name": constraint.name,
            "is_faithfulness": constraint.kind == ConstraintKind::Faithfulness,
            "is_below_previous": place > 0 && ranking.order().dominates(place - 1, place),
        })
    });
    Ok(json!({
        "constraints": Value::from_iter(constraints),
        "ranking": ranking.to_string(),
        "theory": source.theory().name(),
        "weights": source.weights().map(|weights| Vec::from_iter(weights.iter())),
        "segments": grammar.map(|grammar| grammar.segments()).unwrap_or_default(),
        "inputs": source.inputs(),
        "warnings": diagnostics_json(grammar.into_iter().flat_map(|grammar| grammar.warnings())),
    }))
}

pub(super) fn ranking(source: &Source) -> Outcome<&Ranking> {
    source.ranking().ok_or_else(|| Failure::malformed("it has no ranking"))
}

#[derive(Deserialize)]
pub(super) struct Rerank {
    document: Document,
    change: Change,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Change {
    Move { from: usize, to: usize },
    Split(usize),
    Join(usize),
    Set(String),
}

/// The new ranking, and for a grammar its new text.
pub(super) fn rerank(job: &Job, Rerank { document, change }: Rerank) -> Reply {
    let source = job.source(document)?;
    let old = ranking(&source)?;
    let edit = |edit| old.edited(edit, source.fixed()).map(|new| new.to_string());
    let new = match change {
        Change::Move { from, to } => edit(RankingEdit::Move { from, to })?,
        Change::Split(at) => edit(RankingEdit::Split(at))?,
        Change::Join(at) => edit(RankingEdit::Join(at))?,
        Change::Set(ranking) => ranking,
    };
    let text = source.grammar().map(|grammar| grammar.text_with_ranking(&new)).transpose()?;
    Ok(json!({"ranking": new, "text": text}))
}

#[derive(Deserialize)]
pub(super) struct Marks {
    document: Document,
    input: String,
    form: String,
    violations: Vec<u64>,
    constraint: String,
}

/// The positions of the candidate in one row, the marks on each, and which cause one constraint's.
pub(super) fn marks(job: &Job, cell: Marks) -> Reply {
    let alike = job.grammar(cell.document)?.candidates(&cell.input)?.with_form(&cell.form)?;
    let found = alike.find(&cell.violations)?;
    let candidate = found.ok_or_else(|| Failure::malformed("no candidate has those marks"))?;
    let mut chart = candidate.to_json()?;
    chart["culprits"] = candidate.culprits(&cell.constraint)?.into();
    Ok(chart)
}

#[derive(Deserialize)]
pub(super) struct Draw {
    document: Document,
    input: String,
    stage: Step,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Step {
    Candidates,
    Product,
    Surface,
    Pruned,
}

pub(super) fn draw(job: &Job, Draw { document, input, stage }: Draw) -> Reply {
    let stage = match stage {
        Step::Candidates => Stage::Candidates(&input),
        Step::Product => Stage::Product(&input),
        Step::Surface => Stage::Surface(&input),
        Step::Pruned => Stage::Pruned(&input),
    };
    Ok(picture(&job.grammar(document)?.draw(stage)?))
}
