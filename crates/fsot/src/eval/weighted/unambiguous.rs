//! The constraints as machines that read each candidate in just one way.

use std::sync::Arc;

use super::cycles::Components;
use crate::automata::machine::{Machine, Pairs};
use crate::automata::{Automaton, Label, StateId, explore, partition};
use crate::base::violations::add_marks;
use crate::{Error, ErrorKind, Grammar, Limits, Result, Violations};

/// The machines of the grammar's constraints, each with its column. They have one path for each
/// string of the trim automaton `within`, and finitely many states on the way.
pub(super) fn machines(grammar: &Grammar, within: &Automaton) -> Result<Vec<(usize, Machine)>> {
    let (all, limits) = (&grammar.alphabet().all, grammar.limits());
    let single = |(column, machine): (usize, Machine)| {
        let refusal = |cause: &str, hint: &str| {
            let name = &grammar.constraints()[column].name;
            let message = format!("the sum over all candidates cannot be exact: `{name}` {cause}");
            Error::new(ErrorKind::Input, message).with_hint(hint)
        };
        let automaton = match &machine {
            Machine::Finite(automaton) if is_ambiguous(automaton, limits)? => {
                best_readings(automaton, all, limits).map_err(|error| match error.kind() {
                    ErrorKind::Limit => refusal(
                        "has many readings of a candidate, and the best cannot be told on the way",
                        "write it with `markedness` or `faithfulness`",
                    ),
                    _ => error,
                })?
            }
            Machine::Pairs(pairs) if most(&pairs.first, within).is_none() => {
                let seconds = most(&pairs.second, within).ok_or_else(|| {
                    refusal(
                        "counts pairs, and GEN can insert both halves without end",
                        "let `gen` insert neither, or use a constraint with one mark for each locus",
                    )
                })?;
                counting_down(pairs, seconds, all, limits)?
            }
            _ => return Ok((column, machine)),
        };
        Ok((column, Machine::Finite(Arc::new(automaton))))
    };
    grammar.ranked.machines(0..grammar.constraints().len()).map(single).collect()
}

/// Whether some string has two paths.
fn is_ambiguous(automaton: &Automaton, limits: &Limits) -> Result<bool> {
    if automaton.is_deterministic() {
        return Ok(false);
    }
    let start = (StateId::INITIAL, StateId::INITIAL, false);
    let twice = explore(0, start, limits, |&(one, other, have_parted), exits| {
        for (i, a) in automaton.arcs(one).iter().enumerate() {
            for (j, b) in automaton.arcs(other).iter().enumerate() {
                let next = (a.target, b.target, have_parted || i != j);
                exits.push((a.label.intersection(&b.label), Violations::zero(0), next));
            }
        }
        Ok((have_parted && automaton.is_final(one) && automaton.is_final(other))
            .then(Violations::default))
    })?;
    Ok(!twice.trim().is_empty())
}

/// A deterministic transducer with the marks of each string's best reading. Its states are sets
/// of states, each with how far it is behind.
fn best_readings(automaton: &Automaton, all: &Label, limits: &Limits) -> Result<Automaton> {
    let modest = Limits { states: limits.pattern_states / 10, ..limits.clone() };
    let automaton = automaton.clone().trim();
    let best = explore(1, vec![(StateId::INITIAL, 0)], &modest, |readings, exits| {
        let from = |&(state, behind): &(StateId, u64)| {
            automaton.arcs(state).iter().map(move |arc| (arc, behind))
        };
        let arcs = Vec::from_iter(readings.iter().flat_map(from));
        for (label, holders) in partition(all, arcs.iter().map(|(arc, _)| &arc.label), limits)? {
            let follow =
                |at: usize| Ok((arcs[at].0.target, add_marks(arcs[at].1, arcs[at].0.marks[0])?));
            let mut next = holders.iter().map(follow).collect::<Result<Vec<_>>>()?;
            next.sort_unstable();
            next.dedup_by_key(|(state, _)| *state);
            let Some(least) = next.iter().map(|&(_, marks)| marks).min() else { continue };
            next.iter_mut().for_each(|(_, marks)| *marks -= least);
            exits.push((label, [least].into(), next));
        }
        let ending = |&(state, behind): &(StateId, u64)| {
            Some(add_marks(behind, automaton.final_marks(state)?[0]))
        };
        let endings = readings.iter().filter_map(ending).collect::<Result<Vec<_>>>()?;
        Ok(endings.into_iter().min().map(|marks| [marks].into()))
    })?;
    Ok(best.minimize())
}

/// The most symbols of `label` in a string of the trim `automaton`, if there is a bound.
fn most(label: &Label, automaton: &Automaton) -> Option<u64> {
    let arcs = |state: u32| automaton.arcs(StateId(state)).iter();
    let components =
        Components::new(automaton.states().len(), |state| arcs(state).map(|arc| arc.target.0));
    let mut most = vec![0; components.len()];
    for own in 0..components.len() {
        for arc in components.get(own).iter().flat_map(|&state| arcs(state)) {
            let (next, counts) =
                (components.places[arc.target.index()].0 as usize, arc.label.meets(label));
            if counts && next == own {
                return None;
            }
            most[own] = most[own].max(most[next] + u64::from(counts));
        }
    }
    most.into_iter().max()
}

/// Counts pairs by guessing how many seconds are still to come, which is at most `seconds`.
fn counting_down(pairs: &Pairs, seconds: u64, all: &Label, limits: &Limits) -> Result<Automaton> {
    let classes = partition(all, [&pairs.first, &pairs.second], limits)?;
    explore(1, None, limits, |&to_come: &Option<u64>, exits| {
        for guess in to_come.map_or(0..=seconds, |known| known..=known) {
            for (label, holders) in &classes {
                let Some(later) = guess.checked_sub(holders.contains(1).into()) else { continue };
                exits.push((
                    label.clone(),
                    [later * u64::from(holders.contains(0))].into(),
                    Some(later),
                ));
            }
        }
        Ok((to_come.unwrap_or(0) == 0).then(|| Violations::zero(1)))
    })
}
