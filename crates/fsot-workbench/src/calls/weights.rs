//! Calls about weights: choosing them by hand, and learning them.

use fsot::Theory;
use fsot::analysis::{Learner, Source};
use serde::Deserialize;
use serde_json::json;

use super::grammar::ranking;
use super::{Entry, Reply};
use crate::Job;
use crate::document::Document;
use crate::failure::{Outcome, diagnostics_json};

/// First weights are this far apart. So even the lowest keeps Z finite where it is all that
/// penalizes the insertion of any of 50 segments, and noise seldom reverses two.
const SPACING: f64 = 4.0;

#[derive(Deserialize)]
pub(super) struct Reweigh {
    document: Document,
    theory: Option<String>,
    /// Those that change.
    #[serde(default)]
    weights: Vec<(String, f64)>,
}

/// The new theory and weights, and for a grammar its new text.
pub(super) fn reweigh(job: &Job, request: Reweigh) -> Reply {
    let source = job.source(request.document)?;
    let theory = request.theory.map_or(Ok(source.theory()), |name| name.parse())?;
    let weights = match theory {
        Theory::Ot => None,
        _ => Some(changed_weights(&source, theory, request.weights)?),
    };
    let text = source.grammar().map(|own| own.text_with_theory(theory, weights.as_deref()));
    Ok(json!({"theory": theory.name(), "weights": weights, "text": text.transpose()?}))
}

fn changed_weights(
    source: &Source,
    theory: Theory,
    changes: Vec<(String, f64)>,
) -> Outcome<String> {
    let weighted = source.with_theory(theory)?;
    let mut weights = match weighted.weights() {
        Some(own) => own.iter().map(|(name, weight)| (name.to_owned(), weight)).collect(),
        None => following_ranking(source)?,
    };
    for (name, weight) in changes {
        match weights.iter_mut().find(|(own, _)| *own == name) {
            Some(old) => old.1 = weight,
            None => weights.push((name, weight)),
        }
    }
    let items = Vec::from_iter(weights.iter().map(|(name, weight)| format!("{name} {weight}")));
    let text = items.join(", ");
    weighted.with_weights(&text)?;
    Ok(text)
}

/// Weights to begin with: each constraint is heavier than all that it dominates, one by one.
fn following_ranking(source: &Source) -> Outcome<Vec<(String, f64)>> {
    let order = ranking(source)?.order();
    let mut weights = Vec::from_iter(source.constraints().iter().map(|c| (c.name.clone(), 0.0)));
    for high in (0..weights.len()).rev() {
        let below = (high..weights.len()).filter(|&low| order.dominates(high, low));
        weights[high].1 = below.map(|low| weights[low].1).fold(0.0, f64::max) + SPACING;
    }
    Ok(weights)
}

#[derive(Deserialize)]
pub(super) struct Learn {
    document: Document,
    /// Tableaux have their own frequencies instead.
    entries: Vec<Entry>,
    sigma: Option<f64>,
    /// Whether to test each constraint by leaving it out.
    #[serde(default)]
    tests_each: bool,
}

pub(super) fn learn(job: &Job, request: Learn) -> Reply {
    let source = job.source(request.document)?;
    let mut data = source.frequencies();
    for entry in &request.entries {
        data.extend(entry.counted_datum()?);
    }
    let mut learner = Learner::default();
    learner.sigma = request.sigma;
    learner.leave_out.extend(request.tests_each.then(|| "...".to_owned()));
    let fit = source.learn(&data, &learner)?;
    let mut reply = fit.to_json();
    reply["names"] = fit.constraints.iter().map(|own| &*own.name).collect();
    reply["warnings"] = diagnostics_json(&fit.warnings);
    reply["picture"] =
        source.theory().is_probabilistic().then(|| json!({"svg": fit.to_svg()})).into();
    reply["report"] = fit.to_text().into();
    // Without a byte-order mark, Excel reads UTF-8 as a local code page.
    reply["table"] = format!("\u{feff}{}", fit.to_csv()).into();
    Ok(reply)
}
