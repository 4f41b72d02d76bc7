//! Confines a [panic](crate::support::internal_error) in work on a loaded program.

use ctgc_hlds::{Diagnostic, Origin, Proc};

use super::Program;
use crate::support::internal_error::{Stage, catch};

impl Program {
    /// A warning for each bug in ctgc that analysing the program, or wording the results, has met
    /// so far. Each bug has made a procedure opaque. The bugs that loading met are among the
    /// [diagnostics](Self::diagnostics).
    pub fn internal_errors(&self) -> Vec<Diagnostic> {
        let warnings = self.linked.internal_errors.warnings();
        warnings.iter().filter(|warning| !self.diagnostics.contains(warning)).cloned().collect()
    }

    /// Whether any stage has panicked, loading included. The results must not be kept then.
    pub(crate) fn has_panicked(&self) -> bool {
        !self.linked.internal_errors.warnings().is_empty()
    }

    /// Runs `work`, which concerns `proc`. A panic is recorded, and returned as a warning at the
    /// procedure.
    pub(crate) fn contain<T>(
        &self,
        stage: Stage,
        proc: &Proc,
        work: impl FnOnce() -> T,
    ) -> Result<T, Diagnostic> {
        catch(stage, work).map_err(|error| {
            let written = if let Origin::Clone(name) = proc.origin { name } else { proc.name };
            let module = self.linked.outlines.get(&written.pred().module);
            let file = module.map(|module| module.file).unwrap_or_default();
            self.linked.internal_errors.record(&error, file, proc.span)
        })
    }
}
