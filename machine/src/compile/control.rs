//! Compiles the goals that hold other goals.
//!
//! Choice points are made only where a second solution can be asked for. When the first solution of
//! a goal is all that matters, as in the body of a `semidet` procedure, that fact is passed inwards
//! as far as nothing after the goal can fail: `( a(X) ; b(X) )` then becomes a call of `a` that
//! fails to a last call of `b`. Only a generator followed by a test needs a choice point and a cut.

use ctgc_hlds::{GoalKind, ScopeKind, TraceGuard, VarId};

use super::assembler::Assembler;
use super::body::BodyCompiler;
use super::shape::Shape;
use crate::code::{Instr, Slot};
use crate::ids::Pc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Solutions {
    /// The code leaves no choice point.
    First,
    /// The code may leave choice points, and fails by backtracking.
    All,
}

/// What surrounds a goal.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub fail: Pc,
    pub solutions: Solutions,
    /// The variables to return after the goal, if it ends the procedure.
    pub outputs: Option<&'a [VarId]>,
}

impl Context<'_> {
    /// The context of a goal that is followed by others, which may backtrack into it.
    pub const GENERATOR: Self =
        Self { fail: Pc::BACKTRACK, solutions: Solutions::All, outputs: None };

    /// The context of a goal that is followed by others, which do not backtrack into it.
    fn once(fail: Pc) -> Self {
        Self { fail, solutions: Solutions::First, outputs: None }
    }
}

/// A branched goal whose branches are being compiled.
struct Branches<'a, 's> {
    shape: &'a Shape<'s>,
    context: Context<'a>,
    end: Pc,
    /// How many tokens were bound before the goal.
    tokens_before: usize,
}

