//! What the machine and the C back end both need in order to run HLDS: how each procedure is called,
//! which types it needs at run time, how its goals can end, and the list of primitives.
//!
//! The analysis uses nothing here, so a run judges the analysis by rules of its own.

pub mod catalog;
pub mod flow;
pub mod needs;
pub mod primitives;
pub mod shape;
pub mod types;
