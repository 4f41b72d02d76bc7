//! Puts the results of the analysis into the programmer's terms. Nothing here decides a reuse.

pub mod explain;
mod in_place;
pub(crate) mod naming;
pub mod query;
pub mod report;
