//! From a typed input to the automaton of all the strings of positions that have it.

mod morphemes;
mod paradigm;
mod paths;
mod reader;
mod reduplicant;
mod undeclared;

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use paradigm::derives_base;

use crate::automata::{Automaton, Symbol, explore};
use crate::base::text::{clean, excerpt};
use crate::grammar::alphabet::{Alphabet, INPUT, bond, edge, line};
use crate::{Error, ErrorKind, Grammar, Result, Violations};
use paths::Paths;
use reduplicant::Reduplicant;

/// An input, as the input sides of its positions.
#[derive(Default)]
pub(crate) struct Input {
    /// In the order typed, with all the alternatives of each list. With a base, some have only that.
    pub(super) segments: Vec<Symbol>,
    /// For each list of allomorphs or bases, where each alternative is among the segments.
    lists: Vec<Vec<Range<usize>>>,
    /// The ways through the lists, if there are any.
    paths: Option<Paths>,
    /// The first halves of the bonds that GEN can make.
    bonds: SmallVec<[u16; 3]>,
    reduplicant: Option<Reduplicant>,
    /// An affix that may stand anywhere among them.
    free: Vec<Symbol>,
    autosegments: Vec<Symbol>,
    /// For each segment, the autosegments that it is linked to.
    lines: Vec<Vec<usize>>,
}

/// How much of each part of an input has been read.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Progress {
    /// The number of segments read that every path has.
    pub(super) segment: usize,
    /// The number of the furthest segment read, from 1.
    node: usize,
    affix: usize,
    auto: usize,
    /// The second half of a split or a swap, and its segment's number.
    owed: Option<(u16, usize)>,
}

pub(super) type Steps = SmallVec<[(Symbol, Progress); 3]>;

/// An input as results quote it: cleaned, and without slashes around it.
pub(crate) fn tidy<'t>(grammar: &Grammar, text: &'t str) -> Cow<'t, str> {
    match clean(text) {
        Cow::Borrowed(text) => Cow::Borrowed(without_slashes(grammar, text.trim())),
        Cow::Owned(text) => Cow::Owned(without_slashes(grammar, text.trim()).to_owned()),
    }
}

#[inline]
pub(crate) fn without_slashes<'t>(grammar: &Grammar, text: &'t str) -> &'t str {
    let inner = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    inner
        .filter(|_| grammar.compiled.notation.composed.longest(text.as_bytes()).is_none())
        .map_or(text, str::trim)
}

/// The segments of a tidy input, if it is nothing but segments and spaces.
pub(super) fn read_plain(grammar: &Grammar, text: &str) -> Option<Vec<u16>> {
    if !grammar.alphabet().has_plain_inputs() {
        return None;
    }
    let (trie, mut rest) = (&grammar.compiled.notation.composed, text.as_bytes());
    let mut segments = Vec::new();
    while let Some(&first) = rest.first() {
        let length = if first == b' ' {
            1
        } else {
            let (segment, length) = trie.longest(rest)?;
            segments.push(segment);
            length
        };
        rest = &rest[length..];
    }
    (!segments.is_empty()).then_some(segments)
}

impl Input {
    /// Reads a tidy input.
    pub(crate) fn read(grammar: &Grammar, text: &str) -> Result<Self> {
        if let Some(plain) = read_plain(grammar, text) {
            let segments =
                plain.into_iter().map(|segment| grammar.alphabet().bare_input(segment)).collect();
            return Ok(Self { segments, ..Self::default() });
        }
        let mut input = match paradigm::read(grammar, text)? {
            Some(input) => input,
            None => reader::read(grammar, text, true).map_err(|fault| unreadable(text, fault))?,
        };
        if !input.lists.is_empty() {
            input.paths = Some(Paths::new(input.segments.len(), &input.lists, grammar.limits())?);
        }
        if input.free.is_empty() && input.is_end(Progress::default()) && !grammar.is_pass {
            return Err(unreadable(text, reader::without_segments()));
        }
        if let Some(place) = grammar.alphabet().bonds {
            let made = grammar.compiled.generator.positions.values_at(place);
            let firsts = [bond::FUSING, bond::SPLIT_FIRST, bond::ADVANCED];
            input.bonds = firsts.into_iter().filter(|&first| made.contains(first.into())).collect();
        }
        Ok(input)
    }

    /// Whether its segments have one order.
    pub(super) fn is_linear(&self) -> bool {
        self.free.is_empty()
            && self.autosegments.is_empty()
            && self.paths.is_none()
            && self.bonds.is_empty()
            && self.reduplicant.is_none()
    }

    /// With RED: whether the copy stands before its base.
    pub(super) fn is_copy_first(&self) -> Option<bool> {
        self.reduplicant.as_ref().map(|reduplicant| reduplicant.is_first)
    }

    /// Whether its candidates are just the strings of GEN that spell a path of [`steps`](Self::steps).
    pub(super) fn is_staged(&self) -> bool {
        self.reduplicant.is_none()
    }

