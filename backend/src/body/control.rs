//! Compiles the goals that hold other goals.
//!
//! When the first solution of a goal is all that matters, that fact is passed inwards as far as
//! nothing after the goal can fail: `( a(X) ; b(X) )` then becomes a call of `a` that fails to a last
//! call of `b`. Only a generator followed by a test needs continuations.

use ctgc_hlds::execution::shape::Shape;
use ctgc_hlds::{GoalKind, ScopeKind, TokenId, TraceGuard, VarId};

use super::Body;
use super::cells::Mark;
use super::search::{Join, Next};
use super::tails::Tail;
use super::variables::Slot;
use super::writer::{Label, Target};
use crate::spelling;

/// What follows a solution of a goal.
#[derive(Clone, Copy)]
pub enum Then<'a, 's> {
    /// The next statement, after the first solution.
    FallThrough,
    /// The end of the procedure, after the first solution.
    Return(&'a Tail<'a, 's>),
    /// A continuation, after each solution.
    Each(&'a Next<'a, 's>),
}

#[derive(Clone, Copy)]
pub struct Context<'a, 's> {
    pub fail: Target,
    pub then: Then<'a, 's>,
}

impl Context<'_, '_> {
    pub fn once(fail: Target) -> Self {
        Self { fail, then: Then::FallThrough }
    }

    fn failing_to(self, label: Label) -> Self {
        Self { fail: Target::Label(label), ..self }
    }
}

/// A branched goal whose branches are being compiled.
struct Branches<'a> {
    tokens: &'a [TokenId],
    end: Label,
    before: Mark,
    trail: Option<Slot>,
}

impl Body<'_, '_> {
    pub(super) fn goal<'a, 's>(&mut self, shape: &'a Shape<'s>, context: Context<'a, 's>) {
        if !self.out.is_reachable {
            return;
        }
        if let (Then::Each(_), false) = (context.then, shape.leaves_choice) {
            self.goal(shape, Context::once(context.fail));
            return self.proceed(context);
        }
        self.size += 1;
        self.line = shape.goal.span.line;
        match (&shape.goal.kind, &shape.children[..]) {
            (GoalKind::Conj(_), goals) => self.conjunction(goals, context),
            (GoalKind::Parallel(_), goals) => self.sequence(goals, context),
            (GoalKind::Disj(_), []) => self.jump(context.fail),
            (
                GoalKind::Disj(_)
                | GoalKind::Switch { .. }
                | GoalKind::IfThenElse { .. }
                | GoalKind::Try { .. },
                _,
            ) => {
                self.branched(shape, context);
            }
            (GoalKind::Not(_), [goal]) => self.without_bindings(goal, Some(context.fail), context),
            (GoalKind::Scope { kind: ScopeKind::Trace(guard), .. }, [goal]) => {
                let skipped = self.label("untraced");
                match guard_test(guard) {
                    Guard::Known(true) => {}
                    Guard::Known(false) => return self.proceed(context),
                    Guard::Test(test) => {
                        self.jump_if(format_args!("!{test}"), Target::Label(skipped))
                    }
                }
                self.without_bindings(goal, None, Context::once(context.fail));
                self.out.place(skipped);
                self.proceed(context);
            }
            (GoalKind::Scope { .. }, [goal]) => self.goal(goal, context),
            (GoalKind::Call { .. } | GoalKind::CallClosure { .. }, _) => {
                self.call(shape.goal, context)
            }
            (_, _) => {
                self.atomic(shape, context.fail);
                self.proceed(context);
            }
        }
    }

    /// Emits what follows a solution.
    pub(super) fn proceed(&mut self, context: Context<'_, '_>) {
        match context.then {
            _ if !self.out.is_reachable => {}
            Then::FallThrough => {}
            Then::Return(tail) => self.finish_procedure(tail),
            Then::Each(next) => self.continue_with(next, context.fail),
        }
    }

