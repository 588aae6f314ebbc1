//! A ranking's verdicts on attested forms.

use serde_json::{Value, json};

use super::distribution::probability_text;
use super::{Names, counted, line, mapping, variants, visible};
use crate::analysis::weighted::Margin;
use crate::analysis::{Check, Datum, Row, Verdict};

impl Check {
    /// Each failure and each win that is shared, then the totals. If `strict`, a form fails
    /// when an unattested one wins too.
    pub fn to_text(&self, strict: bool) -> String {
        let mut text = String::new();
        for (at, (Datum { input, form, .. }, verdict)) in self.verdicts.iter().enumerate() {
            let reasons = reasons(verdict, self.margins.get(at), Names(&self.constraints));
            if !reasons.is_empty() {
                let sign = if verdict.passes(strict) { '~' } else { '✗' };
                text += &line(format!("{sign} {}", mapping(input, form)));
                text.extend(reasons.iter().map(|reason| line(format!("    {reason}"))));
            }
        }
        let (total, failures) = (self.verdicts.len(), self.failures(strict));
        text + &line(format!("{} of {} derived", total - failures, counted(total, "form")))
    }

    /// `{"passed", "failed", "results": [{"input", "form", "passes", "verdict", "reason", …}]}`.
    pub fn to_json(&self, strict: bool) -> Value {
        let names = Names(&self.constraints);
        let result = |(at, (datum, verdict)): (usize, &(Datum, Verdict))| {
            let margin = self.margins.get(at);
            let mut json =
                json!({"input": datum.input, "form": datum.form, "passes": verdict.passes(strict)});
            json["verdict"] = json!(match verdict {
                Verdict::Wins { .. } => "wins",
                Verdict::Loses { bounded_by, .. } if bounded_by.is_empty() => "loses",
                Verdict::Loses { .. } => "bounded",
                Verdict::Strays(straying) if straying.is_unreachable() => "unreachable",
                Verdict::Strays(_) => "loses",
                Verdict::NotGenerated { .. } => "not_generated",
                Verdict::BadInput(_) => "bad_input",
            });
            json["reason"] = json!(reasons(verdict, margin, names).join("; "));
            if let Some([own, _]) = margin.and_then(|margin| margin.probabilities) {
                json["probability"] = own.into();
            }
            match verdict {
                Verdict::Wins { rivals, conditions } => {
                    json["rivals"] = json!(rivals);
                    json["conditions"] = names.conditions_json(conditions);
                }
                Verdict::Loses { attested, winner, constraint, bounded_by } => {
                    json["violations"] = names.violations_json(&attested.violations);
                    json["winner"] = names.row_json(winner);
                    json["constraint"] = json!(names.get(*constraint));
                    json["bounded_by"] = bounded_by.iter().map(|row| names.row_json(row)).collect();
                }
                Verdict::Strays(straying) => straying.add_json(&mut json, names),
                Verdict::NotGenerated { winner, .. } => json["winner"] = names.row_json(winner),
                Verdict::BadInput(error) => json["error"] = json!(error.to_string()),
            }
            json
        };
        let failed = self.failures(strict);
        let mut json = json!({"passed": self.verdicts.len() - failed, "failed": failed});
        json["results"] = self.verdicts.iter().enumerate().map(result).collect();
        json
    }
}

/// What there is to say of a verdict; nothing if the form is the one winner.
fn reasons(verdict: &Verdict, margin: Option<&Margin>, names: Names<'_>) -> Vec<String> {
    let mut reasons = Vec::new();
    match verdict {
        Verdict::Wins { rivals, conditions } => {
            if !conditions.is_empty() {
                reasons.push(format!("wins if {}", names.conditions(conditions)));
            }
            if !rivals.is_empty() {
                reasons.push(format!("also predicted: {}", variants(rivals, false)));
            }
        }
        Verdict::Loses { attested, winner, constraint, bounded_by } => {
            reasons.push(format!("loses to {}", winner.label()));
            let Margin { harmonies, probabilities } = margin.cloned().unwrap_or_default();
            let chances = probabilities.map(|both| both.map(|own| probability_text(own.ln())));
            reasons.extend(
                chances.map(|[own, theirs]| format!("its probability is {own} against {theirs}")),
            );
            reasons.extend(
                harmonies
                    .as_ref()
                    .map(|[own, theirs]| format!("its harmony is {own} against {theirs}")),
            );
            let role = if harmonies.is_some() || probabilities.is_some() {
                "costs it most"
            } else {
                "decides"
            };
            reasons.push(decision(names, *constraint, role, [attested, winner]));
            let bounds: Vec<_> = bounded_by.iter().map(Row::label).collect();
            if !bounds.is_empty() {
                let how = if bounds.len() > 1 { " together" } else { "" };
                let bounds = bounds.join(" and ");
                let none = if harmonies.is_some() { "weights make" } else { "ranking makes" };
                reasons.push(format!("harmonically bounded by {bounds}{how}: no {none} it win"));
            }
        }
        Verdict::Strays(straying) => reasons = straying.reasons(names),
        Verdict::NotGenerated { cause: Some(cause), .. } => {
            reasons.push(format!("GEN makes no candidate with this form: {}", cause.message));
            reasons.extend(cause.hint.clone());
        }
        Verdict::NotGenerated { winner, cause: None } => {
            reasons.push("GEN makes no candidate with this form".to_owned());
            reasons.push(format!(
                "check that it is written like the winner, {}",
                visible(&winner.form)
            ));
        }
        Verdict::BadInput(error) => reasons.push(error.to_string()),
    }
    reasons
}

/// What a constraint, in some `role`, makes of a candidate and the winner.
pub(super) fn decision(names: Names<'_>, column: usize, role: &str, rows: [&Row; 2]) -> String {
    let constraint = names.0.get(column);
    let [own, winner] = rows.map(|row| {
        let marks = constraint.zip(row.violations.get(column));
        marks.map(|(constraint, &entry)| constraint.written(entry)).unwrap_or_default()
    });
    let is_placed = constraint.is_some_and(|constraint| constraint.places.is_some());
    let own = if is_placed { format!("marks {own}") } else { counted(own, "mark") };
    format!("{} {role}: {own} against the winner's {winner}", names.get(column))
}
