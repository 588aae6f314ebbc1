//! Errors and warnings as data: a place, a cause and a remedy.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// The result of anything in this library that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure, with one diagnostic for each cause found.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A grammar, pattern or ranking is wrong.
    Grammar,
    /// One input or form cannot be read, or has no candidate.
    Input,
    /// A file cannot be read or written, or its content is malformed.
    File,
    /// The request makes no sense for these arguments.
    Usage,
    /// The work would pass one of the [`Limits`](crate::Limits).
    Limit,
    /// The work was stopped through its [`Monitor`](crate::Monitor).
    Cancelled,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The cause.
    pub message: String,
    /// The remedy.
    pub hint: Option<String>,
    /// The text at fault.
    pub place: Option<Place>,
    /// Whether the work could go on.
    pub is_warning: bool,
}

/// A stretch of one line of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file or argument.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The characters of that line, from 0.
    pub columns: Range<usize>,
    /// The whole line.
    pub text: String,
}

impl Place {
    /// The place of `bytes` in `text`, cut at the end of its first line.
    pub(crate) fn new(file: &str, text: &str, bytes: Range<usize>) -> Self {
        let line_start = text[..bytes.start].rfind('\n').map_or(0, |at| at + 1);
        let line = text[line_start..].split('\n').next().unwrap_or_default();
        let column = |at: usize| line[..(at - line_start).min(line.len())].chars().count();
        Self {
            file: file.to_owned(),
            line: 1 + text[..line_start].matches('\n').count(),
            columns: column(bytes.start)..column(bytes.end),
            text: line.to_owned(),
        }
    }
}

impl Diagnostic {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, place: None, is_warning: false }
    }

    /// The diagnostic for a terminal: the line, a caret and the remedy.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_warning { Level::WARNING } else { Level::ERROR };
        let mut elements: Vec<annotate_snippets::Element<'_>> = Vec::new();
        if let Some(place) = &self.place {
            let byte = |column| {
                let found = place.text.char_indices().nth(column);
                found.map_or(place.text.len(), |(at, _)| at)
            };
            let span = byte(place.columns.start)..byte(place.columns.end);
            let snippet = Snippet::source(&place.text).line_start(place.line).path(&place.file);
            elements.push(snippet.annotation(AnnotationKind::Primary.span(span)).into());
        }
        elements.extend(self.hint.iter().map(|hint| Level::HELP.message(hint).into()));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[level.primary_title(&self.message).elements(elements)])
    }
}

impl Error {
    /// An error with one cause.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, diagnostics: vec![Diagnostic::new(message)] }
    }

    /// Several causes, at least one, as one error.
    pub(crate) fn all(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind, diagnostics }
    }

    /// Adds a remedy.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.diagnostics[0].hint = Some(hint.into());
        self
    }

    /// Puts `context`, such as `words.txt, line 3`, before the cause.
    #[must_use]
    pub fn with_context(mut self, context: impl fmt::Display) -> Self {
        let message = &mut self.diagnostics[0].message;
        *message = format!("{context}: {message}");
        self
    }

    /// Says where the cause is, unless that is known already.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.diagnostics[0].place.get_or_insert(place);
        self
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The causes, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// All the diagnostics for a terminal.
    pub fn render(&self, colour: bool) -> String {
        let rendered: Vec<_> = self.diagnostics.iter().map(|d| d.render(colour)).collect();
        rendered.join("\n\n")
    }
}

/// One line: place, cause and remedy.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}:{}:{}: ", place.file, place.line, place.columns.start + 1)?;
        }
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

/// One line for each diagnostic.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}
