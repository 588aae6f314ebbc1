//! The analyses of serial, stratal and directional grammars.
//!
//! All of them rest on an input's *courses*: its whole derivation under each set of rankings that
//! choose alike at every evaluation. The constraints of all the strata are numbered in one row, so
//! that a ranking for each stratum is one ranking, and conditions are what they are elsewhere.

mod check;
mod contrast;
mod forms;
mod languages;
mod layout;
mod rank;
mod regions;
mod rows;
mod scored;
mod select;
mod straying;

pub use contrast::{Contrast, Novelty};
pub(crate) use layout::Caption;
pub(super) use layout::Captions;
pub(super) use regions::conditions_of;
pub(crate) use straying::Reach;
pub use straying::Straying;

use super::source::Source;
use crate::eval::input::tidy;
use crate::eval::passes::{Course, Passes, Walk};
use crate::{Error, ErrorKind, Grammar, Order, Result, Theory};

impl Source {
    /// Its grammar, if that is serial, stratal or directional.
    pub(super) fn in_passes(&self) -> Option<&Grammar> {
        self.grammar().filter(|grammar| grammar.is_derivational() || grammar.is_directional())
    }

    fn with_passes<T>(&self, work: impl FnOnce(&mut Passes) -> Result<T>) -> Result<T> {
        self.generated().with_passes(work)
    }

    /// The courses of `input` under all the rankings that fit `order`, or under the grammar's own.
    /// Fails if one of them does.
    fn courses(&self, input: &str, order: Option<&Order>) -> Result<Vec<Course>> {
        let courses = self.with_passes(|passes| {
            let input = tidy(passes.grammar(), input);
            Walk::new(passes, order)?.courses(&input, &[])
        })?;
        match courses.iter().find_map(|course| course.failure.clone()) {
            Some(error) => Err(error),
            None => Ok(courses),
        }
    }
}

/// Fails unless every stratum has a ranking, for an analysis that tries others.
fn check_ranked(grammar: &Grammar) -> Result<()> {
    let Some(theory) = grammar.levels().iter().map(Grammar::theory).find(|&own| own != Theory::Ot)
    else {
        return Ok(());
    };
    let message = format!(
        "whole derivations can be compared under other rankings, but not under other weights of `{theory}`"
    );
    Err(Error::new(ErrorKind::Usage, message)
        .with_hint("use --theory ot; or take one evaluation, with --parallel or --stratum"))
}
