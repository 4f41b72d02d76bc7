//! How far an analysis has come, and whether it is still wanted.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// A view of a running analysis, which [`Program::progress`](crate::Program::progress) gives and
/// [`Cache::report`](crate::Cache::report) takes.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    done: AtomicUsize,
    total: AtomicUsize,
    is_cancelled: AtomicBool,
}

impl Progress {
    /// The share of the call graph that is solved, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        let done = self.0.done.load(Relaxed);
        let total = self.0.total.load(Relaxed);
        done.min(total) as f64 / total.max(1) as f64
    }

    /// Asks the work to end soon. Whatever is not analysed yet then counts as opaque, so the results
    /// are sound but of no use. No cache keeps them.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    pub(crate) fn start(&self, total: usize) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(crate) fn advance(&self) {
        self.0.done.fetch_add(1, Relaxed);
    }
}
