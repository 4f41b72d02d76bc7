//! Calls and closures: which mode is meant, and the tests that an implied mode needs.

use std::cmp::Reverse;

use ctgc_hlds::{Determinism, Mode, PredKind, Span, TypeKind, VarId};
use smallvec::SmallVec;

use super::lattice::{Matcher, closure_inst, term_inst};
use super::wait::{Reason, Stop, partly_instantiated};
use super::{ModeChecker, TypedGoal};
use crate::fault::{Fault, Result};
use crate::goal;
use crate::moded::{Goal, Kind, Procedure, SolutionsNeeded, Target};
use crate::program::{
    ArgMode, ClosureInst, Inst, PredId, ProcMode, Provenance, Request, Uniqueness,
};
use crate::typing::Atom;

/// How many levels of a term that is an argument count towards its inst when a mode is chosen.
const ARGUMENT_DEPTH: u32 = 6;

/// Among modes that fit equally, the one that promises most comes first.
const PREFERENCE: [Determinism; 8] = {
    use Determinism::*;
    [Erroneous, Failure, Det, Semidet, CcMulti, Multi, CcNondet, Nondet]
};

/// Whether the arguments are all of a call's, or only those that a closure captures.
#[derive(Clone, Copy, PartialEq)]
enum Given {
    All,
    Captured,
}

impl<'a> ModeChecker<'a> {
    fn inst_of(&self, var: VarId, depth: u32) -> Inst {
        match (self.typed.term(var), depth.checked_sub(1)) {
            (None, _) => self.insts[var.index()].clone(),
            (Some(_), None) => Inst::GROUND,
            (Some(term), Some(depth)) => {
                term_inst(term.functor, term.args.iter().map(|&arg| self.inst_of(arg, depth)))
            }
        }
    }

    /// The last input that is still free. Goals tend to bind arguments from left to right, so this
    /// input is likely to be bound last.
    fn missing_input(missing: &[Option<VarId>], modes: &[ArgMode]) -> Option<VarId> {
        missing
            .iter()
            .zip(modes)
            .filter(|(_, mode)| mode.flow == Some(Mode::In))
            .rev()
            .find_map(|(&var, _)| var)
    }

    fn choose_mode(
        &self,
        pred: PredId,
        args: &[VarId],
        given: Given,
        span: Span,
    ) -> Result<usize, Stop> {
        let program = self.scope.program;
        let signature = self.scope.signature(pred);
        let missing: SmallVec<[_; 8]> = args.iter().map(|&arg| self.free_var_in(arg)).collect();
        let mut waits = SmallVec::<[_; 4]>::new();
        let mut runnable = SmallVec::<[_; 4]>::new();
        for (index, mode) in
            signature.modes.iter().enumerate().filter(|(_, mode)| mode.is_supported())
        {
            // A closure may capture an output only to test it or to ignore it.
            let captured = missing.iter().flatten().filter(|_| given == Given::Captured);
            let needed = captured.copied().find(|&var| !self.typed.occurs_once(var));
            match Self::missing_input(&missing, &mode.args).or(needed) {
                Some(var) => waits.push(var),
                None => runnable.push(index),
            }
        }
        let name = program.pred_name(pred);
        let is_partial = !signature.modes.iter().all(ProcMode::is_supported);
        if let ([], Some(&var)) = (&runnable[..], waits.first()) {
            let reason = if is_partial { Reason::PartialTerm } else { Reason::Input(Some(name)) };
            return Err(Stop::wait_any(waits, var, span, reason));
        }
        if let ([only], []) = (&runnable[..], &waits[..]) {
            return Ok(*only);
        }

        let rank = |&index: &usize| {
            let mode = &signature.modes[index];
            let mut matcher = Matcher::new(program);
            let mut unique = 0;
            let mut specific = 0;
            for ((&arg, missing), mode) in args.iter().zip(&missing).zip(&mode.args) {
                match (mode.flow, &mode.initial) {
                    (Some(Mode::Out), _) => {
                        matcher.mismatch.implied += u32::from(missing.is_none())
                    }
                    (_, Inst::Ground(Uniqueness::Shared | Uniqueness::Any) | Inst::Free) => {}
                    (_, Inst::Ground(_)) => unique += 1,
                    (_, initial) => {
                        matcher.argument(&self.inst_of(arg, ARGUMENT_DEPTH), initial, self.ty(arg));
                        specific += 1;
                    }
                }
                unique += u32::from(mode.last == Inst::Ground(Uniqueness::Clobbered));
            }
            (
                matcher.mismatch,
                unique,
                PREFERENCE.iter().position(|&it| it == mode.determinism),
                Reverse(specific),
            )
        };
        match runnable.iter().map(|index| (rank(index), *index)).min() {
            // A mode that needs more inputs may suit these arguments better.
            Some(((mismatch, ..), _))
                if mismatch.wrong_closures + mismatch.functors > 0 && !waits.is_empty() =>
            {
                Err(Stop::wait_any(waits.clone(), waits[0], span, Reason::Input(Some(name))))
            }
            Some(((mismatch, ..), _)) if mismatch.unknown_closures > 0 && runnable.len() > 1 => {
                let message =
                    format!("mode error: the modes of the closure given to `{name}` are not known");
                Err(Fault::error(span, message).into())
            }
            Some((_, index)) => Ok(index),
            None if is_partial => Err(partly_instantiated(span).into()),
            None => Err(Fault::error(span, format!("mode error: `{name}` has no mode")).into()),
        }
    }

