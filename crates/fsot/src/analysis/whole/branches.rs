//! The outcomes of all the total orders that fit a ranking, a constraint at a time.

use super::judge::{Judge, Setting};
use super::survivors::Survivors;
use crate::automata::bits::Bits;
use crate::automata::net::{Effort, affordable};
use crate::{Error, Grammar, Order, Result};

/// What is left after some of the judges, in some order.
#[derive(Clone)]
pub(super) struct Branch {
    pub(super) judged: Bits,
    pub(super) survivors: Survivors,
}

/// The next branches, or why they cannot be found.
pub(super) type Grown = std::result::Result<Vec<Branch>, Error>;

/// One cull of each branch that is furthest behind.
pub(super) struct Round<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) judges: &'a [Judge],
    pub(super) order: &'a Order,
    /// It is decisive only where there is no choice.
    pub(super) setting: Setting,
    pub(super) effort: Effort<'a>,
}

impl Round<'_> {
    /// Orders that come to the same survivors share a branch.
    pub(super) fn after(&self, branches: &[Branch]) -> Result<Grown> {
        let (least, mut next) = (branches.iter().map(|own| own.judged.len()).min(), Vec::new());
        for branch in branches {
            let grown = match Some(branch.judged.len()) == least {
                true => self.grown(branch, branches.len() == 1)?,
                false => Ok(vec![branch.clone()]),
            };
            let Ok(grown) = grown else { return Ok(grown) };
            for new in grown {
                if affordable(self.is_among(&new, &next))? != Some(true) {
                    next.push(new);
                }
            }
        }
        Ok(Ok(next))
    }

    fn is_among(&self, new: &Branch, known: &[Branch]) -> Result<bool> {
        for twin in known.iter().filter(|twin| twin.judged == new.judged) {
            if twin.survivors.equals(&new.survivors, &self.effort)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A branch for each judge that can come next.
    fn grown(&self, Branch { judged, survivors }: &Branch, is_alone: bool) -> Result<Grown> {
        let waiting = (0..self.judges.len()).filter(|&at| !judged.contains(at));
        let is_free = |&at: &usize| self.order.above(at).iter().all(|&high| judged.contains(high));
        let (free, lower): (Vec<_>, Vec<_>) = waiting.partition(is_free);
        let is_decisive = self.setting.is_decisive && is_alone && free.len() == 1;
        let (setting, mut grown) = (Setting { is_decisive, ..self.setting }, Vec::new());
        for &at in &free {
            let judge = &self.judges[at];
            let culled = affordable(judge.cull(self.grammar, survivors, setting, &self.effort))?;
            let too_hard = || Err(judge.unproved("needs more work than --max-states allows"));
            let branch = match culled.unwrap_or_else(too_hard) {
                Ok(survivors) => Branch { judged: judged.iter().chain([at]).collect(), survivors },
                Err(obstacle) => return Ok(Err(obstacle)),
            };
            // A judge that has nothing left to decide may as well come first.
            if free.len() == 1
                || affordable(branch.survivors.equals(survivors, &self.effort))? == Some(true)
            {
                return Ok(Ok(vec![branch]));
            }
            grown.push(branch);
        }
        let is_stratum =
            lower.iter().all(|&low| free.iter().all(|&c| self.order.dominates(c, low)));
        if is_stratum && let Some(Some(survivors)) = affordable(self.common(survivors, &grown))? {
            return Ok(Ok(vec![Branch { judged: judged.iter().chain(free).collect(), survivors }]));
        }
        Ok(Ok(grown))
    }

    /// What all the branches keep, if every input has some of it: then their order cannot matter.
    fn common(&self, all: &Survivors, branches: &[Branch]) -> Result<Option<Survivors>> {
        let (alphabet, effort) = (self.grammar.alphabet(), &self.effort);
        let common = branches.iter().try_fold(all.clone(), |common, branch| {
            common.within(&branch.survivors.automaton(), alphabet, effort)
        })?;
        Ok((common.inputs(effort)? == all.inputs(effort)?).then_some(common))
    }
}
