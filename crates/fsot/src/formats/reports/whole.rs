//! The answers to questions about all inputs.

use serde_json::{Value, json};

use super::{counted, line, mapping, slashed, table, visible};
use crate::analysis::{Inputs, Occurrence, Outputs, Transducer};

/// The inputs that an answer holds for.
fn reach(up_to: Option<usize>) -> String {
    up_to.map_or("any length".to_owned(), |length| format!("up to {}", counted(length, "segment")))
}

/// `3 forms`, or `The first 3 forms`.
fn listed(count: usize, noun: &str, is_cut: bool) -> String {
    format!("{}{}", if is_cut { "The first " } else { "" }, counted(count, noun))
}

impl Transducer {
    /// Its size, in a line.
    pub fn summary(&self) -> String {
        line(format!("{} and {}", counted(self.states(), "state"), counted(self.arcs(), "arc")))
    }
}

impl Inputs {
    /// The inputs, a line each, with a hand at those that lexicon optimization chooses.
    pub fn to_text(&self) -> String {
        let (form, reach) = (visible(&self.form), reach(self.up_to));
        if !self.is_candidate {
            return line(format!("No input gives {form}: no candidate prints so"));
        }
        if self.inputs.is_empty() && !self.is_cut {
            return line(format!("No input of {reach} gives {form}"));
        }
        let optimal = self.optimal.as_deref().unwrap_or_default();
        let row = |input: &String| {
            vec![if optimal.contains(input) { "☞" } else { "" }.to_owned(), slashed(input)]
        };
        let later = Vec::from_iter(optimal.iter().filter(|&input| !self.inputs.contains(input)));
        let rows = self.inputs.iter().map(row);
        let rows = rows.chain(self.is_cut.then(|| vec![String::new(), "…".to_owned()]));
        let key = (!optimal.is_empty()).then(|| line("☞ is the choice of lexicon optimization"));
        let count = listed(self.inputs.len(), "input", self.is_cut);
        line(format!("{count} for {form}, among all of {reach}"))
            + &table(rows.chain(later.into_iter().map(row)))
            + &key.unwrap_or_default()
    }

    /// `{"form", "inputs", "cut", "optimal", "up_to"}`.
    pub fn to_json(&self) -> Value {
        let Self { form, inputs, is_cut, optimal, up_to, .. } = self;
        json!({"form": form, "inputs": inputs, "cut": is_cut, "optimal": optimal, "up_to": up_to})
    }
}

impl Outputs {
    /// The forms, a line each.
    pub fn to_text(&self) -> String {
        let forms = self.forms.iter().map(|form| visible(form)).chain(self.is_cut.then_some("…"));
        let count = listed(self.forms.len(), "form", self.is_cut);
        line(format!("{count}, from all inputs of {}", reach(self.up_to)))
            + &table(forms.map(|form| vec![form.to_owned()]))
    }

    /// `{"forms", "cut", "up_to"}`.
    pub fn to_json(&self) -> Value {
        json!({"forms": self.forms, "cut": self.is_cut, "up_to": self.up_to})
    }
}

impl Occurrence {
    /// Yes with the example, or no with what that holds for.
    pub fn to_text(&self) -> String {
        let Self { locus, example, up_to, excluded_by } = self;
        if let Some(example) = example {
            return line(format!("Yes: an output can have {locus}. A shortest input for it is"))
                + &table([vec![mapping(&example.input, &example.form)]]);
        }
        let cause =
            excluded_by.iter().map(|name| format!("No such candidate is left after {name}"));
        line(format!("No: no input of {} gives an output with {locus}", reach(*up_to)))
            + &table(cause.map(|cause| vec![cause]))
    }

    /// `{"locus", "occurs", "input", "form", "up_to", "excluded_by"}`.
    pub fn to_json(&self) -> Value {
        let example = self.example.as_ref();
        json!({
            "locus": self.locus,
            "occurs": example.is_some(),
            "input": example.map(|example| &example.input),
            "form": example.map(|example| &example.form),
            "up_to": self.up_to,
            "excluded_by": self.excluded_by,
        })
    }
}
