//! The inputs on which two analyses differ.

mod by_length;

use rayon::prelude::*;

use super::pool::Tie;
use super::source::{Source, input_failure};
use super::whole::spelling::Spelling;
use super::whole::{self, Strings, Transducer};
use crate::automata::Automaton;
use crate::automata::net::Effort;
use crate::automata::relation::written;
use crate::base::IndexSet;
use crate::{Error, Limits, Order, Result};

/// How many inputs are compared before we see whether that is enough.
const BATCH: usize = 256;

/// Where two grammars, or two rankings, have different winning forms.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// The number of inputs compared; `usize::MAX` for infinitely many, or too many to count.
    pub inputs: usize,
    /// The inputs on which they differ, in the order compared.
    pub differences: Vec<Difference>,
    /// Whether there are more differences than the limit let us list.
    pub is_cut: bool,
    /// Named inputs that have a candidate in neither, each with the reason.
    pub skipped: Vec<(String, Error)>,
    /// The answer, if the question was about all inputs.
    pub verdict: Option<Equivalence>,
    /// If the search went by length: the length at which it ended. None if they are the same at all.
    pub up_to: Option<usize>,
    /// Why the verdict is undecided.
    pub reason: Option<String>,
    /// Whether they are the same at all lengths, whichever were asked about.
    pub(crate) is_proved_same: bool,
}

/// Whether two analyses give every input the same forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalence {
    /// Proved, for inputs of any length.
    Same,
    /// The differences are on the shortest inputs that have any.
    Different,
    /// Neither could be shown.
    Undecided,
}

/// An input whose winners have other forms in one analysis than in the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The input.
    pub input: String,
    /// The winning forms of the first analysis; none if it has no candidate for the input.
    pub first: Vec<String>,
    /// Those of the second.
    pub second: Vec<String>,
    /// Whether either has more forms than [`Source::with_form_limit`] lets us list.
    pub is_cut: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Side<'a> {
    Source(&'a Source),
    Transducer(&'a Transducer),
}

/// The two analyses.
pub(super) struct Sides<'a> {
    first: &'a Source,
    pub(super) second: Side<'a>,
    orders: [Order; 2],
}

/// The winners for one input.
enum Winners<'a> {
    Ties(Vec<Tie<'a>>),
    Forms(Strings),
}

impl Source {
    /// The first `limit` of `inputs` whose winning forms differ between `self` and `other`.
    ///
    /// Our monitor advances by one for each input.
    pub fn compare(
        &self,
        other: &Self,
        inputs: &[impl AsRef<str>],
        limit: usize,
    ) -> Result<Comparison> {
        Sides::new(self, Side::Source(other)).on(inputs, limit)
    }

    /// The shortest inputs of at most `length` segments, up to `limit` of them, whose winning
    /// forms differ between two grammars. Longer inputs are not tried once some are found.
    pub fn compare_up_to(&self, other: &Self, length: usize, limit: usize) -> Result<Comparison> {
        Sides::new(self, Side::Source(other)).by_length(Some(length), limit)
    }

    /// The same for inputs of any length, with a [`verdict`](Comparison::verdict).
    ///
    /// ```
    /// use fsot::analysis::{Equivalence, Source};
    ///
    /// let text = "segments t a\nuse syllables\nuse faithfulness\ngen = (same | seg:0 | 0:a)*
    /// ranking NoCoda >> Max >> Dep";
    /// let first = Source::from_grammar(&fsot::Grammar::new(text)?);
    /// let second = first.with_ranking("Max >> NoCoda >> Dep")?;
    /// assert_eq!(first.compare_all(&second, 1)?.verdict, Some(Equivalence::Same));
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn compare_all(&self, other: &Self, limit: usize) -> Result<Comparison> {
        Sides::new(self, Side::Source(other)).by_length(None, limit)
    }

    /// As [`compare_up_to`](Self::compare_up_to), or with no length as
    /// [`compare_all`](Self::compare_all), with a transducer for the second grammar.
    pub fn compare_transducer(
        &self,
        other: &Transducer,
        up_to: Option<usize>,
        limit: usize,
    ) -> Result<Comparison> {
        Sides::new(self, Side::Transducer(other)).by_length(up_to, limit)
    }

    /// As [`compare`](Self::compare), with a transducer for the second analysis.
    pub fn compare_transducer_on(
        &self,
        other: &Transducer,
        inputs: &[impl AsRef<str>],
        limit: usize,
    ) -> Result<Comparison> {
        Sides::new(self, Side::Transducer(other)).on(inputs, limit)
    }
}

impl<'a> Sides<'a> {
    fn new(first: &'a Source, second: Side<'a>) -> Self {
        let theirs = if let Side::Source(source) = second { source } else { first };
        Self { first, second, orders: [first.order(), theirs.order()] }
    }

