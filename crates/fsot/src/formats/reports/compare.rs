//! The differences between two analyses.

use serde_json::{Value, json};

use super::{counted, line, skipped_json, slashed, table, variants};
use crate::analysis::{Comparison, Difference};

impl Comparison {
    /// A table of the differences, under the analyses' names `first` and `second`.
    pub fn to_text(&self, first: &str, second: &str) -> String {
        let compared = counted(self.inputs, "input");
        if self.differences.is_empty() && !self.is_cut {
            return line(format!("No difference on {compared}"));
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
        line(format!("{} on {compared}{more}", counted(self.differences.len(), "difference")))
            + &table(std::iter::once(header).chain(self.differences.iter().map(row)))
    }

    /// `{"inputs", "differences": [{"input", "first", "second", "cut"}], "cut", "skipped"}`.
    pub fn to_json(&self) -> Value {
        let difference = |Difference { input, first, second, is_cut }: &Difference| json!({"input": input, "first": first, "second": second, "cut": is_cut});
        json!({
            "inputs": self.inputs,
            "differences": self.differences.iter().map(difference).collect::<Value>(),
            "cut": self.is_cut,
            "skipped": skipped_json(&self.skipped),
        })
    }
}
