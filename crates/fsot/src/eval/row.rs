//! From a row of a tableau back to the candidate behind it.

use super::{Candidate, Candidates};
use crate::{Order, Result};

impl Candidates {
    /// The first of those with just these marks, if there is one. After
    /// [`with_form`](Self::with_form), this is the candidate that a row of a tableau stands for.
    ///
    /// ```
    /// let text = "segments a\nuse faithfulness\ngen = any*\nranking Max >> Dep";
    /// let alike = fsot::Grammar::new(text)?.candidates("a")?.with_form("a")?;
    /// let replaced = alike.find(&[1, 1])?.expect("one deletes a and inserts a");
    /// assert_eq!(replaced.positions().len(), 2);
    /// assert!(alike.find(&[1, 0])?.is_none() && alike.find(&[2, 2])?.is_none());
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn find(&self, violations: &[u64]) -> Result<Option<Candidate>> {
        let grammar = self.grammar();
        let count = grammar.constraints().len();
        let (ranking, mut rest) = (Vec::from_iter(0..count), self.clone());
        // A contender may come after infinitely many others in the order of the ranking.
        let mut contenders = None;
        for passed in 0.. {
            grammar.limits().check_results(passed, "better candidates")?;
            let Some(best) = rest.best(&ranking)?.filter(|best| *best.violations <= *violations)
            else {
                break;
            };
            let mut known = std::slice::from_ref(&best);
            if *best.violations != *violations && contenders.is_none() {
                known = contenders.insert(self.contenders(&Order::unranked(count))?);
            }
            if let Some(found) = known.iter().find(|known| *known.violations == *violations) {
                return Ok(found.candidates.list(1)?.items.pop());
            }
            rest = rest.without(&best.candidates)?;
        }
        Ok(None)
    }
}
