//! One candidate.

use std::fmt;

use crate::automata::Symbol;
use crate::base::violations::add_marks;
use crate::grammar::alphabet::{Alphabet, INPUT, OUTPUT};
use crate::{Grammar, Result, Violations};

/// A string of positions, with its form and its marks.
#[derive(Clone)]
pub struct Candidate {
    grammar: Grammar,
    symbols: Vec<Symbol>,
    form: String,
    violations: Violations,
}

/// One position of a [`Candidate`]. It prints as a pattern spells it: `[0:□ onset]`.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    alphabet: &'a Alphabet,
    pub(crate) symbol: &'a Symbol,
}

impl Candidate {
    /// Counts the marks, unless they are `known`.
    pub(super) fn new(
        grammar: &Grammar,
        symbols: Vec<Symbol>,
        known: Option<&Violations>,
    ) -> Result<Self> {
        let violations = match known {
            Some(known) => known.clone(),
            None => marks(grammar, &symbols)?
                .iter()
                .map(|row| row.iter().copied().try_fold(0, add_marks))
                .collect::<Result<_>>()?,
        };
        Ok(Self {
            grammar: grammar.clone(),
            form: grammar.compiled.speller.spell(&symbols),
            symbols,
            violations,
        })
    }

    /// The output, as the grammar's `show` statements print it.
    pub fn form(&self) -> &str {
        &self.form
    }

    /// Its marks, in the order of [`Grammar::constraints`].
    pub fn violations(&self) -> &Violations {
        &self.violations
    }

    /// Its positions, deleted ones included.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = Position<'_>> {
        self.symbols.iter().map(|symbol| Position::new(&self.grammar, symbol))
    }

    /// Where the marks fall: for each constraint, the number on each position.
    ///
    /// A locus is marked where its match ends, `X before each Y` on the X, and a transducer as
    /// its best reading has it.
    pub fn marks(&self) -> Result<Vec<Vec<u64>>> {
        marks(&self.grammar, &self.symbols)
    }

    /// Whether each position helps to cause a mark of `constraint`.
    ///
    /// All of a locus's match does, but not its context. Pairs, transducers and conjunctions
    /// blame the positions that their [`marks`](Self::marks) fall on.
    pub fn culprits(&self, constraint: &str) -> Result<Vec<bool>> {
        self.grammar.culprits(constraint, &self.symbols)
    }

    pub(crate) fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The grammar that it belongs to.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }
}

fn marks(grammar: &Grammar, symbols: &[Symbol]) -> Result<Vec<Vec<u64>>> {
    let mut rows = Vec::new();
    for rules in &grammar.ranked.columns {
        let mut row = vec![0; symbols.len()];
        for rule in rules {
            let own = match rule.direction.is_some() && rule.has_readings() {
                true => super::directional::read(symbols, rule, grammar)?,
                false => rule.marks(symbols, grammar.limits())?,
            };
            for (sum, marks) in row.iter_mut().zip(own) {
                *sum = add_marks(*sum, marks)?;
            }
        }
        rows.push(row);
    }
    Ok(rows)
}

impl<'a> Position<'a> {
    pub(crate) fn new(grammar: &'a Grammar, symbol: &'a Symbol) -> Self {
        Self { alphabet: grammar.alphabet(), symbol }
    }

    /// The input segment; none for an insertion.
    pub fn input(&self) -> Option<&'a str> {
        self.segment(INPUT)
    }

    /// The output segment; none for a deletion.
    pub fn output(&self) -> Option<&'a str> {
        self.segment(OUTPUT)
    }

    /// Each tier's name, with this position's value on it if it has one. What the input says of
    /// a tier comes under `in:` and the name.
    pub fn tiers(&self) -> impl Iterator<Item = (String, Option<&'a str>)> + use<'a> {
        let symbol = self.symbol;
        self.alphabet.tiers().map(move |(place, tier)| {
            let name =
                if tier.side == INPUT { format!("in:{}", tier.name) } else { tier.name.clone() };
            (
                name,
                usize::from(symbol[place]).checked_sub(1).map(|value| tier.values[value].as_str()),
            )
        })
    }

    fn segment(&self, side: usize) -> Option<&'a str> {
        (self.symbol[side] != 0)
            .then(|| self.alphabet.segments[usize::from(self.symbol[side])].as_str())
    }
}

impl fmt::Display for Position<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.alphabet.spell(self.symbol))
    }
}

impl fmt::Debug for Position<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Candidate")
            .field("form", &self.form)
            .field("violations", &self.violations)
            .finish_non_exhaustive()
    }
}
