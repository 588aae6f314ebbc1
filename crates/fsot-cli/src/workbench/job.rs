//! Work for one request: on a thread of its own, within a budget, and only while it is wanted.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use fsot::Monitor;
use fsot_workbench::{Answer, Failure, Status, Workbench};
use serde::Deserialize;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::guard;

const MAX_AT_ONCE: usize = 8;
/// Long enough for cancelled jobs to give up their slots.
const WAIT_FOR_SLOT: Duration = Duration::from_secs(1);
const DEFAULT_SECONDS: u64 = 5;
const MAX_SECONDS: u64 = 600;

#[derive(Clone)]
pub(super) struct Jobs {
    workbench: Arc<Workbench>,
    /// A permit for each job that may run at once.
    slots: Arc<Semaphore>,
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

/// The route `/api/NAME`. `?seconds=N` sets the budget.
pub(super) async fn call(
    State(jobs): State<Jobs>,
    Path(name): Path<String>,
    uri: Uri,
    body: Result<Bytes, BytesRejection>,
) -> Response {
    let answer = async {
        let Query(Budget { seconds }) = Query::try_from_uri(&uri).map_err(Failure::malformed)?;
        let body = body.map_err(|cause| match cause.status() {
            StatusCode::PAYLOAD_TOO_LARGE => guard::too_large(),
            _ => Failure::malformed(cause),
        })?;
        jobs.run(name, body, seconds.unwrap_or(DEFAULT_SECONDS).clamp(1, MAX_SECONDS)).await
    };
    respond(answer.await.unwrap_or_else(Answer::from))
}

pub(super) fn respond(Answer { status, kind, body }: Answer) -> Response {
    let status = StatusCode::from_u16(status as u16).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    (status, [(header::CONTENT_TYPE, kind)], body).into_response()
}

impl Jobs {
    pub(super) fn new(workbench: Workbench) -> Self {
        Self { workbench: Arc::new(workbench), slots: Arc::new(Semaphore::new(MAX_AT_ONCE)) }
    }

    async fn run(self, name: String, body: Bytes, seconds: u64) -> Result<Answer, Failure> {
        let Self { workbench, slots } = self;
        let Ok(Ok(slot)) = timeout(WAIT_FOR_SLOT, slots.acquire_owned()).await else {
            let cause = format!("the workbench is already doing {MAX_AT_ONCE} things at once");
            return Err(Failure::new(Status::TooMany, cause, "close its other tabs"));
        };
        let monitor = Monitor::default();
        let _cancel = CancelOnDrop(monitor.clone());
        let thread = tokio::task::spawn_blocking(move || {
            let _slot = slot;
            workbench.call(&name, &body, monitor)
        });
        match timeout(Duration::from_secs(seconds), thread).await {
            Ok(Ok(answer)) => Ok(answer),
            Ok(Err(fault)) => Err(Failure::new(
                Status::Bug,
                format!("fsot has a bug: {fault}"),
                "please report it, with the grammar",
            )),
            Err(_) => Err(Failure::new(
                Status::OverBudget,
                format!("this was stopped after {seconds} s"),
                "use fewer or shorter inputs, simplify the grammar, or allow more time",
            )),
        }
    }
}
