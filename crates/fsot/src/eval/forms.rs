//! Between sets of candidates and the forms that they print as.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use crate::automata::{Automaton, Label, Listing, StateId, explore};
use crate::grammar::alphabet::OUTPUT;
use crate::{Grammar, Result, Violations};

/// What a listener does not hear.
const PUNCTUATION: &str = ".()[]{}<>⟨⟩-+=| ";

/// A state of the candidates, the speller's left state, and a guess at its right state.
type Place = (StateId, u32, u32);

/// The candidates' automaton and the speller, walked together from the left.
struct Walk<'a> {
    grammar: &'a Grammar,
    candidates: &'a Automaton,
    /// Each label, split by the speller's class and by output segment.
    parts: FxHashMap<&'a Label, Vec<(Label, u32, u16)>>,
    /// For each state, the right states that some rest of a candidate gives.
    rights: Vec<Vec<u32>>,
}

impl<'a> Walk<'a> {
    fn new(grammar: &'a Grammar, candidates: &'a Automaton) -> Self {
        let (speller, mut parts) = (&grammar.compiled.speller, FxHashMap::default());
        let mut sources = vec![Vec::new(); candidates.states().len()];
        for (source, arc) in candidates
            .states()
            .flat_map(|state| candidates.arcs(state).iter().map(move |arc| (state, arc)))
        {
            sources[arc.target.index()].push((source, &arc.label));
            parts.entry(&arc.label).or_insert_with(|| {
                let mut split = Vec::new();
                for (positions, class) in speller
                    .classes
                    .iter()
                    .zip(0..)
                    .filter(|(positions, _)| positions.meets(&arc.label))
                {
                    let label = positions.intersection(&arc.label);
                    let outputs = label.values_at(OUTPUT);
                    let with_output = |segment| match outputs.len() {
                        1 => label.clone(),
                        _ => label.intersection(&grammar.alphabet().select(OUTPUT, [segment])),
                    };
                    split.extend(
                        outputs.iter().map(|segment| (with_output(segment), class, segment as u16)),
                    );
                }
                split
            });
        }
        let mut rights = vec![Vec::new(); sources.len()];
        let mut stack = Vec::from_iter(
            candidates.states().filter(|&state| candidates.is_final(state)).map(|state| (state, 0)),
        );
        while let Some((state, right)) = stack.pop() {
            if !rights[state.index()].contains(&right) {
                rights[state.index()].push(right);
                for &(source, label) in &sources[state.index()] {
                    stack.extend(
                        parts[label]
                            .iter()
                            .map(|&(_, class, _)| (source, speller.step_right(right, class))),
                    );
                }
            }
        }
        Self { grammar, candidates, parts, rights }
    }

    /// The places to start from, each with the index of the piece that is printed first.
    fn starts(&self) -> impl Iterator<Item = (usize, Place)> {
        self.rights[0].iter().map(|&right| {
            (self.grammar.compiled.speller.piece_index(0, right, 0), (StateId::INITIAL, 0, right))
        })
    }

    fn steps(&self, (state, left, right): Place) -> Vec<(&Label, usize, Place)> {
        let (speller, mut steps) = (&self.grammar.compiled.speller, Vec::new());
        for arc in self.candidates.arcs(state) {
            for (label, class, segment) in &self.parts[&arc.label] {
                let left = speller.step_left(left, *class);
                for &later in self.rights[arc.target.index()]
                    .iter()
                    .filter(|&&later| speller.step_right(later, *class) == right)
                {
                    steps.push((
                        label,
                        speller.piece_index(left, later, *segment),
                        (arc.target, left, later),
                    ));
                }
            }
        }
        steps
    }

    fn can_end(&self, (state, _, right): Place) -> bool {
        right == 0 && self.candidates.is_final(state)
    }
}

/// Shortest first, each once.
pub(super) fn sorted(mut forms: Vec<String>) -> Vec<String> {
    forms.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    forms.dedup();
    forms
}

