//! Which format a module needs, and how to express the module in an older one.
//!
//! | New in format 2 | In format 1 | Why a back end can do without |
//! |---|---|---|
//! | [`GoalKind::Parallel`] | A conjunction of commits | Running the conjuncts in turn is one of their orders |
//! | [`TypeDef::foreign`] | Left out | Only the analysis acts on the flag |
//! | [`Proc::implied`] | Left out | A larger key gives the same answers, with fewer hits |
//! | [`Condition::reuse_variables`] | Left out | The names ask nothing of callers |
//! | [`Condition::intact_on_failure`] | Left out | The calls are proved already |
//! | [`Proc::takes`], [`Proc::gives`], [`Goal::tokens`] | Left out | A token may always be empty |
//! | [`Placement::Existing`], [`Placement::Elided`] | [`Placement::Heap`] | Allocating is always right |
//! | [`GoalKind::OpenClosure`] | The call of the closure alone | The tests only choose a version |

use crate::{Body, Condition, Goal, GoalKind, Module, Placement, Proc, ScopeKind, TypeDef};

/// The oldest format that holds all of `modules`.
pub(crate) fn oldest_for(modules: &[Module]) -> u32 {
    modules.iter().map(Module::format).max().unwrap_or(1)
}

impl Module {
    /// The oldest format that holds this module.
    pub fn format(&self) -> u32 {
        let types = self.types.iter().map(TypeDef::format);
        types.chain(self.procs.iter().map(Proc::format)).max().unwrap_or(1)
    }

    /// Rewrites or leaves out the constructs that `format` lacks. The module computes the same, and
    /// its pragmas still hold. Analyse a module before this step: the downgraded module lacks facts
    /// that the analysis needs.
    pub fn downgrade(&mut self, format: u32) {
        if format >= 2 {
            return;
        }
        self.types.iter_mut().for_each(|definition| definition.foreign = false);
        for proc in self.procs.iter_mut().filter(|proc| proc.format() > 1) {
            proc.implied.clear();
            for condition in &mut proc.conditions {
                condition.reuse_variables.clear();
                condition.intact_on_failure = false;
            }
            let has_tokens = proc.has_tokens_across_calls();
            if let Body::Code(code) = &mut proc.body
                && (has_tokens || code.goal.walk().any(needs_format_2))
            {
                code.goal.walk_mut(lower);
                if has_tokens {
                    proc.keep_local_tokens();
                }
                if let Body::Code(code) = &mut proc.body {
                    code.number_points();
                }
            }
        }
    }
}

impl TypeDef {
    /// The oldest format that holds this definition.
    #[doc(hidden)]
    pub fn format(&self) -> u32 {
        if self.foreign { 2 } else { 1 }
    }
}

impl Proc {
    /// The oldest format that holds this procedure.
    #[doc(hidden)]
    pub fn format(&self) -> u32 {
        let is_new = !self.implied.is_empty()
            || !self.takes.is_empty()
            || !self.gives.is_empty()
            || self.code().is_some_and(|code| code.goal.walk().any(needs_format_2));
        if is_new { 2 } else { self.conditions.iter().map(Condition::format).max().unwrap_or(1) }
    }
}

impl Goal {
    /// If this goal is a chain of tests of one closure, the call of that closure at the end of the
    /// chain. Pragmas, and the deconstructions for them, may stand around each link of the chain.
    pub(crate) fn call_after_closure_tests(&self) -> Option<&Goal> {
        let opened = |goal: &Goal| match &goal.kind {
            GoalKind::IfThenElse { cond, .. }
                if let GoalKind::OpenClosure { var, .. } = cond.kind =>
            {
                Some(var)
            }
            _ => None,
        };
        let is_for_a_pragma = |goal: &Goal| {
            matches!(
                goal.kind,
                GoalKind::Reuse { .. } | GoalKind::Free { .. } | GoalKind::Deconstruct { .. }
            )
        };
        let closure = opened(self)?;
        let mut link = self;
        loop {
            link = match &link.kind {
                GoalKind::CallClosure { closure: own, .. } if *own == closure => return Some(link),
                GoalKind::IfThenElse { otherwise, .. } if opened(link) == Some(closure) => {
                    otherwise
                }
                GoalKind::Conj(goals) => {
                    let mut others = goals.iter().filter(|goal| !is_for_a_pragma(goal));
                    others.next().filter(|_| others.next().is_none())?
                }
                _ => return None,
            };
        }
    }

    /// If this goal tests which closure a variable holds, puts the call of the closure in its place.
    #[doc(hidden)]
    pub fn drop_closure_tests(&mut self) {
        if let Some(call) = self.call_after_closure_tests() {
            *self = call.clone();
        }
    }
}

fn needs_format_2(goal: &Goal) -> bool {
    goal.tokens.is_some()
        || matches!(
            goal.kind,
            GoalKind::Parallel(_)
                | GoalKind::OpenClosure { .. }
                | GoalKind::Construct { placement: Placement::Existing(_) | Placement::Elided, .. }
        )
}

/// Expresses one goal in format 1, apart from its tokens and the goals inside it.
fn lower(goal: &mut Goal) {
    goal.drop_closure_tests();
    match &mut goal.kind {
        // Only the first solution of a parallel conjunct counts.
        GoalKind::Parallel(conjuncts) => {
            let commit = |conjunct: Goal| {
                let span = conjunct.span;
                Goal::new(GoalKind::Scope { kind: ScopeKind::Commit, goal: conjunct.into() }, span)
            };
            goal.kind = GoalKind::Conj(conjuncts.drain(..).map(commit).collect());
        }
        GoalKind::Construct {
            placement: placement @ (Placement::Existing(_) | Placement::Elided),
            ..
        } => *placement = Placement::Heap,
        _ => {}
    }
}
