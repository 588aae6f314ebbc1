//! The two kinds of machine that count a constraint's marks.

use std::sync::Arc as Shared;

use smallvec::SmallVec;

use super::{Automaton, Label, StateId, Symbol, explore};
use crate::base::violations::add_marks;
use crate::{Limits, Result, Violations};

/// A counter of marks, of degree 1; or, as an automaton of degree 0, a filter.
#[derive(Clone, Debug)]
pub(crate) enum Machine {
    Finite(Shared<Automaton>),
    Pairs(Pairs),
}

/// One mark for each symbol of `first` with each later symbol of `second`.
///
/// No finite automaton counts that, so the state is the number of firsts so far. If firsts can
/// repeat for free, a search would meet infinitely many such states. To prevent it, a *prepaid*
/// machine guesses which second is the last, and charges each first for it at once: then the
/// count never passes the marks, and after the last second it is dropped.
#[derive(Clone, Debug)]
pub(crate) struct Pairs {
    pub(crate) first: Label,
    pub(crate) second: Label,
}

/// The marks and the next state of each way to go on.
pub(crate) type Choices = SmallVec<[(u64, u32); 2]>;

impl Pairs {
    /// The prepaid machine's state before it guesses whether any second will come.
    pub(crate) const UNDECIDED: u32 = u32::MAX;
    /// Its state once no second may come. All smaller states are counts.
    pub(crate) const FINISHED: u32 = u32::MAX - 1;

    pub(crate) fn start(prepaid: bool) -> u32 {
        if prepaid { Self::UNDECIDED } else { 0 }
    }

    pub(crate) fn can_end(state: u32, prepaid: bool) -> bool {
        !prepaid || state >= Self::FINISHED
    }

    pub(crate) fn step(state: u32, is_first: bool, is_second: bool, prepaid: bool) -> Choices {
        let mut choices = Choices::new();
        if state != Self::FINISHED {
            let count = if state == Self::UNDECIDED { 0 } else { state };
            let marks = u64::from(count) * u64::from(is_second) + u64::from(is_first && prepaid);
            choices.push((marks, count + u32::from(is_first)));
        }
        let finishes = if is_second { state != Self::FINISHED } else { state >= Self::FINISHED };
        if prepaid && finishes {
            choices.push((0, Self::FINISHED));
        }
        choices
    }

    /// A finite transducer that is right on the strings of the trim automaton `within`, if they
    /// bound the firsts or have at most one second. The latter is the paper's NoIntervening.
    fn to_automaton(&self, within: &Automaton, limits: &Limits) -> Result<Option<Automaton>> {
        let all = within.alphabet();
        let repeats = |label: &Label| -> Result<bool> {
            Ok(!within.product(&at_least_two(label, &all, limits)?, limits)?.trim().is_empty())
        };
        let (prepaid, most) = if !repeats(&self.second)? {
            (true, 0)
        } else if !repeats(&self.first)? {
            (false, 1)
        } else if within.find_cycle().is_none() {
            (false, within.states.len() as u32)
        } else {
            return Ok(None);
        };
        let classes = super::partition(&all, [&self.first, &self.second], limits)?;
        let automaton = explore(1, Self::start(prepaid), limits, |&state, exits| {
            for (label, holders) in &classes {
                let is_second = holders.contains(1);
                for (marks, next) in Self::step(state, holders.contains(0), is_second, prepaid) {
                    let next = match next {
                        Self::FINISHED => next,
                        _ if prepaid && is_second => continue,
                        _ => next.min(most),
                    };
                    exits.push((label.clone(), [marks].into(), next));
                }
            }
            Ok(Self::can_end(state, prepaid).then(|| Violations::zero(1)))
        })?;
        Ok(Some(automaton.minimize()))
    }
}

fn at_least_two(label: &Label, all: &Label, limits: &Limits) -> Result<Automaton> {
    explore(0, 0, limits, |&seen, exits| {
        exits.push((all.difference(label), Violations::zero(0), seen));
        exits.push((label.clone(), Violations::zero(0), 2.min(seen + 1)));
        Ok((seen == 2).then(Violations::default))
    })
}

impl Machine {
    /// The machine as a finite transducer, right on the strings of `within`, if it can be one.
    pub(crate) fn to_automaton(
        &self,
        within: &Automaton,
        limits: &Limits,
    ) -> Result<Option<Automaton>> {
        match self {
            Self::Finite(automaton) => Ok(Some(Automaton::clone(automaton))),
            Self::Pairs(pairs) => pairs.to_automaton(within, limits),
        }
    }

    /// The automaton of the strings over `all` that get no mark.
    pub(crate) fn unmarked(&self, all: &Label, limits: &Limits) -> Result<Automaton> {
        match self {
            Self::Finite(automaton) => Ok(Automaton::clone(automaton).unmarked()),
            Self::Pairs(pairs) => explore(0, false, limits, |&after_first, exits| {
                let free = if after_first { all.difference(&pairs.second) } else { all.clone() };
                exits.push((free.intersection(&pairs.first), Violations::zero(0), true));
                exits.push((free.difference(&pairs.first), Violations::zero(0), after_first));
                Ok(Some(Violations::zero(0)))
            }),
        }
    }

    /// The marks that the best reading of `string` gets at each symbol. Marks for ending count
    /// with the last symbol, or alone if there is none.
    pub(crate) fn read(&self, string: &[Symbol], limits: &Limits) -> Result<Vec<u64>> {
        let automaton = match self {
            Self::Finite(automaton) => automaton,
            Self::Pairs(pairs) => {
                return Ok(pair_marks(string.iter(), &pairs.first, &pairs.second));
            }
        };
        let chain = Automaton::chain(string.iter().map(|symbol| Label::single(symbol)));
        chain.augmented_product(automaton, limits)?.cull(limits)?.marks_of_first_path()
    }
}

impl Automaton {
    /// The marks of one constraint on each arc of one path, in a trim automaton for one string.
    /// Those for ending go on the last.
    pub(crate) fn marks_of_first_path(&self) -> Result<Vec<u64>> {
        let (mut state, mut marks) = (StateId::INITIAL, Vec::new());
        while let Some(arc) = self.arcs(state).first() {
            marks.push(arc.marks[0]);
            state = arc.target;
        }
        let last = marks.pop().unwrap_or(0);
        marks.push(add_marks(last, self.final_marks(state).map_or(0, |marks| marks[0]))?);
        Ok(marks)
    }
}

/// For each symbol in `marked`, the number of earlier symbols in `counted`.
pub(crate) fn pair_marks<'a>(
    string: impl Iterator<Item = &'a Symbol>,
    counted: &Label,
    marked: &Label,
) -> Vec<u64> {
    let mut count = 0;
    Vec::from_iter(string.map(|symbol| {
        let marks = if marked.contains(symbol) { count } else { 0 };
        count += u64::from(counted.contains(symbol));
        marks
    }))
}
