//! Segments and their features.

use serde_json::{Value, json};

use super::{line, table};
use crate::FeatureChart;

impl FeatureChart {
    /// The segments, then a row for each feature with a column for each segment.
    pub fn to_text(&self) -> String {
        if let Some(pairs) = self.pairs.as_ref().filter(|pairs| !pairs.is_empty()) {
            let outputs = |group: &[(String, String)]| {
                Vec::from_iter(group.iter().map(|(_, output)| output.as_str())).join(" ")
            };
            return pairs
                .chunk_by(|a, b| a.0 == b.0)
                .map(|group| line(format!("{} → {}", group[0].0, outputs(group))))
                .collect();
        }
        if self.segments.is_empty() {
            return line("no segments");
        }
        let header = [String::new()]
            .into_iter()
            .chain(self.segments.iter().map(|(segment, _)| segment.clone()));
        let is_known = |&(feature, _): &(usize, &String)| {
            self.segments.iter().any(|(_, values)| values[feature] != '?')
        };
        let row = |(feature, name): (usize, &String)| {
            [name.clone()]
                .into_iter()
                .chain(self.segments.iter().map(|(_, values)| values[feature].to_string()))
                .collect()
        };
        table(
            [header.collect()]
                .into_iter()
                .chain(self.features.iter().enumerate().filter(is_known).map(row)),
        )
    }

    /// `{"segments": [{"segment": …, "features": {NAME: "+", …}}]}`, without unknown values; or
    /// `{"pairs": [{"in": …, "out": …}]}`.
    pub fn to_json(&self) -> Value {
        if let Some(pairs) = &self.pairs {
            return json!({"pairs": Value::from_iter(pairs.iter().map(|(input, output)| json!({"in": input, "out": output})))});
        }
        let segment = |(segment, values): &(String, Vec<char>)| {
            let known = self.features.iter().zip(values).filter(|&(_, &value)| value != '?');
            json!({"segment": segment, "features": Value::from_iter(known.map(|(name, value)| (name, value.to_string())))})
        };
        json!({"segments": Value::from_iter(self.segments.iter().map(segment))})
    }
}
