//! Between sets of candidates and the forms that they print as.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::fold::{Folded, Track};
use crate::automata::net::Effort;
use crate::automata::relation::Relation;
use crate::automata::{Automaton, Label, Listing, StateId, explore};
use crate::base::IndexSet;
use crate::grammar::alphabet::OUTPUT;
use crate::grammar::speller::Speller;
use crate::{Grammar, Limits, Result, Violations};

/// What a listener does not hear.
const PUNCTUATION: &str = ".()[]{}<>⟨⟩-+=| ";
/// What people write between morphemes and around them, with a word processor's hyphens.
const MORPHEME_SIGNS: &str = "-+={}<>⟨⟩\u{2010}\u{2011}\u{2013}";

/// A state of the candidates, the speller's left state, and a guess at its right state.
type Place = (StateId, u32, u32);

/// The candidates' automaton and the speller, walked together from the left.
struct Walk<'a> {
    grammar: &'a Grammar,
    speller: &'a Speller,
    candidates: &'a Automaton,
    /// Each label, split by the speller's class and by output segment.
    parts: FxHashMap<&'a Label, Vec<(Label, u32, u16)>>,
    /// For each state, the right states that some rest of a candidate gives.
    rights: Vec<Vec<u32>>,
}

impl<'a> Walk<'a> {
    fn new(grammar: &'a Grammar, speller: &'a Speller, candidates: &'a Automaton) -> Self {
        let mut parts = FxHashMap::default();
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
        Self { grammar, speller, candidates, parts, rights }
    }

    /// The places to start from, each with the index of the piece that is printed first.
    fn starts(&self) -> impl Iterator<Item = (usize, Place)> {
        self.rights[0]
            .iter()
            .map(|&right| (self.speller.piece_index(0, right, 0), (StateId::INITIAL, 0, right)))
    }

