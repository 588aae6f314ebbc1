//! The input symbols met so far, each with its positions sorted into what constraints tell apart.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::arcs::Arcs;
use crate::automata::lazy::ClassId;
use crate::automata::{Label, Symbol};
use crate::base::IndexSet;
use crate::eval::few::Member;
use crate::{Grammar, Result};

/// The number and the kind of the letter for insertions.
pub(super) const INSERTIONS: u32 = 0;

/// An input symbol. Letters of one kind have atoms of the same classes, and share their steps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Letter {
    pub(super) kind: u32,
    /// Where its atoms start in [`Letters::atoms`].
    pub(super) atoms: u32,
}

impl Letter {
    const UNKNOWN: Self = Self { kind: u32::MAX, atoms: 0 };
}

/// Positions with one input side that no constraint tells apart.
pub(super) struct Atom {
    pub(super) label: Label,
    /// Its positions in [`Letters::members`]; empty if there are many.
    pub(super) members: Range<u32>,
}

/// A bare segment's letter has the segment's number. Symbols with marks are numbered after them.
pub(super) struct Letters {
    /// Of a kind beyond all others until [`learn`](Self::learn) has been called.
    pub(super) by_number: Vec<Letter>,
    pub(super) atoms: Vec<Atom>,
    pub(super) members: Vec<Member>,
    pub(super) kinds: IndexSet<Vec<ClassId>>,
    marked: FxHashMap<Symbol, u32>,
}

impl Letters {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self {
            by_number: vec![Letter::UNKNOWN; grammar.alphabet().segments.len()],
            atoms: Vec::new(),
            members: Vec::new(),
            kinds: IndexSet::default(),
            marked: FxHashMap::default(),
        }
    }

    /// The letter with this number.
    pub(super) fn learn(
        &mut self,
        number: u32,
        grammar: &Grammar,
        arcs: &mut Arcs,
    ) -> Result<Letter> {
        if self.by_number[number as usize] == Letter::UNKNOWN {
            if number != INSERTIONS {
                // They must get the first kind and the first atoms.
                self.learn(INSERTIONS, grammar, arcs)?;
            }
            let alphabet = grammar.alphabet();
            let positions = match number {
                INSERTIONS => alphabet.insertions(),
                _ => alphabet.with_input(&alphabet.bare_input(number as u16)),
            };
            self.by_number[number as usize] = self.split(&positions, grammar, arcs)?;
        }
        Ok(self.by_number[number as usize])
    }

    /// The number of the letter for any input symbol.
    pub(super) fn number(
        &mut self,
        symbol: &Symbol,
        grammar: &Grammar,
        arcs: &mut Arcs,
    ) -> Result<u32> {
        if let Some(&number) = self.marked.get(symbol) {
            return Ok(number);
        }
        self.learn(INSERTIONS, grammar, arcs)?;
        let letter = self.split(&grammar.alphabet().with_input(symbol), grammar, arcs)?;
        let number = self.by_number.len() as u32;
        self.by_number.push(letter);
        self.marked.insert(symbol.clone(), number);
        Ok(number)
    }

    /// The positions of some atoms, each of an insertion or else of the letter whose atoms start at
    /// `first`. None unless each has just one.
    pub(super) fn only_members(&self, route: &[(u16, bool)], first: u32) -> Option<Vec<&Member>> {
        let only = |&(atom, is_insertion): &(u16, bool)| {
            let atom = if is_insertion { 0 } else { first } + u32::from(atom);
            let members = &self.atoms[atom as usize].members;
            (members.len() == 1).then(|| &self.members[members.start as usize])
        };
        route.iter().map(only).collect()
    }

    fn split(&mut self, positions: &Label, grammar: &Grammar, arcs: &mut Arcs) -> Result<Letter> {
        let compiled = &grammar.compiled;
        let mut parts =
            arcs.split(&positions.intersection(&compiled.generator.positions), grammar.limits())?;
        parts.sort_by_key(|&(_, class)| class);
        let kind = self.kinds.insert_full(parts.iter().map(|&(_, class)| class).collect()).0;
        let letter = Letter { kind: kind as u32, atoms: self.atoms.len() as u32 };
        for (label, _) in parts {
            let members = Member::list(&label, &compiled.speller, &mut self.members);
            self.atoms.push(Atom { label, members });
        }
        Ok(letter)
    }
}
