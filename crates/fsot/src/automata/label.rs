//! Arc labels: sets of symbols, where a symbol is a tuple of small numbers.
//!
//! A label is a decision tree with one level for each place in the tuple. Values that lead to
//! equal subtrees share a branch, so a label costs what it distinguishes, not what it contains.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc as Shared;

use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::bits::Bits;
use crate::{Limits, Result};

/// What an automaton reads in one step: the paper's stack of values, as numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) SmallVec<[u16; 8]>);

impl Deref for Symbol {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.0
    }
}

impl FromIterator<u16> for Symbol {
    fn from_iter<I: IntoIterator<Item = u16>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

/// A set of [`Symbol`]s. Cloning is cheap. The default is the empty set.
#[derive(Clone, Default)]
pub struct Label(Option<Shared<Node>>);

#[derive(PartialEq, Eq)]
struct Node {
    hash: u64,
    /// Whether a symbol may end here.
    ends: bool,
    /// Disjoint values with distinct, nonempty subtrees, sorted: one form for each set.
    branches: Branches,
}

type Branches = Vec<(Bits, Label)>;

#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Intersection,
    Union,
    Difference,
}

/// Results for subtrees within one operation. Sibling branches mostly repeat one another's work.
type Recent<'a> = SmallVec<[(&'a Node, &'a Node, Label); 16]>;
const MAX_RECENT: usize = 48;

impl Label {
    /// The symbols that have one of the given values in each place.
    ///
    /// ```
    /// let label = fsot::automata::Label::new([vec![1, 2], vec![7]]);
    /// assert!(label.contains(&[2, 7]) && !label.contains(&[2, 8]));
    /// ```
    pub fn new(places: impl IntoIterator<Item = impl IntoIterator<Item = u16>>) -> Self {
        let bits = |values| Iterator::collect(Iterator::map(values, usize::from));
        Self::from_bits(places.into_iter().map(IntoIterator::into_iter).map(bits).collect())
    }

    pub(crate) fn from_bits(places: Vec<Bits>) -> Self {
        places.into_iter().rev().fold(Self::node(true, Vec::new()), |rest, values| {
            let mut branches = Vec::new();
            add_branch(&mut branches, values, rest);
            Self::node(false, branches)
        })
    }

    /// The set of one symbol.
    pub(crate) fn single(symbol: &[u16]) -> Self {
        Self::new(symbol.iter().map(|&value| [value]))
    }

    fn node(ends: bool, mut branches: Branches) -> Self {
        if !ends && branches.is_empty() {
            return Self(None);
        }
        branches.sort_unstable_by_key(|(values, _)| values.first_from(0));
        let hash = FxBuildHasher.hash_one((ends, &branches));
        Self(Some(Shared::new(Node { hash, ends, branches })))
    }

    /// The values of the first place, grouped by what may follow them.
    pub(crate) fn branches(&self) -> &[(Bits, Label)] {
        self.0.as_ref().map_or(&[], |node| &node.branches)
    }

    fn ends(&self) -> bool {
        self.0.as_ref().is_some_and(|node| node.ends)
    }

    /// Whether the set has no symbol.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether `symbol` is in the set.
    pub fn contains(&self, symbol: &[u16]) -> bool {
        symbol.iter().try_fold(self, |label, &value| label.after(value)).is_some_and(Self::ends)
    }

    fn after(&self, value: u16) -> Option<&Self> {
        let found = self.branches().iter().find(|(values, _)| values.contains(value.into()));
        found.map(|(_, rest)| rest)
    }

