//! Mode analysis: the order of the goals, and the direction of each.
//!
//! A variable is free or bound. The goals of a conjunction run in source order, except that one
//! which needs a free variable waits until some goal has bound it. In `append(in, in, out)`:
//!
//! ```text
//! H0 = [X | Xs], H2 = [X | Zs],            H0 => [X | Xs],
//!     append(Xs, Ys, Zs)          gives    append(Xs, Ys, Zs),
//!                                          H2 <= [X | Zs]
//! ```
//!
//! A delayed compound goal remembers the variables that it waits for, and is not tried again until
//! one of them is bound. A goal that has been delayed very often is tried last. Without these two
//! rules, nested goals would take exponential time.

mod call;
mod lattice;
mod schedule;
mod unify;
mod wait;

use ctgc_hlds::{Mode, Span, Type, VarId, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use self::wait::{Reason, Stop, Wait};
use crate::fault::{Fault, Result};
use crate::goal::{self, Purity};
use crate::moded::{Goal, Kind, Moded, Procedure, SolutionsNeeded, Target};
use crate::program::{ArgMode, ClosureInst, Inst, PredId, Scope};
use crate::typing::{Atom, OccurrenceRange, Typed};

type TypedGoal = goal::Goal<Atom, OccurrenceRange>;
type Clause = goal::Clause<Atom, OccurrenceRange>;

/// The insts that a branch has given to non-local variables.
type Changes = Vec<(VarId, Inst)>;

/// Orders the clauses of `pred` for one of its modes.
pub(crate) fn check(scope: Scope<'_>, pred: PredId, mode: usize, typed: &Typed) -> Result<Moded> {
    let signature = scope.signature(pred);
    let declared = &signature.modes[mode];
    let mut checker = ModeChecker {
        scope,
        typed,
        vars: typed.vars.clone(),
        insts: vec![Inst::Free; typed.vars.len()],
        trail: Vec::new(),
        reachable: true,
        lambdas: Vec::new(),
        waits: FxHashMap::default(),
    };
    let params: Vec<_> = (0..declared.args.len() as u32).map(VarId).collect();
    let is_for_mode = |clause: &&Clause| {
        clause
            .modes
            .as_ref()
            .is_none_or(|modes| signature.find_mode(scope.program, modes) == Some(mode))
    };
    let mut clauses = Vec::new();
    for clause in typed.clauses.iter().filter(is_for_mode) {
        let goal = checker.clause(clause, &params, &declared.args);
        clauses.push(goal.map_err(|stop| checker.fault(stop))?);
    }
    let goal = match <[_; 1]>::try_from(clauses) {
        Ok([only]) => only,
        Err(clauses) => {
            let first = clauses
                .first()
                .ok_or_else(|| Fault::error(declared.span, "this mode has no clauses"))?;
            let span = first.span;
            let needed =
                clauses.iter().map(|it| it.needed).fold(first.needed, SolutionsNeeded::max);
            Goal { kind: Kind::Disj(clauses), span, needed }
        }
    };
    let head = params.into_iter().zip(declared.args.iter().filter_map(|arg| arg.flow)).collect();
    let kind = scope.program.preds[pred].kind;
    let determinism = declared.determinism;
    let main = Procedure { kind, head, determinism, goal, span: declared.span };
    Ok(Moded { vars: checker.vars, main, lambdas: checker.lambdas })
}

struct ModeChecker<'a> {
    scope: Scope<'a>,
    typed: &'a Typed,
    vars: Vec<Variable>,
    insts: Vec<Inst>,
    /// The earlier insts of the variables that have changed.
    trail: Vec<(VarId, Inst)>,
    /// Whether execution can get to the current point.
    reachable: bool,
    lambdas: Vec<Procedure>,
    /// Maps each delayed compound goal to what it last waited for, and to how often it has been
    /// delayed.
    waits: FxHashMap<*const TypedGoal, (Wait, u32)>,
}

