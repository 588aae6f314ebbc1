//! What a language allows, given richness of the base.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::bounds;
use super::deriving::{ALL, Derivers, check_count};
use super::sieve::{Sieve, effort};
use super::spelling::Spelling;
use super::strings::Strings;
use crate::analysis::Datum;
use crate::automata::net::{Effort, affordable};
use crate::automata::relation::{read, written};
use crate::automata::{Automaton, Listing};
use crate::base::text::clean;
use crate::{Deriver, Grammar, Result};

/// How many of the inputs in doubt are derived after each cull, and when the culls are stuck.
const GLANCE: usize = 64;
const SEARCH: usize = 20_000;
/// The longest that are derived then, unless a length is asked for.
const LONGEST: usize = 64;
const BOUND_IT: &str = "bound the length of the inputs with --up-to N";

/// The forms that win for some input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outputs {
    /// The forms, shortest first.
    pub forms: Vec<String>,
    /// Whether the limit left some out.
    pub is_cut: bool,
    /// The longest inputs that were considered; none for all lengths.
    pub up_to: Option<usize>,
}

/// Whether any winner has a locus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Occurrence {
    /// The locus, normalized.
    pub locus: String,
    /// A shortest input that has such a winner, with that winner's form.
    pub example: Option<Datum>,
    /// Without an example: the longest inputs that are known to give none, unless none ever does.
    pub up_to: Option<usize>,
    /// If none ever does: the constraint on which the last such candidate loses, if that is known.
    pub excluded_by: Option<String>,
}

impl Grammar {
    /// The first `limit` forms that win for some input of any length, or of `up_to` segments.
    ///
    /// Without a length, it fails as [`compile`](Self::compile) does.
    pub fn outputs(&self, up_to: Option<usize>, limit: usize) -> Result<Outputs> {
        let mut sieve = Sieve::new(self)?.hasty(up_to.is_some());
        if !sieve.finish()? {
            let length = up_to.ok_or_else(|| sieve.refusal(BOUND_IT))?;
            sieve = sieve.up_to(length)?.unwrap_or(sieve);
        }
        let Listing { items: forms, is_cut } = if sieve.finish()? {
            let (mut spelling, effort) = (sieve.spelling()?, &Effort::unbounded(self.limits()));
            spelling.relation =
                spelling.relation.filtered(&sieve.all_inputs(up_to)?, effort, read)?;
            // Without its inputs it is far smaller.
            spelling.relation = spelling.relation.relabelled(effort, |(_, text)| [(0, text)])?;
            spelling
                .in_characters(effort)?
                .projected(effort, written)?
                .texts(limit, self.limits())?
        } else {
            let inputs = sieve.all_inputs(up_to)?;
            check_count(&inputs, &sieve)?;
            self.derived_outputs(&inputs, limit)?
        };
        Ok(Outputs { forms, is_cut, up_to })
    }

    fn derived_outputs(&self, inputs: &Strings, limit: usize) -> Result<Listing<String>> {
        let (limits, wanted, mut shortest) =
            (self.limits(), limit.saturating_add(1), BTreeSet::new());
        let forms = |deriver: &mut Deriver, input: &str| {
            let mut forms = deriver.forms(input, wanted)?;
            if forms.is_cut {
                // Those are the fewest bytes, which need not be the fewest characters.
                let (bytes, effort) =
                    (deriver.derive(input)?.winners().form_bytes()?, &effort(self));
                let characters = Spelling::of_bytes(&bytes, effort)?.in_characters(effort)?;
                forms = characters.projected(effort, written)?.texts(wanted, limits)?;
            }
            Ok(Some(forms.items))
        };
        Derivers::new(self).each(inputs, ALL, forms, |_, forms| {
            shortest.extend(forms.into_iter().map(|form| (form.chars().count(), form)));
            while shortest.len() > wanted {
                shortest.pop_last();
            }
            ControlFlow::Continue(())
        })?;
        Ok(Listing::cut(shortest.into_iter().map(|(_, form)| form).collect(), limit))
    }

