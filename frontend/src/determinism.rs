//! Determinism: whether a goal can fail, how many solutions it has, and where to commit.
//!
//! The HLDS keeps every choice point that is not inside a commit, so a commit goes around each goal
//! that would leave a choice point although only one solution is needed or possible. The commit is
//! put as far inside as it can go, since a choice point blocks reuse for as long as it is open.
//!
//! What follows a goal without solutions is dropped. Switch detection may have removed the
//! disjuncts that bind its variables, and the passes that follow take a variable to be bound.

use ctgc_hlds::{Determinism, Mode, Span, VarId, Variable};

use crate::fault::{Fault, Result};
use crate::goal;
use crate::moded::{Coverage, Goal, Kind, Procedure, SolutionsNeeded};
use crate::program::{PredId, Provenance, Scope, same_flows};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Solutions {
    None,
    One,
    /// Committed choice: one solution is kept, out of several that may differ.
    Committed,
    Many,
}

fn solutions(determinism: Determinism) -> Solutions {
    match determinism {
        Determinism::Erroneous | Determinism::Failure => Solutions::None,
        Determinism::Det | Determinism::Semidet => Solutions::One,
        Determinism::CcMulti | Determinism::CcNondet => Solutions::Committed,
        _ => Solutions::Many,
    }
}

fn category(can_fail: bool, solutions: Solutions) -> Determinism {
    use Determinism::*;
    let [sure, unsure] =
        [[Erroneous, Failure], [Det, Semidet], [CcMulti, CcNondet], [Multi, Nondet]]
            [solutions as usize];
    if can_fail { unsure } else { sure }
}

/// The tightest determinism that covers both.
pub(crate) fn either(one: Determinism, other: Determinism) -> Determinism {
    category(one.can_fail() || other.can_fail(), solutions(one).max(solutions(other)))
}

/// Why a goal can fail.
#[derive(Clone, Copy)]
enum Failure {
    Goal,
    Call(PredId),
    Test(VarId, Coverage),
}

#[derive(Clone, Copy)]
struct Behaviour {
    failure: Option<(Span, Failure)>,
    solutions: Solutions,
    /// Where several solutions first arise.
    choice: Span,
    /// Whether a choice point may be open when the goal succeeds.
    is_open: bool,
}

impl Behaviour {
    fn of(determinism: Determinism, span: Span, why: Failure) -> Self {
        let failure = determinism.can_fail().then_some((span, why));
        Self {
            failure,
            solutions: solutions(determinism),
            choice: span,
            is_open: determinism.leaves_choice(),
        }
    }

    /// The behaviour of a goal that runs one of two branches.
    fn or(self, other: Self) -> Self {
        let most = if other.solutions > self.solutions { other } else { self };
        Self {
            failure: self.failure.or(other.failure),
            is_open: self.is_open || other.is_open,
            ..most
        }
    }

    fn then(self, next: Self) -> Self {
        match (self.solutions, next.solutions) {
            (Solutions::None, _) => self,
            (_, Solutions::None) => Self { failure: self.failure.or(next.failure), ..next },
            _ => self.or(next),
        }
    }

    fn determinism(self) -> Determinism {
        category(self.failure.is_some(), self.solutions)
    }
}

/// Places the commits of a procedure whose determinism is not declared. Returns the inferred
/// determinism, and the least certain provenance among the callees' determinisms.
pub(crate) fn infer(
    scope: Scope<'_>,
    vars: &[Variable],
    procedure: &mut Procedure,
) -> (Determinism, Provenance) {
    let mut analysis = Analysis { scope, vars, fault: None, callees: Provenance::Inferred };
    (analysis.goal(&mut procedure.goal, SolutionsNeeded::All).determinism(), analysis.callees)
}

/// Places the commits of a procedure, and checks that it behaves as it is declared to.
pub(crate) fn check(
    scope: Scope<'_>,
    vars: &[Variable],
    procedure: &mut Procedure,
    name: impl Fn() -> String,
) -> Result<()> {
    let mut analysis = Analysis { scope, vars, fault: None, callees: Provenance::Declared };
    let declared = procedure.determinism;
    if !declared.leaves_choice() && procedure.head.iter().all(|&(_, mode)| mode != Mode::Out) {
        procedure.goal.needed = SolutionsNeeded::First;
    }
    let context = if solutions(declared) == Solutions::Committed {
        SolutionsNeeded::First
    } else {
        SolutionsNeeded::All
    };
    let behaviour = analysis.goal(&mut procedure.goal, context);
    analysis.require(behaviour, declared, procedure.span, &name);
    analysis.fault.map_or(Ok(()), Err)
}

struct Analysis<'a> {
    scope: Scope<'a>,
    vars: &'a [Variable],
    fault: Option<Fault>,
    /// The least certain provenance among the callees' determinisms. No error is reported on the
    /// strength of a guess.
    callees: Provenance,
}

fn commit(goal: &mut Goal) {
    goal.kind = Kind::Commit(Box::new(goal.take()));
}

