//! Utilities that know nothing of the analysis: files, fingerprints, typed indices, timings and
//! caught panics.

pub(crate) mod atomic;
pub(crate) mod fingerprint;
mod index;
pub(crate) mod internal_error;
mod progress;
pub mod system;
pub(crate) mod timings;

pub(crate) use index::index_type;
pub use progress::Progress;
pub use timings::{Timings, Work};