    /// The symbols in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, Operation::Intersection, &mut Recent::new())
    }

    /// The symbols in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, Operation::Union, &mut Recent::new())
    }

    /// The symbols in this set and not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.combine(other, Operation::Difference, &mut Recent::new())
    }

    /// Whether the sets share a symbol.
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (self.ends() && other.ends())
            || self.branches().iter().any(|(values, rest)| {
                other.branches().iter().any(|(more, tail)| values.meets(more) && rest.meets(tail))
            })
    }

    /// Whether `other` has all its symbols. Unlike a difference, this builds nothing.
    fn is_within(&self, other: &Self) -> bool {
        let is_covered = |(values, rest): &(Bits, Label)| {
            let mut meeting = other.branches().iter().filter(|(more, _)| values.meets(more));
            let left = meeting.try_fold(values.clone(), |left, (more, tail)| {
                rest.is_within(tail).then(|| left.minus(more))
            });
            left.is_some_and(|left| left.is_empty())
        };
        (!self.ends() || other.ends()) && self.branches().iter().all(is_covered)
    }

    /// The union of many sets, in a balanced tree of unions.
    pub(crate) fn union_of(labels: &[Self]) -> Self {
        match labels {
            [] => Self(None),
            [label] => label.clone(),
            _ => {
                let (left, right) = labels.split_at(labels.len() / 2);
                Self::union_of(left).union(&Self::union_of(right))
            }
        }
    }

    fn combine<'a>(
        &'a self,
        other: &'a Self,
        operation: Operation,
        recent: &mut Recent<'a>,
    ) -> Self {
        use Operation::{Difference, Intersection, Union};
        let (left, right) = match (&self.0, &other.0, operation) {
            (None, _, Union) | (_, None, Intersection) => return other.clone(),
            (None, _, _) | (_, None, _) => return self.clone(),
            (Some(left), Some(right), _) => (&**left, &**right),
        };
        if self == other {
            return if operation == Difference { Self(None) } else { self.clone() };
        }
        let is_same = |a: &Node, b: &Node| std::ptr::eq(a, b) || a == b;
        let is_known = |(a, b, _): &&(&Node, &Node, Label)| {
            (a.hash, b.hash) == (left.hash, right.hash) && is_same(a, left) && is_same(b, right)
        };
        if let Some((.., result)) = recent.iter().rfind(is_known) {
            return result.clone();
        }
        let mut branches = Vec::new();
        for (values, rest) in &left.branches {
            for (more, tail) in right.branches.iter().filter(|(more, _)| values.meets(more)) {
                let combined = rest.combine(tail, operation, recent);
                add_branch(&mut branches, values.and(more), combined);
            }
        }
        if operation != Intersection {
            add_unmatched(&mut branches, left, right);
        }
        if operation == Union {
            add_unmatched(&mut branches, right, left);
        }
        let ends = match operation {
            Intersection => left.ends && right.ends,
            Union => left.ends || right.ends,
            Difference => left.ends && !right.ends,
        };
        // Reusing an operand keeps later comparisons to a comparison of pointers.
        let reused = [(self, left), (other, right)]
            .into_iter()
            .find(|(_, node)| node.ends == ends && node.branches == branches);
        let result = reused.map_or_else(|| Self::node(ends, branches), |(label, _)| label.clone());
        if recent.len() == MAX_RECENT {
            recent.drain(MAX_RECENT / 2..);
        }
        recent.push((left, right, result.clone()));
        result
    }

    /// The symbols that have the first value of each change at its place, with the second put there.
    pub(crate) fn replaced(&self, changes: &[Option<(u16, u16)>]) -> Self {
        let Some((change, later)) = changes.split_first() else { return self.clone() };
        let mut branches = Vec::new();
        match *change {
            Some((old, new)) => {
                let rest = self.after(old).map(|rest| rest.replaced(later)).unwrap_or_default();
                add_branch(&mut branches, Bits::from_iter([new.into()]), rest);
            }
            None => self.branches().iter().for_each(|(values, rest)| {
                add_branch(&mut branches, values.clone(), rest.replaced(later));
            }),
        }
        Self::node(false, branches)
    }

    /// The symbols with 0 put in each of the first places that `is_blank`.
    pub(crate) fn blanked(&self, is_blank: &[bool]) -> Self {
        let Some((&first, later)) = is_blank.split_first() else { return self.clone() };
        let branch = |(values, rest): &(Bits, Label)| {
            let values = if first { Bits::from_iter([0]) } else { values.clone() };
            Self::node(false, vec![(values, rest.blanked(later))])
        };
        Self::union_of(&Vec::from_iter(self.branches().iter().map(branch)))
    }

    /// The number of symbols.
    pub(crate) fn count(&self) -> BigUint {
        let below = self.branches().iter().map(|(values, rest)| rest.count() * values.len());
        below.sum::<BigUint>() + u8::from(self.ends())
    }

    /// The values that the symbols have at `place`.
    pub(crate) fn values_at(&self, place: usize) -> Bits {
        let mut all = Bits::default();
        for (values, rest) in self.branches() {
            match place {
                0 => all.insert_all(values),
                _ => all.insert_all(&rest.values_at(place - 1)),
            }
        }
        all
    }

    /// The symbols in ascending order.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        std::iter::successors(self.first_after(None), |last| self.first_after(Some(last)))
    }

    /// The least symbol above `floor`, or the least of all.
    pub(crate) fn first_after(&self, floor: Option<&[u16]>) -> Option<Symbol> {
        let mut symbol = Symbol::default();
        self.descend(floor, &mut symbol).then_some(symbol)
    }

    fn descend(&self, floor: Option<&[u16]>, symbol: &mut Symbol) -> bool {
        let least = match floor {
            None if self.ends() => return true,
            None | Some([]) => 0,
            Some([value, tail @ ..]) => {
                symbol.0.push(*value);
                if self.after(*value).is_some_and(|rest| rest.descend(Some(tail), symbol)) {
                    return true;
                }
                symbol.0.pop();
                usize::from(*value) + 1
            }
        };
        let firsts =
            self.branches().iter().filter_map(|(v, rest)| Some((v.first_from(least)?, rest)));
        firsts.min_by_key(|&(value, _)| value).is_some_and(|(value, rest)| {
            symbol.0.push(value as u16);
            rest.descend(None, symbol)
        })
    }
}

