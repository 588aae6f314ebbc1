//! Errors and warnings as the page gets them.

use fsot::{Diagnostic, Error, ErrorKind};
use serde_json::{Value, json};

use crate::Answer;

pub(crate) type Outcome<T> = Result<T, Failure>;

/// How a call ended, by its number in HTTP.
#[derive(Clone, Copy)]
pub enum Status {
    Ok = 200,
    Malformed = 400,
    Unauthorized = 401,
    Forbidden = 403,
    NotFound = 404,
    Conflict = 409,
    TooLarge = 413,
    Invalid = 422,
    TooMany = 429,
    Bug = 500,
    OverBudget = 503,
}

/// A request that was refused or that failed. Its body is `{"diagnostics": […]}`.
pub struct Failure {
    status: Status,
    causes: Vec<Error>,
}

impl Failure {
    pub fn new(status: Status, cause: impl Into<String>, remedy: &str) -> Self {
        Self { status, causes: vec![Error::new(ErrorKind::Usage, cause).with_hint(remedy)] }
    }

    /// Work that failed in each of several ways.
    pub(crate) fn all(causes: Vec<Error>) -> Self {
        Self { status: Status::Invalid, causes }
    }

    /// The static site takes this from its first engine as a sign to ask the whole one.
    pub(crate) fn unknown_call() -> Self {
        Self::new(Status::NotFound, "there is no such call", "reload the page")
    }

    /// A request that this program's page would not send.
    pub fn malformed(cause: impl std::fmt::Display) -> Self {
        let cause = format!("this request cannot be read: {cause}");
        Self::new(Status::Malformed, cause, "reload the page")
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::all(vec![error])
    }
}

impl From<Failure> for Answer {
    fn from(Failure { status, causes }: Failure) -> Self {
        let diagnostics = diagnostics_json(causes.iter().flat_map(Error::diagnostics));
        Self { status, ..json!({"diagnostics": diagnostics}).into() }
    }
}

pub(crate) fn diagnostics_json<'a>(all: impl IntoIterator<Item = &'a Diagnostic>) -> Value {
    let one = |Diagnostic { message, hint, place, is_warning, .. }: &Diagnostic| {
        let place = place.as_ref().map(|place| {
            let columns = [place.columns.start, place.columns.end];
            json!({"file": place.file, "line": place.line, "columns": columns})
        });
        json!({"message": message, "hint": hint, "place": place, "is_warning": is_warning})
    };
    all.into_iter().map(one).collect()
}
