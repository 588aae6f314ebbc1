//! The server behind `fsot serve`.
//!
//! A request passes the `guard`, and is either one of the page's `assets` or a call to the
//! [`Workbench`], which runs as a `job`.

mod assets;
mod guard;
mod job;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};
use axum::{Router, middleware};
use fsot::{Error, ErrorKind, Limits, Result};
use fsot_workbench::Workbench;

use guard::Guard;
use job::Jobs;

/// A browser keeps drafts apart by port, so each run tries for the same one.
const USUAL_PORTS: Range<u16> = 1994..2014;
/// As much as the main thread has, where the other commands do the same work.
const STACK_BYTES: usize = 8 << 20;

/// A server that has its port and is ready to run.
pub(crate) struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
    jobs: Jobs,
}

impl Server {
    pub(crate) fn bind(
        port: Option<u16>,
        grammar: Option<&Path>,
        encoding: Option<String>,
        limits: Limits,
    ) -> Result<Self> {
        let jobs = Jobs::new(Workbench::new(grammar, encoding, limits)?);
        let listener = listen(port)?;
        let guard = Arc::new(Guard::new(listener.local_addr().map_err(cannot_serve)?.port())?);
        Ok(Self { listener, guard, jobs })
    }

    /// The page's address, with the token.
    pub(crate) fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the program is stopped.
    pub(crate) fn run(self) -> Result<()> {
        let router = Router::new()
            .route("/api/{name}", post(job::call))
            .fallback_service(get(assets::serve))
            .layer(DefaultBodyLimit::max(guard::MAX_BODY_BYTES))
            .layer(middleware::from_fn_with_state(self.guard, guard::admit))
            .with_state(self.jobs);
        let serve = async {
            self.listener.set_nonblocking(true)?;
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        };
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime = builder.enable_all().thread_stack_size(STACK_BYTES).build();
        runtime.and_then(|runtime| runtime.block_on(serve)).map_err(cannot_serve)
    }
}

fn listen(port: Option<u16>) -> Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    match port {
        Some(port) => bind(port).map_err(|cause| {
            Error::new(ErrorKind::Usage, format!("cannot listen on port {port}: {cause}"))
                .with_hint("name another, or leave out --port")
        }),
        None => {
            let usual = USUAL_PORTS.into_iter().find_map(|port| bind(port).ok());
            usual.map_or_else(|| bind(0), Ok).map_err(cannot_serve)
        }
    }
}

fn cannot_serve(cause: io::Error) -> Error {
    Error::new(ErrorKind::Usage, format!("the workbench cannot run: {cause}"))
        .with_hint("check that programs may listen on 127.0.0.1")
}