    /// While modes are inferred, a call asks for the mode that its arguments suggest. Returns a
    /// stand-in for that mode if it has not been tried yet.
    fn request_mode(
        &self,
        pred: PredId,
        args: &[VarId],
        span: Span,
    ) -> Result<Option<Vec<ArgMode>>, Stop> {
        let Some(inferred) = self.scope.provisional.filter(|it| it.takes_requests(pred)) else {
            return Ok(None);
        };
        let suggested =
            args.iter().map(|&arg| match (self.free_var_in(arg), self.inst_of(arg, 0)) {
                (Some(_), _) => ArgMode::OUT,
                (None, inst) => match self.scope.program.expand(&inst) {
                    closure @ Inst::Closure(_) => {
                        ArgMode { initial: closure.clone(), last: closure, ..ArgMode::IN }
                    }
                    _ => ArgMode::IN,
                },
            });
        let suggested: Vec<_> = suggested.collect();
        let free: SmallVec<_> = args.iter().filter_map(|&arg| self.free_var_in(arg)).collect();
        match (inferred.request(pred, &suggested), free.first()) {
            (Request::New, _) => Ok(Some(suggested)),
            (Request::Refused, Some(&var)) => Err(Stop::wait_any(
                free,
                var,
                span,
                Reason::NoMode(self.scope.program.pred_name(pred)),
            )),
            _ => Ok(None),
        }
    }

    pub(super) fn call(
        &mut self,
        pred: PredId,
        args: &[VarId],
        goal: &TypedGoal,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        if let Some(modes) = self.request_mode(pred, args, goal.span)? {
            return self.emit_call(args, &modes, Determinism::Nondet, goal, out, |_| {
                Kind::Conj(Vec::new())
            });
        }
        let mode = self.choose_mode(pred, args, Given::All, goal.span)?;
        let declared = &self.scope.signature(pred).modes[mode];
        // Mercury orders goals before it infers determinism, so an inferred determinism must not
        // affect the order.
        let determinism = match declared.determinism_is {
            Provenance::Declared => declared.determinism,
            Provenance::Inferred | Provenance::Guessed => Determinism::Nondet,
        };
        self.emit_call(args, &declared.args, determinism, goal, out, |args| Kind::Call {
            pred,
            mode,
            args,
        })
    }

    pub(super) fn call_closure(
        &mut self,
        closure: VarId,
        args: &[VarId],
        goal: &TypedGoal,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let program = self.scope.program;
        let span = goal.span;
        if !self.is_bound(closure) {
            return Err(Stop::wait(closure, span, Reason::Input(None)));
        }
        let kind = match program.expose(self.ty(closure)).kind() {
            TypeKind::Closure(kind, _) => *kind,
            _ => PredKind::Pred,
        };
        let inst = closure_inst(program, &self.insts[closure.index()], kind, args.len());
        let Some(inst) = inst.filter(|inst| inst.args.len() == args.len()) else {
            let message = format!(
                "mode error: {} is called, but its modes are not known",
                self.describe(closure)
            );
            return Err(Fault::error(span, message).note("give it a higher-order inst").into());
        };
        if inst.args.iter().any(|arg| arg.flow.is_none()) {
            return Err(partly_instantiated(span).into());
        }
        let missing: SmallVec<[_; 8]> = args.iter().map(|&arg| self.free_var_in(arg)).collect();
        if let Some(var) = Self::missing_input(&missing, &inst.args) {
            return Err(Stop::wait(var, span, Reason::Input(None)));
        }
        let determinism = inst.determinism;
        self.emit_call(args, &inst.args, determinism, goal, out, |args| Kind::CallClosure {
            closure,
            args,
            determinism,
        })
    }

