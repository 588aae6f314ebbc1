//! The candidates of all inputs that have not lost yet.

use crate::automata::bits::Bits;
use crate::automata::machine::Pairs;
use crate::automata::net::{Effort, Net};
use crate::automata::optimal::{END, INSERTED, Step};
use crate::automata::relation::Relation;
use crate::automata::{Automaton, Label, StateId, Symbol, partition};
use crate::base::{IndexMap, IndexSet};
use crate::grammar::alphabet::{Alphabet, INPUT};
use crate::{Error, ErrorKind, Result};

/// The move of the arc that ends a candidate.
const NO_MOVE: u32 = u32::MAX;

/// Positions that nothing has told apart.
#[derive(Clone)]
struct Move {
    letter: u16,
    positions: Label,
}

/// The labels of some candidates, by number.
#[derive(Clone)]
pub(super) struct Moves {
    /// Input segments that nothing has told apart. The first has only 0, for insertions.
    pub(super) letters: Vec<Bits>,
    moves: Vec<Move>,
}

#[derive(Clone)]
pub(super) struct Survivors {
    moves: Moves,
    /// The least deterministic automaton.
    net: Net<u32>,
}

/// Candidates with the marks of one constraint.
pub(super) struct Marked {
    pub(super) moves: Moves,
    pub(super) net: Net<(Step, u32)>,
}

/// A way to count marks.
pub(super) struct Counter {
    pub(super) machine: Automaton,
    /// What a mark in each place of the machine's vectors counts for.
    pub(super) weights: Vec<u64>,
    pub(super) pairs: Option<Pairs>,
}

/// The moves that one was split into, each with the labels that hold it.
type Parts = Vec<(u32, Bits)>;

impl Moves {
    /// Splits the moves so that each is inside or outside each of `labels`. For each old move,
    /// gives the new ones and the labels that hold them.
    fn split(
        &self,
        labels: &IndexSet<&Label>,
        alphabet: &Alphabet,
        effort: &Effort<'_>,
    ) -> Result<(Self, Vec<Parts>)> {
        let (mut parts, mut read) = (Vec::new(), IndexSet::default());
        for (old, own) in self.moves.iter().enumerate() {
            for (part, holders) in partition(&own.positions, labels.iter().copied(), effort.limits)?
            {
                effort.spend(labels.len())?;
                parts.push((old, read.insert_full(part.values_at(INPUT)).0, part, holders));
            }
        }
        let mut alike: IndexMap<Bits, Bits> = IndexMap::default();
        for segment in self.letters[1..].iter().flat_map(Bits::iter) {
            let sets = (0..read.len()).filter(|&set| read[set].contains(segment));
            alike.entry(sets.collect()).or_default().insert(segment);
        }
        let letters = Vec::from_iter(self.letters[..1].iter().cloned().chain(alike.into_values()));
        let inputs = Vec::from_iter(letters.iter().map(|own| alphabet.select(INPUT, own.iter())));
        let (mut moves, mut children) = (Vec::new(), vec![Vec::new(); self.moves.len()]);
        for (old, set, part, holders) in parts {
            for letter in (0..letters.len()).filter(|&letter| letters[letter].meets(&read[set])) {
                let is_whole = letters[letter] == read[set];
                let positions =
                    if is_whole { part.clone() } else { part.intersection(&inputs[letter]) };
                children[old].push((moves.len() as u32, holders.clone()));
                moves.push(Move { letter: letter as u16, positions });
            }
        }
        Ok((Self { letters, moves }, children))
    }

    /// The strings of these moves that `net` accepts.
    pub(super) fn automaton(&self, net: &Net<u32>) -> Automaton {
        let positions = |own: usize| self.moves[own].positions.clone();
        net.to_automaton(
            |own| own as usize,
            |moves| Label::union_of(&Vec::from_iter(moves.iter().map(positions))),
        )
    }

    /// The inputs of those strings, as the least automaton over segments.
    fn inputs(&self, net: &Net<u32>, effort: &Effort<'_>) -> Result<Net<u32>> {
        let letter = |own: u32| Some(self.moves[own as usize].letter).filter(|&l| l != INSERTED);
        let segments = |letter: u16| self.letters[usize::from(letter)].iter().map(|s| s as u32);
        // Far fewer arcs are left to determinize once the outputs are forgotten.
        let letters = net.relabelled(effort, |own| [letter(own)])?.merged(effort)?;
        letters.minimal(effort, |letter| letter)?.relabelled(effort, segments)
    }
}

