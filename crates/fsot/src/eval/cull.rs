//! The best of some strings under a hierarchy, whether they are folded or not.

use super::fold::{Copying, Folded, memo};
use crate::automata::lightest::Lightest;
use crate::automata::machine::{Machine, Pairs};
use crate::automata::{Automaton, Label, StateId, contest, explore, partition};
use crate::base::{IndexMap, IndexSet};
use crate::{Limits, Order, Result, Violations};

/// Each vector of marks that can win, with the strings that have it.
pub(super) type Optima = Vec<(Violations, Automaton)>;

/// Constraints that no other is ranked between, and the order among them.
pub(super) struct Block {
    /// Their places among the grammar's.
    pub(super) columns: Vec<usize>,
    /// Each machine, with the place in `columns` that it adds to.
    pub(super) machines: Vec<(usize, Machine)>,
    /// With neither an order nor weights, all win that no other bounds.
    pub(super) order: Option<Order>,
    /// If there are any, the least weighted sum wins.
    pub(super) weights: Option<Vec<u128>>,
}

/// Culls `survivors` by one block after another.
pub(super) fn survivors(
    mut survivors: Optima,
    blocks: &[Block],
    limits: &Limits,
    optima: impl Fn(&Block, Automaton) -> Result<Optima>,
) -> Result<Optima> {
    for block in blocks {
        for (so_far, strings) in std::mem::take(&mut survivors) {
            let best = optima(block, strings)?.into_iter();
            survivors.extend(best.map(|(marks, winners)| (block.added(&so_far, &marks), winners)));
            limits.check_results(survivors.len(), "contenders")?;
        }
    }
    Ok(survivors)
}

/// The folded optima among candidates with a copy, and an automaton that accepts them unfolded.
///
/// Folding multiplies states, so it is put off. The unfolded strings, whose copy may be of any
/// base, are culled first. Wherever a true copy is among their best, those are the true best too.
pub(super) fn with_copies(
    start: (Violations, Automaton),
    copying: &Copying,
    blocks: &[Block],
    limits: &Limits,
) -> Result<(Automaton, Optima)> {
    let mut hopes = vec![start];
    for block in blocks {
        let (so_far, strings) = &hopes[hopes.len() - 1];
        let Some((marks, best)) = block.only_optimum(strings, limits)? else { break };
        hopes.push((block.added(so_far, &marks), best));
    }
    while let Some((so_far, unfolded)) = hopes.pop() {
        let strings = match copying.exact.get().filter(|_| hopes.is_empty()) {
            Some(known) => Automaton::clone(&known.strings),
            None => copying.tightest().product(&unfolded, limits)?.compact(),
        };
        if !strings.is_empty() {
            let optima = survivors(
                vec![(so_far, strings)],
                &blocks[hopes.len()..],
                limits,
                |block, strings| {
                    block.folded_optima(&copying.frame.with(strings), &unfolded, limits)
                },
            )?;
            return Ok((unfolded, optima));
        }
    }
    Ok((Automaton::new(0), Vec::new()))
}

fn cull(surface: &Automaton, limits: &Limits) -> Result<Optima> {
    let labels = surface.label_nodes(limits)?;
    let winners = surface.prune(&labels)?.without_marks().compact();
    Ok(Vec::from_iter(labels.optimum().map(|marks| (marks.clone(), winners))))
}

impl Block {
    /// `so_far` with the block's own `marks` in their places.
    fn added(&self, so_far: &Violations, marks: &Violations) -> Violations {
        let of_column = |column| {
            self.columns
                .iter()
                .position(|&own| own == column)
                .map_or(so_far[column], |at| marks[at])
        };
        (0..so_far.len()).map(of_column).collect()
    }

    pub(super) fn optima(&self, strings: &Automaton, limits: &Limits) -> Result<Optima> {
        match &self.machines[..] {
            [(_, Machine::Finite(constraint))] => {
                cull(&strings.augmented_product(constraint, limits)?, limits)
            }
            machines => self.contest(strings, machines.to_vec(), limits),
        }
    }

    /// Under weights, all the winners are one optimum, with the marks of one of them.
    fn contest(
        &self,
        strings: &Automaton,
        machines: Vec<(usize, Machine)>,
        limits: &Limits,
    ) -> Result<Optima> {
        let Some(weights) = &self.weights else {
            let columns = (self.columns.len(), self.order.as_ref());
            return contest::contenders(strings, machines, columns, limits);
        };
        let mut search = Lightest::new(machines, weights.len(), strings.find_cycle().is_some());
        Ok(Vec::from_iter(search.run(strings, weights, limits)?))
    }

    /// The optimum, if it is the same under every order.
    fn only_optimum(
        &self,
        strings: &Automaton,
        limits: &Limits,
    ) -> Result<Option<(Violations, Automaton)>> {
        if let [(_, Machine::Finite(constraint))] = &self.machines[..] {
            return Ok(cull(&memo::marked(strings, constraint, limits)?, limits)?.pop());
        }
        // A stratum is mostly obeyed in full, which is far quicker to find than its contenders.
        if self.columns.len() > 1 {
            let (all, mut obedient) = (strings.alphabet(), strings.clone());
            for (_, machine) in &self.machines {
                obedient =
                    memo::marked(&obedient, &machine.unmarked(&all, limits)?, limits)?.compact();
            }
            if !obedient.is_empty() {
                return Ok(Some((Violations::zero(self.columns.len()), obedient)));
            }
        }
        Ok(<[_; 1]>::try_from(self.optima(strings, limits)?).ok().map(|[only]| only))
    }

