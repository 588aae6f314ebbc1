//! What is known of a constraint apart from its definition.

use std::sync::Arc;

use super::decimal::Decimal;

/// A constraint of a grammar or a column of a tableau.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// The name, such as `Ident(voice)`. Pooled constraints are one, named `B + C`.
    pub name: String,
    /// Whether it looks at the input.
    pub kind: ConstraintKind,
    /// For a column with negative or decimal marks: its distinct marks, ascending.
    pub(crate) values: Option<Arc<[Decimal]>>,
    pub(crate) direction: Option<Direction>,
    /// For a directional column of a tableau: its distinct marks by place, from best to worst.
    pub(crate) places: Option<Arc<[Vec<u64>]>>,
}

/// The end of the input from which a directional constraint's marks are compared (Eisner 2000).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the left: one mark is worse than any number further right.
    Rightward,
    /// From the right.
    Leftward,
}

impl Direction {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Rightward => "rightward",
            Self::Leftward => "leftward",
        }
    }

    /// The direction and the constraint in a name such as `rightward(Parse)`.
    pub(crate) fn split(name: &str) -> Option<(Self, &str)> {
        let (word, inner) = name.strip_suffix(')')?.split_once('(')?;
        let direction = [Self::Rightward, Self::Leftward].into_iter().find(|d| d.word() == word)?;
        Some((direction, inner))
    }

    /// Turns marks in the order of their places into the order in which they are compared, or back.
    pub(crate) fn arrange(self, marks: &mut [u64]) {
        if self == Self::Leftward {
            marks.reverse();
        }
    }
}

/// The two families of constraints, which biased ranking algorithms treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConstraintKind {
    /// Judges the output alone.
    Markedness,
    /// Compares the output with the input.
    Faithfulness,
}

impl Constraint {
    /// A constraint with this name and kind.
    pub fn new(name: impl Into<String>, kind: ConstraintKind) -> Self {
        Self { name: name.into(), kind, values: None, direction: None, places: None }
    }

    /// Its direction, if it is ranked as `rightward(NAME)` or `leftward(NAME)`. That is its name.
    pub fn direction(&self) -> Option<Direction> {
        self.direction
    }

    /// Whether its entries in [`Violations`](crate::Violations) are numbers of marks.
    ///
    /// They are, unless a tableau file gives it a negative or decimal mark. Each entry is then
    /// the mark's place among those of its column, from 0 for the least, and so compares alike.
    /// The same holds for a directional constraint in the rows of a tableau, check or ranking.
    pub fn is_counted(&self) -> bool {
        self.values.is_none() && self.places.is_none()
    }

    /// The marks that an entry in [`Violations`](crate::Violations) stands for, such as `-0.25`.
    /// Directional marks are a digit for each place, such as `0110`.
    pub fn written(&self, entry: u64) -> String {
        if let Some(places) = self.places_of(entry).filter(|places| !places.is_empty()) {
            let joint = if places.iter().any(|&marks| marks > 9) { " " } else { "" };
            return Vec::from_iter(places.iter().map(u64::to_string)).join(joint);
        }
        if self.is_counted() { entry.to_string() } else { self.value(entry).to_string() }
    }

    /// The marks on each place that an entry of a directional column stands for.
    pub fn places_of(&self, entry: u64) -> Option<&[u64]> {
        Some(self.places.as_ref()?.get(usize::try_from(entry).ok()?)?)
    }

    pub(crate) fn value(&self, entry: u64) -> Decimal {
        let value = self.values.as_ref().and_then(|all| all.get(usize::try_from(entry).ok()?));
        value.map_or_else(|| entry.into(), Decimal::clone)
    }
}
