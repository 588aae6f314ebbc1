//! Deriving one input after another into a buffer, in a batch's format.

use std::ops::ControlFlow;

use serde_json::json;

use super::{Batch, BatchFormat};
use crate::analysis::Source;
use crate::base::text::excerpt;
use crate::formats::reports::derivation::{JsonWriter, omissions};
use crate::{Derivation, Deriver, Diagnostic, Error, ErrorKind, Grammar, Result};

/// Results that have not been emitted.
#[derive(Default)]
pub(super) struct Printed {
    pub(super) out: Vec<u8>,
    /// With their lines in the chunk.
    messages: Vec<(usize, Diagnostic)>,
}

/// One thread's deriver, and what it has printed but not emitted.
pub(super) struct Printer<'a> {
    batch: &'a Batch,
    deriver: Deriver,
    /// For a theory with probabilities.
    source: Option<Source>,
    json: JsonWriter,
    text: String,
    pub(super) printed: Printed,
}

impl<'a> Printer<'a> {
    /// For at least this many `inputs`, with this many megabytes of `cache`.
    pub(super) fn new(batch: &'a Batch, grammar: &Grammar, cache: usize, inputs: usize) -> Self {
        let (deriver, json) =
            (Deriver::with_cache(grammar, cache).expecting(inputs), JsonWriter::new(grammar));
        let source = grammar.theory().is_probabilistic().then(|| Source::from_grammar(grammar));
        Self { batch, deriver, source, json, text: String::new(), printed: Printed::default() }
    }

    pub(super) fn grammar(&self) -> &Grammar {
        self.deriver.grammar()
    }

    /// Prints a tidy input's result or its error. Only a cancellation is passed on.
    #[inline]
    pub(super) fn print(&mut self, input: &str, line: usize) -> Result<()> {
        self.try_print(input, line)
            .or_else(|error| self.printed.fail(self.batch, input, line, error))
    }

    #[inline]
    fn try_print(&mut self, input: &str, line: usize) -> Result<()> {
        if let Some(source) = &self.source {
            return self.printed.add_from(source, self.batch, input, line);
        }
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

    pub(super) fn print_derivation(&mut self, derivation: &Derivation, line: usize) -> Result<()> {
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
                let note = omissions(derivation.winners(), forms.is_cut.then_some(limit))?;
                self.printed.warn(line, derivation.input(), note);
                forms.items.iter().for_each(|form| {
                    tsv_line(&mut self.printed.out, derivation.input(), form.as_bytes())
                });
            }
        }
        Ok(())
    }
}

impl Printed {
    /// Reports an input's error, unless it is a cancellation.
    #[cold]
    pub(super) fn fail(
        &mut self,
        batch: &Batch,
        input: &str,
        line: usize,
        error: Error,
    ) -> Result<()> {
        let error = match error.kind() {
            ErrorKind::Cancelled => return Err(error),
            ErrorKind::Limit => error.with_context(format!("/{}/", excerpt(input))),
            _ => error,
        };
        if batch.format == BatchFormat::Json {
            self.out.extend(
                format!("{}\n", json!({"input": input, "error": error.to_string()})).bytes(),
            );
        }
        self.messages
            .extend(error.diagnostics().iter().map(|diagnostic| (line, diagnostic.clone())));
        Ok(())
    }

    pub(super) fn warn(&mut self, line: usize, input: &str, note: Option<String>) {
        let warning = note.map(|note| Diagnostic::new(format!("/{}/: {note}", excerpt(input))));
        self.messages
            .extend(warning.map(|warning| (line, Diagnostic { is_warning: true, ..warning })));
    }

    /// Roughly the memory that it takes.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        const OVERHEAD: usize = 512;
        self.out.len() + OVERHEAD * (1 + self.messages.len())
    }

    /// `list` is the list's name and the number of its lines before this chunk.
    pub(super) fn flush(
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
pub(super) fn tsv_line(out: &mut Vec<u8>, input: &str, form: &[u8]) {
    out.extend_from_slice(input.as_bytes());
    out.push(b'\t');
    out.extend_from_slice(form);
    out.push(b'\n');
}
