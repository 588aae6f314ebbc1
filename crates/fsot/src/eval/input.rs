//! From a typed input to the automaton of all the strings of positions that have it.

mod reader;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::automata::{Automaton, Symbol, explore};
use crate::base::text::{clean, excerpt};
use crate::grammar::alphabet::line;
use crate::{Error, ErrorKind, Grammar, Result, Violations};

/// An input, as the input sides of its positions.
#[derive(Default)]
pub(crate) struct Input {
    pub(super) segments: Vec<Symbol>,
    /// An affix that may stand anywhere among them.
    free: Vec<Symbol>,
    autosegments: Vec<Symbol>,
    /// For each segment, the autosegments that it is linked to.
    lines: Vec<Vec<usize>>,
}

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
        reader::read(grammar, text).map_err(|(cause, hint)| {
            Error::new(ErrorKind::Input, format!("cannot read /{}/: {cause}", excerpt(text)))
                .with_hint(hint)
        })
    }

    /// Whether its segments have one order.
    pub(super) fn is_linear(&self) -> bool {
        self.free.is_empty() && self.autosegments.is_empty()
    }

    /// The strings of positions with this input: any insertions, between the input's symbols in
    /// any order that keeps each tier's own.
    pub(crate) fn automaton(&self, grammar: &Grammar) -> Result<Automaton> {
        let alphabet = grammar.alphabet();
        let (insertions, mut labels) = (alphabet.insertions(), FxHashMap::default());
        let end = (self.segments.len(), self.free.len(), self.autosegments.len());
        explore(
            0,
            (0_usize, 0_usize, 0_usize),
            grammar.limits(),
            |&(segment, affix, auto), exits| {
                exits.push((insertions.clone(), Violations::zero(0), (segment, affix, auto)));
                let mut add = |symbol: Option<&Symbol>, line: u16, next| {
                    let Some(mut symbol) = symbol.cloned() else { return };
                    if let Some(links) = alphabet.links {
                        symbol.0[links + 1] = line;
                    }
                    let label = labels
                        .entry(symbol)
                        .or_insert_with_key(|symbol| alphabet.with_input(symbol));
                    exits.push((label.clone(), Violations::zero(0), next));
                };
                let lines = |segment: usize| self.lines.get(segment).map_or(&[][..], |lines| lines);
                let line_between =
                    |segment, auto| lines(segment).contains(&auto).then_some(line::TO_LATEST);
                if affix == 0 || affix == end.1 {
                    let elsewhere = if lines(segment).is_empty() { 0 } else { line::ELSEWHERE };
                    let line = line_between(segment, auto.wrapping_sub(1)).unwrap_or(elsewhere);
                    add(self.segments.get(segment), line, (segment + 1, affix, auto));
                }
                add(self.free.get(affix), 0, (segment, affix + 1, auto));
                add(
                    self.autosegments.get(auto),
                    line_between(segment.wrapping_sub(1), auto).unwrap_or(0),
                    (segment, affix, auto + 1),
                );
                Ok(((segment, affix, auto) == end).then(Violations::default))
            },
        )
    }
}
