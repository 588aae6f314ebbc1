//! What a call gives back, in the terms of HTTP.

use serde_json::Value;

use crate::Status;

/// The result of a call, or why there is none.
pub struct Answer {
    pub status: Status,
    /// The media type of the body.
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl From<Value> for Answer {
    fn from(json: Value) -> Self {
        Self { status: Status::Ok, kind: "application/json", body: json.to_string().into() }
    }
}

impl From<String> for Answer {
    fn from(text: String) -> Self {
        Self { status: Status::Ok, kind: "text/plain; charset=utf-8", body: text.into() }
    }
}

impl From<Vec<u8>> for Answer {
    fn from(body: Vec<u8>) -> Self {
        Self { status: Status::Ok, kind: "application/octet-stream", body }
    }
}