    fn steps(&self, (state, left, right): Place) -> Vec<(&Label, usize, Place)> {
        let (speller, mut steps) = (self.speller, Vec::new());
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

    fn bytes(&self) -> Result<Automaton> {
        let text = |piece: usize| (self.speller.pieces()[piece].as_bytes(), 0);
        let starts = Vec::from_iter(self.starts().map(|(piece, place)| (text(piece), place)));
        let steps = |place| {
            self.steps(place).into_iter().map(|(_, piece, next)| (text(piece), next)).collect()
        };
        printed(&starts, steps, |place| self.can_end(place), self.grammar.limits())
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
    Walk::new(grammar, &grammar.compiled.speller, candidates).bytes()
}

/// The relation from the candidates' input segments to the numbers of texts that spell their
/// forms, and those texts. The first is empty.
pub(crate) fn spelling(
    grammar: &Grammar,
    candidates: &Automaton,
    effort: &Effort<'_>,
) -> Result<(Relation, Vec<String>)> {
    let walk = Walk::new(grammar, &grammar.compiled.speller, candidates);
    let mut texts = IndexSet::from_iter([""]);
    let pieces = walk.speller.pieces().iter();
    let numbers = Vec::from_iter(pieces.map(|piece| texts.insert_full(piece).0 as u32));
    let relation = Relation::build(None, effort, |&place, exits| {
        let Some(place) = place else {
            exits.extend(walk.starts().map(|(piece, place)| ((0, numbers[piece]), Some(place))));
            return Ok(false);
        };
        for (label, piece, next) in walk.steps(place) {
            let inputs = label.branches().iter().flat_map(|(inputs, _)| inputs.iter());
            exits.extend(inputs.map(|input| ((input as u32, numbers[piece]), Some(next))));
        }
        Ok(walk.can_end(place))
    })?;
    Ok((relation, texts.into_iter().map(str::to_owned).collect()))
}

/// Bytes to print, and what is added to each in its symbol.
type Text<'t> = (&'t [u8], u16);

/// The automaton of the bytes that are printed on the way from `starts` through `steps` to an end.
fn printed<'t, P: Copy + Eq + std::hash::Hash>(
    starts: &[(Text<'t>, P)],
    steps: impl Fn(P) -> Vec<(Text<'t>, P)>,
    can_end: impl Fn(P) -> bool,
    limits: &Limits,
) -> Result<Automaton> {
    let mut labels: FxHashMap<u16, Label> = FxHashMap::default();
    // A state is what is left to print, and the place after that; none before the start.
    explore(0, None, limits, |&key: &Option<(Text<'t>, P)>, exits| {
        let mut stack = key.map_or_else(|| starts.to_vec(), |key| vec![key]);
        let (mut silent, mut is_final) = (FxHashSet::default(), false);
        while let Some(((text, shift), place)) = stack.pop() {
            if let Some((&first, rest)) = text.split_first() {
                let label = labels
                    .entry(u16::from(first) + shift)
                    .or_insert_with_key(|&value| Label::single(&[value]));
                exits.push((label.clone(), Violations::zero(0), Some(((rest, shift), place))));
            } else if silent.insert(place) {
                is_final |= can_end(place);
                stack.extend(steps(place));
            }
        }
        Ok(is_final.then(Violations::default))
    })
}

fn text_of(speller: &Speller, bytes: impl Iterator<Item = u16>) -> String {
    let text = String::from_utf8_lossy(&Vec::from_iter(bytes.map(|byte| byte as u8))).into_owned();
    if speller.needs_composing { text.nfc().collect() } else { text }
}

/// The first `limit` forms.
pub(super) fn list(
    grammar: &Grammar,
    speller: &Speller,
    candidates: &Automaton,
    limit: usize,
) -> Result<Listing<String>> {
    let listing = Walk::new(grammar, speller, candidates).bytes()?.list_as(
        limit,
        grammar.limits(),
        |string| (text_of(speller, string.iter().map(|byte| byte[0])), string.len()),
    )?;
    Ok(Listing { items: sorted(listing.items), ..listing })
}

/// The same for folded candidates, all of which `unfolded` accepts.
pub(super) fn list_folded(
    grammar: &Grammar,
    speller: &Speller,
    (unfolded, folded): (&Automaton, &Folded),
    limit: usize,
) -> Result<Listing<String>> {
    /// Added to the bytes of the second part, and of all after it.
    const LATER: u16 = 256;
    let (walk, limits, mut texts) =
        (Walk::new(grammar, speller, unfolded), grammar.limits(), IndexSet::default());
    // Each arc has the number of its text in place of marks, which folding keeps.
    let spelling = explore(1, None, limits, |&place: &Option<Place>, exits| {
        let starts =
            || walk.starts().map(|(piece, place)| (&*speller.pieces()[piece], place)).collect();
        let mut is_final = false;
        for (start, place) in place.map_or_else(starts, |place| vec![("", place)]) {
            is_final |= walk.can_end(place);
            for (label, piece, next) in walk.steps(place) {
                let text = texts.insert_full([start, &speller.pieces()[piece]].concat()).0;
                exits.push((label.clone(), [text as u64].into(), Some(next)));
            }
        }
        Ok(is_final.then(|| Violations::zero(1)))
    })?;
    let spelled = folded.product(&spelling.compact(), limits)?.compact();
    let steps = |(state, has_entered): (StateId, bool)| {
        Vec::from_iter(spelled.arcs(state).iter().flat_map(|arc| {
            let text = texts[arc.marks[0] as usize].as_bytes();
            folded.tracks_of(&arc.label).map(move |track| {
                let is_later = track == Track::Second || (track == Track::Outside && has_entered);
                (
                    (text, if is_later { LATER } else { 0 }),
                    (arc.target, has_entered || track != Track::Outside),
                )
            })
        }))
    };
    let bytes = printed(
        &[((&[][..], 0), (StateId::INITIAL, false))],
        steps,
        |(state, _)| spelled.is_final(state),
        limits,
    )?;
    // A form can be folded in several ways, so more strings than forms may have to be listed.
    let mut wanted = limit.saturating_add(1);
    loop {
        let listing = bytes.list_as(wanted, limits, |string| {
            let (earlier, later): (Vec<_>, Vec<_>) =
                string.iter().map(|byte| byte[0]).partition(|&byte| byte < LATER);
            (text_of(speller, earlier.into_iter().chain(later)), string.len())
        })?;
        let forms = sorted(listing.items);
        if forms.len() > limit || !listing.is_cut {
            return Ok(Listing::cut(forms, limit));
        }
        limits.check_results(wanted, "ways to make these copies")?;
        wanted = wanted.saturating_mul(4);
    }
}

/// The candidates that print as `form`, in a tableau or elsewhere; or else, unless `is_exact`, that
/// sound like it.
pub(crate) fn matching(
    grammar: &Grammar,
    candidates: &Automaton,
    form: &str,
    is_exact: bool,
) -> Result<Automaton> {
    first_matching(grammar, candidates, form, if is_exact { &[false] } else { &[false, true] })
}

/// The candidates that sound like `form`.
pub(super) fn heard(grammar: &Grammar, candidates: &Automaton, form: &str) -> Result<Automaton> {
    first_matching(grammar, candidates, form, &[true])
}

/// Tries to take `form` as heard or not, in the order of `as_heard`, until some candidate has it.
fn first_matching(
    grammar: &Grammar,
    candidates: &Automaton,
    form: &str,
    as_heard: &[bool],
) -> Result<Automaton> {
    let (compiled, alphabet, nothing) = (&grammar.compiled, grammar.alphabet(), "∅");
    let is_nothing =
        form == nothing && !compiled.speller.pieces().iter().any(|piece| piece == nothing);
    let form = if is_nothing { "" } else { form };
    let spellers = [&compiled.speller].into_iter().chain(&compiled.annotator);
    let walks = Vec::from_iter(spellers.map(|speller| Walk::new(grammar, speller, candidates)));
    let heard = form.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(form);
    // Where the grammar prints no such sign, the user's cannot tell candidates apart.
    let is_idle = |sign: char| {
        let mut pieces = walks.iter().flat_map(|walk| walk.speller.pieces());
        MORPHEME_SIGNS.contains(sign) && !pieces.any(|piece| piece.contains(sign))
    };
    let joined = heard.replace(is_idle, "");
    let heard = if joined.is_empty() { heard } else { &joined };
    let is_in_segment = |sign: char| alphabet.segments.iter().any(|segment| segment.contains(sign));
    let mut unheard = PUNCTUATION.replace(|sign| heard.contains(sign) || is_in_segment(sign), "");
    unheard.extend(alphabet.boundary.filter(|_| !heard.contains('#')).map(|_| '#'));
    // Between the words of a phrase, a space is as good as `#`.
    let (heard, unheard) = match alphabet.boundary.is_some()
        && !compiled.speller.pieces().iter().any(|piece| piece.contains(' '))
        && heard.contains(' ')
    {
        true => (heard.replace(' ', "#"), unheard.replace('#', "")),
        false => (heard.to_owned(), unheard),
    };
    for &is_heard in as_heard {
        for walk in &walks {
            let found = if is_heard {
                matching_except(walk, &heard, &unheard)?
            } else {
                matching_except(walk, form, "")?
            };
            if !found.is_empty() {
                return Ok(found);
            }
        }
    }
    Ok(Automaton::new(0))
}

/// The candidates that print as `form` once the characters of `unheard` are left out.
fn matching_except(walk: &Walk<'_>, form: &str, unheard: &str) -> Result<Automaton> {
    let tells_g_apart = ['g', 'ɡ']
        .map(|g| walk.grammar.alphabet().segments.iter().any(|segment| segment.contains(g)))
        == [true; 2];
    let one_g = |c| if c == 'ɡ' && !tells_g_apart { 'g' } else { c };
    let heard =
        |text: &str| String::from_iter(text.nfd().filter(|&c| !unheard.contains(c)).map(one_g));
    let (form, pieces) =
        (heard(form), Vec::from_iter(walk.speller.pieces().iter().map(|piece| heard(piece))));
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

#[cfg(test)]
mod tests {
    use crate::Grammar;

    #[test]
    fn signs_between_morphemes_count_only_where_they_are_printed() {
        let text =
            "segments t a\nuse syllables\nuse morphemes\ngen = (same | seg:0)*\nranking Onset\n";
        let best = |text: &str, form: &str| {
            let named = Grammar::new(text).unwrap().derive_form("tat-a", form).ok()?;
            Some(named.winners().forms(9).unwrap().items.join(" "))
        };
        for form in ["tat-a", "ta.t-a", "[tat+a]", "{tat}=a", "tat–a", "t<a>ta"] {
            assert_eq!(best(text, form).as_deref(), Some("ta.ta"), "{form}");
        }
        assert_eq!(best(text, "tat.-a").as_deref(), Some("tat.a"));
        assert_eq!(best(text, "-"), None);
        let shown = format!("{text}show \"-◌\" for [affix morpheme-start]\n");
        assert_eq!(best(&shown, "tat-a").as_deref(), Some("ta.t-a"));
        assert_eq!(best(&shown, "ta-ta"), None);
    }
}