    /// The optima among folded strings, all of which `unfolded` accepts.
    fn folded_optima(
        &self,
        strings: &Folded,
        unfolded: &Automaton,
        limits: &Limits,
    ) -> Result<Optima> {
        if let [(_, Machine::Finite(constraint))] = &self.machines[..] {
            return cull(&strings.product(constraint, limits)?, limits);
        }
        // The constraints are folded together, so that they make one guess and not one each.
        let (mut marking, mut columns, mut counters) = (unfolded.clone(), Vec::new(), Vec::new());
        for (column, machine) in &self.machines {
            match machine {
                Machine::Finite(constraint) => {
                    marking = marking.augmented_product(constraint, limits)?.compact();
                    columns.push(*column);
                }
                Machine::Pairs(pairs) => {
                    counters.extend(strings.pairs(pairs).map(|pairs| (*column, pairs)))
                }
            }
        }
        let possible = strings.strings.alphabet();
        counters.retain(|(_, pairs)| pairs.first.meets(&possible) && pairs.second.meets(&possible));
        let surface = match columns.is_empty() {
            true => Automaton::clone(&strings.strings),
            false => strings.product(&marking, limits)?.compact(),
        };
        let numbered = Numbered::new(&surface, &counters, limits)?;
        let mut machines = Vec::new();
        for (place, column) in columns.into_iter().enumerate() {
            machines.push((column, numbered.counter(place, limits)?));
        }
        for (column, Pairs { first, second }) in &counters {
            let [first, second] = [first, second].map(|label| numbered.within(label));
            machines.push((*column, Machine::Pairs(Pairs { first, second })));
        }
        let optima = self.contest(&numbered.strings, machines, limits)?;
        optima
            .into_iter()
            .map(|(marks, strings)| Ok((marks, numbered.restored(&strings, limits)?)))
            .collect()
    }
}

/// An automaton whose arcs have marks, as a set of strings of numbers. A number stands for a label
/// with its marks, so that machines of one state can count them in a contest.
struct Numbered {
    /// With no label, the marks for ending.
    kinds: IndexSet<(Option<Label>, Violations)>,
    strings: Automaton,
}

fn number(kind: usize) -> Label {
    Label::single(&[(kind >> 16) as u16, kind as u16])
}

impl Numbered {
    fn new(surface: &Automaton, counters: &[(usize, Pairs)], limits: &Limits) -> Result<Self> {
        let (mut kinds, mut numbers) = (IndexSet::default(), IndexMap::default());
        let strings = explore(0, Some(StateId::INITIAL), limits, |&state, exits| {
            let Some(state) = state else { return Ok(Some(Violations::zero(0))) };
            for arc in surface.arcs(state) {
                if !numbers.contains_key(&(&arc.label, &arc.marks)) {
                    let counted =
                        counters.iter().flat_map(|(_, pairs)| [&pairs.first, &pairs.second]);
                    let parts = partition(&arc.label, counted, limits)?.into_iter();
                    let each = parts.map(|(part, _)| {
                        number(kinds.insert_full((Some(part), arc.marks.clone())).0)
                    });
                    numbers
                        .insert((&arc.label, &arc.marks), Label::union_of(&Vec::from_iter(each)));
                }
                exits.push((
                    numbers[&(&arc.label, &arc.marks)].clone(),
                    Violations::zero(0),
                    Some(arc.target),
                ));
            }
            if let Some(marks) = surface.final_marks(state) {
                exits.push((
                    number(kinds.insert_full((None, marks.clone())).0),
                    Violations::zero(0),
                    None,
                ));
            }
            Ok(None)
        })?;
        Ok(Self { kinds, strings })
    }

    /// The machine that counts the marks at one place of the vectors.
    fn counter(&self, place: usize, limits: &Limits) -> Result<Machine> {
        let mut by_marks: IndexMap<u64, Vec<Label>> = IndexMap::default();
        for (kind, (_, marks)) in self.kinds.iter().enumerate() {
            by_marks.entry(marks[place]).or_default().push(number(kind));
        }
        let counter = explore(1, (), limits, |(), exits| {
            exits.extend(
                by_marks.iter().map(|(&marks, kinds)| (Label::union_of(kinds), [marks].into(), ())),
            );
            Ok(Some(Violations::zero(1)))
        })?;
        Ok(Machine::Finite(counter.into()))
    }

    /// The numbers whose positions are in `label`.
    fn within(&self, label: &Label) -> Label {
        let is_within = |(_, (own, _)): &(usize, &(Option<Label>, _))| {
            own.as_ref().is_some_and(|own| own.meets(label))
        };
        Label::union_of(&Vec::from_iter(
            self.kinds.iter().enumerate().filter(is_within).map(|(kind, _)| number(kind)),
        ))
    }

    /// The strings of positions that some strings of numbers stand for.
    fn restored(&self, strings: &Automaton, limits: &Limits) -> Result<Automaton> {
        let restored = explore(0, StateId::INITIAL, limits, |&state, exits| {
            let mut is_final = false;
            for arc in strings.arcs(state) {
                for kind in arc.label.symbols() {
                    match &self.kinds[usize::from(kind[0]) << 16 | usize::from(kind[1])].0 {
                        Some(label) => exits.push((label.clone(), Violations::zero(0), arc.target)),
                        None => is_final = true,
                    }
                }
            }
            Ok(is_final.then(Violations::default))
        })?;
        Ok(restored.compact())
    }
}
