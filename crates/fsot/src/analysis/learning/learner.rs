//! The settings for learning.

use super::update::UpdateRule;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Result, Theory};

/// How [`Source::learn`](crate::analysis::Source::learn) goes about it. The theory, its noise and
/// the seed are the source's. A setting that the theory has no use for must keep its default.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Learner {
    /// MaxEnt: the standard deviation of a Gaussian prior on each weight. By default none.
    pub sigma: Option<f64>,
    /// MaxEnt: the mean of that prior.
    pub mu: f64,
    /// MaxEnt: priors for single constraints, which take its place.
    pub priors: Vec<Prior>,
    /// MaxEnt: how many more starts to try where hidden structure may give local minima. By
    /// default, until a better minimum is unlikely.
    pub restarts: Option<usize>,
    /// MaxEnt: the most iterations from one start.
    pub max_iterations: usize,
    /// MaxEnt: lists of constraints, such as `Max, Dep`, to test by leaving them out. `...` alone
    /// tests each constraint by itself.
    pub leave_out: Vec<String>,
    /// The Gradual Learning Algorithm: what an error changes.
    pub update: UpdateRule,
    /// The Gradual Learning Algorithm: the size of a change, in each stage of learning.
    pub plasticities: Vec<f64>,
    /// The Gradual Learning Algorithm: the standard deviation of that size, as a share of it.
    pub plasticity_noise: f64,
    /// The Gradual Learning Algorithm: how many data are drawn in each stage.
    pub tokens: usize,
    /// For cross-validation: the inputs are dealt into this many folds by chance.
    pub folds: Option<usize>,
}

/// A Gaussian prior on one constraint's weight.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prior {
    /// The constraint's name.
    pub constraint: String,
    /// The mean.
    pub mu: f64,
    /// The standard deviation.
    pub sigma: f64,
}

impl Prior {
    /// The prior that adds (w − `mu`)² / 2`sigma`² to the objective.
    pub fn new(constraint: impl Into<String>, mu: f64, sigma: f64) -> Self {
        Self { constraint: constraint.into(), mu, sigma }
    }
}

/// No prior, and Praat's settings for the Gradual Learning Algorithm.
impl Default for Learner {
    fn default() -> Self {
        Self {
            sigma: None,
            mu: 0.0,
            priors: Vec::new(),
            restarts: None,
            max_iterations: 10_000,
            leave_out: Vec::new(),
            update: UpdateRule::SymmetricAll,
            plasticities: vec![1.0, 0.1, 0.01, 0.001],
            plasticity_noise: 0.1,
            tokens: 100_000,
            folds: None,
        }
    }
}

pub(super) fn misuse(cause: impl Into<String>, hint: &str) -> Error {
    Error::new(ErrorKind::Usage, cause).with_hint(hint)
}

impl Learner {
    pub(super) fn check(&self, theory: Theory) -> Result<()> {
        self.check_uses(theory)?;
        let shared = self.sigma.map(|sigma| Prior::new("", self.mu, sigma));
        for Prior { constraint, mu, sigma } in self.priors.iter().chain(&shared) {
            let whose = match constraint.as_str() {
                "" => String::new(),
                name => format!(" for `{}`", excerpt(name)),
            };
            if !(1e-9..).contains(sigma) {
                let hint = "it is a standard deviation: write a number above 0, such as 10";
                return Err(misuse(format!("sigma{whose} cannot be {sigma}"), hint));
            } else if !(-1e9..=1e9).contains(mu) {
                let hint = "write the weight that you expect, such as 0";
                return Err(misuse(format!("mu{whose} cannot be {mu}"), hint));
            }
        }
        if self.sigma.is_none() && self.mu != 0.0 {
            return Err(misuse(
                "without sigma there is no prior for mu",
                "add --sigma, such as 10",
            ));
        }
        let is_size = |size: &f64| *size > 0.0 && *size <= 1e6;
        if self.plasticities.is_empty() || !self.plasticities.iter().all(is_size) {
            let hint = "write them as in --plasticity 1,0.1,0.01";
            return Err(misuse("each plasticity must be above 0, and at most a million", hint));
        } else if !(0.0..=10.0).contains(&self.plasticity_noise) {
            let cause = format!("the plasticity noise cannot be {}", self.plasticity_noise);
            return Err(misuse(cause, "write a share of the plasticity, such as 0.1"));
        } else if self.tokens == 0 {
            return Err(misuse("nothing can be learned from 0 tokens", "ask for some thousands"));
        }
        Ok(())
    }

    fn check_uses(&self, theory: Theory) -> Result<()> {
        if theory == Theory::Ot {
            let hint =
                "add --theory maxent, hg, noisy-hg or stochastic-ot; `fsot rank` finds a ranking";
            return Err(misuse("Optimality Theory has no weights to learn", hint));
        }
        let plain = Self::default();
        let of_maxent = [
            ("a prior", self.sigma.is_some() || self.mu != 0.0 || !self.priors.is_empty()),
            ("restarts", self.restarts.is_some()),
            ("a limit on iterations", self.max_iterations != plain.max_iterations),
            ("a likelihood-ratio test", !self.leave_out.is_empty()),
        ];
        let of_noise = [
            ("an update rule", self.update != plain.update),
            ("a plasticity", self.plasticities != plain.plasticities),
            ("plasticity noise", self.plasticity_noise != plain.plasticity_noise),
            ("a number of tokens", self.tokens != plain.tokens),
        ];
        let is_noisy = matches!(theory, Theory::NoisyHg | Theory::StochasticOt);
        for (settings, is_own, theories) in [
            (of_maxent, theory == Theory::MaxEnt, "maxent"),
            (of_noise, is_noisy, "noisy-hg or stochastic-ot"),
        ] {
            if let Some((name, _)) = settings.iter().find(|&&(_, is_set)| is_set && !is_own) {
                let cause = format!("learning under `{theory}` has no use for {name}");
                return Err(misuse(cause, &format!("leave that out, or use --theory {theories}")));
            }
        }
        if theory == Theory::NoisyHg && self.update.needs_ranking() {
            let cause = format!("the update rule `{}` needs a strict ranking", self.update);
            return Err(misuse(cause, "use --theory stochastic-ot, or the rule symmetric-all"));
        }
        Ok(())
    }
}
