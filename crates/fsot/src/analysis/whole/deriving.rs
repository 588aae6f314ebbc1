//! Deriving each input of a set, where automata cannot answer for them all.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::sieve::Sieve;
use super::strings::Strings;
use crate::analysis::source::input_failure;
use crate::{Deriver, Error, ErrorKind, Grammar, Result};

/// The inputs that a thread takes at a time, and those whose results are held at a time.
const CHUNK: usize = 64;
const BATCH: usize = 4_096;

/// No bound on the number of inputs, or on their length.
pub(super) const ALL: (usize, usize) = (usize::MAX, usize::MAX);

/// Derivers that keep their caches from one set of inputs to the next.
pub(super) struct Derivers<'a> {
    grammar: &'a Grammar,
    idle: Mutex<Vec<Deriver>>,
}

impl<'a> Derivers<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, idle: Mutex::default() }
    }

    /// Does `work` on the first `most` inputs of at most `longest` segments, shortest first, and
    /// lets `take` have each result until it breaks. An input without a candidate has none.
    pub(super) fn each<T: Send>(
        &self,
        inputs: &Strings,
        (most, longest): (usize, usize),
        work: impl Fn(&mut Deriver, &str) -> Result<Option<T>> + Sync,
        mut take: impl FnMut(String, T) -> ControlFlow<()>,
    ) -> Result<()> {
        let (limits, mut done) = (self.grammar.limits(), 0);
        loop {
            // Listing them all first would delay an early answer.
            let mut listing = inputs.first(most.min(16.max(16 * done)), limits)?;
            listing.is_cut &= listing.items.last().is_some_and(|last| last.len() <= longest);
            listing.items.retain(|input| input.len() <= longest);
            for batch in listing.items[done..].chunks(BATCH) {
                let results = batch.par_chunks(CHUNK).map(|chunk| self.derive(chunk, &work));
                for (input, result) in results.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
                    if take(input, result).is_break() {
                        return Ok(());
                    }
                }
            }
            done = listing.items.len();
            if !listing.is_cut || done == most {
                return Ok(());
            }
        }
    }

    fn derive<T>(
        &self,
        inputs: &[Vec<u32>],
        work: impl Fn(&mut Deriver, &str) -> Result<Option<T>>,
    ) -> Result<Vec<(String, T)>> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let deriver = idle().pop();
        let mut deriver = deriver.unwrap_or_else(|| Deriver::new(self.grammar));
        let (monitor, mut results) = (&self.grammar.limits().monitor, Vec::new());
        for input in inputs.iter().map(|input| self.grammar.spell_input(input)) {
            monitor.check()?;
            match input_failure(work(&mut deriver, &input))? {
                Ok(result) => results.extend(result.map(|result| (input, result))),
                Err(error) if is_unsettled(self.grammar, &error) => return Err(error),
                Err(_) => {}
            }
        }
        monitor.advance(inputs.len() as u64);
        idle().push(deriver);
        Ok(results)
    }
}

/// Fails unless finitely many `inputs` are few enough to derive one by one.
pub(super) fn check_count(inputs: &Strings, stuck: &Sieve) -> Result<()> {
    let most = stuck.grammar().limits().states;
    if inputs.count(usize::MAX, None).is_some_and(|count| count <= most) {
        return Ok(());
    }
    let message =
        format!("more than {most} inputs would have to be derived, since {}", stuck.cause());
    Err(Error::new(ErrorKind::Limit, message).with_hint("lower --up-to, or raise --max-states"))
}

/// Whether an input's failure leaves its winners unknown, as when its steps or ties pass a limit.
pub(in crate::analysis) fn is_unsettled(grammar: &Grammar, failure: &Error) -> bool {
    let says = |cause: &&str| failure.diagnostics()[0].message.contains(cause);
    grammar.is_derivational()
        && !["has no candidate", "has no winner", "cannot read"].iter().any(says)
}
