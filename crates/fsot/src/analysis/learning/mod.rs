//! Learning weights from attested forms and their frequencies, and judging them.

mod fit;
mod gradual;
mod learner;
mod least;
mod maxent;
mod observed;
mod update;

use rand::RngExt;
use rayon::prelude::*;

use self::fit::Predictor;
pub use self::fit::{Fit, Prediction, RatioTest, Score, Statistics};
use self::learner::misuse;
pub use self::learner::{Learner, Prior};
use self::observed::Case;
pub use self::update::UpdateRule;
use super::noise::strategy::{Noise, stream};
use super::pool::Pool;
use super::{Datum, Source};
use crate::base::text::excerpt;
use crate::{Diagnostic, Result, Theory};

impl Source {
    /// Learns weights under our own [`theory`](Self::theory), and predicts the data from them.
    ///
    /// | Theory | Weights |
    /// |---|---|
    /// | MaxEnt | Those of greatest likelihood, given any prior, by L-BFGS-B |
    /// | Harmonic Grammar | Those of least sum under which each input's most frequent form wins |
    /// | The noisy theories | Those that the Gradual Learning Algorithm reaches |
    ///
    /// The monitor advances with each evaluation of an input.
    ///
    /// ```
    /// use fsot::analysis::{Datum, Learner, Source};
    ///
    /// let grammar = fsot::Grammar::new(
    ///     "segments a t d\ngen = (same | d:t)*\nmarkedness *d = d\ntheory maxent",
    /// )?;
    /// let data = [Datum::new("ad", "at").with_frequency(3.0), Datum::new("ad", "ad")];
    /// let fit = Source::from_grammar(&grammar).learn(&data, &Learner::default())?;
    /// assert!((fit.weights[0] - 3_f64.ln()).abs() < 1e-4);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn learn(&self, data: &[Datum], learner: &Learner) -> Result<Fit> {
        learner.check(self.theory())?;
        if self.constraints().is_empty() {
            return Err(misuse("there is no constraint to weigh", "define some"));
        }
        // These strategies would take the weights that we find for others.
        if let (Theory::MaxEnt, Some(own @ "PositiveHG"))
        | (
            Theory::MaxEnt | Theory::Hg,
            Some(own @ ("ExponentialHG" | "ExponentialMaximumEntropy")),
        ) = (self.theory(), self.weighing().strategy.as_deref())
        {
            let cause = format!("learning under `{}` cannot follow Praat's <{own}>", self.theory());
            return Err(misuse(
                cause,
                "use --theory noisy-hg, or give the file the strategy <HarmonicGrammar>",
            ));
        }
        let cases = self.cases(data)?;
        if let Some(folds) = learner.folds.filter(|folds| !(2..=cases.len()).contains(folds)) {
            let cause = format!("the inputs with data cannot be dealt into {folds} folds");
            return Err(misuse(
                cause,
                &format!("ask for 2 or more, and no more than the inputs: {}", cases.len()),
            ));
        }
        let mut fit = match self.theory() {
            Theory::MaxEnt => self.learn_maxent(&cases, learner)?,
            Theory::Hg => self.learn_least(&cases, learner)?,
            _ => self.learn_gradually(&cases, learner)?,
        };
        if cases.iter().any(|case| self.derives_base(&case.input)) {
            let hint = "to give a base's form, write it after `~` in the input";
            fit.warnings
                .push(warning("bases stay as the grammar derives them before learning", hint));
        }
        Ok(fit)
    }

    fn empty_fit(&self, predictor: Predictor) -> Fit {
        Fit {
            theory: self.theory(),
            constraints: self.shared_constraints(),
            weights: Vec::new(),
            training: Score::default(),
            test: None,
            cross_validation: None,
            statistics: None,
            conflict: None,
            warnings: Vec::new(),
            predictor,
        }
    }

    fn constraint_names(&self) -> Vec<String> {
        self.constraints().iter().map(|own| own.name.clone()).collect()
    }

    /// Predicts the `chosen` cases by sampling.
    fn score_samples(
        &self,
        cases: &[Case<'_>],
        chosen: &[usize],
        noise: &Noise,
        values: &[f64],
    ) -> Result<Score> {
        let predict = |&at: &usize| {
            let case = &cases[at];
            let forms = match &case.all {
                Pool::Listed(rows, _) => {
                    let shares = self.sample_rows(rows, noise, values)?.rows;
                    observed::by_form(rows, shares)
                }
                all => {
                    let parses = Vec::from_iter(case.forms.iter().map(|own| &own.parses));
                    let (attested, others) =
                        self.sample_parts((&case.input, all), &parses, noise, values)?;
                    case.with_notable(attested, others)
                }
            };
            Ok(case.predictions(forms))
        };
        let predictions = chosen.par_iter().map(predict).collect::<Result<Vec<_>>>()?;
        Ok(Score { predictions: predictions.concat(), log_likelihood: None })
    }

    /// Calls `predict` with the cases to learn from and those to predict, for each fold if the
    /// `learner` asks for some.
    fn cross_validate(
        &self,
        cases: &[Case<'_>],
        learner: &Learner,
        mut predict: impl FnMut(&[usize], &[usize]) -> Result<Score>,
    ) -> Result<Option<Score>> {
        let Some(folds) = learner.folds else { return Ok(None) };
        let (mut random, mut dealt) =
            (stream(self.weighing().seed, 1), Vec::from_iter(0..cases.len()));
        dealt.sort_by_cached_key(|_| random.random::<u64>());
        let mut joined = Score::default();
        for fold in 0..folds {
            let mut is_held_out = vec![false; cases.len()];
            dealt.iter().skip(fold).step_by(folds).for_each(|&at| is_held_out[at] = true);
            let (held_out, training): (Vec<_>, Vec<_>) =
                (0..cases.len()).partition(|&at| is_held_out[at]);
            let own = predict(&training, &held_out)?;
            joined.predictions.extend(own.predictions);
            joined.log_likelihood =
                own.log_likelihood.map(|own| own + joined.log_likelihood.unwrap_or(0.0));
        }
        let places: crate::base::IndexSet<_> = cases.iter().map(|case| &case.input).collect();
        joined.predictions.sort_by_key(|own| places.get_index_of(&own.input));
        Ok(Some(joined))
    }
}

impl Fit {
    /// The same with predictions for `data` that the weights were not learned from. Their
    /// candidates come from `source`, which must have the same constraints, in any order.
    pub fn with_test(self, source: &Source, data: &[Datum]) -> Result<Self> {
        let (ours, theirs) = (&self.constraints[..], source.constraints());
        let places =
            Vec::from_iter(theirs.iter().map(|own| ours.iter().position(|c| c.name == own.name)));
        let extra =
            places.iter().position(Option::is_none).map(|at| (&theirs[at], "has no weight"));
        let missing = ours.iter().find(|own| theirs.iter().all(|other| other.name != own.name));
        if let Some((odd, fault)) = extra.or(missing.map(|own| (own, "is missing"))) {
            let cause = format!("in the test, the constraint `{}` {fault}", excerpt(&odd.name));
            return Err(misuse(cause, "give both files the same constraints"));
        }
        let cases = source.cases(data)?;
        let (all, places) =
            (Vec::from_iter(0..cases.len()), Vec::from_iter(places.into_iter().flatten()));
        let weights = || Vec::from_iter(places.iter().map(|&at| self.weights[at]));
        let test = match &self.predictor {
            Predictor::Nothing => return Ok(self),
            Predictor::Sums => source.score_maxent(&cases, &weights())?,
            Predictor::Samples(noise) => source.score_samples(&cases, &all, noise, &weights())?,
            Predictor::Winners(exact) => {
                source.score_winners(&cases, &all, &exact.reordered(&places))?
            }
        };
        Ok(Self { test: Some(test), ..self })
    }
}

fn warning(cause: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic { hint: Some(hint.to_owned()), is_warning: true, ..Diagnostic::new(cause) }
}

/// The names of some constraints, for a message.
fn quoted(source: &Source, constraints: &[usize]) -> String {
    let name = |&c: &usize| format!("`{}`", excerpt(&source.constraints()[c].name));
    Vec::from_iter(constraints.iter().map(name)).join(", ")
}
