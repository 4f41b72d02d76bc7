//! Goals that take a term apart: the source of dead cells, and of the terms built in them.

use std::slice;

use super::body::{BodyBuilder, RECURSION_ARG};
use super::goals::variables;
use crate::program::Determinism::Semidet;
use crate::program::{Action, Signature, Term, Var};
use crate::types::{Functor, Type};

impl BodyBuilder<'_> {
    /// Emits the deconstruction of `var` as the constructor at `position`, and gives the fields.
    fn deconstruct(&mut self, var: Var, position: usize) -> Vec<Var> {
        let ty = self.ty(var).clone();
        let types = &self.env.types.constructors(&ty)[position];
        let fields = self.emit(Action::Match(var, Functor::of(&ty, position)), types);
        if self.smaller.contains(&var) || (var == RECURSION_ARG && self.signature.inputs.len() > 1)
        {
            self.smaller.extend(&fields);
        }
        fields
    }

    /// Takes `var` apart, and binds new variables of the types `outputs` to the terms that `arm`
    /// makes from a constructor's position and fields. This is a switch, an if-then-else or a bare
    /// deconstruction.
    pub fn inspect(
        &mut self,
        var: Var,
        outputs: &[Type],
        mut arm: impl FnMut(&mut Self, usize, Vec<Var>) -> Vec<Term>,
    ) -> Vec<Var> {
        self.mark_used(var);
        let constructors = self.env.types.constructors(self.ty(var));
        let position = self.constructor(&constructors);
        let allowed = self.allowed;
        if constructors.len() == 1 || (allowed.can_fail() && self.dice.chance(35)) {
            let fields = self.deconstruct(var, position);
            let terms = arm(self, position, fields);
            return terms.into_iter().zip(outputs).map(|(term, ty)| self.bind(term, ty)).collect();
        }
        if self.dice.chance(30) {
            let success = |body: &mut Self| {
                let mut fields = Vec::new();
                let cond = body.open_block(Semidet, |body| {
                    fields = body.deconstruct(var, position);
                    body.some_goals(0, 1);
                    Vec::new()
                });
                [cond, body.block(allowed, |body| arm(body, position, fields))]
            };
            let failure = |body: &mut Self| {
                let keep = |ty: &Type| match body.ty(var) == ty && body.dice.chance(70) {
                    true => Term::Var(var),
                    false => body.term(ty, 1),
                };
                let results = outputs.iter().map(keep).collect();
                body.block(allowed, |_| results)
            };
            return self.conditional(outputs, success, failure);
        }
        self.switch(var, outputs, arm)
    }

    /// Like [`Self::inspect`], but always a switch, so that only `arm` makes terms.
    pub fn switch(
        &mut self,
        var: Var,
        outputs: &[Type],
        mut arm: impl FnMut(&mut Self, usize, Vec<Var>) -> Vec<Term>,
    ) -> Vec<Var> {
        let count = self.env.types.constructors(self.ty(var)).len();
        let allowed = self.allowed;
        let arms = self.alternatives(count, |body, position| {
            body.block(allowed, |body| {
                let fields = body.deconstruct(var, position);
                arm(body, position, fields)
            })
        });
        self.emit(Action::Switch(arms), outputs)
    }

    /// Makes a term like `var` from its fields, some of them changed on the way.
    pub fn rebuild(&mut self, var: Var) -> Var {
        let ty = self.ty(var).clone();
        let mut outputs = vec![ty.clone()];
        outputs.extend(self.dice.chance(15).then(|| self.some_type()));
        let arm = |body: &mut Self, position, fields: Vec<Var>| {
            let mut results = if fields.is_empty() {
                vec![body.term(&ty, 0)]
            } else if body.dice.chance(20) {
                body.some_goals(0, 2);
                vec![body.new_term(&ty, 1)]
            } else {
                let mut args: Vec<_> = fields.iter().map(|&field| body.change(field)).collect();
                let last = args.len() - 1;
                if body.ty(fields[0]) == body.ty(fields[last]) && body.dice.chance(40) {
                    args.swap(0, last);
                }
                if body.dice.chance(35) {
                    body.some_goals(1, 1);
                }
                vec![Term::Build(Functor::of(&ty, position), args)]
            };
            results.extend(body.terms(&outputs[1..]));
            results
        };
        self.inspect(var, &outputs, arm)[0]
    }

    /// A term to stand where `field` stood.
    fn change(&mut self, field: Var) -> Term {
        let ty = self.ty(field).clone();
        let mapping = Type::Func(ty.clone().into(), ty.clone().into());
        if let Some(closure) = self.take(|other| *other == mapping) {
            self.mark_used(field);
            let mapped =
                self.emit(Action::Apply(closure, Term::Var(field)), slice::from_ref(&ty))[0];
            self.mark_used(mapped);
            return Term::Var(mapped);
        }
        if ty == Type::Int {
            return Term::Plus(field, self.dice.between(1, 9) as i64);
        }
        let keeps_type = |_, callee: &Signature| callee.inputs.get(1) == callee.outputs.first();
        let changed = match self.dice.between(0, 9) {
            0..=4 if self.depth < 4 => self.call_where(Some(field), keeps_type),
            5 | 6 if self.depth < 3 && ty.has_constructors() => Some(vec![self.rebuild(field)]),
            7 => return self.term(&ty, 1),
            _ => None,
        };
        let var = changed.into_iter().flatten().find(|&var| *self.ty(var) == ty).unwrap_or(field);
        self.mark_used(var);
        Term::Var(var)
    }

    /// Binds variables to fields of a term, which may well be used again.
    pub fn part(&mut self) -> Option<()> {
        let var = self.peek(Type::has_constructors)?;
        let constructors = self.env.types.constructors(self.ty(var));
        let position = self.constructor(&constructors);
        if constructors.len() == 1 || self.allowed.can_fail() {
            self.mark_used(var);
            self.deconstruct(var, position);
            return Some(());
        }
        let mut outputs = constructors[position].clone();
        outputs.retain(|ty| *ty != Type::Int && self.dice.chance(75));
        (!outputs.is_empty())
            .then(|| self.inspect(var, &outputs, |body, _, _| body.terms(&outputs)))?;
        Some(())
    }

    /// A switch whose arms each free a different cell, or none, and one construction after the
    /// switch.
    pub fn build_after_switch(&mut self) -> Option<()> {
        let var = self.peek(Type::has_constructors)?;
        let ty = self.some_type();
        let constructors = self.env.types.constructors(&ty);
        let position = self.constructor(&constructors);
        let types = &constructors[position];
        let fields = self.inspect(var, types, |body, _, _| {
            body.some_goals(0, 1);
            body.terms(types)
        });
        fields.iter().for_each(|&field| self.mark_used(field));
        self.some_goals(0, 1);
        self.bind(Term::Build(Functor::of(&ty, position), variables(fields)), &ty);
        Some(())
    }

    /// Builds a term of type `ty` that holds one new term in two places.
    pub fn twins(&mut self, ty: &Type) -> Option<()> {
        let constructors = self.env.types.constructors(ty);
        let position = self.constructor(&constructors);
        let candidates: Vec<_> = constructors[position].iter().map(|ty| (ty, 1)).collect();
        let shared = self.dice.weighted(&candidates).filter(|ty| ty.has_constructors())?;
        let twin = match self.term(shared, 2) {
            Term::Var(var) => var,
            term => self.bind(term, shared),
        };
        self.mark_used(twin);
        let term = self.holding(ty, position, twin, 2);
        self.emit(Action::Bind(term), slice::from_ref(ty));
        Some(())
    }

    /// The constructor at `position`, with `twin` wherever it fits down to `depth`.
    fn holding(&mut self, ty: &Type, position: usize, twin: Var, depth: usize) -> Term {
        let types = self.env.types.constructors(ty).swap_remove(position);
        let field = |field: &Type| {
            if field == self.ty(twin) && self.dice.chance(85) {
                Term::Var(twin)
            } else if depth > 0 && field.has_constructors() {
                let position = self.constructor(&self.env.types.constructors(field));
                self.holding(field, position, twin, depth - 1)
            } else {
                self.term(field, 0)
            }
        };
        Term::Build(Functor::of(ty, position), types.iter().map(field).collect())
    }
}
