//! Data made ready for learning: each input with its candidates, and those of each attested form.

use rayon::prelude::*;

use super::fit::Prediction;
use super::learner::misuse;
use crate::analysis::noise::table::check_marks;
use crate::analysis::pool::Pool;
use crate::analysis::{Datum, Row, Source};
use crate::base::IndexMap;
use crate::base::text::{clean, did_you_mean, excerpt};
use crate::{Error, ErrorKind, Result};

/// Larger frequencies could pass what sums can hold.
const LARGEST: f64 = 1e15;
/// A grammar's unattested forms are listed if they are at least this probable.
pub(super) const NOTABLE: f64 = 0.01;
/// The most unattested forms that are listed for one input of a grammar.
pub(super) const MAX_UNATTESTED: usize = 5;

pub(super) struct Case<'a> {
    pub(super) input: String,
    pub(super) all: Pool<'a>,
    /// At least one.
    pub(super) forms: Vec<Attested<'a>>,
}

pub(super) struct Attested<'a> {
    pub(super) form: String,
    /// Above 0.
    pub(super) frequency: f64,
    /// The candidates that have the form, at least one.
    pub(super) parses: Pool<'a>,
}

impl Case<'_> {
    pub(super) fn total(&self) -> f64 {
        self.forms.iter().map(|own| own.frequency).sum()
    }

    /// Our forms with the probabilities in `attested`, and then the most probable `others`.
    pub(super) fn with_notable(
        &self,
        attested: Vec<f64>,
        others: Vec<(String, f64)>,
    ) -> Vec<(String, f64)> {
        let others = others.into_iter().filter(|other| other.1 >= NOTABLE).take(MAX_UNATTESTED);
        self.forms.iter().map(|own| own.form.clone()).zip(attested).chain(others).collect()
    }

    /// A prediction for each of the `forms`, with its probability.
    pub(super) fn predictions(
        &self,
        forms: impl IntoIterator<Item = (String, f64)>,
    ) -> Vec<Prediction> {
        let total = self.total();
        let known: IndexMap<_, _> =
            self.forms.iter().map(|own| (&own.form, own.frequency)).collect();
        let predict = |(form, probability): (String, f64)| {
            let frequency = known.get(&form).copied().unwrap_or(0.0);
            let (input, observed) = (self.input.clone(), frequency / total);
            Prediction { input, form, frequency, observed, probability: probability.min(1.0) }
        };
        forms.into_iter().map(predict).collect()
    }
}

/// The sum of the `shares` of each form's rows.
pub(super) fn by_form(rows: &[&Row], shares: Vec<f64>) -> Vec<(String, f64)> {
    let mut forms: IndexMap<_, f64> = IndexMap::default();
    rows.iter().zip(shares).for_each(|(row, share)| *forms.entry(&row.form).or_default() += share);
    forms.into_iter().map(|(form, sum)| (form.clone(), sum)).collect()
}

impl Source {
    /// The inputs that have a frequency above 0, at least one. Repeated data add up.
    pub(super) fn cases(&self, data: &[Datum]) -> Result<Vec<Case<'_>>> {
        check_marks(self.constraints())?;
        let mut inputs: IndexMap<_, IndexMap<_, (f64, &Datum)>> = IndexMap::default();
        for datum in data {
            let (form, frequency) = (clean(&datum.form).trim().to_owned(), datum.frequency());
            if !(0.0..=LARGEST).contains(&frequency) {
                let cause = format!("the frequency of {} cannot be {frequency}", mapping(datum));
                return Err(placed(misuse(cause, "write a number from 0 to 1e15"), datum));
            } else if frequency > 0.0 {
                let forms = inputs.entry(self.tidy(&datum.input)).or_default();
                forms.entry(form).or_insert((0.0, datum)).0 += frequency;
            }
        }
        if inputs.is_empty() {
            let hint = match self.is_listed() {
                true => {
                    "write how often each form is attested in the third column, or add a data file"
                }
                false => "add a data file with inputs, their forms and how often each is attested",
            };
            return Err(misuse("no form has a frequency above 0", hint));
        }
        let cases = Vec::from_iter(inputs).into_par_iter().map(|(input, forms)| {
            let all = self.pool(&input).map_err(|error| placed(error, forms[0].1))?;
            let attested = |(form, (frequency, datum)): (String, _)| {
                let parses = all.with_form(&form)?;
                match parses.is_empty() {
                    true => Err(placed(self.not_generated(datum, &all)?, datum)),
                    false => Ok(Attested { form, frequency, parses }),
                }
            };
            let forms = forms.into_iter().map(attested).collect::<Result<_>>()?;
            Ok(Case { input, all, forms })
        });
        // The first error is the same on any number of threads.
        cases.collect::<Vec<_>>().into_iter().collect()
    }

    fn not_generated(&self, datum: &Datum, all: &Pool<'_>) -> Result<Error> {
        let error =
            |cause: String, hint: String| Error::new(ErrorKind::Input, cause).with_hint(hint);
        let Some(grammar) = self.grammar() else {
            let hint = did_you_mean(&datum.form, all.forms(usize::MAX)?.0);
            let hint = hint.unwrap_or("spell it as in the tableau, or add the candidate".into());
            return Ok(error(format!("no tableau has the candidate {}", mapping(datum)), hint));
        };
        let cause = format!("GEN makes no candidate {}", mapping(datum));
        Ok(match grammar.why_no_candidate(&datum.input, &datum.form)? {
            Some(why) => error(format!("{cause}: {}", why.message), why.hint.unwrap_or_default()),
            None => error(cause, "write the form as `fsot candidates` prints it".to_owned()),
        })
    }
}

fn mapping(datum: &Datum) -> String {
    format!("`{}` for `{}`", excerpt(&datum.form), excerpt(&datum.input))
}

fn placed(error: Error, datum: &Datum) -> Error {
    match &datum.place {
        Some((file, line)) if error.kind() != ErrorKind::Cancelled => {
            error.with_context(format!("{file}, line {line}"))
        }
        _ => error,
    }
}
