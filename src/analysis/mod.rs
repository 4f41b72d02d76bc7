//! The live-structure analysis: HLDS and summaries in, facts out.
//!
//! ```text
//! in use ─▶ sharing ─▶ dead cells ─▶ choice ─▶ versions
//! ```
//!
//! Each procedure is analysed once, after its callees, assuming only that its outputs are needed.
//! The running example is
//!
//! ```text
//! append(Xs0, Ys, Zs0) :- Xs0 => [X | Xs], append(Xs, Ys, Zs), Zs0 <= [X | Zs].
//! ```

mod data_flow;
mod domain;
mod fixpoint;
mod in_use;
mod nodes;
mod reuse;
mod sharing;
mod subject;
mod summary;
mod versions;

pub(crate) use fixpoint::{Analyser, Findings, Outcome};
pub(crate) use reuse::{Blocker, Choices, Reason, Use};
pub(crate) use summary::{Summaries, Summary};
pub(crate) use versions::{remove_annotations, versions};
