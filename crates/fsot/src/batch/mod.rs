//! Deriving many inputs and printing the results, in order and in constant memory.

mod assembly;
mod printer;
mod sources;

use std::ops::ControlFlow;

use crate::analysis::Source;
use crate::eval::input::tidy;
use crate::formats::read::word_list::WordList;
use crate::{Derivation, Deriver, Diagnostic, Error, ErrorKind, Grammar, Result};
use printer::{Printed, Printer};

const MAX_THREADS: usize = 256;

/// How a [`Batch`] prints a derivation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BatchFormat {
    /// For a person: [`Derivation::to_text`].
    #[default]
    Text,
    /// `input⇥form` for each distinct form.
    Tsv,
    /// A line of JSON for each input: [`Derivation::to_json`].
    Json,
}

/// The settings of `fsot derive`.
///
/// Results go to an `emit` function a part at a time, in the order of the inputs, together with
/// the errors and warnings of that part. It can break to stop the work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Batch {
    /// How results are printed.
    pub format: BatchFormat,
    /// The most winners, or forms, listed for one input.
    pub limit: usize,
    /// The number of threads for a word list; 0 for one on each core.
    pub threads: usize,
    /// The megabytes of cache for all the threads together: see [`Deriver::with_cache`].
    pub cache: usize,
}

impl Default for Batch {
    fn default() -> Self {
        Self { format: BatchFormat::Text, limit: 100, threads: 0, cache: Deriver::DEFAULT_CACHE }
    }
}

impl Batch {
    /// Derives some inputs. One that fails is reported, and the others go on.
    pub fn derive(
        &self,
        grammar: &Grammar,
        inputs: &[impl AsRef<str>],
        mut emit: impl FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()>,
    ) -> Result<()> {
        grammar.weighing().check(grammar.constraints())?;
        let mut printer = Printer::new(self, grammar, self.cache, inputs.len());
        for input in inputs {
            printer.print(&tidy(grammar, input.as_ref()), 0)?;
            if printer.printed.flush(None, &mut emit).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The same for the candidates of any source, such as a tableau file.
    pub fn derive_from(
        &self,
        source: &Source,
        inputs: &[impl AsRef<str>],
        mut emit: impl FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()>,
    ) -> Result<()> {
        if let Some(grammar) = source.grammar() {
            return self.derive(grammar, inputs, emit);
        }
        source.weighing().check(source.constraints())?;
        let mut printed = Printed::default();
        for input in inputs.iter().map(AsRef::as_ref) {
            printed
                .add_from(source, self, input, 0)
                .or_else(|error| printed.fail(self, input, 0, error))?;
            if printed.flush(None, &mut emit).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Prints a derivation that was made elsewhere.
    pub fn print(
        &self,
        derivation: &Derivation,
        mut emit: impl FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()>,
    ) -> Result<()> {
        if derivation.winners().grammar().theory().is_probabilistic() {
            return Err(Error::new(
                ErrorKind::Usage,
                "only the candidates of an input have probabilities",
            )
            .with_hint("name an input, or use --theory hg"));
        }
        let mut printer = Printer::new(self, derivation.winners().grammar(), 0, 0);
        printer.print_derivation(derivation, 0)?;
        let _ = printer.printed.flush(None, &mut emit);
        Ok(())
    }

    /// Derives a word list. An input that fails is reported with its line, and the others go on.
    pub fn derive_list(
        &self,
        grammar: &Grammar,
        list: WordList<'_>,
        emit: impl FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()> + Send,
    ) -> Result<()> {
        grammar.weighing().check(grammar.constraints())?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.threads == 0 { cores() } else { self.threads }.min(MAX_THREADS);
        let cache = self.cache.div_ceil(threads);
        assembly::run(list, threads, |inputs| Printer::new(self, grammar, cache, inputs), emit)
    }
}
