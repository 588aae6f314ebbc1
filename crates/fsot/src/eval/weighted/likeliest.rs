//! The most probable forms: a best-first search over their beginnings.
//!
//! Many candidates can print as one form, so no best path will do. A beginning holds all the places
//! that paths reach by printing it. Its priority bounds the mass of each form that continues it, so
//! a whole form that comes first in the queue is the most probable of all that are left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::ceilings::{ByLetter, SILENT, Texts};
use super::cycles::{Closure, Components};
use super::net::{Arc, Net};
use super::passes::{Masses, Table, exits};
use super::wide::Wide;
use crate::{Limits, Result};

/// The cycles among the inner arcs that print nothing.
#[derive(Default)]
pub(super) struct Silence {
    components: Components,
    closures: Vec<Closure>,
}

/// One word in a spelled net.
pub(super) struct Scene<'a> {
    pub(super) net: &'a Net,
    pub(super) masses: &'a Masses,
    pub(super) silence: &'a Silence,
    pub(super) texts: &'a Texts,
    pub(super) word: &'a [u32],
    /// Upper bounds for one form, which are 0 just where no path ends.
    pub(super) ceilings: &'a Table,
}

/// Where some paths are, with the `rest` of a piece still to print.
#[derive(Clone, Copy)]
struct Place {
    at: u32,
    state: u32,
    piece: u32,
    rest: u32,
    mass: Wide,
}

struct Beginning {
    parent: u32,
    /// What it adds to its parent: a piece, and some of its letters.
    text: (u32, Range<u32>),
    places: Range<usize>,
}

/// Buffers that serve one word after another.
pub(super) struct Search {
    beginnings: Vec<Beginning>,
    places: Vec<Place>,
    /// The priority; a beginning; and the letter that continues it, or [`SILENT`] to end it.
    queue: BinaryHeap<(i64, u32, u32)>,
    by_letter: ByLetter,
    moved: Vec<Place>,
    /// What has come to each place, and by their order the components that have yet to pass it on.
    arrived: Table,
    waiting: BinaryHeap<(Reverse<u32>, u32)>,
    sums: Vec<Wide>,
    work: usize,
}

impl Silence {
    pub(super) fn new(net: &Net, masses: &Masses, texts: &Texts, limits: &Limits) -> Result<Self> {
        let is_silent = |arc: &Arc| texts.firsts[arc.piece as usize] == SILENT;
        let targets = |state| {
            net.graphs[0].from(state).iter().filter(|arc| is_silent(arc)).map(|arc| arc.target)
        };
        let components = Components::new(net.endings.len(), targets);
        let mass = |arc: &Arc| is_silent(arc).then(|| masses.of(arc));
        Ok(Self {
            closures: Closure::of_each(&components, &net.graphs[0], mass, limits)?,
            components,
        })
    }
}

/// A whole number that compares as the float does, and gives it back.
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

impl Search {
    pub(super) fn new(texts: &Texts) -> Self {
        Self {
            beginnings: Vec::new(),
            places: Vec::new(),
            queue: BinaryHeap::new(),
            by_letter: ByLetter::new(texts),
            moved: Vec::new(),
            arrived: Table::default(),
            waiting: BinaryHeap::new(),
            sums: Vec::new(),
            work: 0,
        }
    }

    /// Up to `limit` forms with the logarithms of their masses, the greatest first. Returns false
    /// with them if it gave up, after following `most` arcs or filling the memory.
    pub(super) fn run(
        &mut self,
        scene: &Scene<'_>,
        (limit, most): (usize, usize),
        limits: &Limits,
    ) -> Result<(Vec<(String, f64)>, bool)> {
        self.beginnings.clear();
        self.places.clear();
        self.queue.clear();
        self.work = 0;
        self.arrived.reset(scene.net, scene.word, limits)?;
        self.arrive(scene, (0, 0), Wide::ONE);
        self.begin(scene, 0, (0, 0..0));
        let mut forms = Vec::new();
        while forms.len() < limit
            && let Some((priority, beginning, letter)) = self.queue.pop()
        {
            if letter == SILENT {
                forms.push((
                    self.spell(scene.texts, beginning),
                    f64::from_bits(ordered(priority) as u64),
                ));
                continue;
            }
            limits.monitor.check()?;
            let bytes = size_of_val(&self.places[..])
                + 16 * self.queue.len()
                + size_of_val(&self.beginnings[..]);
            if self.work > most || bytes >> 18 > limits.memory {
                return Ok((forms, false));
            }
            self.advance(scene, beginning, letter);
        }
        Ok((forms, true))
    }

