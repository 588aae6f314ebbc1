//! Tableaux, contenders, rankings and typologies.

mod tableau;

pub use tableau::{Row, Tableau, Tableaux};
