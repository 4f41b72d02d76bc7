//! What each pass took, and the work that it counted.

use std::fmt;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// The time and the counted work of each pass. `Display` shows them as a table.
#[derive(Clone, Debug, Default)]
pub struct Timings(Vec<Pass>);

#[derive(Clone, Debug)]
struct Pass {
    name: &'static str,
    time: Duration,
    work: String,
}

impl Timings {
    pub(crate) fn push(&mut self, name: &'static str, time: Duration, work: String) {
        self.0.push(Pass { name, time, work });
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// Adds a pass that began at `start` and ends now, and sets `start` to now for the next pass.
    pub(crate) fn lap(&mut self, name: &'static str, start: &mut Instant, work: String) {
        let began = std::mem::replace(start, Instant::now());
        self.push(name, *start - began, work);
    }
}

/// The fixpoint engine's counts, as the table shows them.
pub(crate) fn engine_work(work: ctgc_engine::Work) -> String {
    let ctgc_engine::Work { calls, evaluations, updates, restarts, .. } = work;
    format!("{calls} answers, {evaluations} evaluations, {updates} updates, {restarts} restarts")
}

impl fmt::Display for Timings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<16}{:>10}  work", "pass", "ms")?;
        for Pass { name, time, work } in &self.0 {
            let line = format!("{name:<16}{:>10.1}  {work}", time.as_secs_f64() * 1000.0);
            write!(f, "\n{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// What a run did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Work {
    /// The procedures analysed, with imported ones and without those taken from the cache or from
    /// summaries.
    pub procedures_analysed: usize,
}