impl Analysis<'_> {
    fn require(
        &mut self,
        behaviour: Behaviour,
        declared: Determinism,
        span: Span,
        name: &dyn Fn() -> String,
    ) {
        let inferred = behaviour.determinism();
        if self.fault.is_some()
            || self.callees == Provenance::Guessed
            || either(inferred, declared) == declared
        {
            return;
        }
        let message =
            format!("determinism error: {} is declared `{declared}`, but is `{inferred}`", name());
        let mut fault = Fault::error(span, message);
        if let Some((Span { line, .. }, why)) = behaviour.failure.filter(|_| !declared.can_fail()) {
            fault = fault.note(match why {
                Failure::Call(pred) => format!(
                    "the call of `{}` on line {line} can fail",
                    self.scope.program.pred_name(pred)
                ),
                Failure::Test(var, Coverage::Partial(Some(functor))) => {
                    let name = self.vars[var.index()]
                        .name
                        .map_or("the term".into(), |name| format!("`{name}`"));
                    format!(
                        "on line {line}, nothing covers the case in which {name} is `{functor}`"
                    )
                }
                Failure::Goal | Failure::Test(..) => format!("the goal on line {line} can fail"),
            });
        }
        if behaviour.solutions > solutions(declared).max(Solutions::One) {
            fault = fault.note(format!(
                "the goal on line {} can have several solutions",
                behaviour.choice.line
            ));
        }
        self.fault = Some(fault);
    }

    /// Analyses `goal` and places its commits. `context` says how many solutions the goals that
    /// follow may ask for.
    fn goal(&mut self, goal: &mut Goal, context: SolutionsNeeded) -> Behaviour {
        let context = context.min(goal.needed);
        let mut behaviour = self.kind(&mut goal.kind, goal.span, context);
        if goal.needed == SolutionsNeeded::First {
            behaviour.solutions = behaviour.solutions.min(Solutions::One);
        } else if context == SolutionsNeeded::First {
            behaviour.solutions = behaviour.solutions.min(Solutions::Committed);
        }
        if behaviour.is_open && behaviour.solutions < Solutions::Many {
            commit(goal);
            behaviour.is_open = false;
        }
        behaviour
    }

    fn kind(&mut self, kind: &mut Kind, span: Span, context: SolutionsNeeded) -> Behaviour {
        let simple = |determinism| Behaviour::of(determinism, span, Failure::Goal);
        let test = |var, coverage| match coverage {
            Coverage::Complete => simple(Determinism::Det),
            Coverage::Partial(_) => {
                Behaviour::of(Determinism::Semidet, span, Failure::Test(var, coverage))
            }
        };
        match kind {
            Kind::Assign { .. }
            | Kind::Cast { .. }
            | Kind::Construct { .. }
            | Kind::Closure { .. } => simple(Determinism::Det),
            Kind::Test { left: var, coverage, .. } | Kind::Deconstruct { var, coverage, .. } => {
                test(*var, *coverage)
            }
            Kind::Call { pred, mode, .. } => {
                Behaviour::of(self.callee(*pred, mode, context), span, Failure::Call(*pred))
            }
            Kind::CallClosure { determinism, .. } => simple(*determinism),
            Kind::Conj(goals) => self.conjunction(goals, span, context),
            Kind::Disj(goals) => self.disjunction(goals, span, context),
            Kind::Switch { var, arms, coverage, .. } => {
                let start = Behaviour { solutions: Solutions::None, ..test(*var, *coverage) };
                arms.iter_mut().fold(start, |all, arm| all.or(self.goal(arm, context)))
            }
            Kind::IfThenElse(parts) => {
                let [cond, success, otherwise] = &mut **parts;
                let then = self.goal(success, context);
                let otherwise = self.goal(otherwise, context);
                let cond = self.goal(
                    cond,
                    if then.failure.is_some() { SolutionsNeeded::All } else { context },
                );
                drop_if_unreached(cond, success);
                choose(cond, then, otherwise)
            }
            Kind::Try(_, parts) => {
                let [body, then, otherwise, handler] = &mut **parts;
                let body = self.closed(body);
                let body = Behaviour { solutions: body.solutions.min(Solutions::One), ..body };
                drop_if_unreached(body, then);
                choose(body, self.goal(then, context), self.goal(otherwise, context))
                    .or(self.goal(handler, context))
            }
            Kind::Not(goal) => {
                let inner = self.closed(goal);
                let solutions =
                    if inner.failure.is_some() { Solutions::One } else { Solutions::None };
                simple(category(inner.solutions != Solutions::None, solutions))
            }
            Kind::Commit(goal) => self.goal(goal, SolutionsNeeded::First),
            Kind::Scope(goal::ScopeKind::PromisePure, goal) => self.goal(goal, context),
            Kind::Scope(goal::ScopeKind::Parallel, goal) => {
                let inner = self.goal(goal, context);
                // mmc refuses such a conjunction. Here it becomes a sequential conjunction.
                if inner.failure.is_some() || inner.solutions == Solutions::Many {
                    *kind = Kind::Conj(vec![goal.take()]);
                }
                inner
            }
            Kind::Scope(goal::ScopeKind::OneSolution, goal) => {
                let inner = self.goal(goal, SolutionsNeeded::First);
                Behaviour { solutions: inner.solutions.min(Solutions::One), ..inner }
            }
            Kind::Scope(goal::ScopeKind::Require(required), goal) => {
                let inner = self.goal(goal, context);
                self.require(inner, *required, span, &|| "this goal".into());
                inner
            }
            Kind::Scope(goal::ScopeKind::Trace(_), goal) => {
                let inner = self.closed(goal);
                self.require(inner, Determinism::CcMulti, span, &|| "a trace goal".into());
                simple(Determinism::Det)
            }
        }
    }

    /// Analyses a goal whose surroundings keep only its first solution, so that it needs no commit.
    fn closed(&mut self, goal: &mut Goal) -> Behaviour {
        let behaviour = self.goal(goal, SolutionsNeeded::First);
        if let Kind::Commit(inner) = &mut goal.kind {
            *goal = inner.take();
        }
        behaviour
    }

    /// The determinism of a call. Where all solutions are needed, a committed-choice `mode` is
    /// replaced by the callee's matching `multi` or `nondet` mode, if there is one.
    fn callee(&mut self, pred: PredId, mode: &mut usize, context: SolutionsNeeded) -> Determinism {
        let modes = &self.scope.signature(pred).modes;
        let chosen = &modes[*mode];
        if context == SolutionsNeeded::All && solutions(chosen.determinism) == Solutions::Committed
        {
            let wanted = category(chosen.determinism.can_fail(), Solutions::Many);
            let twin =
                modes.iter().position(|it| it.determinism == wanted && it.args == chosen.args);
            let similar = || {
                modes
                    .iter()
                    .position(|it| it.determinism == wanted && same_flows(&it.args, &chosen.args))
            };
            *mode = twin.or_else(|| similar().filter(|_| !chosen.takes_closure())).unwrap_or(*mode);
        }
        self.callees = self.callees.max(modes[*mode].determinism_is);
        modes[*mode].determinism
    }

    fn conjunction(
        &mut self,
        goals: &mut Vec<Goal>,
        span: Span,
        context: SolutionsNeeded,
    ) -> Behaviour {
        let mut whole = Behaviour::of(Determinism::Det, span, Failure::Goal);
        let mut first_open = None;
        let mut last_test = None;
        let mut reached = goals.len();
        for (index, goal) in goals.iter_mut().enumerate().rev() {
            let behaviour = self
                .goal(goal, if whole.failure.is_some() { SolutionsNeeded::All } else { context });
            if behaviour.solutions == Solutions::None {
                first_open = None;
                last_test = None;
                reached = index + 1;
            }
            first_open = if behaviour.is_open { Some(index) } else { first_open };
            last_test = last_test.or(behaviour.failure.map(|_| index));
            whole = behaviour.then(whole);
        }
        if let Some(next) = goals.get(reached).map(|goal| goal.span) {
            goals.truncate(reached);
            goals.extend((!ends_in_fail(&goals[reached - 1])).then(|| Goal::fail(next)));
        }
        if let (SolutionsNeeded::First, true, Some(first), Some(last)) =
            (context, whole.is_open, first_open, last_test)
        {
            let mut search = Goal::new(Kind::Conj(goals.drain(first..=last).collect()), span);
            search.span = search.children()[0].span;
            commit(&mut search);
            goals.insert(first, search);
            whole.is_open = false;
        }
        whole
    }

    fn disjunction(
        &mut self,
        goals: &mut [Goal],
        span: Span,
        context: SolutionsNeeded,
    ) -> Behaviour {
        let mut whole = Behaviour::of(Determinism::Failure, span, Failure::Goal);
        for goal in goals {
            let next = self.goal(goal, context);
            let earlier = whole.solutions;
            let failure = whole.failure.and(next.failure);
            whole = Behaviour { failure, ..whole.or(next) };
            whole.is_open |= earlier != Solutions::None;
            if earlier != Solutions::None
                && next.solutions != Solutions::None
                && whole.solutions != Solutions::Many
            {
                whole.solutions = Solutions::Many;
                whole.choice = span;
            }
        }
        whole
    }
}

fn ends_in_fail(goal: &Goal) -> bool {
    match &goal.kind {
        Kind::Conj(goals) => goals.last().is_some_and(ends_in_fail),
        Kind::Disj(goals) => goals.is_empty(),
        _ => false,
    }
}

fn drop_if_unreached(cond: Behaviour, then: &mut Goal) {
    if cond.solutions == Solutions::None {
        *then = Goal::fail(then.span);
    }
}

fn choose(cond: Behaviour, then: Behaviour, otherwise: Behaviour) -> Behaviour {
    let success = Behaviour { failure: None, ..cond }.then(then);
    if cond.failure.is_some() { success.or(otherwise) } else { success }
}
