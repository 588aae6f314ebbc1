//! Work for one request: on a thread of its own, within a budget, and only while it is wanted.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use axum::extract::{Query, State};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, post};
use fsot::{Limits, Monitor};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tokio::time::timeout;

use super::failure::{Failure, Outcome};
use super::{Workbench, guard};

pub(super) const MAX_AT_ONCE: usize = 8;
/// Long enough for cancelled jobs to give up their slots.
const WAIT_FOR_SLOT: Duration = Duration::from_secs(1);
const DEFAULT_SECONDS: u64 = 5;
const MAX_SECONDS: u64 = 600;

pub(super) struct Job {
    pub(super) workbench: Arc<Workbench>,
    /// With this job's own monitor.
    pub(super) limits: Limits,
}

#[derive(Deserialize)]
struct Budget {
    seconds: Option<u64>,
}

/// The server drops a request when the page closes its connection, as it does on a newer edit.
struct CancelOnDrop(Monitor);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// The route that gives the JSON body of a request to `work`. `?seconds=N` sets the budget.
pub(super) fn route<Q, R>(work: fn(&Job, Q) -> Outcome<R>) -> MethodRouter<Arc<Workbench>>
where
    Q: DeserializeOwned + 'static,
    R: IntoResponse + 'static,
{
    post(move |State(workbench), uri: Uri, body: Result<Bytes, BytesRejection>| async move {
        let Query(Budget { seconds }) = Query::try_from_uri(&uri).map_err(Failure::malformed)?;
        let body = body.map_err(|cause| match cause.status() {
            StatusCode::PAYLOAD_TOO_LARGE => guard::too_large(),
            _ => Failure::malformed(cause),
        })?;
        run(workbench, seconds.unwrap_or(DEFAULT_SECONDS).clamp(1, MAX_SECONDS), move |job| {
            let request = serde_json::from_slice(&body).map_err(Failure::malformed)?;
            work(job, request).map(IntoResponse::into_response)
        })
        .await
    })
}

async fn run(
    workbench: Arc<Workbench>,
    seconds: u64,
    work: impl FnOnce(&Job) -> Outcome<Response> + Send + 'static,
) -> Outcome<Response> {
    let Ok(Ok(slot)) = timeout(WAIT_FOR_SLOT, Arc::clone(&workbench.slots).acquire_owned()).await
    else {
        let cause = format!("the workbench is already doing {MAX_AT_ONCE} things at once");
        return Err(Failure::new(StatusCode::TOO_MANY_REQUESTS, cause, "close its other tabs"));
    };
    let mut limits = workbench.limits.clone();
    limits.monitor = Monitor::default();
    let _cancel = CancelOnDrop(limits.monitor.clone());
    let thread = tokio::task::spawn_blocking(move || {
        let _slot = slot;
        work(&Job { workbench, limits })
    });
    match timeout(Duration::from_secs(seconds), thread).await {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(fault)) => Err(Failure::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            format!("fsot has a bug: {fault}"),
            "please report it, with the grammar",
        )),
        Err(_) => Err(Failure::new(
            StatusCode::SERVICE_UNAVAILABLE,
            format!("this was stopped after {seconds} s"),
            "use fewer or shorter inputs, simplify the grammar, or allow more time",
        )),
    }
}
