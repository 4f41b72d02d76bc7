//! Confines a panic to the procedure that was being worked on.
//!
//! Whoever catches a panic must do three things: drop all state that the work could change, give the
//! procedure a result that is safe whatever its code does, and [record](InternalErrors::record) the
//! error, which keeps the results of the run out of the ledger.

#[cfg(all(test, feature = "mercury", feature = "machine"))]
mod tests;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ctgc_hlds::{Diagnostic, Origin, Proc, Span, Symbol};

use crate::Program;
use crate::query::{Position, QueryError};

/// The work that a panic has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Translation,
    Validation,
    Cloning,
    Analysis,
    Wording,
}

impl Stage {
    fn in_words(self) -> &'static str {
        match self {
            Self::Translation => "the front end",
            Self::Validation => "the validator",
            Self::Cloning => "cloning",
            Self::Analysis => "the analysis",
            Self::Wording => "the wording of the results",
        }
    }

    /// In the crate's own tests, panics if the procedure is named after this stage.
    #[cfg(test)]
    pub fn panic_if_named(self, pred: ctgc_hlds::PredName) {
        assert!(*pred.name != format!("panic_in_{self:?}").to_lowercase(), "a planted bug");
    }
}

/// A panic that was caught.
#[derive(Debug, thiserror::Error)]
#[error(
    "internal error in {} ({cause}); this is a bug in ctgc, so please report it with this input",
    stage.in_words()
)]
pub(crate) struct InternalError {
    stage: Stage,
    /// The first line of the panic's message.
    cause: String,
}

pub(crate) fn catch<T>(stage: Stage, work: impl FnOnce() -> T) -> Result<T, InternalError> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or_else(|| payload.downcast_ref::<&str>().copied());
        let cause = message.and_then(|message| message.lines().next()).unwrap_or("a panic");
        InternalError { stage, cause: cause.to_owned() }
    })
}

/// A warning for each internal error that work on one program has met.
#[derive(Default)]
pub(crate) struct InternalErrors(Mutex<BTreeSet<Diagnostic>>);

impl InternalErrors {
    /// Keeps the error, and gives its warning.
    pub fn record(&self, error: &InternalError, file: Symbol, span: Span) -> Diagnostic {
        let warning = Diagnostic::warning(file, span, error.to_string());
        self.warnings().insert(warning.clone());
        warning
    }

    fn warnings(&self) -> MutexGuard<'_, BTreeSet<Diagnostic>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Program {
    /// A warning for each bug in ctgc that analysing the program, or wording the results, has met so
    /// far. Each has made a procedure opaque. The bugs that loading met are among the
    /// [diagnostics](Self::diagnostics).
    pub fn internal_errors(&self) -> Vec<Diagnostic> {
        let warnings = self.linked.internal_errors.warnings();
        warnings.iter().filter(|warning| !self.diagnostics.contains(warning)).cloned().collect()
    }

    /// Whether any stage has panicked, loading included. The results must not be kept then.
    pub(crate) fn has_panicked(&self) -> bool {
        !self.linked.internal_errors.warnings().is_empty()
    }

    /// Does work on `proc`. A panic is recorded, and given as a warning at the procedure.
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

    /// Does work that answers one question. A panic is recorded, and fails the question.
    pub(crate) fn contain_question<T>(
        &self,
        at: Option<&Position>,
        work: impl FnOnce() -> Result<T, QueryError>,
    ) -> Result<T, QueryError> {
        catch(Stage::Wording, work).unwrap_or_else(|error| {
            let (file, line) = at.map_or(("", 0), |at| (&at.file, at.line));
            let warning =
                self.linked.internal_errors.record(&error, file.into(), Span::new(line, 0));
            Err(QueryError::Internal(warning.message))
        })
    }
}
