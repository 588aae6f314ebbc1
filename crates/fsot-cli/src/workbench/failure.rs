//! Errors and warnings as the page gets them.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use fsot::{Diagnostic, Error, ErrorKind};
use serde_json::{Value, json};

pub(super) type Outcome<T> = Result<T, Failure>;

/// A request that was refused or that failed. Its body is `{"diagnostics": […]}`.
pub(super) struct Failure {
    status: StatusCode,
    causes: Vec<Error>,
}

impl Failure {
    pub(super) fn new(status: StatusCode, cause: impl Into<String>, remedy: &str) -> Self {
        Self { status, causes: vec![Error::new(ErrorKind::Usage, cause).with_hint(remedy)] }
    }

    /// Work that failed in each of several ways.
    pub(super) fn all(causes: Vec<Error>) -> Self {
        Self { status: StatusCode::UNPROCESSABLE_ENTITY, causes }
    }

    /// A request that this program's page would not send.
    pub(super) fn malformed(cause: impl std::fmt::Display) -> Self {
        let cause = format!("this request cannot be read: {cause}");
        Self::new(StatusCode::BAD_REQUEST, cause, "reload the page")
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::all(vec![error])
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let body = json!({"diagnostics": diagnostics_json(self.causes.iter().flat_map(Error::diagnostics))});
        (self.status, Json(body)).into_response()
    }
}

pub(super) fn diagnostics_json<'a>(all: impl IntoIterator<Item = &'a Diagnostic>) -> Value {
    let one = |Diagnostic { message, hint, place, is_warning, .. }: &Diagnostic| {
        let place = place.as_ref().map(|place| {
            let columns = [place.columns.start, place.columns.end];
            json!({"file": place.file, "line": place.line, "columns": columns})
        });
        json!({"message": message, "hint": hint, "place": place, "is_warning": is_warning})
    };
    all.into_iter().map(one).collect()
}
