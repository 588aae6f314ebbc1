//! A tableau file as cells, for the page to edit.

use fsot::analysis::{Row, Source, Tableau};
use fsot::{Order, Ranking};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Reply;
use crate::Job;
use crate::document::{TableauDocument, Upload};
use crate::failure::diagnostics_json;

#[derive(Deserialize)]
pub(super) struct Request {
    document: TableauDocument,
    /// OTSoft's file of a-priori rankings.
    apriori: Option<Upload>,
}

/// All is in the order of the file's columns.
pub(super) fn cells(job: &Job, Request { document, apriori }: Request) -> Reply {
    let mut file = document.read(job.encoding())?;
    if let Some(apriori) = &apriori {
        let (bytes, encoding) = apriori.read(job.encoding())?;
        file.add_fixed(&apriori.name, &bytes, encoding)?;
    }
    let own_ranking = file.tableaux.ranking.take();
    let (tableaux, names) = (&file.tableaux, file.tableaux.names());
    let ranking = document.ranking.as_ref().map(|text| Ranking::parse(text, &names));
    let ranking = ranking.transpose()?.or(own_ranking);
    let fixed = match document.fixed() {
        Some(fixed) => Source::from_tableaux(tableaux.clone())?.with_fixed(fixed)?.fixed().clone(),
        None => tableaux.fixed.clone(),
    };
    let row = |input: &str, row: &Row| {
        let marks = tableaux.constraints.iter().zip(&*row.violations);
        json!({
            "input": input,
            "form": if row.form.is_empty() { "∅" } else { &row.form },
            "structure": row.structure,
            "frequency": row.frequency,
            "marks": Value::from_iter(marks.map(|(constraint, &entry)| constraint.written(entry))),
        })
    };
    let rows = tableaux.tableaux.iter().flat_map(|Tableau { input, rows, .. }| {
        rows.iter().enumerate().map(|(at, own)| row(if at == 0 { input } else { "" }, own))
    });
    let weights = file.reading.to_json()["weights"].take();
    let has_weights = weights.as_object().is_some_and(|weights| !weights.is_empty());
    let weight = |&name| weights.get(name).map_or_else(String::new, Value::to_string);
    Ok(json!({
        "names": names,
        "weights": has_weights.then(|| Vec::from_iter(names.iter().map(weight))),
        "rows": Value::from_iter(rows),
        "fixed": Vec::from_iter(pairs(&fixed)),
        "ranking": fitted(ranking.as_ref(), &fixed, &names),
        "warnings": diagnostics_json(&file.warnings),
    }))
}

/// Each constraint with each that it dominates.
fn pairs(order: &Order) -> impl Iterator<Item = (usize, usize)> {
    let all = || 0..order.constraints();
    let pairs = all().flat_map(move |high| all().map(move |low| (high, low)));
    pairs.filter(|&(high, low)| order.dominates(high, low))
}

/// The ranking, unless it contradicts `fixed`. Then a total order that is near it and does not.
fn fitted(ranking: Option<&Ranking>, fixed: &Order, names: &[&str]) -> Option<String> {
    let ranked = ranking.map(Ranking::names).unwrap_or_default();
    let places = Vec::from_iter(names.iter().map(|name| ranked.iter().position(|own| own == name)));
    let is_reversed = |(high, low): (usize, usize)| match ranking {
        Some(ranking) => places[low]
            .zip(places[high])
            .is_some_and(|(low, high)| ranking.order().dominates(low, high)),
        None => low < high,
    };
    if !pairs(fixed).any(is_reversed) {
        return ranking.map(Ranking::to_string);
    }
    let mut left = Vec::from_iter(0..names.len());
    left.sort_by_key(|&column| places[column].unwrap_or(usize::MAX));
    let mut order = Vec::new();
    while let Some(at) =
        left.iter().position(|&low| left.iter().all(|&high| !fixed.dominates(high, low)))
    {
        order.push(names[left.remove(at)]);
    }
    Some(order.join(" >> "))
}
