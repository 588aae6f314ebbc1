//! Questions about all inputs at once.
//!
//! A `sieve` culls the candidates of every input by one constraint after another. What it has left
//! always includes the winners, so an input that it rules out is ruled out at any length. Where a
//! cull cannot be proved exact, a question narrows the inputs to finitely many and tries again.
//! The last resort is to derive each input that is still in doubt.

mod branches;
mod counting;
mod deriving;
mod equivalence;
mod inputs;
mod judge;
mod outputs;
mod sieve;
pub(super) mod spelling;
mod strings;
mod survivors;
mod transducer;

pub(super) use deriving::is_unsettled;
pub(super) use equivalence::{Finding, search};
pub use inputs::Inputs;
pub use outputs::{Occurrence, Outputs};
pub(super) use strings::Strings;
pub use transducer::Transducer;

/// The lengths to try in turn where all lengths are too hard: a short answer may still be found.
fn bounds(up_to: Option<usize>) -> impl Iterator<Item = usize> {
    let shorter = [4, 8, 16].into_iter().filter(move |&bound| up_to.is_none_or(|n| bound < n));
    shorter.chain(up_to)
}
