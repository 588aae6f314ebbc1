//! The calls that the workbench's page makes, whatever carries them.
//!
//! The page (`crates/fsot-cli/web/page`) holds what the user is working on, and sends it with each
//! call. So a [`Workbench`] has nothing to lose when it stops. `fsot serve` carries the calls over
//! HTTP, and the static site to the same code in a `worker`.
//!
//! This crate is a part of the command, and its items may change in any release.

#![deny(unsafe_code)]

mod answer;
mod calls;
mod document;
mod failure;
mod gallery;
mod opened;
mod source;
#[cfg(any(target_family = "wasm", clippy))]
mod worker;

use std::path::Path;

use fsot::{Limits, Monitor, Result};

pub use answer::Answer;
pub use failure::{Failure, Status};
use opened::OpenedFile;

/// What all calls share.
#[derive(Default)]
pub struct Workbench {
    opened: Option<OpenedFile>,
    encoding: Option<String>,
    limits: Limits,
    cache: source::Cache,
}

/// One call at work.
struct Job<'a> {
    workbench: &'a Workbench,
    /// With this job's own monitor.
    limits: Limits,
}

impl Workbench {
    /// A workbench that may read and save `grammar`, and no other file.
    pub fn new(grammar: Option<&Path>, encoding: Option<String>, limits: Limits) -> Result<Self> {
        let opened = grammar.map(|path| OpenedFile::new(path, encoding.clone())).transpose()?;
        Ok(Self { opened, encoding, limits, cache: Default::default() })
    }

    /// Makes the call `name` with a `request` in JSON. The `monitor` can stop it.
    pub fn call(&self, name: &str, request: &[u8], monitor: Monitor) -> Answer {
        let mut job = Job { workbench: self, limits: self.limits.clone() };
        job.limits.monitor = monitor;
        calls::make(&job, name, request).unwrap_or_else(Answer::from)
    }
}