    /// Builds the inputs, and matches their insts against the mode's initial insts.
    fn inputs(
        &mut self,
        args: &[VarId],
        modes: &[ArgMode],
        span: Span,
        out: &mut Vec<Goal>,
    ) -> Result<Matcher<'a>, Stop> {
        let mut matcher = Matcher::new(self.scope.program);
        for (position, (&arg, mode)) in args.iter().zip(modes).enumerate() {
            if mode.flow == Some(Mode::In) {
                self.build(arg, out);
                matcher.argument(&self.insts[arg.index()], &mode.initial, self.ty(arg));
            }
            if matcher.mismatch.wrong_closures > 0 {
                let message = format!(
                    "mode error: the closure in argument {} has the wrong modes or determinism",
                    position + 1
                );
                return Err(Fault::error(span, message).into());
            }
        }
        Ok(matcher)
    }

    /// Adds the call that `kind` makes, between the goals for its inputs and for its outputs.
    fn emit_call(
        &mut self,
        args: &[VarId],
        modes: &[ArgMode],
        determinism: Determinism,
        goal: &TypedGoal,
        out: &mut Vec<Goal>,
        kind: impl FnOnce(Vec<(VarId, Mode)>) -> Kind,
    ) -> Result<(), Stop> {
        let matcher = self.inputs(args, modes, goal.span, out)?;
        let mark = self.trail.len();
        let start = out.len();
        let mut actual = Vec::with_capacity(args.len());
        let mut implied = Vec::new();
        for (&arg, mode) in args.iter().zip(modes) {
            let flow = mode.flow.unwrap_or(Mode::Unused);
            let mut var = arg;
            if flow == Mode::Out {
                let is_term = self.typed.term(arg).is_some();
                var = if !is_term && self.is_bound(arg) { self.fresh(self.ty(arg)) } else { arg };
                implied.extend((is_term || var != arg).then_some((var, arg)));
                self.set(var, matcher.apply(&mode.last));
            } else if flow == Mode::In && !matches!(mode.last, Inst::Ground(_)) {
                // An input keeps its inst, unless the mode's final inst says more.
                if mode.last != mode.initial || matches!(self.insts[arg.index()], Inst::Ground(_)) {
                    self.set(arg, matcher.apply(&mode.last));
                }
            }
            actual.push((var, flow));
        }
        out.push(Goal::new(kind(actual), goal.span));
        self.reachable = determinism.can_succeed();
        implied.into_iter().for_each(|(var, arg)| self.match_value(var, arg, goal.span, out));
        let is_call = !matches!(goal.kind, goal::Kind::Atom(Atom::Closure(..)));
        if is_call
            && !matches!(determinism, Determinism::Det | Determinism::Semidet)
            && self.needed(mark, goal) == SolutionsNeeded::First
        {
            let kind = Kind::Conj(out.split_off(start));
            out.push(Goal { kind, span: goal.span, needed: SolutionsNeeded::First });
        }
        Ok(())
    }

    pub(super) fn closure(
        &mut self,
        var: VarId,
        pred: PredId,
        args: &[VarId],
        goal: &TypedGoal,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let mode = self.choose_mode(pred, args, Given::Captured, goal.span)?;
        let span = goal.span;
        let declared = &self.scope.signature(pred).modes[mode];
        let (given, rest) = declared.args.split_at(args.len());
        let kind = self.scope.program.preds[pred].kind;
        let mut determinism = declared.determinism;
        let mut target = Target::Pred(pred, mode);
        let mut captured = args.to_vec();
        let mut matcher = Matcher::new(self.scope.program);
        if given.iter().all(|arg| arg.flow == Some(Mode::In)) {
            matcher = self.inputs(args, given, span, out)?;
        } else {
            // The HLDS has closures only of inputs, so this closure needs a lambda around its call.
            captured = args
                .iter()
                .flat_map(|&arg| self.typed.leaves(arg))
                .filter(|&it| self.is_bound(it))
                .collect();
            captured.sort_unstable();
            captured.dedup();
            let mark = self.trail.len();
            let mut goals = Vec::new();
            let mut head: Vec<_> = captured.iter().map(|&var| (var, Mode::In)).collect();
            let mut all = args.to_vec();
            for (&ty, arg) in self.scope.program.expose(self.ty(var)).args().iter().zip(rest) {
                let param = self.fresh(ty);
                self.set(param, self.scope.program.expand(&arg.initial));
                head.extend(arg.flow.map(|flow| (param, flow)));
                all.push(param);
            }
            self.emit_call(&all, &declared.args, determinism, goal, &mut goals, |args| {
                Kind::Call { pred, mode, args }
            })?;
            self.undo(mark);
            if goals.last().is_some_and(|last| !matches!(last.kind, Kind::Call { .. })) {
                determinism = crate::determinism::either(determinism, Determinism::Failure);
            }
            target = Target::Lambda(self.lambdas.len());
            let goal = Goal::new(Kind::Conj(goals), span);
            self.lambdas.push(Procedure { kind, head, determinism, goal, span });
        }
        let rest = rest.iter().map(|arg| ArgMode {
            initial: matcher.apply(&arg.initial),
            last: matcher.apply(&arg.last),
            flow: arg.flow,
        });
        let inst = Inst::Closure(ClosureInst { kind, args: rest.collect(), determinism }.into());
        self.bind_result(var, inst, span, out, |var| Kind::Closure { var, target, captured });
        Ok(())
    }
}
