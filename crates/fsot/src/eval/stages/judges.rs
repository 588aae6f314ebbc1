//! The judges of one grammar, each made when it is first needed.

use std::sync::Arc;

use super::Filter;
use super::judge::Judge;
use crate::Grammar;
use crate::automata::machine::Machine;
use crate::automata::summed::Summed;
use crate::base::IndexSet;

pub(super) const GENERATOR: u32 = 0;

/// Numbered so: GEN; each constraint as a filter for no marks, and then as itself; the others.
pub(super) struct Judges {
    made: Vec<Option<Judge>>,
    constraints: usize,
    others: IndexSet<Other>,
}

#[derive(PartialEq, Eq, Hash)]
enum Other {
    Filter(Filter),
    /// GEN, with this many of the first constraints inviolable.
    Narrowed(usize),
}

impl Judges {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let constraints = grammar.constraints().len();
        Self { made: Vec::new(), constraints, others: IndexSet::default() }
    }

    /// The judge that lets a constraint have no marks. The next counts them.
    pub(super) fn of_constraint(&self, constraint: usize) -> u32 {
        1 + 2 * constraint as u32
    }

    pub(super) fn of_filter(&mut self, filter: &Filter) -> u32 {
        match filter {
            Filter::Marks(constraint, bounds) if *bounds == (0..=0) => {
                self.of_constraint(*constraint)
            }
            _ => self.of_other(Other::Filter(filter.clone())),
        }
    }

    /// GEN, with this many of the first constraints `inviolable`.
    pub(super) fn narrowed(&mut self, inviolable: usize) -> u32 {
        self.of_other(Other::Narrowed(inviolable))
    }

    fn of_other(&mut self, other: Other) -> u32 {
        self.of_constraint(self.constraints) + self.others.insert_full(other).0 as u32
    }

    #[inline]
    pub(super) fn get(&mut self, number: u32, grammar: &Grammar) -> &mut Judge {
        let number = number as usize;
        if self.made.len() <= number {
            self.made.resize_with(number + 1, || None);
        }
        let (constraints, others) = (self.constraints, &self.others);
        self.made[number].get_or_insert_with(|| {
            let machine = match number.checked_sub(1) {
                None => narrowed(grammar, 0),
                Some(at) if at < 2 * constraints => {
                    grammar.summed(at / 2, (at % 2 == 0).then_some(0..=0))
                }
                Some(at) => match &others[at - 2 * constraints] {
                    Other::Filter(filter) => filter.machine(grammar),
                    Other::Narrowed(inviolable) => narrowed(grammar, *inviolable),
                },
            };
            let counts = number.is_multiple_of(2) && (1..=2 * constraints).contains(&number);
            Judge::new(machine, !counts)
        })
    }

    /// About how much memory they hold.
    pub(super) fn bytes(&self) -> usize {
        self.made.iter().flatten().map(Judge::bytes).sum()
    }
}

fn narrowed(grammar: &Grammar, inviolable: usize) -> Summed {
    let generator = Machine::Finite(Arc::clone(&grammar.compiled.generator.automaton));
    let constraints = grammar.ranked.machines(0..inviolable).map(|(_, machine)| machine);
    Summed::new([generator].into_iter().chain(constraints), Some(0..=0), &grammar.alphabet().all)
}

/// How many of the first constraints make a product with GEN that is sure to be cheap.
pub(super) fn most_inviolable(grammar: &Grammar) -> usize {
    const MAX_STATES: usize = 512;
    // A label that tells many input segments apart makes each arc of the product costly.
    const MAX_INPUT_CLASSES: usize = 4;
    let mut states = grammar.generator().states().len();
    let fits = |&constraint: &usize| {
        for (_, machine) in grammar.ranked.machines([constraint]) {
            states = states.saturating_mul(match machine {
                Machine::Finite(automaton) => automaton.states().len(),
                Machine::Pairs(_) => 3,
            });
        }
        let labels = grammar.summed(constraint, None).labels();
        states <= MAX_STATES
            && labels.iter().all(|label| label.branches().len() <= MAX_INPUT_CLASSES)
    };
    (0..grammar.constraints().len()).take_while(fits).count()
}
