//! Work without the GIL that Ctrl-C can stop.
//!
//! Python runs signal handlers only when asked, so the work goes to other threads while the
//! caller's keeps asking. Rayon's global pool is never used: a child of `fork`, as in
//! `multiprocessing`, inherits it without its threads and would wait for ever.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use fsot::{Limits, Monitor};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::OrRaise;

const POLL: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Pools of one thread that wait for the next short call, each with the process that made it.
static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// Locks only under the GIL, so that no other thread holds the lock when Python forks.
pub(crate) fn lock<'a, T>(_: Python<'_>, mutex: &'a Mutex<T>) -> MutexGuard<'a, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `limits` with a monitor of their own, since a cancelled one stays cancelled.
pub(crate) fn renewed(limits: &Limits) -> Limits {
    let mut limits = limits.clone();
    limits.monitor = Monitor::default();
    limits
}

/// Does `work` on one thread. An exception from a signal handler cancels `monitor`.
pub(crate) fn serial<T: Send>(
    py: Python<'_>,
    monitor: &Monitor,
    work: impl FnOnce() -> fsot::Result<T> + Send,
) -> PyResult<T> {
    let process = std::process::id();
    let idle = {
        let mut idle = lock(py, &IDLE);
        idle.iter().rposition(|(maker, _)| *maker == process).map(|at| idle.remove(at).1)
    };
    let pool = idle.map_or_else(|| new_pool(1), Ok)?;
    let result = watch(py, &pool, monitor, work);
    lock(py, &IDLE).push((process, pool));
    result
}

/// As [`serial`], on this many threads; 0 for one on each core.
pub(crate) fn parallel<T: Send>(
    py: Python<'_>,
    threads: usize,
    monitor: &Monitor,
    work: impl FnOnce() -> fsot::Result<T> + Send,
) -> PyResult<T> {
    watch(py, &new_pool(threads)?, monitor, work)
}

fn new_pool(threads: usize) -> PyResult<ThreadPool> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    pool.map_err(|cause| PyRuntimeError::new_err(format!("cannot start a thread: {cause}")))
}

fn watch<T: Send>(
    py: Python<'_>,
    pool: &ThreadPool,
    monitor: &Monitor,
    work: impl FnOnce() -> fsot::Result<T> + Send,
) -> PyResult<T> {
    let mut result = None;
    py.detach(|| {
        let (working, finished) = mpsc::channel::<()>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _until_the_end = working;
                result = Some(work());
            });
            while finished.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                // Attaching fails if Python is exiting around a daemon thread.
                let signals = Python::try_attach(|py| py.check_signals());
                if !matches!(signals, Some(Ok(()))) {
                    monitor.cancel();
                    return signals.unwrap_or(Ok(()));
                }
            }
            Ok(())
        })
    })?;
    result.expect("a scope ends after its work").or_raise()
}
