//! Bounds on work, and a way to watch and stop it from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::error::{Error, ErrorKind, Result};

/// How large a job may grow before it is refused with [`ErrorKind::Limit`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Depth of brackets and of definitions that use one another. At most 1,000 takes effect.
    pub nesting: usize,
    /// The largest number in `{m,n}`.
    pub repetition: usize,
    /// States of the automaton for one statement of a grammar.
    pub pattern_states: usize,
    /// States of any other automaton or search.
    pub states: usize,
    /// Megabytes for one automaton or search.
    pub memory: usize,
    /// Contenders, languages, inputs or other results that one analysis may hold.
    pub results: usize,
    /// Changes in one serial derivation. Without a number, 20 and 10 for each segment of the input.
    pub steps: Option<usize>,
    /// Forms that tied winners lead to in one serial or stratal derivation.
    pub ties: usize,
    /// Stops the work and reports its progress.
    pub monitor: Monitor,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 100,
            repetition: 1_000,
            pattern_states: 100_000,
            states: 4_000_000,
            memory: 1_024,
            results: 200_000,
            steps: None,
            ties: 10_000,
            monitor: Monitor::default(),
        }
    }
}

impl Limits {
    /// Fails if an automaton or search of this size is too large, or the work was cancelled.
    pub(crate) fn check(&self, states: usize, bytes: usize) -> Result<()> {
        within(states, self.states.min(u32::MAX as usize / 2), "states", "states")?;
        within(bytes >> 20, self.memory, "megabytes", "memory")?;
        self.monitor.check()
    }

    /// Fails if the automaton for one statement is too large, or the work was cancelled.
    pub(crate) fn check_pattern(&self, states: usize) -> Result<()> {
        within(states, self.pattern_states, "states", "pattern-states")?;
        self.monitor.check()
    }

    /// The nesting limit in effect: deeper trees could overflow a thread's stack.
    pub(crate) fn depth(&self) -> usize {
        self.nesting.min(1_000)
    }

    /// The most changes in the serial derivation of an input of this length.
    pub(crate) fn steps_for(&self, segments: usize) -> usize {
        self.steps.unwrap_or(segments.saturating_mul(10).saturating_add(20))
    }

    /// Fails if there are too many `what` (a plural), or the work was cancelled.
    pub(crate) fn check_results(&self, count: usize, what: &str) -> Result<()> {
        within(count, self.results, what, "results")?;
        self.monitor.check()
    }
}

/// Fails, naming the limit `name`, if `amount` of `unit` passes `limit`.
pub(crate) fn within(amount: usize, limit: usize, unit: &str, name: &str) -> Result<()> {
    if amount <= limit {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, format!("this needs more than {limit} {unit}"))
        .with_hint(format!("raise the limit with --max-{name}")))
}

/// A handle on running work. Clones refer to the same work.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    cancelled: AtomicBool,
    progress: AtomicU64,
    found: AtomicU64,
}

impl Monitor {
    /// Makes the work end soon with [`ErrorKind::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The steps that a long analysis has finished. It only grows.
    pub fn progress(&self) -> u64 {
        self.0.progress.load(Relaxed)
    }

    /// The contenders that searches have met so far, even within one step. It only grows.
    pub fn contenders(&self) -> u64 {
        self.0.found.load(Relaxed)
    }

    pub(crate) fn add_found(&self, contenders: u64) {
        self.0.found.fetch_add(contenders, Relaxed);
    }

    pub(crate) fn advance(&self, steps: u64) {
        self.0.progress.fetch_add(steps, Relaxed);
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.0.cancelled.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "stopped before the end"));
        }
        Ok(())
    }
}
