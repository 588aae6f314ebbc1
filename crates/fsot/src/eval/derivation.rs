//! The winners for one input.

use std::sync::Arc;

use super::input::tidy;
use super::passes::{Passes, Path};
use super::weighted::{Harmonic, harmony};
use super::{Candidates, Optimum, Step};

use crate::base::decimal::Decimal;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Grammar, Result};

/// The winners among some candidates, under the grammar's ranking.
#[derive(Clone, Debug)]
pub struct Derivation {
    input: String,
    optima: Vec<Optimum>,
    winners: Candidates,
    /// Whether the optima hold all the winners.
    is_grouped: bool,
    /// A serial or stratal grammar, and how each optimum is reached.
    pub(crate) paths: Option<Arc<(Grammar, Vec<Path>)>>,
}

impl Grammar {
    /// The winners among all the candidates for an input. For many inputs, a
    /// [`Deriver`](crate::Deriver) is far quicker.
    ///
    /// Under a theory with probabilities, they are the most harmonic candidates, without noise.
    pub fn derive(&self, input: &str) -> Result<Derivation> {
        if self.is_derivational() {
            return Passes::new(self, None).derive(&tidy(self, input));
        }
        self.derive_among(&self.candidates(input)?, tidy(self, input).into_owned())
    }

    /// The winners among [`candidates_matching`](Self::candidates_matching) a pattern.
    pub fn derive_matching(&self, pattern: &str) -> Result<Derivation> {
        self.derive_among(&self.candidates_matching(pattern)?, pattern.to_owned())
    }

    /// The best of the candidates for an input that print as `form`, whether or not they win:
    /// see [`Candidates::with_form`]. Fails if GEN cannot make the form.
    pub fn derive_form(&self, input: &str, form: &str) -> Result<Derivation> {
        let (all, input) = (self.candidates(input)?, tidy(self, input).into_owned());
        let named = all.with_form(form)?;
        if named.is_empty() {
            let example = self.derive_among(&all, String::new())?.winners.forms(1)?.items.concat();
            let message =
                format!("no candidate for /{}/ prints as `{}`", excerpt(&input), excerpt(form));
            let misspelled = format!("it is not written like `{}`", excerpt(&example));
            let hint = match self.why_no_candidate(&input, form)? {
                Some(cause) => format!(
                    "{}; {}, or see whether {misspelled}",
                    cause.message,
                    cause.hint.unwrap_or_default()
                ),
                None => format!("either GEN cannot make it, or {misspelled}"),
            };
            return Err(Error::new(ErrorKind::Input, message).with_hint(hint));
        }
        self.derive_among(&named, input)
    }

    pub(crate) fn derive_among(
        &self,
        candidates: &Candidates,
        input: String,
    ) -> Result<Derivation> {
        if self.theory().is_harmonic() {
            return Harmonic::new(self).derive(candidates, input);
        }
        self.weighing().check(self.constraints())?;
        self.derivation_of(candidates.contenders(self.ranking().order())?, input)
    }

    pub(super) fn derivation_of(&self, optima: Vec<Optimum>, input: String) -> Result<Derivation> {
        let winners = match &optima[..] {
            [] => return Err(Error::new(ErrorKind::Input, format!("/{input}/ has no winner"))),
            [only] => only.candidates.clone(),
            _ => Candidates::union(
                self,
                &Vec::from_iter(optima.iter().map(|optimum| &optimum.candidates)),
            )?,
        };
        Ok(Derivation::of_tie(input, optima, winners, true))
    }
}

impl Derivation {
    pub(super) fn new(input: String, optimum: Optimum) -> Self {
        let winners = optimum.candidates.clone();
        Self::of_tie(input, vec![optimum], winners, true)
    }

    pub(super) fn of_tie(
        input: String,
        optima: Vec<Optimum>,
        winners: Candidates,
        is_grouped: bool,
    ) -> Self {
        Self { input, optima, winners, is_grouped, paths: None }
    }

    /// For each of the [`optima`](Self::optima) of a serial or stratal grammar, the evaluations on
    /// one way to it, ending with its own. For any other grammar there are none.
    ///
    /// ```
    /// let text = "segments a t\nuse faithfulness\nstep Delete = seg:0\n\
    ///             markedness *t = t\nranking rightward(*t) >> Max";
    /// let derivation = fsot::Grammar::new(text)?.derive("tat")?;
    /// let forms = derivation.steps()[0].iter().map(|step| step.winner.form());
    /// assert_eq!(Vec::from_iter(forms), ["at", "a", "a"]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn steps(&self) -> Vec<&[Step]> {
        self.paths.iter().flat_map(|paths| &paths.1).map(|path| &path.steps[..]).collect()
    }

    /// Whether some winners are in none of the [`optima`](Self::optima).
    pub(crate) fn has_more_marks(&self) -> bool {
        !self.is_grouped
    }

    /// Under weights, the harmony that all the winners have; with steps or strata, the first.
    pub fn harmony(&self) -> Option<f64> {
        self.exact_harmony().map(|harmony| harmony.to_f64())
    }

    pub(crate) fn exact_harmony(&self) -> Option<Decimal> {
        self.optima.first()?.harmony()
    }

    /// The input, normalized and without slashes.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// The winners, grouped by their marks. Only a partial ranking, weights, steps or strata give more than one
    /// group. Of the infinitely many that a weight of 0 can give, these are the first 64.
    pub fn optima(&self) -> &[Optimum] {
        &self.optima
    }

    /// All the winners; never empty.
    pub fn winners(&self) -> &Candidates {
        &self.winners
    }
}

impl Optimum {
    /// Under weights, the harmony of these candidates.
    pub(crate) fn harmony(&self) -> Option<Decimal> {
        let grammar = Some(self.candidates.grammar()).filter(|own| own.theory().is_harmonic())?;
        Some(harmony(grammar.constraints(), &grammar.penalties().ok()?, &self.violations))
    }
}
