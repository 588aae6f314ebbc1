//! Keeps other sites and other users away from the server.

use std::io;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use fsot_workbench::{Failure, Status};

use super::job::respond;

pub(super) const MAX_BODY_BYTES: usize = 16 << 20;

/// The editor library adds style elements; scripts come from this server alone.
const CONTENT_POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; \
    img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const HEADERS: [(HeaderName, &str); 5] = [
    (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

pub(super) struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub(super) fn new(port: u16) -> fsot::Result<Self> {
        let mut random = [0; 16];
        getrandom::fill(&mut random)
            .map_err(|cause| super::cannot_serve(io::Error::other(cause.to_string())))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(random)) })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    fn check(&self, request: &Request) -> Result<(), Failure> {
        let get = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or("?"));
        let refuse = |status, cause| {
            Err(Failure::new(status, cause, "open the whole address that `fsot serve` printed"))
        };
        // A site can point its own name at this computer, and then only the Host gives it away.
        let host = get(header::HOST).unwrap_or_default();
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        if !["127.0.0.1", "localhost"].contains(&name) || port != self.port.to_string() {
            return refuse(Status::Forbidden, "this request is for another host");
        }
        if get(header::ORIGIN).is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
            return refuse(Status::Forbidden, "this request comes from another site");
        }
        let token = get(header::AUTHORIZATION).and_then(|value| value.strip_prefix("Bearer "));
        if request.uri().path().starts_with("/api") && !token.is_some_and(|t| self.is_token(t)) {
            return refuse(Status::Unauthorized, "this page lacks the token of this run");
        }
        let length = get(header::CONTENT_LENGTH).and_then(|length| length.parse::<u64>().ok());
        if length > Some(MAX_BODY_BYTES as u64) {
            return Err(too_large());
        }
        Ok(())
    }

    /// Takes as long wherever the two differ.
    fn is_token(&self, given: &str) -> bool {
        let pairs = given.bytes().zip(self.token.bytes());
        given.len() == self.token.len() && pairs.fold(0, |differs, (a, b)| differs | (a ^ b)) == 0
    }
}

pub(super) fn too_large() -> Failure {
    let cause = format!("a request may hold at most {} MB", MAX_BODY_BYTES >> 20);
    Failure::new(Status::TooLarge, cause, "use the command line for larger files")
}

/// The middleware around every request.
pub(super) async fn admit(
    State(guard): State<Arc<Guard>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match guard.check(&request) {
        Ok(()) => next.run(request).await,
        Err(failure) => respond(failure.into()),
    };
    response
        .headers_mut()
        .extend(HEADERS.map(|(name, text)| (name, HeaderValue::from_static(text))));
    response
}