/// The automaton of the bytes of the forms.
pub(super) fn bytes(grammar: &Grammar, candidates: &Automaton) -> Result<Automaton> {
    let (walk, pieces) = (Walk::new(grammar, candidates), grammar.compiled.speller.pieces());
    let mut bytes: FxHashMap<u8, Label> = FxHashMap::default();
    // A state is what is left to print, and the place after that; none before the start.
    explore(
        0,
        (&[][..], None),
        grammar.limits(),
        |&(text, place): &(&[u8], Option<Place>), exits| {
            let mut stack = match place {
                Some(place) => vec![(text, place)],
                None => {
                    walk.starts().map(|(piece, place)| (pieces[piece].as_bytes(), place)).collect()
                }
            };
            let (mut silent, mut is_final) = (FxHashSet::default(), false);
            while let Some((text, place)) = stack.pop() {
                if let Some((&first, rest)) = text.split_first() {
                    let label =
                        bytes.entry(first).or_insert_with(|| Label::single(&[first.into()]));
                    exits.push((label.clone(), Violations::zero(0), (rest, Some(place))));
                } else if silent.insert(place) {
                    is_final |= walk.can_end(place);
                    stack.extend(
                        walk.steps(place)
                            .into_iter()
                            .map(|(_, piece, place)| (pieces[piece].as_bytes(), place)),
                    );
                }
            }
            Ok(is_final.then(Violations::default))
        },
    )
}

/// The first `limit` forms.
pub(super) fn list(
    grammar: &Grammar,
    candidates: &Automaton,
    limit: usize,
) -> Result<Listing<String>> {
    let listing = bytes(grammar, candidates)?.list_as(limit, grammar.limits(), |string| {
        let text =
            String::from_utf8_lossy(&Vec::from_iter(string.iter().map(|byte| byte[0] as u8)))
                .into_owned();
        (
            if grammar.compiled.speller.needs_composing { text.nfc().collect() } else { text },
            string.len(),
        )
    })?;
    Ok(Listing { items: sorted(listing.items), ..listing })
}

/// The candidates that print as `form`, or else, unless `is_exact`, that sound like it.
pub(super) fn matching(
    grammar: &Grammar,
    candidates: &Automaton,
    form: &str,
    is_exact: bool,
) -> Result<Automaton> {
    let (walk, nothing) = (Walk::new(grammar, candidates), "∅");
    let form = if form == nothing
        && !grammar.compiled.speller.pieces().iter().any(|piece| piece == nothing)
    {
        ""
    } else {
        form
    };
    let exact = matching_except(&walk, form, "")?;
    if is_exact || !exact.is_empty() {
        return Ok(exact);
    }
    let heard = form.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(form);
    let is_in_segment =
        |sign: char| grammar.alphabet().segments.iter().any(|segment| segment.contains(sign));
    matching_except(
        &walk,
        heard,
        &PUNCTUATION.replace(|sign| heard.contains(sign) || is_in_segment(sign), ""),
    )
}

/// The candidates that print as `form` once the characters of `unheard` are left out.
fn matching_except(walk: &Walk<'_>, form: &str, unheard: &str) -> Result<Automaton> {
    let tells_g_apart = ['g', 'ɡ']
        .map(|g| walk.grammar.alphabet().segments.iter().any(|segment| segment.contains(g)))
        == [true; 2];
    let one_g = |c| if c == 'ɡ' && !tells_g_apart { 'g' } else { c };
    let heard =
        |text: &str| String::from_iter(text.nfd().filter(|&c| !unheard.contains(c)).map(one_g));
    let (form, pieces) = (
        heard(form),
        Vec::from_iter(walk.grammar.compiled.speller.pieces().iter().map(|piece| heard(piece))),
    );
    let after = |at: usize, piece: usize| {
        form[at..].starts_with(&pieces[piece]).then(|| at + pieces[piece].len())
    };
    let automaton =
        explore(0, None, walk.grammar.limits(), |&key: &Option<(usize, Place)>, exits| {
            let starts = || {
                walk.starts().filter_map(|(piece, place)| Some((after(0, piece)?, place))).collect()
            };
            let mut is_final = false;
            for (at, place) in key.map_or_else(starts, |key| vec![key]) {
                is_final |= at == form.len() && walk.can_end(place);
                for (label, piece, next) in walk.steps(place) {
                    exits.extend(
                        after(at, piece)
                            .map(|at| (label.clone(), Violations::zero(0), Some((at, next)))),
                    );
                }
            }
            Ok(is_final.then(Violations::default))
        })?;
    Ok(automaton.compact())
}
