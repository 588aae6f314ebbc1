//! Reading an input that may have marks, morphemes, words and autosegments.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Input;
use super::morphemes::{self, Brackets, Morpheme};
use crate::Grammar;
use crate::base::text::excerpt;
use crate::grammar::alphabet::{Alphabet, INPUT, line};
use crate::grammar::notation::{Effect, Mark};

/// The cause and the remedy.
pub(super) type Fault = (String, String);

const REDUPLICANT: &str = "RED";
const SIGNS: &str = "-+={}<>";

struct Reader<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    input: Input,
    /// Those that have ended.
    morphemes: Vec<Morpheme>,
    current: Morpheme,
    /// Where the current morpheme, or its current allomorph, starts among the segments.
    start: usize,
    /// Marks that stand before their segment, which has not come yet.
    waiting: Vec<&'a Mark>,
}

/// Reads `whole_words`, or else affixes, which need no root and no segments.
pub(super) fn read(grammar: &Grammar, text: &str, whole_words: bool) -> Result<Input, Fault> {
    let mut reader = Reader {
        grammar,
        alphabet: grammar.alphabet(),
        input: Input::default(),
        morphemes: Vec::new(),
        current: Morpheme::default(),
        start: 0,
        waiting: Vec::new(),
    };
    reader.read(text)?;
    reader.finish(whole_words)
}

pub(super) fn without_segments() -> Fault {
    ("it has no segments".to_owned(), "an input needs at least one".to_owned())
}

