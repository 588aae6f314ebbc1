//! A winner's output, written as an input is typed: what it hands on to the next evaluation.

use crate::Grammar;
use crate::automata::Symbol;
use crate::grammar::Kept;
use crate::grammar::alphabet::{INPUT, OUTPUT, bond, edge, link, morpheme};
use crate::grammar::notation::Effect;

#[derive(Default)]
struct Morpheme {
    /// None until a position of the input says so: what is inserted first joins what follows.
    kind: Option<u16>,
    /// Its segments and floating autosegments.
    symbols: Vec<String>,
    has_segment: bool,
}

/// The segments of `candidate` with their kept values, lines and morphemes. An inserted segment
/// joins the morpheme before it.
pub(super) fn next_input(grammar: &Grammar, candidate: &[Symbol]) -> String {
    let alphabet = grammar.alphabet();
    let words = candidate.split(|symbol| Some(symbol[INPUT]) == alphabet.boundary);
    let words = words.map(|word| written(&morphemes(grammar, word), alphabet.morphemes.is_some()));
    Vec::from_iter(words.filter(|word| !word.is_empty())).join("#")
}

fn morphemes(grammar: &Grammar, word: &[Symbol]) -> Vec<Morpheme> {
    let alphabet = grammar.alphabet();
    let (mut all, mut current) = (Vec::new(), Morpheme::default());
    for (at, symbol) in word.iter().enumerate() {
        let is_autosegment =
            [INPUT, OUTPUT].iter().any(|&side| alphabet.autosegments.contains(symbol[side].into()));
        let own = alphabet.morphemes.map(|place| (symbol[place], symbol[place + 1]));
        if let Some((kind, edge)) = own.filter(|&(kind, _)| kind != 0 && !is_autosegment) {
            if current.kind.is_some_and(|earlier| earlier != kind || edge::is_first(edge)) {
                all.push(std::mem::take(&mut current));
            }
            current.kind = Some(kind);
        }
        let is_fusing = alphabet.bonds.is_some_and(|place| symbol[place] == bond::FUSING);
        let is_floating = alphabet.links.is_some_and(|place| symbol[place] == link::FLOATING);
        let mut text = alphabet.segments[usize::from(symbol[OUTPUT])].clone();
        if symbol[OUTPUT] == 0 || is_fusing || (is_autosegment && !is_floating) {
            continue;
        }
        let values = Vec::from_iter(kept_values(grammar, symbol).chain(lines(grammar, word, at)));
        if !values.is_empty() {
            text += &format!("[{}]", values.join(" "));
        }
        current.symbols.push(text);
        current.has_segment |= !is_autosegment;
    }
    all.push(current);
    all
}

fn kept_values<'a>(grammar: &'a Grammar, symbol: &'a Symbol) -> impl Iterator<Item = &'a str> {
    grammar.compiled.kept.iter().filter_map(|Kept { output, input, over }| {
        let own = Some(symbol[*output]).filter(|&value| value > 1 && over.contains(symbol))?;
        let is_own = |effect: &Effect| matches!(*effect, Effect::Value { place, value } if (place, value) == (*input, own));
        grammar.compiled.notation.named.iter().find(|(_, effect)| is_own(effect)).map(|(name, _)| &**name)
    })
}

/// The autosegments of the segment at `at`, with `=` for one that an earlier segment has too.
fn lines<'a>(grammar: &'a Grammar, word: &[Symbol], at: usize) -> Vec<&'a str> {
    let alphabet = grammar.alphabet();
    let Some(place) = alphabet.links.filter(|&place| word[at][place] >= link::BEARS) else {
        return Vec::new();
    };
    let name = |symbol: &Symbol| alphabet.segments[usize::from(symbol[OUTPUT])].as_str();
    let opening = word[..at].last().filter(|before| before[place] == link::OPENING);
    let after = word[at + 1..].iter().filter(|after| after[OUTPUT] != 0);
    let stacked = after.take_while(|after| after[place] == link::STACKED).map(name);
    [opening.map_or("=", name)].into_iter().chain(stacked).collect()
}

fn written(morphemes: &[Morpheme], has_morphemes: bool) -> String {
    let spaced = |morpheme: &Morpheme| morpheme.symbols.join(" ");
    if !has_morphemes || morphemes.iter().all(|morpheme| !morpheme.has_segment) {
        return Vec::from_iter(morphemes.iter().filter(|own| !own.symbols.is_empty()).map(spaced))
            .join(" ");
    }
    let is_root = |morpheme: &Morpheme| morpheme.kind != Some(morpheme::AFFIX);
    let left = Vec::from_iter(morphemes.iter().filter(|morpheme| !morpheme.symbols.is_empty()));
    // Empty braces keep an affix from being taken for the root that was deleted.
    let lost_root = (!left.iter().any(|morpheme| is_root(morpheme))).then(|| "{}".to_owned());
    let each = left
        .iter()
        .map(|own| if is_root(own) { format!("{{{}}}", spaced(own)) } else { spaced(own) });
    Vec::from_iter(lost_root.into_iter().chain(each)).join("-")
}