/// The move of a step of [`Marked`] candidates, unless it ends one.
pub(super) fn move_of((_, own): (Step, u32)) -> Option<u32> {
    (own != NO_MOVE).then_some(own)
}

impl Survivors {
    /// The strings of positions that `automaton` accepts.
    pub(super) fn new(
        automaton: &Automaton,
        alphabet: &Alphabet,
        effort: &Effort<'_>,
    ) -> Result<Self> {
        let letters = vec![Bits::from_iter([0]), (1..alphabet.segments.len()).collect()];
        let whole = |letter: u16| {
            let positions = alphabet.select(INPUT, letters[usize::from(letter)].iter());
            Move { letter, positions }
        };
        let moves = Moves { moves: vec![whole(0), whole(1)], letters };
        let net = Net::build((), effort, |(), exits| {
            exits.extend([(0, ()), (1, ())]);
            Ok(true)
        })?;
        Self { moves, net }.within(automaton, alphabet, effort)
    }

    pub(super) fn automaton(&self) -> Automaton {
        self.moves.automaton(&self.net)
    }

    /// Their inputs, as the least automaton over segments.
    pub(super) fn inputs(&self, effort: &Effort<'_>) -> Result<Net<u32>> {
        self.moves.inputs(&self.net, effort)
    }

    /// From their input segments to their output segments.
    pub(super) fn relation(&self, effort: &Effort<'_>) -> Result<Relation> {
        let pairs = |own: &Move| {
            let mut pairs = Vec::new();
            for (inputs, rest) in own.positions.branches() {
                for output in rest.values_at(0).iter() {
                    pairs.extend(inputs.iter().map(|input| (input as u32, output as u32)));
                }
            }
            pairs
        };
        let pairs = Vec::from_iter(self.moves.moves.iter().map(pairs));
        self.net.relabelled(effort, |own| pairs[own as usize].iter().copied())
    }

    /// Those that `automaton` accepts.
    pub(super) fn within(
        &self,
        automaton: &Automaton,
        alphabet: &Alphabet,
        effort: &Effort<'_>,
    ) -> Result<Self> {
        let counter = Counter { machine: automaton.clone(), weights: Vec::new(), pairs: None };
        self.marked(&counter, alphabet, effort)?.without_marks(effort)
    }

    /// Those whose inputs the automaton over segments accepts.
    pub(super) fn of_inputs(
        &self,
        inputs: &Net<u32>,
        alphabet: &Alphabet,
        effort: &Effort<'_>,
    ) -> Result<Self> {
        let reading = Net::build(0, effort, |&state, exits| {
            exits.extend(inputs.arcs(state).iter().copied().chain([(0, state)]));
            Ok(inputs.is_final(state))
        })?;
        let positions = |segments: &Bits| alphabet.select(INPUT, segments.iter());
        self.within(&reading.to_automaton(|own| own as usize, positions), alphabet, effort)
    }

    /// The product with a constraint.
    pub(super) fn marked(
        &self,
        Counter { machine, weights, pairs }: &Counter,
        alphabet: &Alphabet,
        effort: &Effort<'_>,
    ) -> Result<Marked> {
        let cost = |marks: &[u64]| {
            let each = marks.iter().zip(weights).map(|(&marks, &by)| marks.saturating_mul(by));
            u16::try_from(each.fold(0, u64::saturating_add))
                .map_err(|_| Error::new(ErrorKind::Limit, "one position costs too much"))
        };
        let (mut labels, mut arcs) = (IndexSet::default(), Vec::new());
        for state in machine.states() {
            let own = machine.arcs(state).iter();
            let own = own.map(|a| Ok((labels.insert_full(&a.label).0, cost(&a.marks)?, a.target)));
            arcs.push(own.collect::<Result<Vec<_>>>()?);
        }
        let counted = pairs.as_ref().map(|Pairs { first, second }| {
            [first, second].map(|label| labels.insert_full(label).0)
        });
        let (moves, children) = self.moves.split(&labels, alphabet, effort)?;
        let net = Net::build(Some((0, StateId::INITIAL)), effort, |&key, exits| {
            let Some((own, other)) = key else { return Ok(true) };
            for &(old, next) in self.net.arcs(own) {
                for (new, holders) in &children[old as usize] {
                    let letter = moves.moves[*new as usize].letter;
                    let [is_first, is_second] =
                        counted.map_or([false; 2], |both| both.map(|at| holders.contains(at)));
                    let taken = arcs[other.index()].iter().filter(|arc| holders.contains(arc.0));
                    exits.extend(taken.map(|&(_, marks, target)| {
                        ((Step { letter, marks, is_first, is_second }, *new), Some((next, target)))
                    }));
                }
            }
            if let Some(marks) = machine.final_marks(other).filter(|_| self.net.is_final(own)) {
                let end = Step { letter: END, marks: cost(marks)?, ..Step::default() };
                exits.push(((end, NO_MOVE), None));
            }
            Ok(false)
        })?;
        Ok(Marked { moves, net: net.trim(effort)? })
    }

