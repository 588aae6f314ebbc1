//! Bounds on what any one form can gather from a state on, which steer the search for forms.

use unicode_normalization::UnicodeNormalization;

use super::cycles::Closure;
use super::net::Net;
use super::passes::{Masses, Table, exits};
use super::wide::Wide;
use crate::base::IndexSet;
use crate::grammar::speller::Speller;
use crate::{Limits, Result};

/// The first letter of a piece that prints nothing.
pub(super) const SILENT: u32 = u32::MAX;
const MAX_SWEEPS: usize = 50;

/// The speller's pieces, decomposed so that equal forms have equal letters.
pub(super) struct Texts {
    pub(super) letters: IndexSet<char>,
    pub(super) pieces: Vec<Box<[u32]>>,
    pub(super) firsts: Vec<u32>,
}

/// Sums by the letter that comes next.
pub(super) struct ByLetter {
    sums: Vec<Wide>,
    used: Vec<u32>,
}

impl Texts {
    pub(super) fn new(speller: &Speller) -> Self {
        let mut letters = IndexSet::default();
        let spell = |piece: &String| {
            piece.nfd().map(|letter| letters.insert_full(letter).0 as u32).collect()
        };
        let pieces: Vec<Box<[u32]>> = speller.pieces().iter().map(spell).collect();
        let firsts = pieces.iter().map(|piece| piece.first().copied().unwrap_or(SILENT)).collect();
        Self { letters, pieces, firsts }
    }
}

impl ByLetter {
    pub(super) fn new(texts: &Texts) -> Self {
        Self { sums: vec![Wide::ZERO; texts.letters.len()], used: Vec::new() }
    }

    #[inline]
    pub(super) fn add_product(&mut self, letter: u32, a: Wide, b: Wide) {
        if !b.is_zero() {
            let sum = &mut self.sums[letter as usize];
            if sum.is_zero() {
                self.used.push(letter);
            }
            sum.add_product(a, b);
        }
    }

    #[inline]
    pub(super) fn drain(&mut self) -> impl Iterator<Item = (u32, Wide)> {
        self.used.drain(..).map(|letter| (letter, std::mem::take(&mut self.sums[letter as usize])))
    }
}

/// Lowers the sums over all that lies ahead towards the most that one form can have: of the arcs
/// from a state, only those that print the same letter next can serve one form. Each step keeps
/// them upper bounds, so cycles are swept only while that gains much.
pub(super) fn lower(
    ceilings: &mut Table,
    (net, masses, word): (&Net, &Masses, &[u32]),
    texts: &Texts,
    limits: &Limits,
) -> Result<()> {
    let (mut by_letter, much) = (ByLetter::new(texts), Wide::new(0.99));
    for at in (0..=word.len()).rev() {
        for (component, closure) in masses.closures.iter().enumerate() {
            for _ in 0..if matches!(closure, Closure::Acyclic) { 1 } else { MAX_SWEEPS } {
                let mut has_gained = false;
                for &state in net.components.get(component) {
                    let old = ceilings.get(at, state);
                    if old.is_zero() || old.is_endless() {
                        continue;
                    }
                    let mut new = Wide::ZERO;
                    for (next, arcs) in exits(net, word, at, state) {
                        for arc in arcs {
                            let (mass, later) = (masses.of(arc), ceilings.get(next, arc.target));
                            match texts.firsts[arc.piece as usize] {
                                SILENT => new.add_product(mass, later),
                                letter => by_letter.add_product(letter, mass, later),
                            }
                        }
                    }
                    let ending = masses.ending(net, word, at, state);
                    new.add(
                        by_letter.drain().fold(
                            ending,
                            |most, (_, sum)| if most.is_less(sum) { sum } else { most },
                        ),
                    );
                    has_gained |= new.is_less(old.times(much));
                    *ceilings.cell(at, state) = new.normal();
                }
                if !has_gained {
                    break;
                }
            }
        }
        limits.monitor.check()?;
    }
    Ok(())
}
