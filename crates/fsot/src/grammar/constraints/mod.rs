//! The fourth stage: from statements to GEN, the constraints' machines and their hierarchy.

mod alignment;
mod conjunction;
mod directed;
mod generator;
mod lines;
pub(super) mod locus;
mod lookup;
mod ranked;
mod rule;
mod sight;
mod steps;
mod surplus;

pub(super) use generator::{Generator, generator};
pub(super) use ranked::{Families, Ranked, own_families, ranked, rule_names, warnings_of_all};
pub(super) use rule::Purpose;
pub(crate) use rule::Rule;
pub(super) use steps::{Steps, with_steps};
