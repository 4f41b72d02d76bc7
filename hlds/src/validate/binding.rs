//! The third pass over a body: on every path, a variable is bound before it is read, and a variable
//! or token is bound at most once.
//!
//! After a branched goal a variable is bound if every branch that can succeed binds it, and free if
//! none does. Otherwise it can be neither read nor bound. Negations, trace goals and conditions
//! that fail bind nothing. Goals that no path reaches are not looked at.

use rustc_hash::FxHashMap;

use super::bound_set::{BoundSet, Paths, Region};
use super::{BodyFault, Checked, Context, ensure};
use crate::{Determinism, Goal, GoalKind, Mode, Placement, ScopeKind, TokenId, VarId};

pub(super) fn check(cx: Context<'_>) -> Result<(), BodyFault<'_>> {
    let signature = &cx.proc.signature;
    let params = cx.code.head.iter().zip(&signature.params);
    let with_mode = |mode| params.clone().filter(move |(_, param)| param.mode == mode);
    let mut checker = BindingChecker { cx, bound: BoundSet::new(), tokens: FxHashMap::default() };
    for (var, _) in with_mode(Mode::In) {
        checker.bound.bind(var.index());
    }
    // A token that is declared twice is reported by the next pass.
    cx.proc.takes.iter().for_each(|taken| _ = checker.bind_token(taken.token));
    if checker.goal(&cx.code.goal)? == End::Unreachable {
        return Ok(());
    }
    for (&var, _) in with_mode(Mode::Unused) {
        let is_free = checker.bound.paths(var.index()) == Paths::None;
        ensure!(is_free, "{} has mode `unused`, but is bound", cx.name(var));
    }
    for (&var, _) in with_mode(Mode::Out).filter(|_| signature.determinism.can_succeed()) {
        let is_bound = checker.bound.paths(var.index()) == Paths::All;
        ensure!(is_bound, "the output {} is not bound on every path that succeeds", cx.name(var));
    }
    Ok(())
}

/// Whether some path gets past a goal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Reachable,
    Unreachable,
}

type Walked<'a, T = End> = Result<T, BodyFault<'a>>;

struct BindingChecker<'a> {
    cx: Context<'a>,
    /// The variables, by number, and then the tokens.
    bound: BoundSet,
    /// The slot of each token in `bound`.
    tokens: FxHashMap<TokenId, usize>,
}

