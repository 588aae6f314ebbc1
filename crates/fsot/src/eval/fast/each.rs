//! The fast path on all cores, for inputs that are already in memory.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::Deriver;
use crate::automata::Listing;
use crate::eval::input::tidy;
use crate::{Grammar, Result};

/// How many inputs a thread takes at a time.
const CHUNK: usize = 256;

/// The winning forms of many inputs: the result of [`Grammar::forms_of_each`].
#[derive(Clone, Debug)]
pub struct FormLists(Vec<Part>);

/// The results of one chunk. Forms share a buffer, since keeping a string for each would cost
/// about as much as deriving it.
#[derive(Clone, Debug, Default)]
struct Part {
    text: String,
    lengths: Vec<usize>,
    /// For each input, the number of its forms and whether more follow.
    lists: Vec<Result<(usize, bool)>>,
}

impl Grammar {
    /// [`Deriver::forms`] for each input, found on all the threads of the current rayon pool.
    ///
    /// An input that fails has its own error. Only a cancellation fails the whole call.
    ///
    /// ```
    /// let grammar = fsot::Grammar::new("segments a b\ngen = (same | a:b)*\nmarkedness *a = a")?;
    /// let lists = grammar.forms_of_each(&["aba", "x"], 10)?;
    /// let forms = Vec::from_iter(lists.iter().map(|list| Some(list.ok()?.items)));
    /// assert_eq!(forms, [Some(vec!["bbb"]), None]);
    /// # Ok::<(), fsot::Error>(())
    /// ```
    pub fn forms_of_each(
        &self,
        inputs: &[impl AsRef<str> + Sync],
        limit: usize,
    ) -> Result<FormLists> {
        let mut parts = vec![Part::default(); inputs.len().div_ceil(CHUNK)];
        let threads = rayon::current_num_threads().min(parts.len());
        let chunks = Mutex::new(inputs.chunks(CHUNK).zip(&mut parts));
        let take = || chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
        // One deriver for each thread, not for each chunk, so that its cache fills only once.
        (0..threads).into_par_iter().try_for_each(|_| {
            let mut deriver = Deriver::with_cache(self, Deriver::DEFAULT_CACHE.div_ceil(threads));
            while let Some((inputs, part)) = take() {
                for input in inputs {
                    let list = part.derive(&mut deriver, input.as_ref(), limit);
                    part.lists.push(list);
                    self.limits().monitor.check()?;
                }
            }
            Ok(())
        })?;
        Ok(FormLists(parts))
    }
}

impl FormLists {
    /// The forms or the error of each input, in order.
    pub fn iter(&self) -> impl Iterator<Item = Result<Listing<&str>>> {
        self.0.iter().flat_map(|part| {
            let mut forms = part.lengths.iter().scan(part.text.as_str(), |rest, &length| {
                let form;
                (form, *rest) = rest.split_at(length);
                Some(form)
            });
            part.lists.iter().map(move |list| {
                let (count, is_cut) = list.clone()?;
                Ok(Listing { items: forms.by_ref().take(count).collect(), is_cut })
            })
        })
    }
}

impl Part {
    /// Adds the forms of `input`, and gives its entry for `lists`.
    fn derive(
        &mut self,
        deriver: &mut Deriver,
        input: &str,
        limit: usize,
    ) -> Result<(usize, bool)> {
        let input = tidy(deriver.grammar(), input);
        Ok(match deriver.few_forms(&input)? {
            Ok(forms) => {
                forms.iter().take(limit).for_each(|form| self.push(&String::from_utf8_lossy(form)));
                (forms.iter().len().min(limit), forms.iter().len() > limit)
            }
            Err(derivation) => {
                let forms = derivation.winners().forms(limit)?;
                forms.items.iter().for_each(|form| self.push(form));
                (forms.items.len(), forms.is_cut)
            }
        })
    }

    fn push(&mut self, form: &str) {
        self.text.push_str(form);
        self.lengths.push(form.len());
    }
}
