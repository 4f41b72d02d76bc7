//! Confines a panic to the procedure that was being worked on.
//!
//! Whoever catches a panic must do three things: drop all state that the work could change, give the
//! procedure a result that is safe whatever its code does, and [record](InternalErrors::record) the
//! error, which keeps the results of the run out of the report cache.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ctgc_hlds::{Diagnostic, Span, Symbol};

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

/// Runs `work`, and turns a panic into an error.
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
    /// Records the error as a warning at `span`, and returns that warning.
    pub fn record(&self, error: &InternalError, file: Symbol, span: Span) -> Diagnostic {
        let warning = Diagnostic::warning(file, span, error.to_string());
        self.warnings().insert(warning.clone());
        warning
    }

    pub fn warnings(&self) -> MutexGuard<'_, BTreeSet<Diagnostic>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
