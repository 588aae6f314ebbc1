//! The grammar run backwards: from a form to its inputs.

use std::ops::ControlFlow;

use super::deriving::{ALL, Derivers, check_count};
use super::sieve::{Sieve, effort};
use super::strings::Strings;
use super::survivors::Survivors;
use crate::automata::net::affordable;
use crate::automata::{Automaton, Listing};
use crate::base::text::clean;
use crate::eval::forms;
use crate::{Deriver, Grammar, Result};

/// So few inputs are quicker to derive than to cull together.
const FEW: usize = 200;

/// The inputs for which a form wins.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inputs {
    /// The form, normalized.
    pub form: String,
    /// The inputs, shortest first.
    pub inputs: Vec<String>,
    /// Whether the limit left some out.
    pub is_cut: bool,
    /// Those that lexicon optimization chooses: their mappings to the form are the most harmonic
    /// of all, listed or not. None if a mapping has no one harmony, as with strata.
    pub optimal: Option<Vec<String>>,
    /// The longest inputs that were considered; none for all lengths.
    pub up_to: Option<usize>,
    /// Whether GEN can make the form at all.
    pub is_candidate: bool,
}

/// The inputs, and the optimal ones.
type Found = (Listing<String>, Option<Vec<String>>);

impl Grammar {
    /// The first `limit` inputs for which `form` wins, among those of any length or of `up_to`
    /// segments. The form is read as by [`Candidates::with_form`](crate::Candidates::with_form).
    ///
    /// Without a length, it fails if the list cannot be proved complete.
    ///
    /// ```
    /// let grammar = fsot::Grammar::new(
    ///     "segments a t d\nuse faithfulness\ngen = (same | d:t)*
    /// markedness *Final = d / _ #\nranking *Final >> Ident",
    /// )?;
    /// let found = grammar.inputs_for("at", None, 100)?;
    /// assert_eq!(found.inputs, ["at", "ad"]);
    /// assert_eq!(found.optimal.unwrap(), ["at"]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn inputs_for(&self, form: &str, up_to: Option<usize>, limit: usize) -> Result<Inputs> {
        let (sieve, form) = (Sieve::new(self)?.hasty(true), clean(form).trim().to_owned());
        let filter = forms::matching(self, self.generator(), &form, false)?;
        let is_candidate = !filter.is_empty();
        let (Listing { items: inputs, is_cut }, optimal) = match is_candidate {
            true => self.inputs_with(sieve, &filter, up_to, limit)?,
            false => (Listing::cut(Vec::new(), 0), self.has_harmony().then(Vec::new)),
        };
        Ok(Inputs { form, inputs, is_cut, optimal, up_to, is_candidate })
    }

    fn inputs_with(
        &self,
        mut sieve: Sieve,
        filter: &Automaton,
        up_to: Option<usize>,
        limit: usize,
    ) -> Result<Found> {
        let (mut doubtful, mut is_narrowest) = (sieve.all_inputs(up_to)?, false);
        loop {
            let narrower = sieve.inputs_with(Some(filter));
            let narrower = affordable(narrower.and_then(|own| own.up_to(up_to, &effort(self))))?;
            let is_exact = narrower.is_some() && sieve.is_done();
            doubtful = narrower.unwrap_or(doubtful);
            if is_exact {
                let optimal = self.optimal_inputs(&sieve, filter, up_to, limit)?;
                return Ok((self.spelled(&doubtful, limit)?, optimal));
            }
            let is_few = || doubtful.count(usize::MAX, None).is_some_and(|count| count <= FEW);
            // Deriving follows the ties of strata only up to a limit.
            if self.strata().is_empty() && doubtful.is_finite() && is_few() {
                break;
            }
            if sieve.step()? {
                is_narrowest = false;
            } else if !is_narrowest && let Some(narrowed) = sieve.narrowed(&doubtful)? {
                (sieve, is_narrowest) = (narrowed, true);
            } else if doubtful.is_finite() {
                break;
            } else {
                return Err(sieve.refusal("bound the length of the inputs with --up-to N"));
            }
        }
        check_count(&doubtful, &sieve)?;
        self.derived_inputs(&doubtful, filter, limit)
    }

    /// Whether the mappings of different inputs can be compared.
    fn has_harmony(&self) -> bool {
        !self.is_derivational() && !self.is_directional()
    }

    fn spelled(&self, inputs: &Strings, limit: usize) -> Result<Listing<String>> {
        inputs.first(limit, self.limits())?.try_map(|input| Ok(self.spell_input(&input)))
    }

    /// The most harmonic of some candidates, whatever their inputs.
    fn most_harmonic(&self, candidates: &Automaton) -> Result<Automaton> {
        let all = self.candidates_in(candidates)?;
        if all.is_empty() {
            return Ok(Automaton::new(0));
        }
        Ok(self.derive_among(&all, String::new())?.winners().automaton().clone())
    }

    fn optimal_inputs(
        &self,
        done: &Sieve,
        filter: &Automaton,
        up_to: Option<usize>,
        limit: usize,
    ) -> Result<Option<Vec<String>>> {
        if !self.has_harmony() {
            return Ok(None);
        }
        let (alphabet, effort) = (self.alphabet(), &effort(self));
        let mut winners = Survivors::new(&done.candidates_with(filter)?, alphabet, effort)?;
        if up_to.is_some() {
            winners = winners.of_inputs(&done.all_inputs(up_to)?, alphabet, effort)?;
        }
        let best = self.most_harmonic(&winners.automaton())?;
        let inputs = Survivors::new(&best, alphabet, effort)?.inputs(effort)?;
        Ok(Some(self.spelled(&inputs, limit)?.items))
    }

    fn derived_inputs(
        &self,
        doubtful: &Strings,
        filter: &Automaton,
        limit: usize,
    ) -> Result<Found> {
        let winners = |deriver: &mut Deriver, input: &str| {
            let derivation = deriver.derive(input)?;
            let own = derivation.winners().automaton().product(filter, self.limits())?.trim();
            Ok((!own.is_empty()).then_some(own))
        };
        let mut found = Vec::new();
        Derivers::new(self).each(doubtful, ALL, winners, |input, winners| {
            found.push((input, winners));
            let most = if self.has_harmony() { self.limits().results } else { limit };
            if found.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        self.limits().check_results(found.len(), "inputs")?;
        let mut optimal = self.has_harmony().then(Vec::new);
        if let Some(optimal) = &mut optimal {
            let all = Automaton::union(found.iter().map(|(_, winners)| winners.clone()));
            let best = self.most_harmonic(&all)?;
            for (input, winners) in &found {
                if optimal.len() < limit
                    && !winners.product(&best, self.limits())?.trim().is_empty()
                {
                    optimal.push(input.clone());
                }
            }
        }
        Ok((Listing::cut(found.into_iter().map(|(input, _)| input).collect(), limit), optimal))
    }
}
