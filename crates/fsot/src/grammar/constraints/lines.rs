//! The association lines that a step must leave as they are.
//!
//! A line that is drawn or erased can move an autosegment along the string, so the positions of a
//! match do not tell which lines may change. A line belongs to its segment, and to a stacked
//! autosegment that draws it.

use super::locus::mark;
use crate::automata::Label;
use crate::automata::regex::Marker::{DomainEnd, End, Start};
use crate::automata::regex::Regex;
use crate::grammar::alphabet::{Alphabet, INPUT, OUTPUT, line, link};

pub(super) struct Lines {
    /// The strings with a point before a position whose lines are not those of the input.
    changed: Regex,
    all: Label,
}

impl Lines {
    /// None if the grammar has no autosegments.
    pub(super) fn new(alphabet: &Alphabet) -> Option<Self> {
        let (links, set) = (alphabet.links?, Regex::set);
        let (autosegments, rest) = (alphabet.autosegmental(), || set(alphabet.all.clone()).star());
        let segments = alphabet.select(OUTPUT, alphabet.ordinary.iter());
        let linked = segments.difference(&alphabet.select(links, [link::UNLINKED]));
        let to_latest = |lines| alphabet.select(links + 1, [line::counted(line::TO_LATEST, lines)]);
        let stacked = alphabet.select(links, [link::STACKED]);
        let then = |next: Label| {
            let deleted = autosegments.intersection(&alphabet.deletions());
            Regex::sequence([set(deleted).star(), set(next)])
        };
        let with_lines = |lines: usize| {
            Regex::sequence([
                set(linked.intersection(&to_latest(lines))),
                then(stacked.intersection(&to_latest(1))).repeat(lines - 1, Some(lines - 1)),
                rest().difference(Regex::sequence([then(stacked.clone()), rest()])),
            ])
        };
        let lineless =
            segments.difference(&linked).intersection(&alphabet.select(links + 1, [0_u16]));
        let mut as_before = vec![Regex::sequence([set(lineless), rest()])];
        as_before.extend((1..=line::MAX_COUNTED.into()).map(with_lines));
        let starting = |first: Label| Regex::sequence([set(first), rest()]);
        let unlike_before = Regex::union([
            starting(segments.clone()).difference(Regex::union(as_before)),
            starting(stacked.difference(&to_latest(1))),
        ]);
        let after_inserted = Regex::sequence([
            rest(),
            set(autosegments.intersection(&alphabet.select(INPUT, [0_u16]))),
            set(alphabet.all.difference(&autosegments)).star(),
            mark(DomainEnd),
            starting(linked.clone()),
        ]);
        let changed = Regex::sequence([rest(), mark(DomainEnd), unlike_before]);
        Some(Self { changed: Regex::union([changed, after_inserted]), all: alphabet.all.clone() })
    }

    /// Those of `strings` in which no line changes.
    pub(super) fn all_kept(&self, strings: Regex) -> Regex {
        strings.difference(self.changed.clone().replacing(DomainEnd, None))
    }

    /// Those of `matches` in which only the lines of the match's `free` positions change.
    pub(super) fn kept_outside(&self, matches: Regex, free: &Label) -> Regex {
        let any = Regex::set(self.all.clone());
        let rest = || any.clone().star();
        let [start, end, point] = [Start, End, DomainEnd].map(mark);
        let at = |next: Regex| Regex::sequence([rest(), point.clone(), next, rest()]);
        let with = |[before, inside, after]: [Regex; 3]| {
            Regex::sequence([before, start.clone(), inside, end.clone(), after])
        };
        let outside = Regex::union([
            with([at(any.clone()), rest(), rest()]),
            with([rest(), at(Regex::set(self.all.difference(free))), rest()]),
            with([rest(), rest(), at(any.clone())]),
        ]);
        let changed = self.changed.clone().ignoring(Label::default(), &[Start, End]);
        matches.difference(changed.intersection(outside).replacing(DomainEnd, None))
    }
}