    /// The input sides that can come next, in any order that keeps each tier's own. Each step
    /// makes progress, and reads one segment at most.
    pub(super) fn steps(&self, grammar: &Grammar, at: Progress) -> Steps {
        let (alphabet, Progress { node, affix, auto, .. }) = (grammar.alphabet(), at);
        if let Some((half, owed)) = at.owed {
            let next = Progress { segment: self.level(node), owed: None, ..at };
            return Steps::from_iter([(self.half(alphabet, owed, half), next)]);
        }
        let mut steps = Steps::new();
        let mut add = |symbol: Option<&Symbol>, line: u16, next| {
            let Some(mut symbol) = symbol.cloned() else { return };
            if let Some(links) = alphabet.links {
                symbol.0[links + 1] = line;
            }
            steps.push((symbol, next));
        };
        let lines = |segment: usize| self.lines.get(segment).map_or(&[][..], |lines| lines);
        let line_between =
            |segment, auto| lines(segment).contains(&auto).then_some(line::TO_LATEST);
        let following =
            if affix == 0 || affix == self.free.len() { self.after(node) } else { SmallVec::new() };
        for &next in &following {
            let elsewhere = if lines(node).is_empty() { 0 } else { line::ELSEWHERE };
            let line = line_between(node, auto.wrapping_sub(1)).unwrap_or(elsewhere);
            add(
                self.segments.get(next - 1),
                line::counted(line, lines(node).len()),
                self.at(next, at),
            );
        }
        add(self.free.get(affix), 0, Progress { affix: affix + 1, ..at });
        let line = line_between(node.wrapping_sub(1), auto).unwrap_or(0);
        add(self.autosegments.get(auto), line, Progress { auto: auto + 1, ..at });
        if !self.bonds.is_empty() {
            following
                .iter()
                .for_each(|&next| self.add_bonds(alphabet, self.at(next, at), &mut steps));
        }
        steps
    }

    /// The steps that read the last segment of `next` as half of a bond. GEN pairs the halves.
    fn add_bonds(&self, alphabet: &Alphabet, next: Progress, steps: &mut Steps) {
        let node = next.node;
        let is_segment =
            |node: usize| alphabet.ordinary.contains(self.segments[node - 1][INPUT].into());
        for &first in self.bonds.iter().filter(|_| is_segment(node)) {
            let owed = Some((first + 1, node));
            match first {
                bond::FUSING => steps.extend(
                    [first, bond::FUSED].map(|half| (self.half(alphabet, node, half), next)),
                ),
                bond::SPLIT_FIRST => {
                    steps.push((self.half(alphabet, node, first), Progress { owed, ..next }))
                }
                _ => {
                    let partners = self.after(node).into_iter().filter(|&later| is_segment(later));
                    steps.extend(partners.map(|later| {
                        (self.half(alphabet, later, first), Progress { node: later, owed, ..next })
                    }));
                }
            }
        }
    }

    /// A segment as one half of a bond.
    fn half(&self, alphabet: &Alphabet, node: usize, half: u16) -> Symbol {
        let mut symbol = self.segments[node - 1].clone();
        alphabet.bonds.into_iter().for_each(|place| symbol.0[place] = half);
        // The halves of a split share out the edges of its morpheme, and the first has its base.
        if let Some(place) = alphabet.morphemes.map(|place| place + 1) {
            let is_first = edge::is_first(symbol[place]) && half != bond::SPLIT_SECOND;
            symbol.0[place] =
                edge::of(is_first, edge::is_last(symbol[place]) && half != bond::SPLIT_FIRST);
        }
        if let Some(roles) = alphabet.roles.filter(|_| half == bond::SPLIT_SECOND) {
            symbol.0[roles + 1..].fill(0);
        }
        symbol
    }

    /// The numbers of the segments that can follow that of `node`.
    fn after(&self, node: usize) -> SmallVec<[usize; 2]> {
        match &self.paths {
            Some(paths) => paths.next[node].clone(),
            None => (node < self.segments.len()).then_some(node + 1).into_iter().collect(),
        }
    }

    fn level(&self, node: usize) -> usize {
        self.paths.as_ref().map_or(node, |paths| paths.levels[node])
    }

    fn at(&self, node: usize, from: Progress) -> Progress {
        Progress { segment: self.level(node), node, ..from }
    }

    /// Whether all of it has been read.
    pub(super) fn is_end(&self, Progress { node, affix, auto, owed, .. }: Progress) -> bool {
        let is_last =
            self.paths.as_ref().map_or(node == self.segments.len(), |paths| paths.is_end[node]);
        is_last && (affix, auto, owed) == (self.free.len(), self.autosegments.len(), None)
    }

    /// The strings of positions with this input: its [`steps`](Self::steps), and any insertions.
    /// With RED, they have a copy of anything.
    pub(crate) fn automaton(&self, grammar: &Grammar) -> Result<Automaton> {
        if let Some(reduplicant) = &self.reduplicant {
            return reduplicant.automaton(self, grammar);
        }
        let alphabet = grammar.alphabet();
        let (insertions, mut labels) = (alphabet.insertions(), FxHashMap::default());
        explore(0, Progress::default(), grammar.limits(), |&at, exits| {
            exits.push((insertions.clone(), Violations::zero(0), at));
            for (symbol, next) in self.steps(grammar, at) {
                let label =
                    labels.entry(symbol).or_insert_with_key(|symbol| alphabet.with_input(symbol));
                exits.push((label.clone(), Violations::zero(0), next));
            }
            Ok(self.is_end(at).then(Violations::default))
        })
    }
}

fn unreadable(text: &str, (cause, hint): reader::Fault) -> Error {
    Error::new(ErrorKind::Input, format!("cannot read /{}/: {cause}", excerpt(text)))
        .with_hint(hint)
}
