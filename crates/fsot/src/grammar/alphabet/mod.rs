//! The second stage: what a grammar declares, and so what its positions can be.
//!
//! A position is a symbol: the input segment, the output segment, then a value for each tier.
//! 0 means "none" in every place: no segment, or no value because that side has no segment.

pub(super) mod autosegments;
pub(super) mod bonds;
mod declare;
pub(super) mod features;
pub(crate) mod notation;
mod shapes;

use crate::automata::bits::Bits;
use crate::automata::{Label, Symbol};
use crate::syntax::quote;
pub(super) use declare::{Declarations, DeclaredTier, Namespace};

pub(crate) const INPUT: usize = 0;
pub(crate) const OUTPUT: usize = 1;
const FIRST_TIER: usize = 2;

/// Values of the input tier that says what kind of morpheme a segment is in.
pub(crate) mod morpheme {
    pub(crate) const NAMES: [&str; 2] = ["root", "affix"];
    pub(crate) const ROOT: u16 = 1;
    pub(crate) const AFFIX: u16 = 2;
}

/// Values of the input tier after it, for a segment's place in its morpheme.
pub(crate) mod edge {
    pub(crate) const NAMES: [&str; 4] = ["inner", "first", "last", "only"];
    pub(crate) const INNER: u16 = 1;
    pub(crate) const FIRST: u16 = 2;
    pub(crate) const LAST: u16 = 3;
    pub(crate) const ONLY: u16 = 4;

    pub(crate) fn of(is_first: bool, is_last: bool) -> u16 {
        [[INNER, LAST], [FIRST, ONLY]][usize::from(is_first)][usize::from(is_last)]
    }

    pub(crate) fn is_first(value: u16) -> bool {
        value == FIRST || value == ONLY
    }

    pub(crate) fn is_last(value: u16) -> bool {
        value == LAST || value == ONLY
    }
}

/// Values of the output tier that draws association lines: see [`autosegments`].
pub(crate) mod link {
    pub(crate) const NAMES: [&str; 4] = ["unlinked", "floating", "opening", "stacked"];
    pub(crate) const UNLINKED: u16 = 1;
    pub(crate) const FLOATING: u16 = 2;
    pub(crate) const OPENING: u16 = 3;
    pub(crate) const STACKED: u16 = 4;
    /// A segment linked to the first autosegment symbol; the other symbols follow.
    pub(crate) const BEARS: u16 = 5;
}

/// Values of the input tier after it, for the lines of the input.
pub(crate) mod line {
    pub(crate) const NAMES: [&str; 2] = ["prelinked", "underlying"];
    /// The two values repeat for each number of lines on a segment, up to this one.
    pub(crate) const MAX_COUNTED: u16 = 4;
    /// A segment with a line, but not to the latest autosegment.
    pub(crate) const ELSEWHERE: u16 = 1;
    /// The input links this position to the latest one of the other kind.
    pub(crate) const TO_LATEST: u16 = 2;

    /// One of the two values, for a segment that has this many lines.
    pub(crate) fn counted(value: u16, lines: usize) -> u16 {
        if value == 0 { 0 } else { value + 2 * (lines.clamp(1, MAX_COUNTED.into()) as u16 - 1) }
    }
}

/// Values of the input tier for a segment that corresponds other than one to one and in order:
/// see [`bonds`].
pub(crate) mod bond {
    pub(crate) const NAMES: [&str; 6] =
        ["fusing", "fused", "split-first", "split-second", "advanced", "delayed"];
    pub(crate) const FUSING: u16 = 1;
    pub(crate) const FUSED: u16 = 2;
    pub(crate) const SPLIT_FIRST: u16 = 3;
    pub(crate) const SPLIT_SECOND: u16 = 4;
    pub(crate) const ADVANCED: u16 = 5;
    pub(crate) const DELAYED: u16 = 6;
}

/// Values of the input tier for a position's part in correspondence with a base. The tier after
/// it holds the segment of the base that the position corresponds to.
pub(crate) mod role {
    pub(crate) const NAMES: [&str; 4] = ["base", "copy", "truncated", "derived"];
    /// In the base of a reduplicant.
    pub(crate) const BASE: u16 = 1;
    pub(crate) const COPY: u16 = 2;
    /// Anywhere in a truncated word.
    pub(crate) const TRUNCATED: u16 = 3;
    /// Anywhere in a word whose stem has a base.
    pub(crate) const DERIVED: u16 = 4;
}