    fn on(&self, inputs: &[impl AsRef<str>], limit: usize) -> Result<Comparison> {
        let inputs: Vec<_> = inputs.iter().map(AsRef::as_ref).collect();
        let mut comparison = Comparison::default();
        for batch in inputs.chunks(BATCH) {
            let differ = |input: &&str| input_failure(self.difference(input));
            for (&input, outcome) in
                batch.iter().zip(batch.par_iter().map(differ).collect::<Vec<_>>())
            {
                match outcome? {
                    Ok(Some(_)) if comparison.differences.len() == limit => {
                        return Ok(Comparison { is_cut: true, ..comparison });
                    }
                    Ok(difference) => {
                        comparison.inputs += 1;
                        comparison.differences.extend(difference);
                    }
                    Err(error) => comparison.skipped.push((input.to_owned(), error)),
                }
            }
        }
        Ok(comparison)
    }

    fn is_unsettled(&self, failure: &Error) -> bool {
        let grammars = [self.first, self.second_source()].map(Source::grammar);
        grammars.into_iter().flatten().any(|grammar| whole::is_unsettled(grammar, failure))
    }

    /// The second analysis, or the first again if that is a transducer.
    fn second_source(&self) -> &'a Source {
        if let Side::Source(source) = self.second { source } else { self.first }
    }

    pub(super) fn difference(&self, input: &str) -> Result<Option<Difference>> {
        let (limits, form_limit) = (self.first.limits(), self.first.form_limit());
        limits.monitor.advance(1);
        let first = input_failure(self.first.winners(input, &self.orders[0]).map(Winners::Ties))?;
        let second = input_failure(match self.second {
            Side::Source(source) => source.winners(input, &self.orders[1]).map(Winners::Ties),
            Side::Transducer(given) => given.all_forms(&self.first.tidy(input)).map(Winners::Forms),
        })?;
        for failure in [&first, &second].into_iter().filter_map(|own| own.as_ref().err()) {
            if self.is_unsettled(failure) {
                return Err(failure.clone());
            }
        }
        let is_rejected =
            |winners: &Winners<'_>| matches!(winners, Winners::Forms(f) if f.is_empty());
        if let Err(error) = &first
            && second.as_ref().ok().is_none_or(is_rejected)
        {
            return Err(error.clone());
        }
        let [first, second] = [first, second].map(|own| own.unwrap_or(Winners::Ties(Vec::new())));
        let (ours, ours_is_cut) = first.forms(form_limit, limits)?;
        let (theirs, theirs_is_cut) = second.forms(form_limit, limits)?;
        let is_cut = ours_is_cut || theirs_is_cut;
        let differ = if is_cut { first.differ_from(&second, limits)? } else { ours != theirs };
        let (first, second) = (ours.into_iter().collect(), theirs.into_iter().collect());
        Ok(differ.then(|| Difference { input: self.first.tidy(input), first, second, is_cut }))
    }
}

impl Winners<'_> {
    /// Up to `limit` forms of each tie, and whether there are more.
    fn forms(&self, limit: usize, limits: &Limits) -> Result<(IndexSet<String>, bool)> {
        let (mut forms, mut is_cut) = (IndexSet::default(), false);
        match self {
            Self::Forms(all) => {
                let listing = all.texts(limit, limits)?;
                (forms, is_cut) = (listing.items.into_iter().collect(), listing.is_cut);
            }
            Self::Ties(ties) => {
                for tie in ties {
                    let (more, has_more) = tie.pool.forms(limit)?;
                    forms.extend(more);
                    is_cut |= has_more;
                }
            }
        }
        Ok((forms, is_cut))
    }

    /// Compares all the forms, however many.
    fn differ_from(&self, other: &Self, limits: &Limits) -> Result<bool> {
        let bytes = |ties: &[Tie<'_>]| {
            let each = ties.iter().map(|tie| tie.pool.form_bytes());
            each.collect::<Result<Vec<_>>>().map(Automaton::union)
        };
        let exceeds =
            |a: &Automaton, b| Ok::<_, Error>(!a.difference(b, limits)?.trim().is_empty());
        match (self, other) {
            (Self::Ties(ours), Self::Ties(theirs)) => {
                let (ours, theirs) = (bytes(ours)?, bytes(theirs)?);
                Ok(exceeds(&ours, &theirs)? || exceeds(&theirs, &ours)?)
            }
            (Self::Ties(ties), Self::Forms(forms)) | (Self::Forms(forms), Self::Ties(ties)) => {
                let effort = &Effort::unbounded(limits);
                let characters =
                    Spelling::of_bytes(&bytes(ties)?, effort)?.in_characters(effort)?;
                Ok(characters.minimal(effort, written)? != *forms)
            }
            (Self::Forms(ours), Self::Forms(theirs)) => Ok(ours != theirs),
        }
    }
}
