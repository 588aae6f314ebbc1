//! Listing the accepted strings, shortest first.

use smallvec::SmallVec;

use super::trim::UNREACHABLE;
use super::{Automaton, StateId, Symbol};
use crate::{Limits, Result};

/// The first items of a list that may be long or infinite.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing<T> {
    /// The items, in order.
    pub items: Vec<T>,
    /// Whether more items follow.
    pub is_cut: bool,
}

impl<T> Listing<T> {
    pub(crate) fn cut(mut items: Vec<T>, limit: usize) -> Self {
        let is_cut = items.len() > limit;
        items.truncate(limit);
        Self { items, is_cut }
    }

    pub(crate) fn try_map<U>(self, convert: impl FnMut(T) -> Result<U>) -> Result<Listing<U>> {
        let items = self.items.into_iter().map(convert).collect::<Result<_>>()?;
        Ok(Listing { items, is_cut: self.is_cut })
    }
}

impl Automaton {
    /// The first `limit` accepted strings, by length and then by symbols, each once.
    ///
    /// It never enters a dead end, so its cost follows the length of what it lists.
    pub fn list(&self, limit: usize, limits: &Limits) -> Result<Listing<Vec<Symbol>>> {
        self.list_as(limit, limits, |string| (string.to_vec(), size_of_val(string)))
    }

    /// Lists strings as `convert` stores them; it also says how many bytes that takes.
    pub(crate) fn list_as<T>(
        &self,
        limit: usize,
        limits: &Limits,
        convert: impl Fn(&[Symbol]) -> (T, usize),
    ) -> Result<Listing<T>> {
        let mut lengths = Lengths::new(self);
        let (mut items, mut bytes) = (Vec::new(), 0);
        while let Some(length) = lengths.next_length(limits)? {
            // The states reached by each prefix of the string, and the symbol last tried next.
            let mut path =
                vec![(SmallVec::<[_; 4]>::from_elem(StateId::INITIAL, 1), None::<Symbol>)];
            let mut string = Vec::new();
            while let Some((states, tried)) = path.last_mut() {
                let mut step = None;
                if string.len() < length {
                    let left = length - string.len() - 1;
                    let arcs = states.iter().flat_map(|&state| self.arcs(state));
                    let arcs = arcs.filter(|arc| lengths.can_end(arc.target, left));
                    let next =
                        arcs.clone().filter_map(|arc| arc.label.first_after(tried.as_deref()));
                    step = next.min().map(|symbol| {
                        let taken = arcs.filter(|arc| arc.label.contains(&symbol));
                        (taken.map(|arc| arc.target).collect::<SmallVec<_>>(), symbol)
                    });
                } else if items.len() == limit {
                    return Ok(Listing { items, is_cut: true });
                } else {
                    let (item, size) = convert(&string);
                    items.push(item);
                    bytes += size + size_of::<T>();
                    limits.check(0, bytes)?;
                }
                if let Some((mut targets, symbol)) = step {
                    targets.sort_unstable();
                    targets.dedup();
                    *tried = Some(symbol.clone());
                    string.push(symbol);
                    path.push((targets, None));
                } else {
                    path.pop();
                    string.pop();
                }
            }
        }
        Ok(Listing { items, is_cut: false })
    }
}

/// Which states can reach the end in exactly how many steps.
///
/// A length is stored as its slack over the state's shortest, so that a long word does not need
/// a table of states by lengths.
struct Lengths<'a> {
    automaton: &'a Automaton,
    distances: Vec<u32>,
    /// The useful states, nearest to the end first.
    nearest_first: Vec<StateId>,
    /// For each slack, by state.
    possible: Vec<Vec<bool>>,
    /// The most slack that one arc uses up.
    largest_detour: usize,
    /// One more than the last slack that any state had.
    slacks_in_use: usize,
}

impl<'a> Lengths<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let distances = automaton.distances_to_end();
        let mut seen = vec![false; distances.len()];
        let mut useful = Vec::from_iter((distances[0] != UNREACHABLE).then_some(StateId::INITIAL));
        seen[0] = true;
        let (mut largest_detour, mut next) = (0, 0);
        while let Some(&state) = useful.get(next) {
            for arc in automaton.arcs(state) {
                let target = arc.target.index();
                if distances[target] != UNREACHABLE {
                    let detour = 1 + distances[target] - distances[state.index()];
                    largest_detour = largest_detour.max(detour as usize);
                    if !std::mem::replace(&mut seen[target], true) {
                        useful.push(arc.target);
                    }
                }
            }
            next += 1;
        }
        useful.sort_by_key(|state| distances[state.index()]);
        Self {
            automaton,
            distances,
            nearest_first: useful,
            possible: Vec::new(),
            largest_detour,
            slacks_in_use: 0,
        }
    }

    fn can_end(&self, state: StateId, length: usize) -> bool {
        let slack = length.checked_sub(self.distances[state.index()] as usize);
        slack.and_then(|slack| self.possible.get(slack)).is_some_and(|row| row[state.index()])
    }

    /// The next length that an accepted string has.
    fn next_length(&mut self, limits: &Limits) -> Result<Option<usize>> {
        while self.possible.len() < (self.slacks_in_use + self.largest_detour).max(1) {
            let slack = self.possible.len();
            self.possible.push(vec![false; self.distances.len()]);
            // Each entry costs a pass over arcs, so it is charged as more than its one byte.
            limits.check(0, 8 * self.possible.len() * self.distances.len())?;
            for &state in &self.nearest_first {
                let length = self.distances[state.index()] as usize + slack;
                let arcs = self.automaton.arcs(state);
                if length == 0 || arcs.iter().any(|arc| self.can_end(arc.target, length - 1)) {
                    self.possible[slack][state.index()] = true;
                    self.slacks_in_use = slack + 1;
                }
            }
            if self.possible[slack][0] {
                return Ok(Some(self.distances[0] as usize + slack));
            }
        }
        Ok(None)
    }
}
