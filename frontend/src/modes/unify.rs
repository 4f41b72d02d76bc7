//! Unifications. A term is built from the inside out, and matched from the outside in.

use ctgc_hlds::{Functor, Primitive, Span, Type, TypeKind, VarId};
use smallvec::smallvec;

use super::lattice::{is_one_term, meet, term_inst};
use super::wait::{Reason, Stop};
use super::{ModeChecker, TypedGoal};
use crate::fault::Result;
use crate::moded::{Coverage, Goal, Groundness, Kind};
use crate::program::{Alternative, Inst, inst_functor};
use crate::typing::Compound;

impl ModeChecker<'_> {
    /// A free variable in `var`, or in the term that it stands for.
    pub(super) fn free_var_in(&self, var: VarId) -> Option<VarId> {
        match self.typed.term(var) {
            None => (!self.is_bound(var)).then_some(var),
            Some(_) => self.typed.leaves(var).find(|&leaf| !self.is_bound(leaf)),
        }
    }

    pub(super) fn unification(
        &mut self,
        left: VarId,
        right: VarId,
        goal: &TypedGoal,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let typed = self.typed;
        let mut pending: smallvec::SmallVec<[_; 2]> = smallvec![(left, right)];
        while self.reachable
            && let Some((left, right)) = pending.pop()
        {
            if let (Some(one), Some(other)) = (typed.term(left), typed.term(right))
                && one.functor == other.functor
                && !self.has_own_equality(left)
            {
                pending.extend(one.args.iter().copied().zip(other.args.iter().copied()).rev());
                continue;
            }
            let is_ready = |var| typed.term(var).is_none() && self.is_bound(var);
            let (known, other) = match is_ready(right) && !is_ready(left) {
                true => (right, left),
                false => (left, right),
            };
            let is_anonymous = |var| typed.term(var).is_none() && typed.occurs_once(var);
            match (self.free_var_in(known), is_ready(known)) {
                (_, true) => {
                    match typed
                        .term(other)
                        .filter(|it| it.is_new)
                        .and_then(|_| self.free_var_in(other))
                    {
                        Some(var) => return Err(Stop::wait(var, goal.span, Reason::Unification)),
                        None => self.match_value(known, other, goal.span, out),
                    }
                }
                _ if left == right || is_anonymous(left) || is_anonymous(right) => {}
                (None, _) => self.build_and_unify(known, other, goal.span, out),
                (Some(first), _) => match self.free_var_in(other) {
                    None => self.build_and_unify(other, known, goal.span, out),
                    Some(second) => {
                        return Err(Stop::wait_any(
                            smallvec![first, second],
                            second,
                            goal.span,
                            Reason::Unification,
                        ));
                    }
                },
            }
        }
        Ok(())
    }

    fn has_own_equality(&self, var: VarId) -> bool {
        self.scope.program.has_own_equality(self.ty(var))
    }

    /// Under a type's own equality, terms that look different may be equal, so they stay `ground`.
    fn inst_of_term(&self, var: VarId, functor: Functor, args: &[VarId]) -> Inst {
        match self.has_own_equality(var) {
            true => Inst::GROUND,
            false => term_inst(functor, args.iter().map(|arg| self.insts[arg.index()].clone())),
        }
    }

    /// Unifies `other` with `term`, whose variables are all bound.
    fn build_and_unify(&mut self, term: VarId, other: VarId, span: Span, out: &mut Vec<Goal>) {
        if self.typed.term(other).is_none() {
            self.build_as(term, other, out);
        } else {
            self.build(term, out);
            self.match_value(term, other, span, out);
        }
    }

    /// Binds `var` to the term that it stands for, if it stands for one.
    pub(super) fn build(&mut self, var: VarId, out: &mut Vec<Goal>) {
        self.build_as(var, var, out);
    }

    fn build_as(&mut self, root: VarId, result: VarId, out: &mut Vec<Goal>) {
        let typed = self.typed;
        let Some(term) = typed.term(root) else { return };
        // The terms that are being built, each with the position of its next argument and its
        // groundness so far.
        let mut open: smallvec::SmallVec<[_; 4]> = smallvec![(result, term, 0, Groundness::Ground)];
        while let Some((var, term, next, written)) = open.last_mut() {
            if let Some(&arg) = term.args.get(*next) {
                *next += 1;
                match typed.term(arg) {
                    Some(inner) => open.push((arg, inner, 0, Groundness::Ground)),
                    None => *written = Groundness::WithVariables,
                }
                continue;
            }
            let var = *var;
            let written = *written;
            let &Compound { functor, ref args, span, .. } = *term;
            self.set(var, self.inst_of_term(var, functor, args));
            out.push(Goal::new(
                Kind::Construct { var, functor, args: args.clone(), written },
                span,
            ));
            open.pop();
            if let (Some((.., outer_groundness)), Groundness::WithVariables) =
                (open.last_mut(), written)
            {
                *outer_groundness = written;
            }
        }
    }

    /// Unifies the bound variable `value` with a variable, or with the term that the variable
    /// stands for.
    pub(super) fn match_value(
        &mut self,
        value: VarId,
        pattern: VarId,
        span: Span,
        out: &mut Vec<Goal>,
    ) {
        let mut pending: smallvec::SmallVec<[_; 4]> = smallvec![(value, pattern, span)];
        while self.reachable
            && let Some((value, pattern, span)) = pending.pop()
        {
            let term = self.typed.term(pattern);
            if term.is_some_and(|term| term.is_new) && self.free_var_in(pattern).is_none() {
                let built = self.fresh(self.ty(pattern));
                self.build_as(pattern, built, out);
                self.test(value, built, span, out);
            } else if let Some(term) = term {
                let inner = self.deconstruct(value, term, out);
                pending.extend(
                    inner.into_iter().rev().map(|(value, pattern)| (value, pattern, term.span)),
                );
            } else if !self.is_bound(pattern) {
                self.set(pattern, self.insts[value.index()].clone());
                out.push(Goal::new(Kind::Assign { to: pattern, from: value }, span));
            } else if value != pattern {
                self.test(value, pattern, span, out);
            }
        }
    }

    fn test(&mut self, left: VarId, right: VarId, span: Span, out: &mut Vec<Goal>) {
        let program = self.scope.program;
        let insts = [left, right].map(|it| &self.insts[it.index()]);
        let constructors = program.union_of(self.ty(left)).map(|union| &union.constructors[..]);
        let has_one_value = matches!(constructors, Some([only]) if only.fields.is_empty());
        // A type's own equality may hold between different terms, or fail between equal ones.
        let (common, is_sure) = match self.has_own_equality(left) {
            true => (Some(Inst::GROUND), false),
            false => (
                meet(program, insts[0], insts[1]),
                has_one_value || insts.iter().all(|it| is_one_term(program, it)),
            ),
        };
        let Some(common) = common else {
            self.reachable = false;
            return out.push(Goal::fail(span));
        };
        if !matches!(common, Inst::Ground(_)) {
            self.set(left, common.clone());
            self.set(right, common);
        }
        let coverage = if is_sure { Coverage::Complete } else { Coverage::Partial(None) };
        out.push(Goal::new(Kind::Test { left, right, coverage }, span));
    }

    /// Takes one level of `term` apart, and gives the fields that have yet to be unified.
    fn deconstruct(
        &mut self,
        var: VarId,
        term: &Compound,
        out: &mut Vec<Goal>,
    ) -> Vec<(VarId, VarId)> {
        let program = self.scope.program;
        let functor = term.functor;
        let possible = match program.expand(&self.insts[var.index()]) {
            Inst::Bound(alternatives, _) => Some(alternatives),
            _ => None,
        };
        let key = inst_functor(functor);
        let alternative = possible.as_ref().map(|all| Alternative::find(all, key));
        if let Some(None) = alternative {
            self.reachable = false;
            out.push(Goal::fail(term.span));
            return Vec::new();
        }
        let mut args = Vec::with_capacity(term.args.len());
        let mut inner = Vec::new();
        for (position, &arg) in term.args.iter().enumerate() {
            let is_term = self.typed.term(arg).is_some();
            let field = if !is_term && self.is_bound(arg) { self.fresh(self.ty(arg)) } else { arg };
            let inst = match alternative.flatten().map(|it| &it.args[position]) {
                None | Some(Inst::Ground(_)) => self.inst_of_field(var, functor, position, field),
                Some(inst) => inst.clone(),
            };
            self.set(field, inst);
            args.push(field);
            inner.extend((is_term || field != arg).then_some((field, arg)));
        }
        if possible.as_ref().is_none_or(|all| all.len() > 1) {
            self.set(var, self.inst_of_term(var, functor, &args));
        }
        let coverage = Coverage::Partial(None);
        out.push(Goal::new(
            Kind::Deconstruct { var, functor, args, possible, coverage },
            term.span,
        ));
        inner
    }

    /// A field's type may say what the modes of its closure are.
    fn inst_of_field(&self, var: VarId, functor: Functor, position: usize, field: VarId) -> Inst {
        let declared = || {
            let constructor = self.scope.program.union_of(self.ty(var))?.constructor(functor)?;
            constructor.insts.get(position)?.clone()
        };
        let is_closure = matches!(self.ty(field).kind(), TypeKind::Closure(..));
        is_closure.then(declared).flatten().unwrap_or(Inst::GROUND)
    }

    /// Adds the goal that `kind` makes to bind `var`; by way of a test, if `var` is bound already.
    pub(super) fn bind_result(
        &mut self,
        var: VarId,
        inst: Inst,
        span: Span,
        out: &mut Vec<Goal>,
        kind: impl FnOnce(VarId) -> Kind,
    ) {
        let result = if self.is_bound(var) { self.fresh(self.ty(var)) } else { var };
        self.set(result, inst);
        out.push(Goal::new(kind(result), span));
        if result != var {
            self.test(result, var, span, out);
        }
    }

    /// A `coerce`. The result has one of the functors of the type that it came from.
    pub(super) fn coerce(
        &mut self,
        to: VarId,
        from: VarId,
        span: Span,
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        if !self.is_bound(from) {
            return Err(Stop::wait(from, span, Reason::Input(None)));
        }
        let inst = match (&self.insts[from.index()], self.scope.program.union_of(self.ty(from))) {
            (Inst::Ground(_), Some(union)) => Inst::bound(
                (union.constructors.iter())
                    .map(|it| Alternative {
                        functor: it.functor,
                        args: vec![Inst::GROUND; it.fields.len()],
                    })
                    .collect(),
            ),
            (inst, _) => inst.clone(),
        };
        self.bind_result(to, inst, span, out, |to| Kind::Cast { to, from });
        Ok(())
    }

    /// The I/O state holds nothing, so `to` is bound to a cast of the integer 0.
    pub(super) fn bind_io_state(&mut self, to: VarId, span: Span, out: &mut Vec<Goal>) {
        let from = self.fresh(Type::primitive(Primitive::Int));
        let zero = Kind::Construct {
            var: from,
            functor: Functor::Int(0),
            args: Vec::new(),
            written: Groundness::Ground,
        };
        out.push(Goal::new(zero, span));
        self.bind_result(to, Inst::GROUND, span, out, |to| Kind::Cast { to, from });
    }
}
