//! The library's errors, limits and pictures as plain Python values.

use fsot::automata::Listing;
use fsot::formats::Graph;
use fsot::{Diagnostic, Error, ErrorKind, Limits};
use pyo3::prelude::*;

/// The fields of `fsot.Limits`, in order.
pub(crate) type Numbers = (usize, usize, usize, usize, usize, usize, Option<usize>, usize);
/// The fields of `fsot.Diagnostic`, in order.
pub(crate) type Note = (String, String, Option<String>, Option<(String, usize, usize)>);
/// The kind of an error, and its causes.
pub(crate) type Failure = (&'static str, Vec<Note>);
/// DOT, and either SVG or the reason why there is none.
pub(crate) type Picture = (String, Option<String>, Option<Failure>);

pub(crate) trait OrRaise<T> {
    /// Turns the error into the matching subclass of `fsot.Error`.
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for fsot::Result<T> {
    fn or_raise(self) -> PyResult<T> {
        self.or_else(|error| {
            Python::attach(|py| {
                let errors = py.import("fsot._errors")?;
                Err(PyErr::from_value(errors.call_method1("from_failure", (failure(&error),))?))
            })
        })
    }
}

pub(crate) fn failure(error: &Error) -> Failure {
    let kind = match error.kind() {
        ErrorKind::Grammar => "grammar",
        ErrorKind::Input => "input",
        ErrorKind::File => "file",
        ErrorKind::Usage => "usage",
        ErrorKind::Limit => "limit",
        _ => "other",
    };
    (kind, notes(error.diagnostics()))
}

pub(crate) fn notes<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Note> {
    let note = |diagnostic: &Diagnostic| {
        let place = diagnostic.place.as_ref();
        let place = place.map(|place| (place.file.clone(), place.line, place.columns.start + 1));
        (diagnostic.render(false), diagnostic.message.clone(), diagnostic.hint.clone(), place)
    };
    diagnostics.into_iter().map(note).collect()
}

pub(crate) fn limits(numbers: Numbers) -> Limits {
    let mut limits = Limits::default();
    (
        limits.nesting,
        limits.repetition,
        limits.pattern_states,
        limits.states,
        limits.memory,
        limits.results,
        limits.steps,
        limits.ties,
    ) = numbers;
    limits
}

pub(crate) fn picture(graph: &Graph) -> Picture {
    let svg = graph.to_svg();
    let refusal = svg.as_ref().err().map(failure);
    (graph.to_dot(), svg.ok(), refusal)
}

/// Each item through `convert`, and whether more follow.
pub(crate) fn listing<T, U>(
    listing: Listing<T>,
    convert: impl FnMut(T) -> fsot::Result<U>,
) -> fsot::Result<(Vec<U>, bool)> {
    Ok((listing.items.into_iter().map(convert).collect::<fsot::Result<_>>()?, listing.is_cut))
}

pub(crate) fn json(value: &serde_json::Value) -> String {
    // `to_string` goes through a formatter, which is slow on megabytes.
    serde_json::to_string(value).unwrap_or_default()
}
