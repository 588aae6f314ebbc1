//! Sets of small numbers.

const WIDTH: usize = u128::BITS as usize;

/// A set of constraints. Up to 128 of them need no allocation, which the typology relies on.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Bits {
    head: u128,
    /// Never ends in zero, so that equal sets are equal values.
    tail: Vec<u128>,
}

impl Bits {
    pub(super) fn insert(&mut self, item: usize) {
        let bit = 1 << (item % WIDTH);
        match (item / WIDTH).checked_sub(1) {
            None => self.head |= bit,
            Some(word) => {
                self.tail.resize(self.tail.len().max(word + 1), 0);
                self.tail[word] |= bit;
            }
        }
    }

    pub(super) fn contains(&self, item: usize) -> bool {
        let word = match (item / WIDTH).checked_sub(1) {
            None => self.head,
            Some(word) => self.tail.get(word).copied().unwrap_or(0),
        };
        word >> (item % WIDTH) & 1 == 1
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.head == 0 && self.tail.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.words().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub(super) fn is_subset(&self, other: &Self) -> bool {
        self.head & !other.head == 0
            && self.tail.len() <= other.tail.len()
            && self.tail.iter().zip(&other.tail).all(|(a, b)| a & !b == 0)
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        self.words().zip(other.words()).any(|(a, b)| a & b != 0)
    }

    #[inline]
    pub(super) fn add_all(&mut self, other: &Self) {
        self.head |= other.head;
        if !other.tail.is_empty() {
            self.tail.resize(self.tail.len().max(other.tail.len()), 0);
            self.tail.iter_mut().zip(&other.tail).for_each(|(a, b)| *a |= b);
        }
    }

    /// The items, ascending.
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut word, mut index) = (self.head, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.tail.get(index)?;
                index += 1;
            }
            let item = index * WIDTH + word.trailing_zeros() as usize;
            word &= word - 1;
            Some(item)
        })
    }

    fn words(&self) -> impl Iterator<Item = u128> + '_ {
        std::iter::once(self.head).chain(self.tail.iter().copied())
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(items: I) -> Self {
        let mut bits = Self::default();
        items.into_iter().for_each(|item| bits.insert(item));
        bits
    }
}