impl BodyCompiler<'_, '_, '_> {
    pub fn goal(&mut self, shape: &Shape<'_>, context: Context<'_>) {
        self.asm().span = shape.goal.span;
        match (&shape.goal.kind, &shape.children[..]) {
            (GoalKind::Conj(_), goals) => self.conjunction(goals, context),
            (GoalKind::Parallel(_), goals) => {
                self.sequence(goals, Context { solutions: Solutions::First, ..context });
            }
            (GoalKind::Disj(_), []) => self.emit(Instr::Jump(context.fail)),
            (GoalKind::Disj(_), disjuncts) => self.disjunction(shape, disjuncts, context),
            (GoalKind::Switch { var, cases }, arms) => {
                let branches = self.branches(shape, context);
                let labels = self.switch(*var, cases, context.fail);
                for (arm, label) in arms.iter().zip(labels) {
                    self.asm().place(label);
                    self.branch(&branches, arm, context);
                }
                self.join(&branches);
            }
            (GoalKind::IfThenElse { .. }, [cond, then, otherwise]) => {
                let branches = self.branches(shape, context);
                let else_label = self.asm().label();
                let trail = self.mark_trail();
                self.guarded(&branches, cond, then, else_label);
                self.alternative(else_label, trail);
                self.branch(&branches, otherwise, context);
                self.join(&branches);
            }
            (GoalKind::Not(_), [goal]) => self.without_bindings(goal, Some(context.fail), context),
            (GoalKind::Scope { kind: ScopeKind::Trace(guard), .. }, [goal]) => match holds(guard) {
                true => self.without_bindings(goal, None, context),
                false => self.proceed(context),
            },
            (GoalKind::Scope { .. }, [goal]) => {
                self.goal(goal, Context { solutions: Solutions::First, ..context });
            }
            (GoalKind::Try { exception, .. }, [body, then, otherwise, handler]) => {
                let branches = self.branches(shape, context);
                let failed = self.asm().label();
                let thrown = self.asm().label();
                let trail = self.mark_trail();
                let mark = self.asm().compute(Instr::Mark);
                self.emit(Instr::Handler { resume: thrown, keep: 0 });
                self.goal(body, Context::once(failed));
                self.emit(Instr::Cut(mark));
                self.branch(&branches, then, context);
                self.alternative(failed, trail);
                self.emit(Instr::Cut(mark));
                self.branch(&branches, otherwise, context);
                self.alternative(thrown, trail);
                let exception = self.write(*exception);
                self.emit(Instr::Catch(exception));
                self.branch(&branches, handler, context);
                self.join(&branches);
            }
            _ if shape.leaves_choice && context.solutions == Solutions::First => {
                let mark = self.open_commit(context.fail);
                self.goal(shape, Context::GENERATOR);
                self.emit(Instr::Cut(mark));
                self.proceed(context);
            }
            (GoalKind::Call { .. } | GoalKind::CallClosure { .. }, _) => self.call(shape, context),
            (atomic, _) => {
                self.atomic(atomic, context.fail);
                self.proceed(context);
            }
        }
    }

    /// Emits a return, if the goal just compiled ends the procedure.
    pub fn proceed(&mut self, context: Context<'_>) {
        if let Some(outputs) = context.outputs {
            let mut operands = self.read_all(outputs).into_vec();
            operands.extend(self.callee.returned.iter().map(|&ty| self.read_type(ty)));
            self.give_tokens();
            self.emit(Instr::Return(operands.into()));
        }
    }

    /// Starts code that fails by backtracking, and gives the mark to cut to at its end.
    fn open_commit(&mut self, fail: Pc) -> Slot {
        let mark = self.asm().compute(Instr::Mark);
        if fail != Pc::BACKTRACK {
            self.emit(Instr::Choice { resume: fail, keep: 0 });
        }
        mark
    }

    fn conjunction(&mut self, mut goals: &[Shape<'_>], context: Context<'_>) {
        // Copies at the end only rename the outputs, and must not keep a call from being the last.
        let mut outputs = context.outputs.map(<[VarId]>::to_vec);
        while let (Some(outputs), [before @ .., last]) = (&mut outputs, goals)
            && let Some((to, from)) = self.copy(&last.goal.kind)
        {
            outputs.iter_mut().filter(|var| **var == to).for_each(|var| *var = from);
            goals = before;
        }
        let context = Context { outputs: outputs.as_deref(), ..context };

        if context.solutions == Solutions::First
            && let Some(test) = goals.iter().rposition(|goal| goal.can_fail)
            && let Some(generator) = goals[..test].iter().position(|goal| goal.leaves_choice)
        {
            self.sequence(&goals[..generator], Context::once(context.fail));
            let mark = self.open_commit(context.fail);
            self.sequence(&goals[generator..test], Context::GENERATOR);
            self.goal(&goals[test], Context::once(Pc::BACKTRACK));
            self.emit(Instr::Cut(mark));
            goals = &goals[test + 1..];
        }
        self.sequence(goals, context);
    }

    fn sequence(&mut self, goals: &[Shape<'_>], context: Context<'_>) {
        let Some((last, before)) = goals.split_last() else { return self.proceed(context) };
        before.iter().for_each(|goal| self.goal(goal, Context { outputs: None, ..context }));
        self.goal(last, context);
    }

    fn disjunction(&mut self, shape: &Shape<'_>, disjuncts: &[Shape<'_>], context: Context<'_>) {
        let branches = self.branches(shape, context);
        let trail = self.mark_trail();
        for (position, disjunct) in disjuncts.iter().enumerate() {
            if position + 1 == disjuncts.len() {
                self.branch(&branches, disjunct, context);
                break;
            }
            let next = self.asm().label();
            match context.solutions {
                Solutions::First => {
                    self.branch(&branches, disjunct, Context { fail: next, ..context })
                }
                Solutions::All => {
                    self.emit(Instr::Choice { resume: next, keep: 0 });
                    self.branch(&branches, disjunct, context);
                }
            }
            self.alternative(next, trail);
        }
        self.join(&branches);
    }

    /// Compiles a condition and the branch that it guards.
    fn guarded(
        &mut self,
        branches: &Branches<'_, '_>,
        cond: &Shape<'_>,
        then: &Shape<'_>,
        otherwise: Pc,
    ) {
        let context = branches.context;
        if !cond.leaves_choice || context.solutions == Solutions::First && !then.can_fail {
            self.goal(cond, Context::once(otherwise));
            return self.branch(branches, then, context);
        }
        let mark = self.open_commit(otherwise);
        self.goal(cond, Context::GENERATOR);
        self.emit(Instr::SoftCut { mark, resume: context.fail });
        match context.solutions {
            Solutions::All => self.goal(then, context),
            Solutions::First => {
                self.goal(then, Context::once(Pc::BACKTRACK));
                self.emit(Instr::Cut(mark));
                self.proceed(context);
            }
        }
        self.end_branch(branches);
    }

    /// Compiles the goal of a negation or a trace goal, which binds nothing for what follows. If
    /// the goal succeeds and `success` is given, control jumps there; in every other case it falls
    /// through.
    fn without_bindings(&mut self, goal: &Shape<'_>, success: Option<Pc>, context: Context<'_>) {
        let after = self.asm().label();
        let trail = self.mark_trail();
        let tokens = self.bound_tokens.len();
        let failed = self.asm().label();
        self.goal(goal, Context::once(failed));
        self.bound_tokens.truncate(tokens);
        self.emit(Instr::Jump(success.unwrap_or(after)));
        self.alternative(failed, trail);
        self.asm().place(after);
        self.proceed(context);
    }

    fn mark_trail(&mut self) -> Option<Slot> {
        self.compiler.has_trail.then(|| self.asm().compute(Instr::MarkTrail))
    }

    /// Starts code that is reached by failure, or by a throw.
    fn alternative(&mut self, label: Pc, trail: Option<Slot>) {
        self.asm().place(label);
        if let Some(mark) = trail {
            self.emit(Instr::UndoTrail(mark));
        }
    }

    fn branches<'a, 's>(&mut self, shape: &'a Shape<'s>, context: Context<'a>) -> Branches<'a, 's> {
        Branches { shape, context, end: self.asm().label(), tokens_before: self.bound_tokens.len() }
    }

    fn branch(&mut self, branches: &Branches<'_, '_>, goal: &Shape<'_>, context: Context<'_>) {
        self.goal(goal, context);
        self.end_branch(branches);
    }

    /// Empties the tokens that only other branches bind: a branch that failed, or an earlier frame,
    /// may have left something in their slots.
    fn end_branch(&mut self, branches: &Branches<'_, '_>) {
        if branches.context.outputs.is_none() {
            for &token in &branches.shape.tokens {
                if !self.bound_tokens.contains(&token) {
                    let to = self.token(token);
                    self.emit(Instr::Move { to, from: Assembler::nothing() });
                }
            }
            self.emit(Instr::Jump(branches.end));
        }
        self.bound_tokens.truncate(branches.tokens_before);
    }

    fn join(&mut self, branches: &Branches<'_, '_>) {
        self.asm().place(branches.end);
        self.bound_tokens.extend(&branches.shape.tokens);
    }
}

/// Whether a trace goal runs. The program is built with no flags, in a grade without debugging.
fn holds(guard: &TraceGuard) -> bool {
    match guard {
        TraceGuard::Env(name) => std::env::var_os(name.as_str()).is_some(),
        TraceGuard::Not(guard) => !holds(guard),
        TraceGuard::All(guards) => guards.iter().all(holds),
        TraceGuard::Any(guards) => guards.iter().any(holds),
        _ => false,
    }
}
