//! Why a goal cannot run yet, and the message for when it never can.

use ctgc_hlds::{PredName, Span, VarId};
use smallvec::SmallVec;

use super::ModeChecker;
use crate::fault::Fault;

pub(super) enum Stop {
    Wait(Box<Wait>),
    Fatal(Fault),
}

#[derive(Clone)]
pub(super) struct Wait {
    /// The goal cannot run until one of these is bound.
    pub vars: SmallVec<[VarId; 4]>,
    /// The variable to blame.
    pub culprit: VarId,
    pub span: Span,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reason {
    Unification,
    /// An input of a call or a closure.
    Input(Option<PredName>),
    Captured,
    /// A negation, condition or trace goal would bind a non-local variable. The string names the
    /// kind of goal.
    BindsNonlocal(&'static str),
    SomeBranches,
    /// The goals could run if a term could be built before its arguments are bound.
    PartialTerm,
    /// Inference has found that the callee does not work with these arguments.
    NoMode(PredName),
}

impl Stop {
    pub fn wait(var: VarId, span: Span, reason: Reason) -> Self {
        Self::wait_any(SmallVec::from_slice(&[var]), var, span, reason)
    }

    pub fn wait_any(
        vars: SmallVec<[VarId; 4]>,
        culprit: VarId,
        span: Span,
        reason: Reason,
    ) -> Self {
        Self::Wait(Box::new(Wait { vars, culprit, span, reason }))
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fatal(fault)
    }
}

pub(super) fn partly_instantiated(span: Span) -> Fault {
    Fault::unsupported(span, "partly instantiated terms are not supported")
}

impl ModeChecker<'_> {
    pub(super) fn describe(&self, var: VarId) -> String {
        self.vars[var.index()]
            .name
            .map_or_else(|| "an unnamed variable".into(), |name| format!("`{name}`"))
    }

    pub(super) fn fault(&self, stop: Stop) -> Fault {
        let wait = match stop {
            Stop::Fatal(fault) => return fault,
            Stop::Wait(wait) => wait,
        };
        let var = self.describe(wait.culprit);
        let message = match wait.reason {
            Reason::PartialTerm => return partly_instantiated(wait.span),
            Reason::Unification => format!("this unification needs {var}, which nothing binds"),
            Reason::Input(Some(pred)) => {
                format!("`{pred}` needs {var} as input, but nothing binds it")
            }
            Reason::Input(None) => format!("this goal needs {var} as input, but nothing binds it"),
            Reason::Captured => format!("this lambda expression uses {var}, which nothing binds"),
            Reason::BindsNonlocal(what) => {
                format!("{what} may not bind {var}, which is used outside it")
            }
            Reason::SomeBranches => format!("{var} is bound in some branches but not in others"),
            Reason::NoMode(pred) => format!("`{pred}` cannot run while {var} is free"),
        };
        Fault::error(wait.span, format!("mode error: {message}"))
    }
}
