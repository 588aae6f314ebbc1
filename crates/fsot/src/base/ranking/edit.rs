//! The small changes that a person makes to a ranking by hand.

use super::Ranking;
use crate::{Error, ErrorKind, Order, Result};

/// A change to a [`Ranking`]. Numbers are places in its [`names`](Ranking::names).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RankingEdit {
    /// Takes a constraint to another place: below all that are then before it, above the rest.
    Move {
        /// Its place now.
        from: usize,
        /// Its place afterwards.
        to: usize,
    },
    /// Ranks the constraints before this place above the rest.
    Split(usize),
    /// Leaves the stratum that ends before this place unranked with the one that starts there.
    Join(usize),
}

impl Ranking {
    /// The ranking after `edit`. What `fixed` orders stays so, and to reverse it is an error.
    ///
    /// ```
    /// use fsot::{Order, Ranking, RankingEdit};
    /// let (ranking, free) = (Ranking::parse("A >> B, C", &["A", "B", "C"])?, Order::unranked(3));
    /// let moved = ranking.edited(RankingEdit::Move { from: 0, to: 2 }, &free)?;
    /// assert_eq!(moved.to_string(), "B, C >> A");
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn edited(&self, edit: RankingEdit, fixed: &Order) -> Result<Self> {
        let count = self.pools.len();
        let fits = match edit {
            RankingEdit::Move { from, to } => from.max(to) < count,
            RankingEdit::Split(at) | RankingEdit::Join(at) => (1..count).contains(&at),
        };
        if !fits {
            return Err(Error::new(ErrorKind::Usage, "the ranking has no such place")
                .with_hint(format!("it has {count} constraints, numbered from 0")));
        }
        let mut places = Vec::from_iter(0..count);
        if let RankingEdit::Move { from, to } = edit {
            places.remove(from);
            places.insert(to, from);
        }
        let blocks = self.order.blocks();
        let is_beside = |constraint: usize, neighbour: usize| {
            blocks.iter().any(|block| block.contains(&constraint) && block.contains(&neighbour))
        };
        let dominates = |high: usize, low: usize| {
            let before = self.order.dominates(high, low);
            match edit {
                RankingEdit::Move { from, .. } => before || high == from || low == from,
                RankingEdit::Split(at) => before || (high < at && at <= low),
                RankingEdit::Join(at) if before && high < at && at <= low => {
                    !(is_beside(high, at - 1) && is_beside(low, at))
                }
                RankingEdit::Join(_) => before,
            }
        };
        let mut order = Order::unranked(count);
        for (place, &low) in places.iter().enumerate() {
            for (above, &high) in places[..place].iter().enumerate().rev() {
                let is_parted = edit == RankingEdit::Join(low) && high + 1 == low;
                if fixed.dominates(low, high) {
                    return Err(self.unchangeable(low, high));
                } else if fixed.dominates(high, low) && is_parted {
                    return Err(self.unchangeable(high, low));
                } else if fixed.dominates(high, low) || dominates(high, low) {
                    let acyclic = order.insert(above, place);
                    assert!(acyclic);
                }
            }
        }
        Ok(Self { pools: places.iter().map(|&place| self.pools[place].clone()).collect(), order })
    }

    fn unchangeable(&self, high: usize, low: usize) -> Error {
        let names = self.names();
        let message = format!("`{}` is above `{}` in every language", names[high], names[low]);
        Error::new(ErrorKind::Usage, message).with_hint(
            "the levels of a scale keep their order; those of a `stringency` can be reranked",
        )
    }
}

#[cfg(test)]
mod tests {
    use super::RankingEdit::{Join, Move, Split};
    use super::*;

    fn edited(text: &str, edit: RankingEdit, fixed: &Order) -> Result<String> {
        Ok(Ranking::parse(text, &["A", "B", "C", "D"])?.edited(edit, fixed)?.to_string())
    }

    #[test]
    fn edits_keep_what_they_do_not_touch() {
        for (before, edit, after) in [
            ("A >> B >> C", Move { from: 2, to: 0 }, "C >> A >> B"),
            ("A + B >> C, D", Move { from: 0, to: 2 }, "C, D >> A + B"),
            ("A >> B, C >> D", Move { from: 3, to: 2 }, "A >> B >> D >> C"),
            ("A >> B; C; D", Move { from: 3, to: 0 }, "D >> A; A >> B; D >> C"),
            ("A, B, C >> D", Split(1), "A >> B, C >> D"),
            ("A >> B >> C >> D", Join(2), "A >> B, C >> D"),
            ("A >> B, C >> D", Join(1), "A, B, C >> D"),
            ("A >> B; C >> D", Join(1), "A; B; C >> D"),
        ] {
            assert_eq!(edited(before, edit, &Order::unranked(4)).unwrap(), after, "{before}");
        }
    }

    #[test]
    fn fixed_rankings_and_missing_places_are_refused() {
        let mut fixed = Order::unranked(3);
        assert!(fixed.insert(1, 2));
        let edit = |edit| edited("A >> B >> C", edit, &fixed).map_err(|error| error.to_string());
        assert_eq!(edit(Move { from: 0, to: 1 }).unwrap(), "B >> A >> C");
        for wrong in [Move { from: 2, to: 0 }, Join(2)] {
            assert!(edit(wrong).unwrap_err().starts_with("`B` is above `C` in every language"));
        }
        for wrong in [Move { from: 3, to: 0 }, Join(0), Split(3)] {
            assert!(edit(wrong).unwrap_err().contains("no such place"));
        }
    }
}
