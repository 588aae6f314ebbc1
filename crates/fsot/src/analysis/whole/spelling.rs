//! From inputs to printed text, and that text cut into symbols.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use crate::automata::net::{Effort, Net};
use crate::automata::relation::Relation;
use crate::automata::{Automaton, StateId};
use crate::base::IndexSet;
use crate::eval::forms;
use crate::grammar::speller::composes;
use crate::{Grammar, Result};

/// A relation whose outputs are the numbers of texts.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub(crate) relation: Relation,
    /// The first is empty.
    pub(crate) texts: Vec<String>,
}

/// A state while texts are cut into symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    /// None after the end.
    state: Option<u32>,
    /// The number of the text that is held back, since the next may compose with it.
    held: usize,
    /// The number of a list of symbols, and how many of them are written. None if all are.
    writing: Option<(usize, usize)>,
}

/// How the texts can change what was printed before them.
struct Composing {
    is_possible: bool,
    /// The combining classes of the accents that they begin with.
    classes: IndexSet<u8>,
}

impl Composing {
    fn new(texts: &[String]) -> Self {
        let classes = |text: &'_ String| {
            Vec::from_iter(
                text.nfd().map(canonical_combining_class).take_while(|&class| class != 0),
            )
        };
        Self {
            is_possible: texts.iter().any(|text| text.starts_with(composes)),
            classes: texts.iter().flat_map(classes).collect(),
        }
    }

    /// How many bytes of a composed text nothing later can change.
    fn settled(&self, text: &str) -> usize {
        // An accent that stayed apart blocks all later ones of its class.
        let last = text.chars().next_back().map_or(0, canonical_combining_class);
        if !self.is_possible || (last != 0 && self.classes.iter().all(|&class| class == last)) {
            return text.len();
        }
        text.rfind(|c| canonical_combining_class(c) == 0).unwrap_or(0)
    }
}

impl Spelling {
    /// From the input segments of `candidates` to their forms.
    pub(super) fn of(
        grammar: &Grammar,
        candidates: &Automaton,
        effort: &Effort<'_>,
    ) -> Result<Self> {
        let (relation, texts) = forms::spelling(grammar, candidates, effort)?;
        Ok(Self { relation, texts })
    }

    /// From nothing to the texts whose bytes `bytes` accepts.
    pub(crate) fn of_bytes(bytes: &Automaton, effort: &Effort<'_>) -> Result<Self> {
        let mut texts = IndexSet::from_iter([String::new()]);
        let relation =
            Net::build((StateId::INITIAL, Vec::new()), effort, |(state, begun), exits| {
                for arc in bytes.arcs(*state) {
                    for byte in arc.label.symbols() {
                        exits.push(
                            match String::from_utf8([&begun[..], &[byte[0] as u8]].concat()) {
                                Ok(text) => (
                                    (0, texts.insert_full(text).0 as u32),
                                    (arc.target, Vec::new()),
                                ),
                                Err(partial) => ((0, 0), (arc.target, partial.into_bytes())),
                            },
                        );
                    }
                }
                Ok(bytes.is_final(*state))
            })?;
        Ok(Self { relation, texts: texts.into_iter().collect() })
    }

    /// The relation whose outputs are characters.
    pub(crate) fn in_characters(&self, effort: &Effort<'_>) -> Result<Relation> {
        self.cut(effort, |text| text.chars().map(u32::from).collect())
    }

    /// The least relation whose outputs are the `symbols` of the composed text.
    pub(super) fn cut(
        &self,
        effort: &Effort<'_>,
        mut symbols: impl FnMut(&str) -> Vec<u32>,
    ) -> Result<Relation> {
        let composing = Composing::new(&self.texts);
        let (mut helds, mut lists) = (IndexSet::from_iter([String::new()]), IndexSet::default());
        let (mut known, mut bytes) = (FxHashMap::default(), 0);
        let start = Place { state: Some(0), held: 0, writing: None };
        let relation = Net::build(start, effort, |&place, exits| {
            let write = |lists: &IndexSet<Vec<u32>>, input, (list, done): (usize, usize), next| {
                let writing = (done + 1 < lists[list].len()).then_some((list, done + 1));
                ((input, lists[list].get(done).copied().unwrap_or(0)), Place { writing, ..next })
            };
            if let Some(writing) = place.writing {
                exits.push(write(&lists, 0, writing, place));
                return Ok(false);
            }
            let Some(state) = place.state else { return Ok(true) };
            for &((input, text), target) in self.relation.arcs(state) {
                let (list, held) = *known.entry((place.held, text)).or_insert_with(|| {
                    let whole = [&*helds[place.held], &self.texts[text as usize]].concat();
                    let whole = String::from_iter(whole.nfc());
                    let (free, held) = whole.split_at(composing.settled(&whole));
                    bytes += 5 * whole.len();
                    (lists.insert_full(symbols(free)).0, helds.insert_full(held.to_owned()).0)
                });
                exits.push(write(
                    &lists,
                    input,
                    (list, 0),
                    Place { state: Some(target), held, ..start },
                ));
            }
            effort.limits.check(0, 64 * bytes)?;
            if self.relation.is_final(state) && place.held != 0 {
                let list = lists.insert_full(symbols(&helds[place.held])).0;
                exits.push(write(&lists, 0, (list, 0), Place { state: None, ..start }));
            }
            Ok(self.relation.is_final(state) && place.held == 0)
        })?;
        relation.least(effort)
    }
}
