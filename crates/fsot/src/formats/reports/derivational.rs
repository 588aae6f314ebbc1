//! Why a derivation misses a form, and the languages in which two theories differ.

use serde_json::{Value, json};

use super::check::decision;
use super::contenders::weights_json;
use super::{Names, counted, line, mapping, skipped_json, table, variants, visible};
use crate::analysis::{Contrast, Novelty, Reach, Straying};

fn arrows(forms: &[String]) -> String {
    Vec::from_iter(forms.iter().map(|form| visible(form))).join(" → ")
}

impl Straying {
    pub(super) fn reasons(&self, names: Names<'_>) -> Vec<String> {
        let place = match (&self.stratum, self.step) {
            (Some(stratum), Some(step)) => format!("step {step} of the stratum {stratum}"),
            (Some(stratum), None) => format!("the stratum {stratum}"),
            (None, step) => format!("step {}", step.unwrap_or(1)),
        };
        let (wanted, winner) = (self.wanted.label(), self.winner.label());
        let mut reasons = vec![format!("the derivation is {}", arrows(&self.steps))];
        reasons.push(match self.reach {
            Reach::Candidate | Reach::Path(_) => format!("it goes another way at {place}, where {winner} beats {wanted}"),
            Reach::None { is_better: true } => format!("the form is better than the winner {winner}, but no path of improvements leads to it"),
            Reach::None { is_better: false } => format!("it ends at {place}: no path of improvements leads to the form, which is no better than {winner}"),
            Reach::Unknown => format!("it ends at {place}; the search for a path of improvements to the form passed --max-states"),
        });
        let by_marks = self
            .constraint
            .map(|column| decision(names, column, "decides", [&self.wanted, &self.winner]));
        let by_weights = self
            .harmonies
            .as_ref()
            .map(|(own, winner)| format!("its harmony is {own} against the winner's {winner}"));
        let is_parallel = matches!(self.reach, Reach::None { .. } | Reach::Unknown);
        reasons.extend(
            by_marks
                .or(by_weights)
                .map(|why| if is_parallel { format!("in parallel, {why}") } else { why }),
        );
        if let Reach::Path(forms) = &self.reach {
            reasons.push(format!(
                "these steps would each improve, and lead to the form: {}",
                arrows(forms)
            ));
        }
        reasons
    }

    /// Adds its fields to the JSON of a verdict.
    pub(super) fn add_json(&self, json: &mut Value, names: Names<'_>) {
        json["steps"] = json!(self.steps);
        json["step"] = json!(self.step);
        json["stratum"] = json!(self.stratum);
        json["wanted"] = names.row_json(&self.wanted);
        json["winner"] = names.row_json(&self.winner);
        json["constraint"] = json!(self.constraint.map(|column| names.get(column)));
        if let Reach::Path(forms) = &self.reach {
            json["path"] = json!(forms);
        }
    }
}

impl Contrast {
    /// The numbers of languages, then each that only one analysis has, with the inputs that show
    /// it. `first` and `second` are the analyses' names.
    pub fn to_text(&self, first: &str, second: &str) -> String {
        let shown = |novelty: &Novelty, &at: &usize| {
            let (input, forms) = self.inputs.get(at).zip(novelty.winners.get(at))?;
            Some(mapping(input, &variants(forms, false)))
        };
        let rows = |(novelty, number): (&Novelty, usize)| {
            let mappings =
                Vec::from_iter(novelty.witnesses.iter().filter_map(|at| shown(novelty, at)));
            let weights = novelty.weights.as_ref().map(ToString::to_string);
            let cause = novelty.ranking.clone().or(weights).unwrap_or_default();
            [
                vec![number.to_string(), mappings.join("  with  ")],
                vec![String::new(), format!("  under {cause}")],
            ]
        };
        let only = |(name, all): (&str, &Vec<Novelty>)| match all.len() {
            0 => String::new(),
            _ => {
                line("")
                    + &line(format!("Only in {name}:"))
                    + &table(all.iter().zip(1..).flat_map(rows))
            }
        };
        let summary = format!(
            "Over {}: {} in both, {} only in {first}, {} only in {second}",
            counted(self.inputs.len(), "input"),
            counted(self.shared, "language"),
            self.first.len(),
            self.second.len()
        );
        line(summary) + &String::from_iter([(first, &self.first), (second, &self.second)].map(only))
    }

    /// `{"inputs", "shared", "first", "second", "skipped"}`. The two lists have each language as
    /// `{"winners": {INPUT: [FORM…]}, "witnesses": [INPUT…], "ranking", "weights"}`.
    pub fn to_json(&self) -> Value {
        let language = |novelty: &Novelty| {
            let winners =
                Value::from_iter(self.inputs.iter().zip(novelty.winners.iter().map(Vec::as_slice)));
            let witnesses =
                Vec::from_iter(novelty.witnesses.iter().filter_map(|&at| self.inputs.get(at)));
            json!({
                "winners": winners,
                "witnesses": witnesses,
                "ranking": novelty.ranking,
                "weights": novelty.weights.as_ref().map(weights_json),
            })
        };
        json!({
            "inputs": self.inputs,
            "shared": self.shared,
            "first": Value::from_iter(self.first.iter().map(language)),
            "second": Value::from_iter(self.second.iter().map(language)),
            "skipped": skipped_json(&self.skipped),
        })
    }
}
