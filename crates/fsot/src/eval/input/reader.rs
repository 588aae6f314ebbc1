//! Reading an input that may have marks, morphemes and autosegments.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Input;
use crate::Grammar;
use crate::base::text::excerpt;
use crate::grammar::alphabet::{Alphabet, edge, morpheme};
use crate::grammar::notation::{Effect, Mark};

/// The cause and the remedy.
type Fault = (String, String);

#[derive(Default)]
struct Morpheme {
    /// Where it starts among the segments and among the autosegments.
    start: (usize, usize),
    /// `{` for a root, `<` for a free affix.
    bracket: Option<char>,
}

struct Reader<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    input: Input,
    morphemes: Vec<Morpheme>,
    /// Marks that stand before their segment, which has not come yet.
    waiting: Vec<&'a Mark>,
    open: Option<char>,
}

pub(super) fn read(grammar: &Grammar, text: &str) -> Result<Input, Fault> {
    let (alphabet, input, morphemes) =
        (grammar.alphabet(), Input::default(), vec![Morpheme::default()]);
    Reader { grammar, alphabet, input, morphemes, waiting: Vec::new(), open: None }.read(text)
}

impl<'a> Reader<'a> {
    fn read(mut self, text: &str) -> Result<Input, Fault> {
        let notation = &self.grammar.compiled.notation;
        let (text, accents) = self.without_accents(text);
        let (mut accents, mut at) = (accents.into_iter().peekable(), 0);
        loop {
            while let Some((_, mark)) = accents.next_if(|&(offset, _)| offset <= at) {
                self.apply(&mark.effects, &mark.text)?;
            }
            let rest = &text[at..];
            let Some(first) = rest.chars().next() else { break };
            at += match notation.decomposed.longest(rest.as_bytes()) {
                Some((token, length)) => {
                    match usize::from(token)
                        .checked_sub(self.alphabet.segments.len())
                        .map(|mark| &notation.marks[mark])
                    {
                        Some(mark) if mark.before.is_some() => self.waiting.push(mark),
                        Some(mark) => self.apply(&mark.effects, &mark.text)?,
                        None => self.add_segment(token)?,
                    }
                    length
                }
                None if first == ' ' => 1,
                None if first == '[' && !notation.named.is_empty() && rest.contains(']') => {
                    self.add_values(rest)?
                }
                None if self.alphabet.morphemes.is_some() && "-+={}<>".contains(first) => {
                    self.add_boundary(first)?;
                    1
                }
                None => return Err(self.unknown(&text, at)),
            };
        }
        self.finish()
    }

