//! The differences between two analyses.

use serde_json::{Value, json};

use super::{counted, line, skipped_json, slashed, table, variants};
use crate::analysis::{Comparison, Difference, Equivalence};

impl Comparison {
    /// A table of the differences, under the analyses' names `first` and `second`.
    pub fn to_text(&self, first: &str, second: &str) -> String {
        let compared = match self.inputs {
            usize::MAX => "more inputs than can be counted".to_owned(),
            count => counted(count, "input"),
        };
        if self.differences.is_empty() && !self.is_cut {
            let length = self.up_to.map(|length| counted(length, "segment"));
            return match (self.verdict, length) {
                (Some(_), None) => line("The same for every input, of any length"),
                (Some(_), Some(length)) => {
                    line(format!("Undecided: no difference on any input of up to {length}"))
                        + &line(format!("Beyond that, {}", self.reason.as_deref().unwrap_or("")))
                }
                (None, Some(length)) => {
                    line(format!("No difference on {compared}: all of up to {length}"))
                }
                (None, None) if self.is_proved_same => {
                    line(format!("No difference on {compared}, nor on any longer input"))
                }
                (None, None) => line(format!("No difference on {compared}")),
            };
        }
        let row = |difference: &Difference| {
            let cell = |forms: &[String]| match forms {
                [] => "(no candidate)".to_owned(),
                _ => variants(forms, false),
            };
            let note = if difference.is_cut { "(more forms tie)" } else { "" };
            vec![
                slashed(&difference.input),
                cell(&difference.first),
                cell(&difference.second),
                note.into(),
            ]
        };
        let header = vec![String::new(), first.to_owned(), second.to_owned()];
        let more = if self.is_cut { ", and more past the limit" } else { "" };
        let count = counted(self.differences.len(), "difference");
        line(match self.verdict {
            Some(_) => format!("Different: {count} on the shortest inputs that have any{more}"),
            None => format!("{count} on {compared}{more}"),
        }) + &table(std::iter::once(header).chain(self.differences.iter().map(row)))
    }

    /// `{"inputs", "differences": [{"input", "first", "second", "cut"}], "cut", "skipped"}`. A
    /// search by length adds `"up_to"`, and one of all lengths `"verdict"` and `"reason"`.
    pub fn to_json(&self) -> Value {
        let difference = |Difference { input, first, second, is_cut }: &Difference| json!({"input": input, "first": first, "second": second, "cut": is_cut});
        let mut json = json!({
            "inputs": (self.inputs != usize::MAX).then_some(self.inputs),
            "differences": self.differences.iter().map(difference).collect::<Value>(),
            "cut": self.is_cut,
            "skipped": skipped_json(&self.skipped),
        });
        if self.up_to.is_some() || self.is_proved_same {
            json["up_to"] = json!(self.up_to);
        }
        if let Some(verdict) = self.verdict {
            json["verdict"] = json!(match verdict {
                Equivalence::Same => "same",
                Equivalence::Different => "different",
                Equivalence::Undecided => "undecided",
            });
            json["reason"] = json!(self.reason);
        }
        json
    }
}
