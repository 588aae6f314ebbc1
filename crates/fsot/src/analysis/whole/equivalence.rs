//! Whether two analyses give every input the same forms, by their automata.
//!
//! The automata only say which inputs are in doubt. A difference is reported once deriving the
//! input shows it, and the two are the same once no input is in doubt.

use super::bounds;
use super::sieve::{Sieve, effort};
use super::spelling::Spelling;
use super::strings::Strings;
use crate::analysis::Difference;
use crate::analysis::compare::{Side, Sides};
use crate::analysis::source::input_failure;
use crate::automata::net::{Effort, affordable};
use crate::automata::relation::{Relation, read};
use crate::base::IndexSet;
use crate::{Grammar, Result};

/// How many inputs in doubt may turn out alike before the automata are made more precise.
const FALSE_ALARMS: usize = 100;
/// By how many characters the output of one side may run ahead of the other's, in turn.
const SLACKS: [usize; 7] = [0, 1, 2, 4, 8, 16, 32];

/// What the automata show. Each count is of the inputs covered, if they can be counted.
pub(in crate::analysis) enum Finding {
    /// The same on all inputs, or if it `is_bounded`, on those of the length that was asked for.
    Same { is_bounded: bool, count: Option<usize> },
    /// The first differences among the inputs of the shortest length that has any.
    Different { differences: Vec<Difference>, is_cut: bool, length: usize, count: Option<usize> },
    /// The same up to a length, and why no more is known.
    Open { length: usize, count: Option<usize>, reason: String },
}

#[derive(Clone)]
enum Machine<'a> {
    Grammar(Box<Sieve>),
    Given(&'a Spelling),
}

struct Search<'a> {
    sides: &'a Sides<'a>,
    grammar: &'a Grammar,
    /// The input symbols of both sides, the first's segments first.
    symbols: IndexSet<&'a str>,
    /// Whether the sides are two rankings of one text.
    are_twins: bool,
    limit: usize,
    /// They are known to be the same up to this length.
    clear: usize,
}

/// Searches the inputs of `up_to` segments, or all, for `limit` differences of the least length.
pub(in crate::analysis) fn search(
    sides: &Sides<'_>,
    grammar: &Grammar,
    up_to: Option<usize>,
    limit: usize,
) -> Result<Finding> {
    let mut symbols = IndexSet::from_iter(grammar.alphabet().segments.iter().map(String::as_str));
    let texts = |grammar: &Grammar| Vec::from_iter(grammar.files().into_iter().map(|file| file.1));
    let (second, names, are_twins) = match sides.second {
        Side::Transducer(given) => (Machine::Given(&given.spelling), &given.spelling.texts, false),
        Side::Source(source) => {
            let other = source.grammar().unwrap_or(grammar);
            let sieve = Box::new(Sieve::new(other)?.hasty(up_to.is_some()));
            (Machine::Grammar(sieve), &other.alphabet().segments, texts(grammar) == texts(other))
        }
    };
    let numbers = Vec::from_iter(names.iter().map(|name| symbols.insert_full(name).0 as u32));
    let mut search = Search { sides, grammar, symbols, are_twins, limit, clear: 0 };
    let mut machines = (Sieve::new(grammar)?.hasty(up_to.is_some()), second);
    if let Some(finding) = search.attempt(&mut machines, &numbers, up_to)? {
        return Ok(finding);
    }
    let reason = match &machines {
        (first, _) if !first.is_done() => first.cause(),
        (_, Machine::Grammar(second)) if !second.is_done() => second.cause(),
        _ => "both are finite-state, but their outputs could not be kept in step".to_owned(),
    };
    for bound in bounds(up_to) {
        let second = match &machines.1 {
            Machine::Grammar(sieve) => sieve.up_to(bound)?.map(Box::new).map(Machine::Grammar),
            given => Some(given.clone()),
        };
        let Some(mut short) = machines.0.up_to(bound)?.zip(second) else { break };
        match search.attempt(&mut short, &numbers, Some(bound))? {
            Some(Finding::Same { count, .. }) if Some(bound) == up_to => {
                return Ok(Finding::Same { is_bounded: true, count });
            }
            Some(Finding::Same { .. }) => search.clear = search.clear.max(bound),
            Some(finding) => return Ok(finding),
            None => break,
        }
    }
    let count = affordable(search.domain(&machines, &numbers))?;
    let count = count.and_then(|domain| domain.count(search.clear, None));
    Ok(Finding::Open { length: search.clear, count, reason })
}

