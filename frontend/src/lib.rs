//! Translates Mercury source to HLDS. It does no I/O: the caller finds and reads the files.
//!
//! [`parse`] turns a file into [`SourceModule`]s. A [`Program`] made of a module and all that it
//! depends on then translates one predicate at a time.
//!
//! ```
//! use ctgc_frontend::{Program, embedded_module, parse};
//!
//! let source = "
//!     :- module demo.
//!     :- interface.
//!     :- func swap({A, B}) = {B, A}.
//!     :- implementation.
//!     swap({X, Y}) = {Y, X}.
//! ";
//! let mut modules = parse("demo.m".into(), source).modules;
//! modules.extend(parse("builtin.m".into(), embedded_module("builtin").unwrap()).modules);
//! let program = Program::new(modules);
//! let swap = program.compile(program.preds("demo".into())[0]);
//! assert!(swap.diagnostics.is_empty() && swap.procs[0].code().is_some());
//! ```
//!
//! A later release may translate the same source to other HLDS of the same meaning. Hidden items
//! serve the crate `ctgc`, and may change at any time.

// The passes, in order.
mod syntax;

mod items;

mod program;

mod clauses;

mod typing;

mod modes;

mod switches;

mod determinism;

mod emit;

// What drives them, and what they share.
mod compile;
mod fault;
mod foreign;
mod gaps;
mod goal;
mod inference;
mod limits;
mod moded;
mod own_c;
mod passes;
mod persistent;
mod subtypes;

pub use compile::Compiled;
pub use gaps::is_standard_module;
pub use items::{Dependency, Parsed, SourceModule, declared_module, parse, parse_outline};
pub use program::{Meanings, Program, mention};
pub use syntax::{Conjunction, GoalGroup, conjunctions, without_layout};

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The source text of a module of the embedded library.
pub fn embedded_module(name: &str) -> Option<&'static str> {
    LIBRARY.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}
