//! Runs the analysis over a loaded program: bottom-up over the call graph, on all threads, and with
//! a cache of the outcomes of its components.

pub(crate) mod cache;
mod queue;
pub(crate) mod results;
pub(crate) mod schedule;

pub use cache::Cache;
pub use results::Analysis;