fn add_branch(branches: &mut Branches, values: Bits, rest: Label) {
    if values.is_empty() || rest.is_empty() {
        return;
    }
    match branches.iter_mut().find(|(_, other)| *other == rest) {
        Some((shared, _)) => shared.insert_all(&values),
        None => branches.push((values, rest)),
    }
}

/// Adds the branches of `node` for the values that `other` lacks.
fn add_unmatched(branches: &mut Branches, node: &Node, other: &Node) {
    let mut matched = Bits::default();
    other.branches.iter().for_each(|(values, _)| matched.insert_all(values));
    for (values, rest) in &node.branches {
        add_branch(branches, values.minus(&matched), rest.clone());
    }
}

/// Splits `whole` into the classes that `labels` tell apart, each with the labels that hold it.
pub(crate) fn partition<'a>(
    whole: &Label,
    labels: impl IntoIterator<Item = &'a Label>,
    limits: &Limits,
) -> Result<Vec<(Label, Bits)>> {
    let mut classes = Vec::from_iter((!whole.is_empty()).then(|| (whole.clone(), Bits::default())));
    for (index, label) in labels.into_iter().enumerate().filter(|(_, label)| whole.meets(label)) {
        if whole.is_within(label) {
            classes.iter_mut().for_each(|(_, holders)| holders.insert(index));
            continue;
        }
        for at in 0..classes.len() {
            let (class, holders) = &mut classes[at];
            if !class.meets(label) {
                continue;
            }
            let rest =
                (!class.is_within(label)).then(|| (class.difference(label), holders.clone()));
            if rest.is_some() {
                *class = class.intersection(label);
            }
            holders.insert(index);
            classes.extend(rest);
        }
        limits.check_pattern(classes.len())?;
    }
    Ok(classes)
}

impl PartialEq for Label {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(left), Some(right)) => Shared::ptr_eq(left, right) || **left == **right,
            (left, right) => left.is_none() && right.is_none(),
        }
    }
}

impl Eq for Label {}

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.as_ref().map_or(0, |node| node.hash));
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let branches = self.branches().iter();
        f.debug_map().entries(branches.map(|(v, rest)| (Vec::from_iter(v.iter()), rest))).finish()
    }
}
