//! The fast path on all cores, for inputs that are already in memory.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::Deriver;
use crate::automata::Listing;
use crate::{Grammar, Result};

/// How many inputs a thread takes at a time.
const CHUNK: usize = 256;

impl Grammar {
    /// [`Deriver::forms`] for each input, found on all the threads of the current rayon pool.
    ///
    /// An input that fails has its own error. Only a cancellation fails the whole call.
    ///
    /// ```
    /// let grammar = fsot::Grammar::new("segments a b\ngen = (same | a:b)*\nmarkedness *a = a")?;
    /// let forms = grammar.forms_of_each(&["aba", "x"], 10)?;
    /// assert_eq!(forms[0].clone()?.items, ["bbb"]);
    /// assert!(forms[1].is_err());
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn forms_of_each(
        &self,
        inputs: &[impl AsRef<str> + Sync],
        limit: usize,
    ) -> Result<Vec<Result<Listing<String>>>> {
        let mut results = vec![Ok(Listing::cut(Vec::new(), limit)); inputs.len()];
        let threads = rayon::current_num_threads().min(inputs.len().div_ceil(CHUNK));
        let chunks = Mutex::new(inputs.chunks(CHUNK).zip(results.chunks_mut(CHUNK)));
        let take = || chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
        // One deriver for each thread, not for each chunk, so that its cache fills only once.
        (0..threads).into_par_iter().try_for_each(|_| {
            let mut deriver = Deriver::with_cache(self, Deriver::DEFAULT_CACHE.div_ceil(threads));
            while let Some((inputs, results)) = take() {
                for (input, result) in inputs.iter().zip(results) {
                    *result = deriver.forms(input.as_ref(), limit);
                    self.limits().monitor.check()?;
                }
            }
            Ok(())
        })?;
        Ok(results)
    }
}
