//! Which stratum evaluates which part of an input, such as `[[ta]Stem i]Word`.
//!
//! What stands in a bracket joins at that bracket's stratum. An innermost bracket starts at the
//! first stratum, and every part goes by itself through the strata below the bracket around it.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::base::limits::within;
use crate::base::text::excerpt;
use crate::{Error, ErrorKind, Grammar, Result};

/// One stratum's work on one part of the input.
pub(super) struct Task {
    pub(super) level: usize,
    /// Its input: typed text, and with `None` the results of earlier tasks, the latest last.
    parts: Vec<Option<String>>,
}

#[derive(Default)]
struct Bracket {
    level: usize,
    parts: Vec<Option<String>>,
    inner: Vec<Bracket>,
}

/// The tasks for a tidy input, each after those whose results it takes.
pub(super) fn tasks(grammar: &Grammar, input: &str) -> Result<Vec<Task>> {
    let (mut whole, mut tasks) = (Reader::new(grammar, input).read()?, Vec::new());
    if whole.parts == [None] {
        whole = whole.inner.swap_remove(0);
    }
    whole.add_tasks(grammar.strata().len().max(1) - 1, &mut tasks);
    Ok(tasks)
}

impl Task {
    /// Its input, with the last of the `results` in it, which it takes.
    pub(super) fn input(&self, results: &mut Vec<Arc<str>>, grammar: &Grammar) -> Arc<str> {
        let wanted = self.parts.iter().filter(|part| part.is_none()).count();
        let taken = results.split_off(results.len() - wanted);
        let mut taken = taken.iter().map(|result| &**result);
        let parts = self.parts.iter().filter_map(|part| part.as_deref().or_else(|| taken.next()));
        let joint = if grammar.alphabet().morphemes.is_some() { "-" } else { " " };
        Vec::from_iter(parts.filter(|part| !part.is_empty())).join(joint).into()
    }
}

impl Bracket {
    /// Adds the tasks that take it through the stratum `last`.
    fn add_tasks(self, last: usize, tasks: &mut Vec<Task>) {
        let first = if self.inner.is_empty() { 0 } else { self.level };
        for inner in self.inner {
            let below = inner.level.max(self.level.saturating_sub(1));
            inner.add_tasks(below, tasks);
        }
        tasks.push(Task { level: first, parts: self.parts });
        tasks.extend((first + 1..=last).map(|level| Task { level, parts: vec![None] }));
    }
}

struct Reader<'a> {
    grammar: &'a Grammar,
    strata: Vec<&'a str>,
    input: &'a str,
}

impl<'a> Reader<'a> {
    fn new(grammar: &'a Grammar, input: &'a str) -> Self {
        Self { grammar, strata: grammar.strata(), input }
    }

    fn fault(&self, cause: &str) -> Error {
        let (first, last) = (self.strata.first(), self.strata.last());
        let hint = match first.zip(last) {
            Some((first, last)) => {
                format!("write an affix that joins at a later stratum as in [[ta]{first} i]{last}")
            }
            None => "an input needs at least one".to_owned(),
        };
        Error::new(ErrorKind::Input, format!("cannot read /{}/: {cause}", excerpt(self.input)))
            .with_hint(hint)
    }

    fn is_sign(&self, sign: u8) -> bool {
        !self.grammar.compiled.notation.decomposed.has_byte(sign)
    }

    fn read(&self) -> Result<Bracket> {
        let has_brackets = !self.strata.is_empty()
            && self.input.contains(['[', ']'])
            && self.is_sign(b'[')
            && self.is_sign(b']');
        let (mut open, mut current) = (Vec::<Bracket>::new(), Bracket::default());
        let (mut start, mut at) = (0, 0);
        while let Some(found) = self.input[at..].find(['[', ']']).filter(|_| has_brackets) {
            at += found;
            if let Some(length) = self.values_at(at) {
                at += length;
                continue;
            }
            self.add_text(&mut current, &self.input[start..at]);
            at += 1;
            if self.input[..at].ends_with('[') {
                open.push(std::mem::take(&mut current));
                within(open.len(), self.grammar.limits().depth(), "levels of nesting", "nesting")?;
            } else {
                let outer = open.pop().ok_or_else(|| self.fault("`]` closes nothing"))?;
                let label = self.label(&self.input[at..]);
                let closed =
                    self.closed(std::mem::replace(&mut current, outer), label.map(|own| own.0))?;
                at += label.map_or(0, |own| own.1);
                current.parts.push(None);
                current.inner.push(closed);
            }
            start = at;
        }
        if !open.is_empty() {
            return Err(self.fault("`[` is never closed"));
        }
        match start {
            0 => {
                current.parts.extend((!self.input.is_empty()).then(|| Some(self.input.to_owned())))
            }
            _ => self.add_text(&mut current, &self.input[start..]),
        }
        self.closed(current, None)
    }

    /// The length of the tier values in square brackets that start at `at`, if that is what they are.
    fn values_at(&self, at: usize) -> Option<usize> {
        let (inside, after) = self.input[at..].strip_prefix('[')?.split_once(']')?;
        let named = &self.grammar.compiled.notation.named;
        let mut names = inside.split([' ', ',']).filter(|name| !name.is_empty());
        let follows_segment = self.input[..at].ends_with(|c| !" [-+=#".contains(c));
        let are_known = names.all(|name| named.contains_key(&String::from_iter(name.nfd())));
        let is_misspelled = follows_segment && !inside.contains('[') && self.label(after).is_none();
        (!named.is_empty() && (are_known || is_misspelled)).then_some(inside.len() + 2)
    }

    /// The stratum that is named at the start of `text`, and the length of its name.
    fn label(&self, text: &str) -> Option<(usize, usize)> {
        let bare = text.strip_prefix('_').unwrap_or(text);
        let named = self.strata.iter().enumerate().filter(|(_, name)| bare.starts_with(**name));
        named
            .map(|(level, name)| (level, text.len() - bare.len() + name.len()))
            .max_by_key(|own| own.1)
    }

    /// A hyphen beside a bracket says no more than the bracket does.
    fn add_text(&self, bracket: &mut Bracket, text: &str) {
        let text = text.trim_matches(|c| c == ' ' || (c == '-' && self.is_sign(b'-')));
        bracket.parts.extend((!text.is_empty()).then(|| Some(text.to_owned())));
    }

    /// Without a label, a bracket is for the stratum after those inside it.
    fn closed(&self, bracket: Bracket, label: Option<usize>) -> Result<Bracket> {
        let inside = bracket.inner.iter().map(|inner| inner.level).max();
        if bracket.parts.is_empty() {
            return Err(self.fault(if self.input.is_empty() {
                "it has no segments"
            } else {
                "a bracket is empty"
            }));
        }
        if let Some((outer, inner)) = label.zip(inside).filter(|(outer, inner)| outer < inner) {
            let (outer, inner) = (self.strata[outer], self.strata[inner]);
            return Err(self.fault(&format!(
                "the stratum `{inner}` comes after `{outer}`, so its bracket goes outside"
            )));
        }
        let next = inside.map_or(0, |inside| (inside + 1).min(self.strata.len() - 1));
        Ok(Bracket { level: label.unwrap_or(next), ..bracket })
    }
}
