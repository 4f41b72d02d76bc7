//! The threads on which a program is loaded and analysed.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::Arc;

use ctgc_hlds::STACK_BYTES;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::LoadError;
use crate::support::system::memory_limit;

/// No more threads than this are started, unless the machine has more cores.
const MAX_THREADS: usize = 64;

/// Under a limit on memory, the threads' stacks may take this fraction of the limit.
const STACK_SHARE: u64 = 4;

/// A pool of at most `jobs` threads. Starting threads costs more than analysing a small program, so
/// a caller that loads one program after another gets the same pool again.
pub(crate) fn thread_pool(jobs: Option<NonZeroUsize>) -> Result<Arc<ThreadPool>, LoadError> {
    thread_local! {
        static LAST: RefCell<Option<(Option<NonZeroUsize>, Arc<ThreadPool>)>> = const { RefCell::new(None) };
    }
    LAST.with_borrow_mut(|last| {
        if let Some((_, threads)) = last.as_ref().filter(|(last_jobs, _)| *last_jobs == jobs) {
            return Ok(threads.clone());
        }
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let wanted = jobs.map_or(cores, NonZeroUsize::get).min(cores.max(MAX_THREADS));
        let memory = memory_limit();
        let fitting = memory.map_or(u64::MAX, |memory| memory / STACK_SHARE / STACK_BYTES as u64);
        let count = fitting.clamp(1, wanted as u64) as usize;
        let built = ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES).build();
        let threads = Arc::new(built.map_err(LoadError::threads)?);
        *last = Some((jobs, threads.clone()));
        Ok(threads)
    })
}

impl LoadError {
    /// The error for a thread with [`STACK_BYTES`] of stack that could not be started. The message
    /// names the limit on memory, if there is one.
    pub fn threads(cause: impl std::fmt::Display) -> Self {
        Self::Threads(match memory_limit() {
            Some(memory) => format!(
                "{cause}; each needs {} MiB for its stack, and ulimit allows {} MiB of memory",
                STACK_BYTES >> 20,
                memory >> 20
            ),
            None => cause.to_string(),
        })
    }
}