impl<'a> BindingChecker<'a> {
    fn goal(&mut self, goal: &'a Goal) -> Walked<'a> {
        let here = |message| BodyFault(Some(goal), message);
        let mut branches = Vec::new();
        match &goal.kind {
            GoalKind::Conj(goals) | GoalKind::Parallel(goals) => {
                return self.sequence(goals.iter());
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal } => return self.goal(goal),
            GoalKind::Not(goal) | GoalKind::Scope { kind: ScopeKind::Trace(_), goal } => {
                self.bound.enter();
                self.goal(goal)?;
                self.bound.discard();
                return Ok(End::Reachable);
            }
            GoalKind::Disj(goals) => {
                for goal in goals {
                    branches.extend(self.branch(&[goal])?);
                }
            }
            GoalKind::Switch { var, cases } => {
                self.read(*var).map_err(here)?;
                for case in cases {
                    branches.extend(self.branch(&[&case.goal])?);
                }
            }
            GoalKind::IfThenElse { cond, then, otherwise } => {
                branches.extend(self.branch(&[cond, then])?);
                branches.extend(self.branch(&[otherwise])?);
            }
            GoalKind::Try { body, then, otherwise, exception, handler } => {
                branches.extend(self.branch(&[body, then])?);
                branches.extend(self.branch(&[otherwise])?);
                self.bound.enter();
                self.bind(*exception).map_err(here)?;
                branches.extend(self.rest_of_branch(&[handler])?);
            }
            kind => {
                let end = self.simple_goal(kind).map_err(here)?;
                goal.bound_tokens().try_for_each(|token| self.bind_token(token)).map_err(here)?;
                return Ok(end);
            }
        }
        self.bound.join(&branches);
        Ok(if branches.is_empty() { End::Unreachable } else { End::Reachable })
    }

    fn sequence(&mut self, goals: impl Iterator<Item = &'a Goal>) -> Walked<'a> {
        for goal in goals {
            if self.goal(goal)? == End::Unreachable {
                return Ok(End::Unreachable);
            }
        }
        Ok(End::Reachable)
    }

    /// Walks one branch, and gives its region if its end can be reached.
    fn branch(&mut self, goals: &[&'a Goal]) -> Walked<'a, Option<Region>> {
        self.bound.enter();
        self.rest_of_branch(goals)
    }

    fn rest_of_branch(&mut self, goals: &[&'a Goal]) -> Walked<'a, Option<Region>> {
        if self.sequence(goals.iter().copied())? == End::Reachable {
            return Ok(Some(self.bound.suspend()));
        }
        self.bound.discard();
        Ok(None)
    }

    fn simple_goal(&mut self, kind: &GoalKind) -> Checked<End> {
        match kind {
            GoalKind::Test { left, right } => {
                self.read(*left)?;
                self.read(*right)?;
            }
            GoalKind::Assign { to, from } | GoalKind::Cast { to, from } => {
                self.read(*from)?;
                self.bind(*to)?;
            }
            GoalKind::Construct { var, args, .. }
            | GoalKind::Closure { var, captured: args, .. } => {
                args.iter().try_for_each(|&arg| self.read(arg))?;
                if let GoalKind::Construct { placement: Placement::Existing(old), .. } = kind {
                    self.read(*old)?;
                }
                self.bind(*var)?;
            }
            GoalKind::Deconstruct { var, args, .. }
            | GoalKind::OpenClosure { var, captured: args, .. } => {
                self.read(*var)?;
                args.iter().try_for_each(|&arg| self.bind(arg))?;
            }
            GoalKind::Call { proc, args, .. } => {
                let signature = self.cx.env.require(*proc)?;
                let modes = signature.params.iter().map(|param| param.mode);
                return self.call(args, modes, signature.determinism);
            }
            GoalKind::CallClosure { closure, args, modes, determinism } => {
                self.read(*closure)?;
                return self.call(args, modes.iter().copied(), *determinism);
            }
            GoalKind::Free { cell } | GoalKind::Reuse { cell, .. } => self.read(*cell)?,
            _ => {}
        }
        Ok(End::Reachable)
    }

    fn bind_token(&mut self, token: TokenId) -> Checked {
        let next = self.cx.code.vars.len() + self.tokens.len();
        let slot = *self.tokens.entry(token).or_insert(next);
        let is_free = self.bound.paths(slot) == Paths::None;
        ensure!(is_free, "the token `${}` is bound twice on one path", token.0);
        self.bound.bind(slot);
        Ok(())
    }

    fn call(
        &mut self,
        args: &[VarId],
        modes: impl Iterator<Item = Mode>,
        determinism: Determinism,
    ) -> Checked<End> {
        for (&arg, mode) in args.iter().zip(modes) {
            match mode {
                Mode::In => self.read(arg)?,
                Mode::Out => self.bind(arg)?,
                Mode::Unused => {}
            }
        }
        Ok(if determinism.can_succeed() { End::Reachable } else { End::Unreachable })
    }

    fn read(&mut self, var: VarId) -> Checked {
        let fault = match self.bound.paths(var.index()) {
            Paths::All => return Ok(()),
            Paths::Some => "is read, but only some of the branches before bind it",
            Paths::None => "is read before it is bound",
        };
        Err(format!("{} {fault}", self.cx.name(var)))
    }

    fn bind(&mut self, var: VarId) -> Checked {
        let fault = match self.bound.paths(var.index()) {
            Paths::None => {
                self.bound.bind(var.index());
                return Ok(());
            }
            Paths::Some => "is bound here, but some of the branches before bind it too",
            Paths::All => "is bound here, but is bound already",
        };
        Err(format!("{} {fault}", self.cx.name(var)))
    }
}