impl Search<'_> {
    /// `numbers` has our number for each symbol of the second machine.
    fn attempt(
        &mut self,
        machines: &mut (Sieve, Machine<'_>),
        numbers: &[u32],
        up_to: Option<usize>,
    ) -> Result<Option<Finding>> {
        let have_met = match machines {
            (first, Machine::Grammar(second)) => self.cull_both(first, second)?,
            (first, Machine::Given(_)) => first.finish().map(|_| false)?,
        };
        let is_done = match &machines.1 {
            Machine::Grammar(second) => machines.0.is_done() && second.is_done(),
            Machine::Given(_) => machines.0.is_done(),
        };
        if !have_met && !is_done {
            return Ok(None);
        }
        let finding = self.domain(machines, numbers).and_then(|domain| {
            let same = |is_bounded| {
                let count = up_to.and_then(|length| domain.count(length, None));
                Some(Finding::Same { is_bounded, count })
            };
            if have_met {
                return Ok(same(false));
            }
            if let Some(doubtful) = self.with_other_winners(machines)? {
                let length = self.shortest(&doubtful)?;
                if length.is_none_or(|length| up_to.is_some_and(|longest| length > longest)) {
                    return Ok(same(length.is_some()));
                }
                if let Some(finding) = self.examine(&doubtful, &domain)? {
                    return Ok(Some(finding));
                }
            }
            let [first, second] = self.relations(machines, numbers)?;
            for slack in SLACKS {
                let effort = &effort(self.grammar);
                let ours = first.unfollowed(&second, (slack, up_to), effort)?;
                let longest = ours.as_ref().map(|&(_, length)| length).or(up_to);
                let theirs = second.unfollowed(&first, (slack, longest), effort)?;
                let doubtful = Vec::from_iter(ours.into_iter().chain(theirs).map(|(own, _)| own));
                if doubtful.is_empty() {
                    return Ok(same(up_to.is_some()));
                }
                if let Some(finding) = self.examine(&Strings::union(&doubtful, effort)?, &domain)? {
                    return Ok(Some(finding));
                }
            }
            Ok(None)
        });
        Ok(affordable(finding)?.flatten())
    }

    /// Culls both as far as they go. Stops and says so if they come to the same survivors with the
    /// same constraints left, which need not then be finite-state.
    fn cull_both(&self, first: &mut Sieve, second: &mut Sieve) -> Result<bool> {
        while let Some((ours, theirs)) = first.waiting().zip(second.waiting())
            && let Some((own, other)) = first.survivors().zip(second.survivors())
            && self.are_twins
        {
            let grammars = [first.grammar(), second.grammar()];
            let alike =
                ours.iter().zip(&theirs).take_while(|(a, b)| a.is_like(b, grammars)).count();
            let left = [ours.len(), theirs.len()];
            let have_met =
                alike > 0 && affordable(own.equals(other, &effort(self.grammar)))? == Some(true);
            if have_met && left == [alike; 2] {
                return Ok(true);
            }
            let has_moved = if have_met {
                let has_moved = first.step()?;
                second.follow(first);
                has_moved
            } else {
                let step = |sieve: &mut Sieve, own: usize, other| Ok(own >= other && sieve.step()?);
                let (ours, theirs): (Result<bool>, Result<bool>) = rayon::join(
                    || step(first, left[0], left[1]),
                    || step(second, left[1], left[0]),
                );
                ours? | theirs?
            };
            if !has_moved {
                break;
            }
        }
        let (ours, theirs) = rayon::join(|| first.finish(), || second.finish());
        ours.and(theirs).map(|_| false)
    }

    /// For twins, the inputs whose winners differ, if only in what is not printed.
    fn with_other_winners(&self, machines: &(Sieve, Machine<'_>)) -> Result<Option<Strings>> {
        let (first, Machine::Grammar(second)) = machines else { return Ok(None) };
        let Some((ours, theirs)) =
            first.survivors().zip(second.survivors()).filter(|_| self.are_twins)
        else {
            return Ok(None);
        };
        let (alphabet, effort) = (self.grammar.alphabet(), &effort(self.grammar));
        let each =
            [(ours, theirs), (theirs, ours)].map(|(a, b)| a.inputs_beyond(b, alphabet, effort));
        Strings::union(&each.into_iter().collect::<Result<Vec<_>>>()?, effort).map(Some)
    }

    /// From our numbers for inputs to the characters of forms.
    fn relations(&self, machines: &(Sieve, Machine<'_>), numbers: &[u32]) -> Result<[Relation; 2]> {
        let effort = &effort(self.grammar);
        let second = match &machines.1 {
            Machine::Grammar(sieve) => sieve.spelling()?.in_characters(effort)?,
            Machine::Given(spelling) => spelling.in_characters(effort)?,
        };
        let second = second.relabelled(effort, |(input, c)| [(numbers[input as usize], c)])?;
        let inputs = Strings::over(1..self.symbols.len(), None, effort)?;
        Ok([machines.0.spelling()?.in_characters(effort)?, second.filtered(&inputs, effort, read)?])
    }

    /// The inputs that have a form on either side.
    fn domain(&self, machines: &(Sieve, Machine<'_>), numbers: &[u32]) -> Result<Strings> {
        let effort: &Effort<'_> = &effort(self.grammar);
        let second = match &machines.1 {
            Machine::Grammar(sieve) => sieve.inputs_with(None)?,
            Machine::Given(spelling) => spelling.relation.minimal(effort, read)?,
        };
        let second = second.relabelled(effort, |input| [numbers[input as usize]])?;
        let both = Strings::union(&[machines.0.inputs_with(None)?, second], effort)?;
        let inputs = Strings::over(1..self.symbols.len(), None, effort)?;
        both.filtered(&inputs, effort, Some)?.minimal(effort, Some)
    }

    fn shortest(&self, inputs: &Strings) -> Result<Option<usize>> {
        Ok(inputs.first(1, self.grammar.limits())?.items.first().map(Vec::len))
    }

    /// The differences among the shortest `doubtful` inputs, if there are some and they are sure.
    fn examine(&mut self, doubtful: &Strings, domain: &Strings) -> Result<Option<Finding>> {
        let (most, limits) = (self.limit.saturating_add(FALSE_ALARMS), self.grammar.limits());
        let Some(length) = self.shortest(doubtful)? else { return Ok(None) };
        self.clear = self.clear.max(length - 1);
        let shortest = doubtful.clone().up_to(Some(length), &effort(self.grammar))?;
        let (listing, mut differences) =
            (shortest.first(most.min(limits.states), limits)?, Vec::new());
        for input in &listing.items {
            let difference = input_failure(self.sides.difference(&self.spell(input)))?;
            let Ok(Some(difference)) = difference else { continue };
            if differences.len() == self.limit {
                let count = domain.count(length, Some(input));
                return Ok(Some(Finding::Different { differences, is_cut: true, length, count }));
            }
            differences.push(difference);
        }
        let (is_sure, count) =
            (!differences.is_empty() && !listing.is_cut, domain.count(length, None));
        Ok(is_sure.then_some(Finding::Different { differences, is_cut: false, length, count }))
    }

    fn spell(&self, input: &[u32]) -> String {
        if input.iter().all(|&symbol| (symbol as usize) < self.grammar.alphabet().segments.len()) {
            return self.grammar.spell_input(input);
        }
        Vec::from_iter(input.iter().map(|&symbol| self.symbols[symbol as usize])).join(" ")
    }
}