    pub(super) fn conjunction<'a, 's>(
        &mut self,
        mut goals: &'a [Shape<'s>],
        context: Context<'a, 's>,
    ) {
        if let Then::Each(next) = context.then {
            let plain = goals.iter().take_while(|goal| !goal.leaves_choice).count();
            self.sequence(&goals[..plain], Context::once(context.fail));
            return match &goals[plain..] {
                [] => self.proceed(context),
                [only] => self.goal(only, context),
                [first, rest @ ..] => {
                    self.goal(
                        first,
                        Context { then: Then::Each(&Next::Goals(rest, next)), ..context },
                    );
                }
            };
        }
        if let Some(test) = goals.iter().rposition(|goal| goal.can_fail)
            && let Some(generator) = goals[..test].iter().position(|goal| goal.leaves_choice)
        {
            self.sequence(&goals[..generator], Context::once(context.fail));
            let search = &goals[generator..=test];
            let tokens: Vec<_> = search.iter().flat_map(|goal| &goal.tokens).copied().collect();
            self.commit(&tokens, context.fail, |body, context| body.conjunction(search, context));
            goals = &goals[test + 1..];
        }
        match context.then {
            Then::Return(tail) => {
                let (goals, tail) = self.lengthen_tail(goals, tail);
                self.sequence(goals, Context { then: Then::Return(&tail), ..context });
            }
            _ => self.sequence(goals, context),
        }
    }

