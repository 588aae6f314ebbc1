//! Partial orders over constraints.

/// Which constraints dominate which, by index. Always transitive and free of cycles.
///
/// It stands for every total order that fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    /// For each constraint, all that dominate it, ascending.
    above: Vec<Vec<usize>>,
}

impl Order {
    /// `constraints` constraints, none of them ranked.
    pub fn unranked(constraints: usize) -> Self {
        Self { above: vec![Vec::new(); constraints] }
    }

    /// The number of constraints.
    pub fn constraints(&self) -> usize {
        self.above.len()
    }

    /// Ranks `high` over `low`. Returns false, and changes nothing, if that makes a cycle or
    /// either is no constraint.
    #[must_use]
    pub fn insert(&mut self, high: usize, low: usize) -> bool {
        if high == low || high.max(low) >= self.constraints() || self.dominates(low, high) {
            return false;
        }
        if !self.dominates(high, low) {
            let raised = [&self.above[high][..], &[high]].concat();
            for (index, above) in self.above.iter_mut().enumerate() {
                if index == low || above.binary_search(&low).is_ok() {
                    above.extend(&raised);
                    above.sort_unstable();
                    above.dedup();
                }
            }
        }
        true
    }

    /// Whether `high` is above `low` in every total order that fits.
    pub fn dominates(&self, high: usize, low: usize) -> bool {
        self.above.get(low).is_some_and(|above| above.binary_search(&high).is_ok())
    }

    /// All the constraints that dominate `low`, ascending.
    pub(crate) fn above(&self, low: usize) -> &[usize] {
        &self.above[low]
    }

    /// Whether only one total order fits.
    pub fn is_total(&self) -> bool {
        let count = self.constraints();
        self.above.iter().map(Vec::len).sum::<usize>() == count * count.saturating_sub(1) / 2
    }

    /// One total order that fits, highest first, as close to index order as it can be.
    pub(crate) fn linear(&self) -> Vec<usize> {
        let mut placed = vec![false; self.constraints()];
        let mut linear = Vec::new();
        while let Some(next) = (0..placed.len()).find(|&c| !placed[c] && self.is_free(c, &placed)) {
            placed[next] = true;
            linear.push(next);
        }
        linear
    }

    /// The constraints in the smallest groups that each dominate all the later groups.
    pub(crate) fn blocks(&self) -> Vec<Vec<usize>> {
        let (linear, mut blocks) = (self.linear(), Vec::<Vec<usize>>::new());
        // How far along `linear` some constraint seen so far has one that it does not dominate.
        let mut reach = 0;
        for (at, &high) in linear.iter().enumerate() {
            match blocks.last_mut() {
                Some(block) if at <= reach => block.push(high),
                _ => blocks.push(vec![high]),
            }
            reach =
                reach.max(linear.iter().rposition(|&low| !self.dominates(high, low)).unwrap_or(at));
        }
        blocks
    }

    /// The order among some of the constraints, numbered as they stand in `some`.
    pub(crate) fn among(&self, some: &[usize]) -> Self {
        let above = |&low: &usize| {
            (0..some.len()).filter(|&high| self.dominates(some[high], low)).collect()
        };
        Self { above: some.iter().map(above).collect() }
    }

    /// The constraints of each order in turn, with none ranked against those of another.
    pub(crate) fn side_by_side<'a>(orders: impl Iterator<Item = &'a Self>) -> Self {
        let mut above: Vec<Vec<usize>> = Vec::new();
        for order in orders {
            let first = above.len();
            above.extend(order.above.iter().map(|own| own.iter().map(|c| c + first).collect()));
        }
        Self { above }
    }

    fn is_free(&self, constraint: usize, placed: &[bool]) -> bool {
        self.above[constraint].iter().all(|&high| placed[high])
    }

    /// Whether some total order that fits makes `candidate` at least as good as every rival.
    ///
    /// This is Recursive Constraint Demotion, reduced to its verdict.
    pub(crate) fn can_win<'a>(
        &self,
        candidate: &[u64],
        rivals: impl IntoIterator<Item = &'a [u64]>,
    ) -> bool {
        let mut rivals: Vec<_> = rivals.into_iter().filter(|&rival| rival != candidate).collect();
        let mut placed = vec![false; self.constraints()];
        let mut progressed = true;
        while progressed && !rivals.is_empty() {
            progressed = false;
            for c in 0..placed.len() {
                if !placed[c]
                    && self.is_free(c, &placed)
                    && rivals.iter().all(|rival| rival[c] >= candidate[c])
                {
                    placed[c] = true;
                    progressed = true;
                    rivals.retain(|rival| rival[c] == candidate[c]);
                }
            }
        }
        rivals.is_empty()
    }
}
