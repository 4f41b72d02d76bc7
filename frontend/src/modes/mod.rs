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
//! A compound goal remembers what it has waited for, and is not tried again until one of those
//! variables is bound; one that has waited very often goes last. Without that, nested goals would
//! take exponential time.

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
use crate::moded::{Goal, Kind, Moded, Needed, Procedure, Target};
use crate::program::{ArgMode, ClosureInst, Inst, PredId, Scope};
use crate::typing::{Atom, Extent, Typed};

type Source = goal::Goal<Atom, Extent>;
type Clause = goal::Clause<Atom, Extent>;

/// The insts that a branch has given to the variables from outside it.
type Changes = Vec<(VarId, Inst)>;

/// Orders the clauses of `pred` for one of its modes.
pub(crate) fn check(scope: Scope<'_>, pred: PredId, mode: usize, typed: &Typed) -> Result<Moded> {
    let signature = scope.signature(pred);
    let declared = &signature.modes[mode];
    let mut checker = Checker {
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
            let (span, needed) =
                (first.span, clauses.iter().map(|it| it.needed).fold(first.needed, Needed::max));
            Goal { kind: Kind::Disj(clauses), span, needed }
        }
    };
    let head = params.into_iter().zip(declared.args.iter().filter_map(|arg| arg.flow)).collect();
    let (kind, determinism) = (scope.program.preds[pred].kind, declared.determinism);
    let main = Procedure { kind, head, determinism, goal, span: declared.span };
    Ok(Moded { vars: checker.vars, main, lambdas: checker.lambdas })
}

struct Checker<'a> {
    scope: Scope<'a>,
    typed: &'a Typed,
    vars: Vec<Variable>,
    insts: Vec<Inst>,
    /// The earlier insts of the variables that have changed.
    trail: Vec<(VarId, Inst)>,
    /// Whether execution can get to the point at hand.
    reachable: bool,
    lambdas: Vec<Procedure>,
    /// What each compound goal waited for when it was last tried, and how often it has had to.
    waits: FxHashMap<*const Source, (Wait, u32)>,
}

impl<'a> Checker<'a> {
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

    /// Goes back to a point that was reachable.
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

    /// A variable that has been bound since `mark` and occurs outside `extent`.
    fn output(&self, mark: usize, extent: &Extent) -> Option<VarId> {
        let bound = self.trail[mark..].iter().filter(|(_, old)| matches!(old, Inst::Free));
        bound.map(|entry| entry.0).find(|&var| self.typed.is_nonlocal(var, extent))
    }

    fn needed(&self, mark: usize, goal: &Source) -> Needed {
        match goal.purity == Purity::Pure && self.output(mark, &goal.info).is_none() {
            true => Needed::First,
            false => Needed::All,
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
        let (mut inputs, mut outputs): (Vec<&Source>, Vec<&Source>) = Default::default();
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
        let needed = if matters { Needed::All } else { Needed::First };
        Ok(Goal { kind: Kind::Conj(goals), span: clause.span, needed })
    }

    /// Adds the moded goals for `goal` to `out`. After an error the caller undoes both.
    fn goal(&mut self, goal: &'a Source, out: &mut Vec<Goal>) -> Result<(), Stop> {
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
                self.conjure(*var, goal.span, out);
                Ok(())
            }
        }
    }

    fn delays(&self, goal: &Source) -> u32 {
        self.waits.get(&(goal as *const _)).map_or(0, |known| known.1)
    }

    fn compound(&mut self, goal: &'a Source) -> Result<Goal, Stop> {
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

    fn structure(&mut self, goal: &'a Source) -> Result<Kind, Stop> {
        let (mark, extent) = (self.trail.len(), &goal.info);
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
                return Ok(Kind::Not(Box::new(self.sealed(inner, "a negation")?)));
            }
            goal::Kind::Scope(scope, inner) => {
                let inner = match scope {
                    goal::Scope::Trace(_) => self.sealed(inner, "a trace goal")?,
                    _ => self.compound(inner)?,
                };
                return Ok(Kind::Scope(scope.clone(), Box::new(inner)));
            }
            goal::Kind::Disj(disjuncts) => {
                let disjuncts = disjuncts.iter().map(|it| self.branch(it, mark, extent, &mut ends));
                Kind::Disj(disjuncts.collect::<Result<_, _>>()?)
            }
            goal::Kind::IfThenElse(parts) => {
                let [cond, then, otherwise] = &**parts;
                let cond = self.compound(cond)?;
                if let Some(var) = self.output(mark, extent).filter(|_| self.reachable) {
                    return Err(Stop::wait(var, cond.span, Reason::Sealed("a condition")));
                }
                let then = self.branch(then, mark, extent, &mut ends)?;
                Kind::IfThenElse(Box::new([
                    cond,
                    then,
                    self.branch(otherwise, mark, extent, &mut ends)?,
                ]))
            }
            goal::Kind::Try(exception, parts) => {
                let [body, then, otherwise, handler] = &**parts;
                let (body, then) =
                    (self.compound(body)?, self.branch(then, mark, extent, &mut ends)?);
                let otherwise = self.branch(otherwise, mark, extent, &mut ends)?;
                self.set(*exception, Inst::GROUND);
                let handler = self.branch(handler, mark, extent, &mut ends)?;
                Kind::Try(*exception, Box::new([body, then, otherwise, handler]))
            }
        };
        self.merge(ends, goal.span).map(|()| kind)
    }

    /// A goal that may bind nothing that is seen outside it.
    fn sealed(&mut self, goal: &'a Source, what: &'static str) -> Result<Goal, Stop> {
        let mark = self.trail.len();
        let moded = self.compound(goal)?;
        if let Some(var) = self.output(mark, &goal.info).filter(|_| self.reachable) {
            return Err(Stop::wait(var, goal.span, Reason::Sealed(what)));
        }
        self.undo(mark);
        Ok(moded)
    }

    /// The rest of a branch that started at `mark`.
    fn branch(
        &mut self,
        goal: &'a Source,
        mark: usize,
        whole: &Extent,
        ends: &mut Vec<Changes>,
    ) -> Result<Goal, Stop> {
        let moded = if self.reachable { self.compound(goal)? } else { Goal::fail(goal.span) };
        if self.reachable {
            let changed = self.trail[mark..].iter().map(|entry| entry.0);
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
        changes.sort_by_key(|change| change.0);
        for group in changes.chunk_by(|one, other| one.0 == other.0) {
            let var = group[0].0;
            if group.len() == branches {
                let insts: Vec<_> = group.iter().map(|change| change.1.clone()).collect();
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
        lambda: &'a goal::Lambda<Atom, Extent>,
        goal: &Source,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let goal::Lambda { kind, determinism, .. } = *lambda;
        if lambda.modes.iter().any(|mode| mode.flow.is_none()) {
            return Err(wait::partly_instantiated(goal.span).into());
        }
        // The first occurrence in the goal is that of the variable which gets the closure.
        let (inside, mut seen) = (goal.info.start + 1..goal.info.end, FxHashSet::default());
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
        self.produce(var, inst, goal.span, out, |var| Kind::Closure { var, target, captured });
        Ok(())
    }
}
