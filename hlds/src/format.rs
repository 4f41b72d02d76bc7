//! Which format a module needs, and how to express the module in an older one.
//!
//! | New in format 2 | In format 1 | Why a back end can do without |
//! |---|---|---|
//! | [`GoalKind::Parallel`] | A conjunction of commits | Running the conjuncts in turn is one of their orders |
//! | [`TypeDef::foreign`] | Left out | Only the analysis acts on the flag |
//! | [`Proc::implied`] | Left out | A larger key gives the same answers, with fewer hits |
//! | [`Condition::reuse_variables`](crate::Condition::reuse_variables) | Left out | The names ask nothing of callers |

use crate::{Body, Goal, GoalKind, Module, Proc, ScopeKind, TypeDef};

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
            proc.conditions.iter_mut().for_each(|condition| condition.reuse_variables.clear());
            if let Body::Code(code) = &mut proc.body {
                make_sequential(&mut code.goal);
                code.number_points();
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
        let is_parallel = |goal: &Goal| matches!(goal.kind, GoalKind::Parallel(_));
        let has_parallel = self.code().is_some_and(|code| code.goal.walk().any(is_parallel));
        let has_names = self.conditions.iter().any(|it| !it.reuse_variables.is_empty());
        if has_parallel || has_names || !self.implied.is_empty() { 2 } else { 1 }
    }
}

/// Each parallel conjunct becomes a commit, since only its first solution counts.
fn make_sequential(body: &mut Goal) {
    let mut pending = vec![body];
    while let Some(goal) = pending.pop() {
        if let GoalKind::Parallel(conjuncts) = &mut goal.kind {
            let commit = |conjunct: Goal| {
                let span = conjunct.span;
                Goal::new(GoalKind::Scope { kind: ScopeKind::Commit, goal: conjunct.into() }, span)
            };
            goal.kind = GoalKind::Conj(conjuncts.drain(..).map(commit).collect());
        }
        pending.extend(goal.children_mut());
    }
}
