//! Compile-time garbage collection for Mercury.
//!
//! ctgc proves which heap cells are dead, and marks the constructions that can overwrite them in
//! place. Name the [`Inputs`], load them into a [`Program`], and ask its [`Analysis`] for a
//! [`Report`], for annotated [HLDS](hlds), or for the [`ModuleSummary`] that importers need.
//!
//! | Feature | Adds |
//! |---|---|
//! | `mercury` | The Mercury front end and its library. Without it, give [HLDS](Inputs::module) |
//! | `machine` | The module `machine`, which runs annotated HLDS on a checked heap |
//! | `cli` (default) | Both, and the command `ctgc` |
//!
//! ```
//! # #[cfg(feature = "mercury")] {
//! let source = "
//!     :- module point.
//!     :- interface.
//!     :- type point ---> p(int, int).
//!     :- pred flip(point::in, point::out) is det.
//!     :- implementation.
//!     flip(P, Q) :- P = p(X, Y), Q = p(Y, X).
//! ";
//! let program = ctgc::Program::load(&ctgc::Inputs::new().text("point.m", source))?;
//! assert!(!program.has_errors());
//!
//! let report = program.analyze(&ctgc::Options::default()).report();
//! let reuse = &report.procedures[0].direct[0];
//! assert_eq!((reuse.line, reuse.variable.as_str(), reuse.conditional), (7, "P", true));
//! # }
//! # Ok::<(), ctgc::LoadError>(())
//! ```

mod analysis;
mod atomic;
mod cache;
mod call_graph;
mod cloning;
pub mod explain;
mod fingerprint;
mod in_place;
mod internal_error;
mod ledger;
mod load;
mod options;
mod program;
mod progress;
pub mod query;
mod queue;
pub mod registry;
pub mod report;
mod results;
mod schedule;
mod summary_file;
pub mod system;
mod threads;
mod timings;
mod verdicts;
mod words;

pub use cache::Cache;
pub use ctgc_hlds as hlds;
#[cfg(feature = "machine")]
pub use ctgc_machine as machine;
pub use ledger::{Reported, Translated};
pub use load::{Inputs, Library, LoadError};
pub use options::{Constraint, Options, ParseConstraintError};
pub use program::Program;
pub use progress::Progress;
pub use report::Report;
pub use results::Analysis;
pub use summary_file::ModuleSummary;
pub use timings::Timings;
