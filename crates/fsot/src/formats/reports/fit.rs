//! Learned weights, with their predictions and the figures that judge them.

use serde_json::{Value, json};

use super::{Names, counted, line, mapping, slashed, table, tsv_line, visible};
use crate::Theory;
use crate::analysis::{Conflict, Fit, Pair, Prediction, RatioTest, Score, Statistics};
use crate::formats::spreadsheet;

/// Of more predictions than this, the text shows only the worst.
const MAX_ROWS: usize = 80;
const WORST_ROWS: usize = 20;

impl Fit {
    /// The scores that there are, each with its name in tables.
    pub(crate) fn scores(&self) -> impl Iterator<Item = (&'static str, &Score)> {
        let scores = [Some(&self.training), self.test.as_ref(), self.cross_validation.as_ref()];
        let named = ["training", "test", "cross-validation"].into_iter().zip(scores);
        named.filter_map(|(name, score)| Some((name, score?)))
    }

    /// The weights as text for `with_weights` or a `weights` statement, to within a millionth of
    /// each. None if there is a conflict.
    pub fn to_weights(&self) -> Option<String> {
        let item = |(name, weight): (&str, &f64)| {
            let places = (6.0 - weight.abs().log10().floor()).clamp(0.0, 12.0) as usize;
            format!("{name} {}", format!("{weight:.places$}").parse().unwrap_or(*weight) + 0.0)
        };
        let items = Names(&self.constraints).all().into_iter().zip(&self.weights).map(item);
        self.conflict.is_none().then(|| Vec::from_iter(items).join(", "))
    }

    /// The weights and their predictions, or the conflict.
    pub fn to_text(&self) -> String {
        let names = Names(&self.constraints);
        if let Some(conflict) = &self.conflict {
            return explain(conflict, names);
        }
        let mut parts = vec![self.weights_text(), score_text("Predictions", &self.training)];
        if let Some(own) = &self.statistics {
            let aicc = own.aicc.map(|aicc| format!(", AICc {aicc:.3}")).unwrap_or_default();
            parts[1] += &line(format!("AIC {:.3}{aicc}, BIC {:.3}.", own.aic, own.bic));
            parts
                .extend((!own.ratio_tests.is_empty()).then(|| tests_text(&own.ratio_tests, names)));
        }
        parts.extend(self.test.iter().map(|own| score_text("Predictions for the test", own)));
        let heading = "Predictions for each fold, learned from the others";
        parts.extend(self.cross_validation.iter().map(|own| score_text(heading, own)));
        parts.join("\n")
    }

    fn weights_text(&self) -> String {
        let what = match self.theory {
            Theory::MaxEnt => "MaxEnt weights",
            Theory::NoisyHg => "Weights for Noisy Harmonic Grammar",
            Theory::StochasticOt => "Ranking values for Stochastic OT",
            _ => "Weights for Harmonic Grammar",
        };
        let heading = match self.has_failed() {
            true => format!("{what}, where the search stopped before it converged:"),
            false => format!("{what}:"),
        };
        let mut order = Vec::from_iter(0..self.weights.len());
        order.sort_by(|&a, &b| self.weights[b].total_cmp(&self.weights[a]));
        let places = if self.weights.iter().all(|own| own.fract() == 0.0) { 0 } else { 3 };
        let weights = aligned(order.iter().map(|&c| decimal(self.weights[c], places)));
        let row = |(&c, weight): (&usize, String)| {
            let remark = self.statistics.as_ref().map(|own| remark(own, c)).unwrap_or_default();
            vec![Names(&self.constraints).get(c).to_owned(), weight, remark]
        };
        line(heading) + &table(order.iter().zip(weights).map(row))
    }