#[derive(Debug)]
pub(crate) struct Tier {
    pub(crate) name: String,
    /// The names of the values from 1 on.
    pub(crate) values: Vec<String>,
    /// [`INPUT`] or [`OUTPUT`]: the segment that the value belongs to.
    pub(crate) side: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Alphabet {
    /// By number; the first is the empty text, for "none".
    pub(crate) segments: Vec<String>,
    pub(crate) ordinary: Bits,
    pub(crate) autosegments: Bits,
    tiers: Vec<Tier>,
    /// The place of the morpheme tier, which the edge tier follows.
    pub(crate) morphemes: Option<usize>,
    /// The place of the link tier, which the line tier follows.
    pub(crate) links: Option<usize>,
    /// The place of the bond tier.
    pub(crate) bonds: Option<usize>,
    /// The place of the role tier, which the tier of the base's segments follows.
    pub(crate) roles: Option<usize>,
    /// With reduplication: the place of the output tier that says that a segment is copied.
    pub(crate) copied: Option<usize>,
    /// With paradigms: the place of each declared tier, and that of the base's value on it.
    pub(crate) base_tiers: Option<Vec<(usize, usize)>>,
    /// With paradigms: the place of the output tier that gives an inserted segment its word's
    /// role, since an insertion has no input side.
    inserted: Option<usize>,
    /// With phrases: the number of the `#` between words, which is no ordinary segment.
    pub(crate) boundary: Option<u16>,
    /// The places of each kept tier, in the output and in the input.
    pub(crate) kept: Vec<(usize, usize)>,
    /// All the values of each place.
    domains: Vec<Bits>,
    /// Every position.
    pub(crate) all: Label,
}

impl Alphabet {
    /// Adds a tier and returns its place in a symbol.
    fn add_tier(&mut self, name: &str, values: &[impl AsRef<str>], side: usize) -> usize {
        let values = values.iter().map(|value| value.as_ref().to_owned()).collect();
        self.tiers.push(Tier { name: name.to_owned(), values, side });
        self.places() - 1
    }

    pub(crate) fn places(&self) -> usize {
        FIRST_TIER + self.tiers.len()
    }

    pub(crate) fn tiers(&self) -> impl Iterator<Item = (usize, &Tier)> {
        (FIRST_TIER..).zip(&self.tiers)
    }

    pub(crate) fn tier(&self, place: usize) -> &Tier {
        &self.tiers[place - FIRST_TIER]
    }

    /// The positions that have, in each given place, one of the given values.
    pub(crate) fn select_all(&self, wanted: impl IntoIterator<Item = (usize, Bits)>) -> Label {
        let mut places = self.domains.clone();
        for (place, values) in wanted {
            places[place] = values;
        }
        self.all.intersection(&Label::from_bits(places))
    }

    pub(crate) fn select(
        &self,
        place: usize,
        values: impl IntoIterator<Item = impl Into<usize>>,
    ) -> Label {
        self.select_all([(place, values.into_iter().map(Into::into).collect())])
    }

    /// The positions whose input is one of the first set and whose output is one of its `partners`.
    pub(crate) fn pairs(&self, partners: impl Fn(usize) -> Bits) -> Label {
        self.pairs_from(INPUT, partners)
    }

    /// The same with the first segment in another place: the base's.
    pub(crate) fn pairs_from(&self, place: usize, partners: impl Fn(usize) -> Bits) -> Label {
        let pair =
            |first| self.select_all([(place, Bits::from_iter([first])), (OUTPUT, partners(first))]);
        Label::union_of(&Vec::from_iter((1..self.segments.len()).map(pair)))
    }

    /// The positions that can stand between any two of an input's own.
    pub(crate) fn insertions(&self) -> Label {
        let places = self.roles.into_iter().flat_map(|roles| [roles, roles + 1]).chain([INPUT]);
        self.select_all(places.map(|place| (place, Bits::from_iter([0]))))
    }

    /// The positions with one of these roles, if the grammar has roles. 0 stands for none.
    pub(crate) fn in_role(&self, roles: impl IntoIterator<Item = u16> + Clone) -> Label {
        let own = self.roles.map(|place| self.select(place, roles.clone())).unwrap_or_default();
        let Some(inserted) = self.inserted else { return own };
        let of_word = self.select(inserted, roles.into_iter().filter(|&role| role != 0));
        own.intersection(&self.select(inserted, [0_u16])).union(&of_word)
    }

    /// The positions with one of these bonds, if the grammar has bonds.
    pub(crate) fn bonded(&self, bonds: impl IntoIterator<Item = u16>) -> Label {
        self.bonds.map(|place| self.select(place, bonds)).unwrap_or_default()
    }

    /// The position between two words, if the grammar has phrases.
    pub(crate) fn boundaries(&self) -> Label {
        self.select(INPUT, self.boundary)
    }

    /// The positions that hold only a segment of the base, which the output lacks.
    pub(crate) fn omissions(&self) -> Label {
        self.select_all([INPUT, OUTPUT].map(|side| (side, Bits::from_iter([0]))))
    }

    /// The positions that correspond to a base alone, and so are neither kept nor inserted.
    pub(crate) fn of_base_alone(&self) -> Label {
        let Some(roles) = self.roles else { return Label::default() };
        let with_base = self.select(roles + 1, self.ordinary.iter());
        let truncated = self.in_role([role::TRUNCATED]).intersection(&with_base);
        Label::union_of(&[self.in_role([role::COPY]), truncated, self.omissions()])
    }