impl<'a> ModeChecker<'a> {
    fn is_bound(&self, var: VarId) -> bool {
        !matches!(self.insts[var.index()], Inst::Free)
    }

    fn ty(&self, var: VarId) -> Type {
        self.vars[var.index()].ty
    }

    fn set(&mut self, var: VarId, inst: Inst) {
        let old = std::mem::replace(&mut self.insts[var.index()], inst);
        self.trail.push((var, old));
    }

    /// Restores the insts that held when the trail had the length `mark`. That point must have been
    /// reachable.
    fn undo(&mut self, mark: usize) {
        for (var, inst) in self.trail.drain(mark..).rev() {
            self.insts[var.index()] = inst;
        }
        self.reachable = true;
    }

    fn fresh(&mut self, ty: Type) -> VarId {
        self.vars.push(Variable::new(None, ty));
        self.insts.push(Inst::Free);
        VarId(self.vars.len() as u32 - 1)
    }

    /// A variable that has been bound since `mark` and occurs outside `range`.
    fn output(&self, mark: usize, range: &OccurrenceRange) -> Option<VarId> {
        let bound = self.trail[mark..].iter().filter(|(_, old)| matches!(old, Inst::Free));
        bound.map(|&(var, _)| var).find(|&var| self.typed.is_nonlocal(var, range))
    }

    fn needed(&self, mark: usize, goal: &TypedGoal) -> SolutionsNeeded {
        match goal.purity == Purity::Pure && self.output(mark, &goal.info).is_none() {
            true => SolutionsNeeded::First,
            false => SolutionsNeeded::All,
        }
    }

    /// Inputs are matched before the body, and outputs are built after it.
    fn clause(
        &mut self,
        clause: &'a Clause,
        params: &[VarId],
        modes: &[ArgMode],
    ) -> Result<Goal, Stop> {
        let mark = self.trail.len();
        let (mut inputs, mut outputs): (Vec<&TypedGoal>, Vec<&TypedGoal>) = Default::default();
        for ((&param, mode), goals) in params.iter().zip(modes).zip(&clause.head) {
            if mode.flow == Some(Mode::In) {
                self.set(param, mode.initial.clone());
                inputs.extend(goals);
            } else {
                outputs.extend(goals);
            }
        }
        inputs.sort_by_key(|goal| !matches!(goal.kind, goal::Kind::Atom(Atom::Unify(..))));
        let order: Vec<_> = inputs.into_iter().chain(&clause.body).chain(outputs).collect();
        let mut goals = Vec::new();
        self.conjunction(&order, &mut goals)?;
        for (position, (&var, mode)) in params.iter().zip(modes).enumerate() {
            let problem = match (mode.flow, self.is_bound(var)) {
                (Some(Mode::Out), false) if self.reachable => {
                    "is an output, but the clause does not bind it"
                }
                (Some(Mode::Unused), true) if self.reachable => {
                    "has the mode `unused`, but the clause binds it"
                }
                _ => continue,
            };
            let name =
                self.vars[var.index()].name.map_or(String::new(), |name| format!(", `{name}`,"));
            let message = format!("mode error: argument {}{name} {problem}", position + 1);
            return Err(Fault::error(clause.span, message).into());
        }
        self.undo(mark);
        let matters = modes.iter().any(|mode| mode.flow == Some(Mode::Out))
            || order.iter().any(|goal| goal.purity == Purity::Impure);
        let needed = if matters { SolutionsNeeded::All } else { SolutionsNeeded::First };
        Ok(Goal { kind: Kind::Conj(goals), span: clause.span, needed })
    }

