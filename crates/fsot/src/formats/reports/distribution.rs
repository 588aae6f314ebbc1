//! Probabilities of forms, and the winners of listed tableaux.

use serde_json::{Value, json};

use super::derivation::marks_text;
use super::{Names, line, mapping, number_json, table};
use crate::Result;
use crate::analysis::weighted::NEGLIGIBLE;
use crate::analysis::{Distribution, Outcome, Row, Source};
use crate::formats::escape::{slashed, visible};

/// A probability from its logarithm, with three digits that tell: `0.539`, `0.00412`, `2.1e-7`.
pub(crate) fn probability_text(log: f64) -> String {
    let power = log / std::f64::consts::LN_10;
    match power.floor() {
        _ if log == f64::NEG_INFINITY => "0".to_owned(),
        tens @ ..-4.0 => match format!("{:.1}", 10_f64.powf(power - tens)) {
            digits if digits == "10.0" => format!("1.0e{}", tens + 1.0),
            digits => format!("{digits}e{tens}"),
        },
        tens => format!("{:.1$}", log.exp(), (2.0 - tens).max(3.0) as usize),
    }
}

impl Distribution {
    /// For a person. Forms a thousand times less probable than the first count among the others.
    pub fn to_text(&self) -> String {
        let floor = self.forms.first().map_or(0.0, |first| first.log_probability - NEGLIGIBLE.ln());
        let (shown, hidden) =
            self.forms.split_at(self.forms.partition_point(|own| own.log_probability >= floor));
        let row = |own: &Outcome| {
            let error = own.standard_error.map(|error| format!("± {error:.4}"));
            vec![
                visible(&own.form).to_owned(),
                probability_text(own.log_probability),
                error.unwrap_or_default(),
            ]
        };
        let rest = hidden.iter().fold(self.rest, |rest, own| rest + own.probability);
        let others =
            (rest > 0.0).then(|| vec!["all others".to_owned(), probability_text(rest.ln())]);
        let log_z = self.log_z.map(|log_z| format!("  (log Z = {log_z:.4})"));
        line(format!("{}{}", slashed(&self.input), log_z.unwrap_or_default()))
            + &table(shown.iter().map(row).chain(others))
            + &self.note().map(|note| line(format!("  {note}"))).unwrap_or_default()
    }

    /// The object that `fsot derive --format json` prints.
    pub fn to_json(&self) -> Value {
        let form = |own: &Outcome| {
            let mut json = json!({"form": own.form, "probability": own.probability});
            match own.standard_error {
                Some(error) => json["standard_error"] = error.into(),
                None => json["log_probability"] = own.log_probability.into(),
            }
            json
        };
        let mut json = json!({"input": self.input, "forms": Value::from_iter(self.forms.iter().map(form)), "rest": self.rest});
        match self.log_z {
            Some(log_z) => (json["log_z"], json["gave_up"]) = (log_z.into(), self.gave_up.into()),
            None => json["endless_ties"] = self.endless_ties.into(),
        }
        json
    }
}

impl Outcome {
    /// The probability in full, even where a float cannot hold it.
    pub(crate) fn written(&self) -> String {
        let power = self.log_probability / std::f64::consts::LN_10;
        match self.probability {
            0.0 | 1e-5.. if power > -300.0 || power.is_infinite() => self.probability.to_string(),
            1e-300.. => format!("{:e}", self.probability),
            _ => format!("{:.6}e{}", 10_f64.powf(power - power.floor()), power.floor()),
        }
    }
}

impl Source {
    /// The winning `rows` of a listed tableau, as [`Derivation::to_text`](crate::Derivation::to_text) has winners.
    pub(crate) fn winners_text(&self, input: &str, rows: &[Row]) -> Result<String> {
        let harmonies = self.theory().is_harmonic().then(|| self.harmonies(rows)).transpose()?;
        let lines = |(at, row): (usize, &Row)| {
            let marks = marks_text(
                self.constraints(),
                &row.violations,
                harmonies.as_ref().map(|all| &all[at]),
            );
            line(mapping(input, &row.label())) + &line(format!("  {marks}"))
        };
        Ok(rows.iter().enumerate().map(lines).collect())
    }

    /// The same as JSON, where there are `count` winners in all.
    pub(crate) fn winners_json(&self, input: &str, rows: &[Row], count: usize) -> Result<Value> {
        let mut winners =
            Vec::from_iter(rows.iter().map(|row| Names(self.constraints()).row_json(row)));
        if self.theory().is_harmonic() {
            winners
                .iter_mut()
                .zip(self.harmonies(rows)?)
                .for_each(|(json, own)| json["harmony"] = harmony_json(&own));
        }
        Ok(
            json!({"input": input, "count": count.to_string(), "winners": winners, "cut": rows.len() < count}),
        )
    }
}

/// Always a number: the nearest float, if the harmony has more digits than that.
pub(super) fn harmony_json(harmony: &crate::base::decimal::Decimal) -> Value {
    Some(number_json(harmony)).filter(Value::is_number).unwrap_or_else(|| harmony.to_f64().into())
}
