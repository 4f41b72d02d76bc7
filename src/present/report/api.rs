//! The public ways to ask for a report.

use ctgc_hlds::ProcName;
use rustc_hash::FxHashMap;

use super::{Report, build};
use crate::analysis::{UseDetail, call_patterns};
use crate::solve::Analysis;
use crate::support::internal_error::Stage;

impl Analysis<'_> {
    /// The reuse found and missed in the named modules.
    pub fn report(&self) -> Report {
        self.report_from(&[])
    }

    /// Like [`Analysis::report`], with the call patterns that follow from calling `entries`, which
    /// [`Program::find`](crate::Program::find) gives. An entry's inputs are taken to be dead and
    /// not to share.
    pub fn report_from(&self, entries: &[ProcName]) -> Report {
        self.program.threads.install(|| {
            let Some(&first) = entries.iter().find(|&name| self.procs.contains_key(name)) else {
                return build(self, &FxHashMap::default());
            };
            let procs = self.procs.values().map(|proc| (proc.name, &**proc)).collect();
            let types = &self.program.linked.env.types;
            let follow =
                || call_patterns(entries, UseDetail::Merged, &procs, self, types, &self.options);
            // The patterns change no result, so after a panic the report only goes without them.
            let patterns = self.program.contain(Stage::Analysis, &self.procs[&first], follow);
            build(self, &patterns.unwrap_or_default())
        })
    }
}
