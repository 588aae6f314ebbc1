//! Sets of small numbers.

use smallvec::SmallVec;

/// A bit set without trailing zero words, so that equal sets compare and hash alike.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Bits(SmallVec<[u64; 2]>);

impl Bits {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn contains(&self, member: usize) -> bool {
        self.0.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    pub(crate) fn insert(&mut self, member: usize) {
        if self.0.len() <= member / 64 {
            self.0.resize(member / 64 + 1, 0);
        }
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub(crate) fn insert_all(&mut self, other: &Self) {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        self.0.len() <= other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        self.masked(other, |word, mask| word & mask)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.masked(other, |word, mask| word & !mask)
    }

    #[inline]
    fn masked(&self, other: &Self, keep: impl Fn(u64, u64) -> u64) -> Self {
        let word = |index: usize| keep(self.word(index), other.word(index));
        let length = (0..self.0.len()).rfind(|&index| word(index) != 0).map_or(0, |last| last + 1);
        // Nearly all sets are this small, and collecting them would be most of their cost.
        if length <= 2 {
            return Self(SmallVec::from_buf_and_len([word(0), word(1)], length));
        }
        Self((0..length).map(word).collect())
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    /// The least member that is at least `floor`.
    pub(crate) fn first_from(&self, floor: usize) -> Option<usize> {
        self.0.iter().enumerate().skip(floor / 64).find_map(|(index, &word)| {
            let word =
                if index == floor / 64 { word >> (floor % 64) << (floor % 64) } else { word };
            (word != 0).then(|| index * 64 + word.trailing_zeros() as usize)
        })
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.first_from(0), |&member| self.first_from(member + 1))
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut bits = Self::default();
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }
}
