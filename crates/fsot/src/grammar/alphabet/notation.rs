//! How inputs are typed: the segments, and the marks of the `read` statements.

use unicode_normalization::UnicodeNormalization;

use super::Declarations;
use crate::automata::bits::Bits;
use crate::base::IndexMap;

/// In the text of a `show … for` or a `read`, this stands for the segment.
pub(in crate::grammar) const PLACEHOLDER: char = '◌';

#[derive(Clone, Debug)]
pub(crate) struct Notation {
    /// The segments' composed spellings.
    pub(crate) composed: Trie,
    /// The decomposed spellings of the segments, then of the marks, numbered on from them.
    pub(crate) decomposed: Trie,
    pub(crate) marks: Vec<Mark>,
    /// What may be typed in square brackets after a segment.
    pub(crate) named: IndexMap<String, Effect>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    /// Decomposed.
    pub(crate) text: String,
    pub(crate) effects: Vec<Effect>,
    /// If it stands before its segment: the segments that it can be for.
    pub(crate) before: Option<Bits>,
}

/// What a mark does to its segment.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Effect {
    Value {
        place: usize,
        value: u16,
    },
    /// Links it to a new autosegment.
    Link(u16),
    /// Links it to the latest autosegment.
    Share,
}

/// Longest match over bytes. Each node has a full row, so that a step is one look-up.
#[derive(Clone, Debug)]
pub(crate) struct Trie {
    /// For each node and byte: the next node in the low half, and the token that ends there in
    /// the high half; 0 for none.
    rows: Vec<[u32; 256]>,
}

/// The start of some token's spelling: a cell of a [`Trie`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Prefix(u32);

impl Prefix {
    pub(crate) const EMPTY: Self = Self(0);

    /// The token that it spells in full.
    pub(crate) fn token(self) -> Option<u16> {
        Some((self.0 >> 16) as u16).filter(|&token| token != 0)
    }
}

impl Trie {
    /// The first token with a spelling keeps it. None if there are too many prefixes.
    fn new(spellings: impl Iterator<Item = (String, u16)>) -> Option<Self> {
        let mut rows = vec![[0; 256]];
        for (spelling, token) in spellings {
            let Some((&last, prefix)) = spelling.as_bytes().split_last() else { continue };
            let mut node = 0;
            for &byte in prefix {
                if rows[node][usize::from(byte)] & 0xffff == 0 {
                    rows[node][usize::from(byte)] |= u32::from(u16::try_from(rows.len()).ok()?);
                    rows.push([0; 256]);
                }
                node = (rows[node][usize::from(byte)] & 0xffff) as usize;
            }
            if rows[node][usize::from(last)] >> 16 == 0 {
                rows[node][usize::from(last)] |= u32::from(token) << 16;
            }
        }
        Some(Self { rows })
    }

    /// Whether some spelling has this byte.
    pub(crate) fn has_byte(&self, byte: u8) -> bool {
        self.rows.iter().any(|row| row[usize::from(byte)] != 0)
    }

    /// The prefix that is one byte longer, if there is one.
    #[inline]
    pub(crate) fn extend(&self, prefix: Prefix, byte: u8) -> Option<Prefix> {
        let node = (prefix.0 & 0xffff) as usize;
        let cell = self.rows[node][usize::from(byte)];
        (cell != 0 && (node != 0 || prefix == Prefix::EMPTY)).then_some(Prefix(cell))
    }

    /// The longest token that starts `text`, and its length.
    pub(crate) fn longest(&self, text: &[u8]) -> Option<(u16, usize)> {
        let prefixes = text.iter().scan(Prefix::EMPTY, |prefix, &byte| {
            *prefix = self.extend(*prefix, byte)?;
            Some(*prefix)
        });
        prefixes.zip(1..).filter_map(|(prefix, length)| Some((prefix.token()?, length))).last()
    }
}

impl Notation {
    /// None if the segments and marks are too many or too long.
    pub(in crate::grammar) fn new(declared: &Declarations, marks: Vec<Mark>) -> Option<Self> {
        let alphabet = &declared.alphabet;
        let mut named =
            IndexMap::from_iter(alphabet.links.map(|_| ("=".to_owned(), Effect::Share)));
        named.extend(alphabet.autosegments.iter().map(|symbol| {
            (alphabet.segments[symbol].nfd().collect(), Effect::Link(symbol as u16))
        }));
        for (place, tier) in declared
            .tiers
            .values()
            .filter_map(|tier| tier.input)
            .map(|place| (place, alphabet.tier(place)))
        {
            for (name, value) in tier.values.iter().zip(1..) {
                let is_unique = declared.tier_values(name).len() == 1;
                let name = if is_unique { name.clone() } else { format!("{}.{name}", tier.name) };
                named.insert(name.nfd().collect(), Effect::Value { place, value });
            }
        }
        let spelled = || alphabet.segments.iter().cloned().zip(0..);
        let respelled = |from: char, to: &'static str| {
            spelled().map(move |(text, token)| (text.replace(from, to), token))
        };
        let segments = || spelled().chain(respelled('g', "ɡ")).chain(respelled('ɡ', "g"));
        let mark_tokens = marks
            .iter()
            .map(|mark| mark.text.clone())
            .zip(alphabet.segments.len() as u16..=u16::MAX);
        let decomposed = Trie::new(
            segments().map(|(text, token)| (text.nfd().collect(), token)).chain(mark_tokens),
        );
        let (composed, decomposed) = Trie::new(segments()).zip(decomposed)?;
        (marks.len() <= 1_000).then_some(Self { composed, decomposed, marks, named })
    }
}