    /// Whether any winner has a `locus`, written as in a constraint: for an input of any length,
    /// or failing a proof of that, for one of `up_to` segments.
    ///
    /// A grammar need not be finite-state for this: it is enough that its higher constraints are.
    ///
    /// ```
    /// let grammar = fsot::Grammar::new(
    ///     "segments a t d\nuse faithfulness\ngen = (same | d:t)*
    /// markedness *Final = d / _ #\nranking *Final >> Ident",
    /// )?;
    /// assert!(grammar.output_containing("d / _ #", None)?.example.is_none());
    /// assert_eq!(grammar.output_containing("d t", None)?.example.unwrap().input, "dt");
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn output_containing(&self, locus: &str, up_to: Option<usize>) -> Result<Occurrence> {
        let (mut sieve, locus) =
            (Sieve::new(self)?.hasty(up_to.is_some()), clean(locus).trim().to_owned());
        let mut search = Search {
            filter: self.containing(&locus)?,
            derivers: Derivers::new(self),
            doubtful: sieve.all_inputs(None)?,
            grammar: self,
        };
        let answer = |example: Option<Datum>, excluded_by| {
            let up_to = up_to.filter(|_| example.is_none());
            Occurrence { locus: locus.clone(), example, up_to, excluded_by }
        };
        if let Some(example) = search.by_culls(&mut sieve, up_to)? {
            return Ok(answer(Some(example), None));
        }
        if search.doubtful.is_empty() {
            return Ok(Occurrence {
                up_to: None,
                ..answer(None, sieve.latest().map(str::to_owned))
            });
        }
        let (mut doubtful, mut clear) = (search.doubtful.clone(), 0);
        for bound in bounds(up_to) {
            search.doubtful = doubtful.clone().up_to(Some(bound), &effort(self))?;
            if !search.doubtful.is_empty()
                && let Some(mut short) = sieve.narrowed(&search.doubtful)?
                && let Some(example) = search.by_culls(&mut short, None)?
            {
                return Ok(answer(Some(example), None));
            }
            if Some(bound) == up_to {
                doubtful = search.doubtful.clone();
            }
            if !search.doubtful.is_empty() {
                break;
            }
            clear = bound;
        }
        search.doubtful = doubtful.up_to(up_to, &effort(self))?;
        let mut example = search.among_first((SEARCH, LONGEST))?;
        if example.is_none() {
            if !search.doubtful.is_finite() {
                let known = format!("no input of up to {clear} segments gives one; ");
                return Err(
                    sieve.refusal(&[if clear > 0 { &known } else { "" }, BOUND_IT].concat())
                );
            }
            check_count(&search.doubtful, &sieve)?;
            example = search.among_first(ALL)?;
        }
        Ok(answer(example, None))
    }
}

/// The search for a winner that a filter accepts.
struct Search<'a> {
    grammar: &'a Grammar,
    filter: Automaton,
    derivers: Derivers<'a>,
    /// Inputs that include all that have such a winner.
    doubtful: Strings,
}

impl Search<'_> {
    /// Culls until it meets an example, or no input is in doubt, or the sieve stops.
    fn by_culls(&mut self, sieve: &mut Sieve, up_to: Option<usize>) -> Result<Option<Datum>> {
        loop {
            if let Some(narrower) = affordable(sieve.inputs_with(Some(&self.filter)))? {
                self.doubtful = narrower;
            }
            let example = self.among_first((GLANCE, up_to.unwrap_or(usize::MAX)))?;
            if example.is_some() || self.doubtful.is_empty() || !sieve.step()? {
                return Ok(example);
            }
        }
    }

    fn among_first(&self, bounds: (usize, usize)) -> Result<Option<Datum>> {
        let Self { grammar, filter, .. } = self;
        let form = |deriver: &mut Deriver, input: &str| {
            let derivation = deriver.derive(input)?;
            let own = derivation.winners().automaton().product(filter, grammar.limits())?.trim();
            if own.is_empty() {
                return Ok(None);
            }
            Ok(grammar.candidates_in(&own)?.forms(1)?.items.pop())
        };
        let mut example = None;
        self.derivers.each(&self.doubtful, bounds, form, |input, form| {
            example = Some(Datum::new(input, form));
            ControlFlow::Break(())
        })?;
        Ok(example)
    }
}
