//! Deriving many inputs and printing the results, in order and in constant memory.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, PoisonError};

use serde_json::json;

use super::reports::derivation::{JsonWriter, omissions};
use super::word_list::{WordList, content, lines, readable};
use crate::base::text::{clean, excerpt, is_plainly_clean};
use crate::eval::input::{tidy, without_slashes};
use crate::{Derivation, Deriver, Diagnostic, Error, ErrorKind, Grammar, Result};

/// A worker that has printed this many bytes passes them on before it goes further.
const MAX_PENDING_BYTES: usize = 4 << 20;
/// The most finished chunks that may wait for their turn.
const MAX_PARKED: usize = 4;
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
        let mut printer = Printer::new(self, grammar, self.cache);
        for input in inputs {
            printer.print(&tidy(grammar, input.as_ref()), 0)?;
            if printer.printed.flush(None, &mut emit).is_break() {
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
        let mut printer = Printer::new(self, derivation.winners().grammar(), 0);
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
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.threads == 0 { cores() } else { self.threads }.min(MAX_THREADS);
        let line = Line {
            name: list.name.clone(),
            encoding: list.encoding,
            source: Mutex::new((Some(list), 0)),
            sink: Mutex::new(Sink {
                emit,
                turn: 0,
                lines: 0,
                parked: BTreeMap::new(),
                outcome: None,
            }),
            turn_passed: Condvar::new(),
        };
        let work = || line.work(Printer::new(self, grammar, self.cache.div_ceil(threads)));
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // With fewer threads than asked for, the results are the same.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        line.sink.into_inner().unwrap_or_else(PoisonError::into_inner).outcome.unwrap_or(Ok(()))
    }
}

/// An assembly line: each worker takes the next chunk, and emits its results when its turn comes.
struct Line<'a, E> {
    name: String,
    encoding: &'static encoding_rs::Encoding,
    /// The list until it ends, and the number of chunks taken.
    source: Mutex<(Option<WordList<'a>>, usize)>,
    sink: Mutex<Sink<E>>,
    turn_passed: Condvar,
}

struct ChunkEnd {
    lines: usize,
    /// An error that ends the work, with its line in the chunk.
    failure: Option<(Error, Option<usize>)>,
}

struct Sink<E> {
    emit: E,
    /// The chunk whose results are due, and the lines before it.
    turn: usize,
    lines: usize,
    parked: BTreeMap<usize, (Printed, Option<ChunkEnd>)>,
    /// Set when the work must stop early.
    outcome: Option<Result<()>>,
}

impl<E: FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()>> Line<'_, E> {
    fn work(&self, mut printer: Printer<'_>) {
        let mut chunk = Vec::new();
        while let Some((turn, read)) = self.take(&mut chunk) {
            let (text, fault) = readable(if read.is_ok() { &chunk } else { &[] }, self.encoding);
            let (mut number, mut result) = (0, Ok(()));
            let is_clean = is_plainly_clean(text);
            for line in lines(text) {
                number += 1;
                let line = if is_clean { Cow::Borrowed(line) } else { clean(line) };
                result = content(&line).map_or(Ok(()), |input| {
                    printer.print(without_slashes(printer.deriver.grammar(), input), number)
                });
                if result.is_err()
                    || (printer.printed.out.len() > MAX_PENDING_BYTES
                        && !self.deliver(turn, &mut printer, None))
                {
                    break;
                }
            }
            let failure = read
                .err()
                .map(|error| (error, None))
                .or(result.err().or(fault).map(|error| (error, Some(number + 1))));
            if !self.deliver(turn, &mut printer, Some(ChunkEnd { lines: number, failure })) {
                return;
            }
        }
    }

    fn take(&self, chunk: &mut Vec<u8>) -> Option<(usize, Result<()>)> {
        let (list, taken) = &mut *self.source.lock().ok()?;
        let read = list.as_mut()?.next_chunk(chunk);
        if !matches!(read, Ok(true)) {
            *list = None;
        }
        *taken += 1;
        (!matches!(read, Ok(false))).then(|| (*taken - 1, read.map(drop)))
    }

    /// Emits in turn, and at the `end` of the chunk passes the turn on. Returns whether to go on.
    fn deliver(&self, turn: usize, printer: &mut Printer<'_>, end: Option<ChunkEnd>) -> bool {
        // A finished chunk is left for whoever has the turn, since waking a thread is slow.
        let can_park = |sink: &Sink<E>| end.is_some() && sink.parked.len() < MAX_PARKED;
        let waiting =
            |sink: &mut Sink<E>| sink.turn != turn && sink.outcome.is_none() && !can_park(sink);
        let sink =
            self.sink.lock().ok().and_then(|sink| self.turn_passed.wait_while(sink, waiting).ok());
        let Some(mut sink) = sink.filter(|sink| sink.outcome.is_none()) else { return false };
        if sink.turn != turn {
            let fresh = Printed {
                out: Vec::with_capacity(printer.printed.out.len()),
                messages: Vec::new(),
            };
            sink.parked.insert(turn, (std::mem::replace(&mut printer.printed, fresh), end));
            return true;
        }
        sink.emit_part(&self.name, &mut printer.printed, end);
        while let (due, None) = (sink.turn, &sink.outcome)
            && let Some((mut printed, end)) = sink.parked.remove(&due)
        {
            sink.emit_part(&self.name, &mut printed, end);
        }
        self.turn_passed.notify_all();
        sink.outcome.is_none()
    }
}

