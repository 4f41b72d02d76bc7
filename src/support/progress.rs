//! How far an analysis has come.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// A view of a running analysis, which [`Program::progress`](crate::Program::progress) gives and
/// [`Cache::report`](crate::Cache::report) takes.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// The share of the call graph that is solved, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        let done = self.0.done.load(Relaxed);
        let total = self.0.total.load(Relaxed);
        done.min(total) as f64 / total.max(1) as f64
    }

    pub(crate) fn start(&self, total: usize) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(crate) fn advance(&self) {
        self.0.done.fetch_add(1, Relaxed);
    }
}
