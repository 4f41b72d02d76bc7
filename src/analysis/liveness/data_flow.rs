//! What each goal itself reads and binds, leaving aside the goals inside it.

use ctgc_hlds::{Determinism, Goal, GoalKind, Mode, Point, VarId};

use crate::analysis::specialise::call_of_no_closure;
use crate::analysis::summary::Summary;

#[derive(Clone, Copy)]
pub(in crate::analysis) struct DataFlow<'a> {
    pub reads: &'a [VarId],
    pub binds: &'a [VarId],
    /// The callee's determinism for a call, and `det` for any other goal.
    pub determinism: Determinism,
}

/// The data flow of every goal of a procedure.
#[derive(Default)]
pub(in crate::analysis) struct DataFlows {
    vars: Vec<VarId>,
    /// Indexed by program point: three offsets into `vars`, which are the start of the goal's
    /// reads, the start of its binds and their end; and the goal's determinism.
    goals: Vec<([u32; 3], Determinism)>,
}

impl DataFlows {
    /// `callees` is parallel to `goals`, and has the callee's summary for each call.
    pub fn new(goals: &[&Goal], callees: &[Option<&Summary>]) -> Self {
        let mut flows = Self {
            vars: Vec::with_capacity(4 * goals.len()),
            goals: Vec::with_capacity(goals.len()),
        };
        let mut unreached = Vec::new();
        for (goal, &callee) in goals.iter().zip(callees) {
            unreached.extend(call_of_no_closure(goal).map(|call| call.point));
            match unreached.pop_if(|call| *call == goal.point) {
                Some(_) => flows.push([].into_iter(), [].into_iter(), Determinism::Erroneous),
                None => flows.add(goal, callee),
            }
        }
        flows
    }

    /// Makes the goal at `point` read `new` in place of `old`.
    pub fn replace_read(&mut self, point: Point, old: VarId, new: VarId) {
        let ([reads, binds, _], _) = self.goals[point.index()];
        let reads = &mut self.vars[reads as usize..binds as usize];
        reads.iter_mut().filter(|var| **var == old).for_each(|var| *var = new);
    }

    #[inline]
    pub fn of(&self, point: Point) -> DataFlow<'_> {
        let (bounds, determinism) = self.goals[point.index()];
        let [reads, binds, end] = bounds.map(|at| at as usize);
        DataFlow { reads: &self.vars[reads..binds], binds: &self.vars[binds..end], determinism }
    }

    fn add(&mut self, goal: &Goal, callee: Option<&Summary>) {
        let one = std::slice::from_ref;
        let (reads, binds): (&[VarId], &[VarId]) = match &goal.kind {
            GoalKind::Call { args, .. } => {
                let signature = &callee.expect("a call has a callee").signature;
                let modes = signature.params.iter().map(|param| param.mode);
                return self.add_call(None, args, modes, signature.determinism);
            }
            GoalKind::CallClosure { closure, args, modes, determinism } => {
                return self.add_call(Some(*closure), args, modes.iter().copied(), *determinism);
            }
            GoalKind::Test { left, right } => (&[*left, *right], &[]),
            GoalKind::Assign { to, from } | GoalKind::Cast { to, from } => (one(from), one(to)),
            GoalKind::Construct { var, args, .. }
            | GoalKind::Closure { var, captured: args, .. } => (args, one(var)),
            GoalKind::Deconstruct { var, args, .. }
            | GoalKind::OpenClosure { var, captured: args, .. } => (one(var), args),
            GoalKind::Switch { var, .. } => (one(var), &[]),
            GoalKind::Try { exception, .. } => (&[], one(exception)),
            GoalKind::Conj(_)
            | GoalKind::Disj(_)
            | GoalKind::Parallel(_)
            | GoalKind::IfThenElse { .. }
            | GoalKind::Not(_)
            | GoalKind::Scope { .. } => (&[], &[]),
            // The IR crate is pinned to our version, and pragmas are removed on loading.
            other => unreachable!("a goal that the analysis does not know: {other:?}"),
        };
        self.push(reads.iter().copied(), binds.iter().copied(), Determinism::Det);
    }

    fn add_call(
        &mut self,
        closure: Option<VarId>,
        args: &[VarId],
        modes: impl Iterator<Item = Mode> + Clone,
        determinism: Determinism,
    ) {
        let args = args.iter().copied().zip(modes);
        let reads = args.clone().filter(|(_, mode)| !matches!(mode, Mode::Out | Mode::Unused));
        let binds = args.filter(|&(_, mode)| mode == Mode::Out);
        self.push(reads.map(|(var, _)| var).chain(closure), binds.map(|(var, _)| var), determinism);
    }

    fn push(
        &mut self,
        reads: impl Iterator<Item = VarId>,
        binds: impl Iterator<Item = VarId>,
        determinism: Determinism,
    ) {
        let start = self.vars.len() as u32;
        self.vars.extend(reads);
        let middle = self.vars.len() as u32;
        self.vars.extend(binds);
        self.goals.push(([start, middle, self.vars.len() as u32], determinism));
    }
}
