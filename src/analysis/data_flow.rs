//! What a goal itself reads and binds, leaving aside the goals inside it.

use ctgc_hlds::{Determinism, Goal, GoalKind, Mode, VarId};
use smallvec::{SmallVec, smallvec};

use super::summary::Callees;

type Vars = SmallVec<[VarId; 6]>;

pub(super) struct DataFlow {
    pub reads: Vars,
    pub binds: Vars,
    /// That of a call; `det` for any other goal.
    pub determinism: Determinism,
}

impl DataFlow {
    pub fn of(goal: &Goal, callees: &Callees<'_>) -> Self {
        let (reads, binds) = match &goal.kind {
            GoalKind::Call { proc, args, .. } => {
                let signature = &callees.get(*proc).signature;
                let modes = signature.params.iter().map(|param| param.mode);
                return Self::of_call(args, modes, signature.determinism);
            }
            GoalKind::CallClosure { closure, args, modes, determinism } => {
                let mut flow = Self::of_call(args, modes.iter().copied(), *determinism);
                flow.reads.push(*closure);
                return flow;
            }
            GoalKind::Test { left, right } => (smallvec![*left, *right], Vars::new()),
            GoalKind::Assign { to, from } | GoalKind::Cast { to, from } => {
                (smallvec![*from], smallvec![*to])
            }
            GoalKind::Construct { var, args, .. }
            | GoalKind::Closure { var, captured: args, .. } => (args[..].into(), smallvec![*var]),
            GoalKind::Deconstruct { var, args, .. } => (smallvec![*var], args[..].into()),
            GoalKind::Switch { var, .. } => (smallvec![*var], Vars::new()),
            GoalKind::Try { exception, .. } => (Vars::new(), smallvec![*exception]),
            GoalKind::Conj(_)
            | GoalKind::Disj(_)
            | GoalKind::IfThenElse { .. }
            | GoalKind::Not(_)
            | GoalKind::Scope { .. } => (Vars::new(), Vars::new()),
            // The IR crate is pinned to our version, and pragmas are removed on loading.
            other => unreachable!("a goal that the analysis does not know: {other:?}"),
        };
        Self { reads, binds, determinism: Determinism::Det }
    }

    fn of_call(
        args: &[VarId],
        modes: impl Iterator<Item = Mode>,
        determinism: Determinism,
    ) -> Self {
        let mut flow = Self { reads: Vars::new(), binds: Vars::new(), determinism };
        for (&arg, mode) in args.iter().zip(modes) {
            match mode {
                Mode::Unused => {}
                Mode::Out => flow.binds.push(arg),
                _ => flow.reads.push(arg),
            }
        }
        flow
    }
}