impl<'a> Reader<'a> {
    fn read(&mut self, text: &str) -> Result<(), Fault> {
        let notation = &self.grammar.compiled.notation;
        let (text, accents) = self.without_accents(text);
        let (mut accents, mut at) = (accents.into_iter().peekable(), 0);
        loop {
            while let Some((_, mark)) = accents.next_if(|&(offset, _)| offset <= at) {
                self.apply(&mark.effects, &mark.text)?;
            }
            let rest = &text[at..];
            let Some(first) = rest.chars().next() else { break };
            if self.is_at_reduplicant(rest) {
                self.current.is_reduplicant = true;
                at += REDUPLICANT.len();
                continue;
            }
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
                None if self.alphabet.morphemes.is_some() && SIGNS.contains(first) => {
                    self.add_sign(rest)?
                }
                None if first == ',' && self.is_in_braces() => {
                    self.end_form();
                    1
                }
                None if first == '∅' && self.is_in_braces() => first.len_utf8(),
                None => return Err(self.unknown(&text, at)),
            };
        }
        Ok(())
    }

    fn is_at_reduplicant(&self, rest: &str) -> bool {
        let ends_morpheme = |after: &str| {
            after.chars().next().is_none_or(|sign| SIGNS.contains(sign) || " #,".contains(sign))
        };
        self.alphabet.copied.is_some()
            && !self.current.is_reduplicant
            && self.start == self.input.segments.len()
            && rest.strip_prefix(REDUPLICANT).is_some_and(ends_morpheme)
    }

    fn is_in_braces(&self) -> bool {
        matches!(self.current.brackets, Brackets::Braces | Brackets::DoubleBraces)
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
        if Some(segment) == self.alphabet.boundary {
            return self.add_boundary(segment);
        }
        self.input.segments.push(self.alphabet.valueless_input(segment));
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
        let is_after_boundary = self
            .input
            .segments
            .last()
            .is_some_and(|last| Some(last[INPUT]) == self.alphabet.boundary);
        let Input { segments, autosegments, lines, .. } = &mut self.input;
        let Some((segment, lines)) =
            segments.last_mut().zip(lines.last_mut()).filter(|_| !is_after_boundary)
        else {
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

    fn end_form(&mut self) {
        let end = self.input.segments.len();
        self.current.forms.push(std::mem::replace(&mut self.start, end)..end);
    }

    /// Ends the current morpheme, and starts one in these brackets.
    fn end_morpheme(&mut self, brackets: Brackets) {
        self.end_form();
        let end = self.input.autosegments.len();
        self.current.autosegments.end = end;
        let next = Morpheme { brackets, autosegments: end..end, ..Morpheme::default() };
        self.morphemes.push(std::mem::replace(&mut self.current, next));
    }

    /// Reads a sign that stands between morphemes, and returns its length.
    fn add_sign(&mut self, text: &str) -> Result<usize, Fault> {
        let (brackets, length) = match (self.current.brackets, &text[..1]) {
            (Brackets::None, _) if text.starts_with("{{") => (Brackets::DoubleBraces, 2),
            (Brackets::DoubleBraces, _) if text.starts_with("}}") => (Brackets::None, 2),
            (Brackets::None, "{") => (Brackets::Braces, 1),
            (Brackets::None, "<") => (Brackets::Angles, 1),
            (Brackets::Braces, "}")
            | (Brackets::Angles, ">")
            | (Brackets::None, "-" | "+" | "=") => (Brackets::None, 1),
            (_, sign) => {
                return Err((format!("`{sign}` is out of place"), morphemes::HINT.to_owned()));
            }
        };
        self.end_morpheme(brackets);
        Ok(length)
    }

    fn add_boundary(&mut self, boundary: u16) -> Result<(), Fault> {
        if self.current.brackets != Brackets::None {
            return Err((
                "`#` is out of place".to_owned(),
                "close the bracket before the word ends".to_owned(),
            ));
        }
        self.end_morpheme(Brackets::Boundary);
        self.input.segments.push(self.alphabet.bare_input(boundary));
        self.input.lines.push(Vec::new());
        self.end_morpheme(Brackets::None);
        Ok(())
    }

    fn finish(mut self, whole_words: bool) -> Result<Input, Fault> {
        if let Some(mark) = self.waiting.first() {
            return Err((
                format!("`{}` has no segment after it to go on", mark.text),
                "put it before its segment".to_owned(),
            ));
        }
        if self.current.brackets != Brackets::None {
            let bracket = if self.is_in_braces() { '{' } else { '<' };
            return Err((format!("`{bracket}` is never closed"), morphemes::HINT.to_owned()));
        }
        if self.input.segments.is_empty() && whole_words && !self.grammar.is_pass {
            return Err(without_segments());
        }
        let is_counted =
            || self.grammar.ranking().pools().iter().flatten().any(|name| name == "Max-Line");
        if self.input.lines.iter().any(|lines| lines.len() > line::MAX_COUNTED.into())
            && is_counted()
        {
            let cause =
                format!("`Max-Line` counts at most {} lines on one segment", line::MAX_COUNTED);
            return Err((
                cause,
                "put the others on another segment, or leave them floating".to_owned(),
            ));
        }
        let is_full = |lines: &Vec<usize>| lines.len() >= line::MAX_COUNTED.into();
        if self.grammar.compiled.steps.is_some() && self.input.lines.iter().any(is_full) {
            let cause = format!(
                "steps keep track of at most {} lines on one segment",
                line::MAX_COUNTED - 1
            );
            return Err((cause, "rank *Contour higher, or leave the others floating".to_owned()));
        }
        self.input.segments.iter_mut().for_each(|symbol| self.alphabet.start_kept(symbol));
        if let Some(place) = self.alphabet.morphemes {
            self.end_morpheme(Brackets::None);
            morphemes::label(&mut self.input, &self.morphemes, place, whole_words)?;
        }
        Ok(self.input)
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
        let (rest, lacks) = (&text[start..], |part: &str| format!("add `use {part}`"));
        let hint = match &text[start..end] {
            "\t" => "give one input a line, with no other columns".to_owned(),
            "-" | "+" | "{" | "<" if self.alphabet.morphemes.is_none() => {
                "for inputs with morphemes, add `use morphemes`".to_owned()
            }
            "#" => format!("for inputs of several words, {}", lacks("phrases")),
            _ if rest.starts_with(REDUPLICANT) => match self.alphabet.copied {
                Some(_) => {
                    "RED is a morpheme by itself: write RED-tagtag, tagtag-RED or <RED>tagtag"
                        .to_owned()
                }
                None => format!("for a reduplicant, {}", lacks("reduplication")),
            },
            _ if rest.starts_with("TRUNC") || rest.starts_with(['(', ')', '~']) => {
                match self.alphabet.base_tiers {
                    Some(_) => {
                        "write (fihim)-na for a stem with a base, or læɹi-TRUNC for a truncation"
                            .to_owned()
                    }
                    None => format!("for a word with a base, {}", lacks("paradigms")),
                }
            }
            "," if self.alphabet.morphemes.is_some() => {
                "list allomorphs in braces, as in so-{i,ka}".to_owned()
            }
            "." => "inputs have no syllable boundaries: leave them out".to_owned(),
            _ => self.with_other_length_mark(text, start).unwrap_or_else(|| {
                format!("the segments are {}", excerpt(&self.grammar.segments().join(" ")))
            }),
        };
        (format!("`{}` is not a segment", symbol.replace('\t', "⇥")), hint)
    }

    /// The remedy for a colon at `at` in place of the length mark of a segment, or the reverse.
    fn with_other_length_mark(&self, text: &str, at: usize) -> Option<String> {
        let (mark, name) = match text[at..].chars().next()? {
            ':' => ('ː', "the IPA's length mark"),
            'ː' => (':', "a colon, as it is declared"),
            _ => return None,
        };
        let typed = format!("{}{mark}", &text[..at]);
        let segments = self.grammar.segments().into_iter();
        let meant = segments
            .filter(|segment| typed.ends_with(&String::from_iter(segment.nfd())))
            .max_by_key(|segment| segment.len())?;
        Some(format!("if `{meant}` is meant, type it with {name}"))
    }
}
