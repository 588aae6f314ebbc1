//! Calls about the grammar itself: its constraints, its ranking and its automata.

use fsot::analysis::Source;
use fsot::formats::Stage;
use fsot::{ConstraintKind, Error, ErrorKind, Grammar, Ranking, RankingEdit, Theory};
use serde::Deserialize;
use serde_json::{Value, json};

use super::derivation::{Stratum, strata};
use super::{About, Reply, picture};
use crate::Job;
use crate::document::Document;
use crate::failure::{Failure, Outcome, diagnostics_json};

pub(super) fn compile(job: &Job, About { document }: About) -> Reply {
    let source = job.compile(document)?;
    let (grammar, ranking) = (source.grammar(), ranking(&source)?);
    let strata = strata(&source)?;
    let constraints = source.constraints().iter().enumerate().map(|(place, constraint)| {
        json!({
            "name": constraint.name,
            "stratum": strata.iter().find(|own| own.columns.contains(&place)).map(|own| &own.name),
            "is_faithfulness": constraint.kind == ConstraintKind::Faithfulness,
            "is_below_previous": place > 0 && ranking.order().dominates(place - 1, place),
        })
    });
    Ok(json!({
        "constraints": Value::from_iter(constraints),
        "ranking": ranking.to_string(),
        "theory": source.theory().name(),
        "weights": source.weights().map(|weights| Vec::from_iter(weights.iter())),
        "is_serial": grammar.is_some_and(Grammar::is_serial),
        "strata": grammar.map(Grammar::strata).unwrap_or_default(),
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
    let new = match change {
        Change::Move { from, to } => edited(&source, from, |within| RankingEdit::Move {
            from: within(from),
            to: within(to),
        })?,
        Change::Split(at) => edited(&source, at, |within| RankingEdit::Split(within(at)))?,
        Change::Join(at) => edited(&source, at, |within| RankingEdit::Join(within(at)))?,
        Change::Set(ranking) => ranking,
    };
    let text = source.grammar().map(|grammar| grammar.text_with_ranking(&new)).transpose()?;
    Ok(json!({"ranking": new, "text": text}))
}

/// The ranking after an edit at `place`. With strata it is that of just the one there, and `edit`
/// gets a function from places among all to the nearest within it.
fn edited(
    source: &Source,
    place: usize,
    edit: impl Fn(&dyn Fn(usize) -> usize) -> RankingEdit,
) -> Outcome<String> {
    let own = strata(source)?.into_iter().find(|own| own.columns.contains(&place));
    let Some(Stratum { name, grammar, columns }) = own else {
        return Ok(ranking(source)?.edited(edit(&|place| place), source.fixed())?.to_string());
    };
    if grammar.theory() != Theory::Ot {
        let error = Error::new(ErrorKind::Usage, format!("the stratum `{name}` has weights"));
        return Err(error.with_hint("change them in the grammar's text").into());
    }
    let edit = edit(&|place| place.clamp(columns.start, columns.end - 1) - columns.start);
    let bare = grammar.ranking().edited(edit, grammar.fixed())?;
    let qualify = |text: String, joint| text.replace(joint, &format!("{joint}{name}:"));
    Ok([" >> ", ", ", "; "].into_iter().fold(format!("{name}:{bare}"), qualify))
}

#[derive(Deserialize)]
pub(super) struct Marks {
    document: Document,
    input: String,
    form: String,
    violations: Vec<u64>,
    constraint: String,
    /// With steps or strata, `input` is that of one evaluation, in this stratum.
    stratum: Option<String>,
}

/// The positions of the candidate in one row, the marks on each, and which cause one constraint's.
pub(super) fn marks(job: &Job, cell: Marks) -> Reply {
    let source = job.source(cell.document)?;
    let own = strata(&source)?.into_iter().find(|own| Some(&own.name) == cell.stratum.as_ref());
    let (grammar, violations, constraint) = match &own {
        Some(Stratum { name, grammar, columns }) => {
            let bare = cell.constraint.strip_prefix(&format!("{name}:"));
            (Some(grammar), cell.violations.get(columns.clone()), bare.unwrap_or(&cell.constraint))
        }
        None => (source.grammar(), Some(&*cell.violations), &*cell.constraint),
    };
    let (grammar, violations) = grammar
        .zip(violations)
        .ok_or_else(|| Failure::malformed("it needs a grammar and all the marks"))?;
    let found =
        grammar.one_step().candidates(&cell.input)?.with_form(&cell.form)?.find(violations)?;
    let candidate = found.ok_or_else(|| Failure::malformed("no candidate has those marks"))?;
    let mut chart = candidate.to_json()?;
    chart["culprits"] = candidate.culprits(constraint)?.into();
    chart["marks"][&cell.constraint] = chart["marks"][constraint].take();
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
