//! Runs annotated HLDS with real destructive update, on a heap that checks every reuse.

mod api;

use ctgc_hlds::{Module, ProcName};

pub use api::{Fault, FaultKind, Options, Outcome, ProfileLine, Site, Stats, Streams};

/// Runs the initialisers of `modules`, then `entry`, then the finalisers.
pub fn run(
    modules: &[Module],
    entry: ProcName,
    options: &Options,
    streams: Streams<'_>,
) -> Outcome {
    let _ = (modules, options, streams);
    let message = format!("the machine cannot run {entry}");
    let fault = Fault { kind: FaultKind::Unsupported, message, sites: Vec::new() };
    Outcome { result: Err(fault), stats: Stats::default(), profile: Vec::new() }
}
