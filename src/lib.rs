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
//! | `backend` | The module `backend`, which compiles annotated HLDS to C and to an executable |
//! | `cli` (default) | All three, and the command `ctgc` |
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

// The layers, lowest first. Each uses only those before it.
mod support;

mod analysis;

mod summary;

mod load;

mod solve;

mod present;

mod incremental;

#[cfg(all(test, feature = "mercury", feature = "machine"))]
mod panic_tests;

pub use analysis::{Constraint, Options, ParseConstraintError};
#[cfg(feature = "backend")]
pub use ctgc_backend as backend;
pub use ctgc_hlds as hlds;
#[cfg(feature = "machine")]
pub use ctgc_machine as machine;
pub use incremental::report_cache::{Callees, FileProgram, Reported, Translated, Workspace};
pub use incremental::separate as registry;
pub use load::{Inputs, LoadError, Program};
pub use present::report::Report;
pub use present::{explain, query, report};
pub use solve::{Analysis, Cache};
pub use summary::{Library, ModuleSummary};
pub use support::{Progress, Timings, system};