    /// Whether the last search met every form.
    pub(super) fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    /// Continues a beginning by `letter`, and by all that must follow that.
    fn advance(&mut self, scene: &Scene<'_>, parent: u32, letter: u32) {
        let (Scene { net, masses, texts, word, ceilings, .. }, mut moved) =
            (scene, std::mem::take(&mut self.moved));
        let unprinted = |place: &Place| {
            let piece = &texts.pieces[place.piece as usize];
            &piece[piece.len() - place.rest as usize..]
        };
        for place in &self.places[self.beginnings[parent as usize].places.clone()] {
            if place.rest > 0 {
                moved.extend((unprinted(place)[0] == letter).then_some(*place));
                continue;
            }
            for (next, arcs) in exits(net, word, place.at as usize, place.state) {
                for arc in arcs.iter().filter(|arc| texts.firsts[arc.piece as usize] == letter) {
                    if !ceilings.get(next, arc.target).is_zero() {
                        let (rest, mass) = (
                            texts.pieces[arc.piece as usize].len() as u32,
                            place.mass.times(masses.of(arc)),
                        );
                        moved.push(Place {
                            at: next as u32,
                            state: arc.target,
                            piece: arc.piece,
                            rest,
                            mass,
                        });
                    }
                }
            }
        }
        let Some(&first) = moved.first() else { return };
        let shared = |place: &Place| {
            unprinted(place).iter().zip(unprinted(&first)).take_while(|(a, b)| a == b).count()
        };
        let length = moved.iter().map(shared).min().unwrap_or(1) as u32;
        for place in moved.drain(..) {
            match place.rest - length {
                0 => self.arrive(scene, (place.at as usize, place.state), place.mass),
                rest => self.places.push(Place { rest, ..place }),
            }
        }
        let from = texts.pieces[first.piece as usize].len() as u32 - first.rest;
        self.moved = moved;
        self.begin(scene, parent, (first.piece, from..from + length));
    }

    #[inline]
    fn arrive(&mut self, scene: &Scene<'_>, (at, state): (usize, u32), mass: Wide) {
        let cell = self.arrived.cell(at, state);
        if cell.is_zero() {
            self.waiting
                .push((Reverse(at as u32), scene.silence.components.places[state as usize].0));
        }
        cell.add(mass);
    }

    /// Makes a beginning of the newest places and all that is reached in silence, and queues the
    /// ways to go on from it.
    fn begin(&mut self, scene: &Scene<'_>, parent: u32, text: (u32, Range<u32>)) {
        let Scene { net, masses, silence, texts, word, ceilings } = scene;
        let first = self.beginnings.last().map_or(0, |last| last.places.end);
        for place in &self.places[first..] {
            let piece = &texts.pieces[place.piece as usize];
            let later = ceilings.get(place.at as usize, place.state);
            self.by_letter.add_product(piece[piece.len() - place.rest as usize], place.mass, later);
        }
        let (mut sums, mut ended) = (std::mem::take(&mut self.sums), Wide::ZERO);
        while let Some((Reverse(at), component)) = self.waiting.pop() {
            let (at, states) = (at as usize, silence.components.get(component as usize));
            sums.clear();
            sums.extend(
                states.iter().map(|&state| std::mem::take(self.arrived.cell(at, state)).normal()),
            );
            silence.closures[component as usize].forward(&mut sums);
            for (&state, &mass) in states.iter().zip(&sums).filter(|(_, mass)| !mass.is_zero()) {
                self.places.push(Place { at: at as u32, state, piece: 0, rest: 0, mass });
                ended.add_product(mass, masses.ending(net, word, at, state));
                for (next, arcs) in exits(net, word, at, state) {
                    self.work += 1 + arcs.len();
                    for arc in arcs {
                        let later = ceilings.get(next, arc.target);
                        match texts.firsts[arc.piece as usize] {
                            _ if later.is_zero() => {}
                            SILENT
                                if next == at
                                    && silence.components.places[arc.target as usize].0
                                        == component => {}
                            SILENT => {
                                self.arrive(scene, (next, arc.target), mass.times(masses.of(arc)))
                            }
                            letter => self.by_letter.add_product(
                                letter,
                                mass.times(masses.of(arc)),
                                later,
                            ),
                        }
                    }
                }
            }
        }
        let own = self.beginnings.len() as u32;
        for (letter, mass) in
            self.by_letter.drain().chain((!ended.is_zero()).then_some((SILENT, ended)))
        {
            self.queue.push((ordered(mass.ln().to_bits() as i64), own, letter));
        }
        self.sums = sums;
        self.beginnings.push(Beginning { parent, text, places: first..self.places.len() });
    }

    fn spell(&self, texts: &Texts, mut at: u32) -> String {
        let mut letters = Vec::new();
        while at > 0 {
            let Beginning { parent, text: (piece, range), .. } = &self.beginnings[at as usize];
            letters.extend(
                texts.pieces[*piece as usize][range.start as usize..range.end as usize]
                    .iter()
                    .rev(),
            );
            at = *parent;
        }
        let form = String::from_iter(
            letters.iter().rev().map(|&letter: &u32| texts.letters[letter as usize]),
        );
        if form.is_ascii() { form } else { form.nfc().collect() }
    }
}
