//! The probabilities of an input's forms.

use crate::analysis::source::Source;
use crate::base::IndexMap;
use crate::base::text::{clean, excerpt};
use crate::{Error, ErrorKind, Result, Theory};

/// What is printed for a person has no form that is this many times less probable than the first.
pub(crate) const NEGLIGIBLE: f64 = 1_000.0;

/// The most probable forms of one input: the result of [`Source::distribution`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// The input.
    pub input: String,
    /// The most probable first.
    pub forms: Vec<Outcome>,
    /// The probability of all other forms.
    pub rest: f64,
    /// In MaxEnt, the logarithm of Z: the sum of exp(harmony) over all candidates.
    pub log_z: Option<f64>,
    /// Whether the search passed a limit, and so lists fewer forms than were asked for. Those that
    /// it lists are still the most probable.
    pub gave_up: bool,
    /// In the noisy theories, the share of the samples in which infinitely many candidates tied.
    /// Those with the fewest marks in all then shared the sample.
    pub endless_ties: f64,
}

/// A form with its probability, which is that of all the candidates that print as it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The form.
    pub form: String,
    /// Its probability.
    pub probability: f64,
    /// The natural logarithm of that, which holds probabilities too small for a float.
    pub log_probability: f64,
    /// If the probability is from samples, its standard error.
    pub standard_error: Option<f64>,
}

impl Outcome {
    /// Whether it is less probable, by more than rounding could explain.
    pub(super) fn is_below(&self, other: &Self) -> bool {
        self.log_probability < other.log_probability - 1e-9
    }

    fn exact((form, log_probability): (String, f64)) -> Self {
        Self { form, probability: log_probability.exp(), log_probability, standard_error: None }
    }
}

impl Distribution {
    /// Fails if the search gave up, and the forms that it did not find `are_needed`.
    pub(super) fn check_whole(&self, are_needed: bool) -> Result<()> {
        if self.gave_up && are_needed {
            let message =
                format!("/{}/ has too many forms that are about as probable", excerpt(&self.input));
            return Err(Error::new(ErrorKind::Input, message)
                .with_hint("raise the limit with --max-states"));
        }
        Ok(())
    }

    /// What a reader of the list must know.
    pub(crate) fn note(&self) -> Option<String> {
        if self.gave_up {
            return Some(format!(
                "so many forms are about as probable that the search stopped after {}; raise --max-states, or name a form with `tableau -c`",
                self.forms.len()
            ));
        }
        (self.endless_ties > 0.0).then(|| {
            let share = 100.0 * self.endless_ties;
            format!("infinitely many candidates tied in {share:.2}% of the samples; those with the fewest marks took them")
        })
    }

    /// The first `limit` of all the forms.
    fn of_all(input: String, mut forms: Vec<Outcome>, log_z: Option<f64>, limit: usize) -> Self {
        forms.sort_by(|a, b| b.log_probability.total_cmp(&a.log_probability));
        let rest =
            forms.drain(limit.min(forms.len())..).fold(0.0, |rest, own| rest + own.probability);
        Self { input, forms, rest, log_z, gave_up: false, endless_ties: 0.0 }
    }
}

/// The logarithm of the sum of the exponentials.
fn log_sum(logs: &[f64]) -> f64 {
    let most = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if most.is_finite() {
        most + logs.iter().map(|log| (log - most).exp()).sum::<f64>().ln()
    } else {
        most
    }
}

