//! The search for the shortest inputs that differ: by deriving them, and by automata.

use super::{Comparison, Equivalence, Side, Sides};
use crate::analysis::whole::{self, Finding};
use crate::base::IndexSet;
use crate::{Error, ErrorKind, Grammar, Result};

/// How many inputs, of what length at most, are derived before automata are tried; and how many
/// after they have failed, where no length is asked for.
const FEW: (usize, usize) = (500, 10);
const MANY: (usize, usize) = (20_000, 64);

impl Comparison {
    fn has_difference(&self) -> bool {
        self.is_cut || !self.differences.is_empty()
    }
}

impl Sides<'_> {
    pub(super) fn by_length(&self, up_to: Option<usize>, limit: usize) -> Result<Comparison> {
        let (Some(first), Some(second)) = (self.first.grammar(), self.second_source().grammar())
        else {
            let error = Error::new(ErrorKind::Usage, "only a grammar has inputs of every length");
            return Err(error.with_hint("leave out the length, to use the inputs of the tableaux"));
        };
        let grammars = [first, second];
        let quick = length_within(grammars, FEW).min(up_to.unwrap_or(usize::MAX));
        let mut found = self.listing(grammars, quick, limit)?;
        if !found.has_difference() && Some(quick) != up_to {
            found = self.searching(grammars, up_to, limit)?;
        }
        let verdict = match found.up_to {
            _ if found.has_difference() => Equivalence::Different,
            None => Equivalence::Same,
            Some(_) => Equivalence::Undecided,
        };
        let reason = found.reason.take().filter(|_| verdict == Equivalence::Undecided);
        let is_proved_same = verdict == Equivalence::Same;
        let verdict = up_to.is_none().then_some(verdict);
        Ok(Comparison { verdict, reason, is_proved_same, ..found })
    }

    /// Asks the automata, and derives each input where they cannot tell.
    fn searching(
        &self,
        grammars: [&Grammar; 2],
        up_to: Option<usize>,
        limit: usize,
    ) -> Result<Comparison> {
        let covering = |count: Option<usize>, up_to| Comparison {
            inputs: count.unwrap_or(usize::MAX),
            up_to,
            ..Comparison::default()
        };
        let (clear, count, reason) = match whole::search(self, grammars[0], up_to, limit)? {
            Finding::Same { is_bounded, count } => {
                return Ok(covering(count, up_to.filter(|_| is_bounded)));
            }
            Finding::Different { differences, is_cut, length, count } => {
                return Ok(Comparison { differences, is_cut, ..covering(count, Some(length)) });
            }
            Finding::Open { length, count, reason } => (length, count, reason),
        };
        let Some(longest) = up_to else {
            let longest = length_within(grammars, MANY);
            let listed = (longest > clear).then(|| self.listing(grammars, longest, limit));
            let found = listed.transpose()?.unwrap_or_else(|| covering(count, Some(clear)));
            return Ok(Comparison { reason: Some(reason), ..found });
        };
        let most = length_within(grammars, (grammars[0].limits().results, longest));
        let listed = (most > clear || most == longest).then(|| self.listing(grammars, most, limit));
        let found = listed.transpose()?.filter(|found| found.has_difference() || most == longest);
        found.ok_or_else(|| {
            let message = format!(
                "no difference up to length {}, but longer inputs are too many to derive, and {reason}",
                most.max(clear)
            );
            Error::new(ErrorKind::Limit, message).with_hint("lower --up-to, or raise --max-results")
        })
    }

    /// Derives the inputs of each length in turn, until some differ.
    fn listing(&self, grammars: [&Grammar; 2], longest: usize, limit: usize) -> Result<Comparison> {
        let (mut seen, mut compared) = (IndexSet::default(), Comparison::default());
        for length in 1..=longest {
            let old = seen.len();
            for grammar in grammars {
                seen.extend(grammar.inputs_up_to(length)?);
            }
            if let Side::Transducer(transducer) = self.second {
                seen.extend(transducer.inputs_beside(grammars[0], length)?);
            }
            if seen.len() == old {
                break;
            }
            let next = self.on(&Vec::from_iter(&seen[old..]), limit)?;
            if let Some((_, failure)) = next.skipped.iter().find(|own| self.is_unsettled(&own.1)) {
                return Err(failure.clone());
            }
            compared =
                Comparison { inputs: compared.inputs + next.inputs, skipped: Vec::new(), ..next };
            if compared.has_difference() {
                return Ok(Comparison { up_to: Some(length), ..compared });
            }
        }
        Ok(Comparison { up_to: Some(longest), ..compared })
    }
}

/// The greatest length, up to `longest`, to which neither grammar has more than `most` inputs.
fn length_within(grammars: [&Grammar; 2], (most, longest): (usize, usize)) -> usize {
    let [first, second] = grammars.map(|grammar| grammar.input_segments().len().max(1));
    let (most, mut total, mut latest) = (most.min(grammars[0].limits().results), 0_usize, 1_usize);
    let fits = |_: &usize| {
        latest = latest.saturating_mul(first.max(second));
        total = total.saturating_add(latest);
        total <= most
    };
    (0..longest).take_while(fits).count()
}
