//! Two ways to avoid loading a whole program again.
//!
//! | Unit that is redone | Mechanism |
//! |---|---|
//! | A file | [`report_cache`], which keeps each file's entries in the report |
//! | A module | [`separate`] analysis, from the summaries of the module's imports |
//!
//! A third mechanism redoes a component of the call graph. It is in [`crate::solve::cache`], since
//! it needs the program to be loaded.

pub(crate) mod report_cache;
pub mod separate;