    /// Adds the moded goals for `goal` to `out`. After an error the caller must truncate `out` and
    /// undo the trail.
    fn goal(&mut self, goal: &'a TypedGoal, out: &mut Vec<Goal>) -> Result<(), Stop> {
        let goal::Kind::Atom(atom) = &goal.kind else {
            return self.compound(goal).map(|moded| out.push(moded));
        };
        match atom {
            Atom::Unify(left, right) => self.unification(*left, *right, goal, out),
            Atom::Call(pred, args) => self.call(*pred, args, goal, out),
            Atom::CallClosure(closure, args) => self.call_closure(*closure, args, goal, out),
            Atom::Closure(var, pred, args) => self.closure(*var, *pred, args, goal, out),
            Atom::Lambda(var, lambda) => self.lambda(*var, lambda, goal, out),
            Atom::Coerce { to, from } => self.coerce(*to, *from, goal.span, out),
            Atom::IoState(var) => {
                self.bind_io_state(*var, goal.span, out);
                Ok(())
            }
        }
    }

    fn delays(&self, goal: &TypedGoal) -> u32 {
        self.waits.get(&(goal as *const _)).map_or(0, |&(_, delays)| delays)
    }

    fn compound(&mut self, goal: &'a TypedGoal) -> Result<Goal, Stop> {
        if let Some((wait, _)) = self.waits.get(&(goal as *const _))
            && wait.vars.iter().all(|&var| !self.is_bound(var))
        {
            return Err(Stop::Wait(Box::new(wait.clone())));
        }
        let mark = self.trail.len();
        match self.structure(goal) {
            Ok(kind) => Ok(Goal { kind, span: goal.span, needed: self.needed(mark, goal) }),
            Err(Stop::Wait(mut wait)) => {
                wait.vars.retain(|&mut var| self.typed.is_nonlocal(var, &goal.info));
                self.waits.insert(goal, ((*wait).clone(), self.delays(goal) + 1));
                Err(Stop::Wait(wait))
            }
            Err(fatal) => Err(fatal),
        }
    }

    fn structure(&mut self, goal: &'a TypedGoal) -> Result<Kind, Stop> {
        let mark = self.trail.len();
        let range = &goal.info;
        let mut ends = Vec::new();
        let kind = match &goal.kind {
            goal::Kind::Atom(_) | goal::Kind::Conj(_) => {
                let is_atom = matches!(goal.kind, goal::Kind::Atom(_));
                let parts: Vec<_> =
                    if is_atom { vec![goal] } else { goal.children().iter().collect() };
                let mut goals = Vec::with_capacity(parts.len());
                return self.conjunction(&parts, &mut goals).map(|()| Kind::Conj(goals));
            }
            goal::Kind::Not(inner) => {
                return Ok(Kind::Not(Box::new(self.without_outputs(inner, "a negation")?)));
            }
            goal::Kind::Scope(scope, inner) => {
                let inner = match scope {
                    goal::ScopeKind::Trace(_) => self.without_outputs(inner, "a trace goal")?,
                    _ => self.compound(inner)?,
                };
                return Ok(Kind::Scope(scope.clone(), Box::new(inner)));
            }
            goal::Kind::Disj(disjuncts) => {
                let disjuncts = disjuncts.iter().map(|it| self.branch(it, mark, range, &mut ends));
                Kind::Disj(disjuncts.collect::<Result<_, _>>()?)
            }
            goal::Kind::IfThenElse(parts) => {
                let [cond, then, otherwise] = &**parts;
                let cond = self.compound(cond)?;
                if let Some(var) = self.output(mark, range).filter(|_| self.reachable) {
                    return Err(Stop::wait(var, cond.span, Reason::BindsNonlocal("a condition")));
                }
                let then = self.branch(then, mark, range, &mut ends)?;
                Kind::IfThenElse(Box::new([
                    cond,
                    then,
                    self.branch(otherwise, mark, range, &mut ends)?,
                ]))
            }
            goal::Kind::Try(exception, parts) => {
                let [body, then, otherwise, handler] = &**parts;
                let body = self.compound(body)?;
                let then = self.branch(then, mark, range, &mut ends)?;
                let otherwise = self.branch(otherwise, mark, range, &mut ends)?;
                self.set(*exception, Inst::GROUND);
                let handler = self.branch(handler, mark, range, &mut ends)?;
                Kind::Try(*exception, Box::new([body, then, otherwise, handler]))
            }
        };
        self.merge(ends, goal.span).map(|()| kind)
    }