    /// The decomposed text without the marks that are accents, and where they stood. An accent
    /// can stand inside a segment, as in `áː`.
    fn without_accents(&self, text: &str) -> (String, Vec<(usize, &'a Mark)>) {
        let is_in_segment = |c: char| {
            self.alphabet.segments.iter().any(|segment| segment.nfd().any(|part| part == c))
        };
        let is_accent = |mark: &Mark, c: char| {
            mark.before.is_none() && mark.text.chars().eq([c]) && !is_in_segment(c)
        };
        let (mut plain, mut accents) = (String::new(), Vec::new());
        for c in text.nfd() {
            match self
                .grammar
                .compiled
                .notation
                .marks
                .iter()
                .find(|mark| is_combining_mark(c) && is_accent(mark, c))
            {
                Some(mark) => accents.push((plain.len(), mark)),
                None => plain.push(c),
            }
        }
        (plain, accents)
    }

    fn add_segment(&mut self, segment: u16) -> Result<(), Fault> {
        if self.alphabet.autosegments.contains(segment.into()) {
            self.input.autosegments.push(self.alphabet.bare_input(segment));
            return Ok(());
        }
        self.input.segments.push(self.alphabet.bare_input(segment));
        self.input.lines.push(Vec::new());
        let is_due = |mark: &mut &Mark| {
            mark.before.as_ref().is_some_and(|class| class.contains(segment.into()))
        };
        Vec::from_iter(self.waiting.extract_if(.., is_due))
            .into_iter()
            .try_for_each(|mark| self.apply(&mark.effects, &mark.text))
    }

    /// Reads `[value value]`, and returns its length.
    fn add_values(&mut self, text: &str) -> Result<usize, Fault> {
        let (named, inside) = (
            &self.grammar.compiled.notation.named,
            text[1..].split(']').next().unwrap_or_default(),
        );
        for name in inside.split([' ', ',']).filter(|name| !name.is_empty()) {
            let known = || {
                format!(
                    "square brackets can hold {}",
                    Vec::from_iter(named.keys().cloned()).join(", ")
                )
            };
            let effect = named
                .get(name)
                .ok_or_else(|| (format!("an input cannot have `{}`", excerpt(name)), known()))?;
            self.apply(&[*effect], name)?;
        }
        Ok(inside.len() + 2)
    }

    fn apply(&mut self, effects: &[Effect], typed: &str) -> Result<(), Fault> {
        let Input { segments, autosegments, lines, .. } = &mut self.input;
        let Some((segment, lines)) = segments.last_mut().zip(lines.last_mut()) else {
            return Err((
                format!("`{typed}` has no segment before it"),
                "put it after its segment".to_owned(),
            ));
        };
        for effect in effects {
            match *effect {
                Effect::Value { place, value } if [0, value].contains(&segment[place]) => {
                    segment.0[place] = value
                }
                Effect::Value { place, .. } => {
                    let cause = format!(
                        "a segment has two values on the tier `{}`",
                        self.alphabet.tier(place).name
                    );
                    return Err((cause, "remove one".to_owned()));
                }
                Effect::Link(symbol) => {
                    lines.push(autosegments.len());
                    autosegments.push(self.alphabet.bare_input(symbol));
                }
                Effect::Share if autosegments.is_empty() => {
                    return Err((
                        "`[=]` has no autosegment before it to share".to_owned(),
                        "name the autosegment".to_owned(),
                    ));
                }
                Effect::Share => lines.push(autosegments.len() - 1),
            }
        }
        Ok(())
    }

    fn add_boundary(&mut self, sign: char) -> Result<(), Fault> {
        self.open = match (self.open, sign) {
            (None, '{' | '<') => Some(sign),
            (Some('{'), '}') | (Some('<'), '>') | (None, '-' | '+' | '=') => None,
            _ => return Err((format!("`{sign}` is out of place"), MORPHEME_HINT.to_owned())),
        };
        self.morphemes.push(Morpheme {
            start: (self.input.segments.len(), self.input.autosegments.len()),
            bracket: self.open,
        });
        Ok(())
    }

    fn finish(mut self) -> Result<Input, Fault> {
        if let Some(mark) = self.waiting.first() {
            return Err((
                format!("`{}` has no segment after it to go on", mark.text),
                "put it before its segment".to_owned(),
            ));
        }
        if let Some(bracket) = self.open {
            return Err((format!("`{bracket}` is never closed"), MORPHEME_HINT.to_owned()));
        }
        if self.input.segments.is_empty() {
            return Err((
                "it has no segments".to_owned(),
                "an input needs at least one".to_owned(),
            ));
        }
        if let Some(place) = self.alphabet.morphemes {
            self.label_morphemes(place)?;
        }
        Ok(self.input)
    }

    fn label_morphemes(&mut self, place: usize) -> Result<(), Fault> {
        let input = &mut self.input;
        let ends = self
            .morphemes
            .iter()
            .skip(1)
            .map(|next| next.start)
            .chain([(input.segments.len(), input.autosegments.len())]);
        let mut needs_root = self.morphemes.iter().all(|morpheme| morpheme.bracket != Some('{'));
        let mut free = Vec::new();
        for (Morpheme { start, bracket }, end) in self.morphemes.iter().zip(ends) {
            let (segments, autosegments) = (start.0..end.0, start.1..end.1);
            let is_root = *bracket == Some('{')
                || (bracket.is_none() && !segments.is_empty() && std::mem::take(&mut needs_root));
            let kind = if is_root { morpheme::ROOT } else { morpheme::AFFIX };
            for at in segments.clone() {
                let edges = [[edge::INNER, edge::LAST], [edge::FIRST, edge::ONLY]];
                input.segments[at].0[place..place + 2].copy_from_slice(&[
                    kind,
                    edges[usize::from(at == start.0)][usize::from(at + 1 == end.0)],
                ]);
            }
            input.autosegments[autosegments].iter_mut().for_each(|symbol| {
                symbol.0[place..place + 2].copy_from_slice(&[kind, edge::INNER])
            });
            free.extend((*bracket == Some('<')).then_some(segments));
        }
        match &free[..] {
            [] => {}
            [affix] if input.autosegments.is_empty() => {
                input.free = input.segments.drain(affix.clone()).collect()
            }
            _ => {
                return Err((
                    "only one affix can be free, and only without autosegments".to_owned(),
                    "fix the place of the others".to_owned(),
                ));
            }
        }
        Ok(())
    }

    fn unknown(&self, text: &str, at: usize) -> Fault {
        let is_letter = |c: char| !is_combining_mark(c);
        let start = if text[at..].starts_with(is_letter) {
            at
        } else {
            text[..at].rfind(is_letter).unwrap_or(at)
        };
        let end = text[start..]
            .char_indices()
            .skip(1)
            .find(|&(_, c)| is_letter(c))
            .map_or(text.len(), |(length, _)| start + length);
        // Where spaces separate the segments, the whole word is what was meant.
        let word = [
            text[..start].rsplit(' ').next().unwrap_or_default(),
            text[start..].split(' ').next().unwrap_or_default(),
        ]
        .concat();
        let symbol: String =
            if text.contains(' ') && word.chars().count() <= 4 { &word } else { &text[start..end] }
                .nfc()
                .collect();
        let hint = match &text[start..end] {
            "\t" => "give one input a line, with no other columns".to_owned(),
            "-" | "+" | "{" | "<" if self.alphabet.morphemes.is_none() => {
                "for inputs with morphemes, add `use morphemes`".to_owned()
            }
            "." => "inputs have no syllable boundaries: leave them out".to_owned(),
            _ => format!("the segments are {}", excerpt(&self.grammar.segments().join(" "))),
        };
        (format!("`{}` is not a segment", symbol.replace('\t', "⇥")), hint)
    }
}

const MORPHEME_HINT: &str =
    "write kala-ssa, re-{do}-ing with the root in braces, or <um>sulat for a free affix";