impl<E: FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()>> Sink<E> {
    fn emit_part(&mut self, name: &str, printed: &mut Printed, end: Option<ChunkEnd>) {
        let before = self.lines;
        if printed.flush(Some((name, before)), &mut self.emit).is_break() {
            self.outcome = Some(Ok(()));
        } else if let Some(ChunkEnd { lines, failure }) = end {
            (self.turn, self.lines) = (self.turn + 1, before + lines);
            self.outcome = failure.map(|(error, line)| match line {
                Some(line) => Err(error.with_context(format!("{name}, line {}", before + line))),
                None => Err(error),
            });
        }
    }
}

/// Results that have not been emitted.
#[derive(Default)]
struct Printed {
    out: Vec<u8>,
    /// With their lines in the chunk.
    messages: Vec<(usize, Diagnostic)>,
}

/// One thread's deriver, and what it has printed but not emitted.
struct Printer<'a> {
    batch: &'a Batch,
    deriver: Deriver,
    json: JsonWriter,
    text: String,
    printed: Printed,
}

impl<'a> Printer<'a> {
    fn new(batch: &'a Batch, grammar: &Grammar, cache: usize) -> Self {
        let (deriver, json) =
            (Deriver::with_cache(grammar, cache).starting_plain(), JsonWriter::new(grammar));
        Self { batch, deriver, json, text: String::new(), printed: Printed::default() }
    }

    /// Prints a tidy input's result or its error. Only a cancellation is passed on.
    #[inline]
    fn print(&mut self, input: &str, line: usize) -> Result<()> {
        let error = match self.try_print(input, line) {
            Err(error) if error.kind() != ErrorKind::Cancelled => error,
            result => return result,
        };
        let error = if error.kind() == ErrorKind::Limit {
            error.with_context(format!("/{}/", excerpt(input)))
        } else {
            error
        };
        if self.batch.format == BatchFormat::Json {
            self.printed.out.extend(
                format!("{}\n", json!({"input": input, "error": error.to_string()})).bytes(),
            );
        }
        self.printed
            .messages
            .extend(error.diagnostics().iter().map(|diagnostic| (line, diagnostic.clone())));
        Ok(())
    }

    #[inline]
    fn try_print(&mut self, input: &str, line: usize) -> Result<()> {
        let derivation = match self.batch.format {
            BatchFormat::Tsv => match self.deriver.few_forms(input)? {
                Ok(forms) if forms.iter().len() <= self.batch.limit => {
                    forms.iter().for_each(|form| tsv_line(&mut self.printed.out, input, form));
                    return Ok(());
                }
                Ok(_) => self.deriver.derive(input)?,
                Err(derivation) => *derivation,
            },
            _ => self.deriver.derive(input)?,
        };
        self.print_derivation(&derivation, line)
    }

    fn print_derivation(&mut self, derivation: &Derivation, line: usize) -> Result<()> {
        let limit = self.batch.limit;
        match self.batch.format {
            BatchFormat::Text => self.printed.out.extend(derivation.to_text(limit)?.bytes()),
            BatchFormat::Json => {
                self.text.clear();
                self.json.derivation(derivation, limit, &mut self.text)?;
                self.printed.out.extend_from_slice(self.text.as_bytes());
                self.printed.out.push(b'\n');
            }
            BatchFormat::Tsv => {
                let forms = derivation.winners().forms(limit)?;
                if let Some(note) = omissions(derivation.winners(), forms.is_cut.then_some(limit))?
                {
                    let warning =
                        Diagnostic::new(format!("/{}/: {note}", excerpt(derivation.input())));
                    self.printed.messages.push((line, Diagnostic { is_warning: true, ..warning }));
                }
                forms.items.iter().for_each(|form| {
                    tsv_line(&mut self.printed.out, derivation.input(), form.as_bytes())
                });
            }
        }
        Ok(())
    }
}

impl Printed {
    /// `list` is the list's name and the number of its lines before this chunk.
    fn flush(
        &mut self,
        list: Option<(&str, usize)>,
        emit: &mut impl FnMut(&[u8], &[Diagnostic]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let messages =
            Vec::from_iter(self.messages.drain(..).map(|(line, diagnostic)| match list {
                Some((name, before)) => Diagnostic {
                    message: format!("{name}, line {}: {}", before + line, diagnostic.message),
                    ..diagnostic
                },
                None => diagnostic,
            }));
        let flow = emit(&self.out, &messages);
        self.out.clear();
        flow
    }
}

#[inline]
fn tsv_line(out: &mut Vec<u8>, input: &str, form: &[u8]) {
    out.extend_from_slice(input.as_bytes());
    out.push(b'\t');
    out.extend_from_slice(form);
    out.push(b'\n');
}