impl Source {
    /// The most probable forms of `input`, up to the [form limit](Self::with_form_limit), under a
    /// theory that gives probabilities. In MaxEnt they are exact over all candidates, and the
    /// input fails if Z is infinite.
    ///
    /// ```
    /// use fsot::analysis::Source;
    /// let text = "segments a\ngen = (same | 0:a)*\nfaithfulness Dep = 0:a\ntheory maxent\nweights Dep 2";
    /// let found = Source::from_grammar(&fsot::Grammar::new(text)?).distribution("a")?;
    /// let z = (1.0 - (-2.0_f64).exp()).powi(-2);
    /// assert!(found.forms[0].form == "a" && (found.forms[0].probability - 1.0 / z).abs() < 1e-12);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn distribution(&self, input: &str) -> Result<Distribution> {
        self.likeliest(input, self.form_limit())
    }

    /// The [`distribution`](Self::distribution) of each distinct input, found on all cores; and the
    /// inputs that fail, each with the reason. The monitor advances by one for each input.
    #[expect(clippy::type_complexity)]
    pub fn distributions(
        &self,
        inputs: &[impl AsRef<str>],
    ) -> Result<(Vec<Distribution>, Vec<(String, Error)>)> {
        self.for_each_input(inputs, "forms", |input| {
            let found = self.distribution(input)?;
            self.limits().monitor.advance(1);
            // The form limit bounds them already.
            Ok((0, found))
        })
    }

    pub(crate) fn likeliest(&self, input: &str, limit: usize) -> Result<Distribution> {
        self.grammar().map(|grammar| grammar.check_one_pass("probabilities")).transpose()?;
        let input = self.tidy(input);
        match self.theory() {
            Theory::MaxEnt if self.is_listed() => {
                let (shares, log_z) = self.row_shares(&input)?;
                let mut forms: IndexMap<_, Vec<f64>> = IndexMap::default();
                for (row, share) in self.listed_rows(&input)?.iter().zip(shares) {
                    forms.entry(&row.form).or_default().push(share);
                }
                let forms = forms
                    .into_iter()
                    .map(|(form, logs)| Outcome::exact((form.clone(), log_sum(&logs))));
                Ok(Distribution::of_all(input, forms.collect(), Some(log_z), limit))
            }
            Theory::MaxEnt => {
                let found = self.generated().with_maxent(|own| own.likeliest(&input, limit))?;
                let forms = Vec::from_iter(found.forms.into_iter().map(Outcome::exact));
                let listed: f64 = forms.iter().map(|own| own.probability).sum();
                let rest = if found.is_all { 0.0 } else { (1.0 - listed).max(0.0) };
                Ok(Distribution {
                    input,
                    forms,
                    rest,
                    log_z: Some(found.log_z),
                    gave_up: found.gave_up,
                    endless_ties: 0.0,
                })
            }
            Theory::NoisyHg | Theory::StochasticOt => {
                let sampled = self.sample(&input)?;
                let outcome = |(form, probability, error): (String, f64, f64)| Outcome {
                    form,
                    probability,
                    log_probability: probability.ln(),
                    standard_error: Some(error),
                };
                let forms = sampled.forms.into_iter().map(outcome).collect();
                let all = Distribution::of_all(input, forms, None, limit);
                Ok(Distribution { endless_ties: sampled.endless, ..all })
            }
            theory => Err(Error::new(
                ErrorKind::Usage,
                format!("the theory `{theory}` gives no probabilities"),
            )
            .with_hint("choose maxent, noisy-hg or stochastic-ot")),
        }
    }

    /// The probability of one form of `input`; 0 if no candidate has it. For a grammar, the form
    /// may lack what is not heard: see [`Candidates::with_form`](crate::Candidates::with_form).
    pub fn probability(&self, input: &str, form: &str) -> Result<f64> {
        let needs_only_z = self.theory() == Theory::MaxEnt && !self.is_listed();
        let found = self.likeliest(input, if needs_only_z { 0 } else { usize::MAX })?;
        Ok(self.log_share(&self.pool(input)?, clean(form).trim(), &found)?.exp())
    }

    /// In MaxEnt, the logarithm of the probability of each row of a listed tableau, and of Z.
    fn row_shares(&self, input: &str) -> Result<(Vec<f64>, f64)> {
        let harmonies = self.harmonies(self.listed_rows(input)?)?;
        let best = harmonies.iter().max().cloned().unwrap_or_default();
        // Exact differences keep their digits, however large the harmonies are.
        let behind =
            Vec::from_iter(harmonies.into_iter().map(|own| (own + -best.clone()).to_f64()));
        let total = log_sum(&behind);
        Ok((behind.iter().map(|own| own - total).collect(), best.to_f64() + total))
    }
}
