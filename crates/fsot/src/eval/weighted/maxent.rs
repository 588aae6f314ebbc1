//! MaxEnt for one input after another: Z, the most probable forms, and any form's probability.

use super::ceilings::{self, Texts};
use super::likeliest::{Scene, Search, Silence};
use super::net::{Builder, Net};
use super::passes::{Masses, Table};
use crate::{Candidates, Error, ErrorKind, Grammar, Result};

/// The arcs that the search for forms may follow for each state of the limit on states.
const ARCS_PER_STATE: usize = 64;

/// Make one for each thread.
pub(crate) struct MaxEnt {
    grammar: Grammar,
    weights: Vec<f64>,
    texts: Texts,
    /// For plain inputs, if they can share one.
    shared: Option<Spelled>,
    word: Vec<u32>,
    ahead: Table,
    search: Search,
}

/// A spelled net at our weights.
struct Spelled {
    builder: Builder,
    masses: Masses,
    silence: Silence,
}

pub(crate) struct Likeliest {
    pub(crate) log_z: f64,
    /// With the logarithms of their probabilities, the greatest first.
    pub(crate) forms: Vec<(String, f64)>,
    /// Whether there is no other form.
    pub(crate) is_all: bool,
    /// Whether the search passed a limit before it had as many forms as were asked for.
    pub(crate) gave_up: bool,
}

impl Spelled {
    fn new(builder: Builder) -> Self {
        Self { builder, masses: Masses::default(), silence: Silence::default() }
    }
}

impl MaxEnt {
    pub(crate) fn new(grammar: &Grammar) -> Result<Self> {
        grammar.check_one_pass("probabilities")?;
        let texts = Texts::new(&grammar.compiled.speller);
        Ok(Self {
            weights: grammar.penalties()?.iter().map(|weight| weight.to_f64()).collect(),
            shared: Builder::shared(grammar, true).map_err(too_large)?.map(Spelled::new),
            grammar: grammar.clone(),
            word: Vec::new(),
            ahead: Table::default(),
            search: Search::new(&texts),
            texts,
        })
    }

    /// Z and up to `limit` forms for a tidy input. After it fails at a limit, it must be dropped.
    pub(crate) fn likeliest(&mut self, input: &str, limit: usize) -> Result<Likeliest> {
        self.try_likeliest(input, limit).map_err(too_large)
    }

    fn try_likeliest(&mut self, input: &str, limit: usize) -> Result<Likeliest> {
        let Self { grammar, weights, texts, shared, word, ahead, search } = self;
        let is_read = shared.as_mut().map(|shared| shared.builder.read(input, word)).transpose()?;
        let (limits, mut own) = (grammar.limits(), None);
        let Spelled { builder: Builder { net, .. }, masses, silence } = match shared {
            Some(shared) if is_read == Some(true) => shared,
            _ => {
                word.clear();
                own.insert(Spelled::new(Builder::of(&grammar.candidates(input)?, true)?))
            }
        };
        if masses.update(net, weights, limits)? {
            *silence = Silence::new(net, masses, texts, limits)?;
        }
        let z = masses.backward(net, word, ahead, limits)?;
        if z.is_endless() {
            return Err(masses.divergence(net, (input, word), ahead, grammar)?);
        } else if z.is_zero() {
            // This says why there is no candidate.
            grammar.candidates(input)?;
        }
        // Mostly the sums themselves steer well enough, and lowering them would cost more.
        let mut run = |ceilings: &Table, most: usize| {
            search.run(
                &Scene { net, masses, silence, texts, word, ceilings },
                (limit, most),
                limits,
            )
        };
        let mut found = run(ahead, 16 * ahead.sums.len())?;
        if !found.1 {
            ceilings::lower(ahead, (net, masses, word), texts, limits)?;
            found = run(ahead, limits.states.saturating_mul(ARCS_PER_STATE))?;
        }
        let ((mut forms, is_done), log_z) = (found, z.ln());
        forms.iter_mut().for_each(|(_, log)| *log = (*log - log_z).min(0.0));
        for tied in forms.chunk_by_mut(|a, b| a.1 - b.1 < 1e-12) {
            tied.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        }
        Ok(Likeliest { log_z, is_all: is_done && search.is_exhausted(), forms, gave_up: !is_done })
    }

    /// The logarithm of the sum of exp(harmony) over some candidates of an input with finite Z.
    pub(crate) fn log_mass(&mut self, candidates: &Candidates) -> Result<f64> {
        let (net, mut masses) = (Net::of(candidates).map_err(too_large)?, Masses::default());
        masses.update(&net, &self.weights, self.grammar.limits())?;
        Ok(masses.backward(&net, &[], &mut self.ahead, self.grammar.limits())?.ln())
    }
}

/// A sum needs the product of all the constraints, which a search for winners does not.
fn too_large(error: Error) -> Error {
    match error.diagnostics()[0].hint.clone() {
        Some(hint) if error.kind() == ErrorKind::Limit => {
            error.with_context("the sum over all candidates").with_hint(format!(
                "weigh fewer constraints, let `gen` do less, or use --theory hg; or {hint}"
            ))
        }
        _ => error,
    }
}
