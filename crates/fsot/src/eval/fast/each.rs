//! The fast path on all cores, for inputs that are already in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::Deriver;
use crate::automata::Listing;
use crate::eval::input::tidy;
use crate::{Error, Grammar, Result};

/// How many inputs a thread takes at a time.
const CHUNK: usize = 256;

/// The winning forms of many inputs: the result of [`Grammar::forms_of_each`].
#[derive(Clone, Debug)]
pub struct FormLists(Vec<Part<String>>);

/// The results of one chunk. Forms share a buffer, since keeping a string for each would cost
/// about as much as deriving it.
#[derive(Clone, Debug, Default)]
struct Part<Text> {
    text: Text,
    lengths: Vec<usize>,
    /// For each input, the number of its forms.
    counts: Vec<usize>,
    /// The few inputs whose lists are cut, and those that failed, by their index in the chunk.
    cut: BTreeSet<usize>,
    errors: BTreeMap<usize, Error>,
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
            let mut draft = Part::default();
            while let Some((inputs, part)) = take() {
                for input in inputs {
                    draft.add(&mut deriver, input.as_ref(), limit);
                    self.limits().monitor.check()?;
                }
                *part = draft.finish();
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
            let (mut text, mut lengths) = (part.text.as_str(), part.lengths.iter());
            part.counts.iter().enumerate().map(move |(index, &count)| {
                if let Some(error) = part.errors.get(&index) {
                    return Err(error.clone());
                }
                let next_form = |&length: &usize| {
                    let form;
                    (form, text) = text.split_at(length);
                    form
                };
                let items = lengths.by_ref().take(count).map(next_form).collect();
                Ok(Listing { items, is_cut: part.cut.contains(&index) })
            })
        })
    }
}

impl Part<Vec<u8>> {
    /// Moves the results to buffers with no spare room: touching fresh memory is much of the cost.
    fn finish(&mut self) -> Part<String> {
        let part = Part {
            text: str::from_utf8(&self.text).expect("forms are made of whole strings").to_owned(),
            lengths: self.lengths.drain(..).collect(),
            counts: self.counts.drain(..).collect(),
            cut: std::mem::take(&mut self.cut),
            errors: std::mem::take(&mut self.errors),
        };
        self.text.clear();
        part
    }

    fn add(&mut self, deriver: &mut Deriver, input: &str, limit: usize) {
        let (index, earlier) = (self.counts.len(), self.lengths.len());
        match self.push_forms(deriver, input, limit) {
            Ok(is_cut) => self.cut.extend(is_cut.then_some(index)),
            Err(error) => self.errors.extend([(index, error)]),
        }
        self.counts.push(self.lengths.len() - earlier);
    }

    /// Returns whether more forms follow.
    fn push_forms(&mut self, deriver: &mut Deriver, input: &str, limit: usize) -> Result<bool> {
        let input = tidy(deriver.grammar(), input);
        Ok(match deriver.few_forms(&input)? {
            Ok(forms) => {
                forms.iter().take(limit).for_each(|form| self.push(form));
                forms.iter().len() > limit
            }
            Err(derivation) => {
                let forms = derivation.winners().forms(limit)?;
                forms.items.iter().for_each(|form| self.push(form.as_bytes()));
                forms.is_cut
            }
        })
    }

    fn push(&mut self, form: &[u8]) {
        self.text.extend_from_slice(form);
        self.lengths.push(form.len());
    }
}