    /// Checks a goal that must not bind any non-local variable. `what` names the goal in messages.
    fn without_outputs(&mut self, goal: &'a TypedGoal, what: &'static str) -> Result<Goal, Stop> {
        let mark = self.trail.len();
        let moded = self.compound(goal)?;
        if let Some(var) = self.output(mark, &goal.info).filter(|_| self.reachable) {
            return Err(Stop::wait(var, goal.span, Reason::BindsNonlocal(what)));
        }
        self.undo(mark);
        Ok(moded)
    }

    /// Checks the last goal of a branch that started at `mark`. Adds the branch's final insts to
    /// `ends` if its end is reachable, and then undoes the branch.
    fn branch(
        &mut self,
        goal: &'a TypedGoal,
        mark: usize,
        whole: &OccurrenceRange,
        ends: &mut Vec<Changes>,
    ) -> Result<Goal, Stop> {
        let moded = if self.reachable { self.compound(goal)? } else { Goal::fail(goal.span) };
        if self.reachable {
            let changed = self.trail[mark..].iter().map(|&(var, _)| var);
            let mut vars: Vec<_> =
                changed.filter(|&var| self.typed.is_nonlocal(var, whole)).collect();
            vars.sort_unstable();
            vars.dedup();
            ends.push(vars.into_iter().map(|var| (var, self.insts[var.index()].clone())).collect());
        }
        self.undo(mark);
        Ok(moded)
    }

    fn merge(&mut self, ends: Vec<Changes>, span: Span) -> Result<(), Stop> {
        let branches = ends.len();
        self.reachable = branches > 0;
        let mut changes: Changes = ends.into_iter().flatten().collect();
        changes.sort_by_key(|&(var, _)| var);
        for group in changes.chunk_by(|(one, _), (other, _)| one == other) {
            let (var, _) = group[0];
            debug_assert!(group.len() <= branches, "a branch lists a variable once");
            if group.len() == branches {
                let insts: Vec<_> = group.iter().map(|(_, inst)| inst.clone()).collect();
                self.set(var, lattice::join(self.scope.program, &insts));
            } else if !self.is_bound(var) {
                return Err(Stop::wait(var, span, Reason::SomeBranches));
            }
        }
        Ok(())
    }

    fn lambda(
        &mut self,
        var: VarId,
        lambda: &'a goal::Lambda<Atom, OccurrenceRange>,
        goal: &TypedGoal,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let goal::Lambda { kind, determinism, .. } = *lambda;
        if lambda.modes.iter().any(|mode| mode.flow.is_none()) {
            return Err(wait::partly_instantiated(goal.span).into());
        }
        // The first occurrence in the goal is the variable that receives the closure.
        let inside = goal.info.start + 1..goal.info.end;
        let mut seen = FxHashSet::default();
        let occurrences = self.typed.occurrences[inside.start as usize..inside.end as usize].iter();
        let captured: Vec<_> = occurrences
            .copied()
            .filter(|&it| self.typed.is_nonlocal(it, &inside) && seen.insert(it))
            .collect();
        if let Some(&free) = captured.iter().rfind(|&&var| !self.is_bound(var)) {
            return Err(Stop::wait(free, goal.span, Reason::Captured));
        }
        let body = self.clause(&lambda.clause, &lambda.params, &lambda.modes)?;
        let params =
            lambda.params.iter().copied().zip(lambda.modes.iter().filter_map(|it| it.flow));
        let head = captured.iter().map(|&var| (var, Mode::In)).chain(params).collect();
        let target = Target::Lambda(self.lambdas.len());
        self.lambdas.push(Procedure { kind, head, determinism, goal: body, span: goal.span });
        let inst =
            Inst::Closure(ClosureInst { kind, args: lambda.modes.clone(), determinism }.into());
        self.bind_result(var, inst, goal.span, out, |var| Kind::Closure { var, target, captured });
        Ok(())
    }
}