    /// `{"weights": {NAME: NUMBER}, "predictions": [{"input", "form", "observed", "probability"}], …}`.
    pub fn to_json(&self) -> Value {
        let names = Names(&self.constraints);
        let weights: Value = names.all().into_iter().zip(self.weights.iter().copied()).collect();
        let mut json = json!({"theory": self.theory.name(), "weights": weights});
        if let Some(own) = &self.statistics {
            let test = |test: &RatioTest| {
                json!({
                    "constraints": names.of(&test.constraints),
                    "log_likelihood": test.log_likelihood,
                    "chi_square": test.chi_square,
                    "p": test.p,
                })
            };
            let errors = names.all().into_iter().zip(own.standard_errors.iter().copied());
            let figures = json!({
                "objective": own.objective,
                "converged": own.converged,
                "starts": own.starts,
                "aic": own.aic,
                "aicc": own.aicc,
                "bic": own.bic,
                "standard_errors": errors.collect::<Value>(),
                "unbounded": names.of(&own.unbounded),
                "undetermined": names.of(&own.undetermined),
                "ratio_tests": own.ratio_tests.iter().map(test).collect::<Value>(),
            });
            merge(&mut json, figures);
        }
        if self.theory == Theory::Hg {
            let conflict = self.conflict.as_ref().map(|own| conflict_json(own, names));
            merge(&mut json, json!({"consistent": conflict.is_none(), "conflict": conflict}));
        }
        json["warnings"] = self.warnings.iter().map(ToString::to_string).collect();
        merge(&mut json, score_json(&self.training));
        json["test"] = self.test.as_ref().map(score_json).into();
        json["cross_validation"] = self.cross_validation.as_ref().map(score_json).into();
        json
    }

    /// All the predictions as tab-separated values, under a header.
    pub fn to_tsv(&self) -> String {
        self.records().map(tsv_line).collect()
    }

    /// The same as comma-separated values.
    pub fn to_csv(&self) -> String {
        spreadsheet::csv(self.records())
    }

    fn records(&self) -> impl Iterator<Item = Vec<String>> {
        let header = ["input", "form", "frequency", "observed", "probability", "data"];
        let records = self.scores().flat_map(|(name, score)| {
            score.predictions.iter().map(move |own| {
                let numbers =
                    [own.frequency, own.observed, own.probability].map(|n| json!(n).to_string());
                [&[own.input.clone(), own.form.clone()], &numbers[..], &[name.to_owned()]].concat()
            })
        });
        [header.map(str::to_owned).to_vec()].into_iter().chain(records)
    }
}

fn merge(json: &mut Value, more: Value) {
    if let (Value::Object(fields), Value::Object(more)) = (json, more) {
        fields.extend(more);
    }
}

fn score_json(score: &Score) -> Value {
    let prediction = |Prediction { input, form, frequency, observed, probability }: &Prediction| {
        json!({
            "input": input,
            "form": form,
            "frequency": frequency,
            "observed": observed,
            "probability": probability,
        })
    };
    let mut json = json!({"tokens": score.tokens(), "mean_error": score.mean_error()});
    if let Some(log_likelihood) = score.log_likelihood {
        json["log_likelihood"] = log_likelihood.into();
    }
    json["predictions"] = score.predictions.iter().map(prediction).collect();
    json
}

fn conflict_json(conflict: &Conflict, names: Names<'_>) -> Value {
    let data = conflict.data.iter().map(|own| json!({"input": own.input, "form": own.form}));
    let pair = |Pair { input, winner, loser }: &Pair| json!({"input": input, "winner": names.row_json(winner), "loser": names.row_json(loser)});
    json!({"data": data.collect::<Value>(), "pairs": conflict.pairs.iter().map(pair).collect::<Value>()})
}

/// With this many places, or more if those would show nothing.
fn decimal(number: f64, places: usize) -> String {
    match number.abs() {
        0.0 => format!("{:.places$}", 0.0),
        1e-7..0.005 => format!("{number:.2e}"),
        _ => format!("{number:.places$}"),
    }
}

/// Never `-0.000`.
fn thousandths(number: f64) -> String {
    format!("{:.3}", (number * 1e3).round() / 1e3 + 0.0)
}

/// The numbers of a column, flush right.
fn aligned(numbers: impl Iterator<Item = String>) -> Vec<String> {
    let numbers = Vec::from_iter(numbers);
    let width = numbers.iter().map(String::len).max().unwrap_or(0);
    numbers.iter().map(|number| format!("{number:>width$}")).collect()
}

