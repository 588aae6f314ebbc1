//! Reading a lone winner off the columns, a whole input segment at a time.

use super::columns::{Back, Columns, Footprint};
use crate::base::IndexMap;
use crate::eval::few::Forms;
use crate::eval::few::spans::{Spans, UNKNOWN, add_row};
use crate::grammar::speller::Speller;

/// In place of a route: there are several paths, or the one is very long.
const SEVERAL: u32 = UNKNOWN + 1;
const LONGEST_ROUTE: usize = 16;

/// The only path back from a node to the column before.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    source: u32,
    route: u32,
}

pub(super) struct Hops {
    /// The number of letters that are bare segments. No others are served.
    letters: usize,
    /// The atoms of such a path, last first, each with whether it is an insertion; and where the
    /// route's row starts in `spans_of`.
    routes: IndexMap<Vec<(u16, bool)>, u32>,
    /// By a route and the letter that it reads.
    spans_of: Vec<u32>,
    spans: Spans,
    /// The spans of the word being learnt, last first.
    word: Vec<u32>,
}

impl Hops {
    pub(super) fn new(letters: usize) -> Self {
        let (routes, spans_of, spans, word) = Default::default();
        Self { letters, routes, spans_of, spans, word }
    }

    /// The hop from a node of the step that has these `ranges` of arcs.
    fn find(&mut self, ranges: &[u32], backs: &[Back], mut node: u32) -> Option<Hop> {
        let mut route = Vec::new();
        while let [back] = backs[ranges[node as usize] as usize..ranges[node as usize + 1] as usize]
            && route.len() < LONGEST_ROUTE
        {
            route.extend((back.atom != Back::START).then_some((back.atom, back.is_insertion)));
            node = back.source;
            if !back.is_insertion {
                let known = self.routes.get(&route).copied();
                let row = known.or_else(|| add_row(&mut self.spans_of, self.letters, UNKNOWN))?;
                return Some(Hop { source: node, route: *self.routes.entry(route).or_insert(row) });
            }
        }
        None
    }
}

impl Columns {
    /// Puts the form of the last word's winner in `forms`, unless there are several.
    #[inline]
    pub(super) fn lone_form(&mut self, speller: &Speller, forms: &mut Forms) -> Option<()> {
        let &[last] = self.finals() else { return None };
        if self.letters.by_number.len() > self.hops.letters || !self.is_caching() {
            return None;
        }
        self.spell(last, speller, forms).or_else(|| {
            self.learn_hops(last, speller)?;
            self.spell(last, speller, forms)
        })
    }

    /// The same, if all the hops back from the last `node` are known.
    #[inline(never)]
    fn spell(&mut self, mut node: u32, speller: &Speller, forms: &mut Forms) -> Option<()> {
        let (hops, spans_of) = (&self.store.hops[..], &self.hops.spans_of[..]);
        let spans = self.trail.iter().rev().map(move |footprint| {
            let hop = hops.get((footprint.ranges + node) as usize)?;
            node = hop.source;
            spans_of.get((hop.route + footprint.letter) as usize).copied()
        });
        self.hops.spans.spell(spans, speller, forms)
    }

    #[cold]
    fn learn_hops(&mut self, mut node: u32, speller: &Speller) -> Option<()> {
        let Self { store, letters, trail, hops, .. } = self;
        store.hops.resize(store.ranges.len(), Hop { source: 0, route: UNKNOWN });
        hops.word.clear();
        for &Footprint { ranges, atoms, letter, .. } in trail.iter().rev() {
            let hop = &mut store.hops[(ranges + node) as usize];
            if hop.route == UNKNOWN {
                let found = hops.find(&store.ranges[ranges as usize..], &store.backs, node);
                *hop = found.unwrap_or(Hop { source: 0, route: SEVERAL });
            }
            let span = hops.spans_of.get_mut((hop.route + letter) as usize)?;
            if *span == UNKNOWN {
                let (route, _) = hops.routes.get_index(hop.route as usize / hops.letters)?;
                *span = hops.spans.number(letters.only_members(route, atoms)?, speller)?;
            }
            hops.word.push(*span);
            node = hop.source;
        }
        hops.spans.learn(&hops.word, speller)
    }
}
