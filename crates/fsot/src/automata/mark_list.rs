//! Constraints with several kinds of mark, as the paper first defines them.

use crate::{Error, ErrorKind, Result, Violations};

/// The marks that one constraint gives one candidate. 0 is the zero mark; larger is worse.
///
/// Lists compare as in the paper: sorted worst first, then first to last, with the empty list
/// as good as the zero mark. The *smaller* list is the more harmonic.
///
/// ```
/// use fsot::automata::MarkList;
/// let (m, p) = (MarkList::new([1, 0, 2]), MarkList::new([0, 1, 2, 2]));
/// assert!(m < p);
/// assert_eq!(p.to_binary(2)?, [2, 1].into());
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkList(Vec<u16>);

impl MarkList {
    /// Sorts marks into a list.
    pub fn new(marks: impl IntoIterator<Item = u16>) -> Self {
        let mut marks: Vec<_> = marks.into_iter().filter(|&mark| mark != 0).collect();
        marks.sort_unstable_by(|a, b| b.cmp(a));
        Self(marks)
    }

    /// The marks other than zero, worst first.
    pub fn marks(&self) -> &[u16] {
        &self.0
    }

    /// The violations of the equivalent family of binary constraints, for a scale of `kinds`
    /// marks above zero. The constraint against the worst mark comes first.
    pub fn to_binary(&self, kinds: u16) -> Result<Violations> {
        if let Some(worst) = self.0.first().filter(|&&worst| worst > kinds) {
            let message = format!("a scale of {kinds} marks has no mark {worst}");
            return Err(Error::new(ErrorKind::Usage, message));
        }
        let count = |kind| self.0.iter().filter(|&&mark| mark == kind).count() as u64;
        Ok((1..=kinds).rev().map(count).collect())
    }
}