fn remark(statistics: &Statistics, constraint: usize) -> String {
    match statistics.standard_errors.get(constraint) {
        Some(Some(error)) => format!("± {}", decimal(*error, 3)),
        _ if statistics.unbounded.contains(&constraint) => "would grow without end".to_owned(),
        _ if statistics.undetermined.contains(&constraint) => {
            "not determined by the data".to_owned()
        }
        _ => String::new(),
    }
}

fn score_text(heading: &str, score: &Score) -> String {
    let mut shown = Vec::from_iter(&score.predictions);
    let heading = if shown.len() > MAX_ROWS {
        let error = |own: &Prediction| (own.probability - own.observed).abs();
        shown.sort_by(|a, b| error(b).total_cmp(&error(a)));
        let count = shown.len();
        shown.truncate(WORST_ROWS);
        format!("{heading}: the {WORST_ROWS} worst of {count}; TSV and JSON have them all")
    } else {
        format!("{heading}:")
    };
    let rounded = |number: f64| ((number * 1e6).round() / 1e6).to_string();
    let frequencies = shown.iter().map(|own| rounded(own.frequency));
    let frequencies = aligned(["frequency".to_owned()].into_iter().chain(frequencies));
    let header = ["", "", &frequencies[0], "observed", "predicted"].map(str::to_owned).to_vec();
    let row = |(at, own): (usize, &&Prediction)| {
        let is_new = at == 0 || shown[at - 1].input != own.input;
        vec![
            if is_new { slashed(&own.input) } else { String::new() },
            visible(&own.form).to_owned(),
            frequencies[at + 1].clone(),
            format!("{:8.3}", own.observed),
            format!("{:9.3}", own.probability),
        ]
    };
    let likelihood =
        score.log_likelihood.map(|own| format!(", log-likelihood {}", thousandths(own)));
    let (tokens, error) = (counted(rounded(score.tokens()), "token"), 100.0 * score.mean_error());
    line(heading)
        + &table([header].into_iter().chain(shown.iter().enumerate().map(row)))
        + &line(format!("{tokens}: mean error {error:.2}%{}.", likelihood.unwrap_or_default()))
}

fn tests_text(tests: &[RatioTest], names: Names<'_>) -> String {
    let row = |test: &RatioTest| {
        let without = names.of(&test.constraints).join(", ");
        if test.log_likelihood.is_infinite() {
            return vec![without, "Z is infinite".to_owned()];
        }
        vec![
            without,
            thousandths(test.log_likelihood),
            format!("χ²({}) = {:.2}", test.constraints.len(), test.chi_square),
            if test.p < 1e-4 { "p < 0.0001".to_owned() } else { format!("p = {:.4}", test.p) },
        ]
    };
    let header = vec!["without".to_owned(), "log-likelihood".to_owned()];
    line("Likelihood-ratio tests:") + &table([header].into_iter().chain(tests.iter().map(row)))
}

fn explain(conflict: &Conflict, names: Names<'_>) -> String {
    let heading = match conflict.data.len() {
        1 => "No weights make this form win:".to_owned(),
        count => format!("No weights make these {count} forms win together, though any fewer can:"),
    };
    let data = conflict.data.iter().map(|datum| vec![mapping(&datum.input, &datum.form)]);
    let differs = |&c: &usize| {
        conflict.pairs.iter().any(|own| own.winner.violations[c] != own.loser.violations[c])
    };
    let columns = Vec::from_iter((0..names.0.len()).filter(differs));
    let row = |Pair { input, winner, loser }: &Pair| {
        let cell = |&c: &usize| {
            let lead =
                names.0[c].value(loser.violations[c]) + -names.0[c].value(winner.violations[c]);
            match lead.to_count() {
                Some(0) => "·".to_owned(),
                _ if lead.is_negative() => lead.to_string(),
                _ => format!("+{lead}"),
            }
        };
        [slashed(input), winner.label(), loser.label()]
            .into_iter()
            .chain(columns.iter().map(cell))
            .collect()
    };
    let header = [vec!["", "winner", "loser"], names.of(&columns)].concat();
    let header = header.into_iter().map(str::to_owned).collect();
    line(heading)
        + &table(data)
        + "\nEach cell is the loser's marks less the winner's. The weighted sum of each row must be\n\
           above 0, and no weights that are allowed do that:\n"
        + &table([header].into_iter().chain(conflict.pairs.iter().map(row)))
}