    /// The positions that keep their input as it is and in its place, or take all of a base so.
    pub(crate) fn faithful(&self) -> Label {
        let itself = |segment| Bits::from_iter([segment]);
        let kept = self.pairs(itself).difference(&self.bonded(bond::FUSING..=bond::DELAYED));
        let Some(roles) = self.roles else { return kept };
        let uncopied = self
            .in_role([role::BASE])
            .intersection(&self.select_all(self.copied.map(|place| (place, itself(0)))));
        let taken = self.pairs_from(roles + 1, itself).intersection(&self.of_base_alone());
        let never_in_input = self.omissions().intersection(&self.in_role([role::DERIVED]));
        Label::union_of(&[kept.difference(&uncopied), taken, never_in_input])
    }

    /// The positions that an input of one word has without bonds or a base.
    pub(crate) fn simple(&self) -> Label {
        let places = [self.bonds, self.roles, self.inserted].into_iter().flatten();
        let simple = self.select_all(places.map(|place| (place, Bits::from_iter([0]))));
        simple.difference(&self.boundaries())
    }

    pub(crate) fn deletions(&self) -> Label {
        self.select(OUTPUT, [0_u16])
    }

    /// The positions with an autosegment on either side.
    pub(crate) fn autosegmental(&self) -> Label {
        self.select(INPUT, self.autosegments.iter())
            .union(&self.select(OUTPUT, self.autosegments.iter()))
    }

    /// The same positions as if no segment had more than one line in the input, which only
    /// `Max-Line` tells apart.
    pub(super) fn without_line_counts(&self, label: &Label) -> Label {
        let Some(place) = self.links.map(|links| links + 1) else { return label.clone() };
        let uncounted = |value: usize| {
            let mut changes = vec![None; place];
            let value = value as u16;
            changes.push(Some((
                value,
                if value == 0 { 0 } else { (value - 1) % line::TO_LATEST + 1 },
            )));
            label.replaced(&changes)
        };
        Label::union_of(&Vec::from_iter(label.values_at(place).iter().map(uncounted)))
    }

    /// The positions whose input side is that of `symbol`.
    pub(crate) fn with_input(&self, symbol: &[u16]) -> Label {
        let tiers = self.tiers().filter(|(_, tier)| tier.side == INPUT).map(|(place, _)| place);
        self.select_all(
            tiers.chain([INPUT]).map(|place| (place, Bits::from_iter([symbol[place].into()]))),
        )
    }

    /// Whether an input of bare segments is just their [`bare_input`](Self::bare_input)s.
    pub(crate) fn has_plain_inputs(&self) -> bool {
        [self.morphemes, self.links, self.bonds, self.roles] == [None; 4]
    }

    /// Whether a form hands nothing but its segments on to the next step or stratum.
    pub(crate) fn has_bare_inputs(&self) -> bool {
        self.has_plain_inputs() && self.kept.is_empty()
    }

    /// The input side of a segment for which no tier values are typed.
    pub(crate) fn bare_input(&self, segment: u16) -> Symbol {
        let mut symbol = self.valueless_input(segment);
        self.start_kept(&mut symbol);
        symbol
    }

    /// The same before its kept tiers are [started](Self::start_kept).
    pub(crate) fn valueless_input(&self, segment: u16) -> Symbol {
        (0..self.places()).map(|place| if place == INPUT { segment } else { 0 }).collect()
    }

    /// Gives an input segment the first value of each kept tier on which it has none.
    pub(crate) fn start_kept(&self, symbol: &mut Symbol) {
        let is_segment = self.ordinary.contains(symbol[INPUT].into());
        for &(_, input) in self.kept.iter().filter(|_| is_segment) {
            symbol.0[input] = symbol[input].max(1);
        }
    }

    /// A segment, or none, as a pattern spells it.
    pub(crate) fn segment_name(&self, segment: usize) -> String {
        if segment == 0 { "0".to_owned() } else { quote(&self.segments[segment]) }
    }

    /// One position, as a pattern spells it: `[0:□ onset]`.
    pub(crate) fn spell(&self, symbol: &[u16]) -> String {
        let name = |side: usize| self.segment_name(symbol[side].into());
        let mut text = format!("{}:{}", name(INPUT), name(OUTPUT));
        if let Some(base) = self.roles.map(|roles| roles + 1).filter(|&base| symbol[base] != 0) {
            let relation = match symbol[base - 1] {
                role::COPY => "BR",
                role::TRUNCATED => "BT",
                _ => "OO",
            };
            text = format!("{relation}({}:{})", name(base), name(OUTPUT));
        }
        let is_shown = |place, tier: &Tier| tier.side == OUTPUT || Some(place) == self.bonds;
        let shown =
            self.tiers().filter(|&(place, tier)| is_shown(place, tier) && symbol[place] != 0);
        let values: Vec<_> =
            shown.map(|(place, tier)| &*tier.values[usize::from(symbol[place]) - 1]).collect();
        if !values.is_empty() {
            text = format!("[{text} {}]", values.join(" "));
        }
        text
    }
}
