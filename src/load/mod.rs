//! From files to linked HLDS. This is the only part of the library that reads sources.
//!
//! [`project`] says which folders a named folder stands for. [`modules`] reads the named files and all that they import. [`link`] then translates the
//! procedures of the named modules, and of the imported modules only the procedures that are
//! reached. [`registry`] checks the summaries that stand in for imported modules.

pub(crate) mod buffers;
mod closed;
mod containment;
mod echoes;
mod finder;
pub(crate) mod fingerprints;
pub(crate) mod focus;
pub(crate) mod frontend;
mod inputs;
mod interface;
pub(crate) mod link;
pub(crate) mod meanings;
mod module_map;
pub(crate) mod modules;
pub(crate) mod program;
mod project;
pub(crate) mod registry;
pub(crate) mod reload;
pub(crate) mod rereading;
pub(crate) mod separate;
pub(crate) mod source;
mod stdlib;
mod supplements;
pub(crate) mod threads;
mod validation;

pub use inputs::{Inputs, LoadError};
pub use program::Program;
