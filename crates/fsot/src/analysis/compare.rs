//! The inputs on which two analyses differ.

use indexmap::IndexSet;
use rayon::prelude::*;

use super::pool::Tie;
use super::source::{Source, input_failure};
use crate::base::text::excerpt;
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
        let mut limit = self.form_limit();
        loop {
            let ((ours, ours_is_cut), (theirs, theirs_is_cut)) =
                (first.forms(limit)?, second.forms(limit)?);
            let is_cut = ours_is_cut || theirs_is_cut;
            let differ = match is_cut {
                true => !second.has_all(&ours)? || !first.has_all(&theirs)?,
                false => ours != theirs,
            };
            if differ {
                let (first, second) = (ours.into_iter().collect(), theirs.into_iter().collect());
                return Ok(Some(Difference { input: input.to_owned(), first, second, is_cut }));
            }
            if !is_cut {
                return Ok(None);
            }
            limit = limit.saturating_mul(4);
            if limit > self.limits().results.min(MAX_TIED_FORMS) {
                let message = format!("`{}` has too many tied winners to compare", excerpt(input));
                return Err(Error::new(ErrorKind::Limit, message)
                    .with_hint("add a constraint that decides between them"));
            }
        }
    }
}

/// Tied winners are compared form by form, up to this many.
const MAX_TIED_FORMS: usize = 10_000;

impl Winners<'_> {
    /// Up to `limit` forms of each tie, and whether there are more.
    fn forms(&self, limit: usize) -> Result<(IndexSet<String>, bool)> {
        let (mut forms, mut is_cut) = (IndexSet::new(), false);
        for tie in &self.0 {
            let (more, has_more) = tie.pool.forms(limit)?;
            forms.extend(more);
            is_cut |= has_more;
        }
        Ok((forms, is_cut))
    }

    fn has_all(&self, forms: &IndexSet<String>) -> Result<bool> {
        for form in forms {
            let has = self.0.iter().map(|tie| tie.pool.has_form(form));
            if !has.collect::<Result<Vec<_>>>()?.contains(&true) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
