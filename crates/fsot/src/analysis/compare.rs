//! The inputs on which two analyses differ.

use rayon::prelude::*;

use super::pool::Tie;
use super::source::{Source, input_failure};
use crate::automata::Automaton;
use crate::base::IndexSet;
use crate::{Error, ErrorKind, Order, Result};

/// How many inputs are compared before we see whether that is enough.
const BATCH: usize = 256;

/// Where two grammars, or two rankings, have different winning forms.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// The number of inputs compared.
    pub inputs: usize,
    /// The inputs on which they differ, in the order compared.
    pub differences: Vec<Difference>,
    /// Whether there are more differences than the limit let us list.
    pub is_cut: bool,
    /// Named inputs that have a candidate in neither, each with the reason.
    pub skipped: Vec<(String, Error)>,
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

/// The winners for one input.
struct Winners<'a>(Vec<Tie<'a>>);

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
        let inputs: Vec<_> = inputs.iter().map(AsRef::as_ref).collect();
        let orders = [self.order(), other.order()];
        let mut comparison = Comparison::default();
        for batch in inputs.chunks(BATCH) {
            let differ = |input: &&str| input_failure(self.difference(other, &orders, input));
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

    /// The shortest inputs of at most `length` segments, up to `limit` of them, whose winning
    /// forms differ between two grammars. Longer inputs are not tried once some are found.
    pub fn compare_up_to(&self, other: &Self, length: usize, limit: usize) -> Result<Comparison> {
        let (Some(first), Some(second)) = (self.grammar(), other.grammar()) else {
            let error = Error::new(ErrorKind::Usage, "only a grammar has inputs of every length");
            return Err(error.with_hint("leave out the length, to use the inputs of the tableaux"));
        };
        let (mut seen, mut compared) = (IndexSet::default(), Comparison::default());
        for length in 1..=length {
            let old = seen.len();
            for grammar in [first, second] {
                let so_far = format!("no difference below length {length}, but at that length");
                seen.extend(
                    grammar.inputs_up_to(length).map_err(|error| error.with_context(so_far))?,
                );
            }
            if seen.len() == old {
                break;
            }
            let next = self.compare(other, &Vec::from_iter(&seen[old..]), limit)?;
            compared =
                Comparison { inputs: compared.inputs + next.inputs, skipped: Vec::new(), ..next };
            if compared.is_cut || !compared.differences.is_empty() {
                break;
            }
        }
        Ok(compared)
    }

    fn difference(
        &self,
        other: &Self,
        orders: &[Order; 2],
        input: &str,
    ) -> Result<Option<Difference>> {
        self.limits().monitor.advance(1);
        let first = input_failure(self.winners(input, &orders[0]))?;
        let second = input_failure(other.winners(input, &orders[1]))?;
        if let (Err(error), Err(_)) = (&first, &second) {
            return Err(error.clone());
        }
        let [first, second] = [first, second].map(|ties| Winners(ties.unwrap_or_default()));
        let (ours, ours_is_cut) = first.forms(self.form_limit())?;
        let (theirs, theirs_is_cut) = second.forms(self.form_limit())?;
        let is_cut = ours_is_cut || theirs_is_cut;
        let differ = if is_cut {
            let (ours, theirs) = (first.form_bytes()?, second.form_bytes()?);
            let exceeds = |a: &Automaton, b| {
                Ok::<_, Error>(!a.difference(b, self.limits())?.trim().is_empty())
            };
            exceeds(&ours, &theirs)? || exceeds(&theirs, &ours)?
        } else {
            ours != theirs
        };
        let (first, second) = (ours.into_iter().collect(), theirs.into_iter().collect());
        Ok(differ.then(|| Difference { input: self.tidy(input), first, second, is_cut }))
    }
}

impl Winners<'_> {
    /// Up to `limit` forms of each tie, and whether there are more.
    fn forms(&self, limit: usize) -> Result<(IndexSet<String>, bool)> {
        let (mut forms, mut is_cut) = (IndexSet::default(), false);
        for tie in &self.0 {
            let (more, has_more) = tie.pool.forms(limit)?;
            forms.extend(more);
            is_cut |= has_more;
        }
        Ok((forms, is_cut))
    }

    fn form_bytes(&self) -> Result<Automaton> {
        let each = self.0.iter().map(|tie| tie.pool.form_bytes());
        Ok(Automaton::union(each.collect::<Result<Vec<_>>>()?))
    }
}
