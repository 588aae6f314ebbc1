//! What is known of a constraint apart from its definition.

/// A constraint of a grammar or a column of a tableau.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// The name, such as `Ident(voice)`. Pooled constraints are one, named `B + C`.
    pub name: String,
    /// Whether it looks at the input.
    pub kind: ConstraintKind,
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
        Self { name: name.into(), kind }
    }
}
