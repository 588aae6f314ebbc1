//! Violation vectors.

use std::fmt;
use std::ops::Deref;

use smallvec::SmallVec;

use super::error::{Error, ErrorKind, Result};

/// One count of marks for each constraint; its length is the paper's *degree*.
///
/// The paper's harmony is the negation, so here the *smaller* vector is the more harmonic.
///
/// ```
/// use fsot::Violations;
/// assert!(Violations::from([10, 31, 50]) < Violations::from([10, 34, 12]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Violations(SmallVec<[u64; 2]>);

impl Violations {
    /// No marks on `degree` constraints.
    pub fn zero(degree: usize) -> Self {
        Self(SmallVec::from_elem(0, degree))
    }

    pub(crate) fn from_vec(counts: Vec<u64>) -> Self {
        Self(SmallVec::from_vec(counts))
    }

    /// Whether there are no marks.
    pub fn is_zero(&self) -> bool {
        self.iter().all(|&count| count == 0)
    }

    /// The componentwise sum of two vectors of one degree.
    pub(crate) fn plus(&self, other: &[u64]) -> Result<Self> {
        self.iter().zip(other).map(|(&a, &b)| add_marks(a, b)).collect()
    }

    /// The marks of `self`, then those of `lower`.
    pub(crate) fn then(&self, lower: &Self) -> Self {
        self.iter().chain(lower.iter()).copied().collect()
    }
}

/// A sum of marks that never wraps.
pub(crate) fn times_marks(marks: u64, factor: u64) -> Result<u64> {
    marks.checked_mul(factor).map_or_else(|| add_marks(u64::MAX, 1), Ok)
}

pub(crate) fn add_marks(a: u64, b: u64) -> Result<u64> {
    a.checked_add(b).ok_or_else(|| {
        Error::new(ErrorKind::Limit, format!("a count of marks passes {}", u64::MAX))
            .with_hint("use smaller numbers of marks")
    })
}

impl Deref for Violations {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl FromIterator<u64> for Violations {
    fn from_iter<I: IntoIterator<Item = u64>>(counts: I) -> Self {
        Self(counts.into_iter().collect())
    }
}

impl<const N: usize> From<[u64; N]> for Violations {
    fn from(counts: [u64; N]) -> Self {
        counts.into_iter().collect()
    }
}

impl fmt::Display for Violations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts: Vec<_> = self.iter().map(u64::to_string).collect();
        write!(f, "({})", counts.join(", "))
    }
}