    /// The inputs that have a candidate among ours that is not among those of `other`.
    pub(super) fn inputs_beyond(
        &self,
        other: &Self,
        alphabet: &Alphabet,
        effort: &Effort<'_>,
    ) -> Result<Net<u32>> {
        let labels = IndexSet::from_iter(other.moves.moves.iter().map(|own| &own.positions));
        let (moves, children) = self.moves.split(&labels, alphabet, effort)?;
        let beyond = Net::build((0, Some(0)), effort, |&(own, theirs), exits| {
            for &(old, next) in self.net.arcs(own) {
                exits.extend(children[old as usize].iter().map(|(new, holders)| {
                    let step = theirs.zip(holders.first_from(0));
                    (*new, (next, step.and_then(|(state, at)| other.net.next(state, at as u32))))
                }));
            }
            Ok(self.net.is_final(own) && !theirs.is_some_and(|state| other.net.is_final(state)))
        })?;
        moves.inputs(&beyond.trim(effort)?, effort)
    }

    /// Whether they are the same candidates.
    pub(super) fn equals(&self, other: &Self, effort: &Effort<'_>) -> Result<bool> {
        if self.net.states() != other.net.states() {
            return Ok(false);
        }
        // Least automata differ only in the numbers of their states, which first symbols settle.
        let canonical = |survivors: &Self| {
            let (automaton, mut labels) = (survivors.automaton(), Vec::new());
            let shape = Net::build(StateId::INITIAL, effort, |&state, exits| {
                let first = |label: &Label| -> Option<Symbol> { label.first_after(None) };
                let mut arcs = Vec::from_iter(automaton.arcs(state));
                arcs.sort_by_cached_key(|arc| first(&arc.label));
                labels.extend(arcs.iter().map(|arc| arc.label.clone()));
                exits.extend(arcs.iter().map(|arc| arc.target).enumerate());
                Ok(automaton.is_final(state))
            });
            shape.map(|shape| (shape, labels))
        };
        Ok(canonical(self)? == canonical(other)?)
    }
}

impl Marked {
    /// What the candidates read and cost, whatever they write.
    pub(super) fn steps(&self, effort: &Effort<'_>) -> Result<Net<Step>> {
        self.net.relabelled(effort, |(step, _)| [step])?.merged(effort)
    }

    /// Those whose steps the deterministic `filter` accepts.
    pub(super) fn filtered(&self, filter: &Net<Step>, effort: &Effort<'_>) -> Result<Self> {
        let net = self.net.filtered(filter, effort, |(step, _)| Some(step))?;
        Ok(Self { moves: self.moves.clone(), net })
    }

    /// The same candidates, with one move for all that are used alike.
    pub(super) fn without_marks(self, effort: &Effort<'_>) -> Result<Survivors> {
        let net = self.net.minimal(effort, move_of)?;
        let Moves { letters, moves } = self.moves;
        let mut uses = vec![Vec::new(); moves.len()];
        for state in net.states() {
            net.arcs(state).iter().for_each(|&(own, next)| uses[own as usize].push((state, next)));
        }
        let (mut alike, mut numbers) = (IndexMap::<_, Vec<Label>>::default(), Vec::new());
        for (own, uses) in moves.into_iter().zip(uses) {
            numbers.push((!uses.is_empty()).then(|| {
                let entry = alike.entry((own.letter, uses));
                let number = entry.index() as u32;
                entry.or_default().push(own.positions);
                number
            }));
        }
        let joined = |((letter, _), labels): ((u16, _), Vec<Label>)| Move {
            letter,
            positions: Label::union_of(&labels),
        };
        let moves = Moves { letters, moves: alike.into_iter().map(joined).collect() };
        Ok(Survivors { moves, net: net.relabelled(effort, |own| numbers[own as usize])? })
    }
}
