//! The texts of a grammar, and places in them.

use std::ops::Range;
use std::sync::Arc;

use crate::base::text::clean;
use crate::{Diagnostic, Error, ErrorKind, Place};

/// One text: a file, a part of the standard library, or an argument.
#[derive(Debug)]
pub(crate) struct Source {
    /// Tells it from the other sources of its grammar.
    pub(crate) id: usize,
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) is_library: bool,
}

/// Bytes of one source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) source: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    /// Some bytes of this span, counted from its start.
    pub(crate) fn part(self, bytes: &Range<usize>) -> Self {
        Self { start: self.start + bytes.start, end: self.start + bytes.end, ..self }
    }
}

impl Source {
    pub(crate) fn place(&self, span: Span) -> Place {
        Place::new(&self.name, &self.text, span.start..span.end)
    }

    pub(crate) fn error(
        &self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Error {
        Error::new(ErrorKind::Grammar, message).with_hint(hint).at(self.place(span))
    }

    pub(crate) fn warning(
        &self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic {
            message: message.into(),
            hint: Some(hint.into()),
            place: Some(self.place(span)),
            is_warning: true,
        }
    }
}

/// All the sources of a grammar, by their `id`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(Vec<Arc<Source>>);

impl Sources {
    pub(crate) fn add(&mut self, name: &str, text: &str, is_library: bool) -> Arc<Source> {
        let source = Source {
            id: self.0.len(),
            name: name.to_owned(),
            text: clean(text).into_owned(),
            is_library,
        };
        self.0.push(Arc::new(source));
        Arc::clone(&self.0[self.0.len() - 1])
    }

    pub(crate) fn of(&self, span: Span) -> &Source {
        &self.0[span.source]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter().map(|source| &**source)
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.of(span).text[span.start..span.end]
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        self.of(span).place(span)
    }

    pub(crate) fn error(
        &self,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Error {
        self.of(span).error(span, message, hint)
    }
}
