//! The contenders for one input.

use serde_json::{Value, json};

use super::{FIXED_BASE, Names, counted, line, number_json, slashed, table, tsv_line, visible};
use crate::Weights;
use crate::analysis::{Contender, Contenders};

impl Names<'_> {
    /// Our constraints' weights, as a grammar writes them.
    pub(super) fn weights(self, weights: &Weights) -> String {
        let item = |name: &str| Some(format!("{name} {}", weights.of(name, true).ok()?));
        Vec::from_iter(self.all().into_iter().filter_map(item)).join(", ")
    }
}

/// Adds `weights` and `in_ot` to the JSON of a contender or a language, if it has weights. What
/// is said of rankings is then null unless it is `in_ot`.
pub(super) fn add_weights(json: &mut Value, weights: Option<&Weights>, in_ot: Option<bool>) {
    let Some(weights) = weights else { return };
    json["weights"] = weights_json(weights);
    json["in_ot"] = in_ot.into();
    for field in ["conditions", "strata", "ranking"].into_iter().filter(|_| in_ot != Some(true)) {
        json.get_mut(field).map(Value::take);
    }
}

pub(super) fn weights_json(weights: &Weights) -> Value {
    let number = |(name, _)| Some((name, number_json(&weights.of(name, true).ok()?)));
    weights.iter().filter_map(number).collect()
}

impl Contenders {
    /// A table of the contenders' marks, with the conditions or some weights under which each wins.
    pub fn to_text(&self) -> String {
        let names = Names(&self.constraints);
        let last = match self.contenders.first() {
            Some(Contender { in_ot: Some(_), .. }) => vec!["in OT", "wins under"],
            Some(Contender { weights: Some(_), .. }) => vec!["wins under"],
            _ => vec!["wins if"],
        };
        let header = [vec![""], names.all(), last].concat();
        let row = |contender: &Contender| {
            let marks = self.marks(contender).map(|n| if n == "0" { "·".into() } else { n });
            let in_ot = contender.in_ot.map(|is| if is { "yes" } else { "no" }.to_owned());
            let conditions = match (&contender.weights, &contender.conditions[..]) {
                (Some(weights), _) => names.weights(weights),
                (None, []) => "always".to_owned(),
                (None, conditions) => names.conditions(conditions),
            };
            let mut forms = contender
                .forms
                .iter()
                .map(|form| visible(form))
                .chain(contender.is_cut.then_some("…"));
            let first = forms
                .next()
                .map(str::to_owned)
                .into_iter()
                .chain(marks)
                .chain(in_ot)
                .chain([conditions])
                .collect();
            Vec::from_iter(
                std::iter::once(first).chain(forms.map(|tied| vec![format!("~ {tied}")])),
            )
        };
        let header = header.into_iter().map(str::to_owned).collect();
        line(format!(
            "{} has {}",
            slashed(&self.input),
            counted(self.contenders.len(), "contender")
        )) + &table(std::iter::once(header).chain(self.contenders.iter().flat_map(row)))
            + if self.has_fixed_base { FIXED_BASE } else { "" }
    }

    fn marks<'a>(&'a self, contender: &'a Contender) -> impl Iterator<Item = String> {
        self.constraints.iter().zip(&*contender.violations).map(|(c, &entry)| c.written(entry))
    }

    /// A line of tab-separated values for each form: the input, the form and the marks.
    pub fn to_tsv(&self, with_header: bool) -> String {
        let header = || tsv_line([vec!["input", "form"], Names(&self.constraints).all()].concat());
        let mut text = with_header.then(header).unwrap_or_default();
        for contender in &self.contenders {
            for form in &contender.forms {
                let marks = self.marks(contender);
                text += &tsv_line([self.input.clone(), form.clone()].into_iter().chain(marks));
            }
        }
        text
    }

    /// `{"input", "contenders": [{"violations", "forms", "cut", "conditions"}]}`. Under weights,
    /// each also has `weights` and `in_ot`.
    pub fn to_json(&self) -> Value {
        let names = Names(&self.constraints);
        let contender = |contender: &Contender| {
            let mut json = json!({
                "violations": names.violations_json(&contender.violations),
                "forms": contender.forms,
                "cut": contender.is_cut,
                "conditions": names.conditions_json(&contender.conditions),
            });
            add_weights(&mut json, contender.weights.as_ref(), contender.in_ot);
            json
        };
        let mut json = json!({"input": self.input});
        json["contenders"] = self.contenders.iter().map(contender).collect();
        if self.has_fixed_base {
            json["fixed_base"] = true.into();
        }
        json
    }
}