    /// The first solution of each goal but the last.
    fn sequence<'a, 's>(&mut self, goals: &'a [Shape<'s>], context: Context<'a, 's>) {
        let tail = if let Then::Return(tail) = context.then { &tail.goals[..] } else { &[] };
        for (at, goal) in goals.iter().enumerate() {
            self.clear_before(goals[at..].iter().chain(tail.iter().copied()));
            let is_last = at + 1 == goals.len();
            self.goal(goal, if is_last { context } else { Context::once(context.fail) });
        }
        if goals.is_empty() {
            self.proceed(context);
        }
    }

    fn branched<'a, 's>(&mut self, shape: &'a Shape<'s>, context: Context<'a, 's>) {
        // The goals that follow are written once, as a function that each branch calls.
        if let Then::Each(next @ (Next::Goals(..) | Next::Flag(..))) = context.then {
            let join = Join::new(self.helper_name(), &shape.tokens);
            self.branched(shape, Context { then: Then::Each(&Next::Join(&join)), ..context });
            return self.write_join(&join, next);
        }
        let can_backtrack = !matches!(shape.goal.kind, GoalKind::Switch { .. });
        let trail = if can_backtrack { self.mark_trail() } else { None };
        let branches = &Branches {
            tokens: &shape.tokens,
            end: self.label("end"),
            before: self.known.mark(),
            trail,
        };
        self.out.depth += 1;
        match (&shape.goal.kind, &shape.children[..]) {
            (GoalKind::Switch { var, cases }, arms) => {
                let labels = self.switch(*var, cases, context.fail);
                for ((arm, case), label) in arms.iter().zip(cases).zip(labels) {
                    self.out.place(label);
                    if let [only] = case.functors[..] {
                        self.known.note_functor(self.value(*var), only);
                    }
                    self.branch(branches, arm, context);
                }
            }
            (GoalKind::IfThenElse { .. }, [cond, then, otherwise]) => {
                let failed = self.label("else");
                self.guarded(branches, cond, then, failed, context);
                self.alternative(failed, trail);
                // A chain of else-ifs stays at one depth.
                let is_chain =
                    usize::from(matches!(otherwise.goal.kind, GoalKind::IfThenElse { .. }));
                self.out.depth -= is_chain;
                self.branch(branches, otherwise, context);
                self.out.depth += is_chain;
            }
            (GoalKind::Try { exception, .. }, parts @ [_, _, _, _]) => {
                self.try_goal(branches, *exception, parts, context);
            }
            (_, [first @ .., last]) => {
                for disjunct in first {
                    let next = self.label("or");
                    self.branch(branches, disjunct, context.failing_to(next));
                    self.alternative(next, trail);
                }
                self.branch(branches, last, context);
            }
            _ => self.jump(context.fail),
        }
        self.out.place(branches.end);
        self.out.depth -= 1;
        if let Then::FallThrough = context.then {
            shape.tokens.iter().for_each(|&token| self.known.bind_token(token));
        }
    }

    /// Compiles a condition and the branch that it guards.
    fn guarded<'a, 's>(
        &mut self,
        branches: &Branches<'_>,
        cond: &'a Shape<'s>,
        then: &'a Shape<'s>,
        failed: Label,
        context: Context<'a, 's>,
    ) {
        let wants_each = matches!(context.then, Then::Each(_));
        if !cond.leaves_choice || !wants_each && !then.can_fail {
            self.goal(cond, Context::once(Target::Label(failed)));
            return self.branch(branches, then, context);
        }
        let flag = self.temporary("held", "false");
        let exhausted = self.label("exhausted");
        let search = |body: &mut Self, context: Context<'_, 's>| {
            let Then::Each(next) = context.then else { return };
            let rest = Next::Goals(std::slice::from_ref(then), next);
            body.goal(cond, Context { then: Then::Each(&Next::Flag(flag, &rest)), ..context });
        };
        if wants_each {
            search(self, context.failing_to(exhausted));
        } else {
            self.commit(branches.tokens, Target::Label(exhausted), search);
            self.proceed(context);
        }
        self.end_branch(branches);
        self.out.place(exhausted);
        let flag = self.slot(flag);
        self.jump_if(flag, context.fail);
        self.jump(Target::Label(failed));
    }

    fn try_goal<'a, 's>(
        &mut self,
        branches: &Branches<'_>,
        exception: VarId,
        parts: &'a [Shape<'s>],
        context: Context<'a, 's>,
    ) {
        let [body, then, otherwise, handler] = parts else { return };
        let [failed, thrown] = ["else", "catch"].map(|purpose| self.label(purpose));
        let function = self.first_solution_helper(&body.tokens, |this, next| {
            this.goal(body, Context::once(Target::Exit));
            this.proceed(next);
        });
        let outcome = self.temporary("outcome", &format!("ct_try({function}, frame)"));
        let outcome = self.slot(outcome);
        self.jump_if(format_args!("{outcome} == CT_TRY_FAILED"), Target::Label(failed));
        self.jump_if(format_args!("{outcome} == CT_TRY_THREW"), Target::Label(thrown));
        self.branch(branches, then, context);
        self.alternative(failed, branches.trail);
        self.branch(branches, otherwise, context);
        self.alternative(thrown, branches.trail);
        let exception = self.bind(exception);
        self.set(exception, "ct_results[0]");
        self.branch(branches, handler, context);
    }

    /// Compiles the goal of a negation or a trace goal, which binds nothing for what follows. If the
    /// goal succeeds and `success` is given, control goes there; in every other case it goes on.
    fn without_bindings(
        &mut self,
        goal: &Shape<'_>,
        success: Option<Target>,
        context: Context<'_, '_>,
    ) {
        let [failed, after] = ["failed", "after"].map(|purpose| self.label(purpose));
        let trail = self.mark_trail();
        let before = self.known.mark();
        self.goal(goal, Context::once(Target::Label(failed)));
        self.known.restore(before);
        self.jump(success.unwrap_or(Target::Label(after)));
        self.alternative(failed, trail);
        self.out.place(after);
        self.proceed(context);
    }

    fn mark_trail(&mut self) -> Option<Slot> {
        self.generator.has_trail.then(|| self.temporary("trail", "ct_trail_length"))
    }

    /// Starts code that is reached by failure, or by a throw.
    fn alternative(&mut self, label: Label, trail: Option<Slot>) {
        self.out.place(label);
        if let Some(mark) = trail {
            let mark = self.slot(mark);
            self.emit(format_args!("ct_undo_trail({mark});"));
        }
    }

    fn branch<'a, 's>(
        &mut self,
        branches: &Branches<'_>,
        goal: &'a Shape<'s>,
        context: Context<'a, 's>,
    ) {
        self.goal(goal, context);
        self.end_branch(branches);
    }

    fn end_branch(&mut self, branches: &Branches<'_>) {
        self.empty_unbound(branches.tokens);
        self.jump(Target::Label(branches.end));
        self.known.restore(branches.before);
    }
}

enum Guard {
    Known(bool),
    Test(String),
}

/// Whether a trace goal runs. The program is built with no flags, in a grade without debugging.
fn guard_test(guard: &TraceGuard) -> Guard {
    let combine = |guards: &[TraceGuard], neutral: bool, operator: &str| {
        let mut tests = Vec::new();
        for guard in guards.iter().map(guard_test) {
            match guard {
                Guard::Known(value) if value == neutral => {}
                Guard::Known(value) => return Guard::Known(value),
                Guard::Test(test) => tests.push(test),
            }
        }
        if tests.is_empty() {
            Guard::Known(neutral)
        } else {
            Guard::Test(format!("({})", tests.join(operator)))
        }
    };
    match guard {
        TraceGuard::Env(name) => Guard::Test(format!("ct_is_set({})", spelling::string(name))),
        TraceGuard::Not(guard) => match guard_test(guard) {
            Guard::Known(value) => Guard::Known(!value),
            Guard::Test(test) => Guard::Test(format!("!{test}")),
        },
        TraceGuard::All(guards) => combine(guards, true, " && "),
        TraceGuard::Any(guards) => combine(guards, false, " || "),
        _ => Guard::Known(false),
    }
}
